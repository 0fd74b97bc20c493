"""Shapes that markers share, and the pole's marker. Sizes on the screen are in points."""

import numpy as np

from ...kinematics.rotations import Array
from ...kinematics.vec import Vec
from ...problem.goals.goal import Goal
from .. import palette
from ..backdrop import circle, grounded
from ..camera import Camera
from ..canvas import Canvas
from ..text import SMALL
from .marker import Handles, Placed

_ARROWS = np.eye(3)[:, None] * [[18], [68]]  # the tail and head of each, in points from the goal


def move_handles(camera: Camera, placed: Placed[Goal]) -> Handles:
    """In 3D, an arrow along each world axis that is not seen end on."""
    if placed.rig.tree.planar:
        return {}
    arrows = camera.flat(placed.anchor + _ARROWS / camera.project(placed.anchor)[3])
    return {("move", axis): arrows[axis] for axis in range(3) if abs(camera.axes[2, axis]) < 0.97}


def draw_handles(canvas: Canvas, handles: Handles, planar: bool, lit: object) -> None:
    """Arrows and rings, with the one whose key is `lit` highlighted."""
    for (action, axis), line in sorted(handles.items(), key=lambda item: item[0][::-1]):
        colour = palette.TEXT if (action, axis) == lit else palette.SOFT if planar else palette.AXES[axis]
        if action == "move":
            canvas.arrow(line[0], line[1], palette.faded(palette.INK, 0.7), 4.6)
            canvas.arrow(line[0], line[1], colour, 2.2)
            x, y = line[1] + (line[1] - line[0]) * 0.2
            canvas.text("XYZ"[axis], x, y, colour, SMALL, 0.5)
        else:
            canvas.path(line, colour, 1.4)


def ring_radius(camera: Camera, active: bool) -> float:
    """The size of a goal's ring: larger when active, unless the pane is small."""
    return 11.0 if active and min(camera.rect[2:]) > 300 else 7.5


def draw_status(canvas: Canvas, centre: Array, radius: float, status: str) -> None:
    """A ring; with a dot when reached, a cross when out of reach, a bar when stalled."""
    colour = palette.STATUS[status]
    canvas.ring(centre, radius + 1.2, palette.faded(palette.INK, 0.6), 4.6)
    canvas.ring(centre, radius, colour, 2.2)
    if status == "reached":
        canvas.ring(centre, 4.6, palette.INK)
        canvas.ring(centre, 3.4, colour)
    elif status != "running":
        arms = np.array([(4, 4), (4, -4)] if status == "out_of_reach" else [(4.5, 0)]) * radius / 11
        canvas.segments(centre - arms, centre + arms, colour, 2.0)


def draw_ringed_arrow(canvas: Canvas, tail: Array, head: Array, gap: float, status: str) -> None:
    """An arrow from `gap` points past `tail` to a status ring at `head`; both are screen positions, (2,)."""
    if (length := float(np.hypot(*(head - tail)))) > gap + 12:
        start, end = tail + np.outer((gap, length - 9), (head - tail) / length)
        canvas.arrow(start, end, palette.faded(palette.INK, 0.7), 4.6)
        canvas.arrow(start, end, palette.STATUS[status], 2.2)
    draw_status(canvas, head, 7.5, status)


def draw_link_axis(canvas: Canvas, camera: Camera, frame: Array, axis: Array) -> None:
    """A link's own axis, (3,), as a short arrow from the origin of its frame, (3, 4)."""
    origin = frame[:, 3]
    tail, head = camera.flat(origin + np.outer((0, 52), frame[:, :3] @ axis / camera.project(origin)[3]))
    canvas.arrow(tail, head, palette.faded(palette.INK, 0.7), 4.4)
    canvas.arrow(tail, head, palette.ORANGE, 2.2)
    index, length = int(np.abs(axis).argmax()), float(np.hypot(*(head - tail)))
    if abs(axis[index]) > 0.9999 and length > 20:  # Its name tells it from the link's other axes.
        x, y = head + (head - tail)[::-1] * (1, -1) * 13 / length
        canvas.text("-" * bool(axis[index] < 0) + "xyz"[index], x, y, palette.ORANGE, SMALL, 0.5)


def draw_priority(canvas: Canvas, grip: Array, priority: int) -> None:
    """A small numbered disc beside a marker."""
    centre = grip + np.array((-17, -17))
    canvas.ring(centre, 8.5, palette.RAISED)
    canvas.ring(centre, 8.5, palette.FAINT, 1.0)
    canvas.text(str(priority), centre[0], centre[1], palette.TEXT, SMALL, 0.5)


def draw_drop(canvas: Canvas, camera: Camera, point: Array, level: float) -> None:
    """A line down to the ground, by which height and depth can be read."""
    canvas.cached(_draw_drop, camera, tuple(point.tolist()), level)


def _draw_drop(canvas: Canvas, camera: Camera, point: Vec, level: float) -> None:
    foot = grounded(point, camera, level)
    canvas.dashes(camera.flat(foot), camera.flat(point), palette.FAINT)
    first, second = np.delete(np.eye(3), camera.up_axis, axis=0) * 7 / camera.zoom
    canvas.path(camera.flat(circle(foot, first, second, 14)), palette.FAINT, 1.3)


def draw_pole(canvas: Canvas, camera: Camera, pole: Array, elbow: Array) -> None:
    """A diamond at the pole, with a dashed line to the elbow; both are world points, (3,)."""
    centre = camera.flat(pole)
    canvas.dashes(centre, camera.flat(elbow), palette.faded(palette.PURPLE, 0.7))
    canvas.path(centre + 8 * np.array([(1, 0), (0, 1), (-1, 0), (0, -1), (1, 0)]), palette.PURPLE, 2.2)
    canvas.text("pole", centre[0] + 14, centre[1], palette.PURPLE, SMALL)
