"""Draws the atlas's pages other than the charts: a worked example, the closed form's errors and the section tables."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
import xarray as xr

from .captions import PW_AXIS, TITLES, assumptions, caution, load_rule, percent, point_name, rounded_up, subject
from .design import LOW_RANGE, Scales, draw_displacements, family_of, scales_of, sliding_limit_Pw
from .graph import Graph
from .paper import LEFT, Box, Paper, Pen
from .style import INK, LIMIT, MUTED, PALETTE, SAFE

# For each variable of the section tables: its heading, the factor on it, and its format.
_QUANTITIES = {
    "chi_y_c": ("Yield curvature, 1000·χy·c", 1000, ".3f"),
    "e_y_c": ("Yield moment, My/(N·c)", 1, ".4f"),
    "chi_u_c": ("Failure curvature, 1000·χu·c", 1000, ".3f"),
    "e_u_c": ("Failure moment, Mu/(N·c)", 1, ".4f"),
}
_ROWS, _COLUMNS = 12, 10  # the most that a table has on one page


class Example(NamedTuple):
    """The worked example on the atlas's first page. It uses the chart `number`, whose curves at one ξ are `point`.

    `u` is the design displacement over the height, and `Pw_displacement` is the Pw that it requires, both by scenario.
    `Pw` is the final result.
    """

    number: int
    point: xr.Dataset
    u: Mapping[str, float]
    Pw_displacement: Mapping[str, float]
    Pw: float


def _Pw_text(value: float) -> str:
    """Return "Pw = 0.23", rounded up, or words that say that the chart has no such Pw."""
    return f"Pw = {rounded_up(value, 2)}" if np.isfinite(value) else "no Pw on the chart"


def _reading_panel(paper: Paper, box: Box, example: Example, scenario: str, scales: Scales) -> None:
    """Draw the worked example's chart for one scenario, with arrows from the displacement to the curve and down to Pw.

    The enlarged low range of Pw is used if the example fits in it.
    """
    demand = example.point.resistance_factor * example.u[scenario]
    required_Pw = example.Pw_displacement[scenario]
    if required_Pw <= LOW_RANGE and demand <= scales.u_low[scenario]:
        graph = Graph(paper, box, LOW_RANGE, scales.u_low[scenario])
    else:
        graph = Graph(paper, box, scales.Pw, scales.u[scenario])
    graph.title(TITLES[scenario])
    graph.name_axes(PW_AXIS, "u,ULS/L" if scenario == "A" else "")
    draw_displacements(graph, family_of(example.point, None, scenario))
    if np.isfinite(required_Pw) and demand <= graph.top:
        corner = graph.x(required_Pw), graph.y(demand)
        paper.arrow((graph.x(0), graph.y(demand)), corner, Pen(LIMIT, 1), head=2.2)
        paper.arrow(corner, (graph.x(required_Pw), graph.y(0)), Pen(LIMIT, 1), head=2.2)


def _worked_example(paper: Paper, y: float, example: Example, scales: Scales) -> float:
    """Write the steps of the worked example from `y` down, and draw its two charts. Return the y below them, in mm."""
    point, factor = example.point, example.point.resistance_factor
    y = paper.paragraph(
        y,
        f"Take a pier with {point_name(point)} and ξ = {percent(point.xi.item())}: that is chart {example.number}. Its "
        f"design displacements are uA/L = {example.u['A']:g} (short-term) and uB/L = {example.u['B']:g} (total).",
    )
    for step, scenario in enumerate(TITLES, 1):
        u = example.u[scenario]
        y = paper.paragraph(
            y,
            f"{step}. In {scenario}, enter at {factor:.4g} × {u:g} = {factor * u:.4f}, go across to the curve, or to "
            "its dotted branch if that is lower, and down: the pier takes the displacement from "
            f"{_Pw_text(example.Pw_displacement[scenario])}. The bearing slides first from the sliding limit Pw* "
            f"(the circle): {_Pw_text(sliding_limit_Pw(point, scenario).item())}. Take the smaller.",
        )
    y = paper.paragraph(
        y,
        f"3. The larger of A and B governs: {_Pw_text(example.Pw)}. Where sliding is relied on, take the general "
        "method's Pw* (the triangle on the chart) if it is larger. Then As = Pw·Ac·fcd/fyd, but at least the code's "
        "minimum.",
    )
    for left, scenario in zip((25, 118), TITLES, strict=True):
        _reading_panel(paper, Box(left, y + 8, 80, 110), example, scenario, scales)
    return y + 130


def front_page(curves: xr.Dataset, example: Example | None, contents: str) -> Paper:
    """Return the atlas's first page: the caution, a worked example, the scope and assumptions, and `contents`."""
    paper = Paper("Design atlas for bridge piers on sliding bearings", subject(curves), curves.pierlib_version)
    y = paper.paragraph(26, caution(curves), 8.5, bold=True, color=LIMIT)
    y = paper.text(LEFT, y + 3, "A worked example", 10, bold=True) + 1
    if example:
        y = _worked_example(paper, y, example, scales_of(curves, float(example.point.PN)))
    else:
        y = paper.paragraph(y, "There is none: no chart of this study has a curve to read.")
    y = paper.text(LEFT, y + 2, "Scope and assumptions", 10, bold=True) + 1
    for text in (
        "A deck with one fixed point displaces the top of a cantilever pier of height L. The pier is safe if it takes "
        "the displacement, or if the bearing slides before the base fails. The horizontal resistance h = H/N neglects "
        "the geometric imperfection.",
        "PN = Np/(Ac·fcd), Pw = As·fyd/(Ac·fcd), Pt = c/t, Pb = b/c and ξ = Np·(0.7L)²/(π²·Ec·I), with the depth c "
        "along the deck. Np is the permanent load and 0.36 of the pier's weight. At a distance D from the fixed "
        "point, uA = 1.50·ε,temperature·D + ui, where ui stands for the geometric imperfection, and uB = uA + "
        "1.35·(ε,shrinkage + ε,creep)·D.",
        assumptions(curves),
        "The closed form is from a Spanish doctoral thesis of about 2014. Curve B corrects two errors of its published "
        "form, both on the unsafe side; that form has two small panels on each chart, for comparison.",
        contents,
    ):
        y = paper.paragraph(y, text, 7.5)
    return paper


