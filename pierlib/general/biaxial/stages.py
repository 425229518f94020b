"""The stages in which a combination acts on a pier, in three dimensions. Units are m and kN.

1. The axial load acts on the pier's initial shape, which is its imperfection and its creep.
2. The horizontal loads rise.
3. The deck pushes the top.

The pier's second-order equilibrium is followed through each stage, from where the stage before has left it.
The stress-strain laws have no memory, so the order matters only for how far each stage gets.
"""

from typing import NamedTuple

import numpy as np

from pierlib.compiled import compiled, kernel
from pierlib.general.biaxial.continuation import AT_MOMENT, AT_PROGRESS, PATH_POINTS, PathEnd, PathLimits, follow
from pierlib.general.biaxial.equilibrium import FREE, HELD, PUSHED, Control
from pierlib.general.biaxial.model import (
    ACROSS,
    ALONG,
    FACTOR,
    FORCE,
    FOUNDATION,
    KX,
    KY,
    MX,
    MY,
    STRAIN,
    TOP,
    Cantilever,
    Loads,
    Workspace,
    workspace,
)
from pierlib.general.biaxial.sections import guess_axial_strain, section_utilisation, strain_utilisation

IMPERFECTION, LOADING, PUSHING, FINISHED = range(4)  # the stages
# The columns of the section forces, which have a row for each node. The slopes include the initial shape.
AXIAL, SLOPE_ACROSS, SLOPE_ALONG, MOMENT_ACROSS, MOMENT_ALONG = range(5)


class HorizontalLoads(NamedTuple):
    """The forces (kN) and the moment (kNm) at a pier's top, and the wind on its shaft (kN/m).

    The loads along the deck act in the sense of the deck's push.
    """

    force_across: float = 0.0
    moment_across: float = 0.0
    wind_across: float = 0.0
    force_along: float = 0.0
    wind_along: float = 0.0

    @property
    def across(self) -> tuple[float, ...]:
        """Return the loads across the deck: the force (kN) and moment (kNm) at the top, and the shaft's wind (kN/m).

        If all three are zero, the checks across the deck can skip this combination.
        """
        return self[:3]

    @property
    def along(self) -> tuple[float, ...]:
        """Return the loads along the deck: the force at the top (kN), and the wind on the shaft (kN/m).

        They act together with the deck's displacement, so a combination that has any needs an analysis of its own.
        """
        return self[3:]

    def times(self, factor: float) -> "HorizontalLoads":
        """Return these loads times a factor: to amplify them by γRd·γO, unfactor them, or reverse them."""
        return HorizontalLoads(*(factor * load for load in self))


class Plan(NamedTuple):
    """How a pier's top is supported, and how far each stage goes: the axial load, the horizontal loads, and the push.

    Displacements are the deck's, and are measured from where the pier's top was before it crept.
    """

    held_at: float  # where the deck holds the top in the first two stages; NaN if the top is free
    u_creep: float  # the top's displacement by creep alone
    imperfection_factor: float  # on the first stage; over 1 only to find the reserve
    load_factor: float  # on the second stage, likewise
    push: float  # the third stage ends once the deck has gone so much further,
    sliding_force: float  # or once the bearing's force is so large,
    base_moment: float  # or once the base's moment along the deck is so large
    further_push: float  # a push beyond that end, for the check of stability; it records no section forces
    further_force: float
    watched_force: float  # peaks of the force under this are not located exactly
    stride: float  # the growth of the largest strain in a step


class StagesOutcome(NamedTuple):
    """The result of the three stages. `forces` and `top` are those at the end of the push, or at failure."""

    stage: int  # in which it failed; FINISHED if it did not
    end: PathEnd  # of the last path that was followed
    role: int  # the material that is nearest to its strain limit, in the worst section
    factor: float  # the largest that the first stage reached, or the second if that began
    slides: bool
    largest_force: float  # met before the end of the third stage
    forces: np.ndarray
    top: np.ndarray  # the columns FORCE, ALONG and ACROSS
    path: np.ndarray  # rows like `top`, of the further push


