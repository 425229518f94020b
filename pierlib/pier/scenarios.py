"""The closed form's five scenarios, and the range of Pw that it covers."""

SCENARIOS = ("A", "B", "A_permanent", "B_permanent", "B_published")
OURS = ("A", "B", "A_permanent", "B_permanent")
PUBLISHED = ("A", "B_published")

MIN_PW, MAX_PW = 0.04, 1.0


def is_short_term(scenario: str) -> bool:
    """Whether the scenario takes uA rather than uB."""
    return scenario.startswith("A")
