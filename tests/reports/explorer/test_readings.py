"""Tests that the page, opened in Chromium, shows the same readings as the lookup."""

import re
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlencode

import numpy as np
import pytest
import xarray as xr

from pierlib import Lookup, read_piers
from pierlib.jobs.printed import captioned
from pierlib.reports.explorer import page as explorer
from pierlib.store.reading import open_store
from tests.support import ROOT, results_of, run_stages

KEYS = ("pn", "pt", "pb", "xi", "ua", "ub")
FOLLOW = """async (links) => {
  const shown = [], text = (id) => document.getElementById(id).textContent;
  for (const link of links) {
    await new Promise((done) => { addEventListener("hashchange", done, { once: true }); location.hash = link; });
    const notes = [...document.querySelectorAll("#notes li")].map((item) => item.textContent);
    const ids = ["Pw", "Pw_published", "Pw_general", "steel", "governs", "point"];
    const { status } = document.getElementById("answer").dataset;
    shown.push({ ...Object.fromEntries(ids.map((id) => [id, text(id)])), notes, status });
  }
  return shown;
}"""
WITHOUT_DRAWING = """(points) => points.map(([PN, Pt, Pb, xi, ua, ub]) => {
  const reading = readingAt(chosenMaterial(), [PN, Pt, Pb, xi], ua, ub);
  return [reading.Pw, reading.PwPublished, reading.PwGeneral ?? NaN];
})"""
# The lookup's notes on a point, each by words that it and the page share.
KINDS = [
    "is outside the grid", "where the grid ends", "no feasible design", "with less reinforcement",
    "relies on the bearing sliding", "pw starts at", "has no safety map", "safety map covers only",
    "too coarse to trust from", "pw ends at", "too coarse to trust in pw", "were they swapped",
    "imply a long-term share r",
]  # fmt: skip


def seeded_points(curves, count, seed):
    """Return random points inside the grid, over (point, KEYS). A fifth of their coordinates lie on a node."""
    random, columns = np.random.default_rng(seed), []
    for axis in ("PN", "Pt", "Pb", "xi"):
        nodes = curves[axis].values
        anywhere = random.uniform(nodes[0], nodes[-1], count)
        columns.append(np.where(random.random(count) < 0.2, random.choice(nodes, count), anywhere))
    ub = np.exp(random.uniform(np.log(0.002), np.log(0.09), count))
    return np.column_stack([*columns, ub * random.uniform(0.2, 0.6, count), ub])


def links_to(points, **more):
    """Return the page's link for each point."""
    return [urlencode(dict(zip(KEYS, point, strict=True)) | more) for point in np.asarray(points).tolist()]


def number(text):
    """Return a number that the page shows, or infinity if it shows a dash."""
    return np.inf if text == "–" else float(text)


def excess(on_page, by_lookup):
    """Return the page's Pw minus the lookup's. No feasible design counts as more than any Pw."""
    return np.nan_to_num(np.asarray(on_page, float), nan=2, posinf=2) - np.nan_to_num(by_lookup, nan=2)


def kinds_of(notes):
    """Return which of the KINDS of note occur among these notes."""
    return {kind for kind in KINDS for note in notes if kind in note.lower()}


def make_page(results):
    """Run a study and build its page, in another thread because Playwright holds this thread's event loop."""
    with ThreadPoolExecutor() as thread:
        thread.submit(run_stages, results, "sweep", "index").result()


def curves_of(folder, name="C30-B500"):
    return xr.open_zarr(folder / name / "curves.zarr")


def test_the_default_page_is_small_and_opens_on_its_link(default_results, visit):
    assert (default_results / "index.html").stat().st_size < 15e6
    page = visit(default_results, "pn=0.2&pt=8&pb=2.7&xi=0.0075&ua=0.008&ub=0.023")
    Pw = float(page.inner_text("output#Pw"))
    assert Pw == pytest.approx(0.232, abs=0.003)  # by an independent fibre model
    assert float(page.inner_text("#steel")) == pytest.approx(1e4 * Pw * 0.3 * 20 / (500 / 1.15), abs=0.15)
    assert "the thesis's steel curve" in page.inner_text("#subject")
    assert "too little reinforcement, above all where a pier relies on sliding" in page.inner_text("#caution")


def test_each_Pw_is_never_under_the_lookups_and_seldom_over(default_results, visit):
    points = seeded_points(curves_of(default_results), 400, seed=16)
    found = Lookup(default_results)(*points.T)
    on_page = np.array(visit(default_results).evaluate(WITHOUT_DRAWING, points.tolist()), float)
    for shown, stored in zip(on_page.T, (found.Pw, found.Pw_published, found.Pw_general), strict=True):
        assert excess(shown, stored).min() > -1e-5
        assert np.mean(excess(shown, stored) < 0.005) > 0.97


