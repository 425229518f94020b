"""Every use that pierlib makes of Snakemake's undocumented parts. Each touches our own outputs alone.

Snakemake changes such parts in minor releases. So pyproject.toml allows no newer minor release than the one tested, and
tests/test_library_internals.py tests each of them. The documented ways do not serve, for these reasons:

- `onstart:` is not run in a module, nor when there is nothing to be done. It also comes after the jobs are chosen.
- `params` cannot have a damaged store made again. They are ignored where Snakemake has no record of the store.
  And a value that says "damaged" changes again after the repair, which causes a second run.
- `ensure` tests an output only just after its job.
- A marker file in place of a store would need no backup. But another workflow could not name the store as an input.
- `config` holds neither the study's folder, where its tables lie, nor the lines that an error must name.
"""

import os
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Any

from snakemake.io import IOFile
from snakemake.settings.types import DeploymentMethod

_SAME_TIME_S = 0.01  # two times of a file that differ by less than this are the same


def is_module(workflow: Any) -> bool:
    """Return whether the Snakefile that is being read is a `module` of another workflow."""
    return workflow.modifier.base_snakefile is not None


def with_module_prefix(workflow: Any, path: str) -> Path:
    """Return where a path in the Snakefile that is being read really lies: below its module's `prefix`, if any."""
    return Path(workflow.modifier.path_modifier.replace_prefix(path))


def command_line_config(workflow: Any) -> tuple[Sequence[Path], Mapping[str, Any]]:
    """Return the files that were given with `--configfile`, and the values that were given with `--config`."""
    return workflow.config_settings.configfiles, workflow.config_settings.config


def is_main_process(workflow: Any) -> bool:
    """Return whether this is the Snakemake that the user started, and not a copy that runs one job on a queue."""
    return bool(workflow.is_main_process)


def runs_jobs_locally(workflow: Any) -> bool:
    """Return whether Snakemake runs the jobs on this machine, and does not submit them to a queue."""
    return bool(workflow.local_exec)


def will_run_jobs(workflow: Any) -> bool:
    """Return whether this is a real run, and not `-n`, `--summary`, `--report` or the like, which must change nothing.

    The answer is known only once Snakemake has read the Snakefile and is choosing the jobs.
    """
    return workflow.executor_plugin is not None and not workflow.dryrun


def uses_conda(workflow: Any) -> bool:
    """Return whether the user has asked Snakemake to run the jobs in conda environments (`--sdm conda`)."""
    return DeploymentMethod.CONDA in workflow.deployment_settings.deployment_method


def force_rerun(workflow: Any, output: Path) -> None:
    """Have an output made again if the run needs it. Unlike `--forcerun`, this does not make the output a target."""
    workflow.dag.forcefiles.add(output.as_posix())


def recorded_params(workflow: Any, output: Path) -> str | None:
    """Return the `params` with which Snakemake last made an output, as one text, or None if it has no record."""
    record = workflow.persistence.metadata(IOFile(output.as_posix()))
    return " ".join(record.get("params") or ()) if record else None


def is_as_recorded(workflow: Any, output: Path) -> bool:
    """Return whether a file is the very one that Snakemake made, judged by the time at which it was last changed.

    Snakemake knows no settings of any other file, and would take that file to be up to date.
    """
    record = workflow.persistence.metadata(IOFile(output.as_posix()))
    return bool(record) and abs((record.get("endtime") or 0) - os.stat(output).st_mtime) < _SAME_TIME_S


def make_no_backups(workflow: Any, stores: Collection[Path]) -> None:
    """Stop Snakemake from copying these `update` outputs before a job, and from restoring them after a failed job.

    A job swaps its new store in only when it is complete, so the old store needs no copy.
    Snakemake's copy would double a store on disk, and is put back file by file.
    A copy that a killed run left would stop the next run, and a failed job on a queue would delete the old store.
    """
    persistence = workflow.persistence
    back_up, restore = persistence.backup_output, persistence.restore_output
    persistence.backup_output = lambda path: None if path in stores else back_up(path)
    persistence.restore_output = lambda path: path.exists() if path in stores else restore(path)
