"""The limits on stress in the characteristic combinations (EN 1992-1-1 7.2 and EN 1992-2 7.2). Stresses are in MPa."""

import math
from collections.abc import Iterator
from itertools import cycle

from pierlib.checks.finding import Finding
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.service.stresses import Stressed, remedy_for, service_of, title_of, worst_level, write_state
from pierlib.checks.working import Block
from pierlib.general.combinations import first_order_moments

_STEEL, _CONCRETE = "EN 1992-1-1 7.2(5)", "EN 1992-2 7.2(102)"
_HARSH = ("XD", "XF", "XS")  # the exposures in which the concrete's stress is limited


def verify(reinforced: Reinforced, refine_above: float = 0.0) -> Iterator[Finding]:
    """Verify the stresses in the reinforcement, and in a harsh exposure those in the concrete.

    A utilisation of the reinforcement over `refine_above` may get a second analysis, which can only lower it.
    """
    yield from _steel_findings(reinforced, refine_above)
    if any(kind in reinforced.pier.exposure for kind in _HARSH):
        every = service_of(reinforced).every
        yield from (_concrete(reinforced, each) for each in every if not each.combination.is_quasi_permanent)


def _steel_findings(reinforced: Reinforced, refine_above: float) -> Iterator[Finding]:
    """Imposed displacement alone may stress the bars to fyk. Forces take their share of the moment off that limit.

    Sliding only relieves a pier, so one that would meet that limit on a seized bearing still passes once its bearing
    slides. The limit would otherwise drop at a stroke, and more steel could make a pier fail.
    """
    service, ratio = service_of(reinforced), reinforced.pier.steel_stress_ratio
    seized: list[Stressed] = []
    for index, stressed in zip(cycle(range(len(service.linear))), service.every):
        if stressed.combination.is_quasi_permanent:
            continue
        imposed = max(1 - _share_of_forces(reinforced, stressed), ratio)
        found = _steel(reinforced, stressed, ratio if stressed.state.slides else imposed)
        may_help = imposed > ratio and found.demand > 0 and found.utilisation > refine_above
        if may_help and _has_just_slid(stressed):
            seized = seized or service.seized()
            unrelieved = _steel(reinforced, seized[index], imposed, ", as if the bearing had seized")
            found = min(found, unrelieved, key=lambda each: each.utilisation)
        yield found


def _share_of_forces(reinforced: Reinforced, stressed: Stressed) -> float:
    """The share of the base's moment that forces cause, in first order."""
    height, loads = reinforced.pier.height_m, stressed.combination.horizontal
    if not any(loads):
        return 0.0
    forces = math.hypot(*first_order_moments(loads, height))
    return forces / max(math.hypot(stressed.state.moment[0], stressed.state.moment_across[0]), forces)


def _has_just_slid(stressed: Stressed) -> bool:
    """Once the deck has gone twice as far as the pier, a seized bearing is by far the worse, and is not tried."""
    movement = stressed.service.movement(stressed.combination)
    return stressed.state.slides and movement.long_term + movement.short_term < 2 * stressed.state.u


def _steel(reinforced: Reinforced, stressed: Stressed, ratio: float, remark: str = "") -> Finding:
    stresses, limit = stressed.steel, ratio * reinforced.case.material.fyk
    level, working = worst_level(stresses), []
    if reinforced.keeps_working:
        w = write_state(reinforced, stressed, level)
        w.add("σs,I", "the largest tension in a bar of the whole section", stressed.whole.steel[level], "MPa")
        w.add("σs,II", "the same in the cracked section", stressed.cracked.steel[level], "MPa", "plane sections")
        w.add("σs", "max({σs,I} + {ζ}·({σs,II} − {σs,I}), 0)", stresses[level], "MPa")
        cause = ", for the share of imposed displacement" if ratio > reinforced.pier.steel_stress_ratio else ""
        w.add("σs,max", f"{ratio:.4g}·{{fyk}}", limit, "MPa", _STEEL + cause)
        working.append(Block(title_of(reinforced, stressed, level) + remark, w.take()))
    return Finding(
        name="steel_stress",
        title="Stress in the steel, in service",
        clause=_STEEL,
        demand=float(stresses[level]),
        resistance=limit,
        unit="MPa",
        failing=f"its bars are stressed over {limit:.0f} MPa in service",
        remedy=remedy_for(reinforced.pier),
        scenario=stressed.combination.name,
        working=working,
    )


def _concrete(reinforced: Reinforced, stressed: Stressed) -> Finding:
    stresses, ratio = stressed.concrete, reinforced.pier.concrete_stress_ratio
    level, limit, working = worst_level(stresses), ratio * reinforced.case.material.fck, []
    if reinforced.keeps_working:
        w = write_state(reinforced, stressed, level)
        w.add("σc,I", "the largest compression in the whole section", stressed.whole.concrete[level], "MPa")
        w.add("σc,II", "the same in the cracked section", stressed.cracked.concrete[level], "MPa", "plane sections")
        w.add("σc", "{σc,I} + {ζ}·({σc,II} − {σc,I})", stresses[level], "MPa")
        w.add("σc,max", f"{ratio:g}·{{fck}}", limit, "MPa", _CONCRETE)
        working.append(Block(title_of(reinforced, stressed, level), w.take()))
    return Finding(
        name="concrete_stress",
        title="Stress in the concrete, in service",
        clause=_CONCRETE,
        demand=float(stresses[level]),
        resistance=limit,
        unit="MPa",
        failing=f"its concrete is stressed over {limit:.1f} MPa in service, in exposure {reinforced.pier.exposure}",
        remedy=f"Use a concrete with an fck of about {stresses[level] / ratio:.0f} MPa or more, or thicken the section"
        if stresses[level] > 0
        else "Enlarge the section",
        scenario=stressed.combination.name,
        working=working,
    )
