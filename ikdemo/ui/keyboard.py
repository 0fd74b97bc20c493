"""The keyboard: to a field while one is being edited, else to the open console, else to the table of bindings."""

from collections.abc import Callable

from pyglet.window import key

from ..sandbox.completion import starts_a_file_name
from ..sandbox.interpreter import line_job
from .bindings import COMMANDS
from .jobs import Jobs
from .screen import Screen
from .tilde import Tilde
from .toolkit.inputs import Inputs

_MOTIONS = {
    key.MOTION_LEFT: "left",
    key.MOTION_RIGHT: "right",
    key.MOTION_UP: "up",
    key.MOTION_DOWN: "down",
    key.MOTION_PREVIOUS_WORD: "word left",
    key.MOTION_NEXT_WORD: "word right",
    key.MOTION_BEGINNING_OF_LINE: "home",
    key.MOTION_END_OF_LINE: "end",
    key.MOTION_BEGINNING_OF_FILE: "home",
    key.MOTION_END_OF_FILE: "end",
    key.MOTION_PREVIOUS_PAGE: "page up",
    key.MOTION_NEXT_PAGE: "page down",
    key.MOTION_BACKSPACE: "backspace",
    key.MOTION_DELETE: "delete",
}
_EDITS = {
    "ctrl+a": "home",
    "ctrl+e": "end",
    "ctrl+u": "cut to start",
    "ctrl+k": "cut to end",
    "ctrl+w": "cut word",
    "ctrl+backspace": "cut word",
    "ctrl+c": "cancel",
}
_PASTE = ("ctrl+v", "ctrl+shift+v", "shift+insert")
_FILE_KEYS = ("ctrl+o", "ctrl+s", "ctrl+shift+s")
_ENTER = ("return", "enter")
_MODIFIERS = {
    getattr(key, side + name) for side in "LR" for name in ("SHIFT", "CTRL", "ALT", "OPTION", "COMMAND")
}
_ON_THE_TILDE_KEY = ("ё", "Ё", "ذ")  # in Russian and Arabic; they open the console, and in it are letters


def held(modifiers: int) -> set[str]:
    """Command counts as Ctrl."""
    masks = {
        "ctrl": key.MOD_CTRL | key.MOD_COMMAND,
        "shift": key.MOD_SHIFT,
        "alt": key.MOD_ALT | key.MOD_OPTION,
    }
    return {name for name, mask in masks.items() if modifiers & mask}


def chord(symbol: int, modifiers: int) -> str:
    """Such as "ctrl+z". A key that pyglet has no name for is "unnamed"."""
    name = key.symbol_string(symbol).lower().removeprefix("num_").lstrip("_")
    if not symbol or name.startswith("user_key"):
        name = "unnamed"
    keys = held(modifiers)
    # Some layouts need Shift for these. With AltGr, which Windows sends as Ctrl+Alt, they are other characters.
    if (name.isdigit() or name in ("period", "comma", "asciitilde")) and not {"ctrl", "alt"} <= keys:
        keys = set()
    return "+".join([*(modifier for modifier in ("ctrl", "alt", "shift") if modifier in keys), name])