def errors_page(curves: xr.Dataset, pairs: Mapping[str, np.ndarray], rows: Sequence[Sequence[str]], note: str) -> Paper:
    """Return the page that compares the sliding limit Pw* of the closed form with that of the general method.

    `pairs` gives, for each version of the closed form, an array of its Pw* and the general method's Pw*.
    `rows` is the table under the plots, with its header, and `note` explains that table.
    """
    paper = Paper("Where the closed form errs", subject(curves), curves.pierlib_version)
    y = paper.paragraph(
        27,
        "The general method, a second-order analysis with the full moment-curvature curves, was run at the points of "
        "every chart. Above the diagonal it requires more reinforcement than the closed form to make the bearing "
        "slide first: there the closed form errs on the unsafe side.",
    )
    top = float(curves.Pw[-1])
    for column, (name, sliding_limits) in enumerate(pairs.items()):
        graph = Graph(paper, Box(25 + 61.5 * column, y + 7, 50, 50), top, top)
        graph.title(name)
        graph.name_axes("Pw* in closed form", "" if column else "Pw* by the general method")
        graph.curve(np.array([0, top]), np.array([0, top]), Pen(INK, 0.6))
        for closed, general in np.unique(sliding_limits.round(3), axis=1).T.tolist():
            kind, color = ("triangle", LIMIT) if general > closed else ("circle", SAFE)
            graph.mark(closed, general, kind, color, 0.45)
    y = paper.paragraph(y + 70, f"{note} {load_rule(curves)}")
    paper.table(y + 2, rows, min(7.0, 2 * (280 - y) / len(rows)))
    return paper


def _table_rows(table: xr.Dataset, name: str) -> list[list[str]]:
    """Return the rows of text of one quantity's section table: a header of Pw, and then a row for each PN."""
    _, factor, form = _QUANTITIES[name]
    rows = [["PN \\ Pw", *(f"{Pw:g}" for Pw in table.Pw.values)]]
    for PN, values in zip(table.PN.values, table[name].values, strict=True):
        rows.append([f"{PN:g}", *(format(factor * value, form) if np.isfinite(value) else "-" for value in values)])
    return rows


def _table_page(number: int, part: xr.Dataset) -> Paper:
    """Return one page of section tables: the yield and failure curvatures and moments at one Pt and Pb."""
    title = f"Table {number}:  {point_name(part, ('Pt', 'Pb'))}".strip(": ")
    paper, y = Paper(title, subject(part), part.pierlib_version), 28.0
    for name, (heading, _, _) in _QUANTITIES.items():
        y = paper.text(LEFT, y, heading, 9, bold=True, color=PALETTE[1]) + 1
        y = paper.table(y, _table_rows(part, name), 7.8) + 2
    words = "The bilinear moment-curvature diagram under N = PN·Ac·fcd. A dash: the section cannot carry N."
    paper.paragraph(270, f"{words} {part.description} {part.steel_note}", 6.5, color=MUTED)
    return paper


def table_pages(sections: xr.Dataset) -> Iterator[Paper]:
    """Yield a page of section tables for each Pt and Pb, or several pages if the tables are too large for one."""
    starts = range(0, sections.sizes["PN"], _ROWS), range(0, sections.sizes["Pw"], _COLUMNS)
    for number, (Pt, Pb) in enumerate(product(sections.Pt.values, sections.Pb.values), 1):
        table = sections.sel(Pt=Pt, Pb=Pb)
        for row, column in product(*starts):
            yield _table_page(number, table.isel(PN=slice(row, row + _ROWS), Pw=slice(column, column + _COLUMNS)))
