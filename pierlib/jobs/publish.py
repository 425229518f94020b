"""The jobs that only read the stores. Each imports what it draws with as it starts, since most need little of it."""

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


def _opened(results: Results, name: str, store: str) -> xr.Dataset:
    return open_store(results.require(name, store))


def _safety_map(results: Results, name: str) -> xr.Dataset | None:
    return _opened(results, name, "safety") if results.study.safety_map else None


def _of_each_material(results: Results, store: str) -> dict[str, xr.Dataset]:
    return {name: _opened(results, name, store) for name in results.study.materials}


def tables(results: Results, name: str) -> None:
    from pierlib.jobs.tables import write_tables

    write_tables(results.folder / name / "tables", results.study, name, _opened(results, name, "sections"))


def charts(results: Results, name: str, workers: Workers) -> None:
    """The cluster draws them, a batch to a task."""
    study, folder = results.study, results.folder / name / "charts"
    wanted = charts_of(study, name)
    curves, general = printed_curves(study, name, _opened(results, name, "curves"), _safety_map(results, name))
    size = min(max(math.ceil(len(wanted) / workers.count()), _MIN_BATCH), _MAX_BATCH)
    batches = [wanted[first : first + size] for first in range(0, len(wanted), size)]
    tasks = (
        (len(batch), task("pierlib.jobs.charts", "draw_charts", batch, curves, general, study.charts.dpi))
        for batch in batches
    )
    progress, drawn = Progress(f"{name} charts", len(wanted), "charts"), set()
    for count, files in workers.completed(tasks):
        for file, content in files.items():
            write_file(folder / file, content)
        drawn.update(files)
        progress.advance(count)
    for path in folder.iterdir():  # of another list of charts, or of a killed run
        if path.name not in drawn and _CHART_FILE.fullmatch(path.name):
            path.unlink()


def atlas(results: Results, name: str) -> None:
    from pierlib.jobs.atlas import write_atlas

    sections, curves = _opened(results, name, "sections"), _opened(results, name, "curves")
    write_atlas(results.folder / name, results.study, name, sections, curves, _safety_map(results, name))


def comparison(results: Results) -> None:
    from pierlib.jobs.comparison import write_comparison

    write_comparison(results.folder, results.study, _of_each_material(results, "curves"))


def index(results: Results) -> None:
    from pierlib.jobs.index import write_index

    safety = _of_each_material(results, "safety") if results.study.safety_map else {}
    write_index(results.folder, results.study, _of_each_material(results, "curves"), safety=safety)
