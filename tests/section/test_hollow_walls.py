"""The slenderness of a hollow section's walls, and AASHTO's factor φw for it."""

import numpy as np
import pytest

from pierlib import check, design
from pierlib.checks.transverse.aashto import AashtoMethod
from pierlib.checks.transverse.first_order import LEVELS, NoDesignMoment, first_order_actions
from pierlib.checks.working import Working
from pierlib.section.codes.aashto import AashtoResistance, Strengths, block_laws
from pierlib.section.codes.hollow_walls import wall_factor, wall_slenderness
from pierlib.section.polygon import Polygon
from pierlib.section.shapes import Box, Rectangle, Tube


def test_the_factor():
    assert [wall_factor(ratio) for ratio in (0, 15, 20, 25, 35)] == pytest.approx([1, 1, 0.875, 0.75, 0.75])
    with pytest.raises(ValueError, match=r"35\.1 times its thickness"):
        wall_factor(35.1)


def hollow(*voids):
    """Return a 6.6 × 2.4 m rectangle with these voids."""
    return Polygon(outline_m=[(0, 0), (6.6, 0), (6.6, 2.4), (0, 2.4)], voids_m=voids, bar_axis_m=0.05)


@pytest.mark.parametrize(
    ("shape", "slenderness"),
    [
        (Rectangle(9, 1, 0.05), 0),
        (Box(6.6, 2.4, 0.3, 0.05), 20),
        (Box(2.4, 7.4, 0.2, 0.05), 35),
        (hollow([(0.3, 0.2), (6.3, 0.2), (6.3, 2.1), (0.3, 2.1)]), 30),  # the thinner wall
        (hollow(*([(x, 0.3), (x + 2.85, 0.3), (x + 2.85, 2.1), (x, 2.1)] for x in (0.3, 3.45))), 9.5),  # two cells
        (hollow([(0.6, 0.3), (6, 0.3), (6.3, 0.6), (6.3, 1.8), (6, 2.1), (0.6, 2.1), (0.3, 1.8), (0.3, 0.6)]), 18),
        (hollow([(0.3, 0.2), (3, 0.2), (3, 0.25), (3.2, 0.25), (3.2, 0.2), (6.3, 0.2), (6.3, 2), (0.3, 2)]), 30),
    ],
)
def test_slenderness_is_clear_width_over_thickness(shape, slenderness):
    assert wall_slenderness(shape.geometry) == wall_slenderness(shape.geometry.turned(1.0)) == slenderness


def test_a_round_wall_loses_nothing():
    assert wall_factor(wall_slenderness(Tube(8, 0.2, 0.05).geometry)) == 1


def test_the_factor_scales_the_whole_diagram():
    geometry, strengths = Box(6.6, 2.4, 0.3, 0.05).geometry, Strengths(30, 420, 2e5)
    reduced = AashtoResistance.of(geometry, strengths, 0.05, "ties")
    unreduced = AashtoResistance(geometry, block_laws(strengths), 0.05, strengths, "ties", 1.0)
    loads = np.array([-5000, 0, 8000, 60000])
    assert reduced.moment(0.875 * loads, 1.0) == pytest.approx(0.875 * unreduced.moment(loads, 1.0))
    assert reduced.axial_limits() == pytest.approx(0.875 * np.array(unreduced.axial_limits()))
    assert reduced.load_at(1.0, 0) == pytest.approx(0.875 * unreduced.load_at(1.0, 0), rel=1e-4)
    assert np.isnan(reduced.moment(1.001 * reduced.axial_limits()[1], 0))


class TestPiers:
    def working(self, pier):
        """Return a pier's AASHTO rules, and the values in the working of its design moment at the base."""
        rules, w = AashtoMethod(pier, np.full(len(LEVELS), 0.02)), Working()
        w.known |= dict.fromkeys(("I", "Ac", "l0", "M,perm", "M0", "As", "is", "N0", "M0(x)", "x", "L"), 1.0)
        action = next(first_order_actions(pier, pier.transverse_combinations[0]))
        rules.design_moment(action, 0, rules.added_moments(action, w)[0], w)
        return rules, w.known

    def test_a_hollow_pier_takes_the_factor_and_the_greater_stiffness(self, make_pier):
        rules, steps = self.working(make_pier(transverse_code="aashto_1994", transverse_force_kN=500))
        assert steps["φw"] == rules.resistance(0, 0.02).wall_factor == pytest.approx(1 - 0.025 * (5.88 / 0.3 - 15))
        assert steps["EI"] == pytest.approx(30e6 * (2.4 * 6.48**3 - 1.8 * 5.88**3) / 12 / 2.5)

    def test_check_calls_a_wall_too_slender_unsafe(self, make_pier):
        pier = make_pier(transverse_code="aashto_1994", transverse_force_kN=500, width_m=12, reinforcement_cm2_m=40)
        result = check(pier)
        assert not result.safe
        assert "38.0 times its thickness" in result.transverse["reason"]
        assert design(pier).status != "ok"

    def test_a_wall_too_slender_at_any_level_is_refused(self, make_pier):
        with pytest.raises(NoDesignMoment, match="thicken the wall"):
            self.working(make_pier(transverse_code="aashto_1994", transverse_force_kN=500, top_wall_m=0.16))
