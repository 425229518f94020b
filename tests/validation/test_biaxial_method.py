"""The general biaxial method reduces to the elastic solutions and to the uniaxial general method."""

import numpy as np
import pytest
from scipy.optimize import brentq

from pierlib.general.biaxial.cantilever import Orientation, ShaftMesh
from pierlib.general.biaxial.collapse import collapses
from pierlib.general.biaxial.continuation import FINE_STRIDE
from pierlib.general.biaxial.listed_loads import (
    INSTABILITY,
    REACHED,
    Loading,
    first_order,
    nodes_for,
    to_collapse,
    with_imperfection,
)
from pierlib.general.pier_model import PierModel
from pierlib.general.pushover import LONG_STRIDE
from pierlib.general.single_pushes import DeckDemand
from pierlib.general.staged_pushes import H_MAX, scenarios
from pierlib.materials.laws import Law, pack, straight
from pierlib.pier.case import Case
from pierlib.pier.columns.transverse import Load
from pierlib.pier.reinforcement import Steel
from pierlib.readers.piers import read_piers
from pierlib.section.resistance import section_laws
from tests.piers import changed
from tests.support import ROOT

E, L = 3e7, 60.0
B, C = 3.0, 2.0
EI = E * np.array([C * B**3, B * C**3]) / 12  # transverse, longitudinal
LINEAR = Law(straight([(1, E / 1000)]), straight([(-1, -E / 1000)]), -1, 1)
FOOTING = {
    "foundation_stiffness_kNm_rad": 1e8,
    "transverse_foundation_stiffness_kNm_rad": 2e8,
    "foundation_tilt": 0.002,
}
NO_BOX = {"width_m": None, "depth_m": None, "wall_m": None}


def follow(pier, steel, laws, dead, live, lean=(0, 0), **how):
    shaft = ShaftMesh(pier, nodes_for(pier.height_m, (dead, live)))
    loads = (with_imperfection(first_order(pier, shaft.nodes, each), shaft.levels, lean) for each in (dead, live))
    return to_collapse(shaft.cantilever(steel, laws, None, Orientation()), *loads, **how)


@pytest.fixture
def elastic(make_pier):
    """A solid pier of a linear material with no bars."""

    def run(dead, live, limit=np.inf, lean=(0, 0), tendons=(), angle=0.0, **columns):
        turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
        corners = np.array([(-B, -C), (B, -C), (B, C), (-B, C)]) / 2 @ turn
        section = {"outline_m": corners.tolist(), "bar_axis_m": 0.1, "tendons": tendons}
        pier = make_pier(shape="polygon", section=section, height_m=L, **NO_BOX, **columns)
        laws = pack(LINEAR, LINEAR, tendon=Law(straight([(1, 195e3)]), straight([(-1, -195e3)]), -1, 1))
        return follow(pier, Steel(0, 0), laws, dead, live, lean, limit=limit)

    return run


def at_top(**loads):
    return Loading([Load(**loads)])


def test_second_order_deflection_both_ways_with_an_imperfection(elastic):
    load, forces, lean = 30000, np.array([500, -200]), np.array([0.003, 0.004])
    live = at_top(transverse_force_kN=500, longitudinal_force_kN=-200)
    path, alpha = elastic(at_top(axial_load_kN=load), live, 1.0, lean), np.sqrt(load / EI)
    assert path.end == REACHED
    assert path.points[-1, 1:] == pytest.approx((forces / load + lean) * (np.tan(alpha * L) / alpha - L), rel=1e-3)


