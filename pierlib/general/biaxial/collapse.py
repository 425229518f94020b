"""The general biaxial method (Menegotto and Pinto, 1974): under its dead loads, a pier's live loads rise to collapse.

This module chooses the dead loads, creep and imperfections for which the second-order equilibrium is followed.
Concrete carries no tension here, as EN 1992-1-1 5.8.6(5) allows; under forces, that is on the safe side.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from pierlib.general.biaxial.cantilever import Orientation, ShaftMesh
from pierlib.general.biaxial.continuation import FINE_STRIDE, STRIDE
from pierlib.general.biaxial.listed_loads import (
    Loading,
    LoadPath,
    first_order,
    nodes_for,
    to_collapse,
    with_imperfection,
)
from pierlib.general.biaxial.model import Cantilever
from pierlib.materials.laws import Laws
from pierlib.pier.actions import load_amplification
from pierlib.pier.ageing import ageing
from pierlib.pier.columns.transverse import Load
from pierlib.pier.model import Pier
from pierlib.pier.reinforcement import Steel
from pierlib.rounding import finite
from pierlib.section.resistance import section_laws

_DIAGONAL = np.sqrt(0.5)


class Collapse(NamedTuple):
    """A pier's collapse under rising live loads, for one set of dead loads and the worst direction of the imperfection.

    A load factor is that on the live loads. It is 0 if the dead loads alone cause collapse, and NaN if none was found.
    `design_load_factor` is the factor once dead and live loads are both times `resistance_factor`.
    The pier is safe if that is 1 or more.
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
        """Return 1 over the further factor on the live loads that brings collapse. The pier is safe up to 1.

        Dead and live loads are both first multiplied by the global safety factor γRd·γO (EN 1992-2 5.7).
        The non-linear stress-strain laws need that factor. It is 1 with the design laws, which hold partial factors.
        The result is infinite, so that the pier fails, if the dead loads alone cause collapse or the solver failed.
        """
        return _utilisation(self.design_load_factor)

    def summary(self) -> dict[str, Any]:
        """Return the fields as plain values for JSON. A number that is not finite becomes None."""
        fields = self._asdict()
        numbers = {name: finite(value) for name, value in fields.items() if isinstance(value, float)}
        curves = {name: value.tolist() for name, value in fields.items() if isinstance(value, np.ndarray)}
        return fields | numbers | curves


class _LoadedPier(NamedTuple):
    """A reinforced pier with one set of dead loads and its live loads, ready to be loaded to collapse."""

    name: str
    pier: Cantilever
    dead: np.ndarray  # N and the first-order moments at each node
    live: np.ndarray
    creep: float  # φef, by which the concrete of `pier` has crept
    uncrept: Laws  # the stress-strain laws before creep
    slope: tuple[float, float] = (0.0, 0.0)  # the imperfection across and along the deck

    def path(self, scale: float = 1.0, limit: float = np.inf, stride: float = STRIDE) -> LoadPath:
        """Return the second-order load-deflection curve as the live loads rise, to collapse or to the factor `limit`.

        Dead and live loads are both multiplied by `scale`, which is γRd·γO for the check of safety (EN 1992-2 5.7).
        `stride` is the share by which the largest strain may grow in one step. A small one gives a curve fit to draw.
        """
        dead = with_imperfection(scale * self.dead, self.pier.levels, self.slope)
        live = with_imperfection(scale * self.live, self.pier.levels, self.slope)
        return to_collapse(self.pier, dead, live, limit, stride)


def _utilisation(design_load_factor: float) -> float:
    """Return the utilisation under the live loads: 1 over the factor on them at collapse. The pier is safe up to 1.

    It is infinite, so that the pier fails, if the dead loads alone cause collapse (0) or no factor was found (NaN).
    """
    return 1 / design_load_factor if design_load_factor > 0 else np.inf


def _initial_slope(pier: Pier) -> float:
    """Return the pier's slope before it is loaded, in rad: its imperfection θi plus its foundation's factored tilt.

    The axial load causes moments on this slope, which lower the load at collapse. The two are taken in the same sense.
    """
    return pier.lean + pier.gamma_g * abs(pier.foundation_tilt)