def test_links_show_the_lookups_Pw_cause_and_notes(default_results, visit):
    points = seeded_points(curves_of(default_results), 40, seed=61).tolist()
    points += [[0.2, 8, 2.7, 0.0075, 0.023, 0.008], [0.4, 16, 1.5, 0.015, 0.03, 0.09], [0.05, 6, 3, 0.0002, 0, 0]]
    lookup, causes = Lookup(default_results), set()
    for point, shown in zip(points, visit(default_results).evaluate(FOLLOW, links_to(points)), strict=True):
        found = lookup(*point)
        assert shown["status"] == found.status
        assert 0 <= excess(number(shown["Pw"]), found.Pw or np.nan) + 1e-6 < 0.02
        assert kinds_of(shown["notes"]) == kinds_of(found.notes)
        if found.status == "ok" and found.governs != "out_of_range":
            assert f"{found.governs} governs" in shown["governs"].lower()
            causes.add(found.governs)
    assert causes == {"minimum", "displacement", "sliding"}


def test_it_warns_where_the_general_method_needs_more(default_results, visit):
    point = [0.1, 6, 2.4, 0.01, 0.05, 0.05]
    (shown,) = visit(default_results).evaluate(FOLLOW, links_to([point]))
    found = Lookup(default_results)(*point)
    assert float(shown["Pw_general"]) == pytest.approx(found.Pw_general, abs=0.003)
    assert all(any("closed form is unsafe here" in note for note in notes) for notes in (shown["notes"], found.notes))


