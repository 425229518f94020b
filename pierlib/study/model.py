"""A study, and the axes of the stores, tables and charts that it asks for. See docs/studies.md."""

import math
import re
import unicodedata
from collections.abc import Iterator
from typing import Annotated, Self

from pydantic import Field, field_validator, model_validator

from pierlib.inputs import Description, Inputs
from pierlib.pier.safety_criterion import CORRECTED, SCENARIOS
from pierlib.readers.faults import shown
from pierlib.study.axes import Axes, LoadAxis, SlendernessAxis, SteelAxis, WallAxis, WidthAxis, merged
from pierlib.study.cluster import Cluster
from pierlib.study.settings import FIXED_AXES, Assumptions, Settings, StudyMaterial

MAX_CELLS = {"sections": 5e7, "curves": 2e9, "safety": 4e7}  # in a whole study
BYTES_PER_CELL = {"sections": 33, "curves": 8, "safety": 8}  # on disk
MAX_MATERIALS, MAX_CHARTS, MAX_TABLE_ROWS = 100, 500, 50_000
# The values for which the thesis prints its charts. A study draws those that its grid has, unless it names others.
_PRINTED: Axes = {"PN": (0.1, 0.2, 0.3), "Pt": (6, 8, 10), "Pb": (2.4, 2.7, 3), "xi": (2e-4, 25e-4, 5e-3, 75e-4, 0.01)}
# A material's name becomes a folder's. It must not be a name that Windows reserves, or that of another result.
_NAME = re.compile(r"\w([\w .+-]{0,58}[\w+])?")
_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?|index\.html|comparison\.p..")


def _steps(first: float, step: float, count: int) -> list[float]:
    """Return `count` equally spaced values, starting at `first`."""
    return [first + step * i for i in range(count)]


class Grid(Inputs):
    """The axes on which the design curves are computed."""

    PN: Annotated[
        LoadAxis,
        Description("Relative axial load", "The values of PN = Np/(Ac·fcd), where Np is the permanent load."),
    ] = merged(_steps(0.05, 0.01, 36))
    Pw: Annotated[
        SteelAxis,
        Description("Mechanical reinforcement ratio", "The values of Pw = As·fyd/(Ac·fcd)."),
    ] = merged(_steps(0.04, 0.01, 97))
    Pt: Annotated[
        WallAxis,
        Description("Depth over wall", "The values of Pt = c/t, the section's depth divided by its wall's thickness."),
    ] = (6.0, 8.0, 10.0, 13.0, 16.0)
    Pb: Annotated[
        WidthAxis,
        Description("Width over depth", "The values of Pb = b/c, the section's width divided by its depth."),
    ] = (1.5, 1.9, 2.4, 2.7, 3.0)
    xi: Annotated[
        SlendernessAxis,
        Description("Slenderness", "The values of ξ = Np·(0.7L)²/(π²·Ec·I), as fractions or with a %."),
    ] = merged([2e-4, 5e-4, 15e-4, 25e-4, 75e-4], _steps(0.001, 0.001, 15))


class Tables(Inputs):
    """The axes of the section tables (the thesis's Appendix A). There is a table for each charted Pt and Pb."""

    PN: Annotated[
        LoadAxis,
        Description("Relative axial load", "The values of PN in the section tables."),
    ] = merged(_steps(0.1, 0.1, 10))
    Pw: Annotated[
        SteelAxis,
        Description("Mechanical reinforcement ratio", "The values of Pw in the section tables."),
    ] = (0.04, 0.15, 0.3, 0.45, 0.6, 0.75, 0.9, 1.0)


