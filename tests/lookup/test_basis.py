"""Tests of the steel curve and the safety format that a reading assumes, and of the study that takes the code's."""

import json

import numpy as np
import pytest
import xarray as xr

import pierlib
from benchmarks.lookup import accuracy, random_points
from pierlib.cli import main
from pierlib.lookup.direct_solution import DimensionlessPier
from pierlib.lookup.nearest_material import read_from_nearest
from pierlib.pier.safety_criterion import RESISTANCE_FACTOR
from pierlib.study.reading import read_study
from pierlib.study.settings import Assumptions, Settings, StudyMaterial
from pierlib.sweep import safety
from tests.support import ROOT, assert_same_stores, results_of, run_stages

SHIPPED = read_study([ROOT / "config/en1992.yaml"])
CODE = {"Ec_MPa": 30000, "steel_curve": "en1992"}
GRID = {
    "PN": {"from": 0.18, "to": 0.22, "step": 0.01}, "Pw": {"from": 0.04, "to": 1, "step": 0.01}, "Pt": [6, 8, 10],
    "Pb": [2.4, 2.7, 3], "xi": {"from": 0.001, "to": 0.01, "step": 0.001},
}  # fmt: skip
FLAGS = ["--pn=0.2", "--pt=8", "--pb=2.7", "--xi=0.75%", "--ua=0.008", "--ub=0.023"]
KEPT = ROOT / "tests/store/format-1"


@pytest.fixture(scope="module")
def factored(tmp_path_factory, scheduler):
    """Run a part of the shipped study that takes the amplified design load, and return its results."""
    keys = SHIPPED.model_dump(include={"materials", "assumptions"}, exclude_defaults=True)
    results = results_of(tmp_path_factory.mktemp("factored"), grid=GRID, cluster=scheduler, **keys)
    run_stages(results, "sweep")
    return results


@pytest.fixture(scope="module")
def plain(tmp_path_factory, scheduler):
    """Run a study of three materials without the amplified design load, and return its folder."""
    materials = {
        "a-thesis": {"Ec_MPa": 30000},
        "b-code": CODE,
        "c-strong": {"concrete": "C45", "steel_curve": "en1992"},
    }
    results = results_of(tmp_path_factory.mktemp("plain"), grid=GRID, cluster=scheduler, materials=materials)
    run_stages(results, "sweep")
    return results.folder


def test_a_factored_reading_is_safe_under_each_load_solved_alone(factored):
    lookup, points = pierlib.Lookup(factored.folder), random_points(200, 7, factored.study)
    settings, found = factored.study.settings(lookup.material), lookup(*points)
    assert (found.status == "ok").sum() > 150
    for (PN, Pt, Pb, xi, ua, ub), Pw in zip(
        points.T[found.status == "ok"], found.Pw[found.status == "ok"], strict=True
    ):
        for load_ratio in (2, 2 * 1.06 * 1.20):
            alone = DimensionlessPier(
                settings.geometry(Pt, Pb), settings.material, PN, xi, ua, ub, load_ratio, 0.75, 0.65, 0.05
            )
            assert np.minimum(*alone.utilisations(np.array([Pw])))[:4].max() <= 1.005
    assert np.mean(np.abs(accuracy(lookup, points, factored.study)[1]) <= 0.02) >= 0.9


def test_the_factored_load_lowers_A_and_B_alone(factored, plain):
    (name,) = SHIPPED.materials
    low, high = (xr.open_zarr(folder / "curves.zarr").load() for folder in (factored.folder / name, plain / "b-code"))
    for variable in ("u_uls_L", "H_max_N"):
        change = (low[variable] - high[variable]).fillna(0)
        assert (change.sel(scenario=["A_permanent", "B_permanent", "B_published"]) == 0).all()
        assert change.max() == 0
    assert (low.H_max_N < high.H_max_N).sel(scenario=["A", "B"]).mean() > 0.9


