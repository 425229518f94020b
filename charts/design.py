"""Draws a design chart, like those of the thesis's Appendix B, from the stored curves at one PN, Pt and Pb."""

from typing import NamedTuple

import numpy as np
import xarray as xr
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from .captions import PW_AXIS, TITLES, assumptions, caution, percent, point_name, rounded_down, rounded_up, subject
from .graph import Graph, marker, round_top, series_pen
from .lettering import text_width, wrapped
from .paper import LEFT, RIGHT, Box, Paper, Pen
from .style import INK, LIMIT, MUTED, lighter

LOW_RANGE = 0.2  # most real piers have a Pw under this, so that range has enlarged panels of its own
_H_SPAN = 2.4  # the top of the scale of h, as a multiple of the friction
_PALE = 0.35  # the strength of a curve's colour past Pw*
_DOTS = (1, 1.3)
_PANEL_WIDTH = 80  # mm: 0.01 of Pw is 4 mm in the low range, and 0.8 mm in the whole
_PANEL_LEFTS = (25, 118)
_SMALL_HEIGHT = 27
_U_AXIS = "u,ULS/L: displacement at failure, unfactored"


class Scales(NamedTuple):
    """The upper ends of the axes, which a series of charts shares so that they can be compared.

    `u` is for the whole range of Pw and `u_low` for the enlarged low range. Both are by scenario.
    """

    Pw: float
    u: dict[str, float]
    u_low: dict[str, float]
    h: float


class Family(NamedTuple):
    """The curves of one scenario on one chart, with a curve for each slenderness ξ.

    `u` is u_ULS/L and `h` is H/N, both over (ξ, Pw). The sliding limits Pw* are over ξ.
    """

    Pw: np.ndarray
    xi: list[float]
    u: np.ndarray
    h: np.ndarray
    u_permanent: np.ndarray  # under Np alone, where that governs; elsewhere NaN
    h_permanent: np.ndarray
    Pw_star: np.ndarray
    Pw_star_general: np.ndarray  # NaN without a safety map

    def u_at(self, Pw: np.ndarray) -> list[float]:
        """Return u_ULS/L on each curve, at the Pw that is given for that curve."""
        return [float(np.interp(at, self.Pw, curve)) for at, curve in zip(Pw, self.u, strict=True)]


def _values(store: xr.Dataset, name: str, scenario: str) -> np.ndarray:
    """Return a stored variable in one scenario, over those of (PN, Pt, Pb, ξ, Pw) that the store still has."""
    variable = store.variables[name]
    order = [variable.dims.index(axis) for axis in ("scenario", "PN", "Pt", "Pb", "xi", "Pw") if axis in variable.dims]
    return variable.values.transpose(order)[store.indexes["scenario"].get_loc(scenario)]


def sliding_limit_Pw(curves: xr.Dataset, scenario: str) -> np.ndarray:
    """Return the sliding limit Pw*: the smallest Pw from which the bearing slides before the pier fails.

    It is the larger of the values under the design load and under the permanent load, or NaN if there is none.
    """
    return np.maximum(_values(curves, "Pw_star", scenario), _values(curves, "Pw_star", f"{scenario}_permanent"))


def _curves(point: xr.Dataset, scenario: str) -> tuple[np.ndarray, np.ndarray]:
    """Return u_ULS/L and h = H/N in one scenario, each over (ξ, Pw)."""
    return _values(point, "u_uls_L", scenario), _values(point, "H_max_N", scenario)


def _only_where(values: np.ndarray, is_shown: np.ndarray) -> np.ndarray:
    """Return curves with NaN outside the parts that `is_shown` marks, so that only those parts are drawn.

    Each part keeps one more node at each end, so that it meets the curve from which it branches.
    """
    padded = np.pad(is_shown, [(0, 0), (1, 1)])
    return np.where(padded[:, :-2] | is_shown | padded[:, 2:], values, np.nan)


