"""The closed form at the points of a dimensionless grid, from which the design charts are drawn."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pierlib.closed_form.formulas import Response, closed_form
from pierlib.pier.parameters import SectionTable
from pierlib.pier.safety_criterion import SCENARIOS
from pierlib.section.moment_curvature import Diagram
from pierlib.status import OK

_UNDER_FINAL_LOAD = [SCENARIOS.index("A"), SCENARIOS.index("B")]


class AmplifiedLoad(NamedTuple):
    """The amplified design load: the factor on the design load, and the section table under the amplified load."""

    factor: float
    table: SectionTable


def with_amplified_load(design: Response, amplified: Response) -> Response:
    """Return the response under the design load, with A and B lowered to cover the amplified design load too.

    For A and B, each result is the lower of the two responses, and NaN where either response has no number.
    A pier within the lower u_ULS takes the displacement under both loads.
    A pier whose lower h reaches the friction coefficient slides under both loads.
    Each h is a force over its own axial load, so the friction acts on that load.
    """
    status, u_uls, h, h_fail = (np.array(part) for part in design)
    for row in _UNDER_FINAL_LOAD:
        status[row] = np.where(design.status[row] == OK, amplified.status[row], design.status[row])
        u_uls[row] = np.minimum(design.u_uls[row], amplified.u_uls[row])
        h[row] = np.minimum(design.h[row], amplified.h[row])
        h_fail[row] = np.minimum(design.h_fail[row], amplified.h_fail[row])
    return Response(status, u_uls, h, h_fail)


def _diagram(table: SectionTable, load: float) -> Diagram:
    """Return a dimensionless section table as bilinear diagrams, for a section of unit depth under `load` times Np.

    The table holds χ·c and M/(N·c), so the moments come out in units of Np·c. The failure mode is only a placeholder.
    """
    return Diagram(table.status, table.status, table.chi_y_c, table.e_y_c * load, table.chi_u_c, table.e_u_c * load)


def design_curves(
    permanent: SectionTable, design: SectionTable, height_over_depth: ArrayLike, load_ratio: float, g: float, R: float,
    friction: float, factored: AmplifiedLoad | None = None,
) -> Response:  # fmt: skip
    """Return the closed form's response for dimensionless piers, as in Appendix B of the thesis. `u_uls` is u_ULS/L.

    `permanent` is the section table at PN, and `design` is that at `load_ratio`·PN. The arrays broadcast.
    `g` is the creep factor κ·Ce·φ, and `R` is the long-term share of the deck's displacement.
    If `factored` is given, scenarios A and B also cover the amplified design load.
    """

    def response_under(load: float, table: SectionTable) -> Response:
        permanent_diagram, final_diagram = _diagram(permanent, 1.0), _diagram(table, load)
        response = closed_form(height_over_depth, 1.0, permanent_diagram, load, final_diagram, g, R, friction)
        return response._replace(u_uls=response.u_uls / height_over_depth)

    at_design_load = response_under(load_ratio, design)
    return (
        with_amplified_load(at_design_load, response_under(factored.factor * load_ratio, factored.table))
        if factored
        else at_design_load
    )
