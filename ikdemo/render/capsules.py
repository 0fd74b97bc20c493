"""The capsules that a rig collides with, laid over it, and lit where it touches itself or an obstacle."""

import numpy as np

from ..errors import IKDemoError
from ..formats.bodies import body_of, body_trouble
from ..kinematics.forward import world_frames
from ..kinematics.rotations import Array
from ..problem.constraints.clearance import MARGIN
from ..problem.task import Task
from ..sandbox.contacts import contact_words, own_contacts
from . import palette
from .camera import Camera
from .canvas import Canvas
from .gl import GL
from .palette import Colour
from .target import Target

_MOST_RINGS = 12


class Capsules:
    """Draws them solid and out of sight, then lays that picture over the rig, so that overlaps do not darken."""

    def __init__(self) -> None:
        self._target = Target()

    def draw(self, canvas: Canvas, camera: Camera, task: Task, q: Array) -> list[tuple[str, Colour]]:
        """In a pose, (dof,). Returns the lines of text that go with the picture."""
        rig = task.rig
        try:
            body = task.joined(body_of(rig, True, drawn=True))
        except IKDemoError:
            return [("This rig has too many links to show its capsules.", palette.ORANGE)]
        ends = body.placed(world_frames(rig.tree, q))
        contacts = own_contacts(rig, body, ends)
        colours = np.tile(palette.GREEN, (len(ends), 1))
        for obstacle in task.obstacles:
            gaps = obstacle.gaps(ends, "xyz".index(rig.up)).distance - body.radii
            colours[(gaps < 10 * MARGIN * rig.scale) & (body.joints >= 0)] = palette.YELLOW
        for contact in reversed(contacts):
            colours[np.isin(body.joints, contact.joints)] = _colour(contact.overlaps)
        seen = camera.project(ends)
        seen[..., 3] = np.maximum(seen[..., 3] * body.radii[:, None], 1.5)
        canvas.flush()
        with self._target.bound(*canvas.pixels):
            GL.glDisable(GL.GL_SCISSOR_TEST)
            canvas.clear((0.0, 0.0, 0.0, 0.0), depth=True)
            canvas.bones(np.hstack([seen.reshape(-1, 8), colours, colours]))
        canvas.restore()
        canvas.overlay(self._target.texture, canvas.area, 0.8)
        for contact in contacts[:_MOST_RINGS]:
            canvas.ring(camera.flat(contact.point), 8, palette.INK, 5)
            canvas.ring(camera.flat(contact.point), 6.5, _colour(contact.overlaps), 2)
        notes = [("Capsules: no links touch", palette.SOFT)]
        if contacts:
            more = f", and {len(contacts) - 1} more" * (len(contacts) > 1)
            notes = [
                (f"Capsules: {contact_words(rig, contacts[:1])[0]}{more}", _colour(contacts[0].overlaps))
            ]
        return notes + [("Meshes are missing: see 'contacts'", palette.ORANGE)] * bool(body_trouble(rig))


def _colour(overlaps: bool) -> Colour:
    return palette.VERMILION if overlaps else palette.YELLOW
