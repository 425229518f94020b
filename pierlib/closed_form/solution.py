"""The closed form applied to a real pier, in m and kN."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pierlib.closed_form.formulas import Response, closed_form
from pierlib.closed_form.required_steel import Required, required_Pw
from pierlib.pier.case import Case
from pierlib.pier.model import Pier
from pierlib.pier.parameters import steel_at_unit_Pw
from pierlib.pier.safety_criterion import CORRECTED, PUBLISHED, SCENARIOS, is_short_term, utilisations
from pierlib.section.geometry import Geometry
from pierlib.section.moment_curvature import Diagram, bilinear
from pierlib.status import NAMES, OK, OUT_OF_RANGE


class Cause(NamedTuple):
    """The criterion and the scenario that govern the closed form's required Pw, or that make every Pw unsafe."""

    governs: str
    scenario: str | None


class ClosedForm:
    """The closed form of one pier, for any reinforcement ratio Pw.

    `loads` holds the final axial load of each of SCENARIOS, in kN. `displacements` holds their displacements, in m.
    """

    def __init__(self, case: Case) -> None:
        self.case, actions = case, case.actions
        self.loads = np.array([actions.Np if "permanent" in name else actions.Nd for name in SCENARIOS])
        self.displacements = np.array([actions.uA if is_short_term(name) else actions.uB for name in SCENARIOS])

    def diagrams(self, geometry: Geometry, Pw: ArrayLike) -> tuple[Diagram, Diagram]:
        """Return the section's bilinear moment-curvature diagrams under the permanent load Np and the design load Nd.

        Each has one value for each reinforcement ratio in the one-dimensional `Pw`.
        """
        area = np.multiply(Pw, steel_at_unit_Pw(geometry, self.case.material))
        both = bilinear(geometry, self.case.laws, area, [[self.case.actions.Np], [self.case.actions.Nd]])
        return Diagram(*(part[0] for part in both)), Diagram(*(part[1] for part in both))

    def _response_in_one_sense(self, geometry: Geometry, Pw: ArrayLike) -> Response:
        """Return the closed form's results by (scenario, Pw), for the bending that compresses +y of `geometry`.

        If the design load reaches the uncracked pier's Euler load (z0 ≥ 1), the imperfection grows without bound.
        Every scenario is then out of range.
        """
        a, (permanent, design) = self.case.actions, self.diagrams(geometry, Pw)
        response = closed_form(self.case.pier.height_m, a.Np, permanent, a.Nd, design, a.g, a.R, a.friction)
        if a.z0 < 1:
            return response
        no_number = np.full_like(response.h, np.nan)
        return Response(np.where(response.status == OK, OUT_OF_RANGE, response.status), no_number, no_number, no_number)

    def response(self, Pw: ArrayLike) -> Response:
        """Return the displacement at failure in m and the force ratios h, indexed by (scenario, Pw).

        An unsymmetric section is solved in both senses of bending, and the sense with the higher utilisation is taken.
        """
        worst, *others = (self._response_in_one_sense(geometry, Pw) for geometry in self.case.shape.geometry.senses)
        for other in others:
            is_worse = np.minimum(*self.utilisations(other)) > np.minimum(*self.utilisations(worst))
            worst = Response(*(np.where(is_worse, new, old) for new, old in zip(other, worst, strict=True)))
        return worst

    def utilisations(self, response: Response) -> tuple[np.ndarray, np.ndarray]:
        """Return the utilisations in displacement, γRd·γO·u/u_ULS, and in sliding, μ/h, indexed by (scenario, Pw)."""
        return utilisations(response.u_uls, response.h, self.displacements[:, None], self.case.actions.friction)

    def required(self, scenarios: Sequence[str] = CORRECTED) -> Required:
        """Return the lowest Pw from which every larger Pw is safe in these scenarios. Its `row` indexes SCENARIOS."""
        rows = [SCENARIOS.index(name) for name in scenarios]
        return required_Pw(lambda Pw: self.utilisations(self.response(Pw)), [rows])[0]

    def cause(self, required: Required) -> Cause:
        """Return what governs a required Pw, and in which scenario, so that the results can say so.

        The cause is "minimum", "sliding" or "displacement".
        If the closed form has no number at the largest unsafe Pw, the cause is the status there.
        """
        if required.row is None:
            return Cause("minimum", None)
        status = self.response([required.unsolved_Pw]).status[required.row, 0] if required.unsolved_Pw else OK
        if status != OK:
            return Cause(NAMES[status], SCENARIOS[required.row])
        return Cause("sliding" if required.by_sliding else "displacement", SCENARIOS[required.row])


def preliminary_Pw(pier: Pier) -> tuple[float | None, float | None]:
    """Return a pier's required Pw by pierlib's closed form, and by the closed form as the thesis published it.

    The published value also takes the thesis's stress-strain law for the steel. Both are shown beside a design.
    A value is None if no Pw is safe. Both are None for a taper or an elastomeric bearing, which the formulas lack.
    """
    if pier.is_tapered or pier.bearing == "elastomeric":
        return None, None
    as_published = pier.model_copy(update={"steel_curve": "thesis"})
    return ClosedForm(Case(pier)).required().Pw, ClosedForm(Case(as_published)).required(PUBLISHED).Pw
