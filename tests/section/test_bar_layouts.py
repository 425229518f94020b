"""The positions that a given number of bars takes in a section."""

import numpy as np
import pytest

from pierlib.materials.material import Material
from pierlib.section.bar_layouts import MAX_PLACED, bar_layouts
from pierlib.section.polygon import Polygon
from pierlib.section.resistance import Resistance, section_laws
from pierlib.section.shapes import Box, Circle, Rectangle, Tube

HEXAGON = Polygon(outline_m=[(np.cos(a), np.sin(a)) for a in np.arange(6) * np.pi / 3], bar_axis_m=0.05)
SHAPES = [
    Rectangle(1, 0.6, 0.05),
    Box(4, 2, 0.3, 0.05),
    Box(2, 2, 0.3, 0.05, 1),
    Circle(1, 0.05),
    Tube(2, 0.3, 0.05),
    HEXAGON,
]


def places(layout):
    """Return the set of the (x, y) positions of a layout's bars."""
    return {tuple(point) for point in layout.bars[:, :2].round(6).tolist()}


def test_a_rectangle_has_a_bar_in_each_corner_and_the_rest_on_its_long_sides():
    corners = {(x, y) for x in (-0.45, 0.45) for y in (-0.25, 0.25)}
    assert list(map(places, bar_layouts(SHAPES[0].geometry, 4))) == [corners]
    assert list(map(places, bar_layouts(SHAPES[0].geometry, 6))) == [corners | {(0, -0.25), (0, 0.25)}]
    assert [places(layout) - corners for layout in bar_layouts(SHAPES[0].geometry, 5)] == [{(0, 0.25)}, {(0, -0.25)}]


@pytest.mark.parametrize("shape", SHAPES)
def test_every_layout_has_all_the_bars_each_in_its_own_place(shape):
    for count in (4, 5, 7, 8, 13, 50, 121):
        layouts = bar_layouts(shape.geometry, count)
        assert 1 <= len(layouts) <= 16
        for layout in layouts:
            assert len(places(layout)) == count
            assert layout.bars[:, 4] == pytest.approx(1 / count)


@pytest.mark.parametrize("shape", SHAPES)
def test_many_bars_resist_as_smeared_steel_does(shape):
    laws, area = section_laws(Material(), shape, "design"), 0.02 * shape.geometry.area
    smeared, placed = (
        Resistance(geometry, laws, area).boundary(0, [0, 0.7, np.pi / 2])
        for geometry in (shape.geometry, bar_layouts(shape.geometry, MAX_PLACED)[0])
    )
    assert placed == pytest.approx(smeared, rel=0.005)
