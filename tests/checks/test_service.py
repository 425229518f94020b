"""The crack width and the stresses at the serviceability limit state (SLS)."""

import numpy as np
import pytest
from pydantic import ValidationError
from scipy.optimize import fsolve
from structuralcodes.codes import ec2_2004 as peer

from pierlib import check, design
from pierlib.checks.catalogue import worst_of_each
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.service import cracking, stress_limits
from pierlib.checks.service.stresses import service_stresses
from pierlib.pier.detailing.bars import size_changes
from pierlib.pier.reinforcement import Steel
from pierlib.section.codes import crack_width
from tests.working import assert_repeatable

NO_BOX = {"width_m": None, "depth_m": None, "wall_m": None}
OUTLINE = [(0, 0), (4, 0), (3.4, 1.8), (0.4, 1.8)]
BARS = [{"x_m": x, "y_m": y, "diameter_mm": 32} for x in np.linspace(0.6, 3.2, 18) for y in (0.08, 1.72)]
TENDON = {"x_m": 2, "y_m": 0.9, "area_mm2": 3000, "stress_MPa": 1000}
LIGHT = {"permanent_load_kN": 9000, "design_load_kN": 16000}
SHAPES = [
    {},
    {"top_width_m": 5, "top_depth_m": 2},
    {"shape": "rectangle", "width_m": 3.5, "depth_m": 1.7, "wall_m": None, **LIGHT},
    {"shape": "tube", **NO_BOX, "diameter_m": 3, "wall_m": 0.35, **LIGHT},
    {"shape": "circle", **NO_BOX, "diameter_m": 2.3, **LIGHT},
    {"shape": "polygon", **NO_BOX, "section": {"outline_m": OUTLINE, "bar_axis_m": 0.07}, **LIGHT},
    {"shape": "polygon", **NO_BOX, "section": {"outline_m": OUTLINE, "bars": BARS, "tendons": [TENDON]}, **LIGHT},
]
FIXED = {"bearing": "fixed", "held_by_deck": True}


def findings_of(pier, base=50.0, top=None, **how):
    reinforced = Reinforced(pier, Steel(base, top or base), **how)
    found = worst_of_each([*cracking.verify(reinforced), *stress_limits.verify(reinforced)])
    return {finding.name: finding for finding in found}


def steps_of(finding):
    return {step.name: step.result for step in finding.working[0].steps}


def test_the_formulas_agree_with_structuralcodes():
    for stress, ratio, fctm, cover, diameter, lesser in np.random.default_rng(0).uniform(
        (20, 0.003, 2, 20, 12, 0), (450, 0.08, 5, 90, 40, 1), (200, 6)
    ):
        strain = peer.eps_sm_eps_cm(stress, peer.alpha_e(2e5, 33e3), ratio, peer.kt("long"), fctm, 2e5)
        assert crack_width.strain_difference(stress, ratio, fctm, 2e5, 33e3) == pytest.approx(strain)
        k2 = crack_width.strain_distribution(1.0, lesser)
        assert k2 == pytest.approx(peer.k2(lesser))
        spacing = peer.sr_max_close(cover, diameter, ratio, peer.k1("bond"), k2)
        assert crack_width.spacing_at_bars(cover, diameter, ratio, k2, 3.4, 0.425) == pytest.approx(spacing)
        assert crack_width.are_close(250, cover, diameter) == (peer.w_spacing(cover, diameter) >= 250)


