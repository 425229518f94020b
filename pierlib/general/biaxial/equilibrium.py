"""One step of Newton's method toward the second-order equilibrium of a cantilever in three dimensions.

The unknowns are each node's strain and two curvatures, which vary linearly between the nodes.
The second-order moment M2 obeys dM2/dz = −N·slope, and is zero at the top.
So marching up from the base solves a step, in a time that is proportional to the number of nodes.
The same march shows whether the equilibrium is stable. Units are m and kN.
"""

from typing import NamedTuple

import numpy as np

from pierlib.compiled import inlined, kernel
from pierlib.general.biaxial.model import (
    ACROSS,
    ALONG,
    CASES,
    FACTOR,
    FORCE,
    FOUNDATION,
    KX,
    KY,
    MX,
    MY,
    STRAIN,
    TOP,
    Cantilever,
    Loads,
    Workspace,
)
from pierlib.general.biaxial.sections import linearise_section

# The cases whose linear responses are integrated up the pier.
# The first two are a unit M2 at the base, toward x and toward y.
# The others are the forces out of balance, a unit rise of the load factor, and a unit force from the bearing.
_BASE_X, _BASE_Y, _UNBALANCED, _RISING, _PUSHED = range(CASES)

# What changes along a path.
FREE = 0  # The load factor rises. The bearing's force stays as it is.
HELD = 1  # The load factor rises. The deck holds the top.
PUSHED = 2  # The deck pushes the top. The load factor stays as it is.

_TINY_LOAD = 1e-6  # kN; it keeps an unloaded section off the corner that its laws have at zero strain
CRUSHED = -1  # in place of a number of buckling modes


class Control(NamedTuple):
    """What drives an analysis: rising loads with the top FREE or HELD by the deck, or a top that is PUSHED.

    While the deck holds the top, its displacement in m is `held_at` plus the load factor times `moved`.
    """

    kind: int
    held_at: float
    moved: float


@inlined
def _axial_load(loads: Loads, factor: float, node: int) -> float:
    """Return the axial load at a node, in kN: its constant part, plus its rising part times the load factor.

    This is the load that causes second-order moments as the pier deflects. Prestress causes none, so it is left out.
    """
    return loads.constant[node, 0] + factor * loads.rising[node, 0]


@kernel
def _add_second_order(pier: Cantilever, loads: np.ndarray, state: np.ndarray, out: np.ndarray) -> tuple[float, float]:
    """Add to the moments in `out` the second-order moments, in kNm, that axial loads cause on the deflected pier.

    Return the top's deflections across and along the deck, in m. `loads` has the axial load at each node, in kN.
    The deflected shape is integrated from the foundation's rotations and the curvatures in `state`.
    This is how the deflections act back on the moments, in each iteration toward the pier's equilibrium.
    """
    nodes, across = len(pier.levels), 0.0
    deflection = 0.0
    for axis in range(2):
        # Axis 0 is across the deck. If the user chose a code's simplified method for that direction (`sways_across`
        # is False), that method covers the second order there, so it is left out here.
        sways = 1.0 if axis or pier.sways_across else 0.0
        across, deflection, second_order, slope = deflection, 0.0, 0.0, state[FOUNDATION, KX + axis]
        for i in range(1, nodes):
            length = pier.levels[i] - pier.levels[i - 1]
            low, high = state[i - 1, KX + axis], state[i, KX + axis]
            drift = length * (slope + length * (low / 3 + high / 6))
            slope, deflection = slope + length * (low + high) / 2, deflection + drift
            second_order += sways * drift * (loads[i - 1] + loads[i]) / 2
            out[i, MX + axis] -= second_order
        for i in range(nodes):
            out[i, MX + axis] += second_order  # this leaves the sum of N·drift over the segments above the node
    return across, deflection


