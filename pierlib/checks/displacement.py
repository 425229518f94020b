"""The pier withstands the deck's displacement, or its bearing slides first (EN 1992-2 5.7).

This must hold in every scenario, which is one history of displacement and axial load. `SCENARIO_WORDS` lists them.
"""

from dataclasses import replace

from pierlib.checks.finding import Finding
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.working import Block, Working
from pierlib.general.imposed_displacement import ScenarioResult
from pierlib.pier.model import Pier
from pierlib.status import OK, REASONS

CLAUSE = "EN 1992-2 5.7"
SCENARIO_WORDS = {
    "A": "a short-term displacement under the design load",
    "B": "the long-term displacement with creep, then the short-term one under the design load",
    "A_permanent": "a short-term displacement under the permanent load",
    "B_permanent": "the long-term displacement with creep, then the short-term one, under the permanent load",
    "A_factored": "a short-term displacement under the design load times γRd·γO",
    "B_factored": "the long-term displacement with creep, then the short-term one under the design load times γRd·γO",
    "A_intermediate": "a short-term displacement under the worst load in between",
    "B_intermediate": "the long-term displacement with creep, then the short-term one under the worst load in between",
    "B_stepwise": "the long-term displacement in steps of time while the bearing slides, then the short-term one",
}


def verify(reinforced: Reinforced) -> list[Finding]:
    """Verify in the plane of the deck that the pier withstands the deck's displacement, or its bearing slides first.

    The deck drags the pier's top along as it shortens with temperature, shrinkage and creep.
    Every scenario (history of displacement and axial load) must be safe, so the worst one's finding is returned.
    The analysis is the non-linear one of EN 1992-2 5.7.
    """
    scenario, worst = max(reinforced.scenarios.items(), key=lambda item: item[1].utilisation)
    w = reinforced.working()
    if reinforced.keeps_working:
        write_scenario(w, reinforced, scenario, worst)
    working = [Block(f"Scenario {scenario}: {SCENARIO_WORDS[scenario]}", w.take())]
    return [replace(finding_of(reinforced, scenario, worst), working=working)]


def finding_of(reinforced: Reinforced, scenario: str, result: ScenarioResult) -> Finding:
    """Return the finding (a demand and its resistance) for one scenario, or history, of the deck's displacement.

    The pier is safe if it withstands the displacement or if its bearing slides first, so the lower utilisation counts.
    The first compares the deck's displacement with that at which the pier fails, in m.
    The second compares the force at which the bearing slides with the pier's horizontal resistance, in kN.
    """
    demand, resistance, unit = result.u_needed, result.u_uls, "m"
    if result.sliding < result.displacement:
        demand, resistance, unit = result.sliding_force, result.H_max, "kN"
    return Finding(
        name="displacement",
        title="Displacement, or sliding first",
        clause=CLAUSE,
        demand=demand,
        resistance=resistance,
        unit=unit,
        failing=_failing(reinforced.pier, result),
        remedy=_remedy(reinforced.pier, result),
        governs=result.governs,
        method="general",
        scenario=scenario,
    )


def _failing(pier: Pier, result: ScenarioResult) -> str:
    """Return the words that tell the engineer why the check of the deck's displacement fails, should it do so.

    They name the pier's failure, or else the reason why the analysis gave no result.
    """
    if result.status != OK:
        return REASONS[result.status]
    slide = ", and the bearing does not slide first" if pier.bearing == "sliding" else ""
    return f"the pier cannot take the displacement{slide}"


def _remedy(pier: Pier, result: ScenarioResult) -> str:
    """Return the advice for a pier that fails under the deck's displacement with every amount of reinforcement.

    On a sliding bearing, a stronger pier makes the bearing slide before the pier fails.
    On any other bearing the pier must follow the deck, and a deeper section reaches its strain limit sooner.
    """
    # A status other than OK means that no push was completed: the axial load alone is too large, or the solver failed.
    # The displacement is then not known to be the cause, so less depth is not advised.
    if pier.bearing == "sliding" or result.status != OK:
        return "Enlarge the section"
    return "Let the bearing slide, or reduce the depth; a larger section helps only if it is heavily loaded"


def write_scenario(
    w: Working, reinforced: Reinforced, scenario: str, result: ScenarioResult, temperature_share: float = 1.0
) -> None:
    """Write to the calculation sheet the steps by which a checker follows the check of the deck's displacement.

    `scenario` names the history: A is a short-term displacement, and B a long-term one with creep, then the short-term.
    The steps lead from the deck's strains to two utilisations, and the pier is safe if either is under 1.
    ηu is the deck's displacement over that at failure. ηh is the force at sliding over the horizontal resistance.
    `temperature_share` is the combination factor ψ on the deck's thermal movement.
    """
    pier, actions = reinforced.pier, reinforced.case.actions
    strains = actions.ageing
    w.known |= {
        "D": pier.distance_m,
        "εT": pier.eps_temperature,
        "εcs": strains.eps_shrinkage,
        "εcc": strains.eps_creep,
    }
    w.known |= {"γQ": pier.gamma_q, "γG": pier.gamma_g, "γRd·γO": pier.resistance_factor}
    w.add("N", "the load at the top in this scenario", result.load, "kN")
    thermal = "{γQ}·{εT}"
    if temperature_share < 1:
        w.add("ψ", "the share of the temperature in this combination", temperature_share)
        thermal = "{ψ}·" + thermal
    formula = thermal + "·{D}" if scenario.startswith("A") else f"({thermal} + {{γG}}·({{εcs}} + {{εcc}}))·{{D}}"
    if pier.extra_displacement_m:
        w.known["Δ"], formula = pier.extra_displacement_m, formula + " + {Δ}"
    w.add("u", formula, result.u, "m", "the deck's design displacement")
    w.add("uEd", "{γRd·γO}·{u}", result.u_needed, "m", CLAUSE)
    if result.status == OK:
        w.add("uRd", "the deck's displacement when the pier fails", result.u_uls, "m", "general method")
        if result.u_uls > 0:
            w.add("ηu", "{uEd}/{uRd}", result.displacement)
    if result.status == OK and pier.bearing == "sliding":
        w.known["μ"] = actions.friction
        formula = "{μ}·{N}" if result.load > 0 else "{μ}·|{N}|"
        other_forces = result.sliding_force - actions.friction * abs(result.load)
        if other_forces > 1e-6:
            w.add("Hg", "the guides' friction and any force along the deck, with their factors", other_forces, "kN")
            formula += " + {Hg}"
        w.add("Hs", formula, result.sliding_force, "kN", "the bearing slides")
        w.add("HRd", "the pier's largest horizontal resistance", result.H_max, "kN", "general method")
        if result.H_max > 0:
            w.add("ηh", "{Hs}/{HRd}", result.sliding, "", "safe if either η is under 1")
