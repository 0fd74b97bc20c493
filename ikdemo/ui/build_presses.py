"""Presses in build mode: laying bones, reshaping, and closing loops."""

import numpy as np

from ..kinematics.joint import Point
from ..kinematics.rotations import Array
from ..scene.loops import joined_to, partners
from . import gestures, picking
from .picking import Cursor
from .press import Action, Press, point_word

_SNAP = 14  # points


def looping(press: Press) -> Action | None:
    """Ctrl on empty space sets an anchor. Shift-click on a point lays a bone to it, or parts its loop."""
    if "build" not in (sandbox := press.sandbox).switches:
        return None
    point = press.point
    if "ctrl" in press.keys and not point:
        near = press.posed.place(sandbox.growing)
        return Action(
            (
                gestures.command_line(
                    "anchor", gestures.building_place(press.camera, press.rig, near, press.cursor)
                ),
            )
        )
    if "shift" in press.keys and point and (command := _shift_click(press, point)):
        return turn_by_hand(press)._replace(click=f"{command} {point_word(point)}")
    return None


def _shift_click(press: Press, point: Point) -> str:
    if len(joined_to(press.sandbox.base, point)) > 1:
        return "part"
    return "" if press.rig.place_of(point) == press.rig.place_of(press.sandbox.growing) else "bridge"


def turn_by_hand(press: Press) -> Action:
    """A drag turns the link under the cursor, and a click selects it."""
    if (link := press.link) is None:
        return Action()
    limited = press.sandbox.base.settings.limits
    drag = gestures.turn_by_hand(
        press.camera, press.rig, press.posed, press.lane.pose, link, limited, press.cursor
    )
    return Action(drag=drag, click=f"select {link + 1}")


def build(press: Press) -> Action | None:
    """A point is dragged or selected; anywhere else gets the next bone."""
    if "build" not in press.sandbox.switches:
        return None
    if press.point:
        return _reshape(press, press.point)
    near = press.posed.place(press.sandbox.growing)
    end = gestures.building_place(press.camera, press.rig, near, press.cursor)
    return Action((gestures.command_line("add to", end),), preview=end)


def _reshape(press: Press, point: Point) -> Action:
    """The point follows the mouse. It snaps to a point of another link, and is joined to it if let go there."""
    camera, rig, at, scene = press.camera, press.rig, press.posed.place(point), press.sandbox.scene
    start = gestures.building_place(camera, rig, at, press.cursor)
    targets: dict[Point, Array] | None = None
    onto: Point | None = None

    def drag(cursor: Cursor) -> str:
        nonlocal targets, onto
        if (
            targets is None
        ):  # Not those that it starts on, or a point that was just parted could not be nudged.
            others = (other for other in partners(scene, point) if other.joint >= 0)
            seen = {other: camera.flat(press.posed.place(other)) for other in others}
            targets = {
                other: place for other, place in seen.items() if np.hypot(*(place - press.cursor)) > _SNAP
            }
        onto = picking.nearest(targets, cursor, _SNAP)
        place = (
            press.posed.place(onto) if onto else at + gestures.building_place(camera, rig, at, cursor) - start
        )
        return gestures.command_line(f"move {point_word(point)}", place)

    hint = "Drag to reshape or join  ·  click to build from here"
    hint += {"part": "  ·  Shift-click to part", "bridge": "  ·  Shift-click to end a bone here", "": ""}[
        _shift_click(press, point)
    ]
    return Action(
        drag=drag,
        click=f"select {point_word(point)}",
        hover=press.hover(at, hint),
        release=lambda: f"join {point_word(point)} {point_word(onto)}" if onto else "",
    )
