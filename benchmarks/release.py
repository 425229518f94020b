"""An earlier release, taken from git, for a benchmark to run beside today's code with the same Python and libraries."""

import io
import os
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parents[1]
COMMITS = {"1.0.0": "5cbbf69", "1.1.0": "92c8795"}


def release_folder(version: str = "1.0.0") -> Path:
    """The source of a release. It is kept in build/, so that its solvers are compiled only once."""
    folder, commit = ROOT / "build" / f"pierlib-{version}", COMMITS[version]
    if not folder.is_dir():
        archive = subprocess.run(["git", "archive", "--format=zip", commit], cwd=ROOT, capture_output=True)
        if archive.returncode:
            sys.exit(f"This benchmark needs a git clone that has commit {commit}: {archive.stderr.decode().strip()}")
        folder.parent.mkdir(exist_ok=True)
        unpacked = tempfile.mkdtemp(dir=folder.parent)
        zipfile.ZipFile(io.BytesIO(archive.stdout)).extractall(unpacked)
        os.rename(unpacked, folder)
    return folder


def using(source: Path) -> dict[str, Any]:
    """The arguments of `subprocess.run` or `Popen` under which `import pierlib` finds ROOT or `release_folder()`."""
    return {"cwd": source, "env": os.environ | {"PYTHONPATH": str(source)}}


def python(source: Path, *words: object) -> str:
    """What Python prints, given these arguments and the pierlib in `source`. It must succeed."""
    command = [sys.executable, *map(str, words)]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8", **using(source)).stdout
