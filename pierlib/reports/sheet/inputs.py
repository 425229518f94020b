"""A pier's and a deck's inputs in words. A column that is not named here is shown under its own name."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from pydantic import BaseModel

from pierlib.pier.columns.transverse import TransverseProperties
from pierlib.pier.model import Pier
from pierlib.readers.words.units import split_name, symbol
from pierlib.rounding import significant

# In the order of the sheet. After a colon comes the symbol that the working uses.
_WORDS = {
    "height_m": "Height: L",
    "shape": "Section",
    "width_m": "Width, across the deck: b",
    "depth_m": "Depth, along the deck: c",
    "diameter_m": "Diameter: d",
    "wall_m": "Wall: t",
    "top_width_m": "Width at the top",
    "top_depth_m": "Depth at the top",
    "top_diameter_m": "Diameter at the top",
    "top_wall_m": "Wall at the top",
    "top_scale": "Scale of the section at the top",
    "concrete": "Concrete",
    "steel": "Steel",
    "reinforcement_cm2_m": "Vertical steel at the base",
    "top_reinforcement_cm2_m": "Vertical steel at the top",
    "horizontal_cm2_m": "Horizontal steel, both faces",
    "permanent_load_kN": "Permanent load at the top: N,perm",
    "design_load_kN": "Factored load at the top: N,max",
    "service_load_kN": "Characteristic load at the top",
    "distance_m": "Distance from the fixed point: D",
    "service_distance_m": "The same, in service",
    "eps_temperature": "Deck's strain by temperature: εT",
    "eps_shrinkage": "Deck's shrinkage: εcs",
    "eps_creep": "Deck's creep: εcc",
    "extra_displacement_m": "Further displacement, factored: Δ",
    "bearing": "Bearing",
    "held_by_deck": "Held by the deck",
    "longitudinal_force_kN": "Force along the deck, factored: F",
    "permanent_force_kN": "Its lasting part, unfactored",
    "friction": "Design friction: μ0",
    "bearing_pressure_MPa": "Pressure on the PTFE: σb",
    "bearing_surface": "Sliding surface",
    "bearing_slope": "Bearing's slope: i",
    "bearing_count": "Bearings on a pier",
    "guide": "Bearings' guide",
    "hold_down": "Bearings hold the deck down",
    "relieving_friction": "Friction relied on to hold it",
    "dynamic_friction_ratio": "Sliding over static friction",
    "bearing_stiffness_kN_m": "Bearings' stiffness, together",
    "pad_length_m": "Pad, along the deck",
    "pad_width_m": "Pad, across the deck",
    "pad_layers": "Layers in a pad",
    "pad_layer_m": "Thickness of a layer: te",
    "pad_shear_modulus_MPa": "Pads' shear modulus: G",
    "pad_anchored": "Pads anchored",
    "deck_rotation": "Deck's rotation, rad: αd",
    "foundation_stiffness_kNm_rad": "Foundation's spring",
    "transverse_foundation_stiffness_kNm_rad": "Its spring across the deck",
    "foundation_tilt": "Foundation's tilt, rad",
    "footing_length_m": "Footing, along the deck",
    "footing_width_m": "Footing, across the deck",
    "soil_shear_modulus_MPa": "Soil's shear modulus",
    "soil_poisson_ratio": "Soil's Poisson's ratio",
    "lean": "Imperfection, rad: θ",
    "self_weight": "Own weight counted",
    "laws": "Material laws",
    "edition": "Edition, for materials",
    "safety_format": "Safety format",
    "resistance_factor": "Global factor: γRd·γO",
    "gamma_g": "Factor, lasting actions: γG",
    "gamma_q": "Factor, temperature: γQ",
    "gamma_c": "Factor, concrete: γc",
    "gamma_s": "Factor, steel: γs",
    "alpha_cc": "Long-term strength: αcc",
    "steel_curve": "Steel's curve",
    "tension_stiffening": "Tension stiffening ends, × εcr",
    "fck_MPa": "Concrete's strength",
    "Ec_MPa": "Concrete's modulus",
    "fctm_MPa": "Concrete's tensile strength",
    "fyk_MPa": "Steel's strength",
    "Es_MPa": "Steel's modulus",
    "creep_coefficient": "Pier's creep coefficient: φ",
    "ageing_coefficient": "Ageing coefficient: Ce",
    "creep_restraint": "Bars' restraint of creep: κ",
    "humidity_percent": "Relative humidity",
    "pier_age_days": "Pier's age at closing",
    "deck_age_days": "Deck's age at closing",
    "deck_stressing_days": "Deck's age at stressing",
    "deck_stress_MPa": "Deck's mean stress",
    "cement": "Cement class",
    "cover_mm": "Cover",
    "bar_axis_m": "Face to bars' centroid",
    "outer_share": "Outer face's share of steel",
    "vertical_bar_mm": "Vertical bars' diameter",
    "horizontal_bar_mm": "Horizontal bars' diameter",
    "aggregate_mm": "Largest aggregate: dg",
    "lift_m": "Height of a lift",
    "min_steel_load_share": "Least steel, share of load",
    "min_steel_ratio": "Least steel ratio",
    "max_steel_ratio": "Most steel ratio",
    "min_horizontal_share": "Least horizontal / vertical",
    "shear_coefficient": "Shear, CRd,c·γc",
    "max_cot_theta": "Shear, largest cot θ",
    "exposure": "Exposure",
    "crack_width_mm": "Crack width allowed",
    "crack_k2": "Crack spacing, k2",
    "crack_k3": "Crack spacing, k3",
    "crack_k4": "Crack spacing, k4",
    "psi2_temperature": "Lasting temperature, ψ2",
    "steel_stress_ratio": "Service stress / fyk",
    "concrete_stress_ratio": "Service stress / fck",
    "transverse_force_kN": "Force across the deck: Ht,d",
    "transverse_moment_kNm": "Moment across the deck: Mt,d",
    "transverse_wind_kN_m": "Wind across the deck: wt,d",
    "longitudinal_moment_kNm": "Moment along the deck",
    "longitudinal_wind_kN_m": "Wind along the deck: wl,d",
    "concurrent_load_kN": "Axial load with them",
    "permanent_moment_kNm": "Lasting moment across",
    "temperature_share": "Share of the temperature",
    "transverse_code": "Code across the deck",
    "transverse_method": "Method across the deck",
    "transverse_length_factor": "Effective length / L, across",
    "longitudinal_length_factor": "Effective length / L, along",
    "braking_kN": "Braking, unfactored",
    "alpha_tandem": "Adjustment, tandem: αQ",
    "alpha_udl": "Adjustment, lane load: αq",
    "alpha_rail": "Classification factor: α",
    "braking_movement_limit_mm": "Movement allowed in braking",
    "gamma_traffic": "Factor, traffic",
    "expansion_per_C": "Expansion",
    "travel_allowance_C": "Allowance in travel",
}
_VALUES = {
    "en1992": "EN 1992", "aashto_1994": "AASHTO LRFD 1994", "nonlinear": "non-linear", "fip_1996": "FIP 1996",
    "nominal_curvature": "nominal curvature", "nominal_stiffness": "nominal stiffness", "ptfe": "PTFE",
}  # fmt: skip
_ALWAYS = ("shape", "concrete", "steel", "bearing")  # with each pier, though they be the default
_IN_THE_TABLE_OF_SUPPORTS = {"name", "kind", "chainage_m", "bearing", "permanent_load_kN"}
_LISTS = ("combinations", "dead_loads", "live_loads")  # each has a table of its own


class Input(NamedTuple):
    words: str
    symbol: str
    value: str
    unit: str


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return significant(value, 6)
    if isinstance(value, BaseModel):
        parts = (_input(name, getattr(value, name)) for name in value.model_dump(exclude_defaults=True))
        return "; ".join(f"{part.words.lower()} {part.value} {part.unit}".strip() for part in parts)
    if isinstance(value, tuple):
        return ", ".join(f"({_text(item)})" if isinstance(item, tuple | BaseModel) else _text(item) for item in value)
    return _VALUES.get(value, value) if isinstance(value, str) else str(value)


def _input(column: str, value: Any) -> Input:
    stem, ending = split_name(column)
    words, _, letter = _WORDS.get(column, stem.replace("_", " ").capitalize()).partition(": ")
    return Input(words, letter, _text(value), symbol(ending))


def _in_order(columns: Iterable[str]) -> list[str]:
    listed = list(columns)
    return [column for column in _WORDS if column in listed] + [column for column in listed if column not in _WORDS]


def inputs_of(given: BaseModel) -> list[Input]:
    """Whatever is not a default, and is not a list."""
    fields = type(given).model_fields
    columns = [name for name, field in fields.items() if name in _ALWAYS or getattr(given, name) != field.default]
    if isinstance(given, Pier) and given.bearing == "sliding" and not given.largest_transverse_force:
        columns = [name for name in columns if name != "guide"]  # it has no part
    values = {column: getattr(given, column) for column in _in_order(columns) if column != "name"}
    return [_input(column, value) for column, value in values.items() if not isinstance(value, tuple | BaseModel)]


def abutment_inputs_of(support: BaseModel) -> list[Input]:
    """Beside those in the table of supports."""
    given = support.model_dump(exclude_defaults=True, exclude_unset=True, exclude=_IN_THE_TABLE_OF_SUPPORTS)
    return [_input(column, given[column]) for column in _in_order(given)]


def long_inputs_of(pier: Pier) -> list[Input]:
    """A polygon's corners and bars, and tables of stress and strain."""
    values = {column: value for column, value in pier if column not in _LISTS}
    return [_input(column, value) for column, value in values.items() if isinstance(value, tuple | BaseModel)]


