"""Elastomeric pads take their load, shear and rotation, and stay in place (EN 1337-3 5.3.3). Units are m and kN."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from pierlib.checks.finding import Finding
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.working import Block, DiscardedWorking, Step, Working
from pierlib.general.analysis import DESIGN, PERMANENT, Load
from pierlib.general.combinations import movements
from pierlib.general.states import MIN_LOAD, State
from pierlib.materials.laws import KPA_PER_MPA
from pierlib.pier import bearing, pads
from pierlib.pier.columns.bearing import BearingColumns
from pierlib.pier.model import Pier
from pierlib.pier.pads import Pad


class PadDemand(NamedTuple):
    """What one pad gets. Pads share the support's forces equally."""

    load: float
    along: float  # its shear displacements
    across: float
    rotation: float
    force: float  # horizontal


class Limit(NamedTuple):
    name: str
    title: str
    clause: str
    demand: float
    resistance: float
    unit: str
    failing: str


def _top_rotation(state: State) -> float:
    """How far the pier's top has turned along the deck, by bending and on its foundation's spring.

    The lean does not count, since the pads are bedded level on the pier as it is built.
    """
    return float(abs(state.slope_along[-1] - state.imperfection.along))


def on_one_pad(
    support: BearingColumns, pad: Pad, load: float, along: float, across: float, turn: float, w: Working
) -> PadDemand:
    """What one pad gets of a support's load and forces. `turn` is the rotation of the pads' seat, in rad.

    The working must hold the force along the deck already, as H.
    """
    count = support.bearing_count
    stiffness = min(bearing.stiffness(support), count * pad.horizontal_stiffness)
    across = across if support.guide == "none" else 0.0  # otherwise a guide takes it
    w.known["αd"] = support.deck_rotation
    w.add("n", "the number of pads", count)
    w.add("N,top", "the load on them all", load, "kN")
    w.add("K", "the support's stiffness", stiffness, "kN/m")
    w.add("Ht", "the largest force across the deck that no guide takes", across, "kN")
    w.add("αp", "the turn of the pads' seat, by the pier's bending and its foundation's tilt", turn, "rad")
    asked = PadDemand(
        load / count,
        along / stiffness,
        across / stiffness,
        turn + support.deck_rotation,
        math.hypot(along, across) / count,
    )
    w.add("N", "{N,top}/{n}", asked.load, "kN", "on one pad")
    w.add("F", "√({H}² + {Ht}²)/{n}", asked.force, "kN")
    w.add("va", "{H}/{K}", asked.along, "m")
    w.add("vb", "{Ht}/{K}", asked.across, "m")
    w.add("α", "{αp} + {αd}", asked.rotation, "rad")
    return asked


def _asked(pier: Pier, pad: Pad, load: float, states: list[State], w: Working) -> PadDemand:
    """The largest force and the largest rotation, of every scenario and way of leaning."""
    along = max(max(abs(state.force), state.largest_force) for state in states)
    turn = max(map(_top_rotation, states)) + pier.gamma_g * abs(pier.foundation_tilt)
    w.add("H", "the largest force along the deck", along, "kN", "general method")
    return on_one_pad(pier, pad, load, along, pier.largest_transverse_force, turn, w)


def _limits(pad: Pad, asked: PadDemand, may_slip: bool, w: Working) -> Iterator[Limit]:
    """Each follows the steps that lead to it."""
    w.add("a", "the pad's size along the deck", pad.length, "m")
    w.add("b", "and across it", pad.width, "m")
    w.known |= {"te": pad.layer, "G": pad.shear_modulus / KPA_PER_MPA}
    w.add("t", f"{pad.layers}·{{te}}", pad.thickness, "m")
    shear = math.hypot(asked.along, asked.across) / pad.thickness
    w.add("εq", "√({va}² + {vb}²)/{t}", shear)
    yield Limit("pad_shear", "shear strain", "5.3.3.3", shear, pads.MAX_SHEAR_STRAIN, "", "are sheared too far")

    area = pad.reduced_area(asked.along, asked.across)
    pressure = asked.load / area if area else math.inf
    w.add("S", "{a}·{b}/(2·({a} + {b})·{te})", pad.shape_factor)
    w.add("Ar", "{a}·{b}·max(1 − {va}/{a} − {vb}/{b}, 0)", area, "m²")
    w.add("σ", "{N}/{Ar}/1000", stress := pressure / KPA_PER_MPA, "MPa")
    w.add("σ,max", "2·min({a}, {b})·{G}·{S}/(3·{t})", most := pad.buckling_pressure / KPA_PER_MPA, "MPa")
    yield Limit("pad_buckling", "buckling", "5.3.3.6", stress, most, "MPa", "buckle")

    w.add("εc", "1.5·{σ}/({G}·{S})", compression := pad.compression_strain(pressure))
    w.add("εα", "{a}²·{α}/(2·{te}·{t})", rotation := pad.rotation_strain(asked.rotation))
    w.add("εt", "{εq} + {εc} + {εα}", total := shear + compression + rotation)
    yield Limit("pad_strain", "total strain", "5.3.3", total, pads.MAX_TOTAL_STRAIN, "", "are overstrained")

    w.add("Kv", "1000·{a}·{b}/({t}·(1/(5·{G}·{S}²) + 1/2000))", pad.vertical_stiffness, "kN/m")
    w.add("vz", "{N}/{Kv}", squeezed := asked.load / pad.vertical_stiffness, "m")
    w.add("vα", "{a}·{α}/3", lifted := pad.length * asked.rotation / pads.ROTATION_FACTOR, "m")
    yield Limit("pad_rotation", "rotation", "5.3.3.6", lifted, squeezed, "m", "lift at one edge as they rotate")

    if may_slip:
        w.add(
            "F,max", "0.1·{N} + 1000·1.5·0.6·{Ar}", grip := pads.friction_force(asked.load, area), "kN", "on concrete"
        )
        yield Limit("pad_slip", "slip", "5.3.3.6", asked.force, grip, "kN", "slip on their seats")
        w.add("σ,min", "the least on a pad that is not anchored", least := pads.MIN_PRESSURE / KPA_PER_MPA, "MPa")
        pressed = asked.load / pad.area / KPA_PER_MPA
        w.add("σp", "{N}/({a}·{b})/1000", pressed, "MPa", "before it shears")
        yield Limit("pad_slip", "slip", "5.3.3.6", least, pressed, "MPa", "are pressed too lightly to stay in place")


