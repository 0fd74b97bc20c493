"""Goals, the handles that move and turn them, and the pole."""

import numpy as np

from ..kinematics import rotations
from ..kinematics.rotations import Array
from ..problem.goals.goal import Goal
from . import palette
from .backdrop import circle, grounded
from .camera import Camera
from .canvas import Canvas
from .text import SMALL

_ARROW, _RING = 68, 42  # points


def handles(camera: Camera, goal: Goal, planar: bool) -> dict[tuple[str, int], Array]:
    """The lines on the screen that can be grabbed, by what they do ("move" or "turn") and about which axis."""
    centre = np.array(goal.position)
    unit, found = 1 / camera.project(centre)[3], {}
    for axis, direction in enumerate(np.eye(3)):
        if not planar and abs(camera.axes[2, axis]) < 0.97:
            found["move", axis] = camera.flat(centre + np.outer((18, _ARROW), direction * unit))
        if goal.rpy is not None and (axis == 2 or not planar):
            first, second = np.delete(np.eye(3), axis, axis=0) * _RING * unit
            found["turn", axis] = camera.flat(circle(centre, first, second, 40))
    return found


def draw_handles(canvas: Canvas, camera: Camera, goal: Goal, planar: bool, lit: object) -> None:
    for (action, axis), line in handles(camera, goal, planar).items():
        colour = palette.TEXT if (action, axis) == lit else palette.SOFT if planar else palette.AXES[axis]
        if action == "move":
            canvas.arrow(line[0], line[1], palette.faded(palette.INK, 0.7), 4.6)
            canvas.arrow(line[0], line[1], colour, 2.2)
            x, y = line[1] + (line[1] - line[0]) * 0.2
            canvas.text("XYZ"[axis], x, y, colour, SMALL, 0.5)
        else:
            canvas.path(line, colour, 1.4)


def draw_goal(canvas: Canvas, camera: Camera, goal: Goal, effector: Array, status: str, active: bool) -> None:
    """A ring; with a dot when reached, a cross when out of reach, a bar when stalled."""
    colour, centre = palette.STATUS[status], camera.flat(goal.position)
    radius = 11.0 if active and min(camera.rect[2:]) > 300 else 7.5
    if status in ("out_of_reach", "stalled"):
        canvas.dashes(camera.flat(effector), centre, palette.faded(colour, 0.75), 1.3)
    if goal.rpy is not None:
        ahead = rotations.from_rpy(goal.rpy)[:, 0] / camera.project(goal.position)[3]
        tail, head = camera.flat(goal.position + np.outer((radius, 34), ahead))
        canvas.arrow(tail, head, colour, 2.0)
    canvas.ring(centre, radius + 1.2, palette.faded(palette.INK, 0.6), 4.6)
    canvas.ring(centre, radius, colour, 2.2)
    if status == "reached":
        canvas.ring(centre, 4.6, palette.INK)
        canvas.ring(centre, 3.4, colour)
    elif status != "running":
        arms = np.array([(4, 4), (4, -4)] if status == "out_of_reach" else [(4.5, 0)]) * radius / 11
        canvas.segments(centre - arms, centre + arms, colour, 2.0)


def draw_slope(canvas: Canvas, camera: Camera, goal: Goal, length: float, thickness: float) -> None:
    """In the plane: the surface on which a goal orientation would lay the last bone flat."""
    along, up = rotations.from_rpy(goal.rpy or (0, 0, 0))[:, :2].T
    marks = goal.position - 1.12 * thickness * up + np.outer(np.linspace(-1.7, 0.8, 15), along * length)
    canvas.segments(camera.flat(marks), camera.flat(marks - 0.16 * length * (up + along)), palette.AXIS, 1.4)
    canvas.path(camera.flat(marks[[0, -1]]), palette.FAINT, 2.0)


def draw_drop(canvas: Canvas, camera: Camera, point: Array, level: float) -> None:
    """A line down to the ground, by which height and depth can be read."""
    foot = grounded(point, camera, level)
    canvas.dashes(camera.flat(foot), camera.flat(point), palette.FAINT)
    first, second = np.delete(np.eye(3), camera.up_axis, axis=0) * 7 / camera.zoom
    canvas.path(camera.flat(circle(foot, first, second, 14)), palette.FAINT, 1.3)


def draw_pole(canvas: Canvas, camera: Camera, pole: Array, elbow: Array) -> None:
    centre = camera.flat(pole)
    canvas.dashes(centre, camera.flat(elbow), palette.faded(palette.PURPLE, 0.7))
    canvas.path(centre + 8 * np.array([(1, 0), (0, 1), (-1, 0), (0, -1), (1, 0)]), palette.PURPLE, 2.2)
    canvas.text("pole", centre[0] + 14, centre[1], palette.PURPLE, SMALL)
