"""A study computes only what is new, and never serves stale numbers."""

from itertools import product

import numpy as np
import pytest
import xarray as xr

from pierlib import caching, digests
from pierlib.sweep import blocks
from tests.support import GRID, assert_same_stores, counts, results_of, run_stages

C30 = {"C30-B500": {"Ec_MPa": 30000}}


@pytest.fixture
def run(tmp_path, scheduler, capsys):
    """Runs a study's sweeps, and gives the blocks computed for each store."""

    def run(folder="a", cluster=None, stages=("sweep", "safety_map"), **keys):
        run_stages(results_of(tmp_path / folder, cluster=scheduler | (cluster or {}), **keys), *stages)
        run.counts = counts(capsys.readouterr().out)
        return {store: computed for store, (computed, _, _) in run.counts.items()}

    return run


def curves(tmp_path, material="C30-B500"):
    return xr.open_zarr(tmp_path / "a/results" / material / "curves.zarr").load()


def test_a_grown_study_computes_each_cell_once_and_equals_a_fresh_one(run, tmp_path):
    grid, cells = {}, 0
    for axis, value in [("PN", 0.2), ("xi", 0.005), ("PN", 0.1), ("Pw", 0.55), ("Pt", 6), ("Pb", 3)]:
        grid[axis] = [*GRID[axis], value]
        assert run(grid=grid)["curves"]
        cells += run.counts["curves"][2]
    assert cells == curves(tmp_path).status.size == 5 * 3 * 2 * 6 * 2 * 2
    run("b", grid=grid)
    assert_same_stores(tmp_path / "a/results", tmp_path / "b/results")
    assert run() == {"sections": 0, "curves": 0}
    assert curves(tmp_path).PN.values.tolist() == [0.2]


@pytest.mark.parametrize("seed", range(3))
def test_any_change_of_grid_and_block_size_gives_the_stores_of_a_fresh_run(run, tmp_path, seed):
    random = np.random.default_rng(seed)
    values = {"PN": np.arange(1, 8) / 20, "Pw": np.arange(1, 9) / 8, "Pt": [6, 8, 10], "xi": np.arange(1, 5) / 400}

    def points():
        return set(product(*(grid[axis] for axis in values)))

    before = set()
    for _ in range(3):
        grid = {axis: random.choice(at, len(at) * 3 // 4, replace=False).tolist() for axis, at in values.items()}
        run(grid=grid, cluster={"block_cells": int(random.integers(1, 600))})
        assert run.counts["curves"][2] == 5 * len(points() - before)
        before = points()
    run("b", grid=grid)
    assert_same_stores(tmp_path / "a/results", tmp_path / "b/results")


def test_block_size_changes_nothing(run, tmp_path):
    keys = {"grid": {"PN": [0.1, 0.2]}, "safety_map": True}
    assert run(**keys) == {"sections": 1, "curves": 1, "safety": 1}
    assert run("b", {"block_cells": 1}, **keys) == {"sections": 3, "curves": 2, "safety": 2}
    assert_same_stores(tmp_path / "a/results", tmp_path / "b/results", ("sections", "curves", "safety"))


def test_a_finished_study_keeps_no_second_copy(run, tmp_path):
    run()
    run(grid={"PN": [0.1, 0.2]})
    files = [path.relative_to(tmp_path / "a/results") for path in (tmp_path / "a/results").rglob("*") if path.is_file()]
    assert {file.parts[:2] for file in files} == {("C30-B500", "sections.zarr"), ("C30-B500", "curves.zarr")}


def test_only_what_depends_on_a_change_is_computed(run, tmp_path):
    run()
    before = curves(tmp_path)
    assert run() == run(charts={"dpi": 50}) == {"sections": 0, "curves": 0}
    assert run(materials=C30 | {"C45": {"concrete": "C45/55"}}) == {"sections": 1, "curves": 1}
    assert run(materials={"renamed": C30["C30-B500"]}) == {"sections": 0, "curves": 0}
    for setting in ({"R": 0.3}, {"creep_coefficient": 2.5}, {"friction": 0.01}):
        assert run(assumptions=setting) == {"sections": 0, "curves": 1}
        assert not curves(tmp_path).equals(before)
    for setting in ({"bar_axis_ratio": 0.3}, {"load_ratio": 1.5}):
        assert run(assumptions=setting) == {"sections": 1, "curves": 1}
        assert not curves(tmp_path).u_uls_L.equals(before.u_uls_L)


def test_an_edited_table_is_noticed(run, tmp_path):
    (tmp_path / "a").mkdir()
    found = []
    for peak in (30, 36):
        (tmp_path / "a/law.csv").write_text(f"strain,stress_MPa\n0.0008,24\n0.0035,{peak}\n")
        assert run(materials={"own": {"concrete_table": "law.csv"}}) == {"sections": 1, "curves": 1}
        found.append(curves(tmp_path, "own").H_max_N)
    assert (found[1] - found[0]).sel(scenario="A", Pw=1).min() > 0


def test_a_changed_solver_is_noticed(run, monkeypatch):
    run()
    monkeypatch.setattr(blocks, "solver_of", lambda store: "edited")
    assert run() == {"sections": 1, "curves": 1}


def test_cells_past_the_squash_load_have_a_status_and_no_number(run, tmp_path):
    run(grid={"PN": [0.2, 0.7, 3], "xi": [0.0025, 0.09]}, safety_map=True)
    for store, name in (("sections", "e_u_c"), ("curves", "u_uls_L"), ("safety", "H_max_N")):
        found = xr.open_zarr(tmp_path / f"a/results/C30-B500/{store}.zarr").load()
        assert (np.isfinite(found[name]) == (found.status == 1)).all()
        assert (found.status.sel(PN=3) == 2).all()
        assert (found.status == 1).any()


@pytest.mark.parametrize("store", ["sections", "curves", "safety"])
def test_no_change_to_a_reader_a_column_or_a_check_has_cells_computed_again(store, monkeypatch):
    modules, source_path = set(), digests.source_path
    monkeypatch.setattr(digests, "source_path", lambda module: modules.add(module) or source_path(module))
    caching.forget()
    blocks.solver_of(store)
    assert "pierlib.section.kernel" in modules
    unrelated = ("readers", "pier.model", "pier.columns", "checks", "sizing", "bridge", "lookup", "reports", "jobs")
    assert not [module for module in modules if module.removeprefix("pierlib.").startswith(unrelated)]
