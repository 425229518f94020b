"""What `design` and `check` say of the foundation, and what it does to them."""

import json
from dataclasses import asdict

import numpy as np
import pytest

from benchmarks.design import viaduct as viaduct_piers
from pierlib import check, design
from pierlib.checks import displacement
from pierlib.checks.catalogue import CHECKS
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.transverse import verdict as transverse
from pierlib.general.biaxial.collapse import collapse_utilisation
from pierlib.pier import foundation
from pierlib.pier.reinforcement import Steel
from pierlib.sizing.permissible_tilt import TILTS
from tests.working import assert_repeatable

WEIGHT = 25 * 4.968  # kN/m
FOOTING = {"footing_length_m": 8, "footing_width_m": 11, "soil_shear_modulus_MPa": 80}
METHODS = [
    {"transverse_method": "nominal_curvature"},
    {"transverse_method": "nominal_stiffness"},
    {"transverse_method": "fip_1996", "second_order_eccentricity_m": 0.1},
    {"transverse_code": "aashto_1994"},
]


def loads_of(pier):
    found = check(pier)
    json.dumps(asdict(found), allow_nan=False)
    return {row.combination: row for row in found.foundation_loads}


def test_a_sliding_pier_gives_its_friction(make_pier):
    rows = loads_of(make_pier(height_m=10, lean=0.005, reinforcement_cm2_m=30))
    expected = {
        "design load": (38000, 1.35, 0.05),
        "permanent load": (19000, 1, 0.05),
        "quasi-permanent": (19000, 1, 0.05 / 1.4),
        "characteristic, service load": (38000 / 1.35, 1, 0.05 / 1.4),
        "characteristic, permanent load": (19000, 1, 0.05 / 1.4),
    }
    assert list(rows) == list(expected)
    for row, (top, factor, friction) in zip(rows.values(), expected.values(), strict=True):
        assert row.limit_state == ("ultimate" if friction == 0.05 else "service")
        assert (row.N_kN, row.H_longitudinal_kN) == pytest.approx(
            (top + factor * 10 * WEIGHT, friction * top), rel=1e-3
        )
        assert 1 < row.M_longitudinal_kNm / ((friction + 0.005) * top * 10) < 1.03


def test_a_held_pier_pushes_hardest_when_it_leans_back(make_pier):
    rows = loads_of(
        make_pier(bearing="fixed", held_by_deck=True, distance_m=100, reinforcement_cm2_m=40, self_weight=False)
    )
    upright = loads_of(make_pier(bearing="fixed", distance_m=100, reinforcement_cm2_m=40, self_weight=False, lean=0))
    largest = max(row.H_longitudinal_kN for name, row in rows.items() if name.startswith("design"))
    assert largest == pytest.approx(upright["design load"].H_longitudinal_kN + 0.01 / 34**0.5 * 38000, rel=1e-3)


def test_transverse_loads_reach_the_foundation(make_pier):
    wind = {"transverse_force_kN": 900, "transverse_wind_kN_m": 8}
    rows = loads_of(make_pier(height_m=20, reinforcement_cm2_m=60, live_loads=[wind], **wind))
    for name in ("combination 1, heavy", "combination 1, light", "heavy dead loads and live loads"):
        assert rows[name].H_transverse_kN == 1060
        assert 1.05 < rows[name].M_transverse_kNm / 19600 < 1.6
    assert rows["combination 1, light"].N_kN == pytest.approx(19000 + 20 * WEIGHT)
    assert rows["heavy dead loads and live loads"].N_kN == pytest.approx(38000 + 1.35 * 20 * WEIGHT)
    assert rows["combination 1, heavy"].H_longitudinal_kN == pytest.approx(0.05 * 38000 + 0.2 * 900)
    in_service = rows["characteristic, combination 1, service load"]
    assert (in_service.limit_state, in_service.H_transverse_kN) == ("service", pytest.approx(1060 / 1.35))
    assert 1 < in_service.M_transverse_kNm / (19600 / 1.35) < 1.05


