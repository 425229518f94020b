"""The settings that each job depends on. They are its rule's `params`, so Snakemake reruns it when one changes.

Each is worded to be read, since `snakemake -n` shows those that differ.
"""

import json
from pathlib import Path
from typing import Any

from pierlib._version import __version__
from pierlib.caching import cached_on_object
from pierlib.digests import digest, fingerprint, key_of
from pierlib.jobs.results import Results
from pierlib.store.layout import VARIABLES
from pierlib.study.axes import Axes, merged
from pierlib.sweep.blocks import solver_of

_REPORTS = Path(__file__).parents[1] / "reports"
_PAGE_PARTS = (".html", ".css", ".js", ".svg")
_MAX_VALUE_LENGTH = 70  # characters


def _as_short_text(value: Any) -> str:
    """Return a setting's value as short text. A long one is cut, and gets a hash so that any change still shows."""
    text = json.dumps(value, ensure_ascii=False).replace('"', "")
    return text if len(text) <= _MAX_VALUE_LENGTH else f"{text[: _MAX_VALUE_LENGTH - 30]} ... (hash {key_of(value)})"


def _axis_settings(title: str, by_material: list[Axes]) -> dict[str, Any]:
    """Return the values of each axis over all of these materials, under names such as "grid_PN" (title "grid")."""
    return {f"{title}_{axis}": merged(*(axes[axis] for axes in by_material)) for axis in by_material[0]}


def _store_settings(results: Results, store: str, name: str) -> dict[str, Any]:
    """Return the settings that a store of the material `name` depends on, with its solver's fingerprint and its key."""
    sweep = results.sweep(name, store)
    settings = sweep.settings.material.model_dump() | sweep.assumptions | _axis_settings("grid", [sweep.axes])
    return settings | {"solver": solver_of(store), "key": results.store_key(name, store)}


def _publishing_settings(results: Results, job: str, name: str | None) -> dict[str, Any]:
    """Return the settings of a job that writes tables, charts or a page, with a fingerprint of its code.

    The stores' settings are not among them: the stores are the job's inputs, so Snakemake sees when they change.
    """
    study = results.study
    settings: dict[str, Any] = {"code": fingerprint(f"pierlib.jobs.{job}", "pierlib.jobs.printed")}
    names = [name] if name else list(study.materials)
    if job != "tables":
        settings |= _axis_settings("charts", [study.chart_axes(material) for material in names])
    if job in ("tables", "atlas"):
        settings |= _axis_settings("tables", [study.table_axes(material) for material in names])
    if job in ("charts", "comparison"):
        settings["dpi"] = study.charts.dpi
    if name is None:
        settings["materials"] = names
    if job == "index":
        parts = sorted(path for path in _REPORTS.rglob("*") if path.suffix in _PAGE_PARTS)
        settings["templates"] = key_of([digest(path.read_bytes()) for path in parts])
    return settings


@cached_on_object
def settings_of_job(results: Results, job: str, name: str | None) -> dict[str, str]:
    """Return the settings that a job depends on, by name, each as a text such as "R = 0.65".

    `name` is the material's name, or None for a job that covers all materials.
    """
    if name and job in VARIABLES:
        settings = _store_settings(results, job, name)
    else:
        settings = _publishing_settings(results, job, name)
    return {key: f"{key} = {_as_short_text(value)}" for key, value in (settings | {"version": __version__}).items()}
