"""How a support resists the deck's movement, in series with its bearing and its foundation. Units are m and kN."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pierlib.bridge.support import Support
from pierlib.checks.reinforced import Reinforced
from pierlib.general import free_cantilever
from pierlib.general.analysis import DESIGN, PERMANENT
from pierlib.general.combinations import slope_of
from pierlib.pier import bearing, foundation
from pierlib.pier.actions import WEIGHT_SHARE
from pierlib.pier.parameters import Number

_FAR = 100.0  # a displacement that no deck reaches
_RIGID = 1e14  # kN/m, for an abutment under a sliding bearing
_SLIGHT = 1e-4  # a displacement at which a support is still linear


class Curve(NamedTuple):
    """The force on a support against the deck's displacement there, from rest until the support fails.

    A pier leans in the sense of the displacement, so it starts by pulling: its first force is negative.
    """

    u: np.ndarray
    force: np.ndarray

    def at(self, u: Number) -> Number:
        """Backward from rest it is the same curve turned round. Past its end, the last force."""
        ahead = self.upright(u - self.u[0])
        return self.force[0] + ahead

    def upright(self, u: Number) -> Number:
        """The force without the lean's part."""
        return np.sign(u) * (np.interp(np.abs(u) + self.u[0], self.u, self.force) - self.force[0])

    def upright_and_rising(self) -> "Curve":
        """The same without the lean's part, and level from its peak on."""
        return Curve(self.u - self.u[0], np.maximum.accumulate(self.force) - self.force[0])


def spring(stiffness: float) -> Curve:
    return Curve(np.array([0.0, _FAR]), np.array([0.0, stiffness * _FAR]))


def force_at_top(wind: float, height: float) -> float:
    """The force in kN that wind on a shaft brings to a held top. It deflects a free top as much as the wind does."""
    return 3 / 8 * wind * height


@dataclass(frozen=True)
class ProvidedReinforcement:
    """A support; a pier with the steel that it has for now."""

    support: Support
    reinforced: Reinforced | None = None

    @cached_property
    def given_stiffness(self) -> float | None:
        """In kN/m, with the bearing's and the foundation's give. None for a pier that is to be analysed."""
        support = self.support
        if support.is_pier and support.stiffness_kN_m is None:
            return None
        give = 1 / (support.stiffness_kN_m or _RIGID) + 1 / bearing.stiffness(support)
        return 1 / (give + (support.height_m**2 / foundation.stiffness(support) if support.is_pier else 0.0))

    @property
    def service_place(self) -> float:
        """Where a pier's service load lies on the scale of loads."""
        if self.reinforced is None:
            return PERMANENT
        pier = self.reinforced.pier
        return (pier.service_load - pier.permanent_load_kN) / (pier.design_load_kN - pier.permanent_load_kN or 1.0)

    def imperfection_force(self, place: float) -> float:
        """The force that holds a leaning pier's top still, under the load at a place on the scale of loads."""
        if self.reinforced is None:
            return 0.0
        model = self.reinforced.model
        load = model.load(place)
        weight = load.weight_factor * WEIGHT_SHARE * model.case.actions.weight
        return slope_of(model) * (load.top + weight)

    def analysed(self, place: float, creep: float) -> list[Curve]:
        """A pier's own curves in second order, with its concrete's strains times 1 + `creep`: one for each way.

        One that cannot take its load at all gives way at once.
        """
        assert self.reinforced is not None
        model, curves = self.reinforced.model, []
        for column in free_cantilever.crept_columns(model, self.reinforced.steel, creep):
            pushed = free_cantilever.response(column, model.load(place))
            if len(pushed.u) > 1 and np.isfinite(pushed.largest):
                curves.append(Curve(np.maximum.accumulate(pushed.u), pushed.force))
            else:
                curves.append(Curve(np.zeros(2), np.full(2, -self.imperfection_force(place))))
        return curves

    def creep_under_force(self, place: float) -> float:
        """φef under its share of the force along the deck (EN 1992-1-1 5.8.4)."""
        assert self.reinforced is not None
        model = self.reinforced.model
        return free_cantilever.creep_under_force(model, model.load(min(place, DESIGN)))

    @cached_property
    def own_curve(self) -> Curve:
        """A pier under its permanent load as the deck shortens, the softest way.

        Creep relaxes the slow part of the shortening by 1 + g, and the sudden part not at all.
        """
        assert self.reinforced is not None
        pier, actions = self.reinforced.pier, self.reinforced.case.actions
        long_term = actions.ageing.eps_shrinkage + actions.ageing.eps_creep
        unrelaxed = pier.eps_temperature + long_term / (1 + actions.g)
        creep = (pier.eps_temperature + long_term) / unrelaxed - 1 if long_term else 0.0
        return min(self.analysed(PERMANENT, creep), key=lambda curve: float(curve.upright(_SLIGHT)))

    @cached_property
    def curve(self) -> Curve:
        """Against the deck's shortening: by the stiffness given, or else the pier's own."""
        return self.own_curve if self.given_stiffness is None else spring(self.given_stiffness)

    @cached_property
    def sliding_force(self) -> float:
        """The design friction on the permanent load; infinite for a bearing that never slides."""
        return bearing.friction(self.support) * self.support.permanent_load_kN if self.support.slides else np.inf

    @cached_property
    def own_force_along(self) -> float:
        """The largest factored force that a pier's own combinations bring to its top, along the deck."""
        return max(
            (
                abs(each.longitudinal_force_kN or 0.0)
                + force_at_top(abs(each.longitudinal_wind_kN_m or 0.0), pier.height_m)
                for pier in ([self.reinforced.pier] if self.reinforced else [])
                for each in pier.transverse_combinations
            ),
            default=0.0,
        )

    @cached_property
    def _upright(self) -> Curve:
        return self.curve.upright_and_rising()

    def pull(self, u: float, friction_share: float = 1.0) -> float:
        """Its force against a displacement of the deck, with no lean, and no further than a share of its friction."""
        held = float(np.interp(abs(u), *self._upright))
        return math.copysign(min(held, friction_share * self.sliding_force), u)

    def secant(self, curve: Curve, u: float) -> float:
        """The stiffness in kN/m at a displacement, or where the bearing slides if that comes first."""
        rising = curve.upright_and_rising()
        slides_at = np.interp(self.sliding_force, rising.force, rising.u)
        reached = max(min(u, float(slides_at)), _SLIGHT)
        return float(curve.upright(reached)) / reached
