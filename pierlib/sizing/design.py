"""The reinforcement to provide in a pier."""

from collections.abc import Iterator
from dataclasses import replace

from pierlib.checks.finding import Finding
from pierlib.closed_form.solution import preliminary_Pw
from pierlib.pier.detailing.bars import DIAMETERS, Bars, bars_for
from pierlib.pier.model import Pier
from pierlib.pier.reinforcement import Steel
from pierlib.sizing.foundation_loads import foundation_results
from pierlib.sizing.notes import failure_in_words, not_checked, pier_notes
from pierlib.sizing.quantities import concrete_quantities, quantities, without_horizontal_reinforcement
from pierlib.sizing.results import Design, Level
from pierlib.sizing.search import Search
from pierlib.sizing.verdict import Verdict

_LEVELS = (0.0, 0.25, 0.5, 0.75, 1.0)
_MAX_ROUNDINGS = 12


def _steel_of_bars(pier: Pier, required: Steel) -> Iterator[Steel]:
    """Yield the reinforcement in cm²/m that real bars give, starting with the lightest bars that cover `required`.

    Rounding up to bars can make a check fail, so a design needs heavier sets to fall back on.
    Each set of bars at the base is tried with the top's own bars, and then unchanged up to the top.
    A polygon places its own bars, so `required` is yielded as it is. The same is done if no bars fit.
    """
    base, top = bars_for(pier, required.base), bars_for(pier, required.top)
    if base is None or top is None:
        yield required
    for _ in range(_MAX_ROUNDINGS):
        if base is None or top is None:
            return
        at_base = base.reinforcement_cm2_m
        for at_top in dict.fromkeys((top.reinforcement_cm2_m, at_base)):
            yield Steel(at_base, at_top)
        base = bars_for(pier, 1.001 * at_base)


def _verdict_on_bars(pier: Pier, required: Steel, steel_for_bending: Steel | None) -> Verdict:
    """Return the verdict on the lightest real bars that cover the required reinforcement and pass every check.

    Rounding up to bars can make a pier unsafe: thicker bars lie deeper and crack more. So each set is verified.
    If no set passes, the verdict on the lightest is returned.
    `required` satisfies every check. `steel_for_bending` is what bending along the deck and stability alone require.
    Only a simplified method across the deck uses it: in biaxial bending, it caps the moment along the deck at the
    resistance with that reinforcement. If it is None, the cap is the resistance with all the bars.
    """
    verdicts = []
    for steel in _steel_of_bars(pier, required):
        verdicts.append(Verdict.of(pier, steel, steel_for_bending))
        if verdicts[-1].safe:
            return verdicts[-1]
    return verdicts[0]


def _distribution(required: Steel, verdict: Verdict) -> list[Level]:
    """Return the required reinforcement and the provided bars at the base, the quarter points and the top.

    A design reports them so that the engineer can curtail the bars up the height.
    The required reinforcement is given in cm² per metre of the section's midline, and as the mechanical ratio Pw.
    """
    reinforced, levels = verdict.reinforced, []
    for level in _LEVELS:
        omega = float(required.at(level))
        Pw = omega / reinforced.case.omega_at_unit_Pw(reinforced.pier.shape_at(level))
        bars: Bars | None = bars_for(reinforced.given, float(reinforced.steel.at(level)))
        levels.append(Level(level * reinforced.pier.height_m, Pw, omega, bars))
    return levels


def _governing_scenario(cause: Finding, verdict: Verdict) -> str | None:
    """Return the name of the displacement scenario or load combination that governs a design, or None if there is none.

    The result reports it beside the governing check, `cause`.
    That finding comes from the search's quick checks, which may leave the name out. The full `verdict` then gives it.
    """
    return cause.scenario or next(
        (finding.scenario for finding in verdict.findings if finding.name == cause.name), None
    )


