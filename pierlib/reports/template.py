"""A workbook to fill in. Its columns, meanings, limits, defaults and drop-down lists come from the model of a pier."""

import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from pierlib.input_text import REQUIRED, InputText
from pierlib.materials.en1992 import CLASSES
from pierlib.pier.model import TOPICS, Pier
from pierlib.readers.job import job_fields
from pierlib.readers.words.fields import Spec, specs_of, text_with_unit
from pierlib.readers.words.units import split_name
from pierlib.reports.export import save_workbook

_ROWS = 500  # the number of rows that have the drop-down lists and the notes
_HEADER_ROWS = 2
_LONGEST_TITLE, _LONGEST_PROMPT = 32, 254  # characters; Excel's limits on the note that a cell shows
_NOTES_WIDTHS = (38, 12, 34, 30, 90)  # in characters: the column, its unit, its default, its range and its meaning
_LINE_HEIGHT = 15  # points
_CONCRETES = [f"C{fck}/{cube}" for fck, cube in CLASSES.items()]
_STEELS = [f"B{fyk}{ductility}" for fyk in (400, 450, 500, 550) for ductility in "ABC"]
_CHOICES = {"concrete": _CONCRETES, "deck_concrete": _CONCRETES, "steel": _STEELS}
# The columns that most piers need, which come first. The others follow by topic.
_USUAL = (
    "name", "height_m", "shape", "width_m", "depth_m", "wall_m", "diameter_m", "permanent_load_kN", "design_load_kN",
    "distance_m", "eps_temperature", "eps_shrinkage", "eps_creep", "concrete", "steel", "bearing", "friction",
    "longitudinal_force_kN", "transverse_force_kN", "transverse_wind_kN_m", "longitudinal_wind_kN_m",
    "reinforcement_cm2_m",
)  # fmt: skip
_SETTINGS = ("concrete", "steel", "friction", "eps_temperature", "eps_shrinkage", "eps_creep")
_GUIDE = (
    "Fill in the sheet Piers, one pier a row, and run: pierlib design FILE",
    "A blank cell takes its value from the sheet Settings, or else the default. Any column may be added to Settings.",
    "Columns that you do not need may be deleted, and a unit may be changed in the row under the names.",
)
_DARK, _LIGHT, _GREY = (PatternFill("solid", fgColor=colour) for colour in ("1F3864", "BDD0EE", "EDEDED"))


def _columns() -> list[Spec]:
    """Return every column of a pier whose value fits in one cell, with the usual columns first."""
    specs = {spec.name: spec for spec in specs_of(Pier) if not spec.model}
    by_topic = [name for topic in TOPICS for name in topic.fields if name in specs]
    return [specs[name] for name in dict.fromkeys([*_USUAL, *by_topic])]


def _choices(spec: Spec) -> Sequence[str]:
    """Return the items of a column's drop-down list, if it has one. A polygon is left out, as it needs a YAML file."""
    if spec.kind == "flag":
        return ("yes", "no")
    return [str(word) for word in spec.words if word != "polygon"] or _CHOICES.get(spec.name, ())


def _text(spec: Spec) -> InputText:
    """Return what the workbook says about a column: its description without backticks, and what a cell may hold."""
    text = InputText(*(part.replace("`", "") for part in text_with_unit(spec.name, Pier.model_fields[spec.name])))
    if spec.kind == "table":
        return text._replace(allowed="the name of a file of strains and stresses")
    if spec.name in _CHOICES:  # its list has only the usual classes or grades; others may be typed
        return text
    return text._replace(allowed=", ".join(_choices(spec)) or text.allowed)


def _heading(spec: Spec) -> str:
    """Return a column's heading: its name in words, without the unit, which has a cell of its own."""
    return split_name(spec.name)[0].replace("_", " ")


def _prompt(text: InputText) -> str:
    """Return the note that a chosen cell shows. A meaning that is too long for Excel is cut, and refers to Notes."""
    lines = [f"Allowed: {text.allowed} {text.unit}".strip() + "."] if text.allowed else []
    if text.default:
        lines.append("Required." if text.default == REQUIRED else f"If blank: {text.default}.")
    space_left = _LONGEST_PROMPT - sum(len(line) + 1 for line in lines)
    return "\n".join([textwrap.shorten(text.meaning, space_left, placeholder="… (see Notes)"), *lines])


