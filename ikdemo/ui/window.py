"""The window's frames. It draws only while something changes; at rest it sleeps until the next event."""

import time
from collections.abc import Callable
from typing import Any

import pyglet

from ..driver.player import FRAME, within
from ..errors import IKDemoError
from ..sandbox import ghosts
from ..sandbox.interpreter import execute, line_job
from ..sandbox.state import Sandbox
from . import desktop
from .areas import interface_scale
from .autosave import PAUSE, Autosave
from .jobs import Jobs
from .keyboard import Keyboard
from .menus.choice import PURPOSES
from .pointer import Pointer
from .recorder import Recorder
from .screen import Screen
from .solver_watch import SolverWatch
from .toolkit.inputs import Inputs
from .toolkit.items import printable

_PAGE_TURNS = ("tour next", "tour back")  # whose keys do nothing outside a lesson
_DRAGGING, _WAITING = 0.002, 0.008  # seconds of solving in a frame: short while the mouse wants quick answers


def title(sandbox: Sandbox) -> str:
    """The window's title: the scene's file or else its rig, and whether there is work to save."""
    name = printable(sandbox.file.name if sandbox.file else sandbox.base.rig.name)
    return f"ikdemo: {name}{' (not saved)' if sandbox.modified else ' (saved)' if sandbox.file else ''}"


class Window:
    """Runs a sandbox's commands and frames in a pyglet window."""

    def __init__(self, window: Any, sandbox: Sandbox, farewell: Callable[[str], None]) -> None:
        self.window, self.sandbox, self._farewell = window, sandbox, farewell
        self.screen = screen = Screen(sandbox)
        self.recorder = Recorder(screen, live=True)
        self.jobs = Jobs(screen.tell)
        self.pointer = Pointer(screen, self.issue)
        self.inputs = Inputs(screen.toolkit, window.get_clipboard_text, window.set_clipboard_text)
        self.keyboard = Keyboard(screen, self.jobs, self.issue, window.get_clipboard_text, self.inputs)
        self._on_control = False  # whether a button that went down outside the scene is still down
        self.autosave = Autosave(sandbox, lambda text: screen.tell(text, "error"))
        sandbox.host, sandbox.frame_seconds = self.recorder, _WAITING
        sandbox.note = lambda text: screen.tell(text, "note")
        sandbox.warn = lambda text: screen.tell(text, "error")
        self.solver_watch = SolverWatch(sandbox, self.wake)
        self._awake = self.closed = False
        self._caption = ""
        # Without a graphics card, multisampling is half of a frame of meshes, and the panel a quarter of the snake's.
        self._software = "llvmpipe" in window.context.get_info().get_renderer()
        self._ticked: float | None = None  # when the last frame began, unless the window has slept since
        self._measure()
        desktop.stop_pyglet_drawing(window)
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
            if not self.sandbox.course:
                self.issue("say")
        elif self.sandbox.course and line.startswith("tour "):
            self.jobs.submit(line_job(self.sandbox, line))
        elif line in _PAGE_TURNS or (line == "tour" and (self.jobs.working or self.jobs.waiting)):
            return
        elif line.startswith(("tour", "follow ", "exec ", "export ")):
            while line.startswith("tour") and (self.jobs.working or self.jobs.waiting):
                self.jobs.stop()
            self.jobs.submit(line_job(self.sandbox, line))
        elif line.startswith("solution ") and not (self.jobs.waiting or ghosts.any_shown(self.sandbox)):
            self.jobs.submit(line_job(self.sandbox, line))
        else:
            if line.startswith("pathview row") and self.jobs.working:  # Playing would move on from that row.
                self.jobs.stop()
            self._guarded(lambda: execute(self.sandbox, line, by_user=line.startswith("solver load ")))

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
        now = time.perf_counter()
        sandbox.elapsed = elapsed = FRAME if self._ticked is None else max(now - self._ticked, 1e-6)
        self._ticked = now
        self.pointer.apply_drag()
        if sandbox.wait_over and not self.jobs.working:
            sandbox.wait_over = False
            self.jobs.resume()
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
        if solutions := ghosts.shown(sandbox):
            solutions.work(within(_DRAGGING if moving else _WAITING))
        self.recorder.capture(elapsed)
        self._guarded(self.recorder.report)
        if time.monotonic() >= screen.message_ends:
            screen.message = ""
        screen.working, screen.waiting, screen.recording = (
            self.jobs.working,
            self.jobs.waiting,
            bool(
                self.recorder.gif or (sandbox.motion and sandbox.motion.running and sandbox.motion.real_time)
            ),
        )
        screen.hurried = self._software and self.pointer.held and moving
        screen.draw()
        self.window.flip()
        self._run_controls()
        self.solver_watch.start()
        if self._caption != (caption := title(sandbox)):
            self._caption = caption
            self.window.set_caption(caption)
        if not (
            moving
            or screen.toolkit.frames_due
            or self.jobs.working
            or sandbox.wait_over
            or sandbox.busy
            or self.recorder.busy
            or (solutions and not solutions.searched)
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

    def _sleep(self) -> None:
        self._awake, self._ticked = False, None
        pyglet.clock.unschedule(self.tick)
        pyglet.clock.unschedule(self.wake)
        pyglet.clock.unschedule(self.autosave.write)

    def _measure(self) -> None:
        width, height = self.window.get_framebuffer_size()
        self.screen.size = max(width, 1), max(height, 1)
        self.screen.scale = interface_scale(width, height, self.window.scale)

    def on_close(self) -> bool:
        """Finishes what is being written, and keeps the rigs that were built but not saved."""
        if self.closed:
            return True
        self.closed, self.sandbox.note = True, self._farewell
        self._sleep()
        self.solver_watch.stop()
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
