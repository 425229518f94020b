"""The closed form against an independent fibre model of the method, and against the thesis's published figures."""

import numpy as np
import pytest

from pierlib import check, design, diagram
from pierlib.closed_form.design_curves import design_curves
from pierlib.closed_form.required_steel import required_Pw
from pierlib.materials.material import Material
from pierlib.pier.actions import actions
from pierlib.pier.parameters import height_of, section_table
from pierlib.pier.safety_criterion import utilisations
from pierlib.section.moment_curvature import bilinear
from pierlib.section.shapes import Box

DEFAULT = Material(Ec_MPa=30_000)


def unit_box(Pt, Pb):
    return Box(Pb, 1.0, 1 / Pt, 1 / Pt / 6).geometry


def chart(PN, Pw, Pt, Pb, xi):
    box = unit_box(Pt, Pb)
    tables = (section_table(box, DEFAULT, load, Pw) for load in (PN, 2 * PN))
    return design_curves(*tables, height_of(box, DEFAULT, PN, xi), 2.0, 0.75, 0.65, 0.05)


@pytest.mark.parametrize(
    ("PN", "Pw", "chi_y", "e_y", "chi_u", "e_u"),
    [
        (0.1, 0.04, 0.3027, 0.7219, 11.110, 0.7219),
        (0.2, 0.45, 2.7247, 1.5386, 12.397, 1.7821),
        (0.4, 0.45, 2.8521, 0.9413, 11.895, 1.0617),
        (0.6, 0.15, 1.7577, 0.4614, 5.449, 0.4929),
        (1.0, 0.60, 2.1922, 0.3414, 3.651, 0.3783),
    ],
)
def test_section_tables(PN, Pw, chi_y, e_y, chi_u, e_u):
    table = section_table(unit_box(8, 2.7), DEFAULT, PN, Pw)
    assert table[1:] == pytest.approx((chi_y / 1000, e_y, chi_u / 1000, e_u), rel=0.005)


@pytest.mark.parametrize(
    ("point", "cells"),
    [
        ((0.2, 0.45, 8, 2.7, 0.005),
         (0.01799, 0.07829, 0.04017, 0.07481, 0.01885, 0.14276, 0.04231, 0.13938, 0.02541, 0.11139)),
        ((0.1, 0.15, 6, 2.4, 0.0025),
         (0.01183, 0.07230, 0.02016, 0.07049, 0.01212, 0.11694, 0.02040, 0.11519, 0.01544, 0.10436)),
        ((0.3, 0.75, 10, 3.0, 0.01),
         (0.02010, 0.05428, 0.03707, 0.04746, 0.02663, 0.12129, 0.05492, 0.11476, 0.02864, 0.06677)),
        ((0.2, 0.04, 8, 2.7, 0.01),
         (0.00587, 0.02634, 0.00806, 0.02416, 0.00277, 0.03462, 0.00386, 0.03248, 0.00802, 0.03248)),
    ],
)  # fmt: skip
def test_the_five_scenarios(point, cells):
    response = chart(*point)
    assert np.column_stack([response.u_uls, response.h]).ravel() == pytest.approx(cells, rel=0.005)


@pytest.mark.parametrize(
    ("xi", "uA", "uB", "Pw"),
    [
        (0.0075, 0.001, 0.002, 0.04),
        (0.0075, 0.004, 0.012, 0.117),
        (0.0075, 0.008, 0.023, 0.232),
        (0.0075, 0.03, 0.085, 0.437),
        (0.01, 0.003, 0.006, 0.076),
    ],
)
def test_required_Pw(xi, uA, uB, Pw):
    def rate(Pw):
        response = chart(0.2, Pw, 8, 2.7, xi)
        return utilisations(response.u_uls, response.h, np.array([uA, uB, uA, uB, uB])[:, None], 0.05)

    (found,) = required_Pw(rate, [range(4)])
    assert found.Pw == pytest.approx(Pw, abs=0.003)
    assert found.row in (2, 3) or xi != 0.01  # the last is set by the light load


@pytest.mark.parametrize(
    ("L", "permanent", "D", "displacements", "ours", "published"),
    [
        (14, 18_000, 120, (0.0012, 0.0552, 0.1443), 0.040, 0.040),
        (30, 19_000, 420, (0.0145, 0.2035, 0.5153), 0.168, 0.107),
        (34, 19_000, 900, (0.0220, 0.4270, 1.0952), 0.341, 0.199),
    ],
)
def test_three_real_piers(make_pier, L, permanent, D, displacements, ours, published):
    pier = make_pier(height_m=L, permanent_load_kN=permanent, design_load_kN=2 * permanent, distance_m=D)
    assert design(pier).Pw_published == pytest.approx(
        published, abs=0.003
    )  # on the thesis's steel, whatever the pier's
    pier = pier.model_copy(update={"steel_curve": "thesis"})
    a, found = actions(pier), design(pier)
    assert (a.ui, a.uA, a.uB) == pytest.approx(displacements, abs=6e-5)
    assert (found.Pw_closed_form, found.Pw_published) == pytest.approx((ours, published), abs=0.003)


@pytest.mark.parametrize(
    ("L", "omega", "top", "with_weight", "u", "H", "Fagus"),
    [
        (26.5, 69, 19_870, 21_060, 0.492, 3090, 92_492),
        (37.4, 69, 9_940, 11_610, 1.033, 1910, 82_760),
        (26.5, 97, 19_870, 21_060, 0.553, 4100, 120_706),
    ],
)
def test_the_thesis_examples(make_pier, L, omega, top, with_weight, u, H, Fagus):
    loads = {"permanent_load_kN": with_weight, "design_load_kN": with_weight, "self_weight": False}
    found = check(make_pier(height_m=L, steel_curve="thesis", reinforcement_cm2_m=omega, **loads)).closed_form["A"]
    assert 1.005 < found.u_uls_m / u < 1.065  # the thesis states neither its cover nor its tension stiffening
    assert found.H_uls_kN == pytest.approx(H, rel=0.01)

    fagus = Material(gamma_c=1.1 * 1.15 * 1.18, fyk_MPa=500 / 0.82 / 1.1, hardening=1, Es_MPa=210_000)
    midline = Box(6.48, 2.4, 0.3, 0.15)
    diagram = bilinear(midline.geometry, fagus.packed(), omega * 1e-4 * midline.midline, top)
    assert diagram.failure_moment == pytest.approx(Fagus, rel=0.006)


@pytest.mark.parametrize(
    ("L", "bar", "spacing", "N_star", "u_star"),
    [
        (15, 20, 200, 63_500, 0.071),
        (15, 20, 100, 75_000, 0.075),
        (15, 25, 100, 87_500, 0.078),
        (30, 20, 200, 27_000, 0.508),
        (30, 20, 100, 41_000, 0.500),
        (30, 25, 100, 51_200, 0.475),
    ],
)
def test_the_published_interaction_diagrams(make_pier, L, bar, spacing, N_star, u_star):
    omega = 2 * np.pi * bar**2 / 4 / spacing * 10
    pier = make_pier(
        height_m=L, width_m=6, depth_m=2.5, laws="design", alpha_cc=1, self_weight=False, reinforcement_cm2_m=omega
    )
    found = diagram(pier).A
    assert 1.015 < found.N_star_kN / N_star < 1.065
    assert found.u_star_m == pytest.approx(u_star, rel=0.11)