def family_of(point: xr.Dataset, general: xr.Dataset | None, scenario: str) -> Family:
    """Return the curves to draw for scenario A or B. `general` holds the general method's results, if there are any.

    A curve under the permanent load is kept only where it is the lower one and the bearing does not slide first.
    """
    u, h = _curves(point, scenario)
    u_permanent, h_permanent = _curves(point, f"{scenario}_permanent")
    fails_before_sliding = h_permanent < point.attrs["friction"]
    sliding_limits = sliding_limit_Pw(point, scenario)
    return Family(
        Pw=point["Pw"].values,
        xi=point["xi"].values.tolist(),
        u=u,
        h=h,
        u_permanent=_only_where(u_permanent, (u_permanent < u) & fails_before_sliding),
        h_permanent=_only_where(h_permanent, (h_permanent < h) & fails_before_sliding),
        Pw_star=sliding_limits,
        Pw_star_general=np.full_like(sliding_limits, np.nan)
        if general is None
        else sliding_limit_Pw(general, scenario),
    )


def scales_of(curves: xr.Dataset, PN: float) -> Scales:
    """Return the ends of the axes for the charts at this PN. `curves` holds the curves of all the charts.

    The whole range has the same scales on every chart. The low range is enlarged as far as the charts of one PN allow.
    The part of a curve beyond the sliding limit Pw* is never needed, so it may run off the scale.
    """
    Pw, row = curves["Pw"].values, curves.indexes["PN"].get_loc(PN)
    whole, low = {}, {}
    for scenario in TITLES:
        reached = np.nan_to_num(_values(curves, "u_uls_L", scenario))
        reached[..., 1:][Pw[:-1] >= sliding_limit_Pw(curves, scenario)[..., None]] = 0  # the node just past Pw* counts
        whole[scenario] = round_top(float(reached.max()))
        low[scenario] = round_top(float(reached[row].max(where=Pw <= LOW_RANGE, initial=0)) or whole[scenario])
    return Scales(max(float(Pw[-1]), 2 * LOW_RANGE), whole, low, _H_SPAN * curves.attrs["friction"])


def _label_curves(graph: Graph, family: Family, curves: np.ndarray) -> None:
    """Write each curve's slenderness ξ on that curve."""
    for index, (xi, curve) in enumerate(zip(family.xi, curves, strict=True)):
        graph.label(family.Pw, curve, percent(xi), series_pen(index).color)


def draw_displacements(graph: Graph, family: Family) -> None:
    """Draw u_ULS/L against Pw for each ξ, and mark the sliding limits Pw*.

    A curve is pale beyond Pw*, because there the bearing slides before the pier reaches that displacement.
    """
    pens = [series_pen(index) for index in range(len(family.xi))]
    sliding_limits = np.nan_to_num(family.Pw_star, nan=np.inf)
    for is_reached in (False, True):  # the pale parts lie under the others
        for pen, curve, Pw_star in zip(pens, family.u, sliding_limits, strict=True):
            Pw = np.union1d(family.Pw, min(Pw_star, family.Pw[-1]))
            Pw = Pw[Pw <= Pw_star] if is_reached else Pw[Pw >= Pw_star]
            shown = pen if is_reached else pen._replace(color=lighter(pen.color, _PALE))
            graph.curve(Pw, np.interp(Pw, family.Pw, curve), shown)
    for pen, curve in zip(pens, family.u_permanent, strict=True):
        graph.curve(family.Pw, curve, pen._replace(width=0.9, dashes=_DOTS))
    for kind, places in (("triangle", family.Pw_star_general), ("circle", family.Pw_star)):
        for pen, Pw, u in zip(pens, places, family.u_at(places), strict=True):
            graph.mark(Pw, u, kind, pen.color)
    _label_curves(graph, family, family.u)


def _draw_friction(graph: Graph, friction: float) -> None:
    """Draw the bearing's friction coefficient μ as a horizontal line on a graph of h = H/N."""
    graph.curve(np.array([0, graph.right]), np.full(2, friction), Pen(LIMIT, 0.9))
    graph.paper.text(graph.x(graph.right) + 0.6, graph.y(friction) - 0.9, "μ", 6.5, color=LIMIT)


