"""Many piers at once, on all the cores that we may use."""

import multiprocessing
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from loky import cpu_count, get_reusable_executor

Given = TypeVar("Given")
Found = TypeVar("Found")

_MAX_THREADS = 4  # the solvers release the interpreter, but the Python between them limits the gain
_MAX_PROCESSES = 16
_WORTH_A_PROCESS = 100  # piers: a process takes about as long to start as these do to design
_BATCH = 10
_IDLE_SECONDS = 30  # for which the processes wait for more work


def each(solve: Callable[[Given], Found], items: Sequence[Given], piers_in_all: int = 0) -> Iterator[Found]:
    """`solve` of each item, in order. It must be a function at the top of a module, so that a process can import it.

    Where an item is many piers' work, `piers_in_all` says how many this call and those that follow it will design.
    """
    cores = cpu_count()
    processes = min(cores, (piers_in_all or len(items)) // _WORTH_A_PROCESS, _MAX_PROCESSES)
    if processes > 1 and multiprocessing.parent_process() is None:
        yield solve(items[0])  # here first, so that the solvers are compiled once and not in every process
        pool = get_reusable_executor(processes, timeout=_IDLE_SECONDS)
        yield from pool.map(solve, items[1:], chunksize=1 if piers_in_all else _BATCH)
        return
    threads = ThreadPoolExecutor(min(cores, _MAX_THREADS))
    try:
        yield from threads.map(solve, items)
    finally:
        threads.shutdown(cancel_futures=True)
