"""The Dask cluster that a study asks for. Nothing listens beyond loopback unless it names an interface."""

import asyncio
import logging
import shlex
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import dask
from distributed import Client, LocalCluster, Security, Status, rpc

from pierlib.errors import InputError
from pierlib.study.cluster import Cluster
from pierlib.sweep.task import identity, mismatch

_LOOPBACK = "127.0.0.1"
_LOOPBACK_ANY_PORT = "127.0.0.1:0"  # Dask's web pages listen everywhere unless given an address
_CONNECT_S, _ANSWER_S = 30, 120  # the longest waits for a connection to the scheduler, and for an answer from it
_SETTINGS = {
    "distributed.scheduler.worker-ttl": "5 minutes",
    "distributed.worker.profile.enabled": False,
    "distributed.comm.timeouts.tcp": "60s",
    "distributed.admin.tick.interval": "1s",  # these two only feed Dask's web pages, and cost a few per cent of a core
    "distributed.admin.system-monitor.interval": "5s",
}


def _security(cluster: Cluster) -> Security | None:
    """Return Dask's TLS settings for the study's cluster, or None if it has no `tls`. All roles share a certificate."""
    if cluster.tls is None:
        return None
    files = {"cert": cluster.tls.cert_file, "key": cluster.tls.key_file}
    roles = {f"tls_{role}_{part}": file for role in ("client", "scheduler", "worker") for part, file in files.items()}
    return Security(require_encryption=True, tls_ca_file=cluster.tls.ca_file, **roles)


def _queue_options(cluster: Cluster, logs: Path) -> dict[str, Any]:
    """Return the keyword arguments of a dask-jobqueue cluster whose jobs have one core each and log into `logs`.

    dask-jobqueue writes them into a shell script as they are, so paths are quoted here.
    """
    listening = {"interface": cluster.interface} if cluster.interface else {"host": _LOOPBACK}
    flags = [] if cluster.interface else ["--host", _LOOPBACK]
    if tls := cluster.tls:
        for flag, file in {"ca-file": tls.ca_file, "cert": tls.cert_file, "key": tls.key_file}.items():
            flags += [f"--tls-{flag}", shlex.quote(file)]
    account = "account" if cluster.kind in ("slurm", "pbs") else "project"
    return {
        "cores": 1,
        "processes": 1,
        "memory": cluster.memory,
        "queue": cluster.queue,
        "walltime": cluster.walltime,
        account: cluster.account,
        "job_name": "pierlib",
        "job_extra_directives": list(cluster.job_directives),
        "job_script_prologue": [f"exec >>{shlex.quote(str(logs / 'workers.log'))} 2>&1", *cluster.job_prologue],
        "python": f"{shlex.quote(sys.executable)} -P",
        "interface": cluster.interface or "",  # None would bring in the site's own, which the study has not asked for
        "protocol": "tls://" if cluster.tls else "tcp://",
        "security": _security(cluster),
        "worker_extra_args": [*flags, "--dashboard-address", _LOOPBACK_ANY_PORT, "--no-dashboard"],
        "scheduler_options": listening | {"dashboard_address": _LOOPBACK_ANY_PORT},
    }


def queued(cluster: Cluster, logs: Path) -> Any:
    """Return a dask-jobqueue cluster for the study's queue (SLURM, PBS, LSF or SGE), with no job submitted yet."""
    try:
        import dask_jobqueue
    except ImportError:
        raise InputError(f"cluster.kind: {cluster.kind} needs dask-jobqueue: pip install dask-jobqueue") from None
    logs.mkdir(parents=True, exist_ok=True)
    queue = getattr(dask_jobqueue, f"{cluster.kind.upper()}Cluster")

    class Job(queue.job_cls):  # type: ignore[name-defined]
        """The queue's job of one worker, changed to allow spaces in the TLS files' paths and a refused submission."""

        def __init__(self, *arguments: Any, security: Any = None, **options: Any) -> None:
            super().__init__(*arguments, **options)  # with `security`, it would write the files' paths unquoted

        async def start(self) -> None:
            self.status = Status.failed  # until it is submitted: Dask cannot close a cluster whose job is still new
            await super().start()

    return queue(job_cls=Job, **_queue_options(cluster, logs))


