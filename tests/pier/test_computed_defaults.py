"""The defaults of the imperfection and the guide follow from other columns, also in a copy and in a cache."""

import pickle

import pytest

from pierlib import Pier, read_viaduct
from pierlib.checks.reinforced import Reinforced
from pierlib.pier.reinforcement import Steel
from tests.piers import changed
from tests.support import ROOT

PADS = {"bearing": "elastomeric", "bearing_stiffness_kN_m": 5000.0}


@pytest.mark.parametrize(
    ("given", "update"),
    [
        ({"height_m": 100}, {"height_m": 9.0}),
        ({"bearing": "fixed"}, {"bearing": "sliding"}),
        ({"bearing": "sliding"}, PADS),
        ({"lean": 0.003, "guide": "ptfe"}, {"height_m": 9.0, **PADS}),
        ({}, {"height_m": 9.0, "lean": 0.003, "bearing": "fixed", "guide": "ptfe"}),
    ],
)
def test_a_changed_copy_equals_a_new_pier_and_leaves_the_original_as_it_was(make_pier, given, update):
    pier = make_pier(**given)
    assert pier.model_copy(update=update) == changed(pier, **update)
    assert pier.model_copy(update=update).model_dump() == changed(pier, **update).model_dump()
    assert pier == make_pier(**given) == pickle.loads(pickle.dumps(pier))


def test_a_copy_of_a_support_gets_the_guide_of_its_new_bearing():
    viaduct = read_viaduct(ROOT / "examples/first-viaduct.yaml")
    [fixed] = [support for support in viaduct.supports if support.bearing == "fixed"]
    assert (fixed.guide, fixed.model_copy(update={"bearing": "sliding"}).guide) == ("none", "composite")


def test_a_pier_equals_the_one_that_its_dump_makes(make_pier):
    pier = make_pier(height_m=25)
    assert Pier(**pier.model_dump()) == Pier.model_validate_json(pier.model_dump_json()) == pier


def test_a_cache_does_not_give_a_pier_the_closed_forms_imperfection_of_another(make_pier):
    piers = make_pier(height_m=25), make_pier(height_m=25, lean=0.002)
    assert piers[0] == piers[1]
    assert [Reinforced(pier, Steel(40, 40)).pier.closed_form_imperfection for pier in piers] == [0.005, 0.002]