def test_a_pier_that_fails_gives_no_forces_and_no_tilt(make_pier):
    pier = make_pier(bearing="fixed", height_m=3, reinforcement_cm2_m=20, transverse_force_kN=500)
    assert {row.M_longitudinal_kNm for row in loads_of(pier).values()} == {None}
    assert check(pier).permissible_tilt is None


@pytest.mark.parametrize("seed", range(12))
def test_the_permissible_tilt_is_safe_and_little_more_is(make_pier, seed):
    random = np.random.default_rng(seed)
    given = {"height_m": random.uniform(10, 32), "distance_m": random.uniform(0, 250)}
    held, windy = {"bearing": "fixed", "held_by_deck": True, "distance_m": 50}, {"transverse_force_kN": 900}
    given |= [{}, held, windy | {"guide": "none"}][seed % 3]
    given |= {"reinforcement_cm2_m": random.uniform(40, 70), "horizontal_cm2_m": 20}
    found = check(make_pier(**given))
    tilt = found.permissible_tilt
    assert found.permissible_settlement_m == pytest.approx(11.459 * tilt)
    assert all(check(make_pier(**given, foundation_tilt=-share * tilt)).safe for share in (0.5, 1))
    for beyond in TILTS[TILTS.index(tilt) + 2 :][:1]:
        over = check(make_pier(**given, foundation_tilt=beyond))
        assert not over.safe
        assert tilt <= over.permissible_tilt < beyond


@pytest.mark.parametrize(("height", "distance", "omega"), [(22, 300, 7), (26, 420, 12), (34, 900, 35)])
def test_a_tilt_never_saves_a_pier(make_pier, height, distance, omega):
    """With the push it would spare the pier displacement, and against it make the bearing slide. It may never come."""
    piers = [make_pier(height_m=height, distance_m=distance, foundation_tilt=tilt) for tilt in (0, 0.002, 0.008, 0.016)]
    used = [displacement.verify(Reinforced(pier, Steel(omega, omega)))[0].utilisation for pier in piers]
    assert used == sorted(used)
    assert used[0] > 1


def test_a_check_that_is_passed_over_does_not_heed_the_tilt(make_pier):
    level, tilted = (Reinforced(make_pier(foundation_tilt=tilt), Steel(40, 20)) for tilt in (0, 0.02))
    passed_over = [each for each in CHECKS if not each.depends_on_tilt]
    assert (
        [list(each.verify(level)) for each in passed_over] == [list(each.verify(tilted)) for each in passed_over] != []
    )


def test_the_permissible_tilt_is_that_of_the_horizontal_bars_provided(make_pier):
    given = {"bearing": "fixed", "held_by_deck": True, "height_m": 8, "distance_m": 2, "crack_width_mm": 1}
    given["reinforcement_cm2_m"] = 60
    designed, heavy = (check(make_pier(**given, horizontal_cm2_m=amount)) for amount in (None, 45))
    assert 0 < designed.permissible_tilt < heavy.permissible_tilt


@pytest.mark.parametrize("height", [4, 6, 8])
def test_a_squat_pier_is_no_worse_for_being_held(make_pier, height):
    free, held = (
        design(make_pier(bearing="fixed", height_m=height, distance_m=0, held_by_deck=b)) for b in (False, True)
    )
    assert held.reinforcement_cm2_m == free.reinforcement_cm2_m


def test_a_design_takes_the_tilt_that_it_was_given(make_pier):
    level, tilted = (design(make_pier(height_m=22, foundation_tilt=tilt)) for tilt in (0, 0.0033))
    assert tilted.reinforcement_cm2_m > level.reinforcement_cm2_m
    assert tilted.permissible_tilt >= 0.0033 > level.permissible_tilt


@pytest.mark.parametrize("changes", [{"height_m": 22}, {"bearing": "fixed", "held_by_deck": True, "distance_m": 300}])
def test_a_footing_is_as_bad_as_the_worse_of_half_and_twice_its_spring(make_pier, changes):
    def used(**base):
        found = check(make_pier(**changes, **base, reinforcement_cm2_m=50))
        return [each.utilisation for each in found.checks if each.name in ("displacement", "stability", "cracking")]

    springs = zip(*(foundation.springs(make_pier(**FOOTING), across) for across in (False, True)), strict=True)
    soft, stiff = (
        used(foundation_stiffness_kNm_rad=along, transverse_foundation_stiffness_kNm_rad=across)
        for along, across in springs
    )
    assert soft != stiff
    assert used(**FOOTING) == pytest.approx(np.maximum(soft, stiff), rel=0.01)


