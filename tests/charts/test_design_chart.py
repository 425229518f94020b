"""The printed charts, measured on the sheet as an engineer would with a ruler."""

import io
import re

import numpy as np
import pytest
import xarray as xr
from pierlib.charts.design import design_chart, scales_of
from pierlib.charts.lettering import MM_PER_POINT, text_width
from pierlib.charts.paper import HEIGHT, WIDTH, Paper
from pierlib.charts.printing import as_pdfs, as_png
from PIL import Image
from pypdf import PdfReader

from pierlib.jobs.printed import captioned
from pierlib.pier.safety_criterion import SCENARIOS
from pierlib.study.settings import Settings

PW = np.linspace(0.04, 1, 97).round(2)
SLOPES = {"A": 1, "B": 2, "A_permanent": 3, "B_permanent": 4, "B_published": 1.5}


def made_up_curves(xi=(0.005, 0.01), Pw=PW, factored_load=False, **material):
    """Return a store whose curves are straight lines, each with its own slope, and with Pw* = 0.5."""
    axes = {"scenario": list(SCENARIOS), "PN": [0.1, 0.3], "Pw": Pw, "Pt": [8], "Pb": [2.7], "xi": list(xi)}
    curves = xr.Dataset(coords=axes)
    slope = xr.DataArray([SLOPES[name] for name in SCENARIOS], dims="scenario")
    curves["u_uls_L"] = slope * curves.xi * (0.1 + curves.Pw) / curves.PN * xr.ones_like(curves.Pt * curves.Pb)
    curves["H_max_N"] = 0.1 * curves.Pw * xr.ones_like(curves.u_uls_L)
    curves["Pw_star"] = xr.full_like(curves.u_uls_L.isel(Pw=0, drop=True), 0.5)
    curves.attrs = {
        "material": "made up", "shape": "box", "description": "Straight lines.", "bar_axis_ratio": 1 / 6, "R": 0.65,
        "load_ratio": 2, "g": 0.75, "friction": 0.05, "resistance_factor": 1.272, "pierlib_version": "0",
        "settings": Settings(material=material, assumptions={"factored_load": factored_load}).model_dump_json(),
    }  # fmt: skip
    return captioned(curves)


def chart_of(curves, PN=0.1, number=1):
    """Return the design chart of these curves at one PN, without a safety map."""
    return design_chart(number, curves.sel(PN=PN, Pt=8, Pb=2.7), None, scales_of(curves, PN))


def panels(paper):
    """Return a chart's panels in the order drawn: A low, A whole, B low, B whole, the two of h, the two published."""
    return list(dict.fromkeys(stroke.clip for stroke in paper.strokes if stroke.clip))


def scale(paper, box, is_upright):
    """Return the function from a position on the sheet to a value, fitted to the numbers printed beside a panel."""
    pairs = []
    for words in paper.words:
        if re.fullmatch(r"\d\.\d+", words.text):
            width, middle = text_width(words.text, words.size), words.y - 0.365 * words.size * MM_PER_POINT
            if is_upright and 0 < box.x - words.x - width < 2 and -0.5 < middle - box.y < box.height + 0.5:
                pairs.append((middle, float(words.text)))
            if not is_upright and 1 < middle - box.y - box.height < 3 and -1 < words.x + width / 2 - box.x < 81:
                pairs.append((words.x + width / 2, float(words.text)))
    return np.poly1d(np.polyfit(*np.transpose(pairs), 1))


def measured(paper, box):
    """Return each curve of a panel as arrays of Pw and its value, measured on the sheet."""
    across, up = scale(paper, box, False), scale(paper, box, True)
    lines = [stroke.path.vertices for stroke in paper.strokes if stroke.clip == box and len(stroke.path) > 3]
    return [(across(line[:, 0]), up(line[:, 1])) for line in lines]


