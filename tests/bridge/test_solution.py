"""The design of a whole viaduct."""

import json
from dataclasses import FrozenInstanceError, asdict
from functools import cache

import pytest
from pydantic import ValidationError

from pierlib import InputError, check, design, viaduct
from pierlib.bridge import force_sharing, iteration
from pierlib.bridge.balance import Balance
from pierlib.bridge.deck import strains_of
from pierlib.bridge.iteration import provided_steel
from pierlib.bridge.solution import solve
from pierlib.bridge.stiffness import SupportMember
from pierlib.checks import longitudinal_force
from pierlib.checks.reinforced import Reinforced
from pierlib.pier.actions import actions
from pierlib.pier.reinforcement import Steel
from tests.piers import changed, rating, with_steel

FIXED = {"bearing": "fixed"}
PADS = {"bearing": "elastomeric", "bearing_stiffness_kN_m": 8000}
LAYOUTS = {
    "one fixed pier": {"heights": (14, 24, 30), "P2": FIXED},
    "two unlike fixed piers": {"heights": (14, 24, 30), "P2": FIXED, "P3": FIXED},
    "pads throughout": {"heights": (14, 20), "A1": PADS, "P1": PADS, "P2": PADS, "A2": PADS},
    "a stout pier braces a slender one": {
        "heights": (22, 48),
        "P1": FIXED,
        "P2": FIXED | {"depth_m": 2.0, "lean": 0.005},
    },
    "a flexible abutment": {"heights": (30, 20), "A1": FIXED | {"stiffness_kN_m": 60_000}, "P1": FIXED},
}


def by_name(result):
    return {support.name: support for support in result.supports}


def balance_with(solution, steel_of):
    members = [
        SupportMember(each, Reinforced(solution.piers[each.name], steel_of(each.name)) if each.is_pier else None)
        for each in solution.viaduct.supports
    ]
    return Balance(solution.viaduct, strains_of(solution.viaduct.deck), members)


@pytest.fixture(scope="module")
def at_abutment(make_viaduct):
    return solve(make_viaduct(A1=FIXED))


@pytest.fixture(scope="module")
def solved(make_viaduct):
    return cache(lambda layout: solve(make_viaduct(**LAYOUTS[layout])))


def test_under_a_fixed_abutment_each_pier_is_the_one_that_design_gives(at_abutment, make_pier):
    result = at_abutment.result
    assert result.safe
    assert result.point_of_no_movement_m == result.sway_m == 0
    assert [each.distance_m for each in result.supports] == [0, 60, 120, 180, 240, 300, 360]
    assert [each.longitudinal_force_kN for each in result.supports] == pytest.approx([5077.5, *[0] * 6])
    alone = asdict(design(make_pier(name="P3", distance_m=180, Ec_MPa=None)))
    assert alone.items() <= asdict(by_name(result)["P3"]).items()
    json.dumps(asdict(result), allow_nan=False)


def test_travel_has_twenty_degrees_more(at_abutment):
    first, last = (joint.travel for joint in at_abutment.result.joints)
    assert first.total_m == 0
    assert (last.shortening_m, last.lengthening_m) == pytest.approx((360 * 10.5e-4, 360 * 5e-4))
    assert by_name(at_abutment.result)["P1"].travel.total_m == pytest.approx(60 * 15.5e-4)


