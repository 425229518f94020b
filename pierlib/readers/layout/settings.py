"""Reads the settings and the job's details: the labels and values outside a table, which apply to all its records."""

from collections.abc import Collection, Iterator, Sequence
from typing import Any, NamedTuple

from pierlib.readers.faults import label
from pierlib.readers.formats.grid import MAX_ROWS_ABOVE, Row, text_of
from pierlib.readers.layout.columns import Columns
from pierlib.readers.layout.header import is_figure
from pierlib.readers.layout.left_out import is_commented
from pierlib.readers.layout.pairs import Pairs
from pierlib.readers.layout.tables import Survey, Table
from pierlib.readers.remarks import Findings
from pierlib.readers.words import vocabulary
from pierlib.readers.words.fields import Key
from pierlib.readers.words.headings import Headings
from pierlib.readers.words.values import Marks, decimal_marks, is_blank

_MAX_CELLS = 4  # in a setting under a table: label, symbol, value and unit


class Setting(NamedTuple):
    """One setting as it was typed: its field and unit, its value, the decimal marks to read it by, and its place."""

    key: Key
    value: Any
    marks: Marks
    place: str  # in full, for a fault
    where: str  # in short, for a note


class Settings:
    """Collects the settings and the job's details of one file, in the file's order.

    Any other cell outside the table is named in the notes, or is a fault if it may be a mistyped setting.
    """

    def __init__(self, headings: Headings, findings: Findings) -> None:
        self.items: list[Setting] = []
        self.job: dict[str, str] = {}
        self._headings, self._findings, self._pairs = headings, findings, Pairs(headings)
        self._marks_in_file = frozenset[str]()

    def add(self, text: str, value: Any, place: str, where: str, marks: Marks | None = None) -> None:
        """Add a setting whose label is `text`. A blank value is skipped, and a label that is not understood is a fault.

        `place` is the setting's full place, for a fault, and `where` is the short form, for a note.
        """
        key, fault = self._headings.meaning(text, [value])
        if is_blank(value):
            return
        if key is None:
            self._findings.faults.append(f"{place}: {fault or 'its unit does not suit it'}")
            return
        own = decimal_marks([value], key) if key.spec.kind == "number" else frozenset()
        self.items.append(Setting(key, value, marks or Marks(self._marks_in_file | own, own), place, where))

    def add_detail(self, detail: str, value: Any, where: str) -> None:
        """Store one of the job's details, such as its author. A second, different value is left out with a note."""
        text = " ".join(text_of(value).split())
        if self.job.setdefault(detail, text) != text:
            self._findings.name(f"Left out, as the job's {detail} is given twice", f"{where}, '{label(text)}'")

    def take_from_below(self, table: Table) -> None:
        """Move the settings that follow a table's last record from `table.rows` to `table.outside`."""
        moved = []
        for row in reversed([] if table.is_transposed else table.rows):
            if len(row.filled) <= _MAX_CELLS and any(map(self._pairs.is_label, self._pairs.cells(row)[:1])):
                moved.append(row)
            elif len(row.filled) > 1:
                break
        table.outside += reversed(moved)
        numbers = {row.number for row in moved}
        table.rows = [row for row in table.rows if row.number not in numbers]

    def read_workbook(self, columns: Columns, other_sheets: Sequence[Survey]) -> None:
        """Read the settings and the job's details from the rows outside the table, and from the other sheets.

        A single text in the first row is taken as the job's name, unless the file gives that name under a label.
        """
        table, self._marks_in_file = columns.table, columns.marks_in_file
        title = next(filter(self._is_title, table.outside[:1]), None)
        self._read_rows([row for row in table.outside if row is not title], table.sheet.place, "")
        for other in other_sheets:
            self._read_sheet(other, columns)
        if title:
            opening = "Left out, as remarks" if "name" in self.job else "Taken as the job's name"
            self._findings.name(opening, f"row {title.number}, {title.quoted}")
            self.job.setdefault("name", " ".join(text_of(title.filled[0]).split()))

    def _is_title(self, row: Row) -> bool:
        """Return whether a row can be the job's title: one visible text that is no label, group or field's value."""
        cells = self._pairs.cells(row)
        if len(cells) != 1 or row.is_hidden or row.struck or is_commented(row):
            return False
        is_group = vocabulary.is_listed(cells[0], "groups") or vocabulary.is_listed(cells[0], "foreign")
        return not (is_group or self._pairs.is_label(cells[0]) or self._mentioned_fields(cells[0]))

    def _mentioned_fields(self, cell: Any) -> set[str]:
        """Return the fields that a sentence with a number in it mentions, such as "All piers have friction 0.08".

        Such a sentence is not read, so the notes must warn the user of it.
        """
        words = text_of(cell).split()
        has_figure = len(words) > 1 and any(is_figure(word.rstrip(".,;")) for word in words)
        return self._headings.phrases.within(" ".join(words[:50])) if has_figure else set()

    def _read_sheet(self, survey: Survey, columns: Columns) -> None:
        """Read the settings on a sheet other than the table's.

        If it is not a sheet of settings, name it as left out.
        """
        sheet, rows = survey.sheet, survey.top
        name = f"sheet '{label(str(sheet.name))}'"
        if self._holds_settings(survey, columns):
            self._findings.sentences += [
                note for note in sheet.unreadable_notes if note not in self._findings.sentences
            ]
            rows = [self._without_hidden_cells(row, sheet.hidden_columns, name) for row in (*rows, *sheet.rows)]
            self._read_rows([row for row in rows if row.filled], sheet.place, f"{name}, ")
        elif rows:
            firsts = (cell for row in rows for cell in self._pairs.cells(row)[:1])
            fields = sorted((survey.fields or self._headings.fields_named(firsts)) - {"name"})
            listed = ", ".join(fields[:3]) + (
                f" and {len(fields) - 3} more of pierlib's columns" if len(fields) > 3 else ""
            )
            is_of_notes = vocabulary.is_listed(sheet.name, "remarks")
            self._findings.name("Left out", f"{name}, with {listed}" if fields and not is_of_notes else name)

    def _holds_settings(self, survey: Survey, columns: Columns) -> bool:
        """Return whether a sheet other than the table's holds settings that apply to all records.

        It does not if it is a table of records, or is about one record, another part of the bridge, or remarks.
        Otherwise it does if its name says so, or if at least half of its rows with several cells start with a known
        label.
        """
        name, rows = str(survey.sheet.name), [self._pairs.cells(row) for row in survey.top]
        is_table = survey.has_many or 2 * len(survey.fields & columns.fields) > len(columns.fields) + 1
        named = (text_of(row[1]) for row in rows if len(row) > 1 and self._headings.fields_named(row[:1]) == {"name"})
        is_about_one_record = not columns.names.isdisjoint((name, *named))
        is_about_other_part = any(vocabulary.holds_listed(name, kind) for kind in ("foreign", "other_sheets"))
        if (
            (is_table and "name" in survey.fields)
            or is_about_one_record
            or is_about_other_part
            or vocabulary.is_listed(name, "remarks")
        ):
            return False
        if vocabulary.is_listed(name, "settings_sheets"):
            return True
        pairs = [cells for cells in rows if len(cells) > 1]
        known = sum(any(map(self._pairs.is_label, cells[:2])) for cells in pairs)
        return 2 * known >= len(pairs) > 0 and len(rows) < MAX_ROWS_ABOVE

    def _without_hidden_cells(self, row: Row, hidden: Collection[int], sheet: str) -> Row:
        """Return a row with its cells in the `hidden` columns emptied, and name those cells in the notes."""
        if unreadable_notes := [cell for at, cell in enumerate(row.cells) if at in hidden and cell is not None]:
            self._findings.name("Left out, as hidden", f"{sheet}, row {row.number}, {Row(0, unreadable_notes).quoted}")
        return row._replace(cells=[None if at in hidden else cell for at, cell in enumerate(row.cells)])

    def _is_left_out(self, row: Row, where: str) -> bool:
        """Return whether a row is hidden, struck out or a comment, and if so name it in the notes as left out.

        If only later cells of the row are struck out, those cells are named and the row is still read.
        """
        is_struck = row.cells.index(row.filled[0]) in row.struck
        reasons = {"hidden": row.is_hidden, "struck out": is_struck, "comments": is_commented(row)}
        reason = next((words for words, applies in reasons.items() if applies), "")
        if reason:
            self._findings.name(f"Left out, as {reason}", f"{where}, {row.quoted}")
        elif row.struck:
            struck = Row(0, [row.cells[at] for at in sorted(row.struck)])
            self._findings.name("Left out, as struck out", f"{where}, {struck.quoted}")
        return bool(reason)

    def _read_rows(self, rows: Sequence[Row], place: str, prefix: str) -> None:
        """Read the settings in some rows outside the table. `place` starts a fault's place, and `prefix` a note's.

        A row with a single text is the title of a group, which runs to the next such row or to an empty row.
        """
        numbers, group = {row.number for row in rows}, ""
        shown = [row for row in rows if not self._is_left_out(row, f"{prefix}row {row.number}")]
        for first, *under in self._blocks(shown):
            cells = self._pairs.cells(first)
            if under:
                self._read_block(first, under, place, prefix)
                continue
            if len(cells) == 1 and not self._pairs.is_label(cells[0]):
                group = text_of(cells[0])
            elif first.number - 1 not in numbers:
                group = ""
            self._read_cells(cells, f"{place}, row {first.number}", f"{prefix}row {first.number}", group)

    def _blocks(self, rows: Sequence[Row]) -> Iterator[list[Row]]:
        """Yield the rows in blocks.

        A row of labels and the rows of values under it are one block; others stand alone.
        """
        block: list[Row] = []
        for row in rows:
            if block and not (row.number == block[-1].number + 1 and self._stands_under(row, block[0])):
                yield block
                block = []
            block.append(row)
        if block:
            yield block

    def _stands_under(self, row: Row, labels: Row) -> bool:
        """Return whether `labels` is a row of labels and `row` holds values that line up under them."""
        fits = all(labels.at(at) is not None for at, cell in enumerate(row.cells) if cell is not None and at)
        starts_with_label = self._pairs.is_label(row.filled[0]) or self._pairs.is_setting(row.filled[0])
        return fits and not starts_with_label and self._pairs.are_labels(labels.filled)

    def _read_block(self, labels: Row, rows: list[Row], place: str, prefix: str) -> None:
        """Read the settings in a row of labels with rows of values under it.

        A single row of values is read. Of several rows only one named like "Piers" is read, and the others are left
        out.
        """
        is_lone = (
            len(rows) == 1
            and self._pairs.is_label(labels.cells[0])
            and "name" not in self._headings.fields_named(labels.cells)
        )
        for row in rows:
            where = f"{prefix}row {row.number}"
            if is_lone or self._headings.fields_named(row.filled[:1]) == {"name"}:
                for at, cell in enumerate(row.cells):
                    if cell is not None and at not in row.struck and (at or is_lone):
                        self._read_cells([labels.at(at), cell], f"{place}, row {row.number}", where)
            else:
                self._findings.name(f"Left out, as another table ({labels.quoted})", f"{where}, {row.quoted}")

    def _read_cells(self, cells: list[Any], place: str, where: str, group: str = "") -> None:
        """Read the settings and the job's details in one row's cells, and name all its other cells in the notes.

        `group` is the title above the row, such as "Deck".
        """
        unread = []
        for text, value, detail, fault in self._pairs.of(cells, group):
            if fault:
                self._findings.faults.append(f"{place}, {label(text)}: {fault}")
            elif detail:
                self.add_detail(detail, value, where)
            elif text:
                self.add(text, value, f"{place}, {label(text)}", where)
            else:
                unread.append(value)
        if unread:
            mentioned = sorted(set[str]().union(*map(self._mentioned_fields, unread)))
            reason = f"though it mentions {' or '.join(mentioned)}" if mentioned else "as not a setting of pierlib"
            self._findings.name(f"Left out, {reason}", f"{where}, {Row(0, unread).quoted}")
