"""Two things for the bridge's maintenance file: the inspection limit, and the safety left with a faulty bearing."""

from typing import NamedTuple

import numpy as np

from pierlib.compiled import compiled
from pierlib.general.analysis import PierModel
from pierlib.general.imposed_displacement import Result, demand_of, scenario_results
from pierlib.general.member import Column, loaded
from pierlib.general.pushover import FORCE, PATH_POINTS, STRIDE, Limits, Path
from pierlib.general.staged_pushes import long_term_push
from pierlib.pier import bearing
from pierlib.pier.reinforcement import Steel
from pierlib.status import OK

FAULTY_FRICTIONS = (0.10, 0.20, np.inf)  # the last is a seized bearing


class Inspection(NamedTuple):
    """The top displacements at which H reaches `force`; NaN where the pier yields or fails before that."""

    force: float
    short_term: float
    crept: float


@compiled
def _displacement_at(column: Column, load: float, g: float, force: float) -> float:
    status, _, member = loaded(column, load, 1.0)
    if status != OK:
        return np.nan
    limits, path = Limits(member.yield_level, force, np.inf), Path(np.empty((PATH_POINTS, 4)), STRIDE)
    event, point = long_term_push(member, g, limits, path)
    return point.u if event == FORCE else np.nan


def inspection_limit(model: PierModel, steel: Steel) -> Inspection:
    """For the upright pier under its permanent load. One found further over has a bearing that slides badly."""
    pier, columns = model.pier, model.columns(steel, lean=0.0)
    force = bearing.inspection_friction(pier) * pier.permanent_load_kN
    short_term, crept = (
        float(np.min([_displacement_at(column, pier.permanent_load_kN, g, force) for column in columns]))
        for g in (0.0, model.case.actions.g)
    )
    return Inspection(force, short_term, crept)


def faulty_bearing(model: PierModel, steel: Steel) -> dict[float, tuple[str, Result]]:
    """The worst scenario, with every factor, at each friction above the design one."""
    worst = {}
    for friction in FAULTY_FRICTIONS:
        if friction > model.case.actions.friction:
            results = scenario_results(model, steel, demand_of(model, friction))
            worst[friction] = max(results.items(), key=lambda item: item[1].utilisation)
    return worst
