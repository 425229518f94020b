"""The columns that give a pier's combinations of loads, and the method that checks them. See docs/combinations.md."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

from pydantic import Field

from pierlib.inputs import Description, Inputs
from pierlib.pier.columns.row import Conflicts

_FORCE, _MOMENT = 1e6, 1e8  # the limits in kN and kNm; a larger value means that a unit was mistaken
# Any one of these loads makes a combination. The other columns of a combination only go with them.
_HORIZONTAL_LOADS = ("transverse_force_kN", "transverse_moment_kNm", "transverse_wind_kN_m", "longitudinal_wind_kN_m")
_SIMPLIFIED_ONLY = {"transverse_length_factor": 2.0, "biaxial_exponent": None}  # with their defaults
_FIP_ONLY = ("second_order_curvature_per_m", "second_order_eccentricity_m")
_AASHTO_ONLY = ("confinement", "braced", "bent_load_ratio")


class CombinationColumns(Inputs):
    """Factored actions that occur together. Positive forces and moments bend the pier the same way."""

    transverse_force_kN: Annotated[
        float | None,
        Description(
            "Force across the deck",
            "The factored force across the deck at the top: the wind on the deck, and any other force across it.",
            symbol="Ht,d",
            if_not_given="0",
        ),
    ] = Field(default=None, ge=-_FORCE, le=_FORCE)
    transverse_moment_kNm: Annotated[
        float | None,
        Description(
            "Moment across the deck",
            "The factored moment across the deck at the top. With the sign of the force, it bends the pier the same "
            "way.",
            symbol="Mt,d",
            if_not_given="0",
        ),
    ] = Field(default=None, ge=-_MOMENT, le=_MOMENT)
    transverse_wind_kN_m: Annotated[
        float | None,
        Description(
            "Wind across the deck",
            "The factored wind across the deck, on each metre of the shaft's height.",
            symbol="wt,d",
            if_not_given="0",
        ),
    ] = Field(default=None, ge=-2000, le=2000)
    longitudinal_wind_kN_m: Annotated[
        float | None,
        Description(
            "Wind along the deck",
            "The factored wind along the deck, on each metre of the shaft's height. It is tried in both senses.",
            symbol="wl,d",
            if_not_given="0",
        ),
    ] = Field(default=None, ge=-2000, le=2000)
    concurrent_load_kN: Annotated[
        float | None,
        Description(
            "Concurrent axial load",
            "The factored axial load at the top that acts with the other loads of the combination. A tension is "
            "negative.",
            if_not_given="every load from the permanent to the design load",
        ),
    ] = Field(default=None, ge=-4e6, le=4e6)
    longitudinal_moment_kNm: Annotated[
        float | None,
        Description(
            "Moment along the deck",
            "The factored moment along the deck at the base, with second-order effects. It replaces the deck's "
            "displacement and force.",
            if_not_given="what the deck causes",
        ),
    ] = Field(default=None, ge=-_MOMENT, le=_MOMENT)
    permanent_moment_kNm: Annotated[
        float | None,
        Description(
            "Permanent moment across",
            "The permanent part of the moment across the deck at the base. It causes creep, and acts in the "
            "quasi-permanent combination.",
            if_not_given="the moment at the top for creep; 0 in the quasi-permanent combination",
        ),
    ] = Field(default=None, ge=0, le=_MOMENT)
    temperature_share: Annotated[
        float | None,
        Description(
            "Share of the temperature",
            "The share of the deck's thermal strain that acts with the loads of the combination.",
            if_not_given="1",
        ),
    ] = Field(default=None, ge=0, le=1)


_COLUMNS = tuple(CombinationColumns.model_fields)
_LOAD_COLUMNS = tuple(column for column in _COLUMNS if column != "temperature_share")


class Combination(CombinationColumns):
    """One item of a pier's list of combinations: factored actions that occur together."""

    name: Annotated[
        str | None,
        Description(
            "Name", "The combination's name in the results. No two combinations of a pier may have the same name."
        ),
    ] = Field(default=None, min_length=1, max_length=200)
    longitudinal_force_kN: Annotated[
        float | None,
        Description(
            "Force along the deck",
            "A factored force along the deck at the top. It is added to the pier's own `longitudinal_force_kN`.",
            if_not_given="0",
        ),
    ] = Field(default=None, ge=-_FORCE, le=_FORCE)


