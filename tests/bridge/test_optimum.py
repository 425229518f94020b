"""The optimum is that of trying every option one by one."""

from itertools import product

import pytest

from pierlib import InputError, viaduct
from pierlib.bridge.choices import GroupSection, cheapest_first

FIXED = {"bearing": "fixed"}


def test_the_optimum_is_that_of_trying_every_option(make_viaduct):
    heights = (18, 30)
    options = {"depth_m": [1.3, 1.9, 2.4, 6.0], "concrete": ["C30/37", "C40/50"], "fixed_at": ["A1", "P1"]}
    result = viaduct(make_viaduct(heights, options=options, A1=FIXED), optimise=True)
    costs = {}
    for depth, concrete, fixed in product(*options.values()):
        alone = viaduct(make_viaduct(heights, piers={"depth_m": depth, "concrete": concrete}, **{fixed: FIXED}))
        costs[depth, concrete, fixed] = alone.cost if alone.safe else None
    ranked = sorted((cost, choice) for choice, cost in costs.items() if cost)

    optimum = result.optimum
    assert (result.cost, tuple(optimum.choice.values())) == ranked[0]
    assert (optimum.cost, optimum.given_cost) == (result.cost, costs[2.4, "C30/37", "A1"])
    assert [(trial.cost, tuple(trial.choice.values())) for trial in optimum.runners_up] == ranked[1:4]
    assert optimum.designed < optimum.tried == len(optimum.trials) == 16
    for trial in optimum.trials:
        cost = costs[tuple(trial.choice.values())]
        assert cost is None or cost >= trial.least_cost
        assert trial.status == "dearer" or (trial.cost, trial.status) == (cost, "ok" if cost else "fails")
    assert optimum.ruled_out
    assert all(
        "has no feasible design" in trial.reason and trial.least_cost < result.cost for trial in optimum.ruled_out
    )
    pier = optimum.foundations[1]
    assert 38_000 < pier.optimum["N_kN"] < pier.given["N_kN"]


@pytest.mark.parametrize("fixed", ["A1", "P1"])
def test_each_group_has_its_own_section(make_viaduct, fixed):
    def with_depths(low, tall, options=None):
        groups = {"P1": {"group": "low", "depth_m": low}, "P2": {"group": "tall", "depth_m": tall}}
        return make_viaduct((14, 34), options=options, **groups | {fixed: groups.get(fixed, {}) | FIXED})

    depths = [1.6, 2.2, 2.8]
    optimum = viaduct(with_depths(2.4, 2.4, {"depth_m": depths}), optimise=True).optimum
    every = {pair: viaduct(with_depths(*pair)) for pair in product(depths, depths)}
    cost, (low, tall) = min((result.cost, pair) for pair, result in every.items() if result.safe)
    assert optimum.choice == {"groups": {"low": {"depth_m": low}, "tall": {"depth_m": tall}}}
    assert optimum.cost == cost
    assert low != tall


def test_choices_come_once_each_and_the_cheapest_first():
    costs = [(3, 1, 2), (10, 0), (0.5, 4, 0.5, 7)]
    groups = [[GroupSection("", {}, (), cost) for cost in group] for group in costs]
    assert [choice.cost_lower_bound for choice in cheapest_first((), groups)] == sorted(map(sum, product(*costs)))


def test_an_option_that_cannot_be_built_is_named_with_its_cause(make_viaduct):
    optimum = viaduct(make_viaduct((14,), options={"wall_m": [0.3, 1.3]}, A1=FIXED), optimise=True).optimum
    assert optimum.choice == {"wall_m": 0.3}
    [trial] = optimum.ruled_out
    assert trial.status == "cannot_be_built"
    assert "P1, wall_m: a wall of 1.3 m is half the depth" in trial.reason
    with pytest.raises(InputError, match=r"wall 1\.3 m cannot be built: P1"):
        viaduct(make_viaduct((14,), options={"wall_m": 1.3}, A1=FIXED), optimise=True)


def test_no_option_passes(make_viaduct):
    result = viaduct(make_viaduct((50,), options={"depth_m": [1.2], "fixed_at": ["A1"]}), optimise=True)
    assert not result.safe
    assert (result.optimum.cost, result.optimum.choice, len(result.optimum.ruled_out)) == (None, None, 1)


def test_several_piers_may_be_fixed_together(make_viaduct):
    result = viaduct(make_viaduct((24, 24), options={"fixed_at": [["P1", "P2"]]}, A1=FIXED), optimise=True)
    assert result.optimum.choice == {"fixed_at": ["P1", "P2"]}
    assert [each.bearing for each in result.supports] == ["sliding", "fixed", "fixed", "sliding"]


def test_it_needs_options_and_not_too_many(make_viaduct):
    with pytest.raises(InputError, match="needs piers, their options"):
        viaduct(make_viaduct(A1=FIXED), optimise=True)
    groups = {f"P{n}": {"group": str(n)} | (FIXED if n == 2 else {}) for n in range(1, 6)}
    with pytest.raises(InputError, match="over the limit"):
        viaduct(make_viaduct(options={"depth_m": [2 + n / 10 for n in range(11)]}, **groups), optimise=True)
