"""Draws graphs on a sheet, with linear scales from zero, a fine grid, and labels on the curves."""

import math
from typing import Any

import numpy as np
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from .lettering import MM_PER_POINT, text_width
from .paper import Box, Paper, Pen
from .style import FINE_RULE, INK, RULE, series

_MIN_SPACING = 6.5  # mm between numbered lines
_LABEL_SIZE = 6.2  # points
_LABEL_CLEARANCE = 2.0  # the clear space round a label that is enough, in mm
_MARKERS = {"circle": Path.unit_circle(), "triangle": Path([(0, -1.2), (1.05, 0.7), (-1.05, 0.7), (0, 0)], closed=True)}


def series_pen(index: int, width: float = 1.1) -> Pen:
    """Return the pen for the curve with this index in a family. Each curve has its own colour and dashes."""
    look = series(index)
    return Pen(look["color"], width, () if look["linestyle"] == "solid" else look["linestyle"][1])


def round_step(minimum: float) -> float:
    """Return the smallest number that is 1, 2 or 5 times a power of ten and is not under `minimum`."""
    power = 10.0 ** math.floor(math.log10(minimum))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= minimum * (1 - 1e-9))


def round_top(largest: float) -> float:
    """Return a round upper end for a scale that starts at zero and must hold `largest`."""
    if not largest > 0:
        return 1.0
    step = round_step(largest / 10)
    return step * math.ceil(largest / step - 1e-9)


def marker(paper: Paper, x: float, y: float, kind: str, color: Any, radius: float = 0.75) -> None:
    """Draw an open "circle" or a filled "triangle" at (x, y) on the sheet. All lengths are in mm."""
    path = _MARKERS[kind].transformed(Affine2D().scale(radius).translate(x, y))
    if kind == "circle":
        paper.shape(path, Pen(color, 0.9), fill="white")
    else:
        paper.shape(path, fill=color)


def _rulings(end: float, length: float) -> tuple[np.ndarray, np.ndarray, int]:
    """Return the values of a scale's numbered grid lines, those of its fine lines, and the decimals to print.

    The scale runs from zero to `end`, over `length` mm.
    """
    step = round_step(end * _MIN_SPACING / length)
    parts = 4 if f"{step:.0e}".startswith("2") else 5
    numbered, fine = (np.arange(0, end * (1 + 1e-9), spacing) for spacing in (step, step / parts))
    return numbered, fine, max(-math.floor(math.log10(step) + 1e-9), 0)


