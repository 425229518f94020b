"""The friction of many sliding bearings, which is uncertain (EN 1337-1 6.2). Forces are in kN."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from pierlib.bridge.deck import Strains
from pierlib.bridge.stiffness import ProvidedReinforcement
from pierlib.bridge.support import Support
from pierlib.pier import bearing

CLAUSE = "EN 1337-1 6.2"
SIDES = (-1, 1)  # of the lower chainages, and of the higher
_ON_NEITHER_SIDE = 1e-6  # m


class Scatter(NamedTuple):
    """The shares of its design friction that a bearing has where it is adverse, and where it relieves."""

    bearings: int

    @property
    def a(self) -> float:
        return min(max((16 - self.bearings) / 12, 0.5), 1.0)

    @property
    def adverse(self) -> float:
        return (1 + self.a) / 2

    @property
    def relieving(self) -> float:
        return (1 - self.a) / 2


def scatter_of(supports: Iterable[Support]) -> Scatter:
    return Scatter(sum(support.bearing_count for support in supports if support.slides))


class Drag(NamedTuple):
    """What the sliding bearings bring to the fixed supports, with one side as the adverse one."""

    side: int
    adverse: float  # the sum of that side's sliding forces, before the scatter
    guides: float  # what its guides add
    relieving: dict[str, float]  # by support
    slopes: float  # the thrust of every sloping bearing, all one way
    force: float


def _thrust(built: ProvidedReinforcement) -> float:
    """The part of a bearing's sliding force that comes of its slope. It has no scatter, and gives no relief."""
    return bearing.LOAD_FACTOR * built.support.bearing_slope * built.support.permanent_load_kN


def _guide_friction(built: ProvidedReinforcement) -> float:
    """Under the largest factored force across the deck."""
    across = built.reinforced.pier.largest_transverse_force if built.reinforced else built.support.transverse_force_kN
    return bearing.guide_friction(built.support, across or 0.0)


def _relief(built: ProvidedReinforcement, distance: float, strains: Strains, scatter: Scatter) -> float:
    """No more than it really pushes, leaning the wrong way: after the first winter, and at the end of its life."""
    early = strains.cooling or strains.total
    pushes = min(float(built.curve.at(strain * distance)) for strain in (early, strains.cooling + strains.long_term))
    pushes -= built.own_force_along  # wind along the deck may push it the same way
    most = built.sliding_force - _thrust(built)
    return max(min(pushes, scatter.relieving * most), -scatter.adverse * most)


def drag(supports: Sequence[ProvidedReinforcement], centre: float, side: int, strains: Strains) -> Drag:
    """The sides part at `centre`. A bearing just there counts as adverse."""
    scatter = scatter_of(built.support for built in supports)
    adverse, guides, relieving = 0.0, 0.0, {}
    for built in (built for built in supports if built.support.slides):
        toward = side * (built.support.chainage_m - centre)
        if toward > -_ON_NEITHER_SIDE:
            adverse += built.sliding_force - _thrust(built)
            guides += _guide_friction(built)
        else:
            relieving[built.support.name] = _relief(built, -toward, strains, scatter)
    slopes = sum(_thrust(built) for built in supports if built.support.slides)
    force = scatter.adverse * adverse + guides + slopes - sum(relieving.values())
    return Drag(side, adverse, guides, relieving, slopes, force)