def load_tables_of(pier: Pier) -> dict[str, list[list[str]]]:
    """By title: a header, and a row for each combination or load."""
    tables = {}
    for column in _LISTS:
        if loads := getattr(pier, column):
            fields = type(loads[0]).model_fields
            used = [name for name in fields if any(getattr(load, name) not in (None, 0) for load in loads)]
            used = sorted(used, key=lambda name: name != "name")
            header = [", ".join(filter(None, (cell.words, cell.unit))) for cell in (_input(n, "") for n in used)]
            blank = {"level_m": "top"}
            rows = [
                [blank.get(name, "-") if getattr(load, name) is None else _text(getattr(load, name)) for name in used]
                for load in loads
            ]
            tables[f"{_input(column, '').words}, factored"] = [header, *rows]
    return tables


def _bears_on(column: str, pier: Pier) -> bool:
    if column.startswith("pad_") or column == "deck_rotation":
        return bool(pier.pad_layers)
    if column == "guide":  # it is listed with each pier on which it bears
        return False
    if column == "soil_poisson_ratio":
        return bool(pier.soil_shear_modulus_MPa)
    return pier.uses_simplified_method or column not in TransverseProperties.model_fields


def defaults_for(piers: Sequence[Pier]) -> list[Input]:
    """The defaults that any of these piers takes, but for those that are zero or no."""
    defaults = {name: field.default for name, field in Pier.model_fields.items() if not field.is_required()}
    taken = (
        column
        for column, default in defaults.items()
        if default and any(getattr(pier, column) == default and _bears_on(column, pier) for pier in piers)
    )
    return [_input(column, defaults[column]) for column in _in_order(taken) if column not in _ALWAYS]
