"""Fitting the view to a robot as it is drawn, which takes reading its meshes."""

from itertools import product

import numpy as np

from ..kinematics import rotations
from ..kinematics.joint import Shape
from ..kinematics.rotations import Array
from ..scene.scene import Scene, View
from .meshes import read_mesh

_CUBE = np.array(list(product((-0.5, 0.5), repeat=3)))
_MOST_POINTS = 300  # of one part of a mesh


def fitted_to_shapes(scene: Scene) -> View:
    """The fitted view, with room for the meshes and solids of the links that are drawn."""
    rig = scene.rig
    links = [(np.eye(4), rig.base_shapes), *zip(scene.frames, (joint.shapes for joint in rig.joints))]
    outlines = [
        outline_points(shape) @ frame[:3, :3].T + frame[:3, 3] for frame, shapes in links for shape in shapes
    ]
    # A floor or a wall that is part of the file would leave the robot a speck.
    outlines = [each for each in outlines if len(each) and np.ptp(each, axis=0).max() < 4 * rig.extent]
    return scene.fitted(outline=np.vstack(outlines) if outlines else None)


def outline_points(shape: Shape) -> Array:
    """Points that outline a shape, (n, 3), in its link's frame."""
    points = _CUBE
    if shape.kind == "mesh":
        parts = [part.corners.reshape(-1, 3) for part in read_mesh(shape.file) if len(part.corners)]
        some = [part[:: 1 + len(part) // _MOST_POINTS] for part in parts]
        extremes = [part[[*part.argmin(axis=0), *part.argmax(axis=0)]] for part in parts]
        points = np.vstack([np.zeros((0, 3)), *some, *extremes])
    return np.asarray(points * shape.size @ rotations.from_rpy(shape.rpy).T + shape.offset)
