"""Everything that a calculation sheet prints about one pier, as plain data. Units are m and kN."""

from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

import numpy as np

from pierlib.checks.combinations import analyse_combinations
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
from pierlib.section.geometry import rings_of
from pierlib.sizing.check import closed_form_outcomes, general_outcome, given_steel, verdict_on
from pierlib.sizing.closed_form_working import closed_form_working
from pierlib.sizing.data_working import data_working
from pierlib.sizing.diagram import diagram_pier
from pierlib.sizing.quantities import concrete_quantities, without_horizontal_reinforcement
from pierlib.sizing.results import Check, Design, Diagram, Outcome

_LEVELS = (0.0, 0.25, 0.5, 0.75, 1.0)
_TIME_STEPS = 128  # of the long-term history that the sheet plots
_COMPARED_FACTORS = (0.5, 1.5)  # a diagram also shows the given reinforcement times these factors


class Outline(NamedTuple):
    """The section at the base with its reinforcement, for drawing, in m. x runs across the deck, and y along it."""

    rings: list[np.ndarray]  # the corners of the outline and of each void
    bars: np.ndarray  # rows of (x, y, diameter)
    lines: np.ndarray  # rows of (x0, y0, x1, y1): horizontal bars, or a polygon's smeared reinforcement
    tendons: np.ndarray  # rows of (x, y)


class Stretch(NamedTuple):
    """Consecutive lifts that have the same vertical bars. `bottom` and `top` are heights above the base, in m."""

    bottom: float
    top: float
    bars: Bars
    number: int  # of bars in the whole section
    lap: float  # the lap length at the bottom, in m; 0 for couplers
    required: float  # the largest reinforcement that any height in the stretch requires, in cm²/m


class Maintenance(NamedTuple):
    """The figures for the maintenance of a sliding bearing. They are no part of the verdict.

    `faulty` maps each friction coefficient above the design one to the worst scenario's name and outcome.
    """

    inspection: Inspection
    faulty: dict[float, tuple[str, Outcome]]


class CombinationRow(NamedTuple):
    """One load combination's utilisation in each of its analyses. An analysis that does not apply has None."""

    name: str
    light: float  # this and `heavy` are the range of the axial load at the top, in kN, without γRd·γO
    heavy: float
    scenario: str | None  # the worst one
    displacement: float | None  # under the deck's displacement
    sliding: float | None  # for the bearing sliding before the pier fails
    unbraced: float | None  # as an unbraced cantilever
    on_design_laws: float | None  # of the sections, with the design stress-strain laws
    utilisation: float  # the combination's own, from the analysis that governs


class Curves(NamedTuple):
    """The curves that a pier's calculation sheet plots. Each curve is an array with rows of (x, y)."""

    pushovers: dict[str, np.ndarray]  # by scenario: H/N against the top's displacement
    history: np.ndarray | None  # H against the deck's long-term displacement
    collapses: dict[str, np.ndarray]  # the factor on the live loads against the top's deflection across the deck
    friction: float  # μ; infinite for a bearing that never slides
    static_force: float  # the force at which the bearing slides under the permanent load


@dataclass(frozen=True, kw_only=True)
class Calculation:
    """The inputs, results and working that the calculation sheet prints for one designed or checked pier."""

    pier: Pier
    result: Design | Check
    steel: Steel  # as provided in a design, as given in a check, or the last one tried if no design is feasible
    bars: Bars | None  # at the base; in a check, the lightest that provide the given reinforcement
    outline: Outline
    findings: list[Finding]  # the worst of each check, in the order of the list of checks
    governing: Finding
    set_by: Finding | None  # the check that sets a design's reinforcement
    data: list[Block]  # the working that the checks share
    scenarios: dict[str, Outcome]
    combinations: list[CombinationRow]  # the user's combinations that the general method verifies
    curves: Curves
    stretches: list[Stretch]  # only for a feasible design
    levels: list[tuple[float, float]]  # heights above the base, and the reinforcement there in cm²/m
    maintenance: Maintenance | None
    concrete_m3: float
    formwork_m2: float
    Pw_closed_form: float | None
    Pw_published: float | None
    closed_form: list[Block]
    closed_form_scenarios: dict[str, Outcome]


