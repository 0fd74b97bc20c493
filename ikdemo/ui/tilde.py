"""The console's key, ~ or `, which must act once for each stroke however the desktop reports it.

X11 and Windows send a key's press and then its text; Cocoa sends the text first. A held key repeats only its text.
Where ~ is a dead key or needs AltGr, the text comes with the press of some other key.
"""

from collections.abc import Callable
from typing import Literal

_KEYS = {"grave": "`", "quoteleft": "`", "asciitilde": "~", "shift+grave": "~", "shift+quoteleft": "~"}


class Tilde:
    """`press` and `text` return whether they have consumed the event."""

    def __init__(self, toggle: Callable[[], None], is_text: Callable[[str], bool]) -> None:
        self._toggle, self._is_text = toggle, is_text
        self._seen: Literal["nothing", "press", "text", "both"] = "nothing"  # of the present stroke
        self._toggled = False  # by that stroke; if not, its ~ is text

    def press(self, chord: str) -> bool:
        """Notes a key press, and returns whether it is taken as the console's key."""
        if self._seen == "text" and (chord in _KEYS or chord == "space" or "alt+" in chord):
            self._seen = "both"
        elif chord in _KEYS:
            self._begin("press", _KEYS[chord])
        else:
            self._seen = "nothing"
        return self._seen != "nothing"

    def text(self, text: str) -> bool:
        """Notes typed text, and returns whether it is taken as the console's key."""
        ours = text in ("`", "~")
        if self._seen == "press" and (ours or not text.isascii()):  # Shift+` is ¬ on a British keyboard.
            self._seen = "both"
        elif not ours:
            self._seen = "nothing"
        elif self._seen == "nothing":
            self._begin("text", text)
        return self._seen != "nothing" and self._toggled

    def _begin(self, seen: Literal["press", "text"], letter: str) -> None:
        self._seen, self._toggled = seen, not self._is_text(letter)
        if self._toggled:
            self._toggle()

    def release(self) -> None:
        """Forgets the last key."""
        self._seen = "nothing"
