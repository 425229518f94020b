"""What holds of every design, on seeded piers of all shapes and bearings."""

import dataclasses
import json

import numpy as np
import pytest

from pierlib import check, design
from pierlib.checks.catalogue import CHECKS, Stage
from pierlib.pier.actions import design_axial_load
from pierlib.pier.reinforcement import Steel
from pierlib.sizing.search import Search
from pierlib.sizing.shortcuts import Trial, quick_findings
from tests.piers import changed, random_pier, with_steel


@pytest.mark.parametrize("seed", range(64))
def test_a_design_passes_its_check_and_a_little_less_does_not(seed):
    pier = random_pier(seed)
    found = design(pier)
    json.dumps(dataclasses.asdict(found), allow_nan=False)
    if found.status != "ok":
        assert found.Pw is None
        assert found.notes[0].startswith("no feasible design")
        assert any(each.utilisation is None or each.utilisation > 1 for each in found.checks)
        return
    base, top = found.reinforcement_cm2_m, found.top_reinforcement_cm2_m
    ways = [(base, top), (base, None)]
    if found.bars:
        ways.append((found.bars.reinforcement_cm2_m, found.distribution[-1].bars.reinforcement_cm2_m))
        for level in found.distribution:
            assert level.bars.reinforcement_cm2_m >= level.reinforcement_cm2_m * (1 - 1e-6)
    assert [check(with_steel(pier, *steel)).safe for steel in ways] == [True] * len(ways)
    assert max(each.utilisation for each in found.checks) <= 1
    if found.governs != "minimum":
        assert not all(check(with_steel(pier, share * base)).safe for share in (0.97, 0.98, 0.99, 0.995))


@pytest.mark.parametrize("seed", range(100, 124))
def test_every_larger_amount_passes_in_bending_and_stability(seed):
    pier = random_pier(seed)
    search = Search(pier)
    steel = search.for_bending()
    amounts = np.geomspace(steel.base, search.series.maximum, 40) if steel else [search.series.maximum]
    along = [each for each in CHECKS if each.stage != Stage.PROVIDED]
    for omega in amounts:
        trial = Trial(pier, Steel(omega, omega))
        assert all(finding.passes for each in along for finding in quick_findings(each, trial)) == bool(steel), omega


@pytest.mark.parametrize("column", ["distance_m", "eps_temperature", "eps_shrinkage"])
@pytest.mark.parametrize("seed", range(200, 212))
def test_steel_never_falls_as_the_deck_moves_more(seed, column):
    pier = random_pier(seed)
    values = np.linspace(0, 2 * pier.distance_m if column == "distance_m" else 6e-4, 7)
    steel = [design(changed(pier, **{column: value})).reinforcement_cm2_m or np.inf for value in values]
    assert steel == sorted(steel)


@pytest.mark.parametrize("seed", range(300, 348))
def test_no_passed_pier_is_past_its_squash_or_buckling_load(seed):
    """Each pier is loaded to just past one of them, as a hand calculation gives it."""
    pier = random_pier(seed)
    shape, material, omega = pier.shape_at(), pier.material, np.random.default_rng(seed).uniform(15, 90)
    area = 1e-4 * omega * shape.midline
    squash = 1e3 * (0.85 * material.fcd * shape.geometry.area + area * material.fyd)
    stiffest = max((pier.shape_at(level).geometry for level in (0, 1)), key=lambda geometry: geometry.inertia)
    stiffness = 1e3 * (1.05 * material.Ec * stiffest.inertia + material.Es * area * stiffest.steel_inertia)
    length = (0.7 if pier.held_by_deck else 2) * pier.height_m
    weight = design_axial_load(pier, 0.0) - pier.design_load_kN
    load = 1.001 * min(squash - weight, np.pi**2 * stiffness / length**2)
    loaded = changed(pier, design_load_kN=load, permanent_load_kN=load / 3, reinforcement_cm2_m=omega, distance_m=0)
    ratings = [each.utilisation for each in check(loaded).checks if each.name in ("axial", "stability")]
    assert None in ratings or max(ratings) > 1
