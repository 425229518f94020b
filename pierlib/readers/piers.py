"""Reads a file of piers, including the indirect ways in which engineers give a pier's values. See docs/files.md."""

import os
import warnings
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import fields
from functools import partial
from pathlib import Path

from pydantic import BaseModel, Field

from pierlib.materials import names
from pierlib.pier.model import Pier, conflicts
from pierlib.readers.entries import Entry
from pierlib.readers.schedule import Form, Schedule, read_schedule
from pierlib.readers.words.numbers import scaled
from pierlib.sizing.results import Check, Design

CONCRETE_EXPANSION = 1e-5  # per °C, EN 1992-1-1 3.1.3(5)
_AGREEMENT = 0.01  # the fraction by which two cells that give one quantity may differ
_STRENGTH_ALLOWANCE = 1.05  # a strength may exceed that of its class by this factor, as 75 ksi exceeds B500
_STRENGTHS = (("concrete", "fck_MPa", names.concrete_class), ("steel", "fyk_MPa", names.steel_grade))


class _StandIns(BaseModel):
    """Columns that a Pier does not have, but from which its distance and the deck's thermal strain can be derived."""

    chainage_m: float | None = Field(None, ge=-1e7, le=1e7)
    fixed_point_m: float | None = Field(None, ge=-1e7, le=1e7)
    temperature_range_C: float | None = Field(None, ge=0, le=150)
    expansion_per_C: float | None = Field(None, ge=5e-6, le=2.5e-5)


def _derive(entry: Entry, name: str, value: float, source: str, formula: str) -> None:
    """Set the field `name` to the `value` that was derived from the column `source`. `formula` says how, in words.

    If the field is also given directly, the two must agree within 1 %, unless only one of them comes from a setting.
    In that case the pier's own value is used.
    """
    given = entry.data.get(name)
    if given is None or (name in entry.inherited and source not in entry.inherited):
        entry.data[name] = value
        entry.record.typed[name,] = entry.record.typed.get((source,), source)
        entry.inherited.pop(name, None)
        entry.remark(name, f"the value is {formula}")
    elif source in entry.inherited and name not in entry.inherited:
        entry.remark(name, f"the pier's own value was taken, and not {formula}")
    elif isinstance(given, float) and abs(given - value) > _AGREEMENT * max(given, value):
        entry.fault(name, f"two cells disagree: it is {given:g}, but {formula} is {value:g}")


def _pop_number(entry: Entry, name: str) -> float | None:
    """Remove a field from a record and return its number. Return None if it is absent, or is not a number (a fault)."""
    value = entry.data.pop(name, None)
    if value is None or isinstance(value, float):
        return value
    entry.fault(name, "expected a number")
    return None


def _derive_distance(entry: Entry) -> None:
    """Derive a pier's distance to the deck's fixed point, in m, from the two chainages, if the file gives them.

    A chainage that is not used is named in the notes.
    """
    chainage, fixed_point = _pop_number(entry, "chainage_m"), _pop_number(entry, "fixed_point_m")
    if chainage is not None and fixed_point is not None:
        distance = round(abs(chainage - fixed_point), 6)
        _derive(entry, "distance_m", distance, "chainage_m", "the distance from the fixed point's chainage")
    elif chainage is not None and "distance_m" not in entry.data:
        entry.fault("distance_m", "give it, or else the chainage of the fixed point as the setting fixed_point_m")
    elif chainage is not None:
        entry.remark("chainage_m", "the value was left out, as distance_m is given")
    elif fixed_point is not None:
        entry.remark("fixed_point_m", "the value was left out, as there is no chainage_m")


def _derive_thermal_strain(entry: Entry) -> None:
    """Derive the deck's thermal strain as the temperature range times the coefficient of thermal expansion.

    The full range is used, which is on the safe side, because the temperature at the deck's closure is not known.
    """
    change, expansion = _pop_number(entry, "temperature_range_C"), _pop_number(entry, "expansion_per_C")
    if change is not None:
        per_degree = expansion or CONCRETE_EXPANSION
        formula = f"the full temperature range times {per_degree:g} per °C"
        formula += "" if expansion else " (concrete's; else give expansion_per_C)"
        _derive(entry, "eps_temperature", scaled(change, per_degree), "temperature_range_C", formula)
    elif expansion is not None:
        entry.remark("expansion_per_C", "the value was left out, as there is no temperature range")


