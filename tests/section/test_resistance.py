"""A section's geometry, and its resistance in any direction by EN 1992 and AASHTO."""

import numpy as np
import pytest
from pydantic import ValidationError

from pierlib.materials.material import Material
from pierlib.section import biaxial, interaction
from pierlib.section.codes.aashto import AashtoResistance, block_depth_factor, concrete_modulus
from pierlib.section.moment_curvature import bilinear
from pierlib.section.polygon import Polygon
from pierlib.section.resistance import (
    LONGITUDINAL,
    TRANSVERSE,
    Resistance,
    section_laws,
)
from pierlib.section.shapes import Box, Circle, Rectangle, Tube
from pierlib.section.symmetry import is_mirror_symmetric, is_point_symmetric

SQUARE = [(0, 0), (2, 0), (2, 2), (0, 2)]
SHAPES = [Box(4, 2, 0.3, 0.05), Rectangle(2, 1, 0.06), Tube(3, 0.3, 0.05), Circle(1.5, 0.08)]


def resistance(shape, area=0.02, material=Material()):  # noqa: B008
    """Return a shape's resistance with the design stress-strain laws."""
    return Resistance(shape.geometry, section_laws(material, shape, "design"), area)


def unsymmetric(angle=0.0, shift=(0, 0), order=1):
    """Return an L-shaped section with a void, a bar and a tendon, rotated and shifted. An `order` of −1 reverses it."""
    turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])

    def moved(points):
        return (np.array(points) @ turn + shift).tolist()

    (x, y), (tx, ty) = moved([(2.8, 0.2), (0.2, 2.2)])
    return Polygon(
        outline_m=moved([(0, 0), (3, 0), (3, 1), (1.2, 1), (1.2, 2.5), (0, 2.5)])[::order],
        voids_m=[moved([(0.3, 0.3), (0.9, 0.3), (0.9, 1.8), (0.3, 1.8)])],
        bar_axis_m=0.05,
        area_mm2=15000,
        bars=[{"x_m": x, "y_m": y, "area_mm2": 5000}],
        tendons=[{"x_m": tx, "y_m": ty, "area_mm2": 2000, "stress_MPa": 1000}],
    )


@pytest.mark.parametrize("seed", range(5))
def test_turning_and_shifting_a_section_changes_nothing(seed):
    random = np.random.default_rng(seed)
    angle, shift = random.uniform(0, 7), random.uniform(-1e5, 1e5, 2)
    loads, directions = np.array([[-2000], [0], [15000], [45000]]), np.linspace(0, 2 * np.pi, 13)
    before, after = resistance(unsymmetric()), resistance(unsymmetric(angle, shift, order=-1))
    assert after.moment(loads, directions + angle) == pytest.approx(before.moment(loads, directions), rel=1e-5)
    assert after.axial_limits() == pytest.approx(before.axial_limits())


@pytest.mark.parametrize("shape", SHAPES)
def test_both_directions_are_the_uniaxial_failure_point(shape):
    section, loads = resistance(shape), [-3000, 0, 8000, 25000]
    for direction in (TRANSVERSE, LONGITUDINAL):
        turned = shape.geometry.turned(LONGITUDINAL - direction)
        expected = bilinear(turned, section.laws, 0.02, loads).failure_moment
        assert section.moment(loads, direction) == pytest.approx(expected, rel=1e-6)


def test_a_polygon_drawn_as_a_box_is_the_box():
    polygon = Polygon(
        outline_m=[(0, 0), (4, 0), (4, 2), (0, 2), (0, 0)],
        voids_m=[[(0.3, 0.3), (3.7, 0.3), (3.7, 1.7), (0.3, 1.7)]],
        bar_axis_m=0.05,
    )
    assert polygon.midline == pytest.approx(SHAPES[0].midline)
    directions = np.linspace(0, 3, 7)
    assert resistance(polygon).moment(9000, directions) == pytest.approx(resistance(SHAPES[0]).moment(9000, directions))


def test_the_tangent_is_the_derivative_of_the_resultants():
    shape = unsymmetric()
    table, bounds = section_laws(Material(), shape, "nonlinear")
    parts = biaxial.parts_of(shape.geometry)
    rows, state = biaxial.first_rows(bounds, parts), np.array([2e-4, 9e-4, -1.3e-3])

    def at(strains):
        return np.array(biaxial.resultants(table, parts, rows, 0.02, *strains))

    slopes = np.array([(at(state + step) - at(state - step))[:3] / 2e-8 for step in 1e-8 * np.eye(3)])
    assert at(state)[3:] == pytest.approx(slopes[np.triu_indices(3)], rel=1e-5)


@pytest.mark.parametrize("shape", [*SHAPES, unsymmetric()])
def test_diagrams_close_at_the_axial_limits_and_nothing_lies_beyond(shape):
    section = resistance(shape)
    tension, most = section.axial_limits()
    assert np.isnan(section.moment([[1.001 * tension], [1.02 * most]], [0, 1, 2])).all()
    loads, moments = interaction.interaction(section)
    for largest, smallest in moments.values():
        is_finite = np.isfinite(largest + smallest)
        assert (np.diff(np.flatnonzero(is_finite)) == 1).all()
        assert (largest >= smallest)[is_finite].all()
        if is_point_symmetric(shape.geometry):
            assert is_finite.all()
            assert largest[[0, -1]].max() < 0.001 * largest.max()
    x, y = np.diff(interaction.contour(section, loads[30]))
    assert (x[:-1] * y[1:] - y[:-1] * x[1:] > -1e-3 * (x**2 + y**2).max()).all()  # convex


