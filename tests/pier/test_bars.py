"""Tests of the bars that fit in a pier, of their positions, and of their schedule."""

import math
from itertools import pairwise

import numpy as np
import openpyxl
import pytest
from scipy.spatial import KDTree

from pierlib import Pier, check, design
from pierlib.cli import main
from pierlib.pier.detailing import bar_rules
from pierlib.pier.detailing.bars import bar_axis, bars_for, choices
from pierlib.pier.detailing.cage import horizontal_bars_at, lifts_of, vertical_bars_at
from pierlib.pier.reinforcement import Steel
from tests.piers import changed, random_pier, rating
from tests.support import ROOT

THIN_WALL = {"height_m": 20, "width_m": 5, "depth_m": 2, "wall_m": 0.2, "permanent_load_kN": 12_000}
THIN_WALL |= {"design_load_kN": 24_000, "Ec_MPa": None}


def any_shaft(seed):
    """Return a random pier: small or large, thin or thick, tapered half of the time, with any cover and outer share."""
    random = np.random.default_rng(seed)
    shape, depth = ["box", "tube", "rectangle", "circle"][seed % 4], np.exp(random.uniform(-0.3, 1.6))
    sizes = {"diameter_m": depth} if seed % 2 else {"depth_m": depth, "width_m": depth * random.uniform(0.8, 5)}
    if seed % 4 < 2:
        sizes["wall_m"] = min(random.uniform(0.23, 0.7), 0.27 * depth + 0.03)
    if random.random() < 0.5:
        sizes |= {
            f"top_{name}": size * random.uniform(0.95 if depth < 2 else 0.8, 1.02) for name, size in sizes.items()
        }
    if random.random() < 0.3:
        sizes["outer_share"] = random.choice([0, 0.3, 0.6, 0.8, 1])
    return Pier(
        name="any", shape=shape, **sizes, height_m=random.uniform(3, 40), cover_mm=random.uniform(25, 55),
        aggregate_mm=random.choice([16, 20, 32]), lift_m=random.uniform(3, 6), permanent_load_kN=100,
        design_load_kN=100, distance_m=0, eps_temperature=0, eps_shrinkage=0, eps_creep=0,
    )  # fmt: skip


def depth_inside(pier, level, points):
    """Return the distance from each point to the nearest face, computed from the pier's inputs alone."""

    def size(name):
        base = getattr(pier, name)
        return base + level * ((getattr(pier, f"top_{name}") or base) - base)

    x, y = np.abs(points.T)
    if pier.diameter_m:
        depth = size("diameter_m") / 2 - np.hypot(x, y)
    else:
        depth = np.minimum(size("width_m") / 2 - x, size("depth_m") / 2 - y)
    return np.minimum(depth, size("wall_m") - depth) if pier.wall_m else depth


@pytest.mark.parametrize("seed", range(60))
def test_choices_rise_in_small_steps_and_never_get_thinner(seed):
    pier = any_shaft(seed)
    for bars, after in pairwise(choices(pier)):
        assert bars_for(pier, bars.reinforcement_cm2_m) is bars
        assert 1 < after.reinforcement_cm2_m / bars.reinforcement_cm2_m < 1.11
        assert (after.diameter_mm >= bars.diameter_mm, after.layers >= bars.layers) == (True, True)


@pytest.mark.parametrize("seed", range(120))
def test_bars_lie_inside_their_cover_with_the_clear_spacing_between_them(seed):
    pier, random = any_shaft(seed), np.random.default_rng([seed, 1])
    possible = choices(pier)
    base = possible[-1] if seed % 3 == 0 else possible[random.integers(len(possible))]
    steel = Steel(base.reinforcement_cm2_m, base.reinforcement_cm2_m * random.uniform(0.1, 1))
    analysed = changed(pier, bar_axis_m=bar_axis(pier, base))
    for level in (0.0, random.random(), 1.0):
        bars, hoops = vertical_bars_at(pier, steel, level), horizontal_bars_at(pier, steel, level)
        places, diameters = bars[:, :2], bars[:, 2]
        to_hoops = depth_inside(pier, level, hoops[:, :2])
        link = 2 * (to_hoops.min() - pier.cover_mm / 1000)
        assert link >= max(0.012, diameters.max() / 4) - 1e-9
        assert (depth_inside(pier, level, places) - diameters / 2).min() >= pier.cover_mm / 1000 + link - 1e-9

        apart, nearest = (found[:, 1] for found in KDTree(places).query(places, 2))
        gap = np.maximum(np.minimum(diameters, diameters[nearest]), (pier.aggregate_mm + 5) / 1000)
        assert (apart - (diameters + diameters[nearest]) / 2 >= gap - 1e-9).all()
        assert apart.max() <= 0.3 + 1e-9
        along_the_face = np.hypot(*(places[1] - places[0]))
        assert along_the_face >= (1.5 if diameters[0] > 0.032 else 2) * diameters[0] + gap[0], "at a lap"
        assert np.pi / 4 * (diameters**2).sum() >= steel.area(analysed.shape_at(level), level) * (1 - 1e-9)

    if pier.outer_share in (0.5, 0.6):  # the analysis takes the base's bars where they lie
        bars = vertical_bars_at(pier, steel)
        smeared = steel.area(analysed.shape_at(), 0) * analysed.shape_at().geometry.steel_inertia
        assert 0.99 < np.pi / 4 * (bars[:, 1] * bars[:, 2]) @ (bars[:, 1] * bars[:, 2]) / smeared < 1.35


