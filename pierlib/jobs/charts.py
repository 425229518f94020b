"""Appendix B: a PNG and a PDF for each chart."""

import xarray as xr

from pierlib.charts.design import design_chart, scales_of
from pierlib.charts.printing import as_pdfs, as_png
from pierlib.jobs.chart_files import Chart


def draw_charts(charts: list[Chart], curves: xr.Dataset, general: xr.Dataset | None, dpi: int) -> dict[str, bytes]:
    """Draw some of a material's charts, and return the bytes of their PNG and PDF files by file name.

    `curves` and `general` are all of the material's `printed_curves`, since a series of charts shares its scales.
    A Dask worker runs this, perhaps on a machine that cannot see the results folder. So it touches no file.
    """
    papers, files = [], {}
    for chart in charts:
        by_general = None if general is None else general.sel(chart.at)
        scales = scales_of(curves, chart.at["PN"])
        papers.append(design_chart(chart.number, curves.sel(chart.at), by_general, scales))
    for chart, paper, page in zip(charts, papers, as_pdfs(papers), strict=True):
        files[chart.file("png")] = as_png(paper, dpi)
        files[chart.file("pdf")] = page
    return files
