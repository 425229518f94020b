"""The colours and line styles that every drawing shares, and the export of a matplotlib figure as SVG."""

import html
import io
import re
import unicodedata
from contextlib import AbstractContextManager
from typing import Any

import matplotlib.style
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure

INK, MUTED, RULE, FINE_RULE = "#1a1a1a", "#555555", "#b4b4b4", "#e2e2e2"
LIMIT, SAFE = "#b3261e", "#2b6ca3"  # red and blue stay apart for colour-blind readers
PALETTE = ("#1a1a1a", "#0b5cad", "#c2510a", "#0d7a55", "#7b3294", "#8a6d00", "#b0246a", "#3f7f93")
# Long strokes and short gaps: distinct in greyscale, and a ruler still meets the line.
DASHES: tuple[Any, ...] = (
    "solid", (0, (9, 1.5)), (0, (7, 1.2, 1, 1.2)), (0, (3, 1.2)), (0, (7, 1.2, 1, 1.2, 1, 1.2)),
    (0, (14, 1.5, 3, 1.5)), (0, (3, 1.2, 1, 1.2)), (0, (5, 3)),
)  # fmt: skip

_SETTINGS = {
    "font.size": 8,
    "text.color": INK,
    "axes.edgecolor": INK,
    "axes.linewidth": 0.6,
    "axes.titlesize": 9,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": FINE_RULE,
    "grid.linewidth": 0.5,
    "lines.linewidth": 1.3,
    "legend.frameon": False,
    "pdf.fonttype": 42,
    "svg.fonttype": "none",
}


def styled() -> AbstractContextManager[None]:
    """Return a context in which to draw and save figures with pierlib's style, ignoring the user's matplotlibrc."""
    return matplotlib.style.context(["default", _SETTINGS])


def series(index: int) -> dict[str, Any]:
    """Return the colour and dashes of the curve with this index in a family, as keywords for matplotlib's `plot`."""
    return {"color": PALETTE[index % len(PALETTE)], "linestyle": DASHES[(index + index // len(DASHES)) % len(DASHES)]}


def lighter(color: str, strength: float = 0.42) -> tuple[float, float, float]:
    """Return a colour mixed with white. Unlike transparency, this prints the same everywhere.

    `strength` is 1 for the full colour and 0 for white.
    """
    red, green, blue = (1 - strength * (1 - part) for part in to_rgb(color))
    return red, green, blue


def printable(text: object) -> str:
    """Return a text on one line, with a space in place of each control character."""
    return "".join(" " if unicodedata.category(letter) == "Cc" else letter for letter in str(text))


def plain(text: object) -> str:
    """Return a user's text escaped for matplotlib, so that it is shown as typed and never read as mathematics."""
    return printable(text).replace("$", r"\$")


def inline_svg(figure: Figure, description: str) -> str:
    """Return a figure as an <svg> element for an HTML page.

    It scales to its container, and several can share a page.
    """
    buffer = io.StringIO()
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "pierlib"}):
        figure.savefig(buffer, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
    text = buffer.getvalue()
    box = re.findall(r'viewBox="[^"]*"', text)[0]
    body = text[text.index(">", text.index("<svg")) + 1 :]
    body = re.sub(r"<style.*?</style>", "", body, count=1, flags=re.DOTALL)  # it would style the whole page
    body = re.sub(r'<g id="[^"]*"', "<g", body)  # the ids that remain are hashes of their content
    look = 'stroke-linejoin="round" stroke-linecap="butt"'
    return f'<svg {box} {look} role="img" aria-label="{html.escape(printable(description))}">{body}'
