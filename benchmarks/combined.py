"""Wind and the deck's displacement together, beside a fibre model in OpenSeesPy: agreement, and speed.

Seeded piers of every shape stand on springs and under a sliding bearing. They are compared where the deck leaves them,
and at failure on a seized bearing. `--write` keeps OpenSees's figures for tests/validation/test_combined.py.
"""

import argparse
import json
from collections.abc import Iterator
from typing import Any

import numpy as np

from benchmarks.combined_cases import NO_MOVEMENT, UPRIGHT_BOX, differences, our_failure
from benchmarks.fibre_pier import Concrete, FibrePier, Fineness
from benchmarks.release import ROOT
from benchmarks.timing import cpu_seconds
from pierlib.pier.model import Pier
from pierlib.sizing.check import given_steel

_KEPT = ROOT / "tests" / "validation" / "combined-opensees.json"
_CONVERGED = Fineness(24, 44, 30)
_LADDER = [Fineness(6, 10, 6), Fineness(8, 14, 8), Fineness(10, 18, 8), Fineness(12, 24, 10), Fineness(16, 32, 12)]
_SHAPES = ("box", "tapered box", "rectangle", "tube", "circle", "polygon")


def seeded_piers(count: int) -> Iterator[Pier]:
    """Every other one of each shape stands on springs. One in four has tension stiffening, and then ample bars."""
    for number in range(count):
        random, kind = np.random.default_rng(number), _SHAPES[number % 6]
        depth = random.uniform(1.8, 3.5)
        width = depth if kind in ("tube", "circle") else depth * random.uniform(1.2, 2.6)
        given: dict[str, Any] = {"diameter_m": depth} if width == depth else {"depth_m": depth, "width_m": width}
        given |= {"bar_axis_m": 0.07} | (
            {"wall_m": random.uniform(0.28, 0.4)} if kind.endswith(("box", "tube")) else {}
        )
        if kind == "tapered box":
            given |= {"top_depth_m": 0.8 * depth, "top_width_m": 0.85 * width}
        if kind == "polygon":
            outline = [(0, 0), (width, 0), (0.9 * width, depth), (0.25 * width, 0.85 * depth)]
            given = {"section": {"outline_m": outline, "bar_axis_m": 0.08}}
        height, has_tension = depth * random.uniform(5, 12), number // 6 % 4 == 3
        given |= NO_MOVEMENT | {"name": f"{kind} {number}", "shape": kind.split()[-1], "height_m": height}
        shape = Pier(**given, permanent_load_kN=100, design_load_kN=100).shape_at()
        load = random.uniform(0.1, 0.35) * 20e3 * shape.geometry.area
        force, ratio = (
            random.uniform(0.05, 0.2) * load * width / height,
            random.uniform(0.012 if has_tension else 0.005, 0.02),
        )
        given |= {
            "permanent_load_kN": load, "design_load_kN": load, "tension_stiffening": 20 * has_tension,
            "reinforcement_cm2_m": 1e4 * ratio * shape.geometry.area / shape.midline, "lean": random.uniform(0, 0.005),
            "transverse_force_kN": force, "transverse_moment_kNm": random.uniform(0, 0.15) * force * height,
            "transverse_wind_kN_m": random.uniform(0, 0.4) * force / height, "friction": random.uniform(0.02, 0.06),
            "longitudinal_wind_kN_m": random.uniform(0, 0.3) * force / height,
        }  # fmt: skip
        if number // 6 % 2:
            stiffness = 33e6 * shape.geometry.inertia / height * random.uniform(3, 20)
            given |= {
                "foundation_stiffness_kNm_rad": stiffness,
                "transverse_foundation_stiffness_kNm_rad": 3 * stiffness,
            }
        yield Pier.model_validate(given)


