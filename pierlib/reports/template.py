"""A workbook to fill in. Its columns, units, limits, defaults and drop-down lists all come from the model of a pier."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from pierlib.materials.en1992 import CLASSES
from pierlib.pier.model import Pier
from pierlib.readers.words.fields import Spec, specs_of
from pierlib.readers.words.units import split_name, symbol
from pierlib.reports.export import save_workbook

_ROWS = 500  # that have the drop-down lists
_HEADER_ROWS = 2
_CONCRETES = [f"C{fck}/{cube}" for fck, cube in CLASSES.items()]
_STEELS = [f"B{fyk}{ductility}" for fyk in (400, 450, 500, 550) for ductility in "ABC"]
_CHOICES = {"concrete": _CONCRETES, "deck_concrete": _CONCRETES, "steel": _STEELS}
# The columns that most piers need, which come first. The model's others follow.
_USUAL = {
    "name": "Each pier's must differ.",
    "height_m": "From the base to the bearings.",
    "shape": "A box needs width, depth and wall; a rectangle no wall; a tube diameter and wall; a circle a diameter.",
    "width_m": "Across the deck, at the base.",
    "depth_m": "ALONG the deck, at the base.",
    "wall_m": "The thickness of a hollow pier's wall.",
    "diameter_m": "Outer, of a tube or a circle.",
    "permanent_load_kN": "Unfactored, at the top, without the pier's weight.",
    "design_load_kN": "The factored maximum, at the top, without the pier's weight.",
    "distance_m": "To the deck's fixed point.",
    "eps_temperature": "The deck's unfactored thermal strain: 0.0003 for 30 °C in concrete.",
    "eps_shrinkage": "The deck's unfactored shrinkage strain; 0 for a steel deck.",
    "eps_creep": "The deck's unfactored creep strain; 0 for a steel deck.",
    "concrete": "The pier's strength class.",
    "steel": "The bars' grade.",
    "bearing": "How the pier is joined to the deck, along it.",
    "friction": "Of a sliding bearing, factored.",
    "longitudinal_force_kN": "Factored, at the top: a fixed pier's share of the braking.",
    "transverse_force_kN": "Factored, at the top: the wind on the deck and any other force across it.",
    "transverse_wind_kN_m": "Factored, on each metre of the shaft, across the deck.",
    "longitudinal_wind_kN_m": "Factored, on each metre of the shaft, along the deck.",
    "reinforcement_cm2_m": "For check and diagram: both faces together, per metre of the wall's mid-line.",
}
_DEFAULTS_IN_WORDS = {
    "lean": "0.005 times 2/√(height), and at most 0.005",
    "guide": "composite on a sliding bearing, else none",
}
_DETAILS = ("Job name", "Job number", "Author", "Checker", "Date")
_SETTINGS = ("concrete", "steel", "friction", "eps_temperature", "eps_shrinkage", "eps_creep")
_GUIDE = (
    "Fill in the sheet Piers, one pier a row, and run: pierlib design FILE",
    "A blank cell takes its value from the sheet Settings, or else the default. Any column may be added to Settings.",
    "Columns that you do not need may be deleted, and a unit may be changed in the row under the names.",
)
_DARK, _LIGHT, _GREY = (PatternFill("solid", fgColor=colour) for colour in ("1F3864", "BDD0EE", "EDEDED"))


def _columns() -> list[Spec]:
    """All that fit in a cell, the usual ones first."""
    specs = {spec.name: spec for spec in specs_of(Pier) if not spec.model}
    return [specs[name] for name in dict.fromkeys([*_USUAL, *specs])]


def _choices(spec: Spec) -> Sequence[str]:
    """A polygon is left out, as its outline needs a YAML file."""
    words = [str(word) for word in spec.words if word != "polygon"]
    return ("yes", "no") if spec.kind == "flag" else words or _CHOICES.get(spec.name, ())


def _unit(spec: Spec) -> str:
    return (symbol(spec.ending) or "-") if spec.kind == "number" else "-"


def _default(spec: Spec) -> str:
    field = Pier.model_fields[spec.name]
    if spec.name in _DEFAULTS_IN_WORDS:
        return _DEFAULTS_IN_WORDS[spec.name]
    if field.is_required() or field.default is None:
        return "required" if field.is_required() else ""
    if isinstance(field.default, bool):
        return "yes" if field.default else "no"
    return f"{field.default:g}" if isinstance(field.default, float) else str(field.default)


def _allowed(spec: Spec) -> str:
    if spec.kind == "table":
        return "the name of a file of strains and stresses"
    if math.isfinite(spec.least) and math.isfinite(spec.most):
        return f"{spec.least:.10g} to {spec.most:.10g} {symbol(spec.ending)}".strip()
    choices = _choices(spec)
    return ", ".join(choices) if len(choices) < 8 else f"{choices[0]} to {choices[-1]}"


def _meaning(spec: Spec) -> str:
    return _USUAL.get(spec.name) or Pier.model_fields[spec.name].description or ""


def _add_help(page: Any, cells: str, spec: Spec) -> None:
    """The note that shows when a cell is chosen, and its drop-down list. Other values may still be typed."""
    default, allowed = _default(spec), _allowed(spec)
    lines = [_meaning(spec), allowed and f"Allowed: {allowed}."]
    lines.append("Required." if default == "required" else default and f"If blank: {default}.")
    rule = DataValidation(allow_blank=True, showInputMessage=True)
    rule.promptTitle, rule.prompt = spec.name[:32], "\n".join(filter(None, lines))[:255]  # Excel's limits
    if choices := _choices(spec):
        rule.type, rule.formula1 = "list", f'"{",".join(choices)}"'
    rule.add(cells)
    page.add_data_validation(rule)


def _style_heading(cell: Any, fill: PatternFill = _DARK) -> None:
    cell.fill, cell.font = fill, Font(name="Calibri", bold=True, color="FFFFFF" if fill is _DARK else "000000")


def _fill_piers(page: Any, columns: Sequence[Spec]) -> None:
    for number, spec in enumerate(columns, 1):
        letter, words = get_column_letter(number), split_name(spec.name)[0].replace("_", " ")
        heading, unit = page.cell(1, number, words), page.cell(2, number, _unit(spec))
        _style_heading(heading, _DARK if spec.name in _USUAL else _LIGHT)
        unit.fill = _GREY
        heading.alignment = unit.alignment = Alignment(horizontal="center", vertical="center", wrap_text=True)
        page.column_dimensions[letter].width = max(11, 4 + max(map(len, words.split())))
        _add_help(page, f"{letter}{_HEADER_ROWS + 1}:{letter}{_HEADER_ROWS + _ROWS}", spec)
    page.row_dimensions[1].height = 48
    page.freeze_panes = f"B{_HEADER_ROWS + 1}"


def _fill_settings(page: Any, columns: Sequence[Spec]) -> None:
    page.append(("Item", "Value", "Unit"))
    for detail in _DETAILS:
        page.append((detail,))
    for spec in (spec for spec in columns if spec.name in _SETTINGS):
        page.append((split_name(spec.name)[0].replace("_", " "), None, symbol(spec.ending) or None))
        _add_help(page, f"B{page.max_row}", spec)
    _finish_list(page, 1, (22, 36, 8))


def _fill_notes(page: Any, columns: Sequence[Spec]) -> None:
    for line in (*_GUIDE, None):
        page.append((line,))
    page.append(("Column", "If blank", "Allowed", "Meaning"))
    for spec in columns:
        page.append((spec.name, _default(spec), _allowed(spec), _meaning(spec)))
    _finish_list(page, len(_GUIDE) + 2, (40, 12, 46, 100))


def _finish_list(page: Any, header_row: int, widths: Sequence[int]) -> None:
    for number, width in enumerate(widths, 1):
        _style_heading(page.cell(header_row, number))
        page.column_dimensions[get_column_letter(number)].width = width
    page.page_setup.orientation, page.page_setup.fitToHeight = "landscape", 0
    page.sheet_properties.pageSetUpPr.fitToPage = True


def write_template(path: Path) -> None:
    """An XLSX workbook: the piers, the settings that they share, and notes on every column."""
    book, columns = Workbook(), _columns()
    book.active.title = "Piers"
    _fill_piers(book.active, columns)
    _fill_settings(book.create_sheet("Settings"), columns)
    _fill_notes(book.create_sheet("Notes"), columns)
    save_workbook(path, book)
