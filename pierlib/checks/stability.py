"""The pier is stable as an unbraced cantilever, along the deck and across it (EN 1992-1-1 5.8.6).

Friction may push a pier, but it never holds it up (EN 1337-1 6.2). Units are m and kN.
"""

from collections.abc import Callable, Iterator

import numpy as np

from pierlib.checks.finding import Finding
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.working import Block
from pierlib.general import unbraced
from pierlib.general.analysis import DESIGN, FACTORED, Load
from pierlib.general.combinations import LoadCombination, effective_creep, imperfections_along, movements, slope_of
from pierlib.general.states import State
from pierlib.pier import foundation
from pierlib.pier.actions import strength_factor
from pierlib.pier.model import Pier

_PRECISION = 1.01  # of the load at which the pier is no longer stable; it is never overrated
_HELD_GAIN = (2 / 0.7) ** 2  # on the buckling load, where the top is held
_SOME_FORCE = 1e-4  # of the load: a quick trial stops once the pier pushes back with so much
_AMPLE = 2.0  # a quick trial raises the imperfection no further than by this factor


def verify(reinforced: Reinforced) -> list[Finding]:
    pier, found = reinforced.pier, [_standing(reinforced)]
    if pier.bearing == "sliding" and (pier.distance_m > 0 or pier.extra_displacement_m > 0):
        given = reinforced.with_loads_along[1:] if pier.uses_simplified_method else reinforced.combinations
        for combination in (reinforced.without_wind, *given):
            found += _pushing_back(reinforced, combination) if combination.given_moment is None else ()
    return found


def _remedy(pier: Pier, is_across: bool = False) -> str:
    if is_across:
        return "Enlarge its width"
    if pier.held_by_deck:
        return "Enlarge the section"
    return "Enlarge its depth, or fix it to a deck that an abutment holds (held_by_deck)"


def _standing(reinforced: Reinforced) -> Finding:
    """A stable equilibrium under the axial load times γRd·γO, with creep and the imperfection in either direction."""
    pier, model = reinforced.pier, reinforced.model
    load = model.load(FACTORED)

    def reserve(factor: float, is_across: bool, enough: float = 1.0) -> float:
        """The factor on the imperfection with which the pier is still stable, under `factor` times the load."""
        raised = Load(factor * load.top, factor * load.weight_factor)
        return 1 / unbraced.standing(reinforced.analysis, raised, is_across, enough).utilisation

    has_two_directions = reinforced.analysis.sways_across and not _is_far_stiffer_across(pier)
    if reinforced.is_quick:
        along, across = reserve(1.0, False, _AMPLE), reserve(1.0, True, _AMPLE) if has_two_directions else np.inf
    else:
        along = across = _largest_factor(lambda factor: reserve(factor, False))
        if has_two_directions and along and reserve(along, True) < 1:
            across = _largest_factor(lambda factor: reserve(factor, True))
    resistance = load.top * min(along, across)
    is_across = across < along or _is_weaker_across(pier, across == along < 1)

    actions = reinforced.case.actions
    w = reinforced.working(Np=actions.Np, Nd=actions.Nd, φ=actions.ageing.creep_coefficient)
    w.known |= {"N,max": pier.design_load_kN, "γRd·γO": strength_factor(pier)}
    w.add("NEd", "{γRd·γO}·{N,max}" if strength_factor(pier) > 1 else "{N,max}", load.top, "kN", "EN 1992-2 5.7")
    if reinforced.keeps_working:
        w.add("φef", "{φ}·{Np}/{Nd}", effective_creep(model, model.load(DESIGN)), "", "EN 1992-1-1 5.8.4")
    w.add("θ", "the imperfection, with the foundation's factored tilt", slope_of(model), "rad")
    how = "free across the deck" if is_across else "held at its top" if pier.held_by_deck else "free"
    w.add("NRd", f"the largest load at the top under which it stands {how}", resistance, "kN", "general method")
    return Finding(
        name="stability",
        title="Stability",
        clause="EN 1992-1-1 5.8.6",
        demand=load.top,
        resistance=resistance,
        unit="kN",
        failing=f"the pier cannot stand {how} under its factored load of {load.top:.0f} kN",
        remedy=_remedy(pier, is_across),
        method="general",
        notes=list(_notes(pier)),
        working=[Block(f"Standing {how}, with the concrete's strains times 1 + φef", w.take())],
    )