@kernel
def _record(
    pier: Cantilever, slopes: np.ndarray, plan: Plan, work: Workspace, forces: np.ndarray, top: np.ndarray
) -> None:
    """Copy the pier's last equilibrium into the results from which the checks take their forces and displacements.

    `forces` gets each node's slopes (rad) and moments (kNm). `top` gets the bearing's force (kN) and displacements (m).
    The solver measures from the initial shape, so that shape's `slopes` and the top's displacement by creep are added.
    """
    state = work.state
    across, along = state[FOUNDATION, KX], state[FOUNDATION, KY]
    for i in range(len(pier.levels)):
        below = max(i - 1, 0)
        length = pier.levels[i] - pier.levels[below]
        across += length * (state[below, KX] + state[i, KX]) / 2
        along += length * (state[below, KY] + state[i, KY]) / 2
        forces[i, SLOPE_ACROSS], forces[i, SLOPE_ALONG] = across + slopes[i, 0], along + slopes[i, 1]
        forces[i, MOMENT_ACROSS], forces[i, MOMENT_ALONG] = state[i, MX], state[i, MY]
    top[FORCE], top[ALONG], top[ACROSS] = state[TOP, FORCE], state[TOP, ALONG] + plan.u_creep, state[TOP, ACROSS]


@kernel
def _add_imperfection(pier: Cantilever, slopes: np.ndarray, loads: Loads) -> None:
    """Set `loads.rising` to the first-order moments, in kNm, that the axial load causes on the pier's initial shape.

    The solver takes the pier as straight, so the imperfection and any shape from creep (`slopes`, in rad) act as loads.
    Each moment is ∫N·slope dz over the height above the node. The first stage of the analysis raises them from zero.
    """
    for i in range(len(pier.levels) - 2, -1, -1):
        moment_per_slope = (loads.constant[i, 0] + loads.constant[i + 1, 0]) / 2 * (pier.levels[i + 1] - pier.levels[i])
        for axis in range(2):
            added = moment_per_slope * (slopes[i, axis] + slopes[i + 1, axis]) / 2
            loads.rising[i, 1 + axis] = loads.rising[i + 1, 1 + axis] + added


@kernel
def _add_horizontal_loads(pier: Cantilever, horizontal: HorizontalLoads, loads: Loads) -> None:
    """Set `loads.rising` to the first-order moments of the horizontal loads, in kNm, for the analysis's second stage.

    The solver's load factor multiplies only the rising loads. The imperfection's moments rose in the first stage,
    and must now stay as they are, so they are moved to `loads.constant`.
    """
    for i in range(len(pier.levels)):
        arm = pier.levels[-1] - pier.levels[i]
        loads.constant[i, 1], loads.constant[i, 2] = loads.rising[i, 1], loads.rising[i, 2]
        loads.rising[i, 1] = horizontal.moment_across + arm * (
            horizontal.force_across + horizontal.wind_across * arm / 2
        )
        loads.rising[i, 2] = arm * (horizontal.force_along + horizontal.wind_along * arm / 2)


