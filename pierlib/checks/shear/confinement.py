"""The horizontal reinforcement that AASHTO LRFD 1994 and ATC-32 require to confine a pier's concrete.

Amounts are in cm² per metre of height, for both faces together. Other units are m, kN and MPa.
"""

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
    """Return the concrete cover to the horizontal bars, in m, which sets the size of the confined core.

    It is the larger of the specified cover and the cover that the bars really have.
    So bars with too little cover get no credit for their larger core.
    """
    bar_space = bar_space_of(reinforced.given)
    actual_cover = bar_space.actual_cover(size_of(reinforced.bars)) if reinforced.bars else 0.0
    return max(bar_space.cover, actual_cover) / MM_PER_M


def is_confined_by_hoops(reinforced: Reinforced) -> bool:
    """Return whether round hoops or a spiral confine the concrete without cross-ties, as in a solid circle only.

    The answer chooses the rule for confinement: a spiral's volumetric ratio if so, and otherwise the area of ties.
    """
    return reinforced.pier.shape == "circle"


def required_above_hinge(reinforced: Reinforced) -> float:
    """Return the horizontal reinforcement in cm²/m that confinement requires above the plastic hinge (AASHTO).

    The horizontal bars there are designed for at least this amount, even where shear needs less.
    Only a spiral in a solid circle has a minimum ratio ρs there. For any other pier the result is zero.
    The larger of the amounts at the base and at the top counts. For both faces together, the amount is ρs·Dcore/2.
    """
    pier, shaft, cover = reinforced.pier, shaft_of(reinforced.given), _cover(reinforced)
    if pier.confinement != "spiral" or not is_confined_by_hoops(reinforced):
        return 0.0
    fc, fy = pier.material.fck, pier.material.fyk
    amounts = []
    for section in (shaft.base, shaft.top):
        spiral_ratio = float(rules.min_spiral_ratio(section.area, core_area(shaft, section, cover), fc, fy))
        amounts.append(spiral_ratio * (section.width - 2 * cover) / (2 * M2_PER_CM2))
    return max(amounts)


def required_in_hinge(reinforced: Reinforced, w: Working) -> float:
    """Return the horizontal reinforcement in cm²/m that confines the plastic hinge at the base (AASHTO and ATC-32).

    The amount is that of two legs, one at each face of a wall or at each side of a solid section.
    Confinement holds the concrete's core together, so that the hinge can rotate and still carry the axial load.
    A solid circle needs the code's ratio for a spiral. Any other section needs the code's area for ties.
    Every vertical bar of such a section is assumed to have a cross-tie of the horizontal bars' diameter.
    The axial load is the largest design load of any combination. `w` records the calculation sheet's steps.
    """
    pier, shaft, cover = reinforced.pier, shaft_of(reinforced.given), _cover(reinforced)
    base, fc, fy = shaft.base, pier.material.fck, pier.material.fyk
    concurrent_loads = [combination.concurrent_load_kN or 0.0 for combination in pier.transverse_combinations]
    load = float(design_axial_load(pier, 0.0)) + max([pier.design_load_kN, *concurrent_loads]) - pier.design_load_kN
    core = core_area(shaft, base, cover)
    w.add("f'c", "the concrete's strength", fc, "MPa")
    w.add("fy", "the steel's yield strength", fy, "MPa")
    w.add("Ag", "the gross area", base.area, "m²")
    w.add("c", "the cover", cover, "m")
    w.add("Pu", "the largest design load at the base", load, "kN")
    w.add("Ac", "the core's area, to the outside of the horizontal bars", core, "m²")
    load_factor = float(rules.axial_load_factor(load, base.area, fc))
    w.add("p", "max(0.5 + 1.25·{Pu}/(1000·{Ag}·{f'c}), 1)", load_factor, "", CLAUSE)
    if is_confined_by_hoops(reinforced):
        vertical_ratio = reinforced.steel.area(reinforced.case.base, 0.0) / base.area
        spiral_ratio = float(rules.min_hinge_spiral_ratio(base.area, core, fc, fy, load, vertical_ratio))
        # One leg has ρs·Dcore/4, so two have ρs·Dcore/2. With 10⁴ cm² in a m², that gives the sheet's 5000.
        required = spiral_ratio * (base.width - 2 * cover) / (2 * M2_PER_CM2)
        w.add("D", "the section's diameter", base.width, "m")
        w.add("ρl", "the ratio of vertical reinforcement", vertical_ratio)
        formula = "max(0.16·{p}·{f'c}/{fy} + 0.13·max({ρl} − 0.01, 0), 0.45·({Ag}/{Ac} − 1)·{f'c}/{fy})"
        w.add("ρs", formula, spiral_ratio, "", CLAUSE)
        w.add("Ah,min", "5000·{ρs}·({D} − 2·{c})", required, "cm²/m")
        return required

    bar_spacing = bars_or_likely(reinforced.given, reinforced.steel.base).spacing_mm / MM_PER_M
    # A cross-tie confines one bar spacing of the core. Along a wall, the bar at each face confines half of its core.
    # Both have one diameter, so the larger width decides. A solid section has a wall of 0, so the spacing does.
    width_per_leg = max(bar_spacing, base.wall / 2 - cover)
    unit_spacing = unit_core_width = 1.0  # With these, the code's area of ties is the ratio ρsh.
    tie_ratio = float(rules.min_hinge_tie_area(unit_spacing, unit_core_width, base.area, core, fc, fy, load))
    required = 2 * tie_ratio * width_per_leg / M2_PER_CM2  # Two legs, in cm², give the sheet's 20000.
    w.add("ρsh", "{f'c}/{fy}·max(0.3·({Ag}/{Ac} − 1), 0.12·{p})", tie_ratio, "", CLAUSE)
    w.add("h1", "the core's width per leg: the bar spacing, or half a wall's core if larger", width_per_leg, "m")
    w.add("Ah,min", "20000·{ρsh}·{h1}", required, "cm²/m")
    return required
