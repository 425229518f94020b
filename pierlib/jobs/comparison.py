"""The chart that compares the sliding limit Pw* of a study's materials."""

from pathlib import Path

import xarray as xr

from pierlib.atomic import write_file
from pierlib.charts.comparison import comparison_chart
from pierlib.charts.printing import as_pdf, as_png
from pierlib.jobs.printed import captioned
from pierlib.study.model import Study


def write_comparison(folder: Path, study: Study, curves: dict[str, xr.Dataset]) -> None:
    """Write comparison.png and comparison.pdf, which show the sliding limit Pw* of each of the study's materials.

    They are drawn at the middle Pt and Pb of the charts, and at their first, middle and last PN.
    """
    materials = []
    for name in study.materials:
        axes = study.chart_axes(name)
        middle = {axis: values[len(values) // 2] for axis, values in axes.items()}
        loads = sorted({axes["PN"][0], middle["PN"], axes["PN"][-1]})
        sliding_limits = captioned(curves[name][["Pw_star"]])
        materials.append(sliding_limits.sel(PN=loads, Pt=middle["Pt"], Pb=middle["Pb"]).load())
    paper = comparison_chart(materials)
    write_file(folder / "comparison.png", as_png(paper, study.charts.dpi))
    write_file(folder / "comparison.pdf", as_pdf([paper]))
