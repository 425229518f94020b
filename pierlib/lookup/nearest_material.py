"""Chooses the grid from which each pier is read, where a study has several materials."""

import math
from functools import cache, partial
from pathlib import Path

from pierlib.lookup.lookup import Lookup, stored_materials
from pierlib.lookup.mismatches import is_same_material, with_steel_curve_of
from pierlib.lookup.readings import PierReading
from pierlib.pier.model import Pier
from pierlib.store.integrity import verified
from pierlib.store.layout import path_of, settings_of
from pierlib.study.settings import Settings


def _distance(pier: Pier, settings: Settings) -> tuple[float, ...]:
    """Return a sort key that is smallest for the grid whose material is nearest to the pier's.

    The shape counts first, then the stress-strain laws with the strengths and modulus, and last the steel's curve.
    """
    own, grid = pier.material, settings.material
    log_distance = sum(abs(math.log(getattr(own, name) / getattr(grid, name))) for name in ("fcd", "fyd", "Ec"))
    return (
        pier.shape != grid.shape,
        not is_same_material(with_steel_curve_of(grid, own), grid),
        own.laws != grid.laws,
        round(log_distance, 9),
        own.steel_curve != grid.steel_curve,
    )


def read_from_nearest(results: Path, material: str | None, piers: list[Pier]) -> list[PierReading]:
    """Return a reading for each pier, from the grid named by `material`.

    If `material` is None, each pier is read from the grid of its shape whose material is nearest to its own.
    """
    if material is not None:
        return Lookup(results, material).piers(piers)
    paths = {name: path_of(results / name, "curves") for name in stored_materials(results)}
    grids = {name: settings_of(verified(path, is_quick=True)) for name, path in paths.items()}
    lookup = cache(partial(Lookup, results))
    nearest = (min((_distance(pier, grid), name) for name, grid in grids.items())[1] for pier in piers)
    return [lookup(name).piers([pier])[0] for pier, name in zip(piers, nearest, strict=True)]