def _dead_sets(pier: Pier) -> dict[str, Loading]:
    """Return the sets of dead loads under which a pier is loaded to collapse, by name: a heavy one and a light one.

    More load may crush or buckle a pier, and less may let it crack and overturn.
    If no dead loads are listed, the design load and the permanent load take their place. Equal sets count once.
    """
    heavy = pier.dead_loads or [Load(axial_load_kN=pier.design_load_kN)]
    light = pier.dead_loads or [Load(axial_load_kN=pier.permanent_load_kN)]
    if heavy == light and not pier.self_weight:
        return {"dead loads": Loading(heavy)}
    return {"heavy dead loads": Loading(heavy, pier.gamma_g), "light dead loads": Loading(light, 1.0)}


def _effective_creep(pier: Pier, levels: np.ndarray, dead: np.ndarray, live: np.ndarray) -> float:
    """Return the effective creep ratio φef for listed loads, at most the creep coefficient φ (EN 1992-1-1 5.8.4).

    Creep softens the concrete and so adds to the second-order moments, but only the dead loads act long enough for it.
    So φef is φ times the largest first-order moment of the dead loads, over that of the dead and live loads together.
    Both moments include the imperfection. `dead` and `live` hold N and the two moments at each of the `levels`, in m.
    """
    M0Eqp, M0Ed = (
        np.hypot(loads[:, 1], loads[:, 2]).max() + _initial_slope(pier) * abs(np.trapezoid(loads[:, 0], levels))
        for loads in (dead, dead + live)
    )
    return float(ageing(pier).creep_coefficient * (M0Eqp / M0Ed if M0Eqp < M0Ed else 1.0))


def _loaded_piers(pier: Pier, steel: Steel) -> Iterator[_LoadedPier]:
    """Yield the reinforced pier, ready to be loaded to collapse, under each set of dead loads (heavy and light).

    Either set may govern, and each gives the concrete its own effective creep ratio φef.
    Nothing is yielded for a pier without live loads, as there is then nothing to raise to collapse.
    """
    if not pier.live_loads:
        return
    live_loading = Loading(pier.live_loads)
    for name, dead_loading in _dead_sets(pier).items():
        shaft = ShaftMesh(pier, nodes_for(pier.height_m, (dead_loading, live_loading)))
        dead, live = first_order(pier, shaft.nodes, dead_loading), first_order(pier, shaft.nodes, live_loading)
        creep = _effective_creep(pier, shaft.levels, dead, live)
        crept, uncrept = (section_laws(pier.material, pier.shape_at(), pier.laws, phi) for phi in (creep, 0.0))
        yield _LoadedPier(name, shaft.cantilever(steel, crept, None, Orientation()), dead, live, creep, uncrept)


def _first_to_collapse(paths: list[LoadPath]) -> int:
    """Return the index of the load-deflection curve with the lowest load factor at collapse, which governs the check.

    A curve on which the solver did not converge counts as the lowest, so that an unknown result never passes.
    """
    factors = [path.factor for path in paths]  # NaN where the solver did not converge
    return int(np.argmin(factors))  # np.argmin picks the first NaN, if there is one


def _imperfection_directions(upright: LoadPath, top_offset: float) -> list[tuple[float, float]]:
    """Return the directions in which to try the pier's initial inclination, as unit vectors across and along the deck.

    The check of collapse needs the worst direction, in which the inclination adds to the deflection under the loads.
    So they are the axes and diagonals toward which the pier deflects without any inclination (the curve `upright`).
    Where a deflection is small beside `top_offset`, the top's offset in m by the inclination, both senses are tried.
    """
    xs, ys = (
        [np.sign(deflection)] if abs(deflection) > 0.1 * top_offset else [1.0, -1.0]
        for deflection in upright.points[-1, 1:]
    )
    diagonals = [(_DIAGONAL * x, _DIAGONAL * y) for x in xs for y in ys]
    return [(x, 0.0) for x in xs] + [(0.0, y) for y in ys] + diagonals


