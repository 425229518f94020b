"""The bars can be built: they fit with their cover and their laps, and the horizontal ones meet their minimum."""

import math
from collections.abc import Iterator

import numpy as np

from pierlib.checks.finding import Finding
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.shear import provided
from pierlib.checks.working import Block, Working
from pierlib.pier.detailing import bar_rules, cage
from pierlib.pier.detailing.bar_rules import MM_PER_M, WIDEST_SPACING
from pierlib.pier.detailing.bars import (
    Bars,
    BarSpace,
    bar_space_of,
    bars_or_likely,
    choices,
    choices_in,
    lightest_of,
    size_of,
)
from pierlib.pier.model import Pier
from pierlib.section.codes.hollow_walls import wall_slenderness

_EC2 = "EN 1992-1-1 "
_MIN_COVER = 10.0  # mm, 4.4.1.2
_SLENDER_WALL = 25  # a wall's clear width over its thickness
_GROWTHS = [1.03**step for step in range(1, 80)]  # by which a section is enlarged, to say which would hold the bars


def verify(reinforced: Reinforced, horizontal: np.ndarray | None = None) -> list[Finding]:
    """Verify that the bars can be built: their spacing, their laps, and the minimum of horizontal reinforcement.

    Without this check, a design could ask for more reinforcement than the section can hold.
    `horizontal` is the horizontal reinforcement in cm²/m up the height. The default is that which is given or designed.
    Bars that pierlib chooses normally meet the rules, so all rules but the fit give a finding only if they are broken.
    Horizontal reinforcement that the user gave always gets a finding.
    """
    findings = [_verify_bar_spacing(reinforced), *_too_far_apart(reinforced), *_too_long_a_lap(reinforced)]
    if horizontal is None:
        horizontal = provided.horizontal_steel(reinforced)
    minimum = _verify_horizontal(reinforced, float(horizontal.min()))
    if reinforced.given.horizontal_cm2_m or not minimum.passes:
        findings.append(minimum)
    return [provided.with_remedy(finding) for finding in findings]


def _space_for_bars(pier: Pier) -> BarSpace:
    """Return the sizes and the cover that limit how many vertical bars fit in the pier, for the check of their spacing.

    The shaft's sizes are in m. The cover and the bars' sizes are in mm.
    The user places the bars of a polygonal section, so pierlib only tests that their amount is possible at all.
    By its own rule, it then allows the minimum cover of 10 mm and any bar size.
    """
    space = bar_space_of(pier)  # It takes a polygon as a rectangle or box of its overall sizes and mean wall thickness.
    return space._replace(cover=_MIN_COVER, diameter=None) if pier.is_polygon else space


def _verify_bar_spacing(reinforced: Reinforced) -> Finding:
    """Return the finding on whether the vertical reinforcement can be placed: its amount against the most that fits.

    Both are Ω, in cm² per metre of the section's midline.
    Bars fit if they keep their cover and their clear spacing, at the laps too (EN 1992-1-1 8.2 and 8.7.2).
    """
    pier, omega = reinforced.given, max(reinforced.steel)
    fitting = choices_in(_space_for_bars(pier))
    max_omega = fitting[-1].reinforcement_cm2_m if fitting else 0.0
    w = reinforced.working()
    if reinforced.keeps_working and reinforced.bars:
        _write_bars(w, pier, reinforced.bars)
    w.add("Ω", "the vertical reinforcement", omega, "cm²/m")
    heaviest = f"the heaviest bars that fit: {fitting[-1]}" if fitting else "no bars fit"
    w.add("Ω,fit", heaviest, max_omega, "cm²/m", _EC2 + "8.2 and 8.7.2")
    fit = f"at most {max_omega:.1f} cm²/m ({fitting[-1]}) fit" if fitting else "no bars fit"
    return Finding(
        name="detailing",
        title="Bar spacing",
        clause=_EC2 + "8.2",
        demand=omega,
        resistance=max_omega,
        unit="cm²/m",
        failing=f"the reinforcement is {omega:.1f} cm²/m, and {fit} with their cover and clear spacing",
        remedy=_size_that_holds(pier, omega) if omega > max_omega else "",
        steel_helps=False,
        working=[Block("The bars at the base", w.take())],
    )


