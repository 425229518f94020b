"""Where a pier differs from its grid's assumptions, and which way each difference errs.

No direction is taken on trust, since most can go either way: more creep, for one, raises u_ULS and lowers h. Each is
found by solving the pier again with that one assumption as the grid has it.
"""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from pierlib.lookup.direct_solution import Problem
from pierlib.materials.material import Material
from pierlib.pier.scenarios import MAX_PW

SLIGHT = 0.001  # in Pw: over twice the precision of the search


class Difference(NamedTuple):
    what: str
    effect: float  # the Pw that the pier needs, less what it would with the grid's assumption: unsafe if positive


def _materials(own: Material, grid: Material) -> tuple[str, str]:
    """Each by its class and grade, and by whatever else sets it apart."""

    def traits(material: Material) -> dict[str, Any]:
        unused = {"alpha_cc"} if material.laws == "nonlinear" else set()
        return material.model_dump(exclude={"shape", "concrete", "steel", *unused}) | {"Ec_MPa": round(material.Ec)}

    def named(material: Material, other: Material) -> str:
        others = traits(other)
        apart = {name: value for name, value in traits(material).items() if value not in (None, others.get(name))}
        words = (name if name.endswith("table") else f"{name} {value}" for name, value in apart.items())
        return ", ".join([f"{material.concrete} {material.steel}", *words])

    return named(own, grid), named(grid, own)


def is_same_material(own: Material, other: Material) -> bool:
    """In all that the closed form sees, however each was written."""
    return (own.fcd, own.fyd, own.Ec) == (other.fcd, other.fyd, other.Ec) and all(
        np.array_equal(a, b) for a, b in zip(own.packed(), other.packed(), strict=True)
    )


def with_steel_curve_of(grid: Material, own: Material) -> Material:
    """`own`, but for the choice between the thesis's steel curve and the code's, which a reading states anyway."""
    return own.model_copy(update={"steel_curve": grid.steel_curve})


def _described(own: Problem, grid: Problem, bars: tuple[str, str]) -> Iterator[tuple[str, str]]:
    """(field, description) for each assumption that differs."""
    if not is_same_material(own.material, grid.material):
        yield "material", "the material, {} (grid: {})".format(*_materials(own.material, grid.material))
    if math.isinf(own.friction):
        yield "friction", f"the fixed bearing (grid: sliding at a friction of {grid.friction:.3g})"
    names = {"load_ratio": "Nd/Np", "R": "R", "g": "creep g", "friction": "bearing friction"}
    for field, name in names.items():
        mine, theirs = getattr(own, field), getattr(grid, field)
        if math.isfinite(mine) and not math.isclose(mine, theirs, rel_tol=1e-4):
            digits = 3 if f"{mine:.3g}" != f"{theirs:.3g}" else 5
            yield field, f"{name} = {mine:.{digits}g} (grid: {theirs:.{digits}g})"
    if bars[0] != bars[1]:
        yield "geometry", "the bar position, {} (grid: {})".format(*bars)


def differences(own: Problem, grid: Problem, bars: tuple[str, str]) -> list[Difference]:
    """`bars` describes the pier's bar position and the grid's."""
    needed, found = own.required(), []
    for field, what in _described(own, grid, bars):
        as_grid = own._replace(**{field: getattr(grid, field)}).required()
        found.append(Difference(what, 0.0 if as_grid == needed else needed - as_grid))
    return found


def difference_notes(found: list[Difference], has_answer: bool) -> Iterator[str]:
    """`has_answer` is whether the pier itself has one."""
    for what, effect in found:
        if effect > SLIGHT:
            cost = f"needs {effect:.3f} more Pw" if effect < math.inf else f"leaves no safe Pw up to {MAX_PW:g}"
            yield f"WARNING: the grid errs on the unsafe side for {what}, which {cost}"
    savings = [
        f"{what}, " + (f"by {-effect:.3f} in Pw" if effect > -math.inf else "without which there is no answer")
        for what, effect in found
        if effect < -SLIGHT
    ]
    if savings:
        yield f"the grid errs on the safe side for {'; and for '.join(savings)}"
    if idle := [what for what, effect in found if abs(effect) <= SLIGHT]:
        outcome = "with no effect on its Pw" if has_answer else "though no one of these is why it has no answer"
        yield f"it differs from the grid, {outcome}, in {'; '.join(idle)}"
