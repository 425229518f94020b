import re

import numpy as np
import pytest

from pierlib import InputError, check, design, diagram
from pierlib.sizing import parallel
from tests.piers import rating, with_steel


def test_a_pier_at_the_fixed_point_needs_the_code_minimum(make_pier):
    found = design(make_pier(distance_m=0, height_m=20))
    assert (found.governs, found.Pw_closed_form) == ("minimum", 0.04)
    assert found.reinforcement_cm2_m == pytest.approx(0.002 * 0.3 * 1e4)
    heavy = design(make_pier(distance_m=0, height_m=15, design_load_kN=70_000))
    assert heavy.reinforcement_cm2_m * 16.56e-4 == pytest.approx(0.1 * (70_000 + 1.35 * 25 * 4.968 * 15) / (5e5 / 1.15))


def test_with_a_steel_deck_B_is_A(make_pier):
    pier = make_pier(eps_shrinkage=0, eps_creep=0, eps_temperature=5e-4, reinforcement_cm2_m=50)
    for outcomes in (check(pier).closed_form, check(pier).general):
        assert outcomes["B"].u_uls_m == pytest.approx(outcomes["A"].u_uls_m)
    assert 0.04 < design(pier).Pw < 1


def test_a_fixed_bearing_never_slides(make_pier):
    sliding, fixed = (design(make_pier(height_m=22, bearing=kind)) for kind in ("sliding", "fixed"))
    assert (sliding.status, sliding.governs) == ("ok", "sliding")
    assert (fixed.status, fixed.Pw) == ("no_answer", None)
    sliding, fixed = (design(make_pier(distance_m=250, bearing=kind)) for kind in ("sliding", "fixed"))
    assert fixed.Pw >= sliding.Pw


def test_an_overloaded_pier_has_no_answer_and_stops_no_other(make_pier):
    crushed, sound = design([make_pier(design_load_kN=400_000), make_pier()])
    assert (crushed.status, crushed.governs, sound.status) == ("no_answer", "overloaded", "ok")
    assert "Enlarge the section" in crushed.notes[0]
    verdict = check(make_pier(design_load_kN=400_000, reinforcement_cm2_m=50))
    assert (verdict.safe, verdict.governs, verdict.general["A"].u_uls_m) == (False, "overloaded", None)


def test_the_general_method_raises_a_slender_pier_that_relies_on_sliding(make_pier):
    pier = make_pier(height_m=30, distance_m=4000)
    found = design(pier)
    assert (found.governs, found.method) == ("sliding", "general")
    assert found.Pw > 1.05 * found.Pw_closed_form
    as_closed_form = check(with_steel(pier, 138 * found.Pw_closed_form))
    assert all(outcome.safe for outcome in as_closed_form.closed_form.values())
    assert not as_closed_form.safe


def test_a_tapered_pier_has_no_closed_form(make_pier):
    tapered = design(make_pier(height_m=50, depth_m=3.5, top_depth_m=2.4))
    assert (tapered.status, tapered.Pw_closed_form) == ("ok", None)
    assert design(make_pier(top_depth_m=2.4)) == design(make_pier())


def test_the_steel_falls_as_a_cosine(make_pier):
    found = design(make_pier())
    base, top = found.distribution[0].Pw, found.distribution[-1].Pw
    assert [level.Pw for level in found.distribution] == pytest.approx(
        [top + (base - top) * np.cos(np.pi * level.level_m / 68) for level in found.distribution]
    )
    bars = found.bars
    assert bars.reinforcement_cm2_m == pytest.approx(2 * np.pi * bars.diameter_mm**2 / 400 * 1000 / bars.spacing_mm)


def test_the_codes_limits_count_in_the_verdict(make_pier):
    little, much = (check(make_pier(distance_m=0, height_m=20, reinforcement_cm2_m=omega)) for omega in (4, 125))
    assert (little.safe, much.safe) == (False, False)
    assert rating(little, "minimum_steel").utilisation == pytest.approx(6 / 4)
    assert rating(much, "maximum_steel").utilisation == pytest.approx(125 / 120)
    with pytest.raises(InputError, match="reinforcement_cm2_m"):
        check(make_pier())


def test_under_N_star_the_bearing_slides_first(make_pier):
    pier = make_pier(reinforcement_cm2_m=60)
    found = diagram(pier)
    for method, curves in (("closed_form", {"A": found.A, "B": found.B}), ("general", found.general)):
        at = check(make_pier(reinforcement_cm2_m=60, design_load_kN=curves["A"].N_star_kN))
        outcome = getattr(at, method)["A"]
        assert (outcome.sliding_utilisation, outcome.u_uls_m) == pytest.approx((1, curves["A"].u_star_m), rel=2e-3)
        assert curves["B"].N_star_kN < curves["A"].N_star_kN
    assert diagram(make_pier(reinforcement_cm2_m=60, bearing="fixed")).A.N_star_kN is None


def test_no_answer_names_a_size_that_has_one(make_pier):
    note = design(make_pier(height_m=70, distance_m=300)).notes[1]
    depth = float(re.search(r"a depth of ([\d.]+) m \(depth_m\)", note)[1])
    assert design(make_pier(height_m=70, distance_m=300, depth_m=depth)).status == "ok"


def test_processes_give_the_designs_of_one(make_pier, monkeypatch):
    piers = [make_pier(name=str(height), height_m=height) for height in range(20, 26)]
    monkeypatch.setattr(parallel, "_WORTH_A_PROCESS", 2)
    monkeypatch.setattr(parallel.multiprocessing, "parent_process", lambda: None)
    assert design(piers) == [design(pier) for pier in piers]


def test_check_says_which_bars_its_cracks_are_of(make_pier):
    pier = {"distance_m": 180, "reinforcement_cm2_m": 32.7}
    thin, thick = check(make_pier(**pier)), check(make_pier(**pier, vertical_bar_mm=25))
    assert rating(thin, "cracking").demand < rating(thick, "cracking").demand
    assert ["vertical_bar_mm" in " ".join(found.notes) for found in (thin, thick)] == [True, False]
