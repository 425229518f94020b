"""What 100 and 1000 workers would do, from the costs measured with many small workers on a one-node SLURM.

Workers scale, and the run's own process does not: it holds the scheduler, lets each worker in, hears its heartbeats,
hands out each block and lists it when it is done. Those costs are measured here in processor time, which holds when
the workers outnumber the cores. Neither the wait in a queue nor a shared disk's speed is in the estimate.

It starts its own SLURM with .ci/with-slurm, and so needs root.
"""

import contextlib
import io
import math
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from distributed import Client
from distributed.scheduler import heartbeat_interval

from benchmarks.release import ROOT
from benchmarks.scale import large_study
from benchmarks.timing import is_quick
from pierlib.jobs.results import Results
from pierlib.jobs.sweep import make_store
from pierlib.jobs.workers import Workers
from pierlib.store.chunks import Chunking
from pierlib.study.cluster import Cluster
from pierlib.study.model import MAX_CELLS, Study
from pierlib.sweep.blocks import blocks_per_task

_INSIDE = "PIERLIB_BENCHMARK_HAS_SLURM"
_IDLE_S = 6


class StoreCost(NamedTuple):
    """A block's cells, and its processor seconds."""

    cells: float
    worker: float
    own: float
    per_task: int  # blocks


class Costs(NamedTuple):
    """Of the run's own process, in processor seconds."""

    joining: float  # a worker
    heartbeat: float
    stores: dict[str, StoreCost]


def _workers_cpu(client: Client) -> float:
    return float(sum(client.run(time.process_time).values()))


def _store_cost(results: Results, store: str, workers: Workers, idle_share: float) -> StoreCost:
    """Without the heartbeats that came meanwhile."""
    (name,) = results.study.materials
    sweep = results.sweep(name, store)
    blocks = len(list(Chunking(store, sweep.axes, sweep.loads_per_block(results.study.cluster.block_cells)).blocks()))
    per_task = blocks_per_task(blocks, workers.count())
    theirs = _workers_cpu(workers.connect())
    start, own = time.perf_counter(), time.process_time()
    with contextlib.redirect_stdout(io.StringIO()):
        make_store(results, name, store, workers)
    own = time.process_time() - own - idle_share * (time.perf_counter() - start)
    theirs = _workers_cpu(workers.connect()) - theirs
    return StoreCost(results.study.cells(store) / blocks, theirs / blocks, own / blocks, per_task)


def _warm_up() -> None:
    """Loads the solvers and libraries into a worker, which a long run pays for only once."""
    from pierlib.jobs import block  # noqa: F401
    from pierlib.store import metadata  # noqa: F401
    from pierlib.sweep import curves, safety, sections  # noqa: F401

    settings = Study().settings("C30-B500")
    point = {axis: values[:2] for axis, values in Study().grid} | {"Pt": (8.0,), "Pb": (2.7,)}
    sections.solve(settings, point)
    safety.solve(settings, point)


def _measured(count: int, study: Study, **cluster: int) -> Costs:
    queue = {"kind": "slurm", "workers": count, "memory": "480MB"}
    study = study.model_copy(update={"cluster": Cluster.model_validate(queue | cluster)})
    with tempfile.TemporaryDirectory() as folder, Workers(Results(study, Path(folder)), count) as workers:
        start = time.process_time()
        client = workers.connect()
        client.wait_for_workers(count)
        joining = (time.process_time() - start) / count
        client.run(_warm_up)
        start = time.process_time()
        time.sleep(_IDLE_S)
        idle_share = (time.process_time() - start) / _IDLE_S
        stores = {
            store: _store_cost(Results(study, Path(folder)), store, workers, idle_share) for store in study.stores
        }
    costs = Costs(joining, idle_share * heartbeat_interval(count) / count, stores)
    print(f"{count} workers: {1e3 * joining:.0f} ms for each to join, and {1e3 * costs.heartbeat:.2f} ms a heartbeat")
    for store, cost in stores.items():
        print(
            f"  a block of {cost.cells:.1e} cells of {store}: {1e3 * cost.worker:.0f} ms of a worker, and "
            f"{1e3 * cost.own:.2f} ms of the run, at {cost.per_task} to a task",
            flush=True,
        )
    return costs


def _estimate(few: Costs, many: Costs, store: str, workers: int) -> float:
    """Seconds for the largest such store that a study may have, once the workers have joined."""
    single, batched = few.stores[store], many.stores[store]
    of_task = (single.own - batched.own) / (1 - 1 / batched.per_task)
    of_block = max(single.own - of_task, 0)
    blocks = math.ceil(MAX_CELLS[store] / single.cells)
    per_task = blocks_per_task(blocks, workers)
    tasks = math.ceil(blocks / per_task)
    free_share = 1 - many.heartbeat * workers / heartbeat_interval(workers)
    theirs = math.ceil(tasks / workers) * per_task * single.worker
    return float(max(theirs, (tasks * of_task + blocks * of_block) / free_share))


def main() -> None:
    quick = is_quick(__doc__)
    if _INSIDE not in os.environ:
        if not shutil.which("slurmctld") or os.geteuid():
            print("skipped: it needs SLURM, and root")
            return
        command = ["bash", str(ROOT / ".ci/with-slurm"), sys.executable, "-m", "benchmarks.many_workers", *sys.argv[1:]]
        environment = os.environ | {_INSIDE: "1", "PYTHONPATH": str(ROOT)}
        with tempfile.TemporaryDirectory() as folder:  # SLURM leaves a file there for each worker
            sys.exit(subprocess.run(command, cwd=folder, env=environment).returncode)
    _warm_up()
    study = Study.model_validate(large_study(4, 4) if quick else large_study(7, 4))  # too few blocks to group
    few = _measured(2, study)
    many = _measured(12 if quick else 32, study, block_cells=1)  # the run's cost is by the block, whatever its size
    for workers in (2, 100, 1000):
        times = ", ".join(
            f"{MAX_CELLS[store]:.0e} cells of {store} in {_estimate(few, many, store, workers):.0f} s"
            for store in few.stores
        )
        print(f"{workers} workers would join in {workers * many.joining:.0f} s, and compute {times}")


if __name__ == "__main__":
    main()
