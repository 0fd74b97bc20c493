"""Rotations as numpy arrays. Every function takes leading batch dimensions; angles are radians."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .vec import Vec

Array = NDArray[Any]

_NEXT, _LAST = np.array([1, 2, 0]), np.array([2, 0, 1])
# (a × b)ₖ = Σ aᵢ bⱼ εᵢⱼₖ
_LEVI_CIVITA = np.cross(np.eye(3)[:, None], np.eye(3)[None]).reshape(9, 3)
_IDENTITY = np.eye(3)
# From a flattened rotation matrix to sin θ · axis and half the trace.
_SINE_AND_TRACE = np.column_stack([-_LEVI_CIVITA, np.eye(3).ravel()]) / 2
# The same for quaternions: (a b)ₖ = Σ aᵢ bⱼ Hᵢⱼₖ.
_HAMILTON = np.zeros((4, 4, 4))
_HAMILTON[0] = _HAMILTON[:, 0] = np.eye(4)
_HAMILTON[1:, 1:, 0], _HAMILTON[1:, 1:, 1:] = -np.eye(3), _LEVI_CIVITA.reshape(3, 3, 3)


def cross(a: Array, b: Array) -> Array:
    """a × b, for vectors (..., 3). On a few, np.cross spends ten times as long on its set-up."""
    product: Array = a.take(_NEXT, -1) * b.take(_LAST, -1) - a.take(_LAST, -1) * b.take(_NEXT, -1)
    return product


def length(v: Array) -> Array:
    """The length of each vector: from (..., n) to (...)."""
    lengths: Array = np.sqrt(np.einsum("...i,...i", v, v))
    return lengths


def skew(v: Array) -> Array:
    """The matrix K, (..., 3, 3), for which K x = v × x; v is (..., 3)."""
    matrix: Array = -(v @ _LEVI_CIVITA.T).reshape((*v.shape, 3))
    return matrix


def sinc(angle: Array) -> Array:
    """sin x / x, for angles that are not negative. np.sinc takes several times as long."""
    angle = np.maximum(angle, 1e-20)
    ratio: Array = np.sin(angle) / angle
    return ratio


def quaternion(vector: Array) -> Array:
    """The quaternion (w, x, y, z), as (..., 4), of a rotation vector, (..., 3), which is axis times angle."""
    half = length(vector)[..., None] / 2
    return np.concatenate([np.cos(half), vector * sinc(half) / 2], axis=-1)


def compose(a: Array, b: Array) -> Array:
    """The quaternion of turn b followed by turn a. All are (..., 4)."""
    outer = a[..., :, None] * b[..., None, :]
    product: Array = outer.reshape(-1, 16).dot(_HAMILTON.reshape(16, 4)).reshape(outer.shape[:-1])
    return product


def quaternion_matrix(turn: Array) -> Array:
    """The matrix, (..., 3, 3), of a unit quaternion (w, x, y, z), (..., 4)."""
    k = skew(turn[..., 1:])
    matrix: Array = _IDENTITY + 2 * (turn[..., :1, None] * k + k @ k)
    return matrix


def matrix_quaternion(matrix: Array) -> Array:
    """The unit quaternion (w, x, y, z), (..., 4), of a matrix, (..., 3, 3), that may be a little off a rotation."""
    trace = np.einsum("...ii", matrix)[..., None, None]
    outer = np.empty((*matrix.shape[:-2], 4, 4))  # 4 q qᵀ, whose longest row is the best conditioned
    outer[..., :1, :1] = 1 + trace
    outer[..., 0, 1:] = outer[..., 1:, 0] = -matrix.reshape((*matrix.shape[:-2], 9)) @ _LEVI_CIVITA
    outer[..., 1:, 1:] = matrix + matrix.swapaxes(-1, -2) + (1 - trace) * _IDENTITY
    row = np.take_along_axis(outer, np.einsum("...ii->...i", outer).argmax(-1)[..., None, None], -2)[
        ..., 0, :
    ]
    turn: Array = row / np.copysign(length(row), row[..., 0])[..., None]
    return turn


def exp(vector: Array) -> Array:
    """The matrix, (..., 3, 3), of a rotation vector, (..., 3)."""
    return quaternion_matrix(quaternion(vector))


def log(matrix: Array) -> Array:
    """The rotation vector, (..., 3), of a matrix, (..., 3, 3): its axis times its angle, from 0 to π."""
    parts = matrix.reshape(-1, 9).dot(_SINE_AND_TRACE)
    if len(parts) == 1:  # One pose of one arm, where numpy's overhead would be most of the cost.
        x, y, z, half_trace = parts[0].tolist()
        if (size := math.hypot(x, y, z)) > 1e-7:
            single: Array = parts[0, :3] * (math.atan2(size, half_trace - 0.5) / size)
            return single.reshape(matrix.shape[:-1])
    sine, cosine = length(parts[:, :3]), parts[:, 3] - 0.5
    angle = np.arctan2(sine, cosine)
    vector: Array = parts[:, :3] * (angle / np.maximum(sine, 1e-300))[:, None]
    half_turn = angle > np.pi - 1e-7
    if half_turn.any():  # The sine has lost the axis; there R + I = 2 axis axisᵀ.
        outer = matrix.reshape(-1, 3, 3)[half_turn] + np.eye(3)
        axis = outer[np.arange(len(outer)), np.einsum("nii->ni", outer).argmax(-1)]
        vector[half_turn] = axis * (angle[half_turn] / length(axis))[:, None]
    return vector.reshape(matrix.shape[:-1])


def from_rpy(rpy: ArrayLike) -> Array:
    """The matrix, (..., 3, 3), of roll about X, then pitch about Y, then yaw about Z, all fixed axes (as in URDF)."""
    angles = np.asarray(rpy, dtype=float).T
    (cr, cp, cy), (sr, sp, sy) = np.cos(angles), np.sin(angles)
    columns = [
        (cy * cp, sy * cp, -sp),
        (cy * sp * sr - sy * cr, sy * sp * sr + cy * cr, cp * sr),
        (cy * sp * cr + sy * sr, sy * sp * cr - cy * sr, cp * cr),
    ]
    return np.array(columns).T


def to_rpy(matrix: Array) -> Vec:
    """Roll, pitch and yaw of one matrix. Roll is read off after yaw, so it is exact at a pitch of 90° too."""
    (a, b, c), (d, e, f), (g, _, _) = matrix[:3, :3].tolist()
    yaw = math.atan2(d, a) if math.hypot(a, d) > 1e-14 else 0.0
    sine, cosine = math.sin(yaw), math.cos(yaw)
    roll = math.atan2(sine * c - cosine * f, cosine * e - sine * b)
    return roll + 0.0, math.atan2(-g, math.hypot(a, d)) + 0.0, yaw + 0.0


def transform(offset: ArrayLike, rpy: ArrayLike = (0.0, 0.0, 0.0)) -> Array:
    """The 4×4 matrix that turns by `rpy` and then moves by `offset`."""
    matrix = np.zeros((*np.shape(offset)[:-1], 4, 4))
    matrix[..., :3, :3], matrix[..., :3, 3], matrix[..., 3, 3] = from_rpy(rpy), offset, 1.0
    return matrix


def translation(offset: Array) -> Array:
    """The 4×4 matrix that moves by `offset`, (..., 3), and does not turn."""
    matrix: Array = np.zeros((*offset.shape[:-1], 1, 1)) + np.eye(4)
    matrix[..., :3, 3] = offset
    return matrix