def _write_bars(w: Working, pier: Pier, bars: Bars) -> None:
    """Write the detailing of the vertical bars to the calculation sheet, so that a checker can see that they fit.

    Their position, minimum spacing, anchorage and lap are in mm (EN 1992-1-1 8.2, 8.4 and 8.7).
    The shift, by which they run past the level where they are needed, is in m (9.2.1.3).
    """
    space, size, diameter = bar_space_of(pier), size_of(bars), bars.diameter_mm
    w.known["dg"] = space.aggregate
    w.add("Ø", "the vertical bars' diameter", diameter, "mm")
    w.add("n", "their layers on a face", bars.layers)
    w.add("c", "the cover", space.cover, "mm")
    w.add("Øh", "the horizontal bars' diameter", space.horizontal_diameter(size), "mm")
    w.add("sc", "max({Ø}, {dg} + 5, 20)", bar_rules.clear_spacing(diameter, space.aggregate), "mm", _EC2 + "8.2(2)")
    w.add("hb", "({n}·{Ø} + ({n} − 1)·{sc})/2", space.half_band(size), "mm", "half the depth of a face's bars")
    w.add("a", "as given" if space.axis else "{c} + {Øh} + {hb}", space.axis_of(size), "mm", "to their centroid")
    between = f"of {MM_PER_M * space.shaft.thinnest:.0f} mm between the faces"
    w.add("t,min", "2·({a} + {hb}) + {sc}", space.thickness_needed(size), "mm", between)
    is_lapped = diameter <= bar_rules.LARGEST_LAPPED
    formula = "2·{Ø} + max(2·{Ø}, {sc})" if is_lapped else "1.5·{Ø} + {sc}"
    pitch = bar_rules.min_pitch(diameter, space.aggregate)
    w.add("s,min", formula, pitch, "mm", _EC2 + ("8.7.2(3)" if is_lapped else "8.2(2), between couplers"))
    fyd, fbd = cage.bond_strengths(pier, diameter)
    w.known["fyd"] = fyd
    w.add("fbd", "the design bond strength, in good bond", fbd, "MPa", _EC2 + "8.4.2")
    anchorage = bar_rules.anchorage_length(diameter, fyd, fbd)
    w.add("lbd", "max({Ø}/4·{fyd}/{fbd}, 10·{Ø}, 100)", anchorage, "mm", _EC2 + "8.4.4")
    if lap := cage.splice(pier, bars, bars).lap:
        w.add("l0", "the lap: 1.5·lbd, or 1.41·lbd by halves, rounded up", MM_PER_M * lap, "mm", _EC2 + "8.7.3")
    w.add("al", "the shift: how far bars run past where they are needed", cage.shift_of(pier), "m", _EC2 + "9.2.1.3")


def _grown(space: BarSpace, growth: float, grows_wall_alone: bool) -> BarSpace:
    """Return the space for bars of a pier whose sizes are all multiplied by `growth`, or whose wall alone is.

    It serves to advise which larger section would hold bars that do not fit.
    """
    outer = 1.0 if grows_wall_alone else growth
    base, middle, top = (
        sizes._replace(width=outer * sizes.width, depth=outer * sizes.depth, wall=growth * sizes.wall)
        for sizes in space.shaft[2:]
    )
    return space._replace(shaft=space.shaft._replace(base=base, middle=middle, top=top))


def _size_that_holds(pier: Pier, omega: float) -> str:
    """Return advice to the engineer whose vertical bars do not fit: the smallest change with which they would.

    `omega` is the reinforcement that must fit, in cm² per metre of the section's midline.
    Giving up a prescribed bar axis or bar size leaves the concrete as it is, so that is tried first.
    Then comes a thicker wall, and then a larger section.
    """
    space = _space_for_bars(pier)
    if space.axis and lightest_of(choices_in(space._replace(axis=None)), omega):
        return "Leave out the bars' axis distance (bar_axis_m): the bars fit where their cover puts them"
    if space.diameter and lightest_of(choices_in(space._replace(diameter=None)), omega):
        return "Leave out the bar size (vertical_bar_mm): other bars fit"
    for grows_wall_alone in (True, False) if space.shaft.is_hollow else (False,):
        for growth in _GROWTHS:
            if lightest_of(choices_in(_grown(space, growth, grows_wall_alone)), omega):
                what = "wall" if grows_wall_alone else "section, at its thinnest,"
                size = math.ceil(100 * growth * space.shaft.thinnest) / 100
                return f"A {what} of {size:.2f} m would hold them"
    return "Enlarge the section, or reduce the cover (cover_mm)"


