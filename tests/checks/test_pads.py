"""Elastomeric pads."""

import re

import pytest

from pierlib import check, design
from pierlib.checks import pads
from pierlib.checks.catalogue import worst_of_each
from pierlib.checks.reinforced import Reinforced
from pierlib.pier import bearing
from pierlib.pier.pads import Pad
from pierlib.pier.reinforcement import Steel
from tests.working import assert_repeatable

# The pad of THALIS-NTUA report D8a (2015).
THALIS = {"bearing": "elastomeric", "pad_length_m": 0.8, "pad_width_m": 0.8, "pad_layers": 9, "pad_layer_m": 0.018}
ON_PADS = THALIS | {"bearing_count": 4, "held_by_deck": True, "height_m": 12, "distance_m": 80, "deck_rotation": 0.002}
ON_PADS |= {"design_load_kN": 30000}


def rated(pier):
    found = pads.verify(Reinforced(pier, Steel(40, 40), keeps_working=True))
    return {finding.name: finding for finding in worst_of_each(found)}


def test_the_published_pad(make_pier):
    pier = make_pier(**ON_PADS)
    pad = Pad.of(pier)
    assert pad.shape_factor == pytest.approx(11.11, abs=0.005)
    assert pad.horizontal_stiffness == pytest.approx(3556, abs=0.5)
    assert pad.vertical_stiffness == pytest.approx(1.718e6, rel=3e-4)
    assert bearing.stiffness(pier) == 4 * pad.horizontal_stiffness


def test_by_hand_on_a_pier_that_hardly_bends(make_pier):
    found = rated(make_pier(**ON_PADS | {"height_m": 1, "lean": 0}))
    v = 80 * (1.5 * 3e-4 + 1.35 * 5.5e-4)
    area = 0.64 * (1 - v / 0.8)
    total = v / 0.162 + 1.5 * 7.5 / area / (0.9 * 11.11) + 0.64 * 0.002 / (2 * 0.018 * 0.162)
    expected = {
        "pad_shear": v / 0.162,
        "pad_strain": total / 7,
        "pad_buckling": 7.5 / area / (2 * 0.8 * 0.9 * 11.11 / (3 * 0.162)),
        "pad_rotation": 0.8 * 0.002 / 3 / (4750 / 1.718e6),
        "pad_slip": 3556 * v / (4750 * (0.1 + 1.5 * 0.6 / (4.75 / area))),
    }
    expected["pad_slip"] = max(expected["pad_slip"], 3 / (4.75 / 0.64))
    assert {name: each.utilisation for name, each in found.items()} == pytest.approx(expected, rel=0.01)


def test_the_lean_is_taken_in_the_sense_that_shears_the_pads_most(make_pier):
    upright, leaning = (rated(make_pier(**ON_PADS, lean=lean))["pad_shear"].demand for lean in (0, 0.01))
    assert leaning > upright


def test_a_transverse_force_shears_them_unless_a_guide_takes_it(make_pier):
    changes = ({}, {"transverse_force_kN": 900}, {"transverse_force_kN": 900, "guide": "ptfe"})
    alone, free, guided = (rated(make_pier(**ON_PADS, **more))["pad_shear"].demand for more in changes)
    assert free == pytest.approx((alone**2 + (900 / 14222 / 0.162) ** 2) ** 0.5, rel=1e-3)
    assert guided == alone


def test_a_light_transverse_combination_lets_them_slip_and_uplift_is_no_answer(make_pier):
    usual, light = (rated(make_pier(**ON_PADS, transverse_force_kN=500, concurrent_load_kN=N)) for N in (20000, 5000))
    assert usual["pad_slip"].utilisation < 1 < light["pad_slip"].utilisation
    lifted = design(make_pier(**ON_PADS, transverse_force_kN=500, concurrent_load_kN=-100, pad_anchored=True))
    assert "no uplift" in lifted.notes[0]


def test_every_step_can_be_repeated_on_a_calculator(make_pier):
    assert_repeatable(rated(make_pier(**ON_PADS, transverse_force_kN=500)).values(), 40)


@pytest.mark.parametrize(
    ("changes", "name"),
    [
        ({"distance_m": 170, "pad_anchored": True}, "pad_shear"),
        ({"deck_rotation": 0.013}, "pad_rotation"),
        ({"pad_length_m": 0.5, "pad_width_m": 0.5}, "pad_buckling"),
        ({"permanent_load_kN": 6000, "pad_layers": 30, "design_load_kN": 9000}, "pad_slip"),
    ],
)
def test_no_steel_mends_a_pad_and_the_remedy_helps(make_pier, changes, name):
    answer = design(make_pier(**ON_PADS | changes))
    assert (answer.status, answer.governs) == ("no_answer", name)
    remedy = {"pad_anchored": True}
    if layers := re.search(r"(\d+) layers", answer.notes[0]):
        remedy = {"pad_layers": int(layers[1])}
    if sizes := re.search(r"([\d.]+) × ([\d.]+) m", answer.notes[0]):
        remedy = {"pad_length_m": float(sizes[1]), "pad_width_m": float(sizes[2])}
    after = rated(make_pier(**ON_PADS | changes | remedy))
    assert name not in after if name == "pad_slip" else after[name].utilisation < 1.03


def test_good_pads_design_and_a_bare_stiffness_is_told(make_pier):
    assert design(make_pier(**ON_PADS)).status == "ok"
    bare = check(make_pier(bearing="elastomeric", bearing_stiffness_kN_m=9000, distance_m=80, reinforcement_cm2_m=40))
    assert not [each for each in bare.checks if each.name.startswith("pad")]
    assert any("pads are not checked" in note for note in bare.notes)
