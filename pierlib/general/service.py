"""Where the deck leaves a pier at the serviceability limit state (SLS).

The stiffnesses are mean values, and no action has a partial factor. Units are m and kN.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from pierlib.caching import cached, cached_on_object
from pierlib.general import free_cantilever
from pierlib.general.biaxial.stages import HorizontalLoads
from pierlib.general.combinations import (
    LoadCombination,
    Movement,
    given_combinations,
    imperfections_along,
    without_wind,
)
from pierlib.general.pier_model import PERMANENT, AxialLoad, PierModel
from pierlib.general.states import Analysis, PierState
from pierlib.materials import en1992, laws
from pierlib.materials.laws import Laws, crept
from pierlib.materials.material import Material
from pierlib.pier import bearing
from pierlib.pier.base_resultant import base_resultant
from pierlib.pier.model import Pier
from pierlib.pier.reinforcement import Steel
from pierlib.section.bars_and_tendons import PrestressingSteel

_QUASI_PERMANENT = "quasi-permanent"


class ServiceCombination(NamedTuple):
    """The actions that act together at the serviceability limit state."""

    name: str
    load: AxialLoad
    temperature: float  # the share of the deck's thermal strain that acts
    horizontal: HorizontalLoads
    guide: float = 0.0  # the force that the pier must resist beside μ·N, as the bearing slides
    extra: float = 0.0  # any other short-term displacement

    @property
    def is_quasi_permanent(self) -> bool:
        """Return whether this is the quasi-permanent combination, and not a characteristic one.

        Crack widths and creep are judged in that combination, and the limits on stress in the characteristic ones.
        """
        return self.name == _QUASI_PERMANENT


def _characteristic(pier: Pier, ultimate: LoadCombination) -> Iterator[ServiceCombination]:
    """Yield the characteristic combinations that match an ultimate one, for the checks of stress at the SLS.

    The user gives only factored loads. They are divided by γG, the lowest factor that they can have, to err safely.
    There is one under the service load and one under the permanent load, since either may give the higher stress.
    A combination with its own concurrent axial load yields one, under that load without its factor.
    """
    permanent, permanent_moment = pier.permanent_load_kN, permanent_transverse_moment(pier)
    loads = {"service load": pier.service_load, "permanent load": permanent}
    if (concurrent := ultimate.heavy.top) == ultimate.light.top and ultimate.is_given:
        if concurrent < permanent:  # other actions lift the pier, and only their part has a factor to remove
            own_load = permanent + (concurrent - permanent) / pier.gamma_g
        else:  # nothing lifts the pier, so it carries at least its permanent load
            own_load = max(concurrent / pier.gamma_g, permanent)
        loads = {"its own load": own_load}
    horizontal = ultimate.horizontal.times(1 / pier.gamma_g)
    # The permanent part of the force along the deck is given unfactored, and always acts in full.
    horizontal = horizontal._replace(force_along=max(horizontal.force_along, abs(pier.permanent_force_kN)))
    if not ultimate.is_given:  # the combination without wind has no loads across the deck, but this moment always acts
        horizontal = horizontal._replace(moment_across=permanent_moment)
    # A sliding pier resists its bearing's friction μ·N and also these: the guides' friction, and the force on its top.
    guide = ultimate.guide_friction / pier.gamma_g + horizontal.force_along
    extra = pier.extra_displacement_m / pier.gamma_g
    for load_name, load in loads.items():
        name = f"characteristic, {ultimate.name}, {load_name}" if ultimate.is_given else f"characteristic, {load_name}"
        yield ServiceCombination(name, AxialLoad(load, 1.0), ultimate.temperature_share, horizontal, guide, extra)


def combinations(model: PierModel) -> list[ServiceCombination]:
    """Return the combinations for checking a pier's cracks and stresses at the SLS, the quasi-permanent one first.

    The characteristic ones follow: without wind, and then for each combination that the user gave.
    """
    pier, force = model.pier, abs(model.pier.permanent_force_kN)
    permanent = HorizontalLoads(moment_across=permanent_transverse_moment(pier), force_along=force)
    in_order = [ServiceCombination(_QUASI_PERMANENT, model.load(PERMANENT), pier.psi2_temperature, permanent, force)]
    for ultimate in (without_wind(model), *given_combinations(model)):
        in_order += _characteristic(pier, ultimate)
    return in_order


def permanent_transverse_moment(pier: Pier) -> float:
    """Return the permanent first-order moment across the deck, in kNm, which is taken to act at every level.

    It is the only transverse action in the quasi-permanent combination, and makes the pier creep across the deck.
    It is the largest that any combination states, or that the listed dead loads cause without their factor γG.
    """
    moments = [given.permanent_moment_kNm or 0.0 for given in pier.transverse_combinations]
    if pier.dead_loads:
        at_base = base_resultant(pier.dead_loads, pier.height_m).M_transverse
        at_top = sum(load.transverse_moment_kNm for load in pier.dead_loads)
        moments.append(max(abs(at_base), abs(at_top)) / pier.gamma_g)
    return max(moments, default=0.0)


@cached
def mean_laws(material: Material, tendons: PrestressingSteel | None) -> Laws:
    """Return the stress-strain laws with mean properties, for the stiffness at the serviceability limit state.

    The concrete follows EN 1992-1-1 eq. 3.14 with fcm, and has tension stiffening. A user's table stays as it is.
    With a low modulus the peak stress is capped, so that eq. 3.14 does not fall to zero before εcu1.
    """
    p = material.properties
    if material.concrete_table:
        concrete, stiffening = material.concrete_law(material.laws), material.stiffening()
    else:
        max_peak_stress = laws.sargin_factor(1.0, p.Ec_MPa, p.eps_c1) / (1.02 * p.eps_cu1 / p.eps_c1)
        concrete = laws.sargin(min(en1992.mean_strength(material.fck), max_peak_stress), p.Ec_MPa, p.eps_c1, p.eps_cu1)
        stiffening = laws.tension_stiffening(p.Ec_MPa, p.fctm_MPa, material.tension_stiffening)
    steel = material.steel_law(material.laws if material.steel_table else "nonlinear")
    return laws.pack(concrete, steel, stiffening, tendons.law("nonlinear", 1.0) if tendons else None)


@cached_on_object
def _with_mean_laws(model: PierModel) -> PierModel:
    """Return the same pier with mean stress-strain laws, so that its forces at the SLS come from its real stiffness."""
    section = model.pier.section
    tendons = section.prestressing_steel if section and section.tendons else None
    return model.with_laws(mean_laws(model.case.material, tendons))


@dataclass(frozen=True, eq=False)
class ServiceAnalysis:
    """The analysis of a reinforced pier at the serviceability limit state."""

    model: PierModel  # with the pier's own stress-strain laws; `analysis` has the mean ones
    steel: Steel
    creep_gain: float = 1.0  # multiplies the creep coefficient

    @property
    def pier(self) -> Pier:
        """Return the pier that is analysed."""
        return self.model.pier

    @property
    def tilt(self) -> float:
        """Return the size of the foundation's tilt in rad. It has no partial factor at the SLS."""
        return abs(self.pier.foundation_tilt)

    @property
    def creep(self) -> float:
        """Return the pier's creep coefficient φ at the SLS, times the factor for non-linear creep.

        That factor exceeds 1 only where the quasi-permanent compression is over 0.45·fck (EN 1992-1-1 3.1.4(4)).
        """
        return self.analysis.creep

    @cached_property
    def analysis(self) -> Analysis:
        """Return the pier's analysis in three dimensions with mean stress-strain laws, for its forces at the SLS.

        It has second order across the deck, unless a simplified method takes the pier as braced in that direction.
        """
        sways_across = self.pier.is_cantilever_across or not self.pier.uses_simplified_method
        return Analysis(_with_mean_laws(self.model), self.steel, sways_across, self.creep_gain)

    @cached_property
    def _permanent_moment(self) -> float:
        """Return the permanent first-order moment across the deck, in kNm, under which the pier creeps."""
        return permanent_transverse_moment(self.pier)

    @cached_property
    def _force_of_creep(self) -> float:
        """Return the horizontal force at the top, in kN, that represents creep under a permanent force along the deck.

        Under that permanent force the pier creeps further over, which raises its second-order moment.
        The force returned adds as much moment at the base.
        """
        if not self.pier.permanent_force_kN:
            return 0.0
        model = self.analysis.model
        load, force = model.load(PERMANENT), abs(self.pier.permanent_force_kN)
        crept_laws, added_moment = crept(model.laws, self.creep), 0.0
        for column in model.columns(self.steel, self.pier.lean + self.tilt):
            aged = column._replace(table=crept_laws.table, bounds=crept_laws.bounds)
            before_creep = free_cantilever.force_curve(column, load, stop_force=force)
            after_creep = free_cantilever.force_curve(aged, load, stop_force=force)
            added_moment = max(added_moment, after_creep.moment.max(initial=0.0) - before_creep.moment.max(initial=0.0))
        return float(added_moment) / self.pier.height_m

    def movement(self, combination: ServiceCombination) -> Movement:
        """Return what acts in a combination at the SLS: the deck's displacements (m), friction and loads (kN).

        None has a partial factor, since they serve the checks of cracks and stresses.
        Under a permanent force along the deck the pier creeps further over, which raises its second-order moment.
        A horizontal force with the same effect is therefore added, in proportion to the axial load.
        """
        pier, actions = self.pier, self.model.case.actions
        of_creep = self._force_of_creep * max(combination.load.top, 0.0) / pier.permanent_load_kN
        thermal = combination.temperature * pier.eps_temperature * pier.distance_in_service
        return Movement(
            long_term=(actions.ageing.eps_shrinkage + actions.ageing.eps_creep) * pier.distance_in_service,
            short_term=thermal + combination.extra,  # `extra` is any other displacement that the user gave
            g=self.creep_gain * actions.g,  # creep multiplies curvatures by 1 + g; the gain is for non-linear creep
            friction=actions.friction / bearing.LOAD_FACTOR,
            # The added force appears twice, but acts once. `force_along` only lengthens the push by its deflection.
            # `guide` only ends the push: it is what the pier resists beside the friction μ·N when the bearing slides.
            guide=combination.guide + of_creep,
            horizontal=combination.horizontal._replace(force_along=combination.horizontal.force_along + of_creep),
            permanent_moment=self._permanent_moment,
        )

    def states(self, combination: ServiceCombination, is_seized: bool = False) -> list[PierState]:
        """Return the pier's deflected shapes and section forces in a combination, to check cracks and stresses.

        There is one state for each foundation spring, each sense of the foundation's tilt, and each mirror image of an
        unsymmetric section, which stands for loads in the opposite sense.
        `is_seized` stops the bearing from sliding. That is no design situation, but a second way to pass: the bars may
        reach fyk under an imposed displacement, and only 0.8·fyk under a force such as friction (EN 1992-1-1 7.2(5)).
        Sliding only relieves a pier, so one that would pass without sliding is accepted.
        """
        movement = self.movement(combination)
        if is_seized:
            movement = movement._replace(friction=float("inf"))
        return self.analysis.displaced(combination.load, movement, imperfections_along(self.pier, self.tilt))