@kernel
def _fill_actions(pier: Cantilever, loads: Loads, work: Workspace) -> None:
    """Write into `work.trial`, the guessed equilibrium, the acting moments (kNm) and the top's displacements (m).

    The moments include second order. Newton's method seeks the shape in which the sections resist just these moments.
    Their change for a unit rise of the load factor goes into `work.cases`, so that the next step can be predicted.
    """
    trial, rising = work.trial, work.cases[_RISING]
    factor, force, height = trial[TOP, FACTOR], trial[TOP, FORCE], pier.levels[-1]
    for i in range(len(pier.levels)):
        work.unbalanced[i, 0] = _axial_load(loads, factor, i)  # borrowed as scratch space, as a kernel cannot allocate
        for axis in range(2):
            # Tendons that are not bonded yet act as external forces, which rise from zero with the dead loads.
            rising[i, MX + axis] = loads.rising[i, 1 + axis] + loads.prestress[i, 1 + axis]
            trial[i, MX + axis] = loads.constant[i, 1 + axis] + factor * rising[i, MX + axis]
        trial[i, MY] += force * (height - pier.levels[i])
    across, along = _add_second_order(pier, work.unbalanced[:, 0], trial, trial)
    # ALONG is compared with the deck's displacement, so it includes the shear of an elastomeric bearing.
    trial[TOP, ALONG], trial[TOP, ACROSS] = along + pier.bearing_flexibility * force, across
    if loads.rising[0, 0] != 0:  # the axial load (at the base) rises too, and with it the second-order moments
        _add_second_order(pier, loads.rising[:, 0], trial, rising)


@kernel
def _march(pier: Cantilever, loads: Loads, work: Workspace, case: int) -> None:
    """Compute how the pier, at its tangent stiffness, responds to one of five cases. Store that in `work.cases`.

    Each correction toward the second-order equilibrium, by Newton's method, is a sum of these five responses.
    The cases are a unit second-order moment M2 at the base toward x, the same toward y, the forces out of balance,
    a unit rise of the load factor, and a unit force from the bearing. x is across the deck, and y is along it.
    The response is integrated from the base to the top, so no stiffness matrix of the whole pier is needed.
    """
    trial, out, height = work.trial, work.cases[case], pier.levels[-1]
    # `sways` is 0 where a code's simplified method covers the second order across the deck instead.
    factor, sways = trial[TOP, FACTOR], 1.0 if pier.sways_across else 0.0
    # `second` is the change of the second-order moment, and `first`, below, is that of the first-order moment.
    second_x = 1.0 if case == _BASE_X else 0.0
    second_y = 1.0 if case == _BASE_Y else 0.0
    force = 1.0 if case == _PUSHED else 0.0

    # The foundation turns under the change of the base moment. It does not feel the prestress.
    # The columns of `prestress` and of `unbalanced` are N, Mx and My.
    turning_x, turning_y, slope_x, slope_y = second_x, second_y + height * force, 0.0, 0.0
    if case == _RISING:  # `_fill_actions` has left in `out` the moments of a unit rise of the load factor
        turning_x, turning_y = out[0, MX] - loads.prestress[0, 1], out[0, MY] - loads.prestress[0, 2]
    elif case == _UNBALANCED:
        turning_x = trial[0, MX] - factor * loads.prestress[0, 1]
        turning_y = trial[0, MY] - factor * loads.prestress[0, 2]
        slope_x, slope_y = -trial[FOUNDATION, KX], -trial[FOUNDATION, KY]
    slope_x, slope_y = slope_x + pier.flexibility_across * turning_x, slope_y + pier.flexibility_along * turning_y
    out[FOUNDATION, KX], out[FOUNDATION, KY] = slope_x, slope_y

    # `low` and `high` are the changes of curvature at a segment's two ends, and `drift` is that of its sway.
    # `to_resist` is the moment that the section's change of curvature must resist.
    low_x = low_y = across = along = 0.0
    for i in range(len(pier.levels)):
        # flexibility[0] is 1/EA, [1] and [2] are the x and y of the centre of the section's tangent stiffness,
        # and [3] to [6] are the 2×2 matrix that turns moments into curvatures.
        below, flexibility = max(i - 1, 0), work.flexibility[i]
        length = pier.levels[i] - pier.levels[below]
        load = (_axial_load(loads, factor, below) + _axial_load(loads, factor, i)) / 2
        axial = first_x = first_y = to_resist_x = to_resist_y = 0.0
        if case == _UNBALANCED:
            axial, to_resist_x, to_resist_y = work.unbalanced[i, 0], work.unbalanced[i, 1], work.unbalanced[i, 2]
        elif case == _RISING:
            axial, first_x, first_y = loads.rising[i, 0] + loads.prestress[i, 0], out[i, MX], out[i, MY]
            to_resist_x, to_resist_y = first_x - flexibility[1] * axial, first_y - flexibility[2] * axial
        elif case == _PUSHED:
            first_y = to_resist_y = height - pier.levels[i]
        drift_x, drift_y = length * (slope_x + length * low_x / 3), length * (slope_y + length * low_y / 3)
        to_resist_x, to_resist_y = (
            to_resist_x + second_x - sways * load * drift_x,
            to_resist_y + second_y - load * drift_y,
        )
        high_x = flexibility[3] * to_resist_x + flexibility[4] * to_resist_y
        high_y = flexibility[5] * to_resist_x + flexibility[6] * to_resist_y
        drift_x, drift_y = drift_x + length**2 * high_x / 6, drift_y + length**2 * high_y / 6
        second_x, second_y = second_x - sways * load * drift_x, second_y - load * drift_y
        out[i, STRAIN] = flexibility[0] * axial - flexibility[1] * high_x - flexibility[2] * high_y
        out[i, KX], out[i, KY], out[i, MX], out[i, MY] = high_x, high_y, first_x + second_x, first_y + second_y
        slope_x, slope_y = slope_x + length * (low_x + high_x) / 2, slope_y + length * (low_y + high_y) / 2
        low_x, low_y, across, along = high_x, high_y, across + drift_x, along + drift_y
    # These two spare cells keep the M2 that is left at the top. The sum of the responses must bring it to zero.
    out[FOUNDATION, MX], out[FOUNDATION, MY] = second_x, second_y
    out[TOP, FACTOR], out[TOP, FORCE] = 1.0 if case == _RISING else 0.0, force
    out[TOP, ALONG], out[TOP, ACROSS] = along + pier.bearing_flexibility * force, across


