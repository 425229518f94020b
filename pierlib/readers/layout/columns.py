"""Matches a table's columns to the fields of a model, and selects the rows that are to be read."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import Any, NamedTuple

from pierlib.readers.faults import label
from pierlib.readers.formats.grid import Row, text_of
from pierlib.readers.layout.header import Title, with_unit
from pierlib.readers.layout.left_out import FEW_CELLS, reasons_to_leave_out
from pierlib.readers.layout.tables import Table
from pierlib.readers.remarks import Findings
from pierlib.readers.words import vocabulary
from pierlib.readers.words.fields import Key
from pierlib.readers.words.headings import IGNORE, Headings, Meaning, which_of
from pierlib.readers.words.units import choices, size_of
from pierlib.readers.words.values import Marks, decimal_marks, is_blank, is_number, lacks_unit

NOT_USED = "Left out, as not used by pierlib"
ResultColumns = Callable[[Sequence[str]], set[str]]  # picks the titles that are pierlib's own results


class Column(NamedTuple):
    """A column that is read: its index, its title, the field and unit that the title means, and its decimal marks."""

    at: int
    title: str
    key: Key
    marks: Marks = Marks()


class Columns:
    """The interpretation of a table. `read` are the columns that give a field, and `rows` are the rows to read.

    Every other column and row is named in the findings as left out, or is recorded there as a fault.
    """

    def __init__(
        self, table: Table, headings: Headings, findings: Findings, results: ResultColumns | None = None
    ) -> None:
        self.table, self._headings, self._findings = table, headings, findings
        self._name_at = self._find_name_column()
        self.rows = list(self._rows_to_read())
        self.names = {self._name_of(row) for row in self.rows}
        self.others: list[str] = []  # the titles of the columns that are left out as not used
        self._results = results([title.text for title in table.titles]) if results else set()
        width = max([len(table.titles), *(len(row.cells) for row in self.rows)])
        recognised = [column for at in range(width) if (column := self._column(at))]
        recognised = [column for column in recognised if not self._belongs_elsewhere(column, recognised)]
        marks_by_column = [
            decimal_marks(self._values(at), key) if key.spec.kind == "number" else frozenset()
            for at, _, key, _ in recognised
        ]
        self.marks_in_file = frozenset[str]().union(*marks_by_column)
        self.read = [
            c._replace(marks=Marks(self.marks_in_file, own)) for c, own in zip(recognised, marks_by_column, strict=True)
        ]
        self.fields = {column.key.spec.name for column in self.read}
        for column in self.read:
            self._check_ambiguous_group(column)
            self._note_how_read(column)

    def _find_name_column(self) -> int | None:
        """Return the index of the column of the records' names, or None if there is none.

        A column that only numbers the rows, such as "No.", is chosen only if there is no other.
        """
        titles = self.table.titles
        candidates = [at for at, title in enumerate(titles) if self._is_name_column(title)]

        def weakness(at: int) -> tuple[bool, bool]:
            return vocabulary.is_listed(titles[at].text, "numbering"), titles[at].text.casefold() != "name"

        return min(candidates, key=weakness, default=None)

    def _is_name_column(self, title: Title) -> bool:
        """Return whether a column's title means the records' names and nothing else."""
        keys = next(filter(None, map(self._headings.keys, title.shortenings())), [])
        return [key.spec.name for key in keys] == ["name"]

    def _rows_to_read(self) -> Iterator[Row]:
        """Yield the rows that are records, and name in the notes each row that is left out.

        A row that looks like a setting or a second header is a fault, and ends the table.
        """
        table = self.table
        for row, reason in reasons_to_leave_out(table.rows, self._name_at):
            where, name = table.row_name(row.number), self._name_of(row)
            if reason:
                is_record = name and reason != "remarks" and len(row.filled) > FEW_CELLS
                self._findings.name(
                    f"Left out, as {reason}", f"{where}, {repr(label(name)) if is_record else row.quoted}"
                )
            elif len(name) > 2 and self._is_setting_or_header(row):
                cause = (
                    "this is a setting, or the header of a second table. Put it above the table, or on its own sheet"
                )
                self._findings.faults.append(f"{table.sheet.place}, {where}: {cause}")
                return
            else:
                yield row

    def _name_of(self, row: Row) -> str:
        """Return the record's name in a row, or "" if it has none."""
        cell = None if self._name_at is None else row.at(self._name_at)
        return "" if cell is None else text_of(cell)

    def _is_setting_or_header(self, row: Row) -> bool:
        """Return whether a row inside the table is a setting or another header, and not a record.

        Such a row has a known heading in place of a name, and fewer than two numbers: "Friction, 0.08" has one.
        """
        figures = islice(filter(is_number, row.cells), 2)
        return len(list(figures)) < 2 and bool(self._headings.fields_named([self._name_of(row)]))

    def _values(self, at: int) -> list[Any]:
        """Return the non-blank cells of a column, from the rows that are read."""
        return [cell for row in self.rows if not is_blank(cell := row.at(at))]

    def _refuse(self, title: str, cause: str) -> None:
        """Record a fault at a column's heading."""
        table = self.table
        place = f"{table.sheet.place}, {table.row_name(table.header_number)}, {table.column_name(title)}"
        self._findings.faults.append(f"{place}: {cause}")

    def _column(self, at: int) -> Column | None:
        """Return the column at index `at` with the field that it gives, or None if it is not read.

        A column that is not read is named in the notes, or is recorded as a fault if it could be a mistake.
        """
        title = self.table.titles[at] if at < len(self.table.titles) else Title(())
        text, values, name = title.text, self._values(at), self.table.column_name(f"'{title.text}'")
        if not title.parts:
            self._report_unnamed(at, values)
        elif title.is_struck:
            self._findings.name("Left out, as struck out", name)
        elif text in self._results:
            self._findings.name("Left out, as results", label(text))
        elif is_number(text) and not values:
            self._refuse(text, "a number is no heading. If it is a setting, put it above the header")
        elif (meaning := self._meaning(title, values)).fault:
            self._refuse(text, meaning.fault)
        elif meaning.key is None or (meaning.key.spec.name == "name" and at != self._name_at):
            self._findings.name(NOT_USED, name)
            self.others.append(text)
        elif meaning.key.spec.model and not all(text_of(value).startswith(("[", "{")) for value in values):
            self._refuse(text, f'it has parts of its own, so it needs a YAML file; or give --column "{text}={IGNORE}"')
        elif any(lacks_unit(value, meaning.key) for value in values):
            spec = meaning.key.spec
            self._refuse(text, f"give its unit, as in {spec.name}; its units are {choices(spec.ending)}")
            self._findings.unusable.add(spec.name)
        else:
            return Column(at, text, meaning.key)
        return None

    def _report_unnamed(self, at: int, values: list[Any]) -> None:
        """Name in the notes a column that has values but no heading. It is a fault if it holds a setting's label."""
        table = self.table
        if not values or (table.sheet.name is None and at >= len(table.titles)):  # `shape_fault` reports the latter
            return
        if fields := sorted(self._headings.fields_named(values) - {"name"}):
            cause = f"it has no heading, and holds {fields[0]}. If that is a setting, put it above the header"
            self._findings.faults.append(f"{table.sheet.place}, {table.unnamed_column(at)}: {cause}")
        self._findings.name("Left out, as having no heading", f"{table.unnamed_column(at)}, {Row(0, values).quoted}")

    def _key_if_unit_redundant(self, name: str, unit: str, values: list[Any]) -> Key | None:
        """Return the field that the heading `name` gives, if the `unit` under it adds nothing. Otherwise return None.

        Examples are "m" under height_m, and "class" under Concrete.
        """
        key = self._headings.meaning(name, values).key if unit and self._headings.keys(name) else None
        if key is None or key.spec.name == "name":
            return key
        if key.spec.kind == "number":
            return key if key.size and key.size == size_of(unit, key.spec.ending) else None
        holds_words = values and not any(map(is_number, values))
        return key if holds_words or not self._headings.keys(with_unit(name, unit)) else None

    def _meaning(self, title: Title, values: list[Any]) -> Meaning:
        """Return what a column's title means, using the longest form of the title that is recognised.

        If none is recognised, the result says whether the title is a likely typing error or can be left out.
        """
        headings, unit = self._headings, title.unit
        for name in title.shortenings():
            if key := self._key_if_unit_redundant(name, unit, values):
                return Meaning(key)
            if headings.keys(text := with_unit(name, unit)) or headings.is_renamed(text):
                return headings.meaning(text, values)
        own = headings.meaning(with_unit(title.parts[-1], unit), values)
        return own if own.fault and not self._is_of_another_part(title) else headings.meaning(title.text, values)

    @staticmethod
    def _is_of_another_part(title: Title) -> bool:
        """Return whether a title stands under a group that names another part of the bridge, such as "Pile cap"."""
        return any(vocabulary.holds_listed(group, "foreign") for group in title.parts[:-1])

    def _belongs_elsewhere(self, column: Column, columns: list[Column]) -> bool:
        """Return whether a column describes another part of the bridge, and if so name it in the notes as left out.

        A "Width" under "Pile cap" is left out only if the table has another width that is not under such a group.
        """
        titles = self.table.titles
        twins = (other for other in columns if other.key.spec is column.key.spec)
        if self._is_of_another_part(titles[column.at]) and any(
            not self._is_of_another_part(titles[t.at]) for t in twins
        ):
            self._findings.name(NOT_USED, self.table.column_name(f"'{column.title}'"))
            return True
        return False

    def _check_ambiguous_group(self, column: Column) -> None:
        """Record a fault if a column's meaning depends on a group title that may not reach as far as that column.

        A "Concrete" under "Deck" is taken as the deck's concrete only if the piers have a concrete column of their own.
        """
        title, name = self.table.titles[column.at], column.key.spec.name
        alone = {key.spec.name for key in self._headings.keys(with_unit(title.parts[-1], title.unit))}
        is_taken = not alone.isdisjoint(self.fields)
        if alone and not is_taken and not self._headings.is_renamed(column.title):
            self._refuse(column.title, which_of([name, *sorted(alone)], column.title))

    def _note_how_read(self, column: Column) -> None:
        """Add notes if a column was read although it is hidden, or if its heading is not pierlib's own name for it."""
        name = column.key.spec.name
        if column.at in self.table.hidden_columns:
            self._findings.name("Read, though hidden", self.table.column_name(f"'{column.title}'"))
        if not self._headings.is_own(column.title, name):
            self._findings.name("Headings were read as", f"'{label(column.title)}' = {name}")

    def place(self, row: Row, title: str, name: str = "") -> str:
        """Return the sheet, row and column of a cell, as text for a message.

        `name` is the record's name in brackets.
        """
        return f"{self.table.sheet.place}, {self.table.row_name(row.number)}{name}, {self.table.column_name(title)}"

    def shape_fault(self, row: Row) -> str | None:
        """Return an error message if a row of a CSV file has more cells than the header, and otherwise None."""
        table = self.table
        if table.sheet.name is None and len(row.cells) > len(table.titles):
            counts = f"it has {len(row.cells)} cells and the header {len(table.titles)}"
            doubt = "Is a column unnamed, or has a decimal comma split a number?"
            return f"{table.sheet.place}, {table.row_name(row.number)}: {counts}. {doubt}"
        return None
