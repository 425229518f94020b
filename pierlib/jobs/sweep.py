"""The jobs that compute a store: section tables, design curves or the safety map."""

import secrets
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

from pierlib.jobs.attributes import attributes
from pierlib.jobs.block import BlockOrder, BlockResult
from pierlib.jobs.results import Results
from pierlib.jobs.workers import Workers
from pierlib.store.chunks import Block, Chunking, StoredBlock
from pierlib.store.journal import listed_blocks
from pierlib.store.writing import Draft, discard_drafts, drafts_of, writing_to
from pierlib.sweep.blocks import Sweep, blocks_per_task
from pierlib.sweep.cells import section_loads
from pierlib.sweep.progress import Progress
from pierlib.sweep.task import task


class _BlockIndex:
    """Stored blocks, arranged so that those at a given Pt, Pb and PN are found quickly."""

    def __init__(self, blocks: Iterable[StoredBlock]) -> None:
        self._by_proportions = defaultdict(list)
        for stored in blocks:
            self._by_proportions[stored.block.axes["Pt"], stored.block.axes["Pb"]].append(stored)

    def holding(self, block: Block, loads: set[float]) -> list[StoredBlock]:
        """Return the stored blocks that have the Pt and Pb of `block`, and any of the PN values in `loads`."""
        candidates = self._by_proportions[block.axes["Pt"], block.axes["Pb"]]
        return [stored for stored in candidates if not loads.isdisjoint(stored.block.axes["PN"])]


def _earlier_blocks(results: Results, sweep: Sweep, draft: Draft) -> Iterator[StoredBlock]:
    """Yield the stored blocks whose cells this sweep can reuse, because they were computed with the same settings.

    Every store of this kind in the results folder is searched, finished or not. So a renamed material costs nothing.
    """
    for folder in results.folder.absolute().iterdir():
        path = folder / f"{sweep.store}.zarr"
        for earlier in (path, *drafts_of(path)):
            if earlier != draft.path:
                yield from listed_blocks(earlier, sweep.cell_key)


def _make_missing_blocks(
    results: Results, name: str, sweep: Sweep, draft: Draft, workers: Workers
) -> Iterator[tuple[Block, BlockResult]]:
    """Have the workers make the blocks that the draft store lacks, and yield each block with its result.

    In a first round, the workers that can see a marker file in the draft read and write the files themselves.
    In a second round, the blocks that are still missing are sent out with their inputs, and come back as bytes.
    The caller must add each block to the draft before it takes the next.
    """
    settings = sweep.settings.model_dump_json()
    earlier = _BlockIndex(_earlier_blocks(results, sweep, draft))
    sections = _BlockIndex(results.stored_blocks(name, "sections") if sweep.store == "curves" else ())

    def order_of(block: Block, is_sent: bool) -> BlockOrder:
        permanent, design = section_loads(sweep.settings, block.axes)
        inputs = [earlier.holding(block, set(permanent)), sections.holding(block, {*permanent, *design})]
        if is_sent:
            inputs = [[stored.with_contents() for stored in blocks] for blocks in inputs]
        return BlockOrder(block, *inputs)

    def one_round(marker: Path | None) -> Iterator[tuple[Block, BlockResult]]:
        missing = draft.missing_blocks()
        batch_size = blocks_per_task(len(missing), workers.count()) if marker else 1
        batches = (missing[first : first + batch_size] for first in range(0, len(missing), batch_size))
        orders = ([order_of(block, is_sent=marker is None) for block in batch] for batch in batches)
        tasks = ((batch, task("pierlib.jobs.block", "make_blocks", settings, batch, marker)) for batch in orders)
        priority = -1 if sweep.store == "safety" else 0  # it fills the gaps between the jobs that wait on each other
        for batch, block_results in workers.completed(tasks, priority):
            yield from zip((order.block for order in batch), block_results, strict=False)

    marker = draft.path / f"marker-{secrets.token_hex(8)}"
    with writing_to(results.store_path(name, sweep.store)):
        marker.touch()
    yield from one_round(marker)
    for old_marker in draft.path.glob("marker-*"):  # a killed run's too
        old_marker.unlink()
    yield from one_round(None)


def make_store(results: Results, name: str, store: str, workers: Workers) -> None:
    """Bring a store of the material `name` up to date, and print how many blocks and cells were computed.

    Only the cells that no store in the results folder holds are computed.
    The old store stays in place until the new one is complete.
    """
    sweep, path, title = results.sweep(name, store), results.store_path(name, store), f"{name} {store}"
    chunking = Chunking(store, sweep.axes, sweep.loads_per_block(results.study.cluster.block_cells))
    computed_blocks = computed_cells = 0
    if results.fault(name, store) is None:
        discard_drafts(path)
    else:
        draft = Draft(path, results.store_key(name, store), sweep.cell_key, chunking)
        workers.connect()
        progress = Progress(title, len(draft.missing_blocks()), "blocks")
        for block, result in _make_missing_blocks(results, name, sweep, draft, workers):
            draft.add(block, result.digests, result.contents)
            computed_blocks += result.computed_cells > 0
            computed_cells += result.computed_cells
            progress.advance()
        metadata_task = task("pierlib.store.metadata", "metadata_files", chunking, attributes(results, name, store))
        ((_, metadata),) = workers.completed([(store, metadata_task)])
        draft.publish(metadata)
    reused = len(list(chunking.blocks())) - computed_blocks
    print(f"{title}: {computed_blocks} blocks computed, {reused} reused; {computed_cells} new cells", flush=True)
