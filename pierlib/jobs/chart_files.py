"""Which charts a material gets, and what their files are called. The Snakefile reads this, so it loads no plotting."""

from itertools import product
from typing import NamedTuple

from pierlib.study.model import Study
from pierlib.study.settings import FIXED_AXES

FORMATS = ("png", "pdf")


class Chart(NamedTuple):
    """One design chart of a material: its number, its grid point and the name of its files."""

    number: int
    at: dict[str, float]  # the chart's PN, Pt and Pb
    stem: str  # its files' name, without the ending

    def file(self, ending: str) -> str:
        """Return the name of the chart's "png" or "pdf" file in the material's `charts` folder."""
        return f"{self.stem}.{ending}"


def charts_of(study: Study, name: str) -> list[Chart]:
    """Return the charts of the material `name`, one for each charted PN, Pt and Pb, in the order of Appendix B."""
    axes = study.chart_axes(name)
    fixed = FIXED_AXES[study.materials[name].shape]
    charts = []
    for number, (PN, Pt, Pb) in enumerate(product(axes["PN"], axes["Pt"], axes["Pb"]), start=1):
        at = {"PN": PN, "Pt": Pt, "Pb": Pb}
        point = "".join(f"_{axis}{value:.10g}" for axis, value in at.items() if axis not in fixed)
        charts.append(Chart(number, at, f"chart-{number:02}{point}"))
    return charts
