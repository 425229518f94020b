"""What a worker runs: one of our functions, provided that its pierlib is the run's."""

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
    """The version, and the source of the solvers and of these modules, which may be edited within a version."""
    return f"pierlib {__version__} (source {fingerprint(*_SOLVERS, *modules)})"


def mismatch(theirs: str, ours: str) -> InputError:
    return InputError(f"a worker runs {theirs}, and this is {ours}: install the same pierlib on every machine")


def _call(expected: str, module: str, function: str, arguments: bytes) -> Any:
    if identity(module) != expected:
        raise mismatch(identity(module), expected)
    return getattr(import_module(module), function)(*pickle.loads(arguments))


def task(module: str, function: str, *arguments: Any) -> Callable[[], Any]:
    """The function goes by name, so that only the workers load the libraries that it needs.

    Its arguments stay packed until the worker is known to match: one that failed to unpack its task would drop out.
    """
    return partial(_call, identity(module), module, function, pickle.dumps(arguments))