class Load(Inputs):
    """Factored forces and moments at one height of a pier, for the general biaxial method. Compression is positive."""

    level_m: Annotated[
        float | None,
        Description(
            "Level",
            "The height above the base at which the load acts. It cannot be above the pier's top.",
            if_not_given="the top",
        ),
    ] = Field(default=None, gt=0, le=300)
    axial_load_kN: Annotated[
        float,
        Description("Axial load", "The factored axial load at this level. Compression is positive."),
    ] = Field(default=0.0, ge=-4e6, le=4e6)
    transverse_force_kN: Annotated[
        float,
        Description("Force across the deck", "The factored force across the deck, at this level."),
    ] = Field(default=0.0, ge=-_FORCE, le=_FORCE)
    longitudinal_force_kN: Annotated[
        float,
        Description(
            "Force along the deck", "The factored force along the deck at this level, such as the bearing's friction."
        ),
    ] = Field(default=0.0, ge=-_FORCE, le=_FORCE)
    transverse_moment_kNm: Annotated[
        float,
        Description("Moment across the deck", "The factored moment across the deck that is applied at this level."),
    ] = Field(default=0.0, ge=-_MOMENT, le=_MOMENT)
    longitudinal_moment_kNm: Annotated[
        float,
        Description("Moment along the deck", "The factored moment along the deck that is applied at this level."),
    ] = Field(default=0.0, ge=-_MOMENT, le=_MOMENT)
    transverse_wind_kN_m: Annotated[
        float,
        Description(
            "Wind across the deck", "The factored wind across the deck, on each metre from the base up to this level."
        ),
    ] = Field(default=0.0, ge=-2000, le=2000)
    longitudinal_wind_kN_m: Annotated[
        float,
        Description(
            "Wind along the deck", "The factored wind along the deck, on each metre from the base up to this level."
        ),
    ] = Field(default=0.0, ge=-2000, le=2000)


class LoadColumns(CombinationColumns):
    """A pier's horizontal loads: one combination as plain columns, a list of combinations, and listed loads."""

    combinations: Annotated[
        tuple[Combination, ...] | None,
        Description(
            "Combinations",
            "A list of combinations of loads, beside the one that the plain columns give. Give it in a YAML file.",
        ),
    ] = Field(default=None, max_length=200)
    dead_loads: Annotated[
        tuple[Load, ...] | None,
        Description(
            "Dead loads",
            "A list of loads that stay constant while the `live_loads` are raised. The pier's weight is added. Give "
            "it in a YAML file.",
            if_not_given="both the permanent and the design load are tried",
        ),
    ] = Field(default=None, max_length=100)
    live_loads: Annotated[
        tuple[Load, ...] | None,
        Description(
            "Live loads", "A list of loads that are raised together until the pier collapses. Give it in a YAML file."
        ),
    ] = Field(default=None, max_length=100)


