"""HTML pages that need no other file. Users' text is escaped wherever a template prints it."""

import math
import re
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

import jinja2
from markupsafe import Markup

from pierlib._version import __version__
from pierlib.caching import cached
from pierlib.rounding import number, significant

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_BRIEF = 48  # letters
# In a name, these would turn round the text and the figures that follow it.
_CHANGES_OF_DIRECTION = re.compile("[\u202a-\u202e\u2066-\u2069]")


def svg(figure: "Figure", description: str) -> Markup:
    from pierlib.charts.style import inline_svg

    return Markup(inline_svg(figure, description))


def _brief(text: str) -> str:
    """A name on one line: its start and its end, if it is long."""
    text = " ".join(_CHANGES_OF_DIRECTION.sub("", text).split())
    return text if len(text) <= _BRIEF else f"{text[: _BRIEF // 2]}…{text[-_BRIEF // 2 :]}"


def _in_margin(text: str) -> Markup:
    """A CSS string for a page's margin. Every letter that could end the string or the style is written as its code."""
    return Markup('"' + "".join(c if c.isascii() and c.isalnum() else f"\\{ord(c):x} " for c in _brief(text)) + '"')


def _sentence(note: str) -> str:
    """With a capital, unless it starts with a column's name or a symbol, and a full stop."""
    first = note.partition(" ")[0]
    start = note[:1].upper() if first.isascii() and "_" not in first else note[:1]
    return start + note[1:] + ("" if note.endswith((".", "?")) else ".")


def _step_result(value: float) -> str:
    """What is over 1 never reads as 1."""
    if math.isnan(value) or value == -math.inf:
        return "none"
    return "1.0001" if 1 + 1e-9 < value < 1.0001 else significant(value)


@cached
def _environment() -> jinja2.Environment:
    loader = jinja2.FileSystemLoader(Path(__file__).parent / "templates")
    environment = jinja2.Environment(loader=loader, autoescape=True, trim_blocks=True, lstrip_blocks=True)
    environment.filters |= {
        "number": number,
        "significant": significant,
        "brief": _brief,
        "in_margin": _in_margin,
        "sentence": _sentence,
        "step_result": _step_result,
    }
    return environment


def render(template: str, **values: Any) -> str:
    page = _environment().get_template(template).render(version=__version__, today=date.today().isoformat(), **values)
    return _CHANGES_OF_DIRECTION.sub("", page)
