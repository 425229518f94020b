"""The working of a combination's three analyses, as a checker reads it. Units are m, kN and rad."""

import numpy as np

from pierlib.checks import displacement
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.working import Block, Working
from pierlib.general.combinations import LoadCombination
from pierlib.general.imposed_displacement import Result
from pierlib.general.states import State
from pierlib.general.unbraced import Unbraced
from pierlib.pier.actions import strength_factor
from pierlib.status import OK

_ANALYSIS = "analysis in three dimensions"
# The symbol, the words and the unit of each field of HorizontalLoads.
LOAD_WORDS = (
    ("Ht", "the force across the deck, at the top", "kN"),
    ("Mt", "the moment across the deck, at the top", "kNm"),
    ("wt", "the wind across the deck, on the shaft", "kN/m"),
    ("Fl", "the force along the deck, at the top", "kN"),
    ("wl", "the wind along the deck, on the shaft", "kN/m"),
)


def _title(combination: LoadCombination, words: str) -> str:
    return f"{combination.name[0].upper()}{combination.name[1:]}: {words}"


def _write_loads(w: Working, combination: LoadCombination, factor: float) -> None:
    """Each horizontal load that is not zero, times `factor`."""
    w.known["γRd·γO"] = factor
    for (symbol, words, unit), load in zip(LOAD_WORDS, combination.horizontal, strict=True):
        if load:
            w.add(f"{symbol},d", words, load, unit)
        if load and factor > 1:
            w.add(symbol, f"{{γRd·γO}}·{{{symbol},d}}", factor * load, unit)


def _write_imperfection(w: Working, state: State) -> None:
    across, along, tilted = state.imperfection
    direction = "across" if across else "along"
    w.add(
        "θ", f"the imperfection and any tilt, {direction} the deck", abs(across or along), "rad", "EN 1992-1-1 5.8.9(2)"
    )
    if tilted:
        w.add("uθ", "how far the foundation's tilt carries the top against the push", tilted, "m")


def _write_section(w: Working, state: State, node: int, height: float, when: str) -> None:
    w.add("δt", f"the top's deflection across the deck, {when}", abs(state.u_across), "m", _ANALYSIS)
    w.add("x", "the height of the worst section", state.levels[node] * height, "m")
    w.add("Nx", "its axial load", state.axial[node], "kN")
    w.add("Mx,t", "its moment across the deck, in second order", abs(state.moment_across[node]), "kNm", _ANALYSIS)
    w.add("Mx,l", "its moment along the deck, in second order", abs(state.moment[node]), "kNm", _ANALYSIS)


def displaced(reinforced: Reinforced, combination: LoadCombination, scenario: str, result: Result) -> Block:
    w = reinforced.working()
    _write_loads(w, combination, strength_factor(reinforced.pier))
    if result.state and result.status == OK:
        _write_imperfection(w, result.state)
    displacement.write_scenario(w, reinforced, scenario, result, combination.temperature_share)
    if result.state and result.status == OK and not result.state.is_reached:
        _write_section(w, result.state, result.state.outcome.end.node, reinforced.pier.height_m, "at failure")
    return Block(_title(combination, f"the deck's displacement, scenario {scenario}"), w.take())


def _write_unbraced(w: Working, combination: LoadCombination, found: Unbraced, factor: float) -> None:
    w.add("N", "the load at the top", found.load.top, "kN")
    _write_loads(w, combination, factor)
    if combination.given_moment is not None:
        w.add("Ml,d", "the moment that is given along the deck, at the base", combination.given_moment, "kNm")
        if factor > 1:
            w.add("Ml", "{γRd·γO}·{Ml,d}", factor * combination.given_moment, "kNm")
    _write_imperfection(w, found.state)
    w.add("φef", "φ times the lasting share of the first-order moment", found.effective_creep, "", "EN 1992-1-1 5.8.4")


def unbraced(reinforced: Reinforced, combination: LoadCombination, found: Unbraced) -> Block:
    w, state = reinforced.working(), found.state
    _write_unbraced(w, combination, found, strength_factor(reinforced.pier))
    if state.status == OK:
        when = "under these loads" if state.is_reached else "at failure"
        _write_section(w, state, state.outcome.end.node, reinforced.pier.height_m, when)
    if found.utilisation < np.inf and np.isclose(found.utilisation * state.factor, 1):
        w.add("λ", "the largest factor on the horizontal loads that the pier carries", state.factor, "", _ANALYSIS)
        w.add("η", "1/{λ}", found.utilisation)
    else:
        w.add("η", "the utilisation with the deck's push too", found.utilisation, "", _ANALYSIS)
    return Block(_title(combination, "the unbraced cantilever, with creep"), w.take())


def resultant_moment(found: Unbraced) -> float:
    """The moment in kNm on the section that is worst on the design laws, with both directions together."""
    return float(np.hypot(found.state.moment_across[found.node], found.state.moment[found.node]))


def on_design_laws(reinforced: Reinforced, combination: LoadCombination, found: Unbraced) -> Block:
    w, moment = reinforced.working(), resultant_moment(found)
    _write_unbraced(w, combination, found, 1.0)
    _write_section(w, found.state, found.node, reinforced.pier.height_m, "under these loads")
    w.add("MEd", "√({Mx,t}² + {Mx,l}²)", moment, "kNm")
    w.add("MRd", "the section's resistance in that direction", moment / found.utilisation, "kNm", "EN 1992-1-1 6.1")
    if found.utilisation < np.inf:
        w.add("η", "{MEd}/{MRd}", found.utilisation)
    return Block(_title(combination, "the sections on the design laws, without γRd·γO"), w.take())
