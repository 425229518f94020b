"""Keys and values outside a table, which hold for all of its records, and the job's details among them."""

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
    key: Key
    value: Any
    marks: Marks
    place: str  # in full, for a fault
    where: str  # in short, for a note


class Settings:
    """Those of one file, in its order. What is no setting is named in the findings, or refused if it may be a slip."""

    def __init__(self, headings: Headings, findings: Findings) -> None:
        self.found: list[Setting] = []
        self.job: dict[str, str] = {}
        self._headings, self._findings, self._pairs = headings, findings, Pairs(headings)
        self._marks_in_file = frozenset[str]()

    def add(self, text: str, value: Any, place: str, where: str, marks: Marks | None = None) -> None:
        """A setting under the user's label."""
        key, fault = self._headings.meaning(text, [value])
        if is_blank(value):
            return
        if key is None:
            self._findings.faults.append(f"{place}: {fault or 'its unit does not suit it'}")
            return
        own = decimal_marks([value], key) if key.spec.kind == "number" else frozenset()
        self.found.append(Setting(key, value, marks or Marks(self._marks_in_file | own, own), place, where))

    def add_detail(self, detail: str, value: Any, where: str) -> None:
        text = " ".join(text_of(value).split())
        if self.job.setdefault(detail, text) != text:
            self._findings.name(f"Left out, as the job's {detail} is given twice", f"{where}, '{label(text)}'")

    def take_from_below(self, table: Table) -> None:
        """Move the keys and values that follow a table's last record from its rows to those outside it."""
        moved = []
        for row in reversed([] if table.is_turned else table.rows):
            if len(row.filled) <= _MAX_CELLS and any(map(self._pairs.is_label, self._pairs.cells(row)[:1])):
                moved.append(row)
            elif len(row.filled) > 1:
                break
        table.outside += reversed(moved)
        numbers = {row.number for row in moved}
        table.rows = [row for row in table.rows if row.number not in numbers]

    def read_workbook(self, columns: Columns, other_sheets: Sequence[Survey]) -> None:
        """A lone text in the first row is the job's name, unless the file gives that under a label."""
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
        cells = self._pairs.cells(row)
        if len(cells) != 1 or row.is_hidden or row.struck or is_commented(row):
            return False
        is_group = vocabulary.is_listed(cells[0], "groups") or vocabulary.is_listed(cells[0], "foreign")
        return not (is_group or self._pairs.is_label(cells[0]) or self._spoken_of(cells[0]))

    def _spoken_of(self, cell: Any) -> set[str]:
        """The fields that a sentence with a figure in it names, as "All piers have friction 0.08" does."""
        words = text_of(cell).split()
        has_figure = len(words) > 1 and any(is_figure(word.rstrip(".,;")) for word in words)
        return self._headings.phrases.within(" ".join(words[:50])) if has_figure else set()

    def _read_sheet(self, found: Survey, columns: Columns) -> None:
        """A sheet beside the table's: read if it is one of keys and values, and else named."""
        sheet, rows = found.sheet, found.top
        name = f"sheet '{label(str(sheet.name))}'"
        if self._holds_settings(found, columns):
            self._findings.sentences += [note for note in sheet.unseen if note not in self._findings.sentences]
            rows = [self._without(row, sheet.hidden_columns, name) for row in (*rows, *sheet.rows)]
            self._read_rows([row for row in rows if row.filled], sheet.place, f"{name}, ")
        elif rows:
            firsts = (cell for row in rows for cell in self._pairs.cells(row)[:1])
            ours = sorted((found.fields or self._headings.count(firsts)) - {"name"})
            listed = ", ".join(ours[:3]) + f" and {len(ours) - 3} more of our columns" * (len(ours) > 3)
            is_of_notes = vocabulary.is_listed(sheet.name, "remarks")
            self._findings.name("Left out", f"{name}, with {listed}" if ours and not is_of_notes else name)

    def _holds_settings(self, found: Survey, columns: Columns) -> bool:
        """Not if it is a table, or is about one record or another part; yes if its name or half its rows say so."""
        name, rows = str(found.sheet.name), [self._pairs.cells(row) for row in found.top]
        is_table = found.has_many or 2 * len(found.fields & columns.fields) > len(columns.fields) + 1
        named = (text_of(row[1]) for row in rows if len(row) > 1 and self._headings.count(row[:1]) == {"name"})
        of_one = not columns.names.isdisjoint((name, *named))
        of_other = any(vocabulary.holds_listed(name, kind) for kind in ("foreign", "other_sheets"))
        if (is_table and "name" in found.fields) or of_one or of_other or vocabulary.is_listed(name, "remarks"):
            return False
        if vocabulary.is_listed(name, "settings_sheets"):
            return True
        pairs = [cells for cells in rows if len(cells) > 1]
        known = sum(any(map(self._pairs.is_label, cells[:2])) for cells in pairs)
        return 2 * known >= len(pairs) > 0 and len(rows) < MAX_ROWS_ABOVE

    def _without(self, row: Row, hidden: Collection[int], sheet: str) -> Row:
        """A row without its cells in hidden columns."""
        if unseen := [cell for at, cell in enumerate(row.cells) if at in hidden and cell is not None]:
            self._findings.name("Left out, as hidden", f"{sheet}, row {row.number}, {Row(0, unseen).quoted}")
        return row._replace(cells=[None if at in hidden else cell for at, cell in enumerate(row.cells)])

    def _is_withdrawn(self, row: Row, where: str) -> bool:
        is_struck = row.cells.index(row.filled[0]) in row.struck
        reason = "hidden" if row.is_hidden else "struck out" if is_struck else "comments" if is_commented(row) else ""
        if reason:
            self._findings.name(f"Left out, as {reason}", f"{where}, {row.quoted}")
        elif row.struck:
            struck = Row(0, [row.cells[at] for at in sorted(row.struck)])
            self._findings.name("Left out, as struck out", f"{where}, {struck.quoted}")
        return bool(reason)

    def _read_rows(self, rows: Sequence[Row], place: str, prefix: str) -> None:
        """A lone text is the title of a group, which runs to the next such text or to an empty row."""
        numbers, group = {row.number for row in rows}, ""
        shown = [row for row in rows if not self._is_withdrawn(row, f"{prefix}row {row.number}")]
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
        """Single rows; but a row of labels goes with the rows of values that stand under it."""
        block: list[Row] = []
        for row in rows:
            if block and not (row.number == block[-1].number + 1 and self._stands_under(row, block[0])):
                yield block
                block = []
            block.append(row)
        if block:
            yield block

    def _stands_under(self, row: Row, labels: Row) -> bool:
        fits = all(labels.at(at) is not None for at, cell in enumerate(row.cells) if cell is not None and at)
        starts_with_label = self._pairs.is_label(row.filled[0]) or self._pairs.is_setting(row.filled[0])
        return fits and not starts_with_label and self._pairs.are_labels(labels.filled)

    def _read_block(self, labels: Row, rows: list[Row], place: str, prefix: str) -> None:
        """Labels with one row of values under them are settings. Of several rows, only one called "Piers" is."""
        is_lone = (
            len(rows) == 1
            and self._pairs.is_label(labels.cells[0])
            and "name" not in self._headings.count(labels.cells)
        )
        for row in rows:
            where = f"{prefix}row {row.number}"
            if is_lone or self._headings.count(row.filled[:1]) == {"name"}:
                for at, cell in enumerate(row.cells):
                    if cell is not None and at not in row.struck and (at or is_lone):
                        self._read_cells([labels.at(at), cell], f"{place}, row {row.number}", where)
            else:
                self._findings.name(f"Left out, as another table ({labels.quoted})", f"{where}, {row.quoted}")

    def _read_cells(self, cells: list[Any], place: str, where: str, group: str = "") -> None:
        spare = []
        for text, value, detail, fault in self._pairs.of(cells, group):
            if fault:
                self._findings.faults.append(f"{place}, {label(text)}: {fault}")
            elif detail:
                self.add_detail(detail, value, where)
            elif text:
                self.add(text, value, f"{place}, {label(text)}", where)
            else:
                spare.append(value)
        if spare:
            spoken = sorted(set[str]().union(*map(self._spoken_of, spare)))
            reason = f"though it speaks of {' or '.join(spoken)}" if spoken else "as no setting of ours"
            self._findings.name(f"Left out, {reason}", f"{where}, {Row(0, spare).quoted}")
