"""What the Snakefile needs: the validated study, its paths and settings, and a prepared results folder."""

import os
import re
import shutil
import signal
import sys
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NoReturn

from snakemake.exceptions import WorkflowError

from pierlib.errors import InputError, messages
from pierlib.jobs import ownership, snakemake_internals
from pierlib.jobs.chart_files import FORMATS, Chart, charts_of
from pierlib.jobs.ownership import FOLDER, STUDY
from pierlib.jobs.results import STATE, Results
from pierlib.jobs.settings import settings_of_job
from pierlib.store.writing import set_aside
from pierlib.study.model import Study
from pierlib.study.reading import read_study, study_of_module
from pierlib.sweep import shared_cluster

_LEFT_BY_RELEASE_1_0 = ("blocks", "manifests", "receipts", ".snakemake")  # in the state folder, and of no more use
_CANCEL_S = 20  # the time that Snakemake is given to cancel its jobs on a queue


def _exit_with(error: InputError | OSError) -> NoReturn:
    """Print an error and end Snakemake. If the error were raised, Snakemake would show it with a traceback."""
    print(*messages(error), sep="\n", file=sys.stderr)
    sys.exit(1)


class Run:
    """One run of the workflow on one study, made from the Snakefile's `workflow` and `config`.

    Every path that it gives is relative, so that Snakemake takes no braces in a user's folder name for a wildcard.
    """

    def __init__(self, workflow: Any, config: Mapping[str, Any]) -> None:
        self._workflow = workflow
        self._is_main_process = snakemake_internals.is_main_process(workflow)
        self.is_module = snakemake_internals.is_module(workflow)
        self._prefix = "results/" if self.is_module else os.environ.get(FOLDER, "results/")
        folder = snakemake_internals.with_module_prefix(workflow, self._prefix)
        if not self.is_module and self._is_main_process and STUDY in os.environ:
            ownership.end_with_the_parent(self._cancel_jobs_and_end)
        os.environ[ownership.PARENT] = str(os.getpid())
        try:
            self._results = Results(self._read_study(config, folder), folder)
        except (InputError, OSError) as error:
            _exit_with(error)
        self.study = self._results.study
        self.materials = list(self.study.materials)
        self._is_prepared = False
        self._verified_stores: set[Path] = set()

    def _read_study(self, config: Mapping[str, Any], folder: Path) -> Study:
        """Return the validated study. Where it comes from depends on who started this Snakemake."""
        if not self._is_main_process and (folder / STATE / "study.json").exists():
            return Results.of_run(folder).study  # this is a job on a queue, and its run has saved the study
        if self.is_module:
            return study_of_module(config)
        if STUDY in os.environ:  # `pierlib run` has validated it
            return Study.model_validate_json(Path(os.environ[STUDY]).read_bytes())
        return read_study(*snakemake_internals.command_line_config(self._workflow))

    def _cancel_jobs_and_end(self) -> None:
        """End this Snakemake, because `pierlib run` has died. Jobs on a queue are cancelled first, as by Ctrl-C."""
        if not snakemake_internals.runs_jobs_locally(self._workflow):
            os.kill(os.getpid(), signal.SIGINT)
            time.sleep(_CANCEL_S)
        ownership.end_now()

    # What the rules are written with.

    def path(self, within_results: str) -> str:
        """Return the path by which a rule names a file of the results folder."""
        return self._prefix + within_results

    def log(self, name: str) -> str:
        """Return the path of a job's log file."""
        return self.path(f"{STATE}/logs/{name}.log")

    def material_pattern(self, shape: str | None = None) -> str:
        """Return a regular expression that matches the names of the study's materials, or of those of one shape."""
        names = [name for name, material in self.study.materials.items() if shape in (None, material.shape)]
        return "|".join(map(re.escape, names))

    def charts_by_shape(self) -> dict[str, list[Chart]]:
        """Return the charts of each shape in the study. Materials of one shape have the same list of charts."""
        return {material.shape: charts_of(self.study, name) for name, material in self.study.materials.items()}

    def chart_files(self, name: str, formats: tuple[str, ...] = FORMATS) -> list[str]:
        """Return the paths of all charts of the material `name`, in these file formats."""
        charts = charts_of(self.study, name)
        return [self.path(f"{name}/charts/{chart.file(ending)}") for chart in charts for ending in formats]

    def params(self, job: str) -> dict[str, Callable[..., Any]]:
        """Return a rule's `params`: each setting that its job depends on, and `python`, the command that starts it.

        Snakemake runs the rule again when a setting changes. It ignores a change of `python`, which takes `output`.
        """

        def setting(key: str) -> Callable[[Any], str]:
            return lambda wildcards: settings_of_job(self._results, job, wildcards.get("material")).get(key, "")

        def python(wildcards: Any, output: Any) -> list[str]:
            return [
                "python" if self.conda(wildcards) else sys.executable,
                "-P",
                "-m",
                "pierlib.jobs",
                f"--results={self._results.folder}",
            ]

        names = [None] if job in ("comparison", "index") else self.materials
        keys = {key: None for name in names for key in settings_of_job(self._results, job, name)}
        return {f"setting_{key}": setting(key) for key in keys} | {"python": python}

    def conda(self, wildcards: Any) -> str | None:
        """Return the name of the conda environment that environment.yml makes, if Snakemake is asked to use conda.

        Otherwise return None, so that conda need not be installed.
        """
        return "pierlib" if snakemake_internals.uses_conda(self._workflow) else None

    def cluster_threads(self, wildcards: Any) -> int:
        """Return the number of cores that Snakemake must reserve for a job that uses Dask.

        A job that starts a local cluster of its own needs them all. Any other only waits for workers, and needs one.
        """
        is_local = self._is_main_process and snakemake_internals.runs_jobs_locally(self._workflow)
        shares_the_runs_cluster = is_local and not self.is_module
        return 1 if shares_the_runs_cluster or self.study.cluster.kind != "local" else self._cores()

    def _cores(self) -> int:
        """Return the number of cores that Snakemake was given, or 1 if it was given none."""
        try:
            return int(self._workflow.cores)
        except WorkflowError:
            return 1

    def verify_before_use(self, store: str) -> Callable[[Any], list[str]]:
        """Return an input function that gives no file, but prepares the results folder and verifies a store.

        Snakemake calls an input function just when a run needs the rule, and before it decides what is up to date.
        It does so in a module too. No other hook has these properties: see snakemake_internals.py.
        """

        def verify(wildcards: Any) -> list[str]:
            try:
                self._prepare_once()
                self._rerun_if_unusable(wildcards.material, store)
            except (InputError, OSError) as error:
                _exit_with(error)
            return []

        return verify

    # What Snakemake cannot see for itself.

    def _rerun_if_unusable(self, name: str, store: str) -> None:
        """Have a material's store made again if it is damaged, or is out of date without Snakemake knowing so.

        A change of settings that Snakemake has a record of is left to Snakemake, which then names the setting.
        """
        path = self._results.store_path(name, store)
        if path in self._verified_stores or not self._is_main_process or not path.exists():
            return
        self._verified_stores.add(path)
        recorded = snakemake_internals.recorded_params(self._workflow, path)
        is_change_known = recorded is not None and self._results.store_key(name, store) not in recorded
        if not is_change_known and (fault := self._results.fault(name, store)):
            print(f"To be made again: {fault}", file=sys.stderr)
            snakemake_internals.force_rerun(self._workflow, path)

    def _published_files(self) -> list[Path]:
        """Return the study's tables, charts and pages that exist in the results folder: all results but the stores."""
        folder = self._results.folder
        files = [folder / file for file in ("index.html", "comparison.pdf", "comparison.png")]
        for name in self.materials:
            files += [folder / name / "atlas.pdf", folder / name / "errors.csv"]
            files += [*(folder / name).glob("tables/sections.*"), *(folder / name).glob("charts/chart-*")]
        return [file for file in files if file.exists()]

    def _prepare_once(self) -> None:
        """Prepare for the jobs, on the first call only.

        Snakemake's backups of the stores are turned off, and a real run takes the results folder.
        Any table, chart or page that is not the one that Snakemake made is marked to be made again.
        """
        if self._is_prepared:
            return
        self._is_prepared = True
        workflow, results = self._workflow, self._results
        stores = {results.store_path(name, store) for name in self.materials for store in self.study.stores}
        snakemake_internals.make_no_backups(workflow, stores)
        if not self._is_main_process:
            return
        if snakemake_internals.will_run_jobs(workflow):
            self._take_folder()
        for file in self._published_files():
            if not snakemake_internals.is_as_recorded(workflow, file):
                snakemake_internals.force_rerun(workflow, file)

    def _take_folder(self) -> None:
        """Lock the results folder for a real run, save the study there for the jobs, and offer them a Dask cluster.

        Results that this study does not have are removed or set aside, since they would otherwise stay and be stale.
        """
        results, cluster = self._results, self.study.cluster
        self._lock = ownership.claim(results.state)
        results.save_study()
        for leftover in _LEFT_BY_RELEASE_1_0:
            shutil.rmtree(results.state / leftover, ignore_errors=True)
        if len(self.materials) == 1:
            for ending in FORMATS:
                (results.folder / f"comparison.{ending}").unlink(missing_ok=True)
        if not self.study.safety_map:
            for name in self.materials:
                (results.folder / name / "errors.csv").unlink(missing_ok=True)
                if results.store_path(name, "safety").exists():
                    set_aside(results.store_path(name, "safety"))
        if not cluster.address:
            shared_cluster.offer(results.cluster_folder, cluster, cluster.workers or self._cores(), results.logs)
