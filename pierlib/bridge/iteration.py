"""Steel sets the piers' stiffness, and stiffness what each pier must take: find a state in which both agree."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

from pierlib.bridge.balance import MAX_SWAY, Balance, Demand
from pierlib.bridge.deck import strains_of
from pierlib.bridge.model import LONGEST_DECK, Viaduct, pier_of
from pierlib.bridge.stiffness import ProvidedReinforcement
from pierlib.bridge.support import Support
from pierlib.checks import steel_limits
from pierlib.checks.reinforced import Reinforced
from pierlib.errors import InputError
from pierlib.pier.model import Pier
from pierlib.pier.reinforcement import Steel
from pierlib.sizing.results import Design

Designer = Callable[[Sequence[Pier]], Iterable[Design]]

_FREE_ROUNDS = 4  # for the fixed piers alone, in which what is asked of them may still fall
MAX_ROUNDS = 30
_MARGIN = 0.03  # on the sway and on the shift of the point of no movement, so that one more round is seldom needed
_OVERSHOOT = 0.5  # of a rise in what is asked, for the same reason
_FIRST_STEEL = 0.25  # of the most allowed: the first guess for a fixed pier
_MOST = {  # the limits of a pier's columns
    "distance_m": LONGEST_DECK, "service_distance_m": LONGEST_DECK, "extra_displacement_m": MAX_SWAY,
    "longitudinal_force_kN": 1e6, "permanent_force_kN": 1e6,
}  # fmt: skip


def provided_steel(design: Design) -> Steel:
    """That of the bars finally given, at the base and at the top."""
    ends = (design.distribution[0], design.distribution[-1])
    return Steel(*(level.bars.reinforcement_cm2_m if level.bars else level.reinforcement_cm2_m for level in ends))


def _raised(asked: Demand, needed: Demand) -> Demand:
    """What was asked, if it covers what is needed; else somewhat more than is needed."""
    if needed.is_only_moved:
        asked = Demand(asked.distance_m, asked.extra_displacement_m, held_by_deck=True)
    raised: dict[str, Any] = {}
    for name, most in _MOST.items():
        old, new = getattr(asked, name), getattr(needed, name)
        if old is not None and new is not None and new > old:
            raised[name] = min(round(new + _OVERSHOOT * (new - old), 4), most)
    asked = asked._replace(**raised)
    return asked._replace(permanent_force_kN=min(asked.permanent_force_kN, asked.longitudinal_force_kN))


class Iteration:
    """`run` designs the piers until each is designed for at least what the deck asks of it with the bars finally given.

    `stops_at_failure` leaves the rest undesigned once the viaduct is known to fail; the verdict is the same.
    """

    def __init__(self, viaduct: Viaduct, designer: Designer, stops_at_failure: bool = False) -> None:
        self.viaduct, self._designer, self._stops_at_failure = viaduct, designer, stops_at_failure
        self.strains = strains_of(viaduct.deck)
        self.built = {support.name: self._first_guess(support) for support in viaduct.supports}
        self.balance = Balance(viaduct, self.strains, list(self.built.values()))
        self.asked: dict[str, Demand] = {}
        self.piers: dict[str, Pier] = {}
        self.designs: dict[str, Design] = {}
        self.is_settled = False
        self._leaning: set[str] = set()
        self._holding = [pier.name for pier in viaduct.piers if not pier.slides]

    def _first_guess(self, support: Support) -> ProvidedReinforcement:
        if not support.is_pier:
            return ProvidedReinforcement(support)
        pier = pier_of(support, self.viaduct.deck, self.strains)
        omega = steel_limits.minimum_reinforcement(pier, 0.0)
        if not support.slides:
            omega = max(omega, _FIRST_STEEL * steel_limits.maximum_reinforcement(pier, 0.0))
        return ProvidedReinforcement(support, Reinforced(pier, Steel(omega, omega)))

    @property
    def failed(self) -> list[str]:
        """The piers that have no answer."""
        return [name for name, design in self.designs.items() if design.status != "ok"]

    def _design(self, asked: dict[str, Demand], may_stop: bool = False) -> None:
        """Those piers of which something new is asked, the likeliest to fail first; then the deck's new balance."""
        names = [name for name in asked if asked[name] != self.asked.get(name)]
        supports = sorted((self.built[name].support for name in names), key=lambda s: (s.slides, -s.height_m))
        piers = [pier_of(s, self.viaduct.deck, self.strains, **asked[s.name]._asdict()) for s in supports]
        unnamed = [pier.model_copy(update={"name": "pier"}) for pier in piers]  # so that equal piers are seen to be
        for support, pier, design in zip(supports, piers, self._designer(unnamed), strict=True):
            name = support.name
            self.asked[name], self.piers[name], self.designs[name] = asked[name], pier, replace(design, name=name)
            if design.status != "ok" and may_stop and support.slides:
                return
            self.built[name] = ProvidedReinforcement(support, Reinforced(pier, self._steel(support, pier, design)))
        self.balance = Balance(self.viaduct, self.strains, list(self.built.values()))

    def _steel(self, support: Support, pier: Pier, design: Design) -> Steel:
        """A fixed pier with no answer is taken at its stiffest, so that only it is blamed."""
        if design.status == "ok":
            return provided_steel(design)
        omega = (steel_limits.minimum_reinforcement if support.slides else steel_limits.maximum_reinforcement)(
            pier, 0.0
        )
        return Steel(omega, omega)

    def _needed(self, names: Iterable[str], margin: float = 0.0) -> dict[str, Demand]:
        if not self.balance.is_rigid and self.balance.force > _MOST["longitudinal_force_kN"] / 2:
            raise InputError(f"braking and friction come to {self.balance.force:.0f} kN; is a load's unit wrong?")
        return {name: self.balance.demand(self.built[name], margin, name in self._leaning) for name in names}

    def _is_too_slender(self, name: str) -> bool:
        """Whether it has no answer as it cannot stand free, or not with a share that is of little use to the rest."""
        is_slight = self.asked[name].longitudinal_force_kN < self.balance.force / len(self.balance.holders) / 2
        causes = ("stability", "longitudinal_force") if is_slight else ("stability",)
        return name in self.failed and self.designs[name].governs in causes

    def _let_lean(self) -> bool:
        """A pier that cannot stand by itself may lean on the other fixed supports. Return whether any now does."""
        leaning = self._leaning | {name for name in self._holding if self._is_too_slender(name)}
        if leaning == self._leaning or len(leaning) == len(self.balance.holders):
            return False
        self._leaning = leaning
        return True

    def _strengthened(self, asked: dict[str, Demand], attempt: int) -> dict[str, Demand]:
        """Piers that each carry their share may yet fail together, as they reach it at different displacements."""
        together = self.balance.together
        if together is None or together.passes:
            return asked
        factor = 1 + min((together.utilisation - 0.99) * 1.5**attempt, 0.5)
        most = _MOST["longitudinal_force_kN"]
        forces = {name: min(round(factor * each.longitudinal_force_kN, 1), most) for name, each in asked.items()}
        return {name: each._replace(longitudinal_force_kN=forces[name]) for name, each in asked.items()}

    def run(self) -> "Iteration":
        for _ in range(0 if self.balance.is_rigid else _FREE_ROUNDS):
            self._design(self._needed(self._holding, _MARGIN))
            self._let_lean()

        # From here on nothing that is asked falls, so the rounds end.
        asked, attempts = self._needed((pier.name for pier in self.viaduct.piers), _MARGIN), 0
        for _ in range(MAX_ROUNDS):
            self._design({name: asked[name] for name in self._holding})
            has_fallen = any(name in self._holding for name in self.failed) and not self._let_lean()
            if has_fallen and self._stops_at_failure:
                break
            self._design(asked, self._stops_at_failure)
            if has_fallen or (self._stops_at_failure and set(self.failed) - self._leaning):
                break
            self._leaning |= {name for name in self._holding if asked[name].is_only_moved and name not in self.failed}
            live = [name for name in asked if name not in self.failed or name in self._leaning]
            asked = self.asked | {name: _raised(self.asked[name], each) for name, each in self._needed(live).items()}
            if asked == self.asked:
                asked, attempts = self._strengthened(asked, attempts), attempts + 1
            if asked == self.asked:
                self.is_settled = True
                break
        return self
