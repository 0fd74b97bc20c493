"""The corner axes, which show how the view is turned; and the button between 2D and 3D for a planar rig."""

import math
from typing import NamedTuple

import numpy as np

from ..kinematics.rotations import Array
from ..sandbox.lanes import Lane
from ..sandbox.state import Sandbox
from . import palette
from .camera import Camera, Rect
from .canvas import Canvas
from .text import SMALL

RADIUS, KNOB = 38.0, 8.0  # points: of the disc that takes a drag, and of an axis's end
_ARM = 26.0


class Knob(NamedTuple):
    """One end of a world axis."""

    axis: int
    sign: int


class Compass(NamedTuple):
    """Where the parts are on the screen."""

    camera: Camera
    centre: Array | None  # of the axes, which the 2D view does without
    button: Rect | None

    def knobs(self) -> dict[Knob, Array]:
        """The screen position, (2,), of each end of each axis, the nearest to the viewer first."""
        if self.centre is None:
            return {}
        axes = self.camera.axes
        ends = [Knob(axis, sign) for sign in (1, -1) for axis in range(3)]
        ends.sort(key=lambda knob: -knob.sign * axes[2, knob.axis])
        return {knob: self.centre + _ARM * knob.sign * axes[:2, knob.axis] * (1, -1) for knob in ends}


def compass_of(sandbox: Sandbox, lane: Lane, camera: Camera) -> Compass:
    """It lies in the pane's top right corner, under any legend. A race has one, and only in 3D."""
    planar, rect = sandbox.base.rig.tree.planar, camera.rect
    flat = planar and camera.face_on
    if sandbox.racing and (flat or lane is not sandbox.lanes[0]):
        return Compass(camera, None, None)
    button = planar and sandbox.frame_seconds is not None  # Without a window, nobody could click it.
    top = rect.y + (96 if sandbox.map else 0) + (16 if sandbox.racing else 0)
    x, y = (rect.right - 52, top + (8 if sandbox.map else 36)) if flat else (rect.right - 64, top + 88)
    centre = None if flat else np.array([rect.right - 46, top + 46])
    return Compass(camera, centre, Rect(x, y, 36, 22) if button else None)


def draw_compass(canvas: Canvas, compass: Compass, lit: object) -> None:
    """`lit` is the part under the mouse: a `Knob`, "axes" or "button"."""
    if button := compass.button:
        canvas.box(button, palette.RAISED if lit == "button" else palette.PANEL, 6)
        canvas.text(
            "3D" if compass.centre is None else "2D",
            button.x + button.width / 2,
            button.y + button.height / 2,
            palette.TEXT if lit == "button" else palette.SOFT,
            SMALL,
            0.5,
        )
    if compass.centre is None:
        return
    if lit == "axes" or isinstance(lit, Knob):
        canvas.ring(compass.centre, RADIUS, palette.faded(palette.RAISED, 0.85))
    knobs = compass.knobs()
    for knob, place in knobs.items():
        if knob.sign > 0:
            canvas.segments(compass.centre, place, palette.AXES[knob.axis], 1.6)
    canvas.flush()
    lettered: list[Array] = []  # since the last flush
    for knob, place in reversed(knobs.items()):
        if any(math.dist(place, other) < 2 * KNOB for other in lettered):
            canvas.flush()
            lettered = []
        colour = palette.TEXT if knob == lit else palette.AXES[knob.axis]
        if knob.sign > 0 or knob == lit:
            lettered.append(place)
            canvas.ring(place, KNOB, colour)
            canvas.text("−" * (knob.sign < 0) + "XYZ"[knob.axis], place[0], place[1], palette.INK, SMALL, 0.5)
        else:
            canvas.ring(place, 4.5, palette.mixed(palette.BACKGROUND, colour, 0.45))
