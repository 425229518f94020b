"""One row of a pier table, as the checks for conflicting columns see it."""

from collections.abc import Iterator, Mapping
from typing import Any

Conflicts = Iterator[tuple[str, str]]  # each is the column at fault, and the cause in words


class Row:
    """A pier's values while they are checked against each other.

    A column is in one of three states: given, blank (its value is None), or faulty in itself (not in `values`).
    A faulty column has been reported already, so it counts as neither given nor blank and is not reported twice.
    """

    def __init__(self, values: Mapping[str, Any]) -> None:
        self.values = values
        self.given = {column: value for column, value in values.items() if value is not None}

    def is_blank(self, column: str) -> bool:
        """Return whether the user left the column empty. A column with a faulty value is not blank."""
        return column in self.values and self.values[column] is None


def refuse(conflicts: Conflicts) -> None:
    """Raise one ValueError that names every conflict, if there are any. A model's validator calls this."""
    faults = [f"{column}: {cause}" for column, cause in conflicts]
    if faults:
        raise ValueError("; ".join(faults))