def _weakest(loaded: _LoadedPier, inclination: float, scale: float) -> tuple[LoadPath, _LoadedPier]:
    """Return the load-deflection curve of the pier's variant that collapses first, and that variant.

    On a curve the permanent loads stay constant, while the listed variable loads rise by a factor until collapse.
    `scale` first multiplies both kinds of load. It is γRd·γO for the safety format of EN 1992-2 5.7, and otherwise 1.
    The worst direction of the imperfection is not known beforehand, so the variants are the upright pier and the pier
    with the slope `inclination`, in rad, in several directions. The worst of these is tried without creep too.
    """
    variants, paths = [loaded], [loaded.path(scale)]
    if inclination and len(paths[0].points):  # With no points, the upright pier fails under its permanent loads.
        for x, y in _imperfection_directions(paths[0], inclination * loaded.pier.levels[-1]):
            variants.append(loaded._replace(slope=(inclination * x, inclination * y)))
            paths.append(variants[-1].path(scale))
    worst = _first_to_collapse(paths)
    # Creep multiplies all the concrete's strains, its ultimate one too. So a stocky pier may be weaker without it.
    if loaded.creep:
        uncrept = loaded.pier._replace(table=loaded.uncrept.table, bounds=loaded.uncrept.bounds)
        variants.append(variants[worst]._replace(pier=uncrept, creep=0.0))
        paths.append(variants[-1].path(scale))
        worst = _first_to_collapse(paths)
    return paths[worst], variants[worst]


def collapse_utilisation(pier: Pier, steel: Steel) -> float:
    """Return a pier's highest utilisation against collapse as its `live_loads` rise, or 0 if it has none.

    The user may list `dead_loads` and `live_loads` level by level, for this check beside those of the combinations.
    Both are multiplied by the global safety factor γRd·γO. The live loads then rise to collapse, in second order.
    The utilisation is 1 over the factor by which they have risen. The pier is safe up to 1.
    The search for the reinforcement needs only this number, so it skips the curves that make `collapses` slower.
    """
    utilisations = []
    for loaded in _loaded_piers(pier, steel):  # under heavy and under light dead loads, as either may govern
        # Take the worst direction of the imperfection, and the worse of the pier with and without creep.
        path, _ = _weakest(loaded, inclination=_initial_slope(pier), scale=load_amplification(pier))
        utilisations.append(_utilisation(path.factor))
    return max(utilisations, default=0.0)


def design_deflections(pier: Pier, steel: Steel) -> Iterator[tuple[str, Loading, np.ndarray]]:
    """Yield each set of dead loads with its name, and the top's deflections under it and the full live loads.

    The deflections are across and along the deck, in m. The shear check needs them for its second-order part.
    The pier is analysed upright, and then inclined in the direction in which it deflected, as that adds the most.
    If the pier collapses first, the deflections are the last that it reaches.
    """
    for loaded, dead_loading in zip(_loaded_piers(pier, steel), _dead_sets(pier).values(), strict=True):
        inclined, top = loaded, np.zeros(2)
        for _ in range(2):
            points = inclined.path(limit=1.0).points
            top = points[-1, 1:] if len(points) else top
            inclined = loaded._replace(slope=tuple(_initial_slope(pier) * top / (np.hypot(*top) or 1.0)))
        yield loaded.name, dead_loading, top


def collapses(pier: Pier, steel: Steel) -> list[Collapse]:
    """Return a pier's collapse under rising live loads, for each set of dead loads; none if it has no live loads.

    Each has the factor on the live loads at collapse and the load-deflection curves, for the report.
    It also has that factor with all loads times γRd·γO (EN 1992-2 5.7), which must reach 1 for the pier to be safe.
    """
    results, scale = [], load_amplification(pier)
    for loaded in _loaded_piers(pier, steel):
        path, weakest = _weakest(loaded, _initial_slope(pier), 1.0)
        design = path if scale == 1 else _weakest(loaded, _initial_slope(pier), scale)[0]
        drawn = weakest.path(stride=FINE_STRIDE)
        factors = drawn.factor, design.factor, scale, weakest.creep
        results.append(Collapse(loaded.name, *factors, drawn.end, drawn.level, *drawn.points.T))
    return results
