"""A study, and the axes of the stores, tables and charts that it asks for. See docs/studies.md."""

import math
import re
import unicodedata
from collections.abc import Iterator
from typing import Self

from pydantic import Field, field_validator, model_validator

from pierlib.pier.scenarios import OURS, SCENARIOS
from pierlib.readers.faults import shown
from pierlib.study.axes import Axes, LoadAxis, SlendernessAxis, SteelAxis, WallAxis, WidthAxis, merged
from pierlib.study.cluster import Cluster
from pierlib.study.settings import FIXED_AXES, Assumptions, Keys, Settings, StudyMaterial

MAX_CELLS = {"sections": 5e7, "curves": 2e9, "safety": 4e7}  # in a whole study
BYTES_PER_CELL = {"sections": 33, "curves": 8, "safety": 8}  # on disk
MAX_MATERIALS, MAX_CHARTS, MAX_TABLE_ROWS = 100, 500, 50_000
_PRINTED: Axes = {"PN": (0.1, 0.2, 0.3), "Pt": (6, 8, 10), "Pb": (2.4, 2.7, 3), "xi": (2e-4, 25e-4, 5e-3, 75e-4, 0.01)}
_NAME = re.compile(r"\w([\w .+-]{0,58}[\w+])?")
_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?|index\.html|comparison\.p..")


def _steps(first: float, step: float, count: int) -> list[float]:
    return [first + step * i for i in range(count)]


class Grid(Keys):
    """The axes of the design curves."""

    PN: LoadAxis = merged(_steps(0.05, 0.01, 36))
    Pw: SteelAxis = merged(_steps(0.04, 0.01, 97))
    Pt: WallAxis = (6.0, 8.0, 10.0, 13.0, 16.0)
    Pb: WidthAxis = (1.5, 1.9, 2.4, 2.7, 3.0)
    xi: SlendernessAxis = merged([2e-4, 5e-4, 15e-4, 25e-4, 75e-4], _steps(0.001, 0.001, 15))


class Tables(Keys):
    """The rows and columns of Appendix A; there is a table for each charted Pt and Pb."""

    PN: LoadAxis = merged(_steps(0.1, 0.1, 10))
    Pw: SteelAxis = (0.04, 0.15, 0.3, 0.45, 0.6, 0.75, 0.9, 1.0)


class Charts(Keys):
    """A chart for each PN, Pt and Pb, with a curve for each xi. All must be values of the grid."""

    PN: LoadAxis | None = None
    Pt: WallAxis | None = None
    Pb: WidthAxis | None = None
    xi: SlendernessAxis | None = None
    dpi: int = Field(130, ge=40, le=600, description="of the PNG files")


