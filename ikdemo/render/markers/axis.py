"""The marker of an axis goal."""

from ...kinematics.rotations import Array
from ...problem.goals.axis import Axis
from ..camera import Camera
from ..canvas import Canvas
from .marker import Marker, Placed
from .shapes import draw_link_axis, draw_ringed_arrow

ARROW_LENGTH = 104  # points: it ends beyond the handles


class AxisMarker(Marker[Axis]):
    """The wanted direction as an arrow with a ring at its head, and the link's own axis in orange."""

    def draw(self, canvas: Canvas, camera: Camera, placed: Placed[Axis], status: str) -> None:
        """Draws both arrows, and the status ring."""
        draw_link_axis(canvas, camera, placed.frame, placed.goal.axis)
        draw_ringed_arrow(canvas, camera.flat(placed.anchor), self.grip(camera, placed), 12, status)

    def grip(self, camera: Camera, placed: Placed[Axis]) -> Array:
        """The head of the wanted direction's arrow on the screen, (2,)."""
        length = ARROW_LENGTH / camera.project(placed.anchor)[3]
        return camera.flat(placed.anchor + length * placed.goal.direction)
