"""The deck's long-term displacement under the permanent load, and the shape into which the pier creeps meanwhile.

No wind acts over those years, so this stage is followed in the plane of the deck. Units are m and kN.
"""

from typing import NamedTuple

import numpy as np

from pierlib.compiled import compiled, kernel
from pierlib.general import creep_history
from pierlib.general.combinations import Movement
from pierlib.general.member import Column, loaded_member
from pierlib.general.pier_model import AxialLoad, PierModel
from pierlib.general.pushover import FORCE, LONG_STRIDE, LOST, PATH_POINTS, PushLimits, PushPath
from pierlib.general.single_pushes import DeckDemand, long_term_push
from pierlib.general.staged_pushes import STATUS
from pierlib.status import OK, UNCONVERGED


class LongTermStage(NamedTuple):
    """Where the long-term stage leaves a pier. It is of no use unless `status` is OK."""

    status: int
    u: float  # the top's displacement, plus that of an elastomeric bearing
    slides: bool  # if the bearing does not slide and `u` is less than the deck's displacement, the base has yielded
    u_creep: float  # the part of `u` that is creep
    slopes: np.ndarray  # of the crept shape, at the nodes of the analysis in three dimensions


@compiled
def _by_age_adjusted_modulus(
    column: Column, load: float, g: float, friction: float, long_term: float
) -> tuple[int, float, bool, np.ndarray]:
    """Push a pier by the deck's `long_term` displacement, in m, while creep multiplies each curvature by 1 + g.

    This gives the crept shape from which the short-term push starts, in one step for the bridge's whole life.
    Return the status, the displacement reached in m, whether the bearing slides, and each segment's mean creep
    curvature in 1/m. `load` is the load at the top, in kN.
    The push ends sooner if the bearing slides, or if the base yields, since steel that has yielded does not creep.
    """
    status, _, member = loaded_member(column, load, 1.0)
    if status != OK:
        return status, 0.0, False, member.creep_curvature
    limits = PushLimits(min(member.yield_ratio, 0.999), friction * load, long_term)
    event, end = long_term_push(member, g, limits, PushPath(np.empty((PATH_POINTS, 4)), LONG_STRIDE))
    for i in range(len(member.creep_curvature)):
        member.creep_curvature[i, 0] = g * member.mechanical_curvature[i, 0]
    return UNCONVERGED if event == LOST else OK, end.u, event == FORCE, member.creep_curvature


@kernel
def _integrate_crept_shape(
    nodes: np.ndarray, curvatures: np.ndarray, height: float, levels: np.ndarray, slopes: np.ndarray
) -> float:
    """Fill `slopes` by integrating a pier's creep curvature from the base up, and return the top's deflection, in m.

    `curvatures` holds the mean curvature between each two `nodes`. The slopes are at the relative heights `levels`.
    This carries the crept shape from the mesh in the plane of the deck over to the mesh in three dimensions.
    """
    segment, slope, deflection = 0, 0.0, 0.0
    for i in range(len(levels)):
        while segment < len(curvatures) - 1 and nodes[segment + 1] < levels[i]:
            slope += curvatures[segment, 0] * (nodes[segment + 1] - nodes[segment]) * height
            segment += 1
        slopes[i] = slope + curvatures[segment, 0] * (levels[i] - nodes[segment]) * height
        deflection += (slopes[i] + slopes[i - 1]) / 2 * (levels[i] - levels[i - 1]) * height if i > 0 else 0.0
    return deflection


def long_term_stage(model: PierModel, column: Column, load: float, movement: Movement) -> LongTermStage:
    """Return where the deck's long-term displacement leaves a pier, and the shape into which the pier has crept.

    The short-term push in three dimensions starts from that shape.
    The pier carries `load` kN at its top, and its unfactored weight.
    Creep is followed in steps of time if the movement asks for that, and otherwise by the age-adjusted modulus.
    """
    if movement.is_stepwise:
        time, loads = model.time, np.array([AxialLoad(load, 1.0)])
        no_short_term_push = DeckDemand(movement.g, 0.0, movement.friction, 0.0, 0.0, LONG_STRIDE, stops_early=True)
        row, history, _, curvatures = creep_history.stepwise(
            column, loads, no_short_term_push, movement.long_term * time.growth, time.creep, 1.0
        )
        _, deck, u, _ = history[-1] if len(history) else np.zeros(4)
        status, slides = int(row[STATUS]), bool(deck > 1.001 * u)
    else:
        status, u, slides, curvatures = _by_age_adjusted_modulus(
            column, load, movement.g, movement.friction, movement.long_term
        )
    slopes = np.empty(len(model.shaft.nodes))
    u_creep = _integrate_crept_shape(column.nodes, curvatures, column.height, model.shaft.nodes, slopes)
    return LongTermStage(status, float(u), slides, u_creep, slopes)
