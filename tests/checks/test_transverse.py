"""Transverse loads in `design`, `check` and `diagram`."""

import json
import math
import re
from dataclasses import asdict

import numpy as np
import pytest
from pydantic import ValidationError

from pierlib import check, design, diagram
from pierlib.checks.catalogue import CHECKS
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.transverse.verdict import check_transverse, verify
from pierlib.general.biaxial.collapse import collapses
from pierlib.pier.reinforcement import Steel
from pierlib.sizing.shortcuts import Trial, quick_findings

NO_BOX = {"width_m": None, "depth_m": None, "wall_m": None}
TRAPEZIUM = [(0, 0), (4, 0), (3, 2.2), (0.5, 2.2)]
SHAPES = [
    {},
    {"top_width_m": 5, "top_depth_m": 2},
    {"shape": "rectangle", "width_m": 3, "depth_m": 2, "wall_m": None},
    {"shape": "circle", **NO_BOX, "diameter_m": 2.8},
    {"shape": "polygon", **NO_BOX, "section": {"outline_m": TRAPEZIUM, "bar_axis_m": 0.07}},
]
METHODS = [
    {"transverse_method": "nominal_curvature"},
    {"transverse_method": "nominal_stiffness"},
    {"transverse_method": "fip_1996", "second_order_curvature_per_m": 0.001},
    {"transverse_code": "aashto_1994"},
]


def with_steel(pier, base, top):
    return pier.model_copy(update={"reinforcement_cm2_m": base, "top_reinforcement_cm2_m": top})


def checked(pier, steel=Steel(60, 30)):  # noqa: B008
    return check_transverse(Reinforced(pier, steel, steel_for_bending=Steel(20, 10)))


@pytest.mark.parametrize("seed", range(10))
def test_a_design_passes_its_check_and_a_tenth_less_steel_does_not(make_pier, seed):
    random = np.random.default_rng(seed)
    loads = {
        "transverse_force_kN": random.uniform(600, 1100) * (1 + 3 * (seed == 0)),
        "transverse_moment_kNm": random.uniform(-3000, 9000),
    }
    if seed % 3 == 0:
        loads["live_loads"] = [{"transverse_force_kN": 1000, "longitudinal_force_kN": 800}]
    sizes = {"height_m": random.uniform(16, 24), "distance_m": random.uniform(0, 300)}
    pier = make_pier(**SHAPES[seed % 5], **METHODS[seed % 4], **loads, **sizes)
    found = design(pier)
    base, top = found.reinforcement_cm2_m, found.top_reinforcement_cm2_m
    assert (found.status, found.governs) == ("ok", "transverse")
    verdict = check(with_steel(pier, base, top))
    assert verdict.safe
    json.dumps(asdict(verdict), allow_nan=False)
    if found.bars:
        assert check(with_steel(pier, *(found.distribution[i].bars.reinforcement_cm2_m for i in (0, -1)))).safe
    assert not check(with_steel(pier, 0.9 * base, 0.9 * top)).safe


def test_light_transverse_loads_leave_the_longitudinal_design(make_pier):
    alone, both = design(make_pier()), design(make_pier(transverse_force_kN=50, longitudinal_moment_kNm=20000))
    assert (both.Pw, both.governs) == (alone.Pw, alone.governs)


def test_the_worst_combination_governs_by_name(make_pier):
    combinations = [{"name": "calm", "transverse_force_kN": 100}, {"name": "storm", "transverse_wind_kN_m": -90}]
    found = design(make_pier(combinations=combinations))
    assert (found.scenario, found.Pw) == ("storm", design(make_pier(transverse_wind_kN_m=90)).Pw)


@pytest.mark.parametrize("method", [{}, METHODS[0]])
def test_a_moment_at_the_top_needs_steel_at_the_top(make_pier, method):
    loads = {"transverse_moment_kNm": 90000, "transverse_force_kN": -2500, "permanent_moment_kNm": 0}
    pier = make_pier(**loads, **method, longitudinal_moment_kNm=0)
    assert checked(pier, Steel(100, 6)).ratings[0].result.level_m == 34
    assert design(pier).top_reinforcement_cm2_m > 20


