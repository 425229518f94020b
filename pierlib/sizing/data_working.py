"""The working from a pier's inputs to the values that all its checks share. Units are m, kN and MPa."""

from pierlib.checks.working import Block, Working
from pierlib.pier import bearing, foundation
from pierlib.pier.actions import UNIT_WEIGHT, WEIGHT_SHARE
from pierlib.pier.case import Case
from pierlib.pier.model import Pier
from pierlib.pier.reinforcement import Steel
from pierlib.section.shapes import Box, Circle, Rectangle, Shape, Tube

_EC2 = "EN 1992-1-1 "
# Each shape's formulas for its area, its second moment of area, and the length of its midline.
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
    "eps_shrinkage": ("εcs", "the deck's shrinkage strain"),
    "eps_creep": ("εcc", "the deck's creep strain"),
    "creep_coefficient": ("φ", "the pier's creep coefficient"),
    "ageing_coefficient": ("Ce", "the pier's ageing coefficient"),
}


def write_section(w: Working, shape: Shape, is_given: bool = True) -> None:
    """Add to the calculation sheet's working `w` a section's gross area, second moment of area and midline length.

    Later formulas use them. The midline is needed because the reinforcement is given per metre of it.
    `is_given` says that the section's dimensions are the pier's own inputs, which the sheet lists elsewhere.
    Otherwise, as for a tapered pier's equivalent section, each dimension gets a step of its own.
    """
    for symbol, size in _SIZES.items():
        if hasattr(shape, size) and is_given:
            w.known[symbol] = getattr(shape, size)
        elif hasattr(shape, size):
            w.add(symbol, f"the section's {size}", getattr(shape, size), "m")
    if isinstance(shape, Rectangle | Circle):
        w.add("a", "from a face to the centroid of its bars", shape.bar_axis, "m")
    area, inertia, midline = _GEOMETRY.get(type(shape), ("from the polygon",) * 3)
    w.add("Ac", area, shape.geometry.area, "m²", "gross area")
    w.add("I", inertia, shape.geometry.inertia, "m⁴", "gross second moment of area")
    w.add("lm", midline, shape.midline, "m", "length of the midline")


def _write_materials(w: Working, case: Case) -> None:
    """Add to the calculation sheet's working `w` the properties of the concrete and the bars, in MPa.

    They end with the design strengths fcd and fyd, so that a checker can see where the checks' values come from.
    """
    material = case.material
    w.known |= {"γc": material.gamma_c, "γs": material.gamma_s}
    table = f"{_EC2}Table {'3.1' if material.edition == 2004 else '5.1'}"
    w.add("fck", "characteristic strength of the concrete", material.fck, "MPa")
    w.add("fctm", "mean tensile strength", material.properties.fctm_MPa, "MPa", "" if material.fctm_MPa else table)
    w.add("Ecm", "modulus of elasticity of the concrete", material.Ec, "MPa")
    w.known |= {"αcc": material.alpha_cc}
    formula = "{αcc}·{fck}/{γc}"
    if material.properties.eta_cc != 1:
        w.add("ηcc", "factor for the concrete's brittleness", material.properties.eta_cc, "", _EC2 + "5.1.6")
        formula = "{ηcc}·" + formula
    w.add("fcd", formula, material.design_strength, "MPa", "EN 1992-2 3.1.6")
    w.add("fyk", "characteristic yield strength of the bars", material.fyk, "MPa")
    w.add("Es", "modulus of elasticity of the bars", material.Es, "MPa")
    w.add("fyd", "{fyk}/{γs}", material.fyd, "MPa", _EC2 + "3.2.7")


