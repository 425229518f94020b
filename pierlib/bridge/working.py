"""The deck's calculation, as a checker reads it."""

from collections.abc import Iterator

from pierlib.bridge import friction
from pierlib.bridge.balance import Balance
from pierlib.bridge.deck import strain_working
from pierlib.bridge.model import Viaduct
from pierlib.bridge.no_movement import forces_about
from pierlib.bridge.travel import travel_working
from pierlib.checks.working import Block, Working
from pierlib.pier.bearing import LOAD_FACTOR


def _no_movement(balance: Balance) -> Block:
    w = Working()
    if balance.is_rigid:
        w.add("X", "the chainage of the fixed abutment, which is rigid", balance.point, "m")
        return Block("The point of no movement", w.take())
    w.add("X", "where the supports' forces on the shortening deck sum to zero", balance.point, "m")
    forces = forces_about(balance.supports, balance.point, balance.strains.total)
    for built, force in zip(balance.supports, forces, strict=True):
        slides = abs(force) >= built.sliding_force
        w.add(f"H,{built.support.name}", "its friction" if slides else "its stiffness times ε·(x − X)", force, "kN")
    w.add("X,min", "with the lower chainages' friction adverse", balance.extremes[0], "m", friction.CLAUSE)
    w.add("X,max", "with the higher chainages' friction adverse", balance.extremes[1], "m", friction.CLAUSE)
    return Block("The point of no movement", w.take())


def _force(balance: Balance) -> Block:
    drag, scatter = balance.drag, friction.scatter_of(built.support for built in balance.supports)
    w = Working(Qld=balance.braking.factored)
    w.add("n", "the sliding bearings", scatter.bearings)
    w.add("a", "min(max((16 − {n})/12, 0.5), 1)", scatter.a, "", friction.CLAUSE)
    side = f"{'from' if drag.side > 0 else 'up to'} chainage {balance.centre:.1f} m"
    w.add("ΣμN", f"friction times permanent load, of the sliding supports {side}", drag.adverse, "kN")
    w.add("Fa", "(1 + {a})/2·{ΣμN}", scatter.adverse * drag.adverse, "kN", f"{friction.CLAUSE}, adverse")
    for name, relief in drag.relieving.items():
        w.add(f"Fr,{name}", "(1 − a)/2·μ·N, or the force with which it pushes if that is less", relief, "kN")
    w.add("Fr", "the sum over the other side", sum(drag.relieving.values()), "kN", f"{friction.CLAUSE}, relieving")
    if drag.guides:
        w.add("Fg", "the friction of the adverse side's guides", drag.guides, "kN", "EN 1337-2 6.7")
    if drag.slopes:
        w.add("Fi", f"{LOAD_FACTOR} times the slope and the load of every sliding bearing", drag.slopes, "kN")
    lasting = "{Fa} − {Fr}" + " + {Fi}" * bool(drag.slopes)
    w.add("F", "{Qld} + " + lasting + " + {Fg}" * bool(drag.guides), balance.force, "kN")
    w.add("Fp", f"max({lasting}, 0)/{LOAD_FACTOR}", balance.permanent_force, "kN", "the part that lasts, unfactored")
    return Block("The force on the fixed supports", w.take())


def _shares(balance: Balance) -> Iterator[Block]:
    for built in balance.holders:
        w, name = Working(), built.support.name
        if not built.support.is_pier:
            share, restraint = balance.on_abutment(built)
            w.add("Fs", "its share of F", share, "kN")
            held = "the forces and the lean of the supports that it holds"
            w.add(
                "Fh", held if built.support.is_rigid else "its stiffness times the factored shortening", restraint, "kN"
            )
            w.add("FEd", "{Fs} + {Fh}", share + restraint, "kN")
            yield Block(f"The force on {name}", w.take())
    if not balance.is_rigid:
        w = Working()
        w.add("Δ", "how far F moves the fixed supports, cracked, crept and in second order", balance.sway, "m")
        for built, force in zip(balance.holders, balance.sharing.forces, strict=True):
            w.add(f"F,{built.support.name}", "its largest share of F, as they move together", force, "kN")
        yield Block("The deck's sway", w.take())


def deck_working(viaduct: Viaduct, balance: Balance) -> list[Block]:
    """With the piers' bars as finally given."""
    return [
        strain_working(viaduct.deck),
        balance.braking.working,
        _no_movement(balance),
        _force(balance),
        *_shares(balance),
        travel_working(viaduct.deck, balance),
    ]
