"""Readings for real piers.

A grid has its own assumptions, so each reading is compared with the closed form solved with the pier's own data.
"""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from pierlib.closed_form.solution import Cause, ClosedForm
from pierlib.lookup.direct_solution import DimensionlessPier
from pierlib.lookup.inputs import INPUTS
from pierlib.lookup.mismatches import NEGLIGIBLE_PW, difference_notes, differences, with_steel_curve_of
from pierlib.lookup.notes import NOTICEABLE, notes, sliding_note
from pierlib.lookup.point_readings import ReadingArrays, in_words, plain_values, read_points
from pierlib.lookup.readings import PierReading, basis_of
from pierlib.lookup.stored_curves import StoredCurves
from pierlib.pier.actions import load_amplification
from pierlib.pier.case import Case
from pierlib.pier.model import Pier
from pierlib.pier.parameters import load_at_unit_PN, xi_of
from pierlib.pier.safety_criterion import RESISTANCE_FACTOR, SCENARIOS
from pierlib.rounding import finite
from pierlib.study.settings import FIXED_AXES, Settings, bar_position

_DIRECT = "`pierlib design` solves the pier directly"


def _parameters(case: Case) -> dict[str, float]:
    """Return a pier's dimensionless inputs to the lookup: PN, Pt, Pb, xi, ua and ub.

    A solid or round shape takes the grid's fixed Pt or Pb. Any other ratio that the shape lacks is NaN.
    """
    actions, height, section = case.actions, case.pier.height_m, (case.shape.geometry, case.material)
    sizes = vars(case.shape)
    depth = sizes.get("depth", sizes.get("diameter", math.nan))
    shape = {"Pt": depth / sizes.get("wall", math.nan), "Pb": sizes.get("width", math.nan) / depth}
    return {
        "PN": actions.Np / load_at_unit_PN(*section),
        **shape | FIXED_AXES.get(case.pier.shape, {}),
        "xi": xi_of(*section, actions.Np, height),
        "ua": actions.uA / height,
        "ub": actions.uB / height,
    }


def _bar_ratios(case: Case) -> dict[str, float]:
    """Return the position of a pier's bars as ratios, named as in a study, so that the two can be compared."""
    sizes = vars(case.shape)
    if "wall" in sizes:
        return {"bar_axis_ratio": sizes["bar_axis"] / sizes["wall"], "outer_share": sizes["outer_share"]}
    return {"solid_bar_axis_ratio": sizes["bar_axis"] / sizes.get("depth", sizes.get("diameter"))}


def _dimensionless_pier(case: Case, point: dict[str, float], load_factor: float) -> DimensionlessPier:
    """Return the pier in dimensionless terms, with its own section, material, load ratio, creep and friction.

    `point` holds the pier's lookup inputs. A `load_factor` over 1 adds the amplified design load.
    """
    actions, place = case.actions, {name: point[name] for name in ("PN", "xi", "ua", "ub")}
    return DimensionlessPier(
        case.shape.geometry, case.material, **place, load_ratio=actions.Nd / actions.Np, g=actions.g, R=actions.R,
        friction=actions.friction, load_factor=load_factor,
    )  # fmt: skip


def _mismatch_notes(case: Case, settings: Settings, point: dict[str, float], is_feasible: bool) -> list[str]:
    """Return notes on each assumption in which the pier differs from the grid, with its effect on Pw.

    The steel's stress-strain curve is not compared, because every reading states it.
    """
    assumed = settings.assumptions
    own = _dimensionless_pier(case, point, settings.load_factor)
    own = own._replace(material=with_steel_curve_of(settings.material, own.material))
    grid = own._replace(
        geometry=settings.geometry(point["Pt"], point["Pb"]), material=settings.material,
        load_ratio=assumed.load_ratio, g=assumed.g, R=assumed.R, friction=assumed.friction,
    )  # fmt: skip
    bars = bar_position(_bar_ratios(case)), bar_position(settings.bars)
    return list(difference_notes(differences(own, grid, bars), is_feasible))


def _neglected_feature_notes(pier: Pier) -> Iterator[str]:
    """Yield notes on the features of a pier that both the grid and the closed form neglect or only approximate."""
    if pier.is_tapered:
        yield "the pier is tapered: Pw refers to its equivalent constant section, and is only a guide"
    if pier.bearing == "elastomeric":
        yield "the elastomeric bearing is read as a fixed one, so Pw is only a guide"
    features = {
        "its wind or transverse loads": pier.has_transverse_loads,
        "its force along the deck": pier.longitudinal_force_kN or pier.permanent_force_kN,
        "its foundation's stiffness": pier.foundation_stiffness_kNm_rad or pier.soil_shear_modulus_MPa,
        "its foundation's tilt": pier.foundation_tilt,
        "its larger resistance factor": pier.resistance_factor > RESISTANCE_FACTOR,
    }
    if neglected := [feature for feature, value in features.items() if value]:
        yield f"WARNING: the pier may need more reinforcement, as the grid neglects {' and '.join(neglected)}"


