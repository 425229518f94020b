"""The steps of the deck's calculation, as the calculation sheet prints them."""

from pierlib.bridge import friction
from pierlib.bridge.balance import Balance
from pierlib.bridge.deck import strain_working
from pierlib.bridge.model import Viaduct
from pierlib.bridge.no_movement import forces_about
from pierlib.bridge.stiffness import SupportMember
from pierlib.bridge.travel import travel_working
from pierlib.checks.working import Block, Working
from pierlib.pier.bearing import LOAD_FACTOR


def _no_movement_working(balance: Balance) -> Block:
    """Return the calculation sheet's steps for the point of no movement.

    Each support's force is listed, so that a checker can see that the forces sum to zero.
    """
    w = Working()
    if balance.is_rigid:
        w.add("X", "chainage of the rigid fixed abutment", balance.point, "m")
        return Block("The point of no movement", w.take())
    w.add("X", "chainage for which the supports' forces on the deck sum to zero", balance.point, "m")
    forces = forces_about(balance.supports, balance.point, balance.strains.total)
    for member, force in zip(balance.supports, forces, strict=True):
        source = "friction of the sliding bearing" if abs(force) >= member.sliding_force else "stiffness × ε·(x − X)"
        w.add(f"H,{member.support.name}", source, force, "kN")
    lowest, highest = balance.point_range
    w.add("X,min", "with adverse friction at the lower chainages", lowest, "m", friction.CLAUSE)
    w.add("X,max", "with adverse friction at the higher chainages", highest, "m", friction.CLAUSE)
    return Block("The point of no movement", w.take())


def _force_working(balance: Balance) -> Block:
    """Return the calculation sheet's steps for the braking and friction along the deck (EN 1337-1 6.2).

    A checker can follow from them the design force on the supports with fixed or elastomeric bearings.
    """
    forces, scatter = balance.friction_forces, friction.scatter_of(member.support for member in balance.supports)
    w = Working(Qld=balance.braking.factored)
    w.add("n", "number of sliding bearings", scatter.bearing_count)
    w.add("a", "min(max((16 − {n})/12, 0.5), 1)", scatter.a, "", friction.CLAUSE)
    side = f"{'from' if forces.side > 0 else 'up to'} chainage {balance.centre:.1f} m"
    w.add("ΣμN", f"friction × permanent load, summed over the sliding supports {side}", forces.adverse, "kN")
    w.add("Fa", "(1 + {a})/2·{ΣμN}", scatter.adverse * forces.adverse, "kN", f"{friction.CLAUSE}, adverse")
    for name, relief in forces.relieving.items():
        w.add(f"Fr,{name}", "(1 − a)/2·μ·N, or the support's horizontal resistance if less", relief, "kN")
    relief = sum(forces.relieving.values())
    w.add("Fr", "sum over the sliding supports on the other side", relief, "kN", f"{friction.CLAUSE}, relieving")
    permanent_terms, guide_term = "{Fa} − {Fr}", ""
    if forces.guides:
        w.add("Fg", "friction of the guides on the adverse side", forces.guides, "kN", "EN 1337-2 6.7")
        guide_term = " + {Fg}"
    if forces.slopes:
        w.add("Fi", f"{LOAD_FACTOR} × slope × permanent load, summed over the sliding supports", forces.slopes, "kN")
        permanent_terms += " + {Fi}"
    w.add("F", "{Qld} + " + permanent_terms + guide_term, balance.force, "kN", "design force")
    w.add("Fp", f"max({permanent_terms}, 0)/{LOAD_FACTOR}", balance.permanent_force, "kN", "permanent part, unfactored")
    return Block("The force on the fixed supports", w.take())


def _abutment_working(balance: Balance, member: SupportMember) -> Block:
    """Return the calculation sheet's steps for the design force along the deck on a fixed or elastomeric abutment.

    The engineer designs the abutment for this force, in kN. One part, Fs, is its share of the braking and friction F.
    The other part, Fh, arises because the supports restrain the deck's shortening.
    """
    share, restraint = balance.forces_on_abutment(member)
    w = Working()
    w.add("Fs", "the abutment's share of F", share, "kN")
    if member.support.is_rigid:
        # The deck cannot move here, so this abutment is the reaction to all that the other fixed supports put on it.
        w.add("Fh", "restraint and imperfection forces of the other fixed supports", restraint, "kN")
    else:
        # A flexible abutment is one spring among the others, so its force follows from its own displacement.
        w.add("Fh", "the abutment's stiffness × the design shortening", restraint, "kN")
    w.add("FEd", "{Fs} + {Fh}", share + restraint, "kN")
    return Block(f"The force on {member.support.name}", w.take())


def _sway_working(balance: Balance) -> Block:
    """Return the calculation sheet's steps for the deck's sway: its displacement under the design force along it.

    The steps also list the share of that force on each support with fixed or elastomeric bearings.
    """
    w = Working()
    w.add("Δd", "sway under F, with cracking, creep and second-order effects", balance.sway, "m")
    for member, force in zip(balance.fixed_supports, balance.sharing.forces, strict=True):
        w.add(f"F,{member.support.name}", "largest share of F, as the fixed supports sway together", force, "kN")
    return Block("The deck's sway", w.take())


def deck_working(viaduct: Viaduct, balance: Balance) -> list[Block]:
    """Return all the steps of the deck's calculation, in the order in which the calculation sheet prints them.

    `balance` is the deck's equilibrium with the bars that the piers are finally given.
    """
    blocks = [
        strain_working(viaduct.deck),
        balance.braking.working,
        _no_movement_working(balance),
        _force_working(balance),
    ]
    blocks += [_abutment_working(balance, member) for member in balance.fixed_supports if not member.support.is_pier]
    if not balance.is_rigid:
        blocks.append(_sway_working(balance))
    return [*blocks, travel_working(viaduct.deck, balance)]
