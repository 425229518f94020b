"""The codes' transverse methods against published figures and hand calculations."""

import numpy as np
import pytest

from pierlib.checks.reinforced import Reinforced
from pierlib.checks.transverse.verdict import check_transverse
from pierlib.pier.reinforcement import Steel

KSI, KIP, INCH, FOOT = 6.894757, 4.448222, 0.0254, 0.3048
BARE = {"self_weight": False, "longitudinal_moment_kNm": 0}


def worked(pier, omega):
    steel = Steel(omega, omega)
    return {step.name: step.result for step in check_transverse(Reinforced(pier, steel)).steps[0][1]}


@pytest.mark.parametrize(
    ("load", "transverse", "longitudinal", "total"),
    [(14900, 14035, 2595, 0.64), (13250, 15925, 3470, 0.80), (16700, 5045, 5460, 0.50)],
)
def test_alberche_biaxial_sums(make_pier, load, transverse, longitudinal, total):
    pier = make_pier(
        width_m=4, depth_m=1.8, bar_axis_m=0.05, fck_MPa=25, alpha_cc=0.85, fyk_MPa=510, Es_MPa=210_000, lean=0,
        self_weight=False, transverse_method="fip_1996", second_order_eccentricity_m=0, concurrent_load_kN=load,
        transverse_moment_kNm=transverse, longitudinal_moment_kNm=longitudinal,
    )  # fmt: skip
    assert worked(pier, 12)["Σ"] == pytest.approx(total, rel=0.01)


@pytest.fixture
def handbook_column(make_pier):
    return lambda **changes: make_pier(**{
        "shape": "circle", "width_m": None, "depth_m": None, "wall_m": None, "diameter_m": 48 * INCH,
        "bar_axis_m": 3.2 * INCH, "height_m": 27 * FOOT, "fck_MPa": 4 * KSI, "fyk_MPa": 60 * KSI, "Ec_MPa": 3605 * KSI,
        "Es_MPa": 29000 * KSI, "transverse_code": "aashto_1994", "transverse_length_factor": 2.1,
        "concurrent_load_kN": 1305 * KIP, "transverse_force_kN": 1000 / (27 * FOOT), "permanent_moment_kNm": 96.4,
    } | BARE | changes)  # fmt: skip


HANDBOOK_STEEL = 26 * INCH**2 / (np.pi * 41.6 * INCH) * 1e4


def test_aashto_magnification_of_the_bridge_engineering_handbook(handbook_column):
    found = worked(handbook_column(), HANDBOOK_STEEL)
    assert found["EI"] / (KIP * FOOT**2) == pytest.approx(2_212_829, rel=0.01)
    assert found["Pc"] / KIP == pytest.approx(6793, rel=0.01)
    assert found["δ"] == pytest.approx(1.344, rel=0.01)
    assert found["MEd,t"] == pytest.approx(1344, rel=0.01)
    assert found["MRd,t"] / (KIP * FOOT) == pytest.approx(2861, rel=0.01)


@pytest.mark.parametrize(
    ("changes", "magnifier"),
    [
        ({"transverse_length_factor": 0.8}, 1),  # KL/r = 21.6
        ({"bent_load_ratio": 0.25}, 1.5),
        ({"braced": True}, 1),  # Cm = 0.6
        ({"braced": True, "transverse_force_kN": None, "transverse_moment_kNm": 1000}, 1.344),
        ({"braced": True, "transverse_force_kN": 300 / (27 * FOOT), "transverse_moment_kNm": 700}, 0.88 * 1.344),
    ],
)
def test_aashto_short_braced_and_bent_columns(handbook_column, changes, magnifier):
    assert worked(handbook_column(**changes), HANDBOOK_STEEL)["δ"] == pytest.approx(magnifier, rel=0.005)


def test_aashto_reciprocal_load_reduces_to_one_direction(make_pier):
    """With Po unfactored it would not."""
    pier = make_pier(
        transverse_code="aashto_1994", transverse_force_kN=2000, concurrent_load_kN=38000, longitudinal_moment_kNm=0.01
    )
    found = worked(pier, 60)
    assert found["Σ"] == pytest.approx(found["N"] / found["Pt"], rel=0.005)


class TestByHand:
    """A solid 2 × 2 m pier of 20 m, C30, with 30 cm²/m at 0.1 m from its faces: As = 0.0216 m², is² = 0.54 m².

    N = 20 000 and H = 200, so n = 0.25, λ = 69.28, ei = 0.1, M0Ed = 6000 and φef = 2·(10 000·0.1)/6000 = 1/3.
    """

    @pytest.fixture
    def found(self, make_pier):
        sizes = {"shape": "rectangle", "width_m": 2, "depth_m": 2, "wall_m": None, "bar_axis_m": 0.1, "height_m": 20}
        sizes |= {"alpha_cc": 1, "lean": 0.005, "transverse_method": "nominal_curvature"}
        loads = {"permanent_load_kN": 10000, "concurrent_load_kN": 20000, "transverse_force_kN": 200}
        return lambda **changes: worked(make_pier(**sizes | loads | BARE | changes), 30)

    def test_nominal_curvature(self, found):
        curvature = (1 + (0.5 - 69.282 / 150) / 3) * (434.78 / 200_000) / (0.45 * (1 + 0.54**0.5))  # Kr = 1
        assert found()["MEd,t"] == pytest.approx(6000 + 20000 * curvature * 160, rel=1e-4)

    def test_nominal_curvature_under_a_heavy_load(self, found):
        omega = 0.0216 * 434.78 / 80
        assert found(concurrent_load_kN=56000)["Kr"] == pytest.approx((0.3 + omega) / (0.6 + omega), rel=1e-4)

    def test_nominal_stiffness(self, found):
        stiffness = 1.5**0.5 * (0.25 * 69.282 / 170) / (4 / 3) * 25e6 * 4 / 3 + 2e8 * 0.0216 * 0.54
        expected = 6000 * (1 + np.pi**2 / 12 / (np.pi**2 * stiffness / 1600 / 20000 - 1))
        assert found(transverse_method="nominal_stiffness")["MEd,t"] == pytest.approx(expected, rel=1e-4)

    def test_fip(self, found):
        fip = found(transverse_method="fip_1996", second_order_curvature_per_m=0.002)
        assert fip["MEd,t"] == pytest.approx(6000 + 20000 * 0.002 * 160)

    def test_the_conditions_for_separate_checks(self, found):
        limit = 0.2 * found()["MEd,t"]
        assert "Σ" not in found(longitudinal_moment_kNm=0.5 * limit)
        assert "Σ" in found(longitudinal_moment_kNm=0.5 * limit, longitudinal_length_factor=0.9)
        both = found(longitudinal_moment_kNm=4 * limit)
        assert both["a"] == pytest.approx(1 + 0.5 * (20000 / (80000 + 21.6 * 434.78) - 0.1) / 0.6, rel=1e-4)
