"""Reads YAML as people type it, with limits on the work that a file can cause.

The data is built directly from the parser's events. That keeps each value's line number and refuses repeated keys.
It also avoids the surprises of YAML 1.1, where 3e-4 is text, 010 is eight, 1:30 is ninety and a pier called NO is
false.
"""

import os
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pierlib.errors import InputError
from pierlib.readers.formats.text import decode, read_bytes

MAX_VALUES = 1_000_000  # with every alias counted as all that it stands for
MAX_DEPTH = 30

_NULLS = frozenset(("", "~", "null", "Null", "NULL"))
_PASTED = re.compile(r"(?m)(?:^ *|(?<=[:-]))\xa0[ \xa0]*")  # no-break spaces, as copied from a page


@dataclass
class Document:
    """The data of a YAML file, with the line number of each item in its lists and mappings.

    `data` is None if the file is empty.
    """

    path: Path
    data: Any = None
    _lines: dict[int, tuple[Any, dict[Any, int]]] = field(default_factory=dict, repr=False)

    def line(self, location: Sequence[str | int], within: Any = None) -> int | None:
        """Return the line number of the value that a path of keys and indices leads to, for an error message.

        If the path exists only in part, return the line of its last existing step, or None if there is none.
        The path starts at `within`, a part of the data, or by default at the top.
        """
        part, line = self.data if within is None else within, None
        for step in location:
            lines = self._lines[id(part)][1] if id(part) in self._lines else {}
            if step not in lines:
                break
            part, line = part[step], lines[step]
        return line


def read_document(path: str | os.PathLike[str], notes: list[str] | None = None) -> Document:
    """Return a YAML file as plain dicts and lists, or raise an InputError if it is not valid.

    Every key and value is kept as the text that was typed, or None, because its field decides how it is converted.
    """
    import yaml

    path = Path(path)
    text = _PASTED.sub(lambda spaces: " " * len(spaces[0]), decode(read_bytes(path), path, notes))
    builder = _Builder(Document(path))
    try:
        builder.build(yaml.parse(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader)))
    except yaml.MarkedYAMLError as error:
        builder.faults.append(_syntax_fault(error, text, path))
    except yaml.YAMLError as error:
        builder.faults.append(f"{path}: this is not YAML: {str(error).splitlines()[0]}")
    if builder.faults:
        raise InputError(builder.faults)
    return builder.document


def _syntax_fault(error: Any, text: str, path: Path) -> str:
    """Return the YAML parser's error as a message that names the file and the line."""
    number = error.problem_mark.line
    line = "".join(text.split("\n")[number : number + 1])
    cause = "indent with spaces, not tabs" if re.match(r" *\t", line) else error.problem
    if error.context_mark and error.context_mark.line != number:
        cause += f" ({error.context} from line {error.context_mark.line + 1})"
    return f"{path}, line {number + 1}: this is not valid YAML: {cause}"


@dataclass(slots=True)
class _OpenContainer:
    """A YAML list or mapping that is still being read. `key` is a mapping's key that is waiting for its value."""

    items: Any
    line: int = 0
    anchor: str | None = None
    count_before: int = 0
    lines: dict[Any, int] = field(default_factory=dict)
    key: str | None = None


