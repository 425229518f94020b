"""What an engineer should be told about a pier, beside what its checks say: above all, what its input leaves out."""

from collections.abc import Iterator

from pierlib.checks.combinations import analyse_combinations
from pierlib.checks.displacement import SCENARIO_WORDS
from pierlib.checks.finding import Finding
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.uplift import min_axial_load
from pierlib.pier import bearing, foundation
from pierlib.pier.model import Pier

_MIN_LOAD_FACTOR = 1.2  # a design load under so many times the permanent one can hardly be factored


def failure_in_words(finding: Finding) -> str:
    """Return why a pier fails a check, as words for the note on an unsafe pier or on an infeasible design.

    The check's title follows in brackets, with the displacement scenario or the load combination that decides it.
    """
    where = finding.title[0].lower() + finding.title[1:]
    if finding.scenario:
        where += f"; scenario {finding.scenario}" if finding.scenario in SCENARIO_WORDS else f"; {finding.scenario}"
    return f"{finding.failing} ({where})"


def _has_any(pier: Pier, *columns: str) -> bool:
    """Return whether any load combination or listed live load has a value other than zero in these input columns.

    The notes use it to tell the engineer which actions, such as wind or braking, the input leaves out.
    """
    loads = (*pier.transverse_combinations, *(pier.live_loads or ()))
    return any(getattr(load, column) for load in loads for column in columns)


def _lacks_braking(pier: Pier) -> bool:
    """Return whether the pier helps to hold the deck but is given no force along it, so that braking goes unchecked.

    A pier helps to hold the deck if its bearing does not slide, and no abutment holds the deck instead.
    """
    holds_the_deck = pier.bearing != "sliding" and not pier.held_by_deck
    return holds_the_deck and not (pier.longitudinal_force_kN or _has_any(pier, "longitudinal_force_kN"))


def not_checked(pier: Pier) -> list[str]:
    """Return the actions that the pier's input leaves out, of `wind`, `wind_along` and `braking`.

    The results list them, since "safe" covers only the loads that were given. A load of zero counts as left out.
    """
    is_left_out = {
        "wind": not _has_any(pier, "transverse_force_kN", "transverse_wind_kN_m"),
        "wind_along": not _has_any(pier, "longitudinal_wind_kN_m"),
        "braking": _lacks_braking(pier),
    }
    return [action for action in is_left_out if is_left_out[action]]


def _load_notes(pier: Pier) -> Iterator[str]:
    """Yield a note on each load or movement that seems to be missing from the pier's input, or unfactored.

    A verdict covers only the loads that were given, so such a mistake could let an unsafe pier pass.
    """
    if _lacks_braking(pier):
        yield (
            "WARNING: NO BRAKING FORCE IS GIVEN. The bearing does not slide, so the pier helps to hold the deck, and "
            "takes braking and the other piers' friction. Give its force along the deck (longitudinal_force_kN), or "
            "say that an abutment holds the deck (held_by_deck), or use `pierlib viaduct`"
        )
    if pier.design_load_kN < min(_MIN_LOAD_FACTOR, pier.gamma_g) * pier.permanent_load_kN:
        yield (
            f"WARNING: the design load (design_load_kN) is only {pier.design_load_kN / pier.permanent_load_kN:.2f} "
            "times the permanent load. It must include the traffic and all the partial factors"
        )
    has_deck_wind, has_shaft_wind = _has_any(pier, "transverse_force_kN"), _has_any(pier, "transverse_wind_kN_m")
    if has_deck_wind and not has_shaft_wind:
        yield "no wind on the shaft is given across the deck (transverse_wind_kN_m)"
    if has_shaft_wind and not has_deck_wind:
        yield "WARNING: wind on the shaft is given, but none from the deck (transverse_force_kN), which is usually more"
    if not pier.self_weight:
        yield "the pier's own weight is left out, as the input asks (self_weight)"
    if pier.distance_m and not pier.eps_temperature:
        yield "WARNING: the thermal strain (eps_temperature) is zero, so the deck does not move with the temperature"
    if pier.bearing == "sliding" and not (pier.distance_m or pier.extra_displacement_m):
        yield (
            "the distance from the fixed point (distance_m) is zero, so the deck never moves the pier, "
            "and the bearing brings it no friction"
        )