def test_the_safety_map_takes_the_lesser_of_both_loads_too():
    axes = {"PN": (0.2,), "Pw": (0.1, 0.5), "Pt": (8.0,), "Pb": (2.7,), "xi": (0.0075,)}

    def h(**assumptions):
        settings = Settings(material=StudyMaterial(**CODE), assumptions=Assumptions(**assumptions))
        return safety.solve(settings, axes)["H_max_N"]

    both, design, heavier = h(factored_load=True), h(), h(load_ratio=2 * RESISTANCE_FACTOR)
    np.testing.assert_allclose(both[:2], np.minimum(design, heavier)[:2], rtol=1e-6)
    assert (both[:2] < design[:2]).all()
    np.testing.assert_array_equal(both[2:], design[2:])


def test_turning_the_factored_load_on_reuses_no_curve(tmp_path, scheduler):
    for folder, settings in (("grown", [False, True]), ("fresh", [True])):
        for setting in settings:
            results = results_of(tmp_path / folder, assumptions={"factored_load": setting}, cluster=scheduler)
            run_stages(results, "sweep")
    assert_same_stores(tmp_path / "grown/results", tmp_path / "fresh/results", stores=["curves"])


@pytest.mark.parametrize("height", [22, 26])
def test_a_pier_that_relies_on_sliding_is_warned_of_all_that_it_needs(factored, plain, make_pier, height):
    pier = make_pier(height_m=height, lean=0.005)
    (by_thesis,), (by_code,) = (
        lookup.piers([pier]) for lookup in (pierlib.Lookup(plain, "a-thesis"), pierlib.Lookup(factored.folder))
    )
    assert (by_code.steel_curve, by_code.factored_load, by_code.Pw_published) == ("en1992", True, None)
    (design,), (upright,) = (pierlib.design([each]) for each in (pier, make_pier(height_m=height, lean=0)))
    assert by_thesis.Pw < upright.Pw < by_code.Pw
    for reading in (by_thesis, by_code):
        (warning,) = (note for note in reading.notes if "relies on" in note)
        assert design.Pw < float(warning.rpartition("Pw = ")[2]) < 1.5 * design.Pw


def test_a_pier_is_read_from_its_own_concrete_and_then_its_own_steel(plain, make_pier):
    changes = [{}, {"steel_curve": "thesis"}, {"concrete": "C45", "Ec_MPa": None, "steel_curve": "thesis"}]
    readings = read_from_nearest(plain, None, [make_pier(**change) for change in changes])
    assert [reading.material for reading in readings] == ["b-code", "a-thesis", "c-strong"]


def test_another_steel_curve_costs_a_pier_one_note(plain, make_pier):
    code, thesis = pierlib.Lookup(plain, "a-thesis").piers([make_pier(), make_pier(steel_curve="thesis")])
    assert code.Pw == code.Pw_closed_form > code.Pw_grid == thesis.Pw_grid
    (note,) = (note for note in code.notes if "steel" in note or "reinforcement" in note or "material" in note)
    assert "its own steel curve" in note


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"foundation_stiffness_kNm_rad": 2e7}, "foundation's stiffness"),
        ({"foundation_tilt": -0.002}, "foundation's tilt"),
        ({"longitudinal_force_kN": 500}, "force along the deck"),
    ],
)
def test_what_the_closed_form_leaves_out_is_a_warning(factored, make_pier, change, words):
    (reading,) = pierlib.Lookup(factored.folder).piers([make_pier(**change)])
    assert any(note.startswith("WARNING") and words in note for note in reading.notes)


def test_a_store_of_the_first_release_is_said_to_be_the_thesiss(capsys):
    assert "steel_curve" not in xr.open_zarr(next(KEPT.glob("*/curves.zarr"))).attrs["settings"]
    for words in (FLAGS, [str(ROOT / "examples/viaduct.csv")]):
        main(["lookup", *words, "--results", str(KEPT)])
        told = " ".join(capsys.readouterr().out.split())
        assert told.count("the thesis's steel curve") == told.count("can ask for too little") == 1
    main(["lookup", *FLAGS, "--json", "--results", str(KEPT)])
    found = json.loads(capsys.readouterr().out)
    assert (found["steel_curve"], found["factored_load"]) == ("thesis", False)
    labelled = pierlib.Lookup(KEPT)(xr.DataArray([0.2], dims="pier"), 8, 2.7, 0.0075, 0.008, 0.023)
    assert (labelled.steel_curve, labelled.caution) == ("thesis", found["caution"])
