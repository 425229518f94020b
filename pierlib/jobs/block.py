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


class Order(NamedTuple):
    block: Block
    earlier: list[StoredBlock]  # which may hold some of its cells
    sections: list[StoredBlock]  # which its design curves are computed from


class BlockResult(NamedTuple):
    digests: dict[str, str]  # of the block's files, by variable
    contents: dict[str, bytes]  # of those that the worker has not written itself
    computed: int  # cells


def can_write_beside(marker: Path) -> bool:
    """Whether this process sees a file that the run has just made, and can add files that the run can remove."""
    try:
        is_same_user = not hasattr(os, "geteuid") or marker.stat().st_uid == os.geteuid()
        return is_same_user and marker.exists() and os.access(marker.parent, os.W_OK)
    except OSError:
        return False


def _whole(blocks: list[StoredBlock]) -> list[Cells]:
    return [Cells(stored.block.axes, arrays) for stored in blocks if (arrays := stored.cells())]


def _make(settings: Settings, order: Order, draft: Path | None) -> BlockResult:
    block, tables = order.block, _whole(order.sections)
    if len(tables) < len(order.sections):
        raise InputError(f"{order.sections[0].path}: it was damaged during this run; run the study again")
    arrays, computed = block_arrays(block.store, settings, block.axes, _whole(order.earlier), tables)
    contents = block.encoded(arrays)
    digests = {name: digest(content) for name, content in contents.items()}
    if draft is None:
        return BlockResult(digests, contents, computed)
    with writing_to(draft.with_name(f"{block.store}.zarr")):
        block.write(draft, contents)
    return BlockResult(digests, {}, computed)


def make_blocks(settings: str, orders: list[Order], marker: Path | None) -> list[BlockResult]:
    """Computes the cells that are not known, and writes the blocks into the draft in which `marker` lies.

    It makes none if it cannot see that folder. The run then asks again with no marker, and is sent the files.
    """
    if marker and not can_write_beside(marker):
        return []
    parsed = Settings.model_validate_json(settings)
    return [_make(parsed, order, marker.parent if marker else None) for order in orders]