@pytest.mark.parametrize(("along", "across"), [(2e7, None), (1e7, 6e7), (None, 5e6)])
def test_second_order_deflection_on_a_foundation_that_turns(elastic, along, across):
    """H = N·(c·u − θ0)/(1 − c·L) with c = α/tan αL − N/kθ, where u includes the tilt's θ0·L."""
    load, tilt, springs = 15000, np.array([0.002, -0.001]), np.array([across or along, along or np.inf])
    columns = {"foundation_stiffness_kNm_rad": along, "transverse_foundation_stiffness_kNm_rad": across}
    live, alpha = at_top(transverse_force_kN=500, longitudinal_force_kN=-200), np.sqrt(load / EI)
    u = elastic(at_top(axial_load_kN=load), live, 1.0, tilt, **columns).points[-1, 1:] + tilt * L
    c = alpha / np.tan(alpha * L) - load / springs
    assert load * (c * u - tilt) / (1 - c * L) == pytest.approx([500, -200], rel=1e-3)


@pytest.mark.parametrize("spring", [1e4, 1e6, 1e8])
def test_buckling_on_a_spring(elastic, spring):
    """αL·tan αL = kθ·L/EI."""
    path = elastic(Loading(), at_top(axial_load_kN=100), foundation_stiffness_kNm_rad=spring)
    root = brentq(lambda x: x * np.tan(x) - spring * L / EI[1], 0, np.pi / 2 - 1e-9)
    assert (path.end, 100 * path.factor) == (INSTABILITY, pytest.approx(root**2 * EI[1] / L**2, rel=1e-3))


def test_a_tilt_of_either_sign_counts_as_an_imperfection_times_its_factor(make_pier):
    def factor(**columns):
        pier = make_pier(live_loads=[{"longitudinal_force_kN": 800, "transverse_force_kN": -500}], **columns)
        return collapses(pier, Steel(60, 60))[0].design_load_factor

    tilted = factor(lean=0.003, foundation_tilt=-0.004)
    assert tilted == pytest.approx(factor(lean=0.003 + 1.35 * 0.004), rel=1e-9)
    assert factor(lean=0.003, foundation_tilt=0.004, foundation_stiffness_kNm_rad=1e7) < tilted < factor(lean=0.003)


def test_a_footing_on_soil_counts_with_half_its_springs(make_pier):
    """Gazetas's formulas give this footing 218.0 and 422.2 MN·m/rad."""
    pier = make_pier(footing_length_m=2, footing_width_m=3, soil_shear_modulus_MPa=30)
    member = PierModel(Case(pier)).shaft.cantilever(Steel(60, 60), pier.material.packed(), None, Orientation())
    assert (1 / member.flexibility_across, 1 / member.flexibility_along) == pytest.approx([211.1e3, 109.0e3], rel=1e-3)


def test_the_drawn_curve_lies_on_the_solved_one(make_pier):
    pier, dead, live = make_pier(), at_top(axial_load_kN=20000), at_top(longitudinal_force_kN=900)
    loaded = pier, Steel(60, 60), section_laws(pier.material, pier.shape_at(), "nonlinear"), dead, live
    drawn = follow(*loaded, stride=FINE_STRIDE).points
    assert len(drawn) > 30
    for factor, _, deflection in drawn[2:-4:3]:
        assert follow(*loaded, limit=factor).points[-1, 2] == pytest.approx(deflection, rel=0.01)


def test_loads_below_the_top_and_wind(elastic):
    live = Loading([Load(level_m=25, transverse_moment_kNm=900), Load(level_m=40, longitudinal_wind_kN_m=5)])
    expected = np.array([900 * 25 * (L - 12.5), 5 * 40**3 * (4 * L - 40) / 24]) / EI
    assert elastic(Loading(), live, 1.0).points[-1, 1:] == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("angle", [0, 0.6, np.pi / 2])
def test_euler_buckling_about_the_weak_axis_wherever_it_points(elastic, angle):
    path = elastic(Loading(), at_top(axial_load_kN=10000), angle=angle)
    assert path.end == INSTABILITY
    assert 10000 * path.factor == pytest.approx(np.pi**2 * EI[1] / (2 * L) ** 2, rel=1e-3)