class Diagrams(NamedTuple):
    """What the sheet of `pierlib diagram` prints for one pier.

    `diagrams` holds three interaction diagrams: with less reinforcement, with that given, and with more.
    """

    pier: Pier
    result: Diagram
    outline: Outline
    diagrams: list[Diagram]
    friction: float


def _checked_reinforcement(result: Design | Check) -> Steel:
    """Return the vertical reinforcement in cm²/m with which a result's checks were made, at the base and the top.

    The calculation sheet repeats the checks with it, to show their working.
    For a check it is the given reinforcement, and for a design that of the bars provided.
    If no design is feasible, it is the last reinforcement that the search tried.
    """
    if isinstance(result, Check):
        return Steel(result.reinforcement_cm2_m, result.top_reinforcement_cm2_m)
    if result.distribution:
        ends = result.distribution[0], result.distribution[-1]
        return Steel(*((end.bars or end).reinforcement_cm2_m for end in ends))
    # The search gave up with a constant reinforcement, which the check of the minimum records as its resistance.
    last_tried = next(check.resistance for check in result.checks if check.name == "minimum_steel")
    assert last_tried is not None
    return Steel(last_tried, last_tried)


def _outline(pier: Pier, steel: Steel | None) -> Outline:
    """Return the section at the pier's base with its bars and tendons, in m, for the calculation sheet's drawing.

    Vertical bars are given as points with a diameter. If `steel` is None, there are no bars.
    Other reinforcement is given as lines: a standard shape's horizontal bars, or a polygon's smeared vertical bars.
    """
    geometry = pier.shape_at(0.0).geometry
    bars, lines = np.empty((0, 3)), np.empty((0, 4))
    if steel and pier.section:  # a polygon that the user has drawn
        # `geometry.bars` lists its single bars first, and then the lines (x0, y0, x1, y1) along which steel is smeared.
        smeared_lines = geometry.bars[len(pier.section.bars) :, :4]
        bars, lines = cage.vertical_bars_at(pier, steel), smeared_lines
    elif steel:
        bars, lines = cage.vertical_bars_at(pier, steel), cage.horizontal_bars_at(pier, steel)
    return Outline([ring[:, :2] for ring in rings_of(geometry.edges)], bars, lines, geometry.tendons[:, :2])


def _stretches(reinforced: Reinforced, design: Design) -> list[Stretch]:
    """Return the rows of the calculation sheet's table of vertical bars over the height, from the base up.

    Consecutive lifts (the heights cast in one pour) share one row if they have the same bars, and as many of them.
    Each row has the largest reinforcement required in it, so that a checker can compare that with the bars.
    """
    required = Steel(design.distribution[0].reinforcement_cm2_m, design.distribution[-1].reinforcement_cm2_m)
    stretches = []
    for (bars, count), group in groupby(lifts(reinforced), key=lambda lift: (lift.bars, sum(lift.counts))):
        same_bars = list(group)
        bottom, top = same_bars[0].bottom, same_bars[-1].top
        max_required = max(float(required.at(level / reinforced.pier.height_m)) for level in (bottom, top))
        stretches.append(Stretch(bottom, top, bars, count, same_bars[0].splice.lap, max_required))
    return stretches


def _maintenance(reinforced: Reinforced) -> Maintenance:
    """Return the calculation sheet's figures for the maintenance of a sliding bearing. They are no part of the verdict.

    One is the inspection limit: the displacement of the pier's top by which a sound bearing has slid.
    The others show how much the pier depends on its bearing: its worst result at each friction of a faulty bearing.
    """
    model, steel = reinforced.model, reinforced.steel
    faulty = {
        friction: (name, general_outcome(reinforced.pier, worst))
        for friction, (name, worst) in faulty_bearing(model, steel).items()
    }
    return Maintenance(inspection_limit(model, steel), faulty)


