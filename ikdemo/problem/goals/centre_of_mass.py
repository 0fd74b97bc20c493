"""The centre of mass at a point:  c = Σ mᵢ pᵢ / Σ mᵢ,  and its Jacobian is the same mean of theirs."""

import numpy as np
from numpy.typing import ArrayLike

from ...kinematics import rotations
from ...kinematics.joint import Point
from ...kinematics.linkage import Linkage
from ...kinematics.masses import centre_of_mass, mass_jacobian, mass_moments
from ...kinematics.rig import Rig
from ...kinematics.rotations import Array
from .points import PointGoal


class CentreOfMass(PointGoal):
    """Puts the centre of mass of all that can move on a point. Masses are a URDF's, or else the bones' lengths.

    Args:
        point: 2 or 3 world coordinates, in the rig's units; (n, 2) or (n, 3) for `solve_many`.
        axes: The world axes that count. "xy" keeps a Z-up robot over a place on the ground, at any height.
        weight: How much it counts beside other goals of its priority.
        priority: 1 is the first. A later one gets only the freedom that earlier ones leave.
    """

    kind, whole_rig = "centre_of_mass", True

    def __init__(self, point: ArrayLike, axes: str = "xyz", weight: float = 1.0, priority: int = 1) -> None:
        super().__init__(point, Point(-1), axes, weight, priority)

    def frame_in(self, rig: Rig, frames: Array) -> Array:
        return rotations.translation(centre_of_mass(rig, frames))

    def measured(self, linkage: Linkage, frames: Array, effectors: Array, at: int) -> Array:
        return rotations.translation(np.sum(mass_moments(linkage, frames), axis=-2))

    def rates(self, linkage: Linkage, q: Array, frames: Array, motions: Array, at: int) -> Array:
        return mass_jacobian(linkage, q, frames)
