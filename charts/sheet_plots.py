"""The plots of a calculation sheet: curves against a limit, and the cost of a viaduct's options."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from .svg import BLUE, INK, LETTER, MUTED, ORANGE, RED, RULE, Drawing, shortened

_LINE_STYLES = ((INK, ""), (BLUE, "6 1.5"), (ORANGE, "2 1.3"))  # distinct in greyscale too
_PALE = "#a8a8a8"
_MAX_PANELS = 4  # side by side


class Scale(NamedTuple):
    """An axis: its round tick values, and the positions of the first and the last on the paper, in points."""

    ticks: np.ndarray
    start: float
    end: float

    def at(self, value: np.ndarray | float) -> np.ndarray:
        """Return the position of a value on the paper, in points."""
        return np.asarray(np.interp(value, self.ticks[[0, -1]], (self.start, self.end)))

    def labels(self) -> list[tuple[float, str]]:
        """Return each tick's position on the paper and its text."""
        decimals = max(-math.floor(math.log10(self.ticks[1] - self.ticks[0]) + 1e-6), 0)
        return [(float(self.at(tick)), f"{tick + 0.0:.{decimals}f}".replace("-", "−")) for tick in self.ticks]


def scale_over(values: np.ndarray, start: float, end: float) -> Scale:
    """Return an axis from `start` to `end` on the paper that covers the values in steps of 1, 2 or 5 times 10ⁿ."""
    low, high = float(values.min()), float(values.max())
    span = max(high - low, 1e-3 * abs(high), 1e-4)
    power = 10.0 ** math.floor(math.log10(span / 6))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= span / 6)
    first = math.floor(low / step + 1e-3)
    return Scale(step * np.arange(first, max(math.ceil(high / step), first + 1) + 1), start, end)


def _draw_vertical_axis(drawing: Drawing, scale: Scale, left: float, right: float, title: str) -> None:
    """Draw a vertical axis's labels and title, and its grid lines from `left` to `right`."""
    drawing.lines([((left, y), (right, y)) for y, _ in scale.labels()], RULE, 0.4)
    for y, label in scale.labels():
        drawing.text((left - 3, y + 2.4), label, "end")
    drawing.text((7, (scale.start + scale.end) / 2), title, turned=True)


def curves(named: Mapping[str, np.ndarray], titles: tuple[str, str], limit: float, limit_name: str) -> Drawing:
    """Return a plot of curves, each with rows of (x, y), and a horizontal line at `limit` unless that is infinite.

    `titles` are those of the x and y axes. A curve with a name is in the legend, and ends in a cross.
    """
    drawing, left, right, top, bottom = Drawing(250, 114, f"{titles[1]} against {titles[0]}"), 38, 240, 14, 92
    named = {name: points[np.isfinite(points).all(axis=1)] for name, points in named.items()}
    all_points = np.vstack([*named.values(), (0.0, 0.0), (0.0, 1.08 * limit if math.isfinite(limit) else 0.0)])
    x_scale, y_scale = scale_over(all_points[:, 0], left, right), scale_over(all_points[:, 1], bottom, top)
    _draw_vertical_axis(drawing, y_scale, left, right, titles[1])
    drawing.lines([((x, top), (x, bottom)) for x, _ in x_scale.labels()], RULE, 0.4)
    for x, label in x_scale.labels():
        drawing.text((x, bottom + 9), label)
    drawing.text(((left + right) / 2, bottom + 19), titles[0])
    x0, y0 = float(x_scale.at(0)), float(y_scale.at(0))
    drawing.lines([((left, y0), (right, y0)), ((x0, top), (x0, bottom))])
    if math.isfinite(limit):
        level = float(y_scale.at(limit))
        drawing.line((left, level), (right, level), colour=RED, width=0.7)
        drawing.text((right - 2, level - 2), limit_name, "end", RED)
    legend_x = float(left)
    for (name, points), (colour, dashes) in zip(named.items(), _LINE_STYLES, strict=False):
        on_paper = np.column_stack([x_scale.at(points[:, 0]), y_scale.at(points[:, 1])])
        drawing.lines([on_paper], colour, 1.0 if name else 0.5, dashes)
        if name:
            drawing.crosses(on_paper[-1:])
            drawing.line((legend_x, 5), (legend_x + 14, 5), colour=colour, width=1.0, dashes=dashes)
            drawing.text((legend_x + 17, 7.4), name, "start")
            legend_x += 26 + LETTER * len(name)
    return drawing


