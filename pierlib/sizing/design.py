"""The reinforcement to provide in a pier."""

from collections.abc import Iterator
from dataclasses import replace

from pierlib.checks.finding import Finding
from pierlib.closed_form.solution import preliminary_Pw
from pierlib.pier.detailing.bars import DIAMETERS, Bars, bars_for
from pierlib.pier.model import Pier
from pierlib.pier.reinforcement import Steel
from pierlib.sizing.foundation import foundation_results
from pierlib.sizing.notes import failing, not_checked, pier_notes
from pierlib.sizing.quantities import concrete_quantities, quantities, to_design
from pierlib.sizing.results import Design, Level
from pierlib.sizing.search import Search
from pierlib.sizing.verdict import Verdict

_LEVELS = (0.0, 0.25, 0.5, 0.75, 1.0)
_MAX_ROUNDINGS = 12


def _provided(pier: Pier, needed: Steel) -> Iterator[Steel]:
    """The steel of bars that give what is needed, lightest first. A polygon places its own."""
    base, top = bars_for(pier, needed.base), bars_for(pier, needed.top)
    if base is None or top is None:
        yield needed
    for _ in range(_MAX_ROUNDINGS):
        if base is None or top is None:
            return
        most = base.reinforcement_cm2_m
        for at_top in dict.fromkeys((top.reinforcement_cm2_m, most)):
            yield Steel(most, at_top)
        base = bars_for(pier, 1.001 * most)


def _as_built(pier: Pier, needed: Steel, longitudinal: Steel | None) -> Verdict:
    """Rounding up to bars can make a pier unsafe, so they are verified in their turn. If none pass, the first."""
    verdicts = []
    for steel in _provided(pier, needed):
        verdicts.append(Verdict.of(pier, steel, longitudinal))
        if verdicts[-1].safe:
            return verdicts[-1]
    return verdicts[0]


def _distribution(needed: Steel, built: Verdict) -> list[Level]:
    reinforced, levels = built.reinforced, []
    for level in _LEVELS:
        omega = float(needed.at(level))
        Pw = omega / reinforced.case.omega_at_unit_Pw(reinforced.pier.shape_at(level))
        bars: Bars | None = bars_for(reinforced.given, float(reinforced.steel.at(level)))
        levels.append(Level(level * reinforced.pier.height_m, Pw, omega, bars))
    return levels


def _scenario(cause: Finding, verdict: Verdict) -> str | None:
    """A quick trial may leave it unnamed."""
    return cause.scenario or next((found.scenario for found in verdict.findings if found.name == cause.name), None)


def _on_thinner_bars(pier: Pier, cause: Finding | None, bars: Bars | None) -> Iterator[str]:
    if cause and cause.name == "cracking" and bars and bars.diameter_mm > DIAMETERS[0] and not pier.vertical_bar_mm:
        yield "its cracks set the steel, and thinner bars crack less: a given vertical_bar_mm may save steel"


def _no_answer(pier: Pier, search: Search, cause: Finding, omega: float) -> Design:
    """With the checks of the steel at which the search gave up."""
    verdict = Verdict.of(pier, Steel(omega, omega), search.longitudinal)
    even = f"even with {100 * pier.max_steel_ratio:g} % of steel, " if cause.steel_helps else ""
    overloaded = next((found for found in verdict.findings if found.cause == "overloaded"), cause)
    ours, published = preliminary_Pw(pier)
    return Design(
        name=pier.name,
        status="no_answer",
        Pw_closed_form=ours,
        Pw_published=published,
        governs=overloaded.cause if cause.name == "axial" else cause.cause,
        method=cause.method,
        scenario=_scenario(cause, verdict),
        checks=verdict.ratings,
        **concrete_quantities(pier),
        notes=[f"no answer: {even}{failing(cause)}. {cause.remedy}", *pier_notes(pier)],
        not_checked=not_checked(pier),
    )


def design_pier(pier: Pier, for_cost_alone: bool = False) -> Design:
    """The general method decides. The closed form's Pw is shown beside its answer, and has no part in it.

    `for_cost_alone` gives the same bars sooner, without that Pw and the foundation's results.
    """
    pier = to_design(pier)
    search = Search(pier)
    base, cause = search.base()
    if base is None:
        assert cause is not None
        return _no_answer(pier, search, cause, search.given_up_at)
    needed = Steel(base, search.top(base))
    built = _as_built(pier, needed, search.longitudinal)
    if not built.safe:
        is_too_much = built.worst.name == "maximum_steel"  # then what asks for so much is to blame
        return _no_answer(pier, search, cause if is_too_much and cause else built.worst, built.reinforced.steel.base)

    distribution = _distribution(needed, built)
    ours, published = (None, None) if for_cost_alone else preliminary_Pw(pier)
    found = Design(
        name=pier.name,
        status="ok",
        Pw=distribution[0].Pw,
        reinforcement_cm2_m=needed.base,
        top_reinforcement_cm2_m=needed.top,
        bars=built.reinforced.bars,
        Pw_closed_form=ours,
        Pw_published=published,
        governs=cause.cause if cause else "minimum",
        method=cause.method if cause else None,
        scenario=_scenario(cause, built) if cause else None,
        distribution=distribution,
        checks=built.ratings,
        **quantities(built.reinforced),
        notes=[*built.notes, *_on_thinner_bars(pier, cause, built.reinforced.bars)],
        not_checked=not_checked(pier),
    )
    return found if for_cost_alone else replace(found, **foundation_results(built))
