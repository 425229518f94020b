"""The pier in closed form: its displacement and force at failure in five scenarios, from bilinear diagrams.

Any consistent units may be used. The same compiled code solves one pier and a million cells of a grid.
It returns every step, so that a calculation sheet prints the values that were used.
docs/method.md gives the formulas.

Scenario A is a short-term displacement of the pier's top.
Scenario B is a long-term displacement with creep (stage I), followed by a short-term displacement (stages II and III).
J is the base moment at the end of stage I over the yield moment.
g = κ·Ce·φ is the creep factor, and R is the long-term share of the deck's displacement.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pierlib.compiled import compiled, kernel
from pierlib.pier.safety_criterion import SCENARIOS
from pierlib.section.moment_curvature import Diagram
from pierlib.status import OK, OUT_OF_RANGE

_SHAPE_RATIO = np.pi**2 / 12  # a triangular moment diagram's deflection over a sinusoidal one's
# The rows of the compiled code's input. Each load has six: the section's status, the load, χy, My, χu and Mu.
_HEIGHT, _G, _R, _FRICTION, _PERMANENT, _DESIGN = 0, 1, 2, 3, 4, 10


class Response(NamedTuple):
    """The closed form's results, as arrays whose first axis is SCENARIOS. Where `status` is not OK they are NaN."""

    status: np.ndarray
    u_uls: np.ndarray  # the deck's displacement at failure
    h: np.ndarray  # the largest horizontal force over the axial load; the bearing slides if this reaches μ
    h_fail: np.ndarray  # the same ratio at failure


class Loaded(NamedTuple):
    """A pier under one axial load, with the bilinear moment-curvature diagram of its section under that load."""

    height: float
    load: float
    yield_curvature: float
    yield_moment: float
    failure_curvature: float
    failure_moment: float


class Push(NamedTuple):
    """The short-term displacement of a pier's top up to failure, after any creep deflection from stage I."""

    z: float  # the axial load over the Euler load
    share: float  # Λ, or Λ2: the second-order share of the base moment
    yielded: float  # x: the share of the height that has yielded at failure
    drift: float  # the top's displacement at failure, without the creep deflection
    u: float  # u_ULS, or u3: the same with the creep deflection
    h_yield: float  # h2: the horizontal force over the axial load when the base yields
    h_fail: float  # h3: the same ratio at failure


class LongTerm(NamedTuple):
    """The long-term stage I of scenario B when the base just yields (J = 1). e, u1 and h1 are in proportion to J."""

    z: float  # the permanent load over the Euler load with creep
    share: float  # Λ1: the second-order share of the base moment
    elastic: float  # e: the elastic part of the top's displacement
    u: float  # u1: the top's displacement with creep
    h: float  # h1: the horizontal force over the permanent load


class Staged(NamedTuple):
    """The result of scenario B: a long-term displacement with creep, then a short-term displacement to failure.

    J is the base moment at the end of the long-term stage over the yield moment.
    """

    J_R: float  # the J at which the long-term displacement is the share R of the displacement at failure
    J_s: float  # the J at which the bearing slides, and at most 1
    at_R: Push  # the short-term stage after J_R
    at_J: Push  # the short-term stage after the lower of J_R and J_s
    at_s: Push  # the short-term stage after J_s
    u: float  # the deck's displacement at failure; NaN where the formulas are out of range
    h: float  # the largest horizontal force over the axial load
    h_fail: float  # the same ratio at failure


@kernel
def _second_order_share(z: float) -> float:
    """Return Λ, the share of the base moment that comes from the second-order moment N·u.

    z is the axial load over the Euler load. The result is NaN from z = 1 on, where the pier buckles.
    """
    return z / (z + (1 - z) / _SHAPE_RATIO) if z < 1 else np.nan


@kernel
def shape(share: float) -> float:
    """Return an elastic cantilever's top displacement over χ·L², where χ is the curvature at its base.

    The moment diagram is a triangle from the horizontal force, which gives 1/3, plus a sine wave, which gives 4/π².
    `share` is Λ, the second-order share of the base moment, and weights the sine wave.
    """
    return 4 * (share / np.pi**2 + (1 - share) / 12)


@kernel
def _euler_load_ratio(pier: Loaded) -> float:
    """Return z, the axial load over the cantilever's Euler load π²·EI/(2L)², with the secant stiffness EI = My/χy."""
    return pier.load * (2 * pier.height) ** 2 * pier.yield_curvature / (np.pi**2 * pier.yield_moment)


@kernel
def _creep_share(pier: Loaded, z: float, creep_load: float) -> float:
    """Return how much a unit creep deflection adds to Λ2, the second-order share of the base moment.

    `creep_load` is the axial load that acts on the creep deflection, and z is the axial load over the Euler load.
    """
    return creep_load / pier.yield_moment / (1 + (_SHAPE_RATIO - 1) * z)


