"""The steps of a load combination's analyses, as the calculation sheet shows them. Units are m, kN and rad."""

import numpy as np

from pierlib.checks import displacement
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.working import Block, Working
from pierlib.general.combinations import LoadCombination
from pierlib.general.imposed_displacement import ScenarioResult
from pierlib.general.states import PierState
from pierlib.general.unbraced import UnbracedResult
from pierlib.pier.actions import load_amplification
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
    """Return a heading for the calculation sheet, which tells the reader to which load combination the steps belong.

    It is the combination's name with a capital, and then `words`.
    """
    return f"{combination.name[0].upper()}{combination.name[1:]}: {words}"


def _write_loads(w: Working, combination: LoadCombination, factor: float) -> None:
    """Write a combination's horizontal design loads to the calculation sheet, so that a checker sees what was analysed.

    A load of zero is left out. `factor` is the safety factor γRd·γO of a non-linear analysis (EN 1992-2 5.7).
    If it is over 1, each load is followed by its amplified value, which is the one that the analysis applies.
    """
    w.known["γRd·γO"] = factor
    for (symbol, words, unit), load in zip(LOAD_WORDS, combination.horizontal, strict=True):
        if load:
            w.add(f"{symbol},d", words, load, unit)
        if load and factor > 1:
            w.add(symbol, f"{{γRd·γO}}·{{{symbol},d}}", factor * load, unit)


def _write_imperfection(w: Working, state: PierState) -> None:
    """Write to the calculation sheet the pier's initial inclination θ in rad, and its direction, in one analysis.

    Several directions are tried (EN 1992-1-1 5.8.9(2)), so a checker must be told which one gave this result.
    If the foundation tilts against the deck's push, the top's offset is written too, in m: it adds to the displacement.
    """
    across, along, tilted = state.imperfection
    direction = "across" if across else "along"
    w.add(
        "θ",
        f"the geometric imperfection and any tilt, {direction} the deck",
        abs(across or along),
        "rad",
        "EN 1992-1-1 5.8.9(2)",
    )
    if tilted:
        w.add("uθ", "how far the foundation's tilt carries the top against the push", tilted, "m")


def _write_section(w: Working, state: PierState, node: int, height: float, when: str) -> None:
    """Write to the calculation sheet the forces on the worst section, so that a checker can verify that section.

    They are its axial load in kN and its two moments in kNm, after the top's deflection across the deck and its height.
    `state` holds the pier's deflections and forces at the end of an analysis, and `node` is the section's index in it.
    `height` is the pier's height in m. `when` says where the analysis ended, such as "at failure".
    """
    w.add("δt", f"the top's deflection across the deck, {when}", abs(state.u_across), "m", _ANALYSIS)
    w.add("x", "the height of the worst section", state.levels[node] * height, "m")
    w.add("Nx", "the axial load there", state.axial[node], "kN")
    w.add("Mx,t", "the second-order moment across the deck", abs(state.moment_across[node]), "kNm", _ANALYSIS)
    w.add("Mx,l", "the second-order moment along the deck", abs(state.moment[node]), "kNm", _ANALYSIS)


def displaced(reinforced: Reinforced, combination: LoadCombination, scenario: str, result: ScenarioResult) -> Block:
    """Return the calculation sheet's steps for the deck's displacement under a combination's loads times γRd·γO.

    They let a checker follow whether the pier withstands that displacement, or its bearing slides first.
    `scenario` names the history: A is a short-term displacement, and B a long-term one with creep, then the short-term.
    If the analysis went on until the pier failed, the steps end with the forces on the worst section.
    """
    w = reinforced.working()
    _write_loads(w, combination, load_amplification(reinforced.pier))
    if result.state and result.status == OK:
        _write_imperfection(w, result.state)
    displacement.write_scenario(w, reinforced, scenario, result, combination.temperature_share)
    if result.state and result.status == OK and not result.state.is_reached:
        _write_section(w, result.state, result.state.outcome.end.node, reinforced.pier.height_m, "at failure")
    return Block(_title(combination, f"the deck's displacement, scenario {scenario}"), w.take())


