"""The rendering of self-contained HTML pages. Users' text is escaped wherever a template prints it."""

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

_MAX_NAME_LENGTH = 48  # characters
# Unicode's controls of writing direction. In a name, they would reverse the text and the numbers that follow.
_CHANGES_OF_DIRECTION = re.compile("[\u202a-\u202e\u2066-\u2069]")


def svg(figure: "Figure", description: str) -> Markup:
    """Return a matplotlib figure as SVG markup to put inside a page. `description` is its text for screen readers."""
    from pierlib.charts.style import inline_svg

    return Markup(inline_svg(figure, description))


def _brief(text: str) -> str:
    """Return a user's name for something on one line, with its middle replaced by "…" if it is too long."""
    text = " ".join(_CHANGES_OF_DIRECTION.sub("", text).split())
    half = _MAX_NAME_LENGTH // 2
    return text if len(text) <= _MAX_NAME_LENGTH else f"{text[:half]}…{text[-half:]}"


def _in_margin(text: str) -> Markup:
    """Return a user's text as a CSS string, for the margin of a printed page.

    Every character but ASCII letters and digits is escaped, so the text cannot end the string or the style sheet.
    """
    return Markup('"' + "".join(c if c.isascii() and c.isalnum() else f"\\{ord(c):x} " for c in _brief(text)) + '"')


def _sentence(note: str) -> str:
    """Return a note as a sentence, with a full stop, and a capital unless it starts with a key or a Greek symbol."""
    first = note.partition(" ")[0]
    start = note[:1].upper() if first.isascii() and "_" not in first else note[:1]
    return start + note[1:] + ("" if note.endswith((".", "?")) else ".")


def _in_sentence(title: str) -> str:
    """Return a title for use inside a sentence. Only its first letter is lowered, so that "SLS" keeps its capitals."""
    return title[:1].lower() + title[1:]


def _step_result(value: float) -> str:
    """Return the result of a step of working as text, to five significant digits, or "none" if it has no value.

    A value just over 1 is printed as 1.0001, so that a failing utilisation never reads as 1.
    """
    if math.isnan(value) or value == -math.inf:
        return "none"
    return "1.0001" if 1 + 1e-9 < value < 1.0001 else significant(value)


@cached
def _environment() -> jinja2.Environment:
    """Return the Jinja environment that loads the templates, with HTML escaping and pierlib's filters."""
    loader = jinja2.FileSystemLoader(Path(__file__).parent / "templates")
    environment = jinja2.Environment(loader=loader, autoescape=True, trim_blocks=True, lstrip_blocks=True)
    environment.filters |= {
        "number": number,
        "significant": significant,
        "brief": _brief,
        "in_margin": _in_margin,
        "sentence": _sentence,
        "in_sentence": _in_sentence,
        "step_result": _step_result,
    }
    return environment


def render(template: str, **values: Any) -> str:
    """Return the HTML of a template filled with these values, pierlib's version and today's date."""
    page = _environment().get_template(template).render(version=__version__, today=date.today().isoformat(), **values)
    return _CHANGES_OF_DIRECTION.sub("", page)