def _add_help(page: Any, cells: str, spec: Spec) -> None:
    """Give these cells their column's note and drop-down list. A value outside the list may still be typed."""
    rule = DataValidation(allow_blank=True, showInputMessage=True)
    rule.promptTitle, rule.prompt = spec.name[:_LONGEST_TITLE], _prompt(_text(spec))
    if choices := _choices(spec):
        rule.type, rule.formula1 = "list", f'"{",".join(choices)}"'
    rule.add(cells)
    page.add_data_validation(rule)


def _style_heading(cell: Any, fill: PatternFill = _DARK) -> None:
    """Make a cell a heading: bold, on a dark or a light ground."""
    cell.fill, cell.font = fill, Font(name="Calibri", bold=True, color="FFFFFF" if fill is _DARK else "000000")


def _fill_piers(page: Any, columns: Sequence[Spec]) -> None:
    """Fill the sheet Piers with a row of headings and a row of units. The usual columns get a darker heading."""
    for number, spec in enumerate(columns, 1):
        letter, words = get_column_letter(number), _heading(spec)
        heading, unit = page.cell(1, number, words), page.cell(2, number, _text(spec).unit or "-")
        _style_heading(heading, _DARK if spec.name in _USUAL else _LIGHT)
        unit.fill = _GREY
        heading.alignment = unit.alignment = Alignment(horizontal="center", vertical="center", wrap_text=True)
        page.column_dimensions[letter].width = max(11, 4 + max(map(len, words.split())))
        _add_help(page, f"{letter}{_HEADER_ROWS + 1}:{letter}{_HEADER_ROWS + _ROWS}", spec)
    page.row_dimensions[1].height = 48
    page.freeze_panes = f"B{_HEADER_ROWS + 1}"


def _fill_settings(page: Any, columns: Sequence[Spec]) -> None:
    """Fill the sheet Settings with blank lines for the job's details, and for the values that piers often share."""
    page.append(("Item", "Value", "Unit"))
    for detail in job_fields().values():
        page.append((detail.title,))
    for spec in (spec for spec in columns if spec.name in _SETTINGS):
        page.append((_heading(spec), None, _text(spec).unit or None))
        _add_help(page, f"B{page.max_row}", spec)
    _finish_list(page, 1, (22, 36, 8))


def _fill_notes(page: Any, columns: Sequence[Spec]) -> None:
    """Fill the sheet Notes with how to use the workbook, and then with one row that explains each column."""
    for line in (*_GUIDE, None):
        page.append((line,))
    page.append(("Column", "Unit", "If blank", "Allowed", "Meaning"))
    for text in map(_text, columns):
        row = (text.key, text.unit, text.default, text.allowed, text.explanation)
        page.append(row)
        for cell in page[page.max_row]:
            cell.alignment = Alignment(vertical="top", wrap_text=True)
        lines = max(len(textwrap.wrap(words, width)) for words, width in zip(row, _NOTES_WIDTHS, strict=True))
        page.row_dimensions[page.max_row].height = _LINE_HEIGHT * lines
    _finish_list(page, len(_GUIDE) + 2, _NOTES_WIDTHS)


def _finish_list(page: Any, header_row: int, widths: Sequence[int]) -> None:
    """Style a sheet's header row, set the widths of its columns in characters, and fit it to a page's width."""
    for number, width in enumerate(widths, 1):
        _style_heading(page.cell(header_row, number))
        page.column_dimensions[get_column_letter(number)].width = width
    page.page_setup.orientation, page.page_setup.fitToHeight = "landscape", 0
    page.sheet_properties.pageSetUpPr.fitToPage = True


def write_template(path: Path) -> None:
    """Write an XLSX workbook to fill in: the piers, the settings that they share, and notes on every column."""
    book, columns = Workbook(), _columns()
    book.active.title = "Piers"
    _fill_piers(book.active, columns)
    _fill_settings(book.create_sheet("Settings"), columns)
    _fill_notes(book.create_sheet("Notes"), columns)
    save_workbook(path, book)
