"""Runs one job for a rule of the workflow."""

import argparse
import logging
import sys
from pathlib import Path

from pierlib.errors import InputError, messages
from pierlib.jobs.ownership import end_with_the_run
from pierlib.jobs.results import Results
from pierlib.jobs.sweep import make_store
from pierlib.jobs.workers import Workers
from pierlib.store.layout import VARIABLES


def run_job(results: Results, job: str, name: str | None, cores: int) -> None:
    """Run one job of the workflow, which computes a store or writes tables, charts or a page.

    `job` is the name of a store, or of a function in `publish`.
    `name` is the material's name, or None for a job that covers all materials.
    """
    with Workers(results, cores) as workers:
        if name and job in VARIABLES:
            make_store(results, name, job, workers)
            return
        from pierlib.jobs import publish

        if name and job == "charts":
            publish.charts(results, name, workers)
        elif name:
            getattr(publish, job)(results, name)
        else:
            getattr(publish, job)(results)
        print(f"{name} {job}: written" if name else f"{job}: written", flush=True)


def main() -> int:
    """Run the job that the command line names, and return the exit status: 0, 2 after an error, or 130 after Ctrl-C."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("job")
    parser.add_argument("material", nargs="?")
    parser.add_argument("--results", type=Path, required=True)
    parser.add_argument("--cores", type=int, default=1)
    parser.add_argument("--log", type=Path, required=True)
    arguments = parser.parse_args()
    sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    try:
        logging.basicConfig(filename=arguments.log, encoding="utf-8", format="%(asctime)s %(name)s %(message)s")
        logging.captureWarnings(True)
        results = Results.of_run(arguments.results)
        end_with_the_run(results.state)
        run_job(results, arguments.job, arguments.material, arguments.cores)
    except (InputError, OSError) as error:
        logging.exception("the job failed")
        print(*messages(error), sep="\n", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return 0


if __name__ == "__main__":
    sys.exit(main())
