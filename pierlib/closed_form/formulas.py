"""The pier in closed form: its displacement and force at failure in five scenarios, from two-line diagrams.

Any consistent units serve. The same compiled lines solve one pier and a million cells, and return every step, so that
a calculation sheet prints the values that were used. docs/method.md gives the formulas.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pierlib.compiled import compiled, kernel
from pierlib.pier.scenarios import SCENARIOS
from pierlib.section.moment_curvature import Diagram
from pierlib.status import OK, OUT_OF_RANGE

_SHAPE_RATIO = np.pi**2 / 12  # a triangular moment diagram's deflection over a sinusoidal one's
# The rows of the compiled code's input. Each load has six: the section's status, the load, and its two-line diagram.
_HEIGHT, _G, _R, _FRICTION, _PERMANENT, _DESIGN = 0, 1, 2, 3, 4, 10


class Response(NamedTuple):
    """Arrays whose first axis is SCENARIOS. Where `status` is not OK the numbers are NaN."""

    status: np.ndarray
    u_uls: np.ndarray  # the deck's displacement at failure
    h: np.ndarray  # the largest horizontal force over the axial load: what can make the bearing slide
    h_fail: np.ndarray  # the same ratio at failure


class Loaded(NamedTuple):
    """A pier under one axial load, with its two-line diagram there."""

    height: float
    load: float
    yield_curvature: float
    yield_moment: float
    failure_curvature: float
    failure_moment: float


class Push(NamedTuple):
    """The sudden push to failure, after stage I has left a creep deflection."""

    z: float
    share: float  # Λ, or Λ2
    yielded: float  # x
    drift: float
    u: float  # u_ULS, or u3
    h_yield: float  # h2
    h_fail: float  # h3


class LongTerm(NamedTuple):
    """Stage I at J = 1; its displacements and force are in proportion to J."""

    z: float
    share: float  # Λ1
    elastic: float  # e
    u: float  # u1
    h: float  # h1


class Staged(NamedTuple):
    """Scenario B. `u` is NaN where it is out of range."""

    J_R: float
    J_s: float
    at_R: Push
    at_J: Push
    at_s: Push
    u: float
    h: float
    h_fail: float


@kernel
def _share(z: float) -> float:
    """share(z): Λ, the part of the base moment that N·u makes. NaN from z = 1, where the pier buckles."""
    return z / (z + (1 - z) / _SHAPE_RATIO) if z < 1 else np.nan


@kernel
def shape(share: float) -> float:
    """Top displacement over χ·L², for a moment diagram between a triangle and a sine wave."""
    return 4 * (share / np.pi**2 + (1 - share) / 12)


@kernel
def _slenderness(pier: Loaded) -> float:
    """z: the load over the cantilever's Euler load, at the stiffness My/χy."""
    return pier.load * (2 * pier.height) ** 2 * pier.yield_curvature / (np.pi**2 * pier.yield_moment)


@kernel
def _creep_share(pier: Loaded, z: float, creep_load: float) -> float:
    """What a unit creep deflection under `creep_load` adds to Λ2."""
    return creep_load / pier.yield_moment / (1 + (_SHAPE_RATIO - 1) * z)


@kernel
def elastic_curvature(pier: Loaded) -> float:
    """χe: where the first line would reach Mu."""
    return pier.yield_curvature * pier.failure_moment / pier.yield_moment


@kernel
def overstrength(pier: Loaded) -> float:
    """o: the share of Mu gained after yield."""
    return max(1 - pier.yield_moment / pier.failure_moment, 0.0)


@kernel
def push(pier: Loaded, crept: float, creep_load: float) -> Push:
    """Scenario A, or stages II and III after a creep deflection g·e. Numbers are NaN unless z < 1 and Λ < 1."""
    z = _slenderness(pier)
    share = _share(z) + crept * _creep_share(pier, z, creep_load)
    if not share < 1:
        return Push(z, share, np.nan, np.nan, np.nan, np.nan, np.nan)
    elastic, over = elastic_curvature(pier), overstrength(pier)
    x = 2 * over / (1 - share + np.sqrt((1 - share) ** 2 + 4 * share * over))
    drift = pier.height**2 * (elastic * shape(share) + (pier.failure_curvature - elastic) * x * (1 - x / 3) / 2)
    u, lever = drift + crept, pier.height * pier.load
    return Push(
        z, share, x, drift, u, (1 - share) * pier.yield_moment / lever, (pier.failure_moment - pier.load * u) / lever
    )


@kernel
def long_term_stage(permanent: Loaded, g: float) -> LongTerm:
    """Stage I of scenario B, taken to the base's yield under the permanent load."""
    z = (1 + g) * _slenderness(permanent)
    share = _share(z)
    elastic = permanent.yield_curvature * permanent.height**2 * shape(share)
    h = (1 - share) * permanent.yield_moment / (permanent.height * permanent.load)
    return LongTerm(z, share, elastic, (1 + g) * elastic, h)


@kernel
def _long_term_level(long_term: LongTerm, pier: Loaded, g: float, R: float, creep_load: float) -> float:
    """J_R: the root of u1 = R·u3 on [0, 1], 1 if there is none, and NaN if Λ2 reaches 1 first."""
    start = push(pier, 0.0, creep_load)
    if np.isnan(start.u + long_term.u):
        return np.nan
    per_level = g * long_term.elastic * _creep_share(pier, start.z, creep_load)
    low, high = 0.0, min(1.0, (1 - 1e-12 - start.share) / per_level) if per_level > 0 else 1.0
    below, above = -R * start.u, high * long_term.u - R * push(pier, high * g * long_term.elastic, creep_load).u
    if not above > 0:
        return 1.0 if high == 1 else np.nan
    side = 0
    for _ in range(100):  # regula falsi, by the Illinois rule
        level = (low * above - high * below) / (above - below)
        miss = level * long_term.u - R * push(pier, level * g * long_term.elastic, creep_load).u
        if abs(miss) <= 1e-12 * long_term.u:
            return level
        if miss > 0:
            high, above, below, side = level, miss, below / 2 if side > 0 else below, 1
        else:
            low, below, above, side = level, miss, above / 2 if side < 0 else above, -1
    return np.nan


