"""Turns pydantic's validation errors into messages for the person who wrote the file."""

import difflib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, get_args

from pydantic import BaseModel, ValidationError

from pierlib.readers.formats.documents import Document

Location = tuple[str | int, ...]

_LONGEST_SHOWN = 60
_NOT_NUMBER, _NOT_WHOLE = "{input} is not a number", "{input} is not a whole number"
_NOT_MAPPING, _NOT_LIST = "expected keys with values, not {input}", "expected a list, not {input}"
_CAUSES = {
    "missing": "it is required, and missing",
    "greater_than": "{input} must be over {gt}",
    "greater_than_equal": "{input} is under the minimum allowed, {ge}",
    "less_than": "{input} must be under {lt}",
    "less_than_equal": "{input} is over the maximum allowed, {le}",
    "literal_error": "{input} is not one of {expected}",
    "finite_number": "{input} is not a finite number",
    "too_short": "it has {actual_length} items, and needs at least {min_length}",
    "too_long": "it has more than the {max_length} items allowed",
    "string_too_long": "it is longer than {max_length} characters",
    "string_type": "expected text, not {input}",
    "string_pattern_mismatch": "{input} is not of the form that it needs",
    "value_error": "{error}",
    **dict.fromkeys(("float_parsing", "float_type"), _NOT_NUMBER),
    **dict.fromkeys(("int_parsing", "int_type", "int_from_float"), _NOT_WHOLE),
    **dict.fromkeys(("bool_parsing", "bool_type"), "{input} is neither yes nor no"),
    **dict.fromkeys(("model_type", "dict_type", "model_attributes_type"), _NOT_MAPPING),
    **dict.fromkeys(("list_type", "tuple_type"), _NOT_LIST),
}


def causes(error: ValidationError) -> Iterator[tuple[Location, str]]:
    """Yield (location, cause in plain words) for each of pydantic's errors. A location is keys and list indices."""
    faults = error.errors(include_url=False)
    parents = {fault["loc"][:n] for fault in faults for n in range(len(fault["loc"]))}
    for fault in faults:
        location, kind = fault["loc"], fault["type"]
        if kind not in _CAUSES:
            yield location, fault["msg"][:1].lower() + fault["msg"][1:]
        elif kind != "too_short" or location not in parents:  # pydantic does not count a list's faulty items
            facts = {name: f"{v:g}" if isinstance(v, float) else v for name, v in fault.get("ctx", {}).items()}
            yield location, _CAUSES[kind].format(input=shown(fault["input"]), **facts)


def placed(source: Document, location: Sequence[str | int], cause: str) -> str:
    """Return an error message with its place in a YAML file, such as `file, line 3, bars[2].x_m: cause`."""
    parts: list[object] = [source.path, dotted(location)]
    if line := source.line(location):
        parts.insert(1, f"line {line}")
    return f"{', '.join(str(part) for part in parts if part)}: {cause}"


def dotted(location: Sequence[str | int]) -> str:
    """Return a location as text, such as `bars[2].x_m`. List items are counted from 1, as users count them."""
    steps = (f"[{step + 1}]" if isinstance(step, int) else f".{label(step)}" for step in location)
    return "".join(steps).removeprefix(".")


def label(text: str) -> str:
    """Return a user's text in a form that is safe to quote in a message: shortened, printable and on one line."""
    short = text if len(text) <= _LONGEST_SHOWN else text[:_LONGEST_SHOWN] + "..."
    return "".join(c if c.isprintable() else " " if c.isspace() else repr(c)[1:-1] for c in short)


def shown(value: Any) -> str:
    """Return a user's value as it is quoted in a message. A list or a mapping is only named, and not printed."""
    if isinstance(value, Mapping | list | tuple):
        return "keys with values" if isinstance(value, Mapping) else "a list"
    if isinstance(value, float):
        return f"{value:.10g}"
    if value is None:
        return "an empty value"
    return f"'{label(value)}'" if isinstance(value, str) else label(str(value))


def unknown(what: str, name: str, known: Iterable[str]) -> str:
    """Return the error message for an unknown name, with the most similar of the `known` names as a suggestion.

    `what` is the kind of name, such as "key", "column" or "sheet".
    """
    names = {option.casefold(): option for option in known}
    if near := difflib.get_close_matches(name[:_LONGEST_SHOWN].casefold(), names, n=1):
        return f"unknown {what}; did you mean {names[near[0]]}?"
    if name.isdigit() and what == "key":
        return "unknown key; is it the end of a number with a decimal comma?"
    return f"unknown {what}" + (f"; the {what}s are {', '.join(names.values())}" if 0 < len(names) <= 15 else "")


def models_in(annotation: Any) -> list[type[BaseModel]]:
    """Return the pydantic models that a type annotation holds, looking inside unions and containers."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return [annotation]
    return [model for argument in get_args(annotation) for model in models_in(argument)]
