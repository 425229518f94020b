"""The crack width in the quasi-permanent combination (EN 1992-1-1 7.3.4). Units are mm and MPa."""

import math
from collections.abc import Iterator

import numpy as np

from pierlib.checks.finding import Finding
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.service.stresses import LEVELS, Service, Stressed, remedy_for, service_of, title_of, write_state
from pierlib.checks.service.tension_zone import tension_zone
from pierlib.checks.working import Block, DiscardedWorking, Working
from pierlib.pier.detailing.bar_rules import MM_PER_M
from pierlib.section.codes import crack_width

_EC2 = "EN 1992-1-1 "


def width_at(reinforced: Reinforced, stressed: Stressed, level: int, w: Working) -> float:
    """wk at one of LEVELS. It is zero in a whole section, and where the crack has closed at the bars."""
    pier, material, cracked = reinforced.pier, reinforced.case.material, stressed.cracked
    stress, cracking = float(cracked.steel[level]), float(stressed.cracking[level])
    if math.isnan(stress + cracking):
        return math.nan
    if cracking == 0 or stress <= 0:
        w.add("wk", "none: no bar is in tension" if cracking else "none: the section is not cracked", 0.0, "mm")
        return 0.0
    depth = MM_PER_M * float(cracked.face[level]) / math.hypot(cracked.slope_x[level], cracked.slope_y[level])
    w.add("σs", "in the most stretched bar of the cracked section", stress, "MPa", "plane sections")
    w.add("ht", "the depth in tension, h − x", depth, "mm", "plane sections")
    zone = tension_zone(reinforced, stressed, level, depth, w)
    if not zone.ratio:  # all the steel is on the inner face
        width = cracking * crack_width.spacing_between_bars(depth) * stress / material.Es
        w.add("wk", "{ζ}·1.3·{ht}·{σs}/{Es}", width, "mm", _EC2 + "(7.14)")
        return width

    k2 = pier.crack_k2 or crack_width.strain_distribution(depth, depth - zone.wall)
    w.add(
        "k2", "as given" if pier.crack_k2 else "1 − {t}/(2·{ht})" if k2 > 0.5 else "in bending", k2, "", _EC2 + "(7.13)"
    )
    spacing = crack_width.spacing_at_bars(zone.cover, zone.diameter, zone.ratio, k2, pier.crack_k3, pier.crack_k4)
    formula, clause = f"{pier.crack_k3:g}·{{c}} + 0.8·{{k2}}·{pier.crack_k4:g}·{{Ø}}/{{ρ}}", "(7.11)"
    if not crack_width.are_close(zone.spacing, zone.cover, zone.diameter):
        spacing = max(spacing, crack_width.spacing_between_bars(depth))
        formula, clause = f"max({formula}, 1.3·{{ht}})", "(7.14), as s is over 5·(c + Ø/2)"
    w.add("sr", formula, spacing, "mm", _EC2 + clause)
    strain = crack_width.strain_difference(stress, zone.ratio, material.properties.fctm_MPa, material.Es, material.Ec)
    formula = "max({σs} − 0.4·{fctm}/{ρ}·(1 + {Es}/{Ecm}·{ρ}), 0.6·{σs})/{Es}"
    w.add("Δε", formula, strain, "", _EC2 + "(7.9)")
    w.add("wk", "{ζ}·{sr}·{Δε}", cracking * spacing * strain, "mm", _EC2 + "(7.8)")
    return cracking * spacing * strain


def _widths(reinforced: Reinforced, service: Service) -> Iterator[tuple[float, Stressed, int]]:
    quiet = DiscardedWorking()
    for stressed in service.every:
        if stressed.combination.is_quasi_permanent:
            is_closed = stressed.cracking * stressed.cracked.steel <= 0
            for level in np.flatnonzero(~is_closed | (LEVELS == 0)).tolist():
                yield width_at(reinforced, stressed, level, quiet), stressed, level


def notes(reinforced: Reinforced) -> Iterator[str]:
    service = service_of(reinforced)
    if service.creep_gain > 1.005:
        creep = service.creep_gain * reinforced.case.actions.ageing.creep_coefficient
        yield (
            f"creep is non-linear where the concrete bears {service.creep_stress:.1f} MPa, over 0.45·fck: φ is "
            f"{creep:.2f} there. The checks in service allow for it; give it as creep_coefficient for the others to"
        )
    pier = reinforced.pier
    if pier.live_loads:
        yield "its live_loads do not act in service: give them as a combination too"
    if any(each.transverse_moment_kNm and each.permanent_moment_kNm is None for each in pier.transverse_combinations):
        yield "the crack width takes no part of transverse_moment_kNm as lasting: give that as permanent_moment_kNm"


def verify(reinforced: Reinforced) -> list[Finding]:
    service, limit = service_of(reinforced), reinforced.pier.crack_width_mm
    found = list(_widths(reinforced, service))
    width, stressed, level = max(found, key=lambda each: math.inf if math.isnan(each[0]) else each[0])
    working = []
    if reinforced.keeps_working:
        w = write_state(reinforced, stressed, level)
        width_at(reinforced, stressed, level, w)
        working.append(Block(title_of(reinforced, stressed, level), w.take()))
    return [
        Finding(
            name="cracking",
            title="Crack width",
            clause=_EC2 + "7.3.4",
            demand=width,
            resistance=limit,
            unit="mm",
            failing="the pier fails in service" if math.isnan(width) else f"its cracks are over {limit:g} mm wide",
            remedy=remedy_for(reinforced.pier),
            scenario=stressed.combination.name,
            working=working,
        )
    ]