def _write_loads(w: Working, case: Case) -> None:
    """Write the pier's axial loads in kN, and its data on shrinkage and creep, to the calculation sheet's record `w`.

    The loads are the self-weight W, the permanent load Np and the design load Nd. The given N,max is already factored.
    Np and Nd include the share of the self-weight that has, at the top, the same second-order effect as all of it.
    The deck's shrinkage and creep strains, and the pier's creep and ageing coefficients, follow unless they are given.
    The checker can then see where pierlib took them from.
    """
    pier, actions = case.pier, case.actions
    w.known |= {"L": pier.height_m, "N,perm": pier.permanent_load_kN, "N,max": pier.design_load_kN, "γG": pier.gamma_g}
    weight = f"{UNIT_WEIGHT:g} kN/m³ times the volume" if pier.is_tapered else f"{UNIT_WEIGHT:g}·{{Ac}}·{{L}}"
    w.add("W", weight if pier.self_weight else "left out by the input", actions.weight, "kN", "self-weight")
    w.add("Np", f"{{N,perm}} + {WEIGHT_SHARE}·{{W}}", actions.Np, "kN", "permanent load, at the top")
    w.add("Nd", f"{{N,max}} + {{γG}}·{WEIGHT_SHARE}·{{W}}", actions.Nd, "kN", "design load, at the top")
    for column, (symbol, words) in _AGEING.items():
        w.known[symbol] = getattr(actions.ageing, column)
        if getattr(pier, column) is None:
            # A missing strain of the deck is always computed from the deck's age. The pier's own coefficients are
            # computed only if the pier's age is given, and otherwise have fixed defaults.
            is_computed = column.startswith("eps") or pier.pier_age_days is not None
            origin, clause = ("from the ages", _EC2 + "Annex B") if is_computed else ("by default", "")
            w.add(symbol, f"{words}, {origin}", w.known[symbol], "", clause)


def _write_friction(w: Working, pier: Pier) -> None:
    """Add to the calculation sheet's working `w` the step that gives a sliding bearing's design friction coefficient μ.

    μ times the axial load is the force at which the bearing slides, which limits the deck's push on the pier.
    The user gives μ, or the PTFE's pressure from which it is computed, or neither. The input never has both.
    A sloping bearing adds its factored slope. The printed formula follows `bearing.friction`.
    """
    w.known |= {"i": pier.bearing_slope, "μ0": pier.friction or bearing.DEFAULT_FRICTION}
    formula, clause = "{μ0}", ""
    # The default μ is the formula's least value on steel. Another surface needs its own least value, from the formula.
    if pier.bearing_pressure_MPa or (pier.bearing_surface != "steel" and not pier.friction):
        ptfe = f"{bearing.MIN_PTFE_FRICTION}"
        if pier.bearing_pressure_MPa:
            w.known["σb"], ptfe = pier.bearing_pressure_MPa, f"max(1.2/(10 + {{σb}}), {ptfe})"
        # K multiplies the PTFE's friction: 1 on steel, and 1.5 on aluminium. ALLOWANCE adds a fixed 0.006 to that.
        w.add("K", f"for a sliding surface of {pier.bearing_surface}", bearing.SURFACE[pier.bearing_surface])
        formula, clause = f"{bearing.LOAD_FACTOR}·({{K}}·{ptfe} + {bearing.ALLOWANCE})", "EN 1337-2 6.7"
    elif not pier.friction:
        formula = f"{bearing.DEFAULT_FRICTION}" if pier.bearing_slope else "the design friction, by default"
    if pier.bearing_slope:
        formula += f" + {bearing.LOAD_FACTOR}·{{i}}"
    w.add("μ", formula, bearing.friction(pier), "", clause)


def data_working(case: Case, steel: Steel) -> tuple[list[Block], dict[str, float]]:
    """Return the calculation sheet's working for the values that all checks share, and the value of each symbol in it.

    The working covers the section at the base, the materials, the loads, creep, the bearing and the foundation.
    The symbols are returned so that the closed form's working can continue from them.
    """
    w, pier = Working(), case.pier
    write_section(w, case.base)
    w.add("Ω", "vertical reinforcement at the base", steel.base, "cm²/m")
    w.add("Ω,top", "vertical reinforcement at the top", steel.top, "cm²/m")
    _write_materials(w, case)
    section = Block("Section at the base, and materials", w.take())
    _write_loads(w, case)
    if pier.bearing == "sliding":
        _write_friction(w, pier)
    if pier.soil_shear_modulus_MPa:
        scatter = f"Gazetas (1991); tried both divided and multiplied by {foundation.SOIL_SCATTER:g}"
        w.add("kθ", "the footing's rotational stiffness along the deck", foundation.stiffness(pier), "kNm/rad", scatter)
    return [section, Block("Loads, creep and support", w.take())], w.known
