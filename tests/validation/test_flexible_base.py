"""A spring under the base, a tilt and an elastomeric bearing, against closed forms and OpenSees."""

import numpy as np
import pytest
from scipy.optimize import brentq

from pierlib.general import free_cantilever, unbraced
from pierlib.general.combinations import Movement, imperfections_against_push, imperfections_along
from pierlib.general.imposed_displacement import scenario_results
from pierlib.general.pier_model import PERMANENT, AxialLoad, PierModel
from pierlib.general.states import Analysis
from pierlib.pier.case import Case
from pierlib.pier.reinforcement import Steel

N, EI, L = 19_870.0, 152e6, 26.5
TRACE = Steel(1e-3, 1e-3)
UPRIGHT = {"distance_m": 0, "lean": 0, "bearing": "fixed"}


def elastic_force(u, spring=np.inf, tilt=0.0, stiffness=EI):
    alpha = np.sqrt(N / stiffness)
    c = alpha / np.tan(alpha * L) - N / spring
    return N * (c * u - tilt) / (1 - c * L)


@pytest.fixture
def elastic(make_pier):
    """A weightless pier of linear concrete, which stays in compression up to about 2 cm."""
    modulus = EI / make_pier().shape_at().geometry.inertia / 1000
    given = UPRIGHT | {"height_m": L, "permanent_load_kN": N, "self_weight": False, "Ec_MPa": None}
    given["concrete_table"] = ((0.008, 0.008 * modulus),)
    return lambda **changes: PierModel(Case(make_pier(**given | changes)))


def moved(model, short_term, steel=TRACE, tilt=0.0, long_term=0.0, g=0.0, imperfections=imperfections_along):
    movement = Movement(long_term, short_term, g, np.inf)
    return Analysis(model, steel, True).displaced(model.load(PERMANENT), movement, imperfections(model.pier, tilt))


def shear(state):
    return state.force + state.axial * state.slope_along


@pytest.mark.parametrize(
    ("spring", "tilt", "force"), [(None, 0, 2360.3), (1e8, 0, 2004.7), (2e7, 0, 1237.8), (2e7, 0.002, 542.0)]
)
def test_the_elastic_cantilever(elastic, spring, tilt, force):
    """The figures are for u = 0.1 m. A tenth of each action leaves the concrete whole, and gives a tenth."""
    assert elastic_force(0.1, spring or np.inf, tilt) == pytest.approx(force, abs=0.06)
    state = moved(elastic(foundation_stiffness_kNm_rad=spring), (0.1 - tilt * L) / 10, tilt=tilt / 10)[0]
    assert 10 * state.force == pytest.approx(force, rel=2e-3)


def test_a_tilt_against_the_push_adds_to_the_displacement(elastic):
    model = elastic(foundation_stiffness_kNm_rad=2e7, held_by_deck=True)
    against = moved(model, 0.01, tilt=0.0002, imperfections=imperfections_against_push)[1]
    assert against.force == pytest.approx(elastic_force(0.01, 2e7, -0.0002), rel=2e-3)


def test_an_elastomeric_bearing_is_a_spring_in_series(elastic):
    model = elastic(bearing="elastomeric", bearing_stiffness_kN_m=7000, foundation_stiffness_kNm_rad=5e7)
    assert moved(model, 0.03)[0].force == pytest.approx(0.03 / (1 / 7000 + 1 / elastic_force(1, 5e7)), rel=1e-3)


def test_the_concrete_creeps_and_the_spring_does_not(elastic):
    state = moved(elastic(foundation_stiffness_kNm_rad=2e7), 0.005, long_term=0.012, g=0.85)[0]
    expected = elastic_force(0.012, 2e7, stiffness=EI / 1.85) + elastic_force(0.005, 2e7)
    assert state.force == pytest.approx(expected, rel=2e-3)


@pytest.mark.parametrize("spring", [2e6, 2e7])
def test_buckling_on_a_spring(elastic, spring):
    column = elastic(foundation_stiffness_kNm_rad=spring).columns(TRACE)[0]
    buckling = EI * (brentq(lambda x: x * np.tan(x) - spring * L / EI, 0.01, 1.57) / L) ** 2
    under, over = (free_cantilever.force_curve(column, AxialLoad(share * buckling, 1.0)) for share in (0.98, 1.02))
    assert under.force[1] > 0 > over.force[1]


