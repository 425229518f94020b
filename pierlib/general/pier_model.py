"""A real pier, prepared for the general method with any amount of reinforcement. Units are m, kN and rad."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pierlib.caching import cached_on_object
from pierlib.general.biaxial.cantilever import ShaftMesh, graded_nodes
from pierlib.general.member import Column, Mesh, mesh
from pierlib.materials.laws import Laws, crept, with_less_tension, with_tension_stiffening
from pierlib.pier import ageing, bearing, foundation
from pierlib.pier.actions import load_amplification, weight_above
from pierlib.pier.case import Case
from pierlib.pier.model import Pier
from pierlib.pier.reinforcement import M2_PER_CM2, Steel
from pierlib.section.shapes import Shape

TIME_STEPS = 32  # in which the scenario B_stepwise follows the bridge's life
_SECTION_TOLERANCE = 6e-3  # with which the sections' moment-curvature curves are traced
_SLENDER = 0.5  # the mesh is finer from this z0, the ratio of the design load to the cantilever's buckling load

# Places on the scale of axial loads: the permanent load, the design load, and the amplified design load (times
# γRd·γO). Between two places the load varies linearly.
PERMANENT, DESIGN, AMPLIFIED = 0.0, 1.0, 2.0


class AxialLoad(NamedTuple):
    """An axial load on a pier: the load at its top, in kN, and the factor on its own weight."""

    top: float
    weight_factor: float


def load_between(light: AxialLoad, heavy: AxialLoad, place: float, resistance_factor: float) -> AxialLoad:
    """Return the axial load (kN at the top, and a factor on the weight) at a place from 0 to 2, by interpolation.

    Place 0 (PERMANENT) is `light`, 1 (DESIGN) is `heavy`, and 2 (AMPLIFIED) is `heavy` times `resistance_factor`.
    Any load in this range may be the worst for a pier, and the scale lets one number name each of them.
    """
    share, factor = min(place, DESIGN), 1 + max(place - DESIGN, 0) * (resistance_factor - 1)
    top = light.top + share * (heavy.top - light.top)
    return AxialLoad(factor * top, factor * (light.weight_factor + share * (heavy.weight_factor - light.weight_factor)))


class PushDirection(NamedTuple):
    """One arrangement in which the deck may push a pier: a sense of bending, a spring, and a sense of the tilt."""

    column: Column
    tilt_offset: float  # m; negative where the foundation's tilt has moved the top against the push, and otherwise 0


class _PlaneMesh(NamedTuple):
    """What the analysis in the plane of the deck needs of a pier, apart from its reinforcement and its materials."""

    mesh: Mesh
    weight: np.ndarray  # kN above each node
    area_per_omega: np.ndarray  # the bars' area in m² for an Ω of 1 cm²/m, at each station
    strips: list[np.ndarray]  # the sections, for each sense of the push
    flexibilities: list[tuple[float, float]]  # of the foundation and of the bearing, for each foundation spring


@dataclass(frozen=True, eq=False)
class PierModel:
    """A pier's meshes, loads and stress-strain laws. They serve for every amount of reinforcement that is tried."""

    case: Case
    refinement: int = 1  # multiplies the number of zones, in the plane of the deck
    other_laws: Laws | None = None  # stress-strain laws that replace the pier's own

    @cached_property
    def pier(self) -> Pier:
        """Return the pier that is modelled."""
        return self.case.pier

    @property
    def laws(self) -> Laws:
        """Return the stress-strain laws of the concrete and the steel, with which this model's sections are analysed.

        They are normally the pier's own, for the ultimate limit state. `other_laws` replaces them with mean properties
        for the serviceability limit state, or with less tensile strength for a pier that repeated loads have cracked.
        """
        return self.case.laws if self.other_laws is None else self.other_laws

    def with_laws(self, laws: Laws) -> "PierModel":
        """Return a model of the same pier with other stress-strain laws. The two models share their meshes.

        The analysis at the serviceability limit state needs this, for example, because it takes mean properties.
        """
        return replace(self, other_laws=laws)

    @cached_on_object
    def with_tension_share(self, share: float) -> "PierModel":
        """Return a model of the same pier whose concrete keeps only this share of its tensile strength.

        It represents a pier that has lost some of its tension stiffening under repeated horizontal loads.
        """
        return self.with_laws(with_less_tension(self.laws, share))

    @cached_on_object
    def stiffness_laws(self, creep: float, is_cracked: bool) -> Laws:
        """Return the stress-strain laws that give the sections' stiffness in the analysis in three dimensions.

        The concrete's strains are multiplied by 1 + `creep` (EN 1992-1-1 5.8.6(4)).
        The concrete has its tension stiffening, unless it is taken as cracked right through.
        """
        laws = crept(self.laws, creep) if creep else self.laws
        return laws if is_cracked else with_tension_stiffening(laws)

    def columns(self, steel: Steel, inclination: float | None = None) -> list[Column]:
        """Return the reinforced pier as the solver in the plane of the deck takes it, in each arrangement to be tried.

        There is one for each foundation spring, and for each sense of the push unless the section bends alike in both.
        All are needed because the soil's stiffness is uncertain, and the deck may move either way.
        `inclination` is the initial slope in rad, in the sense of the push. Its default is the imperfection θi.
        """
        pier, plane = self.pier, _plane_mesh(self.case, self.refinement)
        area = steel.at(plane.mesh.stations) * plane.area_per_omega
        height, slope = float(pier.height_m), float(pier.lean if inclination is None else inclination)
        tolerance = _SECTION_TOLERANCE / self.refinement**2
        return [
            Column(height, slope, tolerance, *self.laws, strips, area, plane.weight, *plane.mesh, *flexibilities)
            for flexibilities in plane.flexibilities
            for strips in plane.strips
        ]

    def column(self, steel: Steel, inclination: float, spring: int, is_reversed: bool) -> Column:
        """Return the reinforced pier for the solver in the plane of the deck, in one arrangement.

        The analysis in three dimensions needs it for the deck's long-term displacement, which it follows in that plane.
        `inclination` is the initial slope in rad, and `spring` is an index into the foundation's springs.
        `is_reversed` pushes the pier in the opposite sense, which matters only for a section that is not symmetric.
        """
        senses = len(_plane_mesh(self.case, self.refinement).strips)
        sense = senses - 1 if is_reversed else 0
        return self.columns(steel, inclination)[spring * senses + sense]

    @property
    def weight(self) -> np.ndarray:
        """Return the pier's unfactored weight in kN above each level of the mesh in the plane of the deck.

        It adds to the load at the top to give each section's axial load.
        """
        return _plane_mesh(self.case, self.refinement).weight

    @cached_property
    def shaft(self) -> ShaftMesh:
        """Return the pier's levels, and its section at each of them, for the analysis in three dimensions."""
        return _shaft_mesh(self.case)

    @property
    def time(self) -> ageing.TimeSteps:
        """Return the steps of time in which creep and the deck's shortening are followed through the bridge's life.

        Each has its time in days, the share of the shortening that is reached by then, and the creep coefficients.
        Under a force that sliding holds steady, a pier creeps more than the age-adjusted modulus says.
        That lowers the force that it resists, so it may fail before its bearing slides. The steps show whether it does.
        """
        return _time_steps(self.case)

    @property
    def tilt(self) -> float:
        """Return the size of the foundation's tilt times its partial factor γG, in rad.

        It has no sign because the ultimate checks try it in both senses.
        """
        return self.pier.gamma_g * abs(self.pier.foundation_tilt)

    def push_directions(self, steel: Steel) -> list[PushDirection]:
        """Return every arrangement in which the deck's push is tried. Those with the tilt against the push come last.

        A foundation's tilt with the push lowers the pier's horizontal resistance.
        A tilt against the push adds to the displacement that the pier must take. So both senses are tried.
        The foundation may tilt by less, or not at all, so neither sense takes credit for a favourable effect.
        A pier that is the fixed point takes the deck along as it tilts, so the deck does not bend it back.
        """
        tilt, pier = self.tilt, self.pier
        # A column is the whole pier, on one of its foundation's springs and bent in one sense. `lean` is its θi.
        tilted = self.columns(steel, inclination=pier.lean + tilt)
        with_the_push = [PushDirection(column, tilt_offset=0.0) for column in tilted]
        if not tilt or pier.is_fixed_point:
            return with_the_push
        top_starts_at = -tilt * pier.height_m  # m; behind its place, so the deck must push it that much further
        not_tilted = self.columns(steel, inclination=pier.lean)
        return with_the_push + [PushDirection(column, tilt_offset=top_starts_at) for column in not_tilted]

    @cached_on_object
    def load(self, place: float, /) -> AxialLoad:
        """Return the pier's axial load (kN at the top, and a factor on the weight) at a place on a scale from 0 to 2.

        Place 0 (PERMANENT) is the permanent load, 1 (DESIGN) the design load, and 2 (AMPLIFIED) that times γRd·γO.
        The load is linear in between. Any load in this range may be the worst, so the checks try several places.
        """
        pier = self.pier
        light, heavy = AxialLoad(pier.permanent_load_kN, 1.0), AxialLoad(pier.design_load_kN, pier.gamma_g)
        return load_between(light, heavy, place, load_amplification(pier))

    @cached_on_object
    def loads(self, *places: float) -> np.ndarray:
        """Return several axial loads as an array, so that the compiled solver can try the pier under each in one call.

        Each place chooses a load: 0 is the permanent load, 1 the design load, and 2 that times γRd·γO.
        Each row holds the load at the top, in kN, and the factor on the pier's weight.
        """
        return np.array([self.load(place) for place in places])


