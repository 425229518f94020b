"""All that a calculation sheet prints of one pier, as plain data. Units are m and kN."""

from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

import numpy as np

from pierlib.checks.combinations import verified
from pierlib.checks.finding import Finding
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.shear.provided import lifts
from pierlib.checks.transverse.verdict import check_transverse
from pierlib.checks.working import Block
from pierlib.closed_form.solution import preliminary_Pw
from pierlib.general.imposed_displacement import demand_of, history
from pierlib.general.maintenance import Inspection, faulty_bearing, inspection_limit
from pierlib.pier import bearing
from pierlib.pier.case import Case
from pierlib.pier.detailing import cage
from pierlib.pier.detailing.bars import Bars, bars_for
from pierlib.pier.model import Pier
from pierlib.pier.reinforcement import Steel
from pierlib.section.edge_loops import rings_of
from pierlib.sizing.check import closed_form_outcomes, general_outcome, given_steel, verdict_on
from pierlib.sizing.closed_form_working import closed_form_working
from pierlib.sizing.data_working import data_working
from pierlib.sizing.diagram import diagram_pier
from pierlib.sizing.quantities import concrete_quantities, to_design
from pierlib.sizing.results import Check, Design, Diagram, Outcome

_LEVELS = (0.0, 0.25, 0.5, 0.75, 1.0)
_TIME_STEPS = 128  # of the history that is drawn
_OTHER_STEEL = (0.5, 1.5)  # times the given amount, beside it in a diagram


class Outline(NamedTuple):
    """The base's section, to draw. x runs across the deck, and y along it."""

    rings: list[np.ndarray]  # the corners of the outline and of each void
    bars: np.ndarray  # rows of (x, y, diameter)
    lines: np.ndarray  # rows of (x0, y0, x1, y1): horizontal bars, or steel that is given as spread along a line
    tendons: np.ndarray  # rows of (x, y)


class Stretch(NamedTuple):
    """Lifts that have the same vertical bars. Amounts of steel are in cm²/m, and the most that any level needs."""

    bottom: float
    top: float
    bars: Bars
    number: int  # of bars in the whole section
    lap: float  # at its foot; 0 for couplers
    needed: float


class Maintenance(NamedTuple):
    """For a pier with a sliding bearing. `faulty` is the worst scenario at each higher friction."""

    inspection: Inspection
    faulty: dict[float, tuple[str, Outcome]]


class CombinationRow(NamedTuple):
    """A combination's utilisation in each of its analyses. One that does not apply is None."""

    name: str
    light: float  # the range of the load at the top, without γRd·γO
    heavy: float
    scenario: str | None
    displacement: float | None
    sliding: float | None
    unbraced: float | None
    on_design_laws: float | None
    utilisation: float


class Curves(NamedTuple):
    """Each curve is rows of (x, y)."""

    pushovers: dict[str, np.ndarray]  # by scenario: H/N against the top's displacement
    history: np.ndarray | None  # H against the deck's slow displacement
    collapses: dict[str, np.ndarray]  # the factor on the live loads against the top's deflection across the deck
    friction: float  # infinite for a bearing that never slides
    static_force: float  # at which the bearing slides under the permanent load


@dataclass(frozen=True, kw_only=True)
class Calculation:
    """`steel` is what was checked: that provided, that given, or where there is no answer the last that was tried."""

    pier: Pier
    result: Design | Check
    steel: Steel
    bars: Bars | None  # at the base; in a check, the lightest that give its steel
    outline: Outline
    findings: list[Finding]  # the worst of each check, in the order of the list of checks
    governing: Finding
    set_by: Finding | None  # the check that decides a design's steel
    data: list[Block]  # the working that the checks share
    scenarios: dict[str, Outcome]
    combinations: list[CombinationRow]  # those that are given to the general method
    curves: Curves
    stretches: list[Stretch]  # of a design with an answer
    levels: list[tuple[float, float]]  # heights above the base, and the steel there
    maintenance: Maintenance | None
    concrete_m3: float
    formwork_m2: float
    Pw_closed_form: float | None
    Pw_published: float | None
    closed_form: list[Block]
    closed_form_scenarios: dict[str, Outcome]