@pytest.mark.parametrize("stiffness", [500, 2000])
def test_a_soft_bearing_holds_a_pier_only_so_far(elastic, stiffness):
    """Held through a spring K, a pier buckles where its own stiffness has fallen to −K."""
    support = {"bearing": "elastomeric", "bearing_stiffness_kN_m": stiffness, "foundation_stiffness_kNm_rad": 1e6}
    model = elastic(**support, held_by_deck=True, creep_coefficient=0)

    def total_stiffness(load):
        alpha = np.sqrt(load / EI)
        c = alpha / np.tan(alpha * L) - load / 1e6
        return load * c / (1 - c * L) + stiffness

    analysis, buckling = Analysis(model, TRACE, sways_across=False), brentq(total_stiffness, 1e3, 5e5)
    under, over = (
        unbraced.under_axial_load(analysis, AxialLoad(share * buckling, 1.0), False, 1.0) for share in (0.95, 1.05)
    )
    assert under.utilisation <= 1 < over.utilisation


PADS = {"bearing": "elastomeric", "bearing_stiffness_kN_m": 7000}
# From `theirs` of benchmarks/flexible_base.py: u and H, then M and V at 0, 1/4, 1/2 and 3/4 of L; u at failure.
OPENSEES = [
    ({"foundation_stiffness_kNm_rad": 2e7},
     0.35, 1414.7, [49636, 38005, 25546, 12776], [1471, 1618, 1692, 1706], 0.8457),
    ({"foundation_stiffness_kNm_rad": 2e7, "foundation_tilt": 0.004},
     0.35, 1332.7, [49676, 37992, 25509, 12743], [1480, 1623, 1694, 1704], 0.8444),
    (PADS, 0.45, 1402.1, [47177, 36106, 24269, 12146], [1402, 1538, 1607, 1621], 1.022),
    (PADS | {"foundation_stiffness_kNm_rad": 5e7, "foundation_tilt": 0.002, "top_depth_m": 1.8},
     0.45, 1187.0, [42572, 32703, 22072, 11064], [1252, 1374, 1452, 1475], 1.3011),
]  # fmt: skip


@pytest.mark.parametrize(("support", "u", "force", "moments", "shears", "failure"), OPENSEES)
def test_against_opensees_fibre_elements(make_pier, support, u, force, moments, shears, failure):
    plain = {"height_m": 30, "Ec_MPa": None, "tension_stiffening": 0, "steel_curve": "thesis"}
    model, tilt = PierModel(Case(make_pier(**UPRIGHT | plain | support))), support.get("foundation_tilt", 0.0)
    state, levels = moved(model, u, Steel(50, 25), tilt)[0], [0, 0.25, 0.5, 0.75]
    assert state.force == pytest.approx(force, rel=3e-3)
    assert np.interp(levels, state.levels, state.moment) == pytest.approx(moments, rel=3e-3)
    assert np.interp(levels, state.levels, shear(state)) == pytest.approx(shears, rel=3e-3)
    assert moved(model, 10.0, Steel(50, 25), tilt)[0].u == pytest.approx(failure, rel=0.01)


def test_the_scenarios_fail_where_opensees_does(make_pier):
    """With the tilt against the push, the deck has θ·L less to go."""
    support, *_, failure = OPENSEES[0]
    plain = UPRIGHT | support | {"height_m": 30, "Ec_MPa": None, "tension_stiffening": 0, "steel_curve": "thesis"}
    for tilt in (0, 0.004):
        model = PierModel(Case(make_pier(**plain | {"distance_m": 500}, foundation_tilt=tilt)))
        found = scenario_results(model, Steel(50, 25))["A_permanent"]
        assert found.u_uls == pytest.approx(failure - 1.35 * tilt * 30, rel=0.01)


@pytest.mark.parametrize("seed", range(8))
def test_section_forces_obey_statics(make_pier, seed):
    random = np.random.default_rng(seed)
    support = {"foundation_stiffness_kNm_rad": 10 ** random.uniform(7, 9), "height_m": random.uniform(15, 40)}
    pier = make_pier(**support, **(PADS if seed % 2 else {}), self_weight=False, foundation_tilt=0.002)
    model, movement = PierModel(Case(pier)), Movement(0.1, 0.08, 0.85, np.inf if seed % 2 else 0.03)
    states = Analysis(model, Steel(60, 30), True).displaced(
        model.load(1.0), movement, imperfections_along(pier, 0.0027)
    )
    for state, tilt in zip(states, (0.0027, 0), strict=True):
        top = state.u - state.force / (pier.bearing_stiffness_kN_m or np.inf) + (pier.lean + tilt) * pier.height_m
        assert state.moment[0] == pytest.approx(state.force * pier.height_m + 38000 * top, rel=1e-4)
        assert abs(state.moment[-1]) < 1e-4 * state.moment[0]
        assert np.trapezoid(shear(state), state.levels * pier.height_m) == pytest.approx(state.moment[0], rel=2e-3)
