"""Moment-curvature curves and their bilinear diagrams, against a layered model and their own definitions."""

import numpy as np
import pytest
from scipy.optimize import brentq

from pierlib.materials.laws import START
from pierlib.materials.material import Material
from pierlib.pier.parameters import load_at_unit_PN, section_table, steel_at_unit_Pw
from pierlib.section.failure import MOMENT_PEAK
from pierlib.section.geometry import ROLE
from pierlib.section.kernel import Section, balance
from pierlib.section.moment_curvature import TOLERANCE, bilinear, moment_curvature
from pierlib.section.shapes import Box, Circle, Rectangle, Tube
from pierlib.status import OK, OVERLOADED

BOX = Box(6.48, 2.4, 0.3, 0.05)
DEFAULT = Material(Ec_MPa=30_000)
MATERIALS = [DEFAULT, Material(concrete="C90"), Material(laws="design"), Material(concrete="C70", laws="design")]


class Fibres:
    """BOX in thin layers, with the non-linear laws typed from their formulas and no concrete tension."""

    def __init__(self, material, steel_area, layers=4800):
        self.p, self.fc = material.properties, 1.1 * 1.15 / 1.5 * material.fck * 1e3
        self.y = (np.arange(layers) + 0.5) / layers * 2.4 - 1.2
        self.concrete = np.where(abs(self.y) > 0.9, 6.48, 0.6) * 2.4 / layers
        webs = sum(2.0 * (abs(self.y) < reach) for reach in (1.15, 0.95)) * 2.4 / layers
        self.bar_y = np.concatenate([self.y, [1.15, -1.15, 0.95, -0.95]])
        self.bars = np.concatenate([webs, [6.38, 6.38, 5.98, 5.98]]) * steel_area / (2 * 16.56)

    def resultants(self, strain, curvature):
        """Return N and M in kN and kNm, summed over the layers."""
        k, eta = (
            1.05e3 * self.p.Ec_MPa * self.p.eps_c1 / self.fc,
            np.maximum(strain + curvature * self.y, 0) / self.p.eps_c1,
        )
        concrete = self.concrete * self.fc * (k * eta - eta**2) / (1 + (k - 2) * eta)
        steel = self.bars * np.interp(
            strain + curvature * self.bar_y, [-0.01, -0.00275, 0.00275, 0.01], [-605e3, -550e3, 550e3, 605e3]
        )
        return concrete.sum() + steel.sum(), concrete @ self.y + steel @ self.bar_y

    def solve(self, load, curvature):
        """Return the strain at the centroid and the moment at which the layers carry a load at a curvature."""
        strains = np.linspace(-0.012, 1.001 * self.p.eps_cu1 - 1.2 * curvature, 60)
        above = next(i for i, strain in enumerate(strains) if self.resultants(strain, curvature)[0] > load)
        strain = brentq(lambda e: self.resultants(e, curvature)[0] - load, *strains[above - 1 : above + 1], xtol=1e-14)
        return strain, self.resultants(strain, curvature)[1]


@pytest.mark.parametrize("seed", range(12))
def test_curves_are_in_equilibrium_and_end_at_the_first_limit(seed):
    random = np.random.default_rng(seed)
    material = Material(concrete=["C30", "C60"][seed % 2], tension_stiffening=0)
    area = random.uniform(0.04, 1) * steel_at_unit_Pw(BOX.geometry, material)
    load = random.uniform(0.05, 1.1) * load_at_unit_PN(BOX.geometry, material)
    curve, fibres = moment_curvature(BOX.geometry, material.packed(), area, load, points=9), Fibres(material, area)
    strains, moments = np.array([fibres.solve(load, curvature) for curvature in curve.curvature[1:]]).T
    assert curve.moment[1:] == pytest.approx(moments, abs=1e-3 * moments[-1])
    end = curve.curvature[-1]
    strain_ratio = max((strains[-1] + 1.2 * end) / material.properties.eps_cu1, (1.15 * end - strains[-1]) / 0.01)
    if curve.diagram.mode == MOMENT_PEAK:
        assert strain_ratio < 1
        assert (
            fibres.solve(load, 0.99 * end)[1]
            < moments[-1]
            > fibres.solve(load, (1 + min(0.01, (1 - strain_ratio) / 4)) * end)[1]
        )
    else:
        assert strain_ratio == pytest.approx(1, abs=1e-4)


def test_the_neutral_axis_may_lie_on_a_flanges_inner_face():
    material = Material(tension_stiffening=0)
    area, curvature = 0.1, 0.01 / (0.9 + 1.15)
    load, moment = Fibres(material, area).resultants(-0.9 * curvature, curvature)
    diagram = bilinear(BOX.geometry, material.packed(), area, load * np.array([1 - 1e-9, 1, 1 + 1e-9]))
    assert diagram.failure_curvature == pytest.approx(curvature, rel=1e-5)
    assert diagram.failure_moment == pytest.approx(moment, rel=1e-5)


@pytest.mark.parametrize("material", MATERIALS)
@pytest.mark.parametrize(
    ("shape", "sizes"),
    [(Box, (6, 2.4, 0.3, 0.05)), (Tube, (3, 0.4, 0.06)), (Rectangle, (4, 2, 0.07)), (Circle, (2, 0.07))],
)
def test_scaling_a_section_changes_nothing_dimensionless(shape, sizes, material):
    PN, Pw = np.array([[0.1], [0.4], [0.9]]), np.array([0.04, 0.3, 1.0])
    one, *others = (
        section_table(shape(*(scale * s for s in sizes)).geometry, material, PN, Pw) for scale in (1, 1e-2, 37)
    )
    assert (one.status == OK).all()
    for other in others:
        np.testing.assert_allclose(other, one, rtol=2e-4)


