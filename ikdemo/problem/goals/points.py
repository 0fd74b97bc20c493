"""What the goals that put something at a point share:  e = (point − p) / scale,  J = Jᵥ,  with only the rows of the
axes that are asked for."""

from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from ...errors import IKDemoError, quoted
from ...kinematics.rotations import Array
from .goal import Goal, Link, vectors


class PointGoal(Goal):
    """A goal for where something is, along some of the world's axes."""

    angular = False

    def __init__(self, point: ArrayLike, link: Link, axes: str, weight: float, priority: int) -> None:
        super().__init__(vectors(point, "A goal's point"), link, weight, priority)
        if not (isinstance(axes, str) and axes and set(axes.lower()) <= set("xyz")):
            raise IKDemoError(f"A position's axes are some of x, y and z, as in 'xy'; got {quoted(axes)}.")
        self.axes = "".join(sorted(set(axes.lower())))
        self.rows = len(self.axes)
        self._rows = slice(3) if self.rows == 3 else ["xyz".index(axis) for axis in self.axes]

    @property
    def point(self) -> Array:
        """Where it should be, as (3,)."""
        return self.target

    @property
    def counted(self) -> Array:
        """Whether each of x, y and z counts, as (3,)."""
        return np.array([axis in self.axes for axis in "xyz"])

    def error(self, frame: Array, scale: float) -> Array:
        error: Array = (self.target - frame[..., :3, 3])[..., self._rows] / scale
        return error

    def jacobian(self, frame: Array, motion: Array, scale: float) -> Array:
        return motion[..., self._rows, :]

    def held(self, frame: Array, scale: float) -> Self:
        return self.with_target(frame[..., :3, 3].copy())
