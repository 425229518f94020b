"""Two figures for the bridge's maintenance file: the inspection limit, and the utilisation with a faulty bearing."""

from typing import NamedTuple

import numpy as np

from pierlib.compiled import compiled
from pierlib.general.imposed_displacement import ScenarioResult, demand_of, scenario_results
from pierlib.general.member import Column, loaded_member
from pierlib.general.pier_model import PierModel
from pierlib.general.pushover import FORCE, PATH_POINTS, STRIDE, PushLimits, PushPath
from pierlib.general.single_pushes import long_term_push
from pierlib.pier import bearing
from pierlib.pier.reinforcement import Steel
from pierlib.status import OK

FAULTY_FRICTIONS = (0.10, 0.20, np.inf)  # the last is a seized bearing


class Inspection(NamedTuple):
    """The displacements of a pier's top, in m, at which its horizontal force reaches `force`, in kN.

    One is for a short-term push, and one is after creep. Each is NaN if the pier yields or fails before that force.
    """

    force: float
    short_term: float
    crept: float


@compiled
def _displacement_at(column: Column, load: float, g: float, force: float) -> float:
    """Return the top's displacement, in m, at which a pier resists with `force` kN, under `load` kN at its top.

    With the force at which a sound bearing has slid, this is the limit that an inspector should not find exceeded.
    Creep multiplies each curvature by 1 + g. The result is NaN if the pier yields or fails before that force.
    """
    status, _, member = loaded_member(column, load, 1.0)
    if status != OK:
        return np.nan
    limits, path = PushLimits(member.yield_ratio, force, np.inf), PushPath(np.empty((PATH_POINTS, 4)), STRIDE)
    event, point = long_term_push(member, g, limits, path)
    return point.u if event == FORCE else np.nan


def inspection_limit(model: PierModel, steel: Steel) -> Inspection:
    """Return a pier's top displacement, in m, that an inspector should not find exceeded, with creep and without.

    A sound bearing slides before the pier bends so far. So a pier that is found further over has a faulty bearing.
    The limit is where the pier resists with 1.10 times the bearing's unfactored friction. That force is returned too.
    The pier is taken without its imperfection, and under its permanent load.
    """
    pier, columns = model.pier, model.columns(steel, inclination=0.0)
    force = bearing.inspection_friction(pier) * pier.permanent_load_kN
    creep_factors = 0.0, model.case.actions.g  # without creep, and with it: each curvature is times 1 + g
    # `columns` holds the pier with each foundation spring and each sense of the push. The stiffest sets the limit,
    # so that a faulty bearing is missed in none of them.
    short_term, crept = (
        float(np.min([_displacement_at(column, pier.permanent_load_kN, g, force) for column in columns]))
        for g in creep_factors
    )
    return Inspection(force, short_term, crept)


def faulty_bearing(model: PierModel, steel: Steel) -> dict[float, tuple[str, ScenarioResult]]:
    """Return the pier's worst result under the deck's displacement, for each friction that a faulty bearing may have.

    The results show how much the pier depends on its bearing, and are no part of the verdict.
    The keys are those of 10 %, 20 % and infinity (a seized bearing) that exceed the design friction.
    Each replaces the design friction as it stands, with no partial factor of its own.
    The loads and displacements keep their partial factors and the global safety factor γRd·γO, as in the design.
    Each result comes with the name of its scenario (history of displacement and axial load).
    """
    worst = {}
    for friction in FAULTY_FRICTIONS:
        if friction > model.case.actions.friction:
            results = scenario_results(model, steel, demand_of(model, friction))
            worst[friction] = max(results.items(), key=lambda item: item[1].utilisation)
    return worst
