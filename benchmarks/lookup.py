"""Lookups in the default study's results: their accuracy against direct solution, and their speed beside 1.0.0."""

import tempfile
import time
from pathlib import Path

import numpy as np

from benchmarks.release import ROOT, python, release_folder
from benchmarks.timing import is_quick
from pierlib import Lookup
from pierlib.lookup.direct_solution import DimensionlessPier
from pierlib.pier.safety_criterion import CORRECTED
from pierlib.study.model import Study

_STUDY, _ROUNDS = Study(), 3
_TIMED = """
import sys, time, numpy, pierlib
lookup, points = pierlib.Lookup(sys.argv[1]), numpy.load(sys.argv[2])
lookup(*points[:, :10])
start = time.process_time()
found = lookup(*points)
print(time.process_time() - start)
numpy.save(sys.argv[3], found.Pw)
"""


def random_points(count: int, seed: int, study: Study = _STUDY) -> np.ndarray:
    """PN, Pt, Pb, xi, ua and ub, evenly over the grid, with displacements from trivial to more than any pier takes."""
    random, grid = np.random.default_rng(seed), study.grid
    axes = [random.uniform(nodes[0], nodes[-1], count) for nodes in (grid.PN, grid.Pt, grid.Pb, grid.xi)]
    ub = np.sqrt(axes[3] / axes[0]) * np.exp(random.uniform(np.log(0.01), np.log(0.3), count))
    return np.array([*axes, ub * (1 - study.assumptions.R) * random.uniform(0.7, 1.3, count), ub])


def accuracy(lookup: Lookup, points: np.ndarray, study: Study = _STUDY) -> tuple[np.ndarray, np.ndarray]:
    """By direct solution: the utilisation with the looked-up Pw, and that Pw less the direct one.

    With no feasible design the utilisation is 0, and the difference is infinite unless neither has one.
    """
    settings, a = study.settings(lookup.material), study.assumptions
    used, excess = [], []
    for (PN, Pt, Pb, *rest), Pw in zip(points.T.tolist(), lookup(*points).Pw, strict=True):
        xi, ua, ub = rest
        problem = DimensionlessPier(
            settings.geometry(Pt, Pb),
            settings.material,
            PN,
            xi,
            ua,
            ub,
            a.load_ratio,
            a.g,
            a.R,
            a.friction,
            settings.load_factor,
        )
        found, direct = np.inf if np.isnan(Pw) else Pw, problem.required()
        used.append(np.minimum(*problem.utilisations(np.array([Pw])))[: len(CORRECTED)].max() if found < np.inf else 0)
        excess.append(0 if found == direct else found - direct)
    return np.array(used), np.array(excess)


def speed(results: Path, count: int) -> None:
    """Both releases read the same store and points in turn, each in a process of its own."""
    sources = {"1.0.0": release_folder(), "today": ROOT}
    with tempfile.TemporaryDirectory() as folder:
        points = Path(folder) / "points.npy"
        np.save(points, random_points(count, seed=count))
        times: dict[str, list[float]] = {name: [] for name in sources}
        for _ in range(_ROUNDS):
            for name, source in sources.items():
                times[name].append(float(python(source, "-c", _TIMED, results, points, Path(folder) / f"{name}.npy")))
        old, new = (np.load(Path(folder) / f"{name}.npy") for name in sources)
    before, now = (min(each) for each in times.values())
    print(f"{count} lookups: {now:.2f} s, and {before:.2f} s in 1.0.0, a ratio of {now / before:.2f}")
    print(f"  their Pw differ by at most {np.nanmax(np.abs(new - old)):.1e}", end="; ")
    print(f"{np.sum(np.isnan(new) != np.isnan(old))} have a feasible design in one alone")

    flags = ["--pn=0.213", "--pt=7", "--pb=2.5", "--xi=0.71%", "--ua=0.008", "--ub=0.023", "--results", results]
    for name, source in sources.items():
        start = time.perf_counter()
        python(source, "-m", "pierlib", "lookup", *flags)
        print(f"one lookup from the command line, {name}: {time.perf_counter() - start:.2f} s")


def main() -> None:
    quick, results = is_quick(__doc__), ROOT / "build" / "results-1.0.0"  # which both releases can read
    python(release_folder(), "-m", "pierlib", "run", "--out", results)
    used, excess = accuracy(Lookup(results), random_points(200 if quick else 2000, seed=1))
    print(f"{len(used)} points: the largest utilisation is {used.max():.4f}")
    print(f"  within 0.02 of the direct Pw: {np.mean(np.abs(excess) <= 0.02):.1%}")
    print(f"  median excess {np.median(excess):.4f}, from {excess.min():.4f} to {excess[excess < np.inf].max():.4f}")
    print(f"  no feasible design though there is one: {np.isposinf(excess).sum()}")
    speed(results, 10**5 if quick else 10**6)


if __name__ == "__main__":
    main()
