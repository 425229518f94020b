"""The results as a spreadsheet, under their JSON keys.

Each pier's inputs follow its results, so that `pierlib check` can read the table as a file of piers.
"""

import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict, fields, is_dataclass
from pathlib import Path
from typing import Any

from pierlib.pier.model import Pier
from pierlib.readers.job import Job
from pierlib.readers.piers import RESULT_PREFIX
from pierlib.readers.words.fields import specs_of
from pierlib.readers.words.numbers import parse
from pierlib.reports.export import Sheet, write_table, write_workbook
from pierlib.sizing.results import Bars, Check, Design, Diagram

Result = Design | Check | Diagram
Row = dict[str, Any]
_OUTCOME_COLUMNS = ("utilisation", "u_uls_m", "H_uls_kN", "H_max_kN")  # what the table shows of each scenario
_METHODS = ("closed_form", "general")


def _fields_of(value: Any) -> Row | None:
    """Return the fields of a result or the items of a dictionary, or None for a value that fits in one cell."""
    if is_dataclass(value) and not isinstance(value, Bars):
        return {field.name: getattr(value, field.name) for field in fields(value)}
    return value if isinstance(value, dict) else None


def cells_of(parts: Row, prefix: str = "") -> Row:
    """Return nested results as one flat row. A nested value's heading joins the keys that lead to it with "_".

    Lists are left out, because they get worksheets of their own.
    """
    row: Row = {}
    for name, value in parts.items():
        if (inner := _fields_of(value)) is not None:
            row |= cells_of(inner, f"{prefix}{name}_")
        elif not isinstance(value, list | tuple):
            row[prefix + name] = value
    return row


def _result_row(result: Design | Check) -> Row:
    """Return a design or a check as one flat row of cells, keyed by heading.

    A design adds its bars at the top. A check keeps only the main values of each scenario and of the combinations.
    """
    parts = _fields_of(result) or {}
    parts["not_checked"] = ", ".join(result.not_checked)
    if isinstance(result, Design):
        return cells_of(parts) | {"top_bars": result.distribution[-1].bars if result.distribution else None}
    for method in _METHODS:
        parts[method] = {
            name: {key: getattr(outcome, key) for key in _OUTCOME_COLUMNS} for name, outcome in parts[method].items()
        }
    parts["transverse"] = {name: value for name, value in (result.transverse or {}).items() if not _fields_of(value)}
    return cells_of(parts)


def _renamed_apart_from_inputs(row: Row) -> Row:
    """Return a row of results with a prefix on each heading that could be mistaken for an input column.

    The table can be read again as a file of piers. Some results are meant as inputs then, and keep their headings:
    the name, a design's reinforcement, and the method that was used.
    """
    allowed_words = {spec.name: spec.words for spec in specs_of(Pier)}

    def title(name: str) -> str:
        is_input = name == "name" or name.endswith("_cm2_m") or row[name] in allowed_words.get(name, ())
        return RESULT_PREFIX + name if name in Pier.model_fields and not is_input else name

    return {title(name): value for name, value in row.items()}


def _input_row(pier: Pier) -> Row:
    """Return the input columns that the user gave for a pier. A list or a mapping is written as JSON in one cell."""
    given = pier.model_dump(mode="json", exclude_unset=True, exclude_none=True, by_alias=True)
    return {name: json.dumps(value) if isinstance(value, list | dict) else value for name, value in given.items()}


def _diagram_rows(diagram: Diagram) -> Iterator[Row]:
    """Yield one row for each point of a pier's interaction diagrams, by method and scenario."""
    for method, curves in (("closed_form", {"A": diagram.A, "B": diagram.B}), ("general", diagram.general)):
        for scenario, curve in curves.items():
            of_curve: Row = {"name": diagram.name, "method": method, "scenario": scenario}
            of_curve |= {"N_star_kN": curve.N_star_kN, "u_star_m": curve.u_star_m}
            for N, u, h in zip(curve.N_kN, curve.u_uls_m, curve.H_max_N, strict=True):
                yield of_curve | {"N_kN": N, "u_uls_m": u, "H_max_N": h, "notes": "; ".join(diagram.notes)}


def sheet_of(name: str, rows: Sequence[Row]) -> Sheet:
    """Return rows, each keyed by heading, as one table. It has every heading, in the order of first appearance."""
    header = list(dict.fromkeys(title for row in rows for title in row))
    return Sheet(name, header, [[row.get(title) for title in header] for row in rows])


def main_sheet(name: str, piers: Sequence[Pier], results: Sequence[Any]) -> Sheet:
    """Return the main table: a row for each pier with its results and its inputs, or for each point of a diagram."""
    if isinstance(results[0], Diagram):
        return sheet_of(name, [row for diagram in results for row in _diagram_rows(diagram)])
    result_rows = [_renamed_apart_from_inputs(_result_row(result)) for result in results]
    titles = dict.fromkeys(title for row in result_rows for title in row)  # so that all results come before the inputs
    rows = []
    for pier, result, row in zip(piers, results, result_rows, strict=True):
        given = {title: value for title, value in _input_row(pier).items() if title not in row}
        rows.append(titles | {"notes": "; ".join(result.notes)} | row | given)
    return sheet_of(name, rows)


def list_sheets(results: Sequence[Result]) -> Iterator[Sheet]:
    """Yield a table for each list in the results, such as the checks or the bar schedule, with one row an item."""
    for field in fields(results[0]):
        listed = ((result.name, getattr(result, field.name)) for result in results)
        items = [
            (name, _fields_of(item)) for name, value in listed if isinstance(value, list | tuple) for item in value
        ]
        if rows := [{"of_pier": name} | cells_of(parts) for name, parts in items if parts]:
            yield sheet_of(field.name, rows)


def unmistakable(cell: Any) -> Any:
    """Return a CSV cell with a zero appended if its decimal point could be read as a thousands separator.

    For example, 46.875 could be read as forty-six thousand, but 46.8750 cannot.
    """
    typed = parse(repr(cell)) if type(cell) is float else None
    return f"{cell}0" if typed and typed.is_ambiguous else cell


def job_sheets(job: Job | None) -> list[Sheet]:
    """Return a list with one table of the job's details, such as its name and author, or an empty list if none."""
    details = [
        (f"Job {key}" if key in ("name", "number") else key.title(), text)
        for key, text in asdict(job or Job()).items()
        if text
    ]
    return [Sheet("Job", ("Item", "Value"), details)] if details else []


def write_results(path: Path, piers: Sequence[Pier], results: Sequence[Result], job: Job | None = None) -> None:
    """Write the piers' results as CSV or XLSX, according to the file's ending.

    A workbook also has a worksheet for each list in the results, and one for the job's details.
    """
    table = main_sheet(path.stem, piers, results)
    if path.suffix.lower() == ".csv":
        write_table(path, table.header, ([unmistakable(cell) for cell in row] for row in table.rows))
        return
    write_workbook(path, [table, *list_sheets(results), *job_sheets(job)])
