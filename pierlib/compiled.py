"""The decorators that compile the solvers with numba.

Nothing is compiled, and numba is not even imported, until a solver is first called.
The machine code is then kept under the fingerprint of all the code that the solver's module imports.
So it cannot go stale.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cached_property, update_wrapper
from typing import Any, TypeVar, cast

import numpy as np

from pierlib.digests import fingerprint, source_path

F = TypeVar("F", bound=Callable[..., Any])

# Wrap a constant argument in this: numba would otherwise compile the callee once more for that very value.
variable = cast(Callable[[int], int], np.int64)

_is_interpreted = ContextVar("is_interpreted", default=False)


@contextmanager
def interpreted() -> Iterator[None]:
    """Within this, solvers run as plain Python: for a job that is done sooner than numba could be loaded."""
    token = _is_interpreted.set(True)
    try:
        with np.errstate(all="ignore"):  # as in compiled code
            yield
    finally:
        _is_interpreted.reset(token)


class _Solver:
    """A function that is compiled on first use: on its own if Python calls it, or else as a part of its caller."""

    def __init__(self, function: Callable[..., Any], **options: bool) -> None:
        update_wrapper(self, function)
        self._function, self._options = function, options

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        return (self._function if _is_interpreted.get() else self._whole)(*arguments, **named)

    def __reduce__(self) -> str:
        """Pickle it by name, as a plain function is."""
        return self._function.__qualname__

    def _dispatcher(self, kind: str, **options: bool) -> Any:
        from pierlib import machine_code

        module, name = self._function.__module__, self._function.__name__
        cache = machine_code.Cache(f"{module}.{name}.{kind}", source_path(module).parent, fingerprint(module))
        return machine_code.dispatcher(self._function, cache, self._options | options)

    @cached_property
    def _whole(self) -> Any:
        return self._dispatcher("whole")

    @cached_property
    def _part(self) -> Any:
        """Without the wrapper for Python's calls, which can take longer to compile than the function."""
        return self._dispatcher("part", no_cpython_wrapper=True)

    @property
    def _numba_type_(self) -> Any:
        """What numba asks of an object that compiled code names."""
        return self._part._numba_type_


def compiled(function: F) -> F:
    """Compile a function that allocates arrays."""
    return cast(F, _Solver(function))


def kernel(function: F) -> F:
    """Compile an inner function that allocates nothing, and so needs no reference counting."""
    return cast(F, _Solver(function, _nrt=False))


def inlined(function: F) -> F:
    """Compile a small `kernel` into each of its callers."""
    return cast(F, _Solver(function, _nrt=False, forceinline=True))
