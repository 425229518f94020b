"""Elastomeric pads withstand their load, shear and rotation, and stay in place (EN 1337-3 5.3.3).

Units are m and kN.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from pierlib.checks.finding import Finding
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.working import Block, DiscardedWorking, Step, Working
from pierlib.general.combinations import movements
from pierlib.general.pier_model import DESIGN, PERMANENT, AxialLoad
from pierlib.general.states import MIN_LOAD, PierState
from pierlib.materials.laws import KPA_PER_MPA
from pierlib.pier import bearing, pads
from pierlib.pier.columns.bearing import BearingColumns
from pierlib.pier.model import Pier
from pierlib.pier.pads import Pad


class PadDemand(NamedTuple):
    """The actions on one elastomeric pad. The pads of a support share its forces equally."""

    load: float  # vertical, in kN
    along: float  # the shear displacement along the deck, in m
    across: float  # the shear displacement across the deck, in m
    rotation: float  # in rad
    force: float  # horizontal, in kN


class PadLimit(NamedTuple):
    """One limit of EN 1337-3 on a pad. `failing` completes the words "the pads …"."""

    name: str
    title: str
    clause: str
    demand: float
    resistance: float
    unit: str
    failing: str


def _top_rotation(state: PierState) -> float:
    """Return the rotation of the pier's top along the deck, in rad, which the elastomeric pads on it must follow.

    It comes from the pier's bending and from the foundation's spring, at the end of the analysis that gave `state`.
    The geometric imperfection does not count, since the pads are bedded level on the pier as it is built.
    """
    return float(abs(state.slope_along[-1] - state.imperfection.along))


def on_one_pad(
    support: BearingColumns, pad: Pad, load: float, along: float, across: float, seat_rotation: float, w: Working
) -> PadDemand:
    """Return the actions on one elastomeric pad of a pier or an abutment, for the checks of EN 1337-3 5.3.3.

    They are its equal share of the forces in kN, its shear displacements in m, and its rotation in rad.
    `load` is the support's vertical load. `along` and `across` are its horizontal forces. All three are in kN.
    `seat_rotation` is that of the concrete under the pads, in rad, and adds to the deck's own rotation.
    The calculation sheet's steps go to `w`, which must already hold the force along the deck, as H.
    """
    count = support.bearing_count
    # Both stiffnesses are of all the pads together, without the pier. They differ only if the user gave the first.
    # The smaller one gives the larger shear displacement, which is on the safe side.
    as_analysed, from_pad_sizes = bearing.stiffness(support), count * pad.horizontal_stiffness
    stiffness = min(as_analysed, from_pad_sizes)
    across = across if support.guide == "none" else 0.0  # otherwise a guide takes it
    w.known["αd"] = support.deck_rotation
    w.add("n", "the number of pads", count)
    w.add("N,top", "the load on all the pads", load, "kN")
    w.add("K", "the support's stiffness", stiffness, "kN/m")
    w.add("Ht", "the largest force across the deck that no guide takes", across, "kN")
    w.add("αp", "the rotation of the pads' seat, by the pier's bending and its foundation's tilt", seat_rotation, "rad")
    demand = PadDemand(
        load / count,
        along / stiffness,
        across / stiffness,
        seat_rotation + support.deck_rotation,
        math.hypot(along, across) / count,
    )
    w.add("N", "{N,top}/{n}", demand.load, "kN", "on one pad")
    w.add("F", "√({H}² + {Ht}²)/{n}", demand.force, "kN")
    w.add("va", "{H}/{K}", demand.along, "m")
    w.add("vb", "{Ht}/{K}", demand.across, "m")
    w.add("α", "{αp} + {αd}", demand.rotation, "rad")
    return demand


def _pad_demand(pier: Pier, pad: Pad, load: float, states: list[PierState], w: Working) -> PadDemand:
    """Return the forces (kN), shear displacements (m) and rotation (rad) for which one of a pier's pads is verified.

    `load` is the vertical load on all the pads, in kN.
    `states` are the pier's deflections and forces after the deck's displacement, one for each case that was analysed.
    Their largest force and their largest rotation are taken together, which is on the safe side.
    """
    along = max(max(abs(state.force), state.largest_force) for state in states)
    seat_rotation = max(map(_top_rotation, states)) + pier.gamma_g * abs(pier.foundation_tilt)
    w.add("H", "the largest force along the deck", along, "kN", "general method")
    return on_one_pad(pier, pad, load, along, pier.largest_transverse_force, seat_rotation, w)


def _limits(pad: Pad, demand: PadDemand, may_slip: bool, w: Working) -> Iterator[PadLimit]:
    """Yield the demand and the resistance for each limit that an elastomeric pad must meet (EN 1337-3 5.3.3).

    They are the shear strain, buckling, the total strain and the rotation.
    `may_slip` adds two limits for a pad that only friction holds in place: its horizontal force and its least pressure.
    Before each limit, the steps that lead to it are written to `w`, for the calculation sheet.
    """
    w.add("a", "the pad's size along the deck", pad.length, "m")
    w.add("b", "the pad's size across the deck", pad.width, "m")
    w.known |= {"te": pad.layer, "G": pad.shear_modulus / KPA_PER_MPA}
    w.add("t", f"{pad.layers}·{{te}}", pad.thickness, "m")
    shear = math.hypot(demand.along, demand.across) / pad.thickness
    w.add("εq", "√({va}² + {vb}²)/{t}", shear)
    yield PadLimit("pad_shear", "shear strain", "5.3.3.3", shear, pads.MAX_SHEAR_STRAIN, "", "are sheared too far")

    area = pad.reduced_area(demand.along, demand.across)
    pressure = demand.load / area if area else math.inf
    w.add("S", "{a}·{b}/(2·({a} + {b})·{te})", pad.shape_factor)
    w.add("Ar", "{a}·{b}·max(1 − {va}/{a} − {vb}/{b}, 0)", area, "m²")
    w.add("σ", "{N}/{Ar}/1000", stress := pressure / KPA_PER_MPA, "MPa")
    w.add("σ,max", "2·min({a}, {b})·{G}·{S}/(3·{t})", max_stress := pad.buckling_pressure / KPA_PER_MPA, "MPa")
    yield PadLimit("pad_buckling", "buckling", "5.3.3.6", stress, max_stress, "MPa", "buckle")

    w.add("εc", "1.5·{σ}/({G}·{S})", compression := pad.compression_strain(pressure))
    w.add("εα", "{a}²·{α}/(2·{te}·{t})", rotation := pad.rotation_strain(demand.rotation))
    w.add("εt", "{εq} + {εc} + {εα}", total := shear + compression + rotation)
    yield PadLimit("pad_strain", "total strain", "5.3.3", total, pads.MAX_TOTAL_STRAIN, "", "are overstrained")

    w.add("Kv", "1000·{a}·{b}/({t}·(1/(5·{G}·{S}²) + 1/2000))", pad.vertical_stiffness, "kN/m")
    w.add("vz", "{N}/{Kv}", compression_deflection := demand.load / pad.vertical_stiffness, "m")
    w.add("vα", "{a}·{α}/3", edge_uplift := pad.length * demand.rotation / pads.ROTATION_FACTOR, "m")
    yield PadLimit(
        "pad_rotation",
        "rotation",
        "5.3.3.6",
        edge_uplift,
        compression_deflection,
        "m",
        "lift at one edge as they rotate",
    )

    if may_slip:
        w.add(
            "F,max",
            "0.1·{N} + 1000·1.5·0.6·{Ar}",
            friction := pads.friction_force(demand.load, area),
            "kN",
            "on concrete",
        )
        yield PadLimit("pad_slip", "slip", "5.3.3.6", demand.force, friction, "kN", "slip on their seats")
        w.add(
            "σ,min", "the minimum on a pad that is not anchored", min_stress := pads.MIN_PRESSURE / KPA_PER_MPA, "MPa"
        )
        contact_stress = demand.load / pad.area / KPA_PER_MPA
        w.add("σp", "{N}/({a}·{b})/1000", contact_stress, "MPa", "before it shears")
        yield PadLimit(
            "pad_slip", "slip", "5.3.3.6", min_stress, contact_stress, "MPa", "are pressed too lightly to stay in place"
        )


def _remedy(pad: Pad, demand: PadDemand, limit: PadLimit) -> str:
    """Return the advice for an elastomeric pad that exceeds a limit: to anchor it, or the layers or size that would do.

    Reinforcement in the pier cannot mend a pad, so the engineer must change the bearing.
    The advice is an estimate, since the pad's load and displacements are taken to stay as they are.
    """
    if demand.load <= 0:
        return "Pads take no uplift: hold the deck down, or use other bearings"
    if limit.name == "pad_slip":
        return "Anchor the pads (pad_anchored)"
    if limit.name in ("pad_shear", "pad_rotation"):
        layers = math.ceil(pad.layers * limit.demand / limit.resistance)
        return f"Give the pads {layers} layers or more, in place of {pad.layers}"
    for step in range(1, 41):
        larger = pad._replace(length=pad.length + 0.05 * step, width=pad.width + 0.05 * step)
        recomputed = next(
            item for item in _limits(larger, demand, False, DiscardedWorking()) if item.name == limit.name
        )
        if recomputed.demand <= recomputed.resistance:
            return f"Enlarge the pads to {larger.length:.2f} × {larger.width:.2f} m or more, or add pads"
    return "Add pads, or use another kind of bearing"


def findings(pad: Pad, demand: PadDemand, may_slip: bool, title: str, w: Working) -> Iterator[Finding]:
    """Yield a finding (a demand and its resistance) for each limit of EN 1337-3 5.3.3 on one elastomeric pad.

    More reinforcement in the pier cannot help a pad, so each finding tells the search for reinforcement not to try.
    `may_slip` adds the limits for a pad that only friction holds. `title` heads the steps on the calculation sheet.
    """
    steps: list[Step] = []
    for limit in _limits(pad, demand, may_slip, w):
        steps += w.take()
        yield Finding(
            name=limit.name,
            title=f"Pads: {limit.title}",
            clause=f"EN 1337-3 {limit.clause}",
            demand=limit.demand,
            resistance=limit.resistance,
            unit=limit.unit,
            failing=f"the pads {limit.failing}",
            remedy=_remedy(pad, demand, limit) if limit.demand > limit.resistance else "Enlarge the section",
            steel_helps=False,
            working=[Block(title, list(steps))],
        )


def _loads(reinforced: Reinforced) -> dict[str, AxialLoad]:
    """Return the vertical loads in kN under which the pads are verified, by their names on the calculation sheet.

    A heavy load may overstrain or buckle a pad, and under a light one it may slip or lift at one edge.
    So they are the design load and the permanent load, and the combinations' extreme loads if they lie outside those.
    """
    heavy, light = reinforced.model.load(DESIGN), reinforced.model.load(PERMANENT)
    loads = {"the design load": heavy, "the permanent load": light}
    concurrent = [item.concurrent_load_kN for item in reinforced.pier.transverse_combinations]
    given = [load for load in concurrent if load is not None]
    if given and max(given) > heavy.top:
        loads["the largest concurrent load"] = heavy._replace(top=max(given))
    if given and min(given) < light.top:
        loads["the smallest concurrent load"] = light._replace(top=min(given))
    return loads


def _notes(pier: Pier) -> list[str]:
    """Return a note that warns the engineer of a limit of the check of the pads, if the pier has loads across the deck.

    The moment of those loads presses one pad harder than another, but the check takes all pads as equally loaded.
    """
    if not pier.has_transverse_loads:
        return []
    return ["the pads are taken to share the load equally: a moment across the deck makes one bear more, and one less"]


def _states(reinforced: Reinforced, load: AxialLoad) -> list[PierState]:
    """Return the pier's deflections and forces after the deck's whole design displacement, in several cases.

    The check of the pads takes its largest horizontal force and rotation from them.
    The cases are the combination without wind, and each combination with its own loads along the deck.
    The imperfection is tried in both senses, since a pier inclined against the push resists with a larger force.
    """
    *_, scenario = movements(reinforced.model, reinforced.without_wind)
    return [
        state
        for combination in reinforced.with_loads_along
        for is_imperfection_reversed in (False, True)
        for state in reinforced.displaced(load, scenario, combination, is_imperfection_reversed)
    ]


def verify(reinforced: Reinforced) -> Iterator[Finding]:
    """Verify a pier's elastomeric pads under each vertical load that may govern (EN 1337-3 5.3.3).

    If the pier itself fails, the pads have no forces. Their findings then fail, and more reinforcement may help.
    """
    pier, pad = reinforced.pier, Pad.of(reinforced.pier)
    if pad is None:
        return
    for words, load in _loads(reinforced).items():
        w = reinforced.working()
        # A combination may lift the pier. By pierlib's own rule, it then bends as under a small compression.
        # That gives only the horizontal force and the rotation. The pads get the true load, so an uplift fails them.
        analysed_load = load._replace(top=max(load.top, MIN_LOAD * pier.permanent_load_kN))
        states = _states(reinforced, analysed_load)
        has_forces = all(state.is_reached for state in states)
        demand = _pad_demand(pier, pad, load.top, states, w) if has_forces else PadDemand(load.top, *[math.nan] * 4)
        # The friction that holds a pad grows with its load, so slip is verified under the light loads only.
        may_slip = load.top <= pier.permanent_load_kN and not pier.pad_anchored
        for finding in findings(
            pad, demand, may_slip, f"One pad, under {words}", w if has_forces else DiscardedWorking()
        ):
            failing = finding.failing if has_forces else "the pier fails before its pads can be verified"
            yield replace(finding, failing=failing, steel_helps=not has_forces, notes=_notes(pier))
