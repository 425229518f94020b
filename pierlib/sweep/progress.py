"""The progress of a long job. It is printed in whole lines, since several jobs may share one terminal or log."""

from time import monotonic

_FIRST_PAUSE_S, _LONGEST_PAUSE_S = 3, 60


def _duration(seconds: float) -> str:
    """Return a duration as short text, in seconds, minutes or hours."""
    if seconds < 100:
        return f"{max(seconds, 1):.0f} s"
    if seconds < 6000:
        return f"{seconds / 60:.0f} min"
    return f"{seconds / 3600:.1f} h"


class Progress:
    """Prints how much of a job is done, and the time left.

    The pause between lines grows with the job, so that a day's run does not fill its log.
    """

    def __init__(self, title: str, total: int, unit: str) -> None:
        self._title, self._total, self._unit = title, total, unit
        self._done = 0
        self._untimed = 0  # the count of the first result, whose time includes the workers' start and so misleads
        self._start = self._last_printed = monotonic()

    def advance(self, count: int = 1) -> None:
        """Count so many more units as done, and print a line if enough time has passed since the last one."""
        self._done += count
        now = monotonic()
        if not self._untimed:
            self._untimed = count
            self._start = self._last_printed = now
        elapsed = now - self._start
        pause = min(max(elapsed / 5, _FIRST_PAUSE_S), _LONGEST_PAUSE_S)
        if self._done < self._total and now - self._last_printed >= pause:
            self._last_printed = now
            left = _duration(elapsed * (self._total - self._done) / (self._done - self._untimed))
            share = f"{self._done} of {self._total} {self._unit} ({self._done / self._total:.0%})"
            print(f"{self._title}: {share}, about {left} left", flush=True)