class Graph:
    """A graph in a `box` of the sheet. Its frame, grid and numbers are drawn when it is created.

    The horizontal scale runs from zero to `right`, and the vertical scale from zero to `top`.
    """

    def __init__(self, paper: Paper, box: Box, right: float, top: float, size: float = 6.8) -> None:
        self.paper, self.box, self.right, self.top = paper, box, right, top
        self._size = size
        self._occupied = [np.empty((0, 2))]  # points on the sheet that a label should keep away from
        self._off_scale_count = 0

        across, fine_across, x_decimals = _rulings(right, box.width)
        up, fine_up, y_decimals = _rulings(top, box.height)
        self._rule(fine_across, fine_up, Pen(FINE_RULE, 0.3))
        self._rule(across, up, Pen(RULE, 0.4))
        paper.shape(box.outline(), Pen(INK, 0.6))
        for value in across.tolist():
            paper.text(self.x(value), box.y + box.height + 1.2, f"{value:.{x_decimals}f}", size, align="centre")
        for value in up.tolist():
            paper.text(box.x - 1, self.y(value) - 0.9, f"{value:.{y_decimals}f}", size, align="right")

    def x(self, value: Any) -> Any:
        """Return the x on the sheet, in mm, of a value on the horizontal scale."""
        return self.box.x + self.box.width * value / self.right

    def y(self, value: Any) -> Any:
        """Return the y on the sheet, in mm, of a value on the vertical scale."""
        return self.box.y + self.box.height * (1 - value / self.top)

    def _rule(self, across: np.ndarray, up: np.ndarray, pen: Pen) -> None:
        """Draw vertical grid lines at the values `across`, and horizontal ones at the values `up`."""
        ends = [((x, self.y(0)), (x, self.box.y)) for x in self.x(across)]
        ends += [((self.box.x, y), (self.x(self.right), y)) for y in self.y(up)]
        self.paper.shape(Path(np.reshape(ends, (-1, 2)), [Path.MOVETO, Path.LINETO] * len(ends)), pen)

    def name_axes(self, across: str, up: str = "") -> None:
        """Write the names of the horizontal axis (`across`) and the vertical axis (`up`)."""
        box, size = self.box, self._size + 0.4
        self.paper.text(box.x + box.width / 2, box.y + box.height + 4.4, across, size, align="centre")
        if up:
            self.paper.upright_text(box.x - 10, box.y + box.height / 2, up, size)

    def title(self, text: str, size: float = 8.5) -> None:
        """Write a title above the graph."""
        self.paper.text(self.box.x, self.box.y - 1.8 - 0.26 * size, text, size, bold=True)

    def _visible_points(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """Return points along the visible part of a curve, in mm on the sheet, about 1 mm apart horizontally.

        They are used to place labels clear of the curves.
        """
        along = np.linspace(0, self.right, int(self.box.width))
        values = np.interp(along, x, y, left=np.nan, right=np.nan)
        is_seen = (values >= 0) & (values <= self.top)
        return np.column_stack([self.x(along[is_seen]), self.y(values[is_seen])])

    def curve(self, x: np.ndarray, y: np.ndarray, pen: Pen) -> None:
        """Draw a curve, cut off at the graph's frame. A NaN leaves a gap, and a curve of one point is a dot."""
        if not np.isfinite(y).any():
            return
        if len(x) == 1:
            self.mark(x[0], y[0], "circle", pen.color, 0.25)
            return
        self.paper.line(self.x(x), self.y(y), pen, clip=self.box)
        self._occupied.append(self._visible_points(x, y))

    def mark(self, x: float, y: float, kind: str, color: Any, radius: float = 0.75) -> None:
        """Draw a marker at the values (x, y), unless either is NaN or lies outside the scales."""
        if 0 <= x <= self.right and 0 <= y <= self.top:
            marker(self.paper, self.x(x), self.y(y), kind, color, radius)
            self._occupied.append(np.array([[self.x(x), self.y(y) + side] for side in (-radius, radius)]))

    def label(self, x: np.ndarray, y: np.ndarray, text: str, color: Any) -> None:
        """Write a label on the curve (x, y), as far to the right as it is clear of other curves and labels.

        Draw every curve first, because the label avoids only what is already drawn.
        """
        half_size = np.array([text_width(text, _LABEL_SIZE) / 2 + 0.3, _LABEL_SIZE * MM_PER_POINT / 2])
        own = self._visible_points(x, y)
        corner, sides = np.array(self.box[:2]), np.array(self.box[2:])
        if not len(own):
            if np.any(y[x <= self.right] > self.top):
                self._name_off_scale(text, color)
            return
        places = np.clip(own[::-2], corner + half_size + 0.4, corner + sides - half_size - 0.4)
        taken = np.concatenate(self._occupied)
        others = taken[np.abs(taken[:, 1] - np.interp(taken[:, 0], *own.T)) > 0.05]
        clear_x, clear_y = (np.abs(places[:, None, k] - others[:, k]) - half_size[k] for k in (0, 1))
        clearance = np.maximum(clear_x, clear_y).min(axis=1, initial=_LABEL_CLEARANCE)
        shifted = np.abs(places - own[::-2]).max(axis=1)  # off its curve, to stay within the frame
        self._write(places[np.argmax(clearance - 2 * shifted)], half_size, text, color)

    def _name_off_scale(self, text: str, color: Any) -> None:
        """Write a note in the bottom right corner that names a curve that lies wholly above the scale."""
        words = f"{text}: above this scale"
        half = np.array([text_width(words, _LABEL_SIZE) / 2 + 0.3, _LABEL_SIZE * MM_PER_POINT / 2])
        corner = np.array([self.x(self.right), self.y(0) - 2.5 * self._off_scale_count])
        self._write(corner - half - 0.6, half, words, color)
        self._off_scale_count += 1

    def _write(self, centre: np.ndarray, half: np.ndarray, text: str, color: Any) -> None:
        """Write a label on a white box, and record the box so that later labels avoid it.

        `centre` is the box's centre, and `half` is half its width and height, in mm.
        """
        self.paper.shape(Box(*(centre - half), *(2 * half)).outline(), fill="white")
        self.paper.text(centre[0], centre[1] - 0.8, text, _LABEL_SIZE, color=color, align="centre")
        self._occupied.append(centre + half * [(across, up) for across in (-1, 0, 1) for up in (-1, 1)])
