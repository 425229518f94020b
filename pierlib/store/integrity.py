"""The checksums of a store. They are needed because zarr silently reads a lost chunk as the fill value."""

import json
import os
from collections import defaultdict
from pathlib import Path
from typing import Any

from pierlib.digests import digest, key_of
from pierlib.errors import InputError
from pierlib.store.layout import FORMAT_VERSION

_METADATA, _ROOT = "zarr.json", "."
_HOW_TO_REPAIR = "run the study again (`pierlib run` or `make charts`) to repair it"


def _array_checksum(folder: Path) -> str:
    """Return the checksum of one array's folder: of the names and contents of its metadata file and its chunks.

    Any other file in the folder, such as the list of finished blocks, does not count.
    """
    digests = {}
    for parent, _, files in os.walk(folder):
        within = Path(parent).relative_to(folder)
        for name in files:
            if name == _METADATA or name.removeprefix("c.").replace(".", "").isdigit():
                digests[(within / name).as_posix()] = digest(Path(parent, name).read_bytes())
    return key_of(digests)


def _root_checksum(root: dict[str, Any], arrays: list[str]) -> str:
    """Return the checksum of a store's top zarr.json and of its arrays' names, without the checksums that it holds."""
    attributes = {name: value for name, value in root["attributes"].items() if name != "checksums"}
    return key_of(root | {"attributes": attributes}, sorted(arrays))


def with_checksums(root_file: bytes, digests: dict[str, str]) -> str:
    """Return the text of a store's top zarr.json, with the attribute `checksums` added for `verified` to test.

    `digests` holds the checksum of each file of the store's arrays, by the file's path within the store.
    """
    by_array: dict[str, dict[str, str]] = defaultdict(dict)
    for file, checksum in digests.items():
        array, _, name = file.partition("/")
        by_array[array][name] = checksum
    root = json.loads(root_file)
    checksums = {_ROOT: _root_checksum(root, list(by_array))}
    checksums |= {name: key_of(by_array[name]) for name in sorted(by_array)}
    root["attributes"]["checksums"] = json.dumps(checksums)
    return json.dumps(root, indent=1)


def damaged(path: Path, cause: str) -> InputError:
    """Return the error for a damaged store, which gives the cause and says how to repair the store."""
    return InputError(f"{path}: the store is damaged: {cause}; {_HOW_TO_REPAIR}")


def verified(path: Path, is_quick: bool = False) -> dict[str, Any]:
    """Return a store's attributes after testing its checksums, or raise an InputError that says how to repair it.

    With `is_quick`, only the attributes are tested, and no chunk is read.
    """
    if not path.is_dir():
        raise InputError(f"{path}: there is no such store; `pierlib run` or `make charts` makes it")
    try:
        root = json.loads((path / _METADATA).read_bytes())
        attributes: dict[str, Any] = root["attributes"]
        if attributes["format_version"] > FORMAT_VERSION:
            raise InputError(
                f"{path}: its format_version is {attributes['format_version']}, newer than the {FORMAT_VERSION} that "
                "this pierlib reads; upgrade pierlib, or run the study again to replace the store"
            )
        checksums = json.loads(attributes["checksums"])
        if checksums.pop(_ROOT) != _root_checksum(root, list(checksums)):
            raise damaged(path, "its attributes were altered")
        if is_quick:
            return attributes
        if damaged_arrays := [name for name, expected in checksums.items() if _array_checksum(path / name) != expected]:
            raise damaged(path, f"a chunk of {', '.join(damaged_arrays)} is missing, truncated or altered")
    except InputError:
        raise
    except (OSError, ValueError, KeyError, TypeError, AttributeError) as error:
        raise damaged(path, f"it cannot be read ({error!r})") from None
    return attributes
