import json

import numpy as np
import pytest
import xarray as xr

import pierlib
from benchmarks.lookup import accuracy, random_points
from pierlib.cli import main
from pierlib.compiled import interpreted
from pierlib.lookup import stored_curves
from tests.support import ROOT, results_of, run_stages

POINT = {"PN": 0.2, "Pt": 8, "Pb": 2.7, "xi": 0.0075, "ua": 0.008, "ub": 0.023}


@pytest.fixture(scope="module")
def lookup(default_results):
    return pierlib.Lookup(default_results)


def test_between_the_nodes_it_is_safe_and_close(lookup):
    utilisations, excess = accuracy(lookup, random_points(2000, seed=1))
    assert utilisations.max() <= 1.005
    assert np.mean(np.abs(excess) <= 0.02) >= 0.95


def test_it_holds_at_the_steep_rise_and_where_h_is_not_monotonic(lookup):
    points = random_points(3000, seed=2)
    Pw = lookup(*points).Pw
    for is_hard in ((Pw > 0.045) & (Pw < 0.13), (points[3] > 0.011) & (lookup(*points).governs == "sliding")):
        assert is_hard.sum() > 50
        assert accuracy(lookup, points[:, is_hard][:, :250])[0].max() <= 1.005


def test_it_holds_beside_cells_with_a_bad_status(tmp_path, scheduler):
    grid = {
        "PN": {"from": 0.5, "to": 0.8, "step": 0.02}, "Pw": {"from": 0.04, "to": 1, "step": 0.01}, "Pt": [7, 8, 9],
        "Pb": [2, 2.5, 3], "xi": {"from": 0.01, "to": 0.04, "step": 0.0015},
    }  # fmt: skip
    results = results_of(tmp_path, grid=grid, cluster=scheduler)
    run_stages(results, "sweep")
    lookup, points = pierlib.Lookup(results.folder), random_points(300, 3, results.study)
    points[4:] /= 3
    found = lookup(*points)
    assert {"ok", "no_answer"} == set(found.status)
    assert "out_of_range" in set(found.governs[found.status == "ok"])
    assert accuracy(lookup, points, results.study)[0].max() <= 1.005


def test_numbers_arrays_and_xarray_agree(lookup, default_results, monkeypatch):
    loads = [0.123, 0.2, 0.9]
    singles = [lookup(**POINT | {"PN": PN}).Pw for PN in loads]
    assert (type(singles[0]), singles[2]) == (float, None)
    expected = pytest.approx([*singles[:2], np.nan], nan_ok=True, abs=1e-6)
    assert lookup(**POINT | {"PN": np.array(loads)}).Pw.tolist() == expected
    labelled = lookup(
        **POINT | {"PN": xr.DataArray(loads, {"pier": list("abc")}), "Pt": xr.DataArray([8, 9], dims="w")}
    )
    assert labelled.Pw.sel(pier=list("abc")).isel(w=0).values.tolist() == expected
    monkeypatch.setattr(stored_curves, "_IN_MEMORY", 0)
    assert pierlib.Lookup(default_results)(**POINT | {"PN": loads}).Pw.tolist() == expected


def test_as_plain_python_it_reads_the_same(lookup):
    """The command reads a single point without compiling, so the two ways must agree."""
    for point in [*random_points(4, seed=5).T, (0.4, 16, 3, 0.015, 0.1, 0.2), (0.05, 6, 1.5, 0.0002, 0, 0)]:
        with interpreted():
            plain = lookup(*point)
        compiled = lookup(*point)
        assert plain.notes == compiled.notes
        assert vars(plain) | {"notes": 0} == pytest.approx(vars(compiled) | {"notes": 0}, abs=1e-5)


def test_a_point_reads_the_same_whatever_it_is_read_with(lookup):
    points = random_points(3000, seed=4)
    together = lookup(*points)
    alone = [lookup(*points[:, [i]]) for i in range(0, 3000, 100)]
    for name in ("Pw", "Pw_published", "Pw_general"):
        np.testing.assert_allclose([getattr(one, name)[0] for one in alone], getattr(together, name)[::100], atol=1e-6)


def test_dask_arrays_stay_lazy_and_agree(lookup):
    loads = np.array([0.123, 0.2, 0.9])
    eager, lazy = lookup(**POINT | {"PN": loads}), xr.DataArray(loads, dims="pier").chunk(2)
    for given in (lazy, lazy.data):
        found = lookup(**POINT | {"PN": given})
        assert found.Pw.chunks == ((2, 1),)
        np.testing.assert_allclose(found.Pw.compute(), eager.Pw, atol=1e-6)
        assert np.asarray(found.status).tolist() == eager.status.tolist()


@pytest.mark.parametrize(("axis", "value"), [("PN", 0.41), ("Pt", 5.9), ("Pb", 3.1), ("xi", 0.02)])
def test_outside_the_grid_it_names_the_axis(default_results, capsys, axis, value):
    flags = [f"--{name.lower()}={number}" for name, number in (POINT | {axis: value}).items()]
    assert main(["lookup", *flags, "--json", "--results", str(default_results)]) == 1
    found = json.loads(capsys.readouterr().out)
    assert (found["status"], found["Pw"], found["Pw_published"]) == ("outside_grid", None, None)
    assert f"extend the {axis} axis" in found["notes"][0]


@pytest.mark.parametrize("change", [{"PN": np.nan}, {"ua": -0.01}, {"xi": "a"}, {"Pt": None}, {"ub": np.inf}])
def test_nonsense_is_refused(lookup, change):
    with pytest.raises(pierlib.InputError, match=next(iter(change))):
        lookup(**POINT | change)


def test_it_warns_where_the_safety_map_finds_the_closed_form_unsafe(lookup):
    slender = lookup(0.1, 8, 2.7, 0.01, 0.06, 0.06)
    assert slender.Pw_general > slender.Pw + 0.01
    assert any("closed form is unsafe here" in note and f"{slender.Pw_general:.3f}" in note for note in slender.notes)
    assert not any("WARNING" in note for note in lookup(**POINT).notes)


def test_real_piers_are_read_no_lower_than_their_direct_design(lookup):
    piers = pierlib.read_piers(ROOT / "examples/ten-piers.csv")
    for reading, design in zip(lookup.piers(piers), pierlib.design(piers), strict=True):
        assert design.Pw_closed_form - 1e-3 <= reading.Pw <= design.Pw_closed_form + 0.08


@pytest.mark.parametrize(
    ("change", "words"),
    [({"design_load_kN": 50_000}, "Nd/Np"), ({"bearing": "fixed", "height_m": 15, "distance_m": 300}, "fixed bearing")],
)
def test_an_unsafe_mismatch_is_told_and_corrected(lookup, make_pier, change, words):
    (reading,) = lookup.piers([make_pier(**change)])
    assert any("unsafe side" in note and words in note for note in reading.notes)
    assert reading.Pw is None or reading.Pw > reading.Pw_grid


def test_a_tapered_pier_is_read_through_its_equivalent_section(lookup, make_pier):
    plain, tapered = lookup.piers([make_pier(), make_pier(top_depth_m=1.8)])
    assert 6 < tapered.Pt < plain.Pt
    assert any("equivalent constant section" in note for note in tapered.notes)