def test_the_usual_bars_reach_four_percent(make_pier):
    for wall in (0.2, 0.22, 0.25, 0.3, 0.35, 0.4, 0.6, 1.0):
        assert bars_for(make_pier(wall_m=wall), 400 * wall), wall
    for diameter in (0.6, 1, 2, 4):
        circle = make_pier(shape="circle", diameter_m=diameter, width_m=None, depth_m=None, wall_m=None)
        bars = bars_for(circle, 100 * diameter**2 / (diameter - 0.2))
        assert bars.layers <= 4


def test_anchorages_and_laps_by_hand():
    """C30 has fctk = 2.03 MPa, and so fbd = 3.04 MPa: 36 diameters, and 54 at a lap."""
    fbd = bar_rules.bond_strength(25, 30, 1.5)
    assert fbd == pytest.approx(3.04, abs=0.005)
    assert bar_rules.anchorage_length(25, 434.8, fbd) == pytest.approx(894, abs=1)
    assert bar_rules.lap_length(25, 434.8, fbd) == pytest.approx(1340, abs=1)
    assert bar_rules.lap_length(25, 434.8, fbd, 0.5) == pytest.approx(1264, abs=1)
    assert bar_rules.bond_strength(40, 30, 1.5, is_good=False) == pytest.approx(0.7 * 0.92 * fbd)
    assert bar_rules.bond_strength(25, 90, 1.5) == bar_rules.bond_strength(25, 60, 1.5)


def test_bars_run_past_where_they_are_needed_by_the_shift(make_pier):
    steel = Steel(60, 10)
    for lift in lifts_of(make_pier(), steel):
        needed = steel.at(max(lift.bottom - 0.9 * 2.4 * 2.5 / 2, 0) / 34)
        assert needed <= lift.bars.reinforcement_cm2_m < 1.06 * needed


def test_a_thin_wall_gets_bars_that_fit_or_no_feasible_design(make_pier):
    found = design(make_pier(**THIN_WALL))
    diameter = found.bars.diameter_mm
    assert found.bar_axis_m == pytest.approx((50 + 12 + diameter / 2) / 1000)
    assert 200 - 2 * (62 + diameter) >= max(diameter, 25)

    thinner = make_pier(**THIN_WALL | {"wall_m": 0.16, "design_load_kN": 18_000, "distance_m": 100})
    found = design(thinner)
    assert (found.status, found.governs) == ("no_answer", "detailing")
    assert "A wall of 0.18 m would hold them" in found.notes[0]
    assert design(changed(thinner, wall_m=0.18)).status == design(changed(thinner, cover_mm=35)).status == "ok"


@pytest.mark.parametrize(
    ("changes", "title", "words"),
    [
        ({"wall_m": 0.18, "reinforcement_cm2_m": 70}, "bar spacing", "at most"),
        ({"lift_m": 1}, "laps within a lift", "longer than a lift"),
        ({"horizontal_cm2_m": 10}, "minimum horizontal reinforcement", "under the minimum of EN 1992-1-1 9.6.3, 11.8"),
        ({"vertical_bar_mm": 40}, "spacing of the given bars", "over 400 mm apart"),
        ({"bar_axis_m": 0.15}, "bar spacing", "no bars fit"),
    ],
)
def test_detailing_can_fail(make_pier, changes, title, words):
    found = check(make_pier(**{"reinforcement_cm2_m": 47} | changes))
    assert not found.safe
    assert any(note.startswith(f"{title}: ") for note in found.notes), "it says what would help"
    assert any(words in note and note.endswith(f"({title})") for note in found.notes)


def test_notes_on_cover_slender_walls_and_shares(make_pier):
    def notes(**changes):
        return " ".join(check(make_pier(reinforcement_cm2_m=47, **changes)).notes)

    assert not any(word in notes() for word in ("cover", "clear width", "outer_share"))
    assert "leaves 28 mm of cover" in notes(bar_axis_m=0.05)
    assert "clear width is 28 times" in notes(width_m=9)
    assert "Ø20/100 on the outer face and Ø20/200 on the inner" in notes(outer_share=2 / 3)
    outline = {"outline_m": [(0, 0), (4, 0), (4, 2), (0, 2)]}
    polygon = {"shape": "polygon", "width_m": None, "depth_m": None, "wall_m": None}
    assert "leave 28 mm of cover over Ø16" in notes(**polygon, section=outline | {"bar_axis_m": 0.06})
    assert "cover" not in notes(**polygon, section=outline | {"bar_axis_m": 0.085})


def test_a_given_diameter_is_kept(make_pier):
    found = design(make_pier(vertical_bar_mm=28.7))
    assert str(found.bars).startswith("Ø28.7/")
    assert found.bar_axis_m == pytest.approx((50 + 16 + 14.35) / 1000)


