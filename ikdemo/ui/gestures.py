"""Drags. Each is made when a button goes down, and turns every later cursor position into a command."""

import math
from collections.abc import Callable, Iterable

import numpy as np

from ..kinematics import ball, rotations, vec
from ..kinematics.rig import Rig
from ..kinematics.rotations import Array
from ..render import stops
from ..render.camera import Camera
from ..render.walk import Walk
from .picking import Cursor

Drag = Callable[[Cursor], str]


def command_line(command: str, numbers: Iterable[float]) -> str:
    """A command line with the numbers written at full precision."""
    return " ".join([command, *(repr(float(number)) for number in numbers)])


def place_under(camera: Camera, rig: Rig, near: Iterable[float], cursor: Cursor) -> Array:
    """In a planar rig's plane; else in the plane through `near` that faces the camera."""
    if rig.tree.planar:
        return np.append(camera.on_plane(*cursor, vec.ZERO, vec.Z)[:2], 0.0)
    return camera.on_plane(*cursor, np.array(list(near)))


def building_place(camera: Camera, rig: Rig, near: Array, cursor: Cursor) -> Array:
    """In the plane through `near` that faces the camera. Seen square on, a planar rig stays exactly planar."""
    if abs(camera.axes[2, 2]) > 1 - 1e-9:
        return place_under(camera, rig, near, cursor)
    return camera.on_plane(*cursor, near)


def move_freely(command: str, camera: Camera, rig: Rig, near: Iterable[float]) -> Drag:
    """A drag that issues `command` with the world position under the cursor."""
    return lambda cursor: command_line(command, place_under(camera, rig, near, cursor))


def _slider(camera: Camera, origin: Array, axis: Array, start: Cursor) -> Callable[[Cursor], float]:
    """How far the cursor has gone along a line."""
    return lambda cursor: camera.along(*cursor, origin, axis) - camera.along(*start, origin, axis)


def _dial(camera: Camera, centre: Array, axis: Array, start: Cursor) -> Callable[[Cursor], float]:
    """How far the cursor has gone round an axis, counting whole turns."""
    arm, total = camera.on_plane(*start, centre, axis) - centre, 0.0
    edge_on = abs(camera.axes[2] @ axis) < 0.25

    def turned(cursor: Cursor) -> float:
        nonlocal arm, total
        if edge_on:  # Then the near side of the ring follows the cursor.
            return (
                float(np.subtract(cursor, start) * (1, -1) @ camera.axes[:2] @ np.cross(axis, camera.axes[2]))
                / 50
            )
        before, arm = arm, camera.on_plane(*cursor, centre, axis) - centre
        total += math.atan2(np.cross(before, arm) @ axis, before @ arm)
        return total

    return turned


def move_along(camera: Camera, origin: Array, axis: int, start: Cursor) -> Drag:
    """Moves the active goal from `origin`, (3,), along a world axis."""
    direction = np.eye(3)[axis]
    gone = _slider(camera, origin, direction, start)
    return lambda cursor: command_line("goal", origin + gone(cursor) * direction)


def turn_about(camera: Camera, centre: Array, facing: Array, axis: int, start: Cursor) -> Drag:
    """Turns the orientation `facing`, (3, 3), about a world axis through `centre`."""
    direction = np.eye(3)[axis]
    gone = _dial(camera, centre, direction, start)
    return lambda cursor: command_line(
        "orient", np.degrees(rotations.to_rpy(rotations.exp(gone(cursor) * direction) @ facing))
    )


def _joint_gauge(
    camera: Camera, rig: Rig, walk: Walk, index: int, start: Cursor
) -> Callable[[Cursor], float]:
    """How far the cursor has moved a hinge, slider or twist, in the units that commands take."""
    if rig.joints[index].kind == "slider":
        return _slider(camera, walk.starts[index], walk.mounts[index, :, :3] @ rig.tree.axes[index], start)
    centre, zero, quarter = (part[0] for part in stops.dials(rig, walk, np.array([index])))
    gone = _dial(camera, centre, np.array(vec.unit(vec.cross(zero, quarter), vec.Z, 0.0)), start)
    return lambda cursor: math.degrees(gone(cursor))


