"""What dragging each kind of goal's marker does. A marker with no entry in `DRAGS` is only selected."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ..problem.goals.axis import Axis
from ..problem.goals.centre_of_mass import CentreOfMass
from ..problem.goals.goal import Goal
from ..problem.goals.look_at import LookAt
from ..problem.goals.orientation import Orientation
from ..problem.goals.position import Position
from ..render.camera import Camera
from ..render.markers.axis import ARROW_LENGTH
from ..render.markers.marker import Placed
from . import gestures
from .gestures import Drag
from .picking import Cursor


def _move(camera: Camera, placed: Placed[Goal], axis: int | None, start: Cursor) -> Drag:
    if axis is not None:
        return gestures.move_along(camera, placed.anchor, axis, start)
    visible = np.isfinite(camera.project(placed.anchor)).all()
    return gestures.move_freely("goal", camera, placed.rig, placed.anchor if visible else camera.centre)


def _shift(camera: Camera, placed: Placed[CentreOfMass], axis: int | None, start: Cursor) -> Drag:
    """A goal on two axes slides in their plane, as over the ground."""
    if axis is not None or placed.goal.rows != 2 or placed.rig.tree.planar:
        return _move(camera, placed, axis, start)
    normal = 1.0 - placed.goal.counted
    return lambda cursor: gestures.command_line("goal", camera.on_plane(*cursor, placed.anchor, normal))


def _turn(camera: Camera, placed: Placed[Orientation], axis: int | None, start: Cursor) -> Drag:
    if axis is None:  # The arrow's head turns about the world axis nearest to the line of sight.
        axis = 2 if placed.rig.tree.planar else int(np.abs(camera.axes[2]).argmax())
    return gestures.turn_about(camera, placed.anchor, placed.goal.matrix, axis, start)


def _align(camera: Camera, placed: Placed[Axis], axis: int | None, start: Cursor) -> Drag:
    """The arrow's head moves on a sphere about its tail, on the near or far half as it began."""
    centre, radius = placed.anchor, ARROW_LENGTH / camera.project(placed.anchor)[3]
    side = math.copysign(1, placed.goal.direction @ camera.ray(*start)[1])

    def drag(cursor: Cursor) -> str:
        offset = gestures.place_under(camera, placed.rig, centre, cursor) - centre
        if not placed.rig.tree.planar:
            sight = camera.ray(*cursor)[1]
            sight = sight / np.linalg.norm(sight)
            offset -= (offset @ sight) * sight
            offset += side * math.sqrt(max(radius**2 - offset @ offset, 0.0)) * sight
        length = np.linalg.norm(offset)
        return gestures.command_line("align", offset / length if length > 0 else placed.goal.direction)

    return drag


# Each is given the axis of the handle that was pressed, or None for the marker itself.
DRAGS: dict[str, Callable[[Camera, Placed[Any], int | None, Cursor], Drag]] = {
    Position.kind: _move,
    Orientation.kind: _turn,
    Axis.kind: _align,
    LookAt.kind: _move,
    CentreOfMass.kind: _shift,
}
