"""Results as a spreadsheet, under the names that they have in JSON. The piers' own columns follow: `check` reads it."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict, fields, is_dataclass
from pathlib import Path
from typing import Any

from pierlib.pier.model import Pier
from pierlib.readers.job import Job
from pierlib.readers.result_columns import RESULT_PREFIX
from pierlib.readers.words.fields import specs_of
from pierlib.readers.words.numbers import parse
from pierlib.reports.export import Sheet, write_table, write_workbook
from pierlib.sizing.results import Bars, Check, Design, Diagram

Result = Design | Check | Diagram
Row = dict[str, Any]
_OUTCOME = ("utilisation", "u_uls_m", "H_uls_kN", "H_max_kN")  # what the table shows of each scenario
_SCENARIOS = ("closed_form", "general")


def _parts(value: Any) -> Row | None:
    """Those of a result or of a mapping; None for what fits in one cell."""
    if is_dataclass(value) and not isinstance(value, Bars):
        return {field.name: getattr(value, field.name) for field in fields(value)}
    return value if isinstance(value, dict) else None


def cells_of(parts: Row, prefix: str = "") -> Row:
    """Every single value, a part of a part named after both. Lists are left for sheets of their own."""
    row: Row = {}
    for name, value in parts.items():
        if (inner := _parts(value)) is not None:
            row |= cells_of(inner, f"{prefix}{name}_")
        elif not isinstance(value, list | tuple):
            row[prefix + name] = value
    return row


def _result_row(result: Design | Check) -> Row:
    parts = _parts(result) or {}
    parts["not_checked"] = ", ".join(result.not_checked)
    if isinstance(result, Design):
        return cells_of(parts) | {"top_bars": result.distribution[-1].bars if result.distribution else None}
    for method in _SCENARIOS:
        parts[method] = {name: {key: getattr(each, key) for key in _OUTCOME} for name, each in parts[method].items()}
    parts["transverse"] = {name: value for name, value in (result.transverse or {}).items() if not _parts(value)}
    return cells_of(parts)


def _apart_from_inputs(row: Row) -> Row:
    """A design's steel, and the method that was used, are inputs of a check. No other result may pass for one."""
    words = {spec.name: spec.words for spec in specs_of(Pier)}

    def title(name: str) -> str:
        is_input = name == "name" or name.endswith("_cm2_m") or row[name] in words.get(name, ())
        return RESULT_PREFIX + name if name in Pier.model_fields and not is_input else name

    return {title(name): value for name, value in row.items()}


def _input_row(pier: Pier) -> Row:
    """The columns that the pier was given. One with parts of its own is written as JSON."""
    given = pier.model_dump(mode="json", exclude_unset=True, exclude_none=True, by_alias=True)
    return {name: json.dumps(value) if isinstance(value, list | dict) else value for name, value in given.items()}


def _diagram_rows(diagram: Diagram) -> Iterator[Row]:
    for method, curves in (("closed_form", {"A": diagram.A, "B": diagram.B}), ("general", diagram.general)):
        for scenario, curve in curves.items():
            of_curve: Row = {"name": diagram.name, "method": method, "scenario": scenario}
            of_curve |= {"N_star_kN": curve.N_star_kN, "u_star_m": curve.u_star_m}
            for N, u, h in zip(curve.N_kN, curve.u_uls_m, curve.H_max_N, strict=True):
                yield of_curve | {"N_kN": N, "u_uls_m": u, "H_max_N": h, "notes": "; ".join(diagram.notes)}


def sheet_of(name: str, rows: Sequence[Row]) -> Sheet:
    header = list(dict.fromkeys(title for row in rows for title in row))
    return Sheet(name, header, [[row.get(title) for title in header] for row in rows])


def main_sheet(name: str, piers: Sequence[Pier], results: Sequence[Any]) -> Sheet:
    """One row a pier, or one a point of a diagram."""
    if isinstance(results[0], Diagram):
        return sheet_of(name, [row for diagram in results for row in _diagram_rows(diagram)])
    found = [_apart_from_inputs(_result_row(result)) for result in results]
    titles = dict.fromkeys(title for row in found for title in row)  # so that all results come before the inputs
    rows = []
    for pier, result, row in zip(piers, results, found, strict=True):
        given = {title: value for title, value in _input_row(pier).items() if title not in row}
        rows.append(titles | {"notes": "; ".join(result.notes)} | row | given)
    return sheet_of(name, rows)


def list_sheets(results: Sequence[Result]) -> Iterator[Sheet]:
    """A sheet for each of the results' lists, such as the checks and the bars: one row an item."""
    for field in fields(results[0]):
        listed = ((result.name, getattr(result, field.name)) for result in results)
        items = [(name, _parts(item)) for name, value in listed if isinstance(value, list | tuple) for item in value]
        if rows := [{"of_pier": name} | cells_of(parts) for name, parts in items if parts]:
            yield sheet_of(field.name, rows)


def unmistakable(cell: Any) -> Any:
    """In CSV, 46.875 could be read as forty-six thousand; 46.8750 cannot."""
    typed = parse(repr(cell)) if type(cell) is float else None
    return f"{cell}0" if typed and typed.is_ambiguous else cell


def job_sheets(job: Job | None) -> list[Sheet]:
    """A sheet of the job's details, if it has any."""
    details = [
        (f"Job {key}" if key in ("name", "number") else key.title(), text)
        for key, text in asdict(job or Job()).items()
        if text
    ]
    return [Sheet("Job", ("Item", "Value"), details)] if details else []


def write_results(path: Path, piers: Sequence[Pier], results: Sequence[Result], job: Job | None = None) -> None:
    """CSV or XLSX, by the ending. A workbook also has the results' lists and the job's details."""
    table = main_sheet(path.stem, piers, results)
    if path.suffix.lower() == ".csv":
        write_table(path, table.header, ([unmistakable(cell) for cell in row] for row in table.rows))
        return
    write_workbook(path, [table, *list_sheets(results), *job_sheets(job)])
