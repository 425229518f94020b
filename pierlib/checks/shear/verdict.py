"""The checks of shear along and across the deck, and of AASHTO's confinement. Units are m and kN."""

import math
from collections.abc import Iterator

import numpy as np

from pierlib.checks.finding import Finding
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.shear import confinement, provided
from pierlib.checks.shear.direction import Direction, directions
from pierlib.checks.shear.web import ROUND_RULE
from pierlib.checks.transverse.first_order import LEVELS
from pierlib.checks.working import Block, Working
from pierlib.pier.detailing.shaft import shaft_of


def verify(reinforced: Reinforced, horizontal: np.ndarray | None = None) -> list[Finding]:
    """Verify the shear in each direction, and the confinement of the plastic hinge where the code asks for it.

    `horizontal` is the horizontal reinforcement in cm²/m over LEVELS. The default is that which is given or designed.
    """
    if horizontal is None:
        horizontal = provided.horizontal_steel(reinforced)
    findings = [_verify_direction(reinforced, direction, horizontal) for direction in directions(reinforced)]
    return [*map(provided.with_remedy, findings), *verify_confinement(reinforced, horizontal)]


def _verify_direction(reinforced: Reinforced, direction: Direction, horizontal: np.ndarray) -> Finding:
    resistance = direction.rules.resistance(horizontal)
    case, level = divmod(int(np.argmax(direction.shear / np.maximum(resistance, 1e-9))), len(LEVELS))
    demand, height = float(direction.shear[case, level]), LEVELS[level] * reinforced.pier.height_m
    way = "across the deck" if direction.is_across else "along the deck"
    scenario, words = direction.cases[case].scenario, direction.cases[case].words
    failing, remedy = f"the pier cannot carry its shear of {demand:.0f} kN {way} at {height:.1f} m", ""
    if math.isnan(demand):
        failing, remedy = f"the analysis for the shear {way} did not converge", "Enlarge the section"
    elif demand > resistance[case, level]:
        crushed = float(np.max(direction.shear / direction.rules.crushing))
        failing += ": its concrete struts crush" if crushed > 1 else ""
        amount = float(direction.needed(1.0).max())
        remedy = _thicken(reinforced, direction, crushed) if crushed > 1 else provided.remedy(reinforced, amount)

    w = reinforced.working()
    if reinforced.keeps_working:
        _write_shear(w, direction, case, level)
        _write_web(w, reinforced, direction, level)
        w.add("Ah", "the horizontal bars of both faces", horizontal[level], "cm²/m")
        direction.rules.write(w, case, level, horizontal)
    return Finding(
        name="shear_transverse" if direction.is_across else "shear_longitudinal",
        title=f"Shear {way}",
        clause=direction.rules.clause,
        demand=demand,
        resistance=float(resistance[case, level]),
        unit="kN",
        failing=failing,
        remedy=remedy,
        steel_helps=math.isnan(demand),
        scenario=scenario,
        working=[Block(f"At {height:.1f} m above the base: {words}", w.take())],
    )


def _thicken(reinforced: Reinforced, direction: Direction, crushed: float) -> str:
    """The struts' resistance grows with the web's width, and about as the concrete's strength."""
    pier = reinforced.pier
    column = "wall_m" if pier.wall_m else "depth_m" if direction.is_across else "width_m"
    if size := getattr(pier, column):
        return f"Raise {column} to about {math.ceil(100 * crushed * size) / 100:.2f}, or use a stronger concrete"
    return f"Enlarge the web's area by about {crushed - 1:.0%}, or use a stronger concrete"


def _write_shear(w: Working, direction: Direction, case: int, level: int) -> None:
    shear = direction.cases[case]
    w.add("N", "the axial load that goes with this shear", shear.axial[level], "kN")
    w.add("V1", "the largest force that the pier meets, in first order", shear.first_order[level], "kN")
    w.add("V2", "the axial load's part on the leaning, bent pier", shear.second_order[level], "kN")
    formula = "{V1} + {V2}"
    if direction.flare:
        added = direction.flare * shear.moment[level] / direction.rules.web.lever_arm[level]
        w.add("V3", "M/z times the slope at which the chords open", added, "kN", "EN 1992-1-1 6.2.1(2)")
        formula += " + {V3}"
    if direction.beside is not None:
        w.add("Vl", "the largest shear along the deck, which the same hoops carry", direction.beside[level], "kN")
        formula = f"√(({formula})² + {{Vl}}²)"
    w.add("VEd", formula, direction.shear[case, level], "kN")


def _write_web(w: Working, reinforced: Reinforced, direction: Direction, level: int) -> None:
    web, shaft = direction.rules.web, shaft_of(reinforced.given)
    w.add("Ac", "the section's area", web.area[level], "m²")
    if shaft.is_round:
        w.add("D", "the section's diameter", web.size[level], "m")
        w.add("Dr", "the diameter of the ring of steel", web.ring[level], "m")
        w.add("d", "{D}/2 + {Dr}/π", web.depth[level], "m", ROUND_RULE)
    else:
        w.add("d", "from the compressed face to the centroid of the tension steel", web.depth[level], "m")
    width = "through the tension chord" if reinforced.pier.shape == "circle" else "at its least between the chords"
    w.add("bw", f"the concrete's width {width}", web.width[level], "m", "EN 1992-1-1 6.2.3(1)")
    legs = "the hoops' legs, times π/4" if shaft.is_round else "the horizontal bars' legs along the shear"
    w.add("n", legs, web.legs[level], "", "ATC-32" if shaft.is_round else "")


def verify_confinement(reinforced: Reinforced, horizontal: np.ndarray) -> Iterator[Finding]:
    """Verify that the horizontal bars at the base, in cm²/m, confine the plastic hinge. Only AASHTO asks for this."""
    if reinforced.pier.transverse_code != "aashto_1994":
        return
    w, at_base = reinforced.working(), float(horizontal[0])
    needed = confinement.in_the_hinge(reinforced, w)
    w.add("Ah", "the horizontal bars of both faces, at the base", at_base, "cm²/m")
    finding = Finding(
        name="confinement",
        title="Confinement of the plastic hinge",
        clause=confinement.CLAUSE,
        demand=needed,
        resistance=at_base,
        unit="cm²/m",
        failing="the horizontal bars do not confine the plastic hinge",
        remedy=provided.remedy(reinforced, needed),
        steel_helps=not confinement.is_hooped(reinforced),  # closer vertical bars bring more cross-ties
        notes=list(_hinge_notes(reinforced)),
        working=[Block("At the base", w.take())],
    )
    yield provided.with_remedy(finding)


def _hinge_notes(reinforced: Reinforced) -> Iterator[str]:
    if reinforced.pier.horizontal_cm2_m:
        ties = "" if confinement.is_hooped(reinforced) else ", with a cross-tie of the same bar at every vertical bar"
        yield f"in the plastic hinge, the horizontal bars are taken to lie no more than 100 mm apart{ties}"