def test_the_point_count_changes_nothing():
    few, many = (moment_curvature(BOX.geometry, DEFAULT.packed(), [0.01, 0.1], 2e4, points) for points in (11, 1001))
    np.testing.assert_array_equal(few.diagram, many.diagram)
    np.testing.assert_allclose(few.moment, many.moment[:, ::100], rtol=1e-12, atol=1e-6)


@pytest.mark.parametrize("material", MATERIALS)
@pytest.mark.parametrize("Pw", [0.04, 0.5, 1.0])
def test_loads_up_to_and_past_the_squash_load_give_numbers_or_a_status(material, Pw):
    PN = np.linspace(0.01, 2.8, 1500)
    table = section_table(BOX.geometry, material, PN, Pw)
    is_ok = table.status == OK
    last = np.flatnonzero(is_ok)[-1]
    assert is_ok[: last + 1].all()
    assert (table.status[last + 1 :] == OVERLOADED).all()
    assert np.isnan(np.array(table[1:])[:, ~is_ok]).all()
    assert ((table.chi_y_c > 0) & (table.chi_y_c <= table.chi_u_c) & (table.e_y_c > 0) & (table.e_y_c <= table.e_u_c))[
        is_ok
    ].all()
    assert (table.chi_u_c[is_ok] <= (0.01 + 0.0035) * 2.4 / 2.35 * (1 + 1e-9)).all()
    if material.laws == "design":
        assert PN[last] == pytest.approx(1 + Pw, abs=0.004)


def test_the_curve_never_falls_and_cracking_adds_no_strength():
    curve = moment_curvature(BOX.geometry, DEFAULT.packed(), 0.009, [5e3, 1e4, 4e4])
    bare = bilinear(BOX.geometry, Material(Ec_MPa=30_000, tension_stiffening=0).packed(), 0.009, [5e3, 1e4, 4e4])
    assert (np.diff(curve.moment) >= 0).all()
    assert curve.moment[:, -1] == pytest.approx(bare.failure_moment, rel=1e-12)


def test_the_bilinear_diagram_has_the_curves_area_and_first_moment():
    curve = moment_curvature(BOX.geometry, DEFAULT.packed(), 0.1, 2e4, points=4001)
    d = curve.diagram
    lines = np.interp(
        curve.curvature, [0, d.yield_curvature, d.failure_curvature], [0, d.yield_moment, d.failure_moment]
    )
    for weight in (1, curve.curvature):
        assert np.trapezoid(weight * lines) == pytest.approx(np.trapezoid(weight * curve.moment), rel=1e-5)


def test_round_sections_have_the_circles_properties():
    tube = Tube(3.0, 0.4, 0.06).geometry
    assert (tube.area, tube.inertia) == pytest.approx((np.pi * (9 - 2.2**2) / 4, np.pi * (81 - 2.2**4) / 64), rel=1e-5)


CODE_STEELS = [Material(steel_curve="en1992"), Material(concrete="C70", steel="B500C", steel_curve="en1992")]


@pytest.mark.parametrize("material", [DEFAULT, *CODE_STEELS])
@pytest.mark.parametrize("geometry", [Box(3, 1, 1 / 16, 1 / 96).geometry, Rectangle(4, 2, 0.07).geometry])
def test_every_curve_converges_and_keeps_within_its_tolerance(geometry, material):
    random = np.random.default_rng(2)
    areas = random.uniform(0.2, 1, 1000) ** 2 * steel_at_unit_Pw(geometry, material)
    loads = random.uniform(0.15, 1, 1000) ** 2 * load_at_unit_PN(geometry, material)
    usual, fine = (
        moment_curvature(geometry, material.packed(), areas, loads, 200, tolerance) for tolerance in (TOLERANCE, 1e-5)
    )
    assert (usual.diagram.status == OK).all()
    assert (np.abs(usual.moment - fine.moment).max(axis=1) < TOLERANCE * fine.diagram.failure_moment).all()


@pytest.mark.parametrize("material", CODE_STEELS)
def test_on_the_long_plateau_of_the_codes_steel_no_earlier_peak_is_passed(material):
    random, laws = np.random.default_rng(3), material.packed()
    for PN, Pw in zip(random.uniform(0.02, 0.4, 25), random.uniform(0.04, 1, 25), strict=True):
        area, load = Pw * steel_at_unit_Pw(BOX.geometry, material), PN * load_at_unit_PN(BOX.geometry, material)
        rows = laws.bounds[BOX.geometry.strips[:, ROLE].astype(int), START].astype(np.uint64).repeat(2).reshape(-1, 2)
        section, strain = Section(*laws, BOX.geometry.strips, rows, area, 1.2, 2.4), 0.0
        end = bilinear(BOX.geometry, laws, area, load)
        for curvature in np.linspace(0, 1 - 1e-7, 200) * end.failure_curvature:
            state = balance(section, load, curvature, strain, 1e-10)
            assert state.converged
            assert state.stiffness > -1e-6 * end.failure_moment / end.failure_curvature
            strain = state.strain
        assert state.moment == pytest.approx(end.failure_moment, rel=1e-6)