@pytest.mark.parametrize(
    ("changes", "governs", "words"),
    [
        ({"transverse_force_kN": 30000}, "transverse", "bending"),
        ({"transverse_force_kN": 10, "concurrent_load_kN": 3e5}, "overloaded", "carry the axial load"),
        (
            {"transverse_force_kN": 10, "transverse_length_factor": 5, "height_m": 70, **METHODS[1]},
            "stability",
            "buckl",
        ),
        (
            {"transverse_force_kN": 10, "transverse_length_factor": 5, "height_m": 50, **METHODS[3]},
            "out_of_range",
            "100",
        ),
        ({"live_loads": [{"transverse_force_kN": 10}], "dead_loads": [{"axial_load_kN": 3e5}]}, "stability", "alone"),
    ],
)
def test_a_hopeless_pier_has_no_feasible_design_and_says_why(make_pier, changes, governs, words):
    found = checked(make_pier(**changes))
    assert (found.safe, found.governs) == (False, governs)
    assert words in found.reason
    json.dumps(found.summary(), allow_nan=False)
    assert design(make_pier(**changes)).status == "no_answer"


def calculator(numbers):
    text = re.sub(r"\|([^|]*)\|", r"abs(\1)", numbers)
    for sign, meaning in {"·": "*", "−": "-", "²": "**2", "^": "**", "√": "sqrt", "π": "pi"}.items():
        text = text.replace(sign, meaning)
    return eval(text, {"sqrt": math.sqrt, "cos": math.cos, "pi": math.pi})


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("shape", SHAPES)
def test_every_step_can_be_repeated_on_a_calculator(make_pier, shape, method):
    loads = {"transverse_force_kN": 900, "transverse_moment_kNm": -2000, "transverse_wind_kN_m": 6}
    pier = make_pier(**shape, **method, **loads, height_m=25, transverse_length_factor=1.5 if "shape" in shape else 2)
    found = checked(pier, Steel(80, 6))
    steps = [step for _, block in found.steps for step in block if step.numbers]
    assert len(steps) > 10
    for step in steps:
        assert calculator(step.numbers) == pytest.approx(step.result, rel=1e-3, abs=1e-9), step
    (across,) = (entry for entry in CHECKS if entry.verify is verify)
    (quick,) = quick_findings(across, Trial(pier, Steel(80, 6), steel_for_bending=Steel(20, 10)))
    assert steps[-1].result == found.utilisation == quick.utilisation


def test_too_bold_an_exponent_is_caught_by_the_true_contour(make_pier):
    pier = make_pier(
        transverse_force_kN=3300,
        concurrent_load_kN=38000,
        longitudinal_moment_kNm=56000,
        biaxial_exponent=2,
        alpha_cc=1,
        height_m=30,
    )
    found = checked(pier)
    assert found.ratings[0].result.biaxial_sum < 1 < found.utilisation


class TestCollapse:
    LIVE = ({"transverse_force_kN": 1500, "longitudinal_force_kN": 600},)

    def factor(self, pier):
        return min(collapse.load_factor for collapse in collapses(pier, Steel(60, 60)))

    def test_imperfection_and_creep_weaken_and_the_loads_sign_does_not_matter(self, make_pier):
        plain, inclined, crept = (
            self.factor(make_pier(live_loads=self.LIVE, lean=lean, creep_coefficient=creep, height_m=50))
            for lean, creep in ((0, 0), (0.005, 0), (0.005, 2))
        )
        assert plain > inclined > crept
        opposite = [{name: -value for name, value in self.LIVE[0].items()}]
        assert self.factor(make_pier(live_loads=opposite, lean=0.005, height_m=50)) == pytest.approx(crept, rel=1e-3)

    def test_creep_never_strengthens(self, make_pier):
        young, old = (make_pier(live_loads=self.LIVE, creep_coefficient=creep, height_m=25) for creep in (0, 2))
        assert self.factor(old) <= self.factor(young)

    @pytest.mark.parametrize(("laws", "scale"), [("nonlinear", 1.272), ("design", 1)])
    def test_the_resistance_factor_is_on_every_load(self, make_pier, laws, scale):
        def found(load):
            loads = {"dead_loads": [{"axial_load_kN": load}], "live_loads": self.LIVE}
            pier = make_pier(laws=laws, self_weight=False, creep_coefficient=0, **loads)
            (collapse,) = collapses(pier, Steel(60, 60))
            return collapse

        assert found(30000).design_load_factor == pytest.approx(found(scale * 30000).load_factor / scale, rel=1e-3)

    def test_a_squat_pier_crushes_at_its_sections_resistance(self, make_pier):
        given = {"height_m": 1, "lean": 0, "laws": "design", "self_weight": False, "creep_coefficient": 0}
        pier = make_pier(
            **given, live_loads=[{"transverse_force_kN": 1e5}], transverse_force_kN=1, concurrent_load_kN=38000
        )
        found = checked(pier, Steel(60, 60))
        assert found.collapses[0].mode == "concrete strain limit"
        assert 1e5 * found.collapses[0].load_factor == pytest.approx(
            found.ratings[0].result.MRd_transverse_kNm, rel=1e-3
        )