@pytest.mark.parametrize(("panel", "scenario"), [(0, "A"), (1, "A"), (2, "B"), (3, "B")])
def test_a_large_panel_holds_its_design_curves_and_no_published_one(panel, scenario):
    paper = chart_of(made_up_curves())
    found = measured(paper, panels(paper)[panel])
    slopes = sorted(np.median(u / (0.1 + Pw)) for Pw, u in found)
    assert slopes == pytest.approx(SLOPES[scenario] * np.array([0.05, 0.05, 0.1, 0.1]), rel=0.005)
    assert sorted(Pw[-1] for Pw, _ in found) == pytest.approx([0.5, 0.5, 1, 1], abs=1e-6)  # parted at Pw*


def test_the_low_range_has_4_mm_to_a_hundredth_and_the_whole_range_one_scale():
    curves = made_up_curves()
    light, heavy = chart_of(curves, 0.1), chart_of(curves, 0.3)
    assert 0.01 / scale(light, panels(light)[0], False)[1] == pytest.approx(4)
    for panel in (1, 3):
        assert scale(light, panels(light)[panel], True) == scale(heavy, panels(heavy)[panel], True)


def test_Pw_star_is_on_the_scale_of_a_coarse_grid():
    curves = made_up_curves(Pw=[0.04, 0.2, 1.0])
    assert scales_of(curves, 0.1).u["B"] > curves.u_uls_L.sel(scenario="B").interp(Pw=0.5).max()


@pytest.mark.parametrize(
    "curves", [made_up_curves(np.linspace(0.001, 0.008, 8)), made_up_curves(Pw=[0.3]), made_up_curves().where(False)]
)
def test_the_fullest_and_the_emptiest_chart_keep_their_words_on_the_sheet(curves):
    *body, last = sorted(chart_of(curves).words, key=lambda words: words.y)
    assert "remains responsible" in last.text
    assert body[-1].y < 285
    assert all(w.x > 9 and w.x + text_width(w.text, w.size, w.bold) < WIDTH - 8 for w in body if not w.angle)


@pytest.mark.parametrize(
    ("material", "said"),
    [({}, "the thesis's steel curve"), ({"steel_curve": "en1992"}, "the code's steel curve"),
     ({"laws": "design"}, "flat at fyd"), ({"hardening": 1.05}, "hardens to 1.05")],
)  # fmt: skip
def test_a_chart_names_its_steel_and_says_that_it_is_preliminary(material, said):
    text = " ".join(words.text for words in chart_of(made_up_curves(**material)).words)
    assert said in text
    assert re.search("Preliminary: .* too little reinforcement, above all where a pier relies on sliding", text)


@pytest.mark.parametrize("factored_load", [False, True])
def test_a_chart_says_whether_it_takes_the_amplified_design_load(factored_load):
    text = " ".join(words.text for words in chart_of(made_up_curves(factored_load=factored_load)).words)
    assert ("lesser under Nd and under 1.272·Nd" in text) == factored_load
    assert ("no resistance factor" in text) != factored_load
    assert "can ask for too little" in text


def test_pdfs_made_together_each_hold_their_own_words_and_the_shared_ones_as_typed():
    papers = [Paper(title, r"$\bad{ & <b> ξ", "0") for title in ("First", "Second")]
    documents = list(as_pdfs(papers))
    for document, own, other in zip(documents, ("First", "Second"), ("Second", "First"), strict=True):
        (page,) = PdfReader(io.BytesIO(document)).pages
        assert own in page.extract_text()
        assert other not in page.extract_text()
        assert r"$\bad{ & <b> ξ" in page.extract_text()
    assert documents == list(as_pdfs(papers))


def test_a_png_has_its_ink_where_the_sheet_says_on_white():
    paper = Paper("Title", "subtitle", "0")
    paper.text(100, 150, "HHHH", 20, align="centre")
    pixels = np.asarray(Image.open(io.BytesIO(as_png(paper, 127))).convert("L"))  # 5 to a millimetre
    assert pixels.shape == (5 * HEIGHT, 5 * WIDTH)
    assert pixels[0, 0] == 255
    rows, columns = np.nonzero(pixels[500:1000] < 128)
    assert (100 + rows.min() / 5, columns.mean() / 5) == pytest.approx((150, 100), abs=0.3)
