"""Every key and mouse gesture, in one table. A key issues a command, just as the console would."""

from typing import NamedTuple

from ..solvers.table import BUILT_IN
from . import desktop


class Binding(NamedTuple):
    """A key or gesture: its label and meaning in the help, and the commands it issues."""

    label: str
    meaning: str
    commands: dict[str, str] | None = None  # by chord: pyglet's name for the key, after any ctrl+ and shift+


def _key(label: str, meaning: str, command: str, chord: str = "") -> Binding:
    return Binding(label, meaning, {chord or label.lower(): command})


BINDINGS: dict[str, list[Binding]] = {
    "Mouse": [
        Binding("Drag", "move the goal, or a limb"),
        Binding("Shift-drag", "turn a link by hand"),
        Binding("Ctrl-click", "pin or free a joint"),
        Binding("Click a joint", "select it"),
        Binding("Right-drag", "orbit (or the corner axes)"),
        Binding("Middle-drag", "pan (or Alt-drag)"),
        Binding("Wheel", "zoom"),
    ],
    "Solving": [
        Binding(
            "1 to 9",
            "choose the solver",
            {str(digit): f"solver {name}" for digit, name in enumerate(BUILT_IN, 1)},
        ),
        Binding(
            "D, L, A",
            "damping, limits, assist",
            {"d": "damping toggle", "l": "limits toggle", "a": "assist toggle"},
        ),
        _key("O", "goal orientation", "orient toggle"),
        _key("Space", "pause", "pause toggle"),
        Binding(". and ,", "one iteration on, back", {"period": "step", "comma": "back"}),
        Binding("J, Shift+J", "one joint on, back", {"j": "step joint", "shift+j": "back joint"}),
        Binding("R, Shift+R", "reset; the pose only", {"r": "reset", "shift+r": "reset pose"}),
        Binding(
            "S, N",
            "all solutions; go to the next",
            {"s": "solutions toggle", "n": "solution next", "shift+n": "solution previous"},
        ),
        _key("Tab", "next scene", "next"),
    ],
    "Building": [
        _key("B", "build: click to lay bones", "build toggle"),
        Binding("Delete", "remove the selected bone", {"delete": "remove", "backspace": "remove"}),
        Binding(
            "Ctrl+Z, Ctrl+Y",
            "undo, redo",
            {"ctrl+z": "undo last", "ctrl+y": "redo last", "ctrl+shift+z": "redo last"},
        ),
        Binding("K, Shift+Space", "key the goals, play", {"k": "key", "shift+space": "play toggle"}),
    ],
    "Seeing why": [
        _key("F2", "a short course", "tour"),
        Binding(
            "Arrows",
            "turn its pages",
            {"left": "tour back", "right": "tour next", "pageup": "tour back", "pagedown": "tour next"},
        ),
        _key("C", "race the solvers", "race toggle"),
        _key("P", "plot the error", "plot toggle"),
        _key("E", "explain each step", "explain toggle"),
        _key("W", "manipulability ellipse", "ellipse toggle"),
        _key("T", "trail of the tip", "trail toggle"),
        _key("M", "maps: reach, iterations", "map next"),
        _key("G", "goal paths", "path next"),
    ],
    "View": [
        _key("F", "fit the rig", "fit"),
        Binding("Z, X, Y", "front, side, top", {"z": "view front", "x": "view side", "y": "view top"}),
        _key("V", "perspective or not", "view toggle"),
        _key("F12", "screenshot", "screenshot"),
    ],
    "Files": [
        _key("Ctrl+O", "open", "load FILE"),
        Binding("Ctrl+S", "save; with Shift, save as", {"ctrl+s": "save", "ctrl+shift+s": "save FILE.json"}),
    ],
    "Help": [
        Binding("~ or F1", "the console"),
        _key("H", "these keys", "keys toggle"),
        Binding("Esc", "close, stop or deselect"),
    ],
}

COMMANDS = {
    chord: command
    for group in BINDINGS.values()
    for row in group
    for chord, command in (row.commands or {}).items()
}

_KEYS = {"CONSOLE": "~"} | {command: chord for chord, command in reversed(COMMANDS.items())}


def key_of(command: str) -> str:
    """The key that issues a command, as a menu shows it, or "" if none does."""
    label = _KEYS.get(command, "").title().replace("Period", ".").replace("Comma", ",")
    return label.replace("Ctrl", "Cmd") if desktop.SYSTEM == "mac" else label
