"""The units in which a field's name can end, such as _kN, and the other units that a user may give instead."""

import re
import unicodedata

from pierlib.caching import cached

FOOT, INCH, KIP = 0.3048, 0.0254, 4.4482216152605  # in m and kN
KSI = KIP / INCH**2 / 1000  # in MPa
_TONNE = 9.80665

_LENGTHS = {"m": 1.0, "cm": 0.01, "mm": 0.001, "km": 1000.0, "ft": FOOT, "in": INCH}
# For each ending of a field's name: the factor from each accepted unit to the field's own unit, which comes first.
# The ending "" is for dimensionless numbers.
UNITS: dict[str, dict[str, float]] = {
    "cm2_m": {"cm²/m": 1.0, "mm²/m": 0.01, "mm²/mm": 10.0, "in²/ft": 1e4 * INCH**2 / FOOT},
    "kN_m": {
        "kN/m": 1.0, "N/m": 0.001, "N/mm": 1.0, "MN/m": 1000.0, "kN/mm": 1000.0, "t/m": _TONNE, "kip/ft": KIP / FOOT,
        "kip/in": KIP / INCH,
    },
    "kNm_rad": {"kNm/rad": 1.0, "MNm/rad": 1e3, "GNm/rad": 1e6, "t·m/rad": _TONNE, "kip·ft/rad": KIP * FOOT},
    "per_C": {"1/°C": 1.0, "με/°C": 1e-6},
    "C": {"°C": 1.0},
    "rad": {"rad": 1.0, "mrad": 0.001},
    "per_m": {"1/m": 1.0, "1/km": 0.001, "1/ft": 1 / FOOT},
    "kNm": {"kNm": 1.0, "MNm": 1000.0, "t·m": _TONNE, "kip·ft": KIP * FOOT, "kip·in": KIP * INCH},
    "kN": {"kN": 1.0, "MN": 1000.0, "N": 0.001, "t": _TONNE, "kip": KIP, "lbf": KIP / 1000},
    "MPa": {"MPa": 1.0, "GPa": 1000.0, "kPa": 0.001, "ksi": KSI, "psi": KSI / 1000, "kp/cm²": _TONNE / 100},
    "mm2": {"mm²": 1.0, "cm²": 100.0, "m²": 1e6, "in²": 1e6 * INCH**2},
    "mm": {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 1000 * INCH},
    "m": _LENGTHS,
    "days": {"days": 1.0, "years": 365.25},
    "percent": {"%": 1.0},
    "deg": {"°": 1.0},
    "": {"": 1.0, "%": 0.01, "‰": 0.001, "με": 1e-6, "rad": 1.0, "mrad": 0.001},
}  # fmt: skip
IMPLIED = ("", "C", "per_C")  # endings whose unit need not be written
_SPELLINGS = {
    "m": "metre metres meter meters", "ft": "feet foot", "in": "inch inches", "t": "tf tonne tonnes", "kip": "kips",
    "MPa": "N/mm2 MN/m2", "GPa": "kN/mm2", "kPa": "kN/m2", "kp/cm²": "kg/cm2 kgf/cm2", "days": "d day", "years": "year",
    "%": "percent pct", "‰": "permille permil mm/m o/oo 10-3 x10-3", "με": "microstrain μm/m ue 10-6 x10-6 1e-6",
    "°": "deg degrees", "°C": "C ºC degC K", "1/°C": "per_C /°C /ºC 1/ºC 1/C 1/K /K", "με/°C": "10-6/°C 10-6/K",
    "1/m": "per_m",
    "1/km": "per_km", "1/ft": "per_ft", "kip/ft": "klf", "cm²/m": "cm2_per_m", "kN/m": "kN_per_m",
}  # fmt: skip
_ENDING = re.compile(f"_({'|'.join(filter(None, UNITS))})$")


@cached
def squeezed(text: str) -> str:
    """Return a name or a unit without letter case, spaces, brackets and other punctuation, for comparing it."""
    folded = unicodedata.normalize("NFKC", text).casefold().replace("ε", "eps")
    return re.sub(r"[^\w%‰°]|_", "", folded)


def split_name(name: str) -> tuple[str, str]:
    """Return a field's name split into its stem and unit: ("height", "m") for height_m. With no unit, that is ""."""
    match = _ENDING.search(name)
    return (name[: match.start()], match[1]) if match else (name, "")


def symbol(ending: str) -> str:
    """Return the printed unit for the ending of a field's name, such as "cm²/m" for "cm2_m"."""
    return next(iter(UNITS[ending]))


_SIZES = {
    ending: {squeezed(word): size for unit, size in units.items() for word in (unit, *_SPELLINGS.get(unit, "").split())}
    for ending, units in UNITS.items()
}


def size_of(unit: str, ending: str) -> float | None:
    """Return the factor that converts a user's `unit` to the unit of a field's `ending`, such as 0.01 for cm to m.

    Return None if `unit` is unknown, or measures another kind of quantity.
    """
    if ending == "kNm" and "/" in unit:  # without its slash, kN/m would pass for kNm
        return None
    return _SIZES[ending].get(squeezed(unit))


def choices(ending: str) -> str:
    """Return the units that are accepted for the ending of a field's name, as text for an error message."""
    return ", ".join(unit or "none" for unit in UNITS[ending])
