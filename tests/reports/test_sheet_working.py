"""A checker with a calculator can repeat every step that a sheet prints, and find every symbol in it."""

import html
import math
import re

import pytest

from pierlib import check, design
from pierlib.bridge.model import Viaduct
from pierlib.bridge.solution import solve
from pierlib.readers.piers import read_pier_schedule
from pierlib.reports.sheet import write_report, write_viaduct_sheet
from tests.support import ROOT

_TYPED = {"×": "*", "−": "-", "²": "**2", "³": "**3", "⁴": "**4", "π": "pi", "√": "sqrt", "^": "**", "∞": "inf"}
_KEYS = {"pi": math.pi, "inf": math.inf, "sqrt": math.sqrt, "exp": math.exp, "cos": math.cos, "sin": math.sin}
_STEP = re.compile(
    r'<h([345])[ >]|<span class="symbol">(.*?)</span><span class="result"><b>(.*?)</b>.*?"formula">(.*?)</span>'
    r'(?: <span class="numbers">=&nbsp;(.*?)</span>)?'
)
_INPUT = re.compile(r'<td class="tight">([^<]+)</td><td class="n">([-\d.]+)</td><td class="tight">')
SOLID = {"wall_m": None}
ROUND = {"width_m": None, "depth_m": None}
PADS = {"bearing": "elastomeric", "pad_length_m": 0.9, "pad_width_m": 1.1, "pad_layers": 9, "pad_layer_m": 0.018}
WIND = {"transverse_force_kN": 900, "transverse_moment_kNm": 4000, "transverse_wind_kN_m": 8}
SOIL = {"footing_length_m": 9, "footing_width_m": 12, "soil_shear_modulus_MPa": 300, "foundation_tilt": 0.001}
AGES = {"humidity_percent": 60, "pier_age_days": 90, "deck_age_days": 60, "deck_notional_size_m": 0.4}
PIERS = {
    "box": {},
    "ptfe": {"reinforcement_cm2_m": 9, "bearing_pressure_MPa": 20, "bearing_slope": 0.005, "exposure": "XD3"},
    "fixed": {"bearing": "fixed", "distance_m": 0, "lean": 0, "longitudinal_force_kN": 900, "horizontal_cm2_m": 15},
    "swayed": {"bearing": "fixed", "distance_m": 90, "extra_displacement_m": 0.05, "held_by_deck": True},
    "tube": ROUND | WIND | {"shape": "tube", "diameter_m": 4, "wall_m": 0.45, "guide": "ptfe"},
    "circle": ROUND | SOLID | {"shape": "circle", "diameter_m": 2.6, "bearing_surface": "aluminium", "edition": 2023},
    "tapered": SOLID | WIND | {"shape": "rectangle", "depth_m": 1.6, "top_depth_m": 1.3, "laws": "design"},
    "slender": {"height_m": 52, "friction": 0.1},
    "crushed": {"design_load_kN": 4e5},
    "pads": PADS | {"distance_m": 60, "longitudinal_force_kN": 300, "permanent_force_kN": 100},
    "soil": SOIL | WIND | AGES | {"eps_shrinkage": None, "transverse_method": "nominal_stiffness"},
    "combinations": {
        "combinations": [
            WIND | {"name": "wind", "longitudinal_wind_kN_m": 5, "temperature_share": 0.6},
            {"name": "lifted", "transverse_force_kN": 300, "concurrent_load_kN": -500},
            {"name": "given moment", "transverse_force_kN": 700, "longitudinal_moment_kNm": 20_000},
        ],
        "crack_k2": 0.7,
    },
    "braking in wind": WIND | {"bearing": "fixed", "distance_m": 30, "longitudinal_force_kN": 700},
    "fip": WIND | {"transverse_method": "fip_1996", "second_order_curvature_per_m": 0.0005},
    "aashto": WIND | {"transverse_code": "aashto_1994"},
    "aashto hoops": ROUND | SOLID | WIND | {"shape": "circle", "diameter_m": 2.8, "transverse_code": "aashto_1994"},
}


def on_a_calculator(numbers):
    """Return the value of a step's printed numbers, as a checker would compute it."""
    typed = re.sub(r"\|([^|]*)\|", r"abs(\1)", numbers).translate(str.maketrans(_TYPED))
    return eval(typed, dict(_KEYS))


def with_values(formula, values):
    """Return a formula with each defined symbol replaced by its value, the longest symbols first."""
    symbols = "|".join(map(re.escape, sorted(values, key=len, reverse=True)))
    letter = r"[^\W²³⁴]"
    return re.sub(rf"(?<!{letter})({symbols})(?!{letter})", lambda found: f"({values[found[1]]})", formula)


