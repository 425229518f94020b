"""The checks of shear along and across the deck, and of AASHTO's confinement. Units are m and kN."""

import math
from collections.abc import Iterator

import numpy as np

from pierlib.checks.finding import Finding
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.shear import confinement, provided
from pierlib.checks.shear.design_shear import DesignShear, design_shears
from pierlib.checks.shear.web import ROUND_SECTION_CLAUSE, Web
from pierlib.checks.transverse.first_order import LEVELS
from pierlib.checks.working import Block, Working
from pierlib.pier.detailing.shaft import shaft_of


def verify(reinforced: Reinforced, horizontal: np.ndarray | None = None) -> list[Finding]:
    """Verify the shear in each direction, and the confinement of the plastic hinge where the code asks for it.

    Each result is a finding: a demand and the resistance to it. The pier is safe only if all of them pass.
    `horizontal` is the horizontal reinforcement in cm²/m at each checked height.
    The default is the amount that the user gave, or else the designed bars.
    """
    if horizontal is None:
        horizontal = provided.horizontal_steel(reinforced)
    findings = [_verify_direction(reinforced, shear, horizontal) for shear in design_shears(reinforced)]
    return [*map(provided.with_remedy, findings), *verify_confinement(reinforced, horizontal)]


def _verify_direction(reinforced: Reinforced, shear: DesignShear, horizontal: np.ndarray) -> Finding:
    """Return the result of the check of shear in one direction: VEd against VRd in kN, where their ratio is highest.

    Every load case is verified at every checked height. `horizontal` is the horizontal reinforcement there, in cm²/m.
    A shear whose analysis did not converge is NaN. It counts as the highest, and fails.
    A failing result also advises what to change: more horizontal bars, or a larger section if the concrete crushes.
    """
    resistance = shear.rules.resistance(horizontal)
    utilisations = shear.VEd / np.maximum(resistance, 1e-9)
    case, level = divmod(int(np.argmax(utilisations)), len(LEVELS))
    demand, height = float(shear.VEd[case, level]), LEVELS[level] * reinforced.pier.height_m
    direction = "across the deck" if shear.is_across else "along the deck"
    failing, remedy = f"the pier cannot carry its shear of {demand:.0f} kN {direction} at {height:.1f} m", ""
    if math.isnan(demand):
        failing, remedy = f"the analysis for the shear {direction} did not converge", "Enlarge the section"
    elif demand > resistance[case, level]:
        strut_utilisation = float(np.max(shear.VEd / shear.rules.crushing_resistance))
        if strut_utilisation > 1:
            failing += ": its concrete struts crush"
            remedy = _remedy_for_crushing(reinforced, shear.is_across, strut_utilisation)
        else:
            remedy = provided.remedy(reinforced, float(shear.required_reinforcement(1.0).max()))

    w = reinforced.working()
    if reinforced.keeps_working:
        _write_design_shear(w, shear, case, level)
        _write_web(w, reinforced, shear.rules.web, level)
        w.add("Ah", "the horizontal reinforcement of both faces", horizontal[level], "cm²/m")
        shear.rules.write_resistance(w, case, level, horizontal)
    return Finding(
        name="shear_transverse" if shear.is_across else "shear_longitudinal",
        title=f"Shear {direction}",
        clause=shear.rules.clause,
        demand=demand,
        resistance=float(resistance[case, level]),
        unit="kN",
        failing=failing,
        remedy=remedy,
        # This tells the search whether to try more VERTICAL bars. They may let an analysis converge, but are no cure
        # for too much shear. The remedy is the advice for when no amount of them passes.
        steel_helps=math.isnan(demand),
        scenario=shear.cases[case].scenario,
        working=[Block(f"At {height:.1f} m above the base: {shear.cases[case].description}", w.take())],
    )


def _remedy_for_crushing(reinforced: Reinforced, is_across: bool, strut_utilisation: float) -> str:
    """Return the advice for a pier whose concrete struts crush in shear, which no reinforcement can prevent.

    `strut_utilisation` is the shear over the struts' resistance.
    That resistance grows in proportion to the web's width, and roughly in proportion to the concrete's strength.
    So the advice is to multiply the size that sets the web's width by `strut_utilisation`, or to raise the strength.
    """
    pier = reinforced.pier
    if pier.wall_m:
        size, size_name = pier.wall_m, "the wall's thickness (wall_m)"
    elif is_across:
        size, size_name = pier.depth_m or 0.0, "the depth (depth_m)"
    else:
        size, size_name = pier.width_m or 0.0, "the width (width_m)"
    if not size:  # A solid circle or a polygon has no such column.
        return f"Enlarge the web's area by about {strut_utilisation - 1:.0%}, or use a stronger concrete"
    required_size = math.ceil(100 * strut_utilisation * size) / 100
    return f"Raise {size_name} to about {required_size:.2f} m, or use a stronger concrete"


