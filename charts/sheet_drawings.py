"""The drawings of a calculation sheet: a pier's section with its bars, and a viaduct in elevation. Sizes are in m."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .svg import BLUE, CONCRETE, INK, LETTER, MUTED, RED, Drawing, shortened

_THINNEST_BAR = 0.9  # points: a bar is drawn no thinner, or it would not print
_DETAIL = 72  # points: the side of the enlarged corner


class Section(NamedTuple):
    """A section to draw, in m. x runs across the deck, and y along it."""

    rings: list[np.ndarray]  # the corners of the outline and of each void
    bars: np.ndarray  # rows of (x, y, diameter)
    lines: np.ndarray  # rows of (x0, y0, x1, y1): bars in the plane of the drawing
    tendons: np.ndarray  # rows of (x, y)


def _draw_section(drawing: Drawing, given: Section, centre: np.ndarray, at: tuple[float, float], scale: float) -> None:
    """Draw a section's concrete, bars and tendons at `scale` points a metre, with its point `centre` placed `at`."""

    def on_paper(points: np.ndarray) -> np.ndarray:
        return np.asarray(at + (points - centre) * (scale, -scale))

    drawing.shape(*map(on_paper, given.rings))
    drawing.lines(on_paper(given.lines.reshape(-1, 2, 2)), BLUE, max(0.008 * scale, 0.25))
    for diameter in np.unique(given.bars[:, 2]):
        points = on_paper(given.bars[given.bars[:, 2] == diameter, :2])
        is_seen = np.all((points > -9) & (points < (drawing.width + 9, drawing.height + 9)), axis=1)
        drawing.dots(points[is_seen], max(diameter * scale, _THINNEST_BAR))
    drawing.crosses(on_paper(given.tendons), 2, RED)


def section(given: Section, wall: float | None, diameter: float | None) -> Drawing:
    """Return a section drawn to scale with its dimensions and, if it has bars, an enlarged detail of one corner.

    A round section comes as a polygon of the same area, which is a little wider, so `diameter` gives its true size.
    """
    corners = np.vstack(given.rings)
    low, high = corners.min(axis=0), corners.max(axis=0)
    size, has_detail = high - low, len(given.bars) > 0
    is_below = has_detail and size[0] > 1.8 * size[1]  # else the detail is beside it
    available_width = 150 if has_detail and not is_below else 228
    scale = min(available_width / size[0], (80 if is_below else 130) / size[1])
    width_on_paper, depth_on_paper = scale * size
    height = depth_on_paper + _DETAIL + 24 if is_below else max(depth_on_paper, _DETAIL if has_detail else 0) + 30
    drawing, left, top = (
        Drawing(250, height, "The section at the base"),
        18 + (available_width - width_on_paper) / 2,
        16,
    )
    _draw_section(drawing, given, (low + high) / 2, (left + width_on_paper / 2, top + depth_on_paper / 2), scale)
    drawing.dimension((left, top - 6), (left + width_on_paper, top - 6), f"{diameter or size[0]:.4g} m")
    drawing.dimension((left - 6, top), (left - 6, top + depth_on_paper), f"{diameter or size[1]:.4g} m")
    below = f"walls {wall:g} m; the deck moves ↕" if wall else "the deck moves ↕"
    drawing.text((85 if is_below else left + width_on_paper / 2, top + depth_on_paper + 10), below, colour=MUTED)
    if has_detail:
        side = min(max(2 * (wall or 0.0), 0.6), float(size.min()))
        centre = given.bars[np.argmax(given.bars[:, :2].sum(axis=1)), :2] - 0.3 * side
        x, y = left + scale * (centre[0] - low[0]), top + scale * (high[1] - centre[1])
        square = np.array([(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5), (-0.5, -0.5)])
        detail, at = (
            Drawing(_DETAIL, _DETAIL, ""),
            np.array([249 - _DETAIL, top + (depth_on_paper + 7 if is_below else 0)]),
        )
        _draw_section(detail, given, centre, (_DETAIL / 2, _DETAIL / 2), _DETAIL / side)
        drawing.inset(at, detail)
        drawing.lines([(x, y) + square * side * scale, at + (square + 0.5) * _DETAIL], MUTED, 0.4, "2 1.5")
        label_at = (at[0] - 4, at[1] + _DETAIL - 1) if is_below else (249, at[1] + _DETAIL + 10)
        drawing.text(label_at, f"detail, {side:.2f} m square", "end", MUTED)
    return drawing


