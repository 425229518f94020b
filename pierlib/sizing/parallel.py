"""Work on many piers at once, on all the cores that we may use."""

import multiprocessing
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from loky import cpu_count, get_reusable_executor

Item = TypeVar("Item")
Result = TypeVar("Result")

_MAX_THREADS = 4  # the solvers release the interpreter, but the Python between them limits the gain
_MAX_PROCESSES = 16
_WORTH_A_PROCESS = 100  # piers: a process takes about as long to start as these do to design
_BATCH = 10
_IDLE_SECONDS = 30  # for which the processes wait for more work


def solve_each(solve: Callable[[Item], Result], items: Sequence[Item], piers_in_all: int = 0) -> Iterator[Result]:
    """Yield `solve(item)` for each item, in order. The cores share the work, so that many piers take less time.

    Few piers are solved in threads. Many are solved in processes, which take longer to start and then run faster.
    So `solve` must be a function at the top of a module, which a process can import.
    If one item is the work of many piers, as a viaduct is, `piers_in_all` says how many this call and the following
    ones will design. That number then decides whether processes are worth starting.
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
