import numpy as np
import pytest

from pierlib.general.imposed_displacement import demand_of, scenario_results
from pierlib.general.maintenance import faulty_bearing, inspection_limit
from pierlib.general.pier_model import PierModel
from pierlib.pier.case import Case
from pierlib.pier.reinforcement import Steel


def test_the_maintenance_figures(make_pier):
    model, steel = PierModel(Case(make_pier(lean=0, design_load_kN=19_000, self_weight=False))), Steel(47, 47)
    limit = inspection_limit(model, steel)
    assert limit.force == pytest.approx(1.1 * 0.05 / 1.4 * 19_000)
    path = scenario_results(model, steel, demand_of(model, stride=0.01))["A"].path[:70]
    assert limit.short_term == pytest.approx(np.interp(limit.force, path[:, 1], path[:, 0]), rel=0.005)
    assert limit.crept > 1.85 * limit.short_term
    short = PierModel(Case(make_pier(height_m=14)))
    utilisations = [result.utilisation for _, result in faulty_bearing(short, Steel(50, 50)).values()]
    assert utilisations[0] < 1 < utilisations[1] < utilisations[2]