class Diagrams(NamedTuple):
    """A pier's diagram, between those with less and with more steel."""

    pier: Pier
    result: Diagram
    outline: Outline
    diagrams: list[Diagram]
    friction: float


def _steel_of(result: Design | Check) -> Steel:
    if isinstance(result, Check):
        return Steel(result.reinforcement_cm2_m, result.top_reinforcement_cm2_m)
    if result.distribution:
        ends = result.distribution[0], result.distribution[-1]
        return Steel(*((end.bars or end).reinforcement_cm2_m for end in ends))
    # The search gave up with the same steel all the way up, and its checks say how much.
    tried = next(check.resistance for check in result.checks if check.name == "minimum_steel")
    assert tried is not None
    return Steel(tried, tried)


def _outline(pier: Pier, steel: Steel | None) -> Outline:
    """Without steel, the concrete alone."""
    geometry = pier.shape_at(0.0).geometry
    bars, lines = np.empty((0, 3)), np.empty((0, 4))
    if steel and pier.section:
        bars, lines = cage.vertical_bars_at(pier, steel), geometry.bars[len(pier.section.bars) :, :4]
    elif steel:
        bars, lines = cage.vertical_bars_at(pier, steel), cage.horizontal_bars_at(pier, steel)
    return Outline([ring[:, :2] for ring in rings_of(geometry.edges)], bars, lines, geometry.tendons[:, :2])


def _stretches(reinforced: Reinforced, design: Design) -> list[Stretch]:
    needed = Steel(design.distribution[0].reinforcement_cm2_m, design.distribution[-1].reinforcement_cm2_m)
    found = []
    for (bars, count), group in groupby(lifts(reinforced), key=lambda lift: (lift.bars, sum(lift.counts))):
        alike = list(group)
        bottom, top = alike[0].bottom, alike[-1].top
        most = max(float(needed.at(level / reinforced.pier.height_m)) for level in (bottom, top))
        found.append(Stretch(bottom, top, bars, count, alike[0].splice.lap, most))
    return found


def _maintenance(reinforced: Reinforced) -> Maintenance:
    model, steel = reinforced.model, reinforced.steel
    faulty = {
        friction: (name, general_outcome(reinforced.pier, worst))
        for friction, (name, worst) in faulty_bearing(model, steel).items()
    }
    return Maintenance(inspection_limit(model, steel), faulty)


def _combination_rows(reinforced: Reinforced) -> list[CombinationRow]:
    return [
        CombinationRow(
            found.combination.name,
            found.combination.light.top,
            found.combination.heavy.top,
            found.scenario,
            found.displaced.displacement if found.displaced else None,
            found.displaced.sliding if found.displaced else None,
            found.unbraced.utilisation if found.unbraced else None,
            found.on_design_laws.utilisation if found.on_design_laws else None,
            found.worst.utilisation,
        )
        for found in verified(reinforced)
        if found.combination.is_given
    ]


def _history(reinforced: Reinforced) -> np.ndarray | None:
    """With the design displacement, before γRd·γO. None where nothing is slow, nothing slides, or it cannot stand."""
    model, long_term = reinforced.model, reinforced.case.actions.u_long_term
    if not long_term or reinforced.pier.bearing != "sliding":
        return None
    demand = demand_of(model)._replace(long_term=long_term)
    found = history(model, reinforced.steel, demand, _TIME_STEPS, reinforced.pier.dynamic_friction_ratio)
    return np.column_stack([found.deck, found.force]) if len(found.days) > 2 else None


