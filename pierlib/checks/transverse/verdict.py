"""The verdict on a pier's combinations by a simplified method, and on its listed loads; and the summary of them all."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from pierlib.caching import cached_on_object
from pierlib.checks.axial import law_set_for_sections
from pierlib.checks.combinations import Verified, verified
from pierlib.checks.finding import Finding
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.transverse.combination import (
    BOTH_DIRECTIONS,
    Rating,
    caused_moments,
    rules_for,
    verify_combination,
)
from pierlib.checks.transverse.first_order import LEVELS
from pierlib.checks.working import Block, Step, Working
from pierlib.general.biaxial.collapse import Collapse, collapses
from pierlib.general.combinations import moments_across
from pierlib.general.unbraced import Unbraced
from pierlib.pier.model import Pier
from pierlib.rounding import finite
from pierlib.section.codes.aashto import EDITION
from pierlib.section.resistance import Resistance, section_laws
from pierlib.section.symmetry import is_mirror_symmetric

_TITLES = {
    "nominal_curvature": "EN 1992-1-1 5.8.8, nominal curvature",
    "nominal_stiffness": "EN 1992-1-1 5.8.7, nominal stiffness",
    "fip_1996": "FIP 1996",
    "moment_magnification": f"{EDITION}, moment magnification",
}


@dataclass(frozen=True)
class TransverseCheck:
    """`combination` names the combination or the set of dead loads that governs. `steps` are (title, steps) blocks."""

    utilisation: float
    governs: str
    combination: str
    reason: str
    method: str | None  # that of the combinations
    ratings: list[tuple[str, Rating]]
    collapses: list[Collapse]
    steps: list[tuple[str, list[Step]]]
    notes: list[str]
    worst_of_its_own: (
        tuple[float, str, str, str] | None
    )  # the first four fields, without the general method's combinations

    @property
    def safe(self) -> bool:
        return self.utilisation <= 1

    def summary(self) -> dict[str, Any]:
        """For JSON."""
        return {
            "safe": self.safe,
            "utilisation": finite(self.utilisation),
            "governs": self.governs,
            "combination": self.combination,
            "reason": self.reason,
            "method": self.method,
            "load_factor": finite(np.min([c.load_factor for c in self.collapses])) if self.collapses else None,
            "combinations": [
                {"name": name} | {key: v if isinstance(v, str) else finite(v) for key, v in rating._asdict().items()}
                for name, rating in self.ratings
            ],
            "collapses": [collapse.summary() for collapse in self.collapses],
        }


def needs_longitudinal(pier: Pier) -> bool:
    """Whether the longitudinal design's steel has a part in the check."""
    return any(combination.longitudinal_moment_kNm is None for combination in pier.simplified_combinations)


def assumptions(pier: Pier) -> Iterator[str]:
    """What an engineer should be told of how this pier is treated across the deck."""
    geometry = pier.shape_at().geometry
    if pier.simplified_combinations and pier.transverse_code == "aashto_1994":
        yield f"across the deck by {EDITION}; later editions changed φ, and its limits on reinforcement are not applied"
    if pier.simplified_combinations and pier.section and not is_mirror_symmetric(geometry):
        yield (
            "the section is not symmetric about both axes, so the code's second-order moment is only an estimate: "
            "the general method takes such a section as it is"
        )
    if pier.simplified_combinations and not pier.transverse_method and pier.transverse_code == "en1992":
        yield (
            "across the deck it is checked by nominal curvature, since the general method cannot follow a given "
            "transverse_length_factor or biaxial_exponent"
        )
    sets = (*(pier.dead_loads or ()), *(pier.live_loads or ()))
    if sets and not any(load.longitudinal_force_kN or load.longitudinal_moment_kNm for load in sets):
        yield (
            "WARNING: its live_loads act without the deck's displacement, and no load stands for the bearing's "
            "friction. Give them as a combination, which takes both"
        )


def _collapse_reason(collapse: Collapse) -> str:
    if np.isnan([collapse.load_factor, collapse.design_load_factor]).any():
        return "the general biaxial method did not converge"
    if collapse.load_factor == 0:
        return f"they alone bring collapse ({collapse.mode})"
    found = (
        f"collapse at {collapse.load_factor:.2f} times the live loads ({collapse.mode}, at {collapse.level_m:.1f} m)"
    )
    if collapse.resistance_factor == 1:
        return found
    return f"{found}, and at {collapse.design_load_factor:.2f} times once every load has γRd·γO"


def _collapse_steps(collapse: Collapse) -> list[Step]:
    w, clause = Working(), "EN 1992-1-1 5.8.6"
    w.add("φef", "φ times the dead loads' share of the moment, or 0 if worse", collapse.effective_creep, "", clause)
    w.add("λ", f"the factor on the live loads at collapse: {collapse.mode}", collapse.load_factor, "", clause)
    w.add(
        "γ", "γRd·γO with the non-linear laws; 1 with the design laws", collapse.resistance_factor, "", "EN 1992-2 5.7"
    )
    w.add("λd", "the same factor, with dead and live loads both times γ", collapse.design_load_factor)
    w.add("η", "1/{λd}", collapse.utilisation, "", "safe up to 1")
    return w.take()