class Support(NamedTuple):
    """A pier or an abutment to draw in elevation, in m. One that `fails` is drawn in red."""

    name: str
    chainage: float
    height: float | None  # None for an abutment
    depths: tuple[float, float]  # along the deck, at the base and at the top
    bearing: str  # sliding, fixed or elastomeric
    fails: bool


def _draw_bearing(drawing: Drawing, kind: str, x: float, top: float) -> None:
    """Draw the symbol of a fixed, elastomeric or sliding bearing, five points high, below `top`."""
    if kind == "fixed":
        drawing.shape([(x, top), (x + 3.5, top + 5), (x - 3.5, top + 5)], fill=INK)
    elif kind == "elastomeric":
        drawing.shape([(x - 3.5, top + 1), (x + 3.5, top + 1), (x + 3.5, top + 4.5), (x - 3.5, top + 4.5)], fill=BLUE)
    else:
        drawing.dots([(x, top + 2.5)], 5)
        drawing.dots([(x, top + 2.5)], 3.7, "white")


def elevation(supports: Sequence[Support], no_movement: float | None) -> Drawing:
    """Return the supports drawn in elevation, with heights to one scale and chainages to another.

    `no_movement` is the chainage of the deck's point of no movement. Without it, no deck or chainages are drawn.
    """
    is_viaduct = no_movement is not None
    drawing, deck, tallest = Drawing(510, 158 if is_viaduct else 148, "The piers in elevation"), 30, 78
    chainages = np.array([support.chainage for support in supports])
    half_length = min(226, 45 * (len(supports) - 1))
    ends = (chainages[0], chainages[-1]), (255 - half_length, 255 + half_length)
    xs, soffit = np.interp(chainages, *ends), deck + 5
    height_scale = tallest / max(support.height or 1.0 for support in supports)
    closest_spacing = float(np.diff(xs).min(initial=90))
    depth_scale = min(9, closest_spacing / 2) / max(max(*support.depths, 0.1) for support in supports)
    feet = [soffit + 5 + (height_scale * support.height if support.height else 7) for support in supports]
    if is_viaduct:
        drawing.line(*zip(xs, feet, strict=True), colour="#a89878", width=0.8)
        drawing.shape([(xs[0] - 5, deck), (xs[-1] + 5, deck), (xs[-1] + 5, soffit), (xs[0] - 5, soffit)])
    last_label_x = -math.inf
    for support, x, foot in zip(supports, xs, feet, strict=True):
        base, top = (depth_scale * depth / 2 if support.height else 8 for depth in support.depths)
        outline = [(x - top, soffit + 5), (x + top, soffit + 5), (x + base, foot), (x - base, foot)]
        drawing.shape(outline, fill=RED if support.fails else CONCRETE)
        drawing.line((x - base - 3, foot), (x + base + 3, foot), width=1.2)
        _draw_bearing(drawing, support.bearing, x, soffit)
        if x - last_label_x >= 6.5 * LETTER:  # otherwise the labels would overlap
            last_label_x, name = x, shortened(support.name, min(max(closest_spacing, 6.5 * LETTER) - 2, 58))
            drawing.text((x, deck - 4), name, colour=RED if support.fails else INK, bold=True)
            drawing.text((x, foot + 10), f"{support.height:.4g} m" if support.height else "", colour=MUTED)
            drawing.text((x, 141), f"{support.chainage:.0f}" if is_viaduct else "")
    if no_movement is not None:
        x = float(np.interp(no_movement, *ends))
        drawing.shape([(x, 18), (x + 3, 12), (x - 3, 12)], fill=BLUE, edge=BLUE)
        drawing.text((min(max(x, 70), 440), 8), f"point of no movement, {no_movement:.1f} m", colour=BLUE)
        drawing.lines([((xs[0], 133), (xs[-1], 133)), *(((x, 131), (x, 135)) for x in xs)], MUTED, 0.4)
        drawing.text((508, drawing.height - 4), "chainage in m; heights are to a different scale", "end", MUTED)
    for place, kind in enumerate(dict.fromkeys(support.bearing for support in supports)):
        _draw_bearing(drawing, kind, 6 + 84 * place, drawing.height - 9)
        drawing.text((13 + 84 * place, drawing.height - 4), f"{kind} bearing", "start", MUTED)
    return drawing
