"""What a worker runs: one of our functions, provided that the worker has the same pierlib as the run."""

import pickle
from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import Any

from pierlib._version import __version__
from pierlib.digests import fingerprint
from pierlib.errors import InputError

_SOLVERS = ("pierlib.sweep.sections", "pierlib.sweep.curves", "pierlib.sweep.safety")


def identity(*modules: str) -> str:
    """Return a text that is the same on two machines only if they have the same pierlib.

    It holds the version, and a fingerprint of the solvers and of `modules`, since code may be edited within a version.
    """
    return f"pierlib {__version__} (source {fingerprint(*_SOLVERS, *modules)})"


def mismatch(worker_identity: str, run_identity: str) -> InputError:
    """Return the error for a worker whose pierlib differs from the run's."""
    return InputError(
        f"a worker runs {worker_identity}, and this is {run_identity}: install the same pierlib on every machine"
    )


def _call(expected: str, module: str, function: str, arguments: bytes) -> Any:
    """Call a module's function on a worker with pickled arguments, if the worker's pierlib is the `expected` one."""
    if identity(module) != expected:
        raise mismatch(identity(module), expected)
    return getattr(import_module(module), function)(*pickle.loads(arguments))


def task(module: str, function: str, *arguments: Any) -> Callable[[], Any]:
    """Return a task for a Dask worker, which calls `module.function(*arguments)` there.

    The function is given by name, so that only the workers load the libraries that it needs.
    The arguments stay pickled until the worker is known to match: a worker that cannot unpickle a task drops out.
    """
    return partial(_call, identity(module), module, function, pickle.dumps(arguments))
