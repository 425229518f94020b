"""Readings for real piers. The grid has its own assumptions, so each reading is set against the pier's closed form."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from pierlib.closed_form.solution import Cause, ClosedForm
from pierlib.lookup.basis import basis_of
from pierlib.lookup.direct_solution import Problem
from pierlib.lookup.inputs import INPUTS
from pierlib.lookup.mismatches import SLIGHT, difference_notes, differences, with_steel_curve_of
from pierlib.lookup.notes import NOTICEABLE, notes, sliding_note
from pierlib.lookup.point_readings import Columns, in_words, plain_values, read_points
from pierlib.lookup.readings import PierReading
from pierlib.lookup.stored_curves import StoredCurves
from pierlib.pier.actions import strength_factor
from pierlib.pier.case import Case
from pierlib.pier.model import Pier
from pierlib.pier.parameters import load_at_unit_PN, xi_of
from pierlib.pier.safety_criterion import RESISTANCE_FACTOR
from pierlib.pier.scenarios import SCENARIOS
from pierlib.rounding import finite
from pierlib.study.settings import FIXED_AXES, Settings, bar_position

_DIRECT = "`pierlib design` solves it directly"


def _parameters(case: Case) -> dict[str, float]:
    """NaN for what the pier does not have."""
    a, height, section = case.actions, case.pier.height_m, (case.shape.geometry, case.material)
    sizes = vars(case.shape)
    depth = sizes.get("depth", sizes.get("diameter", math.nan))
    shape = {"Pt": depth / sizes.get("wall", math.nan), "Pb": sizes.get("width", math.nan) / depth}
    return {
        "PN": a.Np / load_at_unit_PN(*section),
        **shape | FIXED_AXES.get(case.pier.shape, {}),
        "xi": xi_of(*section, a.Np, height),
        "ua": a.uA / height,
        "ub": a.uB / height,
    }


def _bars(case: Case) -> dict[str, float]:
    sizes = vars(case.shape)
    if "wall" in sizes:
        return {"bar_axis_ratio": sizes["bar_axis"] / sizes["wall"], "outer_share": sizes["outer_share"]}
    return {"solid_bar_axis_ratio": sizes["bar_axis"] / sizes.get("depth", sizes.get("diameter"))}


def _problem(case: Case, point: dict[str, float], load_factor: float) -> Problem:
    """The pier with its own assumptions."""
    a, place = case.actions, {name: point[name] for name in ("PN", "xi", "ua", "ub")}
    return Problem(
        case.shape.geometry, case.material, **place, load_ratio=a.Nd / a.Np, g=a.g, R=a.R, friction=a.friction,
        load_factor=load_factor,
    )  # fmt: skip


def _mismatch_notes(case: Case, settings: Settings, point: dict[str, float], has_answer: bool) -> list[str]:
    """Of all but the steel's curve, which every reading states."""
    assumed = settings.assumptions
    own = _problem(case, point, settings.load_factor)
    own = own._replace(material=with_steel_curve_of(settings.material, own.material))
    grid = own._replace(
        geometry=settings.geometry(point["Pt"], point["Pb"]), material=settings.material,
        load_ratio=assumed.load_ratio, g=assumed.g, R=assumed.R, friction=assumed.friction,
    )  # fmt: skip
    bars = bar_position(_bars(case)), bar_position(settings.bars)
    return list(difference_notes(differences(own, grid, bars), has_answer))


def _left_out(pier: Pier) -> Iterator[str]:
    """What neither the grid nor the closed form knows."""
    if pier.is_tapered:
        yield "tapered: Pw refers to its equivalent constant section, and is only a guide"
    if pier.bearing == "elastomeric":
        yield "its elastomeric bearing is read as a fixed one, so Pw is only a guide"
    has = {
        "its wind or transverse loads": pier.has_transverse_loads,
        "its force along the deck": pier.longitudinal_force_kN or pier.permanent_force_kN,
        "its foundation's stiffness": pier.foundation_stiffness_kNm_rad or pier.soil_shear_modulus_MPa,
        "its foundation's tilt": pier.foundation_tilt,
        "its larger resistance factor": pier.resistance_factor > RESISTANCE_FACTOR,
    }
    if unknown := [what for what, value in has.items() if value]:
        yield f"WARNING: the grid knows nothing of {' or '.join(unknown)}, which may need more steel"


