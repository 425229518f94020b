"""Reads the records of a table or a YAML file, before validation. Each value keeps its place in the file."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from pierlib.errors import InputError
from pierlib.readers.faults import Location, dotted, label, shown
from pierlib.readers.formats import grid
from pierlib.readers.formats.documents import Document, read_document
from pierlib.readers.layout.columns import NOT_USED, Columns, ResultColumns
from pierlib.readers.layout.settings import Settings
from pierlib.readers.layout.tables import find_table
from pierlib.readers.records import Folder, Record
from pierlib.readers.remarks import Findings
from pierlib.readers.words import vocabulary
from pierlib.readers.words.fields import Key, why_unknown
from pierlib.readers.words.headings import Headings
from pierlib.readers.words.units import squeezed
from pierlib.readers.words.values import Marks, is_blank

YAML_ENDINGS = (".yaml", ".yml", ".json")


@dataclass
class Entry:
    """One record of a file, such as a pier: its data under the model's field names, and where each value was typed."""

    record: Record
    where: str  # its row or line
    locate: Callable[[Location, str], str]  # (keys as typed, record's name in brackets) -> place in the file
    data: dict[str, Any] = field(default_factory=dict)
    inherited: dict[str, str] = field(default_factory=dict)  # for each value taken from a setting: that one's place

    def put(self, key: Key, value: Any, marks: Marks, title: str) -> None:
        """Convert a cell's value and store it in the record. If two cells give one field, they must agree.

        `title` is the user's heading for the cell, and `marks` are the decimal marks that the file uses.
        """
        name = key.spec.name
        earlier, earlier_title = self.data.get(name), self.record.typed.get((name,))
        if earlier is None or not is_blank(value):
            self.record.typed[name,] = title
        self.record.put(self.data, key, value, marks)
        if earlier is not None and self.data[name] != earlier:
            both = f"{shown(self.data[name])}, and {label(str(earlier_title))} as {shown(earlier)}"
            self.fault(name, f"two cells disagree: it gives {name} as {both}")

    def fault(self, name: str, cause: str) -> None:
        """Record an error in the field `name`, which will make the reader refuse the file."""
        self.record.faults.append(((name,), cause))

    def remark(self, name: str, note: str) -> None:
        """Record a note on how the field `name` was read, which the user will see above the results."""
        self.record.remarks.append(((name,), note))

    @property
    def name(self) -> str:
        """Return the record's name for messages, or its row or line if it has no name."""
        return label(self.data["name"]) if isinstance(self.data.get("name"), str) else self.where

    def place(self, location: Location) -> str:
        """Return the place in the file of one of the record's values, as text for an error message.

        The place of a value that came from a setting is that of the setting.
        """
        if location and location[0] in self.inherited:
            return self.inherited[str(location[0])]
        return self.locate(self.record.as_typed(location), f" ({self.name})" if "name" in self.data else "")


class Contents(NamedTuple):
    """The records and settings of a file, before validation.

    `columns` are the fields that a table's header gives, and `header` returns a column's place in that header.
    A YAML file has neither.
    """

    entries: Iterator[Entry]
    settings: Settings
    sheet: str | None = None
    columns: set[str] | None = None
    header: Callable[[str], str] = str
    hint: str = ""  # advice to add to the error for a missing column


def table_contents(
    path: Path, headings: Headings, findings: Findings, sheet: str | None, results: ResultColumns | None
) -> Contents:
    """Return the records and settings of a CSV file or a workbook. Errors and notes go to `findings`.

    `sheet` is the worksheet that the user named, if any. `results` identifies columns of results, which are left out.
    """
    wanted = 'columns such as name and height_m; --column "Their name=ours" says what a heading means'
    table, other_sheets = find_table(path, headings, wanted, findings, sheet)
    findings.sentences += table.sheet.unreadable_notes
    settings = Settings(headings, findings)
    settings.take_from_below(table)
    columns = Columns(table, headings, findings, results)
    settings.read_workbook(columns, other_sheets)
    others = ", ".join(f"'{label(title)}'" for title in columns.others[:10])
    hint = f'. If it is among {others}, say so with --column "Their name=ours"' if others else ""
    header = partial(columns.place, grid.Row(table.header_number, []))
    entries = _table_entries(columns, Folder(path.parent, findings.sentences), findings)
    return Contents(entries, settings, table.sheet.name, columns.fields, header, hint)


