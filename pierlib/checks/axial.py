"""Each section carries its axial load at the minimum eccentricity, about each axis in turn (EN 1992-1-1 6.1(4))."""

from collections.abc import Callable, Iterator

import numpy as np
from scipy.optimize import brentq

from pierlib.checks.finding import Finding
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.working import Block
from pierlib.materials.laws import KPA_PER_MPA
from pierlib.materials.material import LawSet
from pierlib.pier.actions import design_axial_load, weight_above
from pierlib.pier.model import Pier
from pierlib.section.resistance import LONGITUDINAL, TRANSVERSE, Resistance, section_laws

CLAUSE = "EN 1992-1-1 6.1(4)"
_LEVELS = (0.0, 0.25, 0.5, 0.75, 1.0)
_DIRECTIONS = {"along the deck": LONGITUDINAL, "across the deck": TRANSVERSE}

AxialResistance = Callable[[Resistance, float, float, float], float]  # with the arguments of `axial_resistance`


def min_eccentricity(size: float) -> float:
    """Return the minimum eccentricity e0 of the axial load, in m (EN 1992-1-1 6.1(4)).

    No load is taken as perfectly centred, so every section must resist at least the moment NEd·e0.
    `size` is the section's size in the direction of bending, in m.
    """
    return max(size / 30, 0.02)


def law_set_for_sections(pier: Pier) -> LawSet:
    """Return the name of the set of stress-strain laws with which the resistance of the pier's sections is computed.

    It is "design", the laws with partial factors, since a section's design resistance rests on them (EN 1992-1-1 6.1).
    But a user's own stress-strain table exists only for the set that the pier is analysed with, which is then taken.
    """
    return pier.laws if pier.concrete_table or pier.steel_table else "design"


def _worst_levels(reinforced: Reinforced) -> set[float]:
    """Return the relative heights (0 at the base, 1 at the top) at which the check of the axial load is made.

    The base always counts, since the geometric imperfection gives the largest eccentricity there.
    If the pier tapers or has less reinforcement at the top, a higher section may be weaker.
    The one of five levels with the highest ratio of axial load to centric resistance then counts too.
    """
    pier, material = reinforced.pier, reinforced.case.material

    def axial_load_ratio(level: float) -> float:
        """Return NEd over the centric resistance at a relative height, as a cheap way to find the weakest section."""
        shape = pier.shape_at(level)
        strength = shape.geometry.area * material.design_strength + reinforced.steel.area(shape, level) * material.fyd
        return design_axial_load(pier, level) / (KPA_PER_MPA * strength)

    is_uniform = not pier.is_tapered and reinforced.steel.top >= reinforced.steel.base
    return {0.0} if is_uniform else {0.0, max(_LEVELS, key=axial_load_ratio)}


def moment_resistance(section: Resistance, load: float, direction: float) -> float:
    """Return a section's moment resistance MRd in kNm, for bending in `direction` under an axial load in kN.

    The load's minimum eccentricity may lie on either side, so the weaker of the two senses of bending counts.
    The result is zero if the section cannot carry the axial load at all.
    """
    moment = float(section.in_weaker_sense(load, direction))
    return moment if moment > 0 else 0.0


def axial_resistance(section: Resistance, eccentricity: float, direction: float, load: float) -> float:
    """Return NRd in kN: the largest axial load that a section carries at an eccentricity e, which is given in m.

    The check of the axial load compares NEd with it (EN 1992-1-1 6.1(4)).
    The moment resistance changes with the load, so a search from `load` in kN finds the N at which MRd(N) = N·e.
    """

    def spare_moment(trial_load: float) -> float:
        return moment_resistance(section, trial_load, direction) - trial_load * eccentricity

    low = high = load
    while spare_moment(high) > 0:
        low, high = high, 2 * high
    while low == high or spare_moment(low) <= 0:
        low, high = low / 2, low
        if low < 1e-3 * load:
            return 0.0
    return float(brentq(spare_moment, low, high, rtol=1e-4))


def verify(reinforced: Reinforced, resistance_of: AxialResistance = axial_resistance) -> Iterator[Finding]:
    """Verify that each section that may govern carries its axial load at the minimum eccentricity (EN 1992-1-1 6.1(4)).

    This guards against crushing, even in a pier that is hardly bent. Each finding compares NEd with NRd, in kN.
    `resistance_of` computes NRd. The search for reinforcement passes a quicker function, as it needs only pass or fail.
    """
    for level in _worst_levels(reinforced):
        yield from _verify_section(reinforced, level, resistance_of)


def _verify_section(reinforced: Reinforced, level: float, resistance_of: AxialResistance) -> Iterator[Finding]:
    """Yield two findings on whether a section is crushed: NEd against NRd in kN, eccentric along and across the deck.

    `level` is the section's relative height, with 0 at the base.
    The eccentricity is the larger of the minimum e0 and that from the imperfection of the pier above the section.
    The non-linear stress-strain laws are stronger than the design ones. If a user's table makes them necessary here,
    the load is multiplied by the safety factor γRd·γO (EN 1992-2 5.7).
    """
    pier = reinforced.pier
    shape, law_set, height = pier.shape_at(level), law_set_for_sections(pier), level * pier.height_m
    section = Resistance(
        shape.geometry, section_laws(reinforced.case.material, shape, law_set), reinforced.steel.area(shape, level)
    )
    factor = 1.0 if law_set == "design" else pier.resistance_factor
    load = factor * design_axial_load(pier, level)
    sizes = {LONGITUDINAL: shape.geometry.depth, TRANSVERSE: float(np.ptp(shape.geometry.edges[:, 0]))}
    for words, direction in _DIRECTIONS.items():
        e0 = min_eccentricity(sizes[direction])
        eccentricity = max(e0, pier.lean * (pier.height_m - height))
        resistance = resistance_of(section, eccentricity, direction, load)

        w = reinforced.working(L=pier.height_m, θ=pier.lean, γG=pier.gamma_g)
        w.known |= {"N,max": pier.design_load_kN, "γRd·γO": factor}
        w.add("x", "the height of this section", height, "m")
        w.add("h", "the section's size in that direction", sizes[direction], "m")
        w.add("W", "the pier's weight above this section", weight_above(pier, level), "kN")
        w.add("NEd", "{N,max} + {γG}·{W}" if factor == 1 else "{γRd·γO}·({N,max} + {γG}·{W})", load, "kN")
        w.add("e0", "max({h}/30, 0.02)", e0, "m", CLAUSE)
        w.add("e", "max({e0}, {θ}·({L} − {x}))", eccentricity, "m", "EN 1992-1-1 5.2(7)")
        w.add("NRd", f"the resistance at that eccentricity, on the {law_set} stress-strain laws", resistance, "kN")
        yield Finding(
            name="axial",
            title="Axial load",
            clause=CLAUSE,
            demand=load,
            resistance=resistance,
            unit="kN",
            failing=f"the section at {height:.1f} m cannot carry its axial load of {load:.0f} kN",
            remedy="Enlarge the section, or use a stronger concrete",
            working=[Block(f"{height:.1f} m above the base, eccentric {words}", w.take())],
        )
