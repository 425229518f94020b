"""The reinforcement that `design` gives ordinary piers in the wind, beside what an OpenSeesPy fibre model requires.

The model takes pierlib's amplified loads, displacements and creep ratios, and nothing else. Its bars are constant.
It must be stable as an unbraced cantilever, and take the deck's displacement in scenarios A and B, or slide first.
It makes no check of shear or of the SLS. `--write` keeps its figures for tests/validation/test_combined.py.
"""

import argparse
import json
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from typing import Any

import numpy as np

from benchmarks.fibre_pier import Concrete, FibrePier, Fineness
from benchmarks.release import ROOT
from pierlib import Pier, design
from pierlib.checks.reinforced import Reinforced
from pierlib.general.combinations import effective_creep, movements
from pierlib.general.pier_model import AMPLIFIED, DESIGN, PERMANENT, AxialLoad
from pierlib.pier.reinforcement import Steel
from pierlib.sizing.results import Design

_KEPT = ROOT / "tests" / "validation" / "windy-steel-opensees.json"
_FINENESS = Fineness(10, 18, 8)
_ATTEMPTS = ((1, 1.0), (3, 1.0), (2, 0.997), (1, 0.994), (5, 0.99))  # a divisor of the steps, and a share of the steel
_TOLERANCE = 0.01  # of the required reinforcement


def ordinary_piers(count: int) -> Iterator[Pier]:
    """Boxes and tubes of a motorway viaduct with spans of 40 to 70 m, under a factored wind of 1.5 to 3.5 kN/m²."""
    for number in range(count):
        random = np.random.default_rng(500 + number)
        height, span, pressure = random.uniform(18, 60), random.uniform(40, 70), random.uniform(1.5, 3.5)
        depth = max(height / random.uniform(10, 15), 2.2)
        section = {"depth_m": depth, "width_m": max(random.uniform(5, 7), 1.2 * depth)}
        if number % 4 == 3:
            section = {"diameter_m": 1.5 + depth}
        permanent = span * random.uniform(230, 330)
        given: dict[str, Any] = {
            "height_m": height, "wall_m": random.uniform(0.3, 0.4), "bar_axis_m": 0.07, "permanent_load_kN": permanent,
            "design_load_kN": permanent * random.uniform(1.6, 1.9), "distance_m": random.uniform(100, 700),
            "transverse_force_kN": 7 * span * pressure, "transverse_moment_kNm": 14 * span * pressure,
            "transverse_wind_kN_m": 1.3 * depth * pressure, **section,
        }  # fmt: skip
        rounded = {key: float(f"{value:.3g}") for key, value in given.items()}
        strains = {"eps_temperature": 3e-4, "eps_shrinkage": 2.5e-4, "eps_creep": 3e-4}
        shape = "tube" if "diameter_m" in section else "box"
        yield Pier.model_validate(
            {"name": f"{shape} {number}", "shape": shape, "concrete": "C35/45"} | rounded | strains
        )


