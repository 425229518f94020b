"""Finds where a pier differs from its grid's assumptions, and whether each difference is safe or unsafe.

The direction of an error is never assumed, because most can go either way: more creep raises u_ULS but lowers h.
So the pier is solved again for each difference, with that one assumption taken from the grid.
"""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from pierlib.lookup.direct_solution import DimensionlessPier
from pierlib.materials.material import Material
from pierlib.pier.safety_criterion import MAX_PW

NEGLIGIBLE_PW = 0.001  # a negligible difference in Pw; it is over twice the precision of the search for Pw


class Difference(NamedTuple):
    """One assumption in which a pier differs from its grid, and the effect of that on the required Pw."""

    description: str
    effect: float  # the pier's required Pw minus that with the grid's assumption; if positive, the grid is unsafe


def _material_descriptions(own: Material, grid: Material) -> tuple[str, str]:
    """Return descriptions of a pier's material and of the grid's, for a note that compares them.

    Each gives the concrete class, the steel grade, and every other property in which the two materials differ.
    """

    def traits(material: Material) -> dict[str, Any]:
        unused = {"alpha_cc"} if material.laws == "nonlinear" else set()
        return material.model_dump(exclude={"shape", "concrete", "steel", *unused}) | {"Ec_MPa": round(material.Ec)}

    def named(material: Material, other: Material) -> str:
        others = traits(other)
        differing = {name: value for name, value in traits(material).items() if value not in (None, others.get(name))}
        words = (name if name.endswith("table") else f"{name} {value}" for name, value in differing.items())
        return ", ".join([f"{material.concrete} {material.steel}", *words])

    return named(own, grid), named(grid, own)


def is_same_material(own: Material, other: Material) -> bool:
    """Return whether two materials have the same strengths, modulus and stress-strain laws, however each was given."""
    return (own.fcd, own.fyd, own.Ec) == (other.fcd, other.fyd, other.Ec) and all(
        np.array_equal(a, b) for a, b in zip(own.packed(), other.packed(), strict=True)
    )


def with_steel_curve_of(grid: Material, own: Material) -> Material:
    """Return the pier's material `own`, with the grid's choice of the thesis's or the code's steel curve.

    Every reading states the grid's steel curve anyway, so that choice is not reported as a difference of material.
    """
    return own.model_copy(update={"steel_curve": grid.steel_curve})


def _differing_assumptions(
    own: DimensionlessPier, grid: DimensionlessPier, bars: tuple[str, str]
) -> Iterator[tuple[str, str]]:
    """Yield (field, description) for each assumption in which the pier `own` differs from the grid.

    `bars` describes the bar position of the pier and that of the grid.
    """
    if not is_same_material(own.material, grid.material):
        yield "material", "the material, {} (grid: {})".format(*_material_descriptions(own.material, grid.material))
    if math.isinf(own.friction):
        yield "friction", f"the fixed bearing (grid: sliding at a friction of {grid.friction:.3g})"
    names = {"load_ratio": "Nd/Np", "R": "long-term share R", "g": "creep factor g", "friction": "bearing friction"}
    for field, name in names.items():
        of_pier, of_grid = getattr(own, field), getattr(grid, field)
        if math.isfinite(of_pier) and not math.isclose(of_pier, of_grid, rel_tol=1e-4):
            digits = 3 if f"{of_pier:.3g}" != f"{of_grid:.3g}" else 5
            yield field, f"{name} = {of_pier:.{digits}g} (grid: {of_grid:.{digits}g})"
    if bars[0] != bars[1]:
        yield "geometry", "the bar position, {} (grid: {})".format(*bars)


def differences(own: DimensionlessPier, grid: DimensionlessPier, bars: tuple[str, str]) -> list[Difference]:
    """Return each assumption in which the pier `own` differs from the grid, with its effect on the required Pw.

    The effect is found by solving the pier again with that one assumption taken from `grid`.
    `bars` describes the bar position of the pier and that of the grid.
    """
    required_Pw, effects = own.required(), []
    for field, description in _differing_assumptions(own, grid, bars):
        as_grid = own._replace(**{field: getattr(grid, field)}).required()
        effects.append(Difference(description, 0.0 if as_grid == required_Pw else required_Pw - as_grid))
    return effects


def difference_notes(effects: list[Difference], is_feasible: bool) -> Iterator[str]:
    """Yield notes on how a pier differs from its grid: a warning for each unsafe difference, and then the rest.

    `is_feasible` is whether the pier has a feasible design with its own data.
    """
    for description, effect in effects:
        if effect > NEGLIGIBLE_PW:
            consequence = f"needs {effect:.3f} more Pw" if effect < math.inf else f"leaves no safe Pw up to {MAX_PW:g}"
            yield f"WARNING: the grid errs on the unsafe side for {description}, which {consequence}"
    conservative = [
        f"{description}, "
        + (f"by {-effect:.3f} in Pw" if effect > -math.inf else "without which there is no feasible design")
        for description, effect in effects
        if effect < -NEGLIGIBLE_PW
    ]
    if conservative:
        yield f"the grid errs on the safe side for {'; and for '.join(conservative)}"
    if negligible := [description for description, effect in effects if abs(effect) <= NEGLIGIBLE_PW]:
        outcome = "with no effect on its Pw" if is_feasible else "though no single difference makes it infeasible"
        yield f"the pier differs from the grid, {outcome}, in {'; '.join(negligible)}"