class Charts(Inputs):
    """The charts to draw: one for each PN, Pt and Pb, with a curve for each xi. All must be values of the grid."""

    PN: Annotated[
        LoadAxis | None,
        Description(
            "Relative axial load",
            "The values of PN that get a chart. Each must be a value of the grid.",
            if_not_given="those of 0.1, 0.2 and 0.3 that the grid has; else three spread over the grid",
        ),
    ] = None
    Pt: Annotated[
        WallAxis | None,
        Description(
            "Depth over wall",
            "The values of Pt that get a chart. Each must be a value of the grid.",
            if_not_given="those of 6, 8 and 10 that the grid has; else three spread over the grid",
        ),
    ] = None
    Pb: Annotated[
        WidthAxis | None,
        Description(
            "Width over depth",
            "The values of Pb that get a chart. Each must be a value of the grid.",
            if_not_given="those of 2.4, 2.7 and 3 that the grid has; else three spread over the grid",
        ),
    ] = None
    xi: Annotated[
        SlendernessAxis | None,
        Description(
            "Slenderness",
            "The values of ξ that get a curve on each chart, up to 8. Each must be a value of the grid.",
            if_not_given="those of 0.02, 0.25, 0.5, 0.75 and 1 % that the grid has; else five spread over the grid",
        ),
    ] = None
    dpi: Annotated[
        int,
        Description("Resolution", "The resolution of the charts' PNG files, in dots per inch."),
    ] = Field(default=130, ge=40, le=600)


