"""Obstacles: cut by the plane in the flat view, and in 3D as solids that the rig shows faintly through."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ..driver.run import Run
from ..kinematics.rotations import Array
from ..problem.constraints.obstacles import Box, Floor, Obstacle, Sphere
from . import backdrop, palette
from .camera import Camera, Rect
from .canvas import Canvas
from .gl import GL
from .palette import Colour
from .program import Program

Painted = Sequence[tuple[Obstacle, Colour]]

_STONE = palette.mixed(palette.FAINT, palette.SOFT, 0.3)
_TOUCH = 2e-3  # of the scale: a gap that looks like none
_NORMALS = np.vstack([np.eye(3), -np.eye(3)])
# The corners of each face of a cube of half-width 1, as a strip: (6, 4, 3).
_FACES = _NORMALS[:, None] + np.array(
    [[a * np.roll(n, 1) + b * np.roll(n, 2) for a in (-1, 1) for b in (-1, 1)] for n in _NORMALS]
)
_SQUARE = np.array([(-1, -1), (1, -1), (-1, 1), (1, 1)])


def painted(run: Run, q: Array, lit: object) -> Painted:
    """Each obstacle with its colour at the pose `q`: one for contact, another for a collision; lighter if `lit`."""
    problem, colours = run.problem, [_STONE] * len(run.task.obstacles)
    if problem.clear and colours:
        pose = q[problem.linkage.dofs]
        frames = (run.now if np.array_equal(pose, run.now.q) else problem.evaluate(pose)).frames
        for contact in reversed(problem.clear.clearance.contacts(frames, _TOUCH)):
            if contact.obstacle is not None:
                colours[contact.obstacle] = palette.VERMILION if contact.gap < 0 else palette.ORANGE
    return [
        (obstacle, palette.mixed(colour, palette.TEXT, 0.4) if lit == ("obstacle", index) else colour)
        for index, (obstacle, colour) in enumerate(zip(run.task.obstacles, colours))
    ]


def section(obstacle: Sphere | Box) -> tuple[Array, bool]:
    """The half-widths, (2,), of its cut by the XY plane, and whether that meets it. If not, those of its outline."""
    height = abs(float(obstacle.centre[2]))
    if isinstance(obstacle, Box):
        return obstacle.size[:2] / 2, bool(height <= obstacle.size[2] / 2)
    cut = height < obstacle.radius
    return np.full(2, (obstacle.radius**2 - cut * height**2) ** 0.5), cut


def faces(camera: Camera, box: Box) -> tuple[Array, Array]:
    """The normals, (n, 3), and the corners, (n, 4, 3), of the faces that the camera sees."""
    sight = camera.axes[2] + (camera.centre - box.centre - _NORMALS * box.size / 2) / camera.distance
    seen = (sight * _NORMALS).sum(axis=1) > 1e-6
    return _NORMALS[seen], box.centre + _FACES[seen] * box.size / 2


def floor_rim(camera: Camera, floor: Floor, ground: Array, radius: float) -> Array:
    """In 3D, the edge of the disc that stands for a floor, round the middle of the `ground`: (count, 3)."""
    first, second = radius * np.delete(np.eye(3), camera.up_axis, axis=0)
    return backdrop.circle(backdrop.grounded(ground, camera, floor.height), first, second, 72)


def draw_flat(canvas: Canvas, camera: Camera, obstacles: Painted) -> None:
    """For a camera that faces the XY plane. One that the plane misses is only an outline."""
    for obstacle, colour in obstacles:
        fill = palette.mixed(palette.BACKGROUND, colour, 0.3)
        if isinstance(obstacle, Sphere | Box):
            (x, y), (half, cut) = camera.flat(obstacle.centre * (1, 1, 0)).tolist(), section(obstacle)
            across, down = (half * camera.zoom).tolist()
            rect = Rect(x - across, y - down, 2 * across, 2 * down)
            corner = across if isinstance(obstacle, Sphere) else min(2.0, across, down)
            if cut:
                canvas.box(rect, fill, corner)
            canvas.box(rect, colour if cut else palette.AXIS, corner, 2)
        elif isinstance(obstacle, Floor) and camera.up_axis == 1:
            pane = camera.rect
            y = max(float(camera.flat((0.0, obstacle.height, 0.0))[1]), pane.y - 20)
            below = (pane.x, y, pane.right, y, pane.x, pane.bottom, pane.right, pane.bottom)
            if y < pane.bottom:
                canvas.quads(np.array([(*below, *palette.faded(fill, 0.4))]))
            tops = np.array([(x, y + 1) for x in np.arange(pane.x, pane.right + 12, 14)])
            canvas.segments(tops, tops + np.array([-10, 10]), palette.faded(colour, 0.5), 1.2)
            canvas.path([(pane.x, y + 1), (pane.right, y + 1)], colour, 2)


def draw_on_ground(canvas: Canvas, camera: Camera, obstacles: Painted, ground: Array, radius: float) -> None:
    """In 3D: the floors, and the other obstacles' shadows, which show where they stand."""
    first, second = np.delete(np.eye(3), camera.up_axis, axis=0)
    canvas.flush()
    for obstacle, colour in obstacles:
        if isinstance(obstacle, Floor):
            rim = camera.flat(floor_rim(camera, obstacle, ground, radius))
            canvas.fans(rim[:-1].mean(axis=0), rim, palette.faded(colour, 0.1))
            canvas.path(rim, colour, 2.5)
        elif isinstance(obstacle, Sphere | Box):
            under = backdrop.grounded(obstacle.centre, camera, ground[camera.up_axis])
            if isinstance(obstacle, Sphere):
                rim = backdrop.circle(under, first * obstacle.radius, second * obstacle.radius, 32)
            else:
                rim = under + _SQUARE[[0, 1, 3, 2, 0]] @ (first, second) * obstacle.size / 2
            canvas.fans(camera.flat(under), camera.flat(rim), palette.faded(palette.INK, 0.4))


