"""The stresses up a pier in each combination of the serviceability limit state (SLS). Units are m, kN and MPa."""

import math
from typing import NamedTuple

import numpy as np

from pierlib.caching import cached_on_object
from pierlib.checks.combination_working import LOAD_WORDS
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.working import Working
from pierlib.general.pier_model import PierModel
from pierlib.general.service import ServiceAnalysis, ServiceCombination, combinations
from pierlib.general.states import PierState
from pierlib.materials.laws import KPA_PER_MPA
from pierlib.pier.model import Pier
from pierlib.pier.reinforcement import M2_PER_CM2
from pierlib.section.cracked import Sections, Stresses, elastic_stresses
from pierlib.status import OK

# The stresses are computed at these relative heights, 0 at the base and 1 at the top.
LEVELS = np.array([0, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.85, 1])
_LINEAR_CREEP_LIMIT = 0.45  # Creep is non-linear above this share of fck (EN 1992-1-1 3.1.4(4)).
_FIRST_CRACK_RATIO = 0.7  # This is fctk,0.05/fctm. Cracking may begin at this share of fctm.


class StressCase(NamedTuple):
    """A pier's stresses in one SLS combination, for one sense of the tilt and one orientation of the section.

    Each array has a value for each relative height of `LEVELS`. The stresses are NaN if the pier fails at the SLS.
    """

    combination: ServiceCombination
    service: ServiceAnalysis  # The SLS analysis that gave the state.
    state: PierState  # The pier's deflected shape and internal forces.
    sections: Sections
    steel_areas: np.ndarray  # The vertical reinforcement, in m².
    section_forces: np.ndarray  # Each row has N in kN, and the moments across and along the deck in kNm.
    permanent_share: float  # The share of those forces that causes creep.
    uncracked: Stresses
    cracked: Stresses
    max_tension: np.ndarray  # The largest tension in the uncracked section in any combination, in MPa.
    zeta: np.ndarray  # The degree of cracking ζ, from 0 for an uncracked section to 1 for a cracked one.

    @property
    def concrete_stress(self) -> np.ndarray:
        """The largest compression in the concrete at each height, in MPa, for the limit on its stress at the SLS.

        It is interpolated between the uncracked and the cracked section by the degree of cracking ζ, from 0 to 1.
        So it does not jump when the section cracks.
        """
        return self.uncracked.concrete + self.zeta * (self.cracked.concrete - self.uncracked.concrete)

    @property
    def steel_stress(self) -> np.ndarray:
        """The largest tension in a bar at each height, in MPa. It is zero where all the bars are compressed.

        The check of the bars' stress at the SLS compares it with its limit.
        It is interpolated between the uncracked and the cracked section by the degree of cracking ζ, from 0 to 1.
        """
        return np.maximum(self.uncracked.steel + self.zeta * (self.cracked.steel - self.uncracked.steel), 0.0)


class ServiceStresses(NamedTuple):
    """A pier's stresses in all its SLS combinations. The quasi-permanent combination comes first."""

    with_linear_creep: tuple[StressCase, ...]
    with_nonlinear_creep: tuple[StressCase, ...]  # The same cases in the same order, or none if that can do no harm.
    quasi_permanent_stress: float  # The concrete's largest compression in that combination, in MPa.
    nonlinear_creep_factor: float  # φnl/φ of EN 1992-1-1 eq. 3.7. It is 1 up to a stress of 0.45·fck.

    @property
    def every(self) -> tuple[StressCase, ...]:
        """All the cases to be verified at the SLS: those with linear creep, then any with non-linear creep.

        Creep relieves an imposed displacement but adds to the deflection under a force, so either kind may govern.
        """
        return self.with_linear_creep + self.with_nonlinear_creep


