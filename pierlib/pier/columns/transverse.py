"""The columns that give a pier's combinations of loads, and the method that checks them. See docs/combinations.md."""

from collections.abc import Iterator, Mapping
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field

_FORCE, _MOMENT = 1e6, 1e8  # kN and kNm; beyond these a unit was mistaken
_ACROSS = ("transverse_force_kN", "transverse_moment_kNm", "transverse_wind_kN_m")
_OWN_LOADS = (*_ACROSS, "longitudinal_wind_kN_m")  # each of them makes a combination
_SIMPLIFIED_ONLY = {"transverse_length_factor": 2.0, "biaxial_exponent": None}  # with their defaults
_FIP_ONLY = ("second_order_curvature_per_m", "second_order_eccentricity_m")
_AASHTO_ONLY = ("confinement", "braced", "bent_load_ratio")


class _Actions(BaseModel):
    """Factored actions that occur together. Positive forces and moments bend the pier the same way."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    transverse_force_kN: float | None = Field(None, ge=-_FORCE, le=_FORCE)  # at the top
    transverse_moment_kNm: float | None = Field(None, ge=-_MOMENT, le=_MOMENT)  # at the top
    transverse_wind_kN_m: float | None = Field(None, ge=-2000, le=2000)  # on each metre of the height
    longitudinal_wind_kN_m: float | None = Field(None, ge=-2000, le=2000)  # the same along the deck, in either sense
    concurrent_load_kN: float | None = Field(None, ge=-4e6, le=4e6)  # axial, at the top; tension is negative
    longitudinal_moment_kNm: float | None = Field(None, ge=-_MOMENT, le=_MOMENT)  # at the base, with second order
    permanent_moment_kNm: float | None = Field(None, ge=0, le=_MOMENT)  # the lasting part of the transverse base moment
    temperature_share: float | None = Field(None, ge=0, le=1)  # of the deck's thermal strain; all of it unless given


_COLUMNS = tuple(_Actions.model_fields)
_LOAD_COLUMNS = tuple(column for column in _COLUMNS if column != "temperature_share")


class Combination(_Actions):
    """One of several combinations."""

    name: str | None = Field(None, min_length=1, max_length=200)
    longitudinal_force_kN: float | None = Field(None, ge=-_FORCE, le=_FORCE)  # at the top, on top of the pier's own


class Load(BaseModel):
    """Factored forces and moments at one level, for the general biaxial method. Compression is positive."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    level_m: float | None = Field(None, gt=0, le=300)  # above the base; the top unless given
    axial_load_kN: float = Field(0.0, ge=-4e6, le=4e6)
    transverse_force_kN: float = Field(0.0, ge=-_FORCE, le=_FORCE)
    longitudinal_force_kN: float = Field(0.0, ge=-_FORCE, le=_FORCE)
    transverse_moment_kNm: float = Field(0.0, ge=-_MOMENT, le=_MOMENT)
    longitudinal_moment_kNm: float = Field(0.0, ge=-_MOMENT, le=_MOMENT)
    transverse_wind_kN_m: float = Field(0.0, ge=-2000, le=2000)  # on each metre from the base up to the level
    longitudinal_wind_kN_m: float = Field(0.0, ge=-2000, le=2000)


class TransverseProperties(_Actions):
    """The transverse columns of a pier: one combination as plain columns, or several, and how to check them."""

    combinations: tuple[Combination, ...] | None = Field(None, max_length=200)
    dead_loads: tuple[Load, ...] | None = Field(None, max_length=100)
    live_loads: tuple[Load, ...] | None = Field(None, max_length=100)

    transverse_code: Literal["en1992", "aashto_1994"] = "en1992"
    transverse_method: Literal["general", "nominal_curvature", "nominal_stiffness", "fip_1996"] | None = None
    transverse_length_factor: float = Field(2.0, ge=0.5, le=5)
    longitudinal_length_factor: float = Field(2.0, ge=0.5, le=5)
    biaxial_exponent: float | None = Field(None, ge=1, le=2)
    second_order_curvature_per_m: float | None = Field(None, ge=0, le=0.05)
    second_order_eccentricity_m: float | None = Field(None, ge=0, le=10)
    confinement: Literal["ties", "spiral"] | None = None
    braced: bool | None = None
    bent_load_ratio: float | None = Field(None, ge=0, le=10)

    @property
    def transverse_combinations(self) -> tuple[Combination, ...]:
        """The combination in the plain columns, if there is one, and then those listed.

        Columns that are all zero are no combination, as blank ones are none.
        """
        given = {column: self.__dict__[column] for column in _COLUMNS if self.__dict__[column] is not None}
        has_loads = any(given.get(column) for column in _LOAD_COLUMNS)
        return ((Combination(**given),) if has_loads else ()) + (self.combinations or ())

    @property
    def is_cantilever_across(self) -> bool:
        """Whether the top is free to sway across the deck."""
        return self.transverse_length_factor >= 2 and not self.braced

    @property
    def has_transverse_loads(self) -> bool:
        return bool(self.live_loads or self.transverse_combinations)

    @property
    def largest_transverse_force(self) -> float:
        """At the top, in kN: what the bearings' guides carry."""
        in_combinations = [abs(each.transverse_force_kN or 0.0) for each in self.transverse_combinations]
        loads = (*(self.dead_loads or ()), *(self.live_loads or ()))
        height = getattr(self, "height_m", None)
        at_top = sum(load.transverse_force_kN for load in loads if load.level_m in (None, height))
        return max([abs(at_top), *in_combinations])


