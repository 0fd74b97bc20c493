"""A link's origin at a point:  e = (point − p) / scale,  J = Jᵥ,  each with only the rows of the axes asked for."""

from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from ...errors import IKDemoError, quoted
from ...kinematics.reach import ReachBounds
from ...kinematics.rotations import Array
from .goal import Goal, Link, vectors


class Position(Goal):
    """Puts a link on a point.

    Args:
        point: 2 or 3 world coordinates, in the rig's units; (n, 2) or (n, 3) for `solve_many`.
        link: A link's name; None is the tip.
        axes: The world axes that count. "xy" leaves the height free.
        weight: How much it counts beside other goals of its priority.
        priority: 1 is the first. A later one gets only the freedom that earlier ones leave.
    """

    kind, angular = "position", False

    def __init__(
        self, point: ArrayLike, link: Link = None, axes: str = "xyz", weight: float = 1.0, priority: int = 1
    ) -> None:
        super().__init__(vectors(point, "A goal's point"), link, weight, priority)
        if not (isinstance(axes, str) and axes and set(axes.lower()) <= set("xyz")):
            raise IKDemoError(f"A position's axes are some of x, y and z, as in 'xy'; got {quoted(axes)}.")
        self.axes = "".join(sorted(set(axes.lower())))
        self.rows = len(self.axes)
        self._rows = slice(3) if self.rows == 3 else ["xyz".index(axis) for axis in self.axes]

    @property
    def point(self) -> Array:
        """Where the link should be, as (3,)."""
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

    def shortfall(self, bounds: ReachBounds) -> Array:
        return bounds.shortfall(self.target, self.counted)
