"""The stresses up a pier in each combination in service. Units are m, kN and MPa."""

import math
from typing import NamedTuple

import numpy as np

from pierlib.caching import cached_on_object
from pierlib.checks.combination_working import LOAD_WORDS
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.working import Working
from pierlib.general.analysis import PierModel
from pierlib.general.service import Combination, InService, combinations
from pierlib.general.states import State
from pierlib.materials.laws import KPA_PER_MPA
from pierlib.pier.model import Pier
from pierlib.pier.reinforcement import M2_PER_CM2
from pierlib.section.cracked import Sections, Stresses, elastic_stresses
from pierlib.status import OK

LEVELS = np.array([0, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.85, 1])  # shares of the height
LINEAR_CREEP_LIMIT = 0.45  # of fck, EN 1992-1-1 3.1.4(4)
FIRST_CRACK = 0.7  # fctk,0.05 over fctm


class Stressed(NamedTuple):
    """One combination, for one way of pushing. The arrays are over LEVELS, and NaN where the pier fails in service."""

    combination: Combination
    service: InService
    state: State
    sections: Sections
    steel_areas: np.ndarray
    actions: np.ndarray  # N, and the moments across and along the deck
    lasting: float  # the share of the actions that causes creep
    whole: Stresses
    cracked: Stresses
    tension: np.ndarray  # the largest that the whole section meets, in any combination
    cracking: np.ndarray  # ζ, from 0 for a whole section to 1 for a cracked one

    @property
    def concrete(self) -> np.ndarray:
        return self.whole.concrete + self.cracking * (self.cracked.concrete - self.whole.concrete)

    @property
    def steel(self) -> np.ndarray:
        return np.maximum(self.whole.steel + self.cracking * (self.cracked.steel - self.whole.steel), 0.0)


def worst_level(values: np.ndarray) -> int:
    """The lowest of the largest; a NaN counts as the largest."""
    return int(values.argmax())


@cached_on_object
def _sections(model: PierModel) -> tuple[Sections, np.ndarray]:
    """The sections at LEVELS, and the steel's area in each for a unit Ω."""
    pier = model.pier
    shapes = [pier.shape_at(level) for level in LEVELS.tolist()] if pier.is_tapered else [model.case.base]
    stacked = Sections(*(np.array([getattr(shape.geometry, part) for shape in shapes]) for part in Sections._fields))
    return stacked, M2_PER_CM2 * np.array([shape.midline for shape in shapes])


def _actions(state: State) -> np.ndarray:
    """N and the two moments at LEVELS, in the section's own axes."""
    actions = np.full((len(LEVELS), 3), np.nan)
    actions[:, 0] = np.interp(LEVELS, state.levels, state.axial)
    if state.status == OK and state.is_reached:
        actions[:, 1] = state.orientation.across * np.interp(LEVELS, state.levels, state.moment_across)
        actions[:, 2] = state.orientation.along * np.interp(LEVELS, state.levels, state.moment)
    return actions


def _permanent_share(quasi_permanent: State, state: State) -> float:
    """Mqp/Mchar; but no more than the permanent share of the load, which decides where the moments are small."""
    by_load = min(quasi_permanent.top_load / max(state.top_load, 1.0), 1.0)
    lasting, whole = (math.hypot(each.moment[0], each.moment_across[0]) for each in (quasi_permanent, state))
    return float(lasting / whole) if lasting < by_load * whole else by_load


def _cracking(tension: np.ndarray, fctm: float) -> np.ndarray:
    """A section may crack from fctk,0.05 on, and has by fctm. A sudden step there would make designs erratic."""
    return np.minimum(np.maximum((tension - FIRST_CRACK * fctm) / ((1 - FIRST_CRACK) * fctm + 1e-9), 0.0), 1.0)


def _analyse(reinforced: Reinforced, creep_gain: float, is_seized: bool) -> list[Stressed]:
    pier, material = reinforced.pier, reinforced.case.material
    service = InService(reinforced.model, reinforced.steel, creep_gain)
    sections, area_per_omega = _sections(reinforced.model)
    areas = reinforced.steel.at(LEVELS) * area_per_omega
    Ep = pier.section.prestressing_steel.Ep_MPa if pier.section else 0.0
    states = {combination: service.states(combination, is_seized) for combination in combinations(reinforced.model)}
    quasi_permanent = next(iter(states.values()))

    solved = []
    for combination, ways in states.items():
        for way, state in enumerate(ways):
            actions, lasting = _actions(state), _permanent_share(quasi_permanent[way], state)
            modulus = material.Ec / (1 + service.creep * lasting)
            stresses = elastic_stresses(sections, areas, actions / KPA_PER_MPA, modulus, material.Es, Ep)
            solved.append((combination, service, state, sections, areas, actions, lasting, *stresses))
    tension = np.max([whole.face for *_, whole, _ in solved], axis=0)  # a crack, once formed, stays
    cracking = _cracking(tension, material.properties.fctm_MPa)
    return [Stressed(*each, tension, cracking) for each in solved]


