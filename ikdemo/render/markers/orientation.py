"""The marker of an orientation goal."""

import numpy as np

from ...kinematics.rotations import Array
from ...problem.goals.orientation import Orientation
from .. import palette
from ..backdrop import circle
from ..camera import Camera
from ..canvas import Canvas
from ..figure import dimensions_of
from .marker import Handles, Marker, Placed
from .shapes import draw_ringed_arrow, ring_radius


class OrientationMarker(Marker[Orientation]):
    """An arrow along the wanted X axis, with a ring to turn it about each world axis."""

    @staticmethod
    def _arrow(camera: Camera, placed: Placed[Orientation]) -> Array:
        ahead = placed.goal.matrix[:, 0] / camera.project(placed.anchor)[3]
        span = (ring_radius(camera, placed.active), 34) if placed.positioned else (0, 64)
        return camera.flat(placed.anchor + np.outer(span, ahead))

    def draw(self, canvas: Canvas, camera: Camera, placed: Placed[Orientation], status: str) -> None:
        """Draws the arrow, with a status ring at its head if the link has no position goal."""
        tail, head = self._arrow(camera, placed)
        if placed.positioned:
            canvas.arrow(tail, head, palette.STATUS[status], 2.0)
        else:
            draw_ringed_arrow(canvas, tail, head, 0, status)

    def draw_behind(
        self, canvas: Canvas, camera: Camera, placed: Placed[Orientation], ground: float | None
    ) -> None:
        """In 2D: the surface on which this orientation would lay the last bone flat."""
        point = placed.goal.effector
        if ground is not None or not point.end:
            return
        length, thickness = (
            placed.rig.joints[point.joint].length,
            dimensions_of(placed.rig).radii[point.joint, 0],
        )
        along, up = placed.goal.matrix[:, :2].T
        marks = placed.anchor - 1.12 * thickness * up + np.outer(np.linspace(-1.7, 0.8, 15), along * length)
        canvas.segments(
            camera.flat(marks), camera.flat(marks - 0.16 * length * (up + along)), palette.AXIS, 1.4
        )
        canvas.path(camera.flat(marks[[0, -1]]), palette.FAINT, 2.0)

    def grip(self, camera: Camera, placed: Placed[Orientation]) -> Array:
        """The arrow's head on the screen, (2,)."""
        head: Array = self._arrow(camera, placed)[1]
        return head

    def handles(self, camera: Camera, placed: Placed[Orientation]) -> Handles:
        """A ring about each world axis; for a planar rig, about Z only."""
        radius, found = 42 / camera.project(placed.anchor)[3], {}
        for axis in (2,) if placed.rig.tree.planar else range(3):
            first, second = np.delete(np.eye(3), axis, axis=0) * radius
            found["turn", axis] = camera.flat(circle(placed.anchor, first, second, 40))
        return found
