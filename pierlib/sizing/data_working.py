"""The steps from a pier's inputs to the figures that its checks share. Units are m, kN and MPa."""

from pierlib.checks.working import Block, Working
from pierlib.pier import bearing, foundation
from pierlib.pier.actions import UNIT_WEIGHT, WEIGHT_SHARE
from pierlib.pier.case import Case
from pierlib.pier.model import Pier
from pierlib.pier.reinforcement import Steel
from pierlib.section.shapes import Box, Circle, Rectangle, Shape, Tube

_EC2 = "EN 1992-1-1 "
# Area, inertia and the length that carries Ω.
_GEOMETRY = {
    Box: (
        "{b}·{c} − ({b} − 2·{t})·({c} − 2·{t})",
        "({b}·{c}³ − ({b} − 2·{t})·({c} − 2·{t})³)/12",
        "2·({b} + {c} − 2·{t})",
    ),
    Rectangle: ("{b}·{c}", "{b}·{c}³/12", "2·({b} + {c} − 4·{a})"),
    Tube: ("π·{t}·({d} − {t})", "π·({d}⁴ − ({d} − 2·{t})⁴)/64", "π·({d} − {t})"),
    Circle: ("π·{d}²/4", "π·{d}⁴/64", "π·({d} − 2·{a})"),
}
_SIZES = {"b": "width", "c": "depth", "t": "wall", "d": "diameter"}
_AGEING = {
    "eps_shrinkage": ("εcs", "the deck's shrinkage"),
    "eps_creep": ("εcc", "the deck's creep"),
    "creep_coefficient": ("φ", "the pier's creep coefficient"),
    "ageing_coefficient": ("Ce", "its ageing coefficient"),
}


def write_section(w: Working, shape: Shape, is_given: bool = True) -> None:
    """`is_given` is whether its sizes are the pier's own inputs."""
    for symbol, size in _SIZES.items():
        if hasattr(shape, size) and is_given:
            w.known[symbol] = getattr(shape, size)
        elif hasattr(shape, size):
            w.add(symbol, f"its {size}", getattr(shape, size), "m")
    if isinstance(shape, Rectangle | Circle):
        w.add("a", "from a face to its bars' centroid", shape.bar_axis, "m")
    area, inertia, midline = _GEOMETRY.get(type(shape), ("from the polygon",) * 3)
    w.add("Ac", area, shape.geometry.area, "m²", "gross area")
    w.add("I", inertia, shape.geometry.inertia, "m⁴", "gross inertia")
    w.add("lm", midline, shape.midline, "m", "the length that carries Ω")


def _write_materials(w: Working, case: Case) -> None:
    material = case.material
    w.known |= {"γc": material.gamma_c, "γs": material.gamma_s}
    of_class = f"{_EC2}Table {'3.1' if material.edition == 2004 else '5.1'}"
    w.add("fck", "the concrete's strength", material.fck, "MPa")
    w.add("fctm", "its tensile strength", material.properties.fctm_MPa, "MPa", "" if material.fctm_MPa else of_class)
    w.add("Ecm", "its modulus", material.Ec, "MPa")
    w.known |= {"αcc": material.alpha_cc}
    formula = "{αcc}·{fck}/{γc}"
    if material.properties.eta_cc != 1:
        w.add("ηcc", "for a brittle concrete", material.properties.eta_cc, "", _EC2 + "5.1.6")
        formula = "{ηcc}·" + formula
    w.add("fcd", formula, material.design_strength, "MPa", "EN 1992-2 3.1.6")
    w.add("fyk", "the steel's strength", material.fyk, "MPa")
    w.add("Es", "its modulus", material.Es, "MPa")
    w.add("fyd", "{fyk}/{γs}", material.fyd, "MPa", _EC2 + "3.2.7")


def _write_loads(w: Working, case: Case) -> None:
    pier, actions = case.pier, case.actions
    w.known |= {"L": pier.height_m, "N,perm": pier.permanent_load_kN, "N,max": pier.design_load_kN, "γG": pier.gamma_g}
    weight = f"{UNIT_WEIGHT:g} kN/m³ times the volume" if pier.is_tapered else f"{UNIT_WEIGHT:g}·{{Ac}}·{{L}}"
    w.add("W", weight if pier.self_weight else "left out, as asked", actions.weight, "kN", "the pier's weight")
    w.add("Np", f"{{N,perm}} + {WEIGHT_SHARE}·{{W}}", actions.Np, "kN", "as one load at the top")
    w.add("Nd", f"{{N,max}} + {{γG}}·{WEIGHT_SHARE}·{{W}}", actions.Nd, "kN", "factored")
    for column, (symbol, words) in _AGEING.items():
        w.known[symbol] = getattr(actions.ageing, column)
        if getattr(pier, column) is None:
            is_computed = column.startswith("eps") or pier.pier_age_days is not None
            origin, clause = ("from the ages", _EC2 + "Annex B") if is_computed else ("by default", "")
            w.add(symbol, f"{words}, {origin}", w.known[symbol], "", clause)


def _write_friction(w: Working, pier: Pier) -> None:
    """As `bearing.friction` finds it."""
    w.known |= {"i": pier.bearing_slope, "μ0": pier.friction or bearing.DEFAULT_FRICTION}
    formula, clause = "{μ0}", ""
    if pier.bearing_pressure_MPa or (pier.bearing_surface != "steel" and not pier.friction):
        ptfe = f"{bearing.MIN_PTFE_FRICTION}"
        if pier.bearing_pressure_MPa:
            w.known["σb"], ptfe = pier.bearing_pressure_MPa, f"max(1.2/(10 + {{σb}}), {ptfe})"
        w.add("K", f"for a sliding surface of {pier.bearing_surface}", bearing.SURFACE[pier.bearing_surface])
        formula, clause = f"{bearing.LOAD_FACTOR}·({{K}}·{ptfe} + {bearing.ALLOWANCE})", "EN 1337-2 6.7"
    elif not pier.friction:
        formula = f"{bearing.DEFAULT_FRICTION}" if pier.bearing_slope else "the design friction, by default"
    if pier.bearing_slope:
        formula += f" + {bearing.LOAD_FACTOR}·{{i}}"
    w.add("μ", formula, bearing.friction(pier), "", clause)


def data_working(case: Case, steel: Steel) -> tuple[list[Block], dict[str, float]]:
    """The blocks, and the value of every symbol in them."""
    w, pier = Working(), case.pier
    write_section(w, case.base)
    w.add("Ω", "the vertical steel at the base", steel.base, "cm²/m")
    w.add("Ω,top", "and at the top", steel.top, "cm²/m")
    _write_materials(w, case)
    section = Block("The base's section, and the materials", w.take())
    _write_loads(w, case)
    if pier.bearing == "sliding":
        _write_friction(w, pier)
    if pier.soil_shear_modulus_MPa:
        scatter = f"Gazetas (1991); it is tried {foundation.SOIL_SCATTER:g} times softer, and stiffer"
        w.add("kθ", "the footing's spring along the deck", foundation.stiffness(pier), "kNm/rad", scatter)
    return [section, Block("Loads, creep and support", w.take())], w.known
