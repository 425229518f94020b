"""The input values and the working by which a checker can repeat a single section's resistances.

Units are m, kN and MPa.
"""

from typing import NamedTuple

from pierlib.checks.working import Step, Working
from pierlib.materials.laws import CONCRETE, STEEL, UPPER
from pierlib.materials.material import Material
from pierlib.materials.stress_strain_table import Points
from pierlib.section.codes.aashto import EDITION, block_depth_factor
from pierlib.section.codes.filled_tube import INELASTIC_SLENDERNESS, FilledTube
from pierlib.section.given import GivenSection, GivenTube


class Property(NamedTuple):
    """One labelled value of a section or of its materials."""

    label: str
    value: float
    ending: str = ""  # the value's unit, written as the ending of a key in that unit, such as "_MPa"


def tube_working(tube: FilledTube) -> list[Step]:
    """Return the steps by which a checker can repeat a concrete-filled steel tube's resistances by AASHTO LRFD 1994.

    They are Pr in compression and Tr in tension, in kN, and Mr in bending, in kNm.
    Each step shows a formula beside the value that `tube` computed.
    In a rectangular tube's symbols, ",l" stands for longitudinal bending and ",t" for transverse bending.
    """
    fy, bar_fy, fc = tube.counted_strengths
    w = Working(D=tube.depth, b=tube.width, h=tube.depth, t=tube.wall, KL=tube.buckling_length, E=tube.E, Ec=tube.Ec)
    w.known |= {"Fy": tube.fy, "Fy,c": fy, "Fyr": bar_fy, "f'c": fc, "Ar": tube.bar_area}
    core = "π·({D} − 2·{t})²/4" if tube.is_round else "({b} − 2·{t})·({h} − 2·{t})"
    gross = "π·{D}²/4" if tube.is_round else "{b}·{h}"
    w.add("As", f"{gross} − {core}", tube.steel_area, "m²")
    w.add("Ac", core + " − {Ar}", tube.concrete_area, "m²")
    limit = "2.8·√({E}/{Fy})" if tube.is_round else "1.7·√({E}/{Fy})"
    w.add("D/t" if tube.is_round else "b/t", "{D}/{t}" if tube.is_round else "max({b}, {h})/{t}", tube.wall_ratio)
    w.add("max D/t" if tube.is_round else "max b/t", limit, tube.max_wall_ratio, "", EDITION)

    w.add("Fy,c", "min({Fy}, 420)", fy, "MPa", "in compression")
    w.add("Fe", "{Fy,c} + {Fyr}·{Ar}/{As} + 0.85·{f'c}·{Ac}/{As}", tube.equivalent_strength, "MPa", EDITION)
    w.add("Ee", "{E} + 0.40·{Ec}·{Ac}/{As}", tube.equivalent_modulus, "MPa", EDITION)
    w.add("rs", "the steel's minimum radius of gyration, at least 0.3 of the width", tube.radius_of_gyration, "m")
    w.add("λ", "({KL}/(π·{rs}))²·{Fe}/{Ee}", tube.slenderness, "", EDITION)
    is_inelastic = tube.slenderness <= INELASTIC_SLENDERNESS
    buckling = "0.66^{λ}" if is_inelastic else "(0.88/{λ})"
    w.add("Pr", f"0.9·{buckling}·1000·{{Fe}}·{{As}}", tube.axial_resistance, "kN", EDITION)
    w.add("Tr", "0.9·1000·{Fy}·{As}", tube.tension_resistance, "kN", "in tension")

    if tube.is_round:
        moduli = {"": (True, "({D}³ − ({D} − 2·{t})³)/6")}
    else:
        moduli = {
            ",l": (True, "({b}·{h}² − ({b} − 2·{t})·({h} − 2·{t})²)/4"),
            ",t": (False, "({h}·{b}² − ({h} − 2·{t})·({b} − 2·{t})²)/4"),
        }
    for end, (along_deck, formula) in moduli.items():
        w.add(f"Z{end}", formula, tube.plastic_modulus(along_deck), "m³")
        moment = f"1000·{{Fy}}·{{Z{end}}}"
        if not tube.is_compact:
            w.add("Myc", "the steel's first yield, with cracked concrete", tube.yield_moment(), "kNm", "plane sections")
            moment = f"min({{Myc}}, {moment})"
        w.add(f"Mr{end}", moment, tube.bending_resistance(along_deck), "kNm", EDITION)
    return w.take()


def input_properties(given: GivenSection | GivenTube) -> list[Property]:
    """Return the sizes and material values that a section's results rest on, so that a checker can see them."""
    return _tube_properties(given.tube) if isinstance(given, GivenTube) else _material_properties(given)


def _tube_properties(tube: FilledTube) -> list[Property]:
    """Return a concrete-filled steel tube's sizes in m, and the strengths and moduli of its materials in MPa.

    The section's calculation sheet lists them, so that a checker can see what the resistances rest on.
    """
    sizes = {"diameter, D": tube.depth} if tube.is_round else {"width, b": tube.width, "depth, h": tube.depth}
    sizes |= {"wall, t": tube.wall, "buckling length, KL": tube.buckling_length}
    stresses = {"Fy": tube.fy, "E": tube.E, "f'c": tube.fc, "Ec": tube.Ec}
    if tube.bar_area:
        stresses["Fyr"] = tube.bar_fy
    lengths = [Property(label, size, "_m") for label, size in sizes.items()]
    return lengths + [Property(label, stress, "_MPa") for label, stress in stresses.items()]


def _material_properties(given: GivenSection) -> list[Property]:
    """Return the strengths and strain limits that a concrete section's resistance uses, in the symbols of its code.

    The section's calculation sheet lists them for a checker. Strengths and moduli are in MPa.
    The values of the bars and of the tendons are included only if the section has them.
    """
    material, bounds = given.material, given.resistance.laws.bounds
    if isinstance(material, Material):
        concrete = _strengths(
            material.concrete_table, "concrete", {"fck": material.fck, "αcc·fck/γc": material.design_strength}
        )
        steel = _strengths(material.steel_table, "steel", {"fyk": material.fyk, "fyk/γs": material.fyd})
        steel.append(Property("εsu", bounds[STEEL, UPPER]))
    else:
        concrete = [Property("f'c", material.fck, "_MPa"), Property("β1", block_depth_factor(material.fck))]
        steel = [Property("fy", material.fyk, "_MPa")]
    properties = [*concrete, Property("εcu", bounds[CONCRETE, UPPER])]
    if given.resistance.steel_area:
        properties += [*steel, Property("Es", material.Es, "_MPa")]
    if given.tendons:
        properties.append(Property("tendons' area", sum(tendon.area_mm2 for tendon in given.tendons), "_mm2"))
        properties.append(Property("fp0.1k", given.prestressing_steel.proof_stress, "_MPa"))
    return properties


def _strengths(table: Points | None, material: str, by_code: dict[str, float]) -> list[Property]:
    """Return a material's strengths in MPa, for the list of inputs on a section's calculation sheet.

    They are the code's values, `by_code`. If the user gave a stress-strain table, the analysis uses that instead,
    so only the table's peak is listed.
    """
    stresses = {f"peak of the {material}'s table": max(stress for _, stress in table)} if table else by_code
    return [Property(label, stress, "_MPa") for label, stress in stresses.items()]
