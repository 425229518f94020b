"""Piers that look ordinary and are not. The figures are from an independent fibre model."""

from typing import ClassVar

import numpy as np
import pytest

from pierlib import Pier, check, design
from pierlib.section.moment_curvature import bilinear
from pierlib.sizing.search import Search
from tests.piers import changed, rating, with_steel

DECK = {"eps_temperature": 3e-4, "eps_shrinkage": 2.5e-4, "eps_creep": 3e-4}
NO_BOX = {"width_m": None, "depth_m": None, "wall_m": None}
# Concrete that stays linear, and steel so light and so straight that the section's stiffness is known exactly.
ELASTIC = {"concrete_table": [(-0.01, -140), (-0.004, -120), (0.01, 300)], "steel_table": [(0.01, 2000)]}
ELASTIC |= {"self_weight": False, "creep_coefficient": 0, "reinforcement_cm2_m": 100, "bar_axis_m": 0.05}


@pytest.fixture
def box(make_pier):
    return lambda **changes: make_pier(**{"Ec_MPa": None, "lean": 0.005} | changes)


@pytest.fixture
def crushed(box):
    sizes = {"shape": "circle", **NO_BOX, "diameter_m": 1.2, "height_m": 6, "bar_axis_m": 0.06}
    return box(**sizes, permanent_load_kN=17_000, design_load_kN=27_000, distance_m=0)


def test_a_pier_near_its_squash_load(crushed):
    found = design(crushed)
    assert (found.governs, found.reinforcement_cm2_m) == ("axial", pytest.approx(73.9, rel=0.01))
    assert rating(found, "axial").demand == pytest.approx(27_000 + 1.35 * 25 * np.pi * 0.36 * 6)
    assert not check(with_steel(crushed, 18.4)).safe
    with_alpha_of_one = check(changed(crushed, alpha_cc=1, reinforcement_cm2_m=50.7))
    assert rating(with_alpha_of_one, "axial").utilisation == pytest.approx(1, abs=0.003)


@pytest.mark.parametrize("changes", [{"height_m": 60}, {"height_m": 80}, {"height_m": 100}])
def test_a_pier_that_only_friction_would_hold_has_no_answer(box, changes):
    found = design(box(**changes, distance_m=300))
    assert (found.status, found.governs) == ("no_answer", "stability")


def test_a_fixed_bearing_holds_a_pier_only_if_something_holds_the_deck(box):
    free = design(box(height_m=100, distance_m=0, bearing="fixed"))
    assert (free.status, free.governs) == ("no_answer", "stability")
    assert any(note.startswith("WARNING: NO BRAKING") for note in free.notes)
    held = design(box(height_m=100, distance_m=0, bearing="fixed", held_by_deck=True))
    assert held.status == "ok"
    assert not any("WARNING" in note for note in held.notes)


def test_the_minimum_takes_the_whole_weight(box):
    sizes = {"height_m": 70, "width_m": 7, "depth_m": 6, "wall_m": 0.4}
    found = design(box(**sizes, permanent_load_kN=50_000, design_load_kN=85_000, distance_m=50))
    assert (found.governs, found.reinforcement_cm2_m) == ("minimum", pytest.approx(10.2, rel=0.01))


@pytest.mark.parametrize(
    ("height", "distance", "alone", "factored"), [(30, 420, 12, 14), (34, 900, 34, 41), (22, 900, 9, 22)]
)
def test_the_steel_for_bending_with_and_without_the_factored_load(box, height, distance, alone, factored):
    for safety_format, expected in (("thesis", alone), ("en1992", factored)):
        pier = box(height_m=height, distance_m=distance, safety_format=safety_format)
        in_plane = changed(pier, transverse_length_factor=0.7)  # a braced top leaves out the third dimension
        assert Search(in_plane).for_bending().base == pytest.approx(expected, rel=0.06)
        assert 1 <= Search(pier).for_bending().base / Search(in_plane).for_bending().base < 1.1
        assert ("B_factored" in check(with_steel(pier, expected)).general) == (safety_format == "en1992")


def test_the_factored_scenarios_slide_at_the_factored_load(box):
    outcome = check(box(reinforcement_cm2_m=40)).general["A_factored"]
    assert outcome.N_kN == pytest.approx(1.272 * 38_000)
    assert outcome.sliding_utilisation == pytest.approx(0.05 * 1.272 * 38_000 / outcome.H_max_kN)


def test_a_guide_adds_to_the_sliding_force(box):
    outcome = check(box(reinforcement_cm2_m=40, guide="composite", transverse_force_kN=-1000)).general["A"]
    assert outcome.sliding_utilisation == pytest.approx((0.05 * 38_000 + 200) / outcome.H_max_kN)


class TestSlenderPiersWithRelievingFriction:
    SIZES: ClassVar = {"height_m": 43.3, "width_m": 4.64, "depth_m": 1.91, "wall_m": 0.39, "concrete": "C50/60"}
    HELD: ClassVar = {"relieving_friction": 0.027, "crack_width_mm": 0.5}

    def pier(self, box, **changes):
        loads = {"permanent_load_kN": 34_020, "design_load_kN": 60_990, "distance_m": 874}
        return box(**self.SIZES | loads | changes)

    def test_they_cannot_stand_free(self, box):
        assert design(self.pier(box)).governs == "stability"

    def test_their_steel_moves_smoothly(self, box):
        less, more = (design(self.pier(box, eps_creep=creep, **self.HELD)) for creep in (3.4e-4, 3.5e-4))
        assert 1 <= more.reinforcement_cm2_m / less.reinforcement_cm2_m < 1.05
        assert any("WARNING" in note for note in more.notes)

    def test_their_design_passes_its_check(self, box):
        sizes = {"height_m": 58, "width_m": 3.53, "depth_m": 1.94, "wall_m": 0.25, "concrete": "C40/50"}
        pier = box(**sizes, permanent_load_kN=9070, design_load_kN=17_630, distance_m=801, **self.HELD)
        found = design(pier)
        assert check(with_steel(pier, found.reinforcement_cm2_m, found.top_reinforcement_cm2_m)).safe


