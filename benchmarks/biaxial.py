"""The general biaxial method on the 100 m piers of examples/tall-pier.yaml, beside OpenSeesPy in three dimensions.

The reference is a converged model of force-based fibre elements, built from the laws' formulas. Speed is compared with
the coarsest model that comes within 0.5 % of it. The piers are upright, and carry their heavy dead loads. The
reinforced one is tried again on a tilted foundation that turns.
"""

import os
from pathlib import Path
from typing import NamedTuple

import numpy as np
import openseespy.opensees as ops

from benchmarks.opensees import steel_end, steel_points
from benchmarks.timing import is_quick, side_by_side
from pierlib.general.biaxial.cantilever import Orientation, ShaftMesh
from pierlib.general.biaxial.continuation import FINE_STRIDE, STRIDE
from pierlib.general.biaxial.listed_loads import Loading, first_order, nodes_for, to_collapse, with_imperfection
from pierlib.pier.model import Pier
from pierlib.readers.piers import read_piers
from pierlib.section.resistance import section_laws
from pierlib.sizing.check import given_steel

_EXAMPLE = Path(__file__).parent.parent / "examples" / "tall-pier.yaml"
_CONCRETE, _STEEL, _TENDON, _JACK, _SPRING_ACROSS, _SPRING_ALONG = range(1, 7)
_GROUND = 1000  # the node under a foundation's springs, and their element
_FOOTING = {
    "name": "on a tilted spring",
    "foundation_stiffness_kNm_rad": 1e8,
    "transverse_foundation_stiffness_kNm_rad": 2e8,
    "foundation_tilt": 0.002,
}
_POINTS, _WEIGHT_FACTOR, _PUSH = 3, 1.35, 2.0  # Lobatto points in an element; m, about the deflection at collapse


class Fineness(NamedTuple):
    elements: int
    along_wall: int  # fibres
    through_wall: int
    steps: int


_LADDER = [Fineness(6, 6, 1, 8), Fineness(8, 10, 2, 10), Fineness(12, 14, 2, 15), Fineness(16, 20, 3, 20)]
_CONVERGED = Fineness(32, 40, 6, 40)


def _law(tag: int, points: list[tuple[float, float]]) -> None:
    strains, stresses = np.array(points).T.tolist()
    ops.uniaxialMaterial("ElasticMultiLinear", tag, 0.0, "-strain", *strains, "-stress", *stresses)


def _materials(pier: Pier) -> None:
    p, fc, fp = pier.material.properties, 1.1e3 * 1.15 / 1.5 * pier.material.fck, 1.1 * 1860e3
    k, eta = 1.05e3 * p.Ec_MPa * p.eps_c1 / fc, np.linspace(1, 0, 60) ** 1.3 * p.eps_cu1 / p.eps_c1
    stress = -fc * (k * eta - eta**2) / (1 + (k - 2) * eta)
    crack = (1e-12, 1e-9 * p.Ec_MPa)  # with no stiffness at zero strain, the first step would overshoot
    _law(_CONCRETE, [(-1.0, stress[0]), *zip(-eta * p.eps_c1, stress, strict=True), crack, (1.0, 0.0)])
    _law(_STEEL, steel_points(pier.material))
    _law(_TENDON, [(0.0, 0.0), (0.88 * fp / 1.95e8, 0.88 * fp), (0.02 / 0.9, fp)])
    for jacked in {tendon.stress_MPa for tendon in pier.section.tendons} if pier.section else ():
        _law(_JACK, [(-1.0, 1e3 * jacked), (1.0, 1e3 * jacked + 1e-3)])  # a force, with no stiffness


def _tilt(pier: Pier) -> float:
    """Factored, along the deck."""
    return 1.35 * pier.foundation_tilt


