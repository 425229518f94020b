"""The defaults of the imperfection and the guide follow from other columns, also in a copy and in a cache."""

import pickle

import pytest

from pierlib import read_viaduct
from pierlib.caching import cached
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


@pytest.mark.parametrize("column", ["lean", "guide"])
def test_a_given_value_differs_from_the_same_value_by_default(make_pier, column):
    pier = make_pier(height_m=25)
    assert pier != changed(pier, **{column: getattr(pier, column)})
    assert pier == changed(pier, cover_mm=pier.cover_mm)


def test_a_cache_does_not_give_a_pier_the_closed_forms_imperfection_of_another(make_pier):
    piers = make_pier(height_m=25), make_pier(height_m=25, lean=0.002)
    assert [pier.lean for pier in piers] == [0.002, 0.002]
    imperfection_of = cached(lambda pier: pier.closed_form_imperfection)
    assert [imperfection_of(pier) for pier in piers] == [0.005, 0.002]
