"""The general method against exact solutions, other programs and published fits."""

import numpy as np
import pytest
from scipy.integrate import cumulative_trapezoid, solve_ivp

from pierlib import check
from pierlib.general.design_curves import general_curves
from pierlib.general.imposed_displacement import demand_of, history, scenario_results
from pierlib.general.member import integrate_upward, loaded_member
from pierlib.general.pier_model import PierModel
from pierlib.general.pushover import starting_equilibrium
from pierlib.general.staged_pushes import H_MAX, U_ULS, scenarios
from pierlib.materials import creep
from pierlib.materials.creep import Exposure
from pierlib.materials.material import Material
from pierlib.pier import ageing
from pierlib.pier.actions import actions
from pierlib.pier.case import Case, equivalent_level
from pierlib.pier.reinforcement import Steel
from pierlib.section.geometry import A0
from pierlib.section.moment_curvature import bilinear, moment_curvature
from pierlib.section.shapes import Box

THESIS = {"steel_curve": "thesis", "bar_axis_m": 0.05}
BARE = {"lean": 0, "self_weight": False} | THESIS
# Concrete that stays linear, and steel so light and so straight that the section's stiffness is known exactly.
ELASTIC = BARE | {
    "concrete_table": [(-0.004, -120), (0.01, 300)],
    "steel_table": [(0.01, 2000)],
    "reinforcement_cm2_m": 100,
}


def analyse(pier):
    return PierModel(Case(pier)), Steel(
        pier.reinforcement_cm2_m, pier.top_reinforcement_cm2_m or pier.reinforcement_cm2_m
    )


def stiffness(pier, level=0.0):
    shape = pier.shape_at(level)
    return 30e6 * shape.geometry.inertia + 200e6 * 0.01 * shape.midline * shape.geometry.steel_inertia


def small_push(pier, u=1e-3):
    """The equilibrium at about that top displacement."""
    model, steel = analyse(pier)
    return starting_equilibrium(loaded_member(model.columns(steel)[0], pier.permanent_load_kN, 1.0)[2], 1.0, u, 0.0)


@pytest.mark.parametrize("alpha_L", [0.3, 1.0, 1.5, 1.65, 3.0, 4.2])
def test_the_elastic_solution(make_pier, alpha_L):
    alpha = alpha_L / 200
    N = alpha**2 * stiffness(make_pier())
    point = small_push(make_pier(**ELASTIC, height_m=200, permanent_load_kN=N, design_load_kN=N))
    assert point.force == pytest.approx(N * alpha * point.u / (np.tan(alpha_L) - alpha_L), rel=1e-3)
    assert (point.force < 0) == (alpha_L > np.pi / 2)


def test_a_held_pier_buckles_only_at_seven_tenths_of_its_height(make_pier):
    critical = 4.4934**2 * stiffness(make_pier()) / 250**2
    below, above = (
        small_push(make_pier(**ELASTIC, height_m=250, permanent_load_kN=share * critical, design_load_kN=1e5), 1e-5)
        for share in (0.98, 1.02)
    )
    assert below.converged
    assert below.utilisation < 1 < above.utilisation or not above.converged


def test_an_elastic_tapered_inclined_pier_under_its_own_weight(make_pier):
    pier = make_pier(**ELASTIC | {"lean": 0.005, "self_weight": True}, height_m=70, depth_m=4, top_depth_m=2)
    point, area = small_push(pier, 0.1), lambda x: pier.shape_at(x / 70).geometry.area

    def slopes(x, state):
        _, slope, moment, load = state
        return slope, moment / stiffness(pier, x / 70), -point.force - load * (slope + 0.005), -25 * area(x)

    u, _, left, top = solve_ivp(slopes, (0, 70), [0, 0, point.moment, 19_000 + actions(pier).weight], rtol=1e-8).y[
        :, -1
    ]
    assert (u, top) == pytest.approx((point.u, 19_000), rel=2e-3)
    assert abs(left) < 1e-3 * point.moment


def test_the_opensees_pier(make_pier):
    laws = {"gamma_c": 1.5, "Ec_MPa": 33_000, "eps_c1": 0.0022, "tension_stiffening": 0, "Es_MPa": 210_000}
    laws |= {"fyk_MPa": 609.8 / 1.1, "hardening": 1}
    loads = {"permanent_load_kN": 19_870, "design_load_kN": 19_870}
    pier = make_pier(**laws, **loads, **BARE | {"bar_axis_m": 0.15}, height_m=26.5, reinforcement_cm2_m=69)
    section = bilinear(pier.shape_at().geometry, pier.material.packed(), 69e-4 * 16.56, 19_870)
    found = check(pier).general["A"]
    ours = (section.failure_moment, section.failure_curvature, found.u_uls_m, found.H_uls_kN)
    assert ours == pytest.approx((92_934, 0.005477, 0.5054, 3127), rel=0.003)
    assert (found.failure, found.failure_level_m) == ("steel strain limit", 0)


