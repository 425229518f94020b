"""All that pierlib asks of numba: to compile a solver, and to keep its machine code between runs.

This is the only file that uses parts of numba that are not documented. So pyproject.toml allows no newer numba than the
one tested, and tests/test_library_internals.py tests each of those parts. They serve two ends.

A cache of our own (`Dispatcher._cache`, `NullCache`, `CompileResult._reduce` and `_rebuild`, and what those need).
numba's `cache=True` misses a change to a compiled function in another file.
A locator in NUMBA_CACHE_LOCATOR_CLASSES could mend that, but it would apply to the user's own functions too.
And numba would still keep no checksum: an altered file gives wrong numbers, and a truncated file or a full disk raises.

Speed (the options `_nrt`, `forceinline`, `no_cpython_wrapper` and `no_cfunc_wrapper`).
No documented option turns off the counting of references, or the wrappers that we never call.
"""

import gc
import hashlib
import os
import pickle
import sys
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import numba
from numba.core import caching, compiler, event, serialize
from numba.extending import typeof_impl

_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "error_model": "numpy",
    "fastmath": {"contract", "arcp", "nsz"},  # only those that keep the meaning of NaN and infinity
    "no_cfunc_wrapper": True,
}
_CHECKSUM_BYTES = hashlib.sha256().digest_size


def _writable_folder(source_folder: Path, name: str) -> Path | None:
    """Make and return a folder of this name for machine code, or return None if none can be written.

    Three places are tried in turn: NUMBA_CACHE_DIR, the `__pycache__` beside the source, and the user's cache folder.
    """
    user_cache = os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME")
    roots = [
        os.environ.get("NUMBA_CACHE_DIR"),
        source_folder / "__pycache__",
        Path(user_cache or os.path.expanduser("~/.cache")) / "pierlib",
    ]
    for root in filter(None, roots):
        folder = Path(root) / name
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            if os.access(folder, os.W_OK):
                return folder
    return None


@contextmanager
def _without_garbage_collection() -> Iterator[None]:
    """Turn Python's garbage collection off within this block.

    numba makes very many objects as it loads machine code, and searching them for garbage would slow every command.
    """
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


class Cache(caching.NullCache):
    """One solver's machine code on disk: a file, with a checksum, for each set of argument types and each processor.

    If a file is missing or damaged, the solver is compiled again. If a file cannot be written, none is kept.
    `fingerprint` stands for the solver's source, and names the folder, so that changed source never finds old code.
    """

    def __init__(self, name: str, source_folder: Path, fingerprint: str) -> None:
        self._name = name
        self._folder = _writable_folder(source_folder, f"numba-{fingerprint}")

    def _file_name(self, argument_types: Any, code_generator: Any) -> str:
        """Return the name of the file for these argument types, on this processor, this numba and this Python."""
        target = (str(argument_types), code_generator.magic_tuple(), numba.__version__, sys.version)
        return f"{self._name}-{hashlib.sha256(repr(target).encode()).hexdigest()[:16]}"

    @_without_garbage_collection()
    def load_overload(self, sig: Any, target_context: Any) -> Any:
        """Return the saved code for the argument types `sig`, or None. numba calls this before it compiles."""
        target_context.refresh()
        if self._folder is None:
            return None
        try:
            content = (self._folder / self._file_name(sig, target_context.codegen())).read_bytes()
        except OSError:
            return None
        checksum, code = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
        if checksum != hashlib.sha256(code).digest():
            return None
        return compiler.CompileResult._rebuild(target_context, *pickle.loads(code))

    def save_overload(self, sig: Any, cres: Any) -> None:
        """Save the compiled result `cres` for the argument types `sig`. numba calls this after it has compiled."""
        # Code with dynamic globals holds memory addresses, which are not valid in a later run.
        if self._folder is None or cres.library.has_dynamic_globals:
            return
        code = serialize.dumps(cres._reduce())
        temporary = self._folder / f"{uuid.uuid4().hex}.tmp"
        with suppress(OSError):
            try:
                temporary.write_bytes(hashlib.sha256(code).digest() + code)
                temporary.replace(self._folder / self._file_name(sig, cres.codegen))
            finally:
                temporary.unlink(missing_ok=True)


class _GarbageCollectionPause(event.Listener):
    """Turns Python's garbage collection off while numba compiles one of pierlib's functions.

    Compiling makes millions of objects, and searching them for garbage takes a tenth of its time.
    """

    def __init__(self) -> None:
        self._paused_for: Any = None  # the outermost compilation; those of the functions that it calls lie within it

    def on_start(self, event: Any) -> None:
        """Turn garbage collection off, if it is on and the function to be compiled is pierlib's."""
        if gc.isenabled() and str(event.data["dispatcher"].py_func.__module__).startswith("pierlib."):
            self._paused_for = event.data
            gc.disable()

    def on_end(self, event: Any) -> None:
        """Turn garbage collection on again, if it was turned off for the compilation that has ended."""
        if event.data is self._paused_for:
            self._paused_for = None
            gc.enable()


event.register("numba:compile", _GarbageCollectionPause())


def dispatcher(
    function: Callable[..., Any], cache: Cache, *, allocates: bool, is_inlined: bool, is_called_from_python: bool
) -> Any:
    """Return numba's "dispatcher" of a function: a callable that compiles it for each new set of argument types.

    A function that allocates no array runs faster without numba's counting of references.
    One that only compiled code calls needs no wrapper for Python, which can take longer to compile than the function.
    """
    options = dict(_OPTIONS)
    if not allocates:
        options["_nrt"] = False
    if is_inlined:
        options["forceinline"] = True
    if not is_called_from_python:
        options["no_cpython_wrapper"] = True
    compiled: Any = numba.njit(**options)(function)
    if not numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        compiled._cache = cache
    return compiled


def make_callable_from_compiled_code(wrapper_class: type, dispatcher_of: Callable[[Any], Any]) -> None:
    """Tell numba that where compiled code calls an object of this class, it calls that object's dispatcher."""
    typeof_impl.register(wrapper_class, lambda wrapper, context: typeof_impl(dispatcher_of(wrapper), context))
