"""The errors of the closed form against the general method, at the points of a safety map."""

from typing import Any

import numpy as np
import xarray as xr

from pierlib.pier.safety_criterion import CORRECTED

FORMS = {"ours": CORRECTED, "published": ("A", "B_published")}
_NEAR_FRICTION = (0.5, 2)  # times the friction coefficient: where an error in h can change a verdict
_ENDS = ("least", "most")
HEADER = ["form", "PN", "xi", *(f"{name}_{end}" for name in ("u_ratio", "h_ratio", "Pw_star_excess") for end in _ENDS)]
NOTE = (
    "Each entry is the range over Pt, Pb, Pw and the scenarios. u and h are ratios, closed form / general method, so "
    "over 1 is unsafe. u counts where the bearing does not slide first, and h where it is within a factor of 2 of μ. "
    "Pw* is the closed form's minus the general method's, so under 0 is unsafe. The published B is compared with the "
    "general method's B."
)


def _matching_curves(
    curves: xr.Dataset, general: xr.Dataset, scenarios: tuple[str, ...]
) -> tuple[xr.Dataset, xr.Dataset]:
    """Return these scenarios of the closed form's curves, and the general method's curves to compare them with.

    Both have PN and ξ as their first axes. The general method has no published B, so its own B stands for that.
    """
    general_scenarios = [name.removesuffix("_published") for name in scenarios]
    order = ("PN", "xi", "scenario", "Pt", "Pb", "Pw")
    closed, general = curves.sel(scenario=list(scenarios)), general.sel(scenario=general_scenarios)
    return closed.transpose(*order), general.transpose(*order)


def sliding_limit_pairs(curves: xr.Dataset, general: xr.Dataset) -> dict[str, np.ndarray]:
    """Return the sliding limit Pw* at every point, by scenario title, for the atlas to plot.

    Each array has two rows: the closed form's values, and the general method's.
    """
    titles = {"A": "A", "B": "B, ours", "B_published": "B as published"}
    return {
        title: np.array([dataset.Pw_star.values.ravel() for dataset in _matching_curves(curves, general, (name,))])
        for name, title in titles.items()
    }


def _error_measures(closed: xr.Dataset, general: xr.Dataset) -> list[np.ndarray]:
    """Return three measures of the closed form's error. NaN marks what does not count.

    The first is the ratio of the displacements at failure, where the bearing does not slide first.
    The second is the ratio of the largest horizontal forces h, where h is near the friction coefficient.
    The third is the difference of the sliding limits Pw*. A missing Pw* counts as the grid's largest Pw.
    """
    friction, max_Pw = closed.friction, float(closed.Pw[-1])
    h = general.H_max_N.values
    is_near = (_NEAR_FRICTION[0] * friction < h) & (h < _NEAR_FRICTION[1] * friction)
    with np.errstate(divide="ignore", invalid="ignore"):
        u_ratio = np.where(h < friction, closed.u_uls_L.values / general.u_uls_L.values, np.nan)
        h_ratio = np.where(is_near, closed.H_max_N.values / h, np.nan)
    excess = np.nan_to_num(closed.Pw_star.values, nan=max_Pw) - np.nan_to_num(general.Pw_star.values, nan=max_Pw)
    return [u_ratio, h_ratio, excess]


def errors(curves: xr.Dataset, general: xr.Dataset) -> list[list[Any]]:
    """Return the rows of errors.csv, under HEADER: the lowest and highest value of each measure of the error.

    There is a row for each PN and ξ, first for pierlib's closed form and then for the published one.
    """
    rows = []
    for form, scenarios in FORMS.items():
        measures = _error_measures(*_matching_curves(curves, general, scenarios))
        for i, PN in enumerate(curves.PN.values.tolist()):
            for j, xi in enumerate(curves.xi.values.tolist()):
                ends = [end.reduce(measure[i, j], axis=None) for measure in measures for end in (np.fmin, np.fmax)]
                rows.append([form, PN, xi, *(round(float(end), 4) for end in ends)])
    return rows


def _ranges_as_text(row: list[Any]) -> list[str]:
    """Return the three ranges in a row of `errors` as texts such as "0.95 to 1.02", or a dash where there is none."""
    ends = zip(row[3::2], row[4::2], (".2f", ".2f", "+z.2f"), strict=True)
    return ["-" if np.isnan(low) else f"{low:{form}} to {high:{form}}" for low, high, form in ends]


def as_text(rows: list[list[Any]]) -> list[list[str]]:
    """Return the rows of `errors` as the atlas's table: with a header, and with both closed forms side by side."""
    text = [["PN", "ξ %", "u, ours", "h, ours", "Pw*, ours", "u, publ.", "h, publ.", "Pw*, publ."]]
    half = len(rows) // 2
    for ours, published in zip(rows[:half], rows[half:], strict=True):
        _, PN, xi = ours[:3]
        text.append([f"{PN:g}", f"{100 * xi:g}", *_ranges_as_text(ours), *_ranges_as_text(published)])
    return text
