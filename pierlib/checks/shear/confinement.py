"""The horizontal steel, in cm²/m, that AASHTO LRFD 1994 and ATC-32 ask for to confine a pier's concrete."""

from pierlib.checks.reinforced import Reinforced
from pierlib.checks.working import Working
from pierlib.pier.actions import design_axial_load
from pierlib.pier.detailing.bar_rules import MM_PER_M
from pierlib.pier.detailing.bars import bar_space_of, bars_or_likely, size_of
from pierlib.pier.detailing.horizontal_bars import core_area
from pierlib.pier.detailing.shaft import shaft_of
from pierlib.pier.reinforcement import M2_PER_CM2
from pierlib.section.codes import aashto_confinement as rules
from pierlib.section.codes.aashto import EDITION

CLAUSE = f"{EDITION} and ATC-32"


def _cover(reinforced: Reinforced) -> float:
    """In m. Bars that are given less cover than is asked for get no credit for their larger core."""
    room = bar_space_of(reinforced.given)
    return max(room.cover, room.cover_left(size_of(reinforced.bars)) if reinforced.bars else 0.0) / MM_PER_M


def is_hooped(reinforced: Reinforced) -> bool:
    """Whether round hoops or a spiral confine it, with no cross-ties."""
    return reinforced.pier.shape == "circle"


def above_the_hinge(reinforced: Reinforced) -> float:
    """A spiral's least ratio, which holds at every level. Ties have none."""
    pier, shaft, cover = reinforced.pier, shaft_of(reinforced.given), _cover(reinforced)
    if pier.confinement != "spiral" or not is_hooped(reinforced):
        return 0.0
    strengths = pier.material.fck, pier.material.fyk
    return max(
        float(rules.min_spiral_ratio(end.area, core_area(shaft, end, cover), *strengths)) * (end.width - 2 * cover)
        for end in (shaft.base, shaft.top)
    ) / (2 * M2_PER_CM2)


def in_the_hinge(reinforced: Reinforced, w: Working) -> float:
    """At the base. Unless the section is a solid circle, every vertical bar has a cross-tie of the horizontal bar."""
    pier, shaft, cover = reinforced.pier, shaft_of(reinforced.given), _cover(reinforced)
    base, fc, fy = shaft.base, pier.material.fck, pier.material.fyk
    concurrent = [combination.concurrent_load_kN or 0.0 for combination in pier.transverse_combinations]
    load = float(design_axial_load(pier, 0.0)) + max([pier.design_load_kN, *concurrent]) - pier.design_load_kN
    core = core_area(shaft, base, cover)
    w.add("f'c", "the concrete's strength", fc, "MPa")
    w.add("fy", "the steel's strength", fy, "MPa")
    w.add("Ag", "the gross area", base.area, "m²")
    w.add("c", "the cover", cover, "m")
    w.add("Pu", "the largest factored load at the base", load, "kN")
    w.add("Ac", "the core, to the outside of the horizontal bars", core, "m²")
    w.add(
        "p",
        "max(0.5 + 1.25·{Pu}/(1000·{Ag}·{f'c}), 1)",
        float(rules.axial_load_factor(load, base.area, fc)),
        "",
        CLAUSE,
    )
    if is_hooped(reinforced):
        steel_ratio = reinforced.steel.area(reinforced.case.base, 0.0) / base.area
        ratio = float(rules.min_hinge_spiral_ratio(base.area, core, fc, fy, load, steel_ratio))
        amount = ratio * (base.width - 2 * cover) / (2 * M2_PER_CM2)
        w.add("D", "the section's diameter", base.width, "m")
        w.add("ρl", "the vertical steel's ratio", steel_ratio)
        formula = "max(0.16·{p}·{f'c}/{fy} + 0.13·max({ρl} − 0.01, 0), 0.45·({Ag}/{Ac} − 1)·{f'c}/{fy})"
        w.add("ρs", formula, ratio, "", CLAUSE)
        w.add("Ah,min", "5000·{ρs}·({D} − 2·{c})", amount, "cm²/m")
        return amount

    spacing = bars_or_likely(reinforced.given, reinforced.steel.base).spacing_mm / MM_PER_M
    width_a_leg = max(spacing, base.wall / 2 - cover)
    ratio = float(rules.min_hinge_tie_area(1.0, 1.0, base.area, core, fc, fy, load))
    amount = 2 * ratio * width_a_leg / M2_PER_CM2
    w.add("ρsh", "{f'c}/{fy}·max(0.3·({Ag}/{Ac} − 1), 0.12·{p})", ratio, "", CLAUSE)
    w.add("h1", "the core's width for each leg: the bars' spacing, or half a wall's core", width_a_leg, "m")
    w.add("Ah,min", "20000·{ρsh}·{h1}", amount, "cm²/m")
    return amount