class MethodColumns(Inputs):
    """The method that verifies a pier's combinations, and the values that only the simplified methods use."""

    transverse_code: Annotated[
        Literal["en1992", "aashto_1994"],
        Description(
            "Code across the deck",
            "The code by which the combinations are verified. `aashto_1994` takes the moment magnification of the "
            "AASHTO LRFD specifications of 1994.",
        ),
    ] = "en1992"
    transverse_method: Annotated[
        Literal["general", "nominal_curvature", "nominal_stiffness", "fip_1996"] | None,
        Description(
            "Method across the deck",
            "The second-order method for the combinations. `general` is the analysis in three dimensions; the others "
            "are simplified methods. Leave it out with AASHTO.",
            if_not_given="general; but nominal_curvature with a `biaxial_exponent`, or a `transverse_length_factor` "
            "other than 2",
            clause="EN 1992-1-1 5.8.6 (general), 5.8.7 (nominal stiffness) and 5.8.8 (nominal curvature)",
        ),
    ] = None
    transverse_length_factor: Annotated[
        float,
        Description(
            "Effective length / L, across",
            "The effective length l0 for buckling across the deck, divided by the height. Only a simplified method "
            "can take another value than the default.",
        ),
    ] = Field(default=2.0, ge=0.5, le=5)
    longitudinal_length_factor: Annotated[
        float,
        Description(
            "Effective length / L, along",
            "The effective length l0 for buckling along the deck, divided by the height. A simplified method uses it "
            "only to decide whether the two directions may be verified apart.",
            clause="EN 1992-1-1 5.8.9(3)",
        ),
    ] = Field(default=2.0, ge=0.5, le=5)
    biaxial_exponent: Annotated[
        float | None,
        Description(
            "Biaxial exponent",
            "The exponent of a simplified method's interaction formula for biaxial bending.",
            if_not_given="by eq. 5.39; 1 for FIP 1996 and for polygons",
            clause="EN 1992-1-1 eq. 5.39",
        ),
    ] = Field(default=None, ge=1, le=2)
    second_order_curvature_per_m: Annotated[
        float | None,
        Description(
            "Second-order curvature",
            "The curvature 1/r with which `fip_1996` adds the moment N·(1/r)·l0²/10. That method needs this or "
            "`second_order_eccentricity_m`.",
        ),
    ] = Field(default=None, ge=0, le=0.05)
    second_order_eccentricity_m: Annotated[
        float | None,
        Description(
            "Second-order eccentricity",
            "The eccentricity e with which `fip_1996` adds the moment N·e. That method needs this or "
            "`second_order_curvature_per_m`.",
        ),
    ] = Field(default=None, ge=0, le=10)
    confinement: Annotated[
        Literal["ties", "spiral"] | None,
        Description(
            "Confinement",
            "The kind of transverse reinforcement, for `aashto_1994` only. It sets the cap on the axial load, among "
            "other rules.",
            if_not_given="ties",
        ),
    ] = None
    braced: Annotated[
        bool | None,
        Description(
            "Braced against sway",
            "Whether the pier's top is braced against sway across the deck, for `aashto_1994` only.",
            if_not_given="no",
        ),
    ] = None
    bent_load_ratio: Annotated[
        float | None,
        Description(
            "Bent's ΣPu / ΣPc",
            "The sum of the factored axial loads over the sum of the buckling loads, for all columns of a bent that "
            "sways. It is for `aashto_1994` only.",
            if_not_given="the pier's own ratio",
        ),
    ] = Field(default=None, ge=0, le=10)


class TransverseColumns(MethodColumns, LoadColumns):
    """A pier's horizontal loads together with the method that verifies them."""

    @property
    def transverse_combinations(self) -> tuple[Combination, ...]:
        """Return the combination in the plain columns, if there is one, and then the listed combinations.

        Plain columns that are all zero or blank make no combination.
        """
        given = {column: self.__dict__[column] for column in _COLUMNS if self.__dict__[column] is not None}
        has_loads = any(given.get(column) for column in _LOAD_COLUMNS)
        listed = self.combinations or ()
        return (Combination(**given), *listed) if has_loads else listed

    @property
    def is_cantilever_across(self) -> bool:
        """Return whether the pier's top is free to sway across the deck."""
        return self.transverse_length_factor >= 2 and not self.braced

    @property
    def has_transverse_loads(self) -> bool:
        """Return whether the pier has a combination or listed live loads."""
        return bool(self.live_loads or self.transverse_combinations)

    @property
    def largest_transverse_force(self) -> float:
        """Return the largest factored force across the deck at the top, in kN. The bearings' guides carry this force.

        Each combination counts on its own. The listed dead and live loads at the top count together.
        """
        in_combinations = [abs(combination.transverse_force_kN or 0.0) for combination in self.transverse_combinations]
        loads = (*(self.dead_loads or ()), *(self.live_loads or ()))
        height = getattr(self, "height_m", None)
        at_top = sum(load.transverse_force_kN for load in loads if load.level_m in (None, height))
        return max([abs(at_top), *in_combinations])


