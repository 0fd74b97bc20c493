"""The chain as a user's `sweep` sees it: numpy vectors out, and every argument checked on the way in."""

import math
from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike

from ...errors import quoted
from ...kinematics.rotations import Array
from ...kinematics.vec import Vec
from .chain import Chain

_LARGEST = 1e50  # Squares and products of more would overflow.


def real_numbers(value: object, what: str) -> Array:
    """A user's number or numbers as a new array of floats, or a ValueError that says what `what` is instead."""
    try:
        numbers = np.asarray(value)
    except ValueError:
        raise ValueError(f"{what} has rows of different lengths") from None
    if numbers.dtype.kind not in "fiu":
        raise ValueError(f"{what} must be real numbers, not {'None' if value is None else quoted(value)}")
    numbers = numbers.astype(float)
    if not np.abs(numbers).max(initial=0.0) <= _LARGEST:
        size = "a number too large to use" if np.isfinite(numbers).all() else "infinity"
        raise ValueError(f"{what} holds {'NaN' if np.isnan(numbers).any() else size}")
    return numbers


def _number(value: object, what: str) -> float:
    if (number := real_numbers(value, what)).shape:
        raise ValueError(f"{what} must be one number, but has shape {number.shape}")
    return float(number)


def _unit(value: object, what: str) -> Vec | None:
    """None for a vector of no length."""
    if (vector := real_numbers(value, what)).shape != (3,):
        raise ValueError(f"{what} must be (x, y, z), but has shape {vector.shape}")
    x, y, z = vector.tolist()
    length = math.hypot(x, y, z)
    return (x / length, y / length, z / length) if length else None


class CheckedChain:
    """`Chain`'s reading and moving methods, which say what they mean there. Vectors are (3,) arrays of any length."""

    def __init__(self, chain: Chain) -> None:
        self._chain, self.joints = chain, chain.joints

    def _joint(self, j: object) -> int:
        joints = self._chain.joints
        if isinstance(j, bool) or not isinstance(j, Integral) or int(j) not in joints:
            raise ValueError(f"there is no joint {quoted(j)}: chain.joints runs from 0 to {len(joints) - 1}")
        return int(j)

    def kind(self, j: int) -> str:
        """Whether joint j is a "hinge", a "ball" or a "slider"."""
        return self._chain.kind(self._joint(j))

    def position(self, j: int) -> Array:
        """Where joint j is."""
        return np.array(self._chain.position(self._joint(j)))

    def axis(self, j: int) -> Array:
        """The unit vector that joint j turns about or slides along."""
        return np.array(self._chain.axis(self._joint(j)))

    def direction(self, j: int) -> Array:
        """The unit vector along joint j's link."""
        return np.array(self._chain.direction(self._joint(j)))

    def length(self, j: int) -> float:
        """The length of joint j's link."""
        return self._chain.length(self._joint(j))

    @property
    def effector(self) -> Array:
        """Where the point that has the first position goal is."""
        return np.array(self._chain.effector)

    @property
    def goal(self) -> Array:
        """Where that point should be."""
        return np.array(self._chain.goal)

    def pairs(self, j: int, directions: bool = True) -> list[tuple[Array, Array, float]]:
        """(joint→effector, joint→goal, weight) for each goal that joint j can serve."""
        return [(np.array(r), np.array(t), w) for r, t, w in self._chain.pairs(self._joint(j), directions)]

    def turn(self, j: int, angle: float, axis: ArrayLike | None = None) -> None:
        """Turns joint j anticlockwise by `angle` radians about `axis`, by default its own."""
        j, angle = self._joint(j), _number(angle, "the angle")
        unit = None if axis is None else _unit(axis, "the axis")
        if axis is None or unit:
            self._chain.turn(j, angle, unit)
        elif abs(angle) > 1e-6:  # Where r and t are in line, r × t and the angle vanish together.
            raise ValueError("the axis is (0, 0, 0), which has no direction to turn about")

    def slide(self, j: int, distance: float) -> None:
        """Moves a slider along its axis."""
        self._chain.slide(self._joint(j), _number(distance, "the distance"))

    def point(self, j: int, direction: ArrayLike) -> None:
        """Turns joint j so that its link lies along `direction`, as nearly as it can."""
        j = self._joint(j)
        if unit := _unit(direction, "the direction"):
            self._chain.point(j, unit)
