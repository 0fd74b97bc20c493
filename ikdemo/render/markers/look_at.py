"""The marker of a look-at goal."""

import numpy as np

from ...problem.goals.look_at import LookAt
from .. import palette
from ..camera import Camera
from ..canvas import Canvas
from .marker import Handles, Marker, Placed
from .shapes import draw_drop, draw_link_axis, draw_status, move_handles, ring_radius


class LookAtMarker(Marker[LookAt]):
    """Crosshairs on the target, the dashed line of sight, and the link's own axis in orange."""

    def draw(self, canvas: Canvas, camera: Camera, placed: Placed[LookAt], status: str) -> None:
        """Draws the line of sight, the link's axis and the crosshairs."""
        centre, radius = camera.flat(placed.anchor), ring_radius(camera, placed.active)
        colour, arms = palette.STATUS[status], np.array([(1, 1), (1, -1), (-1, 1), (-1, -1)]) * 0.5**0.5
        canvas.dashes(camera.flat(placed.frame[:, 3]), centre, palette.faded(colour, 0.75), 1.3)
        draw_link_axis(canvas, camera, placed.frame, placed.goal.axis)
        draw_status(canvas, centre, radius, status)
        canvas.segments(centre + radius * arms, centre + (radius + 8) * arms, colour, 2.2)

    def draw_behind(
        self, canvas: Canvas, camera: Camera, placed: Placed[LookAt], ground: float | None
    ) -> None:
        """In 3D: a line from the target down to the ground."""
        if ground is not None:
            draw_drop(canvas, camera, placed.anchor, ground)

    def handles(self, camera: Camera, placed: Placed[LookAt]) -> Handles:
        """In 3D: arrows that move the target along the world axes."""
        return move_handles(camera, placed)