class Keyboard:
    """Turns key events into console edits or commands."""

    def __init__(
        self,
        screen: Screen,
        jobs: Jobs,
        issue: Callable[[str], None],
        clipboard: Callable[[], str],
        fields: Inputs,
    ) -> None:
        self.screen, self.console, self.sandbox = screen, screen.console, screen.sandbox
        self.jobs, self.issue, self.clipboard = jobs, issue, clipboard
        self._fields = fields
        self._tilde = Tilde(self.toggle_console, self._is_text)
        self._maybe_dead = False  # the last key has given no text yet, and may be a dead key
        self._space_waits = False  # Space came after such a key, so is a shortcut only if its text is a space

    def press(self, symbol: int, modifiers: int) -> None:
        """Handles a key going down, given pyglet's symbol and modifier bits."""
        if symbol in _MODIFIERS:
            return
        name = chord(symbol, modifiers)
        if self._taken:
            self._press_in_toolkit(name)
            return
        self._space_waits = self._maybe_dead and name == "space"
        self._maybe_dead = name.endswith("unnamed") or name.startswith("ctrl+alt+")
        # On Cocoa, Option and a digit can make the ~, and `chord` leaves Option out.
        if (
            self._tilde.press("alt+" * ("alt" in held(modifiers) and name.isdigit()) + name)
            or self._space_waits
        ):
            return
        if name == "f1":
            self.toggle_console()
        elif name == "escape":
            self._escape()
        elif self.console.open and name not in _FILE_KEYS:
            self._press_in_console(name)
        elif name in _ENTER:
            self.jobs.resume()
        elif COMMANDS.get(name) == "remove" and not (
            self.sandbox.selected or "build" in self.sandbox.switches
        ):
            self.sandbox.note("Right-click a joint to select it, or press B to build.")
        elif name in COMMANDS:
            self.issue(COMMANDS[name])

    def release(self, symbol: int | None) -> None:
        """Handles a key going up."""
        if symbol not in _MODIFIERS:
            self._tilde.release()

    def text(self, text: str) -> None:
        """Handles typed text."""
        if self._taken:
            self._fields.text(text)
            return
        space_waited, self._maybe_dead, self._space_waits = self._space_waits, False, False
        if self._tilde.text(text):
            return
        if not self.console.open and text in _ON_THE_TILDE_KEY:
            self.toggle_console()
        elif not self.console.open and space_waited and text == " ":
            self.issue(COMMANDS["space"])
        elif self.console.open and text not in "\r\n\t":
            self.console.insert(text)

    def motion(self, motion: int, selects: bool = False) -> None:
        """Handles one of pyglet's text motions, in a field or the console."""
        if self.screen.toolkit.typing:
            self._fields.motion(motion, selects)
        elif self.console.open and motion in _MOTIONS:
            self.console.edit(_MOTIONS[motion])

    @property
    def _taken(self) -> bool:
        """Whether a field, a menu or the file chooser has the keyboard."""
        toolkit = self.screen.toolkit
        return toolkit.typing or toolkit.popup or self.screen.chooser.choice is not None

    def _press_in_toolkit(self, name: str) -> None:
        toolkit, chooser = self.screen.toolkit, self.screen.chooser
        if name == "escape" and chooser.choice:
            chooser.cancel()
        elif toolkit.typing:
            self._fields.press(name)
        elif name == "escape":
            toolkit.close_popups()
        elif name in _ENTER and chooser.choice and not chooser.choice.replacing:
            chooser.accept()
        toolkit.settle()

    def _is_text(self, letter: str) -> bool:
        """A tilde that starts a file name is the home folder."""
        before = self.console.line[: self.console.caret]
        return letter == "~" and self.console.open and starts_a_file_name(before)

    def toggle_console(self) -> None:
        """Opens or closes the console."""
        self.console.open = not self.console.open
        self.screen.message = ""

    def _escape(self) -> None:
        if self.jobs.working or (
            self.jobs.waiting and not self.console.open and "keys" not in self.sandbox.switches
        ):
            self.issue("STOP")
        elif self.console.open:
            self.toggle_console()
        elif "keys" in self.sandbox.switches:
            self.issue("keys off")
        else:
            self.issue("select none; build off; say")

    def _press_in_console(self, name: str) -> None:
        if name in _ENTER:
            self._run([self.console.enter()])
        elif name in _PASTE:
            self._run(self.console.paste(self.clipboard() or ""))
        elif name == "tab":
            self.console.complete(self.sandbox.base.rig)
        elif name in _EDITS:
            self.console.edit(_EDITS[name])

    def _run(self, lines: list[str]) -> None:
        for line in lines:
            if line.strip():
                self.console.write(f"> {line}", "typed")
                self.jobs.submit(line_job(self.sandbox, line, by_user=True))
            elif len(lines) == 1:
                self.jobs.resume()