@cached_on_object
def _sections(model: PierModel) -> tuple[Sections, np.ndarray]:
    """Return the sections whose stresses at the SLS are computed, and the area of bars in each, in m², for Ω = 1 cm²/m.

    Ω is the vertical reinforcement per metre of the section's midline. Times Ω, the area is that of any amount.
    So the result is computed once, and serves every amount of reinforcement that a design tries.
    A tapered pier has a section for each relative height of `LEVELS`. Any other has one that serves all heights.
    """
    pier = model.pier
    shapes = [pier.shape_at(level) for level in LEVELS.tolist()] if pier.is_tapered else [model.case.base]
    stacked = Sections(*(np.array([getattr(shape.geometry, part) for shape in shapes]) for part in Sections._fields))
    return stacked, M2_PER_CM2 * np.array([shape.midline for shape in shapes])


def _section_forces(state: PierState) -> np.ndarray:
    """Return a row for each height of `LEVELS`, with N in kN and the moments across and along the deck in kNm.

    They are read from `state`, the pier's deflected shape and forces at the serviceability limit state (SLS).
    Each section's stresses are computed from them, so the moments are signed in the section's own axes.
    They are NaN if the pier failed or the analysis did not converge, so that the SLS checks fail.
    """
    forces = np.full((len(LEVELS), 3), np.nan)
    forces[:, 0] = np.interp(LEVELS, state.levels, state.axial)
    if state.status == OK and state.is_reached:
        forces[:, 1] = state.orientation.across * np.interp(LEVELS, state.levels, state.moment_across)
        forces[:, 2] = state.orientation.along * np.interp(LEVELS, state.levels, state.moment)
    return forces


def _permanent_share(quasi_permanent: PierState, state: PierState) -> float:
    """Return the share r, from 0 to 1, of a combination's actions that is permanent and so causes creep.

    The stresses at the SLS need it for the concrete's effective modulus, Ecm/(1 + φ·r).
    It is the base moment in the `quasi_permanent` combination over that in the analysed one, `state`: Mqp/Mchar.
    But it is at most the same ratio of the axial loads, which decides where the moments are small.
    """
    load_ratio = min(quasi_permanent.top_load / max(state.top_load, 1.0), 1.0)
    permanent_moment = math.hypot(quasi_permanent.moment[0], quasi_permanent.moment_across[0])
    moment = math.hypot(state.moment[0], state.moment_across[0])
    return float(permanent_moment / moment) if permanent_moment < load_ratio * moment else load_ratio


def _degree_of_cracking(tension: np.ndarray, fctm: float) -> np.ndarray:
    """Return the degree of cracking ζ, from 0 to 1, for the largest tension in the uncracked section, in MPa.

    Crack widths and stresses at the SLS are interpolated by ζ between the uncracked section (0) and the cracked (1).
    It rises linearly from 0 at fctk,0.05 = 0.7·fctm to 1 at fctm. This is pierlib's own rule.
    An abrupt step from uncracked to cracked would make the designs of similar piers differ erratically.
    """
    zeta = (tension - _FIRST_CRACK_RATIO * fctm) / ((1 - _FIRST_CRACK_RATIO) * fctm + 1e-9)
    return np.minimum(np.maximum(zeta, 0.0), 1.0)


