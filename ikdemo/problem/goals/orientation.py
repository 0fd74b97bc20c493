"""A link turned a given way:  e = log(G Rᵀ),  the rotation vector from the link's R to the goal's G,  and  J = J_ω.

J is the textbook's geometric Jacobian: how the link turns. It is the derivative of e where e is small, and Jᵀe is
the gradient of ½‖e‖² everywhere.
"""

from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from ...errors import IKDemoError
from ...kinematics import rotations
from ...kinematics.rig import finite_array
from ...kinematics.rotations import Array
from ...kinematics.vec import Vec
from .goal import Goal, Link

_IDENTITY = np.eye(3)


class Orientation(Goal):
    """Turns a link to an orientation, wherever it is.

    Args:
        matrix: A 3×3 rotation, whose columns are the link's axes in the world; (n, 3, 3) for `solve_many`.
        link: A link's name; None is the tip.
        weight: How much it counts beside other goals of its priority. At 1, a radian counts as much as the reach.
        priority: 1 is the first. A later one gets only the freedom that earlier ones leave.
    """

    kind, angular, target_ndim, target_is_point = "orientation", True, 2, False

    def __init__(self, matrix: ArrayLike, link: Link = None, weight: float = 1.0, priority: int = 1) -> None:
        super().__init__(_rotation(matrix), link, weight, priority)
        self._spelling: tuple[Array, Vec] | None = None  # a target, and the angles that it was made from

    @classmethod
    def from_rpy(cls, rpy: Vec, link: Link = None, weight: float = 1.0, priority: int = 1) -> Self:
        """The goal of turns about the fixed X, Y and Z, in that order, in radians."""
        goal = cls(rotations.from_rpy(finite_array(rpy, "An orientation")), link, weight, priority)
        goal._spelling = goal.target, rpy
        return goal

    @property
    def matrix(self) -> Array:
        """The rotation asked for, as (3, 3)."""
        return self.target

    @property
    def rpy(self) -> Vec:
        """Roll, pitch and yaw in radians: those that it was made from, if it was."""
        if self._spelling and self._spelling[0] is self.target:
            return self._spelling[1]
        return rotations.to_rpy(self.target)

    def changed(self, **arguments: Any) -> Self:
        goal = super().changed(**arguments)
        if "matrix" not in arguments:
            goal.target, goal._spelling = self.target, self._spelling
        return goal

    def error(self, frame: Array, scale: float) -> Array:
        return rotations.log(self.target @ frame[..., :3, :3].swapaxes(-1, -2))

    def jacobian(self, frame: Array, motion: Array, scale: float) -> Array:
        return motion[..., 3:, :]

    def held(self, frame: Array, scale: float) -> Self:
        return self.with_target(frame[..., :3, :3].copy())


def _rotation(given: ArrayLike) -> Array:
    """A caller's rotation matrices. One that was rounded, to two decimals or more, is made exact."""
    matrix = finite_array(given, "An orientation")
    if matrix.ndim not in (2, 3) or matrix.shape[-2:] != (3, 3):
        raise IKDemoError(
            f"An orientation is a 3x3 rotation matrix, or a row of those; got shape {matrix.shape}."
        )
    crooked = np.abs(matrix @ matrix.swapaxes(-1, -2) - _IDENTITY).max(initial=0.0)
    if crooked > 2e-2 or np.count_nonzero(_mirrored(matrix)):
        raise IKDemoError("An orientation must be a rotation matrix. Is it scaled, mirrored or transposed?")
    if crooked > 1e-12:
        U, _, Vt = np.linalg.svd(matrix)
        matrix = U @ Vt
    return matrix


def _mirrored(matrix: Array) -> Array:
    (a, b, c), (d, e, f), (g, h, i) = matrix.tolist() if matrix.ndim == 2 else matrix.T
    return np.asarray(a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g) < 0)
