"""What a rig looks like, as triangles: its links' shapes, and plain rounded bones where it has none."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...kinematics import rotations
from ...kinematics.joint import Shape
from ...kinematics.rig import Rig
from ...kinematics.rotations import Array
from ...kinematics.vec import Vec
from ...scene.thickness import Thickness, body_as_drawn
from ..meshes import Part, read_mesh
from ..surfaces import surface

_PLAIN, _BONE = (0.78, 0.81, 0.86), (0.34, 0.71, 0.91)
_MANY_BONES = 500  # from which each gets fewer triangles


class Piece(NamedTuple):
    """Triangles of one sRGB colour."""

    corners: Array  # (triangles, 3, 3), anticlockwise from outside, each in its joint's frame
    joints: Array  # (triangles,); -1 is the base
    colour: Vec


def pieces(rig: Rig) -> list[Piece]:
    """All that is to be seen of a rig; never nothing."""
    links = dict(enumerate([rig.base_shapes, *(joint.shapes for joint in rig.joints)], -1))
    found = [piece for joint, shapes in links.items() for shape in shapes for piece in _solid(shape, joint)]
    solid = {int(piece.joints[0]) for piece in found}
    # On a robot with shapes, a link that was given none is only a frame, such as a tool's or a camera's.
    bare = [
        joint
        for joint, shapes in links.items()
        if joint not in solid and (shapes or not found or (joint >= 0 and rig.joints[joint].length))
    ]
    joints, ends, radii = _sticks(rig)
    if (shown := np.isin(joints, bare)).any():
        corners = _capsules(ends[shown], radii[shown])
        found.append(Piece(corners.reshape(-1, 3, 3), np.repeat(joints[shown], corners.shape[1]), _BONE))
    return found


def _solid(shape: Shape, joint: int) -> Iterator[Piece]:
    if shape.kind == "mesh":
        turn = rotations.from_rpy(shape.rpy)
        parts = [
            Part(part.corners * shape.size @ turn.T + shape.offset, part.colour)
            for part in read_mesh(shape.file)
        ]
    else:
        parts = [Part(surface(shape), None)]
    for corners, colour in parts:
        if np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]).any():
            outward = (
                corners[:, ::-1] if np.prod(shape.size) < 0 else corners
            )  # A mirror turns it inside out.
            yield Piece(outward, np.full(len(corners), joint), colour or shape.colour or _PLAIN)


def _sticks(rig: Rig) -> tuple[Array, Array, Array]:
    """The joint, (n,), ends, (n, 2, 3), and radius, (n,), of each bone and strut, those from the base too."""
    body, drawn = body_as_drawn(rig, False), Thickness(rig)
    roots = np.flatnonzero((rig.tree.parents < 0) & (drawn.gaps > 0))
    struts = rig.tree.rests[roots, None, :3, 3] * [[0.0], [1.0]]
    return (
        np.append(body.joints, np.full(len(roots), -1)),
        np.concatenate([body.ends, struts]),
        np.append(body.radii, drawn.radii[roots, 0]),
    )


def _capsules(ends: Array, radii: Array) -> Array:
    """The triangles of n capsules, (n, triangles, 3, 3)."""
    sides, rings = (12, 4) if len(ends) < _MANY_BONES else (4, 2)
    latitude = np.concatenate([np.linspace(-np.pi / 2, 0, rings), np.linspace(0, np.pi / 2, rings)])[:, None]
    longitude = np.arange(sides + 1) % sides * 2 * np.pi / sides
    outward = np.cos(latitude).round(12)
    ball = np.stack(
        np.broadcast_arrays(outward * np.cos(longitude), outward * np.sin(longitude), np.sin(latitude)),
        axis=-1,
    )
    along = ends[:, 1] - ends[:, 0]
    along[~along.any(axis=1)] = 1, 0, 0
    across = np.cross(along, np.eye(3)[np.abs(along).argmin(axis=1)])
    axes = np.stack([across, np.cross(along, across), along], axis=1)
    axes *= (radii[:, None] / rotations.length(axes))[..., None]
    grid = ball @ axes[:, None] + np.repeat(ends, rings, axis=1)[:, :, None]
    a, b, c, d = grid[:, :-1, :-1], grid[:, :-1, 1:], grid[:, 1:, 1:], grid[:, 1:, :-1]
    return np.stack([a, b, c, a, c, d], axis=3).reshape(len(ends), -1, 3, 3)