class Model:
    """A hollow rectangle. OpenSees's local y is the transverse direction, and its local z the longitudinal one."""

    def __init__(self, pier: Pier, fineness: Fineness) -> None:
        self.pier, self.fineness = pier, fineness
        self.levels = np.linspace(0, 1, fineness.elements + 1) ** 1.3
        self.places = [
            (element, point, pier.shape_at(float(level)))
            for element in range(1, len(self.levels))
            for point, level in enumerate(np.linspace(self.levels[element - 1], self.levels[element], _POINTS), 1)
        ]

    def _section(self, tag: int, strains: np.ndarray | None) -> None:
        shape, (_, long, thin, _) = self.places[tag - 1][2], self.fineness
        geometry, steel, tendons = shape.geometry, given_steel(self.pier).base * 1e-4 * shape.midline, []
        for number, (x, y, area, prestrain) in enumerate(geometry.tendons):
            material = _JACK if strains is None else 100 * tag + number
            if strains is not None:  # bonded, at the stress that it had under the dead loads
                ops.uniaxialMaterial("InitStrainMaterial", material, _TENDON, -prestrain - strains @ (1, -x, y))
            tendons.append((x, y, area, material))
        ops.section("Fiber", tag, "-GJ", 1e12)
        (b, c), (bi, ci) = geometry.edges[:4, :2].max(axis=0), geometry.edges[4:, :2].max(axis=0)
        for low, high in ((ci, c), (-c, -ci)):
            ops.patch("rect", _CONCRETE, long, thin, -b, low, b, high)
        for low, high in ((bi, b), (-b, -bi)):
            ops.patch("rect", _CONCRETE, thin, long, low, -ci, high, ci)
        for x0, y0, x1, y1, share in geometry.bars:
            for s in (np.arange(long) + 0.5) / long:
                ops.fiber(x0 + s * (x1 - x0), y0 + s * (y1 - y0), steel * share / long, _STEEL)
        for tendon in tendons:
            ops.fiber(*tendon)

    def _load(self, loads: Loading) -> None:
        top, height = len(self.levels), self.pier.height_m
        for load in loads.points:
            forces = load.transverse_force_kN, load.longitudinal_force_kN, -load.axial_load_kN
            ops.load(top, *forces, -load.longitudinal_moment_kNm, load.transverse_moment_kNm, 0.0)
            if load.transverse_wind_kN_m:
                ops.eleLoad("-range", 1, top - 1, "-type", "-beamUniform", load.transverse_wind_kN_m, 0.0)
        for element, point, shape in self.places:
            length = height * (self.levels[element] - self.levels[element - 1])
            for node in (element, element + 1) if point == 2 else ():
                ops.load(node, 0.0, 0.0, -loads.weight_factor * 25 * shape.geometry.area * length / 2, 0.0, 0.0, 0.0)

    def _support(self) -> None:
        if self.pier.foundation_stiffness_kNm_rad is None:
            ops.fix(1, 1, 1, 1, 1, 1, 1)
            return
        ops.node(_GROUND, 0.0, 0.0, 0.0)
        ops.fix(_GROUND, 1, 1, 1, 1, 1, 1)
        ops.fix(1, 1, 1, 1, 0, 0, 1)
        ops.uniaxialMaterial("Elastic", _SPRING_ALONG, self.pier.foundation_stiffness_kNm_rad)
        ops.uniaxialMaterial("Elastic", _SPRING_ACROSS, self.pier.transverse_foundation_stiffness_kNm_rad)
        ops.element("zeroLength", _GROUND, _GROUND, 1, "-mat", _SPRING_ALONG, _SPRING_ACROSS, "-dir", 4, 5)

    def _stand(self, dead: Loading, strains: list[np.ndarray] | None) -> None:
        ops.wipe()
        ops.logFile(os.devnull, "-noEcho")
        ops.model("basic", "-ndm", 3, "-ndf", 6)
        _materials(self.pier)
        ops.geomTransf("PDelta", 1, 0.0, 1.0, 0.0)
        for node, level in enumerate(self.levels, 1):
            ops.node(node, 0.0, _tilt(self.pier) * level * self.pier.height_m, level * self.pier.height_m)
        self._support()
        for element in range(1, len(self.levels)):
            tags = range(_POINTS * (element - 1) + 1, _POINTS * element + 1)
            for tag in tags:
                self._section(tag, strains[tag - 1] if strains else None)
            ops.beamIntegration("UserDefined", element, _POINTS, *tags, 0.0, 0.5, 1.0, 1 / 6, 2 / 3, 1 / 6)
            ops.element("forceBeamColumn", element, element, element + 1, 1, element, "-iter", 30, 1e-10)
        ops.timeSeries("Linear", 1)
        ops.pattern("Plain", 1, 1)
        self._load(dead)
        ops.system("BandGeneral")
        ops.numberer("Plain")
        ops.constraints("Plain")
        ops.test("NormDispIncr", 1e-6, 50)
        ops.algorithm("Newton")
        ops.integrator("LoadControl", 0.5)
        ops.analysis("Static")
        if ops.analyze(2):
            raise RuntimeError("OpenSees did not carry the dead loads")
        ops.loadConst("-time", 0.0)

    def _strains(self) -> list[np.ndarray]:
        return [np.array(ops.sectionDeformation(element, point)[:3]) for element, point, _ in self.places]

    def _is_crushed_or_torn(self) -> bool:
        for (axial, about_z, about_y), (*_, shape) in zip(self._strains(), self.places, strict=True):
            edge, bar = (
                np.max(rows[:, :2] @ np.abs([about_z, about_y])) for rows in (shape.geometry.edges, shape.geometry.bars)
            )
            if edge - axial > self.pier.material.properties.eps_cu1 or axial + bar > steel_end(self.pier.material)[0]:
                return True
        return False

    def collapse(self, dead: Loading, live: Loading) -> float:
        """The largest factor as the top is pushed, up to a strain limit. A failed step is taken back and halved."""
        self._stand(dead, None)
        if self.pier.section and self.pier.section.tendons:
            self._stand(dead, self._strains())
        ops.pattern("Plain", 2, 1)
        self._load(live)
        top, step, u, best, halvings = len(self.levels), _PUSH / self.fineness.steps, 0.0, 0.0, 5
        while halvings >= 0:
            ops.integrator("DisplacementControl", top, 2, u + step - ops.nodeDisp(top, 2))
            if ops.analyze(1) or self._is_crushed_or_torn():
                step, halvings = step / 2, halvings - 1
            elif ops.getLoadFactor(2) < best:
                break
            else:
                u, best = u + step, ops.getLoadFactor(2)
        return best


