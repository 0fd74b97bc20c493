"""Vectors and quaternions as plain tuples. Angles are radians, and a turn is a unit quaternion.

The solvers that visit one joint at a time use these: on three numbers they are ten times quicker than numpy.
"""

import math
from typing import Any

Vec = tuple[float, float, float]
Quat = tuple[float, float, float, float]  # w, x, y, z

ZERO: Vec = (0.0, 0.0, 0.0)
X: Vec = (1.0, 0.0, 0.0)
Y: Vec = (0.0, 1.0, 0.0)
Z: Vec = (0.0, 0.0, 1.0)
NO_TURN: Quat = (1.0, 0.0, 0.0, 0.0)


def rows(array: Any) -> list[Vec]:
    """An (n, 3) array as tuples, which unlike lists give the garbage collector no work on a long chain."""
    return list(zip(*array.T.tolist()))


def add(a: Vec, b: Vec, times: float = 1.0) -> Vec:
    """a + times · b"""
    return a[0] + times * b[0], a[1] + times * b[1], a[2] + times * b[2]


def sub(a: Vec, b: Vec) -> Vec:
    """a − b"""
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


def scale(a: Vec, times: float) -> Vec:
    """times · a"""
    return a[0] * times, a[1] * times, a[2] * times


def dot(a: Vec, b: Vec) -> float:
    """a · b"""
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def cross(a: Vec, b: Vec) -> Vec:
    """a × b"""
    (ax, ay, az), (bx, by, bz) = a, b
    return ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx


def norm(a: Vec) -> float:
    """The length of a."""
    return math.hypot(*a)


def unit(a: Vec, fallback: Vec, tiny: float = 1e-12) -> Vec:
    """`a` at length one, or `fallback` when it is too short to have a direction."""
    length = math.hypot(*a)
    return (a[0] / length, a[1] / length, a[2] / length) if length > tiny else fallback


def across(a: Vec, axis: Vec) -> Vec:
    """The part of `a` at right angles to a unit axis."""
    return add(a, axis, -dot(a, axis))


def perpendicular(axis: Vec) -> Vec:
    """Some unit vector at right angles to a unit axis; in the XY plane, if the axis is."""
    return unit(cross(Z, axis), Y, 1e-6)


def angle_between(a: Vec, b: Vec) -> float:
    """The angle between two vectors of any length, from 0 to π radians."""
    return math.atan2(norm(cross(a, b)), dot(a, b))


def about(axis: Vec, angle: float) -> Quat:
    """The turn by `angle` about a unit axis."""
    sine = math.sin(angle / 2)
    return math.cos(angle / 2), axis[0] * sine, axis[1] * sine, axis[2] * sine


def compose(a: Quat, b: Quat) -> Quat:
    """The turn b followed by the turn a."""
    aw, ax, ay, az = a
    bw, bx, by, bz = b
    return (
        aw * bw - ax * bx - ay * by - az * bz,
        aw * bx + ax * bw + ay * bz - az * by,
        aw * by - ax * bz + ay * bw + az * bx,
        aw * bz + ax * by - ay * bx + az * bw,
    )


def inverse(a: Quat) -> Quat:
    """The turn that undoes a unit quaternion."""
    return a[0], -a[1], -a[2], -a[3]


def rotate(turn: Quat, v: Vec) -> Vec:
    """The vector v, turned by a unit quaternion."""
    w, x, y, z = turn
    vx, vy, vz = v
    tx, ty, tz = 2 * (y * vz - z * vy), 2 * (z * vx - x * vz), 2 * (x * vy - y * vx)
    return vx + w * tx + y * tz - z * ty, vy + w * ty + z * tx - x * tz, vz + w * tz + x * ty - y * tx


def unrotate(turn: Quat, v: Vec) -> Vec:
    """The vector v turned back: from the world into a frame that has this turn."""
    w, x, y, z = turn
    vx, vy, vz = v
    tx, ty, tz = 2 * (y * vz - z * vy), 2 * (z * vx - x * vz), 2 * (x * vy - y * vx)
    return vx - w * tx + y * tz - z * ty, vy - w * ty + z * tx - x * tz, vz - w * tz + x * ty - y * tx


def transform(origin: Vec, turn: Quat, v: Vec) -> Vec:
    """The point v of a frame that is at `origin` with this turn, in the world."""
    w, x, y, z = turn
    vx, vy, vz = v
    if vy or vz:
        return add(origin, rotate(turn, v))
    # Nearly every link lies along +X, which takes a third of the work.
    return (
        origin[0] + vx * (1 - 2 * (y * y + z * z)),
        origin[1] + vx * 2 * (x * y + w * z),
        origin[2] + vx * 2 * (x * z - w * y),
    )


def turned(turn: Quat, axis: Vec, angle: float) -> Quat:
    """A frame's turn, after it has gone on by `angle` about a unit axis of its own."""
    if axis != Z:
        return compose(turn, about(axis, angle))
    (w, x, y, z), cosine, sine = turn, math.cos(angle / 2), math.sin(angle / 2)
    return w * cosine - z * sine, x * cosine + y * sine, y * cosine - x * sine, z * cosine + w * sine


def revolve(point: Vec, pivot: Vec, axis: Vec, cosine: float, sine: float) -> Vec:
    """A point turned about a unit axis through `pivot`, by the angle of that cosine and sine (Rodrigues)."""
    (px, py, pz), (nx, ny, nz) = pivot, axis
    x, y, z = point[0] - px, point[1] - py, point[2] - pz
    along = (nx * x + ny * y + nz * z) * (1 - cosine)
    return (
        px + x * cosine + (ny * z - nz * y) * sine + nx * along,
        py + y * cosine + (nz * x - nx * z) * sine + ny * along,
        pz + z * cosine + (nx * y - ny * x) * sine + nz * along,
    )


def axis_angle(turn: Quat) -> tuple[Vec, float]:
    """The axis of a turn and its angle, from 0 to π."""
    sign = math.copysign(1.0, turn[0])
    return unit(scale(turn[1:], sign), Z, 0.0), 2 * math.atan2(norm(turn[1:]), abs(turn[0]))


def from_rpy(rpy: Vec) -> Quat:
    """Roll about X, then pitch about Y, then yaw about Z, all fixed axes."""
    return compose(about(Z, rpy[2]), compose(about(Y, rpy[1]), about(X, rpy[0])))