def _is_far_stiffer_across(pier: Pier) -> bool:
    """Whether a pier that stands along the deck is sure to stand across it."""
    if pier.section or pier.held_by_deck or pier.relieving_friction or foundation.stiffness(pier, across=True) < np.inf:
        return False
    ends = (pier.shape_at(level).geometry for level in (0.0, 1.0))
    return all(geometry.inertia_across > 2 * geometry.inertia for geometry in ends)


def _is_weaker_across(pier: Pier, fails_alike: bool) -> bool:
    """A pier that buckles with no imperfection fails in both analyses alike. Its shape then tells the direction."""
    geometry = pier.shape_at().geometry
    along = geometry.inertia * (_HELD_GAIN if pier.held_by_deck else 1.0)
    return fails_alike and not pier.uses_simplified_method and geometry.inertia_across < 0.999 * along


def _largest_factor(reserve: Callable[[float], float]) -> float:
    """The largest factor on the load under which the pier stands. It is 1 or more exactly if the pier stands at 1."""
    low, high = 0.0, np.inf
    trial = 1.0
    while high > _PRECISION * low and high > 0.01:
        low, high = (trial, high) if reserve(trial) >= 1 else (low, trial)
        trial = 3 * low if high == np.inf else high / 2 if low == 0 else np.sqrt(low * high)
    return float(low)


def _notes(pier: Pier) -> Iterator[str]:
    if pier.relieving_friction and not pier.held_by_deck:
        yield (
            f"WARNING: a friction of {pier.relieving_friction:g} is relied on to hold it up. EN 1337-1 6.2 allows none "
            "from four bearings or fewer, and a good bearing may have very little"
        )
    if pier.held_by_deck:
        yield "it is taken as held by the deck: something else must hold the deck, against this pier's lean too"


def _last_pushing_back(state: State, min_force: float) -> float | None:
    """The farthest displacement at which H is at least `min_force`; None if it is so until the pier fails."""
    u, spare = state.beyond[:, 0], state.beyond[:, 1] - min_force
    pushing = np.flatnonzero(spare >= 0)
    if not len(pushing):
        return 0.0
    last = pushing[-1]
    if last == len(u) - 1:
        return None
    return float(u[last] + (u[last + 1] - u[last]) * spare[last] / (spare[last] - spare[last + 1]))


def _pushes_back_in_plane(reinforced: Reinforced, min_force: float) -> bool:
    """Whether the pier still pushes back at the end of scenario B, which goes further under no less load."""
    scenarios = reinforced.scenarios
    result = scenarios.get("B") or scenarios["B_factored"]
    return not reinforced.pier.section and result.displacement < 1 and result.H_uls > min_force + 0.002 * result.load


def _pushing_back(reinforced: Reinforced, combination: LoadCombination) -> Iterator[Finding]:
    """Where the deck leaves it in scenario B, the pier must not slide on under its own load."""
    pier, model, load = reinforced.pier, reinforced.model, combination.heavy
    *_, movement = movements(model, combination).values()
    min_force = -pier.relieving_friction * load.top
    if not combination.is_given and _pushes_back_in_plane(reinforced, min_force):
        return
    enough = min_force + _SOME_FORCE * abs(load.top) if reinforced.is_quick else np.inf
    for state in reinforced.analysis.displaced(load, movement, imperfections_along(pier, model.tilt), beyond_to=enough):
        farthest = _last_pushing_back(state, min_force) if state.is_reached else None
        if farthest is None:  # the pier fails first, which is the displacement check's matter
            continue
        w = reinforced.working()
        w.add("u", "the farthest that the deck drags the top, at the design load", state.u, "m", "scenario B")
        w.add("H", "the force with which the pier pushes back there", state.force, "kN", "general method")
        if farthest:
            w.add("u0", "the displacement from which it no longer pushes back", farthest, "m", "general method")
        with_loads = f", in {combination.name}" if combination.is_given else ""
        yield Finding(
            name="stability",
            title="Stability",
            clause="EN 1337-1 6.2",
            demand=state.u,
            resistance=farthest,
            unit="m",
            failing=(
                f"where the deck drags it{with_loads}, the pier no longer pushes back, and only friction holds it up"
            ),
            remedy=_remedy(pier),
            method="general",
            scenario="B",
            working=[Block(f"Pushing back where the deck leaves it{with_loads}", w.take())],
        )
