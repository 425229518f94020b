"""The search for the lowest Pw from which every larger Pw is safe."""

import numpy as np
import pytest

from pierlib.closed_form.required_steel import required_Pw
from pierlib.closed_form.solution import ClosedForm
from pierlib.pier.case import Case
from pierlib.pier.safety_criterion import is_safe
from tests.piers import random_pier


@pytest.mark.parametrize("seed", [seed for seed in range(100, 140) if seed % 8 not in (3, 7)])
def test_the_required_Pw_is_that_of_a_fine_scan(seed):
    case, Pw = Case(random_pier(seed)), np.linspace(0.04, 1, 481)
    unsafe = Pw[~is_safe(*ClosedForm(case).utilisations(ClosedForm(case).response(Pw)))[:4].all(axis=0)]
    expected = 0.04 if len(unsafe) == 0 else None if unsafe[-1] == 1 else unsafe[-1] + 0.001
    assert ClosedForm(case).required().Pw == (expected and pytest.approx(expected, abs=0.0015))


def test_a_safe_Pw_below_an_unsafe_range_does_not_count():
    def utilisations(Pw):
        sliding = 0.93 + 0.1 * np.exp(-(((Pw - 0.44) / 0.06) ** 2))  # over 1 only between two scanned values
        return np.full((1, len(Pw)), 2.0), sliding[None]

    (required,) = required_Pw(utilisations, [[0]], scan=np.array([0.04, 0.2, 0.39, 0.5, 0.7, 1.0]))
    assert required.Pw == pytest.approx(0.44 + 0.06 * np.sqrt(np.log(1 / 0.7)), abs=1e-3)
    assert required.by_sliding
