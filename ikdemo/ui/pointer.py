"""The mouse: deciding what a press means, and feeding the drag that it starts."""

import math
from collections.abc import Callable

from ..kinematics.joint import Point
from ..problem.goals.goal import Goal
from ..render import stops
from ..render.camera import Camera
from ..render.markers.marker import Placed
from ..render.markers.table import MARKERS, handles, place
from ..render.walk import Walk, walk
from ..sandbox.lanes import Lane
from . import desktop, gestures, picking
from .console_view import console_area
from .gestures import Drag
from .goal_drags import DRAGS
from .picking import Cursor
from .screen import Screen


class Pointer:
    """Turns mouse events into commands. Cursor positions are in points from the top left."""

    def __init__(self, screen: Screen, issue: Callable[[str], None]) -> None:
        self.screen, self.sandbox, self.issue = screen, screen.sandbox, issue
        self._drag: Drag | None = None
        self._pending: Cursor | None = None
        self._click: tuple[Cursor, str] | None = None  # what the press means if it ends where it began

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
        if "keys" in self.sandbox.switches:
            self.issue("keys off")
        elif pane := self._pane_at(cursor):
            self._press_in_pane(cursor, button, keys, *pane)
        elif button == "left":
            self._press_widget(cursor)

    def drag(self, cursor: Cursor) -> None:
        """Many of these can come in one frame; only the last is acted on."""
        self.screen.mouse = cursor
        if self._click and math.dist(cursor, self._click[0]) < 4:
            return
        self._pending, self._click = cursor, None

    def apply_drag(self) -> None:
        """Applies the drag's latest cursor position."""
        cursor, self._pending = self._pending, None
        if self._drag and cursor:
            self.issue(self._drag(cursor))

    def release(self) -> None:
        """Ends the drag, or completes the click."""
        self.apply_drag()
        click, self._drag, self._click, self.sandbox.history.gesture = self._click, None, None, None
        if click:
            self.issue(click[1])

    def hover(self, cursor: Cursor) -> bool:
        """Returns whether the picture needs drawing again."""
        screen, sandbox = self.screen, self.sandbox
        before = screen.lit, [widget.rect.holds(*screen.mouse) for widget in screen.widgets]
        screen.mouse, screen.lit, screen.preview = cursor, None, None
        if pane := self._pane_at(cursor):
            screen.lit = picking.nearest(handles(pane[1], self._goals(pane[0])), cursor, 6)
            if "build" in sandbox.switches:
                screen.preview = gestures.place_under(
                    pane[1], sandbox.base.rig, sandbox.scene.position(sandbox.growing), cursor
                )
        return "build" in sandbox.switches or before != (
            screen.lit,
            [widget.rect.holds(*cursor) for widget in screen.widgets],
        )

    def scroll(self, cursor: Cursor, clicks: float) -> None:
        """Handles a turn of the wheel, in clicks."""
        if self._over_console(cursor):
            self.screen.console.scroll(3 * desktop.scrolled_up(clicks))
        elif (pane := self._pane_at(cursor)) and not self._drag:
            self.issue(gestures.zoom(pane[1], self.sandbox.base.rig.extent, clicks, cursor))

    def _over_console(self, cursor: Cursor) -> bool:
        return self.screen.console.open and console_area(self.screen.layout().main).holds(*cursor)

    def _pane_at(self, cursor: Cursor) -> tuple[Lane, Camera] | None:
        for lane, pane in zip(self.sandbox.lanes, self.screen.layout().panes):
            if pane.holds(*cursor) and not self._over_console(cursor):
                return lane, self.screen.camera(pane)
        return None

    def _goals(self, lane: Lane) -> dict[int, Placed[Goal]]:
        scene = self.sandbox.base
        return place(scene, walk(scene.rig, lane.pose), self.sandbox.active)

    def _press_widget(self, cursor: Cursor) -> None:
        for rect, command, slides in self.screen.widgets:
            if rect._replace(x=rect.x - 8 * slides, width=rect.width + 16 * slides).holds(*cursor):
                self._begin(lambda at, r=rect, c=command: c(min(max((at[0] - r.x) / r.width, 0), 1)), cursor)  # type: ignore[misc]
                self._drag = self._drag if slides else None

    def _begin(self, drag: Drag, cursor: Cursor) -> None:
        self._drag = drag
        self.issue(drag(cursor))

    def _press_in_pane(self, cursor: Cursor, button: str, keys: set[str], lane: Lane, camera: Camera) -> None:
        sandbox, rig = self.sandbox, self.sandbox.base.rig
        if button == "middle" or "alt" in keys:
            self._drag = gestures.pan(camera, cursor)
            return
        posed, limited = walk(rig, lane.pose), sandbox.base.settings.limits
        point = picking.point_at(camera, rig, posed, cursor)
        link = picking.link_at(camera, rig, posed, cursor)
        if button == "right":
            chosen = point or (None if link is None else Point(link))
            self._drag, self._click = (
                gestures.orbit(camera, cursor),
                (cursor, f"select {_point_name(chosen)}"),
            )
        elif "ctrl" in keys:
            if point:
                self.issue(f"pin {_point_name(point)} toggle")
        elif "shift" in keys:
            if link is not None:
                self._drag = gestures.turn_by_hand(camera, rig, posed, lane.pose, link, limited, cursor)
                self._click = cursor, f"select {link + 1}"
        elif (
            limited
            and sandbox.selected
            and (grip := self._grip_at(camera, posed, sandbox.selected.joint, cursor))
        ):
            self._drag = gestures.move_limit(camera, rig, posed, sandbox.selected.joint, grip, cursor)
        elif "build" in sandbox.switches:
            end = gestures.place_under(camera, rig, sandbox.scene.position(sandbox.growing), cursor)
            self.issue(f"select {_point_name(point)}" if point else gestures.command_line("add to", end))
            self.screen.preview = None
        else:
            self._press_goal(cursor, lane, camera)

    def _grip_at(self, camera: Camera, posed: Walk, joint: int, cursor: Cursor) -> str | None:
        grips = stops.grips(self.sandbox.base.rig, posed, joint)
        return picking.nearest({name: camera.flat(place) for name, place in grips.items()}, cursor, 9)

    def _press_goal(self, cursor: Cursor, lane: Lane, camera: Camera) -> None:
        sandbox, scene = self.sandbox, self.sandbox.base
        goals = self._goals(lane)
        grips = {index: MARKERS[placed.goal.kind].grip(camera, placed) for index, placed in goals.items()}
        lines = {
            (index, axis): line
            for index, placed in goals.items()
            if placed.active
            for (_, axis), line in MARKERS[placed.goal.kind].handles(camera, placed).items()
        }
        handle = picking.nearest(lines, cursor, 6)
        # A point's ring goes before a handle, and a handle before the head of an arrow.
        points = {index: grip for index, grip in grips.items() if hasattr(goals[index].goal, "point")}
        marked = picking.nearest(points, cursor, 14)
        if marked is None:
            marked = picking.nearest(grips, cursor, 4 if handle else 11)
        pole = scene.pole if lane.player.run.solver.uses_pole else None
        if marked is not None:
            if marked != sandbox.active:
                self.issue(f"goal select {marked + 1}")
            if drag := DRAGS.get(goals[marked].goal.kind):
                self._drag = drag(camera, goals[marked], None, cursor)
                if marked in points:
                    self.issue(self._drag(cursor))
        elif pole and picking.nearest({"pole": camera.flat(pole)}, cursor, 13):
            self._drag = gestures.move_freely("pole", camera, scene.rig, pole)
        elif handle and (drag := DRAGS.get(goals[handle[0]].goal.kind)):
            self._drag = drag(camera, goals[handle[0]], handle[1], cursor)
        else:
            # Anywhere else moves the active goal's point; or, if its link has none, the goal itself.
            for index in (*points, sandbox.active):
                if index in goals and goals[index].active and (drag := DRAGS.get(goals[index].goal.kind)):
                    self._begin(drag(camera, goals[index], None, cursor), cursor)
                    break


def _point_name(point: Point | None) -> str:
    return f"{point.joint + 1}{'.end' * point.end}" if point else "none"
