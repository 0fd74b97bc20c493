"""Two points of a rig kept together:  e = (p_other − p_link) / scale,  J = Jᵥ(link) − Jᵥ(other)."""

from typing import Self

import numpy as np

from ...errors import IKDemoError, quoted
from ...kinematics import rotations
from ...kinematics.joint import Point
from ...kinematics.linkage import Linkage
from ...kinematics.rig import Rig
from ...kinematics.rotations import Array
from .goal import Goal, Link

FIRST = 0  # the priority of every loop


class Loop(Goal):
    """Closes a loop: the origins of two links stay together, before any other goal. They may turn about that point.

    Args:
        link: A link's name; None is the tip.
        other: Another link's name. It may be one that does not move.
    """

    kind, angular, target_is_point = "loop", False, False

    def __init__(self, link: Link, other: Link) -> None:
        super().__init__(np.zeros(3), link, 1.0, 1)
        if not (other is None or isinstance(other, str | Point)):
            raise IKDemoError(f"A loop joins two links, given by name; got {quoted(other)}.")
        self.other, self.priority = other, FIRST

    def on(self, rig: Rig) -> Self:
        loop = super().on(rig)
        if not isinstance(self.other, Point):
            loop.other = rig.tips[0] if self.other is None else rig.point(self.other)
        if loop.other == loop.link:
            raise IKDemoError(
                f"A loop joins two points, but both are {rig.point_name(loop.effector)}. Choose another."
            )
        return loop

    @property
    def points(self) -> tuple[Point, ...]:
        if not isinstance(self.other, Point):
            raise ValueError("this goal has not been put on a rig")
        return self.effector, self.other

    def frame_in(self, rig: Rig, frames: Array) -> Array:
        here, there = (rig.frame_at(frames, point)[..., :3, 3] for point in self.points)
        return rotations.translation(here - there)

    def measured(self, linkage: Linkage, frames: Array, effectors: Array, at: int) -> Array:
        other = linkage.points.index(self.points[1])
        return rotations.translation(effectors[..., at, :3, 3] - effectors[..., other, :3, 3])

    def rates(self, linkage: Linkage, q: Array, frames: Array, motions: Array, at: int) -> Array:
        rates: Array = motions[..., at, :3, :] - motions[..., linkage.points.index(self.points[1]), :3, :]
        return rates

    def error(self, frame: Array, scale: float) -> Array:
        return -frame[..., :3, 3] / scale

    def jacobian(self, frame: Array, motion: Array, scale: float) -> Array:
        return motion

    def held(self, frame: Array, scale: float) -> Self:
        return self
