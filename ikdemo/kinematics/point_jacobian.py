"""The Jacobian of points that are not effectors, such as the points at which links touch things."""

import numpy as np

from . import rotations
from .linkage import Linkage
from .rotations import Array


def point_jacobian(
    linkage: Linkage, q: Array, frames: Array, carriers: Array, others: Array, points: Array, normals: Array
) -> Array:
    """How fast each joint moves k points, (..., k, 3), along their `normals`: (..., k, dof), over the scale.

    Each point rides on one of `carriers`, (..., k), and its speed is taken relative to one of `others`.
    """
    axes, pivots = linkage.axes_and_pivots(q, frames)
    turning = (
        rotations.cross(points, normals) @ axes.swapaxes(-1, -2)
        - normals @ rotations.cross(axes, pivots).swapaxes(-1, -2)
    ) / linkage.scale
    rows = np.where(linkage.tree.is_slider[linkage.column_joints], normals @ axes.swapaxes(-1, -2), turning)
    first, after = linkage.tree.spans
    begin, end = first[linkage.column_joints], after[linkage.column_joints]
    mine, theirs = (
        (begin <= first[joints, None]) & (first[joints, None] < end) for joints in (carriers, others)
    )
    rows = rows * (1.0 * mine - theirs)
    return linkage.with_mimics(rows) if linkage.tree.mimics else rows