def test_quantities_and_cost(at_abutment):
    result = at_abutment.result
    assert result.concrete_m3 == pytest.approx(111 * (6.48 * 2.4 - 5.88 * 1.8))
    assert result.formwork_m2 == pytest.approx(111 * 2 * (6.48 + 2.4 + 5.88 + 1.8))
    assert result.cost == pytest.approx(130 * result.concrete_m3 + 1300 * result.steel_t + 55 * result.formwork_m2)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_final_bars_pass_the_actions_that_the_deck_imposes_with_those_bars(layout, solved):
    solution = solved(layout)
    assert solution.result.safe, solution.result.verdict
    balance = balance_with(solution, lambda name: provided_steel(solution.designs[name]))
    assert balance.sway == solution.result.sway_m > 0
    for member in (member for member in balance.supports if member.reinforced):
        pier, steel = member.reinforced.given, member.reinforced.steel
        assert pier.distance_m >= max(abs(member.support.chainage_m - point) for point in balance.point_range) - 1e-6
        if pier.longitudinal_force_kN:
            assert pier.longitudinal_force_kN >= balance.sharing.forces[balance.fixed_supports.index(member)] - 1e-6
        else:
            assert actions(pier).u_short_term >= 1.5 * 3e-4 * pier.distance_m + balance.sway
        given = {"reinforcement_cm2_m": steel.base, "top_reinforcement_cm2_m": steel.top}
        assert check(pier.model_copy(update=given)).safe
    assert sum(each.longitudinal_force_kN for each in solution.result.supports) >= balance.force


def test_a_fixed_pier_takes_braking_and_the_friction_that_is_not_relieved(make_viaduct):
    pier = by_name(viaduct(make_viaduct((14, 22, 14), P2=FIXED)))["P2"]
    friction = 0.05 * 27_000 * (5 / 6 - 1 / 6)  # eight sliding bearings
    assert pier.longitudinal_force_kN == pytest.approx(1215 + friction)
    assert pier.permanent_force_kN == pytest.approx(friction / 1.4, abs=0.1)
    assert not pier.held_by_deck


def test_a_slender_pier_relieves_only_by_its_horizontal_resistance(make_viaduct):
    result = viaduct(make_viaduct((45, 22, 45), piers={"depth_m": 3.0}, P2=FIXED))
    without_the_pier = 1215 + 0.05 * (27_000 * 5 / 6 - 8000 / 6)
    assert without_the_pier - 100 < result.longitudinal_force_kN < without_the_pier + 0.005 * 21_000


def test_a_fixed_abutment_braces_an_unstable_pier_and_takes_its_imperfection_force(make_viaduct):
    slender = {"heights": (50,), "piers": {"depth_m": 2.0, "lean": 0.005}, "A1": FIXED}
    assert viaduct(make_viaduct(**slender)).verdict.startswith("NOT SAFE: P1 has no feasible design")
    held = viaduct(make_viaduct(**slender, P1=FIXED))
    assert held.safe
    assert by_name(held)["P1"].held_by_deck
    assert by_name(held)["A1"].longitudinal_force_kN > held.longitudinal_force_kN + 0.005 * 38_000


def test_a_braced_pier_adds_to_the_force_on_the_pier_that_braces_it(solved):
    result = solved("a stout pier braces a slender one").result
    stout, slender = by_name(result)["P1"], by_name(result)["P2"]
    assert slender.held_by_deck
    assert not stout.held_by_deck
    assert stout.longitudinal_force_kN > result.longitudinal_force_kN + 100


def test_a_braced_pier_loses_the_single_piers_note_that_something_must_hold_the_deck(solved):
    solution = solved("a stout pier braces a slender one")
    dropped = set(solution.designs["P2"].notes) - set(by_name(solution.result)["P2"].notes)
    assert len(dropped) == 1


def test_a_balance_cannot_change_under_its_cached_results(at_abutment):
    balance = balance_with(at_abutment, lambda name: Steel(20.0, 20.0))
    assert isinstance(balance.supports, tuple)
    with pytest.raises(FrozenInstanceError):
        balance.supports = ()
    with pytest.raises(FrozenInstanceError):
        balance.supports[1].reinforced = None


def test_standing_together_fails_with_too_little_reinforcement(solved):
    solution = solved("two unlike fixed piers")
    assert [(each.name, each.utilisation <= 1) for each in solution.result.checks] == [("standing_together", True)]
    assert balance_with(solution, lambda name: Steel(6.0, 6.0)).combined_stability.utilisation > 1.1


