"""What a worker does with the blocks of a store."""

import os
from pathlib import Path
from typing import NamedTuple

from pierlib.digests import digest
from pierlib.errors import InputError
from pierlib.store.chunks import Block, StoredBlock
from pierlib.store.writing import writing_to
from pierlib.study.settings import Settings
from pierlib.sweep.cells import Cells, block_arrays


class BlockOrder(NamedTuple):
    """A block that a worker is to make, with the stored blocks that it needs for that."""

    block: Block
    earlier: list[StoredBlock]  # blocks of earlier stores, which may hold some of its cells
    sections: list[StoredBlock]  # the section tables that its design curves are computed from


class BlockResult(NamedTuple):
    """What a worker returns for a finished block."""

    digests: dict[str, str]  # the checksums of the block's files, by variable
    contents: dict[str, bytes]  # the files' bytes, unless the worker has written them itself
    computed_cells: int  # those that could not be reused


def can_write_beside(marker: Path) -> bool:
    """Return whether this worker can write into the run's draft store, in which the run has just made `marker`.

    The worker must see that file, and be the same user as the run, so that the run can later remove its files.
    """
    try:
        is_same_user = not hasattr(os, "geteuid") or marker.stat().st_uid == os.geteuid()
        return is_same_user and marker.exists() and os.access(marker.parent, os.W_OK)
    except OSError:
        return False


def _intact_cells(blocks: list[StoredBlock]) -> list[Cells]:
    """Return the cells of these stored blocks, leaving out any block with a lost or damaged file."""
    return [Cells(stored.block.axes, arrays) for stored in blocks if (arrays := stored.cells())]


def _make_block(settings: Settings, order: BlockOrder, draft: Path | None) -> BlockResult:
    """Make one block: reuse its known cells and compute the rest.

    Its files are written into the folder `draft`. If that is None, their bytes are returned in the result.
    """
    block, tables = order.block, _intact_cells(order.sections)
    if len(tables) < len(order.sections):
        raise InputError(f"{order.sections[0].path}: it was damaged during this run; run the study again")
    arrays, computed_cells = block_arrays(block.store, settings, block.axes, _intact_cells(order.earlier), tables)
    contents = block.encoded(arrays)
    digests = {name: digest(content) for name, content in contents.items()}
    if draft is None:
        return BlockResult(digests, contents, computed_cells)
    with writing_to(draft.with_name(f"{block.store}.zarr")):
        block.write(draft, contents)
    return BlockResult(digests, {}, computed_cells)


def make_blocks(settings: str, orders: list[BlockOrder], marker: Path | None) -> list[BlockResult]:
    """Make these blocks on a worker, and write them into the draft store in which `marker` lies.

    If the worker cannot write there, it makes none and returns an empty list.
    The run then asks again with no marker, and gets the files' bytes in the results. `settings` is JSON.
    """
    if marker and not can_write_beside(marker):
        return []
    parsed_settings = Settings.model_validate_json(settings)
    return [_make_block(parsed_settings, order, marker.parent if marker else None) for order in orders]
