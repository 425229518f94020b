"""A store's list of its finished blocks, by which a killed run resumes and a later run reuses their cells.

The first line gives the cells' key and the store's axes. Each later line gives a block's position and checksums.
Every line starts with a hash of the rest of it, so that a half-written or altered line is skipped.
No reader of the store needs this file.
"""

import json
from pathlib import Path
from typing import Any

from pierlib.digests import key_of
from pierlib.store.chunks import Block, Chunking, StoredBlock

_FILE = "status/blocks.txt"  # within an array's folder, where zarr looks for nothing but chunks


def _line(entry: Any) -> bytes:
    """Return an entry as a line of the list: a line break, a hash, and the entry in JSON.

    The line break comes first, so that a line that a killed run left unfinished cannot spoil the next one.
    """
    text = json.dumps(entry)
    return f"\n{key_of(text)} {text}".encode()


def _entry(line: bytes) -> Any:
    """Return the entry that a line of the list holds, or None if the line does not match its hash."""
    line_hash, _, text = line.decode(errors="replace").partition(" ")
    return json.loads(text) if line_hash == key_of(text) else None


def begin(path: Path, cell_key: str, chunking: Chunking) -> None:
    """Start an empty list of finished blocks in the store at `path`, with the key of its cells and its axes."""
    (path / _FILE).parent.mkdir(parents=True, exist_ok=True)
    (path / _FILE).write_bytes(_line({"cell_key": cell_key, "chunking": vars(chunking)}).lstrip())


def add(path: Path, block: Block, digests: dict[str, str]) -> None:
    """Add a finished block, with the checksums of its files, to the list of the store at `path`."""
    with (path / _FILE).open("ab") as file:
        file.write(_line([block.place, digests]))


def listed_blocks(path: Path, cell_key: str) -> list[StoredBlock]:
    """Return the finished blocks of the store at `path`, which may itself be unfinished.

    Return none if its list cannot be read, or if its cells have another key than `cell_key` and so cannot be reused.
    """
    try:
        with (path / _FILE).open("rb") as file:
            head = _entry(file.readline().strip())
            if not isinstance(head, dict) or head["cell_key"] != cell_key:
                return []
            entries = [_entry(line.strip()) for line in file]
    except OSError:
        return []
    layout = head["chunking"]
    chunking = Chunking(
        layout["store"], {axis: tuple(values) for axis, values in layout["axes"].items()}, layout["loads"]
    )
    latest = {tuple(place): digests for place, digests in filter(None, entries)}
    return [StoredBlock(path, chunking.block(place), digests) for place, digests in latest.items()]