class Verification:
    """The analyses of one pier, with or without the concrete's tension."""

    def __init__(self, pier: Pier, has_tension: bool) -> None:
        reinforced = Reinforced(pier, Steel(1.0, 1.0))
        self.pier, self.pier_model, self.has_tension = pier, reinforced.model, has_tension
        (self.combination,) = reinforced.combinations
        self.movement = movements(self.pier_model, self.combination, is_amplified=True)["B"]
        self.model = FibrePier(pier, _FINENESS)
        loads = [self.combination.load(pier, place) for place in (AMPLIFIED, PERMANENT, DESIGN)]
        self.cases = list(
            product((self._unbraced, self._short_term, self._long_term_then_short_term), loads, (True, False))
        )

    def _lean(self, is_across: bool) -> np.ndarray:
        return self.model.inclined(self.pier.lean * is_across, self.pier.lean * (not is_across))

    def _carries_wind(
        self, steel: Steel, load: AxialLoad, shape: np.ndarray, sliding: float | None, creep: float
    ) -> bool:
        wind = self.movement.horizontal
        stands = self.model.stand(steel, load, shape, sliding, Concrete(self.has_tension, 1 + creep))
        return stands and self.model.blow(wind.force_across, wind.moment_across, wind.wind_across, wind.wind_along)

    def _unbraced(self, steel: Steel, load: AxialLoad, is_across: bool) -> bool:
        unraised = self.combination.light if load == self.combination.light else self.combination.heavy
        wind, lasting = self.combination.horizontal, self.combination.permanent_moment
        creep = effective_creep(self.pier_model, unraised, wind, lasting, is_across)
        return self._carries_wind(steel, load, self._lean(is_across), None, creep)

    def _takes(self, steel: Steel, load: AxialLoad, shape: np.ndarray, u: float) -> bool:
        sliding = self.movement.friction * load.top + self.movement.guide
        return self._carries_wind(steel, load, shape, sliding, 0.0) and self.model.push(u)[0] == u

    def _short_term(self, steel: Steel, load: AxialLoad, is_across: bool) -> bool:
        return self._takes(steel, load, self._lean(is_across), self.movement.short_term)

    def _long_term_then_short_term(self, steel: Steel, load: AxialLoad, is_across: bool) -> bool:
        """The pier takes the long-term part with every strain times 1 + g, and keeps the shape due to creep."""
        model, long_term, g, permanent = self.model, self.movement.long_term, self.movement.g, self.combination.light
        sliding, aged = self.movement.friction * permanent.top, Concrete(self.has_tension, 1 + g, 1 + g)
        if not model.stand(steel, permanent, self._lean(False), sliding, aged):
            return False
        deck, met = model.push(long_term, stops_at_yield=True)
        if not met:
            return self._takes(steel, load, self._lean(is_across), long_term + self.movement.short_term)
        crept = model.deflections() * g / (1 + g)
        crept *= met[-1].u / model.state().u  # the last step may have been one too far
        left = met[-1].u - crept[-1, 1] + long_term - deck + self.movement.short_term
        return self._takes(steel, load, self._lean(is_across) + crept, left)

    def _passes(self, analysis: Callable[..., bool], steel: Steel, load: AxialLoad, is_across: bool) -> bool:
        """A pass is proof, and so is a strain limit. But Newton's method may just give out where the concrete cracks.

        The analysis is then made again in other steps, and with a little less reinforcement.
        """
        for divisor, share in _ATTEMPTS[: None if self.has_tension else 2]:
            self.model.step_divisor = divisor
            if analysis(Steel(share * steel.base, share * steel.top), load, is_across):
                return True
            if self.model.is_solved and not self.model.is_lost:
                self.model.step_divisor = 10  # long steps may have passed over a peak at which the bearing slides
                return self.model.nearly_slides() and analysis(steel, load, is_across)
        return False

    def passes(self, steel: Steel) -> bool:
        for case in self.cases:
            analysis, load, is_across = case
            if not self._passes(analysis, steel, load, is_across):
                self.cases.sort(key=lambda other: other is not case)  # the next trial starts with it
                return False
        return True

    def minimum_reinforcement(self, minimum: float, guess: float) -> float:
        """In cm²/m, and no less than the code's `minimum`."""
        if self.passes(Steel(minimum, minimum)):
            return minimum
        trials = (max(share * guess, 1.01 * minimum) for share in (1, 1.05, 1.2, 1.5, 2, 3))
        low, high = minimum, next((trial for trial in trials if self.passes(Steel(trial, trial))), np.inf)
        if high == np.inf:
            raise RuntimeError(f"in OpenSees, no reinforcement is enough for {self.pier.name}")
        while high > (1 + _TOLERANCE) * low:
            middle = (low * high) ** 0.5
            low, high = (low, middle) if self.passes(Steel(middle, middle)) else (middle, high)
        return high


def _compare(pier: Pier) -> tuple[dict[str, Any], Design, bool]:
    """The row to keep, our design, and whether that passes in both models with its bars curtailed."""
    ours = design(pier)
    steel = Steel(ours.reinforcement_cm2_m or 0.0, ours.top_reinforcement_cm2_m or 0.0)
    minimum = next(rating.demand for rating in ours.checks if rating.name == "minimum_steel") or 0.0
    models = [Verification(pier, has_tension) for has_tension in (False, True)]
    least = [model.minimum_reinforcement(minimum, steel.base) for model in models]
    row = {"pier": pier.model_dump(mode="json", exclude_unset=True), "minimum": minimum, "least": least}
    return row, ours, all(model.passes(steel) for model in models)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="a small trial, whose figures are rough")
    parser.add_argument("--write", action="store_true", help="keep OpenSees's figures for the tests")
    arguments = parser.parse_args()
    rows, ratios, passing = [], [], 0
    print("pier      pierlib  governs       OpenSees, without tension and with it (cm²/m)", flush=True)
    with ProcessPoolExecutor() as pool:
        for row, ours, passes in pool.map(_compare, ordinary_piers(2 if arguments.quick else 24)):
            steel, (without, with_tension) = ours.reinforcement_cm2_m, row["least"]
            remark = "" if passes else "  fails with its bars curtailed"
            print(
                f"{ours.name:9} {steel:7.1f}  {ours.governs:13} {without:6.1f} {with_tension:6.1f}{remark}", flush=True
            )
            rows.append(row)
            ratios.append(steel / np.array(row["least"]))
            passing += passes
    for name, each in (("smaller", np.max(ratios, axis=1)), ("larger", np.min(ratios, axis=1))):
        print(f"over the {name} need: median {np.median(each):.2f}, from {each.min():.3f} to {each.max():.2f}")
    print(f"{passing} of {len(rows)} designs pass both models, with their bars curtailed")
    if arguments.write:
        _KEPT.write_text("[\n" + ",\n".join(map(json.dumps, rows)) + "\n]\n", encoding="utf-8")


if __name__ == "__main__":
    main()
