"""A link's axis toward a point.

With a = R·axis and d the unit vector from the link's origin p to the point, e is the shortest turn from a to d.
The joints move both:  da = ω × a,  and  dd = −(I − ddᵀ) dp / distance.
"""

from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from ...kinematics import rotations
from ...kinematics.rotations import Array
from .directions import own_axis, turn, turn_rate
from .goal import Goal, Link, vectors


class LookAt(Goal):
    """Points one of a link's own axes at a point, from wherever the link is: a head, a camera.

    Args:
        axis: In the link's frame: three numbers of any length, or "x", "y", "z", "-x", "-y" or "-z".
        point: 2 or 3 world coordinates, in the rig's units; (n, 2) or (n, 3) for `solve_many`.
        link: A link's name; None is the tip.
        weight: How much it counts beside other goals of its priority. At 1, a radian counts as much as the reach.
        priority: 1 is the first. A later one gets only the freedom that earlier ones leave.
    """

    kind, angular = "look_at", True

    def __init__(
        self, axis: ArrayLike, point: ArrayLike, link: Link = None, weight: float = 1.0, priority: int = 1
    ) -> None:
        super().__init__(vectors(point, "A goal's point"), link, weight, priority)
        self.axis = own_axis(axis)

    @property
    def point(self) -> Array:
        """The point to look at, as (3,)."""
        return self.target

    def error(self, frame: Array, scale: float) -> Array:
        a, d, _ = self._sight(frame, scale)
        return turn(a, d)

    def jacobian(self, frame: Array, motion: Array, scale: float) -> Array:
        a, d, distance = self._sight(frame, scale)
        da = -rotations.skew(a) @ motion[..., 3:, :]
        dd = rotations.skew(d) @ rotations.skew(d) @ motion[..., :3, :] / distance[..., None]
        return -turn_rate(a, d, da, dd)

    def held(self, frame: Array, scale: float) -> Self:
        return self.with_target(frame[..., :3, 3] + 0.5 * scale * frame[..., :3, :3] @ self.axis)

    def _sight(self, frame: Array, scale: float) -> tuple[Array, Array, Array]:
        """a, d and the distance over `scale`. A point at the link's very origin counts as straight behind it."""
        a, offset = frame[..., :3, :3] @ self.axis, (self.target - frame[..., :3, 3]) / scale
        offset = np.where(rotations.length(offset)[..., None] < 1e-9, -a, offset)
        distance = rotations.length(offset)[..., None]
        return a, offset / distance, distance
