"""The force that a pier carries at its top, against its displacement, in the plane of the deck. Units are m and kN.

Creep stretches the concrete's strains by 1 + φef (EN 1992-1-1 5.8.6(4)).
The geometric imperfection and the foundation's tilt are both in the sense of the force.
"""

from typing import NamedTuple

import numpy as np

from pierlib.compiled import compiled
from pierlib.general.biaxial.stages import HorizontalLoads
from pierlib.general.combinations import effective_creep, initial_slope
from pierlib.general.member import Column, loaded_member
from pierlib.general.pier_model import AxialLoad, PierModel
from pierlib.general.pushover import (
    LOST,
    PATH_FORCE,
    PATH_MOMENT,
    PATH_POINTS,
    PATH_U,
    STRENGTH,
    STRIDE,
    UNSTABLE,
    PushLimits,
    PushPath,
    peak_force,
    push_to_limit,
)
from pierlib.general.single_pushes import undisplaced_equilibrium
from pierlib.materials.laws import crept
from pierlib.pier.reinforcement import Steel
from pierlib.status import OK, UNCONVERGED


class ForceCurve(NamedTuple):
    """A pier's horizontal force against the displacement of its top, from no displacement onward.

    If the pier cannot carry its axial load, the arrays are empty and `largest` is −∞.
    """

    status: int
    u: np.ndarray
    force: np.ndarray
    moment: np.ndarray  # at the base
    largest: float  # the largest force, which may lie between two points


@compiled
def _push(column: Column, top: float, weight_factor: float, stop_force: float) -> tuple[int, np.ndarray, float]:
    """Push a pier's top until it fails or resists with `stop_force` kN, to find what horizontal force it can carry.

    Return the status, the path as rows of (displacement, force, sway, base moment) in m and kN, and the largest force.
    The displacement is the top's, plus that of an elastomeric bearing.
    The sway, which the solver steps, is the base's second-order moment over the mean axial load.
    `top` is the axial load at the top, in kN. A pier that fails under that load alone has no path, and a force of −∞.
    The status OK says that the analysis is valid, and not that the pier is safe.
    """
    status, _, member = loaded_member(column, top, weight_factor)
    path = PushPath(np.empty((PATH_POINTS, 4)), STRIDE)
    if status != OK:  # a section has no moment-curvature curve, as when the axial load crushes it
        return status, path.rows[:0], -np.inf
    # Each 1.0 after `member` is the factor on curvature for creep. Any creep is in the stress-strain laws instead.
    start = undisplaced_equilibrium(member, 1.0)
    if not (start.converged and start.utilisation < 1):  # the pier buckles or breaks before it is pushed
        return status, path.rows[:0], -np.inf
    # The push goes forward (sign 1.0), until M/Mu is 1.0 or the force is `stop_force`, at any displacement.
    event, end, count = push_to_limit(member, 1.0, start, 1.0, PushLimits(1.0, stop_force, np.inf), path)
    largest = end.force
    if event in (STRENGTH, UNSTABLE):
        largest = peak_force(member, 1.0, path, count, end.flexibility)
    return UNCONVERGED if event == LOST else OK, path.rows[:count], largest


def creep_under_force(model: PierModel, load: AxialLoad) -> float:
    """Return the effective creep ratio φef under this design load and the force along the deck (EN 1992-1-1 5.8.4).

    The check of that force, such as braking, needs φef because only the permanent part of the moment causes creep.
    """
    return effective_creep(model, load, HorizontalLoads(force_along=abs(model.pier.longitudinal_force_kN)))


def crept_columns(model: PierModel, steel: Steel, creep: float) -> list[Column]:
    """Return the pier with concrete that has crept, as the solver's input for its curves of force against displacement.

    Those curves verify a force along the deck, such as braking, and share it among a viaduct's piers.
    There is one input for each foundation spring and each sense of the push, since any may be the worst.
    The concrete's strains are times 1 + `creep` (EN 1992-1-1 5.8.6(4)).
    The pier is inclined in the sense of the push, by its imperfection and its foundation's tilt.
    """
    laws = crept(model.laws, creep)
    return [
        column._replace(table=laws.table, bounds=laws.bounds) for column in model.columns(steel, initial_slope(model))
    ]


def force_curve(column: Column, load: AxialLoad, stop_force: float = np.inf) -> ForceCurve:
    """Return a pier's horizontal force, in kN, against its top's displacement, in m, in second order under this load.

    The curve shows how large a force along the deck, such as braking, the pier carries, and how stiff the pier is.
    The curve ends where the pier fails, or where the force reaches `stop_force`, in kN.
    """
    status, path, largest = _push(column, *load, stop_force)
    return ForceCurve(
        status, path[:, PATH_U], path[:, PATH_FORCE], path[:, PATH_MOMENT], largest if status == OK else -np.inf
    )


def force_with_displacement(curve: ForceCurve, displacement: float) -> float:
    """Return the largest force, in kN, that a pier carries both before and after the deck moves its top further.

    A pier whose bearing does not slide must carry its braking force together with the deck's short-term displacement.
    A slender pier's force falls after its peak, so that `displacement`, in m, can take away some of its resistance.
    The result is −∞ if the pier cannot withstand that displacement at all.
    """
    if not displacement or not len(curve.u):
        return curve.largest
    last_start = curve.u[-1] - displacement
    if last_start <= curve.u[0]:
        return -np.inf
    starts = np.linspace(curve.u[0], last_start, 400)
    force_before, force_after = (np.interp(u, curve.u, curve.force) for u in (starts, starts + displacement))
    return float(np.minimum(force_before, force_after).max())
