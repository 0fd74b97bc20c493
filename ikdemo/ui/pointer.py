"""The mouse in the panes: carrying out the action that a press means, and feeding its drag."""

import math
from collections.abc import Callable

from ..render.camera import Camera
from ..sandbox.lanes import Lane
from . import desktop, gestures, joint_presses, path_presses
from .gestures import Drag
from .picking import Cursor
from .press import Action, Press
from .presses import action_of
from .screen import Screen


class Pointer:
    """Turns mouse events into commands. Cursor positions are in points from the top left."""

    def __init__(self, screen: Screen, issue: Callable[[str], None]) -> None:
        self.screen, self.sandbox, self.issue = screen, screen.sandbox, issue
        self._drag: Drag | None = None
        self._pending: Cursor | None = None
        self._click: tuple[Cursor, str] | None = None  # what the press means if it ends where it began
        self._release: str | Callable[[], str] = ""  # what the end of the drag means
        self._hovered: Cursor | None = None  # where the mouse is, while something is lit

    @property
    def dragging(self) -> bool:
        """Whether a drag has a move that is not yet applied."""
        return self._drag is not None and self._pending is not None

    @property
    def held(self) -> bool:
        """Whether a drag has begun and not ended, even if the mouse is still."""
        return self._drag is not None

    def press(self, cursor: Cursor, button: str, keys: set[str]) -> None:
        """Starts the click or drag that this button and these modifier keys mean at the cursor."""
        self.release()
        self.sandbox.history.gesture = object()
        action = self._action(cursor, button, keys)
        self._drag, self._click = action.drag, None if action.click is None else (cursor, action.click)
        self._release = action.release
        self.screen.lit = action.hover and action.hover._replace(hint="")
        self.screen.preview = self._hovered = None
        if action.commands:
            self.issue("; ".join(action.commands))

    def drag(self, cursor: Cursor) -> None:
        """Many of these can come in one frame; only the last is acted on."""
        if self._click and math.dist(cursor, self._click[0]) < 4:
            return
        self._pending, self._click = cursor, None

    def apply_drag(self) -> None:
        """Applies the drag's latest cursor position. What is lit may have moved away, so that is found again."""
        cursor, self._pending = self._pending, None
        if self._drag and cursor:
            self.issue(self._drag(cursor))
        elif self._hovered:
            self.hover(self._hovered)

    def release(self) -> None:
        """Ends the drag, or completes the click."""
        self.apply_drag()
        click, self._drag, self._click = self._click, None, None
        if click and click[1]:
            self.issue(click[1])
        release, self._release = self._release, ""
        if line := release() if callable(release) else release:
            self.issue(line)
        self.screen.lit = self.sandbox.history.gesture = None

    def hover(self, cursor: Cursor) -> bool:
        """Lights what a plain press would take. Returns whether the picture needs drawing again."""
        screen, action = self.screen, self._action(cursor, "left", set())
        changed = screen.lit != action.hover or screen.preview is not None or action.preview is not None
        screen.lit, screen.preview = action.hover, action.preview
        pointing = cursor if "explain" in self.sandbox.switches else None
        changed, screen.cursor = changed or pointing != screen.cursor, pointing
        self._hovered = cursor if action.hover or action.preview is not None else None
        return changed

    def scroll(self, cursor: Cursor, clicks: float) -> None:
        """Handles a turn of the wheel, in clicks."""
        if self.screen.over_console(cursor):
            self.screen.console.scroll(3 * desktop.scrolled_up(clicks))
        elif (pane := self._pane_at(cursor)) and not self._drag:
            self.issue(gestures.zoom(pane[1], self.sandbox.base.rig.extent, clicks, cursor))

    def _action(self, cursor: Cursor, button: str, keys: set[str]) -> Action:
        if pane := self._pane_at(cursor):
            return action_of(Press(self.sandbox, *pane, self.screen.layout().rigs, cursor, button, keys))
        plot = self.screen.path_plot()
        if button == "left" and plot and plot.area.holds(*cursor) and not self.screen.covers(cursor):
            return path_presses.show_row(plot, cursor)
        if button == "left" and (chart := self.screen.joint_chart()) and not self.screen.covers(cursor):
            return joint_presses.set_pose(self.sandbox, chart, cursor)
        return Action()

    def _pane_at(self, cursor: Cursor) -> tuple[Lane, Camera] | None:
        for lane, pane in zip(self.sandbox.lanes, self.screen.layout().panes):
            if pane.holds(*cursor) and not self.screen.covers(cursor):
                return lane, self.screen.camera(pane)
        return None
