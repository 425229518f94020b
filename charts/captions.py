"""The captions that the charts, the atlas and the page share. They are made from a store's attributes."""

import numpy as np
import xarray as xr

SHAPES = {"box": "hollow rectangle", "tube": "hollow circle", "rectangle": "solid rectangle", "circle": "solid circle"}
TITLES = {"A": "A: short-term displacement", "B": "B: long-term, then short-term displacement"}
PW_AXIS = "Pw = As·fyd/(Ac·fcd)"
_AXES_OF = {"box": ("PN", "Pt", "Pb"), "tube": ("PN", "Pt"), "rectangle": ("PN", "Pb"), "circle": ("PN",)}


def point_name(point: xr.Dataset, axes: tuple[str, ...] = ("PN", "Pt", "Pb")) -> str:
    """Return a chart's parameters as text, such as "PN = 0.2, Pt = 8". Those that the shape lacks are left out."""
    return ", ".join(f"{axis} = {float(point[axis]):g}" for axis in _AXES_OF[point.attrs["shape"]] if axis in axes)


def subject(store: xr.Dataset) -> str:
    """Return a store's subtitle: its material, shape and steel curve, and the amplified load if its curves take it."""
    load = ", amplified design load" if "scenario" in store.dims and has_amplified_load(store) else ""
    return f"{store.attrs['material']}, {SHAPES[store.attrs['shape']]}, {store.attrs['steel_name']}{load}"


def percent(ratio: float) -> str:
    """Return a ratio as a percentage, such as "0.75 %"."""
    return f"{100 * ratio:g} %"


def rounded_up(value: float, decimals: int) -> str:
    """Return a number as text, rounded up, so that a required reinforcement is never shown too small."""
    scale = 10**decimals
    return f"{np.ceil(round(value * scale, 6)) / scale:.{decimals}f}" if np.isfinite(value) else "none"


def rounded_down(value: float, decimals: int) -> str:
    """Return a number as text, rounded down, so that a resistance is never shown too large."""
    scale = 10**decimals
    return f"{np.floor(round(value * scale, 6)) / scale:.{decimals}f}" if np.isfinite(value) else "none"


def has_amplified_load(curves: xr.Dataset) -> bool:
    """Return whether scenarios A and B are also verified under the amplified design load γRd·γO·Nd."""
    return bool(curves.attrs["load_factor"] > 1)


def load_rule(curves: xr.Dataset) -> str:
    """Return the sentence that says whether the curves apply the resistance factor γRd·γO to the axial load."""
    if has_amplified_load(curves):
        return f"A and B are the lesser under Nd and under {curves.load_factor:.4g}·Nd; the published B takes Nd alone."
    return "The axial load and the sliding have no resistance factor."


def assumptions(curves: xr.Dataset) -> str:
    """Return the paragraph that lists a study's materials and assumptions, as printed on each chart."""
    return (
        f"{curves.description} {curves.steel_note} Nd = {curves.load_ratio:g}·Np; long-term share R = {curves.R:g}; "
        f"creep factor g = {curves.g:.3g}; friction μ = {percent(curves.friction)}. {load_rule(curves)}"
    )


def caution(curves: xr.Dataset) -> str:
    """Return the warning that a value read from the charts is preliminary, and where it can be unsafe."""
    if has_amplified_load(curves):
        where = "a pier relies on sliding, since h neglects the geometric imperfection"
    else:
        where = "a pier relies on sliding, as pierlib design amplifies the axial load"
    return f"Preliminary: the charts can ask for too little reinforcement, above all where {where}."
