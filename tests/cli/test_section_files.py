"""`pierlib section`, from a file to its JSON. The figures in kNm are from a separate fibre model."""

import json
import re

import numpy as np
import openpyxl
import pytest
import yaml

from pierlib.cli import main

RECTANGLE = {"kind": "rectangle", "width_m": 1.0, "depth_m": 0.6}
PLAIN = {
    "concrete": "C30/37",
    "steel": "B500",
    "shape": RECTANGLE,
    "reinforcement": {"area_mm2": 6000, "bar_axis_m": 0.06},
}
AASHTO = PLAIN | {"code": "aashto_1994", "concrete": {"fck_MPa": 28}, "steel": {"fyk_MPa": 420}}
ONE_FACE = AASHTO | {
    "reinforcement": {"bars": [{"x_m": x, "y_m": -0.24, "area_mm2": 800} for x in (-0.3, -0.1, 0.1, 0.3)]}
}
TUBE_SHAPE = {"kind": "filled_tube", "diameter_m": 1.0, "wall_m": 0.025, "fy_MPa": 345, "buckling_length_m": 20}
TUBE = {"code": "aashto_1994", "concrete": {"fck_MPa": 28, "Ec_MPa": 25000}, "shape": TUBE_SHAPE}


@pytest.fixture
def run(tmp_path, capsys):
    """Return a function that runs the command on a file's keys, and gives the JSON, or the message for status 2."""

    def section(keys, *flags, status=0, **changes):
        path = tmp_path / "section.yaml"
        path.write_text(yaml.safe_dump(keys | changes), encoding="utf-8")
        assert main(["section", str(path), "--json", *map(str, flags)]) == status
        printed = capsys.readouterr()
        return printed.err if status == 2 else json.loads(printed.out, parse_constant=pytest.fail)

    return section


def column(results, key="M_longitudinal_kNm"):
    """Return one key's value in each row of the resistances."""
    return [row[key] for row in results["resistance"]]


def test_bars_on_one_face(run):
    light, heavy = run(ONE_FACE, axial_loads_kN=[0, 3000])["resistance"]
    assert (light["M_longitudinal_positive_kNm"], light["M_longitudinal_kNm"]) == pytest.approx((619.0, 32.0), rel=0.01)
    for row in (light, heavy):
        assert row["M_transverse_positive_kNm"] == pytest.approx(row["M_transverse_negative_kNm"], rel=1e-4)


def test_a_sense_with_no_resistance_does_not_hide_the_other(run):
    results = run(ONE_FACE, axial_loads_kN=[-600], directions_deg=[90], status=1)
    (row,) = results["resistance"]
    block = (1344 - 600 / 0.9) / 23_800  # its depth, by hand
    expected = 0.9 * (1344 * 0.24 + 23_800 * block * (0.3 - block / 2))
    assert row["M_longitudinal_positive_kNm"] == results["skew"][0]["M_kNm"] == pytest.approx(expected, rel=1e-3)
    assert (row["status"], row["M_longitudinal_kNm"], row["M_longitudinal_negative_kNm"]) == ("overloaded", None, None)
    assert re.search(r"only with a longitudinal moment from 1\d\d\.\d+ to 46\d", results["notes"][0])


def test_the_sheet_marks_only_the_load_that_is_not_carried_and_gives_its_moments_in_the_files_units(run, tmp_path):
    run(ONE_FACE, "--report", tmp_path / "s.html", axial_loads_kN=[0, -600], units="us", status=1)
    (note,) = re.findall(r'<li class="bad">(.*)</li>', (tmp_path / "s.html").read_text("utf-8"))
    assert re.fullmatch(r"The section cannot carry axial load 2 at its centroid, .* to 34\d\.\d+ kip·ft\.", note)


def test_tension_is_a_load_like_any_other(run):
    results = run(PLAIN, axial_loads_kN=[0, -1000, -2500, -2700], status=1)
    assert results["N_tension_kN"] == pytest.approx(-6 * 500 / 1.15)
    *moments, beyond = column(results)
    assert (np.diff([*moments, 0]) < 0).all()
    assert beyond is None


def test_six_bars_are_turned_to_their_worst(run):
    bars = {"bar_count": 6, "bar_diameter_mm": 32, "bar_axis_m": 0.06}
    results = run(PLAIN, shape={"kind": "circle", "diameter_m": 0.6}, reinforcement=bars, axial_loads_kN=[0, 1500])
    for key in ("M_longitudinal_kNm", "M_transverse_kNm"):
        assert column(results, key) == pytest.approx([424.8, 589.8], rel=0.002)
    assert [curve["M_u_kNm"] for curve in results["moment_curvature"]][::2] == pytest.approx(column(results), rel=1e-3)


def test_four_bars_are_the_corner_bars(run):
    corners = [{"x_m": x, "y_m": y, "diameter_mm": 32} for x in (-0.44, 0.44) for y in (-0.24, 0.24)]
    listed = run(PLAIN, reinforcement={"bars": corners}, axial_loads_kN=3000)
    counted = run(PLAIN, reinforcement={"bar_count": 4, "bar_diameter_mm": 32, "bar_axis_m": 0.06}, axial_loads_kN=3000)
    assert column(counted) == pytest.approx(column(listed))


def test_an_outline_closed_with_round_off_is_the_hexagon(run):
    corners = [[float(np.cos(a)), float(np.sin(a))] for a in np.arange(7) * np.pi / 3]
    closed, plain = (run(PLAIN, shape={"kind": "polygon", "outline_m": corners[:count]}) for count in (7, 6))
    assert closed["area_m2"] == pytest.approx(1.5 * np.sqrt(3))
    assert column(closed) == pytest.approx(column(plain))


