"""The general biaxial method (Menegotto and Pinto, 1974): under its dead loads, a pier's live loads rise to collapse.

Concrete carries no tension here, as EN 1992-1-1 5.8.6(5) allows; under forces, that is on the safe side.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from pierlib.general.biaxial.cantilever import Orientation, Shaft
from pierlib.general.biaxial.continuation import FINE_STRIDE, STRIDE
from pierlib.general.biaxial.listed_loads import Loading, Path, first_order, nodes_for, to_collapse, with_imperfection
from pierlib.general.biaxial.model import Cantilever
from pierlib.materials.laws import Laws
from pierlib.pier.actions import strength_factor
from pierlib.pier.ageing import ageing
from pierlib.pier.columns.transverse import Load
from pierlib.pier.model import Pier
from pierlib.pier.reinforcement import Steel
from pierlib.rounding import finite
from pierlib.section.resistance import section_laws

_DIAGONAL = np.sqrt(0.5)


class Collapse(NamedTuple):
    """The collapse under one set of dead loads, for the worst direction of the lean.

    A load factor is that on the live loads: 0 if the dead loads alone bring collapse, and NaN if none was found.
    `design_load_factor` is what is left once dead and live loads are both times `resistance_factor`; safe is 1 or more.
    """

    name: str
    load_factor: float
    design_load_factor: float
    resistance_factor: float
    effective_creep: float
    mode: str
    level_m: float
    factors: np.ndarray  # the load-deflection curves, of the top
    transverse_m: np.ndarray
    longitudinal_m: np.ndarray

    @property
    def utilisation(self) -> float:
        return _utilisation(self.design_load_factor)

    def summary(self) -> dict[str, Any]:
        """The fields, as plain values for JSON."""
        fields = self._asdict()
        numbers = {name: finite(value) for name, value in fields.items() if isinstance(value, float)}
        curves = {name: value.tolist() for name, value in fields.items() if isinstance(value, np.ndarray)}
        return fields | numbers | curves


class _Loaded(NamedTuple):
    """A pier under one set of dead loads. Its concrete has crept by φef = `creep`."""

    name: str
    pier: Cantilever
    dead: np.ndarray
    live: np.ndarray
    creep: float
    young: Laws  # before it has crept
    slope: tuple[float, float] = (0.0, 0.0)  # the imperfection across and along the deck

    def path(self, scale: float = 1.0, limit: float = np.inf, stride: float = STRIDE) -> Path:
        """With every load times `scale`."""
        loads = (with_imperfection(scale * each, self.pier.levels, self.slope) for each in (self.dead, self.live))
        return to_collapse(self.pier, next(loads), next(loads), limit, stride)


def _utilisation(design_load_factor: float) -> float:
    return 1 / design_load_factor if design_load_factor > 0 else np.inf


def _lean(pier: Pier) -> float:
    """The unloaded slope: the imperfection, and the foundation's factored tilt in the same direction."""
    return pier.lean + pier.gamma_g * abs(pier.foundation_tilt)


def _dead_sets(pier: Pier) -> dict[str, Loading]:
    """More load may crush or buckle a pier, and less may let it crack and overturn."""
    heavy = pier.dead_loads or [Load(axial_load_kN=pier.design_load_kN)]
    light = pier.dead_loads or [Load(axial_load_kN=pier.permanent_load_kN)]
    if heavy == light and not pier.self_weight:
        return {"dead loads": Loading(heavy)}
    return {"heavy dead loads": Loading(heavy, pier.gamma_g), "light dead loads": Loading(light, 1.0)}


def _effective_creep(pier: Pier, levels: np.ndarray, dead: np.ndarray, live: np.ndarray) -> float:
    """φ times the lasting share of the largest first-order moment, the lean's included (EN 1992-1-1 5.8.4)."""
    lasting, whole = (
        np.hypot(loads[:, 1], loads[:, 2]).max() + _lean(pier) * abs(np.trapezoid(loads[:, 0], levels))
        for loads in (dead, dead + live)
    )
    return float(ageing(pier).creep_coefficient * (lasting / whole if lasting < whole else 1.0))


