"""Elastic stresses in uncracked and cracked sections."""

import numpy as np
import pytest
import shapely

from pierlib.section.cracked import Sections, elastic_stresses
from pierlib.section.geometry import Geometry, loop
from pierlib.section.polygon import Polygon
from pierlib.section.shapes import Box, Circle, Rectangle, Tube

ANGLE = Polygon(
    outline_m=[(0, 0), (3, 0), (3, 0.6), (0.8, 0.6), (0.8, 2.4), (0, 2.4)],
    bar_axis_m=0.07,
    tendons=[{"x_m": 0.4, "y_m": 1.5, "area_mm2": 2000, "stress_MPa": 1000}],
)


def stresses(geometry, area, *actions):
    """Return the uncracked and the cracked stresses of one section, with a modular ratio of 15."""
    sections = Sections(geometry.edges[None], geometry.bars[None], geometry.tendons[None])
    return elastic_stresses(sections, np.array([area]), np.array([actions], dtype=float), 2e5 / 15, 2e5, 1.95e5)


def test_the_textbook_beam():
    beam = Geometry(loop(np.array([[0, 0], [0.3, 0], [0.3, 0.6], [0, 0.6]])), [[0.15, 0.05, 0.15, 0.05, 1]])
    ratio = 15 * 15e-4 / (0.3 * 0.55)
    x = 0.55 * (np.sqrt(ratio**2 + 2 * ratio) - ratio)
    cracked = stresses(beam, 15e-4, 0, 0, 0.15)[1]
    assert cracked.steel == pytest.approx(0.15 / (15e-4 * (0.55 - x / 3)))
    assert cracked.concrete == pytest.approx(2 * 0.15 / (0.3 * x * (0.55 - x / 3)))


def test_a_section_in_compression_is_uncracked():
    geometry = Box(6.48, 2.4, 0.3, 0.07).geometry
    uncracked, cracked = stresses(geometry, 0.05, 20, 0, 5)
    inertia = geometry.inertia + 15 * 0.05 * geometry.steel_inertia
    assert uncracked.concrete == pytest.approx(20 / (geometry.area + 15 * 0.05) + 5 * 1.2 / inertia)
    assert np.allclose(uncracked, cracked)


@pytest.mark.parametrize(
    "shape", [Box(5, 2.4, 0.3, 0.07), Tube(3, 0.35, 0.07), Rectangle(3, 1.5, 0.08), Circle(2, 0.08), ANGLE]
)
def test_fibres_carry_the_actions_under_the_plane_found(shape):
    geometry, random = shape.geometry, np.random.default_rng(1)
    low, high = geometry.edges[:, :2].min(axis=0), geometry.edges[:, :2].max(axis=0)
    x, y = (low + (high - low) * (np.mgrid[:600, :600].reshape(2, -1).T + 0.5) / 600).T
    inside = shapely.contains_xy(shapely.build_area(shapely.multilinestrings(geometry.edges.reshape(-1, 2, 2))), x, y)
    s = (np.arange(50)[:, None, None] + 0.5) / 50
    bars = (geometry.bars[:, :2] + s * (geometry.bars[:, 2:4] - geometry.bars[:, :2])).reshape(-1, 2)
    for _ in range(4):
        area, actions = random.uniform(0.005, 0.1), [random.uniform(1, 20), *random.uniform(-25, 25, 2)]
        cracked = stresses(geometry, area, *actions)[1]
        slope = np.array([cracked.slope_x[0], cracked.slope_y[0]])
        centre = cracked.concrete[0] - (geometry.edges[:, :2] @ slope).max()
        points, tendons = np.column_stack([x[inside], y[inside]]), geometry.tendons
        in_concrete = np.maximum(centre + points @ slope, 0) * geometry.area / len(points)
        in_bars = 15 * (centre + bars @ slope) * area * np.tile(geometry.bars[:, 4], 50) / 50
        in_tendons = 1.95e5 * ((centre + tendons[:, :2] @ slope) * 15 / 2e5 + tendons[:, 3]) * tendons[:, 2]
        forces, at = np.concatenate([in_concrete, in_bars, in_tendons]), np.vstack([points, bars, tendons[:, :2]])
        assert [forces.sum(), *forces @ at] == pytest.approx(actions, abs=0.25)


def test_a_nan_action_gives_nan_stresses():
    assert np.isnan(stresses(Circle(2, 0.08).geometry, 0.02, 10, 0, np.nan)[1].steel).all()