class Option(NamedTuple):
    """One option of a viaduct, to plot. `status` is "best", "ok", "fails" or "dearer".

    For the last two, `cost` is only a lower bound.
    """

    values: Mapping[str, str]  # each variable's value, as its label
    status: str
    cost: float


def _draw_marks(drawing: Drawing, status: str, points: Sequence[tuple[float, float]]) -> None:
    """Draw the marker of an option's status at each point."""
    if status == "fails":
        drawing.crosses(points, 1.5, RED)
    elif status == "best":
        for diameter, colour in ((8, INK), (6.2, "white"), (3.6, BLUE)):
            drawing.dots(points, diameter, colour)
    else:
        drawing.dots(points, *((3, BLUE) if status == "ok" else (2, _PALE)))


def costs(options: Sequence[Option], choices: Mapping[str, Sequence[str]], given: float | None) -> Drawing:
    """Return the plot of the options' costs, with a panel for each variable. Every option is in every panel.

    `choices` lists each variable's values in order. `given` is the cost of the viaduct as given, drawn as a line.
    """
    rows = [list(choices)[first : first + _MAX_PANELS] for first in range(0, len(choices), _MAX_PANELS)]
    height, left, right = 165 if len(rows) == 1 else 120, 50, 508
    drawing = Drawing(510, 16 + height * len(rows), "The cost of each option")
    legend = {
        "best": "the optimum",
        "ok": "passes",
        "fails": "fails (lower bound)",
        "dearer": "costs more (lower bound)",
    }
    legend_x = left + 4.0
    for status, words in legend.items():
        _draw_marks(drawing, status, [(legend_x, 5)])
        drawing.text((legend_x + 7, 7.4), words, "start")
        legend_x += 24 + LETTER * len(words)
    all_costs = np.array([option.cost for option in options] + ([given] if given else []))
    for number, row in enumerate(rows):
        top = 16 + height * number
        y_scale, panel_width = scale_over(all_costs, top + height - 26, top), (right - left) / len(row)
        _draw_vertical_axis(drawing, y_scale, left, right, "cost of the piers")
        for place, name in enumerate(row):
            _draw_cost_panel(drawing, options, name, choices[name], y_scale, left + place * panel_width, panel_width)
        if given:
            level = float(y_scale.at(given))
            drawing.line((left, level), (right, level), dashes="4 2", width=0.7)
    if given:
        drawing.line((legend_x - 4, 5), (legend_x + 12, 5), dashes="4 2", width=0.7)
        drawing.text((legend_x + 15, 7.4), "as given", "start")
    return drawing


def _draw_cost_panel(
    drawing: Drawing,
    options: Sequence[Option],
    name: str,
    values: Sequence[str],
    y_scale: Scale,
    left: float,
    panel_width: float,
) -> None:
    """Draw the options' costs against the values of the variable `name`.

    Options that fail or cost more are set a little to each side, so that they do not hide those that pass.
    """
    step = panel_width / len(values)
    centres = {value: left + step * (place + 0.5) for place, value in enumerate(values)}
    drawing.line((left, y_scale.end), (left, y_scale.start), (left + panel_width, y_scale.start), colour=MUTED)
    stride = math.ceil(LETTER * min(max(map(len, values)) + 1, 7) / step)
    for value in values[::stride]:
        drawing.text((centres[value], y_scale.start + 9), shortened(value, stride * step))
    drawing.text((left + panel_width / 2, y_scale.start + 19), shortened(name, panel_width), bold=True)
    aside = min(step / 4, 7)
    for status, shift in (("dearer", aside), ("fails", -aside), ("ok", 0), ("best", 0)):
        with_status = [option for option in options if option.status == status and name in option.values]
        _draw_marks(
            drawing,
            status,
            [(centres[option.values[name]] + shift, float(y_scale.at(option.cost))) for option in with_status],
        )
