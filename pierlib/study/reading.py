"""Reading a study from its YAML files, or from the config of a workflow that uses ours as a module."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from pierlib.errors import InputError
from pierlib.readers.formats.documents import Document, read_document
from pierlib.readers.records import validated
from pierlib.study.cluster import Tls
from pierlib.study.model import Study

_PACKAGE = Path(__file__).parents[1]
# The folder of the Snakefile: inside the package in a wheel, and beside the package in a clone.
HOME = _PACKAGE / "_workflow" if (_PACKAGE / "_workflow").is_dir() else _PACKAGE.parent
DEFAULT = HOME / "config" / "config.yaml"


def _override(data: dict[str, Any], changes: Mapping[str, Any]) -> None:
    """Write the changes into `data`, key by key at every depth. The `materials` are replaced as a whole."""
    for key, value in changes.items():
        if isinstance(value, Mapping) and isinstance(data.get(key), dict) and key != "materials":
            _override(data[key], value)
        else:
            data[key] = value


def read_study(paths: Sequence[Path] = (), changes: Mapping[str, Any] | None = None) -> Study:
    """Return the study in these YAML files, or the default study if there are none. Raise an InputError if faulty.

    Each later file overrides the earlier ones, and `changes` override them all.
    Any file that the study names is looked for beside the first YAML file.
    """
    document, *later = map(read_document, paths or [DEFAULT])
    document.data = {} if document.data is None else document.data
    for overrides in (*(other.data for other in later), changes):
        if not isinstance(document.data, dict) or not isinstance(overrides or {}, Mapping):
            raise InputError(f"{document.path}: expected a study's keys, such as materials and grid")
        _override(document.data, overrides or {})
    return _study_in(document)


def study_of_module(config: Mapping[str, Any]) -> Study:
    """Return the study in the `config` that another Snakemake workflow gives ours, when it uses ours as a module.

    Any file that the study names is looked for in the working folder.
    """
    return _study_in(Document(Path("the module's config"), _as_typed(config)))


def _as_typed(data: Any) -> Any:
    """Return a copy of the data with every key and value as text, which is how our YAML reader gives them."""
    if isinstance(data, Mapping):
        return {str(key): _as_typed(value) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return [_as_typed(item) for item in data]
    return None if data is None else str(data)


def _study_in(document: Document) -> Study:
    """Return the validated study in a document, with absolute paths for its TLS files. Those files must exist."""
    study = validated(Study, document)
    if study.cluster.tls is None:
        return study
    files = {key: (document.path.parent / name).absolute() for key, name in study.cluster.tls}
    if missing := [key for key, path in files.items() if not path.is_file()]:
        raise InputError(f"{document.path}, cluster.tls.{key}: there is no file {files[key]}" for key in missing)
    tls = Tls(**{key: str(path) for key, path in files.items()})
    return study.model_copy(update={"cluster": study.cluster.model_copy(update={"tls": tls})})
