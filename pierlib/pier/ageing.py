"""How a pier's deck shortens, and how the pier creeps, over the bridge's life. Times count from the deck's closing."""

from typing import NamedTuple

import numpy as np

from pierlib.caching import cached
from pierlib.materials import creep, en1992, names
from pierlib.materials.creep import Exposure
from pierlib.pier.model import Pier

LIFE_DAYS = 36_500.0
CURING_DAYS = 3.0
DEFAULT_CREEP, DEFAULT_AGEING = 2.0, 0.5
# Where the user gives strains and φ in place of ages, these shape the history in time, but set none of its totals.
_HUMIDITY, _PIER_AGE, _DECK_AGE, _DECK_SIZE, _DECK_STRESSING = 70.0, 60.0, 60.0, 0.4, 7.0


class Ageing(NamedTuple):
    """The totals at the end of the bridge's life, as given or as computed."""

    eps_shrinkage: float
    eps_creep: float
    creep_coefficient: float
    ageing_coefficient: float


@cached
def times(steps: int) -> np.ndarray:
    """Days from closing to the end of life, in steps that grow geometrically."""
    return np.concatenate([[0.0], np.geomspace(0.01, LIFE_DAYS, steps)])


def pier_exposure(pier: Pier) -> tuple[Exposure, float]:
    """The pier in its climate, drying on every face, and its age at closing."""
    geometry = pier.shape_at().geometry
    perimeter = np.hypot(*(geometry.edges[:, 2:] - geometry.edges[:, :2]).T).sum()
    size = float(2000 * geometry.area / perimeter)
    return Exposure(
        pier.material.fck, pier.humidity_percent or _HUMIDITY, size, pier.cement
    ), pier.pier_age_days or _PIER_AGE


def deck_strains(pier: Pier, days: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The deck's shrinkage and creep since closing. `days` runs to the end of life."""
    fck = names.strength(pier.deck_concrete) if pier.deck_concrete else pier.material.fck
    deck = Exposure(
        fck, pier.humidity_percent or _HUMIDITY, 1000 * (pier.deck_notional_size_m or _DECK_SIZE), pier.cement
    )
    age = pier.deck_age_days or _DECK_AGE
    shrinkage = creep.shrinkage(deck, age + days, CURING_DAYS) - creep.shrinkage(deck, age, CURING_DAYS)
    if pier.eps_shrinkage is not None:
        shrinkage = pier.eps_shrinkage * (shrinkage / shrinkage[-1] if shrinkage[-1] > 0 else days / days[-1])

    def crept(stressed: float) -> np.ndarray:
        return creep.creep_coefficient(deck, age + days, stressed) - creep.creep_coefficient(deck, age, stressed)

    growth, total = crept(pier.deck_stressing_days or min(_DECK_STRESSING, age)), pier.eps_creep
    if total is None:
        assert pier.deck_stress_MPa is not None  # the model demands one or the other
        elastic = pier.deck_stress_MPa / (1.05 * en1992.concrete_2004(fck).Ec_MPa)  # eq. 3.6
        total = elastic * crept(pier.deck_stressing_days or age)[-1]  # stressing at closing leaves the most to come
    return shrinkage, total * growth / growth[-1]


def ageing(pier: Pier) -> Ageing:
    """Each total as given; else computed from the ages, humidity and sizes; else, for φ and Ce, the default."""
    shrinkage, crept, phi, Ce = pier.eps_shrinkage, pier.eps_creep, pier.creep_coefficient, pier.ageing_coefficient
    if shrinkage is None or crept is None or pier.pier_age_days is not None:
        days = times(200)
        strains = deck_strains(pier, days)
        shrinkage, crept = float(strains[0][-1]), float(strains[1][-1])
        if pier.pier_age_days is not None:
            member, age = pier_exposure(pier)
            if phi is None:
                phi = float(creep.creep_coefficient(member, age + LIFE_DAYS, age))
            if Ce is None and shrinkage + crept > 0:
                Ce = creep.ageing_coefficient(member, age + days, strains[0] + strains[1])
    return Ageing(shrinkage, crept, DEFAULT_CREEP if phi is None else phi, DEFAULT_AGEING if Ce is None else Ce)


class TimeSteps(NamedTuple):
    """The bridge's life in steps."""

    days: np.ndarray  # from closing, at the start and at the end of each step
    growth: np.ndarray  # the share of the slow displacement at the end of each step
    creep: np.ndarray  # κ·φ at the end of step k, for curvature added in step j, at [k, j]


def time_steps(pier: Pier, steps: int) -> TimeSteps:
    """The code's curves in time, scaled to the pier's own creep coefficient."""
    days = times(steps)
    member, age = pier_exposure(pier)
    strain = np.add(*deck_strains(pier, days))[1:]
    middles = (days[:-1] + days[1:]) / 2
    phi = creep.creep_coefficient(member, age + days[1:, None], age + middles)
    scale = ageing(pier).creep_coefficient / creep.creep_coefficient(member, age + days[-1], age)
    return TimeSteps(days, strain / (strain[-1] or 1.0), pier.creep_restraint * scale * phi)