def test_outside_the_grid_it_says_so_and_shows_no_number(default_results, visit):
    points = np.tile([0.2, 8, 2.7, 0.0075, 0.008, 0.023], (8, 1))
    points[range(8), np.arange(8) // 2] = [0.0499, 0.4001, 5.99, 16.01, 1.49, 3.01, 0.00019, 0.0151]
    page = visit(default_results)
    for axis, shown in zip(
        np.repeat(["PN", "Pt", "Pb", "xi"], 2), page.evaluate(FOLLOW, links_to(points)), strict=True
    ):
        assert re.match(f"{axis} = .* is outside the grid", shown["notes"][0])
        assert [shown[name] for name in ("Pw", "Pw_published", "Pw_general", "steel")] == ["–"] * 4
    assert page.locator("[data-plot] svg").count() == 0


SHAPES = {
    "box": {"width_m": 6.48, "depth_m": 2.4, "wall_m": 0.3},
    "tube": {"diameter_m": 4, "wall_m": 0.45},
    "rectangle": {"width_m": 4, "depth_m": 1.6},
    "circle": {"diameter_m": 2.6},
}
ACTIONS = {
    "height_m": 22, "permanent_load_kN": 19000, "design_load_kN": 37000, "distance_m": 420, "eps_temperature": 3e-4,
    "eps_shrinkage": 2.5e-4, "eps_creep": 3e-4,
}  # fmt: skip


@pytest.fixture(scope="module")
def odd_results(tmp_path_factory, scheduler):
    """Run every shape on a coarse, short grid with two nodes in Pt and some empty cells. Return the folder."""
    folder = tmp_path_factory.mktemp("odd")
    grid = {
        "PN": [0.1, 0.2, 0.3, 0.6], "Pw": [0.06, 0.1, 0.15, 0.2, 0.3, 0.5, 0.8], "Pt": [6, 10], "Pb": [2.4, 2.7, 3],
        "xi": [0.001, 0.005, 0.01, 0.03],
    }  # fmt: skip
    materials = {shape: {"shape": shape, "Ec_MPa": 30000} for shape in SHAPES}
    materials["UHPC é"] = {"fck_MPa": 150, "concrete_table": str(ROOT / "config/laws/uhpc.csv")}
    results = results_of(folder, grid=grid, materials=materials, cluster=scheduler)
    make_page(results)
    return results.folder


@pytest.mark.parametrize("name", [*SHAPES, "UHPC é"])
def test_on_an_odd_grid_it_follows_the_lookup_too(odd_results, visit, name):
    points, lookup = seeded_points(curves_of(odd_results, name), 25, seed=3).tolist(), Lookup(odd_results, name)
    over = []
    for point, shown in zip(points, visit(odd_results).evaluate(FOLLOW, links_to(points, material=name)), strict=True):
        found = lookup(*point)
        over.append(excess(number(shown["Pw"]), found.Pw or np.nan))
        assert kinds_of(shown["notes"]) == kinds_of(found.notes)
    assert min(over) > -1e-5
    assert max(over) < 0.02


@pytest.mark.parametrize("shape", SHAPES)
def test_a_piers_sizes_and_loads_give_the_lookups_parameters_and_steel(odd_results, visit, make_pier, shape):
    sizes = SHAPES[shape]
    bars = {} if "wall_m" in sizes else {"bar_axis_m": 0.04 * min(sizes.values())}  # as the grid has them
    pier = make_pier(**dict.fromkeys(SHAPES["box"]) | sizes | bars | ACTIONS, shape=shape)
    (found,) = Lookup(odd_results, shape).piers([pier])
    (shown,) = visit(odd_results).evaluate(FOLLOW, [urlencode(sizes | ACTIONS | {"material": shape})])
    told = {name: float(value) for name, value in re.findall(r"([\w/]+)\s=\s([\d.]+)", shown["point"])}
    expected = {"PN": found.PN, "ξ": 100 * found.xi, "uA/L": 100 * found.ua, "uB/L": 100 * found.ub}
    assert {name: told[name] for name in expected} == pytest.approx(expected, rel=6e-4)
    assert 0 <= float(shown["Pw"]) - found.Pw_grid + 1e-6 < 0.003
    per_Pw = found.reinforcement_cm2_m / found.Pw
    assert float(shown["steel"]) == pytest.approx(float(shown["Pw"]) * per_Pw, abs=0.1 + 0.001 * per_Pw)


def test_the_switch_changes_the_material(odd_results, visit):
    page = visit(odd_results)
    page.select_option("#in-material", "circle")
    assert page.inner_text("#subject").startswith("circle, solid circle")
    assert not page.is_visible("#in-pt")
    found = Lookup(odd_results, "circle")(PN=0.2, xi=0.0075, ua=0.008, ub=0.023)
    assert float(page.inner_text("#Pw")) == pytest.approx(found.Pw, abs=0.003)


def test_every_link_leads_to_a_file(default_results, visit):
    paths = visit(default_results).eval_on_selector_all(
        "#files a", "links => links.map((a) => decodeURIComponent(a.getAttribute('href')))"
    )
    assert len(paths) == 4 + 27
    assert all((default_results / path).is_file() for path in paths)


def test_a_study_too_large_for_a_page_is_thinned_and_says_so(default_results, visit, tmp_path, monkeypatch):
    monkeypatch.setattr(explorer, "MAX_CELLS", 2e6)
    curves = captioned(open_store(default_results / "C30-B500/curves.zarr")).assign_attrs(material="</script><b>x")
    (tmp_path / "index.html").write_text(
        explorer.explorer_page([explorer.MaterialResults(curves, None, {})], {}), "utf-8"
    )
    assert (tmp_path / "index.html").stat().st_size < 4e6
    page = visit(tmp_path)
    assert "too large for one page" in page.inner_text("#notes")
    assert 0.232 <= float(page.inner_text("#Pw")) < 0.3
    assert page.inner_text("#subject").startswith("</script><b>x")


def test_a_factored_load_is_stated_and_leaves_no_published_Pw(tmp_path, scheduler, visit):
    materials = {"code": {"steel_curve": "en1992"}}
    results = results_of(tmp_path, materials=materials, assumptions={"factored_load": True}, cluster=scheduler)
    make_page(results)
    point = [0.2, 8, 2.7, 0.0075, 0.03, 0.085]
    found, page = Lookup(results.folder)(*point), visit(results.folder, *links_to([point]))
    assert (found.governs, found.Pw_published) == ("sliding", None)
    assert float(page.inner_text("#Pw")) == pytest.approx(found.Pw, abs=0.003)
    assert page.inner_text("#Pw_published") == "–"
    assert page.inner_text("#subject").endswith("the code's steel curve, amplified design load")
    assert "1.272·Nd" in page.inner_text("#assumptions")
    assert "no resistance factor" not in page.inner_text("main")
    assert kinds_of(page.locator("#notes li").all_inner_texts()) == kinds_of(found.notes)


def test_a_minimum_that_rests_on_sliding_says_so(default_results, visit):
    points = [[0.2, 8, 2.7, 0.0025, 0.02, 0.06], [0.2, 8, 2.7, 0.0025, 0.0004, 0.001]]
    far, near = visit(default_results).evaluate(FOLLOW, links_to(points))
    assert (far["Pw"], near["Pw"]) == ("0.040", "0.040")
    assert "only because the bearing slides" in far["governs"]
    assert "takes the displacement" in near["governs"]


def test_a_real_pier_is_warned_of_the_thesiss_steel_as_the_manual_says(default_results, visit):
    pier = read_piers(ROOT / "examples/viaduct.csv")[-1]
    link = urlencode({column: getattr(pier, column) for column in SHAPES["box"] | ACTIONS})
    (shown,), (found,) = visit(default_results).evaluate(FOLLOW, [link]), Lookup(default_results).piers([pier])
    assert any(note.startswith("WARNING: these curves take the thesis's steel") for note in shown["notes"])
    manual = (ROOT / "docs/charts.md").read_text("utf-8")
    assert f"{found.Pw:.2f} for P9" in manual
    assert f"page gives {float(shown['Pw']):.2f}" in manual