@pytest.mark.parametrize(
    ("L", "omega", "N", "u", "H"),
    [(26.5, 69, 19_870, 0.540, 3201), (37.4, 69, 9_940, 1.060, 2014), (26.5, 97, 19_870, 0.585, 4229)],
)
def test_the_pyrus_piers(make_pier, L, omega, N, u, H):
    pier = make_pier(**BARE, height_m=L, permanent_load_kN=N, design_load_kN=N, reinforcement_cm2_m=omega)
    found = check(pier).general["A"]
    assert found.u_uls_m == pytest.approx(u, rel=0.05)
    assert found.H_uls_kN == pytest.approx(H, rel=0.07)


@pytest.mark.parametrize(("L", "omega"), [(20, 15), (34, 27), (45, 60)])
def test_a_cracking_pier_against_plain_iteration(make_pier, L, omega):
    """Tension stiffening puts a level run in the curve, which fibre programs cannot follow."""
    N, x = 19_000, L * np.linspace(0, 1, 4001) ** 2
    model, steel = analyse(pier := make_pier(**BARE, height_m=L, design_load_kN=N, reinforcement_cm2_m=omega))
    curve = moment_curvature(pier.shape_at().geometry, pier.material.packed(), omega * 16.56e-4, N, 20_001, 1e-5)
    Mu, shape = curve.moment[-1], np.zeros(len(x))
    for _ in range(200):
        H = (Mu - N * shape[-1]) / L
        curvature = np.interp(H * (L - x) + N * (shape[-1] - shape), curve.moment, curve.curvature)
        shape = cumulative_trapezoid(cumulative_trapezoid(curvature, x, initial=0), x, initial=0)
    found = scenario_results(model, steel)["A"]
    assert (found.u_uls, found.H_uls) == pytest.approx((shape[-1], H), rel=0.005)


def test_the_closed_form_overestimates_the_horizontal_resistance_of_a_slender_light_pier():
    Pw = np.linspace(0.45, 0.56, 12)
    h = general_curves(
        Box(2.7, 1, 1 / 8, 1 / 48).geometry, Material(Ec_MPa=30_000), 0.1, Pw, [0.01], 2, 0.75, 0.65, 0.05
    ).h
    assert np.interp(0.05, h[0, :, 0], Pw) == pytest.approx(0.52, abs=0.01)


@pytest.mark.parametrize(("Pw", "low", "high"), [(0.20, 0.35, 0.50), (0.34, 0.73, 0.78)])
def test_P9_fails_with_the_published_reinforcement_and_passes_with_ours(make_pier, Pw, low, high):
    """It must take 0.54 m of short-term displacement, and its bearing does not slide."""
    a = actions(make_pier())
    pier = make_pier(**BARE, permanent_load_kN=a.Np, design_load_kN=a.Nd, reinforcement_cm2_m=138 * Pw)
    model, steel = analyse(pier)
    result = scenario_results(model, steel)["B"]
    assert low < result.path[-1, 0] - result.path[0, 0] < high
    assert result.H_max < 0.05 * a.Nd
    assert check(make_pier(**THESIS, lean=0.005, reinforcement_cm2_m=138 * (Pw + 0.002))).general["B"].safe == (
        Pw > 0.3
    )


@pytest.mark.parametrize(("t0", "Ce"), [(14, 0.55), (28, 0.62), (60, 0.69)])
def test_the_ageing_coefficient(make_pier, t0, Ce):
    pier = make_pier(
        eps_shrinkage=None,
        eps_creep=None,
        humidity_percent=70,
        deck_age_days=60,
        deck_notional_size_m=0.4,
        deck_stress_MPa=5,
    )
    days = ageing.times(200)
    found = creep.ageing_coefficient(Exposure(30, 70, 400), t0 + days, np.add(*ageing.deck_strains(pier, days)))
    assert found == pytest.approx(Ce, abs=0.01)
    assert found == pytest.approx(0.091 * np.log(t0) + 0.31, abs=0.015)