@compiled
def follow_stages(
    pier: Cantilever, axial: np.ndarray, slopes: np.ndarray, horizontal: HorizontalLoads, plan: Plan
) -> StagesOutcome:
    """Find a pier's second-order equilibrium under a combination. Return its section forces and how the analysis ended.

    The checks take their forces from this analysis in three dimensions, and learn from it whether the pier fails.
    First the axial load acts on the initial shape, then the horizontal loads rise, and then the deck pushes the top.
    Each stage goes as far as `plan` says, and begins only if the pier has survived the stage before.
    The check of stability may ask for a further push, to see how much further the top could go. The returned `path`
    and `end` are then that push's, while the section forces stay those from before it.
    `axial` is the load at each node, in kN, and `slopes` holds the initial slopes across and along the deck, in rad.
    """
    nodes, work, path = len(axial), workspace(pier), np.empty((PATH_POINTS, 4))
    arrays, forces, top = np.zeros((3, nodes, 3)), np.empty((nodes, 5)), np.empty(4)
    loads = Loads(arrays[0], arrays[1], arrays[2])
    for i in range(nodes):
        loads.constant[i, 0] = forces[i, AXIAL] = axial[i]
    guess_axial_strain(pier, axial, work)
    # `plan.held_at` is where the deck holds the top, in m, or NaN for a free top. The solver measures from the crept
    # shape, so the top's displacement by creep (`u_creep`) is taken off here, and added again to the results.
    kind, held_at = (FREE, 0.0) if np.isnan(plan.held_at) else (HELD, plan.held_at - plan.u_creep)

    _add_imperfection(pier, slopes, loads)
    limits = PathLimits(plan.imperfection_factor, np.inf, np.inf, 1.0, np.inf)
    # A held top is brought to `held_at` gradually, as this stage's load factor rises to 1.
    stage, end = IMPERFECTION, follow(pier, loads, Control(kind, 0.0, held_at), limits, plan.stride, work, path)
    has_loads_across = horizontal.force_across or horizontal.moment_across or horizontal.wind_across
    if end.event == AT_PROGRESS and (has_loads_across or horizontal.force_along or horizontal.wind_along):
        _add_horizontal_loads(pier, horizontal, loads)
        work.state[TOP, FACTOR], limits = 0.0, PathLimits(plan.load_factor, np.inf, np.inf, 1.0, np.inf)
        stage, end = LOADING, follow(pier, loads, Control(kind, held_at, 0.0), limits, plan.stride, work, path)
    factor, largest_force, pushed = end.largest_progress, work.state[TOP, FORCE], Control(PUSHED, 0.0, 0.0)

    if end.event == AT_PROGRESS and plan.push > 0:
        # The push ends at its full length, where the bearing slides, at a given base moment, or at a utilisation of 1.
        # Peaks of the bearing's force under `watched_force` are not located exactly, which saves time.
        limits = PathLimits(
            work.state[TOP, ALONG] + plan.push, plan.sliding_force, plan.base_moment, 1.0, plan.watched_force
        )
        stage, end = PUSHING, follow(pier, loads, pushed, limits, plan.stride, work, path)
        largest_force = end.largest_force
    _record(pier, slopes, plan, work, forces, top)
    # A push that ended at neither its length nor the base moment has slid the bearing, or else the pier has failed.
    # The result rules out the latter by asking for FINISHED too.
    slides, points = stage == PUSHING and end.event not in (AT_PROGRESS, AT_MOMENT), 0
    if end.event <= AT_MOMENT:  # the path ended at a limit of the plan, and not by failure
        stage = FINISHED
        if plan.further_push > 0:
            limits = PathLimits(
                work.state[TOP, ALONG] + plan.further_push, plan.further_force, np.inf, 1.0, plan.watched_force
            )
            end = follow(pier, loads, pushed, limits, plan.stride, work, path)
            points = end.points
    for i in range(points):
        path[i, ALONG] += plan.u_creep
    worst = work.state[end.node]
    role = strain_utilisation(pier, end.node, worst[STRAIN], worst[KX], worst[KY])[1]
    return StagesOutcome(
        stage, end, role, factor, slides and stage == FINISHED, largest_force, forces, top, path[:points]
    )


@compiled
def worst_on_resistance(pier: Cantilever, forces: np.ndarray) -> tuple[float, int]:
    """Return the highest ratio of a section's moment to its resistance in that direction, and that section's node.

    `forces` holds the axial load (kN) and the two moments (kNm) at each node, from an earlier second-order analysis.
    So moments that were found with the non-linear stress-strain laws can be checked against the design resistance.
    """
    work, worst, worst_node = workspace(pier), 0.0, 0
    for i in range(len(forces)):
        utilisation = section_utilisation(
            pier, work, i, forces[i, AXIAL], forces[i, MOMENT_ACROSS], forces[i, MOMENT_ALONG]
        )
        if utilisation > worst:
            worst, worst_node = utilisation, i
    return worst, worst_node
