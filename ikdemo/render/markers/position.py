"""The marker of a position goal."""

import numpy as np

from ...problem.goals.position import Position
from .. import palette
from ..camera import Camera
from ..canvas import Canvas
from .marker import Handles, Marker, Placed
from .shapes import draw_drop, draw_status, move_handles, ring_radius


class PositionMarker(Marker[Position]):
    """A ring. With free axes, also the line or plane in which the link may lie."""

    def draw(self, canvas: Canvas, camera: Camera, placed: Placed[Position], status: str) -> None:
        """Draws the status ring and, if the goal is missed, the error as a dashed line."""
        at = placed.frame[:, 3]
        if status in ("out_of_reach", "stalled"):
            nearest = np.where(placed.goal.counted, placed.anchor, at)
            canvas.dashes(
                camera.flat(at), camera.flat(nearest), palette.faded(palette.STATUS[status], 0.75), 1.3
            )
        draw_status(canvas, camera.flat(placed.anchor), ring_radius(camera, placed.active), status)

    def draw_behind(
        self, canvas: Canvas, camera: Camera, placed: Placed[Position], ground: float | None
    ) -> None:
        """Draws the free line or plane and, in 3D, a line down to the ground."""
        if ground is not None:
            draw_drop(canvas, camera, placed.anchor, ground)
        counted = placed.goal.counted | (False, False, placed.rig.tree.planar)
        free = np.eye(3)[~counted]
        if not len(free):
            return
        # It covers the ring and the link, with a margin.
        offsets, margin = free @ (placed.frame[:, 3] - placed.anchor), 0.3 * placed.rig.extent
        centre, halves = placed.anchor + offsets @ free / 2, free * (np.abs(offsets) / 2 + margin)[:, None]
        colour = palette.faded(palette.SOFT, 0.8)
        if len(free) == 1:
            for end in (centre - halves[0], centre + halves[0]):
                canvas.arrow(camera.flat(centre), camera.flat(end), colour, 1.4)
        else:
            corners = camera.flat(centre + np.array([(1, 1), (1, -1), (-1, -1), (-1, 1), (1, 1)]) @ halves)
            canvas.fans(camera.flat(centre), corners, palette.faded(palette.SOFT, 0.13))
            canvas.path(corners, colour, 1.2)

    def handles(self, camera: Camera, placed: Placed[Position]) -> Handles:
        """In 3D: arrows that move the goal along the world axes."""
        return move_handles(camera, placed)
