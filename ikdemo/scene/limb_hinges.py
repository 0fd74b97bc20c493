"""Making a knee or an elbow a hinge that bends one way, without losing any pose that its ball joint was in.

    R = exp(angle · axis) · remainder

Where the poses leave a remainder, a locked ball after the hinge holds it: clips turn that, and solvers do not.
"""

import math
from dataclasses import replace

import numpy as np

from ..kinematics import ball, rotations, vec
from ..kinematics.joint import Joint
from ..kinematics.rotations import Array

_MOST_BEND = math.radians(150)
_PLAIN_BEND, _SLIGHT_BEND = math.sin(math.radians(15)), math.sin(math.radians(2))
_ROUNDING = 2e-6  # radians: what single precision leaves of a turn about one axis


def hinged(
    joint: Joint, values: Array, upper: Array, lower: Array, towards: Array
) -> tuple[list[Joint], Array]:
    """The joints that replace a ball, and their numbers, (poses, 1 or 4), for its `values`, (poses, 3).

    The rest are unit vectors in the ball's frame at rest: along the bone above it, along the bone below it, and
    the way that the one below should swing if the poses do not show it. The last joint keeps the ball's name.
    """
    turns = rotations.quaternion_matrix(ball.quaternion(values))
    axis = _axis(turns, upper, lower, towards)
    at_rest = float(_angle_about(axis, upper, lower))
    angles = _angle_about(axis, lower, turns @ lower)
    angles[angles + at_rest < -math.pi / 2] += math.tau  # Folded a little past flat, not bent backwards.
    limits = (min(-at_rest, float(angles.min())), max(_MOST_BEND - at_rest, float(angles.max())))
    hinge = replace(joint, kind="hinge", axis=tuple(axis.tolist()), limits=limits, cone=None)
    left = rotations.matrix_quaternion(rotations.exp(-angles[:, None] * axis) @ turns)
    remainder = ball.from_quaternion(left, np.zeros_like(values))
    if np.abs(remainder).max() < _ROUNDING:
        return [hinge], angles[:, None]
    bend = Joint(
        f"{joint.name}.bend", joint.parent, "hinge", joint.offset, joint.rpy, hinge.axis, limits=limits
    )
    held = replace(joint, offset=vec.ZERO, rpy=vec.ZERO, locked=True)
    return [replace(bend, radius=joint.radius), held], np.column_stack([angles, remainder])


def _axis(turns: Array, upper: Array, lower: Array, towards: Array) -> Array:
    bends = np.cross(upper, turns @ lower)
    sizes = rotations.length(bends)
    shown, expected = sizes @ bends, np.cross(lower, towards)
    if sizes.max() < _PLAIN_BEND and (
        sizes.max() < _SLIGHT_BEND or shown @ expected < 0.7 * np.linalg.norm(shown)
    ):
        shown = expected
    axis = np.array(vec.unit(tuple(shown.tolist()), vec.Z))
    vectors = rotations.log(turns)
    largest = vectors[rotations.length(vectors).argmax()]
    if (size := float(np.linalg.norm(largest))) > 0.1 and abs(largest @ axis) > 0.95 * size:
        own: Array = largest / math.copysign(size, largest @ axis)
        if np.abs(np.cross(vectors, own)).max() < _ROUNDING:  # It was a hinge all along.
            return own
    return axis


def _angle_about(axis: Array, start: Array, end: Array) -> Array:
    angle: Array = np.arctan2(np.cross(start, end) @ axis, end @ start - (start @ axis) * (end @ axis))
    return angle
