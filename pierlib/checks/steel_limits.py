"""The least and the most vertical steel (EN 1992-1-1 9.5.2). Amounts are Ω, in cm²/m."""

from pierlib.checks.finding import Finding
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.working import Block, DiscardedWorking, Working
from pierlib.materials.laws import KPA_PER_MPA
from pierlib.pier.actions import design_axial_load
from pierlib.pier.model import Pier
from pierlib.pier.reinforcement import M2_PER_CM2
from pierlib.section.shapes import Shape

_LEAST, _MOST = "EN 1992-1-1 9.5.2(2)", "EN 1992-1-1 9.5.2(3)"


def levels_of(pier: Pier) -> tuple[float, ...]:
    """Where a limit may be at its worst, as shares of the height."""
    return (0.0, 0.25, 0.5, 0.75, 1.0) if pier.is_tapered else (0.0, 1.0)


def _write_section(w: Working, pier: Pier, shape: Shape) -> None:
    w.known |= {"Ac": shape.geometry.area, "lm": shape.midline}
    if pier.is_tapered:
        w.add("Ac", "the section's area there", shape.geometry.area, "m²")
        w.add("lm", "the length that carries Ω there", shape.midline, "m")


def minimum_reinforcement(pier: Pier, level: float, w: Working | None = None) -> float:
    """At a share of the height."""
    w, shape, fyd = w or DiscardedWorking(), pier.shape_at(level), pier.material.fyd
    load, per_area = design_axial_load(pier, level), 1 / (shape.midline * M2_PER_CM2)
    by_load = pier.min_steel_load_share * load / (fyd * KPA_PER_MPA) * per_area
    by_area = pier.min_steel_ratio * shape.geometry.area * per_area
    w.known["fyd"] = fyd
    _write_section(w, pier, shape)
    w.add("NEd", "the design load and the factored weight above", load, "kN")
    w.add("Ω1", f"10·{pier.min_steel_load_share:g}·{{NEd}}/({{fyd}}·{{lm}})", by_load, "cm²/m", _LEAST)
    w.add("Ω2", f"10000·{pier.min_steel_ratio:g}·{{Ac}}/{{lm}}", by_area, "cm²/m", _LEAST)
    w.add("Ω,min", "max({Ω1}, {Ω2})", max(by_load, by_area), "cm²/m")
    return max(by_load, by_area)


def maximum_reinforcement(pier: Pier, level: float, w: Working | None = None) -> float:
    """At a share of the height."""
    w, shape = w or DiscardedWorking(), pier.shape_at(level)
    most = pier.max_steel_ratio * shape.geometry.area / (shape.midline * M2_PER_CM2)
    _write_section(w, pier, shape)
    w.add("Ω,max", f"10000·{pier.max_steel_ratio:g}·{{Ac}}/{{lm}}", most, "cm²/m", _MOST)
    return most


def verify(reinforced: Reinforced) -> list[Finding]:
    pier, w, found = reinforced.pier, reinforced.working(), []
    for level in levels_of(pier):
        omega, where = float(reinforced.steel.at(level)), f"{level * pier.height_m:.1f} m above the base"
        least = minimum_reinforcement(pier, level, w)
        w.add("Ω", "the vertical steel there", omega, "cm²/m")
        found.append(
            Finding(
                name="minimum_steel",
                title="Least vertical steel",
                clause=_LEAST,
                demand=least,
                resistance=omega,
                unit="cm²/m",
                failing=f"{omega:.1f} cm²/m is under the minimum of {_LEAST}, {least:.1f} cm²/m, at {where}",
                governs="minimum",
                working=[Block(f"At {where}", w.take())],
            )
        )
        w.add("Ω", "the vertical steel there", omega, "cm²/m")
        most = maximum_reinforcement(pier, level, w)
        found.append(
            Finding(
                name="maximum_steel",
                title="Most vertical steel",
                clause=_MOST,
                demand=omega,
                resistance=most,
                unit="cm²/m",
                failing=f"the steel is over the {100 * pier.max_steel_ratio:g} % of {_MOST} at {where}",
                steel_helps=False,
                governs="maximum",
                working=[Block(f"At {where}", w.take())],
            )
        )
    return found