@pytest.mark.parametrize("seed", range(12))
def test_a_piers_crack_width_agrees_with_structuralcodes(make_pier, seed):
    """Repeat the crack width from the base's N and M, with an independent cracked section made of layers."""
    random = np.random.default_rng(seed)
    shape = SHAPES[2] if seed % 2 else {}
    given = {"distance_m": random.uniform(350, 500), "height_m": random.uniform(26, 30), "bar_axis_m": 0.075}
    pier, omega = make_pier(**shape, **FIXED, **given, cover_mm=45), random.uniform(25, 60)
    omega = Reinforced(pier, Steel(omega, omega)).bars.reinforcement_cm2_m
    found = findings_of(pier, omega, keeps_working=True)["cracking"]
    steps, bars, h = steps_of(found), Reinforced(pier, Steel(omega, omega)).bars, pier.depth_m
    y = (np.arange(4800) + 0.5) * h / 4800 - h / 2
    width = np.where(abs(y) < h / 2 - pier.wall_m, 2 * pier.wall_m, pier.width_m) if pier.wall_m else pier.width_m
    per_face, ys, areas = 1e-4 * omega / (2 if pier.wall_m else 1), [], []
    for inset in (0.075, 0.225) if pier.wall_m else (0.075,):
        reach = h / 2 - inset
        ys += [*(y * reach / (h / 2)), -reach, reach]
        areas += [4 * reach * per_face / 4800] * 4800 + [(pier.width_m - 2 * inset) * per_face] * 2

    def unbalanced(plane):
        concrete = 1e4 * np.maximum(plane[0] + plane[1] * y, 0) * width * h / 4800
        steel = 2e5 * (plane[0] + plane[1] * np.array(ys)) * areas
        return concrete.sum() + steel.sum() - steps["N"] / 1e3, concrete @ y + steel @ ys - steps["M"] / 1e3

    strain, curvature = fsolve(unbalanced, (1e-4, 1e-3))
    x, stress = 1e3 * (h / 2 + strain / curvature), -2e5 * (strain - curvature * (h / 2 - 0.075))
    height = min(peer.hc_eff(1e3 * h, 1e3 * h - 75, x), 150 if pier.wall_m else np.inf)
    ratio = peer.rho_p_eff(1e3 * per_face, 0, 0, height)
    k2 = peer.k2(max(1 - 300 / (1e3 * h - x), 0) if pier.wall_m else 0)
    spacing = peer.sr_max_close(75 - bars.diameter_mm / 2, bars.diameter_mm, ratio, 0.8, k2)
    difference = peer.eps_sm_eps_cm(stress, 2e5 / 3e4, ratio, 0.4, 0.3 * 30 ** (2 / 3), 2e5)
    assert found.demand == pytest.approx(peer.wk(spacing, difference), rel=2e-3)
    assert found.demand > 0.05


def test_an_uncracked_pier_has_no_crack_and_the_concrete_is_limited_only_in_harsh_exposure(make_pier):
    found = findings_of(make_pier(distance_m=20))
    assert (found["cracking"].demand, found["steel_stress"].demand) == (0, 0)
    assert "concrete_stress" not in found
    assert findings_of(make_pier(exposure="xc4, xf2"))["concrete_stress"].resistance == 18


def test_the_stress_of_an_uncracked_pier_by_hand(make_pier):
    pier = make_pier(distance_m=0, lean=0, self_weight=False, exposure="XS1", service_load_kN=30000)
    n = 2e5 / 3e4 * (1 + 2 * 19000 / 30000)
    assert findings_of(pier)["concrete_stress"].demand == pytest.approx(30 / (4.968 + n * 50e-4 * 16.56))


def test_friction_caps_the_force_without_its_factor(make_pier):
    steps = steps_of(findings_of(make_pier(height_m=15), keeps_working=True)["cracking"])
    assert steps["H"] == pytest.approx(0.05 / 1.4 * 19000, rel=1e-3)
    assert steps["u"] == pytest.approx(900 * (2.5e-4 + 3e-4 + 1.5e-4))


def test_the_design_laws_do_not_soften_a_pier_in_service(make_pier):
    assert findings_of(make_pier(laws="design"))["cracking"].demand == findings_of(make_pier())["cracking"].demand > 0


def test_only_imposed_displacement_may_stress_the_bars_to_fyk(make_pier):
    assert findings_of(make_pier(**FIXED, distance_m=400))["steel_stress"].resistance == 500
    for column in ("longitudinal_force_kN", "transverse_force_kN"):
        slight, large = (
            findings_of(make_pier(**FIXED, distance_m=400, **{column: force}))["steel_stress"] for force in (1, 700)
        )
        assert (slight.resistance, large.resistance) == (pytest.approx(500, abs=0.5), 400)
    assert findings_of(make_pier(distance_m=2000, friction=0.08))["steel_stress"].resistance == 400


def test_permanent_forces_widen_the_cracks(make_pier):
    def width(**loads):
        return findings_of(make_pier(**FIXED, distance_m=300, **loads))["cracking"].demand

    variable, permanent = {"longitudinal_force_kN": 400}, {"longitudinal_force_kN": 400, "permanent_force_kN": 200}
    assert width() <= width(**variable) < 0.9 * width(**permanent)
    assert width(transverse_force_kN=500) == width(transverse_moment_kNm=30000) == width()
    assert width() < 0.9 * width(transverse_moment_kNm=30000, permanent_moment_kNm=22000)
    assert width() < 0.9 * width(foundation_tilt=0.002)