def test_two_equal_piers_together_carry_twice_what_each_does(make_viaduct):
    still = dict.fromkeys(("eps_temperature", "eps_shrinkage", "eps_creep"), 0)
    solution = solve(make_viaduct((24, 24), deck=still, P1=FIXED, P2=FIXED))
    result = solution.result
    pier = by_name(result)["P1"]
    assert pier.longitudinal_force_kN == pytest.approx(result.longitudinal_force_kN / 2, rel=0.01)
    steel = provided_steel(solution.designs["P1"])
    in_plane = longitudinal_force.verify(Reinforced(solution.piers["P1"], steel))
    alone = max(in_plane, key=lambda finding: finding.utilisation)
    together = result.checks[0]
    assert together.resistance - together.demand == pytest.approx(2 * (alone.resistance - alone.demand), abs=25)


def test_piers_that_cannot_hold_the_deck_have_no_feasible_design(make_viaduct):
    result = viaduct(make_viaduct((14, 45), deck={"traffic": "rail", "tracks": 2}, P2=FIXED))
    assert not result.safe
    assert "P2 has no feasible design" in result.verdict
    assert result.cost is None
    assert any("only a guide" in note for note in result.notes)
    json.dumps(asdict(result), allow_nan=False)


def test_an_iteration_that_does_not_converge_is_not_safe(make_viaduct, monkeypatch):
    monkeypatch.setattr(iteration, "MAX_ROUNDS", 2)
    growing = iter(range(1, 1000))
    share = force_sharing.share_force
    monkeypatch.setattr(force_sharing, "share_force", lambda *given: share(*given)._replace(sway=0.002 * next(growing)))
    result = viaduct(make_viaduct((14, 22), P2=FIXED))
    assert not result.safe
    assert "do not converge" in result.verdict


@pytest.mark.parametrize(("deck", "safe"), [({}, False), ({"continuous_deck": False}, True)])
def test_differential_settlement(make_viaduct, deck, safe):
    result = viaduct(make_viaduct((14,), deck=deck, A1=FIXED | {"settlement_m": 0.02}, P1={"settlement_m": 0.27}))
    assert [span.difference_m for span in result.spans] == pytest.approx([0.25, 0.27])
    assert result.checks[0].resistance == pytest.approx(60 * (0.005 if safe else 0.004))
    assert result.safe == safe
    assert any(note.endswith("not to settle: A2") for note in result.notes)


def test_a_deck_without_braking_is_warned_of(make_viaduct):
    assert "NO BRAKING" in viaduct(make_viaduct((), deck={"traffic": None}, A1=FIXED)).verdict


def test_the_working_adds_up(solved):
    solution = solved("one fixed pier")
    steps = {step.name: step for block in solution.working for step in block.steps}
    assert steps["F"].result == solution.result.longitudinal_force_kN
    for step in (step for step in steps.values() if step.numbers):
        assert eval(step.numbers.replace("·", "*").replace("−", "-")) == pytest.approx(step.result, rel=1e-3)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({}, "nothing holds the deck"),
        ({"A1": FIXED, "P1": {"chainage_m": 120}}, "P1 and P2 stand at one chainage, 120 m"),
        ({"A1": FIXED, "A2": FIXED}, "could not shorten"),
        ({"A1": FIXED, "A2": {"permanent_load_kN": None}}, "an abutment that slides needs it"),
        ({"A1": FIXED, "A2": {"chainage_m": 360_000}}, "unit wrong"),
        ({"A1": FIXED, "P1": {"name": "P2"}}, "given to several"),
        ({"A1": FIXED, "P1": {"height_m": None}}, "a pier needs it"),
        ({"A1": FIXED, "P1": {"pier_age_days": 30}}, "P1, pier_age_days"),
        ({"A1": FIXED, "P1": {"concrete": "C50/60"}}, "no price for C50/60"),
        ({"A1": FIXED, "deck": {"deck_length_m": 300}}, "deck_length_m is under"),
        ({"A1": FIXED, "options": {"fixed_at": ["P9"]}}, "no support 'P9'"),
        ({"A1": FIXED, "options": {"diameter_m": [3]}}, "no pier has a shape"),
        ({"A1": FIXED | {"permanent_load_kN": None}, "options": {"fixed_at": ["P2"]}}, "A1 slides when another"),
        ({"A1": FIXED, "piers": {"Ec_MPa": 30000}, "options": {"concrete": ["C40/50"]}}, "hold for every class"),
    ],
)
def test_a_viaduct_that_cannot_be_is_refused_with_the_cause(make_viaduct, changes, cause):
    with pytest.raises(ValidationError, match=cause):
        make_viaduct(**changes)


