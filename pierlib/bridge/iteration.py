"""The iteration between the design of the piers and the equilibrium of the deck.

A pier's reinforcement sets its stiffness, and the stiffnesses set the actions on every pier.
So the piers are designed again until the reinforcement and the actions agree.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any, Self

from pierlib.bridge.balance import MAX_SWAY, Balance, SupportActions
from pierlib.bridge.deck import strains_of
from pierlib.bridge.model import LONGEST_DECK, Viaduct, pier_of
from pierlib.bridge.stiffness import SupportMember
from pierlib.bridge.support import Support
from pierlib.checks import steel_limits
from pierlib.checks.reinforced import Reinforced
from pierlib.errors import InputError
from pierlib.pier.model import Pier
from pierlib.pier.reinforcement import Steel
from pierlib.sizing.results import Design

Designer = Callable[[Sequence[Pier]], Iterable[Design]]  # returns the designs of several piers, in their order

_PRELIMINARY_ROUNDS = 4  # these design only the fixed piers, and may still lower the actions on them
MAX_ROUNDS = 30
_MARGIN = 0.03  # added to the sway and to the shift of the point of no movement, so that fewer rounds are needed
_OVERSHOOT = 0.5  # an action that must rise is raised by this fraction of the rise in addition, for the same reason
_INITIAL_REINFORCEMENT = 0.25  # a fixed pier starts with this fraction of its maximum reinforcement
_COLUMN_LIMITS = {  # the largest values that a pier's columns accept
    "distance_m": LONGEST_DECK, "service_distance_m": LONGEST_DECK, "extra_displacement_m": MAX_SWAY,
    "longitudinal_force_kN": 1e6, "permanent_force_kN": 1e6,
}  # fmt: skip


def provided_steel(design: Design) -> Steel:
    """Return the vertical reinforcement that a design's bars provide at the pier's base and top.

    The unit is cm² per metre of the section's midline. Where the design has no bars, its required amount is used.
    The bars that are really placed set the pier's stiffness, and so its share of the force along the deck.
    """
    ends = (design.distribution[0], design.distribution[-1])
    return Steel(*(end.bars.reinforcement_cm2_m if end.bars else end.reinforcement_cm2_m for end in ends))


def _steel_for_stiffness(pier: Pier, design: Design, slides: bool) -> Steel:
    """Return the reinforcement that sets a pier's stiffness when the deck's forces are next shared among the supports.

    The unit is cm² per metre of the section's midline. The result is normally what the design's bars provide.
    A pier with no feasible design has no bars, so it gets the minimum if its bearing slides.
    If it holds the deck it gets the maximum, so that its softness does not make other piers fail too.
    """
    if design.status == "ok":
        return provided_steel(design)
    omega = steel_limits.minimum_reinforcement(pier, 0.0) if slides else steel_limits.maximum_reinforcement(pier, 0.0)
    return Steel(omega, omega)


def _next_actions(designed_for: SupportActions, required: SupportActions) -> SupportActions:
    """Return the displacements and forces for which a pier is designed in the next round of a viaduct's design.

    New bars change the piers' stiffness, and so the deck's actions on them. The design is repeated until both agree.
    `designed_for` are the actions of the last round. `required` are those that the deck imposes with the new bars.
    An action that covers the required value is kept. Any other is raised past that value, to save further rounds.
    A pier that the other supports have come to brace loses its share of the force along the deck.
    """
    actions = designed_for
    if required.is_braced:
        actions = SupportActions(actions.distance_m, actions.extra_displacement_m, held_by_deck=True)
    raised: dict[str, Any] = {}
    for column, limit in _COLUMN_LIMITS.items():
        old, new = getattr(actions, column), getattr(required, column)
        if old is not None and new is not None and new > old:
            raised[column] = min(round(new + _OVERSHOOT * (new - old), 4), limit)
    actions = actions._replace(**raised)
    return actions._replace(permanent_force_kN=min(actions.permanent_force_kN, actions.longitudinal_force_kN))


class Iteration:
    """The state of a viaduct's design while the reinforcement and the actions are iterated. `run` iterates."""

    def __init__(self, viaduct: Viaduct, designer: Designer, stops_at_failure: bool = False) -> None:
        """Guess every pier's reinforcement, since the deck's first equilibrium needs a stiffness for each pier.

        `designer` is the function that designs the piers. Each dictionary is keyed by the support's name.
        With `stops_at_failure`, `run` designs no more piers once one has no feasible design, as the viaduct then fails.
        The search for the cheapest viaduct uses this to save time, since it needs only the verdict of such an option.
        """
        self.viaduct, self._designer, self._stops_at_failure = viaduct, designer, stops_at_failure
        self.strains = strains_of(viaduct.deck)
        self.members = {support.name: self._first_guess(support) for support in viaduct.supports}
        self.balance = Balance(viaduct, self.strains, tuple(self.members.values()))
        self.designed_for: dict[str, SupportActions] = {}  # the actions of each pier's latest design
        self.piers: dict[str, Pier] = {}  # each pier with those actions in its columns
        self.designs: dict[str, Design] = {}
        self.has_converged = False
        # The "fixed" piers are all that hold the deck along its length, on fixed bearings or on elastomeric ones.
        self._fixed_piers = [pier.name for pier in viaduct.piers if not pier.slides]
        self._braced_piers: set[str] = set()  # the fixed piers that the other fixed supports must hold

    def _first_guess(self, support: Support) -> SupportMember:
        """Return a support with the reinforcement that sets its stiffness before any pier has been designed.

        The actions on the piers depend on their stiffness, so the design of a viaduct must start from a guess.
        A pier with sliding bearings starts with the minimum reinforcement.
        Any other carries the force along the deck, so it starts with a fraction of the maximum if that is more.
        """
        if not support.is_pier:
            return SupportMember(support)
        pier = pier_of(support, self.viaduct.deck, self.strains)
        omega = steel_limits.minimum_reinforcement(pier, 0.0)
        if not support.slides:
            omega = max(omega, _INITIAL_REINFORCEMENT * steel_limits.maximum_reinforcement(pier, 0.0))
        return SupportMember(support, Reinforced(pier, Steel(omega, omega)))

    @property
    def failed_piers(self) -> list[str]:
        """Return the names of the piers that have no feasible design for their latest actions."""
        return [name for name, design in self.designs.items() if design.status != "ok"]

    def _design_piers(self, actions: dict[str, SupportActions], may_stop: bool = False) -> None:
        """Design each pier whose actions have changed, and then update the deck's equilibrium for the new bars.

        This is one round of a viaduct's design: the bars set the piers' stiffness, and so their share of the forces.
        With `may_stop`, the work ends at the first sliding pier that has no feasible design, as the viaduct then fails.
        A failed pier that holds the deck does not end it, since that pier may yet pass if the others brace it.
        """
        changed = [self.members[name].support for name in actions if actions[name] != self.designed_for.get(name)]
        # The sliding piers come last, and the tallest of them first, since it is the most likely to end the work.
        changed.sort(key=lambda support: (support.slides, -support.height_m))
        deck = self.viaduct.deck
        piers = [pier_of(support, deck, self.strains, **actions[support.name]._asdict()) for support in changed]
        # Without their names, identical piers compare as equal, and so are designed only once.
        unnamed_piers = [pier.model_copy(update={"name": "pier"}) for pier in piers]
        for support, pier, design in zip(changed, piers, self._designer(unnamed_piers), strict=True):
            name = support.name
            self.designed_for[name], self.piers[name] = actions[name], pier
            self.designs[name] = replace(design, name=name)
            if design.status != "ok" and may_stop and support.slides:
                return
            # The next round needs a stiffness even for a failed pier, so that pier is assumed some reinforcement.
            steel = _steel_for_stiffness(pier, design, support.slides)
            self.members[name] = SupportMember(support, Reinforced(pier, steel))
        self.balance = Balance(self.viaduct, self.strains, tuple(self.members.values()))

    def _required_actions(self, names: Iterable[str], margin: float = 0.0) -> dict[str, SupportActions]:
        """Return the displacements and forces that the deck imposes on the named piers, with the bars they have so far.

        The viaduct's design is repeated until every pier is designed for at least these actions.
        `margin` is a fraction added to the deck's sway and to the shift of its point of no movement, to save rounds.
        Raise an InputError if the piers must share so large a force that a load probably has the wrong unit.
        """
        balance = self.balance
        implausible_force = _COLUMN_LIMITS["longitudinal_force_kN"] / 2  # well within what a pier's input accepts
        # If a rigid abutment holds the deck, it takes the whole force, and none of it enters a pier's input.
        if not balance.is_rigid and balance.force > implausible_force:
            raise InputError(f"braking and friction add up to {balance.force:.0f} kN; is a load's unit wrong?")
        # A braced pier is one that the other supports hold. It gets the deck's sway in place of a share of the force.
        return {
            name: balance.actions_on_pier(self.members[name], margin, is_braced=name in self._braced_piers)
            for name in names
        }

    def _needs_bracing(self, name: str) -> bool:
        """Return whether a pier that holds the deck has failed in a way that bracing by the others could prevent.

        A braced pier takes no share of the force along the deck, and the deck holds its top.
        That helps if the pier is not stable as an unbraced cantilever.
        It also helps if the pier fails under less than half of an equal share, which is of little use to the others.
        """
        equal_share = self.balance.force / len(self.balance.fixed_supports)
        has_small_share = self.designed_for[name].longitudinal_force_kN < equal_share / 2
        causes = ("stability", "longitudinal_force") if has_small_share else ("stability",)
        return name in self.failed_piers and self.designs[name].governs in causes

    def _brace_slender_piers(self) -> bool:
        """Mark the piers that are too slender to hold the deck as braced by the others, and return whether any is new.

        Such a pier has failed as an unbraced cantilever, but may pass when the deck holds its top.
        Nothing is marked if no support with fixed or elastomeric bearings would be left to do the bracing.
        """
        braced = self._braced_piers | {name for name in self._fixed_piers if self._needs_bracing(name)}
        if braced == self._braced_piers or len(braced) == len(self.balance.fixed_supports):
            return False
        self._braced_piers = braced
        return True

    def _raised_for_stability(self, actions: dict[str, SupportActions], attempt: int) -> dict[str, SupportActions]:
        """Return the piers' actions, with larger forces along the deck if the supports that hold it fail together.

        Piers that each carry their share may still fail together, as they reach their shares at different sways.
        Larger forces give those piers more reinforcement when they are designed again.
        The increase follows the excess utilisation, grows with each `attempt`, and is at most 50 %.
        """
        stability = self.balance.combined_stability
        if stability is None or stability.passes:
            return actions
        factor = 1 + min((stability.utilisation - 0.99) * 1.5**attempt, 0.5)
        limit = _COLUMN_LIMITS["longitudinal_force_kN"]
        return {
            name: on_pier._replace(longitudinal_force_kN=min(round(factor * on_pier.longitudinal_force_kN, 1), limit))
            for name, on_pier in actions.items()
        }

    def run(self) -> Self:
        """Design the piers until each is designed for at least the actions that the deck imposes with the final bars.

        Several rounds are needed, because the bars set the piers' stiffness, and the stiffness sets the actions.
        Preliminary rounds design only the piers with fixed or elastomeric bearings, which set the deck's sway.
        The main rounds then design every pier. They only raise the actions, so they cannot oscillate.
        A pier that is too slender to hold the deck is tried again as braced: the other supports then hold its top
        through the deck, and take its share of the force.
        Return this object. `has_converged` stays False if a failure stops the work, or if the rounds run out.
        """
        if not self.balance.is_rigid:  # a rigid abutment leaves no sway and no shares for these rounds to find
            for _ in range(_PRELIMINARY_ROUNDS):
                self._design_piers(self._required_actions(self._fixed_piers, _MARGIN))
                self._brace_slender_piers()

        actions = self._required_actions((pier.name for pier in self.viaduct.piers), _MARGIN)
        stability_attempts = 0
        for _ in range(MAX_ROUNDS):
            self._design_piers({name: actions[name] for name in self._fixed_piers})
            has_fixed_pier_failed = any(name in self._fixed_piers for name in self.failed_piers)
            if has_fixed_pier_failed and self._brace_slender_piers():
                has_fixed_pier_failed = False  # the pier is tried again, braced, in the next round
            if has_fixed_pier_failed and self._stops_at_failure:
                break
            self._design_piers(actions, may_stop=self._stops_at_failure)
            failed = set(self.failed_piers)
            if has_fixed_pier_failed or (self._stops_at_failure and failed - self._braced_piers):
                break

            # A pier that has been designed as braced stays braced.
            self._braced_piers |= {name for name in self._fixed_piers if actions[name].is_braced} - failed
            to_update = [name for name in actions if name not in failed or name in self._braced_piers]
            actions = dict(self.designed_for)
            for name, required in self._required_actions(to_update).items():
                actions[name] = _next_actions(actions[name], required)
            if actions == self.designed_for:
                # The actions have settled. If the piers that hold the deck still fail together, their forces rise.
                actions = self._raised_for_stability(actions, stability_attempts)
                stability_attempts += 1
            if actions == self.designed_for:
                self.has_converged = True
                break
        return self
