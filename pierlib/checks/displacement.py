"""In every scenario the pier takes the deck's displacement, or its bearing slides first (EN 1992-2 5.7)."""

from dataclasses import replace

from pierlib.checks.finding import Finding
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.working import Block, Working
from pierlib.general.imposed_displacement import Result
from pierlib.pier.model import Pier
from pierlib.status import OK, REASONS

CLAUSE = "EN 1992-2 5.7"
SCENARIO_WORDS = {
    "A": "a sudden displacement under the design load",
    "B": "the slow displacement with creep, then the sudden one under the design load",
    "A_permanent": "a sudden displacement under the permanent load",
    "B_permanent": "the slow displacement with creep, then the sudden one, under the permanent load",
    "A_factored": "a sudden displacement under the design load times γRd·γO",
    "B_factored": "the slow displacement with creep, then the sudden one under the design load times γRd·γO",
    "A_intermediate": "a sudden displacement under the worst load in between",
    "B_intermediate": "the slow displacement with creep, then the sudden one under the worst load in between",
    "B_stepwise": "the slow displacement in steps of time while the bearing slides, then the sudden one",
}


def verify(pier: Reinforced) -> list[Finding]:
    name, worst = max(pier.scenarios.items(), key=lambda item: item[1].utilisation)
    w = pier.working()
    if pier.keeps_working:
        write_scenario(w, pier, name, worst)
    return [
        replace(finding_of(pier, name, worst), working=[Block(f"Scenario {name}: {SCENARIO_WORDS[name]}", w.take())])
    ]


def finding_of(pier: Reinforced, scenario: str, result: Result) -> Finding:
    """In m where the displacement comes nearer to making the pier safe, and in kN where the sliding does."""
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
        failing=_failing(pier.pier, result),
        remedy=_remedy(pier.pier, result),
        governs=result.governs,
        method="general",
        scenario=scenario,
    )


def _failing(pier: Pier, result: Result) -> str:
    if result.status != OK:
        return REASONS[result.status]
    slide = ", and the bearing does not slide first" if pier.bearing == "sliding" else ""
    return f"the pier cannot take the displacement{slide}"


def _remedy(pier: Pier, result: Result) -> str:
    if pier.bearing == "sliding" or result.status != OK:
        return "Enlarge the section"
    return "Let the bearing slide, or lessen the depth; to enlarge the section helps only if it is heavily loaded"


def write_scenario(w: Working, pier: Reinforced, name: str, result: Result, temperature_share: float = 1.0) -> None:
    """The steps from the deck's strains to the two utilisations."""
    given, actions = pier.pier, pier.case.actions
    strains = actions.ageing
    w.known |= {
        "D": given.distance_m,
        "εT": given.eps_temperature,
        "εcs": strains.eps_shrinkage,
        "εcc": strains.eps_creep,
    }
    w.known |= {"γQ": given.gamma_q, "γG": given.gamma_g, "γRd·γO": given.resistance_factor}
    w.add("N", "the load at the top in this scenario", result.load, "kN")
    thermal = "{γQ}·{εT}"
    if temperature_share < 1:
        w.add("ψ", "the share of the temperature in this combination", temperature_share)
        thermal = "{ψ}·" + thermal
    formula = thermal + "·{D}" if name.startswith("A") else f"({thermal} + {{γG}}·({{εcs}} + {{εcc}}))·{{D}}"
    if given.extra_displacement_m:
        w.known["Δ"], formula = given.extra_displacement_m, formula + " + {Δ}"
    w.add("u", formula, result.u, "m", "the deck's design displacement")
    w.add("uEd", "{γRd·γO}·{u}", result.u_needed, "m", CLAUSE)
    if result.status == OK:
        w.add("uRd", "the deck's displacement when the pier fails", result.u_uls, "m", "general method")
        if result.u_uls > 0:
            w.add("ηu", "{uEd}/{uRd}", result.displacement)
    if result.status == OK and given.bearing == "sliding":
        w.known["μ"] = actions.friction
        guide, load = result.sliding_force - actions.friction * abs(result.load), "{N}" if result.load > 0 else "|{N}|"
        if guide > 1e-6:
            w.add("Hg", "the guides' friction and any force along the deck, with their factors", guide, "kN")
        w.add("Hs", "{μ}·" + load + " + {Hg}" * (guide > 1e-6), result.sliding_force, "kN", "the bearing slides")
        w.add("HRd", "the largest force with which the pier pushes back", result.H_max, "kN", "general method")
        if result.H_max > 0:
            w.add("ηh", "{Hs}/{HRd}", result.sliding, "", "safe if either η is under 1")
