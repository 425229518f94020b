"""The inputs of a pier and of a deck, as the calculation sheet lists them. Each label comes from the input's field."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from pydantic import BaseModel

from pierlib.pier.columns.transverse import MethodColumns
from pierlib.pier.model import COMPUTED_DEFAULTS, TOPICS, Pier
from pierlib.readers.words.fields import text_with_unit
from pierlib.rounding import significant

_ORDER = [column for topic in TOPICS for column in topic.fields]
# How the sheet prints those values that are typed in a short form.
_VALUES = {
    "en1992": "EN 1992", "aashto_1994": "AASHTO LRFD 1994", "nonlinear": "non-linear", "fip_1996": "FIP 1996",
    "nominal_curvature": "nominal curvature", "nominal_stiffness": "nominal stiffness", "ptfe": "PTFE",
}  # fmt: skip
_ALWAYS = ("shape", "concrete", "steel", "bearing")  # these are listed with each pier, even at their default
_IN_THE_TABLE_OF_SUPPORTS = {"name", "kind", "chainage_m", "bearing", "permanent_load_kN"}
_LISTS = ("combinations", "dead_loads", "live_loads")  # each has a table of its own


class Input(NamedTuple):
    """One row of a table of inputs. `words` is the input's label, and `symbol` is the one that the working uses."""

    words: str
    symbol: str
    value: str
    unit: str


def _text(value: Any) -> str:
    """Return an input's value as the sheet prints it. A list, or a value with keys of its own, runs on in one line."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return significant(value, 6)
    if isinstance(value, BaseModel):
        parts = _rows(value, value.model_dump(exclude_defaults=True))
        return "; ".join(f"{part.words.lower()} {part.value} {part.unit}".strip() for part in parts)
    if isinstance(value, tuple):
        return ", ".join(f"({_text(item)})" if _has_parts(item) else _text(item) for item in value)
    return _VALUES.get(value, value) if isinstance(value, str) else str(value)


def _has_parts(value: Any) -> bool:
    """Return whether a value is a list or has keys of its own, so that it is too long for a row of a table."""
    return isinstance(value, tuple | BaseModel)


def _row(model: type[BaseModel], column: str, value: Any) -> Input:
    """Return the row for one input of a model, with the label, symbol and unit that its field describes."""
    text = text_with_unit(column, model.model_fields[column])
    return Input(text.label, text.symbol, _text(value), text.unit)


def _rows(given: BaseModel, columns: Iterable[str]) -> list[Input]:
    """Return a row for each of these inputs, with the value that it has in `given`."""
    return [_row(type(given), column, getattr(given, column)) for column in columns]


def _in_order(columns: Iterable[str]) -> list[str]:
    """Return the columns sorted by the topics of a pier. Any that a pier does not have come last, as they stand."""
    listed = list(columns)
    return [column for column in _ORDER if column in listed] + [column for column in listed if column not in _ORDER]


def _has_effect(column: str, pier: Pier) -> bool:
    """Return whether a column's default can affect this pier. The sheet leaves out the defaults that cannot."""
    if column.startswith("pad_") or column == "deck_rotation":
        return bool(pier.pad_layers)
    if column == "guide":
        return pier.bearing != "fixed" and bool(pier.largest_transverse_force)
    if column == "soil_poisson_ratio":
        return bool(pier.soil_shear_modulus_MPa)
    return pier.uses_simplified_method or column not in MethodColumns.model_fields


def _is_listed_with(given: BaseModel, column: str) -> bool:
    """Return whether an input is listed with its own pier or deck, rather than once among the shared defaults.

    A default that is computed from other columns differs from pier to pier, so it is listed with each pier.
    """
    if isinstance(given, Pier) and column in COMPUTED_DEFAULTS:
        return column in given.model_fields_set or _has_effect(column, given)
    return column in _ALWAYS or getattr(given, column) != type(given).model_fields[column].default


def inputs_of(given: BaseModel) -> list[Input]:
    """Return the table of inputs of a pier or a deck: each single value that is not a shared default."""
    columns = [column for column, value in given if column != "name" and not _has_parts(value)]
    return _rows(given, _in_order(column for column in columns if _is_listed_with(given, column)))


def abutment_inputs_of(support: BaseModel) -> list[Input]:
    """Return the inputs that were given for an abutment, except those that the table of supports shows already."""
    given = support.model_dump(exclude_defaults=True, exclude_unset=True, exclude=_IN_THE_TABLE_OF_SUPPORTS)
    return _rows(support, _in_order(given))


def long_inputs_of(pier: Pier) -> list[Input]:
    """Return the inputs that are too long for the table: a polygon's corners and bars, and stress-strain tables."""
    return _rows(pier, (column for column, value in pier if _has_parts(value) and column not in _LISTS))


def _load_table(loads: Sequence[BaseModel]) -> list[list[str]]:
    """Return a header and a row for each combination or listed load. Keys that are blank or 0 in all are left out."""
    model = type(loads[0])
    keys = [key for key in model.model_fields if any(getattr(load, key) not in (None, 0) for load in loads)]
    keys.sort(key=lambda key: key != "name")  # the name comes first
    labels = (text_with_unit(key, model.model_fields[key]) for key in keys)
    header = [f"{text.label}, {text.unit}" if text.unit else text.label for text in labels]

    def cell(load: BaseModel, key: str) -> str:
        if getattr(load, key) is None:
            return "top" if key == "level_m" else "-"
        return _text(getattr(load, key))

    return [header, *([cell(load, key) for key in keys] for load in loads)]


def load_tables_of(pier: Pier) -> dict[str, list[list[str]]]:
    """Return a table for each list of loads that the pier has (combinations, dead loads, live loads), by its title."""
    given = [column for column in _LISTS if getattr(pier, column)]
    return {f"{Pier.model_fields[column].title}, factored": _load_table(getattr(pier, column)) for column in given}


def defaults_for(piers: Sequence[Pier]) -> list[Input]:
    """Return the defaults that any of these piers takes, which the sheet lists once for all of them.

    Defaults that are blank, 0 or no are left out, and so are those that are listed with each pier.
    """
    rows = []
    for column in _ORDER:
        field = Pier.model_fields[column]
        if field.is_required() or not field.default or column in _ALWAYS or column in COMPUTED_DEFAULTS:
            continue
        if any(getattr(pier, column) == field.default and _has_effect(column, pier) for pier in piers):
            rows.append(_row(Pier, column, field.default))
    return rows
