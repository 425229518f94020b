"""The checks of shear and confinement, against hand calculations and structuralcodes."""

import math

import numpy as np
import pytest
from structuralcodes.codes.ec2_2004 import shear as peer

from pierlib import check, design
from pierlib.checks import detailing
from pierlib.checks.catalogue import CHECKS
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.shear import forces, verdict
from pierlib.checks.shear.web import web_of
from pierlib.pier.reinforcement import Steel
from pierlib.sizing.shortcuts import Trial, quick_findings, shear_upper_bound
from tests.piers import changed, random_pier, rating

SOLID = {"shape": "rectangle", "wall_m": None}
ROUND = {"shape": "circle", "width_m": None, "depth_m": None, "wall_m": None}
POLYGON = ROUND | {"shape": "polygon"}
BOX = {"outline_m": [(0, 0), (6.48, 0), (6.48, 2.4), (0, 2.4)], "bar_axis_m": 0.08}
BOX["voids_m"] = [[(0.3, 0.3), (6.18, 0.3), (6.18, 2.1), (0.3, 2.1)]]
AASHTO = {"transverse_code": "aashto_1994"}
_TYPED = str.maketrans({"·": "*", "−": "-", "²": "**2", "^": "**", "π": "pi", "√": "sqrt"})


@pytest.fixture
def squat(make_pier):
    """Return a maker of piers that are so low and upright that their shear is the given force."""
    still = {"height_m": 3, "bearing": "fixed", "distance_m": 0, "lean": 0, "self_weight": False, "bar_axis_m": 0.08}
    return lambda **changes: make_pier(**still | {"reinforcement_cm2_m": 40} | changes)


def findings_of(pier):
    steel = Steel(pier.reinforcement_cm2_m, pier.reinforcement_cm2_m)
    return {finding.name: finding for finding in verdict.verify(Reinforced(pier, steel))}


def test_a_box_with_few_horizontal_bars_has_its_concretes_resistance_under_the_light_load(squat):
    shear = findings_of(squat(longitudinal_force_kN=1000, permanent_load_kN=5000, horizontal_cm2_m=1))[
        "shear_longitudinal"
    ]
    expected = peer.VRdc(30, 2250, 4000 * 6.18, 600, 5e6, 4.968e6, 17) / 1e3
    assert (shear.demand, shear.resistance) == pytest.approx((1000, expected), rel=2e-3)
    assert "permanent" in shear.scenario


def test_a_box_carries_shear_on_the_two_walls_that_lie_along_it(squat):
    shears = findings_of(squat(longitudinal_force_kN=2500, transverse_force_kN=5000, horizontal_cm2_m=8))
    for name, depth in (("shear_longitudinal", 2.25), ("shear_transverse", 6.33)):
        assert shears[name].resistance == pytest.approx(2 * 8e-4 * 0.9 * depth * 5e5 / 1.15 * 2.5)


def test_a_circle_has_the_published_depth_and_hoops(squat):
    """For D = 96 in and a ring of 83 in, AASHTO LRFD C5.8.2.9 gives dv = 66.98 in."""
    pier = squat(**ROUND, diameter_m=2.4384, bar_axis_m=0.1651, longitudinal_force_kN=3000, horizontal_cm2_m=25)
    assert web_of(pier, False).lever_arm[0] == pytest.approx(66.98 * 0.0254, rel=1e-4)
    expected = math.pi / 4 * 25e-4 * 66.98 * 0.0254 * 5e5 / 1.15 * 2.5
    assert findings_of(pier)["shear_longitudinal"].resistance == pytest.approx(expected, rel=1e-4)
    both = findings_of(changed(pier, transverse_force_kN=4000))["shear_transverse"]
    assert both.demand == pytest.approx(5000, rel=0.03)


def test_a_polygons_web_is_its_smallest_width(squat):
    def web(section, is_across=False):
        return web_of(squat(**POLYGON, bar_axis_m=None, section=section), is_across)

    for is_across in (False, True):
        assert (web(BOX, is_across).width[0], web(BOX, is_across).legs[0]) == pytest.approx((0.6, 4))
        assert web(BOX, is_across).effective_depth[0] < web_of(squat(), is_across).effective_depth[0]
    waisted = [(0, 0), (3, 0), (2, 1), (3, 2), (0, 2), (1, 1)]
    assert web({"outline_m": waisted, "bar_axis_m": 0.08}).width[0] == pytest.approx(1, rel=1e-5)
    angles = np.linspace(0, 2 * np.pi, 180, endpoint=False)
    drawn = web({"outline_m": np.column_stack([np.cos(angles), np.sin(angles)]).tolist(), "bar_axis_m": 0.08})
    circle = web_of(squat(**ROUND, diameter_m=2), False)
    assert drawn.width[0] < circle.width[0]
    for field in ("effective_depth", "tension_length"):
        assert getattr(drawn, field)[0] == pytest.approx(getattr(circle, field)[0], rel=2e-3)