def _draw_forces(graph: Graph, family: Family, friction: float) -> None:
    """Draw the horizontal resistance h = H/N against Pw for each ξ, and mark Pw*, where h reaches the friction."""
    _draw_friction(graph, friction)
    for index, (under_Nd, under_Np, Pw_star) in enumerate(
        zip(family.h, family.h_permanent, family.Pw_star, strict=True)
    ):
        pen = series_pen(index, 0.9)
        graph.curve(family.Pw, under_Nd, pen)
        graph.curve(family.Pw, under_Np, pen._replace(dashes=_DOTS))
        graph.mark(Pw_star, friction, "circle", pen.color, 0.6)
    _label_curves(graph, family, family.h)


def _displacement_row(paper: Paper, y: float, height: float, family: Family, scenario: str, scales: Scales) -> None:
    """Draw one scenario's two graphs of u_ULS/L: the low range of Pw enlarged, and beside it the whole range.

    A frame on the second graph shows the part that the first enlarges.
    """
    low_box, whole_box = (Box(left, y, _PANEL_WIDTH, height) for left in _PANEL_LEFTS)
    low = Graph(paper, low_box, LOW_RANGE, scales.u_low[scenario])
    low.title(TITLES[scenario])
    low.name_axes(f"{PW_AXIS}, up to {LOW_RANGE:g}", _U_AXIS)
    draw_displacements(low, family)

    whole = Graph(paper, whole_box, scales.Pw, scales.u[scenario])
    whole.title(f"{scenario}: the whole range")
    whole.name_axes("Pw")
    whole.curve(np.array([0, LOW_RANGE, LOW_RANGE + 1e-9]), np.array([low.top, low.top, 0]), Pen(MUTED, 0.6))
    draw_displacements(whole, family)


def _published_panels(paper: Paper, y: float, point: xr.Dataset, family: Family, scales: Scales) -> None:
    """Draw u_ULS/L and h of scenario B as the thesis published it.

    That form can be unsafe, so the panels are small and apart, and nobody should design from them by mistake.
    """
    u, h = _curves(point, "B_published")
    paper.text(_PANEL_LEFTS[1], y - 3.7, "B as published: for comparison, not for design", 7.5, color=MUTED)
    for left, name, top, curves in ((_PANEL_LEFTS[1], "u,ULS/L", scales.u["B"], u), (164, "h", scales.h, h)):
        graph = Graph(paper, Box(left, y, 34, _SMALL_HEIGHT), scales.Pw, top, size=6)
        graph.name_axes(f"{name} against Pw")
        if name == "h":
            _draw_friction(graph, point.attrs["friction"])
        for index, curve in enumerate(curves):
            pen = series_pen(index, 0.7)
            graph.curve(family.Pw, curve, pen._replace(color=lighter(pen.color, 0.7)))


def _sketch(paper: Paper, point: xr.Dataset) -> None:
    """Draw the cross-section with its layers of bars, in the top right corner of the sheet."""
    Pt, Pb, attrs = float(point["Pt"]), float(point["Pb"]), point.attrs
    is_round, is_solid = attrs["shape"] in ("tube", "circle"), "solid_bar_axis_ratio" in attrs
    depth = min(11, 33 / Pb)
    width = Pb * depth
    x, y = RIGHT - 6 - width / 2, 16.5

    bar = attrs["solid_bar_axis_ratio"] if is_solid else attrs["bar_axis_ratio"] / Pt
    rings = [(0, Pen(), "#dcdcdc"), (bar, Pen(LIMIT, 0.25), None)]
    if not is_solid:
        rings += [(1 / Pt - bar, Pen(LIMIT, 0.25), None), (1 / Pt, Pen(), "white")]
    unit = Path.circle(radius=0.5) if is_round else Box(-0.5, -0.5, 1, 1).outline()
    for inset, pen, fill in rings:
        placed = Affine2D().scale(width - 2 * inset * depth, depth - 2 * inset * depth).translate(x, y)
        paper.shape(unit.transformed(placed), pen, fill)

    paper.text(x - width / 2 - 1, y - 1, "c", 7, align="right")
    if not is_round:
        paper.text(x, y - depth / 2 - 2.6, "b", 7, align="centre")
    if not is_solid:
        paper.text(x, y - 0.8, "wall t", 5.5 if is_round else 6, align="centre")
    for end in (y - depth / 2, y + depth / 2):
        paper.arrow((RIGHT - 3.5, y), (RIGHT - 3.5, end), Pen())
    paper.text(RIGHT, y - 1, "u", 7, align="right")


