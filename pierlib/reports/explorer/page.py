"""Assembles the page: one HTML file that holds its curves, its scripts and its plotting library."""

from pathlib import Path
from typing import Any, NamedTuple

import jinja2
import xarray as xr

from pierlib._version import __version__
from pierlib.charts.captions import assumptions, caution, has_amplified_load, subject
from pierlib.lookup.notes import NOTICEABLE, WIDEST, sliding_note
from pierlib.pier import actions, safety_criterion
from pierlib.pier.model import Pier
from pierlib.reports.explorer.grids import grids_of
from pierlib.status import NAMES, OK, REASONS
from pierlib.store.layout import settings_of
from pierlib.study.settings import FIXED_AXES

# A cell takes about a byte of the page. The default study has 9 million.
MAX_CELLS, MAX_CELLS_OF_A_MATERIAL = 50e6, 20e6

_HERE = Path(__file__).parent
_LIBRARIES = ("d3.min.js", "plot.min.js", "fflate.min.js")
_SCRIPTS = ("unpacking", "grid", "curves", "reading", "notes", "pier", "inputs", "plots", "answer", "main")
_PIER_COLUMNS = {
    "height_m": ("Height L", "m", 30),
    "width_m": ("Width b", "m", 6.48),
    "depth_m": ("Depth c", "m", 2.4),
    "diameter_m": ("Diameter c", "m", 4),
    "wall_m": ("Wall t", "m", 0.3),
    "permanent_load_kN": ("Permanent load", "kN", 19000),
    "design_load_kN": ("Design load (max.)", "kN", 38000),
    "distance_m": ("Distance D", "m", 420),
    "eps_temperature": ("Deck's temperature strain", "", 0.0003),
    "eps_shrinkage": ("Deck's shrinkage strain", "", 0.00025),
    "eps_creep": ("Deck's creep strain", "", 0.0003),
    "reinforcement_cm2_m": ("Reinforcement provided", "cm²/m", ""),
}


class MaterialResults(NamedTuple):
    """The results of one material that the page shows: its design curves, its safety map and its files.

    `files` maps the title of each of the material's charts and tables to its path, relative to the page.
    """

    curves: xr.Dataset
    safety: xr.Dataset | None
    files: dict[str, str]


def _limits(column: str) -> dict[str, float]:
    """Return the minimum ("ge") and maximum ("le") of a pier's column, so that the page refuses what a table would."""
    rules = Pier.model_fields[column].metadata
    return {end: getattr(rule, end) for rule in rules for end in ("ge", "le") if hasattr(rule, end)}


def _method() -> dict[str, Any]:
    """Return the constants of the method that the page's scripts need, so that none is written twice."""
    return {
        "scenarios": safety_criterion.SCENARIOS,
        "ours": safety_criterion.CORRECTED,
        "published": safety_criterion.PUBLISHED,
        "minimumPw": safety_criterion.MIN_PW,
        "maximumPw": safety_criterion.MAX_PW,
        "ok": OK,
        "statusNames": NAMES,
        "reasons": {NAMES[code]: reason for code, reason in REASONS.items()},
        "widest": WIDEST,
        "noticeable": NOTICEABLE,
        "unitWeight": actions.UNIT_WEIGHT,
        "weightShare": actions.WEIGHT_SHARE,
        **{column: Pier.model_fields[column].default for column in ("gamma_g", "gamma_q", "lean")},
        "limits": {column: _limits(column) for column in _PIER_COLUMNS},
    }


def _material(shown: MaterialResults, max_cells: float) -> dict[str, Any]:
    """Return all that the page's scripts need of one material: its captions, properties, assumptions and curves."""
    curves, settings = shown.curves, settings_of(shown.curves.attrs)
    material = settings.material
    return {
        "name": curves.material,
        "subject": subject(curves),
        "assumptions": assumptions(curves),
        "caution": caution(curves),
        "slidingNote": sliding_note(settings),
        "fixedAxes": FIXED_AXES[material.shape],
        "fcd": material.fcd,
        "fyd": material.fyd,
        "Ec": material.Ec,
        "solidBarAxis": settings.assumptions.solid_bar_axis_ratio,
        "resistanceFactor": curves.resistance_factor,
        "hasThesisSteel": material.steel_kind == "thesis",
        "hasAmplifiedLoad": has_amplified_load(curves),
        "loadRatio": curves.load_ratio,
        "friction": curves.friction,
        "R": curves.R,
        **grids_of(curves, shown.safety, max_cells),
    }


def explorer_page(materials: list[MaterialResults], files: dict[str, str]) -> str:
    """Return the HTML of the page. `files` maps the title of each file of the whole study to its relative path."""
    max_cells = min(MAX_CELLS / len(materials), MAX_CELLS_OF_A_MATERIAL)
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_HERE), autoescape=True, trim_blocks=True, undefined=jinja2.StrictUndefined
    )
    return environment.get_template("index.html").render(
        version=__version__,
        materials=materials,
        files=files,
        columns=_PIER_COLUMNS,
        study={"method": _method(), "materials": [_material(shown, max_cells) for shown in materials]},
        libraries=[(_HERE / "vendor" / name).read_text("utf-8") for name in _LIBRARIES],
        scripts=[(_HERE / "scripts" / f"{name}.js").read_text("utf-8") for name in _SCRIPTS],
        licences=(_HERE / "vendor" / "LICENSES.txt").read_text("utf-8"),
    )
