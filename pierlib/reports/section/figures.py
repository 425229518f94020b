"""A section's drawing and plots, in the units that its file asks for. Call these functions inside `styled()`."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from pierlib.charts import sections
from pierlib.charts.style import PALETTE
from pierlib.reports.section.tables import UNITS
from pierlib.rounding import significant
from pierlib.section.given import GivenSection, GivenTube
from pierlib.section.interaction import DIRECTIONS
from pierlib.status import NAMES, OK

Results = Mapping[str, Any]  # as `json_data` returns them


def drawing(given: GivenSection | GivenTube, units: str) -> Figure:
    """Return a drawing of a section or a filled tube, in the "si" or "us" `units`.

    If the bars may lie in several layouts, the first layout is drawn.
    """
    length = UNITS[units]["_m"]
    if isinstance(given, GivenTube):
        tube = given.tube
        width, depth, wall = (size / length.size for size in (tube.width, tube.depth, tube.wall))
        return sections.filled_tube(width, depth, wall, tube.is_round, length.name)
    geometry = given.resistance.layouts[0]
    edges, bars, tendons = geometry.edges, geometry.bars[:, :4], geometry.tendons[:, :2]
    return sections.outline(edges / length.size, bars / length.size, tendons / length.size, length.name)


def plots(results: Results, units: str) -> dict[str, Figure]:
    """Return a section's plots by their titles, from its JSON data, in the "si" or "us" `units`.

    A filled tube, or a section that carries none of its axial loads, has only the N–M diagrams.
    """
    figures = {"N–M diagrams": _interaction(results, units)}
    if "biaxial" in results and (labels := _load_labels(results, units)):
        figures["Biaxial diagrams"] = _biaxial(results, labels, units)
        figures["Moment-curvature"] = _moment_curvature(results, labels, units)
    return figures


def _load_labels(results: Results, units: str) -> dict[float, str]:
    """Return the legend's label for each axial load that gets a curve in the plots, by that load in kN.

    Only loads that are carried are plotted. More curves than colours could not be told apart.
    So if there are more loads than colours, an evenly spread selection is plotted.
    """
    force = UNITS[units]["_kN"]
    carried = np.unique([row["N_kN"] for row in results["resistance"] if row["status"] == NAMES[OK]])
    picked = np.linspace(0, len(carried) - 1, min(len(carried), len(PALETTE))).round().astype(int)
    return {load: f"N = {significant(load / force.size)} {force.name}" for load in carried[picked].tolist()}


def _interaction(results: Results, units: str) -> Figure:
    """Return the plot of both N–M interaction diagrams, with the resistances at the user's axial loads marked."""
    force, moment = UNITS[units]["_kN"], UNITS[units]["_kNm"]
    diagram, rows = results["interaction"], results["resistance"]
    loads = np.array([row["N_kN"] for row in rows]) / force.size
    moments, marks = {}, {}
    for name in DIRECTIONS:
        moments[name] = np.array([diagram[f"M_{name}_max_kNm"], diagram[f"M_{name}_min_kNm"]]) / moment.size
        positive = [row[f"M_{name}_positive_kNm"] for row in rows]
        negative = [-row[f"M_{name}_negative_kNm"] for row in rows]
        marks[name] = [np.array(positive + negative) / moment.size, np.tile(loads, 2)]
    return sections.interaction(diagram["N_kN"] / force.size, moments, marks, force.name, moment.name)


def _biaxial(results: Results, labels: Mapping[float, str], units: str) -> Figure:
    """Return the plot of the biaxial interaction diagrams, with a curve for each axial load in `labels`."""
    moment = UNITS[units]["_kNm"]
    by_load = {
        row["N_kN"]: np.array([row["M_transverse_kNm"], row["M_longitudinal_kNm"]]) for row in results["biaxial"]
    }
    return sections.biaxial({label: by_load[load] / moment.size for load, label in labels.items()}, moment.name)


def _moment_curvature(results: Results, labels: Mapping[float, str], units: str) -> Figure:
    """Return the plot of the moment-curvature curves in both directions, for each axial load in `labels`."""
    curvature, moment = UNITS[units]["_per_m"], UNITS[units]["_kNm"]
    curves: dict[str, dict[str, list[Any]]] = {name: {label: [] for label in labels.values()} for name in DIRECTIONS}
    for curve in results["moment_curvature"]:
        if curve["N_kN"] in labels:
            points = curve["chi_per_m"] / curvature.size, curve["M_kNm"] / moment.size
            curves[curve["direction"]][labels[curve["N_kN"]]].append(points)
    return sections.moment_curvature(curves, curvature.name, moment.name)
