"""A study and its results folder: where each store lies, and whether it is up to date for that study."""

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

STATE = ".pierlib"  # the folder, within a results folder, that holds its lock, its logs and the current study
# The code that turns cells into a store. After a change to it, stores are written again from their old cells.
_WRITERS = ("pierlib.jobs.block", "pierlib.jobs.attributes", "pierlib.store.metadata")


@dataclass(frozen=True)
class Results:
    """A study and its results folder. In its methods, `name` is a material's name and `store` is the kind of store."""

    study: Study
    folder: Path

    @property
    def state(self) -> Path:
        """The hidden folder that holds the run's lock, its logs and its study."""
        return self.folder / STATE

    @property
    def logs(self) -> Path:
        """The absolute path of the folder for the logs of the jobs and the cluster."""
        return self.state.absolute() / "logs"

    @property
    def cluster_folder(self) -> Path:
        """The folder in which a job asks for the run's shared Dask cluster, and finds its address."""
        return self.state.absolute() / "cluster"

    @classmethod
    def of_run(cls, folder: Path) -> Self:
        """Return a results folder together with the study that the run in progress saved there for its jobs."""
        return cls(Study.model_validate_json((folder / STATE / "study.json").read_bytes()), folder)

    def save_study(self) -> None:
        """Save the validated study in the results folder, where the run's jobs read it."""
        write_file(self.state / "study.json", self.study.model_dump_json())

    def sweep(self, name: str, store: str) -> Sweep:
        """Return the settings and the axes with which a store of the material `name` is computed."""
        return Sweep(store, self.study.settings(name), self.study.axes(name, store))

    def store_path(self, name: str, store: str) -> Path:
        """Return the path of a store of the material `name`."""
        return path_of(self.folder / name, store)

    def store_key(self, name: str, store: str) -> str:
        """Return a hash of all that a store of the material `name` depends on. A store with this key is up to date.

        A safety map measures the errors of one set of design curves, so it depends on their key too.
        """
        sweep = self.sweep(name, store)
        curves_key = self.store_key(name, "curves") if store == "safety" else None
        settings = None if store == "sections" else sweep.settings.model_dump()
        return key_of(name, sweep.cell_key, sweep.axes, settings, curves_key, fingerprint(*_WRITERS), __version__)

    def fault(self, name: str, store: str) -> str | None:
        """Return why a store of the material `name` must be made again, or None if it is intact and up to date.

        The section tables also need their list of blocks, since the job for the design curves reads them through it.
        """
        path = self.store_path(name, store)
        try:
            if verified(path, is_quick=True)["key"] != self.store_key(name, store):
                return f"{path}: it was made with other settings, or by another pierlib"
            verified(path)
        except InputError as error:
            return str(error)
        if store == "sections" and len(self._listed_blocks(name, store)) != _block_count(path):
            return f"{path}: its list of blocks is damaged"
        return None

    def require(self, name: str, store: str) -> Path:
        """Return the path of a store that a job reads, or raise an InputError if the store is not up to date.

        Snakemake can be told to accept an outdated store, so each job tests the store's key itself.
        """
        path = self.store_path(name, store)
        if verified(path, is_quick=True)["key"] != self.store_key(name, store):
            raise InputError(f"{path}: it was made with other settings, or by another pierlib; run the whole study")
        return path

    def _listed_blocks(self, name: str, store: str) -> list[StoredBlock]:
        """Return the blocks that a store of the material `name` lists, or none if its cells are not this study's."""
        return listed_blocks(self.store_path(name, store).absolute(), self.sweep(name, store).cell_key)

    def stored_blocks(self, name: str, store: str) -> list[StoredBlock]:
        """Return the blocks of a store of the material `name`. Raise an InputError if the store is not up to date."""
        self.require(name, store)
        return self._listed_blocks(name, store)


def _block_count(path: Path) -> int:
    """Return the number of blocks in the store at `path`, by counting the chunk files of its status."""
    return sum(file.name.isdigit() and file.is_file() for file in (path / "status" / "c").rglob("*"))
