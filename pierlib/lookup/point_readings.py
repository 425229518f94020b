"""Readings at dimensionless points, inside the grid or not, as flat arrays."""

from typing import Any, NamedTuple

import numpy as np

from pierlib.lookup.grid import AXES
from pierlib.lookup.required_steel import DISPLACEMENT, MINIMUM, SLIDING
from pierlib.lookup.stored_curves import StoredCurves
from pierlib.pier.scenarios import MAX_PW, SCENARIOS
from pierlib.status import NAMES

ANSWERED, NO_ANSWER, OUTSIDE_GRID = range(3)  # a reading's status
NOT_READ = 0  # the cause of a point outside the grid
_NO_SCENARIO = len(SCENARIOS)
_CAUSES = NAMES | {MINIMUM: "minimum", DISPLACEMENT: "displacement", SLIDING: "sliding"}
_CAUSE_NAMES = np.array([_CAUSES.get(code, "") for code in range(max(_CAUSES) + 1)], object)
_SCENARIO_NAMES = np.array([*SCENARIOS, ""], object)
_STATUS_NAMES = np.array(["ok", "no_answer", "outside_grid"], object)


class Columns(NamedTuple):
    """The fields of a Reading, over points. The last three are codes until they are put `in_words`."""

    Pw: np.ndarray
    Pw_published: np.ndarray
    Pw_general: np.ndarray
    governs: np.ndarray
    scenario: np.ndarray
    status: np.ndarray


def read_points(curves: StoredCurves, inputs: np.ndarray) -> Columns:
    """`inputs` is over (input, point)."""
    count, is_inside = inputs.shape[1], ~curves.grid.outside(inputs[: len(AXES)]).any(axis=0)
    inside = slice(None) if is_inside.all() else is_inside
    found = curves.read(inputs[:, inside])

    Pw = np.full((3, count), np.nan)
    for row, values in zip(Pw, (found.Pw, found.Pw_published, found.Pw_general), strict=True):
        row[inside] = np.where(np.isinf(values), np.nan, values)
    if curves.settings.load_factor > 1:  # the stored A is no longer the thesis's
        Pw[1] = np.nan
    cause, scenario, status = (np.full(count, code, np.uint8) for code in (NOT_READ, _NO_SCENARIO, OUTSIDE_GRID))
    cause[inside] = found.cause
    scenario[inside] = np.where(found.cause == MINIMUM, _NO_SCENARIO, found.scenario)
    if_unsafe = NO_ANSWER if curves.Pw[-1] >= MAX_PW else OUTSIDE_GRID  # a longer Pw axis may hold an answer
    status[inside] = np.where(np.isinf(found.Pw), if_unsafe, ANSWERED)
    return Columns(Pw[0], Pw[1], Pw[2], cause, scenario, status)


def in_words(coded: Columns) -> Columns:
    return coded._replace(
        governs=_CAUSE_NAMES.take(coded.governs),
        scenario=_SCENARIO_NAMES.take(coded.scenario),
        status=_STATUS_NAMES.take(coded.status),
    )


def plain_values(one_point: Columns) -> dict[str, Any]:
    """Its fields as Python's own numbers and strings, with None for no value."""
    values = {name: column.item() for name, column in one_point._asdict().items()}
    return {name: None if value == "" or value != value else value for name, value in values.items()}
