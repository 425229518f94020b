"""The notes that tell an engineer which loads a section cannot carry, and what its results assume."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pierlib.materials import names
from pierlib.materials.material import LawSet, Material
from pierlib.rounding import significant
from pierlib.section.bar_layouts import MAX_PLACED
from pierlib.section.codes import filled_tube
from pierlib.section.codes.aashto import EDITION, STRONGEST_UNTESTED
from pierlib.section.codes.hollow_walls import wall_factor, wall_slenderness
from pierlib.section.given import GivenSection, GivenTube, Request
from pierlib.section.interaction import DIRECTIONS
from pierlib.section.resistance import Resistance
from pierlib.section.symmetry import is_mirror_symmetric

MomentUnit = tuple[str, float]  # the unit in which a note gives moments: its name, and its size in kNm
Overload = tuple[int, float]  # an axial load that is not carried: its number in the user's list, and its size in kN


class Note(NamedTuple):
    """One note on a section's results."""

    text: str
    is_failure: bool = False  # whether the note says that an axial load is not carried


def section_notes(given: GivenSection, overloads: Sequence[Overload], moment_unit: MomentUnit) -> tuple[Note, ...]:
    """Return the notes on a concrete section: first the axial loads that it cannot carry, then the assumptions."""
    failures = [_overload_note(given.resistance, overload, moment_unit) for overload in overloads]
    if isinstance(given.material, Material):
        by_code = _en1992_notes(given.material, given.curve_law_set)
    else:
        by_code = _aashto_notes(given)
    assumptions = [*_strength_notes(given.request), *by_code, *_layout_notes(given)]
    return (*failures, *map(Note, assumptions))


def tube_notes(given: GivenTube, overloads: Sequence[Overload]) -> tuple[Note, ...]:
    """Return the notes on a filled tube: first the axial loads that it cannot carry, then the assumptions."""
    tube = given.tube
    failures = [Note(f"the section cannot carry axial load {number}", is_failure=True) for number, _ in overloads]
    assumptions = [
        *_strength_notes(given.request),
        f"the resistances are factored by {EDITION}; compare them with moments that include second-order effects",
        "under moments in both directions, the two ratios of moment to resistance must add up to 1 or less",
    ]
    if tube.counted_strengths != (tube.fy, tube.bar_fy, tube.fc):
        assumptions.append(
            f"the axial resistance Pr counts strengths only up to {filled_tube.MAX_STEEL_STRENGTH:g} MPa (60 ksi) for "
            f"steel and {filled_tube.MAX_CONCRETE_STRENGTH:.0f} MPa (8 ksi) for concrete; a given strength is higher"
        )
    if not tube.is_compact:
        assumptions.append(
            "D/t is 2·√(E/Fy) or more, so the bending resistance Mr is the yield moment of the composite section"
        )
    return (*failures, *map(Note, assumptions))


def _overload_note(section: Resistance, overload: Overload, moment_unit: MomentUnit) -> Note:
    """Return the note on an axial load that the section cannot carry at its centroid.

    An unsymmetric section may carry that load together with a moment. The note then gives the range of that moment.
    """
    (number, load), (unit_name, unit_size) = overload, moment_unit
    tension, compression = section.axial_limits()
    text = f"the section cannot carry axial load {number}"
    if tension < load < compression:
        text += " at its centroid"
    ranges = []
    for name, direction in DIRECTIONS.items():
        positive, negative = (float(moment) / unit_size for moment in section.in_both_senses(load, direction))
        if positive > -negative and min(positive, negative) <= 0:
            ranges.append(f"a {name} moment from {significant(-negative)} to {significant(positive)} {unit_name}")
    if ranges:
        text += f", but only with {' or '.join(ranges)}"
    return Note(text, is_failure=True)


def _strength_notes(request: Request) -> Iterator[str]:
    """Yield a note for each material whose given strength overrides the class or grade that the user also named."""
    for material, kind, (strength, name) in (
        ("concrete", "class", request.concrete),
        ("steel", "grade", request.steel),
    ):
        if name and strength != names.strength(name):
            yield f"the {material}'s strength is taken as the {strength:.4g} MPa given, not that of its {kind}, {name}"


def _aashto_notes(given: GivenSection) -> Iterator[str]:
    """Yield the notes on AASHTO's resistance factors, on slender walls and on high-strength concrete."""
    yield (
        f"the resistances include the factor φ of {EDITION}, which later editions changed; "
        "the moment-curvature curves are not factored"
    )
    slenderness = wall_slenderness(given.resistance.geometry)
    if (factor := wall_factor(slenderness)) < 1:
        yield (
            f"a wall's clear width is {slenderness:.1f} times its thickness, "
            f"so the resistances also include the factor φw = {factor:.3f}"
        )
    if given.material.fck > STRONGEST_UNTESTED:
        yield (
            "for concrete over 10 ksi this edition requires tests, and later editions lower the stress block from "
            "0.85·f'c, to 0.75·f'c at 15 ksi; 0.85·f'c is used here"
        )


def _en1992_notes(material: Material, curve_law_set: LawSet) -> Iterator[str]:
    """Yield a note wherever a result by EN 1992 may not be a design value: with a user's table, or non-linear laws."""
    for name, table in (("concrete", material.concrete_table), ("steel", material.steel_table)):
        if table:
            yield (
                f"the {name}'s stress-strain table ({name}_table) is used as given, with no partial factor: "
                "the resistances are design values only if the table holds design stresses"
            )
    if curve_law_set == "nonlinear" and not (material.concrete_table and material.steel_table):
        yield (
            "the resistances use the design stress-strain laws; "
            "the moment-curvature curves use the non-linear laws, so they end at higher moments"
        )


def _layout_notes(given: GivenSection) -> Iterator[str]:
    """Yield the notes on where a given number of bars is assumed to lie, and on an unsymmetric section."""
    count, section = given.bar_count, given.resistance
    if count and count > MAX_PLACED:
        yield f"there are over {MAX_PLACED} bars, so they are taken as smeared reinforcement, which resists the same"
    elif count and len(section.layouts) > 1:
        yield (
            f"the {count} bars can be arranged in more than one way, and each result is for the worst arrangement; "
            "to fix their positions, list the bars one by one (bars)"
        )
    elif count:
        yield (
            f"the {count} bars are placed one in each corner, with the others spread evenly; "
            "for other positions, list the bars one by one (bars)"
        )
    if not is_mirror_symmetric(section.geometry):
        yield (
            "the section is not symmetric about both axes, so a resistance and the end of a moment-curvature curve may "
            "differ: a resistance has no moment in the other direction, and its neutral axis may be skew, while a "
            "curve keeps the neutral axis parallel to x or y"
        )