class _Builder:
    """Builds a Document from the YAML parser's events. `open` is the stack of unfinished lists and mappings."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.faults: list[str] = []
        self.anchors: dict[str, tuple[Any, int]] = {}
        self.open = [_OpenContainer([])]
        self.count = 0

    def build(self, events: Iterable[Any]) -> None:
        """Fill the document from the parser's events. Raise an InputError for deep nesting or a second document."""
        for event in events:
            kind, line = type(event).__name__, event.start_mark.line + 1
            if kind == "ScalarEvent":
                self._scalar(event, line)
            elif kind in ("MappingStartEvent", "SequenceStartEvent"):
                self._check_tag(event, line)
                if len(self.open) > MAX_DEPTH:
                    raise self._refusal(line, f"the data is nested deeper than the limit of {MAX_DEPTH} levels")
                self.open.append(
                    _OpenContainer({} if kind == "MappingStartEvent" else [], line, event.anchor, self.count)
                )
            elif kind in ("MappingEndEvent", "SequenceEndEvent"):
                self._close(self.open.pop())
            elif kind == "AliasEvent":
                if event.anchor not in self.anchors:
                    raise self._refusal(line, f"*{event.anchor} refers to no complete &{event.anchor} above it")
                self._add(*self.anchors[event.anchor], line)
        top = self.open[0]
        filled = [i for i, data in enumerate(top.items) if data is not None]
        if len(filled) > 1:
            raise self._refusal(top.lines[filled[1]], "a second document starts here; remove the --- above it")
        self.document.data = top.items[filled[0]] if filled else None

    def _scalar(self, event: Any, line: int) -> None:
        """Add a single key or value as text. An unquoted value that is empty or null becomes None."""
        value, parent = event.value, self.open[-1]
        if event.tag:
            self._check_tag(event, line)
        is_key = parent.key is None and type(parent.items) is dict
        if not is_key and not event.style and not (event.tag or "").endswith(":str"):
            value = None if value in _NULLS else value
        if event.anchor:
            self.anchors[event.anchor] = value, 1
        self._add(value, 0 if is_key else 1, line)

    def _check_tag(self, event: Any, line: int) -> None:
        """Raise an InputError if a value has a YAML tag other than those of the basic types."""
        if event.tag and not re.fullmatch(r"tag:yaml.org,2002:(str|int|float|bool|null|map|seq)", event.tag):
            raise self._refusal(line, f"the tag {event.tag!r} is not supported; put text that starts with ! in quotes")

    def _add(self, value: Any, count: int, line: int) -> None:
        """Put a finished value in the innermost open list or mapping, or keep it as that mapping's next key.

        `count` is the number of values that it stands for, which is more than 1 for an alias of a list or a mapping.
        """
        self._count(count, line)
        parent = self.open[-1]
        if type(parent.items) is list:
            parent.lines[len(parent.items)] = line
            parent.items.append(value)
        elif parent.key is not None:
            parent.items[parent.key] = value
            parent.key = None
        elif not isinstance(value, str):
            raise self._refusal(line, "a key must be plain text")
        else:
            if value in parent.lines:
                cause = f"the key {value!r} is repeated; it is on line {parent.lines[value]} too"
                self.faults += self._refusal(line, cause).faults
            parent.key, parent.lines[value] = value, line

    def _count(self, count: int, line: int) -> None:
        """Count more values, and raise an InputError beyond MAX_VALUES.

        Aliases could otherwise multiply without limit.
        """
        self.count += count
        if self.count > MAX_VALUES:
            raise self._refusal(line, f"the file holds over {MAX_VALUES} values, counting what its aliases repeat")

    def _close(self, part: _OpenContainer) -> None:
        """Finish a list or a mapping, and add it to its parent.

        A mapping with the merge key << takes the keys that it lacks from the mappings given under that key.
        """
        if type(part.items) is dict and "<<" in part.items:
            merged, line = part.items.pop("<<"), part.lines.pop("<<")
            for source in merged if isinstance(merged, list) else [merged]:
                if not isinstance(source, dict):
                    raise self._refusal(line, "<< must be followed by a mapping, or an alias of one")
                for key, value in source.items():
                    part.items.setdefault(key, value)
                    part.lines.setdefault(key, self.document.line([key], source) or line)
        self.document._lines[id(part.items)] = part.items, part.lines  # holding the items keeps their id unique
        if part.anchor:
            self.anchors[part.anchor] = part.items, self.count - part.count_before + 1
        self._add(part.items, 1, part.line)

    def _refusal(self, line: int, cause: str) -> InputError:
        """Return an InputError that names the file and the line."""
        return InputError(f"{self.document.path}, line {line}: {cause}")
