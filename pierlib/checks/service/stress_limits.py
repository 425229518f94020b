"""The limits on stress in the characteristic combinations (EN 1992-1-1 7.2 and EN 1992-2 7.2). Stresses are in MPa."""

import math
from collections.abc import Iterator

from pierlib.checks.finding import Finding
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.service.stresses import (
    StressCase,
    cases_on_seized_bearing,
    remedy_for,
    service_stresses,
    start_working,
    working_title,
)
from pierlib.checks.working import Block
from pierlib.general.combinations import first_order_moments

_STEEL_CLAUSE, _CONCRETE_CLAUSE = "EN 1992-1-1 7.2(5)", "EN 1992-2 7.2(102)"
_HARSH_EXPOSURES = ("XD", "XF", "XS")  # The concrete's stress is limited only in these classes.


def verify(reinforced: Reinforced, refine_above: float = 0.0) -> Iterator[Finding]:
    """Verify the stress in the reinforcement in each characteristic combination (EN 1992-1-1 7.2(5)).

    In the exposure classes XD, XF and XS, verify the stress in the concrete too (EN 1992-2 7.2(102)).
    Each result is a stress and its limit, in MPa.
    The bars' limit is higher under an imposed displacement than under a force, such as a sliding bearing's friction.
    Sliding only relieves a pier, so it may pass instead by meeting the higher limit as if its bearing had seized.
    That takes a second analysis. A search saves time by asking for it only above the utilisation `refine_above`.
    """
    yield from _steel_findings(reinforced, refine_above)
    if any(exposure in reinforced.pier.exposure for exposure in _HARSH_EXPOSURES):
        for case in service_stresses(reinforced).every:
            if not case.combination.is_quasi_permanent:
                yield _concrete_finding(reinforced, case)


def _steel_findings(reinforced: Reinforced, refine_above: float) -> Iterator[Finding]:
    """Yield the bars' largest tension and its limit, in MPa, for each characteristic case (EN 1992-1-1 7.2(5)).

    An imposed displacement alone may stress the bars to fyk. Forces may stress them only to 0.8·fyk, by default.
    Under both, pierlib's own rule lowers the limit from fyk by the forces' share of the base moment, to that minimum.
    Friction is a force, so the minimum holds once the bearing slides.
    But sliding only relieves a pier, so it also passes if, on a seized bearing, it meets the limit without sliding.
    Otherwise more reinforcement could make a pier fail: a stiffer pier makes its bearing slide, and the limit drops.
    """
    stresses, ratio_for_forces = service_stresses(reinforced), reinforced.pier.steel_stress_ratio
    # Either kind of creep may govern. The second list is empty, or has the same cases in the same order as the first.
    for cases in (stresses.with_linear_creep, stresses.with_nonlinear_creep):
        for index, case in enumerate(cases):
            if case.combination.is_quasi_permanent:
                continue
            ratio_without_sliding = max(1 - _moment_share_of_forces(reinforced, case), ratio_for_forces)
            finding = _steel_finding(reinforced, case, ratio_for_forces if case.state.slides else ratio_without_sliding)
            # The seized bearing costs a second analysis. It is skipped up to the utilisation `refine_above`, and where
            # the deck has moved twice as far as the pier's top or more, since the stress would then be far higher.
            is_worth_refining = finding.demand > 0 and finding.utilisation > refine_above
            if ratio_without_sliding > ratio_for_forces and is_worth_refining and _has_just_slid(case):
                # Both lists share the seized cases, which have linear creep: more creep would relieve the displacement.
                seized_case, remark = cases_on_seized_bearing(reinforced)[index], ", as if the bearing had seized"
                if_seized = _steel_finding(reinforced, seized_case, ratio_without_sliding, remark)
                if if_seized.utilisation < finding.utilisation:
                    finding = if_seized
            yield finding


def _moment_share_of_forces(reinforced: Reinforced, case: StressCase) -> float:
    """Return the share of the base moment, from 0 to 1, that the horizontal loads cause in first order.

    The rest counts as caused by the deck's imposed displacement.
    The share sets the limit on the bars' stress: fyk for a displacement, but 0.8·fyk for forces (EN 1992-1-1 7.2(5)).
    """
    height, loads = reinforced.pier.height_m, case.combination.horizontal
    if not any(loads):
        return 0.0
    moment_of_forces = math.hypot(*first_order_moments(loads, height))
    base_moment = math.hypot(case.state.moment[0], case.state.moment_across[0])
    return moment_of_forces / max(base_moment, moment_of_forces)


