"""Designing seeded random piers with every check, without wind and with it, beside release 1.1.0."""

from collections import Counter
from pathlib import Path

import numpy as np

from benchmarks import release
from benchmarks.timing import is_quick
from pierlib import Pier, design


def viaduct(count: int, seed: int = 1) -> list[Pier]:
    """Hollow piers from 10 to 50 m high and up to 900 m from the fixed point, no two alike."""
    random, piers = np.random.default_rng(seed), []
    for number in range(count):
        depth = random.uniform(2.2, 3.2)
        permanent = random.uniform(12_000, 24_000)
        given = {
            "name": f"P{number + 1}", "height_m": random.uniform(10, 50), "width_m": random.uniform(5.5, 7.5),
            "depth_m": depth, "wall_m": random.uniform(0.28, 0.36), "permanent_load_kN": permanent,
            "design_load_kN": permanent * random.uniform(1.5, 2), "distance_m": random.uniform(0, 900),
            "eps_temperature": 3e-4, "eps_shrinkage": 2.5e-4, "eps_creep": 3e-4,
        }  # fmt: skip
        piers.append(Pier.model_validate(given))
    return piers


# Each timing has a process of its own, which has designed a few piers already. Its helpers' start is in the time.
# It runs in the release's own folder too, so it adds the wind itself.
_TIMED = """
import sys, time
import numpy as np
from benchmarks.design import viaduct
from pierlib import Pier, design

def piers(count, seed):
    random, made = np.random.default_rng(seed), viaduct(count, seed)
    wind = lambda: {"transverse_force_kN": random.uniform(500, 1500), "transverse_wind_kN_m": random.uniform(5, 10)}
    return [Pier(**pier.model_dump(exclude_unset=True) | wind()) for pier in made] if sys.argv[2] == "True" else made

design(piers(20, 0))
timed = piers(int(sys.argv[1]), int(sys.argv[1]))
start = time.perf_counter()
design(timed)
print(time.perf_counter() - start)
"""


def _seconds(source: Path, count: int, has_wind: bool = False) -> float:
    return float(release.python(source, "-c", _TIMED, count, has_wind))


def main() -> None:
    count = 300 if is_quick(__doc__) else 1000
    for has_wind, rounds in ((False, 3), (True, 1)):  # in turns, so that a busy spell of the machine slows both alike
        sources = release.release_folder("1.1.0"), release.ROOT
        before, now = np.min([[_seconds(source, count, has_wind) for source in sources] for _ in range(rounds)], axis=0)
        words = "with wind" if has_wind else "without wind"
        print(f"{count} piers {words}: {now:.1f} s, against {before:.1f} s in 1.1.0: {now / before:.2f} times")
    if count == 1000:
        few, many = (_seconds(release.ROOT, each) for each in (500, 5000))
        print(f"5000 piers: {many:.0f} s, {many / few:.1f} times as long as 500")
    print("of 100 piers without wind, set by:", dict(Counter(found.governs for found in design(viaduct(100)))))


if __name__ == "__main__":
    main()
