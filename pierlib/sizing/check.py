"""The verdict on a pier with given reinforcement."""

from collections.abc import Iterator

from pierlib.checks.shear.provided import note_on_assumed_bars
from pierlib.checks.transverse.verdict import check_transverse, needs_steel_for_bending
from pierlib.closed_form.solution import ClosedForm
from pierlib.errors import InputError
from pierlib.general.imposed_displacement import ScenarioResult
from pierlib.pier.case import Case
from pierlib.pier.detailing.bars import transition_to_thicker_bars
from pierlib.pier.model import Pier
from pierlib.pier.reinforcement import M2_PER_CM2, Steel
from pierlib.pier.safety_criterion import SCENARIOS, is_safe
from pierlib.rounding import finite
from pierlib.section.failure import MODES
from pierlib.sizing.foundation_loads import foundation_results
from pierlib.sizing.notes import not_checked
from pierlib.sizing.results import Check, Outcome
from pierlib.sizing.search import Search
from pierlib.sizing.verdict import Verdict, reported_utilisation
from pierlib.status import NAMES, OK

_FAILURES = (*MODES, "loss of equilibrium")


def given_steel(pier: Pier) -> Steel:
    """Return the vertical reinforcement that the user gave for a pier, in cm² per metre of the section's midline.

    `check` and `diagram` analyse a given reinforcement, so InputError is raised if there is none.
    A polygon's own bars count if no amount is given. The top has the base's amount, unless it has its own.
    """
    omega = pier.reinforcement_cm2_m
    if omega is None and pier.section and pier.section.steel_area:
        omega = pier.section.steel_area / pier.section.midline / M2_PER_CM2
    if omega is None:
        raise InputError(f"pier {pier.name!r}: the vertical reinforcement (reinforcement_cm2_m) is needed")
    return Steel(omega, pier.top_reinforcement_cm2_m or omega)


def closed_form_outcomes(case: Case, steel: Steel) -> dict[str, Outcome]:
    """Return the outcome of each scenario by the closed form (the simplified formulas of docs/method.md), by its name.

    A scenario is one history of the deck's displacement, short-term or long-term, under one axial load.
    It is safe if the pier withstands the displacement, or if the bearing slides first. So the lower utilisation counts.
    The outcomes are shown for comparison only. The verdict comes from the general method, a non-linear analysis.
    """
    solution = ClosedForm(case)
    response = solution.response([case.Pw(steel)])
    # These are the deck's displacement times γRd·γO over that at failure, and the friction μ over the largest H/N.
    displacement, sliding = solution.utilisations(response)
    outcomes = {}
    for i, name in enumerate(SCENARIOS):
        status, load = int(response.status[i, 0]), float(solution.loads[i])
        by_displacement, by_sliding = displacement[i, 0], sliding[i, 0]
        # The pier does not withstand the displacement, and is safe, or nearer to safe, by its bearing sliding first.
        relies_on_sliding = by_displacement >= 1 and by_displacement > by_sliding
        governs = "sliding" if relies_on_sliding else "displacement"
        outcomes[name] = Outcome(
            status=NAMES[status],
            safe=bool(is_safe(by_displacement, by_sliding)),
            governs=governs if status == OK else NAMES[status],
            utilisation=finite(min(by_displacement, by_sliding)),
            displacement_utilisation=finite(by_displacement),
            sliding_utilisation=finite(by_sliding),
            N_kN=load,
            u_m=finite(solution.displacements[i]),
            u_uls_m=finite(response.u_uls[i, 0]),
            H_uls_kN=finite(response.h_fail[i, 0] * load),  # `h_fail` is H/N at failure
            H_max_kN=finite(response.h[i, 0] * load),  # `h` is the largest H/N, which may come before failure
        )
    return outcomes


