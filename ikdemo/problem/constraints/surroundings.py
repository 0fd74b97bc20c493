"""All the obstacles of a task, measured together: numpy's cost is in the number of calls, not of spheres."""

from collections.abc import Sequence

import numpy as np

from ...kinematics import rotations, segments
from ...kinematics.rotations import Array
from .obstacles import Box, Gaps, Obstacle, Sphere, away


class Surroundings:
    """A box is measured as the sphere round it for as long as that is `far` from every segment. Its gaps are then
    too small, which errs on the safe side."""

    def __init__(self, obstacles: tuple[Obstacle, ...], up: int, far: float) -> None:
        self._obstacles, self._up = obstacles, up
        spheres = [_sphere_round(each) for each in obstacles]
        self._centres = np.array([centre for centre, _ in spheres]).reshape(-1, 1, 3)
        self._radii = np.array([radius for _, radius in spheres])[:, None]
        self._exact_within = [
            (index, far if isinstance(each, Box) else np.inf)
            for index, each in enumerate(obstacles)
            if not isinstance(each, Sphere)
        ]

    def gaps(self, ends: Array) -> Gaps:
        """From n segments, (..., n, 2, 3), to each obstacle in turn: (..., obstacles × n)."""
        each = ends[..., None, :, :, :]
        point = segments.nearest_to(each, self._centres)
        distance, normal = away(point - self._centres, each)
        distance -= self._radii
        for index, within in self._exact_within:
            if distance[..., index, :].min(initial=np.inf) < within:
                exact = self._obstacles[index].gaps(ends, self._up)
                distance[..., index, :], point[..., index, :, :], normal[..., index, :, :] = exact
        shape = (*ends.shape[:-3], len(self._obstacles) * ends.shape[-3])
        return Gaps(distance.reshape(shape), point.reshape((*shape, 3)), normal.reshape((*shape, 3)))


def joined(parts: Sequence[Gaps]) -> Gaps:
    """Several sets of gaps as one."""
    if len(parts) == 1:
        return parts[0]
    return Gaps(*(np.concatenate(each, axis=axis) for each, axis in zip(zip(*parts), (-1, -2, -2))))


def _sphere_round(obstacle: Obstacle) -> tuple[Array, float]:
    if isinstance(obstacle, Sphere):
        return obstacle.centre, obstacle.radius
    if isinstance(obstacle, Box):
        return obstacle.centre, float(rotations.length(obstacle.size)) / 2
    return np.zeros(3), 0.0  # It is always measured exactly.
