"""The bearings stay in compression, unless they are built to hold the deck down (EN 1990 6.4.2). Forces are in kN."""

from collections.abc import Iterator

from pierlib.checks.finding import Finding
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.working import Block, Working
from pierlib.pier.model import Pier

CLAUSE = "EN 1990 6.4.2"


def finding_for(permanent: float, least: float, w: Working, whose: str = "the bearings") -> Finding:
    """What lifts the deck, against the permanent load that holds it down. `least` is the least load on the support."""
    w.add("N,perm", "the permanent load on the bearings", permanent, "kN")
    w.add("N,min", "the least load on them, in any combination", least, "kN")
    w.add("U", "{N,perm} − {N,min}", permanent - least, "kN", "what lifts the deck")
    return Finding(
        name="bearing_uplift",
        title="Uplift of the bearings",
        clause=CLAUSE,
        demand=permanent - least,
        resistance=permanent,
        unit="kN",
        failing=f"{whose} are in tension, by {-least:.0f} kN",
        remedy="Add weight, or use bearings that hold the deck down and say so with hold_down",
        steel_helps=False,
        working=[Block(f"The least load on {whose}", w.take())],
    )


def min_axial_load(pier: Pier) -> float:
    """The least axial load at the top, of the permanent one, the combinations and the listed loads."""
    loads = [pier.permanent_load_kN, *(each.concurrent_load_kN for each in pier.transverse_combinations)]
    if pier.live_loads:
        dead, live = (
            sum(load.axial_load_kN for load in listed if load.level_m in (None, pier.height_m))
            for listed in (pier.dead_loads or (), pier.live_loads)
        )
        loads.append((dead if pier.dead_loads else pier.permanent_load_kN) + live)
    return min(load for load in loads if load is not None)


def verify(reinforced: Reinforced) -> Iterator[Finding]:
    pier = reinforced.pier
    least = min_axial_load(pier)
    if least < pier.permanent_load_kN and not pier.hold_down:
        yield finding_for(pier.permanent_load_kN, least, reinforced.working())