def faults_in(part, defined):
    """Yield each step in a pier's or the deck's part of a sheet that is wrong or uses an undefined symbol.

    A check's symbols are defined only within that check, and in a later one that refers to it.
    """
    shared = defined | {html.unescape(symbol): value for symbol, value in _INPUT.findall(part)}
    values, earlier, count = shared, {}, 0
    for found in _STEP.finditer(part):
        heading, symbol, result, formula, numbers = (text and html.unescape(text) for text in found.groups())
        title = part[found.end() : found.end() + 200].partition("\n")[0]
        if heading == "4" and "check-" in title:
            values = earlier[re.search(r">([\d.]+) ", title)[1]] = dict(shared)
        elif heading == "5" and (reference := re.search(r"with the steps of ([\d.]+)", title)):
            values |= earlier[reference[1]]
        elif heading == "4":
            values = shared
        if symbol is None:
            continue
        if result == "-" or "- " in f"{numbers} ":
            yield f"{symbol} = {numbers} = {result} has no value"
        elif numbers:
            count += 1
            expected = pytest.approx(math.inf if result == "∞" else float(result), rel=1e-3, abs=5e-5)
            if on_a_calculator(numbers) != expected:
                yield f"{symbol} = {numbers} is {on_a_calculator(numbers)}, not {result}"
            try:
                if on_a_calculator(with_values(formula, values).replace("·", "*")) != expected:
                    yield f"{symbol} = {formula} = {numbers} has a symbol that means something else"
            except (NameError, SyntaxError, TypeError, ZeroDivisionError):
                yield f"{symbol} = {with_values(formula, values)} has a symbol that is not defined"
        values[symbol] = result
    assert count > 5


def faults_of(path):
    """Return the faults in all the working of a sheet, and assert that each utilisation follows from its two sides."""
    front, *parts = re.split(r'<section class="new-page" id="(?:pier-\d+|part-3)">', path.read_text(encoding="utf-8"))
    defaults = {html.unescape(symbol): value for symbol, value in _INPUT.findall(front)}
    for demand, resistance, share in re.findall(r"outcome[^>]*>([\d.]+) / ([\d.]+) = <b>([\d.]+)", "".join(parts)):
        assert -1e-4 <= float(share) - float(demand) / float(resistance) <= 0.0101 + 1e-4 * float(share)
    return sorted({fault for part in parts for fault in faults_in(part, defaults)})


@pytest.mark.parametrize("kind", PIERS)
def test_the_steps_of_a_check(make_pier, tmp_path, kind):
    piers = [make_pier(**{"reinforcement_cm2_m": 47} | PIERS[kind])]
    write_report(tmp_path / "sheet.html", "a.csv", piers, check(piers))
    assert faults_of(tmp_path / "sheet.html") == []


@pytest.mark.parametrize(("example", "solver"), [("polygon-pier", design), ("alberche", check), ("tall-pier", check)])
def test_the_steps_of_an_example(tmp_path, example, solver):
    piers = read_pier_schedule(ROOT / f"examples/{example}.yaml").rows[:1]
    write_report(tmp_path / "sheet.html", "a.csv", piers, solver(piers))
    assert faults_of(tmp_path / "sheet.html") == []


@pytest.mark.parametrize(
    ("deck", "bearings"),
    [
        ({"eps_temperature": 0.0003, "traffic": "road"}, ("fixed", "sliding")),
        ({"min_temperature_C": -10, "max_temperature_C": 35, "traffic": "rail", "tracks": 2}, ("sliding", "fixed")),
        ({"temperature_range_C": 30, "braking_kN": 400}, ("sliding", "fixed")),
    ],
)
def test_the_steps_of_a_viaduct(tmp_path, deck, bearings):
    abutment = {"kind": "abutment", "permanent_load_kN": 6000, "settlement_m": 0.01}
    pier = {"width_m": 6, "depth_m": 3, "wall_m": 0.4, "permanent_load_kN": 15000, "design_load_kN": 28000}
    supports = [
        abutment | {"name": "A1", "chainage_m": 0, "bearing": bearings[0]},
        pier | {"name": "P1", "chainage_m": 50, "height_m": 15, "bearing": bearings[1], "settlement_m": 0.03},
        abutment | {"name": "A2", "chainage_m": 90},
    ]
    viaduct = Viaduct(deck=deck | {"eps_shrinkage": 0.0002, "eps_creep": 0.0003}, supports=supports)
    write_viaduct_sheet(tmp_path / "sheet.html", "a.yaml", solve(viaduct))
    assert faults_of(tmp_path / "sheet.html") == []


def test_a_wrong_figure_or_an_undefined_symbol_is_found(make_pier, tmp_path):
    piers, path = [make_pier(reinforcement_cm2_m=47)], tmp_path / "sheet.html"
    write_report(path, "a.csv", piers, check(piers))
    page = path.read_text(encoding="utf-8").replace("&nbsp;500/1.15", "&nbsp;500/1.25")
    path.write_text(page.replace('"symbol">lm<', '"symbol">lost<'), encoding="utf-8")
    faults = " ".join(faults_of(path))
    assert ("500/1.25 is 400" in faults, "not defined" in faults) == (True, True)
