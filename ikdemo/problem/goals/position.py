"""A link's origin at a point:  e = (point − p) / scale,  J = Jᵥ,  each with only the rows of the axes asked for."""

from numpy.typing import ArrayLike

from ...kinematics.reach import ReachBounds
from ...kinematics.rotations import Array
from .goal import Link
from .points import PointGoal


class Position(PointGoal):
    """Puts a link on a point.

    Args:
        point: 2 or 3 world coordinates, in the rig's units; (n, 2) or (n, 3) for `solve_many`.
        link: A link's name; None is the tip.
        axes: The world axes that count. "xy" leaves the height free.
        weight: How much it counts beside other goals of its priority.
        priority: 1 is the first. A later one gets only the freedom that earlier ones leave.
    """

    kind = "position"

    def __init__(
        self, point: ArrayLike, link: Link = None, axes: str = "xyz", weight: float = 1.0, priority: int = 1
    ) -> None:
        super().__init__(point, link, axes, weight, priority)

    def shortfall(self, bounds: ReachBounds) -> Array:
        return bounds.shortfall(self.target, self.counted)