def _write_unbraced(w: Working, combination: LoadCombination, result: UnbracedResult, factor: float) -> None:
    """Write to the calculation sheet the input of an analysis of the pier with its top free, for a checker to follow.

    That is the axial load, the horizontal loads, any given base moment, the inclination θ and the creep ratio φef.
    `factor` multiplies the horizontal loads and that moment. It is the safety factor γRd·γO, or 1 for the design loads.
    """
    w.add("N", "the load at the top", result.load.top, "kN")
    _write_loads(w, combination, factor)
    if combination.given_moment is not None:
        w.add("Ml,d", "the moment that is given along the deck, at the base", combination.given_moment, "kNm")
        if factor > 1:
            w.add("Ml", "{γRd·γO}·{Ml,d}", factor * combination.given_moment, "kNm")
    _write_imperfection(w, result.state)
    w.add(
        "φef",
        "φ times the quasi-permanent share of the first-order moment",
        result.effective_creep,
        "",
        "EN 1992-1-1 5.8.4",
    )


def unbraced(reinforced: Reinforced, combination: LoadCombination, result: UnbracedResult) -> Block:
    """Return the calculation sheet's steps that show whether the pier carries a combination's loads with its top free.

    The top is free since friction is not trusted to hold it. The concrete creeps, and the loads are times γRd·γO.
    The utilisation η is normally 1 over the largest factor λ on the horizontal loads that the pier carries.
    Some piers must then withstand a push at the top too: by a deck that does not slide on them, up to a base moment
    that the user gave, or until a friction that the user relies on holds them. That push may set η instead.
    """
    w, state = reinforced.working(), result.state
    _write_unbraced(w, combination, result, load_amplification(reinforced.pier))
    if state.status == OK:
        when = "under these loads" if state.is_reached else "at failure"
        _write_section(w, state, state.outcome.end.node, reinforced.pier.height_m, when)
    is_set_by_load_factor = result.utilisation < np.inf and np.isclose(result.utilisation * state.factor, 1)
    if is_set_by_load_factor:
        w.add("λ", "the largest factor on the horizontal loads that the pier carries", state.factor, "", _ANALYSIS)
        w.add("η", "1/{λ}", result.utilisation)
    elif result.utilisation < np.inf:
        w.add("η", "the utilisation with the deck's push too", result.utilisation, "", _ANALYSIS)
    else:
        w.add("η", "the utilisation; the pier cannot carry these loads", result.utilisation, "", _ANALYSIS)
    return Block(_title(combination, "the unbraced cantilever, with creep"), w.take())


def resultant_moment(result: UnbracedResult) -> float:
    """Return the design moment MEd in kNm on the worst section: the vector sum of those along and across the deck.

    The check of the design resistance compares it with MRd in the direction of that sum (EN 1992-1-1 6.1).
    """
    return float(np.hypot(result.state.moment_across[result.node], result.state.moment[result.node]))


def on_design_laws(reinforced: Reinforced, combination: LoadCombination, result: UnbracedResult) -> Block:
    """Return the calculation sheet's steps for MEd/MRd of the worst section, under a combination's design loads.

    The other analyses use the stronger non-linear stress-strain laws, with the safety factor γRd·γO on the loads.
    This one shows that the section also passes the usual check, with partial factors on its materials and no γRd·γO.
    """
    w, moment = reinforced.working(), resultant_moment(result)
    _write_unbraced(w, combination, result, 1.0)
    _write_section(w, result.state, result.node, reinforced.pier.height_m, "under these loads")
    w.add("MEd", "√({Mx,t}² + {Mx,l}²)", moment, "kNm")
    w.add("MRd", "the section's resistance in that direction", moment / result.utilisation, "kNm", "EN 1992-1-1 6.1")
    if result.utilisation < np.inf:
        w.add("η", "{MEd}/{MRd}", result.utilisation)
    return Block(_title(combination, "the design resistance of the sections, without γRd·γO"), w.take())
