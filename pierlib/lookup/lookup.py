"""The public class `Lookup`, which opens the stored design curves of one material and reads them."""

import os
import unicodedata
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar, overload

import numpy as np

from pierlib.errors import InputError
from pierlib.lookup.array_types import reading_like
from pierlib.lookup.readings import PierReading, Reading
from pierlib.lookup.stored_curves import StoredCurves
from pierlib.readers.faults import shown
from pierlib.store.integrity import verified
from pierlib.store.layout import path_of, settings_of
from pierlib.store.reading import open_safety_map, open_store
from pierlib.study.settings import FIXED_AXES

if TYPE_CHECKING:
    from pierlib.pier.model import Pier

Result = TypeVar("Result")
Numbers = float | Sequence[float] | None


def stored_materials(results: Path) -> list[str]:
    """Return the names of the materials in a study's results folder. Raise an InputError if there are none."""
    folders = sorted(results.iterdir()) if results.is_dir() else []
    if names := [folder.name for folder in folders if any(path_of(folder, s).exists() for s in ("curves", "sections"))]:
        return names
    if path_of(results, "curves").exists():
        raise InputError(f"{results}: this is one material's folder; give the results folder that holds it")
    raise InputError(
        f"{results}: it holds no study's results. Make them with `pierlib run` or `make charts`, or name their folder "
        "with --results; `pierlib design` needs none"
    )


def _chosen_material(results: Path, material: str | None) -> str:
    """Return the stored name of the material that the user asks for, ignoring letter case.

    `material` may be None if the study has only one. Otherwise an unknown name raises an InputError.
    """
    names = stored_materials(results)
    if material is None and len(names) == 1:
        return names[0]
    for name in names:
        if len({unicodedata.normalize("NFC", str(text)).casefold() for text in (name, material)}) == 1:
            return name
    cause = "it holds several materials" if material is None else f"it holds no material {shown(material)}"
    raise InputError(f"{results}: {cause}; choose one of {', '.join(names)} with --material")


class Lookup:
    """Interpolates the design curves of one material of a study, to give a preliminary reinforcement ratio Pw.

    `results` is the study's folder. `material` may be left out if the study has only one.
    """

    def __init__(self, results: str | os.PathLike[str] = "results", material: str | None = None) -> None:
        self.material = _chosen_material(Path(results), material)
        folder = Path(results) / self.material
        curves = open_store(path_of(folder, "curves"))
        self._settings = settings_of(curves.attrs)
        self._curves = StoredCurves(curves, open_safety_map(folder, curves), self._settings)
        self._source = path_of(folder, "curves"), curves.attrs["checksums"]
        self._check_source()

    def _check_source(self) -> None:
        """Raise an InputError if the store on the disk is no longer the one that was opened."""
        path, checksums = self._source
        if verified(path, is_quick=True)["checksums"] != checksums:
            raise InputError(f"{path}: a run replaced it while it was being read; try again")

    def _if_store_unchanged(self, result: Result) -> Result:
        """Return `result`, or raise an InputError if a run replaced the store while it was being read.

        A large store is read from the disk at each call, so the result could otherwise mix two studies.
        """
        if not self._curves.is_loaded:
            self._check_source()
        return result

    @overload
    def __call__(
        self, PN: Numbers, Pt: Numbers = None, Pb: Numbers = None, xi: Numbers = None, ua: Numbers = None,
        ub: Numbers = None,
    ) -> Reading: ...  # fmt: skip
    @overload
    def __call__(
        self, PN: Any, Pt: Any = None, Pb: Any = None, xi: Any = None, ua: Any = None, ub: Any = None
    ) -> Any: ...  # with an xarray argument, a Dataset
    def __call__(self, PN: Any, Pt: Any = None, Pb: Any = None, xi: Any = None, ua: Any = None, ub: Any = None) -> Any:
        """Return the required Pw at dimensionless points: numbers, arrays or an xarray Dataset, like the arguments.

        `ua` and `ub` are the design displacements of scenarios A and B, divided by the height.
        They include their load factors, but not γRd·γO, which the lookup applies.
        A solid section needs no Pt, and a round section needs no Pb.
        """
        given = {"PN": PN, "Pt": Pt, "Pb": Pb, "xi": xi, "ua": ua, "ub": ub}
        shape = self._settings.material.shape
        for axis, value in FIXED_AXES[shape].items():
            if given[axis] is not None and np.any(np.not_equal(given[axis], value)):
                raise InputError(f"{self.material} holds sections of the shape {shape}, which have no {axis}")
            given[axis] = value
        if missing := [name for name, value in given.items() if value is None]:
            raise InputError(f"{' and '.join(missing)} must be given for {self.material}, whose shape is {shape}")
        return self._if_store_unchanged(reading_like(self._curves, list(given.values())))

    def piers(self, piers: Iterable["Pier"]) -> list[PierReading]:
        """Return a reading for each real pier, with notes on how the pier differs from the grid's assumptions."""
        from pierlib.lookup.pier_readings import read_pier

        return self._if_store_unchanged([read_pier(self._curves, self.material, pier) for pier in piers])
