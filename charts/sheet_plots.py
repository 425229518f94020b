"""The plots of a calculation sheet: curves against a limit, and the cost of a viaduct's options."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from .svg import BLUE, INK, LETTER, MUTED, ORANGE, RED, RULE, Drawing, shortened

_LOOKS = ((INK, ""), (BLUE, "6 1.5"), (ORANGE, "2 1.3"))  # distinct in greyscale too
_PALE = "#a8a8a8"
_MAX_PANELS = 4  # side by side


class Scale(NamedTuple):
    """Round values that cover a range, and where on the paper the first and the last lie."""

    ticks: np.ndarray
    start: float
    end: float

    def at(self, value: np.ndarray | float) -> np.ndarray:
        return np.asarray(np.interp(value, self.ticks[[0, -1]], (self.start, self.end)))

    def labels(self) -> list[tuple[float, str]]:
        decimals = max(-math.floor(math.log10(self.ticks[1] - self.ticks[0]) + 1e-6), 0)
        return [(float(self.at(tick)), f"{tick + 0.0:.{decimals}f}".replace("-", "−")) for tick in self.ticks]


def scale_over(values: np.ndarray, start: float, end: float) -> Scale:
    low, high = float(values.min()), float(values.max())
    span = max(high - low, 1e-3 * abs(high), 1e-4)
    power = 10.0 ** math.floor(math.log10(span / 6))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= span / 6)
    first = math.floor(low / step + 1e-3)
    return Scale(step * np.arange(first, max(math.ceil(high / step), first + 1) + 1), start, end)


def _upright_axis(drawing: Drawing, scale: Scale, left: float, right: float, title: str) -> None:
    drawing.lines([((left, y), (right, y)) for y, _ in scale.labels()], RULE, 0.4)
    for y, label in scale.labels():
        drawing.text((left - 3, y + 2.4), label, "end")
    drawing.text((7, (scale.start + scale.end) / 2), title, turned=True)


def curves(named: Mapping[str, np.ndarray], titles: tuple[str, str], limit: float, limit_name: str) -> Drawing:
    """Curves of (x, y) rows against a level limit, which may be infinite. One with a name ends in a cross."""
    drawing, left, right, top, bottom = Drawing(250, 114, f"{titles[1]} against {titles[0]}"), 38, 240, 14, 92
    named = {name: points[np.isfinite(points).all(axis=1)] for name, points in named.items()}
    every = np.vstack([*named.values(), (0.0, 0.0), (0.0, 1.08 * limit if math.isfinite(limit) else 0.0)])
    across, up = scale_over(every[:, 0], left, right), scale_over(every[:, 1], bottom, top)
    _upright_axis(drawing, up, left, right, titles[1])
    drawing.lines([((x, top), (x, bottom)) for x, _ in across.labels()], RULE, 0.4)
    for x, label in across.labels():
        drawing.text((x, bottom + 9), label)
    drawing.text(((left + right) / 2, bottom + 19), titles[0])
    x0, y0 = float(across.at(0)), float(up.at(0))
    drawing.lines([((left, y0), (right, y0)), ((x0, top), (x0, bottom))])
    if math.isfinite(limit):
        level = float(up.at(limit))
        drawing.line((left, level), (right, level), colour=RED, width=0.7)
        drawing.text((right - 2, level - 2), limit_name, "end", RED)
    key = float(left)
    for (name, points), (colour, dashes) in zip(named.items(), _LOOKS, strict=False):
        on_paper = np.column_stack([across.at(points[:, 0]), up.at(points[:, 1])])
        drawing.lines([on_paper], colour, 1.0 if name else 0.5, dashes)
        if name:
            drawing.crosses(on_paper[-1:])
            drawing.line((key, 5), (key + 14, 5), colour=colour, width=1.0, dashes=dashes)
            drawing.text((key + 17, 7.4), name, "start")
            key += 26 + LETTER * len(name)
    return drawing


class Option(NamedTuple):
    """`status` is best, ok, fails or dearer. For the last two, `cost` is the least that it could have been."""

    values: Mapping[str, str]  # by what is chosen
    status: str
    cost: float


def _marks(drawing: Drawing, status: str, points: Sequence[tuple[float, float]]) -> None:
    if status == "fails":
        drawing.crosses(points, 1.5, RED)
    elif status == "best":
        for diameter, colour in ((8, INK), (6.2, "white"), (3.6, BLUE)):
            drawing.dots(points, diameter, colour)
    else:
        drawing.dots(points, *((3, BLUE) if status == "ok" else (2, _PALE)))


def costs(options: Sequence[Option], choices: Mapping[str, Sequence[str]], given: float | None) -> Drawing:
    """A panel for each thing that is chosen, with its values in order. Every option is in every panel."""
    rows = [list(choices)[first : first + _MAX_PANELS] for first in range(0, len(choices), _MAX_PANELS)]
    height, left, right = 165 if len(rows) == 1 else 120, 50, 508
    drawing = Drawing(510, 16 + height * len(rows), "The cost of each option")
    legend = {"best": "the optimum", "ok": "passes", "fails": "fails (least cost)", "dearer": "dearer (least cost)"}
    key = left + 4.0
    for status, words in legend.items():
        _marks(drawing, status, [(key, 5)])
        drawing.text((key + 7, 7.4), words, "start")
        key += 24 + LETTER * len(words)
    every = np.array([option.cost for option in options] + ([given] if given else []))
    for number, row in enumerate(rows):
        top = 16 + height * number
        up, wide = scale_over(every, top + height - 26, top), (right - left) / len(row)
        _upright_axis(drawing, up, left, right, "cost of the piers")
        for place, name in enumerate(row):
            _cost_panel(drawing, options, name, choices[name], up, left + place * wide, wide)
        if given:
            level = float(up.at(given))
            drawing.line((left, level), (right, level), dashes="4 2", width=0.7)
    if given:
        drawing.line((key - 4, 5), (key + 12, 5), dashes="4 2", width=0.7)
        drawing.text((key + 15, 7.4), "as given", "start")
    return drawing


def _cost_panel(
    drawing: Drawing, options: Sequence[Option], name: str, values: Sequence[str], up: Scale, left: float, wide: float
) -> None:
    step = wide / len(values)
    centres = {value: left + step * (place + 0.5) for place, value in enumerate(values)}
    drawing.line((left, up.end), (left, up.start), (left + wide, up.start), colour=MUTED)
    stride = math.ceil(LETTER * min(max(map(len, values)) + 1, 7) / step)
    for value in values[::stride]:
        drawing.text((centres[value], up.start + 9), shortened(value, stride * step))
    drawing.text((left + wide / 2, up.start + 19), shortened(name, wide), bold=True)
    aside = min(step / 4, 7)
    for status, shift in (("dearer", aside), ("fails", -aside), ("ok", 0), ("best", 0)):
        own = [option for option in options if option.status == status and name in option.values]
        _marks(drawing, status, [(centres[option.values[name]] + shift, float(up.at(option.cost))) for option in own])
