"""pierlib's side of the comparison in three dimensions. It needs no OpenSees, so the tests use it too."""

from typing import Any

from pierlib.checks.reinforced import Reinforced
from pierlib.general.biaxial.cantilever import Orientation
from pierlib.general.combinations import Imperfection, Movement
from pierlib.general.combined_displacement import pushed_to_failure
from pierlib.general.imposed_displacement import ScenarioResult
from pierlib.general.states import PierState
from pierlib.pier.model import Pier
from pierlib.sizing.check import given_steel

NO_MOVEMENT = dict.fromkeys(("distance_m", "eps_temperature", "eps_shrinkage", "eps_creep", "creep_coefficient"), 0)
UPRIGHT_BOX = NO_MOVEMENT | {
    "name": "box", "height_m": 34, "width_m": 6.48, "depth_m": 2.4, "wall_m": 0.3, "bar_axis_m": 0.07, "lean": 0,
    "permanent_load_kN": 38_000, "design_load_kN": 38_000, "reinforcement_cm2_m": 40, "tension_stiffening": 0,
    "transverse_force_kN": 2000, "transverse_wind_kN_m": 8,
}  # fmt: skip


def _unfactored(pier: Pier, u: float) -> tuple[Reinforced, Movement, Imperfection]:
    """The pier's one combination as it is given, a short-term displacement u, and the imperfection across the deck."""
    reinforced = Reinforced(pier, given_steel(pier))
    (combination,) = reinforced.combinations or [reinforced.without_wind]
    friction = reinforced.case.actions.friction
    movement = Movement(0.0, u, 0.0, friction, combination.guide_friction, combination.horizontal)
    return reinforced, movement, Imperfection(pier.lean, 0.0)


def our_state(pier: Pier, u: float) -> PierState:
    """Where the deck leaves the pier, under its permanent load."""
    reinforced, movement, imperfection = _unfactored(pier, u)
    return reinforced.analysis.displaced(reinforced.without_wind.light, movement, [imperfection])[0]


def our_failure(pier: Pier) -> ScenarioResult:
    """The push to failure on a seized bearing, under the permanent load."""
    reinforced, movement, imperfection = _unfactored(pier, 1.0)
    return pushed_to_failure(reinforced.analysis, reinforced.without_wind.light, movement, imperfection, Orientation())


def differences(pier: Pier, theirs: dict[str, Any]) -> dict[str, float]:
    """How far each of our figures is from OpenSees's, as a share of theirs."""
    state, failure = our_state(pier, theirs["deck"]), our_failure(pier)
    ours = {
        "u": state.u,
        "force": state.force,
        "u_across": state.u_across,
        "moment_across": state.moment_across[0],
        "moment_along": state.moment[0],
        "u_failure": failure.u_uls,
        "largest_force": failure.H_max,
    }
    return {name: ours[name] / theirs[name] - 1 for name in ours if name in theirs}
