"""The limit that a section reaches when a skew moment grows in one direction, under a constant axial load.

The limit is a strain limit, or the point at which the moment-curvature curve becomes flat.
The search starts from any nearby state, so it is fast enough to run inside the analysis of a pier.
Units are m and kN.
"""

from typing import NamedTuple

import numpy as np

from pierlib.compiled import inlined, kernel
from pierlib.section.biaxial import resultants, skew_utilisation

_BALANCED = 5e-3  # Newton's last correction, as a share of the strains. The error left is about its square.
_CLOSE = 2e-5  # how near to the limit the moment comes, as a share of it
_GROWTH = 0.7  # the most by which the strains grow in one step, as a share of them
_SMALL_STRAIN = 1e-4


class SkewSection(NamedTuple):
    """A section as `section.biaxial` takes it. Its reaches are from its centroid to its farthest concrete."""

    table: np.ndarray
    bounds: np.ndarray
    parts: np.ndarray
    rows: np.ndarray
    steel_area: float
    reach_x: float
    reach_y: float


class Ray(NamedTuple):
    """An axial load, and the unit vector (x, y) along which the moment grows."""

    load: float
    x: float
    y: float


class SkewState(NamedTuple):
    """A state of equilibrium on a ray, if `found`.

    The rates are derivatives by the curvature in the direction of the ray, and `stiffness` is that of the moment.
    """

    found: bool
    moment: float
    stiffness: float
    strain: float
    kx: float
    ky: float
    strain_rate: float
    kx_rate: float
    ky_rate: float


# A law has a corner at zero strain. So a search starts from a trace of compression, where the tangent is unique.
FIRST_STRAIN = 1e-9
UNSTRAINED = SkewState(False, 0.0, 0.0, FIRST_STRAIN, 0.0, 0.0, 0.0, 0.0, 0.0)


@inlined
def strain_size(reach_x: float, reach_y: float, strain: float, kx: float, ky: float) -> float:
    """The largest strain, of either sign, within these distances from the centroid."""
    return abs(strain) + reach_x * abs(kx) + reach_y * abs(ky)


@inlined
def _curvature(ray: Ray, state: SkewState) -> float:
    return ray.x * state.kx + ray.y * state.ky


@kernel
def _balance(section: SkewSection, ray: Ray, near: SkewState, step: float) -> SkewState:
    """The equilibrium whose curvature along the ray is `step` more than that of a nearby state (Newton's method)."""
    strain = near.strain + step * near.strain_rate
    turn = step * (ray.x * near.ky_rate - ray.y * near.kx_rate)  # the change of curvature at right angles to the ray
    kx, ky = near.kx + step * ray.x - turn * ray.y, near.ky + step * ray.y + turn * ray.x
    for attempt in range(40):
        n, mx, my, k, k_x, k_y, kxx, kxy, kyy = resultants(
            section.table, section.parts, section.rows, section.steel_area, strain, kx, ky
        )
        # From here on, `a` is along the ray and `b` is at right angles to it.
        k_a, k_b = ray.x * k_x + ray.y * k_y, ray.x * k_y - ray.y * k_x
        kaa = ray.x * ray.x * kxx + 2 * ray.x * ray.y * kxy + ray.y * ray.y * kyy
        kab = ray.x * ray.y * (kyy - kxx) + (ray.x * ray.x - ray.y * ray.y) * kxy
        kbb = kxx + kyy - kaa
        determinant = k * kbb - k_b * k_b
        if not (k > 0 and determinant > 0):
            break
        axial_miss, moment_miss = ray.load - n, ray.y * mx - ray.x * my
        shift = (kbb * axial_miss - k_b * moment_miss) / determinant
        turn = (k * moment_miss - k_b * axial_miss) / determinant
        size = strain_size(section.reach_x, section.reach_y, strain, kx, ky)
        moved = strain_size(section.reach_x, section.reach_y, shift, turn * ray.y, turn * ray.x) / (
            size + _SMALL_STRAIN
        )
        share = min(1.0, (1.0 if attempt < 6 else 0.1) / moved) * (1.0 if attempt < 12 else 0.5)
        strain, kx, ky = strain + share * shift, kx - share * turn * ray.y, ky + share * turn * ray.x
        if moved <= _BALANCED:
            moment = ray.x * mx + ray.y * my + k_a * shift + kab * turn
            shift_rate, turn_rate = (k_b * kab - kbb * k_a) / determinant, (k_b * k_a - k * kab) / determinant
            stiffness = kaa + k_a * shift_rate + kab * turn_rate
            return SkewState(
                True,
                moment,
                stiffness,
                strain,
                kx,
                ky,
                shift_rate,
                ray.x - turn_rate * ray.y,
                ray.y + turn_rate * ray.x,
            )
    return UNSTRAINED