@pytest.mark.parametrize(("changes", "length"), [({}, 2), ({"bearing": "fixed", "held_by_deck": True}, 0.699)])
def test_an_elastic_pier_stands_up_to_eulers_load(make_pier, changes, length):
    pier = make_pier(**ELASTIC, **changes, width_m=9.6, height_m=60 * 2 / length, lean=0, distance_m=0)
    shape = pier.shape_at()
    stiffness = 30e6 * shape.geometry.inertia + 200e6 * 0.01 * shape.midline * shape.geometry.steel_inertia
    euler = np.pi**2 * stiffness / 120**2
    assert 0.98 < rating(check(pier), "stability").resistance / euler <= 1.002


def test_a_pier_dragged_past_its_peak_must_still_push_back(box):
    """It takes the displacement and it stands when upright, but so far over only friction would hold it."""
    slender = {"height_m": 52, "reinforcement_cm2_m": 70}
    found = check(box(**slender, distance_m=1700))
    stability = rating(found, "stability")
    assert rating(found, "displacement").utilisation < 1 < (stability.utilisation or np.inf)
    assert stability.unit == "m"
    assert rating(check(box(**slender, distance_m=0)), "stability").utilisation < 1


class TestAForceAlongTheDeck:
    def pier(self, box, **changes):
        return box(**{"bearing": "fixed", "distance_m": 0, "height_m": 25, "longitudinal_force_kN": 2500} | changes)

    def test_a_squat_pier_carries_its_sections_moment(self, box):
        given = {"height_m": 2, "lean": 0, "self_weight": False, "bar_axis_m": 0.07, "reinforcement_cm2_m": 40}
        pier = self.pier(box, **given)
        Mu = bilinear(pier.shape_at().geometry, pier.material.packed(), 40e-4 * 16.56, 19_000).failure_moment
        found = rating(check(pier), "longitudinal_force")
        assert (found.demand, found.resistance) == pytest.approx((1.272 * 2500, Mu / 2), rel=0.01)

    def test_steel_grows_with_the_force_its_lasting_part_and_a_displacement(self, box):
        plain = design(self.pier(box))
        assert not any("WARNING" in note for note in plain.notes)
        assert design(self.pier(box, longitudinal_force_kN=-2500)).reinforcement_cm2_m == plain.reinforcement_cm2_m
        for more in ({"longitudinal_force_kN": 3000}, {"permanent_force_kN": 1800}, {"distance_m": 200}):
            assert design(self.pier(box, **more, crack_width_mm=1)).reinforcement_cm2_m > plain.reinforcement_cm2_m


class TestAxialTension:
    def pier(self, **changes):
        sizes = {"name": "lifted", "shape": "rectangle", "height_m": 5, "width_m": 0.6, "depth_m": 0.6}
        loads = {"permanent_load_kN": 800, "design_load_kN": 1500, "concurrent_load_kN": -600}
        loads |= {"transverse_force_kN": 50, "longitudinal_moment_kNm": 0}
        return Pier(**sizes | loads | DECK | changes, distance_m=0, bar_axis_m=0.06, reinforcement_cm2_m=15)

    def test_a_lifted_column_is_unsafe(self):
        found = check(self.pier())
        (combination,) = found.transverse["combinations"]
        assert not found.safe
        assert (combination["MEd_transverse_kNm"], combination["MRd_transverse_kNm"]) == pytest.approx(
            (250, 177), rel=0.01
        )

    @pytest.mark.parametrize("load", [-5000, -600, -30, 0])
    @pytest.mark.parametrize(
        "method", [{}, {"transverse_method": "nominal_stiffness"}, {"transverse_code": "aashto_1994"}]
    )
    def test_tension_never_lessens_the_moment_or_helps(self, method, load):
        lifted, pressed = (
            check(self.pier(**method, concurrent_load_kN=each, longitudinal_moment_kNm=None)) for each in (load, 200)
        )
        assert lifted.transverse["combinations"][0]["MEd_transverse_kNm"] >= 250
        assert (lifted.transverse["utilisation"] or np.inf) > pressed.transverse["utilisation"]


def test_the_moment_along_the_deck_is_the_one_that_the_deck_causes(box):
    def moment(**changes):
        loads = {"transverse_force_kN": 2500, "concurrent_load_kN": 38_000, "reinforcement_cm2_m": 60, "guide": "none"}
        return check(box(**loads | changes)).transverse["combinations"][0]["MEd_longitudinal_kNm"]

    assert moment(height_m=20, distance_m=0, lean=0) < 500
    assert moment(height_m=8, distance_m=900) == pytest.approx(0.055 * 38_000 * 8, rel=0.03)  # friction and lean
    assert moment(height_m=8, distance_m=0, bearing="fixed", longitudinal_force_kN=9000) > 9000 * 8


def test_a_zero_is_a_blank(box):
    assert design(box(transverse_force_kN=0, transverse_wind_kN_m=0, concurrent_load_kN=0)) == design(box())
