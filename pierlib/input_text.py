"""What the field of an input says about it, as text for people. inputs.py tells how an input is declared."""

import inspect
import re
from collections.abc import Iterable, Mapping
from typing import Any, Literal, NamedTuple, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

REQUIRED = "required"
_LONGEST_LIST = 8  # values; a longer default is given by its count and its ends
_LIMITS = ("ge", "gt", "le", "max_length")  # pydantic's names for them
# Up to 100 characters, ending with a word. This is far faster than textwrap, and it runs whenever pierlib starts.
_HELP_LINE = re.compile(r"\S.{0,99}(?!\S)")


class InputText(NamedTuple):
    """All that is said about one input. A part that does not apply is an empty string."""

    key: str  # as a user types it
    label: str
    meaning: str
    symbol: str
    unit: str  # only where the key does not end in its unit
    default: str  # a value, a rule in words, or REQUIRED
    allowed: str
    clause: str

    @property
    def full_label(self) -> str:
        """Return the label, followed by the symbol in brackets where there is one."""
        return f"{self.label} ({self.symbol})" if self.symbol else self.label

    @property
    def explanation(self) -> str:
        """Return the meaning, followed by the clause where one applies."""
        return f"{self.meaning} See {self.clause}." if self.clause else self.meaning


class Topic(NamedTuple):
    """Inputs that belong together, for a manual or for `help()`. `fields` holds them by name, in their order."""

    title: str
    fields: Mapping[str, FieldInfo]


def describe(name: str, field: FieldInfo) -> InputText:
    """Return the text about one input, from the `Description`, the default and the limits of its pydantic field."""
    details: Any = field.json_schema_extra or {}
    return InputText(
        key=field.alias or name,
        label=field.title or "",
        meaning=field.description or "",
        symbol=details.get("symbol", ""),
        unit=details.get("unit", ""),
        default=REQUIRED if field.is_required() else details.get("if_not_given") or _value_text(field.default),
        allowed=_allowed_text(field),
        clause=details.get("clause", ""),
    )


def parts_of(annotation: Any) -> list[Any]:
    """Return the plain types and the annotations inside a type. For `float | None` they are float and NoneType."""
    arguments = () if get_origin(annotation) is Literal else get_args(annotation)
    return [part for argument in arguments for part in parts_of(argument)] if arguments else [annotation]


def choices_of(field: FieldInfo) -> list[Any]:
    """Return the values that a field of a `Literal` type may take. For any other field the list is empty."""
    return [choice for part in parts_of(field.annotation) if get_origin(part) is Literal for choice in get_args(part)]


def _value_text(value: Any) -> str:
    """Return a default or a limit as a user would type it. None and a nested set of inputs give an empty string."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return re.sub(r"e\+?(-?)0*", r"e\1", f"{value:g}")  # 4e+06 becomes 4e6
    if isinstance(value, tuple) and len(value) > _LONGEST_LIST:
        return f"{len(value)} values from {_value_text(value[0])} to {_value_text(value[-1])}"
    if isinstance(value, tuple):
        return ", ".join(map(_value_text, value))
    return str(value) if isinstance(value, str | int) else ""


def _limits(field: FieldInfo, parts: list[Any]) -> dict[str, str]:
    """Return the limits on a field or on its items as text, by pydantic's names. `parts` are those of its type."""
    limits: dict[str, str] = {}
    for part in (field, *parts):
        for rule in part.metadata if isinstance(part, FieldInfo) else [part]:
            for name in _LIMITS:
                if hasattr(rule, name):
                    limits.setdefault(name, _value_text(getattr(rule, name)))
    return limits


def _allowed_text(field: FieldInfo) -> str:
    """Return the values that a field accepts: its choices, its range, or its greatest length."""
    parts = parts_of(field.annotation)
    if choices := choices_of(field):
        return ", ".join(map(str, choices))
    if bool in parts:
        return "yes, no"
    minimum, above, maximum, length = map(_limits(field, parts).get, _LIMITS)
    limits = []
    if minimum:
        limits.append(f"{minimum} to {maximum}" if maximum else f"{minimum} or more")
    elif above:
        limits.append(f"over {above}, up to {maximum}" if maximum else f"over {above}")
    if int in parts:
        limits.append("a whole number")
    if length:
        is_text = parts[0] is str and get_origin(field.annotation) not in (tuple, dict)
        limits.append(f"up to {length} {'characters' if is_text else 'items'}")
    return ", ".join(limits)


def _help_entry(text: InputText) -> str:
    """Return the lines of `help()` for one input: its key, what it means, and what it may be."""
    heading = f"{text.full_label}, in {text.unit}" if text.unit else text.full_label
    limits = [text.allowed and f"Allowed: {text.allowed}."]
    limits.append("Required." if text.default == REQUIRED else text.default and f"Default: {text.default}.")
    paragraphs = (f"{heading}. {text.explanation}", " ".join(filter(None, limits)))
    lines = [line for paragraph in paragraphs for line in _HELP_LINE.findall(paragraph)]
    return "\n    ".join([text.key, *lines])


def list_in_help(model: type[BaseModel], topics: Iterable[Topic]) -> None:
    """Make `help(model)` list these inputs by topic, after the model's own docstring.

    The signature above them loses its types, which would fill several screens. Type checkers read the source instead.
    """
    sections = [inspect.cleandoc(model.__doc__ or "")]
    for title, fields in topics:
        entries = (_help_entry(describe(name, field)) for name, field in fields.items())
        sections.append("\n".join([title, "-" * len(title), *entries]))
    model.__doc__ = "\n\n".join(sections)

    keywords = []
    for name, field in model.model_fields.items():
        default = inspect.Parameter.empty if field.is_required() else field.default
        keywords.append(inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default))
    model.__signature__ = inspect.Signature(keywords)