def _too_far_apart(reinforced: Reinforced) -> Iterator[Finding]:
    """Yield a failing finding if bars of the size that the user prescribes cannot give the vertical reinforcement.

    Either they would lie further apart than EN 1992-1-1 9.6.2(3) allows, or they do not fit at all.
    pierlib has then taken another size, so the pier must not pass as if it had the prescribed bars.
    """
    pier, bars, omega = reinforced.given, reinforced.bars, reinforced.steel.base
    if bars and pier.vertical_bar_mm and bars.diameter_mm != pier.vertical_bar_mm:
        of_given_size = [choice for choice in choices(pier) if choice.diameter_mm == pier.vertical_bar_mm]
        what = (
            f"would lie over {WIDEST_SPACING} mm apart"
            if of_given_size
            else "do not fit with their cover and clear spacing"
        )
        w = reinforced.working()
        minimum = bar_space_of(pier).faces * bar_rules.area_per_metre(pier.vertical_bar_mm, WIDEST_SPACING)
        w.add("Ω,min", f"Ø{pier.vertical_bar_mm:g} at {WIDEST_SPACING} mm", minimum, "cm²/m", _EC2 + "9.6.2(3)")
        yield Finding(
            name="detailing",
            title="Spacing of the given bars",
            clause=_EC2 + ("9.6.2(3)" if of_given_size else "8.2"),
            demand=minimum,
            resistance=omega if of_given_size else 0.0,
            unit="cm²/m",
            failing=f"bars of {pier.vertical_bar_mm:g} mm {what}",
            remedy=f"Reduce the bar size (vertical_bar_mm) to {bars.diameter_mm:g} mm",
            steel_helps=bool(of_given_size),
            working=[Block("The bars at the base", w.take())],
        )


def _too_long_a_lap(reinforced: Reinforced) -> Iterator[Finding]:
    """Yield a failing finding, in m, if the vertical bars' lap is longer than a lift (the height cast in one pour).

    Bars are lapped above each construction joint, so a lap must end within its lift. A pier of one lift has no laps.
    The lap is that of EN 1992-1-1 8.7.3 for the base's bars, with the most that the bar schedule would add to it.
    """
    pier, bars = reinforced.given, reinforced.bars
    if bars is None or pier.height_m <= pier.lift_m:
        return
    # Thicker bars are joined by couplers, but a higher lift may have thinner bars, which are lapped.
    diameter = min(bars.diameter_mm, bar_rules.LARGEST_LAPPED)
    basic_lap_mm = bar_rules.lap_length(diameter, *cage.bond_strengths(pier, diameter))
    gap_mm = bars.spacing_mm / 2  # Where the spacing changes, lapped bars may lie so far apart, which adds (8.7.2(3)).
    rounding_mm = 50  # The schedule rounds each lap up to a multiple of this.
    lap = (basic_lap_mm + gap_mm + rounding_mm) / MM_PER_M
    if lap > pier.lift_m:
        w = reinforced.working()
        w.add("l0", f"the lap of Ø{diameter:g}, between bars that do not touch", lap, "m", _EC2 + "8.7.3")
        yield Finding(
            name="detailing",
            title="Laps within a lift",
            clause=_EC2 + "8.7.3",
            demand=lap,
            resistance=pier.lift_m,
            unit="m",
            failing=f"the lap of its Ø{diameter:g} bars is longer than a lift",
            remedy=f"Raise the height of a lift (lift_m) to {math.ceil(10 * lap) / 10:.1f} m",
            steel_helps=False,
            working=[Block("The longest lap", w.take())],
        )


def _verify_horizontal(reinforced: Reinforced, amount: float) -> Finding:
    """Return the finding on the minimum of horizontal bars, which a pier needs even where its shear requires none.

    `amount` is the least that the pier has. It and the minimum are in cm² per metre of height, on both faces together.
    The minimum is that of EN 1992-1-1 9.5.3 for a column. A section with walls must meet 9.6.3 too.
    """
    pier, omega = reinforced.given, max(reinforced.steel)
    minimum = provided.min_horizontal_reinforcement(reinforced, omega)
    has_walls = bar_space_of(pier).shaft.has_walls
    clause = _EC2 + ("9.6.3" if has_walls else "9.5.3")
    rule = "bars of Ø/4 and 6 mm, at the widest spacing of 9.5.3(3)"
    if has_walls:
        rule = f"the largest of {pier.min_horizontal_share:.0%} of the vertical reinforcement, 0.001·Ac, and {rule}"
    w = reinforced.working()
    w.add("Ah,min", rule, minimum, "cm²/m", clause)
    w.add("Ah", "the horizontal bars of both faces", amount, "cm²/m")
    return Finding(
        name="detailing",
        title="Minimum horizontal reinforcement",
        clause=clause,
        demand=minimum,
        resistance=amount,
        unit="cm²/m",
        failing=f"the horizontal reinforcement is under the minimum of {clause}, {minimum:.1f} cm²/m",
        remedy=provided.remedy(reinforced, minimum) if minimum > amount else "",
        steel_helps=False,
        working=[Block("Horizontal bars", w.take())],
    )


