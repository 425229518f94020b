"""One block of design curves in closed form, from the stored section tables.

This file's code and all that it imports are the key of the store's cells (`blocks.solver_of`). So import little.
"""

import numpy as np

from pierlib.closed_form.design_curves import AmplifiedLoad, design_curves
from pierlib.closed_form.formulas import Response
from pierlib.pier.parameters import SectionTable, height_of, section_table
from pierlib.study.settings import Settings


def as_stored(response: Response) -> dict[str, np.ndarray]:
    """Return design curves under their stored names and in single precision: the status, u_ULS/L and h = Hmax/N."""
    status, u, h, _ = response
    return {"status": status.astype(np.uint8), "u_uls_L": u.astype(np.float32), "H_max_N": h.astype(np.float32)}


def solve(
    settings: Settings, axes: dict[str, tuple[float, ...]], *sections: dict[str, np.ndarray]
) -> dict[str, np.ndarray]:
    """Return the closed form's design curves over (scenario, PN, Pw, xi) at one Pt and one Pb, by stored variable.

    `sections` is two section tables over (PN, Pw): one under the permanent load, and one under the design load.
    """
    a, geometry = settings.assumptions, settings.geometry(*axes["Pt"], *axes["Pb"])
    permanent, design = (  # with a last axis for xi
        SectionTable(**{name: array[..., None] for name, array in arrays.items()}) for arrays in sections
    )
    PN, Pw = np.array(axes["PN"])[:, None, None], np.array(axes["Pw"])[:, None]
    height_over_depth = height_of(geometry, settings.material, PN, axes["xi"]) / geometry.depth
    amplified = None
    if settings.load_factor > 1:  # no stored table is for the amplified design load γRd·γO·Nd
        table = section_table(geometry, settings.material, settings.load_factor * a.load_ratio * PN, Pw)
        amplified = AmplifiedLoad(settings.load_factor, table)
    return as_stored(design_curves(permanent, design, height_over_depth, a.load_ratio, a.g, a.R, a.friction, amplified))