@kernel
def staged(long_term: LongTerm, pier: Loaded, g: float, R: float, friction: float) -> Staged:
    """Scenario B: the creep deflection acts under the final load, and stage I stops where the bearing slides."""
    J_R, J_s = _long_term_level(long_term, pier, g, R, pier.load), min(1.0, friction / long_term.h)
    if R == 0 and np.isnan(long_term.u):  # nothing is slow, so stage I's range does not matter; nor is there any shield
        short_term = push(pier, 0.0, pier.load)
        return Staged(0.0, np.nan, short_term, short_term, short_term, short_term.u, 0.0, short_term.h_fail)
    J = min(J_R, J_s)
    at_R = push(pier, J_R * g * long_term.elastic, pier.load)
    at_s = push(pier, J_s * g * long_term.elastic, pier.load)
    at_J = at_s if J_s < J_R else at_R
    u = (at_J.u - J * long_term.u) / (1 - J_R * long_term.u / at_R.u)
    h = max(at_s.h_yield, at_s.h_fail) if at_s.share < 1 else 0.0
    return Staged(J_R, J_s, at_R, at_J, at_s, u if u > 0 else np.nan, h, at_J.h_fail)


@kernel
def staged_as_published(long_term: LongTerm, pier: Loaded, g: float, R: float, permanent_load: float) -> Staged:
    """Scenario B as the thesis prints it: the creep deflection acts under Np, and sliding in stage I counts as safe."""
    if R == 0 and np.isnan(long_term.u):
        long_term = LongTerm(long_term.z, long_term.share, 0.0, 0.0, 0.0)
    J_R = _long_term_level(long_term, pier, g, R, permanent_load) if R > 0 else 0.0
    at_R = push(pier, J_R * g * long_term.elastic, permanent_load)
    return Staged(J_R, np.nan, at_R, at_R, at_R, at_R.u, max(J_R * long_term.h, at_R.h_yield, at_R.h_fail), at_R.h_fail)


class Steps(NamedTuple):
    """Every step of one pier's solution: stage I, then the scenarios."""

    long_term: LongTerm
    A: Push
    B: Staged
    A_permanent: Push
    B_permanent: Staged
    B_published: Staged


@kernel
def steps(permanent: Loaded, design: Loaded, g: float, R: float, friction: float) -> Steps:
    long_term = long_term_stage(permanent, g)
    return Steps(
        long_term,
        push(design, 0.0, 0.0),
        staged(long_term, design, g, R, friction),
        push(permanent, 0.0, 0.0),
        staged(long_term, permanent, g, R, friction),
        staged_as_published(long_term, design, g, R, permanent.load),
    )


@kernel
def _put(
    status: np.ndarray, out: np.ndarray, at: tuple[int, int], code: float, u: float, h: float, h_fail: float
) -> None:
    status[at] = code if code != OK or u > 0 else OUT_OF_RANGE
    for k, value in enumerate((u, h, h_fail)):
        out[k, at[0], at[1]] = value if status[at] == OK else np.nan


@kernel
def _loaded(cells: np.ndarray, first: int, i: int) -> Loaded:
    """The pier of cell i under the load whose rows start at `first`."""
    load, chi_y, My = cells[first + 1, i], cells[first + 2, i], cells[first + 3, i]
    return Loaded(cells[_HEIGHT, i], load, chi_y, My, cells[first + 4, i], cells[first + 5, i])


@compiled
def _solve(cells: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The status over (scenario, cell), and u_ULS, h and h at failure over the same."""
    count = cells.shape[1]
    status, out = np.empty((5, count), np.uint8), np.empty((3, 5, count))
    for i in range(count):
        permanent, design = _loaded(cells, _PERMANENT, i), _loaded(cells, _DESIGN, i)
        found = steps(permanent, design, cells[_G, i], cells[_R, i], cells[_FRICTION, i])
        light, heavy = cells[_PERMANENT, i], cells[_DESIGN, i]  # the sections' status under each load
        both = light if heavy == OK else heavy
        for j, code, short_term in ((0, heavy, found.A), (2, light, found.A_permanent)):
            _put(status, out, (j, i), code, short_term.u, max(short_term.h_yield, short_term.h_fail), short_term.h_fail)
        for j, code, long_term in ((1, both, found.B), (3, light, found.B_permanent), (4, both, found.B_published)):
            _put(status, out, (j, i), code, long_term.u, long_term.h, long_term.h_fail)
    return status, out


def closed_form(
    height: ArrayLike, permanent_load: ArrayLike, permanent: Diagram, design_load: ArrayLike, design: Diagram,
    g: ArrayLike, R: ArrayLike, friction: ArrayLike,
) -> Response:  # fmt: skip
    """All five scenarios; every argument broadcasts. A fixed bearing has infinite friction."""
    given: tuple[Any, ...] = (
        height, g, R, friction,
        permanent.status, permanent_load, *permanent[2:],
        design.status, design_load, *design[2:],
    )  # fmt: skip
    cells = np.broadcast(*given).shape
    rows = np.empty((len(given), *cells))
    for row, value in enumerate(given):
        rows[row] = value
    status, out = _solve(rows.reshape(len(given), -1))
    return Response(status.reshape(len(SCENARIOS), *cells), *out.reshape(3, len(SCENARIOS), *cells))
