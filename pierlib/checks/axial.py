"""Each section carries its axial load at the least eccentricity, about each axis in turn (EN 1992-1-1 6.1(4))."""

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


def min_eccentricity(size: float) -> float:
    """e0 in m, for a section of this size in the direction of bending."""
    return max(size / 30, 0.02)


def law_set_for_sections(pier: Pier) -> LawSet:
    """The design laws, unless the user's stress-strain table belongs to the other set."""
    return pier.laws if pier.concrete_table or pier.steel_table else "design"


def _worst_levels(reinforced: Reinforced) -> set[float]:
    """The base, where the lean's eccentricity is largest, and the level that is nearest to its squash load."""
    pier, material = reinforced.pier, reinforced.case.material

    def squashed(level: float) -> float:
        shape = pier.shape_at(level)
        strength = shape.geometry.area * material.design_strength + reinforced.steel.area(shape, level) * material.fyd
        return design_axial_load(pier, level) / (KPA_PER_MPA * strength)

    is_uniform = not pier.is_tapered and reinforced.steel.top >= reinforced.steel.base
    return {0.0} if is_uniform else {0.0, max(_LEVELS, key=squashed)}


def _moment(section: Resistance, load: float, direction: float) -> float:
    """The resistance in the weaker sense, in kNm; zero where the section cannot carry the load."""
    moment = float(section.either_way(load, direction))
    return moment if moment > 0 else 0.0


def _axial_resistance(section: Resistance, eccentricity: float, direction: float, start: float) -> float:
    """The largest load in kN at an eccentricity, sought from the load `start`."""

    def spare(load: float) -> float:
        return _moment(section, load, direction) - load * eccentricity

    low = high = start
    while spare(high) > 0:
        low, high = high, 2 * high
    while low == high or spare(low) <= 0:
        low, high = low / 2, low
        if low < 1e-3 * start:
            return 0.0
    return float(brentq(spare, low, high, rtol=1e-4))


def verify(reinforced: Reinforced) -> list[Finding]:
    return [finding for level in _worst_levels(reinforced) for finding in _verify_section(reinforced, level)]


def _verify_section(reinforced: Reinforced, level: float) -> list[Finding]:
    pier, found = reinforced.pier, []
    shape, law_set, height = pier.shape_at(level), law_set_for_sections(pier), level * pier.height_m
    section = Resistance(
        shape.geometry, section_laws(reinforced.case.material, shape, law_set), reinforced.steel.area(shape, level)
    )
    factor = 1.0 if law_set == "design" else pier.resistance_factor
    load = factor * design_axial_load(pier, level)
    sizes = {LONGITUDINAL: shape.geometry.depth, TRANSVERSE: float(np.ptp(shape.geometry.edges[:, 0]))}
    for words, direction in _DIRECTIONS.items():
        least = min_eccentricity(sizes[direction])
        eccentricity = max(least, pier.lean * (pier.height_m - height))
        if reinforced.is_quick:  # as moments, which need no search
            resistance = _moment(section, load, direction) / eccentricity
        else:
            resistance = _axial_resistance(section, eccentricity, direction, load)

        w = reinforced.working(L=pier.height_m, θ=pier.lean, γG=pier.gamma_g)
        w.known |= {"N,max": pier.design_load_kN, "γRd·γO": factor}
        w.add("x", "the height of this section", height, "m")
        w.add("h", "its size in that direction", sizes[direction], "m")
        w.add("W", "the pier's weight above this section", weight_above(pier, level), "kN")
        w.add("NEd", "{N,max} + {γG}·{W}" if factor == 1 else "{γRd·γO}·({N,max} + {γG}·{W})", load, "kN")
        w.add("e0", "max({h}/30, 0.02)", least, "m", CLAUSE)
        w.add("e", "max({e0}, {θ}·({L} − {x}))", eccentricity, "m", "EN 1992-1-1 5.2(7)")
        w.add("NRd", f"the section's resistance at that eccentricity, on the {law_set} laws", resistance, "kN")
        found.append(
            Finding(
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
        )
    return found
