"""Piers on a rotational spring, tilted, and under elastomeric bearings, beside OpenSeesPy.

The deck moves each pier to 70 % of the displacement at which pierlib says that it fails, and then on to failure.
OpenSees has force-based fibre elements, and the tilt in its geometry. Elastic piers are compared too.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import openseespy.opensees as ops

from benchmarks import opensees
from benchmarks.opensees import Fineness
from benchmarks.pushover import random_piers
from benchmarks.timing import is_quick
from pierlib.general.combinations import Movement, imperfections_along
from pierlib.general.pier_model import PERMANENT, PierModel
from pierlib.general.states import Analysis, PierState
from pierlib.pier import bearing
from pierlib.pier.case import Case
from pierlib.pier.model import Pier
from pierlib.pier.reinforcement import Steel
from pierlib.section.shapes import Box

_FINE = Fineness(100, 8, 32, 40, 30)
_GROUND, _DECK = 1000, 1001  # tags of nodes, and of their springs
_LEVELS = np.linspace(0, 1, _FINE.elements + 1) ** 2
_MIDDLE = np.array([0.0, 0.25, 0.5, 0.75])  # where the section forces are compared


class Forces(NamedTuple):
    H: float
    moment: np.ndarray
    shear: np.ndarray


def _spring(tag: int, node: int, stiffness: float, direction: int) -> None:
    ops.node(tag, *ops.nodeCoord(node))
    ops.uniaxialMaterial("Elastic", tag, min(stiffness, 1e14 if direction == 3 else 1e11))
    ops.element("zeroLength", tag, tag, node, "-mat", tag, "-dir", direction)


def _build(pier: Pier, steel: Steel, slope: float, EI: float | None) -> list[tuple[int, int, Box]]:
    """Under its permanent load, with the analysis's time as the deck's displacement. Return the fibre sections."""
    opensees.start_model(pier.material, _FINE, has_tension=False)
    ops.timeSeries("Constant", 2)
    ops.pattern("Plain", 2, 2)
    ops.geomTransf("PDelta", 1)
    top, sections = len(_LEVELS), []
    for node, level in enumerate(_LEVELS, 1):
        ops.node(node, slope * level * pier.height_m, level * pier.height_m)
    _spring(_GROUND, 1, pier.foundation_stiffness_kNm_rad or np.inf, 3)
    _spring(_DECK, top, bearing.stiffness(pier), 1)
    ops.fix(1, 1, 1, 0)
    ops.fix(_GROUND, 1, 1, 1)
    ops.fix(_DECK, 0, 1, 1)
    ops.load(top, 0.0, -pier.permanent_load_kN, 0.0)
    for element in range(1, top):
        levels = np.linspace(_LEVELS[element - 1], _LEVELS[element], 3).tolist()
        if EI:
            ops.element("elasticBeamColumn", element, element, element + 1, 1e3, EI, 1.0, 1)
        else:
            for point, level in enumerate(levels, 1):
                box = pier.shape_at(level)
                assert isinstance(box, Box)
                opensees.section(3 * element + point, box, steel.area(box, level), _FINE)
                sections.append((element, point, box))
            tags = [3 * element + point for point in (1, 2, 3)]
            ops.beamIntegration("UserDefined", element, 3, *tags, 0.0, 0.5, 1.0, 1 / 6, 2 / 3, 1 / 6)
            ops.element("forceBeamColumn", element, element, element + 1, 1, element, "-iter", 30, 1e-10)
        weight = 25 * pier.shape_at(levels[1]).geometry.area * (levels[2] - levels[0]) * pier.height_m
        for node in (element, element + 1):
            ops.load(node, 0.0, -pier.self_weight * weight / 2, 0.0)
    ops.pattern("Plain", 3, 1)
    ops.sp(_DECK, 1, 1.0)
    ops.system("BandGeneral")
    ops.numberer("RCM")
    ops.constraints("Transformation")
    ops.test("NormDispIncr", 1e-8, 50)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 0.0)
    ops.analysis("Static")
    ops.analyze(1)
    return sections


def _move_to(u: float, steps: int) -> bool:
    ops.integrator("LoadControl", (u - ops.getTime()) / steps)
    return bool(ops.analyze(steps) == 0)


def _forces(height: float) -> Forces:
    """The shear is the slope of the moment diagram."""
    moments = np.array([*(ops.eleForce(element, 3) for element in range(1, len(_LEVELS))), 0.0])
    shears = -np.diff(moments) / np.diff(_LEVELS) / height
    middles = (_LEVELS[:-1] + _LEVELS[1:]) / 2
    return Forces(ops.eleForce(_DECK, 1), np.interp(_MIDDLE, _LEVELS, moments), np.interp(_MIDDLE, middles, shears))


def theirs(pier: Pier, steel: Steel, slope: float, u: float, EI: float | None = None) -> tuple[Forces, float]:
    """The forces once the deck has moved the bearing by u from its unloaded place, and its displacement at failure."""
    sections = _build(pier, steel, slope, EI)
    if not _move_to(u, _FINE.steps):
        raise RuntimeError(f"OpenSees did not converge on pier {pier.name}")
    forces, step = _forces(pier.height_m), u / 40
    while sections and step > u / 4000:
        if _move_to(ops.getTime() + step, 1) and not opensees._has_failed(sections, pier.material):
            u = ops.getTime()
        else:
            _move_to(u, 1)
            step /= 2
    return forces, u


def ours(pier: Pier, steel: Steel, u: float) -> PierState:
    """With the tilt in the sense of the push."""
    model, imperfections = PierModel(Case(pier)), imperfections_along(pier, pier.foundation_tilt)
    analysis = Analysis(model, steel, sways_across=False)
    return analysis.displaced(model.load(PERMANENT), Movement(0.0, u, 0.0, np.inf), imperfections)[0]


def supported_piers(count: int) -> Iterator[tuple[Pier, Steel]]:
    """Each has a spring, two in three a tilt, and every other an elastomeric bearing."""
    random = np.random.default_rng(3)
    for number, (pier, steel) in enumerate(random_piers(count)):
        EI, height = 1e3 * pier.material.Ec * pier.shape_at().geometry.inertia, pier.height_m
        changes = {
            "steel_curve": "thesis", "bearing": "fixed", "foundation_tilt": random.uniform(0, 0.01) * (number % 3 > 0),
            "foundation_stiffness_kNm_rad": EI / height * np.exp(random.uniform(0, 3)),
        }  # fmt: skip
        if number % 2:
            changes |= {"bearing": "elastomeric", "bearing_stiffness_kN_m": EI / height**3 * random.uniform(1, 5)}
        yield pier.model_copy(update=changes), steel


def _as_elastic(pier: Pier) -> tuple[Pier, float]:
    """Prismatic and of linear concrete, with its EI; a small displacement leaves it in compression all over."""
    prism = dict.fromkeys(("top_depth_m", "top_width_m"))
    elastic = pier.model_copy(update=prism | {"concrete_table": ((0.004, 120.0),), "lean": 0.0})
    elastic = elastic.model_copy(update={"foundation_tilt": pier.foundation_tilt / 10})
    return elastic, 30e6 * elastic.shape_at().geometry.inertia


def _errors(state: PierState, peer: Forces) -> list[float]:
    """H against the largest shear, since it passes through zero in a slender pier; then the worst M and V."""
    along_height = state.moment, state.force + state.axial * state.slope_along
    moment, shear = (np.interp(_MIDDLE, state.levels, each) for each in along_height)
    size = abs(peer.shear).max()
    worst_moment = abs(moment - peer.moment).max() / abs(peer.moment).max()
    return [abs(state.force - peer.H) / size, worst_moment, abs(shear - peer.shear).max() / size]


def main() -> None:
    elastic, fibre, trace = [], [], Steel(1e-3, 1e-3)
    for pier, steel in supported_piers(6 if is_quick(__doc__) else 36):
        failure = ours(pier, steel, 1e3).u
        peer, their_failure = theirs(pier, steel, pier.foundation_tilt, 0.7 * failure)
        fibre.append([*_errors(ours(pier, steel, 0.7 * failure), peer), abs(failure / their_failure - 1)])
        linear, EI = _as_elastic(pier)
        u = 1e-5 * pier.height_m**2 / pier.shape_at().geometry.depth
        elastic.append(_errors(ours(linear, trace, u), theirs(linear, trace, linear.foundation_tilt, u, EI)[0]))
    names = ("H", "moments", "shears", "u at failure")
    for model, errors in (("elastic", elastic), ("fibre", fibre)):
        for name, error in zip(names, np.array(errors).T, strict=False):
            print(f"{model:8}{name:13} differs by {np.median(error):.2%} in the median, and {error.max():.2%} at most")


if __name__ == "__main__":
    main()