def _polygon_cover(reinforced: Reinforced, bars: Bars) -> float:
    """Return the smallest cover to the horizontal bars of a polygonal pier, in mm, at the pier's smaller end.

    The user places a polygon's vertical bars, and gets a note if they leave less than the required cover.
    They may be single bars, or be smeared along the faces at the distance `bar_axis_m`, or both.
    The cover is their clear distance to the nearest face, less the diameter of the horizontal bars.
    `bars` are those that the amount would likely need. They set the diameter of the smeared and the horizontal bars.
    """
    pier = reinforced.given
    assert pier.section
    level = 1.0 if (pier.top_scale or 1) < 1 else 0.0
    to_bars = []
    if axis := pier.section.bar_axis_m:  # A taper scales the whole drawn section by `top_scale`, this distance too.
        to_bars.append(MM_PER_M * axis * min(pier.top_scale or 1, 1) - bars.diameter_mm / 2)
    edges = pier.shape_at(level).geometry.edges
    starts, runs = edges[:, :2], edges[:, 2:] - edges[:, :2]
    for *place, diameter in cage.vertical_bars_at(pier, reinforced.steel, level):  # the single bars, in m
        # The point of each edge that is nearest to the bar lies at this share of the edge's length.
        along = np.clip(((place - starts) * runs).sum(axis=1) / (runs**2).sum(axis=1), 0, 1)
        to_bars.append(MM_PER_M * (np.hypot(*(starts + along[:, None] * runs - place).T).min() - diameter / 2))
    return float(min(to_bars)) - bar_space_of(pier).horizontal_diameter(size_of(bars))


def _slenderest_wall(pier: Pier) -> float:
    """Return the largest ratio of a flat wall's clear width to its thickness, which shows a risk of local buckling.

    It is zero for a tube or a solid section, which have no flat wall.
    """
    if pier.section:
        return wall_slenderness(pier.section.geometry)
    shaft = bar_space_of(pier).shaft
    ends = (shaft.base, shaft.top) if pier.shape == "box" else ()
    return max((max(end.width, end.depth) / end.wall - 2 for end in ends), default=0.0)


def notes(reinforced: Reinforced) -> Iterator[str]:
    """Yield notes on the detailing that the engineer must know of, though they do not make the pier fail.

    They tell of too little cover, a wall so slender that it may buckle, couplers in place of laps, and unequal faces.
    """
    pier, space = reinforced.given, bar_space_of(reinforced.given)
    bars = bars_or_likely(pier, reinforced.steel.base)
    cover = _polygon_cover(reinforced, bars) if pier.is_polygon else space.actual_cover(size_of(bars))
    if cover < space.cover - 0.5:
        cause = (
            "the section's bars leave" if pier.is_polygon else f"with {bars}, the given bar axis (bar_axis_m) leaves"
        )
        horizontal = space.horizontal_diameter(size_of(bars))
        yield (
            f"{cause} {cover:.0f} mm of cover over Ø{horizontal:g} horizontal bars, "
            f"and the required cover (cover_mm) is {space.cover:g} mm"
        )
    if (slenderness := _slenderest_wall(pier)) > _SLENDER_WALL:
        yield (
            f"a wall's clear width is {slenderness:.0f} times its thickness, over {_SLENDER_WALL}: "
            "check it for local buckling, or add a web"
        )
    if reinforced.bars and not cage.splice(pier, bars, bars).lap:
        yield f"{bars} are joined by couplers, as they cannot be lapped ({_EC2}8.7.2 and 8.8)"
    if reinforced.bars and space.shaft.is_hollow and space.outer_share != 0.5:
        outer, inner = (f"{f.layers} × Ø{f.diameter:g}/{f.spacing:.0f}" for f in cage.faces_of(space, bars))
        faces = f"{outer} on the outer face and {inner} on the inner".replace("1 × ", "")
        yield f"by the outer face's share of the reinforcement (outer_share), the base has {faces}"