def _combination_rows(reinforced: Reinforced) -> list[CombinationRow]:
    """Return the rows of the calculation sheet's table of load combinations, which shows what governs each of them.

    A row has the utilisation of three analyses: under the deck's displacement, as an unbraced cantilever,
    and of the sections with the design stress-strain laws.
    Only the user's combinations are listed. The one without wind, which every pier has, is shown by the other checks.
    """
    return [
        CombinationRow(
            result.combination.name,
            result.combination.light.top,
            result.combination.heavy.top,
            result.scenario,
            result.displaced.displacement if result.displaced else None,
            result.displaced.sliding if result.displaced else None,
            result.unbraced.utilisation if result.unbraced else None,
            result.on_design_laws.utilisation if result.on_design_laws else None,
            result.worst.utilisation,
        )
        for result in analyse_combinations(reinforced)
        if result.combination.is_given
    ]


def _long_term_history(reinforced: Reinforced) -> np.ndarray | None:
    """Return the pier's horizontal force as the deck shortens over its life, as rows of (u in m, H in kN).

    The calculation sheet plots it, to show when the bearing sticks and when it slips.
    u is the deck's design displacement, without the safety factor γRd·γO.
    Return None if there is no long-term displacement, if the bearing does not slide, or if the pier fails at once.
    """
    model, long_term = reinforced.model, reinforced.case.actions.u_long_term
    if not long_term or reinforced.pier.bearing != "sliding":
        return None
    demand = demand_of(model)._replace(long_term=long_term)
    response = history(model, reinforced.steel, demand, _TIME_STEPS, reinforced.pier.dynamic_friction_ratio)
    return np.column_stack([response.deck, response.force]) if len(response.days) > 2 else None


def _curves(reinforced: Reinforced) -> Curves:
    """Return the curves that the calculation sheet plots for a pier, with the friction limits that are drawn on them.

    The pushover curves show whether the bearing slides before the pier fails. They are drawn for scenario A
    (short-term displacement), scenario B (long-term with creep, then short-term), and the worst scenario of all.
    A sliding bearing adds the force over the deck's life, and listed live loads add their curves up to collapse.
    """
    pier, scenarios, friction = reinforced.pier, reinforced.scenarios, reinforced.case.actions.friction
    worst = max(scenarios, key=lambda name: scenarios[name].utilisation)
    drawn = [name for name in dict.fromkeys((worst, "A", "B")) if len(scenarios[name].path) > 1]
    collapses = check_transverse(reinforced).collapses if pier.live_loads else []
    return Curves(
        # Rows of (u in m, H in kN) become (u, H/N), so that one friction coefficient is the limit for every load N.
        pushovers={name: scenarios[name].path / (1.0, scenarios[name].load) for name in drawn},
        history=_long_term_history(reinforced),
        collapses={c.name: np.column_stack([c.transverse_m, c.factors]) for c in collapses if len(c.factors) > 1},
        friction=friction,  # the limit on the pushovers' H/N
        static_force=friction * pier.permanent_load_kN,  # in kN: the limit on the history's H
    )


def _check_that_sets_the_design(design: Design, findings: list[Finding]) -> Finding | None:
    """Return the result of the check that `design.governs` names, or None if there is none.

    The calculation sheet shows it as what sets the required reinforcement, or makes every design infeasible.
    `governs` is a check's name, or a more exact word that the check gives as its `cause`, such as "minimum".
    """
    # One check, "displacement", passes if the pier withstands the displacement or if its bearing slides first.
    # It is sought by its name, since the real bars may make the other of these two criteria decide.
    name = "displacement" if design.governs == "sliding" else design.governs
    # If the axial check passes, "overloaded" matches the check whose own analysis could not carry the axial load.
    if name == "overloaded" and any(finding.name == "axial" and not finding.passes for finding in findings):
        name = "axial"
    return next((finding for finding in findings if name in (finding.name, finding.cause)), None)


