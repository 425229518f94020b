"""Outlines as drawing programs export them, and the bars along their faces."""

import subprocess
import sys

import numpy as np
import pytest
from pydantic import ValidationError

from pierlib.section.biaxial import parts_of
from pierlib.section.polygon import Polygon

OUTER = [(0, 0), (4, 0), (4, 2), (0, 2)]
VOID = [(0.3, 0.3), (0.3, 1.7), (3.7, 1.7), (3.7, 0.3)]


def properties(outline, voids=()):
    """Return the values by which two readings of a polygon are compared."""
    polygon = Polygon(outline_m=outline, voids_m=voids, bar_axis_m=0.05)
    geometry = polygon.geometry
    return geometry.area, geometry.inertia, geometry.steel_inertia, geometry.depth, polygon.midline, polygon.faces


EXPORTS = {
    "closed": [*OUTER, (0, 0)],
    "closed twice": [*OUTER, (0, 0), (0, 0)],
    "closed with round-off": [*OUTER, (1e-16, -2e-9)],
    "closed short": [*OUTER, (0, 0.001)],
    "closed with an overshoot": [*OUTER, (0, -0.002)],
    "closed across its start": [(-0.001, 0), *OUTER[1:], (0, -0.001)],
    "closed past its start": [*OUTER, (0, 0), (1, 0)],
    "both ends of each line": [corner for i in range(4) for corner in (OUTER[i], OUTER[(i + 1) % 4])],
    "points along an edge": [(0, 0), (1, 0), (2, 1e-9), *OUTER[1:]],
    "a spike": [(0, 0), (4, 0), (4.5, 0), *OUTER[1:]],
    "a spike with round-off": [(0, 0), (2, 0), (2, -0.5), (2.00001, 0), *OUTER[1:]],
    "clockwise": OUTER[::-1],
    "with levels": [(x, y, 312.5) for x, y in OUTER],
}


@pytest.mark.parametrize("name", EXPORTS)
def test_an_exported_outline_is_the_plain_one(name):
    assert properties(EXPORTS[name], [VOID]) == pytest.approx(properties(OUTER, [VOID]), rel=3e-4)


@pytest.mark.parametrize("gap", [0, 1e-9, 1e-4])
def test_an_outline_that_runs_round_its_void_along_a_slit_is_hollow(gap):
    keyhole = [*OUTER, (0, gap), (0.3, 0.3 + gap), *VOID[1:], VOID[0]]
    assert properties(keyhole) == pytest.approx(properties(OUTER, [VOID]), rel=3e-4)


def test_site_coordinates_change_nothing():
    outer, void = (np.add(ring, (440_000.123, 4_470_000.456)).tolist() for ring in (OUTER, VOID))
    assert properties(outer, [void]) == pytest.approx(properties(OUTER, [VOID]))


def test_a_finely_traced_circle_is_read_and_thinned():
    angles = np.linspace(0, 2 * np.pi, 5001)
    circle = Polygon(outline_m=np.column_stack([np.cos(angles), np.sin(angles)]).round(6).tolist(), bar_axis_m=0.05)
    assert (circle.geometry.area, circle.midline) == pytest.approx((np.pi, 1.9 * np.pi), rel=1e-3)
    assert len(circle.geometry.edges) < 1500


@pytest.mark.parametrize(("width", "height"), [(0.04, 0.04), (0.02, 0.3), (0.1, 0.05)])
def test_bars_pass_behind_ribs(width, height):
    ribs = [(x + dx, y) for x in (1, 2, 3) for dx, y in ((0, 0), (0, -height), (width, -height), (width, 0))]
    ribbed = Polygon(outline_m=[(0, 0), *ribs, *OUTER[1:]], bar_axis_m=0.05)
    assert ribbed.midline == pytest.approx(2 * (3.9 + 1.9))
    assert ribbed.geometry.area == pytest.approx(8 + 3 * width * height)


@pytest.mark.parametrize("seed", range(30))
def test_bars_keep_their_distance_from_every_face_and_a_taper_keeps_their_order(seed):
    random = np.random.default_rng(seed)
    count = random.integers(5, 60)
    angles = 2 * np.pi * (np.arange(count) + random.uniform(-0.3, 0.3, count)) / count
    radii = random.uniform(1, 3) * (1 + random.choice([0.02, 0.15]) * random.uniform(-1, 1, (count, 1)))
    corners = radii * np.column_stack([np.cos(angles), np.sin(angles)])
    polygon = Polygon(outline_m=corners.tolist(), voids_m=[(0.4 * corners).tolist()][: seed % 2], bar_axis_m=0.06)
    edges, bars = polygon.geometry.edges, polygon.geometry.bars
    run, offset = edges[:, 2:] - edges[:, :2], (bars[:, None, :2] + bars[:, None, 2:4]) / 2 - edges[:, :2]
    share = np.clip((offset * run).sum(axis=2) / (run**2).sum(axis=1), 0, 1)
    assert np.linalg.norm(offset - share[..., None] * run, axis=2).min() > 0.058
    assert parts_of(polygon.scaled(0.7).geometry)[:, 1:5] == pytest.approx(0.7 * parts_of(polygon.geometry)[:, 1:5])


@pytest.mark.parametrize(
    ("outline", "cause"),
    [
        ([(0, 0), (4, 0), (4, 2), (2, -0.5), (0, 2)], "crosses itself"),
        (OUTER * 2, "crosses itself"),
        ([(0, 0, 0), (4, 0, 0), (4, 2, 1)], "not one level"),
        ([(0, 0), (0.3, 0), (0.3, 0.3), (3, 0.3), (3, 0.38), (0, 0.38)], "too thin"),
    ],
)
def test_what_is_no_round_off_is_refused(outline, cause):
    with pytest.raises(ValidationError, match=cause):
        properties(outline)


def test_a_pier_needs_bars_beside_its_tendons():
    with pytest.raises(ValidationError, match="a pier needs bars"):
        Polygon(outline_m=OUTER, tendons=[{"x_m": 1, "y_m": 1, "area_mm2": 900, "stress_MPa": 1000}])


def test_only_a_polygon_loads_shapely():
    program = "import sys, pierlib.pier.model, pierlib.readers.sections; sys.exit('shapely' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0
