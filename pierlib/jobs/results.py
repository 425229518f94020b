"""A study and its results folder: where each store lies, and whether it is that study's."""

from dataclasses import dataclass
from pathlib import Path
from typing import Self

from pierlib._version import __version__
from pierlib.atomic import write_file
from pierlib.digests import fingerprint, key_of
from pierlib.errors import InputError
from pierlib.store.chunks import StoredBlock
from pierlib.store.integrity import verified
from pierlib.store.journal import listed_blocks
from pierlib.store.layout import path_of
from pierlib.study.model import Study
from pierlib.sweep.blocks import Sweep

STATE = ".pierlib"  # within a results folder: its lock, its logs and the study in hand
_WRITERS = ("pierlib.jobs.block", "pierlib.jobs.attributes", "pierlib.store.metadata")


@dataclass(frozen=True)
class Results:
    study: Study
    folder: Path

    @property
    def state(self) -> Path:
        return self.folder / STATE

    @property
    def logs(self) -> Path:
        return self.state.absolute() / "logs"

    @property
    def cluster_folder(self) -> Path:
        """Where a run offers its cluster to its jobs."""
        return self.state.absolute() / "cluster"

    @classmethod
    def of_run(cls, folder: Path) -> Self:
        """With the study that the run in progress saved."""
        return cls(Study.model_validate_json((folder / STATE / "study.json").read_bytes()), folder)

    def save_study(self) -> None:
        write_file(self.state / "study.json", self.study.model_dump_json())

    def sweep(self, name: str, store: str) -> Sweep:
        return Sweep(store, self.study.settings(name), self.study.axes(name, store))

    def store_path(self, name: str, store: str) -> Path:
        return path_of(self.folder / name, store)

    def store_key(self, name: str, store: str) -> str:
        """Of all that the store depends on. A safety map judges one set of curves, so it depends on their key too."""
        sweep = self.sweep(name, store)
        curves_key = self.store_key(name, "curves") if store == "safety" else None
        settings = None if store == "sections" else sweep.settings.model_dump()
        return key_of(name, sweep.cell_key, sweep.axes, settings, curves_key, fingerprint(*_WRITERS), __version__)

    def fault(self, name: str, store: str) -> str | None:
        """Why the store cannot serve this study, if it cannot."""
        path = self.store_path(name, store)
        try:
            if verified(path, is_quick=True)["key"] != self.store_key(name, store):
                return f"{path}: it was made with other settings, or by another pierlib"
            verified(path)
        except InputError as error:
            return str(error)
        if store == "sections" and len(self._listed(name, store)) != _block_count(path):
            return f"{path}: its list of blocks is damaged"
        return None

    def require(self, name: str, store: str) -> Path:
        """The path of a store that a job reads. Snakemake can be told to pass over a stale one; a job cannot."""
        path = self.store_path(name, store)
        if verified(path, is_quick=True)["key"] != self.store_key(name, store):
            raise InputError(f"{path}: it was made with other settings, or by another pierlib; run the whole study")
        return path

    def _listed(self, name: str, store: str) -> list[StoredBlock]:
        return listed_blocks(self.store_path(name, store).absolute(), self.sweep(name, store).cell_key)

    def stored_blocks(self, name: str, store: str) -> list[StoredBlock]:
        self.require(name, store)
        return self._listed(name, store)


def _block_count(path: Path) -> int:
    return sum(file.name.isdigit() and file.is_file() for file in (path / "status" / "c").rglob("*"))
