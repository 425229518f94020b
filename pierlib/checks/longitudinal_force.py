"""The pier carries a force along the deck, such as braking, as an unbraced cantilever in second order.

This analysis is in the plane of the deck. `combinations` adds the third dimension and the wind.
"""

from collections.abc import Iterator

from pierlib.checks.finding import Finding
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.working import Block
from pierlib.general import free_cantilever
from pierlib.general.pier_model import AMPLIFIED, DESIGN, PERMANENT
from pierlib.pier.actions import load_amplification

_LOADS = {PERMANENT: "the permanent load", AMPLIFIED: "the amplified design load"}


def verify(reinforced: Reinforced) -> Iterator[Finding]:
    """Verify that the pier carries its force along the deck, such as braking, with its top free (EN 1992-2 5.7).

    The resistance is the largest force, in kN, that the pier carries with its imperfection and creep.
    An axial load can strengthen a section but adds second-order moments, so a light and a heavy one are both tried.
    They are the permanent load, and the design load times the safety factor γRd·γO. Each gets a finding.
    Unless the bearing slides, the deck's short-term displacement acts together with the force.
    """
    pier, model = reinforced.pier, reinforced.model
    if not pier.longitudinal_force_kN:
        return
    design_force = abs(pier.longitudinal_force_kN)
    # `resistance_factor` is γRd·γO, and always amplifies a displacement. `load_amplification` is the same factor, but
    # is 1 if the user chose the design stress-strain laws, whose strengths already hold their partial factors.
    force = load_amplification(pier) * design_force
    imposed = pier.resistance_factor * reinforced.case.actions.u_short_term
    if pier.bearing == "sliding":  # the bearing may slide first, so the displacement check takes the two together
        imposed = 0.0
    for place, words in _LOADS.items():
        load = model.load(place)
        creep = free_cantilever.creep_under_force(model, model.load(min(place, DESIGN)))
        # Creep stretches the strain limit too, so a stocky pier under a permanent force may be weaker without it.
        creep_ratios = (creep, 0.0) if pier.permanent_force_kN else (creep,)
        resistance = min(
            free_cantilever.force_with_displacement(free_cantilever.force_curve(column, load), imposed)
            for creep_ratio in creep_ratios
            for column in free_cantilever.crept_columns(model, reinforced.steel, creep_ratio)
        )
        resistance = max(resistance, 0.0)

        w = reinforced.working()
        w.known["γRd·γO"] = load_amplification(pier)
        w.add("F", "the design force along the deck, in either sense", design_force, "kN")
        w.add("FEd", "{γRd·γO}·{F}" if force > design_force else "{F}", force, "kN", "EN 1992-2 5.7")
        w.add("N", "the load at the top", load.top, "kN")
        w.add("φef", "φ times the quasi-permanent share of the first-order moment", creep, "", "EN 1992-1-1 5.8.4")
        w.add("u", "the deck's short-term displacement, times γRd·γO, which acts with the force", imposed, "m")
        w.add(
            "FRd", "the largest force that the pier carries with its imperfection", resistance, "kN", "general method"
        )
        yield Finding(
            name="longitudinal_force",
            title="Force along the deck",
            clause="EN 1992-2 5.7",
            demand=force,
            resistance=resistance,
            unit="kN",
            failing=f"the pier cannot carry its force along the deck under {words}",
            remedy="Enlarge its depth, or share the force with more fixed piers",
            method="general",
            scenario="permanent" if place == PERMANENT else "factored",
            working=[Block(f"Under {words}", w.take())],
        )