class Study(Keys):
    materials: dict[str, StudyMaterial] = Field(
        default_factory=lambda: {"C30-B500": StudyMaterial(Ec_MPa=30_000)}, min_length=1, max_length=MAX_MATERIALS
    )
    assumptions: Assumptions = Assumptions()
    grid: Grid = Grid()
    tables: Tables = Tables()
    charts: Charts = Charts()
    safety_map: bool = True
    cluster: Cluster = Cluster()

    @field_validator("materials")
    @classmethod
    def _has_usable_names(cls, materials: dict[str, StudyMaterial]) -> dict[str, StudyMaterial]:
        named = {unicodedata.normalize("NFC", name): material for name, material in materials.items()}
        for name in named:
            if not _NAME.fullmatch(name) or _RESERVED.fullmatch(name.casefold()):
                raise ValueError(
                    f"{shown(name)} cannot name a folder: use up to 60 letters, digits, spaces and . + - _, "
                    "with a letter or digit at each end"
                )
        if len({name.casefold() for name in named}) < len(materials):
            raise ValueError("two names differ only in letter case, and would share a folder on some systems")
        return named

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if faults := [*self._chart_faults(), *self._shape_faults()] or list(self._size_faults()):
            raise ValueError("; ".join(faults))
        return self

    def _chart_faults(self) -> Iterator[str]:
        for axis in _PRINTED:
            if stray := set(getattr(self.charts, axis) or ()) - set(getattr(self.grid, axis)):
                yield f"charts.{axis}: {min(stray):g} is not in the grid; add it to grid.{axis}"
        if len(self.charts.xi or ()) > 8:
            yield "charts.xi: a chart can show no more than 8 curves apart"

    def _shape_faults(self) -> Iterator[str]:
        shapes, Pt, Pb = {material.shape for material in self.materials.values()}, self.grid.Pt[0], self.grid.Pb[0]
        if "box" in shapes and Pt * Pb <= 2:
            yield f"grid.Pb: at Pb = {Pb:g} and Pt = {Pt:g} the walls are half the width or more"
        if "rectangle" in shapes and 2 * self.assumptions.solid_bar_axis_ratio >= Pb:
            yield f"grid.Pb: at Pb = {Pb:g} the bars lie past the middle of the width"

    def _size_faults(self) -> Iterator[str]:
        for store, most in MAX_CELLS.items():
            if (cells := self.cells(store)) > most:
                yield (
                    f"grid: the {store} stores would hold {cells:.3g} cells, about "
                    f"{cells * BYTES_PER_CELL[store] / 1e9:.0f} GB on disk; the limit is {most:.0e}. "
                    "Coarsen the grid, or split the study"
                )
        for name in self.materials:
            if (count := math.prod(len(self.chart_axes(name)[axis]) for axis in ("PN", "Pt", "Pb"))) > MAX_CHARTS:
                yield f"charts: {name} would have {count} charts; the limit is {MAX_CHARTS}"
            if (count := math.prod(map(len, self.table_axes(name).values()))) > MAX_TABLE_ROWS:
                yield f"tables: those of {name} would have {count} rows; the limit is {MAX_TABLE_ROWS}"

    @property
    def stores(self) -> tuple[str, ...]:
        return ("sections", "curves", "safety") if self.safety_map else ("sections", "curves")

    def cells(self, store: str) -> int:
        """In all materials' stores of this kind."""
        scenarios = {"sections": 1, "curves": len(SCENARIOS), "safety": len(OURS)}[store] * (store in self.stores)
        return scenarios * sum(math.prod(map(len, self.axes(name, store).values())) for name in self.materials)

    def settings(self, name: str) -> Settings:
        return Settings(material=self.materials[name], assumptions=self.assumptions)

    def _grid(self, name: str) -> Axes:
        return dict(self.grid) | {axis: (value,) for axis, value in FIXED_AXES[self.materials[name].shape].items()}

    def chart_axes(self, name: str) -> Axes:
        """Unless given: the printed values that the grid has, or else as many spread over it."""
        grid, axes = self._grid(name), {}
        for axis, printed in _PRINTED.items():
            nodes, count = grid[axis], len(printed) - 1
            spread = [nodes[round(i * (len(nodes) - 1) / count)] for i in range(count + 1)]
            axes[axis] = merged([node for node in nodes if node in (getattr(self.charts, axis) or printed)] or spread)
        return axes

    def table_axes(self, name: str) -> Axes:
        charts = self.chart_axes(name)
        return dict(self.tables) | {"Pt": charts["Pt"], "Pb": charts["Pb"]}

    def axes(self, name: str, store: str) -> Axes:
        """The sections serve the tables and the curves. The safety map has the charts' points and the grid's ends."""
        grid = self._grid(name)
        if store == "sections":
            loads = merged(self.tables.PN, grid["PN"], (self.assumptions.load_ratio * PN for PN in grid["PN"]))
            return {"PN": loads, "Pw": merged(self.tables.Pw, grid["Pw"]), "Pt": grid["Pt"], "Pb": grid["Pb"]}
        if store == "safety":
            return grid | {a: merged(at, (grid[a][0], grid[a][-1])) for a, at in self.chart_axes(name).items()}
        return grid
