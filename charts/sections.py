"""The figures of a section. Call these functions inside `style.styled()`.

Transverse is x, across the deck, and longitudinal is y. Each function is told the units that its numbers are in.
"""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import Ellipse, PathPatch, Rectangle
from matplotlib.path import Path

from .style import INK, LIMIT, MUTED, PALETTE, plain, series

_WIDTH = 7.1  # inches: the width of the text on an A4 page
_CONCRETE = "#e6e6e6"
_MARK = {"linestyle": "none", "marker": "o", "markerfacecolor": "white", "markersize": 4}
Pair = Sequence[np.ndarray]


def _panels(count: int, height: float) -> tuple[Figure, list[Axes]]:
    """Return a page-wide figure, `height` inches tall, and its `count` plots side by side, with lines through zero."""
    figure = Figure(figsize=(_WIDTH, height), layout="constrained")
    panels = list(figure.subplots(1, count, squeeze=False)[0])
    for axes in panels:
        axes.axhline(0, color=MUTED, linewidth=0.5)
        axes.axvline(0, color=MUTED, linewidth=0.5)
        axes.ticklabel_format(style="plain", useOffset=False)
        axes.locator_params(axis="x", nbins=5 if count > 1 else 8)
    return figure, panels


def _legend(figure: Figure, axes: Axes) -> None:
    """Add a legend below the figure for the labelled curves of one plot, with each label only once."""
    handles, labels = axes.get_legend_handles_labels()
    entries = dict(zip(labels, handles, strict=True))
    if entries:
        figure.legend(entries.values(), entries, loc="outside lower center", ncols=4, handlelength=3.5)


def _plan(unit: str) -> tuple[Figure, Axes]:
    """Return a small figure and its axes for drawing a section to scale, with the centroid marked."""
    figure = Figure(figsize=(3.3, 2.7), layout="constrained")
    axes = figure.subplots()
    axes.plot(0, 0, "+", color=INK, markersize=8)
    axes.set(xlabel=f"x, across the deck ({unit})", ylabel=f"y, along the deck ({unit})", aspect="equal")
    axes.margins(0.08)
    return figure, axes


def outline(edges: np.ndarray, bars: np.ndarray, tendons: np.ndarray, unit: str) -> Figure:
    """Return a drawing of a section about its centroid, with its reinforcement.

    `edges` and `bars` are (x0, y0, x1, y1) rows, and `tendons` are (x, y) rows.
    Smeared bars are drawn as lines, single bars as dots and tendons as crosses.
    """
    figure, axes = _plan(unit)
    is_start = np.any(np.abs(edges[:, :2] - np.roll(edges[:, 2:], 1, axis=0)) > 1e-9, axis=1)
    loops = np.split(edges[:, :2], np.flatnonzero(is_start[1:]) + 1)
    shape = Path.make_compound_path(*(Path([*corners, corners[0]], closed=True) for corners in loops))
    axes.add_patch(PathPatch(shape, facecolor=_CONCRETE, edgecolor=INK, linewidth=0.7))
    is_single = np.all(bars[:, :2] == bars[:, 2:], axis=1)
    axes.add_collection(LineCollection(list(bars[~is_single].reshape(-1, 2, 2)), colors=LIMIT, linewidths=0.6))
    axes.plot(*bars[is_single, :2].T, ".", color=LIMIT, markersize=4)
    axes.plot(*tendons.T, "x", color=PALETTE[1], markersize=4)
    return figure


def filled_tube(width: float, depth: float, wall: float, is_round: bool, unit: str) -> Figure:
    """Return a drawing of a concrete-filled tube: a dark steel wall round a grey core."""
    figure, axes = _plan(unit)
    for inset, colour in ((0.0, INK), (wall, _CONCRETE)):
        b, h = width - 2 * inset, depth - 2 * inset
        patch = Ellipse((0, 0), b, h) if is_round else Rectangle((-b / 2, -h / 2), b, h)
        patch.set(facecolor=colour, linewidth=0)
        axes.add_patch(patch)
    axes.autoscale_view()
    return figure


def interaction(
    loads: np.ndarray, moments: Mapping[str, np.ndarray], marks: Mapping[str, Pair], force: str, moment: str
) -> Figure:
    """Return the N–M interaction diagrams, with one plot for each direction of bending.

    `moments` holds each direction's maximum and minimum moments at the axial `loads`.
    `marks` holds each direction's (moments, loads) to mark as points. `force` and `moment` name the units.
    """
    figure, panels = _panels(len(moments), 3.3)
    for axes, (name, (maximum, minimum)) in zip(panels, moments.items(), strict=True):
        is_finite = np.isfinite(maximum + minimum)
        ring = (
            np.concatenate([maximum[is_finite], minimum[is_finite][::-1]]),
            np.concatenate([loads[is_finite], loads[is_finite][::-1]]),
        )
        axes.fill(*ring, facecolor="none", edgecolor=PALETTE[1], linewidth=1.3, zorder=2)
        axes.plot(*marks[name], color=INK, label="at the axial loads given", **_MARK)  # type: ignore[arg-type]
        axes.set(xlabel=f"{name} moment ({moment})", ylabel=f"N, compression positive ({force})")
    _legend(figure, panels[0])
    return figure


def biaxial(contours: Mapping[str, np.ndarray], moment: str) -> Figure:
    """Return the biaxial interaction diagram, with one curve of (transverse, longitudinal) moments for each label.

    `moment` names the unit.
    """
    figure, (axes,) = _panels(1, 4.0)
    for i, (label, (across, along)) in enumerate(contours.items()):
        axes.plot(across, along, label=plain(label), **series(i))
    axes.set(xlabel=f"transverse moment ({moment})", ylabel=f"longitudinal moment ({moment})")
    axes.set_aspect("equal", adjustable="datalim")
    _legend(figure, axes)
    return figure


def moment_curvature(curves: Mapping[str, Mapping[str, Sequence[Pair]]], curvature: str, moment: str) -> Figure:
    """Return the moment-curvature curves, with one plot for each direction and a cross at each failure point.

    `curves[direction][label]` holds a (curvatures, moments) pair for each sense of bending that is drawn.
    `curvature` and `moment` name the units.
    """
    figure, panels = _panels(len(curves), 3.1)
    for axes, (name, family) in zip(panels, curves.items(), strict=True):
        for i, (label, senses) in enumerate(family.items()):
            for curvatures, moments in senses:
                axes.plot(curvatures, moments, label=plain(label), **series(i))
                axes.plot(curvatures[-1:], moments[-1:], "x", color=INK, markersize=4)
        axes.set(xlabel=f"curvature ({curvature})", ylabel=f"{name} moment ({moment})")
    panels[0].plot([], [], "x", color=INK, markersize=4, label="failure")
    _legend(figure, panels[0])
    return figure
