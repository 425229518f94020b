"""A sweep, and its division into blocks. A block is some PN values of the grid, at one Pt and one Pb."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

from pierlib.digests import fingerprint, key_of
from pierlib.study.axes import Axes
from pierlib.study.settings import Settings

# What a point of the grid counts towards `cluster.block_cells`. A point of the design curves has five scenarios.
_CELLS_PER_POINT = {"sections": 100, "curves": 5, "safety": 400}
_WORKERS_PER_BLOCK = 2  # a task holds one more block for every so many workers
_MAX_BLOCKS_PER_TASK = 32  # a killed run loses the tasks that are being computed
_AMPLE_TASKS = 15  # with so many tasks each, the workers still finish together
_USUAL_BLOCKS_PER_TASK = 4  # the most that a task holds merely because there are many blocks


def solver_of(store: str) -> str:
    """Return the fingerprint of the code that computes the cells of a store ("sections", "curves" or "safety").

    It is a part of the cells' key, so cells that other code computed are never reused.
    """
    return fingerprint(f"pierlib.sweep.{store}", "pierlib.sweep.sections")


@dataclass(frozen=True)
class Sweep:
    """The computation that fills one store of one material: the kind of store, the settings and the grid's axes."""

    store: str
    settings: Settings
    axes: Axes

    @property
    def assumptions(self) -> dict[str, float]:
        """The assumptions that this store's cells depend on. The section tables depend only on the bars' position."""
        if self.store == "sections":
            return self.settings.bars
        assumptions = self.settings.assumptions
        return self.settings.bars | {
            "load_ratio": assumptions.load_ratio,
            "R": assumptions.R,
            "g": assumptions.g,
            "friction": assumptions.friction,
            "load_factor": self.settings.load_factor,
        }

    @cached_property
    def cell_key(self) -> str:
        """A hash of all that a cell depends on, apart from its grid point. Sweeps with the same key can share cells."""
        return key_of(self.store, solver_of(self.store), self.settings.material.model_dump(), self.assumptions)

    def loads_per_block(self, block_cells: int) -> int:
        """Return how many PN values a block has, so that blocks are about equal and have at most `block_cells` cells.

        A block has at least one PN, however many cells that makes, since Pw* needs the whole Pw axis.
        """
        loads = len(self.axes["PN"])
        points_per_load = math.prod(len(self.axes[axis]) for axis in inner_axes(self.axes)) // loads
        max_loads = max(block_cells // (_CELLS_PER_POINT[self.store] * points_per_load), 1)
        blocks = math.ceil(loads / max_loads)
        return math.ceil(loads / blocks)


def blocks_per_task(blocks: int, workers: int) -> int:
    """Return how many blocks to put into one Dask task, for a store of so many blocks on so many workers.

    Each task costs the run's own process milliseconds. So it holds several if there are many workers or many blocks.
    """
    blocks_per_worker = blocks // workers
    for_many_workers = min(math.ceil(workers / _WORKERS_PER_BLOCK), _MAX_BLOCKS_PER_TASK, blocks_per_worker)
    for_many_blocks = min(blocks_per_worker // _AMPLE_TASKS, _USUAL_BLOCKS_PER_TASK)
    return max(for_many_workers, for_many_blocks, 1)


def inner_axes(axes: Axes) -> list[str]:
    """Return the names of the axes along which a block extends, in the order of its arrays' last dimensions."""
    return [axis for axis in ("PN", "Pw", "xi") if axis in axes]


def missing_parts(block: Axes, known: Sequence[Axes]) -> Iterator[Axes]:
    """Yield small grids that together hold just those points of a block that no grid in `known` holds.

    The solvers work on whole grids, so these are what must be computed when a study's axes have grown.
    """
    inner = inner_axes(block)
    groups = []
    for axis in inner:  # values that lie in the same known grids can stay together
        known_values = [set(grid[axis]) for grid in known]
        by_holders = defaultdict(list)
        for value in block[axis]:
            holders = frozenset(number for number, values in enumerate(known_values) if value in values)
            by_holders[holders].append(value)
        groups.append(by_holders.items())
    for parts in product(*groups):
        if not frozenset.intersection(*(holders for holders, _ in parts)):
            yield block | {axis: tuple(values) for axis, (_, values) in zip(inner, parts, strict=True)}
