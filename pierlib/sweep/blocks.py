"""A sweep, and its division into blocks. A block is some PN of the grid, at one Pt and one Pb."""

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
_WORKERS_PER_BLOCK, _MAX_BLOCKS_PER_TASK = 2, 32  # of a task; a killed run loses the tasks in hand
_AMPLE_TASKS, _USUAL_BLOCKS_PER_TASK = 15, 4  # with so many tasks each, workers still finish together


def solver_of(store: str) -> str:
    """The fingerprint of all the source that computes such a store."""
    return fingerprint(f"pierlib.sweep.{store}", "pierlib.sweep.sections")


@dataclass(frozen=True)
class Sweep:
    """What fills one store of one material."""

    store: str
    settings: Settings
    axes: Axes

    @property
    def assumptions(self) -> dict[str, float]:
        """Those that its cells depend on."""
        if self.store == "sections":
            return self.settings.bars
        given = self.settings.assumptions
        return self.settings.bars | {
            "load_ratio": given.load_ratio,
            "R": given.R,
            "g": given.g,
            "friction": given.friction,
            "load_factor": self.settings.load_factor,
        }

    @cached_property
    def cell_key(self) -> str:
        """Of all that a cell depends on beside its place on the axes. Sweeps with one key can share their cells."""
        return key_of(self.store, solver_of(self.store), self.settings.material.model_dump(), self.assumptions)

    def loads_per_block(self, block_cells: int) -> int:
        """How many PN a block has: at least one, since Pw* needs the whole Pw axis."""
        loads = len(self.axes["PN"])
        points_per_load = math.prod(len(self.axes[axis]) for axis in inner_axes(self.axes)) // loads
        most = max(block_cells // (_CELLS_PER_POINT[self.store] * points_per_load), 1)
        blocks = math.ceil(loads / most)
        return math.ceil(loads / blocks)


def blocks_per_task(blocks: int, workers: int) -> int:
    """A task costs the run milliseconds. So it holds several blocks if there are many workers, or many blocks."""
    blocks_each = blocks // workers
    for_many_workers = min(math.ceil(workers / _WORKERS_PER_BLOCK), _MAX_BLOCKS_PER_TASK, blocks_each)
    for_many_blocks = min(blocks_each // _AMPLE_TASKS, _USUAL_BLOCKS_PER_TASK)
    return max(for_many_workers, for_many_blocks, 1)


def inner_axes(axes: Axes) -> list[str]:
    """The axes along which a block extends, in the order of its arrays' last dimensions."""
    return [axis for axis in ("PN", "Pw", "xi") if axis in axes]


def missing_parts(block: Axes, known: Sequence[Axes]) -> Iterator[Axes]:
    """Small grids that hold just those points of a block that no grid in `known` holds."""
    inner = inner_axes(block)
    groups = []
    for axis in inner:  # values that lie in the same known grids can stay together
        held = [set(grid[axis]) for grid in known]
        by_holders = defaultdict(list)
        for value in block[axis]:
            holders = frozenset(number for number, values in enumerate(held) if value in values)
            by_holders[holders].append(value)
        groups.append(by_holders.items())
    for parts in product(*groups):
        if not frozenset.intersection(*(holders for holders, _ in parts)):
            yield block | {axis: tuple(values) for axis, (_, values) in zip(inner, parts, strict=True)}