def test_the_biaxial_method_takes_a_footing_at_its_softest(make_pier):
    live, steel = [{"transverse_force_kN": 900, "longitudinal_force_kN": 600}], Steel(60, 60)
    pier = make_pier(**FOOTING, live_loads=live)
    along, across = (foundation.stiffness(pier, side) / 2 for side in (False, True))
    given = make_pier(
        foundation_stiffness_kNm_rad=along, transverse_foundation_stiffness_kNm_rad=across, live_loads=live
    )
    assert collapse_utilisation(pier, steel) == collapse_utilisation(given, steel)


def across_the_deck(make_pier, **changes):
    loads = {"transverse_force_kN": 1500, "concurrent_load_kN": 38000, "longitudinal_moment_kNm": 20000}
    reinforced = Reinforced(make_pier(height_m=20, self_weight=False, **loads, **changes), Steel(60, 60))
    return transverse.check_transverse(reinforced).ratings[0][1], transverse.verify(reinforced)


@pytest.mark.parametrize("method", METHODS)
def test_the_codes_take_the_spring_and_the_tilt_across_the_deck(make_pier, method):
    spring = {"transverse_foundation_stiffness_kNm_rad": 2e7}
    rigid = across_the_deck(make_pier, **method)[0].MEd_transverse_kNm
    tilted = across_the_deck(make_pier, **method, foundation_tilt=-0.004)[0].MEd_transverse_kNm
    assert 1 - 1e-9 <= (tilted - rigid) / (38000 * 1.35 * 0.004 * 20) < 1.15
    assert across_the_deck(make_pier, **method, **spring)[0].MEd_transverse_kNm >= (1 - 1e-9) * rigid / (
        1 - 38000 * 20 / 2e7
    )
    assert_repeatable(across_the_deck(make_pier, **method, **spring, foundation_tilt=0.004)[1], 10)
    assert across_the_deck(make_pier, **method, transverse_foundation_stiffness_kNm_rad=7e5)[0].utilisation == np.inf


def test_the_effective_length_on_a_spring(make_pier):
    inertia = (2.4 * 6.48**3 - 1.8 * 5.88**3) / 12
    found = across_the_deck(make_pier, **METHODS[0], transverse_foundation_stiffness_kNm_rad=3e7 * inertia / 20 / 0.25)[
        1
    ]
    assert {step.name: step.result for step in found[0].working[0].steps}["l0"] == pytest.approx(20 * 2 * 1.2)


def test_the_base_moment_does_not_trust_friction_to_hold_the_pier_upright(make_pier):
    """At the fixed point the deck drags it nowhere, but it leans by 1/200 and sways further."""
    found = design(make_pier(height_m=25, distance_m=0, lean=0.005))
    weight = 25 * 4.968 * 25
    for name, first_order in (("design load", 38_000 + 1.35 * weight / 2), ("quasi-permanent", 19_000 + weight / 2)):
        (load,) = (each for each in found.foundation_loads if each.combination == name)
        assert 1.05 < load.M_longitudinal_kNm / (first_order * 25 / 200) < 1.3


@pytest.mark.parametrize("number", [20, 85, 100])
def test_the_loads_cover_a_short_term_displacement_before_any_creep(number):
    """These slender piers resist with a larger force then than they do once they have crept."""
    pier = viaduct_piers(100)[number - 1]
    found = design(pier)
    bars = Steel(*(found.distribution[i].bars.reinforcement_cm2_m for i in (0, -1)))
    reinforced = Reinforced(pier, bars)
    combination = reinforced.without_wind
    before, after = (
        max(state.force for state in reinforced.displaced(combination.heavy, scenario, combination, True))
        for scenario in "AB"
    )
    reported = max(row.H_longitudinal_kN for row in found.foundation_loads if row.combination.startswith("design load"))
    assert reported == pytest.approx(before, rel=1e-3)
    assert before > 1.05 * after
