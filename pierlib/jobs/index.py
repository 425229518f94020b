"""index.html: the study's curves to explore, with links to its other files."""

from pathlib import Path

import xarray as xr

from pierlib.atomic import write_file
from pierlib.charts.captions import point_name
from pierlib.jobs.chart_files import charts_of
from pierlib.jobs.printed import captioned
from pierlib.reports.explorer.page import MaterialResults, explorer_page
from pierlib.study.model import Study


def _links(study: Study, name: str, curves: xr.Dataset) -> dict[str, str]:
    """Return the links to a material's atlas, tables and charts: each file's path from index.html, by its title."""
    files = {
        "Atlas, to print": "atlas.pdf",
        "Section tables, XLSX": "tables/sections.xlsx",
        "Section tables, CSV": "tables/sections.csv",
    }
    if study.safety_map:
        files["The closed form's errors, CSV"] = "errors.csv"
    for chart in charts_of(study, name):
        files[f"Chart {chart.number}: {point_name(curves.sel(chart.at))}"] = f"charts/{chart.file('pdf')}"
    return {title: f"{name}/{path}" for title, path in files.items()}


def write_index(folder: Path, study: Study, curves: dict[str, xr.Dataset], *, safety: dict[str, xr.Dataset]) -> None:
    """Write index.html, the page for exploring the design curves, into the results folder.

    `curves` and `safety` hold the stores by material. `safety` is empty for a study without a safety map.
    """
    materials = [
        MaterialResults(captioned(curves[name]), safety.get(name), _links(study, name, curves[name]))
        for name in study.materials
    ]
    files = {"Pw* by material": "comparison.pdf"} if len(materials) > 1 else {}
    write_file(folder / "index.html", explorer_page(materials, files))
