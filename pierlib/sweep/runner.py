"""Handing tasks to the cluster, and taking their results as they come."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from itertools import islice
from queue import Empty, SimpleQueue
from time import monotonic
from typing import Any, TypeVar
from uuid import uuid4

from distributed import Client, Future, KilledWorker

from pierlib.errors import InputError
from pierlib.study.cluster import Cluster
from pierlib.sweep.cluster import await_worker

Label = TypeVar("Label")
_TASKS_PER_WORKER = 4  # submitted at a time: enough to keep it busy, and few enough to bound the memory
_RECOUNT_S = 2  # how often the workers are counted


@contextmanager
def _as_input_error() -> Iterator[None]:
    """Turn the loss of the cluster or its workers within the `with` block into an InputError that says what to do."""
    try:
        yield
    except KilledWorker as error:
        raise InputError("workers keep dying, perhaps for lack of memory; lower cluster.block_cells") from error
    except (OSError, CancelledError, RuntimeError) as error:
        raise InputError(f"the cluster was lost ({error}); the next run will reuse the finished blocks") from error


def worker_count(client: Client, cluster: Cluster) -> int:
    """Return the number of the cluster's workers, once it has one. A lost cluster raises an InputError."""
    with _as_input_error():
        return await_worker(client, cluster)


def completed(
    client: Client, cluster: Cluster, tasks: Iterable[tuple[Label, Callable[[], Any]]], priority: int = 0
) -> Iterator[tuple[Label, Any]]:
    """Run labelled tasks on the cluster, and yield each task's label and result in the order in which they finish.

    Only a few tasks for each worker are submitted at a time, which bounds the memory.
    Dask's own `as_completed` is not used: it would wait for ever on a cluster with no worker left.
    """
    waiting = iter(tasks)
    running: dict[Future, Label] = {}
    finished: SimpleQueue[Future] = SimpleQueue()
    recount_at = monotonic()
    while True:
        with _as_input_error():
            if monotonic() >= recount_at:
                workers = await_worker(client, cluster)
                recount_at = monotonic() + _RECOUNT_S
            for label, task in islice(waiting, max(_TASKS_PER_WORKER * workers - len(running), 0)):
                future = client.submit(task, key=f"pierlib-{uuid4().hex}", priority=priority)
                running[future] = label
                future.add_done_callback(finished.put)
            if not running:
                return
            done = None
            with suppress(Empty):
                done = finished.get(timeout=_RECOUNT_S)
            if done is None:
                continue
            result = done.result()
        yield running.pop(done), result
