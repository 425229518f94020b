"""Writes small drawings directly as SVG.

A calculation sheet has dozens of them, and matplotlib would take longer to draw them than the calculation takes.
Lengths are in points, and y points down. All text is escaped.
"""

import html
import unicodedata
from collections.abc import Iterable, Sequence

import numpy as np

INK, MUTED, RULE, CONCRETE = "#1a1a1a", "#555555", "#d9d9d9", "#e9e9e9"
RED, BLUE, ORANGE = "#b3261e", "#0b5cad", "#c2510a"
LETTER = 3.9  # the width to allow for a letter, at the usual size

Point = Sequence[float] | np.ndarray


def shortened(text: str, width: float) -> str:
    """Return a text that fits in `width` points. If it is too long, its middle is replaced by an ellipsis."""
    max_letters = max(int(width / LETTER), 3)
    return text if len(text) <= max_letters else f"{text[: (max_letters - 1) // 2]}…{text[-(max_letters // 2) :]}"


def _escaped(text: str) -> str:
    """Return a text that is safe to put in SVG, with a space in place of each control character."""
    return html.escape("".join(" " if unicodedata.category(letter) == "Cc" else letter for letter in text))


def _path_data(points: Iterable[Point]) -> str:
    """Return the SVG path data of a line through the points."""
    return "M" + " ".join(f"{x:.2f},{y:.2f}" for x, y in points)


class Drawing:
    """An SVG drawing that is built up part by part. `description` is its text for screen readers."""

    def __init__(self, width: float, height: float, description: str) -> None:
        self.width, self.height, self.description = width, height, description
        self.parts: list[str] = []

    def lines(self, runs: Iterable[Iterable[Point]], colour: str = INK, width: float = 0.5, dashes: str = "") -> None:
        """Draw several lines in one style. Each of `runs` is the points of one line."""
        dashed = f' stroke-dasharray="{dashes}"' if dashes else ""
        path = "".join(map(_path_data, runs))
        self.parts.append(f'<path d="{path}" fill="none" stroke="{colour}" stroke-width="{width:.2f}"{dashed}/>')

    def line(self, *points: Point, colour: str = INK, width: float = 0.5, dashes: str = "") -> None:
        """Draw one line through the points."""
        self.lines([points], colour, width, dashes)

    def shape(self, *rings: Iterable[Point], fill: str = CONCRETE, edge: str = INK) -> None:
        """Draw a filled shape that is bounded by closed rings of points. A ring inside another is a hole."""
        path = "".join(f"{_path_data(ring)}z" for ring in rings)
        self.parts.append(f'<path d="{path}" fill="{fill}" fill-rule="evenodd" stroke="{edge}" stroke-width=".6"/>')

    def dots(self, points: Iterable[Point], diameter: float, colour: str = INK) -> None:
        """Draw a filled circle at each point."""
        path = "".join(f"M{x:.2f},{y:.2f}h.001" for x, y in points)
        self.parts.append(f'<path d="{path}" stroke="{colour}" stroke-width="{diameter:.2f}" stroke-linecap="round"/>')

    def crosses(self, points: Iterable[Point], size: float = 2, colour: str = INK) -> None:
        """Draw a diagonal cross at each point. `size` is half its width."""
        runs = [((x - size, y - rise), (x + size, y + rise)) for x, y in points for rise in (size, -size)]
        self.lines(runs, colour, 0.7)

    def text(
        self, at: Point, text: str, anchor: str = "middle", colour: str = INK, turned: bool = False, bold: bool = False
    ) -> None:
        """Write a text whose baseline passes through `at`. Text that is `turned` reads upwards."""
        place = f"translate({at[0]:.1f} {at[1]:.1f}){' rotate(-90)' if turned else ''}"
        look = f'text-anchor="{anchor}" fill="{colour}"' + (' font-weight="700"' if bold else "")
        self.parts.append(f'<text transform="{place}" {look}>{_escaped(text)}</text>')

    def dimension(self, start: Point, end: Point, label: str) -> None:
        """Draw a horizontal or vertical dimension line, with its label above it or on its left."""
        (x0, y0), (x1, y1) = start, end
        self.lines([(start, end), *(((x - 2, y + 2), (x + 2, y - 2)) for x, y in (start, end))], MUTED, 0.4)
        is_upright = abs(y1 - y0) > abs(x1 - x0)
        self.text((x0 - 2.5, (y0 + y1) / 2) if is_upright else ((x0 + x1) / 2, y0 - 2.5), label, turned=is_upright)

    def inset(self, at: Point, other: "Drawing") -> None:
        """Place another drawing with its top left corner at `at`. That drawing is cut off at its own edges."""
        box = f'x="{at[0]:.1f}" y="{at[1]:.1f}" width="{other.width:.1f}" height="{other.height:.1f}"'
        self.parts.append(f"<svg {box}>{''.join(other.parts)}</svg>")

    def __str__(self) -> str:
        """Return the drawing as an <svg> element for an HTML page."""
        box = f'viewBox="0 0 {self.width:.0f} {self.height:.0f}" font-size="7" stroke-linejoin="round"'
        return f'<svg {box} role="img" aria-label="{_escaped(self.description)}">{"".join(self.parts)}</svg>'