def _general_rating(reinforced: Reinforced, found: Verified) -> Rating:
    """A combination's figures at its worst section.

    The moments are the design ones, without γRd·γO. The resistances are those on the design laws.
    A pier that fails under the design loads has no such moment across the deck, and shows the first-order one.
    """
    pier, combination, worst = reinforced.pier, found.combination, found.worst
    assert worst.state is not None
    used = f"uses {worst.utilisation:.1%} of its resistance" if worst.utilisation < np.inf else "it cannot"
    node = worst.node if isinstance(worst, Unbraced) and worst is found.on_design_laws else worst.state.outcome.end.node
    level, weight = float(worst.state.levels[node]), reinforced.case.actions.weight
    at_base = float(worst.state.axial[0])
    load = min(
        combination.design_loads.values(), key=lambda each: abs(each.top + each.weight_factor * weight - at_base)
    )
    states = reinforced.every_state(load, combination)
    across = [abs(state.moment_across[node]) for state in states if state.is_reached]
    across.append(abs(np.interp(level, LEVELS, moments_across(combination.horizontal, pier.height_m))))
    along = max(abs(state.moment[node]) for state in states)
    if combination.given_moment is not None and not node:
        along = combination.given_moment

    shape, axial = pier.shape_at(level), float(states[0].axial[node])
    laws = section_laws(reinforced.case.material, shape, law_set_for_sections(pier))
    resistances = Resistance(shape.geometry, laws, reinforced.steel.area(shape, level)).either_way(
        axial, BOTH_DIRECTIONS
    )
    moments = float(max(across)), float(along), *resistances.tolist()
    return Rating(
        worst.utilisation, found.governs, f"it must {found.task}, which {used}", level * pier.height_m, axial, *moments
    )


def _lower_moments(reinforced: Reinforced) -> Iterator[str]:
    """A warning for each combination whose given moment along the deck is under the one that the deck causes."""
    for combination in reinforced.combinations:
        if combination.given_moment is None:
            continue
        own = combination._replace(given_moment=None)
        found = [caused_moments(reinforced, own, load) for load in dict.fromkeys(own.design_loads.values())]
        caused = max(max(moments[:2]) for moments in found)
        if combination.given_moment < 0.99 * caused:
            at_least = "" if all(moments[2] for moments in found) else "at least "
            yield (
                f"WARNING: in {combination.name}, longitudinal_moment_kNm is taken as given, "
                f"{combination.given_moment:.0f} kNm, but the deck causes {at_least}{caused:.0f} kNm. "
                "Leave it out to design for that"
            )


@cached_on_object
def check_transverse(reinforced: Reinforced) -> TransverseCheck:
    """Every combination and every set of listed loads. The pier must have some, or use a simplified method."""
    pier, steel = reinforced.pier, reinforced.steel
    method, ratings, steps = "general" if pier.transverse_combinations else None, [], []
    if pier.simplified_combinations:
        rules = rules_for(pier, steel)
        method = rules.method
        for number, combination in enumerate(pier.simplified_combinations, 1):
            name = combination.name or f"combination {number}"
            rating, lines = verify_combination(rules, combination, reinforced)
            ratings.append((name, rating))
            steps.append((f"{combination.name or name.capitalize()}: {_TITLES[method]}", lines))
    own = [(rating.utilisation, rating.governs, name, rating.reason) for name, rating in ratings]
    found = collapses(pier, steel)
    for collapse in found:
        governs = "stability" if collapse.mode == "instability" else "transverse"
        own.append((collapse.utilisation, governs, collapse.name, _collapse_reason(collapse)))
        steps.append((f"The general biaxial method, under the {collapse.name}", _collapse_steps(collapse)))
    worst_own = max(own, key=lambda case: case[0], default=None)
    told = [case for i, case in enumerate(own) if case is worst_own or case[0] > 1 or i >= len(ratings)]
    notes = [f"across the deck, {name}: {reason}" for _, _, name, reason in told]

    general = [
        (each.combination.name, _general_rating(reinforced, each))
        for each in verified(reinforced)
        if each.combination.is_given
    ]
    cases = own + [(rating.utilisation, rating.governs, name, rating.reason) for name, rating in general]
    worst = max(cases, key=lambda case: case[0])
    return TransverseCheck(*worst, method, ratings or general, found, steps, notes, worst_own)


def notes_on_combinations(reinforced: Reinforced) -> list[str]:
    """What an engineer should be told of how the pier's combinations and listed loads are treated."""
    return [*_lower_moments(reinforced), *assumptions(reinforced.pier)]


def applies_to(pier: Pier) -> bool:
    """Return whether the pier has anything for this check: a simplified method across the deck, or listed loads."""
    return bool(pier.simplified_combinations or pier.live_loads)


def finding_of(reinforced: Reinforced, utilisation: float) -> Finding:
    """Return the finding on bending across the deck. Several formulas may govern, so its demand is a utilisation."""
    pier = reinforced.pier
    method = rules_for(pier, reinforced.steel).method if pier.simplified_combinations else None
    return Finding(
        name="transverse",
        title="Bending across the deck",
        clause=_TITLES[method].partition(",")[0] if method else "EN 1992-1-1 5.8.6",
        demand=utilisation,
        resistance=1.0,
        unit="",
        failing="the pier cannot carry the transverse loads",
        method="transverse",
    )


def verify(reinforced: Reinforced) -> list[Finding]:
    """Verify the pier by its simplified method across the deck, and under its listed loads. Return the worst case."""
    if not applies_to(reinforced.pier):
        return []
    result = check_transverse(reinforced)
    assert result.worst_of_its_own is not None
    utilisation, _, name, _ = result.worst_of_its_own
    working = [Block(*block) for block in result.steps]
    return [replace(finding_of(reinforced, utilisation), scenario=name, notes=result.notes, working=working)]
