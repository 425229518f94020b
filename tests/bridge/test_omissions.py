"""Input that a viaduct's file leaves out never gives a safe verdict without a note."""

import pytest

from pierlib import Viaduct, viaduct
from tests.bridge.conftest import DECK
from tests.piers import rating

FIXED = {"bearing": "fixed"}
RAIL = {"traffic": "rail", "tracks": 2, "alpha_rail": 1.21}
LOADS = {"permanent_load_kN": 14_000, "design_load_kN": 24_000}
TALL = LOADS | {"height_m": 45, "width_m": 2.0, "depth_m": 4.0, "wall_m": 0.3}
FIXED_PIER = LOADS | FIXED | {"height_m": 24, "width_m": 5, "depth_m": 2.4, "wall_m": 0.3, "design_load_kN": 26_000}
RAIL_PIER = FIXED | {"height_m": 20, "width_m": 6, "depth_m": 2.4, "wall_m": 0.35}
RAIL_PIER |= {"permanent_load_kN": 16_000, "design_load_kN": 32_000}
PADS = {"bearing": "elastomeric", "pad_length_m": 0.2, "pad_width_m": 0.2, "pad_layers": 10, "pad_layer_m": 0.012}


def two_spans(pier, span=60, deck=None, first=None, last=None, **more):
    abutment = {"kind": "abutment", "permanent_load_kN": 5000}
    supports = [
        abutment | {"name": "A1", "chainage_m": 0} | (first or {}),
        pier | {"name": "P1", "chainage_m": span},
        abutment | {"name": "A2", "chainage_m": 2 * span} | (last or {}),
    ]
    return Viaduct(deck=DECK | (deck or {}), supports=supports, **more)


def test_with_no_wind_the_slenderness_across_the_deck_decides():
    calm, windy = (viaduct(two_spans(TALL | wind, first=FIXED)) for wind in ({}, {"transverse_force_kN": 1}))
    assert (calm.supports[1].governs, calm.not_checked) == ("stability", ["wind", "wind_along"])
    assert calm.supports[1].reinforcement_cm2_m > 50
    assert windy.supports[1].reinforcement_cm2_m == pytest.approx(calm.supports[1].reinforcement_cm2_m, rel=0.02)


def test_the_optimum_without_wind_is_stable_across_the_deck():
    prices = {"concrete_m3": 130, "steel_t": 1300, "formwork_m2": 55}
    options = {"width_m": [1.5, 2, 3, 4, 5], "depth_m": [2, 2.5, 3, 3.5]}
    result = viaduct(two_spans(TALL, first=FIXED, options=options, prices=prices), optimise=True)
    assert result.optimum.choice["width_m"] >= 2
    assert {trial.status for trial in result.optimum.trials if trial.choice["width_m"] == 1.5} <= {"fails", "dearer"}
    assert "wind" in result.not_checked


def test_a_deck_without_traffic_says_that_braking_is_not_checked():
    result = viaduct(two_spans(FIXED_PIER, deck={"traffic": None}))
    assert "braking" in result.not_checked
    assert "braking" in result.supports[1].not_checked
    assert "braking" not in viaduct(two_spans(FIXED_PIER)).not_checked


def test_a_railways_deck_may_move_five_millimetres_under_braking():
    result = viaduct(two_spans(RAIL_PIER, 40, RAIL))
    movement = rating(result, "braking_movement")
    assert (result.safe, movement.resistance) == (False, 5)
    assert movement.demand is None or movement.demand > 54  # which the uncracked pier would move


def test_the_movement_under_braking_is_that_of_the_characteristic_force():
    spring = FIXED | {"stiffness_kN_m": 200_000}
    sliding = RAIL_PIER | {"bearing": "sliding"}
    tight, loose = (
        viaduct(two_spans(sliding, 40, RAIL | {"braking_movement_limit_mm": limit}, first=spring)) for limit in (5, 30)
    )
    assert rating(loose, "braking_movement").demand == pytest.approx(1.21 * (20 * 80 + 1000) / 200)
    assert (tight.safe, loose.safe) == (False, True)
    rigid = viaduct(two_spans(sliding, 40, RAIL, first=FIXED))
    assert "the movement under braking is not checked" in " ".join(rigid.notes)


