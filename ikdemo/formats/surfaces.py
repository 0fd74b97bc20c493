"""A shape's surface as triangles. Round ones are made a little large, so that the true shape lies inside."""

import numpy as np

from ..kinematics import rotations
from ..kinematics.joint import Shape
from ..kinematics.rotations import Array
from .meshes import read_mesh

_SIDES = 24


def surface(shape: Shape) -> Array:
    """Triangles, (n, 3, 3), in the link's frame; none for a mesh that cannot be read."""
    if shape.kind == "mesh":
        unit = np.concatenate([np.zeros((0, 3, 3)), *(part.corners for part in read_mesh(shape.file))])
    elif shape.kind == "sphere":
        latitude = np.linspace(-np.pi / 2, np.pi / 2, _SIDES // 2 + 1)
        radius = 0.5 / np.cos(np.pi / _SIDES)
        unit = _revolved(radius * np.cos(latitude), radius * np.sin(latitude), _SIDES)
    else:
        sides = 4 if shape.kind == "box" else _SIDES
        unit = _revolved(np.array([0, 0.5, 0.5, 0]), np.array([-0.5, -0.5, 0.5, 0.5]), sides)
    return np.asarray(unit * shape.size @ rotations.from_rpy(shape.rpy).T + shape.offset)


def _revolved(radii: Array, heights: Array, sides: int) -> Array:
    """A profile turned about Z, with flat sides that touch its circles from outside."""
    angles, radii = (2 * np.arange(sides + 1) + 1) * np.pi / sides, radii[:, None] / np.cos(np.pi / sides)
    grid = np.stack(
        np.broadcast_arrays(radii * np.cos(angles), radii * np.sin(angles), heights[:, None]), axis=-1
    )
    a, b, c, d = grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]
    return np.stack([a, b, c, a, c, d], axis=2).reshape(-1, 3, 3)
