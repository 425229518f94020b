"""A pier's interaction diagrams. Draw them inside `style.styled()`. Units are m and kN."""

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .style import LIMIT, MUTED, PALETTE

_WIDTH = 7.1  # inches: the text of an A4 page


def _panels(height: float) -> tuple[Figure, Axes, Axes]:
    """Return a figure as wide as a page's text and `height` inches high, and its two panels side by side."""
    figure = Figure(figsize=(_WIDTH, height))
    left, right = figure.subplots(1, 2)
    figure.subplots_adjust(0.085, 0.65 / height, 0.98, 1 - 0.1 / height, wspace=0.26)
    return figure, left, right


def _legend(figure: Figure, *panels: Axes) -> None:
    """Add one legend under the figure, with each label of the panels once."""
    entries = {
        label: handle for axes in panels for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    figure.legend(
        entries.values(), entries, loc="lower center", ncols=8, borderaxespad=0, columnspacing=1.3, fontsize=7
    )


def interaction(curves: xr.Dataset, friction: float) -> Figure:
    """Return the plots of the displacement at failure, and of the largest H/N, against the axial load.

    `curves` holds `N`, `u_uls` and `h` over (method, steel, point), and `N_star` and `u_star` over (method, steel).
    `friction` is the bearing's μ, which is drawn as a limit on H/N unless it is infinite.
    """
    figure, left, right = _panels(2.45)
    for i, steel in enumerate(curves.steel.values):
        for method in curves.method.values.tolist():
            curve, colour = curves.sel({"method": method}).isel(steel=i), PALETTE[i]
            style = {"color": colour, "linewidth": 1.4, "label": f"{steel:.1f} cm²/m"}
            if method == "general":
                style = {"color": colour, "linewidth": 0.8, "linestyle": (0, (3, 1.5))}
            for axes, values, star in ((left, curve.u_uls, curve.u_star), (right, curve.h, friction)):
                axes.plot(values, curve.N / 1000, **style)  # type: ignore[arg-type]
                face = "white" if method == "general" else colour
                axes.plot(star, curve.N_star / 1000, "o", color=colour, markerfacecolor=face, markersize=4)
    left.plot([], [], color=MUTED, linewidth=0.8, linestyle=(0, (3, 1.5)), label="general method")
    left.plot([], [], "o", color=MUTED, markersize=4, label="(u*, N*)")
    if np.isfinite(friction):
        right.axvline(friction, color=LIMIT, linewidth=0.9, label="friction μ")
    left.set(xlabel="displacement at failure u,ULS (m)", ylabel="N at the top (MN)")
    right.set(xlabel="h = largest H / N", ylabel="N at the top (MN)", xlim=(0, 4 * min(friction, 0.1)))
    right.locator_params(axis="x", nbins=5)
    left.set_xlim(left=0)
    for axes in (left, right):
        axes.set_ylim(0, left.get_ylim()[1])
    _legend(figure, left, right)
    return figure