@kernel
def _step_to_strain_limit(section: SkewSection, state: SkewState, unit: float) -> float:
    """The change of curvature that brings a strain to its limit. It is negative if a strain is over its limit."""
    used = skew_utilisation(section.bounds, section.parts, section.steel_area, state.strain, state.kx, state.ky)[0]
    nudge = 1e-4 * unit
    later = skew_utilisation(
        section.bounds, section.parts, section.steel_area, state.strain + nudge * state.strain_rate,
        state.kx + nudge * state.kx_rate, state.ky + nudge * state.ky_rate,
    )[0]  # fmt: skip
    if later > used:
        return (1 - used) * nudge / (later - used)
    return np.inf if used <= 1 else -np.inf


@kernel
def _search(section: SkewSection, ray: Ray, flatness: float, start: SkewState) -> SkewState:
    """`limit_on_ray` from one start. The curvature of the limit is kept between `low` and `high`."""
    state, sound = _balance(section, ray, start, 0.0), UNSTRAINED
    low, high = -np.inf, np.inf
    last_curvature = last_spare = np.nan
    for attempt in range(60):
        if not state.found:
            return sound
        curvature = _curvature(ray, state)
        size = strain_size(section.reach_x, section.reach_y, state.strain, state.kx, state.ky) + _SMALL_STRAIN
        unit = size / strain_size(section.reach_x, section.reach_y, state.strain_rate, state.kx_rate, state.ky_rate)
        spare = state.stiffness - flatness * state.moment / unit  # the stiffness that is left before the curve is flat
        to_strain_limit = _step_to_strain_limit(section, state, unit)
        to_flat = np.inf if spare >= 0 else -np.inf
        if (spare - last_spare) * (curvature - last_curvature) < 0:
            to_flat = spare * (last_curvature - curvature) / (spare - last_spare)
        step = min(to_strain_limit, to_flat)
        if spare >= 0 and to_strain_limit >= 0:
            low, sound = curvature, state
        else:
            high = curvature

        error = abs(step * spare) if to_flat < to_strain_limit else abs(step * state.stiffness) * abs(step) / unit
        if error <= _CLOSE * abs(state.moment) and abs(step) <= 0.05 * unit:
            gain = step * (state.stiffness - (spare / 2 if to_flat < to_strain_limit else 0.0))
            return SkewState(
                True, state.moment + gain, state.stiffness, state.strain + step * state.strain_rate,
                state.kx + step * state.kx_rate, state.ky + step * state.ky_rate, *state[6:],
            )  # fmt: skip
        if (high - low) * sound.stiffness <= _CLOSE * abs(sound.moment) and high - low <= 0.05 * unit:
            return sound

        reach = _GROWTH * unit if attempt or abs(step) < np.inf else 0.05 * unit
        aim = curvature + min(max(step, -reach / 2), reach)
        if high - low < np.inf and (not low < aim < high or (attempt > 8 and attempt % 2)):
            aim = (low + high) / 2
        last_curvature, last_spare, near = curvature, spare, state
        for _ in range(12):  # a step may lose equilibrium by its length alone
            state = _balance(section, ray, near, aim - curvature)
            if state.found:
                break
            aim = (aim + curvature) / 2
    return UNSTRAINED


@kernel
def limit_on_ray(section: SkewSection, ray: Ray, flatness: float, near: SkewState) -> SkewState:
    """The first state on a ray at which a strain reaches its limit, or at which the curve becomes flat.

    The curve is flat where its slope is `flatness` times the secant's. With a flatness of zero that is its peak.
    `near` is the limit on a similar ray, or UNSTRAINED. Nothing is found if the section cannot carry the axial load.
    """
    state = _search(section, ray, flatness, near) if near.found else UNSTRAINED
    return state if state.found else _search(section, ray, flatness, UNSTRAINED)


@kernel
def curvature_at_moment(section: SkewSection, ray: Ray, moment: float, start: SkewState, guess: float) -> float:
    """The curvature along a ray at which the moment, beyond the state `start`, has grown to `moment`.

    On the way the moment may fall for a while. If it never grows so far, this is about the curvature at failure.
    `guess` is a curvature to try first, or zero.
    """
    state, low, high = start, _curvature(ray, start), np.inf
    aim = max(guess, 1.5 * low)
    for _ in range(30):
        near, state = state, _balance(section, ray, state, aim - _curvature(ray, state))
        if not state.found:
            state, high = near, aim
        elif state.moment >= moment:
            high = aim
        elif skew_utilisation(section.bounds, section.parts, section.steel_area, *state[3:6])[0] >= 1:
            break
        else:
            low = aim
        newton = _curvature(ray, state) + (moment - state.moment) / state.stiffness if state.stiffness > 0 else np.inf
        if abs(newton - aim) <= 0.02 * abs(aim):
            return newton
        aim = newton if low < newton < min(high, 2 * low) else min((low + high) / 2, 2 * low)
        if high - low <= 0.02 * abs(low):
            break
    return aim