def _sliding_limit_rows(point: xr.Dataset, families: dict[str, Family], has_general: bool) -> list[list[str]]:
    """Return the chart's table, with its header: the sliding limit Pw* and the displacement u*/L there, for each ξ."""
    columns = {"ξ": [percent(xi) for xi in families["A"].xi]}
    for scenario, family in families.items():
        columns[f"{scenario}: Pw*"] = [rounded_up(Pw_star, 3) for Pw_star in family.Pw_star]
        columns[f"{scenario}: u*/L"] = [rounded_down(u, 4) for u in family.u_at(family.Pw_star)]
        if has_general:
            columns[f"{scenario}: Pw* general"] = [rounded_up(Pw_star, 3) for Pw_star in family.Pw_star_general]
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]


def _legend(paper: Paper, y: float, has_general: bool) -> float:
    """Draw the chart's legend on one line at `y`. Return the y below it, in mm."""
    entries: dict[str, Pen | str] = {
        "a slenderness ξ": Pen(INK, 1.1),
        "past Pw*: the bearing slides first": Pen(lighter(INK, _PALE), 1.1),
        "under Np alone, where that governs": Pen(INK, 0.9, _DOTS),
        "Pw* and u*": "circle",
    }
    if has_general:
        entries["Pw* by the general method"] = "triangle"
    x: float = LEFT
    for words, sign in entries.items():
        if isinstance(sign, Pen):
            paper.line([x, x + 5], [y + 0.9, y + 0.9], sign)
            x += 6
        else:
            marker(paper, x + 1, y + 0.9, sign, INK)
            x += 3
        paper.text(x, y, words, 6.2)
        x += text_width(words, 6.2) + 3.5
    return y + 4.2


def _notes(paper: Paper, y: float, point: xr.Dataset) -> float:
    """Write the caution, the safety criterion and the assumptions from `y` down. Return the y below them, in mm."""
    rule = (
        f"Safe if u,ULS/L > {point.resistance_factor:.4g}·u/L or h ≥ μ, in A and in B; h is the largest H/N before "
        "failure. A curve stops where the method has no result. Pw* is the sliding limit; none: no Pw on the chart "
        "makes the bearing slide. "
        "PN = Np/(Ac·fcd), Pt = c/t, Pb = b/c, ξ = Np·(0.7L)²/(π²·Ec·I); Np includes 0.36 of the pier's weight."
    )
    y = paper.paragraph(y, caution(point), 6.2, bold=True)
    y = paper.paragraph(y, rule, 6.2)
    return paper.paragraph(y, assumptions(point), 6.2, color=MUTED)


def design_chart(number: int, point: xr.Dataset, general: xr.Dataset | None, scales: Scales) -> Paper:
    """Return the A4 design chart for one PN, Pt and Pb, whose stored curves are `point`.

    `general` holds the general method's results at that point, or None if the study has no safety map.
    """
    paper = Paper(f"Chart {number}:  {point_name(point)}", subject(point), point.pierlib_version)
    _sketch(paper, point)
    families = {scenario: family_of(point, general, scenario) for scenario in TITLES}

    # The large panels shrink to make space for a longer table or longer assumptions.
    lines = point.sizes["xi"] + len(wrapped(assumptions(point), 6.2, False, RIGHT - LEFT))
    height = 71 - 1.65 * max(lines - 8, 0)
    y = 29.0
    for scenario, family in families.items():
        _displacement_row(paper, y, height, family, scenario, scales)
        y += height + 13.3

    for left, (scenario, family) in zip((_PANEL_LEFTS[0], 71), families.items(), strict=True):
        graph = Graph(paper, Box(left, y, 34, _SMALL_HEIGHT), scales.Pw, scales.h, size=6)
        graph.title(f"{scenario}: sliding", 7.5)
        graph.name_axes("Pw", "h = H/N" if scenario == "A" else "")
        _draw_forces(graph, family, point.friction)
    _published_panels(paper, y, point, families["B"], scales)

    y = _legend(paper, y + _SMALL_HEIGHT + 10, general is not None)
    y = paper.table(y + 1, _sliding_limit_rows(point, families, general is not None), 6.8)
    _notes(paper, y, point)
    return paper
