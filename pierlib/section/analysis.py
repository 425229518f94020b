"""The complete analysis of a single section: its resistances, interaction diagrams, curves and notes.

Units are m and kN, and NaN stands for no value.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pierlib.section import interaction
from pierlib.section.codes.hollow_walls import wall_factor, wall_slenderness
from pierlib.section.given import GivenSection, GivenTube
from pierlib.section.interaction import Bending
from pierlib.section.notes import MomentUnit, Note, Overload, section_notes, tube_notes
from pierlib.section.resistance import LONGITUDINAL, TRANSVERSE


class MomentResistance(NamedTuple):
    """The moment resistances in the two senses of one direction, as positive numbers in kNm.

    A sense that has no resistance is NaN. The other sense may still have one.
    """

    positive: float
    negative: float

    @property
    def weaker(self) -> float:
        """Return the lower of the two senses' resistances in kNm, or NaN if either sense has none."""
        return float(np.minimum(self.positive, self.negative))


class ResistanceAtLoad(NamedTuple):
    """A section's moment resistances along and across the deck, under one axial load in kN."""

    load: float
    longitudinal: MomentResistance
    transverse: MomentResistance

    @property
    def is_carried(self) -> bool:
        """Return whether the load can act at the centroid, which needs a moment resistance in all four senses."""
        return not any(math.isnan(moment) for moment in (*self.longitudinal, *self.transverse))


class SkewResistance(NamedTuple):
    """The moment resistance in kNm in one direction, anticlockwise from +x, under one axial load in kN."""

    load: float
    direction_deg: float
    moment: float


class InteractionDiagrams(NamedTuple):
    """The N–M diagrams. Each direction has a row of maximum and a row of minimum moments in kNm, over the loads."""

    loads: np.ndarray
    longitudinal: np.ndarray
    transverse: np.ndarray


class BiaxialDiagram(NamedTuple):
    """The closed curve of failure moments in kNm, under one axial load in kN."""

    load: float
    transverse: np.ndarray
    longitudinal: np.ndarray


class SlenderWalls(NamedTuple):
    """A hollow section's wall slenderness λw, and AASHTO's factor φw on the resistances."""

    slenderness: float
    factor: float


class SectionResults(NamedTuple):
    """Everything that is computed for a reinforced or prestressed concrete section."""

    given: GivenSection
    area: float  # m², of the gross concrete
    longitudinal_inertia: float  # m⁴, of the gross concrete
    transverse_inertia: float
    steel_area: float  # m², of the bars
    tension_limit: float  # kN, negative
    compression_limit: float
    walls: SlenderWalls | None  # only for a hollow section by AASHTO
    resistances: tuple[ResistanceAtLoad, ...]
    skew: tuple[SkewResistance, ...]
    interaction: InteractionDiagrams
    biaxial: tuple[BiaxialDiagram, ...]
    curves: tuple[Bending, ...]
    notes: tuple[Note, ...]


class TubeResults(NamedTuple):
    """Everything that is computed for a concrete-filled steel tube."""

    given: GivenTube
    bending_resistance: float  # Mr in kNm, about the weaker axis
    tension_limit: float  # kN, negative
    compression_limit: float  # Pr in kN
    resistances: tuple[ResistanceAtLoad, ...]
    skew: tuple[SkewResistance, ...]
    interaction: InteractionDiagrams
    notes: tuple[Note, ...]


def analyse(given: GivenSection | GivenTube, moment_unit: MomentUnit = ("kNm", 1.0)) -> SectionResults | TubeResults:
    """Return all the results of a section or a filled tube, at the axial loads and in the directions asked for.

    The numbers are in m and kN. `moment_unit` is only for the moments that the text of a note quotes.
    """
    return _analyse_tube(given) if isinstance(given, GivenTube) else _analyse_section(given, moment_unit)


def _analyse_section(given: GivenSection, moment_unit: MomentUnit) -> SectionResults:
    """Return a concrete section's gross properties, resistances, interaction diagrams, curves and notes."""
    section, geometry, request = given.resistance, given.resistance.geometry, given.request
    resistances, skew, biaxial, curves = [], [], [], []
    for load in request.axial_loads:
        along, across = (
            _resisted(np.array(section.in_both_senses(load, angle))) for angle in (LONGITUDINAL, TRANSVERSE)
        )
        resistances.append(ResistanceAtLoad(load, MomentResistance(*along), MomentResistance(*across)))
        skew += _skew(load, request.directions_deg, section.boundary(load, np.radians(request.directions_deg)))
        biaxial.append(BiaxialDiagram(load, *interaction.contour(section, load)))
        curves += interaction.bending(section.layouts, given.curve_laws, section.steel_area, load)

    walls = None
    if request.code == "aashto_1994" and (slenderness := wall_slenderness(geometry)):
        walls = SlenderWalls(slenderness, wall_factor(slenderness))
    tension, compression = section.axial_limits()
    loads, moments = interaction.interaction(section)
    return SectionResults(
        given=given,
        area=geometry.area,
        longitudinal_inertia=geometry.inertia,
        transverse_inertia=geometry.turned(np.pi / 2).inertia,
        steel_area=section.steel_area,
        tension_limit=tension,
        compression_limit=compression,
        walls=walls,
        resistances=tuple(resistances),
        skew=tuple(skew),
        interaction=InteractionDiagrams(loads, moments["longitudinal"], moments["transverse"]),
        biaxial=tuple(biaxial),
        curves=tuple(curves),
        notes=section_notes(given, _overloads(resistances), moment_unit),
    )


def _analyse_tube(given: GivenTube) -> TubeResults:
    """Return a filled tube's resistances, N–M diagrams and notes by AASHTO.

    Each moment is the resistance to pure bending, Mr, times the share of it that the axial load leaves.
    """
    tube, request = given.tube, given.request
    bending = tube.bending_resistance(along_deck=True), tube.bending_resistance(along_deck=False)
    skew_bending = tube.skew_bending_resistance(np.radians(request.directions_deg))
    resistances, skew = [], []
    for load in request.axial_loads:
        share = tube.moment_share(load)
        along, across = _resisted(share * np.array(bending))
        resistances.append(ResistanceAtLoad(load, MomentResistance(along, along), MomentResistance(across, across)))
        skew += _skew(load, request.directions_deg, share * skew_bending)

    loads = tube.corner_loads
    moments = [np.outer((Mr, -Mr), tube.moment_share(loads)) + 0.0 for Mr in bending]  # adding 0.0 turns −0.0 into 0.0
    return TubeResults(
        given=given,
        bending_resistance=min(bending),
        tension_limit=-tube.tension_resistance,
        compression_limit=tube.axial_resistance,
        resistances=tuple(resistances),
        skew=tuple(skew),
        interaction=InteractionDiagrams(loads, *moments),
        notes=tube_notes(given, _overloads(resistances)),
    )


def _resisted(moments: np.ndarray) -> list[float]:
    """Return failure moments as resistances: a moment that is not positive is no resistance, and becomes NaN."""
    return np.where(moments > 0, moments, np.nan).tolist()


def _skew(load: float, directions_deg: Sequence[float], moments: np.ndarray) -> list[SkewResistance]:
    """Return the skew resistances under one axial load, from the failure moment in each direction in kNm."""
    return [SkewResistance(load, *pair) for pair in zip(directions_deg, _resisted(moments), strict=True)]


def _overloads(resistances: Sequence[ResistanceAtLoad]) -> list[Overload]:
    """Return each axial load that is not carried, with its number in the user's list (from 1), for the notes."""
    return [(number, row.load) for number, row in enumerate(resistances, 1) if not row.is_carried]
