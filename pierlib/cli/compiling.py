"""A notice to the user when the solvers are compiled, since the wait would otherwise look like a hang."""

import sys
from contextlib import AbstractContextManager
from typing import Any


def compiling_notice() -> AbstractContextManager[Any]:
    """Return a context in which numba's first compilation prints a notice, if standard error is a terminal."""
    from numba.core import event

    class Notice(event.Listener):
        is_due = sys.stderr.isatty()

        def on_start(self, event: Any) -> None:
            if self.is_due:
                print("pierlib: compiling the solvers, on first use only; this takes up to a minute", file=sys.stderr)
            self.is_due = False

        def on_end(self, event: Any) -> None:
            pass

    notice: AbstractContextManager[Any] = event.install_listener("numba:compile", Notice())
    return notice