def _cell_place(columns: Columns, row: grid.Row, location: Location, name: str) -> str:
    """Return the file, row and column of a field's cell, as text for an error message."""
    return columns.place(row, dotted(location) or "name", name)


def _table_entries(columns: Columns, folder: Folder, findings: Findings) -> Iterator[Entry]:
    """Yield an Entry for each row of a table. A row with more cells than the header is reported and skipped."""
    for row in columns.rows:
        if fault := columns.shape_fault(row):
            findings.faults.append(fault)
            continue
        entry = Entry(Record(folder), columns.table.row_name(row.number), partial(_cell_place, columns, row))
        for at, title, key, marks in columns.read:
            entry.put(key, row.at(at), marks, title)
            if at in row.struck:
                entry.fault(key.spec.name, "it is struck out; give the value that holds, or strike out the name too")
        yield entry


def yaml_contents(path: Path, headings: Headings, findings: Findings, plural: str) -> Contents:
    """Return the records and settings of a YAML file. Errors and notes go to `findings`.

    The file may hold one record, a list of records, or a list under the key `plural` (such as "piers").
    In the last form the other top-level keys are settings or the job's details.
    """
    document, settings = read_document(path, findings.sentences), Settings(headings, findings)
    listed, top = document.data, Location()
    if isinstance(listed, dict):
        list_key = next((key for key in listed if squeezed(key) == plural), None)
        for key in [key for key in listed if key != list_key]:
            is_detail = vocabulary.meaning_in("job", key) and (list_key or not headings.keys(key))
            if is_detail or list_key:
                read_top_key(document, key, bool(is_detail), settings, headings, findings)
                del listed[key]
        if list_key:
            listed, top = listed[list_key] or [], (list_key,)
    items = [((*top, i), item) for i, item in enumerate(listed)] if isinstance(listed, list) else [(top, listed)]
    if len(items) > grid.MAX_ROWS:
        raise InputError(f"{path}: it has over {grid.MAX_ROWS} {plural}, which is the limit")
    return Contents(yaml_entries(document, items if listed is not None else [], headings, findings), settings)


def read_top_key(
    document: Document, key: str, is_detail: bool, settings: Settings, headings: Headings, findings: Findings
) -> None:
    """Read one top-level key of a YAML file into `settings`, as a job's detail if `is_detail`, or else as a setting.

    A key that names no known field is recorded as a fault.
    """
    value, where = document.data[key], f"line {document.line([key])}"
    place = f"{document.path}, {where}, {label(key)}"
    if is_detail:
        for part, text in value.items() if isinstance(value, dict) else [(key, value)]:
            if (detail := vocabulary.meaning_in("job", part)) and isinstance(text, str):
                settings.add_detail(detail, text, where)
            elif text is not None:
                findings.name(NOT_USED, f"{where}, '{label(part)}'")
    elif headings.keys(key):
        settings.add(key, value, place, where, Marks())
    else:
        findings.faults.append(f"{place}: {why_unknown('key', key, headings.phrases.models[0])}")


def _key_place(document: Document, at: Location, location: Location, name: str) -> str:
    """Return the file, line and key of a field in the YAML record at `at`, as text for an error message."""
    return f"{document.path}, line {document.line((*at, *location)) or 1}{name}, {dotted(location)}".rstrip(", ")


def yaml_entries(
    document: Document, items: list[tuple[Location, Any]], headings: Headings, findings: Findings
) -> Iterator[Entry]:
    """Yield an Entry for each record of a YAML file. `items` pairs each record's location with its data.

    An unknown key is a fault, and is not left out as in a table, because a YAML file is written only for pierlib.
    """
    folder = Folder(document.path.parent, findings.sentences)
    for at, item in items:
        where = f"line {document.line(at) or 1}"
        if not isinstance(item, dict):
            findings.faults.append(f"{document.path}, {where}: expected keys with their values, such as height_m: 30")
            continue
        entry = Entry(Record(folder), where, partial(_key_place, document, at))
        for text, value in item.items():
            if headings.keys(text):
                key, fault = headings.meaning(text, [value])
                if key:
                    entry.put(key, value, Marks(), text)
                else:
                    entry.fault(text, fault)
            elif headings.is_renamed(text):
                findings.name(NOT_USED, f"key '{label(text)}'")
            else:
                entry.fault(text, why_unknown("key", text, headings.phrases.models[0]))
        yield entry
