"""The jobs that compute a store: section tables, design curves or the safety map."""

import secrets
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

from pierlib.jobs.attributes import attributes
from pierlib.jobs.block import BlockResult, Order
from pierlib.jobs.results import Results
from pierlib.jobs.workers import Workers
from pierlib.store.chunks import Block, Chunking, StoredBlock
from pierlib.store.journal import listed_blocks
from pierlib.store.writing import Draft, discard_drafts, drafts_of, writing_to
from pierlib.sweep.blocks import Sweep, blocks_per_task
from pierlib.sweep.cells import section_loads
from pierlib.sweep.progress import Progress
from pierlib.sweep.task import task


class _Shelf:
    """Stored blocks, found by their Pt, Pb and PN."""

    def __init__(self, blocks: Iterable[StoredBlock]) -> None:
        self._columns = defaultdict(list)
        for stored in blocks:
            self._columns[stored.block.axes["Pt"], stored.block.axes["Pb"]].append(stored)

    def holding(self, block: Block, loads: set[float]) -> list[StoredBlock]:
        column = self._columns[block.axes["Pt"], block.axes["Pb"]]
        return [stored for stored in column if not loads.isdisjoint(stored.block.axes["PN"])]


def _earlier_blocks(results: Results, sweep: Sweep, draft: Draft) -> Iterator[StoredBlock]:
    """Of every store in the results folder, finished or not, whose cells are this sweep's: a renamed material's too."""
    for folder in results.folder.absolute().iterdir():
        path = folder / f"{sweep.store}.zarr"
        for each in (path, *drafts_of(path)):
            if each != draft.path:
                yield from listed_blocks(each, sweep.cell_key)


def _made_blocks(
    results: Results, name: str, sweep: Sweep, draft: Draft, workers: Workers
) -> Iterator[tuple[Block, BlockResult]]:
    """Those that the draft lacks. Workers that cannot see the folder are sent their inputs in a second round."""
    settings = sweep.settings.model_dump_json()
    earlier = _Shelf(_earlier_blocks(results, sweep, draft))
    sections = _Shelf(results.stored_blocks(name, "sections") if sweep.store == "curves" else ())

    def order_of(block: Block, is_sent: bool) -> Order:
        permanent, design = section_loads(sweep.settings, block.axes)
        inputs = [earlier.holding(block, set(permanent)), sections.holding(block, {*permanent, *design})]
        if is_sent:
            inputs = [[stored.with_contents() for stored in blocks] for blocks in inputs]
        return Order(block, *inputs)

    def one_round(marker: Path | None) -> Iterator[tuple[Block, BlockResult]]:
        lacking = draft.lacking()
        size = blocks_per_task(len(lacking), workers.count()) if marker else 1
        batches = (lacking[first : first + size] for first in range(0, len(lacking), size))
        orders = ([order_of(block, is_sent=marker is None) for block in batch] for batch in batches)
        tasks = ((each, task("pierlib.jobs.block", "make_blocks", settings, each, marker)) for each in orders)
        priority = -1 if sweep.store == "safety" else 0  # it fills the gaps between the jobs that wait on each other
        for ordered, made in workers.completed(tasks, priority):
            yield from zip((order.block for order in ordered), made, strict=False)

    marker = draft.path / f"marker-{secrets.token_hex(8)}"
    with writing_to(results.store_path(name, sweep.store)):
        marker.touch()
    yield from one_round(marker)
    for each in draft.path.glob("marker-*"):  # a killed run's too
        each.unlink()
    yield from one_round(None)


def make_store(results: Results, name: str, store: str, workers: Workers) -> None:
    """Computes only the cells that no store in the folder holds. The old store stands until the new is whole."""
    sweep, path, title = results.sweep(name, store), results.store_path(name, store), f"{name} {store}"
    chunking = Chunking(store, sweep.axes, sweep.loads_per_block(results.study.cluster.block_cells))
    computed_blocks = computed_cells = 0
    if results.fault(name, store) is None:
        discard_drafts(path)
    else:
        draft = Draft(path, results.store_key(name, store), sweep.cell_key, chunking)
        workers.connect()
        progress = Progress(title, len(draft.lacking()), "blocks")
        for block, made in _made_blocks(results, name, sweep, draft, workers):
            draft.add(block, made.digests, made.contents)
            computed_blocks += made.computed > 0
            computed_cells += made.computed
            progress.advance()
        lay_out = task("pierlib.store.metadata", "metadata_files", chunking, attributes(results, name, store))
        ((_, metadata),) = workers.completed([(store, lay_out)])
        draft.publish(metadata)
    reused = len(list(chunking.blocks())) - computed_blocks
    print(f"{title}: {computed_blocks} blocks computed, {reused} reused; {computed_cells} new cells", flush=True)