def test_tension_takes_away_the_concretes_share(squat):
    compressed, pulled = (
        findings_of(squat(transverse_force_kN=900, concurrent_load_kN=load, horizontal_cm2_m=1))["shear_transverse"]
        for load in (10_000, -5000)
    )
    assert compressed.resistance - pulled.resistance == pytest.approx(0.15 * 15_000 / 4.968 * 0.6 * 6.33)


def test_a_combinations_uplift_and_its_longitudinal_moment_count_along_the_deck(squat):
    braking = squat(longitudinal_force_kN=1000, horizontal_cm2_m=1)
    lifted = findings_of(changed(braking, transverse_force_kN=10, concurrent_load_kN=-2000))["shear_longitudinal"]
    assert (lifted.scenario, lifted.demand) == ("combination 1", pytest.approx(1000, rel=0.01))
    lost = 0.15 * (0.2 * 17_000 + 2000 / 4.968) * 0.6 * 2.25
    assert lifted.resistance == pytest.approx(findings_of(braking)["shear_longitudinal"].resistance - lost)
    bent = squat(transverse_force_kN=10, longitudinal_moment_kNm=3000, horizontal_cm2_m=1)
    assert findings_of(bent)["shear_longitudinal"].demand == pytest.approx(3000 / 3, rel=0.01)
    simplified = changed(bent, transverse_method="nominal_curvature")
    assert findings_of(simplified)["shear_longitudinal"].demand == pytest.approx(math.pi / 2 * 3000 / 3)


def test_the_shear_has_its_second_order_part(make_pier):
    """An elastic cantilever's slope at the top is 1.5 to 2 times u/L."""
    pier = make_pier(reinforcement_cm2_m=41, horizontal_cm2_m=12, height_m=22)
    reinforced = Reinforced(pier, Steel(41, 41))
    (state,) = reinforced.design_states(reinforced.model.load(1.0))["B"]
    assert state.largest_force == pytest.approx(0.05 * 38_000, rel=1e-4)
    slope = (findings_of(pier)["shear_longitudinal"].demand - 1900) / 38_000 - pier.lean
    assert 1.2 < slope / (state.u / 22) < 2


def test_wind_and_live_loads_add_up_toward_the_base(squat):
    wind = {"transverse_force_kN": 500, "transverse_wind_kN_m": 100}
    for columns in (wind, {"live_loads": [wind]}):
        shear = findings_of(squat(**columns, horizontal_cm2_m=10))["shear_transverse"]
        assert shear.demand == pytest.approx(800, rel=0.01)
    low = {"live_loads": [{"level_m": 1, "longitudinal_force_kN": 700}]}
    assert findings_of(squat(**low, horizontal_cm2_m=10))["shear_longitudinal"].demand == pytest.approx(700, rel=0.01)


def test_chords_that_diverge_upward_add_to_the_shear(squat):
    flared = findings_of(squat(longitudinal_force_kN=1000, top_depth_m=3, horizontal_cm2_m=10))["shear_longitudinal"]
    assert flared.demand == pytest.approx(1000 * (1 + 0.6 / 2.25), rel=0.02)


def test_design_sizes_the_horizontal_bars_and_check_fails_too_few(squat):
    pier = squat(longitudinal_force_kN=4500, bar_axis_m=None, reinforcement_cm2_m=None, horizontal_cm2_m=2)
    designed = design(pier)
    assert 0.8 < rating(designed, "shear_longitudinal").utilisation < 0.96
    built = changed(pier, reinforcement_cm2_m=designed.reinforcement_cm2_m, horizontal_cm2_m=None)
    assert check(built).safe
    assert any("taken as design would provide" in note for note in check(built).notes)
    assert check(changed(built, horizontal_cm2_m=designed.horizontal_cm2_m)).safe
    short = check(changed(built, horizontal_cm2_m=0.7 * designed.horizontal_cm2_m))
    assert (short.safe, short.governs) == (False, "shear_longitudinal")
    assert any(note.startswith("shear along the deck: raise the horizontal reinforcement") for note in short.notes)


def test_a_crushed_strut_has_no_feasible_design_and_names_the_wall_that_would_do(squat):
    """VRd,max = 0.6 m × 2.025 m × 0.528 × 17 MPa / 2 = 5453 kN."""
    pier = squat(longitudinal_force_kN=6000, bar_axis_m=None)
    crushed = design(pier)
    assert (crushed.status, crushed.governs, crushed.steel_t) == ("no_answer", "shear_longitudinal", None)
    assert rating(crushed, "shear_longitudinal").resistance == pytest.approx(5453, abs=1)
    assert "Raise the wall's thickness (wall_m) to about 0.34 m" in crushed.notes[0]
    assert (crushed.concrete_m3, crushed.formwork_m2) == pytest.approx((3 * 4.968, 3 * 2 * 16.56))
    assert design(changed(pier, wall_m=0.34)).status == "ok"