def turn_by_hand(
    camera: Camera, rig: Rig, walk: Walk, q: Array, index: int, limited: bool, start: Cursor
) -> Drag:
    """A drag that moves joint `index` from the pose `q`, (dof,)."""
    command, first, joint = f"turn {index + 1}", rig.tree.first[index], rig.joints[index]
    if joint.kind == "ball":
        end = walk.ends[index]
        offset = end - camera.on_plane(*start, end)

        def aim(cursor: Cursor) -> str:
            direction = (camera.on_plane(*cursor, end) + offset - walk.starts[index]) @ walk.mounts[
                index, :, :3
            ]
            return command_line(command, np.degrees(ball.one_aimed(tuple(direction), q[first])))

        return aim
    gone, value = _joint_gauge(camera, rig, walk, index, start), rig.tree.to_degrees(q)[first]
    least, most = (
        rig.tree.to_degrees(stop)[first] if limited else sign * math.inf
        for sign, stop in ((-1, rig.lower), (1, rig.upper))
    )
    return lambda cursor: command_line(command, [min(max(value + gone(cursor), least), most)])


def move_limit(camera: Camera, rig: Rig, walk: Walk, q: Array, index: int, grip: str, start: Cursor) -> Drag:
    """A drag that moves the limit of joint `index` named by `grip`, or sets one about the pose `q`, (dof,)."""
    joint, command = stops.offered(rig, index, q), f"limit {index + 1}"
    if grip == "cone":
        gone = _dial(camera, walk.starts[index], walk.mounts[index, :, 2], start)
        return lambda cursor: (
            f"{command} cone {min(max(round(math.degrees((joint.cone or 0) + gone(cursor))), 0), 180)}"
        )
    gauge, slides = _joint_gauge(camera, rig, walk, index, start), joint.kind == "slider"
    least, most = (stop if slides else round(math.degrees(stop), 9) for stop in joint.limits or (0, 0))

    def drag(cursor: Cursor) -> str:
        moved = (least if grip == "min" else most) + gauge(cursor)
        moved = float(f"{moved:.3g}") if slides else round(moved)
        return command_line(
            command, (min(moved, most), most) if grip == "min" else (least, max(moved, least))
        )

    return drag


def orbit(camera: Camera, start: Cursor) -> Drag:
    """A drag that turns the camera about the view's centre."""
    yaw, pitch = math.degrees(camera.view.yaw), math.degrees(camera.view.pitch)
    return lambda cursor: command_line(
        "orbit", (yaw - 0.4 * (cursor[0] - start[0]), min(max(pitch + 0.4 * (cursor[1] - start[1]), -90), 90))
    )


def look_from(camera: Camera, axis: int, sign: int) -> str:
    """The command that puts the camera on one side, 1 or -1, of a world axis."""
    if axis == camera.up_axis:
        return f"orbit 0 {90 * sign}"
    front = 1 if camera.up_axis == 1 else -1  # At no yaw the camera is on +Z, or if that is up, on -Y.
    return f"orbit {90 * sign if axis == 0 else 180 * (sign != front)} 0"


def pan(camera: Camera, start: Cursor) -> Drag:
    """A drag that moves the view with the cursor."""
    return lambda cursor: command_line("look", camera.centre + camera.ray(*start)[0] - camera.ray(*cursor)[0])


def zoom(camera: Camera, reach: float, clicks: float, cursor: Cursor) -> str:
    """About the cursor: what is under it stays there."""
    span = min(max(camera.view.span * 0.87 ** min(max(clicks, -20), 20), 1e-4 * reach), 1e3 * reach)
    fixed = camera.ray(*cursor)[0]
    return command_line("look", (*(fixed + (camera.centre - fixed) * span / camera.view.span), span))