def _loaded(pier: Pier, steel: Steel) -> Iterator[_Loaded]:
    rising = Loading(pier.live_loads or ())
    for name, held in _dead_sets(pier).items() if pier.live_loads else ():
        shaft = Shaft(pier, nodes_for(pier.height_m, (held, rising)))
        dead, live = first_order(pier, shaft.nodes, held), first_order(pier, shaft.nodes, rising)
        creep = _effective_creep(pier, shaft.levels, dead, live)
        crept, young = (section_laws(pier.material, pier.shape_at(), pier.laws, phi) for phi in (creep, 0.0))
        yield _Loaded(name, shaft.cantilever(steel, crept, None, Orientation()), dead, live, creep, young)


def _first_to_collapse(paths: list[Path]) -> int:
    """Its index. One whose end was not found counts as the first."""
    return int(np.argmin([path.factor for path in paths]))


def _directions_of_lean(upright: Path, sway: float) -> list[tuple[float, float]]:
    """Those toward which the upright pier deflects. Where that is little beside the lean's `sway`, both ways count."""
    xs, ys = ([np.sign(part)] if abs(part) > 0.1 * sway else [1.0, -1.0] for part in upright.points[-1, 1:])
    diagonals = [(_DIAGONAL * x, _DIAGONAL * y) for x in xs for y in ys]
    return [(x, 0.0) for x in xs] + [(0.0, y) for y in ys] + diagonals


def _weakest(loaded: _Loaded, lean: float, scale: float) -> tuple[Path, _Loaded]:
    """With every load times `scale`, upright or leaning: the path that ends first, and the pier that takes it."""
    piers, paths = [loaded], [loaded.path(scale)]
    if lean and len(paths[0].points):
        for x, y in _directions_of_lean(paths[0], lean * loaded.pier.levels[-1]):
            piers.append(loaded._replace(slope=(lean * x, lean * y)))
            paths.append(piers[-1].path(scale))
    worst = _first_to_collapse(paths)
    if loaded.creep:  # creep stretches the strain limit too, so a stocky pier may be weaker without it
        young = loaded.pier._replace(table=loaded.young.table, bounds=loaded.young.bounds)
        piers.append(piers[worst]._replace(pier=young, creep=0.0))
        paths.append(piers[-1].path(scale))
        worst = _first_to_collapse(paths)
    return paths[worst], piers[worst]


def collapse_utilisation(pier: Pier, steel: Steel) -> float:
    """The largest of `collapses`' utilisations, with none of their curves."""
    paths = (_weakest(loaded, _lean(pier), strength_factor(pier))[0] for loaded in _loaded(pier, steel))
    return max((_utilisation(path.factor) for path in paths), default=0.0)


def design_deflections(pier: Pier, steel: Steel) -> Iterator[tuple[str, Loading, np.ndarray]]:
    """Each set of dead loads, and the top's deflections across and along the deck once the live loads are added.

    The pier leans as it deflects. If it collapses first, they are the last that it reaches.
    """
    for loaded, held in zip(_loaded(pier, steel), _dead_sets(pier).values(), strict=True):
        leaning, top = loaded, np.zeros(2)
        for _ in range(2):
            points = leaning.path(limit=1.0).points
            top = points[-1, 1:] if len(points) else top
            leaning = loaded._replace(slope=tuple(_lean(pier) * top / (np.hypot(*top) or 1.0)))
        yield loaded.name, held, top


def collapses(pier: Pier, steel: Steel) -> list[Collapse]:
    """One for each set of dead loads; none unless the pier has live loads."""
    found, scale = [], strength_factor(pier)
    for loaded in _loaded(pier, steel):
        path, weakest = _weakest(loaded, _lean(pier), 1.0)
        design = path if scale == 1 else _weakest(loaded, _lean(pier), scale)[0]
        drawn = weakest.path(stride=FINE_STRIDE)
        factors = drawn.factor, design.factor, scale, weakest.creep
        found.append(Collapse(loaded.name, *factors, drawn.end, drawn.level, *drawn.points.T))
    return found
