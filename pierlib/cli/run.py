"""`pierlib run`: validate a study, run Snakemake on our Snakefile, and report a failure in plain words."""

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

_MIN_FREE_BYTES = 5_000_000  # with less, Snakemake cannot even report a failure
_USUAL_MAX_CORES = 8
_STOPPING_S = 5  # the time that Snakemake is given to stop after Ctrl-C


def _cores(text: str) -> int:
    """Return the value of `--cores` as a number, or refuse it if it is not a whole number from 1 to 10 000."""
    if not text.isdecimal() or not 0 < int(text) <= 10_000:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number of cores")
    return int(text)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the arguments of `pierlib run` to its parser."""
    parser.add_argument("--config", metavar="FILE", type=Path, help="a study in YAML; omitted keys keep their defaults")
    parser.add_argument(
        "--out", metavar="DIR", type=Path, default="results", help="the results folder (default: results)"
    )
    parser.add_argument("--cores", metavar="N", type=_cores, help="the number of cores to use (default: all, up to 8)")
    parser.add_argument(
        "snakemake",
        metavar="-- SNAKEMAKE_ARGS",
        nargs="*",
        help="arguments for Snakemake, such as -n, a result's path, or --profile slurm",
    )


def _working_folder(out: Path) -> Path:
    """Return the folder in which Snakemake runs and keeps its record, for the results folder `out`.

    For a folder named `results` this is its parent. Plain `snakemake` runs there too, so both keep one record.
    For any other name, or if the parent cannot be written, it is the results folder itself.
    """
    return out.parent if out.name == "results" and os.access(out.parent, os.W_OK) else out


def _with_paths_for_snakemake(words: list[str], out: Path, profiles: Path) -> list[str]:
    """Return the user's arguments for Snakemake, with their paths changed to suit Snakemake's own working folder.

    A target within the results folder `out` becomes relative, and the file of `--report` becomes absolute.
    `--profile slurm` becomes the path of our own profile in the folder `profiles`.
    """
    passed: list[str] = []
    for word in words:
        flag, equals, value = word.partition("=")
        for part in [flag, value] if equals and flag in ("--profile", "--report") else [word]:
            previous, path = passed[-1] if passed else "", Path(os.path.abspath(part))
            if previous == "--profile":
                part = str(profiles / part) if part == "slurm" else part
            elif previous == "--report" and not part.startswith("-"):
                part = str(path)
            elif out in path.parents and os.sep in os.path.normpath(part):
                part = path.relative_to(_working_folder(out)).as_posix()
            passed.append(part)
    return passed


def _default_cores(words: list[str]) -> int | None:
    """Return the number of cores to use if `--cores` is not given: all of the machine's, up to 8.

    Return None if the user's arguments for Snakemake have a profile or `--jobs`, since those set the cores.
    """
    if any(word in ("--profile", "--jobs") or word.startswith(("--jobs=", "-j")) for word in words):
        return None
    from dask.system import CPU_COUNT

    return min(int(CPU_COUNT), _USUAL_MAX_CORES)


def _refuse_mistakes(words: list[str]) -> None:
    """Raise an InputError for arguments after `--` that would be ignored or would fail in an obscure way."""
    if words and words[0].endswith((".yaml", ".yml")):
        raise InputError(f"give the study as --config {words[0]}")
    if any(word.startswith("--config") for word in words):
        raise InputError("give the study with --config before the --, and every setting in that file")
    if {"slurm", "--profile=slurm", "--executor=slurm"} & set(words) and " " in sys.executable:
        raise InputError(
            f"{sys.executable}: Snakemake's SLURM jobs cannot start a Python whose path has a space. Install pierlib "
            "elsewhere, or use cluster.kind: slurm"
        )


def _snakemake(words: list[str], environment: dict[str, str], error_file: IO[bytes] | None) -> int:
    """Run Snakemake with these arguments and further environment variables, and return its exit status.

    Its standard error goes to `error_file`, or to ours if that is None.
    `error_file` must not be a pipe: if this process were killed, Snakemake would hang on writing to it.
    """
    command = [sys.executable, "-P", "-m", "snakemake", *words]
    snakemake = subprocess.Popen(command, env=os.environ | environment, stderr=error_file)
    try:
        return snakemake.wait()
    except KeyboardInterrupt:  # from a terminal it reaches Snakemake too; if not, Snakemake ends when we do
        with suppress(subprocess.TimeoutExpired):
            snakemake.wait(_STOPPING_S)
        raise


def run(arguments: argparse.Namespace) -> int:
    """Run the study's workflow, and return the exit status 0. A failure raises an InputError that gives its causes.

    Snakemake's own messages are shown only if the user passes arguments to it, or if nothing else explains a failure.
    """
    from pierlib.jobs.ownership import FOLDER, PARENT, STUDY
    from pierlib.jobs.results import STATE
    from pierlib.study.reading import HOME, read_study

    _refuse_mistakes(arguments.snakemake)
    study = read_study([arguments.config] if arguments.config else [])
    out = Path(os.path.abspath(arguments.out))
    out.mkdir(parents=True, exist_ok=True)
    if shutil.disk_usage(out).free < _MIN_FREE_BYTES:
        raise InputError(f"{arguments.out}: no space is left on its disk")

    user_arguments = _with_paths_for_snakemake(arguments.snakemake, out, HOME / "workflow" / "profiles")
    cores = arguments.cores or _default_cores(user_arguments)
    our_arguments = ["--cores", str(cores)] if cores else []  # of two values for one flag, Snakemake takes the later
    our_arguments += ["--workflow-profile", str(HOME / "profiles" / "default"), "--snakefile", str(HOME / "Snakefile")]
    our_arguments += ["--directory", str(_working_folder(out))]
    with tempfile.TemporaryDirectory() as scratch, tempfile.TemporaryFile() as error_file:
        Path(scratch, "study.json").write_text(study.model_dump_json(), encoding="utf-8")
        prefix = "" if _working_folder(out) == out else "results/"
        environment = {STUDY: str(Path(scratch, "study.json")), FOLDER: prefix, PARENT: str(os.getpid())}
        status = _snakemake([*our_arguments, *user_arguments], environment, None if user_arguments else error_file)
        error_file.seek(0)
        error_text = error_file.read().decode(errors="replace")

    if status:
        lines = error_text.splitlines()
        causes = dict.fromkeys(line.removeprefix("pierlib: ") for line in lines if line.startswith("pierlib: "))
        if not causes:  # Snakemake alone knows what failed
            print(error_text, end="", file=sys.stderr)
        logs = arguments.out / STATE / "logs"
        raise InputError([*causes, f"the run failed; finished blocks are kept, and logs are in {logs}"])
    if "Nothing to be done" in error_text:
        print("Nothing to be done: 0 blocks computed, and every result is up to date.")
    if not user_arguments:
        print(f"Open {arguments.out / 'index.html'}")
    return 0
