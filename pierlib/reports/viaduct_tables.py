"""A viaduct's results as a spreadsheet, under the names that they have in JSON."""

from collections.abc import Iterator
from dataclasses import fields
from pathlib import Path

from pierlib.bridge.results import Optimum, PierResult, SupportResult
from pierlib.bridge.solution import Solution
from pierlib.pier.detailing.bar_schedule import BarMark
from pierlib.readers.job import Job
from pierlib.reports.export import Sheet, write_table, write_workbook
from pierlib.reports.results_table import cells_of, job_sheets, list_sheets, main_sheet, sheet_of, unmistakable


def _in_short(bars: BarMark) -> str:
    return f"{bars.mark}: {bars.count} × Ø{bars.diameter_mm:g} × {bars.length_m:g} m, from {bars.level_m:g} m"


def _support_row(support: SupportResult, with_schedule: bool) -> dict[str, object]:
    parts = {field.name: getattr(support, field.name) for field in fields(support)}
    if isinstance(support, PierResult):
        parts["not_checked"] = ", ".join(support.not_checked)
    if isinstance(support, PierResult) and support.distribution:
        parts["top_bars"] = support.distribution[-1].bars
        if with_schedule:
            parts["bar_schedule"] = "; ".join(map(_in_short, support.bar_schedule))
    return cells_of(parts) | {"notes": "; ".join(support.notes)}


def _supports(solution: Solution, with_schedule: bool = False) -> Sheet:
    table = sheet_of("supports", [_support_row(support, with_schedule) for support in solution.result.supports])
    notes = table.header.index("notes")
    header, *rows = ([*row[:notes], *row[notes + 1 :], row[notes]] for row in (table.header, *table.rows))
    return Sheet(table.name, header, rows)


def _summary(solution: Solution) -> Sheet:
    result = solution.result
    rows = list(cells_of(vars(result)).items())
    lowest, highest = result.point_of_no_movement_range_m
    rows += [("point_of_no_movement_lowest_m", lowest), ("point_of_no_movement_highest_m", highest)]
    rows += [("not_checked", ", ".join(result.not_checked)), *(("note", note) for note in result.notes)]
    return Sheet("viaduct", ("Item", "Value"), [row for row in rows if row != ("optimum", None)])


def _of_optimum(optimum: Optimum) -> Iterator[Sheet]:
    yield sheet_of("options", [cells_of(vars(trial)) for trial in optimum.trials])
    if optimum.foundations:
        yield sheet_of("foundation_changes", [cells_of(vars(change)) for change in optimum.foundations])


def _sheets(solution: Solution) -> Iterator[Sheet]:
    result = solution.result
    yield _summary(solution)
    yield _supports(solution)
    if piers := [support for support in result.supports if isinstance(support, PierResult)]:
        yield main_sheet("piers", list(solution.piers.values()), [solution.designs[pier.name] for pier in piers])
        yield from list_sheets(piers)
    for name, items in (("deck_checks", result.checks), ("joints", result.joints), ("spans", result.spans)):
        if items:
            yield sheet_of(name, [cells_of(vars(item)) for item in items])
    if result.optimum:
        yield from _of_optimum(result.optimum)


def write_viaduct_tables(path: Path, solution: Solution, job: Job | None = None) -> None:
    """CSV has one row a support. A workbook has a sheet for each list too, and one of the piers that `check` reads."""
    if path.suffix.lower() == ".csv":
        table = _supports(solution, with_schedule=True)
        write_table(path, table.header, ([unmistakable(cell) for cell in row] for row in table.rows))
    else:
        write_workbook(path, [*_sheets(solution), *job_sheets(job)])
