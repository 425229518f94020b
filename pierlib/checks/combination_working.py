"""The steps of a combination's three analyses, as a checker reads them on the sheet. Units are m, kN and rad."""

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
    """Return the heading of a block on the sheet: the combination's name with a capital, and then `words`."""
    return f"{combination.name[0].upper()}{combination.name[1:]}: {words}"


def _write_loads(w: Working, combination: LoadCombination, factor: float) -> None:
    """Write to the sheet each of a combination's horizontal design loads that is not zero.

    If `factor`, which is γRd·γO, is over 1, the amplified load that the analysis takes follows each.
    """
    w.known["γRd·γO"] = factor
    for (symbol, words, unit), load in zip(LOAD_WORDS, combination.horizontal, strict=True):
        if load:
            w.add(f"{symbol},d", words, load, unit)
        if load and factor > 1:
            w.add(symbol, f"{{γRd·γO}}·{{{symbol},d}}", factor * load, unit)


def _write_imperfection(w: Working, state: PierState) -> None:
    """Write to the sheet the inclination θ in rad that an analysis took, and any offset of the top by a tilt."""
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
    """Write to the sheet the top's transverse deflection, and the forces on the section at `node` of a pier's state.

    `height` is the pier's, in m. `when` says which state it is, such as "at failure".
    """
    w.add("δt", f"the top's deflection across the deck, {when}", abs(state.u_across), "m", _ANALYSIS)
    w.add("x", "the height of the worst section", state.levels[node] * height, "m")
    w.add("Nx", "the axial load there", state.axial[node], "kN")
    w.add("Mx,t", "the second-order moment across the deck", abs(state.moment_across[node]), "kNm", _ANALYSIS)
    w.add("Mx,l", "the second-order moment along the deck", abs(state.moment[node]), "kNm", _ANALYSIS)


def displaced(reinforced: Reinforced, combination: LoadCombination, scenario: str, result: ScenarioResult) -> Block:
    """Return the sheet's steps for one scenario of the deck's displacement, under a combination's amplified loads."""
    w = reinforced.working()
    _write_loads(w, combination, load_amplification(reinforced.pier))
    if result.state and result.status == OK:
        _write_imperfection(w, result.state)
    displacement.write_scenario(w, reinforced, scenario, result, combination.temperature_share)
    if result.state and result.status == OK and not result.state.is_reached:
        _write_section(w, result.state, result.state.outcome.end.node, reinforced.pier.height_m, "at failure")
    return Block(_title(combination, f"the deck's displacement, scenario {scenario}"), w.take())


def _write_unbraced(w: Working, combination: LoadCombination, result: UnbracedResult, factor: float) -> None:
    """Write to the sheet what an analysis of the unbraced cantilever took: its loads times `factor`, θ and φef."""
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
    """Return the sheet's steps for the unbraced cantilever with creep, under a combination's amplified loads.

    The utilisation is 1 over the largest factor on the horizontal loads, unless the deck's push made it worse.
    """
    w, state = reinforced.working(), result.state
    _write_unbraced(w, combination, result, load_amplification(reinforced.pier))
    if state.status == OK:
        when = "under these loads" if state.is_reached else "at failure"
        _write_section(w, state, state.outcome.end.node, reinforced.pier.height_m, when)
    if result.utilisation < np.inf and np.isclose(result.utilisation * state.factor, 1):
        w.add("λ", "the largest factor on the horizontal loads that the pier carries", state.factor, "", _ANALYSIS)
        w.add("η", "1/{λ}", result.utilisation)
    else:
        w.add("η", "the utilisation with the deck's push too", result.utilisation, "", _ANALYSIS)
    return Block(_title(combination, "the unbraced cantilever, with creep"), w.take())


def resultant_moment(result: UnbracedResult) -> float:
    """Return MEd in kNm on the section that governs on the design stress-strain laws, for both directions together."""
    return float(np.hypot(result.state.moment_across[result.node], result.state.moment[result.node]))


def on_design_laws(reinforced: Reinforced, combination: LoadCombination, result: UnbracedResult) -> Block:
    """Return the sheet's steps for MEd/MRd under a combination's design loads, on the design stress-strain laws."""
    w, moment = reinforced.working(), resultant_moment(result)
    _write_unbraced(w, combination, result, 1.0)
    _write_section(w, result.state, result.node, reinforced.pier.height_m, "under these loads")
    w.add("MEd", "√({Mx,t}² + {Mx,l}²)", moment, "kNm")
    w.add("MRd", "the section's resistance in that direction", moment / result.utilisation, "kNm", "EN 1992-1-1 6.1")
    if result.utilisation < np.inf:
        w.add("η", "{MEd}/{MRd}", result.utilisation)
    return Block(_title(combination, "the design resistance of the sections, without γRd·γO"), w.take())
