"""The bearings stay in compression, unless they are built to hold the deck down (EN 1990 6.4.2). Forces are in kN."""

from collections.abc import Iterator

from pierlib.checks.finding import Finding
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.working import Block, Working
from pierlib.pier.model import Pier

CLAUSE = "EN 1990 6.4.2"


def finding_for(permanent: float, min_load: float, w: Working, bearings_name: str = "the bearings") -> Finding:
    """Return the finding on uplift: what lifts the deck, against the permanent load that holds it down, in kN.

    `min_load` is the smallest vertical load on the support. The finding fails if that is a tension (EN 1990 6.4.2),
    since the deck would then lift off an ordinary bearing. The steps for the calculation sheet go to `w`.
    """
    w.add("N,perm", "the permanent load on the bearings", permanent, "kN")
    w.add("N,min", "the smallest load on them, in any combination", min_load, "kN")
    w.add("U", "{N,perm} − {N,min}", permanent - min_load, "kN", "what lifts the deck")
    return Finding(
        name="bearing_uplift",
        title="Uplift of the bearings",
        clause=CLAUSE,
        demand=permanent - min_load,
        resistance=permanent,
        unit="kN",
        failing=f"{bearings_name} are in tension, by {-min_load:.0f} kN",
        remedy="Add weight, or use bearings that are built to hold the deck down (hold_down)",
        steel_helps=False,
        working=[Block(f"The smallest load on {bearings_name}", w.take())],
    )


def min_axial_load(pier: Pier) -> float:
    """Return the smallest vertical load at the pier's top, in kN, for the check of uplift. Tension is negative.

    It is the least of the permanent load, each combination's axial load, and the sum of the dead and live loads
    that the user lists at the top.
    """
    loads = [pier.permanent_load_kN, *(combination.concurrent_load_kN for combination in pier.transverse_combinations)]
    if pier.live_loads:
        dead, live = (
            sum(load.axial_load_kN for load in listed if load.level_m in (None, pier.height_m))
            for listed in (pier.dead_loads or (), pier.live_loads)
        )
        loads.append((dead if pier.dead_loads else pier.permanent_load_kN) + live)
    return min(load for load in loads if load is not None)


def verify(reinforced: Reinforced) -> Iterator[Finding]:
    """Verify that the bearings stay in compression, so that the deck does not lift off them (EN 1990 6.4.2).

    There is no finding if no load is under the permanent one, or if the bearings are built to hold the deck down.
    """
    pier = reinforced.pier
    min_load = min_axial_load(pier)
    if min_load < pier.permanent_load_kN and not pier.hold_down:
        yield finding_for(pier.permanent_load_kN, min_load, reinforced.working())
