"""atlas.pdf: a worked example and the assumptions, the closed form's errors, the tables and the charts."""

import io
from pathlib import Path

import numpy as np
import xarray as xr
from pypdf import PdfWriter

from pierlib.atomic import atomic
from pierlib.charts.atlas import Example, errors_page, front_page, table_pages
from pierlib.charts.captions import point_name
from pierlib.charts.design import LOW_RANGE, sliding_limit_Pw
from pierlib.charts.printing import as_pdf
from pierlib.closed_form.sliding_limit import lowest_Pw
from pierlib.jobs import accuracy
from pierlib.jobs.chart_files import Chart, charts_of
from pierlib.jobs.printed import printed_curves, printed_sections
from pierlib.reports.export import write_table
from pierlib.study.model import Study

_TYPICAL_PIER = {"PN": 0.2, "Pt": 8, "Pb": 2.7, "xi": 0.0075}


def _lowest_curve(typical: xr.Dataset, scenario: str) -> np.ndarray:
    """Return u_ULS/L over Pw for scenario A or B, as the design chart shows it.

    This is the curve under the design load. The curve under the permanent load replaces it where that one is lower,
    unless the bearing slides under the permanent load.
    """
    design_load, permanent_load = (typical.sel(scenario=name) for name in (scenario, f"{scenario}_permanent"))
    slides = permanent_load.H_max_N.values >= typical.friction
    return np.minimum(design_load.u_uls_L.values, np.where(slides, np.inf, permanent_load.u_uls_L.values))


def _two_figures(value: float) -> float:
    """Return a value rounded to two significant figures."""
    return float(f"{value:.2g}")


def _worked_example(curves: xr.Dataset, charts: list[Chart]) -> Example | None:
    """Return the example of reading a chart that opens the atlas, or None if the curves have no number there.

    It takes the grid point nearest to a typical pier.
    Its displacements need a Pw in the chart's low range, well below the sliding limit Pw*.
    """
    typical = curves.sel(_TYPICAL_PIER, method="nearest")
    chart = next(chart for chart in charts if all(typical[axis] == value for axis, value in chart.at.items()))
    Pw, factor = curves.Pw.values, curves.resistance_factor
    lowest = {scenario: _lowest_curve(typical, scenario) for scenario in "AB"}
    sliding_limits = {scenario: sliding_limit_Pw(typical, scenario).item() for scenario in "AB"}

    target_Pw = 0.75 * np.fmin(sliding_limits["B"], LOW_RANGE)
    uB = _two_figures(np.interp(target_Pw, Pw, lowest["B"]) / factor)
    if np.isnan(uB):
        return None
    u = {"A": _two_figures((1 - curves.R) * uB), "B": uB}
    Pw_for_displacement = {scenario: float(lowest_Pw(Pw, lowest[scenario], factor * u[scenario])) for scenario in "AB"}
    required = float(np.max([np.fmin(Pw_for_displacement[scenario], sliding_limits[scenario]) for scenario in "AB"]))
    return Example(chart.number, curves.sel(chart.at | {"xi": [typical.xi.item()]}), u, Pw_for_displacement, required)


def _contents(has_errors: bool, table_count: int, chart_count: int) -> str:
    """Return the sentences on the atlas's first page that say on which page each part starts."""
    errors = "Page 2 shows the errors of the closed form. " if has_errors else ""
    first = 3 if has_errors else 2
    charts = f"the {chart_count} design charts" if chart_count > 1 else "the design chart"
    return (
        f"{errors}Appendix A, the section tables, starts on page {first}, and Appendix B, {charts}, on page "
        f"{first + table_count}."
    )


def write_atlas(
    folder: Path, study: Study, name: str, sections: xr.Dataset, curves: xr.Dataset, safety: xr.Dataset | None
) -> None:
    """Write atlas.pdf into a material's folder, and errors.csv if there is a safety map.

    The charts must be drawn already, since their PDF files are appended to the atlas.
    """
    curves, general = printed_curves(study, name, curves, safety)
    charts = charts_of(study, name)
    tables = list(table_pages(printed_sections(study, name, sections)))

    contents = _contents(general is not None, len(tables), len(charts))
    opening = {"A worked example, and assumptions": front_page(curves, _worked_example(curves, charts), contents)}
    if general is not None:
        rows = accuracy.errors(curves, general)
        write_table(folder / "errors.csv", accuracy.HEADER, rows)
        pairs = accuracy.sliding_limit_pairs(curves, general)
        opening["Where the closed form errs"] = errors_page(curves, pairs, accuracy.as_text(rows), accuracy.NOTE)

    atlas = PdfWriter()
    atlas.append(io.BytesIO(as_pdf([*opening.values(), *tables])))
    for page, title in enumerate([*opening, "Appendix A: section tables"]):
        atlas.add_outline_item(title=title, page_number=page)
    for chart in charts:
        atlas.append(folder / "charts" / chart.file("pdf"), f"Chart {chart.number}: {point_name(curves.sel(chart.at))}")
    atlas.add_metadata({"/Title": f"Design atlas: {name}", "/Creator": f"pierlib {curves.pierlib_version}"})
    with atomic(folder / "atlas.pdf") as temporary:
        atlas.write(temporary)
