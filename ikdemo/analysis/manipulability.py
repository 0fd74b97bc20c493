"""The manipulability ellipsoid: where the effector goes for all joint steps of unit length.

Its half-axes are σᵢ uᵢ, from the position rows of J. As the least σ nears zero it flattens, and the effector
can no longer move that way: a singularity.
"""

from typing import NamedTuple

import numpy as np

from ..kinematics.rotations import Array
from ..problem.problem import Problem

NEAR_SINGULAR = 0.05  # the least σ as a share of the greatest


class Ellipsoid(NamedTuple):
    """The ellipsoid at one pose, in world coordinates."""

    centre: Array
    half_axes: Array  # rows, longest first, in the rig's units per radian; two for a planar rig
    ratio: float  # the least σ over the greatest

    @property
    def near_singular(self) -> bool:
        """Whether it is nearly flat."""
        return self.ratio < NEAR_SINGULAR


def ellipsoid(problem: Problem, q: Array, effector: int = 0) -> Ellipsoid:
    """The ellipsoid of one of the problem's effectors, at a pose of the whole rig."""
    now, count = problem.evaluate(q[problem.linkage.dofs]), 2 if problem.tree.planar else 3
    J = (
        problem.linkage.jacobian(now.q, now.frames, now.effectors)[effector, :3]
        if now.q.size
        else np.zeros((3, 0))
    )
    J = J * ~problem.linkage.locked
    squares, directions = np.linalg.eigh(J @ J.T)
    sigma = np.sqrt(np.maximum(squares[::-1][:count], 0.0))
    half_axes = directions.T[::-1][:count] * sigma[:, None] * problem.scale
    return Ellipsoid(
        now.effectors[effector, :3, 3], half_axes, float(sigma[-1] / sigma[0]) if sigma[0] else 0.0
    )
