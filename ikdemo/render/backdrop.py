"""What lies behind the rig: a grid and the reach circle in the plane, or the ground and shadows in 3D."""

import math

import numpy as np
from numpy.typing import ArrayLike

from ..kinematics.rotations import Array
from ..kinematics.vec import Vec
from . import palette
from .camera import Camera, Rect
from .canvas import Canvas
from .text import SMALL
from .ticks import round_step


def circle(centre: Array, first: Array, second: Array, count: int = 48) -> Array:
    """The points of the ellipse with these two half-axes."""
    angles = np.arange(count + 1)[:, None] * (math.tau / count)
    points: Array = (
        centre[..., None, :] + np.cos(angles) * first[..., None, :] + np.sin(angles) * second[..., None, :]
    )
    return points


def _grid_lines(rect: Rect, origin: tuple[float, float], gap: float, scale: float) -> Array:
    """As quads, each exactly one pixel wide."""
    rows = []
    for axis, (low, high, near, far) in enumerate(
        ((rect.x, rect.right, rect.y, rect.bottom), (rect.y, rect.bottom, rect.x, rect.right))
    ):
        for line in np.arange(low + (origin[axis] - low) % gap, high, gap).tolist():
            edges = (math.floor(line * scale) / scale, (math.floor(line * scale) + 1) / scale)
            corners = [part for end in (near, far) for edge in edges for part in (edge, end)[:: 1 - 2 * axis]]
            rows.append((*corners, *(palette.AXIS if abs(line - origin[axis]) < 0.5 else palette.GRID)))
    return np.array(rows).reshape(-1, 12)


def draw_grid(canvas: Canvas, camera: Camera, scale_bar: bool) -> None:
    """For a camera that faces the XY plane."""
    rect, step = camera.rect, round_step(56 / camera.zoom)
    origin, gap = camera.flat((0.0, 0.0, 0.0)), step * camera.zoom
    if np.isfinite(origin).all():
        canvas.quads(_grid_lines(rect, tuple(origin.tolist()), gap, canvas.scale))
    if scale_bar:
        x, y = rect.right - 16, rect.y + 24.5
        canvas.path([(x - gap, y - 4), (x - gap, y), (x, y), (x, y - 4)], palette.FAINT)
        canvas.text(f"{step:g}", x - gap / 2, y - 10, palette.FAINT, SMALL, 0.5)


def draw_reach(canvas: Canvas, camera: Camera, centre: Vec, inner: float, outer: float) -> None:
    """Circles at the least and greatest reach about `centre`, in the rig's units."""
    for radius in (inner, outer):
        if 0 < radius < math.inf:
            count = int(min(400, 16 + 4 * math.sqrt(radius * camera.zoom)))
            points = circle(np.array(centre), np.array([radius, 0, 0]), np.array([0, radius, 0]), count)
            canvas.path(camera.flat(points), palette.mixed(palette.AXIS, palette.FAINT, 0.45), 1.3)


def draw_ground(canvas: Canvas, camera: Camera, middle: Vec, radius: float) -> None:
    """The ground: a disc with a grid."""
    centre, (first, second) = np.array(middle), np.delete(np.eye(3), camera.up_axis, axis=0)
    rim = camera.flat(circle(centre, first * radius, second * radius, 72))
    canvas.fans(camera.flat(centre), rim, palette.GROUND)
    canvas.path(rim, palette.GROUND_GRID, 1.6)
    step = round_step(radius / 8)
    offsets = np.arange(-int(radius / step), int(radius / step) + 1)[:, None] * step
    halves = np.sqrt(np.maximum(radius**2 - offsets**2, 0))
    for across, along in ((first, second), (second, first)):
        # In pieces, so that only those behind the eye are lost.
        pieces = (centre + offsets * across)[:, None] + (halves * np.linspace(-1, 1, 5))[..., None] * along
        canvas.path(camera.flat(pieces), palette.GROUND_GRID)


def grounded(points: ArrayLike, camera: Camera, level: float) -> Array:
    """Points dropped straight down to the ground."""
    dropped = np.array(points, dtype=float)
    dropped[..., camera.up_axis] = level
    return dropped


def draw_shadow(canvas: Canvas, camera: Camera, ends: Array, radii: Array, level: float) -> None:
    """Of capsules: `ends` is (count, 2, 3)."""
    seen = camera.project(grounded(ends, camera, level))
    squash = math.sqrt(abs(float(camera.axes[2, camera.up_axis])))
    canvas.segments(
        seen[:, 0, :2], seen[:, 1, :2], palette.SHADOW, np.maximum(2 * squash * radii * seen[:, 0, 3], 1.5)
    )