def _own_solution(case: Case, point: dict[str, float], load_factor: float) -> tuple[float | None, float | None, Cause]:
    """Solve the closed form with the pier's own data. Return its Pw, the Pw to compare with the grid, and the cause.

    If the grid takes the amplified design load (`load_factor` > 1), the second Pw is raised to satisfy that load too.
    The cause says what governs the second Pw. A Pw is None if there is no feasible design.
    """
    closed_form = ClosedForm(case)
    unamplified = closed_form.required()
    if load_factor > 1 and unamplified.Pw is not None:
        amplified = _dimensionless_pier(case, point, load_factor).solution()
        if amplified.row is not None and (amplified.Pw or math.inf) > unamplified.Pw + NEGLIGIBLE_PW:
            governs = "sliding" if amplified.by_sliding else "displacement"
            return unamplified.Pw, amplified.Pw, Cause(governs, SCENARIOS[amplified.row])
    return unamplified.Pw, unamplified.Pw, closed_form.cause(unamplified)


def _with_own_closed_form(
    case: Case, settings: Settings, point: dict[str, float], reading: dict[str, Any]
) -> dict[str, Any]:
    """Return the fields of the grid's `reading`, with Pw raised to the pier's own closed form if that is larger.

    A difference between the pier and the grid's assumptions can then never lower Pw. Notes on the differences are
    added.
    """
    closed_form, own_Pw, cause = _own_solution(case, point, settings.load_factor)
    new_notes = _mismatch_notes(case, settings, point, own_Pw is not None)
    changes: dict[str, Any] = {"Pw_grid": reading["Pw"], "Pw_closed_form": closed_form}
    if reading["Pw"] is None:
        new_notes += [f"with the pier's own data the closed form gives Pw = {own_Pw:.3f}: {_DIRECT}"] if own_Pw else []
    elif own_Pw is None or own_Pw > reading["Pw"]:
        changes |= {"Pw": own_Pw, "governs": cause.governs, "scenario": cause.scenario}
        changes["Pw_general"] = own_Pw and reading["Pw_general"] and max(own_Pw, reading["Pw_general"])
        if own_Pw is None:
            changes["status"] = "no_answer"
            new_notes.append(f"no feasible design: with the pier's own data no Pw is safe in closed form; {_DIRECT}")
        elif own_Pw > reading["Pw"] + NEGLIGIBLE_PW:
            steel = " and its own steel curve" if case.material.steel_curve != settings.material.steel_curve else ""
            new_notes.append(
                f"Pw is from the closed form with the pier's data{steel}; the grid gives {reading['Pw']:.3f}"
            )
    return reading | changes | {"notes": new_notes + reading["notes"]}


def _sliding_notes(case: Case, settings: Settings, point: dict[str, float], Pw: float) -> Iterator[str]:
    """Yield a note if, with this Pw, the pier is safe only because its bearing slides.

    The charts have no margin there, so the pier is solved again with its geometric imperfection subtracted from h =
    H/N, and under the amplified design load if its safety format has one.
    If that requires noticeably more reinforcement, the note is a warning that gives the larger Pw.
    """
    pier = case.pier
    if not _dimensionless_pier(case, point, settings.load_factor).relies_on_sliding(Pw):
        return
    load_factor = load_amplification(pier) if pier.safety_format == "en1992" else 1.0
    strict = _dimensionless_pier(case, point, load_factor)
    required_Pw = strict._replace(friction=strict.friction + pier.closed_form_imperfection).required()
    if required_Pw > Pw + NOTICEABLE:
        effects = "its geometric imperfection" + (" and the amplified design load" if load_factor > 1 else "")
        outcome = f"requires Pw = {required_Pw:.3f}" if required_Pw < math.inf else "has no feasible design"
        yield f"WARNING: the pier relies on the bearing sliding; with {effects}, the closed form {outcome}"
    else:
        yield sliding_note(settings)


def read_pier(curves: StoredCurves, material: str, pier: Pier) -> PierReading:
    """Return the preliminary reinforcement of one real pier, read from the stored curves, with its notes.

    The result is never under the closed form with the pier's own data. `material` is the name of the grid.
    """
    case, settings = Case(pier), curves.settings
    point = _parameters(case)
    reading: dict[str, Any] = dict.fromkeys((*ReadingArrays._fields, "Pw_grid", "Pw_closed_form")) | {
        "status": "outside_grid"
    }
    if pier.shape != settings.material.shape:
        reading["notes"] = [f"the pier is a {pier.shape}, and the grid is for a {settings.material.shape}: {_DIRECT}"]
    elif not point["ub"] <= 1:
        reading |= {"governs": "out_of_range", "notes": [f"the pier is too slender for the closed form: {_DIRECT}"]}
    else:
        inputs = np.array([[point[name]] for name in INPUTS])
        columns = read_points(curves, inputs)
        grid_notes = [note for note in notes(curves, inputs, columns, None) if note != sliding_note(settings)]
        reading |= plain_values(in_words(columns)) | {"notes": grid_notes}
        if reading["governs"]:
            reading = _with_own_closed_form(case, settings, point, reading)
    if reading["Pw"]:
        reading["notes"] += _sliding_notes(case, settings, point, reading["Pw"])
    reading["notes"] += _neglected_feature_notes(pier)
    reading |= {name: finite(value) for name, value in point.items()} | basis_of(settings)._asdict()
    omega = reading["Pw"] and reading["Pw"] * case.omega_at_unit_Pw(case.shape)
    return PierReading(name=pier.name, material=material, reinforcement_cm2_m=omega, **reading)