def _remedy(pad: Pad, asked: PadDemand, limit: Limit) -> str:
    """The size that would meet this limit under the same displacements, all else being kept."""
    if asked.load <= 0:
        return "Pads take no uplift: hold the deck down, or use other bearings"
    if limit.name == "pad_slip":
        return "Anchor the pads (pad_anchored)"
    if limit.name in ("pad_shear", "pad_rotation"):
        layers = math.ceil(pad.layers * limit.demand / limit.resistance)
        return f"Give the pads {layers} layers or more, in place of {pad.layers}"
    for step in range(1, 41):
        larger = pad._replace(length=pad.length + 0.05 * step, width=pad.width + 0.05 * step)
        again = next(each for each in _limits(larger, asked, False, DiscardedWorking()) if each.name == limit.name)
        if again.demand <= again.resistance:
            return f"Enlarge the pads to {larger.length:.2f} × {larger.width:.2f} m or more, or add pads"
    return "Add pads, or give them more layers"


def findings(pad: Pad, asked: PadDemand, may_slip: bool, title: str, w: Working) -> Iterator[Finding]:
    """Every limit of one pad. Steel in the pier cannot mend any of them."""
    steps: list[Step] = []
    for limit in _limits(pad, asked, may_slip, w):
        steps += w.take()
        yield Finding(
            name=limit.name,
            title=f"Pads: {limit.title}",
            clause=f"EN 1337-3 {limit.clause}",
            demand=limit.demand,
            resistance=limit.resistance,
            unit=limit.unit,
            failing=f"the pads {limit.failing}",
            remedy=_remedy(pad, asked, limit) if limit.demand > limit.resistance else "Enlarge the section",
            steel_helps=False,
            working=[Block(title, list(steps))],
        )


def _loads(reinforced: Reinforced) -> dict[str, Load]:
    """The design load and the permanent one, and any beyond them that goes with a transverse combination."""
    heavy, light = reinforced.model.load(DESIGN), reinforced.model.load(PERMANENT)
    loads = {"the design load": heavy, "the permanent load": light}
    concurrent = [each.concurrent_load_kN for each in reinforced.pier.transverse_combinations]
    given = [load for load in concurrent if load is not None]
    if given and max(given) > heavy.top:
        loads["the largest concurrent load"] = heavy._replace(top=max(given))
    if given and min(given) < light.top:
        loads["the least concurrent load"] = light._replace(top=min(given))
    return loads


def _notes(pier: Pier) -> list[str]:
    if not pier.has_transverse_loads:
        return []
    return ["the pads are taken to share the load equally: a moment across the deck makes one bear more, and one less"]


def _states(reinforced: Reinforced, load: Load) -> list[State]:
    """After the whole design displacement, with any loads along the deck, and with the imperfection in either sense."""
    *_, scenario = movements(reinforced.model, reinforced.without_wind)
    return [
        state
        for combination in reinforced.with_loads_along
        for is_imperfection_reversed in (False, True)
        for state in reinforced.displaced(load, scenario, combination, is_imperfection_reversed)
    ]


def verify(reinforced: Reinforced) -> Iterator[Finding]:
    pier, pad = reinforced.pier, Pad.of(reinforced.pier)
    if pad is None:
        return
    for words, load in _loads(reinforced).items():
        w, bending = reinforced.working(), load._replace(top=max(load.top, MIN_LOAD * pier.permanent_load_kN))
        states = _states(reinforced, bending)
        is_found = all(state.is_reached for state in states)
        asked = _asked(pier, pad, load.top, states, w) if is_found else PadDemand(load.top, *[math.nan] * 4)
        may_slip = load.top <= pier.permanent_load_kN and not pier.pad_anchored
        for found in findings(pad, asked, may_slip, f"One pad, under {words}", w if is_found else DiscardedWorking()):
            failing = found.failing if is_found else "the pier fails before its pads can be rated"
            yield replace(found, failing=failing, steel_helps=not is_found, notes=_notes(pier))
