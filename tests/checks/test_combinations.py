"""What acts together on a pier, and what the verdict says of the actions that the input leaves out."""

import numpy as np
import pytest
from pydantic import ValidationError

from benchmarks.design import viaduct as viaduct_piers
from pierlib import check, design
from tests.piers import TALL, changed, rating, with_steel

SLIDES = {"height_m": 20, "design_load_kN": 37_000, "distance_m": 780}
WIND = {"transverse_force_kN": 1200, "transverse_wind_kN_m": 7}


@pytest.fixture
def box(make_pier):
    return lambda **changes: make_pier(Ec_MPa=None, **changes)


def notes_of(result):
    return "\n".join(result.notes)


class TestWithNoWindGiven:
    WALL = {"shape": "rectangle", "wall_m": None, "height_m": 20, "width_m": 0.8, "depth_m": 3, "distance_m": 20}  # noqa: RUF012

    def test_a_pier_that_buckles_across_the_deck_has_no_answer(self, box):
        found = design(box(**self.WALL, permanent_load_kN=7000, design_load_kN=12_000))
        assert (found.status, found.governs) == ("no_answer", "stability")
        assert "across the deck" in found.notes[0]
        assert "Enlarge its width" in found.notes[0]

    @pytest.mark.parametrize("held", [{}, {"bearing": "fixed", "held_by_deck": True}, {"relieving_friction": 0.05}])
    def test_nothing_along_the_deck_holds_it_across_it(self, box, held):
        elastic = {"concrete_table": ((0.008, 240.0),), "self_weight": False, "creep_coefficient": 0, "lean": 0}
        pier = box(**self.WALL | {"distance_m": 0}, **held, **elastic, reinforcement_cm2_m=1)
        euler = np.pi**2 * 30e6 * (3 * 0.8**3 / 12) / 40**2
        assert 0.95 * euler < rating(check(pier), "stability").resistance < 1.005 * euler

    def test_one_kilonewton_changes_nothing(self, box):
        calm, windy = (design(box(**TALL, transverse_force_kN=force)) for force in (None, 1))
        assert calm.reinforcement_cm2_m == windy.reinforcement_cm2_m < 7.7


@pytest.mark.parametrize(
    ("given", "left_out"),
    [
        ({}, ["wind", "wind_along"]),
        ({"transverse_force_kN": 0, "longitudinal_wind_kN_m": 0}, ["wind", "wind_along"]),
        ({"transverse_moment_kNm": 2000}, ["wind", "wind_along"]),
        (WIND, ["wind_along"]),
        ({"longitudinal_wind_kN_m": 5}, ["wind"]),
        ({"combinations": [WIND, {"longitudinal_wind_kN_m": 5}]}, []),
        ({"bearing": "fixed"}, ["wind", "wind_along", "braking"]),
        ({"bearing": "fixed", "held_by_deck": True}, ["wind", "wind_along"]),
        ({"bearing": "fixed", "combinations": [WIND | {"longitudinal_force_kN": 300}]}, ["wind_along"]),
    ],
)
def test_each_result_names_the_actions_that_are_left_out(box, given, left_out):
    pier = box(height_m=24, distance_m=40, **given)
    assert design(pier).not_checked == check(with_steel(pier, 30)).not_checked == left_out


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"design_load_kN": 20_000}, "WARNING: the design load (design_load_kN) is only 1.05 times"),
        ({"eps_temperature": 0}, "WARNING: the thermal strain (eps_temperature) is zero"),
        ({"distance_m": 0}, "the deck never moves the pier"),
        ({"self_weight": False}, "own weight is left out"),
        ({"transverse_force_kN": 500}, "no wind on the shaft"),
        ({"transverse_wind_kN_m": 5}, "but none from the deck"),
        ({"transverse_moment_kNm": 70_000}, "one bearing may lift"),
        ({"transverse_force_kN": 500, "guide": "none"}, "something without friction must carry"),
        ({"live_loads": [{"transverse_force_kN": 500}]}, "act without the deck's displacement"),
    ],
)
def test_other_omissions_get_a_note(box, given, words):
    plain = {"height_m": 24, "distance_m": 40, "reinforcement_cm2_m": 30}
    assert words in notes_of(check(box(**plain | given)))
    assert words not in notes_of(check(box(**plain, **WIND)))


