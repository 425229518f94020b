"""The lines by which a checker can repeat a filled tube's resistances. Units are m, kN and MPa."""

from pierlib.checks.working import Step, Working
from pierlib.section.codes.aashto import EDITION
from pierlib.section.codes.filled_tube import INELASTIC_SLENDERNESS, FilledTube


def tube_working(tube: FilledTube) -> list[Step]:
    fy, bar_fy, fc = tube.counted_strengths
    w = Working(D=tube.depth, b=tube.width, h=tube.depth, t=tube.wall, KL=tube.buckling_length, E=tube.E, Ec=tube.Ec)
    w.known |= {"Fy": tube.fy, "Fy,c": fy, "Fyr": bar_fy, "f'c": fc, "Ar": tube.bar_area}
    core = "π·({D} − 2·{t})²/4" if tube.is_round else "({b} − 2·{t})·({h} − 2·{t})"
    whole = "π·{D}²/4" if tube.is_round else "{b}·{h}"
    w.add("As", f"{whole} − {core}", tube.steel_area, "m²")
    w.add("Ac", core + " − {Ar}", tube.concrete_area, "m²")
    limit = "2.8·√({E}/{Fy})" if tube.is_round else "1.7·√({E}/{Fy})"
    w.add("D/t" if tube.is_round else "b/t", "{D}/{t}" if tube.is_round else "max({b}, {h})/{t}", tube.wall_ratio)
    w.add("its limit", limit, tube.max_wall_ratio, "", EDITION)

    w.add("Fy,c", "min({Fy}, 420)", fy, "MPa", "in compression")
    w.add("Fe", "{Fy,c} + {Fyr}·{Ar}/{As} + 0.85·{f'c}·{Ac}/{As}", tube.equivalent_strength, "MPa", EDITION)
    w.add("Ee", "{E} + 0.40·{Ec}·{Ac}/{As}", tube.equivalent_modulus, "MPa", EDITION)
    w.add("rs", "the steel's least radius of gyration, and at least 0.3 of the width", tube.radius_of_gyration, "m")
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
            w.add("Myc", "the steel's first yield, on cracked concrete", tube.yield_moment(), "kNm", "plane sections")
            moment = f"min({{Myc}}, {moment})"
        w.add(f"Mr{end}", moment, tube.bending_resistance(along_deck), "kNm", EDITION)
    return w.take()
