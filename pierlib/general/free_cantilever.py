"""The force that a pier carries at its top, against its displacement, in the plane of the deck. Units are m and kN.

Creep stretches the concrete's strains by 1 + φef (EN 1992-1-1 5.8.6(4)). The lean and the foundation's tilt are both in
the sense of the force.
"""

from typing import NamedTuple

import numpy as np

from pierlib.compiled import compiled, variable
from pierlib.general.analysis import Load, PierModel
from pierlib.general.biaxial.stages import HorizontalLoads
from pierlib.general.combinations import effective_creep, slope_of
from pierlib.general.member import Column, loaded
from pierlib.general.pushover import (
    LOST,
    PATH_FORCE,
    PATH_MOMENT,
    PATH_POINTS,
    PATH_U,
    STRENGTH,
    STRIDE,
    UNSTABLE,
    Limits,
    Path,
    drive,
    largest_force,
)
from pierlib.general.staged_pushes import upright
from pierlib.materials.crept_laws import crept
from pierlib.pier.reinforcement import Steel
from pierlib.status import OK, UNCONVERGED


class Response(NamedTuple):
    """A push of the top from upright. The arrays are empty, and `largest` is −∞, where the pier cannot be loaded."""

    status: int
    u: np.ndarray
    force: np.ndarray
    moment: np.ndarray  # at the base
    largest: float


@compiled
def _push(column: Column, top: float, weight_factor: float, enough: float) -> tuple[int, np.ndarray, float]:
    """The status, the path, and its largest force."""
    status, _, member = loaded(column, top, weight_factor)
    path = Path(np.empty((PATH_POINTS, 4)), STRIDE)
    if status != OK:
        return status, path.rows[:0], -np.inf
    start = upright(member, 1.0)
    if not (start.found and start.used < 1):
        return status, path.rows[:0], -np.inf
    event, end, count = drive(member, 1.0, start, 1.0, Limits(1.0, enough, np.inf), path, variable(0))
    largest = end.force
    if event in (STRENGTH, UNSTABLE):
        largest = largest_force(member, 1.0, path, count, end.give)
    return UNCONVERGED if event == LOST else OK, path.rows[:count], largest


def creep_under_force(model: PierModel, load: Load) -> float:
    """φef under the pier's force along the deck, and this design load (EN 1992-1-1 5.8.4)."""
    return effective_creep(model, load, HorizontalLoads(force_along=abs(model.pier.longitudinal_force_kN)))


def crept_columns(model: PierModel, steel: Steel, creep: float) -> list[Column]:
    """The leaning pier, pushed each way, whose concrete has crept by φef."""
    laws = crept(model.case.laws, creep)
    return [c._replace(table=laws.table, bounds=laws.bounds) for c in model.columns(steel, slope_of(model))]


def response(column: Column, load: Load, enough: float = np.inf) -> Response:
    """Push the top until the pier fails, or until it pushes back with the force `enough`."""
    status, path, largest = _push(column, *load, enough)
    return Response(
        status, path[:, PATH_U], path[:, PATH_FORCE], path[:, PATH_MOMENT], largest if status == OK else -np.inf
    )


def force_with_displacement(found: Response, displacement: float) -> float:
    """The largest force that the pier carries, and still carries once the deck has moved its top this much further."""
    if not displacement or not len(found.u):
        return found.largest
    room = found.u[-1] - displacement
    if room <= found.u[0]:
        return -np.inf
    before = np.linspace(found.u[0], room, 400)
    at_first, moved_on = (np.interp(u, found.u, found.force) for u in (before, before + displacement))
    return float(np.minimum(at_first, moved_on).max())