def test_the_travel_takes_the_characteristic_sway():
    result = viaduct(two_spans(FIXED_PIER | {"bearing": "sliding"}, first=FIXED | {"stiffness_kN_m": 50_000}))
    own = (3e-4 + 20e-5) * result.supports[0].distance_m
    sway = result.joints[0].travel.lengthening_m - own
    assert 1 / 1.4 < sway / result.sway_m < 1 / 1.35  # friction has the factor 1.40, and braking 1.35


def test_a_given_moment_that_is_less_than_the_decks_gets_a_warning_with_both():
    pier = FIXED_PIER | {"transverse_force_kN": 1800}
    small, large = (viaduct(two_spans(pier | {"longitudinal_moment_kNm": moment})) for moment in (1000, 45_000))
    (warning,) = (note for note in small.supports[1].notes if "WARNING" in note)
    assert "1000 kNm" in warning
    assert float(warning.split(" kNm")[1].split()[-1]) > 30_000
    assert "WARNING" not in " ".join(large.supports[1].notes)


@pytest.mark.parametrize("where", ["pier", "last"])
def test_a_bearing_in_tension_fails_on_a_pier_and_on_an_abutment(where):
    def designed(**more):
        lifted = {"concurrent_load_kN": -500, "transverse_force_kN": 300} | more
        pier = {"height_m": 12, "width_m": 4, "depth_m": 1.8, "wall_m": 0.3}
        pier |= {"permanent_load_kN": 4000, "design_load_kN": 9000} | (lifted if where == "pier" else {})
        return viaduct(two_spans(pier, 40, first=FIXED, last=lifted if where == "last" else {}))

    assert (designed().safe, designed(hold_down=True).safe) == (False, True)


def test_an_abutments_pads_get_every_check():
    pads = PADS | {"permanent_load_kN": 12_000}
    pier = FIXED_PIER | {
        "height_m": 8,
        "width_m": 4,
        "depth_m": 1.8,
        "permanent_load_kN": 8000,
        "design_load_kN": 14_000,
    }
    strains = {"eps_temperature": 2e-4, "eps_shrinkage": 1e-4, "eps_creep": 1e-4}
    result = viaduct(two_spans(pier, 30, strains, first=pads, last=pads))
    assert {each.name for each in result.checks} >= {
        "pad_shear",
        "pad_strain",
        "pad_buckling",
        "pad_rotation",
        "pad_slip",
    }
    assert not result.safe
    assert rating(result, "pad_strain").demand > 60
    assert "Give the design load (design_load_kN)" in " ".join(result.supports[0].notes)


def test_a_row_of_fixed_bearings_under_simple_spans_is_named_as_the_cause(make_viaduct):
    result = viaduct(make_viaduct((10, 10, 10), deck={"continuous_deck": False}, piers=FIXED, A1=FIXED))
    assert result.verdict.startswith("NOT SAFE: the deck is modelled as one piece, so its fixed bearings restrain its")


def test_the_guides_friction_reaches_the_fixed_support():
    def force(wind, **more):
        pier = FIXED_PIER | {"bearing": "sliding", "transverse_force_kN": wind} | more
        return viaduct(two_spans(pier, first=FIXED, last={"transverse_force_kN": wind / 2})).longitudinal_force_kN

    assert force(1000) - force(0) == pytest.approx(0.20 * 1500)
    assert force(1000, guide="ptfe") - force(0) == pytest.approx(0.08 * 1000 + 0.20 * 500)


def test_wind_along_the_deck_on_a_fixed_pier_moves_the_deck():
    calm, windy = (viaduct(two_spans(FIXED_PIER | {"longitudinal_wind_kN_m": wind})) for wind in (0, 25))
    assert windy.supports[1].reinforcement_cm2_m > 1.1 * calm.supports[1].reinforcement_cm2_m
    assert ("wind_along" in calm.not_checked, "wind_along" in windy.not_checked) == (True, False)


def test_wind_on_a_fixed_pier_is_shared_even_with_no_braking_and_no_friction():
    pads = {"bearing": "elastomeric", "bearing_stiffness_kN_m": 8000}
    windy = FIXED_PIER | {"longitudinal_wind_kN_m": 8}
    result = viaduct(two_spans(windy, deck={"traffic": None}, first=pads, last=pads))
    assert result.longitudinal_force_kN == result.supports[1].permanent_force_kN == 0
    assert result.sway_m > 0
    assert "NO BRAKING" in result.verdict