def conflicts(values: Mapping[str, Any]) -> Conflicts:
    """Yield the column and the cause where the horizontal loads and their method do not fit together.

    In `values`, a column that was not given is None. A column that is faulty in itself is left out.
    """
    given = {column: value for column, value in values.items() if value is not None and value != ()}
    loads = " or ".join(_HORIZONTAL_LOADS)
    if all(column in values and column not in given for column in _HORIZONTAL_LOADS):
        stray = [column for column in _LOAD_COLUMNS if given.get(column)]
        if given.get("temperature_share", 1) != 1:
            stray.append("temperature_share")
        yield from ((column, f"it belongs to a combination: give {loads} too") for column in stray)
    for number, combination in enumerate(given.get("combinations", ()), 1):
        if all(getattr(combination, column) is None for column in (*_HORIZONTAL_LOADS, "longitudinal_force_kN")):
            yield "combinations", f"number {number} needs {loads}"
    names = [combination.name for combination in given.get("combinations", ()) if combination.name]
    yield from (("combinations", f"the name {n!r} is repeated") for n in dict.fromkeys(names) if names.count(n) > 1)
    yield from _load_conflicts(values, given)
    is_combined = any(given.get(column) for column in (*_LOAD_COLUMNS, "combinations"))
    if (
        is_combined
        and names_a_simplified_method(given)
        and (given.get("laws"), given.get("transverse_code")) == ("nonlinear", "en1992")
    ):
        for column in ("concrete_table", "steel_table"):
            if column in given:
                remedy = "set laws to design, or use the general method"
                yield column, f"a simplified method needs the design stress-strain laws: {remedy}"
    if "transverse_code" in given and "transverse_method" in values:
        yield from _method_conflicts(given)


def _simplified_only_columns(values: Mapping[str, Any]) -> list[str]:
    """Return the columns that only a simplified method can follow, and that differ from their defaults."""
    return [column for column, default in _SIMPLIFIED_ONLY.items() if values.get(column, default) != default]


def names_a_simplified_method(values: Mapping[str, Any]) -> bool:
    """Return whether a pier's columns ask for a simplified method.

    They do so by the method's name, by the AASHTO code, or by a column that only a simplified method uses.
    """
    is_named = (
        values.get("transverse_method") not in (None, "general") or values.get("transverse_code") == "aashto_1994"
    )
    return is_named or bool(_simplified_only_columns(values))


def _is_zero(load: Load) -> bool:
    """Return whether every force and moment of a listed load is zero."""
    return not any(load.model_dump(exclude={"level_m"}).values())


def _load_conflicts(values: Mapping[str, Any], given: Mapping[str, Any]) -> Conflicts:
    """Yield the column and the cause where listed loads have nothing to raise to collapse, or lie above the top.

    `values` has None for each blank column, and `given` leaves the blank columns out.
    """
    if "dead_loads" in given and "live_loads" in values and "live_loads" not in given:
        yield "dead_loads", "give live_loads too: they are what is raised to collapse"
    if "live_loads" in given and all(map(_is_zero, given["live_loads"])):
        yield "live_loads", "they are all zero, so no factor on them leads to collapse"
    for column in ("dead_loads", "live_loads"):
        for number, load in enumerate(given.get(column, ()), 1):
            if (load.level_m or 0) > given.get("height_m", float("inf")):
                yield column, f"number {number} is at {load.level_m:g} m, above the top of the pier"


def _method_conflicts(given: Mapping[str, Any]) -> Conflicts:
    """Yield the column and the cause for each column that the chosen code or method needs, or cannot use."""
    is_aashto, is_fip = given["transverse_code"] == "aashto_1994", given.get("transverse_method") == "fip_1996"
    if is_aashto:
        unused = [column for column in ("transverse_method", "biaxial_exponent") if column in given]
        yield from ((column, "AASHTO has its own rule; leave this out") for column in unused)
        if "section" in given and given["section"].tendons:
            yield "transverse_code", "the AASHTO rules here are for reinforced concrete, and the section has tendons"
        if given.get("braced") and "bent_load_ratio" in given:
            yield "bent_load_ratio", "it applies to a bent that sways, and this one is braced"
    else:
        yield from ((c, "it applies only with transverse_code aashto_1994") for c in _AASHTO_ONLY if c in given)
    if given.get("transverse_method") == "general":
        cause = "the general method takes the top as free across the deck; leave this out, or name a simplified method"
        yield from ((column, cause) for column in _simplified_only_columns(given))
    second_order = [column for column in _FIP_ONLY if column in given]
    if not is_fip:
        yield from ((column, "it applies only with transverse_method fip_1996") for column in second_order)
    elif len(second_order) != 1 and not is_aashto:
        yield "transverse_method", f"fip_1996 needs {' or '.join(_FIP_ONLY)}, and not both"
