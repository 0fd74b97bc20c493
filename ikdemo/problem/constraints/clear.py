"""Keeping clear, as a goal that a problem adds for itself:  e = max(0, margin − d)  for the smallest gaps d.

So a pose that collides is never within tolerance, and has an error to descend. That alone serves restarts, where
the way does not matter. A descent that is shown also treats things as solid: see `solid.py`.
"""

from typing import Self

import numpy as np

from ...kinematics.joint import Point
from ...kinematics.linkage import Linkage
from ...kinematics.rotations import Array
from ..goals.goal import Goal
from .clearance import MARGIN, Clearance, smallest

_ROWS = 6


class Clear(Goal):
    """While it is `solid`, getting clear comes far before the other goals."""

    kind, angular, whole_rig, tolerance = "clear", False, True, MARGIN

    def __init__(self, clearance: Clearance, priority: int, solid: bool = True) -> None:
        super().__init__(np.zeros(3), Point(-1), 1e4 if solid else 1.0, 1)
        self.clearance, self.priority, self.solid, self.rows = (
            clearance,
            priority,
            solid,
            min(_ROWS, len(clearance)),
        )

    @property
    def points(self) -> tuple[Point, ...]:
        return ()

    def measured(self, linkage: Linkage, frames: Array, effectors: Array, at: int) -> Array:
        distance = self.clearance.gaps(frames).distance
        return np.take_along_axis(distance, smallest(distance, self.rows), axis=-1)

    def rates(self, linkage: Linkage, q: Array, frames: Array, motions: Array, at: int) -> Array:
        distance = self.clearance.gaps(frames).distance
        if distance.min() >= MARGIN:
            return np.zeros((*q.shape[:-1], self.rows, q.shape[-1]))
        return self.clearance.gradients(q, frames, smallest(distance, self.rows))

    def error(self, frame: Array, scale: float) -> Array:
        error: Array = np.maximum(MARGIN - frame, 0.0)
        return error

    def jacobian(self, frame: Array, motion: Array, scale: float) -> Array:
        rows: Array = motion * (frame < MARGIN)[..., None]
        return rows

    def held(self, frame: Array, scale: float) -> Self:
        return self
