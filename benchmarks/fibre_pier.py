"""A pier of any shape in OpenSeesPy, in three dimensions: fibres, a sliding bearing, wind, and springs under the base.

It is built from the laws' formulas, and shares only the section's outline with pierlib. Units are m and kN.
x is across the deck and y is along it. OpenSees takes compression as negative.
"""

import os
import time
from typing import NamedTuple

import numpy as np
import openseespy.opensees as ops
import shapely

from benchmarks.opensees import steel_end, steel_points
from pierlib.pier import foundation
from pierlib.pier.model import Pier
from pierlib.pier.reinforcement import Steel
from pierlib.section.geometry import Geometry, rings_of

_CONCRETE, _STEEL, _BEARING, _SPRING_ACROSS, _SPRING_ALONG = range(1, 6)
_GROUND, _DECK = 1000, 1001  # nodes, and the elements that join them to the pier
_POINTS = 3  # Lobatto points in an element
_STUCK = 1e8  # kN/m, of a bearing before it slides
_CLOSE = 1e-4  # how near to the sliding force a push ends


class Fineness(NamedTuple):
    elements: int
    cells: int  # of concrete, across the section's depth
    steps: int  # of a push


class Concrete(NamedTuple):
    """How the laws are changed: the concrete's strains and the steel's are stretched, for creep."""

    has_tension: bool = False
    stretch: float = 1.0
    steel_stretch: float = 1.0


class Reached(NamedTuple):
    """A state of the pier."""

    u: float  # of the top, along the deck
    force: float  # from the bearing
    u_across: float
    moment_across: float  # at the base
    moment_along: float


def _law(tag: int, points: list[tuple[float, float]], stretch: float) -> None:
    strains, stresses = np.array(points).T
    ops.uniaxialMaterial("ElasticMultiLinear", tag, 0.0, "-strain", *stretch * strains, "-stress", *stresses)


def _concrete_fibres(geometry: Geometry, cells: int) -> list[tuple[float, float, float]]:
    """The section cut by a grid, as (x, y, area) rows. The cuts lie closest near the faces, where the strains peak."""
    outline, *voids = (ring[:, :2] for ring in rings_of(geometry.edges))
    shape = shapely.Polygon(outline, voids)
    x0, y0, x1, y1 = shape.bounds
    cuts = (1 - np.cos(np.linspace(0, np.pi, cells + 1))) / 2
    xs, ys = x0 + (x1 - x0) * cuts, y0 + (y1 - y0) * cuts
    boxes = shapely.box(xs[:-1, None], ys[:-1], xs[1:, None], ys[1:]).ravel()
    pieces = [piece for piece in shapely.get_parts(shapely.intersection(boxes, shape)) if piece.area > 1e-9]
    return [(piece.centroid.x, piece.centroid.y, piece.area) for piece in pieces]


