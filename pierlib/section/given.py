"""A single section as the user gives it, with what is to be computed for it. Units are m, kN and MPa."""

from typing import Literal, NamedTuple

from pierlib.materials.laws import Laws
from pierlib.materials.material import LawSet, Material
from pierlib.section.bars_and_tendons import PrestressingSteel, Tendon
from pierlib.section.codes.aashto import Strengths
from pierlib.section.codes.filled_tube import FilledTube
from pierlib.section.resistance import Resistance

Code = Literal["en1992", "aashto_1994"]


class NamedStrength(NamedTuple):
    """A material's characteristic strength, and the class or grade that the user named. The two may disagree."""

    strength: float  # MPa
    name: str | None  # None if the user named no class or grade


class Request(NamedTuple):
    """The part of the user's input that every kind of section has: the code, the materials and the actions."""

    code: Code
    concrete: NamedStrength
    steel: NamedStrength
    axial_loads: tuple[float, ...]  # kN; compression is positive
    directions_deg: tuple[float, ...]  # of skew moments, anticlockwise from +x


class GivenSection(NamedTuple):
    """A reinforced or prestressed concrete section to analyse."""

    request: Request
    material: Material | Strengths  # by EN 1992, or by AASHTO
    resistance: Resistance
    curve_laws: Laws  # the stress-strain laws of the moment-curvature curves
    curve_law_set: LawSet
    centroid: tuple[float, float]  # in the user's coordinates
    bar_count: int | None  # where the user gave a number of bars, but not their positions
    tendons: tuple[Tendon, ...]
    prestressing_steel: PrestressingSteel


class GivenTube(NamedTuple):
    """A concrete-filled steel tube to analyse."""

    request: Request
    tube: FilledTube
