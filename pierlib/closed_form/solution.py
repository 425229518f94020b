"""A real pier solved in closed form."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pierlib.closed_form.formulas import Response, closed_form
from pierlib.closed_form.required_steel import Required, required_Pw
from pierlib.pier.case import Case
from pierlib.pier.model import Pier
from pierlib.pier.parameters import steel_at_unit_Pw
from pierlib.pier.safety_criterion import utilisations
from pierlib.pier.scenarios import OURS, PUBLISHED, SCENARIOS, is_short_term
from pierlib.section.geometry import Geometry
from pierlib.section.moment_curvature import Diagram, bilinear
from pierlib.status import NAMES, OK, OUT_OF_RANGE


class Cause(NamedTuple):
    """What sets the closed form's Pw, or rules out any."""

    governs: str
    scenario: str | None


class ClosedForm:
    """`loads` and `displacements` are those of each of SCENARIOS, in kN and m."""

    def __init__(self, case: Case) -> None:
        self.case, a = case, case.actions
        self.loads = np.array([a.Np if "permanent" in name else a.Nd for name in SCENARIOS])
        self.displacements = np.array([a.uA if is_short_term(name) else a.uB for name in SCENARIOS])

    def diagrams(self, geometry: Geometry, Pw: ArrayLike) -> tuple[Diagram, Diagram]:
        """The two-line diagrams under Np and under Nd, over a one-dimensional Pw."""
        area = np.multiply(Pw, steel_at_unit_Pw(geometry, self.case.material))
        both = bilinear(geometry, self.case.laws, area, [[self.case.actions.Np], [self.case.actions.Nd]])
        return Diagram(*(part[0] for part in both)), Diagram(*(part[1] for part in both))

    def one_way(self, geometry: Geometry, Pw: ArrayLike) -> Response:
        a, (permanent, design) = self.case.actions, self.diagrams(geometry, Pw)
        response = closed_form(self.case.pier.height_m, a.Np, permanent, a.Nd, design, a.g, a.R, a.friction)
        if a.z0 < 1:
            return response
        nothing = np.full_like(response.h, np.nan)  # the imperfection has no bound
        return Response(np.where(response.status == OK, OUT_OF_RANGE, response.status), nothing, nothing, nothing)

    def response(self, Pw: ArrayLike) -> Response:
        """The closed form over (scenario, Pw), each for the worse way of bending where the two differ."""
        worst, *others = (self.one_way(geometry, Pw) for geometry in self.case.shape.geometry.senses)
        for other in others:
            is_worse = np.minimum(*self.utilisations(other)) > np.minimum(*self.utilisations(worst))
            worst = Response(*(np.where(is_worse, new, old) for new, old in zip(other, worst, strict=True)))
        return worst

    def utilisations(self, response: Response) -> tuple[np.ndarray, np.ndarray]:
        """The utilisations in displacement and in sliding."""
        return utilisations(response.u_uls, response.h, self.displacements[:, None], self.case.actions.friction)

    def required(self, scenarios: Sequence[str] = OURS) -> Required:
        """The least Pw from which every larger one is safe in these scenarios. Its `row` indexes SCENARIOS."""
        rows = [SCENARIOS.index(name) for name in scenarios]
        return required_Pw(lambda Pw: self.utilisations(self.response(Pw)), [rows])[0]

    def cause(self, found: Required) -> Cause:
        if found.row is None:
            return Cause("minimum", None)
        status = self.response([found.void_Pw]).status[found.row, 0] if found.void_Pw else OK
        governs = NAMES[status] if status != OK else "sliding" if found.by_sliding else "displacement"
        return Cause(governs, SCENARIOS[found.row])


def preliminary_Pw(pier: Pier) -> tuple[float | None, float | None]:
    """Our Pw in closed form, and the published one, which takes the thesis's steel too.

    None where no Pw is safe, and for what the closed form does not know: a taper, or a bearing that is a spring.
    """
    if pier.is_tapered or pier.bearing == "elastomeric":
        return None, None
    as_published = pier.model_copy(update={"steel_curve": "thesis"})
    return ClosedForm(Case(pier)).required().Pw, ClosedForm(Case(as_published)).required(PUBLISHED).Pw