@kernel
def elastic_curvature(pier: Loaded) -> float:
    """Return χe = χy·Mu/My, the curvature at which the bilinear diagram's elastic line would reach Mu.

    The curvature beyond χe at failure is plastic.
    """
    return pier.yield_curvature * pier.failure_moment / pier.yield_moment


@kernel
def overstrength(pier: Loaded) -> float:
    """Return o = 1 − My/Mu, the share of the failure moment gained after yield. It sets the height that yields."""
    return max(1 - pier.yield_moment / pier.failure_moment, 0.0)


@kernel
def push(pier: Loaded, creep_deflection: float, creep_load: float) -> Push:
    """Return the top's displacement and the horizontal forces when a short-term displacement takes a pier to failure.

    In scenario A, `creep_deflection` is zero. In stages II and III of scenario B it is g·J·e, which stage I has left.
    `creep_load` is the axial load that acts on that deflection.
    The formulas need z < 1 (no buckling) and a second-order share Λ < 1. Otherwise the results are NaN.
    """
    z = _euler_load_ratio(pier)
    share = _second_order_share(z) + creep_deflection * _creep_share(pier, z, creep_load)
    if not share < 1:
        return Push(z, share, np.nan, np.nan, np.nan, np.nan, np.nan)
    elastic, o = elastic_curvature(pier), overstrength(pier)
    x = 2 * o / (1 - share + np.sqrt((1 - share) ** 2 + 4 * share * o))
    drift = pier.height**2 * (elastic * shape(share) + (pier.failure_curvature - elastic) * x * (1 - x / 3) / 2)
    u, NL = drift + creep_deflection, pier.height * pier.load
    return Push(z, share, x, drift, u, (1 - share) * pier.yield_moment / NL, (pier.failure_moment - pier.load * u) / NL)


@kernel
def long_term_stage(permanent: Loaded, g: float) -> LongTerm:
    """Return the long-term stage I of scenario B, taken to the point where the base yields under the permanent load.

    Creep multiplies every curvature by 1 + g, and so divides the Euler load by 1 + g.
    """
    z = (1 + g) * _euler_load_ratio(permanent)
    share = _second_order_share(z)
    elastic = permanent.yield_curvature * permanent.height**2 * shape(share)
    h = (1 - share) * permanent.yield_moment / (permanent.height * permanent.load)
    return LongTerm(z, share, elastic, (1 + g) * elastic, h)


@kernel
def _long_term_moment_ratio(long_term: LongTerm, pier: Loaded, g: float, R: float, creep_load: float) -> float:
    """Return J_R, the base moment over the yield moment at the end of scenario B's long-term stage, without sliding.

    At J_R the long-term displacement J·u1 is the share R of the displacement at failure, u3(J).
    The root is sought between 0 and 1, and the result is 1 if there is none.
    The result is NaN if the second-order share Λ2 reaches 1 first, where the formulas end.
    """
    start = push(pier, 0.0, creep_load)
    if np.isnan(start.u + long_term.u):
        return np.nan
    share_per_J = g * long_term.elastic * _creep_share(pier, start.z, creep_load)
    low, high = 0.0, min(1.0, (1 - 1e-12 - start.share) / share_per_J) if share_per_J > 0 else 1.0
    below, above = -R * start.u, high * long_term.u - R * push(pier, high * g * long_term.elastic, creep_load).u
    if not above > 0:
        return 1.0 if high == 1 else np.nan
    side = 0
    for _ in range(100):  # regula falsi, by the Illinois rule
        J = (low * above - high * below) / (above - below)
        residual = J * long_term.u - R * push(pier, J * g * long_term.elastic, creep_load).u
        if abs(residual) <= 1e-12 * long_term.u:
            return J
        if residual > 0:
            high, above, below, side = J, residual, below / 2 if side > 0 else below, 1
        else:
            low, below, above, side = J, residual, above / 2 if side < 0 else above, -1
    return np.nan


@kernel
def staged(long_term: LongTerm, pier: Loaded, g: float, R: float, friction: float) -> Staged:
    """Return scenario B: a long-term displacement with creep, followed by a short-term displacement to failure.

    `long_term` is stage I, and `pier` is the pier under the final load.
    `g` is the creep factor, and `R` is the long-term share of the deck's displacement.
    pierlib departs from the thesis in two ways. The creep deflection acts under the final load, as equilibrium demands.
    Sliding of the bearing ends stage I, but does not by itself make the pier safe.
    """
    J_R, J_s = _long_term_moment_ratio(long_term, pier, g, R, pier.load), min(1.0, friction / long_term.h)
    if R == 0 and np.isnan(long_term.u):
        # There is no long-term displacement, so stage I may be out of range. Sliding is then not relied on: h is 0.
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
    """Return scenario B as the thesis prints it, for comparison only, because this form can be unsafe.

    The creep deflection acts under the permanent load Np, and sliding in the long-term stage I counts as safe.
    `g` is the creep factor, and `R` is the long-term share of the deck's displacement.
    """
    if R == 0 and np.isnan(long_term.u):
        long_term = LongTerm(long_term.z, long_term.share, 0.0, 0.0, 0.0)
    J_R = _long_term_moment_ratio(long_term, pier, g, R, permanent_load) if R > 0 else 0.0
    at_R = push(pier, J_R * g * long_term.elastic, permanent_load)
    return Staged(J_R, np.nan, at_R, at_R, at_R, at_R.u, max(J_R * long_term.h, at_R.h_yield, at_R.h_fail), at_R.h_fail)


