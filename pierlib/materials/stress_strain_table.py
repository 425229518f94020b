"""The checks that a user's stress-strain table is plausible.

Strains are fractions, stresses are in MPa, and compression is positive.
"""

from collections.abc import Sequence
from math import inf

Points = tuple[tuple[float, float], ...]

MAX_POINTS = 2000
# The plausible ranges. They catch strains given in ‰ or %, and stresses given in kPa.
_RANGES: dict[str, dict[str, tuple[float, float]]] = {
    "concrete": {"last strain": (0.001, 0.02), "peak stress": (5, 300), "first slope": (3_000, 100_000)},
    "steel": {"last strain": (0.002, 0.5), "peak stress": (150, 2500), "first slope": (30_000, 300_000)},
}


def checked(points: Sequence[tuple[float, float]], kind: str) -> Points:
    """Return a user's (strain, stress) table without its origin, or raise a ValueError that names the fault.

    `kind` is "concrete" or "steel". A concrete table may start with points in tension, which are negative.
    A steel table gives only the positive branch, which serves for both signs.
    """
    if len(points) > MAX_POINTS:
        raise ValueError(f"the table has {len(points)} points; the limit is {MAX_POINTS}")
    _check_each_point(points, kind)
    _check_shape(points)
    _check_units(points, kind)
    return tuple((strain, stress) for strain, stress in points if strain != 0)


def _check_each_point(points: Sequence[tuple[float, float]], kind: str) -> None:
    """Raise a ValueError that names the first point of a stress-strain table with a wrong sign or in the wrong order.

    A steel's stress must not fall, and no stress may have dropped to zero at a positive strain.
    """
    last_strain = last_stress = -inf
    for number, (strain, stress) in enumerate(points, 1):
        place = f"point {number} ({strain:g}, {stress:g})"
        if strain * stress < 0 or (strain == 0 and stress != 0):
            raise ValueError(f"{place}: stress and strain must have the same sign, and both be zero together")
        if strain < 0 and kind == "steel":
            raise ValueError(f"{place}: give a steel's positive branch alone; it serves both signs")
        if strain > 0 and stress == 0:
            raise ValueError(f"{place}: end the table at the strain limit, before the stress drops to zero")
        if strain <= last_strain:
            raise ValueError(f"{place}: strains must rise from each point to the next")
        if kind == "steel" and stress < last_stress:
            raise ValueError(f"{place}: a steel's stress must not fall; end the table at its peak")
        last_strain, last_stress = strain, stress


def _check_shape(points: Sequence[tuple[float, float]]) -> None:
    """Raise a ValueError unless a stress-strain table has a positive branch with a single peak.

    A tensile strength over half the compressive strength is refused too, because the signs are then probably reversed.
    """
    stresses = [stress for strain, stress in points if strain > 0]
    if not stresses:
        raise ValueError("the table has no point of positive strain; compression is positive")
    peak = stresses.index(max(stresses))
    rising, falling = stresses[: peak + 1], stresses[peak:]
    if rising != sorted(rising) or falling != sorted(falling, reverse=True):
        raise ValueError("the stress must rise to one peak and not rise again; smooth the table")
    tensile_strength = -min(stress for _, stress in points)
    if tensile_strength > stresses[peak] / 2:
        raise ValueError("the tensile strength is over half the compressive one; compression must be positive")


def _check_units(points: Sequence[tuple[float, float]], kind: str) -> None:
    """Raise a ValueError if a table's last strain, peak stress or modulus is implausible, as with a wrong unit."""
    measures = {
        "last strain": points[-1][0],
        "peak stress": max(stress for _, stress in points),
        "first slope": first_slope(points),
    }
    for measure, value in measures.items():
        low, high = _RANGES[kind][measure]
        if not low <= value <= high:
            raise ValueError(
                f"the {measure} is {value:g}, outside {low:g} to {high:g} for {kind}; "
                "strains are fractions, and stresses are in MPa"
            )


def first_slope(points: Sequence[tuple[float, float]]) -> float:
    """Return a stress-strain table's initial modulus in MPa: the slope from the origin to its first positive point."""
    return next(stress / strain for strain, stress in points if strain > 0)
