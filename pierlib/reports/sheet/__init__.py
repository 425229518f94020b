"""The reports on piers and viaducts: a calculation sheet in HTML, or the results as a table."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pierlib.atomic import write_file
from pierlib.errors import InputError
from pierlib.pier.model import Pier
from pierlib.readers.job import Job
from pierlib.reports.export import PAGES, check_report
from pierlib.reports.results_table import write_results

if TYPE_CHECKING:
    from pierlib.bridge.solution import Solution

Watch = Callable[[Iterable[Any], int], Iterable[Any]]  # takes items and their count, and may show their progress

MAX_PIERS = 200  # in a sheet, which takes about three pages a pier


def check_target(path: Path, source: Path, piers: int) -> None:
    """Raise an InputError if a report on this number of piers could not be written to `path`."""
    check_report(path, source)
    if path.suffix.lower() in PAGES and piers > MAX_PIERS:
        raise InputError(f"--report {path}: a sheet holds {MAX_PIERS} piers, not {piers}; split them, or write .xlsx")


def _sheet_data(piers: Sequence[Pier], results: Sequence[Any], watch: Watch | None) -> list[Any]:
    """Return the data that the sheet prints for each pier. Many piers are shared among processes."""
    from pierlib.sizing.calculation import for_the_sheet
    from pierlib.sizing.parallel import solve_each

    parts = solve_each(for_the_sheet, list(zip(piers, results, strict=True)))
    return list(watch(parts, len(piers)) if watch else parts)


def write_report(
    path: Path,
    source: str,
    piers: Sequence[Pier],
    results: Sequence[Any],
    job: Job | None = None,
    notes: Sequence[str] = (),
    watch: Watch | None = None,
) -> None:
    """Write the piers' designs, checks or diagrams as a calculation sheet or a table, according to the file's ending.

    `source` is the name of the input file, and `notes` say how it was read. `watch` may show the progress.
    """
    if path.suffix.lower() not in PAGES:
        write_results(path, piers, results, job)
        return
    from pierlib.reports.sheet.page import Source, piers_page

    write_file(path, piers_page(Source(source, job or Job(), notes), _sheet_data(piers, results, watch)))


def write_viaduct_sheet(
    path: Path,
    source: str,
    solution: "Solution",
    job: Job | None = None,
    notes: Sequence[str] = (),
    watch: Watch | None = None,
) -> None:
    """Write the calculation sheet of a solved viaduct and its piers. The other arguments are as in `write_report`."""
    from pierlib.reports.sheet.page import Source, viaduct_page

    results = [support for support in solution.result.supports if support.name in solution.piers]
    parts = _sheet_data([solution.piers[result.name] for result in results], results, watch)
    write_file(path, viaduct_page(Source(source, job or Job(), notes), solution, parts))
