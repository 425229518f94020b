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

# Wrap a constant argument in this: numba would otherwise compile the called function once more for that very value.
variable = cast(Callable[[int], int], np.int64)

_is_interpreted = ContextVar("is_interpreted", default=False)


@contextmanager
def interpreted() -> Iterator[None]:
    """Run the solvers as plain Python within this block. A small job is then done sooner than numba could be loaded."""
    token = _is_interpreted.set(True)
    try:
        with np.errstate(all="ignore"):  # as in compiled code
            yield
    finally:
        _is_interpreted.reset(token)


class _Solver:
    """A function that is compiled on first use: on its own if Python calls it, or else as a part of its caller."""

    def __init__(self, function: Callable[..., Any], *, allocates: bool, is_inlined: bool = False) -> None:
        update_wrapper(self, function)
        self._function, self._allocates, self._is_inlined = function, allocates, is_inlined

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        """Return the function's result: from its machine code, or from plain Python within `interpreted`."""
        return (self._function if _is_interpreted.get() else self._for_python)(*arguments, **named)

    def __reduce__(self) -> str:
        """Return the function's name, so that a solver is pickled by name as a plain function is."""
        return self._function.__qualname__

    def _dispatcher(self, is_called_from_python: bool) -> Any:
        """Return a new numba object that compiles the function when it is called, and keeps the code on disk."""
        from pierlib import machine_code

        # This cannot be done on import, since numba is not loaded then. To repeat it does no harm.
        machine_code.make_callable_from_compiled_code(_Solver, lambda solver: solver._for_compiled_code)
        module, caller = self._function.__module__, "python" if is_called_from_python else "compiled"
        name = f"{module}.{self._function.__name__}.{caller}"
        return machine_code.dispatcher(
            self._function,
            machine_code.Cache(name, source_path(module).parent, fingerprint(module)),
            allocates=self._allocates,
            is_inlined=self._is_inlined,
            is_called_from_python=is_called_from_python,
        )

    @cached_property
    def _for_python(self) -> Any:
        """The compiled function that Python calls."""
        return self._dispatcher(is_called_from_python=True)

    @cached_property
    def _for_compiled_code(self) -> Any:
        """The compiled function that other compiled functions call. It compiles faster, but Python cannot call it."""
        return self._dispatcher(is_called_from_python=False)


def compiled(function: F) -> F:
    """Compile a function that allocates arrays."""
    return cast(F, _Solver(function, allocates=True))


def kernel(function: F) -> F:
    """Compile an inner function that allocates nothing, and so needs no reference counting."""
    return cast(F, _Solver(function, allocates=False))


def inlined(function: F) -> F:
    """Compile a small function that allocates nothing into each of its callers, which saves the cost of the call."""
    return cast(F, _Solver(function, allocates=False, is_inlined=True))
