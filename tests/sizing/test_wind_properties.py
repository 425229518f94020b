"""What holds of every design in the wind, on seeded piers of all shapes and bearings."""

import dataclasses
import json

import numpy as np
import pytest

from pierlib import check, design
from pierlib.checks import screening
from pierlib.checks.reinforced import Reinforced
from pierlib.general.combined_displacement import combined_scenarios
from pierlib.pier.reinforcement import Steel
from tests.piers import changed, in_the_wind, random_pier, with_steel


def steel_of(pier):
    return design(pier).reinforcement_cm2_m or np.inf


@pytest.mark.parametrize("seed", range(400, 432))
def test_a_design_passes_its_check_and_five_per_cent_less_does_not(seed):
    pier = in_the_wind(random_pier(seed), seed)
    found = design(pier)
    json.dumps(dataclasses.asdict(found), allow_nan=False)
    if found.status != "ok":
        assert any(each.utilisation is None or each.utilisation > 1 for each in found.checks)
        return
    base, top = found.reinforcement_cm2_m, found.top_reinforcement_cm2_m
    assert check(with_steel(pier, base, top)).safe
    assert found.governs == "minimum" or not check(with_steel(pier, 0.95 * base)).safe


@pytest.mark.parametrize("seed", range(400, 424))
def test_steel_never_falls_as_the_wind_grows(seed):
    steel = [steel_of(in_the_wind(random_pier(seed), seed, times)) for times in (0, 0.25, 0.5, 1, 1.5, 2)]
    assert steel == sorted(steel)


@pytest.mark.parametrize("seed", range(400, 440))
def test_one_kilonewton_across_the_deck_changes_little(seed):
    pier = random_pier(seed)
    assert steel_of(changed(pier, transverse_force_kN=1)) == pytest.approx(steel_of(pier), rel=0.02)


@pytest.mark.parametrize("seed", range(24))
def test_a_pier_turned_by_a_right_angle_with_its_forces_fares_the_same(make_pier, seed):
    """It is the deck's fixed point, so nothing is imposed, and its top is free in both directions."""
    uniform = np.random.default_rng(seed).uniform
    sizes, load = uniform(2, 5, 2), uniform(8000, 20_000)
    height = uniform(5, 12) * sizes.min()
    forces, winds = uniform(0, 0.12, 2) * load * sizes / height, uniform(0, 8, 2)
    springs = uniform(30, 300, 2) * load * height if seed % 3 == 0 else (None, None)
    given = {"height_m": height, "permanent_load_kN": load, "design_load_kN": 1.7 * load, "distance_m": 0}
    given |= {"bearing": "fixed"} | ({"shape": "rectangle", "wall_m": None} if seed % 4 == 0 else {"wall_m": 0.35})

    def placed(across, along):
        return make_pier(
            **given,
            width_m=sizes[across],
            depth_m=sizes[along],
            transverse_force_kN=forces[across],
            longitudinal_force_kN=forces[along],
            transverse_wind_kN_m=winds[across],
            longitudinal_wind_kN_m=winds[along],
            transverse_foundation_stiffness_kNm_rad=springs[across],
            foundation_stiffness_kNm_rad=springs[along],
        )

    pier, turned = placed(0, 1), placed(1, 0)
    used = [check(with_steel(each, 40)).transverse["utilisation"] for each in (pier, turned)]
    assert used[0] == pytest.approx(used[1], rel=0.002)
    assert steel_of(pier) == pytest.approx(steel_of(turned), rel=0.02)


@pytest.mark.parametrize("seed", range(500, 560))
def test_a_scenario_that_is_not_tried_in_three_dimensions_would_pass_there(seed):
    """A calm and stocky pier is spared that analysis where it has enough reserve in the plane of the deck."""
    pier = random_pier(seed)
    for omega in (8, 14, 25, 45, 80):
        reinforced = Reinforced(pier, Steel(omega, omega))
        spared = reinforced.scenarios.keys() - screening.scenarios_near_failure(reinforced).keys()
        whole = combined_scenarios(reinforced.analysis, reinforced.without_wind, is_quick=False) if spared else {}
        assert not [name for name in spared if name in whole and whole[name].utilisation > 1]


def test_a_pier_on_soft_pads_under_a_force_passes_its_check(make_pier):
    """Its imperfection along the deck decides, although that across the deck leaves a good reserve."""
    given = {"shape": "tube", "width_m": None, "depth_m": None, "diameter_m": 1.39, "wall_m": 0.26, "height_m": 6.33}
    given |= {"bearing": "elastomeric", "bearing_stiffness_kN_m": 880, "longitudinal_force_kN": 328, "Ec_MPa": None}
    given |= {"permanent_load_kN": 3930, "design_load_kN": 7900, "transverse_force_kN": 79, "concrete": "C25/30"}
    pier = make_pier(**given, distance_m=88, eps_temperature=3.65e-4, eps_shrinkage=1e-5, eps_creep=1e-5)
    found = design(pier)
    assert check(with_steel(pier, found.reinforcement_cm2_m, found.top_reinforcement_cm2_m)).safe