def _write_design_shear(w: Working, shear: DesignShear, case: int, level: int) -> None:
    """Record in `w` how the design shear VEd in kN adds up, so that a checker can follow it on the calculation sheet.

    The steps are for one load case, with the index `case`, and one height, with the index `level` into `LEVELS`.
    """
    load_case = shear.cases[case]
    w.add("N", "the concurrent axial load", load_case.axial_load[level], "kN")
    w.add("V1", "the largest first-order shear", load_case.first_order[level], "kN")
    w.add("V2", "the second-order shear, from N on the inclined, deflected pier", load_case.second_order[level], "kN")
    formula = "{V1} + {V2}"
    if shear.chord_slope:
        of_chords = shear.chord_slope * load_case.moment[level] / shear.rules.web.lever_arm[level]
        w.add("V3", "M/z times the slope at which the chords diverge", of_chords, "kN", "EN 1992-1-1 6.2.1(2)")
        formula += " + {V3}"
    if shear.perpendicular_shear is not None:
        along = shear.perpendicular_shear[level]
        w.add("Vl", "the largest shear along the deck, which the same hoops carry", along, "kN")
        formula = f"√(({formula})² + {{Vl}}²)"
    w.add("VEd", formula, shear.VEd[case, level], "kN")


def _write_web(w: Working, reinforced: Reinforced, web: Web, level: int) -> None:
    """Record in `w` the section's sizes that the shear resistance needs, such as the web's width bw and depth d, in m.

    The calculation sheet's later formulas for that resistance name them. `level` is the height's index into `LEVELS`.
    """
    depth = web.effective_depth[level]
    w.add("Ac", "the section's area", web.area[level], "m²")
    if shaft_of(reinforced.given).is_round:
        w.add("D", "the section's diameter", web.overall_depth[level], "m")
        w.add("Dr", "the diameter of the ring of vertical bars", web.ring_diameter[level], "m")
        w.add("d", "{D}/2 + {Dr}/π", depth, "m", ROUND_SECTION_CLAUSE)
        legs, legs_clause = "the number of the hoops' legs, times π/4", "ATC-32"
    else:
        w.add("d", "from the compressed face to the centroid of the tension bars", depth, "m")
        legs, legs_clause = "the number of the horizontal bars' legs along the shear", ""
    width = "width at the tension chord" if reinforced.pier.shape == "circle" else "smallest width between the chords"
    w.add("bw", f"the concrete's {width}", web.width[level], "m", "EN 1992-1-1 6.2.3(1)")
    w.add("n", legs, web.legs[level], "", legs_clause)


def verify_confinement(reinforced: Reinforced, horizontal: np.ndarray) -> Iterator[Finding]:
    """Verify that the horizontal bars at the base confine the plastic hinge. Only AASHTO asks for this.

    Confinement holds the concrete's core together, so that the hinge can rotate and still carry the axial load.
    The result compares the required amount with the provided one, in cm²/m. There is none for another code.
    `horizontal` is the horizontal reinforcement in cm²/m at each checked height, from the base up.
    """
    if reinforced.pier.transverse_code != "aashto_1994":
        return
    w, at_base = reinforced.working(), float(horizontal[0])
    required = confinement.required_in_hinge(reinforced, w)
    w.add("Ah", "the horizontal reinforcement of both faces, at the base", at_base, "cm²/m")
    finding = Finding(
        name="confinement",
        title="Confinement of the plastic hinge",
        clause=confinement.CLAUSE,
        demand=required,
        resistance=at_base,
        unit="cm²/m",
        failing="the horizontal bars do not confine the plastic hinge",
        remedy=provided.remedy(reinforced, required),
        steel_helps=not confinement.is_confined_by_hoops(reinforced),  # Closer vertical bars bring more cross-ties.
        notes=list(_hinge_notes(reinforced)),
        working=[Block("At the base", w.take())],
    )
    yield provided.with_remedy(finding)


def _hinge_notes(reinforced: Reinforced) -> Iterator[str]:
    """Yield a note on the detailing that is assumed in the plastic hinge, if the user gave the horizontal bars' amount.

    An amount says nothing of the spacing or the cross-ties, so the engineer must ensure both.
    """
    if reinforced.pier.horizontal_cm2_m:
        note = "in the plastic hinge, the horizontal bars are taken to lie no more than 100 mm apart"
        if not confinement.is_confined_by_hoops(reinforced):
            note += ", with a cross-tie of the same diameter at every vertical bar"
        yield note