class Service:
    """A pier's combinations in service. `linear` takes its creep coefficient as it is.

    Non-linear creep relieves a pier of imposed displacement, but only where the stress is high, so it earns no credit.
    It also lets a force push the pier further over: `every` then holds each combination with it too.
    """

    def __init__(self, reinforced: Reinforced) -> None:
        self._reinforced = reinforced
        self.linear = _analyse(reinforced, 1.0, is_seized=False)
        lasting = [each.concrete.max() for each in self.linear if each.combination.is_quasi_permanent]
        self.creep_stress = float(np.max(lasting))
        excess = min(self.creep_stress / reinforced.case.material.fck, 1.0) - LINEAR_CREEP_LIMIT
        self.creep_gain = float(np.exp(1.5 * excess)) if excess > 0 else 1.0  # EN 1992-1-1 (3.7)
        is_forced = reinforced.pier.permanent_force_kN or any(each.state.slides for each in self.linear)
        self.every = self.linear
        if self.creep_gain > 1 and is_forced:
            self.every = self.linear + _analyse(reinforced, self.creep_gain, is_seized=False)

    def seized(self) -> list[Stressed]:
        """As `linear`, on a bearing that does not slide."""
        return _analyse(self._reinforced, 1.0, is_seized=True)


@cached_on_object
def service_of(reinforced: Reinforced) -> Service:
    """Return the pier's stresses in every combination of the serviceability limit state."""
    return Service(reinforced)


def write_state(reinforced: Reinforced, stressed: Stressed, level: int) -> Working:
    """The steps that lead to the stresses in one section."""
    pier, material, ageing = reinforced.pier, reinforced.case.material, reinforced.case.actions.ageing
    state, service, combination = stressed.state, stressed.service, stressed.combination
    movement, fctm = service.movement(combination), material.properties.fctm_MPa
    w = Working(D=pier.distance_in_service, εT=pier.eps_temperature, εcs=ageing.eps_shrinkage, εcc=ageing.eps_creep)
    w.known |= {"φ": ageing.creep_coefficient, "Ecm": material.Ec, "Es": material.Es}
    w.known |= {"fck": material.fck, "fyk": material.fyk, "fctm": fctm, "μ": reinforced.case.actions.friction}
    creep = "{φ}"
    if service.creep_gain > 1:
        w.add("σqp", "the largest quasi-permanent stress in concrete", service_of(reinforced).creep_stress, "MPa")
        w.add("φnl", "{φ}·exp(1.5·(min({σqp}/{fck}, 1) − 0.45))", service.creep, "", "EN 1992-1-1 (3.7)")
        creep = "{φnl}"
    if pier.distance_in_service != pier.distance_m:
        w.add("D", "the distance from the point of no movement, in service", pier.distance_in_service, "m")
    w.add("ψ", "the share of the temperature that acts", combination.temperature)
    if combination.extra:
        w.add("ue", "the further displacement, unfactored", combination.extra, "m")
    formula = "({εcs} + {εcc} + {ψ}·{εT})·{D}" + (" + {ue}" if combination.extra else "")
    w.add("u", formula, movement.long_term + movement.short_term, "m", "the deck's displacement")
    w.add("N,top", "the load at the top", state.top_load, "kN")
    for (symbol, words, unit), load in zip(LOAD_WORDS, combination.horizontal, strict=True):
        if load:
            w.add(symbol, f"{words}, unfactored", load, unit)
    if state.slides:
        w.add("μs", "{μ}/1.40", movement.friction, "", "the bearing slides")
    w.add("H", "the force at the top, with mean stiffnesses and creep", state.force, "kN", "general method")
    load, across, along = stressed.actions[level]
    w.add("N", "the axial load in this section", load, "kN")
    w.add("M", "its moment along the deck, with the lean and second order", along, "kNm", "general method")
    if any(combination.horizontal.across):
        w.add("M,t", "its moment across the deck", across, "kNm", "general method")
    w.add("As", "the vertical steel in this section", stressed.steel_areas[level], "m²")
    if not combination.is_quasi_permanent:
        w.add("r", "the lasting share of the base moment; at most N,perm/N,top", stressed.lasting)
        creep += "·{r}"
    w.add("Ec", f"{{Ecm}}/(1 + {creep})", material.Ec / (1 + service.creep * stressed.lasting), "MPa")
    w.add("σct", "the largest tension in the whole section, in any combination", stressed.tension[level], "MPa")
    formula = "min(max(({σct}/{fctm} − 0.7)/0.3, 0), 1)" if fctm else "1 under any tension"
    origin = "0 is uncracked and 1 is cracked"
    if 0 < stressed.cracking[level] < 1:
        origin += "; the line between them is pierlib's own rule, and no clause's"
    w.add("ζ", formula, stressed.cracking[level], "", origin)
    return w


def title_of(reinforced: Reinforced, stressed: Stressed, level: int) -> str:
    name = stressed.combination.name
    return f"{name[0].upper()}{name[1:]}, {LEVELS[level] * reinforced.pier.height_m:.1f} m above the base"


def remedy_for(pier: Pier) -> str:
    """For a check in service that no steel meets."""
    if pier.bearing == "sliding" or pier.permanent_force_kN or not pier.distance_in_service:
        return "Enlarge the section, or use a stronger concrete"
    return "Let the bearing slide, or lessen the depth, so that the displacement strains it less"