def compare_strengths(entry: Entry) -> None:
    """Compare a given fck or fyk with the strength of the given concrete class or steel grade, which it overrides.

    A strength more than 5 % above that of its class is a fault. Any other difference is named in the notes.
    """
    for column, strength_column, parse_class in _STRENGTHS:
        given, strength = entry.data.get(column), entry.data.get(strength_column)
        if given is None or not isinstance(strength, float):
            continue
        with suppress(ValueError):  # the model reports an unknown class
            name = parse_class(given)
            clash = f"two cells disagree: {column} is {name}, and {strength_column} is {strength:g}"
            if strength > _STRENGTH_ALLOWANCE * names.strength(name):
                entry.fault(strength_column, f"{clash}. Correct one, or leave {column} blank to use that strength")
            elif strength != names.strength(name):
                entry.remark(strength_column, f"{clash}, which was taken")


def _complete(entry: Entry, needs_steel: bool) -> None:
    """Add a pier's derived values to its record, and check its strengths, before the record is validated.

    If `needs_steel`, as for `pierlib check`, a pier without reinforcement is a fault.
    """
    _derive_distance(entry)
    _derive_thermal_strain(entry)
    compare_strengths(entry)
    steel, section = "reinforcement_cm2_m", entry.data.get("section")
    has_own_bars = isinstance(section, dict) and any(section.get(key) for key in ("bars", "area_mm2"))
    is_given = steel in entry.data or any(location == (steel,) for location, _ in entry.record.faults)
    if needs_steel and not (is_given or has_own_bars):
        entry.fault(steel, "it is missing, and this command needs it; `pierlib design` finds it")


def read_pier_schedule(
    path: Path, sheet: str | None = None, columns: Mapping[str, str] | None = None, needs_steel: bool = False
) -> Schedule[Pier]:
    """Return the piers of a file, with the notes on how it was read and the job's details.

    `needs_steel` makes the reinforcement a required value. The other arguments are those of `read_piers`.
    """
    form = Form(
        Pier,
        extra=_StandIns,
        stand_ins={"distance_m": "chainage_m", "eps_temperature": "temperature_range_C"},
        complete=partial(_complete, needs_steel=needs_steel),
        conflicts=conflicts,
        results=result_columns,
    )
    return read_schedule(path, form, sheet, columns)


def read_piers(
    path: str | os.PathLike[str], *, sheet: str | None = None, columns: Mapping[str, str] | None = None
) -> list[Pier]:
    """Return the piers in a CSV, XLSX, XLS, ODS or YAML file, or raise an InputError that lists every fault.

    `sheet` names a worksheet. `columns` maps the file's own headings to pierlib's column names, or to "ignore".
    One UserWarning lists all that was left out, or was not taken exactly as typed.
    """
    schedule = read_pier_schedule(Path(path), sheet, columns)
    if schedule.notes:
        warnings.warn("\n".join([f"{path}:", *schedule.notes]), stacklevel=2)
    return schedule.rows


RESULT_PREFIX = "result_"  # before a result that has the name of an input column
_SIGNATURE = {"Pw", "governs"}  # every table of results has these columns


def result_columns(titles: Sequence[str]) -> set[str]:
    """Return those of a table's titles that are results of pierlib, and so must not be read as inputs.

    A part of a result starts with the result's name, as general_A_u_uls_m does.
    """
    if not set(titles) >= _SIGNATURE:
        return set()
    names = {field.name for result in (Design, Check) for field in fields(result)} | {"top_bars"}
    starts = (RESULT_PREFIX, *(f"{name}_" for name in names - set(Pier.model_fields)))
    return {title for title in titles if title in names or title.startswith(starts)} - set(Pier.model_fields)
