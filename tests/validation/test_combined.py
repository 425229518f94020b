"""Load, wind and the deck's displacement together, against fibre models in three dimensions.

The two JSON files hold OpenSees's figures, as benchmarks/combined.py and benchmarks/windy_steel.py write them.
"""

import json
from pathlib import Path

import numpy as np
import pytest

from benchmarks.combined_cases import UPRIGHT_BOX, differences, our_failure
from pierlib import Pier, design
from pierlib.checks.reinforced import Reinforced
from pierlib.general.combined_displacement import combined_scenarios
from pierlib.pier.reinforcement import Steel
from tests.piers import TALL, changed, random_pier


def kept(name):
    rows = json.loads(Path(__file__).with_name(name).read_bytes())
    return [(Pier.model_validate(row.pop("pier")), row) for row in rows]


@pytest.mark.parametrize(
    ("force", "wind", "u", "largest_force", "u_across"), [(0, 0, 0.84, 1525, 0.0), (2000, 8, 0.495, 1300, 0.126)]
)
def test_a_box_that_is_pushed_while_the_wind_holds_it_over(force, wind, u, largest_force, u_across):
    """The figures are those of a separate fibre model."""
    found = our_failure(Pier(**UPRIGHT_BOX | {"transverse_force_kN": force, "transverse_wind_kN_m": wind}))
    assert (found.u_uls, found.H_max) == pytest.approx((u, largest_force), rel=0.01)
    assert found.state.u_across == pytest.approx(u_across, rel=0.01, abs=1e-9)


BOX = {"transverse_force_kN": 1500, "transverse_wind_kN_m": 6.5}


@pytest.mark.parametrize(
    ("given", "least", "most"),
    [
        (TALL | {"transverse_force_kN": 600, "transverse_wind_kN_m": 12}, 7.5, 7.5),
        (TALL | {"transverse_force_kN": 1400, "transverse_wind_kN_m": 12}, 18, 21),
        (BOX | {"distance_m": 420}, 52, 62),
        (BOX | {"height_m": 22}, 30, 33),
    ],
)
def test_the_reinforcement_of_four_piers_in_the_wind(make_pier, given, least, most):
    """That model's range is with and without tension stiffening. Nominal curvature gives 41 to 66 cm²/m."""
    found = design(make_pier(**given, Ec_MPa=None, lean=0.005, guide="none", bar_axis_m=0.07))
    assert least - 0.5 <= found.reinforcement_cm2_m <= 1.06 * most
    assert (found.governs == "minimum") == (least == most)


@pytest.mark.parametrize(("pier", "theirs"), kept("combined-opensees.json"), ids=lambda each: getattr(each, "name", ""))
def test_seeded_piers_agree_with_opensees(pier, theirs):
    """Every shape, with wind in both directions, a sliding bearing and springs under the base."""
    found = differences(pier, theirs)
    assert abs(found.pop("u_across")) < 0.025
    assert max(map(abs, found.values())) < 0.01


def test_ordinary_piers_get_what_opensees_needs_and_little_more():
    """`least` holds the reinforcement that the model needs without the concrete's tension, and with it."""
    rows = kept("windy-steel-opensees.json")
    ratios = np.array([design(pier).reinforcement_cm2_m / np.array(theirs["least"]) for pier, theirs in rows])
    assert len(ratios) == 24
    assert ratios.min() >= 0.9999
    assert np.median(ratios.max(axis=1)) <= 1.25


@pytest.mark.parametrize("seed", range(40))
def test_in_one_plane_it_agrees_with_the_plane_analysis(seed):
    """The distance is one at which the plane analysis is near to failure.

    A section's stiffened curve may reach its resistance early. The plane analysis follows it on, and this one ends.
    """
    omega = np.random.default_rng(seed).uniform(25, 70)
    held = {"bearing": "fixed", "held_by_deck": True, "bearing_stiffness_kN_m": None, "longitudinal_force_kN": 0}
    pier = changed(random_pier(seed), **held, foundation_tilt=0, distance_m=100)
    pier = changed(pier, transverse_length_factor=0.7)  # a braced top leaves out the third dimension
    for name in ("A", "B")[: 1 + bool(pier.eps_shrinkage)]:
        used = Reinforced(pier, Steel(omega, omega)).scenarios[name].displacement
        reinforced = Reinforced(changed(pier, distance_m=min(100 / used, 5000)), Steel(omega, omega))
        spatial = combined_scenarios(reinforced.analysis, reinforced.without_wind, is_quick=False)
        assert 0.97 < spatial[name].displacement / reinforced.scenarios[name].displacement < 1.1, name