@kernel
def _buckling_modes(pier: Cantilever, work: Workspace) -> int:
    """Return the number of modes in which the pier would buckle with its top free. Zero means that it is stable.

    Newton's method also finds unstable equilibria, and these must not count as loads that the pier carries.
    By Jacobi's condition, each mode shows as a base moment whose response falls to zero somewhere below the top.
    So the 2×2 matrix of the moments due to a unit base moment in each direction is followed up the pier.
    A change in the sign of its determinant is one mode. Two modes within one segment leave that sign as it was,
    and are found from the trace of the matrix that leads from one node to the next.
    """
    modes, a, b, c, d = 0, 1.0, 0.0, 0.0, 1.0
    for i in range(len(pier.levels)):
        xx, xy, yx, yy = work.cases[0, i, MX], work.cases[0, i, MY], work.cases[1, i, MX], work.cases[1, i, MY]
        determinant_below = a * d - b * c
        if not determinant_below * (xx * yy - xy * yx) > 0:
            modes += 1
        elif determinant_below * (d * xx - c * xy - b * yx + a * yy) < 0:
            modes += 2
        a, b, c, d = xx, xy, yx, yy
    return modes


@inlined
def _shares_of_cases(
    work: Workspace, unbalanced: float, rising: float, pushed: float
) -> tuple[float, float, float, float, float]:
    """Return the multipliers of the pier's five linear responses, whose sum is a step of Newton's method.

    The last three are given: for the forces out of balance, the rise of the load factor, and the bearing's force.
    The first two are the changes of the second-order moments at the base, across and along the deck, in kNm.
    They are solved so that no second-order moment is left at the top, where the axial load has no lever arm.
    """
    # The M2 that each response leaves at the top. `_march` keeps it in spare cells of the row FOUNDATION.
    top = work.cases[:, FOUNDATION]
    left_x = unbalanced * top[_UNBALANCED, MX] + rising * top[_RISING, MX] + pushed * top[_PUSHED, MX]
    left_y = unbalanced * top[_UNBALANCED, MY] + rising * top[_RISING, MY] + pushed * top[_PUSHED, MY]
    # The responses 0 and 1, to a unit moment at the base, must cancel what is left: two equations, by Cramer's rule.
    determinant = top[0, MX] * top[1, MY] - top[0, MY] * top[1, MX]
    base_x = (top[1, MX] * left_y - top[1, MY] * left_x) / determinant
    base_y = (top[0, MY] * left_x - top[0, MX] * left_y) / determinant
    return base_x, base_y, unbalanced, rising, pushed


@inlined
def _displacement(work: Workspace, shares: tuple[float, float, float, float, float]) -> float:
    """Return the change of the displacement along the deck, in m, in a step toward the pier's equilibrium.

    The step is a sum of the pier's five linear responses (see `_march`), and `shares` holds the multiplier of each.
    From this the solver finds the bearing's force that keeps the top where the deck holds it or pushes it.
    """
    total = 0.0
    for case in range(CASES):
        total += shares[case] * work.cases[case, TOP, ALONG]
    return total