def transverse_conflicts(values: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    """(column, cause) for transverse columns that do not fit together; `values` is as `model.conflicts` takes it."""
    given = {column: value for column, value in values.items() if value is not None and value != ()}
    loads = " or ".join(_OWN_LOADS)
    if all(column in values and column not in given for column in _OWN_LOADS):
        stray = [column for column in _LOAD_COLUMNS if given.get(column)]
        stray += ["temperature_share"] * (given.get("temperature_share", 1) != 1)
        yield from ((column, f"it belongs to a combination: give {loads} too") for column in stray)
    for number, combination in enumerate(given.get("combinations", ()), 1):
        if all(getattr(combination, column) is None for column in (*_OWN_LOADS, "longitudinal_force_kN")):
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
                yield column, "a simplified method needs the design laws: set laws to design, or use the general method"
    if "transverse_code" in given and "transverse_method" in values:
        yield from _method_conflicts(given)


def _of_simplified_methods(values: Mapping[str, Any]) -> list[str]:
    """The columns that are given, and that only a simplified method can follow."""
    return [column for column, default in _SIMPLIFIED_ONLY.items() if values.get(column, default) != default]


def names_a_simplified_method(values: Mapping[str, Any]) -> bool:
    """Whether a pier's columns ask for a simplified method: by its name, its code, or a column that only it uses."""
    is_named = (
        values.get("transverse_method") not in (None, "general") or values.get("transverse_code") == "aashto_1994"
    )
    return is_named or bool(_of_simplified_methods(values))


def _load_conflicts(values: Mapping[str, Any], given: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    if "dead_loads" in given and "live_loads" in values and "live_loads" not in given:
        yield "dead_loads", "give live_loads too: they are what is raised to collapse"
    if "live_loads" in given and not any(any(e.model_dump(exclude={"level_m"}).values()) for e in given["live_loads"]):
        yield "live_loads", "they are all zero, so no factor on them leads to collapse"
    for column in ("dead_loads", "live_loads"):
        for number, load in enumerate(given.get(column, ()), 1):
            if (load.level_m or 0) > given.get("height_m", float("inf")):
                yield column, f"number {number} is at {load.level_m:g} m, above the top of the pier"


def _method_conflicts(given: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    is_aashto, is_fip = given["transverse_code"] == "aashto_1994", given.get("transverse_method") == "fip_1996"
    if is_aashto:
        spare = [column for column in ("transverse_method", "biaxial_exponent") if column in given]
        yield from ((column, "AASHTO has its own rule; leave this out") for column in spare)
        if "section" in given and given["section"].tendons:
            yield "transverse_code", "the AASHTO rules here are for reinforced concrete, and the section has tendons"
        if given.get("braced") and "bent_load_ratio" in given:
            yield "bent_load_ratio", "it applies to a bent that sways, and this one is braced"
    else:
        yield from ((c, "it applies only with transverse_code aashto_1994") for c in _AASHTO_ONLY if c in given)
    if given.get("transverse_method") == "general":
        cause = "the general method takes the top as free across the deck; leave this out, or name a simplified method"
        yield from ((column, cause) for column in _of_simplified_methods(given))
    second_order = [column for column in _FIP_ONLY if column in given]
    if not is_fip:
        yield from ((column, "it applies only with transverse_method fip_1996") for column in second_order)
    elif len(second_order) != 1 and not is_aashto:
        yield "transverse_method", f"fip_1996 needs {' or '.join(_FIP_ONLY)}, and not both"