def test_the_stepwise_history_agrees_with_the_age_adjusted_modulus_and_converges(make_pier):
    ages = {"humidity_percent": 70, "pier_age_days": 60, "deck_age_days": 60, "deck_notional_size_m": 0.4}
    pier = make_pier(**ELASTIC, **ages, bearing="fixed", distance_m=60, creep_restraint=1)
    model, steel = analyse(pier)
    coarse, fine, finest = (history(model, steel, demand_of(model), steps, 1.0) for steps in (16, 64, 256))
    assert abs(fine.force[-1] - finest.force[-1]) < min(
        abs(coarse.force[-1] - finest.force[-1]) / 3, 1e-3 * finest.force[-1]
    )

    # The ageing coefficient belongs to the history of stress, which relaxation sets apart from that of the deck.
    member, age = ageing.pier_exposure(pier)
    Ce = creep.ageing_coefficient(member, age + finest.days, finest.force * 34 + 19_000 * finest.top)
    for coefficient, tolerance in ((Ce, 0.005), (model.case.actions.ageing.ageing_coefficient, 0.12)):
        alpha = np.sqrt(19_000 * (1 + coefficient * model.case.actions.ageing.creep_coefficient) / stiffness(pier))
        exact = 19_000 * alpha * finest.top[-1] / (np.tan(34 * alpha) - 34 * alpha)
        assert finest.force[-1] == pytest.approx(exact, rel=tolerance)


def test_the_bearing_sticks_and_slips(make_pier):
    model, steel = analyse(make_pier(reinforcement_cm2_m=60, dynamic_friction_ratio=0.7))
    found = history(model, steel, demand_of(model), 64, 0.7)
    slips = np.flatnonzero(np.diff(found.force) < -100)
    assert len(slips) > 3
    assert found.force[slips] == pytest.approx(0.05 * 19_000, rel=1e-3)
    assert found.force[slips + 1] == pytest.approx(0.7 * 0.05 * 19_000, rel=1e-3)
    assert found.force.max() <= 0.05 * 19_000 * (1 + 1e-9)
    assert found.deck[-1] == pytest.approx(demand_of(model).long_term, rel=1e-4)


def parabola(P4, middle):
    return np.polynomial.Polynomial.fit([0, 0.5, 1], [P4, middle, 1], 2)


@pytest.mark.parametrize(("P4", "middle"), [(2, 1.45), (6, 2.85), (16, 5.55)])
def test_the_taper_fits(make_pier, P4, middle):
    pier = make_pier(**ELASTIC | {"reinforcement_cm2_m": 1}, height_m=120)
    column = PierModel(Case(pier), refinement=2).columns(Steel(1, 1), inclination=1e6)[0]
    strips = np.repeat(column.strips, len(column.stations), axis=0)
    strips[..., A0] *= parabola(P4, middle)(column.stations)[:, None, None]  # widen the section to that inertia
    column, base = column._replace(strips=strips), P4 * 30e6 * pier.shape_at().geometry.inertia
    x = column.nodes
    for shear, fit in (  # a very light weight on a very large inclination is a side load; each base moment is 1
        (1 + 0 * x, np.sqrt(12) - 0.345 * np.log(P4)),
        (0 * x, np.sqrt(8) - 0.386 * np.log(P4)),
        (2 * (1 - x), 4 - 0.31 * np.log(P4)),
        (np.pi / 2 * np.sin(np.pi / 2 * x), np.pi - 0.34 * np.log(P4)),
    ):
        u = integrate_upward(loaded_member(column._replace(weight=shear / 120 / 1e6), 1e-15, 1.0)[2], 1.0, 1.0, 0.0)[1]
        assert np.sqrt(240**2 / base / u) == pytest.approx(fit, rel=0.015)
    assert 0.26 < equivalent_level(parabola(P4, middle)) < 0.335


def test_the_mesh_is_converged(make_pier):
    case = Case(make_pier(height_m=60, depth_m=3.6, top_depth_m=2.4))
    coarse, fine = (PierModel(case, refinement) for refinement in (1, 4))
    rows = [
        scenarios(g.columns(Steel(50, 15))[0], g.loads(0, 1), demand_of(g), 0)[0][..., [U_ULS, H_MAX]]
        for g in (coarse, fine)
    ]
    np.testing.assert_allclose(*(row[..., 0] for row in rows), rtol=0.003)
    np.testing.assert_allclose(*(row[..., 1] / 38_000 for row in rows), atol=2e-4)
