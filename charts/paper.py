"""A sheet of A4, laid out in millimetres from its top left corner. `printing` turns it into a PNG or a PDF."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.path import Path

from .lettering import MM_PER_POINT, text_width, wrapped
from .style import INK, MUTED, RULE, printable

WIDTH, HEIGHT, LEFT, RIGHT = 210, 297, 14, 198
_LEADING = 1.35  # the distance from one line of text to the next, divided by the font size
_CAP_HEIGHT = 0.73  # the height of a capital letter, divided by the font size
_ALIGNMENT = {"left": 0.0, "centre": 0.5, "right": 1.0}


class Box(NamedTuple):
    """A rectangle on the sheet, in mm. (x, y) is its top left corner."""

    x: float
    y: float
    width: float
    height: float

    def outline(self) -> Path:
        """Return the rectangle as a closed path."""
        corners = np.array([(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)])
        return Path(corners * (self.width, self.height) + (self.x, self.y), closed=True)


class Pen(NamedTuple):
    """The style of a line. `width` is in points, and the lengths in `dashes` are multiples of the width."""

    color: Any = INK
    width: float = 0.5
    dashes: Sequence[float] = ()


class Stroke(NamedTuple):
    """One line or shape on the sheet, with its pen, its fill colour, and the box at which it is cut off."""

    path: Path
    pen: Pen | None
    fill: Any
    clip: Box | None


class Words(NamedTuple):
    """One line of text on the sheet. (x, y) is the left end of its baseline, in mm."""

    x: float
    y: float
    text: str
    size: float  # in points
    bold: bool
    color: Any
    angle: float  # in degrees, anticlockwise


class Paper:
    """An A4 sheet with a title and a footer, which collects the strokes and the text that are drawn on it.

    Text is shown as typed. A stroke covers the earlier strokes, and text lies over all strokes.
    """

    def __init__(self, title: str, subtitle: str, version: str) -> None:
        self.strokes: list[Stroke] = []
        self.words: list[Words] = []
        self.text(LEFT, 11, title, 13, bold=True)
        self.text(LEFT, 17.5, subtitle, min(9, 138 / text_width(subtitle, 1)))
        self.line([LEFT, RIGHT], [286, 286], Pen(RULE))
        self.text(LEFT, 287.5, f"pierlib {version}. The engineer remains responsible for the design.", 6.5, color=MUTED)

    def shape(self, path: Path, pen: Pen | None = None, fill: Any = None, clip: Box | None = None) -> None:
        """Draw a path, with an outline if it has a `pen` and filled if it has a `fill` colour."""
        self.strokes.append(Stroke(path, pen, fill, clip))

    def line(self, x: Any, y: Any, pen: Pen, clip: Box | None = None) -> None:
        """Draw a line through the points (x, y), in mm. A NaN leaves a gap."""
        self.shape(Path(np.column_stack([x, y])), pen, clip=clip)

    def arrow(self, start: Sequence[float], end: Sequence[float], pen: Pen, head: float = 1.6) -> None:
        """Draw an arrow from `start` to `end`, with a head that is `head` mm long."""
        tail, tip = complex(*start), complex(*end)
        if tail == tip:
            return
        back = head * (tail - tip) / abs(tail - tip)
        corners = np.array([tip, tip + back * (1 + 0.3j), tip + back * (1 - 0.3j), tip])
        self.line([start[0], end[0]], [start[1], end[1]], pen)
        self.shape(Path(np.column_stack([corners.real, corners.imag]), closed=True), fill=pen.color)

    def text(
        self, x: float, y: float, text: str, size: float = 8, bold: bool = False, color: Any = INK, align: str = "left"
    ) -> float:
        """Write one line of text, with the top of its capital letters at `y`. Return the y of the next line, in mm."""
        text = printable(text)
        start = x - _ALIGNMENT[align] * text_width(text, size, bold)
        self.words.append(Words(start, y + _CAP_HEIGHT * size * MM_PER_POINT, text, size, bold, color, 0))
        return y + size * _LEADING * MM_PER_POINT

    def upright_text(self, x: float, y: float, text: str, size: float) -> None:
        """Write one line of text that reads upwards, with the middle of its baseline at (x, y)."""
        self.words.append(Words(x, y + text_width(text, size) / 2, text, size, False, INK, 90))

    def paragraph(self, y: float, text: str, size: float = 8, bold: bool = False, color: Any = INK) -> float:
        """Write a paragraph across the sheet from `y` down. Return the y of the next paragraph, in mm."""
        for line in wrapped(text, size, bold, RIGHT - LEFT):
            y = self.text(LEFT, y, line, size, bold, color)
        return y + 0.15 * size

    def table(self, y: float, rows: Sequence[Sequence[str]], size: float = 7) -> float:
        """Write a table across the sheet, in smaller type if it would not fit. Return the y below it, in mm.

        The first row is the header.
        """
        widest = np.array([max(text_width(cell, 1, True) for cell in column) for column in zip(*rows, strict=True)])
        size = min(size, 0.85 * (RIGHT - LEFT) / widest.sum())
        gap = (RIGHT - LEFT - size * widest.sum()) / max(len(widest) - 1, 1)
        ends = LEFT + np.cumsum(size * widest + gap) - gap
        for number, row in enumerate(rows):
            for end, cell in zip(ends.tolist(), row, strict=True):
                below = self.text(end, y, cell, size, bold=number == 0, align="right")
            if number == 0:
                self.line([LEFT, RIGHT], [below - 0.3, below - 0.3], Pen())
                below += 0.8
            y = below
        return y + 1.5
