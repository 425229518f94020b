"""One run at a time owns a results folder, and nothing that the run started outlives it.

The owner is a Snakemake process. The system frees its lock when it dies, however it dies.
Its jobs learn from their environment which run they belong to, and end when that run is gone.
"""

import os
import socket
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import psutil
from filelock import FileLock, Timeout

from pierlib.atomic import write_file
from pierlib.errors import InputError

# The names of environment variables.
STUDY = "PIERLIB_STUDY"  # from `pierlib run` to Snakemake: the file of the validated study
FOLDER = "PIERLIB_FOLDER"  # likewise: the results folder, relative to Snakemake's working folder, with its slash
PARENT = "PIERLIB_PARENT"  # the id of the process on this machine that a subprocess must not outlive
_RUN = "PIERLIB_RUN"  # the owner's name, for jobs on any machine

_OWNER_FILE = "owner"
_LOCK_WAIT_S = 2  # long enough for a run that was just killed to be gone
_POLL_S = 0.2


def _process_name(pid: object) -> str:
    """Return a name for a process of this machine that is unique across machines: the host's name and the id."""
    return f"{socket.gethostname()} {pid}"


def claim(state: Path) -> FileLock:
    """Make this process the owner of a results folder, for as long as it keeps the lock that is returned.

    `state` is the folder's `.pierlib`. An InputError is raised if another run owns the folder.
    """
    state.mkdir(parents=True, exist_ok=True)
    lock = FileLock(state / "lock", timeout=_LOCK_WAIT_S, thread_local=False)
    try:
        lock.acquire()
    except Timeout:
        folder = state.absolute().parent
        raise InputError(f"{folder}: another run is using this folder; wait, or give another with --out") from None
    os.environ[_RUN] = _process_name(os.getpid())
    write_file(state / _OWNER_FILE, os.environ[_RUN])
    return lock


def is_beside_the_run(state: Path) -> bool:
    """Return whether the folder's owner started this job itself, and not through a queue.

    Only such a job can be sure to reach the run's shared cluster.
    """
    return _owner(state) == _process_name(os.environ.get(PARENT))


def _owner(state: Path) -> str | None:
    """Return the name of the process that last claimed the results folder, or None if that cannot be read."""
    try:
        return (state / _OWNER_FILE).read_text(encoding="utf-8")
    except OSError:
        return None


def _call_when(condition: Callable[[], bool], action: Callable[[], object]) -> None:
    """Start a background thread that polls `condition`, and calls `action` once it is true."""

    def watch() -> None:
        while not condition():
            time.sleep(_POLL_S)
        action()

    threading.Thread(target=watch, daemon=True).start()


def end_now() -> None:
    """End this process at once, with the exit status of a terminated process.

    Nothing is tidied up: that could block on a dead pipe, or touch a folder that has a new owner.
    """
    os._exit(143)


def end_with_the_parent(end: Callable[[], object] = end_now) -> None:
    """Arrange that `end` is called once the process named in PIERLIB_PARENT has died. Do nothing if none is named."""
    if PARENT not in os.environ:
        return
    try:
        parent = psutil.Process(int(os.environ[PARENT]))
    except psutil.NoSuchProcess:
        end_now()

    def is_dead() -> bool:
        with suppress(psutil.NoSuchProcess):
            return not parent.is_running() or parent.status() == psutil.STATUS_ZOMBIE
        return True

    _call_when(is_dead, end)


def end_with_the_run(state: Path) -> None:
    """Arrange that this job ends when its run has died, so that it never writes into another run's folder.

    A job on another machine cannot see its run die. It ends when it sees that the folder has a new owner.
    """
    end_with_the_parent()
    if run := os.environ.get(_RUN):
        _call_when(lambda: _owner(state) not in (run, None), end_now)
