"""The notes and warnings that go with readings at dimensionless points. The page repeats them in scripts/notes.js."""

from collections.abc import Iterator

import numpy as np

from pierlib.lookup.grid import AXES, Grid
from pierlib.lookup.point_readings import ANSWERED, NO_ANSWER, NOT_READ, OUTSIDE_GRID, ReadingArrays
from pierlib.lookup.required_steel import DISPLACEMENT, MINIMUM, SLIDING
from pierlib.lookup.stored_curves import StoredCurves
from pierlib.pier.safety_criterion import MAX_PW, MIN_PW
from pierlib.status import REASONS
from pierlib.study.settings import Settings

# The widest grid steps at which the lookup has been shown to keep its accuracy. Those of Pt and Pb are ratios.
WIDEST = {"PN": 0.02, "Pt": 1.4, "Pb": 1.4, "xi": 0.0015, "Pw": 0.02}
NOTICEABLE = 0.003  # the smallest shortfall in Pw that gets a warning
_R_TOLERANCE = 0.01  # on the long-term share R of the displacement
_BOTH_CRITERIA_FAIL = "the pier cannot take the displacement, and the bearing does not slide first"

Remark = tuple[np.ndarray, str]  # a mask of the points to which a note applies, and the note


def _range_text(axis: str, nodes: np.ndarray) -> str:
    """Return the range of some nodes of an axis as text, such as "0.05 to 0.4"."""
    low, high = (_value_text(axis, value) for value in (nodes[0], nodes[-1]))
    return f"{low} alone" if len(nodes) == 1 else f"{low} to {high}"


def _value_text(axis: str, value: float) -> str:
    """Return a value on an axis as text. The slenderness ξ is shown as a percentage."""
    return f"{100 * value:.6g} %" if axis == "xi" else f"{value:.6g}"


def _outside_grid_notes(grid: Grid, points: np.ndarray) -> Iterator[Remark]:
    """Yield a note for each end of an axis beyond which some points lie. The note gives the farthest value."""
    for axis, nodes, values, is_out in zip(AXES, grid.nodes, points, grid.outside(points), strict=True):
        for side, farthest in ((values < nodes[0], np.min), (values > nodes[-1], np.max)):
            if (where := is_out & side).any():
                value = float(farthest(values[where]))
                yield (
                    where,
                    f"{axis} = {_value_text(axis, value)} is outside the grid, which holds {_range_text(axis, nodes)}: "
                    f"extend the {axis} axis in the study file and run it again, or use `pierlib design`",
                )


def _coarse_grid_notes(grid: Grid, points: np.ndarray, is_read: np.ndarray) -> Iterator[Remark]:
    """Yield a warning for each axis on which a point lies in an interval that is too wide to interpolate safely.

    An axis of only two nodes counts as too coarse. `is_read` marks the points that lie inside the grid.
    """
    for number, (axis, nodes) in enumerate(zip(AXES, grid.nodes, strict=True)):
        steps = nodes[1:] / nodes[:-1] if axis in ("Pt", "Pb") else np.diff(nodes)
        is_coarse = np.zeros(2 * len(nodes), bool)
        is_coarse[1:-1:2] = (steps > WIDEST[axis] * (1 + 1e-9)) | (len(nodes) == 2)
        if not is_coarse.any():
            continue
        places = grid.places(number, points[number])
        if (where := is_coarse[places] & is_read).any():
            low = places[where][0] // 2
            yield (
                where,
                f"WARNING: the grid is too coarse to trust from {axis} = {_range_text(axis, nodes[low : low + 2])}: "
                f"add values to the {axis} axis, or use `pierlib design`",
            )


def sliding_note(settings: Settings) -> str:
    """Return the note for a pier that is safe only because its bearing slides. It says what the curves neglect."""
    if settings.assumptions.factored_load:
        return (
            "the pier relies on the bearing sliding, and the curves neglect the geometric imperfection, "
            "which lowers its horizontal resistance"
        )
    return "the pier relies on the bearing sliding, which is verified with no resistance factor"


def axis_notes(curves: StoredCurves) -> Iterator[str]:
    """Yield a warning if the grid's Pw axis is too short, and one if it is too coarse. They apply to every point."""
    Pw = curves.Pw
    if Pw[-1] < MAX_PW:
        yield (
            f"WARNING: the grid's Pw ends at {Pw[-1]:g}, so it cannot show that a larger Pw is safe too: "
            f"extend the Pw axis to {MAX_PW:g}"
        )
    if (step := np.diff(Pw).max()) > WIDEST["Pw"] * (1 + 1e-9):
        yield (
            f"WARNING: the grid is too coarse to trust in Pw, with steps of up to {step:.3g}: "
            "use steps of 0.01, or `pierlib design`"
        )


