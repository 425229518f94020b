"""Seeded sections of every kind, from tension to near the squash load, against a layered model."""

import numpy as np
import pytest

from pierlib.materials.material import Material
from pierlib.section.codes.aashto import AashtoResistance, Strengths
from pierlib.section.polygon import SectionPolygon
from pierlib.section.resistance import Resistance, section_laws
from tests.section.fibres import Fibres

OUTLINES = [
    [(-1, -1), (1, -1), (1, 1), (-1, 1)],
    [(-1, -1), (1, -1), (0, 1.6)],
    [(-1, -1), (1, -1), (1, 0), (0, 0), (0, 1), (-1, 1)],
    [(-0.3, -1), (0.3, -1), (0.3, 0.5), (1, 0.5), (1, 1), (-1, 1), (-1, 0.5), (-0.3, 0.5)],
    [(np.cos(a), np.sin(a)) for a in np.arange(8) * np.pi / 4],
]
DIRECTIONS = np.radians([0, 90, 180, 270, 37, 217])


def random_section(seed):
    """Return a random section's resistance by either code, and the layered model of the same section.

    The section has bars, tendons or both. They lie in one place, along one face or at every corner.
    """
    random = np.random.default_rng(seed)
    kind, size = random.integers(len(OUTLINES)), random.uniform(0.3, 2.5, 2)
    corners = np.array(OUTLINES[kind], float)
    edges = np.roll(corners, -1, axis=0) - corners
    normals = edges[:, ::-1] * (-1, 1) / np.linalg.norm(edges, axis=1, keepdims=True)
    places = size * (corners + 0.08 * (normals + np.roll(normals, 1, axis=0)))
    places = places[: random.choice([1, 2, 2, 9, 9])]
    aashto, fck, fyk = seed % 2 == 1, random.uniform(20, 104 if seed % 2 else 50), random.uniform(280, 600)
    area = 2e6 * size.prod() * 10 ** random.uniform(-3, -1.5) / len(places)
    stressed = 0 if aashto else random.choice([0, 0, 1, len(places)])
    tendons = [(x, y, area / 4, random.uniform(0, 1300)) for x, y in places[:stressed]]
    polygon = SectionPolygon(
        outline_m=(size * corners).tolist(),
        voids_m=[(0.6 * size * corners).tolist()] if kind in (0, 4) and random.random() < 0.5 else [],
        bars=[{"x_m": x, "y_m": y, "area_mm2": area} for x, y in places[stressed:]],
        tendons=[dict(zip(("x_m", "y_m", "area_mm2", "stress_MPa"), tendon, strict=True)) for tendon in tendons],
    )
    geometry, steel_area = polygon.geometry, polygon.steel_area or 0.0
    bars = [(*(place - geometry.centroid), area / 1e6) for place in places[stressed:]]
    tendons = [(*np.subtract((x, y), geometry.centroid), size / 1e6, stress) for x, y, size, stress in tendons]
    if aashto:
        laws = AashtoResistance.of(geometry, Strengths(fck, fyk, 2e5), steel_area, None).laws
    else:
        laws = section_laws(Material(fck_MPa=fck, fyk_MPa=fyk), polygon, "design")
    return Resistance(geometry, laws, steel_area), Fibres(geometry.edges, bars, tendons, fck, fyk, aashto)


@pytest.mark.parametrize("seed", range(16))
def test_resistances_agree_with_a_layered_model(seed):
    section, peer = random_section(seed)
    tension, compression = section.axial_limits()
    for load in (0.3 * tension, 0.0, (0.1 + 0.1 * (seed % 8)) * compression):
        expected = peer.boundary(load, DIRECTIONS)
        computed = section.boundary(load, DIRECTIONS)
        assert computed == pytest.approx(expected, abs=0.01 * np.fmax.reduce([1e-9, *np.abs(expected)]), nan_ok=True)
