"""One block of section tables.

This file's code and all that it imports are the key of the store's cells (`blocks.solver_of`). So import little.
"""

import numpy as np

from pierlib.pier.parameters import section_table
from pierlib.study.settings import Settings


def solve(settings: Settings, axes: dict[str, tuple[float, ...]]) -> dict[str, np.ndarray]:
    """Return the section tables over (PN, Pw) at one Pt and one Pb, by stored variable.

    They hold the yield and failure points of the bilinear moment-curvature diagram, as χ·c and M/(N·c).
    """
    geometry = settings.geometry(*axes["Pt"], *axes["Pb"])
    table = section_table(geometry, settings.material, np.array(axes["PN"])[:, None], np.array(axes["Pw"]))
    return table._replace(status=table.status.astype(np.uint8))._asdict()
