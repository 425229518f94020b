"""The names of concrete classes and steel grades, read in the forms in which engineers type them."""

import re
import unicodedata

from pierlib.materials.en1992 import CLASSES

_CONCRETE = re.compile(r"(?:C|HA|HP)?-?(\d{2,3})(?:[/-](\d{2,3})|/[SPBFL]/\d{1,2}/[\w+]+)?")
_STEEL = re.compile(r"(?:B|BST|S)?-?(\d{3})-?(A|B|C|S|SD)?")


def _normalised(text: object) -> str:
    """Return a typed name in capitals, without spaces and with plain hyphens, so that one pattern can match it."""
    capitals = unicodedata.normalize("NFKC", str(text)).upper()
    return re.sub(r"\s", "", re.sub("[‐-―−]", "-", capitals))


def concrete_class(text: object) -> str:
    """Return the standard name of a typed concrete class: `C30/37` for C30, c30/37, HA-30 or HA-30/B/20/IIa.

    A ValueError is raised if the class is unknown, or if its cube strength does not match its cylinder strength.
    """
    match = _CONCRETE.fullmatch(_normalised(text))
    if not match or int(match[1]) not in CLASSES:
        known = ", ".join(f"C{fck}/{cube}" for fck, cube in CLASSES.items())
        raise ValueError(f"{text!r} is no concrete class; the classes are {known}. For another strength give fck_MPa")
    fck = int(match[1])
    if match[2] and int(match[2]) != CLASSES[fck]:
        raise ValueError(f"{text!r} is no concrete class: a cylinder strength of {fck} MPa is C{fck}/{CLASSES[fck]}")
    return f"C{fck}/{CLASSES[fck]}"


def steel_grade(text: object) -> str:
    """Return the standard name of a typed steel grade: `B500` for B500, B500B or B 500 SD.

    Ductility classes A and C keep their letter. Class B is the default and has none.
    A ValueError is raised for anything but a grade from B400 to B700.
    """
    match = _STEEL.fullmatch(_normalised(text))
    if not match or not 400 <= int(match[1]) <= 700:
        raise ValueError(f"{text!r} is no steel grade; give one from B400 to B700. For another strength give fyk_MPa")
    return f"B{match[1]}{match[2] if match[2] in ('A', 'C') else ''}"


def ductility_class(grade: str) -> str:
    """Return the ductility class (A, B or C) of a grade's standard name, such as B500C. No letter means class B."""
    return grade[-1] if grade[-1] in "AC" else "B"


def strength(name: str) -> float:
    """Return the characteristic strength in MPa that a standard name gives: 30 for C30/37, and 500 for B500."""
    return float(re.findall(r"\d+", name)[0])
