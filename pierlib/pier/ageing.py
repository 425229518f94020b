"""The deck's shrinkage and creep, and the pier's creep, over the bridge's life.

Times are in days since the deck's closing.
"""

from typing import NamedTuple

import numpy as np

from pierlib.caching import cached
from pierlib.materials import creep, en1992, names
from pierlib.materials.creep import Exposure
from pierlib.pier.model import Pier

LIFE_DAYS = 36_500.0
CURING_DAYS = 3.0
DEFAULT_CREEP, DEFAULT_AGEING = 2.0, 0.5
# The user may give final strains and φ in place of ages. These defaults then shape the curves in time,
# but set none of the final values. Their units are %, days, days, m and days.
_HUMIDITY, _PIER_AGE, _DECK_AGE, _DECK_SIZE, _DECK_STRESSING = 70.0, 60.0, 60.0, 0.4, 7.0


class Ageing(NamedTuple):
    """The values at the end of the bridge's life, as given or as computed.

    The two strains are the deck's, since its closing. The coefficients φ and Ce are the pier's.
    """

    eps_shrinkage: float
    eps_creep: float
    creep_coefficient: float
    ageing_coefficient: float


@cached
def times(steps: int) -> np.ndarray:
    """Return the limits of `steps` time steps, in days from the deck's closing to the end of the bridge's life.

    The steps grow geometrically, because creep and shrinkage are fastest at the start.
    """
    return np.concatenate([[0.0], np.geomspace(0.01, LIFE_DAYS, steps)])


def pier_exposure(pier: Pier) -> tuple[Exposure, float]:
    """Return the data that the creep formulas need for the pier, and its age in days at the deck's closing.

    The notional size h0 = 2·Ac/u, in mm, is that of the base's section drying on every face.
    """
    geometry = pier.shape_at().geometry
    perimeter = np.hypot(*(geometry.edges[:, 2:] - geometry.edges[:, :2]).T).sum()
    notional_size = float(2000 * geometry.area / perimeter)
    return Exposure(
        pier.material.fck, pier.humidity_percent or _HUMIDITY, notional_size, pier.cement
    ), pier.pier_age_days or _PIER_AGE


def deck_strains(pier: Pier, days: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the deck's shrinkage strain and creep strain since its closing, at each of `days`.

    The curves in time are those of EN 1992-1-1 3.1.4 and Annex B.
    Where the user gives a final strain, the curve is scaled to end there. So `days` must run to the end of life.
    If the age at prestressing is not given, the final creep is that of a deck prestressed at its closing,
    which leaves the most creep still to come.
    """
    fck = names.strength(pier.deck_concrete) if pier.deck_concrete else pier.material.fck
    deck = Exposure(
        fck, pier.humidity_percent or _HUMIDITY, 1000 * (pier.deck_notional_size_m or _DECK_SIZE), pier.cement
    )
    age = pier.deck_age_days or _DECK_AGE
    shrinkage = creep.shrinkage(deck, age + days, CURING_DAYS) - creep.shrinkage(deck, age, CURING_DAYS)
    if pier.eps_shrinkage is not None:
        shrinkage = pier.eps_shrinkage * (shrinkage / shrinkage[-1] if shrinkage[-1] > 0 else days / days[-1])

    def creep_since_closing(stressing_age: float) -> np.ndarray:
        return creep.creep_coefficient(deck, age + days, stressing_age) - creep.creep_coefficient(
            deck, age, stressing_age
        )

    growth, final_creep = creep_since_closing(pier.deck_stressing_days or min(_DECK_STRESSING, age)), pier.eps_creep
    if final_creep is None:
        assert pier.deck_stress_MPa is not None  # a Pier must have either the creep strain or this stress
        elastic = pier.deck_stress_MPa / (1.05 * en1992.concrete_2004(fck).Ec_MPa)  # eq. 3.6
        final_creep = (
            elastic * creep_since_closing(pier.deck_stressing_days or age)[-1]
        )  # by default, the largest creep
    return shrinkage, final_creep * growth / growth[-1]


def ageing(pier: Pier) -> Ageing:
    """Return the deck's final shrinkage and creep strains, and the pier's creep and ageing coefficients φ and Ce.

    A value that the user gives is kept. The others are computed from the ages, the humidity and the sizes.
    Where φ or Ce cannot be computed, as without the pier's age, the default is taken.
    """
    shrinkage, deck_creep, phi, Ce = pier.eps_shrinkage, pier.eps_creep, pier.creep_coefficient, pier.ageing_coefficient
    if shrinkage is None or deck_creep is None or pier.pier_age_days is not None:
        days = times(200)
        strains = deck_strains(pier, days)
        shrinkage, deck_creep = float(strains[0][-1]), float(strains[1][-1])
        if pier.pier_age_days is not None:
            exposure, age = pier_exposure(pier)
            if phi is None:
                phi = float(creep.creep_coefficient(exposure, age + LIFE_DAYS, age))
            if Ce is None and shrinkage + deck_creep > 0:
                Ce = creep.ageing_coefficient(exposure, age + days, strains[0] + strains[1])
    return Ageing(shrinkage, deck_creep, DEFAULT_CREEP if phi is None else phi, DEFAULT_AGEING if Ce is None else Ce)


class TimeSteps(NamedTuple):
    """The bridge's life divided into time steps, for a step-by-step creep analysis."""

    days: np.ndarray  # since the deck's closing: 0, and then the end of each step
    growth: np.ndarray  # the share of the long-term displacement that is reached at the end of each step
    creep: np.ndarray  # κ·φ at the end of step k, for curvature added in step j, at [k, j]


def time_steps(pier: Pier, steps: int) -> TimeSteps:
    """Return how the deck's shortening and the pier's creep grow over `steps` time steps of the bridge's life.

    The creep curves are those of EN 1992-1-1 Annex B, scaled so that they end at the pier's own creep coefficient.
    They are multiplied by κ, the factor for the reinforcement's restraint of creep.
    """
    days = times(steps)
    exposure, age = pier_exposure(pier)
    strain = np.add(*deck_strains(pier, days))[1:]
    middles = (days[:-1] + days[1:]) / 2
    phi = creep.creep_coefficient(exposure, age + days[1:, None], age + middles)
    scale = ageing(pier).creep_coefficient / creep.creep_coefficient(exposure, age + days[-1], age)
    return TimeSteps(days, strain / (strain[-1] or 1.0), pier.creep_restraint * scale * phi)