def general_outcome(pier: Pier, result: ScenarioResult) -> Outcome:
    """Return one scenario's result by the general method (the non-linear analysis), as the `Outcome` that users get.

    A scenario is one history of the deck's displacement under one axial load.
    The closed form's results have the same form, so that the two methods can be compared.
    A number that is not finite becomes None, since JSON has no such number.
    """
    return Outcome(
        status=NAMES[result.status],
        safe=result.utilisation <= 1,
        governs=result.governs,
        utilisation=finite(result.utilisation),
        displacement_utilisation=finite(result.displacement),
        sliding_utilisation=finite(result.sliding),
        N_kN=result.load,
        u_m=result.u,
        u_uls_m=finite(result.u_uls),
        H_uls_kN=finite(result.H_uls),
        H_max_kN=finite(result.H_max),
        failure=_FAILURES[result.failure_mode] if result.status == OK else None,
        failure_level_m=finite(result.failure_level * pier.height_m),
    )


def verdict_on(pier: Pier, steel: Steel, keeps_working: bool = False) -> Verdict:
    """Return the verdict of every check on a pier with this vertical reinforcement.

    `keeps_working` records the checks' steps, for a calculation sheet.
    """
    # A simplified method across the deck checks biaxial bending, so it needs the moment along the deck too.
    # A section yields under the deck's displacement, so that moment is capped at a resistance: the one with just the
    # reinforcement that bending along the deck requires, since that much is shown to withstand the displacement.
    # It is found here just as `design` finds it, so that a design always passes its own check.
    steel_for_bending = Search(pier).for_bending() if needs_steel_for_bending(pier) else None
    return Verdict.of(pier, steel, steel_for_bending, keeps_working)


def _assumed_bars(verdict: Verdict) -> Iterator[str]:
    """Yield a note that names the bars for which the crack width was computed, if the user gave no bar size.

    Thicker bars of the same area crack more, so the verdict on a cracked pier rests on that assumption.
    """
    reinforced = verdict.reinforced
    is_cracked = any(finding.name == "cracking" and finding.demand > 0 for finding in verdict.findings)
    if is_cracked and reinforced.bars and not reinforced.given.vertical_bar_mm:
        # As the amount nears that which needs the next bar size, the check of cracks interpolates toward that size,
        # so that the width does not jump. It does not do so for an amount that is exactly the area of real bars.
        share_toward_next_size, _ = transition_to_thicker_bars(reinforced.given, reinforced.steel.base)
        is_size_interpolated = share_toward_next_size and not reinforced.has_whole_bars
        bars = f"bars a little thicker than {reinforced.bars}" if is_size_interpolated else reinforced.bars
        yield (
            f"the bar size (vertical_bar_mm) is not given, so the cracks are those of {bars}: thicker bars crack more"
        )


def check_pier(pier: Pier, steel: Steel | None = None) -> Check:
    """Return the result of `check` for one pier, with `steel` or else with the reinforcement that it is given.

    Safe means that every check passes. The result also has the notes, and the loads on the foundation.
    The closed form (the thesis's formulas) is shown beside the non-linear general method, and does not count.
    """
    steel = steel or given_steel(pier)
    verdict = verdict_on(pier, steel)
    reinforced, worst = verdict.reinforced, verdict.worst
    return Check(
        name=pier.name,
        safe=verdict.safe,
        utilisation=reported_utilisation(worst),
        governs=worst.cause,
        method=worst.method or "code",
        scenario=worst.scenario,
        Pw=reinforced.Pw,
        reinforcement_cm2_m=steel.base,
        top_reinforcement_cm2_m=steel.top,
        closed_form=closed_form_outcomes(Case(pier), steel),
        general={name: general_outcome(pier, result) for name, result in reinforced.scenarios.items()},
        transverse=check_transverse(reinforced).summary() if pier.has_transverse_loads else None,
        checks=verdict.ratings,
        notes=[*verdict.notes, *_assumed_bars(verdict), *note_on_assumed_bars(reinforced)],
        not_checked=not_checked(pier),
        **foundation_results(verdict),
    )