class TestPolygons:
    def pier(self, make_pier, sign=1, shift=0, tendon_stress=900, **changes):
        def place(x, y):
            return {"x_m": sign * x + shift, "y_m": sign * y + shift}

        section = {
            "outline_m": [tuple(place(*corner).values()) for corner in [(-2, 0), (2, 0), (1, 2.2), (-1, 2.2)]],
            "bars": [place(x, y) | {"area_mm2": area} for x in (-0.9, 0.9) for y, area in ((0.1, 12000), (2.1, 6000))],
            "tendons": [place(0, 0.4) | {"area_mm2": 4000, "stress_MPa": tendon_stress}],
        }
        return make_pier(
            **{"shape": "polygon", "section": section, "height_m": 24, "distance_m": 250} | NO_BOX | changes
        )

    def test_the_deck_pushes_either_way_wherever_the_origin_is(self, make_pier):
        one, other = self.pier(make_pier), self.pier(make_pier, sign=-1, shift=300)
        assert check(one).utilisation == pytest.approx(check(other).utilisation, rel=1e-4)
        assert design(one).Pw == pytest.approx(design(other).Pw, rel=1e-3)
        assert diagram(one).A.N_star_kN == pytest.approx(diagram(other).A.N_star_kN, rel=1e-4)

    def test_a_design_scales_the_bars_and_passes_its_check(self, make_pier):
        pier = self.pier(make_pier, transverse_force_kN=700, **METHODS[0])
        found = design(pier)
        assert check(with_steel(pier, found.reinforcement_cm2_m, found.top_reinforcement_cm2_m)).safe
        assert any("not symmetric" in note for note in found.notes)

    def test_a_box_drawn_as_a_polygon_is_designed_alike(self, make_pier):
        outer, inner = (np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * half for half in ((3.24, 1.2), (2.94, 0.9)))
        section = {"outline_m": outer.tolist(), "voids_m": [inner.tolist()], "bar_axis_m": 0.05}
        loads = {"transverse_force_kN": 900, "biaxial_exponent": 1.2}
        drawn = design(make_pier(shape="polygon", section=section, **NO_BOX, **loads))
        assert drawn.Pw == pytest.approx(design(make_pier(**loads, bar_axis_m=0.05)).Pw, rel=1e-4)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"concurrent_load_kN": 20000}, "belongs to a combination"),
        ({"combinations": [{"name": "a", "concurrent_load_kN": 5}]}, "number 1 needs"),
        ({"combinations": [{"name": "a", "transverse_force_kN": 5}] * 2}, "repeated"),
        ({"transverse_force_kN": 5, "transverse_method": "fip_1996"}, "fip_1996 needs"),
        ({"transverse_force_kN": 5, "braced": True}, "only with transverse_code aashto_1994"),
        (
            {"transverse_force_kN": 5, "steel_table": [(0.002, 400), (0.02, 500)], **METHODS[0]},
            "needs the design stress-strain laws",
        ),
        ({"transverse_method": "general", "transverse_length_factor": 1}, "takes the top as free"),
        ({"temperature_share": 0.6}, "belongs to a combination"),
        ({"dead_loads": [{"axial_load_kN": 5}]}, "give live_loads too"),
        ({"live_loads": [{"level_m": 5}]}, "all zero"),
        ({"live_loads": [{"level_m": 50, "axial_load_kN": 5}]}, "above the top"),
    ],
)
def test_columns_that_do_not_fit_together_are_refused(make_pier, changes, cause):
    with pytest.raises(ValidationError, match=cause):
        make_pier(**changes)
