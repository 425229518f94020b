"""The general method on seeded random piers, tapered and very slender ones among them, beside OpenSeesPy.

The reference is a converged model of force-based fibre elements. Speed is compared with the coarsest model that is
within 1 % on nine piers in ten, which pierlib must be too. The concrete takes no tension, as a fibre model cannot cap
its stiffening at the failure moment.
"""

from collections.abc import Iterator

import numpy as np

from benchmarks import opensees
from benchmarks.opensees import Fineness
from benchmarks.timing import cpu_seconds, is_quick
from pierlib.general.imposed_displacement import demand_of
from pierlib.general.pier_model import PierModel
from pierlib.general.staged_pushes import H_MAX, H_ULS, U_ULS, scenarios
from pierlib.pier.case import Case
from pierlib.pier.model import Pier
from pierlib.pier.parameters import load_at_unit_PN, slenderness
from pierlib.pier.reinforcement import Steel

_CONVERGED, _FINEST = Fineness(100, 12, 48, 48, 40), Fineness(100, 12, 48, 192, 30)
_LADDER = [
    Fineness(*sizes)
    for sizes in ((24, 2, 8, 6, 10), (24, 2, 8, 10, 15), (32, 4, 12, 14, 20), (40, 6, 16, 20, 25), (60, 8, 24, 28, 30))
]
_HALVINGS = 8


def random_piers(count: int, seed: int = 1) -> Iterator[tuple[Pier, Steel]]:
    """A third are tapered, and half have reinforcement that falls with height. ξ runs from 0.05 to 3 %."""
    random = np.random.default_rng(seed)
    for number in range(count):
        depth = random.uniform(1.8, 4)
        sizes = {"depth_m": depth, "width_m": depth * random.uniform(1.5, 3), "wall_m": depth / random.uniform(6, 12)}
        if number % 3 == 0:
            sizes |= {f"top_{name}": sizes[name] * random.uniform(0.65, 0.95) for name in ("depth_m", "width_m")}
        pier = Pier.model_validate(
            sizes
            | dict.fromkeys(("distance_m", "eps_temperature", "eps_shrinkage", "eps_creep", "lean"), 0)
            | {"name": str(number + 1), "height_m": 10, "permanent_load_kN": 1e4, "design_load_kN": 4e6}
            | {"concrete": random.choice(["C30", "C40", "C50"]), "tension_stiffening": 0}
        )
        base, xi = pier.shape_at().geometry, np.exp(random.uniform(np.log(5e-4), np.log(0.03)))
        load = random.uniform(0.08, 0.5) * load_at_unit_PN(pier.shape_at(1.0).geometry, pier.material)
        height = np.sqrt(xi / slenderness(base, pier.material, load, 0.7))
        pier = pier.model_copy(update={"height_m": height, "permanent_load_kN": load, "design_load_kN": load})
        omega = random.uniform(0.1, 0.9) * Case(pier).omega_at_unit_Pw(pier.shape_at())
        yield pier, Steel(omega, omega * (1 if number % 2 else random.uniform(0.3, 0.8)))


def _ours(pier: Pier, steel: Steel) -> tuple[np.ndarray, float]:
    """(u, H at failure, largest H), and the seconds that they take, with the sections' curves."""
    model = PierModel(Case(pier))
    given = model.columns(steel)[0], model.loads(0.0), demand_of(model), 0
    row = scenarios(*given)[0][0, 0]
    return row[[U_ULS, H_ULS, H_MAX]], cpu_seconds(lambda: [scenarios(*given) for _ in range(10)]) / 10


def main() -> None:
    piers = list(random_piers(9 if is_quick(__doc__) else 120))
    results, seconds = map(np.array, zip(*(_ours(*pier) for pier in piers), strict=True))

    def peer(fineness: Fineness, halvings: int) -> np.ndarray:
        return np.array([opensees.pushover(*p, fineness, u, halvings) for p, u in zip(piers, scales, strict=True)])

    scales = results[:, 0] * np.random.default_rng(2).uniform(0.9, 1.1, len(piers))  # no step lands on our answer
    exact = peer(_CONVERGED, _HALVINGS + 2)[:, :3]
    # H at failure passes through zero in a slender pier, so forces are measured against the largest one met.
    forces = np.abs(exact[:, 1:]).max(axis=1)
    size = np.column_stack([exact[:, 0], forces, forces])
    doubtful = np.flatnonzero(abs((results - exact) / size).max(axis=1) > 0.008)
    for i in doubtful:
        exact[i] = opensees.pushover(*piers[i], _FINEST, 1.03 * scales[i], _HALVINGS + 4)[:3]
    errors = (results - exact) / size
    print(f"{len(piers)} piers; the reference has {_CONVERGED.elements} elements, or {_FINEST.elements} for the")
    print(f"{len(doubtful)} that differed by over 0.8 %, where it converges slowly or stops early")
    for name, error in zip(("u at failure", "H at failure", "largest H"), errors.T, strict=True):
        print(f"{name:13} differs by {error.min():+.2%} to {error.max():+.2%}, median size {np.median(abs(error)):.2%}")
    for (pier, _), error in zip(piers, errors, strict=True):
        if abs(error).max() > 0.01:
            print(f"  pier {pier.name}, {pier.height_m:.0f} m: " + ", ".join(f"{e:+.2%}" for e in error))

    accuracy = np.quantile(abs(errors).max(axis=1), 0.9)
    for fineness in _LADDER:
        found = peer(fineness, _HALVINGS)
        theirs = np.quantile(abs((found[:, :3] - exact) / size).max(axis=1), 0.9)
        if theirs <= max(accuracy, 0.01):
            break
    print(f"pierlib   {1e3 * seconds.mean():7.2f} ms a pushover; 90 % of {len(piers)} piers within {accuracy:.2%}")
    print(f"OpenSees  {1e3 * found[:, 3].mean():7.2f} ms a pushover; 90 % within {theirs:.2%}, with {fineness}")
    print(f"pierlib is {found[:, 3].mean() / seconds.mean():.0f} times as fast")


if __name__ == "__main__":
    main()
