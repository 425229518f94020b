"""The point of no movement and the supports' forces, against published figures, closed forms and OpenSees."""

from types import SimpleNamespace

import numpy as np
import pytest

from benchmarks.deck_cases import balance_of
from pierlib import Viaduct, viaduct
from pierlib.bridge.force_sharing import push_together, simultaneous_curves
from pierlib.bridge.no_movement import forces_about, point_of_no_movement
from pierlib.bridge.stiffness import Curve, linear_spring

FOOT, KIP_PER_INCH = 0.3048, 175.12684
DECK = {"eps_temperature": 3e-4, "eps_shrinkage": 2e-4, "eps_creep": 0, "braking_kN": 1000}


def on_springs(*supports):
    listed = [{"name": f"S{n}", "kind": "abutment", "bearing": "fixed"} | each for n, each in enumerate(supports)]
    return viaduct(Viaduct(deck=DECK, supports=listed))


@pytest.mark.parametrize(
    ("stiffnesses", "chainages", "point"),
    [((1200, 618, 415), (0, 90, 210), 63.9), ((415, 415), (0, 160), 80.0), ((359, 600), (0, 90), 56.3)],
)
def test_wangs_example_27_1(stiffnesses, chainages, point):
    pairs = zip(stiffnesses, chainages, strict=True)
    result = on_springs(*({"stiffness_kN_m": KIP_PER_INCH * k, "chainage_m": FOOT * x} for k, x in pairs))
    assert result.point_of_no_movement_m / FOOT == pytest.approx(point, abs=0.05)
    assert result.sway_m == pytest.approx(1350 / (KIP_PER_INCH * sum(stiffnesses)))


def test_a_bearing_is_in_series_and_an_abutment_takes_its_share_and_the_shortening():
    pads = {"bearing": "elastomeric", "bearing_stiffness_kN_m": 6000, "stiffness_kN_m": 12_000}
    result = on_springs({"chainage_m": 0, "stiffness_kN_m": 12_000}, {"chainage_m": 100} | pads)
    restraint = 12_000 * 25 * (1.5 * 3e-4 + 1.35 * 2e-4)
    assert result.point_of_no_movement_m == pytest.approx(25)
    assert [each.stiffness_kN_m for each in result.supports] == pytest.approx([12_000, 4000])
    assert [each.longitudinal_force_kN for each in result.supports] == pytest.approx(
        [0.75 * 1350 + restraint, 0.25 * 1350 + restraint]
    )


def test_friction_moves_the_point_by_the_fixed_supports_deflection():
    sliding = {"bearing": "sliding", "permanent_load_kN": 4000}
    supports = [{"chainage_m": 0} | sliding, {"chainage_m": 100, "stiffness_kN_m": 20_000}]
    result = on_springs(*supports, {"chainage_m": 200} | sliding | {"permanent_load_kN": 6000})
    per_kN = 1 / (20_000 * 5e-4)
    assert result.point_of_no_movement_m == pytest.approx(100 + (300 - 200) * per_kN)
    assert result.point_of_no_movement_range_m == pytest.approx([100 - 200 * per_kN, 100 + 300 * per_kN])  # no relief
    assert [each.distance_m for each in result.supports] == pytest.approx([130, 30, 120])
    assert result.longitudinal_force_kN == pytest.approx(1350 + 300)


def test_a_fixed_abutment_takes_braking_and_the_friction_of_the_whole_deck():
    assert balance_of("fixed abutment").force == pytest.approx(0.0375 * 103_000 + 1.35 * 900)


