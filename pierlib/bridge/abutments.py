"""The checks of the abutments' bearings. An abutment is not designed, but its bearings are verified like a pier's.

Units are m and kN.
"""

from collections.abc import Iterator
from dataclasses import replace

from pierlib.bridge.balance import Balance
from pierlib.bridge.stiffness import SupportMember
from pierlib.bridge.support import Support
from pierlib.checks import pads, uplift
from pierlib.checks.catalogue import worst_of_each
from pierlib.checks.finding import Finding
from pierlib.checks.working import Working
from pierlib.pier.actions import GAMMA_G
from pierlib.pier.pads import Pad


def _vertical_loads(abutment: Support) -> dict[str, float]:
    """Return the vertical loads under which an abutment's elastomeric pads are verified, in kN, by name.

    Several loads are needed, because a heavy load strains the pads most, and a light load lets them slip.
    If the user gave no design load, γG times the permanent load is used. Any other missing load is left out.
    The names are printed on the calculation sheet.
    """
    permanent, design = abutment.permanent_load_kN, abutment.design_load_kN
    loads = {
        "the design load": design or GAMMA_G * (permanent or 0.0),
        "the permanent load": permanent,
        "the concurrent load": abutment.concurrent_load_kN,
    }
    return {name: load for name, load in loads.items() if load}


def _verify_pads(balance: Balance, member: SupportMember, pad: Pad) -> Iterator[Finding]:
    """Yield the checks of an abutment's elastomeric pads under each vertical load (EN 1337-3 5.3.3).

    The pads are sheared by the abutment's forces along and across the deck.
    Slip is verified only if the pads are not anchored, and not above the permanent load, as more load gives more grip.
    If no vertical load is given, only the shear strain is verified, since the other checks depend on that load.
    """
    abutment = member.support
    loads = _vertical_loads(abutment)
    force_along, force_across = sum(balance.forces_on_abutment(member)), abs(abutment.transverse_force_kN or 0.0)
    for load_name, load in (loads or {"any load": 0.0}).items():
        w = Working()
        w.add("H", "share of the force along the deck, plus restraint of the shortening", force_along, "kN")
        demand = pads.on_one_pad(abutment, pad, load, force_along, force_across, 0.0, w)
        may_slip = load <= (abutment.permanent_load_kN or load) and not abutment.pad_anchored
        for finding in pads.findings(pad, demand, may_slip, f"One pad of {abutment.name}, under {load_name}", w):
            if loads or finding.name == "pad_shear":
                failing = finding.failing.replace("the pads", f"the pads of {abutment.name}")
                yield replace(finding, title=f"Abutment {finding.title.lower()}", failing=failing)


def _verify_uplift(abutment: Support) -> Iterator[Finding]:
    """Yield the check that the deck does not lift off an abutment's bearings (EN 1990 6.4.2).

    The concurrent load is the factored vertical load that acts together with the other actions.
    The check applies only if that load is below the permanent load, and nothing holds the deck down.
    """
    minimum_load, permanent_load = abutment.concurrent_load_kN, abutment.permanent_load_kN or 0.0
    if minimum_load is not None and minimum_load < permanent_load and not abutment.hold_down:
        yield uplift.finding_for(permanent_load, minimum_load, Working(), f"the bearings of {abutment.name}")


def verify(balance: Balance) -> list[Finding]:
    """Verify the bearings of all the abutments, and return the case with the highest utilisation of each check.

    The checks are those of elastomeric pads and of uplift. They count in the viaduct's verdict.
    The abutments themselves are not designed.
    """
    findings: list[Finding] = []
    for member in balance.supports:
        if member.support.is_pier:
            continue
        if member.support.bearing == "elastomeric" and (pad := Pad.of(member.support)):
            findings += _verify_pads(balance, member, pad)
        findings += _verify_uplift(member.support)
    return worst_of_each(findings)


def notes(abutment: Support) -> Iterator[str]:
    """Yield a note for the user if missing input prevents a full verification of an abutment's elastomeric pads."""
    if abutment.bearing != "elastomeric":
        return
    if not abutment.pad_layers:
        yield "the pads are not verified, because only their stiffness is given"
    elif not _vertical_loads(abutment):
        yield (
            "WARNING: only the shear strain of the pads is verified. "
            "Give the permanent load (permanent_load_kN) and the design load (design_load_kN)"
        )
    elif not abutment.design_load_kN:
        yield (
            f"WARNING: the pads are verified under {GAMMA_G:g} times the permanent load, with no traffic. "
            "Give the design load (design_load_kN)"
        )
