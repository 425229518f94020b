"""The crack width in the quasi-permanent combination (EN 1992-1-1 7.3.4). Units are mm and MPa."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pierlib.checks.finding import Finding
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.service.stresses import (
    LEVELS,
    StressCase,
    remedy_for,
    service_stresses,
    start_working,
    working_title,
)
from pierlib.checks.service.tension_zone import TensionZone, tension_zone
from pierlib.checks.working import Block, DiscardedWorking, Working
from pierlib.pier.detailing.bar_rules import MM_PER_M
from pierlib.pier.model import Pier
from pierlib.section.codes import crack_width

_EC2 = "EN 1992-1-1 "
_NOTABLE_CREEP_FACTOR = 1.005  # Non-linear creep gets a note once it multiplies φ by more than this.


class _Crack(NamedTuple):
    """The crack width in one section of the pier, in one quasi-permanent case."""

    width: float  # It is in mm, and NaN if the pier fails at the serviceability limit state.
    case: StressCase
    level: int  # An index into `LEVELS`.


def _max_crack_spacing(pier: Pier, zone: TensionZone, tension_depth: float, w: Working) -> float:
    """Return the maximum crack spacing sr,max in mm (EN 1992-1-1 eq. 7.11), to which the crack width is proportional.

    `tension_depth` is the depth in tension, h − x, in mm. `w` records the calculation sheet's steps.
    Where the bars lie far apart, the spacing is at least 1.3·(h − x) (eq. 7.14).
    A hollow section's wall may be nearly in pure tension. So k2, unless given, is that of eq. 7.13 across the wall.
    """
    if pier.crack_k2:
        k2, formula = pier.crack_k2, "as given"
    else:
        k2 = crack_width.strain_distribution(tension_depth, tension_depth - zone.wall_thickness)
        formula = "1 − {t}/(2·{ht})" if k2 > 0.5 else "in bending"
    w.add("k2", formula, k2, "", _EC2 + "(7.13)")
    spacing = crack_width.spacing_at_bars(zone.cover, zone.bar_diameter, zone.rho_eff, k2, pier.crack_k3, pier.crack_k4)
    formula, clause = f"{pier.crack_k3:g}·{{c}} + 0.8·{{k2}}·{pier.crack_k4:g}·{{Ø}}/{{ρ}}", "(7.11)"
    if not crack_width.are_close(zone.bar_spacing, zone.cover, zone.bar_diameter):
        spacing = max(spacing, crack_width.spacing_between_bars(tension_depth))
        formula, clause = f"max({formula}, 1.3·{{ht}})", "(7.14), as s is over 5·(c + Ø/2)"
    w.add("sr", formula, spacing, "mm", _EC2 + clause)
    return spacing


def width_at(reinforced: Reinforced, case: StressCase, level: int, w: Working) -> float:
    """Return the crack width wk in mm in one section (EN 1992-1-1 7.3.4), for the check against its limit.

    The code's width is multiplied by the degree of cracking ζ. This rule is pierlib's own, and avoids a jump in width.
    ζ rises from 0 to 1 as the uncracked section's largest tension, in any combination, rises from 0.7·fctm to fctm.
    So the width is zero below 0.7·fctm. It is zero too where the crack has closed at the bars.
    It is NaN if the pier fails at the serviceability limit state.
    `level` is the height's index into `LEVELS`. `w` records the calculation sheet's steps.
    """
    material, cracked = reinforced.case.material, case.cracked
    stress, zeta = float(cracked.steel[level]), float(case.zeta[level])
    if math.isnan(stress) or math.isnan(zeta):
        return math.nan
    if zeta == 0 or stress <= 0:
        w.add("wk", "none: no bar is in tension" if zeta else "none: the section is not cracked", 0.0, "mm")
        return 0.0
    tension_depth = MM_PER_M * float(cracked.face[level]) / math.hypot(cracked.slope_x[level], cracked.slope_y[level])
    w.add("σs", "the largest tension in a bar of the cracked section", stress, "MPa", "plane sections")
    w.add("ht", "the depth in tension, h − x", tension_depth, "mm", "plane sections")
    zone = tension_zone(reinforced, case, level, tension_depth, w)
    if not zone.rho_eff:  # All the bars are on the inner face, so none controls the cracks of the outer one.
        width = zeta * crack_width.spacing_between_bars(tension_depth) * stress / material.Es
        w.add("wk", "{ζ}·1.3·{ht}·{σs}/{Es}", width, "mm", _EC2 + "(7.14)")
        return width

    spacing = _max_crack_spacing(reinforced.pier, zone, tension_depth, w)
    strain = crack_width.strain_difference(stress, zone.rho_eff, material.properties.fctm_MPa, material.Es, material.Ec)
    formula = "max({σs} − 0.4·{fctm}/{ρ}·(1 + {Es}/{Ecm}·{ρ}), 0.6·{σs})/{Es}"
    w.add("Δε", formula, strain, "", _EC2 + "(7.9)")
    width = zeta * spacing * strain
    w.add("wk", "{ζ}·{sr}·{Δε}", width, "mm", _EC2 + "(7.8)")
    return width


def _cracks(reinforced: Reinforced) -> Iterator[_Crack]:
    """Yield the crack width in mm of each section that has an open crack, in each quasi-permanent case.

    The check of cracking takes the widest of them, which need not be at the base.
    The base is always included, so that an uncracked pier has a result too.
    """
    no_working = DiscardedWorking()
    for case in service_stresses(reinforced).every:
        if case.combination.is_quasi_permanent:
            is_closed = case.zeta * case.cracked.steel <= 0  # A NaN does not count as closed, so it fails the check.
            for level in np.flatnonzero(~is_closed | (LEVELS == 0)).tolist():
                yield _Crack(width_at(reinforced, case, level, no_working), case, level)


def notes(reinforced: Reinforced) -> Iterator[str]:
    """Yield the notes that the engineer needs beside the checks of the serviceability limit state (SLS).

    They tell of non-linear creep, which the ultimate checks leave out, and of loads that the SLS checks leave out.
    Each note names the input with which the engineer can include what is missing.
    """
    pier, stresses = reinforced.pier, service_stresses(reinforced)
    if stresses.nonlinear_creep_factor > _NOTABLE_CREEP_FACTOR:
        creep = stresses.nonlinear_creep_factor * reinforced.case.actions.ageing.creep_coefficient
        yield (
            "creep is non-linear where the concrete's quasi-permanent stress is "
            f"{stresses.quasi_permanent_stress:.1f} MPa, over 0.45·fck: φ is {creep:.2f} there. "
            "The SLS checks allow for that. To use it in the other checks too, "
            "give it as the creep coefficient (creep_coefficient)"
        )
    if pier.live_loads:
        yield "the SLS checks leave out the listed live loads (live_loads): give them as a combination too"
    if any(
        combination.transverse_moment_kNm and combination.permanent_moment_kNm is None
        for combination in pier.transverse_combinations
    ):
        yield (
            "the crack width takes no part of the moment across the deck (transverse_moment_kNm) as permanent: "
            "give its permanent part (permanent_moment_kNm)"
        )


def verify(reinforced: Reinforced) -> list[Finding]:
    """Verify the widest crack of the quasi-permanent combination against its limit, in mm (EN 1992-1-1 7.3.4).

    A pier that fails at the serviceability limit state has a width of NaN. That counts as the widest, and fails.
    """
    limit = reinforced.pier.crack_width_mm
    cracks = _cracks(reinforced)
    width, case, level = max(cracks, key=lambda crack: math.inf if math.isnan(crack.width) else crack.width)
    working = []
    if reinforced.keeps_working:
        w = start_working(reinforced, case, level)
        width_at(reinforced, case, level, w)
        working.append(Block(working_title(reinforced, case, level), w.take()))
    failing = f"the pier's cracks are over {limit:g} mm wide"
    if math.isnan(width):
        failing = "the pier fails at the serviceability limit state (SLS)"
    return [
        Finding(
            name="cracking",
            title="Crack width",
            clause=_EC2 + "7.3.4",
            demand=width,
            resistance=limit,
            unit="mm",
            failing=failing,
            remedy=remedy_for(reinforced.pier),
            scenario=case.combination.name,
            working=working,
        )
    ]
