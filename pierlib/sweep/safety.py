"""One block of the safety map.

This file's code and all that it imports are the key of the store's cells (`blocks.solver_of`). So import little.
"""

import numpy as np

from pierlib.closed_form.design_curves import with_amplified_load
from pierlib.closed_form.formulas import Response
from pierlib.general.design_curves import general_curves
from pierlib.study.settings import Settings
from pierlib.sweep.curves import as_stored


def solve(settings: Settings, axes: dict[str, tuple[float, ...]]) -> dict[str, np.ndarray]:
    """Return the general method's design curves over (scenario, PN, Pw, xi) at one Pt and one Pb, by stored variable.

    They are the safety map, against which the closed form's errors are measured.
    If the study asks for it, scenarios A and B also cover the amplified design load γRd·γO·Nd.
    """
    a, section = settings.assumptions, (settings.geometry(*axes["Pt"], *axes["Pb"]), settings.material)

    def curves_under(PN: float, load_ratio: float) -> Response:
        return general_curves(*section, PN, axes["Pw"], axes["xi"], load_ratio, a.g, a.R, a.friction)

    by_load = []
    for PN in axes["PN"]:
        curves = curves_under(PN, a.load_ratio)
        if settings.load_factor > 1:
            curves = with_amplified_load(curves, curves_under(PN, settings.load_factor * a.load_ratio))
        by_load.append(as_stored(curves))
    return {name: np.stack([stored[name] for stored in by_load], axis=1) for name in by_load[0]}
