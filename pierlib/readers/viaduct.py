"""Reads a viaduct's file. See docs/viaduct.md.

The file is YAML, or a table with one support in each row and the deck's keys outside the table.
"""

import os
import warnings
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError

from pierlib.bridge.deck import Deck, pier_columns
from pierlib.bridge.model import Options, Prices, Viaduct, causes_of
from pierlib.bridge.results import ViaductDesign
from pierlib.bridge.support import ABUTMENT_COLUMNS, COMPUTED_COLUMNS, Support, conflicts
from pierlib.errors import InputError
from pierlib.readers.entries import YAML_ENDINGS, Contents, Entry, read_top_key, yaml_entries
from pierlib.readers.faults import Location, label, placed, unknown
from pierlib.readers.formats.documents import Document, read_document
from pierlib.readers.layout.settings import Settings
from pierlib.readers.piers import compare_strengths
from pierlib.readers.records import Folder, Record
from pierlib.readers.remarks import Findings
from pierlib.readers.schedule import Form, Schedule, read_schedule
from pierlib.readers.words import vocabulary
from pierlib.readers.words.fields import why_unknown
from pierlib.readers.words.headings import Headings
from pierlib.readers.words.units import squeezed
from pierlib.readers.words.values import Marks

_MODELS: dict[str, type[BaseModel]] = {"options": Options, "prices": Prices}
_PARTS = ("deck", "piers", "supports", *_MODELS)
# An abutment takes none of these from a table's settings, because those settings are meant for the piers.
_NEVER_FROM_A_SETTING = (
    "bearing", "permanent_load_kN", "design_load_kN", "concurrent_load_kN", "transverse_force_kN", "hold_down",
    "stiffness_kN_m",
)  # fmt: skip


class _FileSettings(Deck):
    """The values that a viaduct's file gives only once: the deck's keys, the options and the prices."""

    options: Options | None = None
    prices: Prices | None = None


def _complete(entry: Entry) -> None:
    """Remove from a support's record the columns that a support does not have, before the record is validated.

    Values that pierlib computes for a viaduct, such as distances and reinforcement, are left out with a note.
    A force or an extra displacement is a fault instead, because it could be an action that pierlib does not know of.
    """
    for name in [name for name in entry.data if name not in Support.model_fields]:
        given = entry.data.pop(name)
        if name not in COMPUTED_COLUMNS:
            entry.fault(name, "it applies to the whole deck; put it under deck")
        elif given and name.endswith(("force_kN", "displacement_m")):
            entry.fault(name, "pierlib finds this itself; a force on the deck goes into its braking_kN")
        else:
            entry.remark(name, "the value was left out, as pierlib finds it")
    if entry.data.get("kind") == "abutment":
        _complete_abutment(entry)
    else:
        compare_strengths(entry)


def _complete_abutment(entry: Entry) -> None:
    """Remove from an abutment's record the values that apply only to piers, since an abutment is not designed.

    From a table's settings, an abutment keeps only the properties of its own kind of bearing.
    """
    is_elastomeric = entry.data.get("bearing") == "elastomeric" and "bearing" not in entry.inherited
    for name in list(entry.data):
        is_of_pads = name.startswith("pad_") or name == "bearing_stiffness_kN_m"
        if name in entry.inherited:
            if name not in ABUTMENT_COLUMNS or name in _NEVER_FROM_A_SETTING or (is_of_pads and not is_elastomeric):
                del entry.data[name], entry.inherited[name]
                if name == "bearing":
                    entry.remark(name, "an abutment does not take the setting, and slides unless it says otherwise")
        elif name not in ABUTMENT_COLUMNS:
            del entry.data[name]
            entry.remark(name, "the value was left out, as an abutment is not designed")


def _part(document: Document, key: str | None, kind: type, findings: Findings) -> Any:
    """Return the top-level part `key` of a viaduct's YAML file, which must be a list or a dict as `kind` says.

    A missing part is returned empty. So is a part of the wrong kind, after a fault is recorded.
    """
    value = None if key is None else document.data[key]
    if key is not None and value is not None and not isinstance(value, kind):
        expected = "a list, with one support a line" if kind is list else "keys with their values"
        hint = "; the piers themselves go under supports" if squeezed(key) == "piers" else ""
        findings.faults.append(f"{document.path}, line {document.line([key])}, {key}: expected {expected}{hint}")
    return value if isinstance(value, kind) else kind()


def _read_model(document: Document, key: str, findings: Findings) -> BaseModel | None:
    """Return the options or the prices of a viaduct's YAML file, or None if they are empty or faulty.

    Each fault is recorded with its own line of the file.
    """
    record, model = Record(Folder(document.path.parent)), _MODELS[squeezed(key)]
    given = document.data[key]
    instance = None if given is None else record.validated(model, record.mapping(given, model))
    findings.faults += [placed(document, (key, *record.as_typed(at)), cause) for at, cause in record.faults]
    return instance


def _read_deck(document: Document, key: str | None, settings: Settings, headings: Headings, findings: Findings) -> None:
    """Add the keys under `deck:` to the settings. Any key there that is not a property of the deck is a fault."""
    for text, value in _part(document, key, dict, findings).items():
        where = f"line {document.line([str(key), text])}"
        place = f"{document.path}, {where}, {key}.{label(text)}"
        if any(meant.spec.name in Deck.model_fields for meant in headings.keys(text)):
            settings.add(text, value, place, where, Marks())
        elif headings.keys(text):
            findings.faults.append(f"{place}: it belongs to a support, or under piers")
        else:
            findings.faults.append(f"{place}: {why_unknown('key', text, Deck)}")


