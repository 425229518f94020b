"""A pier at the levels where it is checked across the deck, and the first-order actions there. Units are m and kN."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pierlib.caching import cached
from pierlib.pier.actions import weight_above
from pierlib.pier.columns.transverse import Combination
from pierlib.pier.model import Pier
from pierlib.pier.reinforcement import M2_PER_CM2, Steel
from pierlib.section.geometry import Geometry

LEVELS = np.linspace(0, 1, 21)  # shares of the height
BOW = np.cos(np.pi / 2 * LEVELS).round(15)  # a cantilever's second-order moment, as a share of that at its base
CANTILEVER = 2.0  # l0/L


class Profile(NamedTuple):
    """Each field is over LEVELS. Inertias are for bending across the deck, but for `inertia_along`."""

    geometry: tuple[Geometry, ...]
    area: np.ndarray
    width: np.ndarray
    inertia: np.ndarray
    inertia_along: np.ndarray
    steel_inertia: np.ndarray  # of a unit area of bars
    midline: np.ndarray
    weight: np.ndarray  # above the level

    def steel_area(self, steel: Steel) -> np.ndarray:
        return M2_PER_CM2 * steel.at(LEVELS) * self.midline


@cached
def profile_of(pier: Pier) -> Profile:
    shapes = [pier.shape_at(level) for level in LEVELS.tolist()]
    along = tuple(shape.geometry for shape in shapes)
    across = {geometry: geometry.turned(np.pi / 2) for geometry in set(along)}
    rows = [(g.area, across[g].depth, across[g].inertia, g.inertia, across[g].steel_inertia) for g in along]
    area, width, inertia, inertia_along, steel_inertia = np.array(rows).T
    midline, weight = np.array([shape.midline for shape in shapes]), np.asarray(weight_above(pier, LEVELS))
    return Profile(along, area, width, inertia, inertia_along, steel_inertia, midline, weight)


class Action(NamedTuple):
    """A combination under one axial load, with N and the signed first-order transverse moment over LEVELS."""

    combination: Combination
    top_load: float
    weight_factor: float
    load: np.ndarray
    moment: np.ndarray

    @property
    def largest(self) -> float:
        return float(np.abs(self.moment).max())

    @property
    def lasting(self) -> float:
        """The moment that causes creep: unless it is given, that at the top, which an eccentric deck would cause."""
        given = self.combination.permanent_moment_kNm
        return abs(float(self.moment[-1])) if given is None else given


def actions_of(pier: Pier, combination: Combination) -> Iterator[Action]:
    """Under the heaviest axial load, the lightest, and one between, for any may be the worst."""
    given, arm = combination.concurrent_load_kN, pier.height_m * (1 - LEVELS)
    force, wind = combination.transverse_force_kN or 0.0, combination.transverse_wind_kN_m or 0.0
    moment = (combination.transverse_moment_kNm or 0.0) + force * arm + wind * arm**2 / 2
    heavy, light = (pier.design_load_kN, pier.permanent_load_kN) if given is None else (given, given)
    most = pier.gamma_g if pier.self_weight else 1.0
    between = [((heavy + light) / 2, (most + 1) / 2)] if given is None else []
    for top, factor in dict.fromkeys([(heavy, most), (light, 1.0), *between]):
        yield Action(combination, top, factor, top + factor * profile_of(pier).weight, moment)


def spread(pier: Pier, shape: np.ndarray) -> np.ndarray:
    """`shape` for a cantilever. A pier whose top is held may have its largest added moment anywhere."""
    is_free = pier.transverse_length_factor >= CANTILEVER and not pier.braced
    return shape if is_free else np.ones_like(shape)


def stiffness_share(stiffness: np.ndarray) -> float:
    """The constant EI that buckles as this one does, over that at the base: Timoshenko's quotient, on the cosine."""
    return float(np.trapezoid(BOW**2) / np.trapezoid(BOW**2 * stiffness[0] / stiffness))


class Beyond(Exception):
    """A method has no number for this pier."""

    def __init__(self, governs: str, reason: str) -> None:
        super().__init__(reason)
        self.governs = governs