async def _submit(queue: Any, workers: int) -> None:
    """Submit the jobs of so many workers to a dask-jobqueue cluster, and raise an error if the queue refuses one.

    This must run in the cluster's own event loop. Otherwise a refused job would only be logged.
    """
    queue.scale(workers)
    await queue  # this submits the jobs


async def _probe_scheduler(address: str, security: Security | None, timeout: float) -> None:
    """Raise an error unless a Dask scheduler answers at this address within `timeout` seconds.

    A Client would wait for ever at a port that accepts the connection and then says nothing.
    """
    connection = (security or Security()).get_connection_args("client")
    try:
        async with asyncio.timeout(timeout), rpc(address, connection_args=connection, timeout=2 * timeout) as scheduler:
            await scheduler.identity()
    except TimeoutError:
        raise TimeoutError(f"no scheduler answered in {timeout:g} s") from None


@contextmanager
def _as_input_error(what: str) -> Iterator[None]:
    """Turn an error of Dask or the network within the `with` block into an InputError: "cannot `what`: the cause"."""
    try:
        yield
    except InputError:
        raise
    except (OSError, RuntimeError, TimeoutError, ValueError) as error:
        raise InputError(f"cannot {what}: {' '.join(str(error).split())[-400:]}") from error


def _local(workers: int) -> LocalCluster:
    """Start and return a Dask cluster on this machine, on loopback alone, with one thread for each worker."""
    return LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        memory_limit=None,
        host=_LOOPBACK,
        dashboard_address=_LOOPBACK_ANY_PORT,
        worker_dashboard_address=_LOOPBACK_ANY_PORT,
        scheduler_kwargs={"dashboard": False},
        silence_logs=logging.CRITICAL,
    )


@contextmanager
def started(cluster: Cluster, workers: int, logs: Path) -> Iterator[str]:
    """Start a local or queued cluster, yield its scheduler's address, and stop it after the `with` block."""
    with dask.config.set(_SETTINGS), ExitStack() as stack:
        with _as_input_error(f"start a {cluster.kind} cluster"):
            if cluster.is_queued:
                running = stack.enter_context(queued(cluster, logs))
                running.sync(_submit, running, workers)
            else:
                running = stack.enter_context(_local(workers))
        yield running.scheduler_address


def await_worker(client: Client, cluster: Cluster) -> int:
    """Wait until the cluster has a worker, and return how many it has. Raise an InputError after `timeout_s`."""
    deadline = time.monotonic() + cluster.timeout_s
    while not (count := len(client.nthreads(callback_timeout=_ANSWER_S))):
        if time.monotonic() > deadline:
            hint = ". Is the queue busy? Workers on other machines need cluster.interface" if cluster.is_queued else ""
            raise InputError(f"the cluster has had no worker for {cluster.timeout_s:g} s (cluster.timeout_s){hint}")
        time.sleep(0.2)
    return count


def _check_workers(client: Client) -> None:
    """Raise an InputError if a worker has another version of pierlib or other solvers, whose numbers could differ."""

    def identity_of_worker() -> str:  # nested, so that it is sent whole to a worker that has no pierlib
        try:
            from pierlib.sweep.task import identity
        except ImportError as error:
            return f"no usable pierlib ({error})"
        return identity()

    for worker_identity in client.run(identity_of_worker, on_error="ignore", callback_timeout=_ANSWER_S).values():
        if worker_identity != identity():
            raise mismatch(worker_identity, identity())


@contextmanager
def connected(cluster: Cluster, address: str) -> Iterator[Client]:
    """Yield a client of the scheduler at this address, once it has a worker and its workers run the same pierlib."""
    timeout, security = min(cluster.timeout_s, _CONNECT_S), _security(cluster)
    with dask.config.set(_SETTINGS), ExitStack() as stack:
        with _as_input_error(f"reach the scheduler at {address}"):
            if cluster.address:
                asyncio.run(_probe_scheduler(address, security, timeout))
            else:
                timeout = _CONNECT_S
            client = stack.enter_context(Client(address, timeout=timeout, security=security, set_as_default=False))
            await_worker(client, cluster)
            _check_workers(client)
        yield client
