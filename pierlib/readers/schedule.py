"""Reads a schedule, which is a file with one record in each row, into any pydantic model. See docs/files.md.

Every cell that could change a result is used, or refused, or named in the notes as left out.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Generic, cast

from pydantic import BaseModel, TypeAdapter, ValidationError

from pierlib.caching import cached
from pierlib.errors import InputError
from pierlib.readers.entries import YAML_ENDINGS, Contents, Entry, table_contents, yaml_contents
from pierlib.readers.faults import shown
from pierlib.readers.job import Job
from pierlib.readers.layout.columns import ResultColumns
from pierlib.readers.records import Fault, Folder, Model, Record
from pierlib.readers.remarks import MAX_FAULTS, Findings
from pierlib.readers.words.headings import Headings


@dataclass(frozen=True)
class Form(Generic[Model]):
    """Describes one kind of schedule, such as a table of piers, to `read_schedule`. Only the model `row` is required.

    A setting that is a field of the model `whole` goes to that model. Any other goes to each row that leaves it blank.
    """

    row: type[Model]
    plural: str = "piers"  # what the rows are, and the key of their list in YAML
    whole: type[BaseModel] | None = None  # the values that the file gives only once, such as those of the deck
    extra: type[BaseModel] | None = None  # further columns, which `complete` turns into the row's own
    stand_ins: Mapping[str, str] | None = None  # a required field, and the column of `extra` that may take its place
    complete: Callable[[Entry], None] | None = None  # may change a row's data, or add faults and remarks to it
    conflicts: Callable[[Mapping[str, Any]], Iterable[tuple[str, str]]] | None = None  # yields (field, cause)
    results: ResultColumns | None = None  # identifies columns of results, which are left out
    yaml: Callable[[Path, Headings, Findings, str], Contents] = yaml_contents  # for a YAML file laid out another way


@dataclass(frozen=True)
class Schedule(Generic[Model]):
    """The validated contents of a file.

    `notes` are sentences on what was left out, and on how the rest was read. The caller must show them to the user.
    """

    rows: list[Model]
    job: Job
    notes: list[str]
    sheet: str | None = None  # the worksheet that the table is on
    whole: Any = None  # an instance of the Form's model `whole`, if it has one


def read_schedule(
    path: Path, form: Form[Model], sheet: str | None = None, columns: Mapping[str, str] | None = None
) -> Schedule[Model]:
    """Return the validated records of a table or a YAML file, or raise an InputError that lists every fault.

    `sheet` names a worksheet. `columns` maps the user's headings to pierlib's column names.
    """
    headings = Headings([model for model in (form.row, form.extra, form.whole) if model], columns)
    findings = Findings()
    if path.suffix.lower() not in YAML_ENDINGS:
        contents = table_contents(path, headings, findings, sheet, form.results)
    elif sheet is None:
        contents = form.yaml(path, headings, findings, form.plural)
    else:
        raise InputError(f"{path}: --sheet is for a workbook, and this file has no sheets")
    if findings.faults:  # a misspelt column must not also be reported as missing in every row
        optional = {name for name, field in form.row.model_fields.items() if field.default is None}
        findings.unusable |= optional - (contents.columns or optional)
    common, whole = _settings(path, contents, form, findings)
    _check_header(contents, common, form, findings)
    rows = list(_rows(path, contents, common, form, findings))
    findings.sentences += [f"--column {name!r} matches no heading." for name in headings.unused_renames()]
    if findings.faults:
        raise InputError(dict.fromkeys(findings.faults))
    if not rows:
        raise InputError([f"{path}: it holds no {form.plural}", *findings.notes])
    return Schedule(rows, Job(**contents.settings.job), findings.notes, contents.sheet, whole)


def _settings(path: Path, contents: Contents, form: Form[Any], findings: Findings) -> tuple[Entry, Any]:
    """Convert a file's settings. Return the Entry of values that every row inherits, and the form's `whole` model.

    The second is None if the form has no such model, or if a setting is faulty. Faults and notes go to `findings`.
    """
    common = Entry(Record(Folder(path.parent, findings.sentences)), "", lambda location, _: f"{path}, {location[0]}")
    for key, value, marks, place, where in contents.settings.items:
        name, earlier_faults = key.spec.name, len(common.record.faults)
        common.put(key, value, marks, where)
        common.inherited.setdefault(name, place)
        findings.faults += [f"{place}: {cause}" for _, cause in common.record.faults[earlier_faults:]]
        if name in common.data:
            findings.name(f"Settings for all the {form.plural}", f"{name} = {shown(common.data[name])} ({where})")
    findings.unusable |= {str(location[0]) for location, _ in common.record.faults}
    if form.whole is None:
        return common, None
    data = {name: common.data.pop(name) for name in form.whole.model_fields if name in common.data}
    earlier_faults = len(common.record.faults)
    whole = common.record.validated(form.whole, data)
    findings.faults += [
        f"{common.place(at) if at else path}: {cause}" for at, cause in common.record.faults[earlier_faults:]
    ]
    for location, note in common.record.remarks:
        if location[0] in data:
            findings.sentences.append(f"In {location[0]}, {note}.")
    return common, whole


def _check_header(contents: Contents, common: Entry, form: Form[Any], findings: Findings) -> None:
    """Record a fault for each required column that a table lacks, once and not for every row.

    A column that should be one setting for the whole file is a fault too. `common` holds the file's settings.
    """
    if contents.columns is None:
        return
    given = {*contents.columns, *common.data, *findings.unusable}
    for name, field in form.row.model_fields.items():
        if field.is_required() and given.isdisjoint((name, (form.stand_ins or {}).get(name))):
            findings.faults.append(f"{contents.header(name)}: it is required, and missing{contents.hint}")
            findings.unusable.add(name)
    of_rows = {*form.row.model_fields, *(form.extra.model_fields if form.extra else ())}
    for name in sorted(contents.columns - of_rows):
        findings.faults.append(f"{contents.header(name)}: it holds for all the {form.plural}; put it above the header")
        findings.unusable.add(name)


def _inherit(entry: Entry, common: Entry, findings: Findings) -> None:
    """Give a row the value of each setting in `common` that the row leaves blank.

    A row's own value overrides a setting, and is named in the notes.
    """
    faulty = {location[0] for location, _ in entry.record.faults}
    for name, value in common.data.items():
        if name not in entry.data and name not in faulty:
            entry.data[name], entry.inherited[name] = value, common.inherited[name]
            entry.record.remarks += [remark for remark in common.record.remarks if remark[0][0] == name]
        elif entry.data.get(name, value) != value:
            opening = f"Their own {name} was taken in place of the setting, {shown(value)}"
            findings.name(opening, f"{entry.name}, {shown(entry.data[name])}")


def _rows(path: Path, contents: Contents, common: Entry, form: Form[Model], findings: Findings) -> Iterator[Model]:
    """Yield each valid row of a file as the form's model, after applying the settings to it.

    Faults and notes go to `findings`. After MAX_FAULTS faults, an InputError is raised at once.
    """
    seen: dict[str, str] = {}
    for entry in contents.entries:
        _inherit(entry, common, findings)
        if form.complete:
            form.complete(entry)
        row = _validated(entry, form, findings.unusable)
        if isinstance(name := entry.data.get("name"), str) and seen.setdefault(name, entry.where) is not entry.where:
            entry.fault("name", f"the name is repeated; it is in {seen[name]} too")
        faults = [(at, cause) for at, cause in entry.record.faults if not at or at[0] not in findings.unusable]
        findings.faults += [f"{entry.place(location)}: {cause}" for location, cause in faults]
        for location, note in entry.record.remarks:
            findings.name(f"In {location[0]}, {note}", entry.name)
        if len(findings.faults) > MAX_FAULTS:
            listed = dict.fromkeys(findings.faults[:MAX_FAULTS])
            raise InputError([*listed, f"{path}: there are more faults; correct these first"])
        if row is not None:
            yield row


def _validated(entry: Entry, form: Form[Model], unusable: set[str]) -> Model | None:
    """Return a row as the form's model, or None after recording its faults in the entry.

    A fault of the whole row is reported at the columns that conflict, if the form can name them.
    `unusable` are the fields that have already been reported as faulty for the whole file.
    """
    record = entry.record
    try:
        return form.row.model_validate(entry.data)
    except ValidationError as error:
        causes = list(record.new_causes(error))
    record.faults += [(at, cause) for at, cause in causes if at]
    record.faults += _conflicts(entry.data, form, {*unusable, *(at[0] for at, _ in record.faults if at)})
    if not record.faults and not unusable:
        record.faults += causes
    return None


@cached
def _adapter(model: type[BaseModel], name: str) -> TypeAdapter[Any]:
    """Return a validator for one field of a model, with the field's limits, so that it can be checked on its own."""
    field = model.model_fields[name]
    limited: Any = Annotated[field.annotation, *field.metadata, None]
    return TypeAdapter(limited)


def _conflicts(data: dict[str, Any], form: Form[Any], faulty: set[str | int]) -> list[Fault]:
    """Return the conflicts between a row's valid values, leaving out the `faulty` fields.

    The model checks conflicts only when every field is valid. This lets the user see all of a row's faults at once.
    """
    if form.conflicts is None:
        return []
    values, model = {}, cast(Any, form.row)
    for name, field in form.row.model_fields.items():
        if name not in faulty and (name in data or not field.is_required()):
            with suppress(ValidationError):
                values[name] = _adapter(model, name).validate_python(data[name]) if name in data else field.default
    return [((column,), cause) for column, cause in form.conflicts(values)]