@kernel
def _superpose(work: Workspace, shares: tuple[float, float, float, float, float], out: np.ndarray) -> None:
    """Fill `out` with a change of the pier's state: the sum of its responses to five actions, each times its share.

    The actions are a unit second-order moment at the base across the deck, the same along it, the forces out of
    balance, a unit rise of the load factor, and a unit force from the bearing. `shares` has their multipliers.
    The responses are those at the tangent stiffness, so they are linear and may be added.
    The solver uses one such sum to correct its guess at the equilibrium, and another to predict the next equilibrium.
    """
    cases, (a, b, c, d, e) = work.cases, shares
    for i in range(len(out)):  # the nodes, and then the foundation and the top
        for j in range(5):  # at a node: the strain, the two curvatures and the two moments
            out[i, j] = a * cases[0, i, j] + b * cases[1, i, j] + c * cases[2, i, j] + d * cases[3, i, j]
            out[i, j] += e * cases[4, i, j]


@kernel
def linearise(pier: Cantilever, loads: Loads, control: Control, work: Workspace) -> int:
    """Compute one correction by Newton's method to `work.trial`, the guess at the pier's second-order equilibrium.

    Return the number of modes in which that guess is unstable, or CRUSHED if a section has no stiffness left.
    `work.correction` gets the change toward equilibrium at the same load factor, from the sections' tangent stiffness.
    `work.rate` gets the change of the equilibrium for a unit of load factor, or for 1 m of a pushed top's travel.
    The solver needs that rate to predict the next equilibrium, and to end a step exactly at a limit.
    """
    trial = work.trial
    _fill_actions(pier, loads, work)
    for i in range(len(pier.levels)):
        below, factor = max(i - 1, 0), trial[TOP, FACTOR]
        load = _axial_load(loads, factor, i)
        # A unit curvature at this node sways it by Δz²/6 over the segment below. N times that sway is a moment.
        own_second_order = (
            (_axial_load(loads, factor, below) + load) / 2 * (pier.levels[i] - pier.levels[below]) ** 2 / 6
        )
        if not linearise_section(pier, work, i, load + factor * loads.prestress[i, 0] + _TINY_LOAD, own_second_order):
            return CRUSHED
    # Find the pier's linear response to each of five actions: a unit second-order moment at the base in x and in y,
    # the forces out of balance, a unit rise of the load factor, and a unit force from the bearing.
    for case in range(CASES):
        is_unused = (case == _RISING and control.kind == PUSHED) or (case == _PUSHED and control.kind == FREE)
        if not is_unused:
            _march(pier, loads, work, case)

    # Add up the responses. `_shares_of_cases` takes the multipliers of the last three, and solves for the first two.
    # With a FREE top the load factor rises, and the bearing's force does not change.
    modes, force_correction, factor_rate, force_rate = _buckling_modes(pier, work), 0.0, 1.0, 0.0
    if control.kind != FREE:  # the deck sets the top's displacement
        flexibility = _displacement(work, _shares_of_cases(work, 0.0, 0.0, 1.0))  # of the top, in m/kN
        if flexibility < 0:  # the deck holds the top against one mode
            modes = max(modes - 1, 0)
        factor_rate, force_rate = 0.0, 1 / flexibility  # a PUSHED top: the loads stay, and this force moves it by 1 m
    if control.kind == HELD:  # the load factor rises, and the bearing's force must keep the top where the deck has it
        # The deck has the top at `held_at`, and moves it on by `moved` for each unit of the load factor.
        gap = control.held_at + control.moved * trial[TOP, FACTOR] - trial[TOP, ALONG]
        force_correction = force_rate * (gap - _displacement(work, _shares_of_cases(work, 1.0, 0.0, 0.0)))
        factor_rate, force_rate = (
            1.0,
            force_rate * (control.moved - _displacement(work, _shares_of_cases(work, 0.0, 1.0, 0.0))),
        )
    _superpose(work, _shares_of_cases(work, 1.0, 0.0, force_correction), work.correction)
    _superpose(work, _shares_of_cases(work, 0.0, factor_rate, force_rate), work.rate)
    return modes if np.isfinite(work.correction[0, KY] + work.rate[0, KY]) else CRUSHED
