"""Small studies, and ways to run them."""

import re
import subprocess
import sys
import time
from pathlib import Path

import xarray as xr
import yaml
from distributed import LocalCluster

from pierlib.jobs.__main__ import run_job
from pierlib.jobs.results import Results
from pierlib.study.reading import read_study

ROOT = Path(__file__).parents[1]
PIERLIB = [sys.executable, "-m", "pierlib"]
GRID = {"PN": [0.2], "Pw": [0.04, 0.2, 0.4, 0.7, 1.0], "Pt": [8], "Pb": [2.7], "xi": [0.0025, 0.0075]}
JOBS_OF = {"sweep": ["sections", "curves"], "safety_map": ["safety"]}
SNAKEMAKE = [sys.executable, "-m", "snakemake"]


def cluster_in_process(n_workers=1, protocol="tcp://", **more):
    """On loopback; it needs no time to start."""
    unreadable_notes = {
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
        "worker_dashboard_address": "127.0.0.1:0",
    }
    return LocalCluster(
        n_workers=n_workers, threads_per_worker=1, processes=False, protocol=protocol, **unreadable_notes, **more
    )


def write_study(folder, grid=None, **keys):
    """A study of one chart, with any key changed."""
    folder.mkdir(parents=True, exist_ok=True)
    study = {"grid": GRID | (grid or {}), "tables": {"PN": [0.2], "Pw": [0.04, 1.0]}, "safety_map": False} | keys
    (folder / "study.yaml").write_text(yaml.safe_dump(study, allow_unicode=True), encoding="utf-8")
    return folder / "study.yaml"


def results_of(folder, **keys):
    return Results(read_study([write_study(folder, **keys)]), folder / "results")


def run_stages(results, *rules):
    """The jobs of these rules, or of all, in this process and without Snakemake."""
    study = results.study
    wanted = {job for rule in rules for job in JOBS_OF.get(rule, [rule])}
    jobs = [(job, name) for job in (*study.stores, "tables", "charts", "atlas") for name in study.materials]
    jobs += [("comparison", None)] * (len(study.materials) > 1) + [("index", None)]
    for job, name in jobs:
        if not rules or job in wanted:
            run_job(results, job, name, 1)


def pierlib(*words, cwd=ROOT, status=0, prefix=()):
    command = [*prefix, *PIERLIB, *map(str, words)]
    done = subprocess.run(command, cwd=cwd, capture_output=True, encoding="utf-8", timeout=900)
    assert done.returncode == status, done.stdout + done.stderr
    assert "Traceback" not in done.stderr
    return done


def snakemake(*words, cwd, status=0, snakefile=ROOT / "Snakefile"):
    """All that plain Snakemake prints."""
    command = [*SNAKEMAKE, *map(str, words), "--snakefile", snakefile]
    done = subprocess.run(command, cwd=cwd, capture_output=True, encoding="utf-8", timeout=600)
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout + done.stderr


def counts(told):
    """The blocks computed, the blocks reused and the new cells that a run tells of, by store, over all materials."""
    found = {}
    for store, *numbers in re.findall(r"(\w+): (\d+) blocks computed, (\d+) reused; (\d+) new cells", told):
        found[store] = tuple(a + int(b) for a, b in zip(found.get(store, (0, 0, 0)), numbers, strict=True))
    return found


def assert_same_stores(one, other, stores=("sections", "curves"), material="C30-B500"):
    """But for their checksums, which depend on how they are cut into chunks."""
    for store in stores:
        both = [xr.open_zarr(folder / material / f"{store}.zarr").load() for folder in (one, other)]
        xr.testing.assert_identical(*(each.assign_attrs(checksums="") for each in both))


def wait_for(condition, seconds=300):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
    return found