def scheduled_omega(pier, found, level):
    """Return the scheduled vertical reinforcement in cm²/m, of the lowest lift (level 0) or the highest (level 1)."""
    vertical = [mark for mark in found.bar_schedule if mark.description.startswith("vertical")]
    vertical = vertical or found.bar_schedule[: pier.shape_at().faces]
    joints = [mark.level_m for mark in vertical if "staggered" not in mark.description]
    joint = max(joints) if level else min(joints)
    above = min((other for other in joints if other > joint), default=math.inf)
    area = sum(m.count * math.pi / 400 * m.diameter_mm**2 for m in vertical if joint <= m.level_m < above)
    return area / changed(pier, bar_axis_m=found.bar_axis_m).shape_at(level).midline


@pytest.mark.parametrize("seed", range(400, 448))
def test_check_passes_a_design_however_its_bars_are_given(seed):
    pier = random_pier(seed)
    found = design(pier)
    if found.status != "ok":
        assert found.concrete_m3 > 0
        return
    needed = {
        "reinforcement_cm2_m": found.reinforcement_cm2_m,
        "top_reinforcement_cm2_m": found.top_reinforcement_cm2_m,
    }
    placed = {"bar_axis_m": found.bar_axis_m, "horizontal_cm2_m": found.horizontal_cm2_m}
    ways = [needed | placed]
    if found.bars:
        base, top = (scheduled_omega(pier, found, level) for level in (0, 1))
        assert found.bars.reinforcement_cm2_m <= base * (1 + 1e-9) < 1.12 * found.bars.reinforcement_cm2_m
        scheduled = {"reinforcement_cm2_m": base, "top_reinforcement_cm2_m": min(top, base)}
        ways.append(scheduled | placed | {"vertical_bar_mm": found.bars.diameter_mm})
    for way in ways:
        verdict = check(changed(pier, **way))
        assert verdict.safe, verdict.notes
        assert found.bars is None or not any("cover" in note for note in verdict.notes)

    # The steel, by volume: the vertical and horizontal bars alone, and with all that laps and ties can add.
    levels = np.linspace(0, 1, 41)
    shapes = [changed(pier, bar_axis_m=found.bar_axis_m).shape_at(level) for level in levels]
    steel = Steel(*needed.values())
    vertical = np.trapezoid([steel.area(shape, level) for shape, level in zip(shapes, levels, strict=True)], levels)
    horizontal = 1e-4 * found.horizontal_cm2_m / 2 * shapes[20].faces * shapes[20].midline
    assert 1.05 < found.steel_t / (7.85 * pier.height_m * (vertical + horizontal)) < 3.5
    area = np.trapezoid([shape.geometry.area for shape in shapes], levels)
    assert found.concrete_m3 == pytest.approx(pier.height_m * area, rel=1e-4)


def test_the_steel_of_a_plain_box_by_hand(make_pier):
    """Ø12/300 on both faces, lapped 0.65 m; horizontal Ø12/240, and 140 within 6.48 m of each end, lapped 0.92 m."""
    found = design(make_pier(height_m=20, distance_m=0))
    assert (str(found.bars), found.horizontal_bars) == ("Ø12/300", "Ø12/240")
    bars = 2 * (22 + 8) + 2 * (21 + 7)
    vertical = bars * (0.45 + 19.95 + 4 * 0.65)
    levels = 2 * 6.48 / 0.14 + (20 - 2 * 6.48) / 0.24
    horizontal = levels * (2 * 16.56 + 4 * 0.92 + 8 * 0.613)
    ties = 4 * 16.56 * 20 * 0.4
    assert sum(m.count * m.length_m for m in found.bar_schedule if m.mark[0] == "V") == pytest.approx(vertical)
    assert 1 <= found.steel_t / (0.888e-3 * (vertical + horizontal) + 0.395e-3 * ties) < 1.03
    assert (found.concrete_m3, found.formwork_m2) == pytest.approx((20 * 4.968, 20 * (17.76 + 15.36)))
    assert rating(found, "detailing").utilisation < 0.1


def test_the_workbook_has_the_schedule(tmp_path, capsys):
    assert main(["design", str(ROOT / "examples/viaduct.csv"), "--report", str(tmp_path / "piers.xlsx")]) == 0
    book = openpyxl.load_workbook(tmp_path / "piers.xlsx")
    (header, *rows), (titles, *piers) = book["bar_schedule"].values, book.worksheets[0].values
    marks = [dict(zip(header, row, strict=True)) for row in rows]
    for pier in (dict(zip(titles, row, strict=True)) for row in piers):
        own = [mark for mark in marks if mark["of_pier"] == pier["name"]]
        volume = sum(m["count"] * m["length_m"] * math.pi / 4e6 * m["diameter_mm"] ** 2 for m in own)
        assert pier["steel_t"] == pytest.approx(7.85 * volume, rel=1e-3)
        assert len({mark["mark"] for mark in own}) == len(own)
        assert max(mark["length_m"] for mark in own) <= 12
