"""Draws the chart that compares the sliding limit Pw* of a study's materials."""

import math
from collections.abc import Sequence

import numpy as np
import xarray as xr

from .captions import TITLES, caution, percent, point_name, subject
from .design import sliding_limit_Pw
from .graph import Graph, round_top, series_pen
from .lettering import text_width
from .paper import LEFT, RIGHT, Box, Paper
from .style import MUTED

_ROW_PITCH = 68  # mm
_LEGEND_BOTTOM = 284  # the lowest y of the legend, in mm from the top of the sheet


def _legend(paper: Paper, y: float, names: list[str]) -> None:
    """Draw the legend of the materials from `y` down. It takes more columns and smaller type if space is short."""
    columns = min(math.ceil(len(names) / 8), 4)
    rows, width = math.ceil(len(names) / columns), (RIGHT - LEFT) / columns
    pitch = min((_LEGEND_BOTTOM - y) / rows, 3.6)
    size = min(2 * pitch, (width - 11) / max(text_width(name, 1) for name in names))
    for index, name in enumerate(names):
        left, top = LEFT + width * (index // rows), y + pitch * (index % rows)
        paper.line([left, left + 9], [top + size / 8] * 2, series_pen(index))
        paper.text(left + 10, top, name, size)


def comparison_chart(materials: Sequence[xr.Dataset]) -> Paper:
    """Return the sheet that plots each material's sliding limit Pw* against the slenderness ξ, in scenarios A and B.

    Each of `materials` holds one material's curves at one Pt and Pb. All have the same values of PN, three at most.
    """
    first = materials[0]
    paper = Paper(
        "Pw* by material",
        "The sliding limit: the smallest Pw from which the bearing slides first",
        first.pierlib_version,
    )
    sliding_limits = {name: np.array([sliding_limit_Pw(material, name) for material in materials]) for name in TITLES}
    top = round_top(np.nan_to_num(list(sliding_limits.values())).max())
    xi = 100 * first.xi.values
    for row, PN in enumerate(first.PN.values):
        for left, scenario in zip((25, 118), TITLES, strict=True):
            graph = Graph(paper, Box(left, 32 + _ROW_PITCH * row, 80, 52), xi[-1], top)
            graph.title(f"{scenario}, PN = {PN:g}")
            graph.name_axes("ξ = Np·(0.7L)²/(π²·Ec·I), in %", "Pw* = As·fyd/(Ac·fcd)" if scenario == "A" else "")
            for index, curves in enumerate(sliding_limits[scenario]):
                graph.curve(xi, curves[row], series_pen(index))
    y = paper.paragraph(
        28 + _ROW_PITCH * first.sizes["PN"],
        f"In closed form, with μ = {percent(first.friction)} and Nd = {first.load_ratio:g}·Np. Pw, PN and ξ each "
        "refer to a material's own strengths and modulus, so equal values are not equal piers. A curve ends where no "
        f"Pw makes the bearing slide first. {caution(first)}",
        7,
        color=MUTED,
    )
    _legend(
        paper,
        y + 1,
        [f"{subject(material)}; {point_name(material, ('Pt', 'Pb'))}".strip("; ") for material in materials],
    )
    return paper
