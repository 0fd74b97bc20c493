"""A clip: a rig's motion as poses at times."""

from dataclasses import dataclass

import numpy as np

from ..kinematics import motion
from ..kinematics.rig import Rig
from ..kinematics.rotations import Array


@dataclass(frozen=True, eq=False)
class Clip:
    """A recording, or an animation that came with a file."""

    name: str
    times: Array  # (n,): seconds, rising from 0
    poses: Array  # (n, dof)

    @property
    def seconds(self) -> float:
        """How long it lasts."""
        return float(self.times[-1])


def interval(times: Array, time: float) -> tuple[int, int, float]:
    """The indices of the rising `times` on either side of a time, and its share of the way between them.

    At one of the times, or outside them all, both indices are the nearest one's.
    """
    after = min(int(np.searchsorted(times, time - 1e-9)), len(times) - 1)
    if after == 0 or times[after] <= time + 1e-9:
        return after, after, 0.0
    return after - 1, after, float((time - times[after - 1]) / (times[after] - times[after - 1]))


def pose_at(clip: Clip, rig: Rig, time: float) -> Array:
    """The clip's pose, (dof,), at a time in seconds. Between frames each joint turns the short way."""
    before, after, share = interval(clip.times, time)
    start: Array = clip.poses[before]
    if before == after:
        return start
    pair = clip.poses[before : after + 1]
    limits = rig.limits if np.allclose(rig.limits.clamp(pair), pair) else rig.limits.without(slice(None))
    end = limits.nearest_turn(pair[1], start)
    return motion.advance(rig.tree, start, share * motion.between(rig.tree, start, end))
