"""What an engineer should be told about a pier, beside what its checks say: above all, what its input leaves out."""

from collections.abc import Iterator

from pierlib.checks.combinations import verified
from pierlib.checks.finding import Finding
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.uplift import min_axial_load
from pierlib.pier import bearing, foundation
from pierlib.pier.model import Pier

_MIN_LOAD_FACTOR = 1.2  # a design load under so many times the permanent one can hardly be factored


def failing(finding: Finding) -> str:
    """Why a pier is unsafe."""
    where = f"{finding.name}, {finding.scenario}" if finding.scenario else finding.name
    return f"{finding.failing} ({where})"


def _has_any(pier: Pier, *columns: str) -> bool:
    """Whether a combination or a listed load has a value other than zero in one of these columns."""
    loads = (*pier.transverse_combinations, *(pier.live_loads or ()))
    return any(getattr(load, column) for load in loads for column in columns)


def _lacks_braking(pier: Pier) -> bool:
    holds_the_deck = pier.bearing != "sliding" and not pier.held_by_deck
    return holds_the_deck and not (pier.longitudinal_force_kN or _has_any(pier, "longitudinal_force_kN"))


def not_checked(pier: Pier) -> list[str]:
    """The actions that the input leaves out: `wind`, `wind_along` and `braking`. A zero counts as left out."""
    is_left_out = {
        "wind": not _has_any(pier, "transverse_force_kN", "transverse_wind_kN_m"),
        "wind_along": not _has_any(pier, "longitudinal_wind_kN_m"),
        "braking": _lacks_braking(pier),
    }
    return [action for action in is_left_out if is_left_out[action]]


def _load_notes(pier: Pier) -> Iterator[str]:
    if _lacks_braking(pier):
        yield (
            "WARNING: NO BRAKING FORCE IS GIVEN. Its bearing does not slide, so it helps to hold the deck, and takes "
            "braking and the other piers' friction: give longitudinal_force_kN, or held_by_deck if an abutment holds "
            "the deck, or use `pierlib viaduct`"
        )
    if pier.design_load_kN < min(_MIN_LOAD_FACTOR, pier.gamma_g) * pier.permanent_load_kN:
        yield (
            f"WARNING: design_load_kN is only {pier.design_load_kN / pier.permanent_load_kN:.2f} times the "
            "permanent load. It must hold the traffic and all the partial factors"
        )
    has_deck_wind, has_shaft_wind = _has_any(pier, "transverse_force_kN"), _has_any(pier, "transverse_wind_kN_m")
    if has_deck_wind and not has_shaft_wind:
        yield "no wind on its shaft is given across the deck (transverse_wind_kN_m)"
    if has_shaft_wind and not has_deck_wind:
        yield "WARNING: wind on its shaft is given, but none from the deck (transverse_force_kN), which is usually more"
    if not pier.self_weight:
        yield "its own weight is left out, as self_weight says"
    if pier.distance_m and not pier.eps_temperature:
        yield "WARNING: eps_temperature is zero, so the deck does not move with the temperature"
    if pier.bearing == "sliding" and not (pier.distance_m or pier.extra_displacement_m):
        yield "its distance_m is zero, so the deck never moves it, and its bearing brings it no friction"


def _bearing_notes(pier: Pier) -> Iterator[str]:
    if pier.bearing == "sliding" and pier.largest_transverse_force:
        if "guide" not in pier.model_fields_set:
            friction = bearing.GUIDE_FRICTION[pier.guide]
            yield (
                "its bearing carries a force across the deck, so it has a guide: "
                f"{pier.guide}, with a friction of {friction:g}"
            )
        elif pier.guide == "none":
            yield "its guide is given as none, so something without friction must carry the force across the deck"
    if pier.hold_down and min_axial_load(pier) < 0:
        yield f"its bearings must hold the deck down with {-min_axial_load(pier):.0f} kN; they are not designed here"
    half_width = float(pier.shape_at(1.0).geometry.edges[:, 0].max())
    for each in pier.transverse_combinations:
        load = pier.permanent_load_kN if each.concurrent_load_kN is None else each.concurrent_load_kN
        if not pier.hold_down and abs(each.transverse_moment_kNm or 0.0) > load * half_width > 0:
            yield "WARNING: with transverse_moment_kNm the load acts outside the shaft's width, so one bearing may lift"
            break
    if pier.bearing == "elastomeric" and not pier.pad_layers:
        yield "the pads are not checked, since only their stiffness is given"


def pier_notes(pier: Pier) -> Iterator[str]:
    """What can be said from the input alone."""
    yield from _load_notes(pier)
    yield from _bearing_notes(pier)
    if (pier.footing_length_m or pier.footing_width_m) and not (
        pier.soil_shear_modulus_MPa or pier.foundation_stiffness_kNm_rad
    ):
        yield "the base is taken as rigid: the footing's sizes need soil_shear_modulus_MPa to give a spring"
    if pier.is_tapered:
        yield "tapered: Pw refers to the base, and the closed form is only a guide"


def sliding_notes(reinforced: Reinforced) -> Iterator[str]:
    """For a pier that is safe only because its bearing slides first: what that rests on."""
    pier = reinforced.pier
    if not (
        any(result.relies_on_sliding and result.sliding <= 1 for result in reinforced.scenarios.values())
        or any(found.relies_on_sliding for found in verified(reinforced))
    ):
        return
    is_factored = "A_factored" in reinforced.scenarios or pier.laws == "design"
    margin = "" if is_factored else ", which carries no resistance factor here"
    yield f"it relies on the bearing sliding{margin}: keep the bearing inspected"
    if not (pier.friction or pier.bearing_pressure_MPa):
        yield (
            f"its friction of {bearing.friction(pier):.3g} holds only for PTFE under "
            f"{bearing.MIN_FRICTION_PRESSURE:g} MPa or more from the permanent load. "
            "A lower pressure needs more steel: give bearing_pressure_MPa"
        )
    if foundation.stiffness(pier) == foundation.RIGID:
        yield "its base is taken as rigid, which overrates the force that makes the bearing slide: give its spring"