def _governing_check(findings: list[Finding], cause: Finding | None) -> Finding:
    """Return the check that the calculation sheet presents as governing: usually that with the highest utilisation.

    `cause` is the check that sets a design's reinforcement. If it fails, no design is feasible, and it governs.
    Most designs have just the minimum reinforcement at the top, so that check is nearly always close to 1.
    It therefore governs a design only if it fails, or if it sets the reinforcement at the base too.
    """
    if cause and not cause.passes:
        return cause
    if cause and cause.name != "minimum_steel":
        findings = [finding for finding in findings if finding.name != "minimum_steel" or not finding.passes]
    return max(findings, key=lambda finding: finding.utilisation)


def calculation_of(pier: Pier, result: Design | Check) -> Calculation:
    """Return everything that the calculation sheet prints for a pier and its design or check.

    A result holds no working. So the checks are made again with the result's reinforcement, and their steps recorded.
    The closed form (the simplified formulas of docs/method.md) is added for comparison, and is no part of the verdict.
    """
    design = result if isinstance(result, Design) else None
    pier, steel = without_horizontal_reinforcement(pier) if design else pier, _checked_reinforcement(result)
    verdict = verdict_on(pier, steel, keeps_working=True)
    reinforced, has_reinforcement = verdict.reinforced, design is None or design.status == "ok"
    cause = _check_that_sets_the_design(design, verdict.findings) if design else None
    data, symbols = data_working(reinforced.case, steel)
    closed_form_case = Case(pier)
    by_closed_form = closed_form_outcomes(closed_form_case, steel)
    # The ratio Pw = As·fyd/(Ac·fcd) that those formulas require: with pierlib's corrections, and as first published.
    corrected, published = (design.Pw_closed_form, design.Pw_published) if design else preliminary_Pw(pier)
    # A standard shape has no bars if none fit in it. A polygon places its own.
    has_bars_to_draw = has_reinforcement and (reinforced.bars or pier.is_polygon)
    return Calculation(
        pier=pier,
        result=result,
        steel=steel,
        bars=reinforced.bars if has_reinforcement else None,
        outline=_outline(pier, steel if has_bars_to_draw else None),
        findings=verdict.findings,
        governing=_governing_check(verdict.findings, cause),  # usually the highest utilisation with the real bars
        set_by=cause,  # the check that decided how much reinforcement is required
        data=data,
        scenarios={name: general_outcome(pier, scenario) for name, scenario in reinforced.scenarios.items()},
        combinations=_combination_rows(reinforced),
        curves=_curves(reinforced),
        # the parts of the height that have the same vertical bars
        stretches=_stretches(reinforced, design) if design and design.bars else [],
        levels=[(level * pier.height_m, float(steel.at(level))) for level in _LEVELS],
        # the bearing's inspection limit, and the pier's results if that bearing is faulty
        maintenance=_maintenance(reinforced) if has_reinforcement and pier.bearing == "sliding" else None,
        Pw_closed_form=corrected,
        Pw_published=published,
        closed_form=list(closed_form_working(closed_form_case, steel, by_closed_form, symbols)),
        closed_form_scenarios=by_closed_form,
        **concrete_quantities(pier),
    )


def diagrams_of(pier: Pier, result: Diagram) -> Diagrams:
    """Return what the calculation sheet of `pierlib diagram` prints for a pier: its section and interaction diagrams.

    The diagram is repeated with 0.5 and 1.5 times the given reinforcement, to show the reinforcement's effect.
    """
    steel = given_steel(pier)
    less, more = (diagram_pier(pier, Steel(factor * steel.base, factor * steel.top)) for factor in _COMPARED_FACTORS)
    fits = pier.section or bars_for(pier, steel.base)
    return Diagrams(pier, result, _outline(pier, steel if fits else None), [less, result, more], bearing.friction(pier))


def for_the_sheet(solved: tuple[Pier, Design | Check | Diagram]) -> Calculation | Diagrams:
    """Return the data that a calculation sheet prints for a pier and its design, check or diagram.

    The two come as one pair, because the function that shares piers among processes passes a single argument.
    """
    pier, result = solved
    return diagrams_of(pier, result) if isinstance(result, Diagram) else calculation_of(pier, result)