def _has_just_slid(case: StressCase) -> bool:
    """Return whether the bearing slides, but the deck has moved less than twice as far as the pier's top.

    Sliding lowers the limit on the bars' stress, so a pier may pass instead if it meets the higher limit with no slide.
    That second analysis is only worth making after a short slide. After a longer one, it gives a far higher stress.
    """
    movement = case.service.movement(case.combination)
    return case.state.slides and movement.long_term + movement.short_term < 2 * case.state.u


def _steel_finding(reinforced: Reinforced, case: StressCase, limit_ratio: float, remark: str = "") -> Finding:
    """Return the check of the bars' largest tension at any height against `limit_ratio` times fyk, in MPa.

    The limit keeps the bars from yielding at the SLS, which would leave cracks open (EN 1992-1-1 7.2).
    `remark` is added to the title of the steps on the calculation sheet.
    """
    stresses, limit = case.steel_stress, limit_ratio * reinforced.case.material.fyk
    level = int(stresses.argmax())  # A NaN counts as the largest, so that the check fails.
    working = []
    if reinforced.keeps_working:
        w = start_working(reinforced, case, level)
        w.add("σs,I", "the largest tension in a bar of the uncracked section", case.uncracked.steel[level], "MPa")
        w.add("σs,II", "the same in the cracked section", case.cracked.steel[level], "MPa", "plane sections")
        w.add("σs", "max({σs,I} + {ζ}·({σs,II} − {σs,I}), 0)", stresses[level], "MPa")
        cause = ", for the share of imposed displacement" if limit_ratio > reinforced.pier.steel_stress_ratio else ""
        w.add("σs,max", f"{limit_ratio:.4g}·{{fyk}}", limit, "MPa", _STEEL_CLAUSE + cause)
        working.append(Block(working_title(reinforced, case, level) + remark, w.take()))
    return Finding(
        name="steel_stress",
        title="Steel stress at the SLS",
        clause=_STEEL_CLAUSE,
        demand=float(stresses[level]),
        resistance=limit,
        unit="MPa",
        failing=f"the stress in the bars is over {limit:.0f} MPa at the serviceability limit state",
        remedy=remedy_for(reinforced.pier),
        scenario=case.combination.name,
        working=working,
    )


def _concrete_finding(reinforced: Reinforced, case: StressCase) -> Finding:
    """Return the check of the concrete's largest compression at any height, in MPa (EN 1992-2 7.2(102)).

    A high compression can cause cracks along the pier, which harm its durability in a harsh exposure.
    The limit is 0.6·fck, unless the user gives another ratio.
    """
    stresses, limit_ratio = case.concrete_stress, reinforced.pier.concrete_stress_ratio
    level = int(stresses.argmax())  # A NaN counts as the largest, so that the check fails.
    stress, limit = float(stresses[level]), limit_ratio * reinforced.case.material.fck
    working = []
    if reinforced.keeps_working:
        w = start_working(reinforced, case, level)
        w.add("σc,I", "the largest compression in the uncracked section", case.uncracked.concrete[level], "MPa")
        w.add("σc,II", "the same in the cracked section", case.cracked.concrete[level], "MPa", "plane sections")
        w.add("σc", "{σc,I} + {ζ}·({σc,II} − {σc,I})", stress, "MPa")
        w.add("σc,max", f"{limit_ratio:g}·{{fck}}", limit, "MPa", _CONCRETE_CLAUSE)
        working.append(Block(working_title(reinforced, case, level), w.take()))
    remedy = "Enlarge the section"
    if stress > 0:
        remedy = f"Use a concrete with an fck of about {stress / limit_ratio:.0f} MPa or more, or thicken the section"
    return Finding(
        name="concrete_stress",
        title="Concrete stress at the SLS",
        clause=_CONCRETE_CLAUSE,
        demand=stress,
        resistance=limit,
        unit="MPa",
        failing=(
            f"the stress in the concrete is over {limit:.1f} MPa at the serviceability limit state, "
            f"in exposure {reinforced.pier.exposure}"
        ),
        remedy=remedy,
        scenario=case.combination.name,
        working=working,
    )
