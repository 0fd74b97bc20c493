"""From the world to a rectangle of the screen, and back. The screen is in points, from the top left."""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..kinematics.rotations import Array
from ..scene.view import EYE_DISTANCE, View

_DOWNWARD = np.eye(3, 4) * (1, -1, 1, 0)  # The screen's y runs down.


class Rect(NamedTuple):
    """A rectangle of the screen, in points from the top left."""

    x: float
    y: float
    width: float
    height: float

    @property
    def right(self) -> float:
        """The x of the right edge."""
        return self.x + self.width

    @property
    def bottom(self) -> float:
        """The y of the bottom edge."""
        return self.y + self.height

    def holds(self, x: float, y: float) -> bool:
        """Whether the screen position is inside."""
        return self.x <= x < self.right and self.y <= y < self.bottom


class Camera:
    """The projection of a view into a rectangle of the screen; `up` names the world's vertical axis.

    `used` is the share of the width and height of the view's square that must show; the rest may be cut off.
    """

    def __init__(self, view: View, up: str, rect: Rect, used: tuple[float, float] = (1.0, 1.0)) -> None:
        self.view, self.rect = view, rect
        self.up_axis = "xyz".index(up)
        self.axes = view.axes(up)  # right, up, toward the viewer
        self.centre = np.array(view.centre)
        side = min(rect.width / used[0], rect.height / used[1]) * max(used)
        self.zoom = side / 2 / view.span  # points to a unit of length, at the centre
        self.middle = np.array([rect.x + rect.width / 2, rect.y + rect.height / 2])
        self.distance = EYE_DISTANCE * view.span if view.perspective else math.inf
        self._lens = self.axes.T @ (self.zoom * _DOWNWARD)
        self._shift = np.append(self.middle, (0.0, 0.0))

    @cached_property
    def face_on(self) -> bool:
        """Whether it looks straight at the XY plane, with X to the right."""
        return bool(self.axes[0, 0] > 1 - 1e-12 and self.axes[1, 1] > 1 - 1e-12)

    def project(self, points: ArrayLike) -> Array:
        """x, y, height toward the viewer, and the points to a unit of length there. NaN behind the eye."""
        out: Array = (np.asarray(points) - self.centre) @ self._lens
        out[..., 3] = self.zoom
        if self.view.perspective:
            nearness = 1 - out[..., 2:3] / (self.zoom * self.distance)
            out /= np.where(nearness > 0.05, nearness, np.nan)
        out += self._shift
        return out

    def flat(self, points: ArrayLike) -> Array:
        """World points, (..., 3), as screen positions in points, (..., 2)."""
        return self.project(points)[..., :2]

    def ray(self, x: float, y: float) -> tuple[Array, Array]:
        """A point of the world under that place on the screen, and the direction of the line of sight."""
        through = self.centre + ((x, y) - self.middle) * (1, -1) / self.zoom @ self.axes[:2]
        direction = (through - self.centre) / self.distance - self.axes[2]
        return through, direction / np.linalg.norm(direction)

    def on_plane(self, x: float, y: float, point: ArrayLike, normal: ArrayLike | None = None) -> Array:
        """What is under the cursor on a plane through `point`; by default the one that faces the camera.

        A plane seen edge on would give wild answers, so then the facing plane's answer is flattened onto it.
        """
        through, direction = self.ray(x, y)
        wanted = self.axes[2] if normal is None else np.asarray(normal)
        used = wanted if abs(direction @ wanted) > 0.12 else self.axes[2]
        hit = through + direction * ((point - through) @ used) / (direction @ used)
        flattened: Array = hit - wanted * ((hit - point) @ wanted)
        return flattened

    def along(self, x: float, y: float, point: Array, axis: Array) -> float:
        """How far along a line through `point` the cursor is."""
        through, direction = self.ray(x, y)
        slant = float(axis @ direction)
        return float((through - point) @ (axis - slant * direction)) / max(1 - slant**2, 0.01)

    def matrices(self) -> tuple[Array, Array]:
        """For meshes: the top rows of the view matrix, which measures in spans; and the projection."""
        view = np.column_stack([self.axes, -self.axes @ self.centre]) / self.view.span
        across = 2 * self.zoom * self.view.span
        projection = np.diag([across / self.rect.width, across / self.rect.height, -1 / 200, 1.0])
        if self.view.perspective:
            projection[2, 2], projection[3, 2] = -1 / (20 * EYE_DISTANCE), -1 / EYE_DISTANCE
        return view, projection