def _bearing_notes(pier: Pier) -> Iterator[str]:
    """Yield a note on each thing that is assumed of the pier's bearings, or that is not checked in them.

    They concern the guide, a hold-down force, a bearing that may lift, and elastomeric pads with no given layers.
    The pier may pass every check without these being right, so the engineer must verify them.
    """
    if pier.bearing == "sliding" and pier.largest_transverse_force:
        if "guide" not in pier.model_fields_set:
            friction = bearing.GUIDE_FRICTION[pier.guide]
            yield (
                "the bearing carries a force across the deck, so it has a guide: "
                f"{pier.guide}, with a friction of {friction:g}"
            )
        elif pier.guide == "none":
            yield "the guide is given as none, so something without friction must carry the force across the deck"
    if pier.hold_down and min_axial_load(pier) < 0:
        yield f"the bearings must hold the deck down with {-min_axial_load(pier):.0f} kN; they are not designed here"
    half_width = float(pier.shape_at(1.0).geometry.edges[:, 0].max())
    for combination in pier.transverse_combinations:
        load = pier.permanent_load_kN if combination.concurrent_load_kN is None else combination.concurrent_load_kN
        if not pier.hold_down and abs(combination.transverse_moment_kNm or 0.0) > load * half_width > 0:
            yield (
                "WARNING: with the moment across the deck (transverse_moment_kNm), the load acts outside the shaft's "
                "width, so one bearing may lift"
            )
            break
    if pier.bearing == "elastomeric" and not pier.pad_layers:
        yield "the pads are not checked, since only their stiffness is given"


def pier_notes(pier: Pier) -> Iterator[str]:
    """Yield the notes that follow from a pier's input alone, without any analysis. They go with every result.

    They point out missing loads, and what is assumed of the bearings, the base and a taper, which a verdict rests on.
    """
    yield from _load_notes(pier)
    yield from _bearing_notes(pier)
    has_spring = pier.soil_shear_modulus_MPa or pier.foundation_stiffness_kNm_rad
    if (pier.footing_length_m or pier.footing_width_m) and not has_spring:
        yield (
            "the base is taken as rigid: the footing's sizes give a spring only with the soil's shear modulus "
            "(soil_shear_modulus_MPa)"
        )
    if pier.is_tapered:
        yield "the pier is tapered, so Pw refers to its base, and the closed form is only a guide"


def sliding_notes(reinforced: Reinforced) -> Iterator[str]:
    """Yield notes on what the verdict rests on, if the pier is safe only because its bearing slides before it fails.

    It is enough that this holds in one scenario of the deck's displacement, or in one load combination.
    A higher friction or a more flexible base could then make the pier unsafe, so the engineer is told of both.
    """
    pier = reinforced.pier
    if not (
        any(result.relies_on_sliding and result.sliding <= 1 for result in reinforced.scenarios.values())
        or any(results.relies_on_sliding for results in analyse_combinations(reinforced))
    ):
        return
    # The pier's resistance to the friction force has a safety margin in two cases. Either a scenario "…_factored" has
    # the axial load, and so the friction, times γRd·γO, or the design stress-strain laws hold the materials' factors.
    has_safety_margin = "A_factored" in reinforced.scenarios or pier.laws == "design"
    margin = "" if has_safety_margin else ", which carries no resistance factor here"
    yield f"the pier relies on the bearing sliding{margin}: keep the bearing inspected"
    if not (pier.friction or pier.bearing_pressure_MPa):
        yield (
            f"the friction of {bearing.friction(pier):.3g} holds only for PTFE under "
            f"{bearing.MIN_FRICTION_PRESSURE:g} MPa or more from the permanent load. A lower pressure needs more "
            "reinforcement: give the bearing's contact pressure (bearing_pressure_MPa)"
        )
    if foundation.stiffness(pier) == foundation.RIGID:
        yield (
            "the base is taken as rigid, which overestimates the force with which the pier makes the bearing slide: "
            "give the foundation's rotational stiffness (foundation_stiffness_kNm_rad)"
        )