def compare(pier: Pier, reference: Fineness) -> None:
    dead, live = Loading(pier.dead_loads or (), _WEIGHT_FACTOR), Loading(pier.live_loads or ())

    def ours(stride: float = STRIDE) -> np.ndarray:
        shaft, laws = (
            ShaftMesh(pier, nodes_for(pier.height_m, (dead, live))),
            section_laws(pier.material, pier.shape_at(), "nonlinear"),
        )
        held, rising = (
            with_imperfection(first_order(pier, shaft.nodes, each), shaft.levels, (0.0, _tilt(pier)))
            for each in (dead, live)
        )
        return to_collapse(
            shaft.cantilever(given_steel(pier), laws, None, Orientation()), held, rising, stride=stride
        ).points

    factor, exact = ours()[-1, 0], Model(pier, reference).collapse(dead, live)
    print(f"{pier.name}: collapse factor {factor:.4f}, OpenSees {exact:.4f}, a difference of {factor / exact - 1:+.2%}")
    models = [Model(pier, fineness) for fineness in _LADDER]
    model = next((m for m in models if abs(m.collapse(dead, live) / exact - 1) < 0.005), models[-1])
    mine, fine, theirs = side_by_side(ours, lambda: ours(FINE_STRIDE), lambda: model.collapse(dead, live))
    print(f"  OpenSees {1e3 * theirs:.0f} ms with {model.fineness}")
    print(f"  pierlib {1e3 * mine:.2f} ms, which is {theirs / mine:.0f} times as fast")
    print(f"  in the short steps of a sheet's drawing {1e3 * fine:.2f} ms, {theirs / fine:.0f} times as fast")


def main() -> None:
    reference, piers = _LADDER[-1] if is_quick(__doc__) else _CONVERGED, read_piers(_EXAMPLE)
    for pier in (*piers, Pier(**piers[0].model_dump(exclude_unset=True) | _FOOTING)):
        compare(pier, reference)


if __name__ == "__main__":
    main()