def test_a_rib_in_tension_changes_nothing(run):
    ribbed = [[0, 0], [0.48, 0], [0.48, -0.04], [0.52, -0.04], [0.52, 0], [1, 0], [1, 0.6], [0, 0.6]]
    results = run(PLAIN, shape={"kind": "polygon", "outline_m": ribbed})
    assert column(results, "M_longitudinal_positive_kNm") == pytest.approx(column(run(PLAIN)), rel=1e-5)


def test_tendons_need_no_bars(run):
    tendon = {"x_m": 0, "y_m": -0.1, "area_mm2": 1500, "stress_MPa": 1000}
    results = run({"concrete": "C30/37", "shape": RECTANGLE, "tendons": [tendon]})
    force = 1.5 * 0.88 * 1860 / 1.15
    lever = 0.4 - 0.416 * force / (0.8095 * 20_000)  # the parabola-rectangle's block
    assert column(results, "M_longitudinal_positive_kNm") == pytest.approx([force * lever], rel=1e-3)
    assert (results["steel_area_mm2"], results["N_tension_kN"]) == pytest.approx((0, -force))


def test_tension_that_yields_the_bars_round_a_central_tendon(run):
    tendon = {"x_m": 0, "y_m": 0, "area_mm2": 4000, "stress_MPa": 0}
    moments = column(run(PLAIN, tendons=[tendon], axial_loads_kN=[-4000, -5000, -6000, -7000]))
    assert (np.diff([*moments, 0]) < 0).all()


def test_15_ksi_by_aashto(run):
    results = run(ONE_FACE, concrete={"fck_ksi": 15})
    lever = 0.54 - 1344 / (0.85 * 103_421) / 2
    assert column(results, "M_longitudinal_positive_kNm") == pytest.approx([0.9 * 1344 * lever], rel=1e-3)
    assert "over 10 ksi" in "".join(results["notes"])


@pytest.mark.parametrize("laws", ["design", "nonlinear"])
def test_tables_of_the_codes_laws_give_the_codes_resistance(run, tmp_path, laws):
    parabola = [[0.0001 * i, 20 * (1 - (1 - i / 20) ** 2)] for i in range(1, 21)]
    (tmp_path / "steel.csv").write_text("strain,stress_MPa\n0.002174,434.8\n0.01,434.8\n", encoding="utf-8")
    tables = {"concrete": {"concrete_table": [*parabola, [0.0035, 20]]}, "steel": {"steel_table": "steel.csv"}}
    loads = {"axial_loads_kN": [0, 5000], "laws": laws}
    results = run(PLAIN | tables | loads)
    assert column(results) == pytest.approx(column(run(PLAIN | loads)), rel=1e-3)
    assert "no partial factor" in results["notes"][0]


def test_the_steel_curve_and_the_default_alpha_cc(run):
    thesis, code = (run(PLAIN, laws="nonlinear", steel={"steel_curve": curve}) for curve in ("thesis", "en1992"))
    assert [results["moment_curvature"][0]["failure"] for results in (thesis, code)] == [
        "steel strain limit",
        "concrete strain limit",
    ]
    assert code["N_compression_kN"] == pytest.approx(0.6 * 20_000 + 6 * 400)


def test_a_slender_wall_takes_its_factor(run):
    results = run(AASHTO, shape={"kind": "box", "width_m": 4.4, "depth_m": 2, "wall_m": 0.2})
    assert (results["wall_slenderness"], results["wall_factor"]) == pytest.approx((20, 0.875))
    assert results["N_compression_kN"] == pytest.approx(0.875 * 0.75 * 0.8 * (23_800 * 2.394 + 2520))


def test_a_filled_tube_needs_no_bars_and_no_loads(run, tmp_path):
    results = run(TUBE, "--report", tmp_path / "tube.html")
    assert (results["Pr_kN"], results["Mr_kNm"], *column(results)) == pytest.approx((29_633, 8201, 8201), rel=1e-4)
    assert "0.66^0.658" in (tmp_path / "tube.html").read_text("utf-8")
    loaded = run(TUBE, "--report", tmp_path / "tube.xlsx", axial_loads_kN=[15_000, 30_000], status=1)
    assert column(loaded) == [pytest.approx(9 / 8 * 8201 * (1 - 15_000 / 29_633), rel=1e-3), None]
    assert openpyxl.load_workbook(tmp_path / "tube.xlsx").sheetnames == ["Resistance", "Section", "N-M diagrams"]


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        (TUBE | {"code": "en1992"}, "give code: aashto_1994"),
        (TUBE | {"shape": TUBE_SHAPE | {"wall_m": 0.014}}, "shape: D/t is 71.4, over 2.8"),
        (TUBE | {"shape": TUBE_SHAPE | {"buckling_length_m": None}}, "buckling_length_m: a filled_tube needs it"),
        (TUBE | {"reinforcement": {"area_mm2": 5000}}, "steel: it is required"),
        (PLAIN | {"shape": RECTANGLE | {"fy_MPa": 345}}, "fy_MPa: a rectangle has none"),
        (PLAIN | {"shape": {"kind": "tube", "diameter_m": 1, "wall_m": 0.025}}, "a steel wall is a filled_tube"),
        (PLAIN | {"reinforcement": {}}, "or else tendons"),
        (PLAIN | {"concrete": {"fck_MPa": 120}}, "needs a concrete_table"),
        (AASHTO | {"concrete": {"fck_ksi": 16}}, "end at 15 ksi"),
        (AASHTO | {"shape": {"kind": "box", "width_m": 7.6, "depth_m": 2, "wall_m": 0.2}}, "36.0 times its thickness"),
    ],
)
def test_refusals_name_the_file_and_the_cause(run, keys, cause):
    message = run(keys, status=2)
    assert "section.yaml" in message
    assert cause in message
