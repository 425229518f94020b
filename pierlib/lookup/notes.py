"""What an engineer should be told about readings at dimensionless points."""

from collections.abc import Iterator

import numpy as np

from pierlib.lookup.grid import AXES, Grid
from pierlib.lookup.point_readings import ANSWERED, NO_ANSWER, NOT_READ, OUTSIDE_GRID, Columns
from pierlib.lookup.required_steel import DISPLACEMENT, MINIMUM, SLIDING
from pierlib.lookup.stored_curves import StoredCurves
from pierlib.pier.scenarios import MAX_PW, MIN_PW
from pierlib.status import REASONS
from pierlib.study.settings import Settings

# The widest intervals at which the lookup has been shown to keep its accuracy; those of Pt and Pb are ratios.
WIDEST = {"PN": 0.02, "Pt": 1.4, "Pb": 1.4, "xi": 0.0015, "Pw": 0.02}
NOTICEABLE = 0.003  # in Pw
_R_SLACK = 0.01
_FAILS = "the pier cannot take the displacement, and the bearing does not slide first"

Remark = tuple[np.ndarray, str]  # the points that a sentence holds for


def _span(axis: str, nodes: np.ndarray) -> str:
    low, high = (_shown(axis, value) for value in (nodes[0], nodes[-1]))
    return f"{low} alone" if len(nodes) == 1 else f"{low} to {high}"


def _shown(axis: str, value: float) -> str:
    return f"{100 * value:.6g} %" if axis == "xi" else f"{value:.6g}"


def _outside_grid(grid: Grid, points: np.ndarray) -> Iterator[Remark]:
    for axis, nodes, values, is_out in zip(AXES, grid.nodes, points, grid.outside(points), strict=True):
        for side, farthest in ((values < nodes[0], np.min), (values > nodes[-1], np.max)):
            if (where := is_out & side).any():
                value = float(farthest(values[where]))
                yield (
                    where,
                    f"{axis} = {_shown(axis, value)} is outside the grid, which holds {_span(axis, nodes)}: "
                    f"extend the {axis} axis in the study file and run it again, or use `pierlib design`",
                )


def _coarse_grid(grid: Grid, points: np.ndarray, is_read: np.ndarray) -> Iterator[Remark]:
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
                f"WARNING: the grid is too coarse to trust from {axis} = {_span(axis, nodes[low : low + 2])}: "
                f"add values to the {axis} axis, or use `pierlib design`",
            )


def sliding_note(settings: Settings) -> str:
    if settings.assumptions.factored_load:
        return "it relies on the bearing sliding, and the curves leave out what a lean takes from its force"
    return "it relies on the bearing sliding, which carries no resistance factor"


def axis_notes(curves: StoredCurves) -> Iterator[str]:
    """The faults of the Pw axis, which every reading shares."""
    Pw = curves.Pw
    if Pw[-1] < MAX_PW:
        yield (
            f"WARNING: the grid's Pw ends at {Pw[-1]:g}, so it cannot show that more steel is safe too: "
            f"extend the Pw axis to {MAX_PW:g}"
        )
    if (step := np.diff(Pw).max()) > WIDEST["Pw"] * (1 + 1e-9):
        yield (
            f"WARNING: the grid is too coarse to trust in Pw, with steps of up to {step:.3g}: "
            "use steps of 0.01, or `pierlib design`"
        )


def _verdicts(curves: StoredCurves, found: Columns, is_ok: np.ndarray) -> Iterator[Remark]:
    is_short, has_none = (found.status == OUTSIDE_GRID) & (found.governs != NOT_READ), found.status == NO_ANSWER
    yield is_short, f"no Pw up to {curves.Pw[-1]:g}, where the grid ends, is safe: extend the Pw axis to {MAX_PW:g}"
    for governs, reason in (REASONS | {DISPLACEMENT: _FAILS, SLIDING: _FAILS}).items():
        where = found.governs == governs
        yield has_none & where, f"no answer: even with Pw = {MAX_PW:g}, {reason}. Enlarge the section"
        if governs in REASONS:
            yield is_ok & where, f"with less steel {reason}, here or at a node near by: `pierlib design` may allow less"
        elif governs == SLIDING:
            yield is_ok & where, sliding_note(curves.settings)
    if curves.Pw[0] > MIN_PW:
        yield found.governs == MINIMUM, f"the grid's Pw starts at {curves.Pw[0]:g}: extend it to see if less will do"


def _safety_map(curves: StoredCurves, points: np.ndarray, found: Columns, is_ok: np.ndarray) -> Iterator[Remark]:
    unknown = "so the closed form's error is not known here; `pierlib design` verifies a pier by the general method"
    if curves.safety is None:
        yield is_ok, f"this study has no safety map, {unknown}"
        return
    grid = curves.safety.grid
    beyond = grid.outside(points) & is_ok
    is_beyond = beyond.any(axis=0)
    spans = (f"{axis} {_span(axis, n)}" for axis, n, out in zip(AXES, grid.nodes, beyond, strict=True) if out.any())
    yield is_beyond, f"the safety map reaches only {', '.join(spans)}, {unknown}"

    errs = "WARNING: by the safety map the closed form errs unsafely here: the general method"
    yield is_ok & ~is_beyond & np.isnan(found.Pw_general), f"{errs} finds no safe Pw up to {curves.Pw[-1]:g}"
    more = found.Pw_general - found.Pw
    if (where := more > NOTICEABLE).any():
        worst = np.nanargmax(more)
        needs = f"Pw of about {found.Pw_general[worst]:.3f}, {more[worst]:.3f} more"
        yield where, f"{errs} needs {needs}{' at the worst' if where.sum() > 1 else ''}"


def _long_term_share(inputs: np.ndarray, is_ok: np.ndarray, R: float) -> Iterator[Remark]:
    ua, ub = inputs[len(AXES) :]
    yield ub < ua, "WARNING: ub is under ua, though it is ua plus the slow displacement: were they swapped?"
    if (where := is_ok & (ub > ua) & (ua > (1 - R + _R_SLACK) * ub)).any():
        least = 1 - (ua[where] / ub[where]).max()
        yield (
            where,
            f"ua and ub imply R = {least:.2f}, and the curves take {R:g}: with less of the displacement slow, they can "
            "overrate scenario B. Look up a table of piers to have this corrected",
        )


def notes(curves: StoredCurves, inputs: np.ndarray, found: Columns, R: float | None) -> list[str]:
    """For one point or many, from their coded readings.

    `R` is the grid's, unless the caller deals with the slow share itself.
    """
    points, is_ok = inputs[: len(AXES)], found.status == ANSWERED
    is_read = found.governs != NOT_READ
    remarks = [
        *_outside_grid(curves.grid, points),
        *_verdicts(curves, found, is_ok),
        *_safety_map(curves, points, found, is_ok),
        *_coarse_grid(curves.grid, points, is_read),
        *(() if R is None else _long_term_share(inputs, is_ok, R)),
    ]
    merged: dict[str, int] = {}
    for where, sentence in remarks:
        if count := int(np.count_nonzero(where)):
            merged[sentence] = merged.get(sentence, 0) + count
    total = inputs.shape[1]
    told = [text if total == 1 else f"{text} ({count} of {total} points)" for text, count in merged.items()]
    return told + list(axis_notes(curves) if is_read.any() else ())
