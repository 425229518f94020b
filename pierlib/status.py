"""The codes that say whether a computed result has a number, and if not, why. They are stored: never renumber them.

0 is left unused, so that a cell of a store that was never written cannot be taken for a good one.
"""

OK = 1
OVERLOADED = 2
UNCONVERGED = 3
OUT_OF_RANGE = 4
NO_SLIDING = 5  # only for the sliding limit Pw*: even at the largest Pw, the pier fails before the bearing slides

NAMES = {
    OK: "ok",
    OVERLOADED: "overloaded",
    UNCONVERGED: "unconverged",
    OUT_OF_RANGE: "out_of_range",
    NO_SLIDING: "no_sliding",
}
REASONS = {
    OVERLOADED: "the section cannot carry the axial load",
    UNCONVERGED: "the solution did not converge",
    OUT_OF_RANGE: "the pier is too slender for the closed form",
}