def _with_pier_defaults(entries: Iterator[Entry], common: Entry) -> Iterator[Entry]:
    """Yield the supports, giving each pier those values under `piers:` (`common`) that it does not state itself."""
    for entry in entries:
        stated = {*entry.data, *(location[0] for location, _ in entry.record.faults if location)}
        for name in [name for name in common.data if name not in stated and entry.data.get("kind") != "abutment"]:
            entry.data[name], entry.inherited[name] = common.data[name], common.place((name,))
            entry.record.remarks += [remark for remark in common.record.remarks if remark[0][0] == name]
        yield entry


def _yaml_contents(path: Path, headings: Headings, findings: Findings, plural: str) -> Contents:
    """Return the supports and the settings of a viaduct's YAML file. Errors and notes go to `findings`.

    `deck`, `options` and `prices` become settings. The values under `piers` are defaults for every pier.
    """
    document, settings = read_document(path, findings.sentences), Settings(headings, findings)
    if not isinstance(document.data, dict) or plural not in map(squeezed, document.data):
        raise InputError(f"{path}: a viaduct needs `deck:`, and its abutments and piers in a list under `{plural}:`")
    keys: dict[str, str] = {}
    for key in document.data:
        place = f"{path}, line {document.line([key])}, {label(key)}"
        if keys.setdefault(squeezed(key), key) != key:
            findings.faults.append(f"{place}: it repeats {label(keys[squeezed(key)])}")
        elif squeezed(key) in _MODELS:
            settings.add(key, _read_model(document, key, findings), place, f"line {document.line([key])}", Marks())
        elif vocabulary.meaning_in("job", key):
            read_top_key(document, key, True, settings, headings, findings)
        elif squeezed(key) not in _PARTS and headings.keys(key):
            findings.faults.append(f"{place}: put it under deck, or under piers")
        elif squeezed(key) not in _PARTS:
            findings.faults.append(f"{place}: {unknown('key', key, (*_PARTS, 'job'))}")
    _read_deck(document, keys.get("deck"), settings, headings, findings)

    every_pier: list[tuple[Location, Any]] = [
        ((keys.get("piers", ""),), _part(document, keys.get("piers"), dict, findings))
    ]
    [common] = yaml_entries(document, every_pier, headings, findings)
    for name in [name for name in common.data if name not in Support.model_fields or name in ("name", "kind")]:
        common.fault(name, "it belongs under deck" if name in Deck.model_fields else "it does not belong under piers")
        del common.data[name]
    findings.faults += [f"{common.place(location)}: {cause}" for location, cause in common.record.faults]
    findings.unusable |= {str(location[0]) for location, _ in common.record.faults}
    listed = _part(document, keys[plural], list, findings)
    entries = yaml_entries(document, [((keys[plural], i), item) for i, item in enumerate(listed)], headings, findings)
    return Contents(_with_pier_defaults(entries, common), settings)


_FORM = Form(
    Support,
    plural="supports",
    whole=_FileSettings,
    extra=pier_columns("Found", list(COMPUTED_COLUMNS)),
    complete=_complete,
    conflicts=conflicts,
    yaml=_yaml_contents,
)


def read_viaduct_schedule(
    path: Path, sheet: str | None = None, columns: Mapping[str, str] | None = None
) -> Schedule[Support]:
    """Return a viaduct's supports, with the notes on how the file was read and the job's details.

    The result's `whole` is the Viaduct itself. The arguments are those of `read_viaduct`.
    """
    schedule = read_schedule(path, _FORM, sheet, columns)
    given = {name: getattr(schedule.whole, name) for name in schedule.whole.model_fields_set}
    options, prices = given.pop("options", None), given.pop("prices", None)
    try:
        structure = Viaduct(deck=Deck(**given), supports=tuple(schedule.rows), options=options, prices=prices)
    except ValidationError as error:
        raise InputError(f"{path}: {cause}" for cause in causes_of(error)) from None
    is_yaml = path.suffix.lower() in YAML_ENDINGS  # in YAML the deck's keys are explicit, and need no note
    notes = [note for note in schedule.notes if not (is_yaml and note.startswith("Settings for all"))]
    return replace(schedule, whole=structure, notes=notes)


def read_viaduct(
    path: str | os.PathLike[str], *, sheet: str | None = None, columns: Mapping[str, str] | None = None
) -> Viaduct:
    """Return the viaduct in a YAML file or a table, or raise an InputError that lists every fault.

    `sheet` names a worksheet. `columns` maps the file's own headings to pierlib's column names, or to "ignore".
    One UserWarning lists all that was left out, or was not taken exactly as typed.
    """
    schedule = read_viaduct_schedule(Path(path), sheet, columns)
    if schedule.notes:
        warnings.warn("\n".join([f"{path}:", *schedule.notes]), stacklevel=2)
    structure: Viaduct = schedule.whole
    return structure


def viaduct(given: Viaduct | str | os.PathLike[str], optimise: bool = False) -> ViaductDesign:
    """Return the design of a deck's supports, analysed together. `given` is a Viaduct or the path of its file.

    With `optimise`, return the design of the cheapest of the viaduct's options.
    """
    from pierlib.bridge.optimum import cheapest
    from pierlib.bridge.solution import solve

    structure = given if isinstance(given, Viaduct) else read_viaduct(given)
    return (cheapest if optimise else solve)(structure).result
