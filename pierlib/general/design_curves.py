"""The general method at the points of a design chart, as a check on the closed form."""

import numpy as np
from numpy.typing import ArrayLike

from pierlib.closed_form.formulas import Response
from pierlib.general.member import Column, mesh
from pierlib.general.pushover import STRIDE
from pierlib.general.single_pushes import DeckDemand
from pierlib.general.staged_pushes import COLUMNS, H_MAX, H_ULS, STATUS, U_ULS, scenarios
from pierlib.materials.material import Material
from pierlib.pier.parameters import height_of, load_at_unit_PN, steel_at_unit_Pw
from pierlib.section.geometry import Geometry
from pierlib.status import OK


def general_curves(
    geometry: Geometry, material: Material, PN: float, Pw: ArrayLike, xi: ArrayLike, load_ratio: float, g: float,
    R: float, friction: float,
) -> Response:  # fmt: skip
    """Return a design chart's values by non-linear analysis, to show the error of its formulas (the closed form).

    The arrays are over (scenario, Pw, ξ). Pw is As·fyd/(Ac·fcd), and the slenderness ξ is Np·(0.7·L)²/(π²·Ec·I).
    The scenarios are A (short-term displacement) and B (long-term with creep, then short-term) under the design load,
    and then both under the permanent load. `u_uls` is the displacement at failure over the height. The forces are H/N.
    `PN` is the permanent load Np over Ac·fcd, and `load_ratio` is the design load over the permanent one.
    Creep multiplies each curvature by 1 + `g`, and `R` is the long-term share of the displacement.
    """
    grid, (table, bounds) = mesh(6, 4), material.packed()
    permanent = PN * load_at_unit_PN(geometry, material)
    loads = np.array([[permanent, 0.0], [load_ratio * permanent, 0.0]])
    heights, areas = height_of(geometry, material, PN, xi), np.multiply(Pw, steel_at_unit_Pw(geometry, material))
    # The pier is the closed form's own, so that the two differ by method alone: one section, no weight, and upright.
    strips, weight, inclination = geometry.strips[None, None], np.zeros(len(grid.nodes)), 0.0
    tolerance = 2e-3  # with which the sections' moment-curvature curves are traced
    results = np.empty((2, 2, COLUMNS, len(areas), len(heights)))
    # The pushes run to failure, so they need only the long-term share R, and not the size of the displacement.
    demand = DeckDemand(float(g), float(R), float(friction), short_term=0.0, long_term=0.0, stride=STRIDE)
    for i, area in enumerate(areas):
        steel = np.full(len(grid.stations), area)
        for j, height in enumerate(heights):
            column = Column(float(height), inclination, tolerance, table, bounds, strips, steel, weight, *grid)
            results[..., i, j] = scenarios(column, loads, demand, 0)[0]
    results[:, :, [H_ULS, H_MAX]] /= loads[:, 0].reshape(2, 1, 1, 1, 1)
    by_scenario = results[::-1].reshape(4, *results.shape[2:])
    status = by_scenario[:, STATUS].astype(np.uint8)
    u, h, h_fail = (np.where(status == OK, by_scenario[:, column], np.nan) for column in (U_ULS, H_MAX, H_ULS))
    return Response(status, u / heights, h, h_fail)