def _governing_notes(curves: StoredCurves, readings: ReadingArrays, is_ok: np.ndarray) -> Iterator[Remark]:
    """Yield notes on what governs each point: why no Pw is safe, or what limits the Pw that was found.

    `is_ok` marks the points that have a required Pw.
    """
    is_axis_short, is_infeasible = (
        (readings.status == OUTSIDE_GRID) & (readings.governs != NOT_READ),
        readings.status == NO_ANSWER,
    )
    yield (
        is_axis_short,
        f"no Pw up to {curves.Pw[-1]:g}, where the grid ends, is safe: extend the Pw axis to {MAX_PW:g}",
    )
    for governs, reason in (REASONS | {DISPLACEMENT: _BOTH_CRITERIA_FAIL, SLIDING: _BOTH_CRITERIA_FAIL}).items():
        where = readings.governs == governs
        yield is_infeasible & where, f"no feasible design: even with Pw = {MAX_PW:g}, {reason}. Enlarge the section"
        if governs in REASONS:
            cause = f"with less reinforcement {reason}, here or at a nearby node of the grid"
            yield is_ok & where, f"{cause}: `pierlib design` may allow less"
        elif governs == SLIDING:
            yield is_ok & where, sliding_note(curves.settings)
    if curves.Pw[0] > MIN_PW:
        yield readings.governs == MINIMUM, f"the grid's Pw starts at {curves.Pw[0]:g}: extend it to see if less is safe"


def _safety_map_notes(
    curves: StoredCurves, points: np.ndarray, readings: ReadingArrays, is_ok: np.ndarray
) -> Iterator[Remark]:
    """Yield a warning where the general method requires a larger Pw than the closed form, by the safety map.

    Where there is no safety map, or a point lies outside it, yield a note that the closed form's error is unknown.
    """
    unknown = "so the closed form's error is not known here; `pierlib design` verifies a pier by the general method"
    if curves.safety is None:
        yield is_ok, f"this study has no safety map, {unknown}"
        return
    grid = curves.safety.grid
    beyond = grid.outside(points) & is_ok
    is_beyond = beyond.any(axis=0)
    spans = (
        f"{axis} {_range_text(axis, n)}" for axis, n, out in zip(AXES, grid.nodes, beyond, strict=True) if out.any()
    )
    yield is_beyond, f"the safety map covers only {', '.join(spans)}, {unknown}"

    warning = "WARNING: the safety map shows that the closed form is unsafe here: the general method"
    yield is_ok & ~is_beyond & np.isnan(readings.Pw_general), f"{warning} finds no safe Pw up to {curves.Pw[-1]:g}"
    shortfall = readings.Pw_general - readings.Pw
    if (where := shortfall > NOTICEABLE).any():
        worst = np.nanargmax(shortfall)
        required = f"Pw of about {readings.Pw_general[worst]:.3f}, {shortfall[worst]:.3f} more"
        yield where, f"{warning} requires {required}{' at the worst point' if where.sum() > 1 else ''}"


def _long_term_share_notes(inputs: np.ndarray, is_ok: np.ndarray, R: float) -> Iterator[Remark]:
    """Yield notes where the displacements ua and ub look swapped, or do not suit the curves' long-term share R.

    The share of the displacement that is long-term is 1 − ua/ub. If it is under R, scenario B can be unsafe.
    """
    ua, ub = inputs[len(AXES) :]
    yield ub < ua, "WARNING: ub is under ua, though it is ua plus the long-term displacement: were they swapped?"
    if (where := is_ok & (ub > ua) & (ua > (1 - R + _R_TOLERANCE) * ub)).any():
        lowest_R = 1 - (ua[where] / ub[where]).max()
        yield (
            where,
            f"ua and ub imply a long-term share R = {lowest_R:.2f}, but the curves assume {R:g}, so they can "
            "overestimate the resistance in scenario B. Look up a table of piers to have this corrected",
        )


def notes(curves: StoredCurves, inputs: np.ndarray, readings: ReadingArrays, R: float | None) -> list[str]:
    """Return all the notes on the readings at one point or many. With many, each says how many points it concerns.

    `inputs` is over (input, point), and `readings` still holds integer codes, as `read_points` returns it.
    `R` is the grid's long-term share of the displacement, or None if the caller compares that share itself.
    """
    points, is_ok = inputs[: len(AXES)], readings.status == ANSWERED
    is_read = readings.governs != NOT_READ
    remarks = [
        *_outside_grid_notes(curves.grid, points),
        *_governing_notes(curves, readings, is_ok),
        *_safety_map_notes(curves, points, readings, is_ok),
        *_coarse_grid_notes(curves.grid, points, is_read),
        *(() if R is None else _long_term_share_notes(inputs, is_ok, R)),
    ]
    counts: dict[str, int] = {}
    for where, sentence in remarks:
        if count := int(np.count_nonzero(where)):
            counts[sentence] = counts.get(sentence, 0) + count
    total = inputs.shape[1]
    point_notes = [text if total == 1 else f"{text} ({count} of {total} points)" for text, count in counts.items()]
    return point_notes + list(axis_notes(curves) if is_read.any() else ())