class Study(Inputs):
    """A study: the materials, assumptions and grids for which design charts and section tables are computed."""

    materials: Annotated[
        dict[str, StudyMaterial],
        Description(
            "Materials",
            "The materials, each under its own name, which is also the name of its folder of results. They replace "
            "the default material, and inherit nothing from it.",
            if_not_given="one material, C30-B500, with an `Ec_MPa` of 30 000",
        ),
    ] = Field(
        default_factory=lambda: {"C30-B500": StudyMaterial(Ec_MPa=30_000)}, min_length=1, max_length=MAX_MATERIALS
    )
    assumptions: Annotated[
        Assumptions,
        Description("Assumptions", "The values that the charts assume for every pier."),
    ] = Assumptions()
    grid: Annotated[
        Grid,
        Description(
            "Grid", "The axes of the design curves. Each axis is a list, a range `{from, to, step}`, or a list of both."
        ),
    ] = Grid()
    tables: Annotated[
        Tables,
        Description(
            "Tables",
            "The axes of the section tables (the thesis's Appendix A). There is a table for each charted Pt and Pb.",
        ),
    ] = Tables()
    charts: Annotated[
        Charts,
        Description(
            "Charts",
            "The charts to draw (the thesis's Appendix B): one for each PN, Pt and Pb, with a curve for each ξ.",
        ),
    ] = Charts()
    safety_map: Annotated[
        bool,
        Description(
            "Safety map",
            "Whether every chart's points are also solved by the general method. Without that, the lookup cannot warn "
            "where the closed form errs.",
        ),
    ] = True
    cluster: Annotated[
        Cluster,
        Description("Cluster", "Where the study is computed. It changes no result."),
    ] = Cluster()

    @field_validator("materials")
    @classmethod
    def _has_usable_names(cls, materials: dict[str, StudyMaterial]) -> dict[str, StudyMaterial]:
        """Return the materials under normalised names, and refuse any name that is not safe as a folder's name."""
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
        """Refuse charts that are off the grid, sections that cannot exist, and a study that is too large."""
        if faults := [*self._chart_faults(), *self._shape_faults()] or list(self._size_faults()):
            raise ValueError("; ".join(faults))
        return self

    def _chart_faults(self) -> Iterator[str]:
        """Yield a cause for each charted value that the grid lacks, and for too many curves on one chart."""
        for axis in _PRINTED:
            if stray := set(getattr(self.charts, axis) or ()) - set(getattr(self.grid, axis)):
                yield f"charts.{axis}: {min(stray):g} is not in the grid; add it to grid.{axis}"
        if len(self.charts.xi or ()) > 8:
            yield "charts.xi: a chart can show no more than 8 curves apart"

    def _shape_faults(self) -> Iterator[str]:
        """Yield a cause if the grid's narrowest section has no space for its walls or its bars."""
        shapes, Pt, Pb = {material.shape for material in self.materials.values()}, self.grid.Pt[0], self.grid.Pb[0]
        if "box" in shapes and Pt * Pb <= 2:
            yield f"grid.Pb: at Pb = {Pb:g} and Pt = {Pt:g} the walls are half the width or more"
        if "rectangle" in shapes and 2 * self.assumptions.solid_bar_axis_ratio >= Pb:
            yield f"grid.Pb: at Pb = {Pb:g} the bars lie past the middle of the width"

    def _size_faults(self) -> Iterator[str]:
        """Yield a cause for each limit on cells, charts or table rows that the study exceeds."""
        for store, limit in MAX_CELLS.items():
            if (cells := self.cells(store)) > limit:
                yield (
                    f"grid: the {store} stores would hold {cells:.3g} cells, about "
                    f"{cells * BYTES_PER_CELL[store] / 1e9:.0f} GB on disk; the limit is {limit:.0e}. "
                    "Coarsen the grid, or split the study"
                )
        for name in self.materials:
            if (count := math.prod(len(self.chart_axes(name)[axis]) for axis in ("PN", "Pt", "Pb"))) > MAX_CHARTS:
                yield f"charts: {name} would have {count} charts; the limit is {MAX_CHARTS}"
            if (count := math.prod(map(len, self.table_axes(name).values()))) > MAX_TABLE_ROWS:
                yield f"tables: those of {name} would have {count} rows; the limit is {MAX_TABLE_ROWS}"

    @property
    def stores(self) -> tuple[str, ...]:
        """Return the kinds of store that the study computes for each material."""
        return ("sections", "curves", "safety") if self.safety_map else ("sections", "curves")

    def cells(self, store: str) -> int:
        """Return the number of cells in all materials' stores of this kind. It is 0 if the study has no such store."""
        if store not in self.stores:
            return 0
        scenarios = {"sections": 1, "curves": len(SCENARIOS), "safety": len(CORRECTED)}[store]
        return scenarios * sum(math.prod(map(len, self.axes(name, store).values())) for name in self.materials)

    def settings(self, name: str) -> Settings:
        """Return the material of this name together with the study's assumptions."""
        return Settings(material=self.materials[name], assumptions=self.assumptions)

    def _grid(self, name: str) -> Axes:
        """Return the grid's axes for the material of this name. An axis that its shape lacks has one fixed value."""
        return dict(self.grid) | {axis: (value,) for axis, value in FIXED_AXES[self.materials[name].shape].items()}

    def chart_axes(self, name: str) -> Axes:
        """Return the values of PN, Pt, Pb and xi that are charted for the material of this name.

        They are the values that the study names, or else those of the thesis's printed values that the grid has.
        If the grid has none of these, as many values as the thesis prints are spread over the grid.
        """
        grid, axes = self._grid(name), {}
        for axis, printed in _PRINTED.items():
            nodes, count = grid[axis], len(printed) - 1
            spread = [nodes[round(i * (len(nodes) - 1) / count)] for i in range(count + 1)]
            axes[axis] = merged([node for node in nodes if node in (getattr(self.charts, axis) or printed)] or spread)
        return axes

    def table_axes(self, name: str) -> Axes:
        """Return the values of PN, Pw, Pt and Pb in the section tables of the material of this name."""
        charts = self.chart_axes(name)
        return dict(self.tables) | {"Pt": charts["Pt"], "Pb": charts["Pb"]}

    def axes(self, name: str, store: str) -> Axes:
        """Return the axes of one store (sections, curves or safety) of the material of this name.

        The sections serve both the tables and the curves, so they have the loads of both, and each design load too.
        The safety map is slow to compute, so it has only the charted values and the two ends of those axes.
        """
        grid = self._grid(name)
        if store == "sections":
            loads = merged(self.tables.PN, grid["PN"], (self.assumptions.load_ratio * PN for PN in grid["PN"]))
            return {"PN": loads, "Pw": merged(self.tables.Pw, grid["Pw"]), "Pt": grid["Pt"], "Pb": grid["Pb"]}
        if store == "safety":
            charted = self.chart_axes(name)
            return grid | {axis: merged(charted[axis], (grid[axis][0], grid[axis][-1])) for axis in charted}
        return grid
