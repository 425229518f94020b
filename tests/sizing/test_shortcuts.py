"""A search's shortcuts pass and fail as the full checks do."""

import numpy as np
import pytest

from pierlib.checks.catalogue import CHECKS
from pierlib.checks.reinforced import Reinforced
from pierlib.pier.reinforcement import Steel
from pierlib.sizing.shortcuts import Trial, quick_findings
from tests.piers import in_the_wind, random_pier

UNCLEAR = 0.02  # So near to a utilisation of 1, the longer steps of a trial may end on the other side.


@pytest.mark.parametrize("seed", range(700, 730))
def test_a_trial_passes_just_where_the_full_checks_do(seed):
    pier = in_the_wind(random_pier(seed), seed) if seed % 3 == 0 else random_pier(seed)
    for omega in np.random.default_rng(seed).uniform((6, 20, 50), (20, 50, 120)):
        steel = Steel(omega, omega)
        trial, reinforced = Trial(pier, steel), Reinforced(pier, steel)
        quick = [finding for check in CHECKS for finding in quick_findings(check, trial)]
        full = [finding for check in CHECKS for finding in check.verify(reinforced)]
        is_unclear = any(finding.method and abs(finding.utilisation - 1) < UNCLEAR for finding in full)
        assert is_unclear or all(each.passes for each in quick) == all(each.passes for each in full), omega