class Steps(NamedTuple):
    """Every intermediate value of one pier's closed form: the long-term stage I, and then the five scenarios."""

    long_term: LongTerm
    A: Push
    B: Staged
    A_permanent: Push
    B_permanent: Staged
    B_published: Staged


@kernel
def steps(permanent: Loaded, design: Loaded, g: float, R: float, friction: float) -> Steps:
    """Return every intermediate value of one pier's five scenarios, for the results and for the calculation sheet.

    `permanent` and `design` are the pier under the permanent load Np and under the design load Nd.
    `g` is the creep factor, `R` is the long-term share of the deck's displacement, and `friction` is the bearing's μ.
    """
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
def _store(
    status: np.ndarray, out: np.ndarray, at: tuple[int, int], code: float, u: float, h: float, h_fail: float
) -> None:
    """Write one result into the arrays `status` and `out`, at the index `at` = (scenario, cell).

    `code` is the status of the section. If that is OK but u is not a positive number, the formulas are out of range.
    The numbers are written as NaN unless the status is OK.
    """
    status[at] = code if code != OK or u > 0 else OUT_OF_RANGE
    for k, value in enumerate((u, h, h_fail)):
        out[k, at[0], at[1]] = value if status[at] == OK else np.nan


@kernel
def _loaded(cells: np.ndarray, first: int, i: int) -> Loaded:
    """Return the pier of cell i under one load, from the six rows of `cells` that start at `first`."""
    load, chi_y, My = cells[first + 1, i], cells[first + 2, i], cells[first + 3, i]
    return Loaded(cells[_HEIGHT, i], load, chi_y, My, cells[first + 4, i], cells[first + 5, i])


@compiled
def _solve(cells: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the status of every (scenario, cell), and an array of u_ULS, h and h at failure over the same two axes.

    `cells` has a column of inputs for each pier, as `closed_form` arranges them.
    If the section has no diagram under a load, each scenario that needs this load takes the section's status.
    """
    count = cells.shape[1]
    status, out = np.empty((5, count), np.uint8), np.empty((3, 5, count))
    for i in range(count):
        permanent, design = _loaded(cells, _PERMANENT, i), _loaded(cells, _DESIGN, i)
        solved = steps(permanent, design, cells[_G, i], cells[_R, i], cells[_FRICTION, i])
        at_Np, at_Nd = cells[_PERMANENT, i], cells[_DESIGN, i]  # the section's status under each load
        at_both = at_Np if at_Nd == OK else at_Nd
        for j, code, short_term in ((0, at_Nd, solved.A), (2, at_Np, solved.A_permanent)):
            _store(
                status, out, (j, i), code, short_term.u, max(short_term.h_yield, short_term.h_fail), short_term.h_fail
            )
        for j, code, long_term in (
            (1, at_both, solved.B),
            (3, at_Np, solved.B_permanent),
            (4, at_both, solved.B_published),
        ):
            _store(status, out, (j, i), code, long_term.u, long_term.h, long_term.h_fail)
    return status, out


def closed_form(
    height: ArrayLike, permanent_load: ArrayLike, permanent: Diagram, design_load: ArrayLike, design: Diagram,
    g: ArrayLike, R: ArrayLike, friction: ArrayLike,
) -> Response:  # fmt: skip
    """Return the displacement at failure and the force ratios h of a cantilever pier, in all five scenarios.

    `permanent` and `design` are the section's bilinear moment-curvature diagrams under the two axial loads.
    `g` is the creep factor κ·Ce·φ, and `R` is the long-term share of the deck's displacement.
    A fixed bearing has infinite `friction`. Any consistent units may be used, and every argument broadcasts.
    """
    inputs: tuple[Any, ...] = (
        height, g, R, friction,
        permanent.status, permanent_load, *permanent[2:],
        design.status, design_load, *design[2:],
    )  # fmt: skip
    cells = np.broadcast(*inputs).shape
    rows = np.empty((len(inputs), *cells))
    for row, value in enumerate(inputs):
        rows[row] = value
    status, out = _solve(rows.reshape(len(inputs), -1))
    return Response(status.reshape(len(SCENARIOS), *cells), *out.reshape(3, len(SCENARIOS), *cells))
