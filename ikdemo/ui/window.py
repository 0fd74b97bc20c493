"""The window. It draws only while something changes; at rest it sleeps until the next event."""

import time
from collections.abc import Callable
from typing import Any

import pyglet
from pyglet.window import mouse

from ..driver.player import FRAME, within
from ..errors import IKDemoError
from ..sandbox.commands.scenes import load
from ..sandbox.interpreter import execute, line_job
from ..sandbox.state import Sandbox
from . import desktop
from .autosave import PAUSE, Autosave
from .jobs import Jobs
from .keyboard import Keyboard, held
from .layouts import latin_symbol
from .menus.choice import PURPOSES
from .picking import Cursor
from .pointer import Pointer
from .recorder import Recorder
from .screen import Screen, interface_scale
from .toolkit.inputs import Inputs
from .toolkit.items import printable

_DRAGGING, _WAITING = 0.002, 0.008  # seconds of solving in a frame: short while the mouse wants quick answers
_TOOLTIP = 0.45  # seconds from the mouse's last move to the frames that show a tooltip
_NOWHERE = (-1000.0, -1000.0)
_BUTTONS = {mouse.LEFT: "left", mouse.MIDDLE: "middle", mouse.RIGHT: "right"}


def title(sandbox: Sandbox) -> str:
    """The window's title: the scene's file or else its rig, and whether there is work to save."""
    name = printable(sandbox.file.name if sandbox.file else sandbox.base.rig.name)
    return f"ikdemo: {name}{' (not saved)' if sandbox.modified else ' (saved)' if sandbox.file else ''}"


class App:
    """Joins a pyglet window to a sandbox. Its on_ methods are pyglet's events."""

    def __init__(self, window: Any, sandbox: Sandbox, farewell: Callable[[str], None]) -> None:
        self.window, self.sandbox, self._farewell = window, sandbox, farewell
        self.screen = screen = Screen(sandbox)
        self.recorder = Recorder(screen, live=True)
        self.jobs = Jobs(screen.tell)
        self.pointer = Pointer(screen, self.issue)
        self.inputs = Inputs(screen.toolkit, window.get_clipboard_text, window.set_clipboard_text)
        self.keyboard = Keyboard(screen, self.jobs, self.issue, window.get_clipboard_text, self.inputs)
        self._on_control = False  # whether a button that went down outside the scene is still down
        self._clicked = False  # whether the controls have yet to act on a click
        self._hovering = False  # whether the mouse was last outside the scene
        self.autosave = Autosave(sandbox, lambda text: screen.tell(text, "error"))
        sandbox.host, sandbox.frame_seconds = self.recorder, _WAITING
        sandbox.note = lambda text: screen.tell(text, "note")
        self._awake = self.closed = False
        self._caption = ""
        self._measure()
        desktop.stop_pyglet_drawing(window)
        window.push_handlers(self)
        self.wake()

    def issue(self, line: str) -> None:
        """Runs a key's or the mouse's command at once, whatever else is running; a long one, as a job.

        Capitals are for the window itself: FILE is asked for, and CONSOLE, GO ON and STOP act as their keys do.
        """
        if line == "save" and self.sandbox.file is None:
            line = "save FILE.json"
        if line in PURPOSES:
            self.screen.chooser.ask(line)
            self.screen.toolkit.settle()
        elif line == "CONSOLE":
            self.keyboard.toggle_console()
        elif line == "GO ON":
            self.jobs.resume()
        elif line == "STOP":
            self.jobs.stop()
            self.issue("say")
        elif line == "tour" and (self.jobs.working or self.jobs.waiting):
            return
        elif line.startswith(("tour", "follow ", "exec ")):
            while line.startswith("tour") and (self.jobs.working or self.jobs.waiting):
                self.jobs.stop()
            self.jobs.submit(line_job(self.sandbox, line))
        else:
            self._guarded(lambda: execute(self.sandbox, line))

    def _guarded(self, action: Callable[[], object]) -> None:
        try:
            action()
        except IKDemoError as error:
            self.screen.tell(str(error), "error")

    def wake(self, _: float = 0.0) -> None:
        """Resumes updating and drawing after the window was idle."""
        self._keep_edits()
        if not self._awake and not self.closed:
            self._awake = True
            pyglet.clock.unschedule(self.autosave.write)
            pyglet.clock.schedule_interval(self.tick, FRAME)

    def _keep_edits(self) -> None:
        if not (self.closed or self.pointer.held or self._on_control):
            self.autosave.after_edits(self.jobs.working)

    def close_soon(self) -> None:
        """Closes in the next frame, as `quit` does."""
        self.sandbox.finished = True
        pyglet.clock.schedule_once(self.wake, 0)

    def tick(self, _: float = 0.0) -> None:
        """One frame: input, solving, drawing."""
        sandbox, screen = self.sandbox, self.screen
        if self.closed:
            return
        self.window.switch_to()
        sandbox.frame_seconds = _DRAGGING if self.pointer.dragging else _WAITING
        self.pointer.apply_drag()
        moving = self.jobs.working or sandbox.busy
        if self.jobs.working:
            self.jobs.advance()
        elif sandbox.busy:
            sandbox.frame()
        if sandbox.finished:
            self.on_close()
            return
        self._keep_edits()
        if sandbox.map:
            sandbox.map.work(within(_DRAGGING if moving else _WAITING))
        self.recorder.capture()
        self._guarded(self.recorder.report)
        if time.monotonic() >= screen.message_ends:
            screen.message = ""
        screen.working, screen.waiting, screen.recording = (
            self.jobs.working,
            self.jobs.waiting,
            bool(self.recorder.gif),
        )
        screen.draw()
        self.window.flip()
        self._run_controls()
        if self._caption != (caption := title(sandbox)):
            self._caption = caption
            self.window.set_caption(caption)
        if not (
            moving
            or screen.toolkit.frames_due
            or self.jobs.working
            or sandbox.busy
            or self.recorder.busy
            or (sandbox.map and not sandbox.map.done)
        ):
            self._sleep()
            if sandbox.unsaved.present and not self.pointer.held:
                pyglet.clock.schedule_once(self.autosave.write, PAUSE)
            if screen.message:
                pyglet.clock.schedule_once(self.wake, screen.message_ends - time.monotonic())

    def _run_controls(self) -> None:
        screen = self.screen
        lines, screen.issued = screen.issued, []
        for line in lines:
            self.issue(line)
            screen.toolkit.settle()
        if not (self._on_control or self.pointer.held or screen.toolkit.io.mouse_down[0]):
            self.sandbox.history.gesture = None

    def _show_tooltip(self, _: float) -> None:
        self.screen.toolkit.settle()
        self.wake()

    def _sleep(self) -> None:
        self._awake = False
        pyglet.clock.unschedule(self.tick)
        pyglet.clock.unschedule(self.wake)
        pyglet.clock.unschedule(self.autosave.write)

    def _measure(self) -> None:
        width, height = self.window.get_framebuffer_size()
        self.screen.size = max(width, 1), max(height, 1)
        self.screen.scale = interface_scale(width, height, self.window.scale)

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
        if paths:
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
        """Finishes what is being written, and keeps the rigs that were built but not saved."""
        if self.closed:
            return True
        self.closed, self.sandbox.note = True, self._farewell
        self._sleep()
        pyglet.clock.unschedule(self._show_tooltip)
        self.autosave.close(self._farewell)
        try:
            self.recorder.stop_gif()
            self.recorder.report(wait=True)
        except IKDemoError as error:
            self._farewell(str(error))
        self.screen.close()
        self.window.close()
        pyglet.app.exit()
        return True
