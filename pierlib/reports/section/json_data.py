"""A section's results under the keys of its JSON. Units are m and kN, and NaN stands for no value.

Each key ends in its unit, so the tables and plots read the same data and convert it by that ending.
"""

from typing import Any

import numpy as np

from pierlib.section.analysis import ResistanceAtLoad, SectionResults, TubeResults
from pierlib.section.bars_and_tendons import M2_PER_MM2
from pierlib.status import NAMES, OK, OVERLOADED


def json_data(results: SectionResults | TubeResults) -> dict[str, Any]:
    """Return the results of a section or a filled tube under the keys that `pierlib section --json` prints."""
    data = _tube_data(results) if isinstance(results, TubeResults) else _section_data(results)
    return {"code": results.given.request.code, **data, "notes": [note.text for note in results.notes]}


def _section_data(results: SectionResults) -> dict[str, Any]:
    """Return the JSON keys and values of a concrete section, except its code and its notes."""
    data: dict[str, Any] = {
        "area_m2": results.area,
        "centroid_m": np.round(results.given.centroid, 9) + 0.0,  # adding 0.0 turns −0.0 into 0.0
        "I_longitudinal_m4": results.longitudinal_inertia,
        "I_transverse_m4": results.transverse_inertia,
        "steel_area_mm2": results.steel_area / M2_PER_MM2,
        "N_tension_kN": results.tension_limit,
        "N_compression_kN": results.compression_limit,
    }
    if results.walls:
        data |= {"wall_slenderness": results.walls.slenderness, "wall_factor": results.walls.factor}
    data |= _moment_data(results)
    data["biaxial"] = [
        {"N_kN": diagram.load, "M_transverse_kNm": diagram.transverse, "M_longitudinal_kNm": diagram.longitudinal}
        for diagram in results.biaxial
    ]
    data["moment_curvature"] = [curve._asdict() for curve in results.curves]
    return data


def _tube_data(results: TubeResults) -> dict[str, Any]:
    """Return the JSON keys and values of a filled tube, except its code and its notes."""
    tube = results.given.tube
    return {
        "area_m2": tube.concrete_area,
        "steel_area_mm2": tube.bar_area / M2_PER_MM2,
        "tube_area_mm2": tube.steel_area / M2_PER_MM2,
        "slenderness": tube.slenderness,
        "Pr_kN": results.compression_limit,
        "Mr_kNm": results.bending_resistance,
        "N_tension_kN": results.tension_limit,
        "N_compression_kN": results.compression_limit,
        **_moment_data(results),
    }


def _moment_data(results: SectionResults | TubeResults) -> dict[str, Any]:
    """Return the JSON of the moment resistances and the N–M diagrams, which every kind of section has."""
    diagrams = results.interaction
    interaction = {"N_kN": diagrams.loads}
    for name, (maximum, minimum) in (("longitudinal", diagrams.longitudinal), ("transverse", diagrams.transverse)):
        interaction |= {f"M_{name}_max_kNm": maximum, f"M_{name}_min_kNm": minimum}
    return {
        "resistance": [_resistance_row(resistance) for resistance in results.resistances],
        "skew": [{"N_kN": row.load, "direction_deg": row.direction_deg, "M_kNm": row.moment} for row in results.skew],
        "interaction": interaction,
    }


def _resistance_row(resistance: ResistanceAtLoad) -> dict[str, Any]:
    """Return the JSON row of one axial load: each direction's weaker, positive and negative sense, and a status."""
    row: dict[str, Any] = {"N_kN": resistance.load}
    for name, moments in (("longitudinal", resistance.longitudinal), ("transverse", resistance.transverse)):
        row[f"M_{name}_kNm"] = moments.weaker
        row[f"M_{name}_positive_kNm"] = moments.positive
        row[f"M_{name}_negative_kNm"] = moments.negative
    return row | {"status": NAMES[OK if resistance.is_carried else OVERLOADED]}
