"""What a reader of a section's results must also know."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from pierlib.materials import names
from pierlib.readers.section_keys import SectionFile
from pierlib.readers.sections import GivenSection, GivenTube
from pierlib.reports.section.tables import UNITS
from pierlib.rounding import significant
from pierlib.section.bar_layouts import MAX_PLACED
from pierlib.section.codes import filled_tube
from pierlib.section.codes.aashto import EDITION, STRONGEST_UNTESTED
from pierlib.section.codes.hollow_walls import wall_factor, wall_slenderness
from pierlib.section.interaction import DIRECTIONS
from pierlib.section.symmetry import is_mirror_symmetric
from pierlib.status import NAMES, OK

Rows = Sequence[Mapping[str, Any]]


def section_notes(given: GivenSection, resistances: Rows) -> list[str]:
    by_code = _aashto_notes(given) if given.file.code == "aashto_1994" else _en1992_notes(given.file)
    return [*_overloads(given, resistances), *_overridden(given.file), *by_code, *_layout_notes(given)]


def tube_notes(given: GivenTube, resistances: Rows) -> list[str]:
    tube = given.tube
    notes = [f"the section cannot carry axial load {number}" for number, _ in _overloaded(resistances)]
    notes += _overridden(given.file)
    notes.append(f"resistances are factored, by {EDITION}; set them against moments that include second-order effects")
    notes.append("under moments in both directions, their shares of the two resistances must add up to 1 or less")
    if tube.counted_strengths != (tube.fy, tube.bar_fy, tube.fc):
        notes.append(
            f"Pr counts steel up to {filled_tube.MAX_STEEL_STRENGTH:g} MPa (60 ksi) and concrete up to "
            f"{filled_tube.MAX_CONCRETE_STRENGTH:.0f} MPa (8 ksi), and yours is stronger"
        )
    if not tube.is_compact:
        notes.append("D/t is 2·√(E/Fy) or more, so Mr is the yield moment of the composite section")
    return notes


def _overloaded(resistances: Rows) -> list[tuple[int, float]]:
    return [(number, row["N_kN"]) for number, row in enumerate(resistances, 1) if row["status"] != NAMES[OK]]


def _overloads(given: GivenSection, resistances: Rows) -> Iterator[str]:
    """An unsymmetric section may carry a load only together with a moment; then the note gives that moment's range."""
    least, most = given.resistance.axial_limits()
    unit = UNITS[given.file.units]["_kNm"]
    for number, load in _overloaded(resistances):
        note = f"the section cannot carry axial load {number}" + (" at its centroid" if least < load < most else "")
        ranges = []
        for name, direction in DIRECTIONS.items():
            ahead, behind = (float(moment) / unit.size for moment in given.resistance.both_ways(load, direction))
            if ahead > -behind and min(ahead, behind) <= 0:
                ranges.append(f"a {name} moment from {significant(-behind)} to {significant(ahead)} {unit.name}")
        yield f"{note}, but only with {' or '.join(ranges)}" if ranges else note


def _overridden(file: SectionFile) -> Iterator[str]:
    concrete, steel = file.concrete, file.steel
    if "concrete" in concrete.model_fields_set and concrete.fck != names.strength(concrete.concrete):
        yield f"the concrete is taken at the {concrete.fck:.4g} MPa given, and not as its class, {concrete.concrete}"
    if "steel" in steel.model_fields_set and steel.fyk != names.strength(steel.steel):
        yield f"the steel is taken at the {steel.fyk:.4g} MPa given, and not as its grade, {steel.steel}"


def _aashto_notes(given: GivenSection) -> Iterator[str]:
    yield f"resistances are factored by the φ of {EDITION}, which later editions changed; curves are not"
    slenderness = wall_slenderness(given.resistance.geometry)
    if (factor := wall_factor(slenderness)) < 1:
        yield f"a wall's clear width is {slenderness:.1f} thicknesses, so the resistances take φw = {factor:.3f} too"
    if given.material.fck > STRONGEST_UNTESTED:
        yield (
            "over 10 ksi this edition asks for tests of the concrete, and later ones lower the block's 0.85·f'c, "
            "to 0.75·f'c at 15 ksi; 0.85 is taken here"
        )


def _en1992_notes(file: SectionFile) -> Iterator[str]:
    for name, table in (("concrete", file.concrete.concrete_table), ("steel", file.steel.steel_table)):
        if table:
            yield (
                f"{name}_table is taken as it stands, with no partial factor: "
                "the resistances are design values only if its stresses are"
            )
    if file.laws == "nonlinear" and not (file.concrete.concrete_table and file.steel.steel_table):
        yield "resistances take the design laws; the curves take the non-linear laws, so they end higher"


def _layout_notes(given: GivenSection) -> Iterator[str]:
    count, section = given.file.reinforcement.bar_count, given.resistance
    if count and count > MAX_PLACED:
        yield f"over {MAX_PLACED} bars resist as smeared steel does, and are taken so"
    elif count and len(section.layouts) > 1:
        yield f"the {count} bars may lie in more than one way, and each figure is for the worst; list bars to fix them"
    elif count:
        yield f"the {count} bars lie one in each corner, with the rest spread evenly; list bars to place them otherwise"
    if not is_mirror_symmetric(section.geometry):
        yield (
            "the section is not symmetric about both axes: a resistance has no moment square to it, so its neutral "
            "axis may be skew, while a curve holds the neutral axis square; their moments may differ"
        )