def test_greenhill_buckling_under_the_weight_alone(elastic):
    factor = elastic(Loading(), Loading(weight_factor=1.0)).factor
    assert factor * 25 * B * C == pytest.approx(7.837 * EI[1] / L**3, rel=1e-3)


def test_a_tendon_bends_the_pier_but_cannot_buckle_it(elastic):
    """Its force of 60 000 kN is over the Euler load. Once bonded, it adds its stiffness."""
    tendon = {"x_m": 0, "y_m": 0.5, "area_mm2": 60000, "stress_MPa": 1000}
    rows = elastic(Loading(), at_top(longitudinal_force_kN=100), 1.0, tendons=[tendon]).points
    bonded = EI[1] + 0.5**2 / (1 / (195e6 * 0.06) + 1 / (E * B * C))
    assert rows[0, 2] == pytest.approx(60000 * 0.5 * L**2 / (2 * EI[1]), rel=1e-4)
    assert rows[-1, 2] - rows[0, 2] == pytest.approx(100 * L**3 / (3 * bonded), rel=1e-4)


@pytest.mark.parametrize(
    "changes",
    [
        {"height_m": 15},
        {"height_m": 50},
        {"height_m": 40, "foundation_stiffness_kNm_rad": 1e7},
        {"height_m": 60, "top_width_m": 5, "top_depth_m": 2, "depth_m": 3},
        {"height_m": 30, "shape": "tube", "diameter_m": 3.5, **NO_BOX, "wall_m": 0.4},
        {
            "shape": "polygon",
            **NO_BOX,
            "section": {"outline_m": [(-2, 0), (2, 0), (1, 2.2), (-1, 2.2)], "bar_axis_m": 0.07},
        },
    ],
)
def test_one_direction_gives_the_uniaxial_methods_largest_force(make_pier, changes):
    live = [{"longitudinal_force_kN": 1000}]
    pier = make_pier(tension_stiffening=0, creep_coefficient=0, live_loads=live, **changes)
    steel, model = Steel(70, 40), PierModel(Case(pier), refinement=2)
    to_failure = DeckDemand(0.0, 0.0, np.inf, 0.0, 0.0, LONG_STRIDE / 4)
    expected = scenarios(model.columns(steel)[0], model.loads(0.0), to_failure, 0)[0][0, 0, H_MAX]
    light = collapses(pier, steel)[1]
    assert 1000 * light.load_factor == pytest.approx(expected, rel=0.004)


def test_turning_a_pier_with_its_loads_changes_nothing(make_pier):
    def collapse(angle):
        turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
        outline, (x, y) = np.array([(0, 0), (4, 0), (3, 2), (0, 2.5)]) @ turn, np.array([900, 400]) @ turn
        section = {"outline_m": outline.tolist(), "bar_axis_m": 0.07}
        live = [{"transverse_force_kN": x, "longitudinal_force_kN": y}]
        pier = make_pier(shape="polygon", section=section, live_loads=live, lean=0, **NO_BOX)
        return collapses(pier, Steel(60, 60))[0].load_factor

    assert collapse(2.1) == pytest.approx(collapse(0), rel=3e-4)


@pytest.mark.parametrize(
    ("row", "footing", "by_opensees"),
    [(0, {}, 2.0053), (1, {}, 2.0948), (0, FOOTING, 1.8206)],
)
def test_the_tall_piers_collapse_as_in_opensees(row, footing, by_opensees):
    """The figures are those of the converged model of benchmarks/biaxial.py."""
    pier = changed(read_piers(ROOT / "examples/tall-pier.yaml")[row], **footing)
    dead, live = Loading(pier.dead_loads, 1.35), Loading(pier.live_loads)
    steel, laws = Steel(*[pier.reinforcement_cm2_m] * 2), section_laws(pier.material, pier.shape_at(), "nonlinear")
    found = follow(pier, steel, laws, dead, live, (0.0, 1.35 * pier.foundation_tilt))
    assert (found.end, found.factor) == (INSTABILITY, pytest.approx(by_opensees, rel=1e-3))
