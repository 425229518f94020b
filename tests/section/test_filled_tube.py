"""Concrete-filled steel tubes by AASHTO LRFD 1994, against a worked example and closed forms."""

from dataclasses import replace

import numpy as np
import pytest

from pierlib.section.codes.filled_tube import FilledTube

TUBE = FilledTube(True, 1.0, 1.0, 0.025, buckling_length=20, fy=345, E=200_000, fc=28, Ec=25_000)
STEEL, CORE = np.pi * 0.975 * 0.025, np.pi * 0.475**2


def test_the_worked_tube():
    computed = TUBE.slenderness, TUBE.axial_resistance, TUBE.bending_resistance(along_deck=True)
    assert computed == pytest.approx((0.659, 29_633, 8201), rel=1e-3)


def test_a_stub_carries_its_squash_load_and_a_long_tube_eulers():
    stub = replace(TUBE, buckling_length=0, bar_area=0.01, bar_fy=400)
    assert stub.axial_resistance == pytest.approx(900 * (345 * STEEL + 4 + 0.85 * 28 * (CORE - 0.01)))
    stiffness = (200e6 + 0.4 * 25e6 * CORE / STEEL) * np.pi / 64 * (1 - 0.95**4)
    assert replace(TUBE, buckling_length=40).axial_resistance == pytest.approx(0.9 * 0.88 * np.pi**2 * stiffness / 1600)


def test_strengths_beyond_the_formula_do_not_count_in_compression():
    assert replace(TUBE, fy=690, fc=90).axial_resistance == replace(TUBE, fy=420, fc=55.2).axial_resistance


def test_the_interaction_line():
    shares = TUBE.moment_share(TUBE.axial_resistance * np.array([0, 0.1, 0.2, 0.6, 1, 1.01]))
    assert shares == pytest.approx([1, 0.95, 0.9, 0.45, 0, np.nan], nan_ok=True)
    assert TUBE.moment_share(-0.6 * 0.9 * 345_000 * STEEL) == pytest.approx(0.45)


def test_a_thin_wall_has_the_yield_moment():
    thin = replace(TUBE, wall=0.016)
    steel_alone = 345_000 * np.pi / 32 * (1 - 0.968**4)
    assert replace(thin, Ec=0).bending_resistance(True) == pytest.approx(steel_alone, rel=1e-3)
    assert 1.05 * steel_alone < thin.bending_resistance(True) < 345_000 * (1 - 0.968**3) / 6


def test_the_yield_moment_is_that_of_the_cracked_transformed_section():
    """With the neutral axis at R·cos α, the compressed segment's moments of area have closed forms."""
    thin, radius, core = replace(TUBE, wall=0.016, fc=50), 0.5, 0.484
    alpha = np.linspace(0.5, 1.5, 100_001)
    sine, cosine, level = np.sin(alpha), np.cos(alpha), core * np.cos(alpha)
    first = core**3 * (sine - sine**3 / 3 - alpha * cosine) / 8  # n = 8
    i = np.abs(first - thin.steel_area * level).argmin()
    second = core**4 * (alpha / 4 + alpha * cosine**2 - 13 / 12 * sine * cosine - sine * cosine**3 / 6) / 8
    inertia = second[i] + np.pi / 4 * (radius**4 - core**4) + thin.steel_area * level[i] ** 2
    assert thin.yield_moment() == pytest.approx(345_000 * inertia / (radius + level[i]), rel=1e-3)


def test_a_rectangular_tube():
    box = replace(TUBE, is_round=False, width=0.8, depth=0.5, wall=0.02)
    assert box.bending_resistance(along_deck=True) == pytest.approx(345_000 * (0.016 * 0.48 + 0.02 * 0.46**2 / 2))
    assert box.bending_resistance(along_deck=False) == pytest.approx(345_000 * (0.01 * 0.78 + 0.02 * 0.76**2 / 2))
    assert box.radius_of_gyration == pytest.approx(np.sqrt((0.8 * 0.5**3 - 0.76 * 0.46**3) / 12 / 0.0504))
    assert box.max_wall_ratio == pytest.approx(40.93, rel=1e-3)