def _note_on_thinner_bars(pier: Pier, cause: Finding | None, bars: Bars | None) -> Iterator[str]:
    """Yield a note that thinner bars may save reinforcement, if the crack width governs and pierlib chose the size."""
    if cause and cause.name == "cracking" and bars and bars.diameter_mm > DIAMETERS[0] and not pier.vertical_bar_mm:
        yield (
            "the crack width governs the reinforcement, and thinner bars crack less: "
            "a smaller bar size (vertical_bar_mm) may save steel"
        )


def _infeasible_design(pier: Pier, search: Search, cause: Finding, omega: float) -> Design:
    """Return the result for a pier that no amount of reinforcement makes safe. `cause` is the check that prevents it.

    The result lists every check at `omega` cm²/m, where the search ended, to show how far the pier falls short.
    """
    verdict = Verdict.of(pier, Steel(omega, omega), search.steel_for_bending)
    even = f"even with {100 * pier.max_steel_ratio:g} % of reinforcement, " if cause.steel_helps else ""
    # A failed axial check is reported as "overloaded" if an analysis finds that the axial load alone is too large.
    overloaded = next((finding for finding in verdict.findings if finding.cause == "overloaded"), cause)
    # For comparison: the ratio Pw = As·fyd/(Ac·fcd) by the simplified formulas of docs/method.md,
    # with pierlib's corrections, and as the doctoral thesis that they come from prints them.
    closed_form, published = preliminary_Pw(pier)
    return Design(
        name=pier.name,
        status="no_answer",
        Pw_closed_form=closed_form,
        Pw_published=published,
        governs=overloaded.cause if cause.name == "axial" else cause.cause,
        method=cause.method,
        scenario=_governing_scenario(cause, verdict),
        checks=verdict.ratings,
        **concrete_quantities(pier),
        notes=[f"no feasible design: {even}{failure_in_words(cause)}. {cause.remedy}", *pier_notes(pier)],
        not_checked=not_checked(pier),
    )


def design_pier(pier: Pier, for_cost_alone: bool = False) -> Design:
    """Return the design of one pier: the least vertical reinforcement that passes every check, and its bars.

    The general method, a non-linear analysis, decides.
    If no reinforcement passes, the status is "no_answer" and the first note says why.
    `for_cost_alone` skips the comparison with the simplified formulas, and the foundation's results.
    A search for the cheapest viaduct needs neither.
    """
    pier = without_horizontal_reinforcement(pier)
    search = Search(pier)
    base, cause = search.base()
    if base is None:
        assert cause is not None
        return _infeasible_design(pier, search, cause, search.given_up_at)
    required = Steel(base, search.top(base))
    # A simplified method across the deck caps the moment along the deck at the resistance with `steel_for_bending`,
    # the reinforcement that the search found for bending and stability alone.
    verdict = _verdict_on_bars(pier, required, search.steel_for_bending)
    if not verdict.safe:
        is_too_much = verdict.worst.name == "maximum_steel"  # The check that requires so much is then the cause.
        return _infeasible_design(
            pier, search, cause if is_too_much and cause else verdict.worst, verdict.reinforced.steel.base
        )

    distribution = _distribution(required, verdict)
    # For comparison: the ratio Pw = As·fyd/(Ac·fcd) by the simplified formulas of docs/method.md,
    # with pierlib's corrections, and as the doctoral thesis that they come from prints them.
    closed_form, published = (None, None) if for_cost_alone else preliminary_Pw(pier)
    design = Design(
        name=pier.name,
        status="ok",
        Pw=distribution[0].Pw,
        reinforcement_cm2_m=required.base,
        top_reinforcement_cm2_m=required.top,
        bars=verdict.reinforced.bars,
        Pw_closed_form=closed_form,
        Pw_published=published,
        governs=cause.cause if cause else "minimum",
        method=cause.method if cause else None,
        scenario=_governing_scenario(cause, verdict) if cause else None,
        distribution=distribution,
        checks=verdict.ratings,
        **quantities(verdict.reinforced),
        notes=[*verdict.notes, *_note_on_thinner_bars(pier, cause, verdict.reinforced.bars)],
        not_checked=not_checked(pier),
    )
    return design if for_cost_alone else replace(design, **foundation_results(verdict))
