"""A progress bar on standard error: redrawn in place on a terminal, and a line at each quarter in a log."""

import sys
import time


class Progress:
    def __init__(self, label: str, total: int) -> None:
        self.label, self.total, self.done = label, total, 0
        self._drawn = 0.0

    def tick(self) -> None:
        self.done += 1
        finished, live = self.done == self.total, sys.stderr.isatty()
        quarter = 4 * self.done // self.total > 4 * (self.done - 1) // self.total
        if finished or (time.monotonic() - self._drawn > 0.1 if live else quarter):
            self._drawn = time.monotonic()
            bar = f"{self.label} [{'#' * (30 * self.done // self.total):.<30}] {self.done:,}/{self.total:,}"
            print("\r" * live + bar, end="\n" if finished or not live else "", file=sys.stderr, flush=True)
