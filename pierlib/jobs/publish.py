"""The jobs that only read the stores. Each imports its drawing code as it starts, since most need little of it."""

import math
import re

import xarray as xr

from pierlib.atomic import write_file
from pierlib.jobs.chart_files import charts_of
from pierlib.jobs.printed import printed_curves
from pierlib.jobs.results import Results
from pierlib.jobs.workers import Workers
from pierlib.store.reading import open_store
from pierlib.sweep.progress import Progress
from pierlib.sweep.task import task

_MIN_BATCH, _MAX_BATCH = 3, 16  # charts in a task: they share the cost of setting up, and are held in memory
_CHART_FILE = re.compile(r"(chart-\d+_PN[\w.]+|\.\w+\.part)\.(png|pdf)")


def _open_current_store(results: Results, name: str, store: str) -> xr.Dataset:
    """Return a store of the material `name`. Raise an InputError if it is damaged or was made with other settings."""
    return open_store(results.require(name, store))


def _safety_map(results: Results, name: str) -> xr.Dataset | None:
    """Return the safety map of the material `name`, or None if the study has no safety map."""
    return _open_current_store(results, name, "safety") if results.study.safety_map else None


def _stores_by_material(results: Results, store: str) -> dict[str, xr.Dataset]:
    """Return one kind of store for every material of the study, by the material's name."""
    return {name: _open_current_store(results, name, store) for name in results.study.materials}


def tables(results: Results, name: str) -> None:
    """Write the section tables of the material `name` as CSV and XLSX."""
    from pierlib.jobs.tables import write_tables

    write_tables(results.folder / name / "tables", results.study, name, _open_current_store(results, name, "sections"))


def charts(results: Results, name: str, workers: Workers) -> None:
    """Write the design charts of the material `name` as PNG and PDF, and remove any charts that are out of date.

    The cluster's workers draw them, several in each task.
    """
    study, folder = results.study, results.folder / name / "charts"
    all_charts = charts_of(study, name)
    curves, general = printed_curves(
        study, name, _open_current_store(results, name, "curves"), _safety_map(results, name)
    )
    batch_size = min(max(math.ceil(len(all_charts) / workers.count()), _MIN_BATCH), _MAX_BATCH)
    batches = [all_charts[first : first + batch_size] for first in range(0, len(all_charts), batch_size)]
    tasks = (
        (len(batch), task("pierlib.jobs.charts", "draw_charts", batch, curves, general, study.charts.dpi))
        for batch in batches
    )
    progress, drawn = Progress(f"{name} charts", len(all_charts), "charts"), set()
    for count, files in workers.completed(tasks):
        for file, content in files.items():
            write_file(folder / file, content)
        drawn.update(files)
        progress.advance(count)
    for path in folder.iterdir():  # remove the files of an earlier list of charts, or of a killed run
        if path.name not in drawn and _CHART_FILE.fullmatch(path.name):
            path.unlink()


def atlas(results: Results, name: str) -> None:
    """Write atlas.pdf for the material `name`, and errors.csv if the study has a safety map."""
    from pierlib.jobs.atlas import write_atlas

    sections, curves = _open_current_store(results, name, "sections"), _open_current_store(results, name, "curves")
    write_atlas(results.folder / name, results.study, name, sections, curves, _safety_map(results, name))


def comparison(results: Results) -> None:
    """Write the chart that compares the sliding limit Pw* of the study's materials."""
    from pierlib.jobs.comparison import write_comparison

    write_comparison(results.folder, results.study, _stores_by_material(results, "curves"))


def index(results: Results) -> None:
    """Write index.html, the page for exploring the study's design curves."""
    from pierlib.jobs.index import write_index

    safety = _stores_by_material(results, "safety") if results.study.safety_map else {}
    write_index(results.folder, results.study, _stores_by_material(results, "curves"), safety=safety)
