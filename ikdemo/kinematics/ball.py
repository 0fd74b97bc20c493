"""The three numbers of a ball joint: a twist about its bone (X), then a swing about an axis in the YZ plane.

    R = exp((0, y, z)) · Rx(twist)

The cone limits the length of (y, z), and the twist range limits the twist. These numbers only store a pose:
solvers turn a ball about three perpendicular axes (`turning_axes`), so there is no gimbal to lock.

A ball's numbers and its steps are (..., 3), in radians; quaternions are (..., 4), as (w, x, y, z).
"""

import math

import numpy as np

from . import rotations
from .rotations import Array
from .vec import Quat, Vec


def _stacked(*parts: Array) -> Array:
    """np.stack along a new last axis, at a third of its cost for small arrays."""
    array = np.array(parts)
    return array.transpose(*range(1, array.ndim), 0)


def quaternion(values: Array) -> Array:
    """The rotation (w, x, y, z), as (..., 4), of a ball's numbers in radians, (..., 3)."""
    twist, y, z = values[..., 0], values[..., 1], values[..., 2]
    half = np.hypot(y, z) / 2
    w, k = np.cos(half), rotations.sinc(half) / 2
    cosine, sine = np.cos(twist / 2), np.sin(twist / 2)
    return _stacked(w * cosine, w * sine, k * (y * cosine + z * sine), k * (z * cosine - y * sine))


def from_quaternion(turn: Array, near: Array) -> Array:
    """The numbers of a turn, with the twist taken within half a turn of the twist in `near`."""
    w, x, y, z = turn[..., 0], turn[..., 1], turn[..., 2], turn[..., 3]
    change = np.where(np.hypot(w, x) > 1e-9, 2 * np.arctan2(x, w) - near[..., 0], 0.0)
    twist = near[..., 0] + change - np.round(change / math.tau) * math.tau
    cosine, sine = np.cos(twist / 2), np.sin(twist / 2)
    along, side = w * cosine + x * sine, np.hypot(y, z)
    k = np.copysign(2 * np.arctan2(side, np.abs(along)) / np.maximum(side, 1e-300), along)
    return _stacked(twist, k * (y * cosine - z * sine), k * (z * cosine + y * sine))


def turning_axes(values: Array) -> Array:
    """Three perpendicular axes in the bone's frame, as the rows of (..., 3, 3).

    Turning about the first changes the twist, about the second opens the cone, and about the third goes round
    the cone at constant twist. So a ball at a stop loses one Jacobian column, just as a hinge does.
    """
    half = np.hypot(values[..., 1], values[..., 2]) / 2
    azimuth = np.arctan2(values[..., 2], values[..., 1]) - values[..., 0]
    c, s, y, z = np.cos(half), np.sin(half), np.cos(azimuth), np.sin(azimuth)
    return _stacked(c, -s * z, s * y, 0 * c, y, z, s, c * z, -c * y).reshape((*values.shape, 3))


def advance(values: Array, step: Array) -> Array:
    """The numbers after turning by `step`, a rotation vector along the `turning_axes`."""
    vector = np.einsum("...i,...ij->...j", step, turning_axes(values))
    moved = from_quaternion(rotations.compose(quaternion(values), rotations.quaternion(vector)), values)
    return np.where(step.any(axis=-1, keepdims=True), moved, values)


def between(start: Array, end: Array) -> Array:
    """The shortest step, in the sense of `advance`, from one pose of a ball to another."""
    turn = rotations.compose(quaternion(start) * (1, -1, -1, -1), quaternion(end))
    size = rotations.length(turn[..., 1:])
    k = np.copysign(2 * np.arctan2(size, np.abs(turn[..., 0])) / np.maximum(size, 1e-300), turn[..., 0])
    step = np.einsum("...ij,...j->...i", turning_axes(start), turn[..., 1:] * k[..., None])
    return np.where((start != end).any(axis=-1, keepdims=True), step, 0.0)


def one_quaternion(values: Vec) -> Quat:
    """`quaternion` for a single ball, in plain floats."""
    twist, y, z = values
    swing = math.hypot(y, z)
    w, k = math.cos(swing / 2), math.sin(swing / 2) / swing if swing else 0.5
    cosine, sine = math.cos(twist / 2), math.sin(twist / 2)
    return w * cosine, w * sine, k * (y * cosine + z * sine), k * (z * cosine - y * sine)


def one_from_quaternion(turn: Quat, near: float) -> Vec:
    """`from_quaternion` for a single ball, in plain floats."""
    w, x, y, z = turn
    twist = near + (math.remainder(2 * math.atan2(x, w) - near, math.tau) if math.hypot(w, x) > 1e-9 else 0.0)
    cosine, sine = math.cos(twist / 2), math.sin(twist / 2)
    along, side = w * cosine + x * sine, math.hypot(y, z)
    k = math.copysign(2 * math.atan2(side, abs(along)) / side, along) if side else 0.0
    return twist, k * (y * cosine - z * sine), k * (z * cosine + y * sine)


def one_aimed(direction: Vec, twist: float) -> Vec:
    """The numbers that point the bone along `direction` by swing alone."""
    x, y, z = direction
    side = math.hypot(y, z)
    swing = math.atan2(side, x)
    return (twist, -swing * z / side, swing * y / side) if side > 1e-14 * abs(x) else (twist, 0.0, swing)
