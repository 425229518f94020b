"""The deck's strains, braking and friction, against the standards' figures."""

import pytest
from pydantic import ValidationError

from pierlib.bridge.braking import braking_on
from pierlib.bridge.deck import Deck, strain_notes, strains_of
from pierlib.bridge.friction import FrictionScatter
from pierlib.pier.ageing import ageing

LONG_TERM = {"eps_shrinkage": 0, "eps_creep": 0}


@pytest.mark.parametrize(
    ("given", "length", "force", "factor"),
    [
        ({"traffic": "road"}, 100, 630, 1.35),
        ({"traffic": "road"}, 360, 900, 1.35),
        ({"traffic": "road", "alpha_tandem": 0.8, "alpha_udl": 0.5}, 100, 423, 1.35),
        ({"traffic": "rail"}, 20, 660, 1.45),
        ({"traffic": "rail"}, 100, 2000, 1.45),
        ({"traffic": "rail", "alpha_rail": 1.21}, 400, 7260, 1.45),
        ({"traffic": "rail", "alpha_rail": 1.21, "tracks": 2}, 400, 8470, 1.45),
        ({"traffic": "rail", "load_model_sw2": True}, 40, 1400, 1.45),
        ({"traffic": "rail", "load_model_sw2": True}, 80, 1750, 1.45),  # on its own 50 m
        ({"traffic": "rail", "load_model_sw2": True}, 100, 2000, 1.45),
        ({"braking_kN": 500}, 100, 500, 1.35),
        ({"braking_kN": 500, "traffic": "rail"}, 100, 500, 1.45),
        ({"braking_kN": 0, "traffic": "road", "gamma_traffic": 1.5}, 100, 0, 1.5),
    ],
)
def test_braking(given, length, force, factor):
    braking = braking_on(Deck(eps_temperature=0, **LONG_TERM, **given), length)
    assert (braking.force, braking.factor) == pytest.approx((force, factor))


@pytest.mark.parametrize(("bearings", "adverse"), [(2, 1), (4, 1), (7, 0.875), (10, 0.75), (30, 0.75)])
def test_the_scatter_of_friction(bearings, adverse):
    assert (FrictionScatter(bearings).adverse, FrictionScatter(bearings).relieving) == (adverse, 1 - adverse)


def test_the_change_of_temperature_counts_from_closing():
    deck = Deck(
        min_temperature_C=-15, max_temperature_C=40, closing_temperature_C=10, deck_material="steel", **LONG_TERM
    )
    strains = strains_of(deck)
    assert (strains.cooling, strains.warming, strains.temperature) == pytest.approx((3e-4, 3.6e-4, 3.6e-4))
    assert not strain_notes(deck)


@pytest.mark.parametrize("given", [{"temperature_range_C": 55}, {"min_temperature_C": -15, "max_temperature_C": 40}])
def test_without_a_closing_temperature_the_whole_range_is_used_and_noted(given):
    deck = Deck(**given, **LONG_TERM)
    assert strains_of(deck).temperature == pytest.approx(5.5e-4)
    assert "whole range of 55 °C" in strain_notes(deck)[0]


def test_strains_from_ages_are_those_of_a_single_pier(make_pier):
    ages = {"humidity_percent": 70, "deck_age_days": 90, "deck_notional_size_m": 0.4, "deck_stress_MPa": 6}
    strains = strains_of(Deck(eps_temperature=3e-4, **ages))
    assert strains[2:] == ageing(make_pier(eps_shrinkage=None, eps_creep=None, **ages))[:2]
    assert min(strains) > 1e-4


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({}, "eps_temperature: give it"),
        ({"eps_temperature": 3e-4, "temperature_range_C": 30}, "only one of these"),
        ({"min_temperature_C": 0}, "give both"),
        ({"min_temperature_C": 30, "max_temperature_C": 0}, "over max_temperature_C"),
        ({"min_temperature_C": 0, "max_temperature_C": 30, "closing_temperature_C": 31}, "must lie between"),
        ({"eps_temperature": 0, "traffic": "road", "tracks": 2}, "tracks: it applies only"),
        ({"eps_temperature": 0, "eps_creep": None}, "eps_creep: give it"),
    ],
)
def test_a_deck_that_does_not_fit_together_is_refused(given, cause):
    with pytest.raises(ValidationError, match=cause):
        Deck(**LONG_TERM | given)