def test_a_load_that_cannot_act_at_the_centroid_has_no_resistance():
    shape = Polygon(outline_m=SQUARE, bars=[{"x_m": x, "y_m": 0.1, "area_mm2": 1e4} for x in (0.1, 1.9)])
    section = resistance(shape)
    assert section.boundary(-4000, LONGITUDINAL) > 0
    assert np.isnan(section.moment(-4000, LONGITUDINAL))


@pytest.mark.parametrize("name", ["area", "edges", "strips", "anything_new"])
def test_a_geometry_cannot_be_changed_because_it_is_a_key_of_caches(name):
    with pytest.raises(AttributeError):
        setattr(SHAPES[0].geometry, name, 1.0)


def test_symmetry():
    slanted = Polygon(outline_m=[(0, 0), (2, 0), (3, 1), (1, 1)], bar_axis_m=0.05)
    shapes = (*SHAPES, slanted, unsymmetric())
    assert [is_point_symmetric(shape.geometry) for shape in shapes] == [True] * 5 + [False]
    assert [is_mirror_symmetric(shape.geometry) for shape in shapes] == [True] * 4 + [False] * 2


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"outline_m": [(0, 0), (2, 2), (2, 0), (0, 2)]}, "outline crosses itself: the edge from corner 1 to 2 meets"),
        ({"outline_m": [(0, 0), (1, 0), (2, 0)]}, "encloses no area"),
        ({"outline_m": [(0, 0), (2000, 0), (0, 2000)]}, "is the unit right"),
        ({"voids_m": [[(1, 1), (3, 1), (1, 1.5)]]}, "void 1 is not wholly inside"),
        (
            {"voids_m": [[(0.5, 0.5), (1.5, 0.5), (1, 1.5)], [(0.9, 0.7), (1.1, 0.7), (1, 0.9)]]},
            "voids 1 and 2 overlap",
        ),
        ({"voids_m": [[(0.03, 0.5), (1, 0.5), (1, 1), (0.03, 1)]]}, "would lie outside the concrete"),
        ({"bar_axis_m": None, "bars": [{"x_m": 2.1, "y_m": 1, "diameter_mm": 20}]}, r"bar 1 at \(2.1, 1\) m lies outs"),
        (
            {
                "voids_m": [[(0.5, 0.5), (1.5, 0.5), (1, 1.5)]],
                "tendons": [{"x_m": 1, "y_m": 1, "area_mm2": 900, "stress_MPa": 1000}],
            },
            r"tendon 1 at \(1, 1\) m lies outside",
        ),
        ({"tendons": [{"x_m": 1, "y_m": 1, "area_mm2": 900, "stress_MPa": 1600}]}, "after losses"),
        ({"bar_axis_m": None}, "no reinforcement"),
    ],
)
def test_unsound_polygons_are_refused_by_name(changes, cause):
    with pytest.raises(ValidationError, match=cause):
        Polygon(**{"outline_m": SQUARE, "bar_axis_m": 0.05} | changes)


class TestAashto:
    """A 1 × 1 m square with 5000 mm² at 0.1 m from each of two faces, worked by hand."""

    bars = tuple({"x_m": x, "y_m": y, "area_mm2": 2500} for x in (0.1, 0.9) for y in (0.1, 0.9))
    geometry = Polygon(outline_m=[(0, 0), (1, 0), (1, 1), (0, 1)], bars=bars).geometry

    def section(self, confinement=None):
        return AashtoResistance.of(self.geometry, Material(fck_MPa=25, fyk_MPa=400), 0.01, confinement)

    def test_the_balanced_point(self):
        block, displaced = 0.85 * 0.9 * 0.003 / 0.005, 21250 * 0.005
        load = 21250 * block - displaced
        moment = 21250 * block * (1 - block) / 2 + (4000 - displaced) * 0.4
        assert self.section().moment(0.75 * load, TRANSVERSE) == pytest.approx(0.75 * moment, rel=1e-5)
        assert self.section().load_at(moment / load, TRANSVERSE) == pytest.approx(0.75 * load, rel=1e-4)

    @pytest.mark.parametrize(("confinement", "cap"), [(None, 0.80), ("spiral", 0.85)])
    def test_axial_limits(self, confinement, cap):
        section, most = self.section(confinement), 0.75 * cap * (21250 * 0.99 + 4000)
        assert section.axial_limits() == pytest.approx((-3600, most))
        assert np.isnan(section.moment([0.999 * most, 1.001 * most], 0)).tolist() == [False, True]

    def test_factors(self):
        assert self.section().phi([-10, 0, 1250, 2500, 9000]) == pytest.approx([0.9, 0.9, 0.825, 0.75, 0.75])
        assert [block_depth_factor(6.894757 * ksi) for ksi in (3, 5, 10)] == pytest.approx([0.85, 0.80, 0.65])
        assert concrete_modulus(Material(fck_MPa=4 * 6.894757)) == pytest.approx(3605 * 6.894757, rel=1e-4)