def _own_solution(case: Case, point: dict[str, float], load_factor: float) -> tuple[float | None, float | None, Cause]:
    """The pier's closed form; that raised to meet the factored load, if the grid does; and what sets the latter."""
    closed_form = ClosedForm(case)
    plain = closed_form.required()
    if load_factor > 1 and plain.Pw is not None:
        factored = _problem(case, point, load_factor).solution()
        if factored.row is not None and (factored.Pw or math.inf) > plain.Pw + SLIGHT:
            governs = "sliding" if factored.by_sliding else "displacement"
            return plain.Pw, factored.Pw, Cause(governs, SCENARIOS[factored.row])
    return plain.Pw, plain.Pw, closed_form.cause(plain)


def _with_own_closed_form(
    case: Case, settings: Settings, point: dict[str, float], found: dict[str, Any]
) -> dict[str, Any]:
    """The grid's reading, raised to the pier's own closed form where that is more."""
    closed_form, own, cause = _own_solution(case, point, settings.load_factor)
    told = _mismatch_notes(case, settings, point, own is not None)
    changes: dict[str, Any] = {"Pw_grid": found["Pw"], "Pw_closed_form": closed_form}
    if found["Pw"] is None:
        told += [f"with its own data the closed form gives Pw = {own:.3f}: {_DIRECT}"] if own else []
    elif own is None or own > found["Pw"]:
        changes |= {"Pw": own, "governs": cause.governs, "scenario": cause.scenario}
        changes["Pw_general"] = own and found["Pw_general"] and max(own, found["Pw_general"])
        if own is None:
            changes["status"] = "no_answer"
            told.append(f"no answer: with its own data no Pw is safe in closed form; {_DIRECT}")
        elif own > found["Pw"] + SLIGHT:
            steel = ", with its own steel curve" if case.material.steel_curve != settings.material.steel_curve else ""
            told.append(f"Pw is its own closed form's{steel}, not the grid's {found['Pw']:.3f}")
    return found | changes | {"notes": told + found["notes"]}


def _sliding_notes(case: Case, settings: Settings, point: dict[str, float], Pw: float) -> Iterator[str]:
    """For a pier that relies on sliding: what it needs with the factored load, and with its lean taken off h."""
    pier = case.pier
    if not _problem(case, point, settings.load_factor).relies_on_sliding(Pw):
        return
    load_factor = strength_factor(pier) if pier.safety_format == "en1992" else 1.0
    strict = _problem(case, point, load_factor)
    needed = strict._replace(friction=strict.friction + pier.closed_form_imperfection).required()
    if needed > Pw + NOTICEABLE:
        more = "its lean and γRd·γO on its load" if load_factor > 1 else "its lean"
        cost = f"needs Pw = {needed:.3f}" if needed < math.inf else "has no answer"
        yield f"WARNING: it relies on the bearing sliding; with {more}, the closed form {cost}"
    else:
        yield sliding_note(settings)


def read_pier(curves: StoredCurves, material: str, pier: Pier) -> PierReading:
    """`material` is the grid's name."""
    case, settings = Case(pier), curves.settings
    point = _parameters(case)
    found: dict[str, Any] = dict.fromkeys((*Columns._fields, "Pw_grid", "Pw_closed_form")) | {"status": "outside_grid"}
    if pier.shape != settings.material.shape:
        found["notes"] = [f"it is a {pier.shape}, and the grid holds the shape {settings.material.shape}: {_DIRECT}"]
    elif not point["ub"] <= 1:
        found |= {"governs": "out_of_range", "notes": [f"it is too slender for the closed form: {_DIRECT}"]}
    else:
        inputs = np.array([[point[name]] for name in INPUTS])
        columns = read_points(curves, inputs)
        told = [note for note in notes(curves, inputs, columns, None) if note != sliding_note(settings)]
        found |= plain_values(in_words(columns)) | {"notes": told}
        if found["governs"]:
            found = _with_own_closed_form(case, settings, point, found)
    if found["Pw"]:
        found["notes"] += _sliding_notes(case, settings, point, found["Pw"])
    found["notes"] += _left_out(pier)
    found |= {name: finite(value) for name, value in point.items()} | basis_of(settings)._asdict()
    omega = found["Pw"] and found["Pw"] * case.omega_at_unit_Pw(case.shape)
    return PierReading(name=pier.name, material=material, reinforcement_cm2_m=omega, **found)