@pytest.mark.parametrize("seed", range(32))
def test_a_search_passes_and_fails_as_the_full_check_does(seed):
    pier, omega = random_pier(seed), np.random.default_rng(seed).uniform(8, 90)
    (shear,) = (entry for entry in CHECKS if entry.verify is verdict.verify)
    for horizontal in (None, 3, 15):
        given = changed(pier, reinforcement_cm2_m=omega, horizontal_cm2_m=horizontal)
        quick = quick_findings(shear, Trial(given, Steel(omega, omega)))
        assert all(f.passes for f in quick) == all(f.passes for f in findings_of(given).values())
    reinforced = Reinforced(pier, Steel(omega, omega))
    for case in forces.along_the_deck(reinforced):
        assert (case.first_order + case.second_order).max() < shear_upper_bound(reinforced)


class TestAashto:
    COLUMN = ROUND | AASHTO | {"diameter_m": 1.2, "fck_MPa": 28, "fyk_MPa": 420, "confinement": "spiral"}
    COLUMN |= {"permanent_load_kN": 3900, "design_load_kN": 5800, "transverse_force_kN": 900}

    def test_a_spiral_columns_shear_in_its_hinge(self, squat):
        gross = math.pi * 0.36
        concrete = 165 * (0.5 + 3.9 / gross / 13.8) * math.sqrt(28) * 0.8 * gross
        spiral = math.pi / 2 * 20e-4 * 420e3 * 1.04
        shear = findings_of(squat(**self.COLUMN, horizontal_cm2_m=40))["shear_transverse"]
        assert (shear.clause, shear.resistance) == ("ATC-32", pytest.approx(0.85 * (concrete + spiral)))

    def test_a_spiral_confines_the_hinge(self, squat):
        ratio = 0.16 * 28 / 420 + 0.13 * (40e-4 * 1.04 / 0.36 - 0.01)
        confined = findings_of(squat(**self.COLUMN, horizontal_cm2_m=40))["confinement"]
        assert (confined.demand, confined.passes) == (pytest.approx(1e4 * ratio * 1.1 / 2, rel=1e-4), False)

    def test_a_box_gets_close_bars_and_a_tie_at_every_bar_in_its_hinge_alone(self, make_pier):
        designed = design(make_pier(**AASHTO, height_m=24, distance_m=300))
        needed = 2e4 * 30 / 500 * 0.3 * (0.3 / 0.2 - 1) * designed.bars.spacing_mm / 1000
        assert rating(designed, "confinement").demand == pytest.approx(needed)
        assert needed < designed.horizontal_cm2_m
        spacings = [(m.level_m, int(m.description.split()[-1])) for m in designed.bar_schedule if m.mark[0] == "H"]
        assert all(spacing <= 100 or level >= 1.5 * 6.48 - 1e-9 for level, spacing in spacings)
        assert max(spacing for _, spacing in spacings) > 200


@pytest.mark.parametrize(
    "changes",
    [
        {"transverse_force_kN": 900, "horizontal_cm2_m": 1},
        {"longitudinal_force_kN": 4500, "top_depth_m": 2.6, "bar_axis_m": None},
        {**ROUND, "diameter_m": 2.5, "transverse_force_kN": 3000, "reinforcement_cm2_m": 200, "bar_axis_m": None},
        {**POLYGON, "section": BOX, "bar_axis_m": None, "transverse_force_kN": 900, "concurrent_load_kN": -3000},
        {**AASHTO, "transverse_force_kN": 900, "concurrent_load_kN": -3000},
        {**AASHTO, **SOLID, "transverse_force_kN": 900},
        {**AASHTO, **ROUND, "shape": "tube", "diameter_m": 4, "wall_m": 0.4},
        TestAashto.COLUMN,
    ],
)
def test_every_line_can_be_repeated_on_a_calculator(squat, changes):
    pier = squat(**changes)
    reinforced = Reinforced(pier, Steel(pier.reinforcement_cm2_m, pier.reinforcement_cm2_m), keeps_working=True)
    findings = [*verdict.verify(reinforced), *detailing.verify(reinforced)]
    steps = [step for finding in findings for block in finding.working for step in block.steps if step.numbers]
    assert len(steps) > 10
    for step in steps:
        value = eval(step.numbers.translate(_TYPED), {"pi": math.pi, "sqrt": math.sqrt})
        assert value == pytest.approx(step.result, rel=1e-3), step
