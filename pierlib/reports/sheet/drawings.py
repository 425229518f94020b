"""The figures of a calculation sheet, each as SVG markup to put inside the page."""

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
    """Return the drawing of a pier's section at the base, with its bars."""
    outline = sheet_drawings.Section(*part.outline)
    return Markup(sheet_drawings.section(outline, part.pier.wall_m, part.pier.diameter_m))


def _pier_at(chainage: float, part: Part) -> Any:
    """Return what the drawing in elevation needs of a pier at a chainage: its size, its bearing and its verdict."""
    pier: Pier = part.pier
    depths = pier.shape_at(0.0).geometry.depth, pier.shape_at(1.0).geometry.depth
    return sheet_drawings.Support(pier.name, chainage, pier.height_m, depths, pier.bearing, has_failed(part.result))


def piers_in_a_row(parts: Sequence[Part]) -> Markup:
    """Return the drawing of the piers in elevation, evenly spaced, since a table of piers has no chainages."""
    return Markup(sheet_drawings.elevation([_pier_at(place, part) for place, part in enumerate(parts)], None))


def viaduct(solution: Solution, parts: Sequence[Part]) -> Markup:
    """Return the drawing of a viaduct in elevation, with its supports and its point of no movement."""
    piers = {part.pier.name: part for part in parts}
    supports = [
        _pier_at(support.chainage_m, piers[support.name])
        if support.name in piers
        else sheet_drawings.Support(support.name, support.chainage_m, None, (0, 0), support.bearing, False)
        for support in solution.result.supports
    ]
    return Markup(sheet_drawings.elevation(supports, solution.result.point_of_no_movement_m))


def plots(curves: Curves) -> Iterator[tuple[Markup, str]]:
    """Yield each plot that a pier has curves for, with its caption."""
    if curves.pushovers:
        titles = "displacement of the top, m", "H / N"
        drawing = sheet_plots.curves(curves.pushovers, titles, curves.friction, "μ")
        caution = "B follows the longest possible long-term stage, so its × is not uRd."
        yield Markup(drawing), f"Short-term displacement to failure (×), without sliding. {caution}"
    if curves.history is not None:
        titles = "displacement of the deck, m", "H, kN"
        drawing = sheet_plots.curves({"": curves.history}, titles, curves.static_force, "μ·N,perm")
        yield Markup(drawing), "Design long-term displacement, with creep. The bearing slides at H = μ·N,perm."
    if curves.collapses:
        titles = "deflection across the deck, m", "factor on live loads"
        drawing = sheet_plots.curves(curves.collapses, titles, 1.0, "as given")
        yield Markup(drawing), "The live loads increased to collapse (×), by the general biaxial method."


def _flattened_choice(choice: dict[str, Any], group: str = "") -> Iterator[tuple[str, Any]]:
    """Yield a label and a value for each variable of a viaduct's option, those of its groups of piers included."""
    for name, value in choice.items():
        if name == "groups":
            for own_name, own in value.items():
                yield from _flattened_choice(own, f"{own_name}: ")
        else:
            words = name.removesuffix("_m").replace("_", " ") + (", m" if name.endswith("_m") else "")
            yield group + words, "+".join(value) if isinstance(value, list | tuple) else value


def _label(value: Any) -> str:
    """Return a variable's value as the text for an axis."""
    return value if isinstance(value, str) else f"{value:g}"


def costs(optimum: Optimum) -> Markup | None:
    """Return the plot of each option's cost against each variable that varies, or None if no option has a cost."""
    options, values = [], dict[str, dict[Any, None]]()
    for trial in optimum.trials:
        if cost := trial.cost or trial.least_cost:
            chosen = dict(_flattened_choice(trial.choice))
            status = "best" if trial.choice == optimum.choice else trial.status
            options.append(sheet_plots.Option({name: _label(value) for name, value in chosen.items()}, status, cost))
            for name, value in chosen.items():
                values.setdefault(name, {})[value] = None
    in_order = {
        name: sorted(tried, key=lambda v: (len(v) if isinstance(v, str) else 0, v)) for name, tried in values.items()
    }
    varied = {name: tried for name, tried in in_order.items() if len(tried) > 1} or in_order
    choices = {name: list(map(_label, tried)) for name, tried in varied.items()}
    return Markup(sheet_plots.costs(options, choices, optimum.given_cost)) if choices else None


def interaction(part: Diagrams, scenario: str) -> Markup:
    """Return the plot of one pier's interaction diagrams in a scenario, for three amounts of reinforcement.

    Only this figure needs matplotlib and xarray. They are slow to load, so they are imported here.
    """
    import xarray as xr

    from pierlib.charts import piers
    from pierlib.charts.style import styled

    diagrams = [part.diagrams[place] for place in (1, 0, 2)]  # the given reinforcement takes the first colour
    curves = [[getattr(d, scenario) for d in diagrams], [d.general[scenario] for d in diagrams]]
    names = {"N": "N_kN", "u_uls": "u_uls_m", "h": "H_max_N", "N_star": "N_star_kN", "u_star": "u_star_m"}
    values = {name: np.array([[getattr(c, key) for c in row] for row in curves], float) for name, key in names.items()}
    dataset = xr.Dataset(
        {name: (("method", "steel", "point")[: value.ndim], value) for name, value in values.items()},
        {"method": ["closed_form", "general"], "steel": [d.reinforcement_cm2_m for d in diagrams]},
    )
    with styled():
        return svg(piers.interaction(dataset, part.friction), f"The interaction diagrams of scenario {scenario}")
