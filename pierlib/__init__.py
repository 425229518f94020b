"""Design of concrete bridge piers that a deck pushes through sliding bearings.

The names in `__all__` are the whole public interface; see docs/python.md. Every module below this one is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from pierlib._version import __version__
from pierlib.errors import InputError

if TYPE_CHECKING:
    from pierlib.bridge.model import Viaduct
    from pierlib.lookup.lookup import Lookup
    from pierlib.pier.model import Pier
    from pierlib.readers.piers import read_piers
    from pierlib.readers.viaduct import read_viaduct, viaduct
    from pierlib.sizing.api import check, design, diagram

__all__ = [
    "InputError",
    "Lookup",
    "Pier",
    "Viaduct",
    "__version__",
    "check",
    "design",
    "diagram",
    "read_piers",
    "read_viaduct",
    "viaduct",
]

# Each name is imported on first use, so that a command loads only the libraries that it needs.
_MODULE_OF = {
    "Lookup": "lookup.lookup",
    "Pier": "pier.model",
    "Viaduct": "bridge.model",
    "check": "sizing.api",
    "design": "sizing.api",
    "diagram": "sizing.api",
    "read_piers": "readers.piers",
    "read_viaduct": "readers.viaduct",
    "viaduct": "readers.viaduct",
}


def _import_on_first_use(name: str) -> Any:
    """Return one of pierlib's public names, after importing the module that defines it."""
    if name not in _MODULE_OF:
        raise AttributeError(f"module 'pierlib' has no attribute {name!r}")
    return getattr(import_module(f"pierlib.{_MODULE_OF[name]}"), name)


if not TYPE_CHECKING:  # a type checker that saw this would accept any misspelt name
    __getattr__ = _import_on_first_use


def __dir__() -> list[str]:
    """Return the public names, including those that are not imported yet, for `dir` and for tab completion."""
    return __all__