def test_non_linear_creep_never_helps_and_gets_a_note(make_pier):
    pier = make_pier(concrete="C20/25", height_m=30, permanent_load_kN=24000, distance_m=1500, friction=0.045)
    reinforced = Reinforced(pier, Steel(40, 40))
    service, (found,) = service_stresses(reinforced), cracking.verify(reinforced)
    assert service.nonlinear_creep_factor == pytest.approx(np.exp(1.5 * (service.quasi_permanent_stress / 20 - 0.45)))
    linear_width = cracking.width_at(reinforced, service.with_linear_creep[0], 0, reinforced.working())
    assert found.demand > 1.05 * linear_width > 0
    assert "non-linear" in next(cracking.notes(reinforced))


def test_the_worst_crack_may_lie_up_a_tapered_pier(make_pier):
    pier = make_pier(**FIXED, distance_m=500, top_depth_m=1.2, top_width_m=3, **LIGHT)
    assert " 0.0 m" not in findings_of(pier, 120, 8, keeps_working=True)["cracking"].working[0].title


def test_a_face_without_bars_cracks_widely(make_pier):
    bare = findings_of(make_pier(outer_share=0), keeps_working=True)["cracking"]
    assert 2 < bare.demand / findings_of(make_pier())["cracking"].demand < 10
    assert_repeatable([bare], 3)


def test_a_pier_that_fails_in_service_passes_nothing(make_pier):
    assert not any(
        finding.passes
        for finding in findings_of(make_pier(**FIXED, height_m=8, exposure="XD1"), keeps_working=True).values()
    )


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(
    "more",
    [
        {"friction": 0.09},
        {**FIXED, "longitudinal_force_kN": 150, "permanent_force_kN": 50, "transverse_moment_kNm": 4000},
    ],
)
def test_every_step_can_be_repeated_on_a_calculator(make_pier, shape, more):
    found = findings_of(
        make_pier(**shape, **more, height_m=30, distance_m=380, exposure="XD3"), 60, 30, keeps_working=True
    )
    assert found["cracking"].demand > 0
    assert_repeatable(found.values(), 15)


@pytest.mark.parametrize("seed", range(10))
def test_more_steel_helps_and_more_displacement_does_not(make_pier, seed):
    random = np.random.default_rng(seed)
    pier = make_pier(**SHAPES[seed % 5], **(FIXED if seed > 6 else {}), height_m=random.uniform(28, 40), distance_m=350)
    low, high = size_changes(pier)[1:3]

    def assert_rises(cases):
        utilisations = np.array([[finding.utilisation for finding in findings_of(*case).values()] for case in cases])
        assert (np.diff(np.minimum(utilisations, 1.05), axis=0) > -2e-3).all()

    assert_rises((pier, omega) for omega in np.linspace(high, 1.001 * low, 6))
    for column, most in (("distance_m", 900), ("eps_temperature", 8e-4), ("eps_creep", 8e-4)):
        assert_rises((pier.model_copy(update={column: value}), high) for value in np.linspace(0, most, 7))


def test_neither_first_cracking_nor_first_sliding_is_a_step(make_pier):
    piers = [
        make_pier(**LIGHT, height_m=30, friction=0.1, lean=0.005, distance_m=distance)
        for distance in np.geomspace(15, 200, 200)
    ]
    utilisations = np.array([[finding.utilisation for finding in findings_of(pier, 30).values()] for pier in piers])
    assert (utilisations[0] == 0).all()
    assert (utilisations[-1] == utilisations[-2]).all()  # it slides
    assert np.diff(utilisations, axis=0).max() < 0.08 * utilisations.max()


def test_design_meets_the_crack_width_asked_for(make_pier):
    usual, strict = (design(make_pier(height_m=40, distance_m=400, crack_width_mm=limit)) for limit in (0.3, 0.2))
    assert strict.governs == "cracking"
    assert strict.reinforcement_cm2_m > usual.reinforcement_cm2_m
    less = make_pier(
        height_m=40, distance_m=400, crack_width_mm=0.2, reinforcement_cm2_m=0.97 * strict.reinforcement_cm2_m
    )
    assert check(less).governs == "cracking"


@pytest.mark.parametrize(
    "fault", [{"exposure": "XC5"}, {"exposure": ""}, {"service_load_kN": 9000}, {"service_load_kN": 5e4}]
)
def test_bad_columns_are_named(make_pier, fault):
    with pytest.raises(ValidationError, match=next(iter(fault))):
        make_pier(**fault)
