"""Reads a user's stress-strain table, which has two columns: strain and stress, each with its unit."""

from pathlib import Path

from pydantic import BaseModel, Field

from pierlib.errors import InputError
from pierlib.materials.stress_strain_table import Points, checked
from pierlib.readers.formats.text import tell
from pierlib.readers.layout.columns import Columns
from pierlib.readers.layout.tables import find_table
from pierlib.readers.remarks import Findings
from pierlib.readers.words.headings import Headings
from pierlib.readers.words.values import is_number, number


class Point(BaseModel):
    """One row of a stress-strain table. Its fields define the table's columns and their limits."""

    strain: float = Field(ge=-0.5, le=0.5)
    stress_MPa: float = Field(ge=-2500, le=2500)


def read_stress_strain(path: Path, kind: str, notes: list[str] | None = None) -> Points:
    """Return the (strain, stress in MPa) points of a stress-strain table, or raise an InputError with its faults.

    `kind` is "concrete" or "steel". Whatever else the file holds is named in `notes`.
    """
    findings, headings, points = Findings(), Headings([Point]), []
    table, other_sheets = find_table(path, headings, "the columns strain and stress_MPa", findings)
    columns = Columns(table, headings, findings)
    if not findings.faults and len(columns.read) > len(Point.model_fields):
        findings.faults.append(f"{path}: it has more than one column of strains or of stresses")
    for row in () if findings.faults else columns.rows:
        if fault := columns.shape_fault(row):
            findings.faults.append(fault)
            continue
        point = {}
        for at, title, key, marks in columns.read:
            try:
                if at in row.struck or row.at(at) is None:
                    raise ValueError("every row needs a strain and a stress, and this is empty or struck out")
                point[key.spec.name] = number(row.at(at), key, marks)
            except ValueError as error:
                findings.faults.append(f"{columns.place(row, title)}: {error}")
        points.append(point)
    if findings.faults or len(columns.read) < len(Point.model_fields):
        raise InputError(findings.faults or f"{path}: it needs a column of strains and one of stresses")
    for row in table.outside:
        if len(row.filled) > 1 and is_number(row.filled[1]):
            findings.name("Left out, as above the header", f"row {row.number}, {row.quoted}")
    for other in other_sheets:
        if other.top:
            findings.name("Left out", other.sheet.place)
    for note in [*table.sheet.unreadable_notes, *findings.notes]:
        tell(f"{path.name}: {note}", notes)
    try:
        return checked([(point["strain"], point["stress_MPa"]) for point in points], kind)
    except ValueError as error:
        raise InputError(f"{path}: {error}") from None
