"""The one error that users are meant to see."""

from collections.abc import Iterable


class InputError(ValueError):
    """An error in the user's input or in a store. `faults` lists every fault, each with its place and cause."""

    def __init__(self, faults: str | Iterable[str]) -> None:
        self.faults = [faults] if isinstance(faults, str) else list(faults)
        super().__init__("\n".join(self.faults))


def messages(error: InputError | OSError) -> list[str]:
    """Return the lines that tell the user of an error, each starting with "pierlib:", for standard error."""
    if isinstance(error, InputError):
        return [f"pierlib: {fault}" for fault in error.faults]
    return [f"pierlib: {error.filename}: {error.strerror}" if error.filename else f"pierlib: {error}"]
