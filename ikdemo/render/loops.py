"""Closed loops: a pin where two points are joined, the anchors, and the coupler curve."""

import numpy as np

from ..analysis.coupler import CouplerCurve
from ..kinematics.joint import Point
from ..kinematics.rotations import Array
from ..scene.scene import Scene
from . import palette
from .camera import Camera
from .canvas import Canvas
from .figure import dimensions_of
from .walk import Walk


def draw_loops(canvas: Canvas, camera: Camera, scene: Scene, posed: Walk) -> None:
    """An orange ring on each shut loop. An open one has a red ring on each point, and dashes between."""
    for loop in scene.loops:
        ends = np.array([posed.place(point) if point.joint >= 0 else np.zeros(3) for point in loop.points])
        is_shut = np.linalg.norm(ends[0] - ends[1]) <= scene.tolerance
        colour, seen = palette.ORANGE if is_shut else palette.VERMILION, camera.flat(ends)
        thick = dimensions_of(scene.rig).radii[loop.effector.joint, 1] * camera.zoom
        radius = min(max(0.8 * thick, 5.0), 9.0)
        canvas.flush()
        if not is_shut:
            canvas.dashes(seen[0], seen[1], colour, 1.6)
        for centre in seen[: 1 if is_shut else 2]:
            canvas.ring(centre, radius + 1.5, palette.INK)
            canvas.ring(centre, radius, colour, 2.4)


def draw_anchors(canvas: Canvas, camera: Camera, scene: Scene, posed: Walk) -> None:
    """A small stand under each fixed root that has no bone or shape to show it."""
    for index in () if scene.rig.base else scene.rig.tree.children[-1]:
        joint = scene.rig.joints[index]
        if joint.kind == "fixed" and not (joint.length or joint.shapes):
            size = min(2.2 * dimensions_of(scene.rig).radii[index, 0] * camera.zoom + 10, 44)
            corners = size * np.array([(0, 0), (-0.6, 1), (-0.9, 1), (0.9, 1), (0.6, 1), (0, 0)])
            canvas.path(camera.flat(posed.starts[index]) + corners, palette.SOFT, 2.0)


class CurveLine:
    """Draws the coupler curve of the active goal's point, which is traced again only when it has changed."""

    def __init__(self, canvas: Canvas) -> None:
        self._canvas = canvas
        self._curves: list[CouplerCurve] = []  # the latest few, since each lane may have its own

    def draw(self, camera: Camera, scene: Scene, point: Point, q: Array) -> None:
        """`q`, (dof,), is the pose that is shown."""
        curve = next((one for one in self._curves if one.holds_for(scene, point, q)), None)
        if curve is None:
            curve = CouplerCurve(scene, point, q)
            self._curves = [curve, *self._curves[:3]]
        if len(curve.points) > 1:
            self._canvas.path(camera.flat(curve.points), palette.faded(palette.ORANGE, 0.8), 2.0)
