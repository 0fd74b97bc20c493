"""Signs of life from work that takes a while."""

import sys
import time

from .streams import complain

QUIET_SECONDS = 5.0  # the longest that work goes on without a word


class Interval:
    """Says when it is time for another line of progress: never, if the work is quick."""

    def __init__(self) -> None:
        self._began = self._last = time.monotonic()
        self.passed = False  # whether it has ever been due

    @property
    def seconds(self) -> float:
        """Since the work began."""
        return time.monotonic() - self._began

    def due(self) -> bool:
        """True once in every `QUIET_SECONDS`."""
        if (now := time.monotonic()) - self._last < QUIET_SECONDS:
            return False
        self._last, self.passed = now, True
        return True


class Progress:
    """A bar on standard error: redrawn on a terminal; in a log, a line each quarter and every few seconds."""

    def __init__(self, label: str, total: int) -> None:
        self.label, self.total, self.done = label, total, 0
        self._live = sys.stderr is not None and sys.stderr.isatty()
        self._interval, self._drawn, self._width = Interval(), 0.0, 0

    def tick(self) -> None:
        """One more item is done."""
        self.done += 1
        quarter = 4 * self.done // self.total > 4 * (self.done - 1) // self.total
        if quarter or (time.monotonic() - self._drawn > 0.1 if self._live else self._interval.due()):
            self._draw("")

    def iterating(self, iterations: int) -> None:
        """The next item is still under way."""
        if self._interval.due():
            self._draw(f", iteration {iterations:,} of the next, {self._interval.seconds:.0f} s")

    def _draw(self, detail: str) -> None:
        self._drawn = time.monotonic()
        bar = (
            f"{self.label} [{'#' * (30 * self.done // self.total):.<30}] {self.done:,}/{self.total:,}{detail}"
        )
        if self._live:
            complain("\r" + bar.ljust(self._width), end="\n" if self.done == self.total else "")
            self._width = len(bar)
        else:
            complain(bar)
