"""The minimum and the maximum vertical reinforcement (EN 1992-1-1 9.5.2).

Amounts are Ω, in cm² per metre of the section's midline.
"""

from pierlib.checks.finding import Finding
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.working import Block, DiscardedWorking, Working
from pierlib.materials.laws import KPA_PER_MPA
from pierlib.pier.actions import design_axial_load
from pierlib.pier.model import Pier
from pierlib.pier.reinforcement import M2_PER_CM2
from pierlib.section.shapes import Shape

_MINIMUM_CLAUSE, _MAXIMUM_CLAUSE = "EN 1992-1-1 9.5.2(2)", "EN 1992-1-1 9.5.2(3)"


def levels_of(pier: Pier) -> tuple[float, ...]:
    """Return the relative heights at which the limits on reinforcement are verified, with 0 at the base.

    In a prismatic pier one of the two ends governs. In a tapered pier a section between them may.
    """
    return (0.0, 0.25, 0.5, 0.75, 1.0) if pier.is_tapered else (0.0, 1.0)


def _write_section(w: Working, pier: Pier, shape: Shape) -> None:
    """Give the calculation sheet a section's area Ac in m² and the length lm of its midline in m.

    The formulas for the minimum and the maximum reinforcement need both.
    They get lines of their own only in a tapered pier, where they change with the height.
    """
    w.known |= {"Ac": shape.geometry.area, "lm": shape.midline}
    if pier.is_tapered:
        w.add("Ac", "the section's area there", shape.geometry.area, "m²")
        w.add("lm", "the length that carries Ω there", shape.midline, "m")


def minimum_reinforcement(pier: Pier, level: float, w: Working | None = None) -> float:
    """Return the least vertical reinforcement Ω that EN 1992-1-1 9.5.2(2) allows, in cm² per metre of the midline.

    No design may have less, however little its bending needs. It is the larger of a share of NEd/fyd and a share of Ac.
    `level` is the section's relative height, with 0 at the base. The steps for the calculation sheet go to `w`.
    """
    w, shape, fyd = w or DiscardedWorking(), pier.shape_at(level), pier.material.fyd
    load, per_area = design_axial_load(pier, level), 1 / (shape.midline * M2_PER_CM2)
    by_load = pier.min_steel_load_share * load / (fyd * KPA_PER_MPA) * per_area
    by_area = pier.min_steel_ratio * shape.geometry.area * per_area
    w.known["fyd"] = fyd
    _write_section(w, pier, shape)
    w.add("NEd", "the design load and the factored weight above", load, "kN")
    w.add("Ω1", f"10·{pier.min_steel_load_share:g}·{{NEd}}/({{fyd}}·{{lm}})", by_load, "cm²/m", _MINIMUM_CLAUSE)
    w.add("Ω2", f"10000·{pier.min_steel_ratio:g}·{{Ac}}/{{lm}}", by_area, "cm²/m", _MINIMUM_CLAUSE)
    w.add("Ω,min", "max({Ω1}, {Ω2})", max(by_load, by_area), "cm²/m")
    return max(by_load, by_area)


def maximum_reinforcement(pier: Pier, level: float, w: Working | None = None) -> float:
    """Return the most vertical reinforcement Ω that EN 1992-1-1 9.5.2(3) allows, in cm² per metre of the midline.

    It is a share of the section's area Ac, and the search for reinforcement goes no higher.
    `level` is the section's relative height, with 0 at the base. The steps for the calculation sheet go to `w`.
    """
    w, shape = w or DiscardedWorking(), pier.shape_at(level)
    maximum = pier.max_steel_ratio * shape.geometry.area / (shape.midline * M2_PER_CM2)
    _write_section(w, pier, shape)
    w.add("Ω,max", f"10000·{pier.max_steel_ratio:g}·{{Ac}}/{{lm}}", maximum, "cm²/m", _MAXIMUM_CLAUSE)
    return maximum


def verify(reinforced: Reinforced) -> list[Finding]:
    """Verify the vertical reinforcement against the minimum and the maximum of EN 1992-1-1 9.5.2.

    The reinforcement and its limits change with the height, so each height that may govern gets two findings.
    They are in cm² per metre of the section's midline.
    """
    pier, w, findings = reinforced.pier, reinforced.working(), []
    for level in levels_of(pier):
        omega, where = float(reinforced.steel.at(level)), f"{level * pier.height_m:.1f} m above the base"
        minimum = minimum_reinforcement(pier, level, w)
        w.add("Ω", "the vertical reinforcement there", omega, "cm²/m")
        findings.append(
            Finding(
                name="minimum_steel",
                title="Minimum vertical reinforcement",
                clause=_MINIMUM_CLAUSE,
                demand=minimum,
                resistance=omega,
                unit="cm²/m",
                failing=f"{omega:.1f} cm²/m is under the minimum of {_MINIMUM_CLAUSE}, {minimum:.1f} cm²/m, at {where}",
                governs="minimum",
                working=[Block(f"At {where}", w.take())],
            )
        )
        w.add("Ω", "the vertical reinforcement there", omega, "cm²/m")
        maximum = maximum_reinforcement(pier, level, w)
        findings.append(
            Finding(
                name="maximum_steel",
                title="Maximum vertical reinforcement",
                clause=_MAXIMUM_CLAUSE,
                demand=omega,
                resistance=maximum,
                unit="cm²/m",
                failing=f"the reinforcement is over {100 * pier.max_steel_ratio:g} % ({_MAXIMUM_CLAUSE}) at {where}",
                steel_helps=False,
                governs="maximum",
                working=[Block(f"At {where}", w.take())],
            )
        )
    return findings
