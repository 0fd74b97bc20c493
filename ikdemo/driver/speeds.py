"""A timed path against the joints' velocity limits. Each joint is taken to move evenly from one row to the next."""

from typing import NamedTuple

import numpy as np

from ..kinematics.rig import Rig
from ..kinematics.rotations import Array
from .jumps import joint_moves


class TooFast(NamedTuple):
    """The joint that is furthest over its limit on the way to `row`, from 0."""

    row: int
    joint: int
    ratio: float  # its speed over its limit; infinite if the row comes no later than the one before


def too_fast(rig: Rig, poses: Array, times: Array) -> list[TooFast]:
    """The rows of `poses`, (rows, dof), that cannot be reached at their `times`, in seconds."""
    needed, given = _seconds_needed(rig, poses), np.diff(times)
    longest = needed.max(axis=1)
    return [
        TooFast(
            row + 1, int(needed[row].argmax()), float(longest[row] / given[row]) if given[row] > 0 else np.inf
        )
        for row in np.flatnonzero(longest > given * (1 + 1e-9) + 1e-12).tolist()
    ]


def slowed(rig: Rig, poses: Array, times: Array) -> Array:
    """The times, (rows,), with each gap that is too short made just long enough, and the others as they are."""
    needed = _seconds_needed(rig, poses).max(axis=1) * (1 + 1e-4)  # The margin outlasts rounding in a table.
    late = np.zeros(len(times))
    for row, _, _ in too_fast(rig, poses, times):
        late[row] = needed[row - 1] - (times[row] - times[row - 1])
    fitted: Array = times + np.cumsum(late)
    return fitted


def _seconds_needed(rig: Rig, poses: Array) -> Array:
    """For each joint, mimics too, to get from each row to the next: (rows − 1, joints)."""
    tree = rig.tree
    moves = np.maximum(
        joint_moves(tree, poses[:-1], poses[1:], 1.0), np.abs(np.diff(tree.values(poses), axis=0))
    )
    seconds: Array = moves / [joint.velocity or np.inf for joint in rig.joints]
    return seconds
