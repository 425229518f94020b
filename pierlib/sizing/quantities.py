"""The quantities of concrete, formwork and reinforcement in a designed pier, as the fields of its `Design`."""

from typing import Any

from pierlib.checks.reinforced import Reinforced
from pierlib.checks.shear.provided import designed_links, lifts
from pierlib.pier.detailing.bar_schedule import bar_schedule
from pierlib.pier.detailing.shaft import shaft_of
from pierlib.pier.model import Pier

_KG_PER_T = 1000


def without_horizontal_reinforcement(pier: Pier) -> Pier:
    """Return the pier without any given horizontal reinforcement, ready to be designed.

    That input is for `check` alone. A design chooses the horizontal bars itself.
    """
    return pier.model_copy(update={"horizontal_cm2_m": None}) if pier.horizontal_cm2_m else pier


def concrete_quantities(pier: Pier) -> dict[str, Any]:
    """Return the shaft's volume of concrete (m³) and area of formwork (m²), keyed as the fields of a `Design`.

    They do not depend on the reinforcement, so a pier with no feasible design has them too.
    """
    shaft = shaft_of(pier)
    return {"concrete_m3": shaft.concrete, "formwork_m2": shaft.formwork}


def quantities(reinforced: Reinforced) -> dict[str, Any]:
    """Return the fields of a `Design` that say what is built, for a pier with its vertical bars chosen.

    They are what an engineer needs to draw the pier and to estimate its cost: the concrete (m³), the formwork (m²),
    the horizontal bars at the base (cm² per metre of height), the vertical bars' distance from the face (m),
    the bar schedule, and the schedule's total mass in tonnes.
    """
    links = designed_links(reinforced)
    marks = bar_schedule(reinforced.given, lifts(reinforced), links)
    return concrete_quantities(reinforced.given) | {
        "horizontal_cm2_m": links.at_base.cm2_m,
        "horizontal_bars": str(links.at_base),
        "bar_axis_m": reinforced.pier.bar_axis_m,
        "steel_t": round(sum(mark.weight_kg for mark in marks) / _KG_PER_T, 4),
        "bar_schedule": marks,
    }
