"""Where the deck leaves a pier in service: mean stiffnesses, and no factor on any action. Units are m and kN."""

from collections.abc import Iterator
from typing import NamedTuple

from pierlib.caching import cached
from pierlib.general import free_cantilever
from pierlib.general.analysis import PERMANENT, Load, PierModel
from pierlib.general.biaxial.stages import HorizontalLoads
from pierlib.general.combinations import (
    LoadCombination,
    Movement,
    given_combinations,
    imperfections_along,
    without_wind,
)
from pierlib.general.states import Analysis, State
from pierlib.materials import en1992, laws
from pierlib.materials.crept_laws import crept
from pierlib.materials.laws import Laws
from pierlib.materials.material import Material
from pierlib.pier import bearing
from pierlib.pier.base_resultant import base_resultant
from pierlib.pier.model import Pier
from pierlib.pier.reinforcement import Steel
from pierlib.section.bars_and_tendons import PrestressingSteel

_QUASI_PERMANENT = "quasi-permanent"


class Combination(NamedTuple):
    """One in service. `temperature` is the share of it that acts, and `extra` any other sudden displacement."""

    name: str
    load: Load
    temperature: float
    horizontal: HorizontalLoads
    guide: float = 0.0
    extra: float = 0.0

    @property
    def is_quasi_permanent(self) -> bool:
        return self.name == _QUASI_PERMANENT


def _characteristic(pier: Pier, ultimate: LoadCombination) -> Iterator[Combination]:
    """An ultimate combination without its partial factors, under its heaviest and its lightest load.

    What is given factored is divided by γG, which is the least factor that it can have.
    """
    permanent, lasting = pier.permanent_load_kN, permanent_transverse_moment(pier)
    loads = {"service load": pier.service_load, "permanent load": permanent}
    if (concurrent := ultimate.heavy.top) == ultimate.light.top and ultimate.is_given:
        lifted = permanent + (concurrent - permanent) / pier.gamma_g
        loads = {"its own load": lifted if concurrent < permanent else max(concurrent / pier.gamma_g, permanent)}
    horizontal = ultimate.horizontal.times(1 / pier.gamma_g)
    horizontal = horizontal._replace(force_along=max(horizontal.force_along, abs(pier.permanent_force_kN)))
    if not ultimate.is_given:
        horizontal = horizontal._replace(moment_across=lasting)
    guide, extra = (
        ultimate.guide_friction / pier.gamma_g + horizontal.force_along,
        pier.extra_displacement_m / pier.gamma_g,
    )
    for words, load in loads.items():
        name = f"characteristic, {ultimate.name}, {words}" if ultimate.is_given else f"characteristic, {words}"
        yield Combination(name, Load(load, 1.0), ultimate.temperature_share, horizontal, guide, extra)


def combinations(model: PierModel) -> list[Combination]:
    """The quasi-permanent one, and then the characteristic ones: without wind, and with each given combination."""
    pier, force = model.pier, abs(model.pier.permanent_force_kN)
    lasting = HorizontalLoads(moment_across=permanent_transverse_moment(pier), force_along=force)
    found = [Combination(_QUASI_PERMANENT, model.load(PERMANENT), pier.psi2_temperature, lasting, force)]
    for ultimate in (without_wind(model), *given_combinations(model)):
        found += _characteristic(pier, ultimate)
    return found


def permanent_transverse_moment(pier: Pier) -> float:
    """The largest that a combination states or the dead loads give, in first order. It acts at every level."""
    moments = [each.permanent_moment_kNm or 0.0 for each in pier.transverse_combinations]
    if pier.dead_loads:
        at_base = base_resultant(pier.dead_loads, pier.height_m).M_transverse
        at_top = sum(load.transverse_moment_kNm for load in pier.dead_loads)
        moments.append(max(abs(at_base), abs(at_top)) / pier.gamma_g)
    return max(moments, default=0.0)


@cached
def mean_laws(material: Material, tendons: PrestressingSteel | None) -> Laws:
    """EN 1992-1-1 eq. 3.14 with fcm, and tension stiffening. A user's table stays as it is."""
    p = material.properties
    if material.concrete_table:
        concrete, stiffening = material.concrete_law(material.laws), material.stiffening()
    else:
        highest = laws.sargin_factor(1.0, p.Ec_MPa, p.eps_c1) / (1.02 * p.eps_cu1 / p.eps_c1)  # for a low modulus
        concrete = laws.sargin(min(en1992.mean_strength(material.fck), highest), p.Ec_MPa, p.eps_c1, p.eps_cu1)
        stiffening = laws.tension_stiffening(p.Ec_MPa, p.fctm_MPa, material.tension_stiffening)
    steel = material.steel_law(material.laws if material.steel_table else "nonlinear")
    return laws.pack(concrete, steel, stiffening, tendons.law("nonlinear", 1.0) if tendons else None)


def _with_mean_laws(model: PierModel) -> PierModel:
    section = model.pier.section
    tendons = section.prestressing_steel if section and section.tendons else None
    return model.with_laws(mean_laws(model.case.material, tendons))


class InService:
    """A pier with its steel. `creep_gain` multiplies its creep coefficient."""

    def __init__(self, model: PierModel, steel: Steel, creep_gain: float = 1.0) -> None:
        self.model, self.steel, self.pier = _with_mean_laws(model), steel, model.pier
        self.creep_gain, self.tilt = creep_gain, abs(self.pier.foundation_tilt)
        self.creep = creep_gain * model.case.actions.ageing.creep_coefficient
        sways_across = self.pier.is_cantilever_across or not self.pier.uses_simplified_method
        self.analysis = Analysis(self.model, steel, sways_across, creep_gain)
        self._permanent_moment = permanent_transverse_moment(self.pier)
        self._creep_force = self._force_of_creep() if self.pier.permanent_force_kN else 0.0

    def _force_of_creep(self) -> float:
        """Under a lasting force the pier creeps further over. This force at the top adds as much moment."""
        load, force = self.model.load(PERMANENT), abs(self.pier.permanent_force_kN)
        stretched, added = crept(self.model.case.laws, self.creep), 0.0
        for column in self.model.columns(self.steel, self.pier.lean + self.tilt):
            aged = column._replace(table=stretched.table, bounds=stretched.bounds)
            at_first, at_last = (free_cantilever.response(each, load, enough=force) for each in (column, aged))
            added = max(added, at_last.moment.max(initial=0.0) - at_first.moment.max(initial=0.0))
        return float(added) / self.pier.height_m

    def movement(self, combination: Combination) -> Movement:
        pier, actions = self.pier, self.model.case.actions
        of_creep = self._creep_force * max(combination.load.top, 0.0) / pier.permanent_load_kN
        return Movement(
            long_term=(actions.ageing.eps_shrinkage + actions.ageing.eps_creep) * pier.distance_in_service,
            short_term=combination.temperature * pier.eps_temperature * pier.distance_in_service + combination.extra,
            g=self.creep_gain * actions.g,
            friction=actions.friction / bearing.LOAD_FACTOR,
            guide=combination.guide + of_creep,
            horizontal=combination.horizontal._replace(force_along=combination.horizontal.force_along + of_creep),
            permanent_moment=self._permanent_moment,
        )

    def states(self, combination: Combination, is_seized: bool = False) -> list[State]:
        """For each sense of the tilt and each orientation. A seized bearing does not slide."""
        movement = self.movement(combination)
        if is_seized:
            movement = movement._replace(friction=float("inf"))
        return self.analysis.displaced(combination.load, movement, imperfections_along(self.pier, self.tilt))
