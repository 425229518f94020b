"""The largest unfactored tilt of its foundation with which a pier still passes every check. Tilts are in rad.

The result is one of a few round tilts, and every check is made at it or at a larger one.
Trials are costly, so an estimate says where to start. The next tilt above the result may go untried.
"""

import math
from bisect import bisect_right
from dataclasses import replace

from pierlib.checks import combinations, displacement, stability
from pierlib.checks.catalogue import CHECKS, CheckDefinition
from pierlib.checks.finding import Finding
from pierlib.checks.reinforced import Reinforced
from pierlib.checks.shear.provided import horizontal_steel
from pierlib.checks.transverse.verdict import needs_steel_for_bending
from pierlib.sizing.search import Search
from pierlib.sizing.series import MAX_UTILISATION
from pierlib.sizing.shortcuts import Trial, quick_findings
from pierlib.sizing.verdict import Verdict

# 0.02 is the limit of THALIS-NTUA report D8a (2015).
TILTS = (
    0.0, 0.0001, 0.0002, 0.0003, 0.0005, 0.00075, 0.001, 0.00125, 0.0015, 0.002, 0.0025, 0.003, 0.0035, 0.004, 0.005,
    0.006, 0.007, 0.008, 0.009, 0.01, 0.012, 0.014, 0.016, 0.018, 0.02,
)  # fmt: skip
_CAUTION = 0.9  # on an estimate, so that the first trial usually passes
_COSTLIEST = [displacement.verify, stability.verify, combinations.verify]


def _index_under(tilt: float) -> int:
    """Return the index of the largest round tilt in TILTS that is no more than `tilt`, in rad.

    The foundation's permissible tilt is sought among those few values alone, and rounding down is on the safe side.
    """
    return max(bisect_right(TILTS, tilt) - 1, 0)


def _estimate(reinforced: Reinforced) -> float:
    """Return a cautious estimate of the foundation's permissible tilt in rad, at which the search for it starts.

    In each scenario (one history of the deck's displacement and the load), a pier is safe if it withstands the
    displacement, or if its bearing slides first. The estimate is the tilt that uses up the reserve of that criterion.
    A tilt in one sense harms only one of the two, so a scenario that meets both sets no limit.
    The estimate is infinite if no limit is found. The search then starts at its largest tilt.
    """
    pier, tilt = reinforced.pier, math.inf
    if pier.foundation_tilt:  # Each scenario keeps only the worse sense of a given tilt, so one reserve is unknown.
        return tilt
    for name, result in reinforced.scenarios.items():
        if result.displacement > 1:  # This utilisation fails, so the pier relies on its bearing sliding.
            # A tilt θ with the deck's push takes θ·N off the horizontal resistance, where N is the axial load.
            tilt = min(tilt, (result.H_max - result.sliding_force) / result.load)
        elif result.sliding > 1:  # This utilisation fails, so the pier must withstand the displacement.
            # A tilt θ against the push adds θ·L to the displacement, where L is the height.
            short_term = reinforced.scenarios.get(name.replace("B", "A"), result)  # the same load, with no creep
            tilt = min(tilt, *((each.u_uls - each.u_needed) / pier.height_m for each in (result, short_term)))
    return _CAUTION * tilt / pier.gamma_g  # The analysis multiplies a tilt by γG, and the result is unfactored.


def _is_shear(finding: Finding) -> bool:
    """Return whether a check's result is on shear, along or across the deck.

    The search for the foundation's permissible tilt verifies each tilt with the horizontal bars of the pier's base.
    Higher up the pier those bars may be lighter, so it picks out the results on shear to verify with those bars too.
    """
    return finding.name.startswith("shear")


def _passes_trial(finding: Finding) -> bool:
    """Return whether a check's result passes, for a tilt that the search for the foundation's permissible tilt tries.

    A result from a solver must stay a little under 1, to cover the solver's scatter. A rule of the code is exact.
    """
    return finding.utilisation <= MAX_UTILISATION if finding.method else finding.passes


