from dataclasses import FrozenInstanceError

import pytest

from pierlib import design
from pierlib.pier import bearing
from pierlib.pier.actions import actions
from pierlib.pier.case import Case


def test_friction_from_the_contact_pressure(make_pier):
    assert bearing.friction(make_pier(bearing_pressure_MPa=20)) == pytest.approx(1.4 * (0.04 + 0.006))
    assert bearing.friction(make_pier(bearing_pressure_MPa=45)) == pytest.approx(1.4 * 0.036)
    assert bearing.friction(make_pier(bearing_pressure_MPa=20, bearing_surface="aluminium")) == pytest.approx(
        1.4 * 0.066
    )


def test_ages_stand_in_for_strains_and_creep(make_pier):
    ages = {"humidity_percent": 70, "deck_age_days": 60, "deck_notional_size_m": 0.4, "deck_stress_MPa": 6}
    ages |= {"eps_shrinkage": None, "eps_creep": None, "pier_age_days": 28}
    unknown, early = (actions(make_pier(**ages, deck_stressing_days=days)).ageing for days in (None, 7))
    assert unknown.eps_creep > early.eps_creep > 1.5e-4
    assert unknown[2:] == pytest.approx((1.9, 0.62), abs=0.05)
    same = make_pier(**unknown._asdict())
    assert design(make_pier(**ages)).Pw_closed_form == pytest.approx(design(same).Pw_closed_form)


@pytest.mark.parametrize(
    ("given", "friction"),
    [
        ({"bearing_pressure_MPa": 50, "bearing_surface": "aluminium"}, 0.0714),
        ({"bearing_surface": "aluminium"}, 0.0714),
        ({"bearing_pressure_MPa": 20, "bearing_slope": 0.01}, 1.4 * (0.04 + 0.01 + 0.006)),
        ({"friction": 0.06, "bearing_slope": 0.01}, 0.074),
    ],
)
def test_the_minimum_friction_on_aluminium_and_a_sloping_bearing(make_pier, given, friction):
    assert bearing.friction(make_pier(**given)) == pytest.approx(friction)


@pytest.mark.parametrize("attribute", ["pier", "laws", "actions"])
def test_a_case_cannot_be_changed(make_pier, attribute):
    with pytest.raises(FrozenInstanceError):
        setattr(Case(make_pier()), attribute, None)
