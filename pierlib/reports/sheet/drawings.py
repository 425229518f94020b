"""Each figure of a sheet, as inline SVG."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from markupsafe import Markup

from pierlib.bridge.results import Optimum
from pierlib.bridge.solution import Solution
from pierlib.charts import sheet_drawings, sheet_plots
from pierlib.pier.model import Pier
from pierlib.reports.pages import svg
from pierlib.reports.summary import has_failed
from pierlib.sizing.calculation import Calculation, Curves, Diagrams

Part = Calculation | Diagrams


def section(part: Part) -> Markup:
    outline = sheet_drawings.Section(*part.outline)
    return Markup(sheet_drawings.section(outline, part.pier.wall_m, part.pier.diameter_m))


def _pier_at(chainage: float, part: Part) -> Any:
    pier: Pier = part.pier
    depths = pier.shape_at(0.0).geometry.depth, pier.shape_at(1.0).geometry.depth
    return sheet_drawings.Support(pier.name, chainage, pier.height_m, depths, pier.bearing, has_failed(part.result))


def piers_in_a_row(parts: Sequence[Part]) -> Markup:
    """A table of piers has no chainages."""
    return Markup(sheet_drawings.elevation([_pier_at(place, part) for place, part in enumerate(parts)], None))


def viaduct(solution: Solution, parts: Sequence[Part]) -> Markup:
    piers = {part.pier.name: part for part in parts}
    supports = [
        _pier_at(support.chainage_m, piers[support.name])
        if support.name in piers
        else sheet_drawings.Support(support.name, support.chainage_m, None, (0, 0), support.bearing, False)
        for support in solution.result.supports
    ]
    return Markup(sheet_drawings.elevation(supports, solution.result.point_of_no_movement_m))


def plots(curves: Curves) -> Iterator[tuple[Markup, str]]:
    """Each with its caption."""
    if curves.pushovers:
        titles = "displacement of the top, m", "H / N"
        drawing = sheet_plots.curves(curves.pushovers, titles, curves.friction, "μ")
        long_term = "B follows the longest slow stage there can be, so its × is not uRd."
        yield Markup(drawing), f"The sudden push to failure (×), with no sliding. {long_term}"
    if curves.history is not None:
        titles = "displacement of the deck, m", "H, kN"
        drawing = sheet_plots.curves({"": curves.history}, titles, curves.static_force, "μ·N,perm")
        yield Markup(drawing), "The factored slow displacement, with creep. The bearing slips if H reaches μ·N,perm."
    if curves.collapses:
        titles = "deflection across the deck, m", "factor on live loads"
        drawing = sheet_plots.curves(curves.collapses, titles, 1.0, "as given")
        yield Markup(drawing), "The live loads raised to collapse (×), by the general biaxial method."


def _flat(choice: dict[str, Any], group: str = "") -> Iterator[tuple[str, Any]]:
    """(what is chosen, its value), through the groups of piers."""
    for name, value in choice.items():
        if name == "groups":
            for own_name, own in value.items():
                yield from _flat(own, f"{own_name}: ")
        else:
            words = name.removesuffix("_m").replace("_", " ") + (", m" if name.endswith("_m") else "")
            yield group + words, "+".join(value) if isinstance(value, list | tuple) else value


def _label(value: Any) -> str:
    return value if isinstance(value, str) else f"{value:g}"


def costs(optimum: Optimum) -> Markup | None:
    """None where no option has a cost."""
    options, values = [], dict[str, dict[Any, None]]()
    for trial in optimum.trials:
        if cost := trial.cost or trial.least_cost:
            chosen = dict(_flat(trial.choice))
            status = "best" if trial.choice == optimum.choice else trial.status
            options.append(sheet_plots.Option({name: _label(value) for name, value in chosen.items()}, status, cost))
            for name, value in chosen.items():
                values.setdefault(name, {})[value] = None
    by_size = {
        name: sorted(own, key=lambda v: (len(v) if isinstance(v, str) else 0, v)) for name, own in values.items()
    }
    varied = {name: own for name, own in by_size.items() if len(own) > 1} or by_size
    choices = {name: list(map(_label, own)) for name, own in varied.items()}
    return Markup(sheet_plots.costs(options, choices, optimum.given_cost)) if choices else None


def interaction(part: Diagrams, scenario: str) -> Markup:
    """One pier's diagrams for several amounts of steel. Only this figure needs matplotlib and xarray."""
    import xarray as xr

    from pierlib.charts import piers
    from pierlib.charts.style import styled

    diagrams = [part.diagrams[place] for place in (1, 0, 2)]  # the given steel takes the first colour
    curves = [[getattr(d, scenario) for d in diagrams], [d.general[scenario] for d in diagrams]]
    names = {"N": "N_kN", "u_uls": "u_uls_m", "h": "H_max_N", "N_star": "N_star_kN", "u_star": "u_star_m"}
    values = {name: np.array([[getattr(c, key) for c in row] for row in curves], float) for name, key in names.items()}
    dataset = xr.Dataset(
        {name: (("method", "steel", "point")[: value.ndim], value) for name, value in values.items()},
        {"method": ["closed_form", "general"], "steel": [d.reinforcement_cm2_m for d in diagrams]},
    )
    with styled():
        return svg(piers.interaction(dataset, part.friction), f"The interaction diagrams of scenario {scenario}")