@pytest.mark.parametrize("seed", range(20))
def test_the_forces_balance_and_a_mirrored_deck_gives_the_mirrored_point(seed):
    random = np.random.default_rng(seed)
    chainages = np.cumsum(random.uniform(20, 80, 7))
    supports = [
        {"stiffness_kN_m": 10 ** random.uniform(3, 5), "permanent_load_kN": random.uniform(2000, 20_000)}
        | {"bearing": "fixed" if n == seed % 7 or random.random() < 0.2 else "sliding"}
        for n in range(7)
    ]
    result, mirrored = (
        on_springs(*(each | {"chainage_m": sense * x} for each, x in zip(supports, chainages, strict=True)))
        for sense in (1, -1)
    )
    friction = np.array([each.friction_kN or np.inf for each in result.supports])
    stuck = [each.stiffness_kN_m * 5e-4 * (each.chainage_m - result.point_of_no_movement_m) for each in result.supports]
    assert np.clip(stuck, -friction, friction).sum() == pytest.approx(0, abs=0.01)
    assert mirrored.point_of_no_movement_m == pytest.approx(-result.point_of_no_movement_m, abs=1e-5)
    assert mirrored.longitudinal_force_kN == pytest.approx(result.longitudinal_force_kN)


def test_supports_carry_together_only_what_they_have_when_the_first_fails():
    brittle = Curve(np.array([0.0, 0.01]), np.array([0.0, 100.0]))
    sway, forces, resistance = push_together([brittle, linear_spring(1000)], 55)
    assert (sway, *forces, resistance) == pytest.approx((0.005, 50, 5, 110))
    assert push_together([brittle, linear_spring(1000)], 500, [0.004, -0.004]).resistance == pytest.approx(102)


@pytest.mark.parametrize(
    ("case", "side", "point", "forces"),
    [
        ("one fixed pier", 0, 165.57, [-400, -950, -1101.2, 151.2, 950, 950, 400]),
        ("one fixed pier", -1, 111.80, [-300, -712.5, 200, 237.5, 237.5, 237.5, 100]),
        ("one fixed pier", 1, 179.24, [-100, -237.5, -1395.4, 7.9, 712.5, 712.5, 300]),
        ("two fixed piers and pads", 0, 150.71, [-400, -950, -747, 310.3, 436.7, 950, 400]),
        ("two fixed piers and pads", -1, 128.07, [-333.3, -791.7, -196.8, 549.4, 547.4, 158.3, 66.7]),
        ("two fixed piers and pads", 1, 173.80, [-66.7, -158.3, -1289.4, 65.5, 323.8, 791.7, 333.3]),
    ],
)
def test_the_point_and_the_forces_are_those_of_opensees(case, side, point, forces):
    """The expected values are those that benchmarks/deck.py prints."""
    supports = balance_of(case).supports
    result = point_of_no_movement(supports, 8.5e-4, side)
    assert result == pytest.approx(point, abs=1)
    assert forces_about(supports, result, 8.5e-4, side) == pytest.approx(forces, abs=14)


@pytest.mark.parametrize(
    ("case", "sway", "shares"),
    [("one fixed pier", 0.2861, [3315]), ("two fixed piers and pads", 0.0510, [1307.5, 531.7, 275.8])],
)
def test_the_sway_and_the_shares_are_those_of_opensees(case, sway, shares):
    """pierlib gives each pier its largest share. A flexible pier has that share near failure, so it may be higher."""
    balance = balance_of(case)
    assert balance.sway == pytest.approx(sway, rel=0.01)
    assert all(0.999 <= ours / theirs < 1.12 for ours, theirs in zip(balance.sharing.forces, shares, strict=True))


def test_fixed_piers_are_pushed_in_one_direction_together_on_each_of_their_springs(make_pier):
    """An unsymmetric pier has a curve for each direction, and a pier on soil has one for each of two springs."""
    soil = {"soil_shear_modulus_MPa": 60, "footing_length_m": 8, "footing_width_m": 10}
    on_soil, on_rock = (SimpleNamespace(reinforced=SimpleNamespace(pier=make_pier(**given))) for given in (soil, {}))
    members = on_soil, on_soil, on_rock, SimpleNamespace(reinforced=None)
    curves = [["soft+", "soft-", "stiff+", "stiff-"], ["soft", "stiff"], ["+", "-"], ["abutment"]]
    expected = [[spring + sense, spring, sense, "abutment"] for spring in ("soft", "stiff") for sense in "+-"]
    assert list(simultaneous_curves(members, curves)) == expected
    assert list(simultaneous_curves(members[1:], curves[1:])) == [each[1:] for each in expected]
