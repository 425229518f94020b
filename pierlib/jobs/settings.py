"""The settings that each job depends on. They are its rule's `params`, so Snakemake reruns it when one changes.

Each is worded to be read, since `snakemake -n` shows those that differ.
"""

import json
from pathlib import Path
from typing import Any

from pierlib._version import __version__
from pierlib.digests import digest, fingerprint, key_of
from pierlib.jobs.results import Results
from pierlib.store.layout import VARIABLES
from pierlib.study.axes import Axes, merged
from pierlib.sweep.blocks import solver_of

_REPORTS = Path(__file__).parents[1] / "reports"
_PAGE_PARTS = (".html", ".css", ".js", ".svg")
_LONGEST = 70  # characters of a value


def _worded(value: Any) -> str:
    text = json.dumps(value, ensure_ascii=False).replace('"', "")
    return text if len(text) <= _LONGEST else f"{text[: _LONGEST - 30]} ... (hash {key_of(value)})"


def _axes(title: str, by_material: list[Axes]) -> dict[str, Any]:
    return {f"{title}_{axis}": merged(*(axes[axis] for axes in by_material)) for axis in by_material[0]}


def _of_store(results: Results, store: str, name: str) -> dict[str, Any]:
    sweep = results.sweep(name, store)
    found = sweep.settings.material.model_dump() | sweep.assumptions | _axes("grid", [sweep.axes])
    return found | {"solver": solver_of(store), "key": results.store_key(name, store)}


def _of_drawing(results: Results, job: str, name: str | None) -> dict[str, Any]:
    study = results.study
    found: dict[str, Any] = {"code": fingerprint(f"pierlib.jobs.{job}", "pierlib.jobs.printed")}
    names = [name] if name else list(study.materials)
    if job != "tables":
        found |= _axes("charts", [study.chart_axes(each) for each in names])
    if job in ("tables", "atlas"):
        found |= _axes("tables", [study.table_axes(each) for each in names])
    if job in ("charts", "comparison"):
        found["dpi"] = study.charts.dpi
    if name is None:
        found["materials"] = names
    if job == "index":
        parts = sorted(path for path in _REPORTS.rglob("*") if path.suffix in _PAGE_PARTS)
        found["templates"] = key_of([digest(path.read_bytes()) for path in parts])
    return found


def settings_of_job(results: Results, job: str, name: str | None) -> dict[str, str]:
    """Each as "R = 0.65", by its name."""
    found = _of_store(results, job, name) if name and job in VARIABLES else _of_drawing(results, job, name)
    return {key: f"{key} = {_worded(value)}" for key, value in (found | {"version": __version__}).items()}