def _curves(reinforced: Reinforced) -> Curves:
    """The pushovers are those of the two plain scenarios, and of the worst."""
    pier, scenarios, friction = reinforced.pier, reinforced.scenarios, reinforced.case.actions.friction
    worst = max(scenarios, key=lambda name: scenarios[name].utilisation)
    drawn = [name for name in dict.fromkeys((worst, "A", "B")) if len(scenarios[name].path) > 1]
    collapses = check_transverse(reinforced).collapses if pier.live_loads else []
    return Curves(
        pushovers={name: scenarios[name].path / (1.0, scenarios[name].load) for name in drawn},
        history=_history(reinforced),
        collapses={c.name: np.column_stack([c.transverse_m, c.factors]) for c in collapses if len(c.factors) > 1},
        friction=friction,
        static_force=friction * pier.permanent_load_kN,
    )


def _cause_of(design: Design, findings: list[Finding]) -> Finding | None:
    """With the bars in place, a pier that needed its bearing to slide may no longer, or the reverse."""
    name = "displacement" if design.governs == "sliding" else design.governs
    if name == "overloaded" and any(found.name == "axial" and not found.passes for found in findings):
        name = "axial"
    return next((found for found in findings if name in (found.name, found.cause)), None)


def _governing(findings: list[Finding], cause: Finding | None) -> Finding:
    """The most used check, or that which leaves a design with no answer.

    Most designs have just the least steel at their top, so that check governs only if it sets the base's steel too.
    """
    if cause and not cause.passes:
        return cause
    if cause and cause.name != "minimum_steel":
        findings = [found for found in findings if found.name != "minimum_steel" or not found.passes]
    return max(findings, key=lambda found: found.utilisation)


def calculation_of(pier: Pier, result: Design | Check) -> Calculation:
    """The checks are made again with the result's own steel, this time with their working."""
    design = result if isinstance(result, Design) else None
    pier, steel = to_design(pier) if design else pier, _steel_of(result)
    verdict = verdict_on(pier, steel, keeps_working=True)
    reinforced, has_steel = verdict.reinforced, design is None or design.status == "ok"
    cause = _cause_of(design, verdict.findings) if design else None
    data, known = data_working(reinforced.case, steel)
    as_published = Case(pier)
    by_closed_form = closed_form_outcomes(as_published, steel)
    ours, published = (design.Pw_closed_form, design.Pw_published) if design else preliminary_Pw(pier)
    return Calculation(
        pier=pier,
        result=result,
        steel=steel,
        bars=reinforced.bars if has_steel else None,
        outline=_outline(pier, steel if has_steel and (reinforced.bars or pier.section) else None),
        findings=verdict.findings,
        governing=_governing(verdict.findings, cause),
        set_by=cause,
        data=data,
        scenarios={name: general_outcome(pier, each) for name, each in reinforced.scenarios.items()},
        combinations=_combination_rows(reinforced),
        curves=_curves(reinforced),
        stretches=_stretches(reinforced, design) if design and design.bars else [],
        levels=[(level * pier.height_m, float(steel.at(level))) for level in _LEVELS],
        maintenance=_maintenance(reinforced) if has_steel and pier.bearing == "sliding" else None,
        Pw_closed_form=ours,
        Pw_published=published,
        closed_form=list(closed_form_working(as_published, steel, by_closed_form, known)),
        closed_form_scenarios=by_closed_form,
        **concrete_quantities(pier),
    )


def diagrams_of(pier: Pier, result: Diagram) -> Diagrams:
    steel = given_steel(pier)
    less, more = (diagram_pier(pier, Steel(factor * steel.base, factor * steel.top)) for factor in _OTHER_STEEL)
    fits = pier.section or bars_for(pier, steel.base)
    return Diagrams(pier, result, _outline(pier, steel if fits else None), [less, result, more], bearing.friction(pier))


def for_the_sheet(solved: tuple[Pier, Design | Check | Diagram]) -> Calculation | Diagrams:
    """Of a pier and its result, in the form that `parallel.each` takes."""
    pier, result = solved
    return diagrams_of(pier, result) if isinstance(result, Diagram) else calculation_of(pier, result)
