"""One Dask cluster for all the jobs of a run, so that its workers start, or wait in a queue, only once.

The run offers the cluster in a folder. The first job that needs workers leaves a request there.
The run then starts this module as a process, which answers with the scheduler's address.
That process keeps the cluster until the run ends, however it ends.
"""

import atexit
import json
import shutil
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

from pierlib.atomic import write_file
from pierlib.errors import InputError
from pierlib.study.cluster import Cluster

_REQUEST, _ANSWER = "request", "answer.json"
_POLL_S, _CLOSING_S = 0.02, 60


def offer(folder: Path, cluster: Cluster, workers: int, logs: Path) -> None:
    """Offer a cluster to the run's jobs for as long as this process lives. It starts when a job asks in `folder`."""
    shutil.rmtree(folder, ignore_errors=True)
    for needed_folder in (folder, logs):
        needed_folder.mkdir(parents=True, exist_ok=True)
    threading.Thread(target=_start_on_request, args=(folder, cluster, workers, logs), daemon=True).start()


def _start_on_request(folder: Path, cluster: Cluster, workers: int, logs: Path) -> None:
    """Wait for a job's request in `folder`, then start the process that runs the cluster, and wait for its end.

    If that process ends without an answer, a fault is written as the answer, so that no job waits in vain.
    """
    while not (folder / _REQUEST).exists():
        time.sleep(_POLL_S)
    command = [sys.executable, "-P", "-m", __name__, str(folder), cluster.model_dump_json(), str(workers), str(logs)]
    try:
        with (logs / "cluster.log").open("wb") as log:
            # A queue leaves a file for each worker in the folder from which it was submitted.
            cluster_process = subprocess.Popen(command, cwd=logs, stdin=subprocess.PIPE, stdout=log, stderr=log)
        atexit.register(_stop, cluster_process)
        cluster_process.wait()
    finally:
        if not (folder / _ANSWER).exists():
            _write_answer(folder, fault=f"the cluster ended as it started; see {logs / 'cluster.log'}")


def _stop(cluster_process: "subprocess.Popen[bytes]") -> None:
    """Tell the cluster's process to stop, by closing its standard input, and wait up to a minute for it."""
    assert cluster_process.stdin
    cluster_process.stdin.close()
    with suppress(subprocess.TimeoutExpired):
        cluster_process.wait(_CLOSING_S)


def _write_answer(folder: Path, **answer: str) -> None:
    """Write the answer for which the jobs wait: the scheduler's `address`, or the `fault` that stopped the cluster."""
    write_file(folder / _ANSWER, json.dumps(answer))


def request(folder: Path) -> None:
    """Ask the run to start its cluster, without waiting. This does nothing if another job has asked already."""
    (folder / _REQUEST).touch()


def address(folder: Path, timeout_s: float) -> str:
    """Ask for the run's cluster, wait until it has started, and return its scheduler's address."""
    request(folder)
    deadline = time.monotonic() + timeout_s + _CLOSING_S
    while not (folder / _ANSWER).exists():
        if time.monotonic() > deadline:
            raise InputError(f"the cluster did not start in {timeout_s:g} s (cluster.timeout_s)")
        time.sleep(_POLL_S)
    answer = json.loads((folder / _ANSWER).read_bytes())
    if "fault" in answer:
        raise InputError(answer["fault"])
    return str(answer["address"])


def _run_cluster(folder: Path, cluster: Cluster, workers: int, logs: Path) -> None:
    """Start the cluster, write its address into `folder`, and keep it until the run that started this process ends."""
    from pierlib.sweep.cluster import started

    try:
        with started(cluster, workers, logs) as scheduler:
            _write_answer(folder, address=scheduler)
            sys.stdin.read()  # until the run closes it, or dies
    except InputError as error:
        _write_answer(folder, fault=str(error))


if __name__ == "__main__":
    _run_cluster(Path(sys.argv[1]), Cluster.model_validate_json(sys.argv[2]), int(sys.argv[3]), Path(sys.argv[4]))
