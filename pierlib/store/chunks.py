"""A store's chunks. A block of a sweep is one chunk of each variable, so no two tasks ever write the same file.

A chunk's file is its array's bytes, compressed, just as `metadata.py` declares. It is encoded here, and not by zarr.
So a worker can either write the file or send it to the run, and can give its checksum without reading it back.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path
from typing import Any, Self

import numpy as np
from numcodecs import Zstd

from pierlib.digests import digest
from pierlib.store.layout import SCENARIOS_OF, STARS, VARIABLES, dimensions, fill_value
from pierlib.study.axes import Axes

ZSTD_LEVEL = 1
Place = tuple[int, int, int]  # a block's position in its store: its index along PN, Pt and Pb


@dataclass(frozen=True)
class Block:
    """One block of a store's grid: some PN values, at one Pt and one Pb, with every value of the other axes."""

    store: str
    place: Place
    axes: Axes
    loads: int  # the number of PN values in a chunk; the last block along PN may have fewer

    def file(self, name: str) -> str:
        """Return the path, within the store, of this block's chunk of the variable `name`."""
        numbers = dict(zip(("PN", "Pt", "Pb"), self.place, strict=True))
        return "/".join([name, "c", *(str(numbers.get(axis, 0)) for axis in dimensions(self.store, name))])

    def chunk_shape(self, name: str) -> tuple[int, ...]:
        """Return the shape of a chunk of the variable `name`. A short last block has the same shape, and is padded."""
        lengths = {axis: len(values) for axis, values in self.axes.items()}
        lengths |= {"scenario": len(SCENARIOS_OF[self.store]), "PN": self.loads}
        return tuple(lengths[axis] for axis in dimensions(self.store, name))

    def _cells_in(self, chunk: np.ndarray, name: str) -> np.ndarray:
        """Return a view of the block's own part of a chunk: without the padding, and without the axes Pt and Pb."""
        index: dict[str, Any] = {"PN": slice(len(self.axes["PN"])), "Pt": 0, "Pb": 0}
        return chunk[tuple(index.get(axis, slice(None)) for axis in dimensions(self.store, name))]

    def encoded(self, arrays: dict[str, np.ndarray]) -> dict[str, bytes]:
        """Return the compressed bytes of the block's chunk files, by variable, from the block's arrays."""
        contents = {}
        for name, dtype in VARIABLES[self.store].items():
            chunk = np.full(self.chunk_shape(name), fill_value(self.store, name), dtype)
            self._cells_in(chunk, name)[...] = arrays[name]
            contents[name] = bytes(Zstd(ZSTD_LEVEL, checksum=True).encode(chunk))
        return contents

    def decoded(self, name: str, content: bytes) -> np.ndarray:
        """Return the block's array of the variable `name`, from the compressed bytes of its chunk file."""
        chunk = np.frombuffer(Zstd().decode(content), VARIABLES[self.store][name])
        return self._cells_in(chunk.reshape(self.chunk_shape(name)), name)

    def write(self, path: Path, contents: dict[str, bytes]) -> None:
        """Write the block's chunk files, given as bytes by variable, into the store at `path`."""
        for name, content in contents.items():
            file = path / self.file(name)
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(content)


@dataclass(frozen=True)
class Chunking:
    """The division of a store's grid into blocks."""

    store: str
    axes: Axes
    loads: int  # the number of PN values in a chunk

    def block(self, place: Place) -> Block:
        """Return the block at this index along PN, Pt and Pb."""
        first = place[0] * self.loads
        block_axes = {
            "PN": self.axes["PN"][first : first + self.loads],
            "Pt": (self.axes["Pt"][place[1]],),
            "Pb": (self.axes["Pb"][place[2]],),
        }
        return Block(self.store, place, self.axes | block_axes, self.loads)

    def blocks(self) -> Iterator[Block]:
        """Return all blocks of the store, one after another."""
        along_PN = math.ceil(len(self.axes["PN"]) / self.loads)
        return map(self.block, product(range(along_PN), range(len(self.axes["Pt"])), range(len(self.axes["Pb"]))))


@dataclass(frozen=True)
class StoredBlock:
    """A block in the store at `path`, with the checksum that each variable's file had when it was written."""

    path: Path
    block: Block
    digests: dict[str, str]
    contents: dict[str, bytes] | None = None  # the files' bytes, for a worker that cannot see `path`

    def _read(self) -> dict[str, bytes]:
        """Return the bytes of the block's files by variable, or an empty dictionary if any of them cannot be read."""
        try:
            return {name: (self.path / self.block.file(name)).read_bytes() for name in self.digests}
        except OSError:
            return {}

    def with_contents(self) -> Self:
        """Return this block with its files read into memory, to send to a worker that cannot see them."""
        return self if self.contents is not None else replace(self, contents=self._read())

    def is_intact(self) -> bool:
        """Return whether all of the block's files exist and still have the checksums that they were written with."""
        contents = self.with_contents().contents or {}
        return {name: digest(content) for name, content in contents.items()} == self.digests

    def cells(self) -> dict[str, np.ndarray] | None:
        """Return the block's arrays by variable, for reuse, or None if a file is lost or damaged.

        The sliding limit (Pw*, u* and their status) is left out: it depends on the whole Pw axis.
        """
        loaded = self.with_contents()
        if not loaded.contents or not loaded.is_intact():
            return None
        return {name: self.block.decoded(name, data) for name, data in loaded.contents.items() if name not in STARS}
