"""The marker of a centre-of-mass goal, and the support polygon under it."""

import numpy as np

from ...kinematics.rotations import Array
from ...problem.goals.centre_of_mass import CentreOfMass
from ...problem.task import Task
from ...sandbox.support import support_of
from .. import palette
from ..camera import Camera
from ..canvas import Canvas
from ..text import SMALL
from .marker import Handles, Marker, Placed
from .shapes import draw_status, move_handles, ring_radius

_ARC = np.linspace(0, np.pi / 2, 6)
_QUARTERS = np.array([1, -1])[:, None, None] * np.column_stack([np.cos(_ARC), np.sin(_ARC)])


class CentreOfMassMarker(Marker[CentreOfMass]):
    """A ring at the goal, and a quartered disc at the centre of mass itself."""

    def draw(self, canvas: Canvas, camera: Camera, placed: Placed[CentreOfMass], status: str) -> None:
        """Draws both, with a dashed line from the disc along the axes that are free."""
        at = placed.frame[:3, 3]
        centre, foot, ring = camera.flat(
            [at, np.where(placed.goal.counted, at, placed.anchor), placed.anchor]
        )
        canvas.dashes(centre, ring if placed.goal.rows == 3 else foot, palette.faded(palette.TEXT, 0.7), 1.3)
        draw_status(canvas, ring, ring_radius(camera, placed.active), status)
        canvas.fans(centre, centre + 7 * _QUARTERS * (1, -1), palette.INK)
        canvas.fans(centre, centre + 7 * _QUARTERS, palette.TEXT)
        canvas.ring(centre, 7, palette.TEXT, 1.4)

    def handles(self, camera: Camera, placed: Placed[CentreOfMass]) -> Handles:
        """In 3D: arrows that move the goal along the axes that count."""
        return {
            key: line for key, line in move_handles(camera, placed).items() if placed.goal.counted[key[1]]
        }


def draw_support(canvas: Canvas, camera: Camera, task: Task, frames: Array, centre: Array) -> None:
    """The support polygon: green while `centre`, (3,), is over it; else red, with a word that says so."""
    if not (support := support_of(task, frames, centre)):
        return
    inside = support.holds(centre, task.tolerance)
    colour, corners = palette.GREEN if inside else palette.VERMILION, camera.flat(support.corners)
    if not np.isfinite(corners).all():
        return
    rim = np.vstack([corners, corners[:1]])
    canvas.flush()
    canvas.fans(corners.mean(axis=0), rim, palette.faded(colour, 0.22))
    canvas.path(rim, colour, 1.6 if len(corners) > 2 else 4.0)
    if not inside:
        canvas.text("off balance", corners[:, 0].max() + 18, corners[:, 1].mean(), colour, SMALL)
