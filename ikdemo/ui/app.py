"""The window's events: each goes to the controls, the scene or the console, and wakes the window."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import pyglet
from pyglet.window import mouse

from ..formats.dh_table import is_dh_table
from ..sandbox.commands.following import follow
from ..sandbox.commands.scenes import load
from ..sandbox.state import Sandbox
from . import desktop
from .keyboard import held
from .layouts import latin_symbol
from .picking import Cursor
from .window import Window

_TOOLTIP = 0.45  # seconds from the mouse's last move to the frames that show a tooltip
_NOWHERE = (-1000.0, -1000.0)
_BUTTONS = {mouse.LEFT: "left", mouse.MIDDLE: "middle", mouse.RIGHT: "right"}


class App(Window):
    """A window that takes input. Its on_ methods are pyglet's events."""

    def __init__(self, window: Any, sandbox: Sandbox, farewell: Callable[[str], None]) -> None:
        super().__init__(window, sandbox, farewell)
        self._clicked = False  # whether the controls have yet to act on a click
        self._hovering = False  # whether the mouse was last outside the scene
        window.push_handlers(self)

    def _show_tooltip(self, _: float) -> None:
        self.screen.toolkit.settle()
        self.wake()

    def _cursor(self, x: float, y: float) -> Cursor:
        """The middle of the pixel under the mouse. With "platform" scaling, events count framebuffer pixels."""
        return (x + 0.5) / self.screen.scale, (self.screen.size[1] - y - 0.5) / self.screen.scale

    def on_mouse_press(self, x: int, y: int, button: int, modifiers: int) -> None:
        if button not in _BUTTONS:
            return
        cursor, screen = self._cursor(x, y), self.screen
        if "keys" in self.sandbox.switches:
            self.issue("keys off")
            self.wake()
            return
        self.inputs.move(cursor)
        self.inputs.button(_BUTTONS[button], True)  # In the scene too, where it ends the editing of a field.
        self._on_control = screen.covers(cursor)
        if self._on_control or screen.toolkit.typing:
            screen.toolkit.settle(1)
            self._clicked = True
        if self._on_control:
            self.pointer.release()
            self.sandbox.history.gesture = object()
        else:
            self.pointer.press(cursor, _BUTTONS[button], held(modifiers))
        self.wake()

    def on_mouse_drag(self, x: int, y: int, *_: int) -> None:
        if self._on_control:
            self.inputs.move(self._cursor(x, y))
            self.screen.toolkit.settle()
        else:
            self.pointer.drag(self._cursor(x, y))
        self.wake()

    def on_mouse_release(self, *_: int) -> None:
        for name in _BUTTONS.values():  # All of them, in case a release was lost.
            self.inputs.button(name, False)
        if self._on_control:
            self.screen.toolkit.settle(1)
        else:
            self.pointer.release()
        self._on_control = False
        self.wake()

    def on_mouse_motion(self, x: int, y: int, *_: int) -> None:
        self._hover(self._cursor(x, y))

    def on_mouse_leave(self, *_: int) -> None:
        if not (self._on_control or self.pointer.held):
            self._hover(_NOWHERE)

    def _hover(self, cursor: Cursor) -> None:
        was, self._hovering = self._hovering, self.screen.covers(cursor)
        if was or self._hovering:
            self.inputs.move(cursor)
            self.screen.toolkit.settle()
            pyglet.clock.unschedule(self._show_tooltip)
            pyglet.clock.schedule_once(self._show_tooltip, _TOOLTIP)
        if self.pointer.hover(_NOWHERE if self._hovering else cursor) or was or self._hovering:
            self.wake()

    def on_mouse_scroll(self, x: int, y: int, _: float, clicks: float) -> None:
        cursor, screen = self._cursor(x, y), self.screen
        if screen.toolkit.popup or (screen.covers(cursor) and not screen.over_console(cursor)):
            self.inputs.move(cursor)
            self.inputs.scroll(desktop.scrolled_up(clicks))
        else:
            self.pointer.scroll(cursor, clicks)
        self.wake()

    def _finish_click(self) -> None:
        """A click decides whether keys go to a field, so the controls act on it before the next key is read."""
        clicked, self._clicked = self._clicked, False
        for _ in range(self.screen.toolkit.frames_due * clicked):
            self.tick()

    def on_key_press(self, symbol: int | None, modifiers: int) -> bool:
        self._finish_click()
        self.pointer.apply_drag()
        self.keyboard.press(latin_symbol(symbol), modifiers)
        self.autosave.after_edits(self.jobs.working)  # even if a button is down, or its release was lost
        self.wake()
        return True  # Or pyglet would close the window on Esc.

    def on_key_release(self, symbol: int | None, _: int) -> None:
        self.keyboard.release(symbol)
        # On X11, a key pressed with Shift and released without it would count as held for ever.
        getattr(self.window, "pressed_keys", set()).clear()

    def on_text(self, text: str) -> None:
        self._finish_click()
        self.keyboard.text(text)
        self.wake()

    def on_text_motion(self, motion: int) -> None:
        self.keyboard.motion(motion)
        self.wake()

    def on_text_motion_select(self, motion: int) -> None:
        self.keyboard.motion(motion, selects=True)
        self.wake()

    def on_file_drop(self, x: int, y: int, paths: list[str]) -> None:
        if paths and paths[0].lower().endswith((".csv", ".tsv")) and not is_dh_table(Path(paths[0])):
            self.jobs.submit(follow(self.sandbox, paths[0]))
        elif paths:
            self._guarded(lambda: load(self.sandbox, paths[0]))
        self.wake()

    def on_resize(self, *_: int) -> bool:
        self._measure()
        self.screen.toolkit.settle()
        self.wake()
        return True

    on_scale = on_resize

    def on_expose(self) -> None:
        self.wake()

    def on_close(self) -> bool:
        pyglet.clock.unschedule(self._show_tooltip)
        return super().on_close()