def test_a_bearing_under_a_force_across_the_deck_has_a_guide_whose_friction_counts(box):
    pier = box(**SLIDES | {"height_m": 17}, transverse_force_kN=2000)
    unguided, ptfe, default = (design(changed(pier, **guide)) for guide in ({"guide": "none"}, {"guide": "ptfe"}, {}))
    assert default.reinforcement_cm2_m == design(changed(pier, guide="composite")).reinforcement_cm2_m
    assert unguided.reinforcement_cm2_m <= ptfe.reinforcement_cm2_m < default.reinforcement_cm2_m
    assert not check(with_steel(pier, unguided.reinforcement_cm2_m)).safe
    assert "it has a guide: composite" in notes_of(default)
    windy = next(row for row in default.foundation_loads if row.combination.startswith("combination 1, heavy"))
    assert windy.H_longitudinal_kN == pytest.approx(0.05 * 37_000 + 0.2 * 2000, rel=1e-3)


def test_a_pier_that_relies_on_the_least_friction_names_the_pressure_that_this_needs(box):
    by_default, at_30, at_20 = (design(box(**SLIDES, bearing_pressure_MPa=pressure)) for pressure in (None, 30, 20))
    assert "only for PTFE under 30 MPa or more" in notes_of(by_default)
    assert "30 MPa" not in notes_of(at_20) + notes_of(design(box(height_m=30, distance_m=30)))
    assert by_default.reinforcement_cm2_m == pytest.approx(at_30.reinforcement_cm2_m, rel=0.1)
    assert at_20.reinforcement_cm2_m > 2 * by_default.reinforcement_cm2_m


@pytest.mark.parametrize("lean", [{}, {"lean": 0.005}])
def test_the_steel_has_no_step_where_cracks_govern(box, lean):
    """It rises steeply while the pier begins to crack, but thicker bars bring no jump."""
    given = {"width_m": 6.72, "depth_m": 2.83, "concrete": "C40/50", "distance_m": 214} | lean
    given |= {"permanent_load_kN": 27_310, "design_load_kN": 52_220}
    heights = np.linspace(34, 36, 41)
    steel = np.array([design(box(**given, height_m=height)).reinforcement_cm2_m for height in heights])
    assert np.abs(np.diff(np.log(steel))).max() < 0.04


@pytest.mark.parametrize(("height", "lean"), [(3, 0.005), (4, 0.005), (25, 0.002), (100, 0.001)])
def test_the_imperfection_falls_with_the_height_unless_it_is_given(box, height, lean):
    assert box(height_m=height).lean == pytest.approx(lean)
    assert box(height_m=height, lean=0.005).lean == 0.005


def test_the_closed_form_keeps_the_imperfection_of_the_thesis(box):
    assert design(box()).Pw_closed_form == design(box(lean=0.005)).Pw_closed_form


def test_a_share_of_the_temperature_is_the_same_as_less_of_it(box):
    given = WIND | {"distance_m": 420, "reinforcement_cm2_m": 45}
    whole, share, less = (
        check(box(**given, **more)).transverse["utilisation"]
        for more in ({}, {"temperature_share": 0.6}, {"eps_temperature": 0.6 * 3e-4})
    )
    assert share == pytest.approx(less, rel=1e-6)
    assert share < 0.95 * whole


def test_wind_along_the_deck_bends_a_fixed_pier_and_reaches_its_foundation(box):
    given = {"bearing": "fixed", "distance_m": 0, "height_m": 30, "longitudinal_force_kN": 600, "lean": 0}
    calm, windy = design(box(**given)), design(box(**given, longitudinal_wind_kN_m=20))
    assert windy.reinforcement_cm2_m > 1.2 * calm.reinforcement_cm2_m
    row = next(row for row in windy.foundation_loads if row.combination == "combination 1, light")
    assert row.H_longitudinal_kN == pytest.approx(600 + 20 * 30, rel=1e-3)
    assert 1 < row.M_longitudinal_kNm / (600 * 30 + 20 * 30**2 / 2) < 1.3


