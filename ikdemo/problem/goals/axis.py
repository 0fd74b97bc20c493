"""A link's axis along a direction, with the spin about it left free.

With a = R·axis, e is the shortest turn from a to the direction, and the joints move a by  da = ω × a.
"""

from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from ...kinematics import rotations
from ...kinematics.rotations import Array
from .directions import directions, own_axis, turn, turn_rate
from .goal import Goal, Link


class Axis(Goal):
    """Points one of a link's own axes along a world direction: a drill, a nozzle, any five-joint arm.

    Args:
        axis: In the link's frame: three numbers of any length, or "x", "y", "z", "-x", "-y" or "-z".
        direction: In the world, written the same way; (n, 3) for `solve_many`.
        link: A link's name; None is the tip.
        weight: How much it counts beside other goals of its priority. At 1, a radian counts as much as the reach.
        priority: 1 is the first. A later one gets only the freedom that earlier ones leave.
    """

    kind, angular, target_is_point = "axis", True, False

    def __init__(
        self, axis: ArrayLike, direction: ArrayLike, link: Link = None, weight: float = 1.0, priority: int = 1
    ) -> None:
        super().__init__(directions(direction, "A goal's direction"), link, weight, priority)
        self.axis = own_axis(axis)

    @property
    def direction(self) -> Array:
        """The world direction asked for, as a unit vector, (3,)."""
        return self.target

    def error(self, frame: Array, scale: float) -> Array:
        return turn(frame[..., :3, :3] @ self.axis, self.target)

    def jacobian(self, frame: Array, motion: Array, scale: float) -> Array:
        a = frame[..., :3, :3] @ self.axis
        da = -rotations.skew(a) @ motion[..., 3:, :]
        return -turn_rate(a, self.target, da, np.zeros_like(da))

    def held(self, frame: Array, scale: float) -> Self:
        return self.with_target(frame[..., :3, :3] @ self.axis)