def _steel_fibres(geometry: Geometry, cells: int) -> list[tuple[float, float, float]]:
    """As (x, y, share) rows."""
    count = max(8 * cells // len(geometry.bars) // 2, 1) if len(geometry.bars) <= 8 else 1
    places = (np.arange(count) + 0.5) / count
    return [
        (x0 + s * (x1 - x0), y0 + s * (y1 - y0), share / count)
        for x0, y0, x1, y1, share in geometry.bars
        for s in places
    ]


class FibrePier:
    """`seconds` sums the time that OpenSees takes to build and to solve, without the reading of its results."""

    def __init__(self, pier: Pier, fineness: Fineness) -> None:
        self.pier, self.fineness, self.seconds = pier, fineness, 0.0
        self.nodes = np.linspace(0, 1, fineness.elements + 1) ** 2
        self.top = len(self.nodes)
        self.places = [
            (element, point, float(level))
            for element in range(1, self.top)
            for point, level in enumerate(np.linspace(self.nodes[element - 1], self.nodes[element], _POINTS), 1)
        ]
        geometries = {pier.shape_at(level).geometry for *_, level in self.places}
        self._fibres = {g: (_concrete_fibres(g, fineness.cells), _steel_fibres(g, fineness.cells)) for g in geometries}
        self._concrete = Concrete()
        self.step_divisor, self.is_lost, self.is_solved = 1, False, True
        self._sliding_force = np.inf

    def _materials(self, concrete: Concrete) -> None:
        material, p = self.pier.material, self.pier.material.properties
        fc = 1.1e3 * 1.15 / 1.5 * material.fck
        k, eta = 1.05e3 * p.Ec_MPa * p.eps_c1 / fc, np.linspace(1, 0, 40) ** 1.3 * p.eps_cu1 / p.eps_c1
        stress, cracking = -fc * (k * eta - eta**2) / (1 + (k - 2) * eta), p.fctm_MPa / p.Ec_MPa
        tension = [(1e-12, 1e-9 * p.Ec_MPa)]  # with no stiffness at zero strain, the first step would overshoot
        if concrete.has_tension:
            tension = [(cracking, 1e3 * p.fctm_MPa), (material.tension_stiffening * cracking, 0.0)]
        _law(
            _CONCRETE,
            [(-1.0, stress[0]), *zip(-eta * p.eps_c1, stress, strict=True), *tension, (1.0, 0.0)],
            concrete.stretch,
        )
        _law(_STEEL, steel_points(material), concrete.steel_stretch)

    def _shaft(self, steel: Steel, offsets: np.ndarray) -> None:
        ops.geomTransf("PDelta", 1, 0.0, 1.0, 0.0)  # the local y is then across the deck, and the local z along it
        for node, (level, offset) in enumerate(zip(self.nodes, offsets, strict=True), 1):
            ops.node(node, *offset, level * self.pier.height_m)
        for tag, (element, point, level) in enumerate(self.places, 1):
            shape = self.pier.shape_at(level)
            concrete, bars = self._fibres[shape.geometry]
            ops.section("Fiber", tag, "-GJ", 1e12)
            for fibre in concrete:
                ops.fiber(*fibre, _CONCRETE)
            area = steel.area(shape, level)
            for x, y, share in bars:
                ops.fiber(x, y, share * area, _STEEL)
            if point == _POINTS:
                ops.beamIntegration(
                    "UserDefined", element, _POINTS, tag - 2, tag - 1, tag, 0, 0.5, 1, 1 / 6, 2 / 3, 1 / 6
                )
                ops.element("forceBeamColumn", element, element, element + 1, 1, element, "-iter", 50, 1e-9)

    def _supports(self, top: np.ndarray, has_bearing: bool) -> None:
        along, across = foundation.stiffness(self.pier), foundation.stiffness(self.pier, across=True)
        ops.fix(1, 1, 1, 1, *[int(along == np.inf)] * 2, 1)
        if along < np.inf:
            ops.node(_GROUND, 0.0, 0.0, 0.0)
            ops.fix(_GROUND, 1, 1, 1, 1, 1, 1)
            ops.uniaxialMaterial("Elastic", _SPRING_ALONG, along)
            ops.uniaxialMaterial("Elastic", _SPRING_ACROSS, across)
            ops.element("zeroLength", _GROUND, _GROUND, 1, "-mat", _SPRING_ALONG, _SPRING_ACROSS, "-dir", 4, 5)
        if has_bearing:
            ops.node(_DECK, *top, self.pier.height_m)
            ops.fix(_DECK, 1, 0, 1, 1, 1, 1)
            ops.uniaxialMaterial("Elastic", _BEARING, _STUCK)
            ops.element("zeroLength", _DECK, self.top, _DECK, "-mat", _BEARING, "-dir", 2)

    def _analyse(self, step: float) -> bool:
        start = time.process_time()
        ops.integrator("LoadControl", step)
        is_solved = ops.analyze(1) == 0
        if not is_solved and self._concrete.has_tension:  # the tangent is no guide while a section softens
            ops.algorithm("KrylovNewton", "-iterate", "initial", "-increment", "initial", "-maxDim", 20)
            ops.test("NormDispIncr", 1e-6, 200)
            is_solved = ops.analyze(1) == 0
            ops.algorithm("Newton")
            ops.test("NormDispIncr", 1e-6, 25)
        self.seconds += time.process_time() - start
        return bool(is_solved)

    def stand(
        self,
        steel: Steel,
        load: tuple[float, float],
        offsets: np.ndarray,
        sliding_force: float | None,
        concrete: Concrete = Concrete(),  # noqa: B008
    ) -> bool:
        """Build the pier on its initial shape, and apply the load at its top and its weight times a factor.

        Without a `sliding_force` no bearing holds the top. Return whether the pier carries that load.
        """
        start, self._concrete, self.is_lost = time.process_time(), concrete, False
        ops.wipe()
        ops.logFile(os.devnull, "-noEcho")
        ops.model("basic", "-ndm", 3, "-ndf", 6)
        self._materials(concrete)
        self._shaft(steel, offsets)
        self._supports(offsets[-1], sliding_force is not None)
        self._sliding_force = sliding_force or np.inf
        ops.timeSeries("Linear", 1)
        ops.pattern("Plain", 1, 1)
        ops.load(self.top, 0.0, 0.0, -load[0], 0.0, 0.0, 0.0)
        for element, _, level in self.places[1::_POINTS]:
            weight = (
                25 * self.pier.shape_at(level).geometry.area * np.diff(self.nodes)[element - 1] * self.pier.height_m
            )
            for node in (element, element + 1):
                ops.load(node, 0.0, 0.0, -load[1] * weight / 2, 0.0, 0.0, 0.0)
        if sliding_force is not None:
            ops.pattern("Plain", _DECK, 1)
            ops.sp(_DECK, 2, 0.0)
        ops.system("BandGeneral")
        ops.numberer("RCM")
        ops.constraints("Penalty", 1e13, 1e13)
        ops.test("NormDispIncr", 1e-6, 25)
        ops.algorithm("Newton")
        ops.integrator("LoadControl", 1.0)
        ops.analysis("Static")
        self.seconds += time.process_time() - start
        return self._follow(1.0, 2)[0] == 1.0

    def has_failed(self) -> bool:
        """Whether a section is past a strain limit, or past its peak with its concrete crushing."""
        p, stretch = self.pier.material.properties, self._concrete.stretch
        for element, point, level in self.places:
            geometry = self.pier.shape_at(level).geometry
            axial, about_z, about_y = ops.sectionDeformation(element, point)[:3]
            edge, bar = (axial + rows[:, :2] @ (-about_z, about_y) for rows in (geometry.edges, geometry.bars))
            if -edge.min() > stretch * p.eps_cu1 or bar.max() > steel_end(self.pier.material)[0]:
                return True
            if -edge.min() > stretch * p.eps_c1:
                tangent = np.reshape(ops.sectionStiffness(element, point), (4, 4))[:3, :3]
                if np.linalg.det(tangent) <= 0:
                    return True
        return False

    def has_yielded(self) -> bool:
        geometry, (axial, about_z, about_y) = self.pier.shape_at().geometry, ops.sectionDeformation(1, 1)[:3]
        strain = np.abs(axial + geometry.bars[:, :2] @ (-about_z, about_y)).max()
        return bool(strain > self._concrete.steel_stretch * 1.1 * self.pier.material.fyk / 2e5)

    def _step_to(self, factor: float, stops_at_yield: bool) -> bool:
        """Whether the pier reaches this factor of the last pattern. Its laws are elastic, so it can go back too.

        There is no way back from a step on which Newton's method has run away, and `is_lost` then says so.
        """
        before, height = ops.nodeDisp(self.top, 1), self.pier.height_m
        self.is_solved = self._analyse(factor - ops.getTime())
        jump = abs(ops.nodeDisp(self.top, 1) - before)
        self.is_lost = jump > height / 100 or np.abs(self.deflections()).max() > height / 4
        return self.is_solved and not (self.is_lost or self.has_failed() or (stops_at_yield and self.has_yielded()))

    def _follow(
        self, end: float, steps: int, sliding_force: float = np.inf, stops_at_yield: bool = False
    ) -> tuple[float, list[Reached]]:
        """Raise the last pattern's factor to `end`, or to failure. Return the factor reached, and the states met.

        Once the bearing slides, the pier stays as it is however far the deck goes.
        """
        step, factor, halvings, met = end / (steps * self.step_divisor), 0.0, 0, []
        force, secants = self.state().force, 0
        while factor < end and halvings <= 7 and not self.is_lost:
            target = min(factor + step, end)
            if not self._step_to(target, stops_at_yield):
                step, halvings = step / 2, halvings + 1
            elif (state := self.state()).force > (1 + _CLOSE) * sliding_force and secants < 10:
                step, secants = (target - factor) * (sliding_force - force) / (state.force - force), secants + 1
            else:
                factor, force = end if state.force > (1 - _CLOSE) * sliding_force else target, state.force
                met.append(state)
        ops.loadConst("-time", 0.0)
        return factor, met

    def blow(self, force: float, moment: float, wind_across: float, wind_along: float) -> bool:
        """Apply the horizontal loads. Return whether the pier carries them."""
        ops.pattern("Plain", 2, 1)
        ops.load(self.top, force, 0.0, 0.0, 0.0, moment, 0.0)
        ops.eleLoad("-range", 1, self.top - 1, "-type", "-beamUniform", wind_across, wind_along)
        return self._follow(1.0, 4)[0] == 1.0

    def push(self, u: float, stops_at_yield: bool = False) -> tuple[float, list[Reached]]:
        """Move the deck by u, or until the pier fails. Return how far it went, and the states met."""
        ops.remove("loadPattern", _DECK)  # which held the deck still
        ops.pattern("Plain", 3, 1)
        ops.sp(_DECK, 2, 1.0)
        return self._follow(u, self.fineness.steps, self._sliding_force, stops_at_yield)

    def state(self) -> Reached:
        at_base = ops.eleForce(1)
        force = ops.eleForce(_DECK)[7] if _DECK in ops.getEleTags() else 0.0
        return Reached(ops.nodeDisp(self.top, 2), force, ops.nodeDisp(self.top, 1), -at_base[4], at_base[3])

    def nearly_slides(self) -> bool:
        return self.state().force > 0.97 * self._sliding_force

    def deflections(self) -> np.ndarray:
        """Across and along the deck, at each node."""
        return np.array([ops.nodeDisp(node)[:2] for node in range(1, self.top + 1)])

    def inclined(self, across: float, along: float) -> np.ndarray:
        """The initial shape of a straight pier with these slopes."""
        return np.outer(self.nodes * self.pier.height_m, (across, along))
