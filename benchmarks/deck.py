"""A deck on its piers and sliding bearings in OpenSees: the point of no movement, the forces and the sway."""

import numpy as np
import openseespy.opensees as ops

from benchmarks import opensees
from benchmarks.deck_cases import CASES, STEEL, balance_of
from benchmarks.timing import is_quick
from pierlib.bridge.balance import Balance
from pierlib.bridge.no_movement import forces_about, point_of_no_movement
from pierlib.bridge.stiffness import SupportMember
from pierlib.section.shapes import Box

_FINENESS = opensees.Fineness(law_points=60, flange_fibres=4, web_fibres=16, elements=16)
_DECK_RIGIDITY, _BEARING_STIFFNESS = 1e12, 1e6  # kN and kN/m
_DECK, _BEARING = 10_000, 20_000  # the first tags of the deck's nodes and bars, and of the bearings
_STEPS = 20
# The adverse and the relieving share of the friction, by the number of sliding bearings (EN 1337-1 6.2).
_SHARES = {12: (0.75, 0.25), 8: (5 / 6, 1 / 6)}


def _pier(built: SupportMember, first: int, leans: bool) -> int:
    """A fibre cantilever under its load and weight. Return its top node."""
    assert built.reinforced is not None
    pier = built.reinforced.pier
    box = pier.shape_at()
    assert isinstance(box, Box)
    opensees.section(first, box, STEEL.area(box, 0.0), _FINENESS)
    ops.beamIntegration("Lobatto", first, first, 3)
    heights = pier.height_m * np.linspace(0, 1, _FINENESS.elements + 1) ** 1.5
    for node, height in enumerate(heights, first):
        ops.node(node, built.support.chainage_m + leans * pier.lean * height, height - pier.height_m)
    ops.fix(first, 1, 1, 1)
    for element, length in enumerate(np.diff(heights), first):
        ops.element("forceBeamColumn", element, element, element + 1, 1, first, "-iter", 50, 1e-10)
        for node in (element, element + 1):
            ops.load(node, 0.0, -25 * box.geometry.area * length / 2, 0.0)
    ops.load(first + _FINENESS.elements, 0.0, -pier.permanent_load_kN, 0.0)
    return first + _FINENESS.elements


def _build(supports: list[SupportMember], friction_shares: list[float], leans: bool) -> None:
    """A stiff bar on the supports, through springs that slide at their friction, or never."""
    material = next(built.reinforced.pier.material for built in supports if built.reinforced)
    opensees.start_model(material, _FINENESS, has_tension=True)
    ops.geomTransf("Corotational", 1)
    ops.uniaxialMaterial("Elastic", _DECK, _DECK_RIGIDITY)
    for number, (built, share) in enumerate(zip(supports, friction_shares, strict=True)):
        support, top = built.support, 100 * (number + 1)
        if built.reinforced:
            top = _pier(built, top, leans)
        else:
            ops.node(top, support.chainage_m, 0.0)
            ops.fix(top, 1, 1, 1)
        ops.node(_DECK + number, *ops.nodeCoord(top))
        ops.fix(_DECK + number, 0, 1, 1)
        if support.slides:
            sliding_force = share * 0.05 * support.permanent_load_kN
            ops.uniaxialMaterial("ElasticPP", _BEARING + number, _BEARING_STIFFNESS, sliding_force / _BEARING_STIFFNESS)
        else:
            ops.uniaxialMaterial(
                "Elastic", _BEARING + number, support.bearing_stiffness_kN_m or 1e4 * _BEARING_STIFFNESS
            )
        ops.element("zeroLength", _BEARING + number, top, _DECK + number, "-mat", _BEARING + number, "-dir", 1)
        if number:
            ops.element("Truss", _DECK + number, _DECK + number - 1, _DECK + number, 1.0, _DECK)
    assert opensees.load_axially(1e-8)


def _apply(loads: dict[int, float]) -> None:
    for node, force in loads.items():
        ops.load(node, force, 0.0, 0.0)
    ops.algorithm("KrylovNewton")
    ops.test("NormDispIncr", 1e-8, 60)
    step = 1 / _STEPS
    while (left := 1 - ops.getTime()) > 1e-9:  # a step in which a bearing turns back may need halving
        ops.integrator("LoadControl", min(step, left))
        step = min(2 * step, 1 / _STEPS) if ops.analyze(1) == 0 else step / 4
        assert step > 1e-7, "OpenSees does not converge"


def _bearing_forces(count: int) -> np.ndarray:
    return np.array([ops.eleForce(_BEARING + number, 1) for number in range(count)])


def shortened(balance: Balance, side: int, braking: float = 0.0) -> tuple[float, np.ndarray]:
    """The point of no movement and each support's pull, with a side's friction adverse; then braking toward it."""
    supports = list(balance.supports)
    chainages = [built.support.chainage_m for built in supports]
    adverse, relieving = _SHARES[2 * sum(built.support.slides for built in supports)]
    point, tried = balance.centre, []
    # Which side a bearing is on depends on the point.
    while (
        shares := [(adverse if side * (x - point) > 0 else relieving) if side else 1.0 for x in chainages]
    ) not in tried:
        tried.append(shares)
        _build(supports, shares, leans=False)
        pull, last = _DECK_RIGIDITY * balance.strains.total, _DECK + len(supports) - 1
        _apply({_DECK: pull, last: -pull})
        moved = [ops.nodeDisp(node, 1) for node in (_DECK, last)]
        point = chainages[0] + (chainages[-1] - chainages[0]) * moved[0] / (moved[0] - moved[1])
    if braking:
        ops.loadConst("-time", 0.0)
        ops.pattern("Plain", 3, 1)
        _apply({_DECK: side * braking})
    return point, _bearing_forces(len(supports))


def swayed(balance: Balance) -> tuple[float, np.ndarray]:
    """The inclined fixed supports alone under the whole force: the deck's sway, and their shares."""
    _build(balance.fixed_supports, [1.0] * len(balance.fixed_supports), leans=True)
    _apply({_DECK: balance.force})
    return ops.nodeDisp(_DECK, 1), -_bearing_forces(len(balance.fixed_supports))


def _row(what: str, ours: object, theirs: object) -> None:
    with np.printoptions(precision=1, suppress=True):
        print(f"  {what:34} pierlib {ours}\n  {'':34} OpenSees {theirs}")


def main() -> None:
    sides = {0: "equal friction"} if is_quick(__doc__) else {0: "equal friction", -1: "lower side", 1: "higher side"}
    for case in CASES:
        balance = balance_of(case)
        print(case)
        for side, words in sides.items():
            point, forces = shortened(balance, side)
            ours = point_of_no_movement(balance.supports, balance.strains.total, side)
            _row(f"X in m, {words}", f"{ours:.2f}", f"{point:.2f}")
            if not balance.is_rigid:
                _row(
                    "  forces in kN",
                    np.array(forces_about(balance.supports, ours, balance.strains.total, side)),
                    forces,
                )
        _, forces = shortened(balance, balance.friction_forces.side, balance.braking.factored)
        held = sum(force for built, force in zip(balance.supports, forces, strict=True) if not built.support.slides)
        _row("with braking, on the fixed, kN", f"{balance.force:.1f}", f"{abs(held):.1f}")
        if not balance.is_rigid:
            sway, shares = swayed(balance)
            _row("sway under pierlib's force, mm", f"{1000 * balance.sway:.1f}", f"{1000 * sway:.1f}")
            _row("  shares in kN (pierlib's largest)", np.array(balance.sharing.forces), shares)


if __name__ == "__main__":
    main()
