"""A real pier made ready for the general method, for any amount of steel."""

from copy import copy
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pierlib.general.biaxial.cantilever import Shaft, graded_nodes
from pierlib.general.member import Column, mesh
from pierlib.materials.crept_laws import crept
from pierlib.materials.laws import Laws, with_tension_stiffening
from pierlib.pier import ageing, bearing, foundation
from pierlib.pier.actions import strength_factor, weight_above
from pierlib.pier.case import Case
from pierlib.pier.reinforcement import M2_PER_CM2, Steel
from pierlib.section.shapes import Shape

TIME_STEPS = 32
_SECTION_TOLERANCE = 6e-3
_SLENDER = 0.5  # a z0 from which the mesh is finer

# Places on a scale of axial load. Between two of them the load varies linearly.
PERMANENT, DESIGN, FACTORED = 0.0, 1.0, 2.0


class Load(NamedTuple):
    """An axial load: that at the top in kN, and the factor on the pier's weight."""

    top: float
    weight_factor: float


def load_between(light: Load, heavy: Load, place: float, resistance_factor: float) -> Load:
    """The load at a place on the scale from PERMANENT (`light`) through DESIGN (`heavy`) to FACTORED."""
    share, factor = min(place, DESIGN), 1 + max(place - DESIGN, 0) * (resistance_factor - 1)
    top = light.top + share * (heavy.top - light.top)
    return Load(factor * top, factor * (light.weight_factor + share * (heavy.weight_factor - light.weight_factor)))


class PushDirection(NamedTuple):
    """One way in which the pier may be pushed. `tilted`, in m, is negative where a tilt has carried its top back."""

    column: Column
    tilted: float


class PierModel:
    """`refinement` multiplies the number of zones."""

    def __init__(self, case: Case, refinement: int = 1) -> None:
        self.case, self.pier = case, case.pier
        pier = case.pier
        needs_fine_mesh = case.actions.z0 >= _SLENDER or pier.is_tapered
        self.mesh = mesh(refinement * 12, 4) if needs_fine_mesh else mesh(refinement * 6, 3)
        shapes = [pier.shape_at(level) for level in self.mesh.stations.tolist()] if pier.is_tapered else [case.base]
        self.weight = weight_above(pier, self.mesh.nodes)
        self._area_per_omega = M2_PER_CM2 * np.array([shape.midline for shape in shapes])
        self._tolerance = _SECTION_TOLERANCE / refinement**2
        self._strips = _strips_each_way(shapes)
        self._gives = [(1 / spring, 1 / bearing.stiffness(pier)) for spring in foundation.springs(pier)]
        self._stiffness_laws: dict[tuple[float, bool], Laws] = {}
        self._on_other_laws: dict[bytes, PierModel] = {}

    def with_laws(self, laws: Laws) -> "PierModel":
        """The same pier on other stress-strain laws."""
        _ = self.shaft  # so that the two share it
        key = laws.table.tobytes()
        if key not in self._on_other_laws:
            other = copy(self)
            other.case, other._stiffness_laws = copy(self.case), {}
            other.case.laws, self._on_other_laws[key] = laws, other
        return self._on_other_laws[key]

    def stiffness_laws(self, creep: float, is_cracked: bool) -> Laws:
        """The laws of the analysis in three dimensions, with the concrete's strains times 1 + `creep`.

        The concrete has its tension stiffening, unless it is taken as cracked.
        """
        if (creep, is_cracked) not in self._stiffness_laws:
            laws = crept(self.case.laws, creep) if creep else self.case.laws
            self._stiffness_laws[creep, is_cracked] = laws if is_cracked else with_tension_stiffening(laws)
        return self._stiffness_laws[creep, is_cracked]

    def columns(self, steel: Steel, lean: float | None = None) -> list[Column]:
        """The pier on each of its springs, pushed each way unless they are alike. It leans in the sense of the push."""
        pier = self.pier
        area = steel.at(self.mesh.stations) * self._area_per_omega
        slope = float(pier.lean if lean is None else lean)
        made_of = (self._tolerance, *self.case.laws)
        return [
            Column(float(pier.height_m), slope, *made_of, strips, area, self.weight, *self.mesh, *gives)
            for gives in self._gives
            for strips in self._strips
        ]

    def column(self, steel: Steel, lean: float, spring: int, is_turned: bool) -> Column:
        """One of `columns`: on one of the springs, and pushed in one sense."""
        return self.columns(steel, lean)[spring * len(self._strips) + is_turned * (len(self._strips) - 1)]

    @cached_property
    def shaft(self) -> Shaft:
        """The pier as the analysis in three dimensions takes it."""
        geometry = self.case.shape.geometry
        z0 = self.case.actions.z0 * max(geometry.inertia / geometry.inertia_across, 1.0)  # in the weaker direction
        return Shaft(self.pier, graded_nodes(40 if z0 >= _SLENDER else 20))

    @property
    def tilt(self) -> float:
        """The foundation's factored tilt, in rad."""
        return self.pier.gamma_g * abs(self.pier.foundation_tilt)

    def push_directions(self, steel: Steel, tilt: float | None = None) -> list[PushDirection]:
        """The tilt with the push lowers the pier's force; against it, it adds to the displacement. Both are tried.

        The foundation may tilt by less, or not at all. So neither way takes credit for the good that its tilt does.
        A pier that is the fixed point takes the deck along as it tilts, and is not bent back.
        """
        tilt, lean = self.tilt if tilt is None else tilt, self.pier.lean
        with_the_push = [PushDirection(column, 0.0) for column in self.columns(steel, lean + tilt)]
        if not tilt or self.pier.is_fixed_point:
            return with_the_push
        return with_the_push + [PushDirection(column, -tilt * self.pier.height_m) for column in self.columns(steel)]

    def load(self, place: float) -> Load:
        """At a place on the scale from PERMANENT through DESIGN to FACTORED."""
        pier = self.pier
        light, heavy = Load(pier.permanent_load_kN, 1.0), Load(pier.design_load_kN, pier.gamma_g)
        return load_between(light, heavy, place, strength_factor(pier))

    def loads(self, *places: float) -> np.ndarray:
        """As the rows that the compiled code takes."""
        return np.array([self.load(place) for place in places])

    @cached_property
    def time(self) -> ageing.TimeSteps:
        return ageing.time_steps(self.pier, TIME_STEPS)


def _strips_each_way(shapes: list[Shape]) -> list[np.ndarray]:
    """Arrays over (stations, senses, strips, 8), padded with empty strips: one for each way of pushing."""
    by_station = [[sense.strips for sense in shape.geometry.senses] for shape in shapes]
    senses = max(map(len, by_station))
    max_strips = max(len(strips) for station in by_station for strips in station)
    padded = np.zeros((len(shapes), senses, max_strips, 8))
    for i, station in enumerate(by_station):
        for sense in range(senses):
            strips = station[sense % len(station)]
            padded[i, sense, : len(strips)] = strips
    return [padded] if senses == 1 else [padded, padded[:, ::-1].copy()]
