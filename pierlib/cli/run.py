"""`pierlib run`: Snakemake on our Snakefile, with the study validated first and a failure told in plain words."""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import IO

from pierlib.errors import InputError

_MIN_FREE = 5_000_000  # bytes, without which Snakemake cannot even report a failure
_USUAL_MAX_CORES = 8
_STOPPING_S = 5


def _cores(text: str) -> int:
    if not text.isdecimal() or not 0 < int(text) <= 10_000:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number of cores")
    return int(text)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--config", metavar="FILE", type=Path, help="a study in YAML; it needs only what differs")
    parser.add_argument("--out", metavar="DIR", type=Path, default="results", help="the results folder (results)")
    parser.add_argument("--cores", metavar="N", type=_cores, help="how many to use (all, up to 8)")
    parser.add_argument(
        "snakemake", metavar="-- SNAKEMAKE_ARGS", nargs="*", help="such as -n, a result's path, or --profile slurm"
    )


def _working_folder(out: Path) -> Path:
    """Snakemake's. For a folder named `results` it is where plain `snakemake` runs, so that both keep one record."""
    return out.parent if out.name == "results" and os.access(out.parent, os.W_OK) else out


def _passed_on(words: list[str], out: Path, profiles: Path) -> list[str]:
    """The user's words, with paths as Snakemake needs them in its own working folder."""
    passed: list[str] = []
    for word in words:
        flag, equals, value = word.partition("=")
        for part in [flag, value] if equals and flag in ("--profile", "--report") else [word]:
            before, path = passed[-1] if passed else "", Path(os.path.abspath(part))
            if before == "--profile":
                part = str(profiles / part) if part == "slurm" else part
            elif before == "--report" and not part.startswith("-"):
                part = str(path)
            elif out in path.parents and os.sep in os.path.normpath(part):
                part = path.relative_to(_working_folder(out)).as_posix()
            passed.append(part)
    return passed


def _default_cores(words: list[str]) -> int | None:
    """None where a profile or `--jobs` sets them."""
    if any(word in ("--profile", "--jobs") or word.startswith(("--jobs=", "-j")) for word in words):
        return None
    from dask.system import CPU_COUNT

    return min(int(CPU_COUNT), _USUAL_MAX_CORES)


def _refuse_mistakes(words: list[str]) -> None:
    if words and words[0].endswith((".yaml", ".yml")):
        raise InputError(f"give the study as --config {words[0]}")
    if any(word.startswith("--config") for word in words):
        raise InputError("give the study with --config before the --, and every setting in that file")
    if {"slurm", "--profile=slurm", "--executor=slurm"} & set(words) and " " in sys.executable:
        raise InputError(
            f"{sys.executable}: Snakemake's SLURM jobs cannot start a Python whose path has a space. Install pierlib "
            "elsewhere, or use cluster.kind: slurm"
        )


def _snakemake(words: list[str], environment: dict[str, str], talk: IO[bytes] | None) -> int:
    """Its exit status. `talk` is a file, and never a pipe, on which Snakemake would hang once we were killed."""
    command = [sys.executable, "-P", "-m", "snakemake", *words]
    snakemake = subprocess.Popen(command, env=os.environ | environment, stderr=talk)
    try:
        return snakemake.wait()
    except KeyboardInterrupt:  # from a terminal it reaches Snakemake too; if not, Snakemake ends when we do
        with suppress(subprocess.TimeoutExpired):
            snakemake.wait(_STOPPING_S)
        raise


def run(arguments: argparse.Namespace) -> int:
    from pierlib.jobs.ownership import FOLDER, PARENT, STUDY
    from pierlib.jobs.results import STATE
    from pierlib.study.reading import HOME, read_study

    _refuse_mistakes(arguments.snakemake)
    study = read_study([arguments.config] if arguments.config else [])
    out = Path(os.path.abspath(arguments.out))
    out.mkdir(parents=True, exist_ok=True)
    if shutil.disk_usage(out).free < _MIN_FREE:
        raise InputError(f"{arguments.out}: no space is left on its disk")

    theirs = _passed_on(arguments.snakemake, out, HOME / "workflow" / "profiles")
    cores = arguments.cores or _default_cores(theirs)
    ours = ["--cores", str(cores)] if cores else []  # of two values for one flag, Snakemake takes the later
    ours += ["--workflow-profile", str(HOME / "profiles" / "default"), "--snakefile", str(HOME / "Snakefile")]
    ours += ["--directory", str(_working_folder(out))]
    with tempfile.TemporaryDirectory() as scratch, tempfile.TemporaryFile() as talk:
        Path(scratch, "study.json").write_text(study.model_dump_json(), encoding="utf-8")
        prefix = "" if _working_folder(out) == out else "results/"
        environment = {STUDY: str(Path(scratch, "study.json")), FOLDER: prefix, PARENT: str(os.getpid())}
        status = _snakemake([*ours, *theirs], environment, None if theirs else talk)
        talk.seek(0)
        told = talk.read().decode(errors="replace")

    if status:
        lines = told.splitlines()
        causes = dict.fromkeys(line.removeprefix("pierlib: ") for line in lines if line.startswith("pierlib: "))
        if not causes:  # Snakemake alone knows what failed
            print(told, end="", file=sys.stderr)
        logs = arguments.out / STATE / "logs"
        raise InputError([*causes, f"the run failed; finished blocks are kept, and logs are in {logs}"])
    if "Nothing to be done" in told:
        print("Nothing to be done: 0 blocks computed, and every result is up to date.")
    if not theirs:
        print(f"Open {arguments.out / 'index.html'}")
    return 0