class ObstacleSolids:
    """Draws spheres and boxes in 3D, against the depth that the rig has left."""

    @cached_property
    def _program(self) -> Program:
        return Program("obstacle", "obstacle", 5)

    def draw(self, camera: Camera, obstacles: Painted, area: Rect, depth_range: float) -> None:
        """`area` is what the viewport shows. A height h, in points, has the depth 0.5 − h / `depth_range`."""
        solids = [(each, colour) for each, colour in obstacles if isinstance(each, Sphere | Box)]
        if not solids:
            return
        solids.sort(key=lambda solid: float(solid[0].centre @ camera.axes[2]))  # far first
        rows = np.vstack([_rows(camera, *solid) for solid in solids])
        self._program.use()
        GL.glUniform4f(self._program.uniform("area"), *area)
        GL.glUniform1f(self._program.uniform("depth_range"), depth_range)
        GL.glEnable(GL.GL_BLEND)
        GL.glEnable(GL.GL_DEPTH_TEST)
        self._program.draw(rows[np.isfinite(rows).all(axis=1)])
        GL.glDisable(GL.GL_DEPTH_TEST)


def _rows(camera: Camera, obstacle: Sphere | Box, colour: Colour) -> Array:
    if isinstance(obstacle, Sphere):
        centre = camera.project(obstacle.centre) * (1, 1, 1, obstacle.radius)
        corners = centre + np.pad(_SQUARE, ((0, 0), (0, 2))) * centre[3]
        return np.array([(*corners.ravel(), *palette.faded(colour, 0.8))])
    normals, corners = faces(camera, obstacle)
    light = 0.45 + 0.6 * np.maximum(normals @ camera.axes.T @ (-0.38, 0.56, 0.74), 0.0)
    seen = (camera.project(corners) * (1, 1, 1, 0)).reshape(-1, 16)
    return np.column_stack([seen, np.outer(light, colour[:3]), np.full(len(seen), 0.8)])


def draw_grips(canvas: Canvas, camera: Camera, obstacles: Painted, lit: object) -> None:
    """In 3D, a dot to resize by on each face of the box under the mouse."""
    for index, (obstacle, _) in enumerate(obstacles):
        if lit == ("obstacle", index) and isinstance(obstacle, Box):
            dots = camera.flat(faces(camera, obstacle)[1].mean(axis=1))
            canvas.segments(dots, dots, palette.INK, 11)
            canvas.segments(dots, dots, palette.TEXT, 8)
