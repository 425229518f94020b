"""A section's results as tables, in the units that its file asks for."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from pierlib.readers.words.units import FOOT, INCH, KIP, KSI
from pierlib.rounding import number, significant
from pierlib.sizing.section_working import Property


class Unit(NamedTuple):
    """A unit in which results are shown. A result is divided by `size` to convert it."""

    name: str
    size: float = 1.0  # measured in the unit of the JSON key


# The (SI, US) units for each ending of a JSON key. "_per_m" must come before "_m", which would match it too.
_SHOWN_IN = {
    "_kN": (Unit("kN"), Unit("kip", KIP)),
    "_kNm": (Unit("kNm"), Unit("kip·ft", KIP * FOOT)),
    "_per_m": (Unit("1/km", 1e-3), Unit("0.001/ft", 1e-3 / FOOT)),
    "_m": (Unit("m"), Unit("in", INCH)),
    "_m2": (Unit("m²"), Unit("in²", INCH**2)),
    "_m4": (Unit("m⁴"), Unit("ft⁴", FOOT**4)),
    "_mm2": (Unit("mm²"), Unit("in²", (1000 * INCH) ** 2)),
    "_deg": (Unit("°"), Unit("°")),
    "_MPa": (Unit("MPa"), Unit("ksi", KSI)),
}
UNITS = {
    "si": {ending: si for ending, (si, _) in _SHOWN_IN.items()},
    "us": {ending: us for ending, (_, us) in _SHOWN_IN.items()},
}
_PROPERTIES = {
    "area_m2": "concrete area",
    "tube_area_mm2": "tube's steel area",
    "steel_area_mm2": "bars' area",
    "I_longitudinal_m4": "inertia, longitudinal",
    "I_transverse_m4": "inertia, transverse",
    "centroid_x_m": "centroid, x",
    "centroid_y_m": "centroid, y",
    "wall_slenderness": "wall slenderness, λw",
    "wall_factor": "wall factor, φw",
    "slenderness": "slenderness, λ",
    "N_compression_kN": "axial resistance, compression",
    "N_tension_kN": "axial resistance, tension",
    "Mr_kNm": "bending resistance, Mr",
}
_CURVE_ENDS = ("N_kN", "direction", "chi_y_per_m", "M_y_kNm", "chi_u_per_m", "M_u_kNm", "failure")


class Table(NamedTuple):
    """A table of results for the terminal, a spreadsheet or the HTML sheet. Its numbers are not yet rounded."""

    title: str
    header: list[str]
    rows: list[list[Any]]

    def text(self) -> list[list[str]]:
        """Return the table's rows as rounded text, for the terminal and the HTML sheet.

        A table of properties has a different quantity in each row, so each of its values is rounded on its own.
        """
        if self.header[0] == "property":
            return [[name, significant(value), unit] for name, value, unit in self.rows]
        columns = [_column_text(cells) for cells in zip(*self.rows, strict=True)]
        return [list(row) for row in zip(*columns, strict=True)]


def _column_text(cells: Sequence[Any]) -> list[str]:
    """Return one column's cells as text, with "-" for a cell that has no value.

    All the numbers get the same decimals, so that they line up: enough for four figures in the largest number.
    """
    largest = np.nanmax([0.1, *(abs(cell) for cell in cells if isinstance(cell, float))])
    decimals = max(3 - int(np.floor(np.log10(largest))), 0)
    return [number(cell, f".{decimals}f") if isinstance(cell, float) else cell or "-" for cell in cells]


def _ending(key: str) -> str:
    """Return the ending of a JSON key that names its unit, such as "_kNm", or "" if the key has no unit."""
    return next((ending for ending in _SHOWN_IN if key.endswith(ending)), "")


def _table(title: str, records: Sequence[Mapping[str, Any]], keys: Iterable[str], units: str) -> Table:
    """Return a table with one column for each of these JSON keys, converted to the "si" or "us" `units`.

    Each record gives one row. A record whose values are arrays gives a row for each of their points.
    """
    columns = {key: UNITS[units].get(_ending(key)) for key in keys}
    header = []
    for key, unit in columns.items():
        name = key.removesuffix(_ending(key)).replace("_", " ")
        header.append(f"{name} ({unit.name})" if unit else name)
    rows: list[list[Any]] = []
    for record in records:
        values = [np.divide(record[key], unit.size) if unit else record[key] for key, unit in columns.items()]
        cells = [column.tolist() for column in np.broadcast_arrays(*map(np.atleast_1d, values))]
        rows += [list(row) for row in zip(*cells, strict=True)]
    return Table(title, header, rows)


def property_table(properties: Iterable[Property], units: str) -> Table:
    """Return labelled values as a table of property, value and unit, converted to the "si" or "us" `units`."""
    rows = []
    for label, value, ending in properties:
        unit = UNITS[units].get(ending, Unit(""))
        rows.append([label, value / unit.size, unit.name])
    return Table("Section", ["property", "value", "unit"], rows)


def _properties(results: Mapping[str, Any]) -> list[Property]:
    """Return the single values in a section's JSON data, such as its area and axial resistances, with their labels.

    The centroid is included only if it is not at the origin.
    """
    values, labels = dict(results), dict(_PROPERTIES)
    if any(results.get("centroid_m", ())):
        values["centroid_x_m"], values["centroid_y_m"] = results["centroid_m"].tolist()
    if "Pr_kN" in results:
        labels["N_compression_kN"] += ", Pr"
    return [Property(label, values[key], _ending(key)) for key, label in labels.items() if key in values]


def _resistance_keys(rows: Sequence[Mapping[str, Any]]) -> list[str]:
    """Return the JSON keys that the table of resistances shows as columns.

    A direction gets a column for each sense of bending only if the two senses differ.
    """
    keys = ["N_kN"]
    for name in ("M_longitudinal", "M_transverse"):
        senses = [f"{name}_positive_kNm", f"{name}_negative_kNm"]
        positive, negative = ([row[key] for row in rows] for key in senses)
        keys += [f"{name}_kNm"] if np.allclose(positive, negative, rtol=1e-4, equal_nan=True) else senses
    return keys


def tables(results: Mapping[str, Any], units: str) -> list[Table]:
    """Return a section's tables of results, from its JSON data, in the "si" or "us" `units`.

    The resistances come first and the section's properties last. An empty table is left out.
    """
    all_tables = [
        _table("Resistance", results["resistance"], _resistance_keys(results["resistance"]), units),
        _table("Skew resistance", results["skew"], ("N_kN", "direction_deg", "M_kNm"), units),
        _table("Yield and failure points", results.get("moment_curvature", ()), _CURVE_ENDS, units),
        property_table(_properties(results), units),
    ]
    return [table for table in all_tables if table.rows]


def curve_tables(results: Mapping[str, Any], units: str) -> list[Table]:
    """Return the points of a section's plots as tables for a workbook, in the "si" or "us" `units`."""
    contour_keys = ("N_kN", "M_transverse_kNm", "M_longitudinal_kNm")
    curve_keys = ("N_kN", "direction", "chi_per_m", "M_kNm")
    all_tables = [
        _table("N-M diagrams", [results["interaction"]], results["interaction"], units),
        _table("Biaxial diagrams", results.get("biaxial", ()), contour_keys, units),
        _table("Moment-curvature", results.get("moment_curvature", ()), curve_keys, units),
    ]
    return [table for table in all_tables if table.rows]