@cached_on_object
def _plane_mesh(case: Case, refinement: int) -> _PlaneMesh:
    """Return a pier's mesh, sections and supports for the analysis in the plane of the deck.

    A slender or tapered pier gets a finer mesh, to follow its second-order moments or its changing section.
    `refinement` multiplies the number of zones (lengths with one moment-curvature curve) further.
    The result is kept on the case, so that models with different stress-strain laws share it.
    """
    pier = case.pier
    needs_fine_mesh = case.actions.z0 >= _SLENDER or pier.is_tapered
    grid = mesh(refinement * 12, 4) if needs_fine_mesh else mesh(refinement * 6, 3)
    shapes = [pier.shape_at(level) for level in grid.stations.tolist()] if pier.is_tapered else [case.base]
    return _PlaneMesh(
        mesh=grid,
        weight=weight_above(pier, grid.nodes),
        area_per_omega=M2_PER_CM2 * np.array([shape.midline for shape in shapes]),
        strips=_strips_for_each_sense(shapes),
        flexibilities=[(1 / spring, 1 / bearing.stiffness(pier)) for spring in foundation.springs(pier)],
    )


@cached_on_object
def _shaft_mesh(case: Case) -> ShaftMesh:
    """Return a pier's mesh for the analysis in three dimensions: 20 segments, or 40 if it is slender either way.

    Slender means that the design load is at least half the cantilever's buckling load, so second order matters more.
    """
    geometry = case.shape.geometry
    z0 = case.actions.z0 * max(geometry.inertia / geometry.inertia_across, 1.0)  # in the weaker direction
    return ShaftMesh(case.pier, graded_nodes(40 if z0 >= _SLENDER else 20))