def _stress_cases(reinforced: Reinforced, creep_factor: float, is_seized: bool) -> tuple[StressCase, ...]:
    """Return the pier's stresses in MPa in every service combination, for the checks of cracks and stresses.

    A combination has a case for each sense of the loads and of the foundation's tilt, and each soil stiffness.
    A second-order analysis gives N and both moments. Each section is then solved elastically, uncracked and cracked.
    A crack stays once it has formed, so at each height all cases share the cracking that the largest tension gives.
    `creep_factor` is over 1 for non-linear creep, which a compression over 0.45·fck causes (EN 1992-1-1 3.1.4(4)).
    With `is_seized` the bearing never slides. The limit on the bars' stress uses that case, as sliding only relieves.
    """
    pier, material = reinforced.pier, reinforced.case.material
    service = ServiceAnalysis(reinforced.model, reinforced.steel, creep_factor)
    sections, area_per_omega = _sections(reinforced.model)
    areas = reinforced.steel.at(LEVELS) * area_per_omega
    Ep = pier.section.prestressing_steel.Ep_MPa if pier.section else 0.0
    states_of = {combination: service.states(combination, is_seized) for combination in combinations(reinforced.model)}
    quasi_permanent_states = next(iter(states_of.values()))  # That combination always comes first.

    solutions, tensions = [], []
    for combination, states in states_of.items():
        for index, state in enumerate(states):
            forces, share = _section_forces(state), _permanent_share(quasi_permanent_states[index], state)
            # The effective modulus takes creep only for the quasi-permanent share of the moment.
            modulus = material.Ec / (1 + service.creep * share)
            uncracked, cracked = elastic_stresses(sections, areas, forces / KPA_PER_MPA, modulus, material.Es, Ep)
            solutions.append((combination, service, state, sections, areas, forces, share, uncracked, cracked))
            tensions.append(uncracked.face)
    max_tension = np.max(tensions, axis=0)
    zeta = _degree_of_cracking(max_tension, material.properties.fctm_MPa)
    return tuple(StressCase(*solution, max_tension, zeta) for solution in solutions)


@cached_on_object
def service_stresses(reinforced: Reinforced) -> ServiceStresses:
    """Return the pier's stresses in MPa in every service combination, for the checks of cracks and stresses.

    Creep is non-linear where the quasi-permanent compression is over 0.45·fck (EN 1992-1-1 3.1.4(4), eq. 3.7).
    The extra creep relieves an imposed displacement, but only where the stress is high, so that relief is ignored.
    It also lets a permanent force or a sliding bearing's friction deflect the pier further.
    A pier under such a force is therefore analysed with non-linear creep too.
    """
    linear = _stress_cases(reinforced, 1.0, is_seized=False)
    stress = float(np.max([case.concrete_stress.max() for case in linear if case.combination.is_quasi_permanent]))
    excess_ratio = min(stress / reinforced.case.material.fck, 1.0) - _LINEAR_CREEP_LIMIT
    creep_factor = float(np.exp(1.5 * excess_ratio)) if excess_ratio > 0 else 1.0
    is_under_force = reinforced.pier.permanent_force_kN or any(case.state.slides for case in linear)
    nonlinear = _stress_cases(reinforced, creep_factor, is_seized=False) if creep_factor > 1 and is_under_force else ()
    return ServiceStresses(linear, nonlinear, stress, creep_factor)


@cached_on_object
def cases_on_seized_bearing(reinforced: Reinforced) -> tuple[StressCase, ...]:
    """Return the pier's stresses at the SLS, in MPa, as if its bearing never slid. Creep is taken as linear.

    Friction is a force, so sliding lowers the limit on the bars' stress. But sliding only relieves the pier.
    So the pier also passes if these stresses meet the higher limit that holds for an imposed displacement.
    The cases are in the order of `ServiceStresses.with_linear_creep`.
    """
    return _stress_cases(reinforced, 1.0, is_seized=True)


