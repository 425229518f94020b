"""The slow displacement under the permanent load, and the shape into which the pier creeps meanwhile.

No wind acts over those years, so this stage is followed in the plane of the deck. Units are m and kN.
"""

from typing import NamedTuple

import numpy as np

from pierlib.compiled import compiled, kernel
from pierlib.general import creep_history
from pierlib.general.analysis import Load, PierModel
from pierlib.general.combinations import Movement
from pierlib.general.member import Column, loaded
from pierlib.general.pushover import FORCE, LONG_STRIDE, LOST, PATH_POINTS, Limits, Path
from pierlib.general.staged_pushes import STATUS, Demand, long_term_push
from pierlib.status import OK, UNCONVERGED


class LongTermStage(NamedTuple):
    """Where the stage leaves the pier. It is of no use unless `status` is OK."""

    status: int
    u: float  # the top's displacement, with an elastomeric bearing's
    slides: bool  # if it does not, and `u` is short of the slow displacement, the base has yielded
    crept: float  # the part of `u` that is creep
    slopes: np.ndarray  # of the crept shape, at the nodes of the analysis in three dimensions


@compiled
def _age_adjusted(
    column: Column, load: float, g: float, friction: float, long_term: float
) -> tuple[int, float, bool, np.ndarray]:
    """The status, u, whether the bearing slides, and each segment's mean creep curvature."""
    status, _, member = loaded(column, load, 1.0)
    if status != OK:
        return status, 0.0, False, member.crept
    limits = Limits(min(member.yield_level, 0.999), friction * load, long_term)  # steel that has yielded does not creep
    event, end = long_term_push(member, g, limits, Path(np.empty((PATH_POINTS, 4)), LONG_STRIDE))
    for i in range(len(member.crept)):
        member.crept[i, 0] = g * member.bent[i, 0]
    return UNCONVERGED if event == LOST else OK, end.u, event == FORCE, member.crept


@kernel
def _crept_shape(nodes: np.ndarray, curvatures: np.ndarray, height: float, at: np.ndarray, slopes: np.ndarray) -> float:
    """Fill `slopes` at the shares `at` of the height, from each segment's mean curvature.

    Return the top's deflection.
    """
    segment, slope, deflection = 0, 0.0, 0.0
    for i in range(len(at)):
        while segment < len(curvatures) - 1 and nodes[segment + 1] < at[i]:
            slope += curvatures[segment, 0] * (nodes[segment + 1] - nodes[segment]) * height
            segment += 1
        slopes[i] = slope + curvatures[segment, 0] * (at[i] - nodes[segment]) * height
        deflection += (slopes[i] + slopes[i - 1]) / 2 * (at[i] - at[i - 1]) * height if i else 0.0
    return deflection


def long_term_stage(model: PierModel, column: Column, load: float, movement: Movement) -> LongTermStage:
    """Under the load `load` at the top, and the pier's unfactored weight."""
    if movement.is_stepwise:
        time, loads = model.time, np.array([Load(load, 1.0)])
        nothing_short_term = Demand(movement.g, 0.0, movement.friction, 0.0, 0.0, 1.0, LONG_STRIDE)
        row, record, _, crept = creep_history.stepwise(
            column, loads, nothing_short_term, movement.long_term * time.growth, time.creep, 1.0
        )
        status, (_, deck, u, _) = int(row[STATUS]), record[-1] if len(record) else np.zeros(4)
        slides = bool(deck > 1.001 * u)
    else:
        status, u, slides, crept = _age_adjusted(column, load, movement.g, movement.friction, movement.long_term)
    slopes = np.empty(len(model.shaft.nodes))
    return LongTermStage(
        status, float(u), slides, _crept_shape(column.nodes, crept, column.height, model.shaft.nodes, slopes), slopes
    )