def test_options_alone_do_not_hold_a_deck(make_viaduct):
    with pytest.raises(InputError, match="nothing holds the deck"):
        viaduct(make_viaduct(options={"fixed_at": ["A1"]}))


def test_at_the_sls_a_fixed_pier_takes_the_friction_once(make_viaduct):
    """The point of no movement lies 45 m away only because that friction deflects the pier."""
    solution = solve(make_viaduct(piers={"depth_m": 3.2}, P2=FIXED))
    pier = solution.piers["P2"]
    assert pier.distance_m > 40
    assert pier.service_distance_m == 0
    steel = solution.designs["P2"].bars.reinforcement_cm2_m
    once, twice = (check(with_steel(each, steel)) for each in (pier, changed(pier, service_distance_m=None)))
    assert rating(once, "cracking").utilisation < 1 < 1.3 < rating(twice, "cracking").utilisation


def test_a_deck_on_pads_that_are_far_too_soft_is_not_safe(make_viaduct):
    soft = PADS | {"bearing_stiffness_kN_m": 50}
    assert "sways by more than 5 m" in viaduct(make_viaduct((), A1=soft, A2=soft)).verdict


def test_a_fixed_piers_tilt_moves_the_deck_and_hardly_bends_the_pier(make_viaduct):
    def designed(tilt):
        fixed = {"bearing": "fixed", "depth_m": 3, "foundation_tilt": tilt}
        return {each.name: each for each in viaduct(make_viaduct((20, 20, 20), P2=fixed)).supports}

    level, tilted = designed(0), designed(0.002)
    shift = 1.35 * 0.002 * 20
    assert tilted["P2"].reinforcement_cm2_m < 1.25 * level["P2"].reinforcement_cm2_m
    assert tilted["P1"].extra_displacement_m == pytest.approx(level["P1"].extra_displacement_m + shift, abs=0.02)
    assert tilted["A1"].travel.shortening_m == pytest.approx(level["A1"].travel.shortening_m + shift, abs=0.02)


def test_one_fixed_piers_tilt_bends_the_other(make_viaduct):
    fixed = {"bearing": "fixed"}
    result = viaduct(make_viaduct((30, 30), P1=fixed | {"foundation_tilt": 0.001}, P2=fixed))
    assert result.supports[2].extra_displacement_m >= 1.35 * 0.001 * 30


def test_an_abutments_pads_are_checked_in_shear(make_viaduct):
    pads = {"bearing": "elastomeric", "pad_length_m": 0.4, "pad_width_m": 0.5, "pad_layers": 6, "pad_layer_m": 0.012}
    result = viaduct(make_viaduct((10,), A1=pads, A2=pads))
    shear = rating(result, "pad_shear")
    assert shear.demand == pytest.approx(result.supports[0].longitudinal_force_kN / (2 * 900 * 0.4 * 0.5), rel=0.01)
    assert not result.safe


def test_sloping_bearings_all_thrust_one_way(make_viaduct):
    level, sloping = (
        viaduct(make_viaduct((12, 12), A1={"bearing": "fixed"}, piers={"bearing_slope": slope})) for slope in (0, 0.01)
    )
    assert sloping.longitudinal_force_kN - level.longitudinal_force_kN == pytest.approx(1.4 * 0.01 * 2 * 19_000)