def start_working(reinforced: Reinforced, case: StressCase, level: int) -> Working:
    """Return a record of the steps with which every check at the SLS begins on the calculation sheet.

    They lead from the deck's displacement to N and M, the concrete's effective modulus, and the degree of cracking.
    The check of a crack or a stress then adds its own steps, so that a checker can follow the whole calculation.
    The steps are for one `case`, and for the section whose index into `LEVELS` is `level`.
    """
    pier, material, ageing = reinforced.pier, reinforced.case.material, reinforced.case.actions.ageing
    state, service, combination = case.state, case.service, case.combination
    movement, fctm = service.movement(combination), material.properties.fctm_MPa
    w = Working(D=pier.distance_in_service, εT=pier.eps_temperature, εcs=ageing.eps_shrinkage, εcc=ageing.eps_creep)
    w.known |= {"φ": ageing.creep_coefficient, "Ecm": material.Ec, "Es": material.Es}
    w.known |= {"fck": material.fck, "fyk": material.fyk, "fctm": fctm, "μ": reinforced.case.actions.friction}
    creep_term = "{φ}"
    if service.creep_gain > 1:  # Creep is non-linear in this case: the gain is φnl/φ.
        stress = service_stresses(reinforced).quasi_permanent_stress
        w.add("σqp", "the concrete's largest quasi-permanent stress", stress, "MPa")
        w.add("φnl", "{φ}·exp(1.5·(min({σqp}/{fck}, 1) − 0.45))", service.creep, "", "EN 1992-1-1 (3.7)")
        creep_term = "{φnl}"
    if pier.distance_in_service != pier.distance_m:
        w.add("D", "the distance from the point of no movement, at the SLS", pier.distance_in_service, "m")
    w.add("ψ", "the combination factor on the temperature", combination.temperature)
    if combination.extra:
        w.add("ue", "the extra displacement, unfactored", combination.extra, "m")
    formula = "({εcs} + {εcc} + {ψ}·{εT})·{D}" + (" + {ue}" if combination.extra else "")
    w.add("u", formula, movement.long_term + movement.short_term, "m", "the deck's displacement")
    w.add("N,top", "the axial load at the top", state.top_load, "kN")
    for (symbol, description, unit), load in zip(LOAD_WORDS, combination.horizontal, strict=True):
        if load:
            w.add(symbol, f"{description}, unfactored", load, unit)
    if state.slides:  # The design friction μ holds a partial factor of 1.40, which is taken out at the SLS.
        w.add("μs", "{μ}/1.40", movement.friction, "", "the bearing slides")
    w.add("H", "the force at the top, with mean stiffnesses and creep", state.force, "kN", "general method")
    load, across, along = case.section_forces[level]
    w.add("N", "the axial load in this section", load, "kN")
    w.add("M", "the moment along the deck, with imperfection and second order", along, "kNm", "general method")
    if any(combination.horizontal.across):
        w.add("M,t", "the moment across the deck", across, "kNm", "general method")
    w.add("As", "the vertical reinforcement in this section", case.steel_areas[level], "m²")
    if not combination.is_quasi_permanent:
        # Only the lasting share r of the actions causes creep. The moments' ratio says little of that where they are
        # small and the axial load sets the stresses, so the axial loads' ratio caps it.
        w.add("r", "the quasi-permanent share of the base moment; at most N,perm/N,top", case.permanent_share)
        creep_term += "·{r}"
    w.add("Ec", f"{{Ecm}}/(1 + {creep_term})", material.Ec / (1 + service.creep * case.permanent_share), "MPa")
    w.add("σct", "the uncracked section's largest tension, in any combination", case.max_tension[level], "MPa")
    formula = "min(max(({σct}/{fctm} − 0.7)/0.3, 0), 1)" if fctm else "1 under any tension"
    remark = "0 is uncracked and 1 is cracked"
    if 0 < case.zeta[level] < 1:
        remark += "; the transition is pierlib's own rule, and no clause's"
    w.add("ζ", formula, case.zeta[level], "", remark)
    return w


def working_title(reinforced: Reinforced, case: StressCase, level: int) -> str:
    """Return the heading of a check at the SLS on the calculation sheet: the combination's name and the height in m.

    It tells the reader which load case and which section the steps below it belong to.
    """
    name = case.combination.name
    return f"{name[0].upper()}{name[1:]}, {LEVELS[level] * reinforced.pier.height_m:.1f} m above the base"


def remedy_for(pier: Pier) -> str:
    """Return the advice for a pier whose cracks or bar stresses are too large with any amount of reinforcement.

    A pier that is loaded by a force, such as a sliding bearing's friction, needs a stronger section.
    A pier that must follow the deck's displacement needs less depth instead, since its strains grow with its depth.
    """
    is_at_point_of_no_movement = not pier.distance_in_service  # The deck's shortening does not displace such a pier.
    if pier.bearing == "sliding" or pier.permanent_force_kN or is_at_point_of_no_movement:
        return "Enlarge the section, or use a stronger concrete"
    return "Let the bearing slide, or reduce the depth, so that the displacement strains the pier less"