def _in_the_wind(model: FibrePier, sliding_force: float) -> None:
    pier, concrete = model.pier, Concrete(has_tension=model.pier.tension_stiffening > 0)
    loads = pier.transverse_force_kN, pier.transverse_moment_kNm, pier.transverse_wind_kN_m, pier.longitudinal_wind_kN_m
    stands = model.stand(
        given_steel(pier), (pier.permanent_load_kN, 1.0), model.inclined(pier.lean, 0), sliding_force, concrete
    )
    if not (stands and model.blow(*(load or 0.0 for load in loads))):
        raise RuntimeError(f"in OpenSees, {pier.name} does not carry its wind")


def their_failure(model: FibrePier, about: float) -> tuple[float, float]:
    """The displacement at failure, which is expected to be about `about`, and the largest force."""
    _in_the_wind(model, np.inf)
    u, met = model.push(1.3 * about)
    return u, max(state.force for state in met)


def theirs(pier: Pier, fineness: Fineness) -> dict[str, Any]:
    """The state once the deck has gone a part of the way to our failure. With no tension, the failure too."""
    model, failure = FibrePier(pier, fineness), our_failure(pier).u_uls
    random = np.random.default_rng(int(pier.name.split()[-1]) + 1000)
    _in_the_wind(model, (pier.friction or 0.0) * pier.permanent_load_kN + 0.2 * (pier.transverse_force_kN or 0.0))
    deck = round(random.uniform(0.05, 0.85) * failure, 4)
    if model.push(deck)[0] < deck:
        raise RuntimeError(f"OpenSees did not converge on {pier.name}")
    found = {"deck": deck} | model.state()._asdict()
    if not pier.tension_stiffening:
        found["u_failure"], found["largest_force"] = their_failure(model, failure)
    return found


def speed(reference: Fineness) -> None:
    """OpenSees has the coarsest model that comes within 1 % of its converged one."""
    pier = Pier.model_validate(UPRIGHT_BOX)
    ours = our_failure(pier)
    exact = np.array(their_failure(FibrePier(pier, reference), ours.u_uls))
    print(
        f"one push: u = {ours.u_uls:.3f} m and H = {ours.H_max:.0f} kN; in OpenSees {exact[0]:.3f} and {exact[1]:.0f}"
    )
    models = (FibrePier(pier, fineness) for fineness in _LADDER)
    model = next(each for each in models if abs(their_failure(each, ours.u_uls) / exact - 1).max() < 0.01)
    times = []
    for _ in range(7):
        model.seconds = 0.0
        their_failure(model, ours.u_uls)
        times.append((cpu_seconds(lambda: [our_failure(pier) for _ in range(10)]) / 10, model.seconds))
    mine, other = np.min(times, axis=0)
    print(
        f"  pierlib {1e3 * mine:.2f} ms, OpenSees {1e3 * other:.0f} ms with {model.fineness}: {other / mine:.0f} times"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="a small trial, whose figures are rough")
    parser.add_argument("--write", action="store_true", help="keep OpenSees's figures for the tests")
    arguments = parser.parse_args()
    count, fineness = (6, _LADDER[-1]) if arguments.quick else (48, _CONVERGED)
    found = [(pier, theirs(pier, fineness)) for pier in seeded_piers(count)]
    compared = [differences(pier, figures) for pier, figures in found]
    sliding = sum(figures["u"] < 0.99 * figures["deck"] for _, figures in found)
    print(f"{count} piers, of which {sliding} slide")
    for name in compared[0]:
        each = np.abs([row[name] for row in compared if name in row])
        print(f"{name:14} differs by {np.median(each):.2%} in the median, and by {each.max():.2%} at most")
    if arguments.write:
        rows = (
            json.dumps({"pier": pier.model_dump(mode="json", exclude_unset=True)} | figures) for pier, figures in found
        )
        _KEPT.write_text("[\n" + ",\n".join(rows) + "\n]\n", encoding="utf-8")
    speed(fineness if not arguments.quick else _CONVERGED)


if __name__ == "__main__":
    main()
