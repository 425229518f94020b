"""ATC-32's shear and confinement, against its own formulas in pounds and inches and the handbook's column."""

import numpy as np
import pytest

from pierlib.section.codes import aashto_confinement as confinement
from pierlib.section.codes import aashto_shear as shear

KSI, KIP, INCH = 6.894757, 4.448222, 0.0254
FC, FYH = 4 * KSI, 60 * KSI
GROSS_IN2 = np.pi * 24**2
GROSS, CORE = GROSS_IN2 * INCH**2, np.pi * (22 * INCH) ** 2  # the 48 in column, with its 44 in core


@pytest.mark.parametrize(
    ("psi", "in_hinge", "factor"),
    [(0, False, 1), (1000, False, 1.5), (1000, True, 1), (-100, False, 0.8), (-100, True, 0.3), (-400, True, 0)],
)
def test_the_concretes_share_is_that_of_the_formula_in_psi(psi, in_hinge, factor):
    computed = shear.concrete_shear(FC, psi / 1000 * GROSS_IN2 * KIP, GROSS, shear.solid_shear_area(GROSS), in_hinge)
    assert 0.99 * computed <= 2 * factor * np.sqrt(4000) * 0.8 * GROSS_IN2 / 1000 * KIP <= 1.01 * computed


def test_the_steels_share():
    assert shear.tie_shear(0.4 * INCH**2, FYH, 40 * INCH, 6 * INCH) == pytest.approx(160 * KIP)
    assert shear.spiral_shear(0.31 * INCH**2, FYH, 43.4 * INCH, 4 * INCH) == pytest.approx(317.0 * KIP, rel=1e-3)
    assert shear.max_steel_shear(FC, 1000 * INCH**2) == pytest.approx(8 * np.sqrt(4000) * KIP, rel=0.01)


def test_steel_beyond_the_limit_adds_nothing():
    webs = shear.hollow_shear_area(0.5, 2.0)
    assert shear.shear_resistance(1000, [2000, 3300, 9000], 25, webs) == pytest.approx([2550, 3655, 3655])
    assert shear.required_steel_shear([-2550, 500], 1000) == pytest.approx([2000, 0])


def test_the_hinge_is_one_and_a_half_depths_long():
    assert shear.is_in_hinge([0, 3, 3.01], 2).tolist() == [True, True, False]


def test_the_spiral_of_the_handbooks_column():
    assert confinement.min_spiral_ratio(GROSS, CORE, FC, FYH) == pytest.approx(0.0057, abs=5e-5)


def test_a_hinges_spiral_grows_with_a_heavy_load_and_with_steel_over_one_per_cent():
    loads = np.array([-0.1, 0.4, 0.6, 0.2]) * 1000 * FC * GROSS
    computed = confinement.min_hinge_spiral_ratio(GROSS, CORE, FC, FYH, loads, [0.005, 0.01, 0.01, 0.03])
    assert computed == pytest.approx([0.16 / 15, 0.16 / 15, 0.2 / 15, 0.16 / 15 + 0.0026])
    assert confinement.min_hinge_spiral_ratio(2, 1, FC, FYH, 0, 0.01) == pytest.approx(0.45 / 15)


def test_a_hinges_ties():
    computed = confinement.min_hinge_tie_area(0.1, 0.9, 1.0, [0.81, 0.81, 0.5], 28, 420, [0, 16_800, 0])
    assert computed == pytest.approx([720e-6, 900e-6, 1800e-6])