@cached_on_object
def _time_steps(case: Case) -> ageing.TimeSteps:
    """Return the steps of the bridge's life, in days, with the growth of the deck's shortening and the pier's creep.

    A pier that relies on its bearing sliding is followed through them, since more creep lowers the force it resists.
    They are kept on `case` (the pier with its derived values), so analyses with other stress-strain laws share them.
    """
    return ageing.time_steps(case.pier, TIME_STEPS)


def _strips_for_each_sense(shapes: list[Shape]) -> list[np.ndarray]:
    """Return the sections up a pier, cut into the strips over which stress is integrated, for each sense of the push.

    An array is over (levels, senses of bending, strips, 8). Empty strips pad it to one length, for compiled code.
    A strip's 8 values are its material, its two ends (m), its areas and its prestrain: see `section.geometry`.
    One push needs both senses of bending, since the moment may change its sign up the pier.
    """
    by_station = [[sense.strips for sense in shape.geometry.senses] for shape in shapes]
    senses = max(map(len, by_station))
    max_strips = max(len(strips) for station in by_station for strips in station)
    padded = np.zeros((len(shapes), senses, max_strips, 8))
    for i, station in enumerate(by_station):
        for sense in range(senses):
            strips = station[sense % len(station)]
            padded[i, sense, : len(strips)] = strips
    if senses == 1:  # the section bends alike in both senses, so one push serves for both
        return [padded]
    # The solver always pushes in the first sense of bending. So a deck that moves the other way needs the two swapped.
    return [padded, padded[:, ::-1].copy()]
