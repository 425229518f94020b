"""An abutment is not designed, but its bearings get every check that a pier's get. Units are m and kN."""

from collections.abc import Iterator
from dataclasses import replace

from pierlib.bridge.balance import Balance
from pierlib.bridge.stiffness import ProvidedReinforcement
from pierlib.bridge.support import Support
from pierlib.checks import pads, uplift
from pierlib.checks.catalogue import worst_of_each
from pierlib.checks.finding import Finding
from pierlib.checks.working import Working
from pierlib.pier.actions import GAMMA_G
from pierlib.pier.pads import Pad


def _loads(support: Support) -> dict[str, float]:
    """The loads on the pads, by their words. Without a design load, the permanent one takes γG."""
    permanent, design = support.permanent_load_kN, support.design_load_kN
    loads = {
        "the design load": design or GAMMA_G * (permanent or 0.0),
        "the permanent load": permanent,
        "its concurrent load": support.concurrent_load_kN,
    }
    return {words: load for words, load in loads.items() if load}


def _pads(balance: Balance, built: ProvidedReinforcement, pad: Pad) -> Iterator[Finding]:
    """With no load given, only the shear strain can be checked."""
    support, along, loads = built.support, sum(balance.on_abutment(built)), _loads(built.support)
    for words, load in (loads or {"any load": 0.0}).items():
        w = Working()
        w.add("H", "its share of the force, and what the deck's shortening adds", along, "kN")
        asked = pads.on_one_pad(support, pad, load, along, abs(support.transverse_force_kN or 0.0), 0.0, w)
        may_slip = load <= (support.permanent_load_kN or load) and not support.pad_anchored
        for found in pads.findings(pad, asked, may_slip, f"One pad of {support.name}, under {words}", w):
            if loads or found.name == "pad_shear":
                failing = found.failing.replace("the pads", f"the pads of {support.name}")
                yield replace(found, title=f"An abutment's {found.title.lower()}", failing=failing)


def _uplift(support: Support) -> Iterator[Finding]:
    least, permanent = support.concurrent_load_kN, support.permanent_load_kN or 0.0
    if least is not None and least < permanent and not support.hold_down:
        yield uplift.finding_for(permanent, least, Working(), f"the bearings of {support.name}")


def verify(balance: Balance) -> list[Finding]:
    """The worst of each check, over the abutments."""
    found: list[Finding] = []
    for built in (built for built in balance.supports if not built.support.is_pier):
        pad = Pad.of(built.support) if built.support.bearing == "elastomeric" else None
        found += [*(_pads(balance, built, pad) if pad else ()), *_uplift(built.support)]
    return worst_of_each(found)


def notes(support: Support) -> Iterator[str]:
    """What an abutment's input leaves out of these checks."""
    if support.bearing != "elastomeric":
        return
    if not support.pad_layers:
        yield "its pads are not checked, since only their stiffness is given"
    elif not _loads(support):
        yield "WARNING: only the shear strain of its pads is checked: give permanent_load_kN and design_load_kN"
    elif not support.design_load_kN:
        yield (
            f"WARNING: its pads are checked under {GAMMA_G:g} times the permanent load, with no traffic: "
            "give design_load_kN"
        )
