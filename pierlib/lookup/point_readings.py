"""Readings at dimensionless points, inside the grid or outside it, as flat arrays."""

from typing import Any, NamedTuple

import numpy as np

from pierlib.lookup.grid import AXES
from pierlib.lookup.required_steel import DISPLACEMENT, MINIMUM, SLIDING
from pierlib.lookup.stored_curves import StoredCurves
from pierlib.pier.safety_criterion import MAX_PW, SCENARIOS
from pierlib.status import NAMES

ANSWERED, NO_ANSWER, OUTSIDE_GRID = range(3)  # the codes of a reading's status
NOT_READ = 0  # the code in `governs` for a point outside the grid
_NO_SCENARIO = len(SCENARIOS)
_CAUSES = NAMES | {MINIMUM: "minimum", DISPLACEMENT: "displacement", SLIDING: "sliding"}
_CAUSE_NAMES = np.array([_CAUSES.get(code, "") for code in range(max(_CAUSES) + 1)], object)
_SCENARIO_NAMES = np.array([*SCENARIOS, ""], object)
_STATUS_NAMES = np.array(["ok", "no_answer", "outside_grid"], object)


class ReadingArrays(NamedTuple):
    """The numeric and coded fields of a Reading, each as an array over the points.

    The last three hold integer codes until `in_words` replaces the codes with names.
    """

    Pw: np.ndarray
    Pw_published: np.ndarray
    Pw_general: np.ndarray
    governs: np.ndarray
    scenario: np.ndarray
    status: np.ndarray


def read_points(curves: StoredCurves, inputs: np.ndarray) -> ReadingArrays:
    """Return the required Pw at each point, with codes for what governs and for the status.

    `inputs` is over (input, point). Pw is NaN for a point outside the grid, or with no feasible design.
    """
    count, is_inside = inputs.shape[1], ~curves.grid.outside(inputs[: len(AXES)]).any(axis=0)
    inside = slice(None) if is_inside.all() else is_inside
    required = curves.read(inputs[:, inside])

    Pw = np.full((3, count), np.nan)
    for row, values in zip(Pw, (required.Pw, required.Pw_published, required.Pw_general), strict=True):
        row[inside] = np.where(np.isinf(values), np.nan, values)
    if curves.settings.load_factor > 1:  # the stored scenario A includes the amplified load, unlike the thesis's
        Pw[1] = np.nan
    cause, scenario, status = (np.full(count, code, np.uint8) for code in (NOT_READ, _NO_SCENARIO, OUTSIDE_GRID))
    cause[inside] = required.cause
    scenario[inside] = np.where(required.cause == MINIMUM, _NO_SCENARIO, required.scenario)
    unsafe_status = NO_ANSWER if curves.Pw[-1] >= MAX_PW else OUTSIDE_GRID  # a longer Pw axis may hold a safe Pw
    status[inside] = np.where(np.isinf(required.Pw), unsafe_status, ANSWERED)
    return ReadingArrays(Pw[0], Pw[1], Pw[2], cause, scenario, status)


def in_words(coded: ReadingArrays) -> ReadingArrays:
    """Return the readings with the integer codes of `governs`, `scenario` and `status` replaced by their names."""
    return coded._replace(
        governs=_CAUSE_NAMES.take(coded.governs),
        scenario=_SCENARIO_NAMES.take(coded.scenario),
        status=_STATUS_NAMES.take(coded.status),
    )


def plain_values(one_point: ReadingArrays) -> dict[str, Any]:
    """Return the fields of a reading at one point as Python numbers and strings, with None for a missing value."""
    values = {name: column.item() for name, column in one_point._asdict().items()}
    return {name: None if value == "" or value != value else value for name, value in values.items()}