class _TiltSearch:
    """The trials of one reinforced pier on a foundation that tilts. A tilt is given by its index in TILTS."""

    def __init__(self, verdict: Verdict) -> None:
        """Start the search for the largest tilt of the foundation with which the pier of this `verdict` still passes.

        The tilt must suit the pier as it is built. So its horizontal bars are noted here, and not designed anew.
        """
        self.verdict = verdict
        self._trials: dict[tuple[int, float], Trial] = {}  # by index in TILTS and horizontal reinforcement
        self._horizontal = horizontal_steel(verdict.reinforced)  # in cm²/m at each checked height, from the base up

    def _tilted(self, index: int, horizontal: float) -> Trial:
        """Return the pier on a foundation with the tilt TILTS[index], ready for the quick checks of that tilt.

        It is given `horizontal` cm² of horizontal bars per metre of height, since the tilt must suit the real bars.
        The quick checks would otherwise assume the heaviest bars that can be built.
        """
        if (index, horizontal) not in self._trials:
            untilted = self.verdict.reinforced
            pier = untilted.given.model_copy(update={"foundation_tilt": TILTS[index], "horizontal_cm2_m": horizontal})
            self._trials[index, horizontal] = Trial(pier, untilted.steel)
        return self._trials[index, horizontal]

    def _findings(self, check: CheckDefinition, index: int) -> list[Finding]:
        """Return one check's results on the pier with its own bars, when its foundation tilts by TILTS[index] rad.

        They tell the search for the permissible tilt whether this tilt passes.
        Shear is verified both with the base's horizontal bars and with the lightest in the pier.
        """
        at_base, lightest = float(self._horizontal[0]), float(self._horizontal.min())
        tilted = self._tilted(index, at_base)
        findings = quick_findings(check, tilted)
        if lightest < at_base and any(map(_is_shear, findings)):  # The horizontal bars are lighter above a hinge.
            findings += filter(_is_shear, quick_findings(check, self._tilted(index, lightest)))
        fails_across = any(finding.name == "transverse" and not _passes_trial(finding) for finding in findings)
        if fails_across and needs_steel_for_bending(tilted.given):
            # A simplified method across the deck checks biaxial bending. A section yields under the deck's
            # displacement, so the method caps the moment along the deck at a resistance. Above, that was the resistance
            # with all the bars, which is quick and on the safe side. The true cap may be lower: it counts only the
            # reinforcement that bending along the deck requires. That takes a search, so it is found only on a failure.
            return quick_findings(check, replace(tilted, steel_for_bending=Search(tilted.given).for_bending()))
        return findings

    def highest_passing(self, check: CheckDefinition, index: int, passing: int) -> int:
        """Return the index in TILTS of the largest tilt that passes one check, from `index` downwards.

        Each check lowers the index in turn, which leaves the foundation's permissible tilt.
        `passing` is an index that is known to pass, or −1 if there is none. It is returned if no larger tilt passes.
        The next tilt is interpolated between the utilisations at the two ends, or else lies halfway between them.
        """
        failing, failure, safe_findings = index + 1, None, self.verdict.findings
        while failing - passing > 1:
            findings = self._findings(check, index)
            if failures := [finding for finding in findings if not _passes_trial(finding)]:
                failing, failure = index, max(failures, key=lambda finding: finding.utilisation)
            else:
                passing, safe_findings = index, findings
            index = (passing + failing) // 2
            if failure and passing >= 0:
                safe = max((each.utilisation for each in safe_findings if each.name == failure.name), default=0.0)
                if 0 < safe < failure.utilisation < math.inf:
                    share = (1 - safe) / (failure.utilisation - safe)
                    index = max(_index_under(TILTS[passing] + share * (TILTS[failing] - TILTS[passing])), passing + 1)
                    index = min(index, failing - 1)
        return passing


def permissible_tilt(verdict: Verdict) -> float | None:
    """Return the largest unfactored tilt of the foundation, in rad, with which the verified pier passes every check.

    It tells the foundation's designer how much rotation the pier, with its bars, can tolerate.
    It is one of the round values in TILTS, or the given tilt if that passes and is larger. It is at most 0.02.
    None means that the pier is unsafe on a level foundation too.
    """
    search, given = _TiltSearch(verdict), abs(verdict.reinforced.pier.foundation_tilt)
    # Both are indices in TILTS. Each check in turn lowers `index` until it passes, but never below `passing`,
    # which is known to pass already. −1 stands for no tilt that passes, not even zero.
    if verdict.safe:
        passing = _index_under(given)
        # The search starts from a tilt that is estimated from the reserves in the check of the deck's displacement.
        index = max(_index_under(_estimate(verdict.reinforced)), passing)
    else:  # Only a tilt under the given one can pass.
        passing, index = -1, _index_under(given) if given else -1
    # The costliest checks come last. The others have lowered the tilt by then, so they are seldom made twice.
    for check in sorted(CHECKS, key=lambda check: _COSTLIEST.index(check.verify) if check.verify in _COSTLIEST else -1):
        if check.depends_on_tilt or not verdict.safe:
            index = search.highest_passing(check, index, passing)
    if verdict.safe:
        return min(max(TILTS[index], given), TILTS[-1])
    return TILTS[index] if index >= 0 else None