def test_the_wind_acts_in_service_and_on_the_foundation(box):
    given = {"height_m": 30, "distance_m": 200, "reinforcement_cm2_m": 40, "exposure": "XD3"}
    calm, windy = check(box(**given)), check(box(**given, **WIND))
    assert rating(windy, "concrete_stress").demand > 1.15 * rating(calm, "concrete_stress").demand
    row = next(row for row in windy.foundation_loads if row.combination.startswith("characteristic, combination 1"))
    assert row.H_transverse_kN == pytest.approx((1200 + 7 * 30) / 1.35)
    assert 1 < row.M_transverse_kNm / ((1200 * 30 + 7 * 30**2 / 2) / 1.35) < 1.15


@pytest.mark.parametrize("bearing", [{}, {"bearing": "fixed", "held_by_deck": True}])
@pytest.mark.parametrize(
    "lifted",
    [
        {"concurrent_load_kN": -500, "transverse_force_kN": 300},
        {"combinations": [WIND, {"concurrent_load_kN": -500, "transverse_force_kN": 300}]},
        {"dead_loads": [{"axial_load_kN": 1000}], "live_loads": [{"axial_load_kN": -1500, "transverse_force_kN": 300}]},
    ],
)
def test_a_bearing_in_tension_fails_unless_it_holds_the_deck_down(box, bearing, lifted):
    pier = box(height_m=12, distance_m=10, **bearing, **lifted)
    assert (design(pier).status, design(pier).governs) == ("no_answer", "bearing_uplift")
    held = design(changed(pier, hold_down=True))
    assert held.status == "ok"
    assert "hold the deck down with 500 kN" in notes_of(held)


def test_a_given_k2_sets_the_crack_spacing(box):
    given = {"bearing": "fixed", "held_by_deck": True, "height_m": 28, "distance_m": 420, "reinforcement_cm2_m": 40}
    bending, ours, tension = (rating(check(box(**given, crack_k2=k2)), "cracking").demand for k2 in (0.5, None, 1))
    assert 0 < bending < ours < tension


def test_a_simplified_method_is_taken_only_where_it_is_named_or_needed(box):
    def method(**given):
        return check(box(**WIND, reinforcement_cm2_m=50, **given)).transverse["method"]

    assert method() == method(transverse_method="general") == "general"
    assert method(transverse_method="nominal_curvature") == method(transverse_length_factor=1) == "nominal_curvature"
    with pytest.raises(ValidationError, match="takes the top as free across the deck"):
        box(**WIND, transverse_method="general", transverse_length_factor=1)


@pytest.mark.parametrize("tilt", np.linspace(0.0001, 0.0018, 18))
def test_a_weightless_pier_that_is_held_on_its_imperfection_stands(box, tilt):
    """The bearing's force then cancels every moment, so there is no bending by which to measure a step."""
    given = {"bearing": "fixed", "held_by_deck": True, "self_weight": False, "foundation_stiffness_kNm_rad": 2e7}
    given |= {"height_m": 26.5, "distance_m": 20, "foundation_tilt": tilt, "reinforcement_cm2_m": 30}
    assert check(box(**given)).safe
    assert check(box(**given, transverse_force_kN=0, longitudinal_moment_kNm=5000)).safe


def test_thinner_bars_are_advised_where_the_cracks_decide():
    piers = viaduct_piers(160)
    heavy, hopeless = design(piers[142]), design(piers[115])
    assert (heavy.governs, hopeless.status, hopeless.governs) == ("cracking", "no_answer", "cracking")
    assert "(vertical_bar_mm) may save steel" in notes_of(heavy)
    assert design(changed(piers[142], vertical_bar_mm=20)).reinforcement_cm2_m < 0.8 * heavy.reinforcement_cm2_m
    assert hopeless.notes[1].startswith("a design is feasible with a vertical bar of 32 mm (vertical_bar_mm)")
    assert design(changed(piers[115], vertical_bar_mm=32)).status == "ok"
