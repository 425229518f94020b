"""A store's attributes: enough to draw a chart from it alone."""

import json
from importlib.metadata import version
from typing import Any

from pierlib._version import __version__
from pierlib.jobs.results import Results
from pierlib.pier.safety_criterion import RESISTANCE_FACTOR
from pierlib.study.settings import Settings, bar_position
from pierlib.sweep.blocks import solver_of

_TITLES = {
    "sections": "Section tables (Appendix A)",
    "curves": "Design curves in closed form (Appendix B)",
    "safety": "Design curves by the general method",
}
_IN_DESCRIPTION = {
    "concrete",
    "steel",
    "laws",
    "edition",
    "shape",
    "fck_MPa",
    "fyk_MPa",
    "Ec_MPa",
    "gamma_c",
    "gamma_s",
}


def _description(settings: Settings) -> str:
    """Return the sentences that describe a store's materials and bars. They are printed on its charts and tables.

    Any further property of the material that differs from its default is listed too.
    """
    material = settings.material
    concrete = "Concrete by a stress-strain table" if material.concrete_table else material.concrete
    steel = "steel by a stress-strain table" if material.steel_table else material.steel
    is_nonlinear = material.laws == "nonlinear"
    laws = "Non-linear stress-strain laws of EN 1992-2 5.7" if is_nonlinear else "Design stress-strain laws"
    others = material.model_dump(exclude_defaults=True, exclude=_IN_DESCRIPTION | {"concrete_table", "steel_table"})
    changed = "".join(
        f", {name} = {value if isinstance(value, str) else f'{value:g}'}" for name, value in others.items()
    )
    return (
        f"{concrete}: fcd = {material.fck:g}/{material.gamma_c:g} MPa, Ec = {material.Ec:.0f} MPa; "
        f"{steel}: fyd = {material.fyk:g}/{material.gamma_s:g} MPa. "
        f"{laws}, EN 1992-1-1:{material.edition}{changed}. "
        f"Bars smeared at {bar_position(settings.bars)}."
    )


def attributes(results: Results, name: str, store: str) -> dict[str, Any]:
    """Return the attributes of the material `name`'s store: its settings, what wrote it, and its keys.

    docs/store.md lists them. A chart can be drawn from the store alone with these.
    """
    sweep = results.sweep(name, store)
    included_settings = {"material": True, "assumptions": set(sweep.assumptions)} if store == "sections" else None
    stored = {
        "title": _TITLES[store],
        "material": name,
        "shape": sweep.settings.material.shape,
        "description": _description(sweep.settings),
        **sweep.assumptions,
        "settings": sweep.settings.model_dump_json(include=included_settings),  # type: ignore[arg-type]
        "pierlib_version": __version__,
        "library_versions": json.dumps({library: version(library) for library in ("numpy", "numba", "xarray", "zarr")}),
        "solver": solver_of(store),
        "cell_key": sweep.cell_key,
        "key": results.store_key(name, store),
    }
    if store != "sections":
        stored["resistance_factor"] = RESISTANCE_FACTOR
    if store == "safety":
        stored["curves_key"] = results.store_key(name, "curves")
    return stored
