"""Graph paper on a sheet: linear scales from zero, a fine grid, and curves that are labelled where there is room."""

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
_ENOUGH_ROOM = 2.0  # mm round a label
_MARKERS = {"circle": Path.unit_circle(), "triangle": Path([(0, -1.2), (1.05, 0.7), (-1.05, 0.7), (0, 0)], closed=True)}


def series_pen(index: int, width: float = 1.1) -> Pen:
    """For a family's `index`th curve."""
    look = series(index)
    return Pen(look["color"], width, () if look["linestyle"] == "solid" else look["linestyle"][1])


def round_step(least: float) -> float:
    """The least of 1, 2 or 5 times a power of ten that is no smaller."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least * (1 - 1e-9))


def round_top(largest: float) -> float:
    """The end of a scale from zero that holds this."""
    if not largest > 0:
        return 1.0
    step = round_step(largest / 10)
    return step * math.ceil(largest / step - 1e-9)


def marker(paper: Paper, x: float, y: float, kind: str, color: Any, radius: float = 0.75) -> None:
    """An open circle or a filled triangle."""
    path = _MARKERS[kind].transformed(Affine2D().scale(radius).translate(x, y))
    if kind == "circle":
        paper.shape(path, Pen(color, 0.9), fill="white")
    else:
        paper.shape(path, fill=color)


def _rulings(end: float, length: float) -> tuple[np.ndarray, np.ndarray, int]:
    """Along a scale of this length in mm: the numbered values, the finely ruled ones, and the decimals to print."""
    step = round_step(end * _MIN_SPACING / length)
    parts = 4 if f"{step:.0e}".startswith("2") else 5
    numbered, fine = (np.arange(0, end * (1 + 1e-9), each) for each in (step, step / parts))
    return numbered, fine, max(-math.floor(math.log10(step) + 1e-9), 0)


class Graph:
    """`right` and `top` are the ends of its scales."""

    def __init__(self, paper: Paper, box: Box, right: float, top: float, size: float = 6.8) -> None:
        self.paper, self.box, self.right, self.top = paper, box, right, top
        self._size = size
        self._taken = [np.empty((0, 2))]  # points on the sheet that a label should keep away from
        self._unseen = 0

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
        """Its place on the sheet."""
        return self.box.x + self.box.width * value / self.right

    def y(self, value: Any) -> Any:
        return self.box.y + self.box.height * (1 - value / self.top)

    def _rule(self, across: np.ndarray, up: np.ndarray, pen: Pen) -> None:
        ends = [((x, self.y(0)), (x, self.box.y)) for x in self.x(across)]
        ends += [((self.box.x, y), (self.x(self.right), y)) for y in self.y(up)]
        self.paper.shape(Path(np.reshape(ends, (-1, 2)), [Path.MOVETO, Path.LINETO] * len(ends)), pen)

    def name_axes(self, across: str, up: str = "") -> None:
        box, size = self.box, self._size + 0.4
        self.paper.text(box.x + box.width / 2, box.y + box.height + 4.4, across, size, align="centre")
        if up:
            self.paper.upright_text(box.x - 10, box.y + box.height / 2, up, size)

    def title(self, text: str, size: float = 8.5) -> None:
        self.paper.text(self.box.x, self.box.y - 1.8 - 0.26 * size, text, size, bold=True)

    def _seen(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """Points on the sheet, about a millimetre apart across it, along the part of a curve that is in view."""
        along = np.linspace(0, self.right, int(self.box.width))
        values = np.interp(along, x, y, left=np.nan, right=np.nan)
        is_seen = (values >= 0) & (values <= self.top)
        return np.column_stack([self.x(along[is_seen]), self.y(values[is_seen])])

    def curve(self, x: np.ndarray, y: np.ndarray, pen: Pen) -> None:
        """A NaN leaves a gap. A curve of one point is a dot."""
        if not np.isfinite(y).any():
            return
        if len(x) == 1:
            self.mark(x[0], y[0], "circle", pen.color, 0.25)
            return
        self.paper.line(self.x(x), self.y(y), pen, clip=self.box)
        self._taken.append(self._seen(x, y))

    def mark(self, x: float, y: float, kind: str, color: Any, radius: float = 0.75) -> None:
        """Unless it has no number, or lies off the scales."""
        if 0 <= x <= self.right and 0 <= y <= self.top:
            marker(self.paper, self.x(x), self.y(y), kind, color, radius)
            self._taken.append(np.array([[self.x(x), self.y(y) + side] for side in (-radius, radius)]))

    def label(self, x: np.ndarray, y: np.ndarray, text: str, color: Any) -> None:
        """On a curve that has been drawn, as far right as it is clear of all else; so draw every curve first."""
        half = np.array([text_width(text, _LABEL_SIZE) / 2 + 0.3, _LABEL_SIZE * MM_PER_POINT / 2])
        own = self._seen(x, y)
        corner, sides = np.array(self.box[:2]), np.array(self.box[2:])
        if not len(own):
            if np.any(y[x <= self.right] > self.top):
                self._name_unseen(text, color)
            return
        places = np.clip(own[::-2], corner + half + 0.4, corner + sides - half - 0.4)
        taken = np.concatenate(self._taken)
        others = taken[np.abs(taken[:, 1] - np.interp(taken[:, 0], *own.T)) > 0.05]
        clear_x, clear_y = (np.abs(places[:, None, k] - others[:, k]) - half[k] for k in (0, 1))
        room = np.maximum(clear_x, clear_y).min(axis=1, initial=_ENOUGH_ROOM)
        shifted = np.abs(places - own[::-2]).max(axis=1)  # off its curve, to stay within the frame
        self._write(places[np.argmax(room - 2 * shifted)], half, text, color)

    def _name_unseen(self, text: str, color: Any) -> None:
        words = f"{text}: above this scale"
        half = np.array([text_width(words, _LABEL_SIZE) / 2 + 0.3, _LABEL_SIZE * MM_PER_POINT / 2])
        corner = np.array([self.x(self.right), self.y(0) - 2.5 * self._unseen])
        self._write(corner - half - 0.6, half, words, color)
        self._unseen += 1

    def _write(self, centre: np.ndarray, half: np.ndarray, text: str, color: Any) -> None:
        self.paper.shape(Box(*(centre - half), *(2 * half)).outline(), fill="white")
        self.paper.text(centre[0], centre[1] - 0.8, text, _LABEL_SIZE, color=color, align="centre")
        self._taken.append(centre + half * [(across, up) for across in (-1, 0, 1) for up in (-1, 1)])
