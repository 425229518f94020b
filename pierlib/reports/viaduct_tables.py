"""A viaduct's results as a CSV table or a workbook. The headings are the keys of the JSON."""

from collections.abc import Iterator
from dataclasses import fields
from pathlib import Path

from pierlib.bridge.results import Optimum, PierResult, SupportResult
from pierlib.bridge.solution import Solution
from pierlib.pier.detailing.bar_schedule import BarMark
from pierlib.readers.job import Job
from pierlib.reports.export import Sheet, write_table, write_workbook
from pierlib.reports.results_table import cells_of, job_sheets, list_sheets, main_sheet, sheet_of, unmistakable


def _bar_mark_text(bars: BarMark) -> str:
    """Return one line of a bar schedule as text: the mark, the number, diameter and length, and the start height."""
    return f"{bars.mark}: {bars.count} × Ø{bars.diameter_mm:g} × {bars.length_m:g} m, from {bars.level_m:g} m"


def _support_row(support: SupportResult, with_schedule: bool) -> dict[str, object]:
    """Return one support's results as the cells of a table row, by heading.

    `with_schedule` puts a pier's whole bar schedule into one cell, because a CSV file has no other sheet for it.
    """
    values = {field.name: getattr(support, field.name) for field in fields(support)}
    if isinstance(support, PierResult):
        values["not_checked"] = ", ".join(support.not_checked)
    if isinstance(support, PierResult) and support.distribution:
        values["top_bars"] = support.distribution[-1].bars
        if with_schedule:
            values["bar_schedule"] = "; ".join(map(_bar_mark_text, support.bar_schedule))
    return cells_of(values) | {"notes": "; ".join(support.notes)}


def _supports_sheet(solution: Solution, with_schedule: bool = False) -> Sheet:
    """Return the table with one row for each support. The notes are long, so they are moved to the last column."""
    table = sheet_of("supports", [_support_row(support, with_schedule) for support in solution.result.supports])
    column = table.header.index("notes")
    header, *rows = ([*row[:column], *row[column + 1 :], row[column]] for row in (table.header, *table.rows))
    return Sheet(table.name, header, rows)


def _summary_sheet(solution: Solution) -> Sheet:
    """Return the worksheet of the results for the viaduct as a whole, with one row for each value and each note."""
    result = solution.result
    rows = list(cells_of(vars(result)).items())
    lowest, highest = result.point_of_no_movement_range_m
    rows += [("point_of_no_movement_lowest_m", lowest), ("point_of_no_movement_highest_m", highest)]
    rows += [("not_checked", ", ".join(result.not_checked)), *(("note", note) for note in result.notes)]
    return Sheet("viaduct", ("Item", "Value"), [row for row in rows if row != ("optimum", None)])


def _optimum_sheets(optimum: Optimum) -> Iterator[Sheet]:
    """Yield the worksheets of an optimisation: the options, and the loads on the foundations before and after it."""
    yield sheet_of("options", [cells_of(vars(trial)) for trial in optimum.trials])
    if optimum.foundations:
        yield sheet_of("foundation_changes", [cells_of(vars(change)) for change in optimum.foundations])


def _result_sheets(solution: Solution) -> Iterator[Sheet]:
    """Yield the worksheets of a viaduct's results, in their order in the workbook. An empty list gets no sheet."""
    result = solution.result
    yield _summary_sheet(solution)
    yield _supports_sheet(solution)
    if piers := [support for support in result.supports if isinstance(support, PierResult)]:
        yield main_sheet("piers", list(solution.piers.values()), [solution.designs[pier.name] for pier in piers])
        yield from list_sheets(piers)
    for name, items in (("deck_checks", result.checks), ("joints", result.joints), ("spans", result.spans)):
        if items:
            yield sheet_of(name, [cells_of(vars(item)) for item in items])
    if result.optimum:
        yield from _optimum_sheets(result.optimum)


def write_viaduct_tables(path: Path, solution: Solution, job: Job | None = None) -> None:
    """Write a viaduct's results to a CSV file if the path ends in .csv, or else to a workbook.

    The CSV file has one row for each support. The workbook also has a sheet for each list in the results.
    The workbook's sheet "piers" can be read again by `pierlib check`.
    """
    if path.suffix.lower() == ".csv":
        table = _supports_sheet(solution, with_schedule=True)
        write_table(path, table.header, ([unmistakable(cell) for cell in row] for row in table.rows))
    else:
        write_workbook(path, [*_result_sheets(solution), *job_sheets(job)])
