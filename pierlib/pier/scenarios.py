"""The closed form's five scenarios (docs/method.md), and the range of the reinforcement ratio Pw that it covers."""

SCENARIOS = ("A", "B", "A_permanent", "B_permanent", "B_published")
OURS = ("A", "B", "A_permanent", "B_permanent")  # the scenarios that pierlib's own Pw satisfies
PUBLISHED = ("A", "B_published")  # the scenarios that the thesis's published Pw satisfies

MIN_PW, MAX_PW = 0.04, 1.0


def is_short_term(scenario: str) -> bool:
    """Return whether a scenario imposes only the short-term displacement uA, and not the total displacement uB."""
    return scenario.startswith("A")
