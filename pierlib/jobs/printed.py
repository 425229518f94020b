"""The parts of a material's stores that are printed, with the captions on the steel and the load."""

import xarray as xr

from pierlib.store.layout import settings_of
from pierlib.study.axes import Axes
from pierlib.study.model import Study
from pierlib.study.settings import STEEL_NAMES

# By the keys of STEEL_NAMES.
_STEEL_NOTES = {
    "thesis": (
        "The steel's stress-strain law is the thesis's, which hardens sooner than real bars do; "
        "pierlib design uses the code's."
    ),
    "en1992": "The steel's stress-strain law is curve A of EN 1992-1-1 Figure 3.8.",
    "design": "The steel follows the design stress-strain law, which is flat at fyd.",
    "own": "The steel hardens to {material.hardening:g} times its yield stress.",
    "table": "The steel's stress-strain law is the study's own table.",
}


def captioned(store: xr.Dataset) -> xr.Dataset:
    """Return a store with the further attributes that the charts' captions need: on its steel and its load factor."""
    settings = settings_of(store.attrs)
    steel = settings.material.steel_kind
    return store.assign_attrs(
        steel_name=STEEL_NAMES[steel],
        steel_note=_STEEL_NOTES[steel].format(material=settings.material),
        load_factor=settings.load_factor,
    )


def _loaded_part(store: xr.Dataset, axes: Axes) -> xr.Dataset:
    """Return the part of a store at the values in `axes`, loaded into memory, with the attributes for captions."""
    return captioned(store.sel({axis: list(values) for axis, values in axes.items()}).load())


def printed_sections(study: Study, name: str, sections: xr.Dataset) -> xr.Dataset:
    """Return the part of the material `name`'s section tables that the study prints, in memory."""
    return _loaded_part(sections, study.table_axes(name))


def printed_curves(
    study: Study, name: str, curves: xr.Dataset, safety: xr.Dataset | None
) -> tuple[xr.Dataset, xr.Dataset | None]:
    """Return the material `name`'s design curves at the charted points: in closed form, and by the general method.

    The second is None if the study has no safety map. Both are small, and in memory.
    """
    axes = study.chart_axes(name)
    return _loaded_part(curves, axes), None if safety is None else _loaded_part(safety, axes)
