"""The console's text: the line being edited, its history, and the scrollback. It knows nothing of drawing."""

import re
from collections import deque
from typing import Literal

from ..errors import listed
from ..kinematics.rig import Rig
from ..sandbox.completion import complete

Kind = Literal["typed", "result", "note", "error"]

_LONGEST_LINE = 200_000
_LONGEST_SHOWN = 4000


class Console:
    """The line being edited, its history and the scrollback."""

    def __init__(self) -> None:
        self.open = False
        self.line, self.caret = "", 0
        self.scrollback: deque[tuple[str, Kind]] = deque(maxlen=1000)
        self.scrolled = 0  # rows up from the end
        self._part_row = 0.0  # scrolled, but too little to show yet
        self._history: deque[str] = deque(maxlen=500)
        self._recalled, self._draft = 0, ""
        self.write("'help' lists the commands. Tab completes; Up recalls; Esc closes.", "note")

    def write(self, text: str, kind: Kind) -> None:
        """Adds text to the scrollback, cutting very long lines."""
        self.scrollback.extend(
            (row[:_LONGEST_SHOWN] + "…" * (len(row) > _LONGEST_SHOWN), kind) for row in text.split("\n")
        )
        self.scrolled = 0

    def insert(self, text: str) -> None:
        """Inserts text at the caret, without its unprintable characters."""
        text = "".join(
            letter if letter.isprintable() else " " * letter.isspace() for letter in text[:_LONGEST_LINE]
        )
        self._set(self.line[: self.caret] + text, self.line[self.caret :])

    def paste(self, text: str) -> list[str]:
        """Each line break is a press of Enter. Returns the lines so entered."""
        *whole, last = re.split(r"\r\n|\r|\n", text)
        entered = []
        for line in whole:
            self.insert(line)
            entered.append(self.enter())
        self.insert(last)
        return entered

    def enter(self) -> str:
        """Returns the line, adds it to the history and starts a new one."""
        line = self.line
        if line.strip() and (not self._history or self._history[-1] != line):
            self._history.append(line)
        self._set("", "")
        self._recalled = 0
        return line

    def complete(self, rig: Rig) -> None:
        """Completes the word before the caret, or lists the choices."""
        before = self.line[: self.caret]
        completed, matches = complete(before, rig)
        if len(matches) > 1 and completed.lower() == before.lower():
            self.write(listed(matches, 80), "note")
        self._set(completed, self.line[self.caret :])

    def edit(self, action: str) -> None:
        """Applies a named editing action, such as a caret move or a deletion."""
        before, after = self.line[: self.caret], self.line[self.caret :]
        word_start = before.rstrip().rfind(" ") + 1
        word_end = len(self.line) - len(after.lstrip().partition(" ")[2])
        moves = {
            "left": self.caret - 1,
            "right": self.caret + 1,
            "home": 0,
            "end": len(self.line),
            "word left": word_start,
            "word right": word_end,
        }
        cuts = {
            "backspace": (before[:-1], after),
            "delete": (before, after[1:]),
            "cut word": (before[:word_start], after),
            "cut to start": ("", after),
            "cut to end": (before, ""),
            "cancel": ("", ""),
        }
        if action in moves:
            self.caret = min(max(moves[action], 0), len(self.line))
        elif action in cuts:
            self._set(*cuts[action])
        elif action in ("up", "down"):
            self._recall(1 if action == "up" else -1)
        else:
            self.scroll({"page up": 10, "page down": -10}[action])

    def scroll(self, rows: float) -> None:
        """Up, if positive. A trackpad's small steps add up."""
        whole = round(self._part_row + rows)
        self._part_row += rows - whole
        self.scrolled = max(0, self.scrolled + whole)

    def _recall(self, steps: int) -> None:
        if not self._recalled:
            self._draft = self.line
        self._recalled = min(max(self._recalled + steps, 0), len(self._history))
        self._set(self._history[-self._recalled] if self._recalled else self._draft, "")

    def _set(self, before: str, after: str) -> None:
        self.line, self.caret = before + after, len(before)
