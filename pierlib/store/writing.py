"""Writing a store block by block into a hidden folder (a draft), and swapping it in once it is complete."""

import ctypes
import os
import secrets
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from pierlib.digests import digest, key_of
from pierlib.errors import InputError
from pierlib.store import journal
from pierlib.store.chunks import Block, Chunking, Place
from pierlib.store.integrity import with_checksums

_AT_CURRENT_FOLDER, _EXCHANGE = -100, 2  # AT_FDCWD and RENAME_EXCHANGE, for Linux's renameat2


@contextmanager
def writing_to(path: Path) -> Iterator[None]:
    """Turn an OSError within the `with` block into an InputError that names the store at `path`."""
    try:
        yield
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}") from error


def drafts_of(path: Path) -> list[Path]:
    """Return the hidden stores that earlier runs left beside this one: unfinished drafts, and stores set aside."""
    return sorted(path.parent.glob(f".{path.stem}*.part"))


def set_aside(path: Path) -> None:
    """Give a store a hidden name, so that no reader finds it. A later run can still reuse its cells."""
    path.rename(_new_hidden_path(path))


def _new_hidden_path(path: Path) -> Path:
    """Return an unused path beside a store, which `drafts_of` finds and readers do not."""
    return path.with_name(f".{path.stem}-{secrets.token_hex(6)}.part")


def discard_drafts(path: Path) -> None:
    """Delete the hidden stores beside the store at `path`. Call this only when that store is complete."""
    for draft in drafts_of(path):
        _discard(draft)


def _discard(path: Path) -> None:
    """Delete whatever is at `path`: a folder, a file or a link."""
    if path.is_file() or path.is_symlink():
        path.unlink()
    shutil.rmtree(path, ignore_errors=True)


def _exchange(one: Path, other: Path) -> bool:
    """Swap two folders in one step, and return whether that was possible. Only Linux can do it."""
    rename = getattr(ctypes.CDLL(None), "renameat2", None) if sys.platform == "linux" else None
    if rename is None:
        return False
    return not rename(_AT_CURRENT_FOLDER, os.fsencode(one), _AT_CURRENT_FOLDER, os.fsencode(other), _EXCHANGE)


class Draft:
    """A store that is being written, and will replace the one at `path` when it is complete.

    Its folder is named after `key` and the block size, so it takes over the blocks of a killed run of the same study.
    """

    def __init__(self, path: Path, key: str, cell_key: str, chunking: Chunking) -> None:
        self._target, self._chunking = path, chunking
        self.path = path.absolute().with_name(f".{path.stem}-{key_of(key, chunking.loads)}.part")
        if (self.path / "zarr.json").exists():  # a run was killed as it swapped them, so this may be the old store
            self.path.rename(_new_hidden_path(path))
        finished = [stored for stored in journal.listed_blocks(self.path, cell_key) if stored.is_intact()]
        self._digests: dict[Place, dict[str, str]] = {stored.block.place: stored.digests for stored in finished}
        if not finished:
            with writing_to(path):
                _discard(self.path)
                journal.begin(self.path, cell_key, chunking)

    def missing_blocks(self) -> list[Block]:
        """Return the blocks that the draft does not hold yet."""
        return [block for block in self._chunking.blocks() if block.place not in self._digests]

    def add(self, block: Block, digests: dict[str, str], contents: dict[str, bytes]) -> None:
        """Record a finished block with its files' checksums, and write the files that are given in `contents`.

        `contents` is empty if the worker has written the files itself.
        """
        with writing_to(self._target):
            block.write(self.path, contents)
            journal.add(self.path, block, digests)
        self._digests[block.place] = digests

    def publish(self, metadata: dict[str, bytes]) -> None:
        """Write the metadata files and the checksums, and put the draft in the old store's place.

        No block may be missing. The checksums come from the workers, so no chunk is read again.
        """
        array_files = {file: content for file, content in metadata.items() if file != "zarr.json"}
        digests = {file: digest(content) for file, content in array_files.items()}
        for block in self._chunking.blocks():
            digests |= {block.file(name): checksum for name, checksum in self._digests[block.place].items()}
        with writing_to(self._target):
            for file, content in array_files.items():
                (self.path / file).parent.mkdir(parents=True, exist_ok=True)
                (self.path / file).write_bytes(content)
            (self.path / "zarr.json").write_text(with_checksums(metadata["zarr.json"], digests), encoding="utf-8")
            if not self._target.exists():
                self.path.rename(self._target)
            elif not _exchange(self.path, self._target):  # then the store is absent for a moment
                set_aside(self._target)
                self.path.rename(self._target)
            discard_drafts(self._target)
