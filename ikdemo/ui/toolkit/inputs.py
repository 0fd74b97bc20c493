"""pyglet's events as ImGui's.

pyglet repeats a held key's text or motion but not its press, and the backends differ on which comes first. So each
edit has one source, a motion or a press, and reaches ImGui as a whole stroke.
"""

from collections.abc import Callable

from imgui_bundle import imgui
from pyglet.window import key

from .context import Context

_BUTTONS = {"left": 0, "right": 1, "middle": 2}
_KEY = imgui.Key
_MOTIONS = {  # the key, and whether with Ctrl
    key.MOTION_LEFT: (_KEY.left_arrow, False),
    key.MOTION_RIGHT: (_KEY.right_arrow, False),
    key.MOTION_PREVIOUS_WORD: (_KEY.left_arrow, True),
    key.MOTION_NEXT_WORD: (_KEY.right_arrow, True),
    key.MOTION_BEGINNING_OF_LINE: (_KEY.home, False),
    key.MOTION_END_OF_LINE: (_KEY.end, False),
    key.MOTION_BEGINNING_OF_FILE: (_KEY.home, False),
    key.MOTION_END_OF_FILE: (_KEY.end, False),
    key.MOTION_BACKSPACE: (_KEY.backspace, False),
    key.MOTION_DELETE: (_KEY.delete, False),
}
_CHORDS = {
    "return": _KEY.enter,
    "enter": _KEY.enter,
    "escape": _KEY.escape,
    "tab": _KEY.tab,
    "shift+tab": _KEY.tab,
    "shift+insert": _KEY.insert,
    "ctrl+backspace": _KEY.backspace,
    "ctrl+shift+z": _KEY.z,
    **{f"ctrl+{letter}": getattr(_KEY, letter) for letter in "acvxyz"},
}


class Inputs:
    """Queues input for a context, and asks it for the frames that this takes."""

    def __init__(self, context: Context, paste: Callable[[], str], copy: Callable[[str], None]) -> None:
        self._context, self._io = context, context.io
        context.use()
        platform = imgui.get_platform_io()
        platform.platform_get_clipboard_text_fn = lambda _: paste() or ""
        platform.platform_set_clipboard_text_fn = lambda _, text: copy(text)

    def move(self, cursor: tuple[float, float]) -> None:
        """The mouse is at this place, in points."""
        self._io.add_mouse_pos_event(*cursor)

    def button(self, name: str, down: bool) -> None:
        """The "left", "middle" or "right" button goes down or up."""
        self._io.add_mouse_button_event(_BUTTONS[name], down)

    def scroll(self, clicks: float) -> None:
        """The wheel turns; up, if positive."""
        self._io.add_mouse_wheel_event(0, clicks)
        self._context.settle()

    def press(self, chord: str) -> None:
        """A key such as "ctrl+v" is pressed in a field."""
        if chord in _CHORDS:
            self._stroke(_CHORDS[chord], "ctrl+" in chord, "shift+" in chord)

    def motion(self, motion: int, selects: bool) -> None:
        """One of pyglet's text motions is made in a field."""
        if motion in _MOTIONS:
            self._stroke(
                *_MOTIONS[motion], selects and motion not in (key.MOTION_BACKSPACE, key.MOTION_DELETE)
            )

    def text(self, text: str) -> None:
        """Text is typed in a field."""
        self._context.will_show(text)
        self._io.add_input_characters_utf8("".join(filter(str.isprintable, text)))
        self._context.settle()

    def _stroke(self, name: imgui.Key, ctrl: bool, shift: bool) -> None:
        keys = [*[_KEY.mod_ctrl] * ctrl, *[_KEY.mod_shift] * shift, name]
        for down in (True, False):
            for each in keys:
                self._io.add_key_event(each, down)
        self._context.settle(3)
