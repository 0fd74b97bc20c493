"""Masses, and the centre of mass of all that can move. As in Pinocchio, what is fixed to the world is left out."""

from functools import lru_cache

import numpy as np

from .body import placed, skeleton
from .rig import Rig
from .rotations import Array, length


@lru_cache(maxsize=16)
def point_masses(rig: Rig) -> tuple[Array, Array, Array]:
    """The joint, (n,), the place in that joint's frame, (n, 1, 3), and the share of the whole mass, (n,), of each
    part that can move. Where no joint states a mass, each bone weighs its length, at its middle."""
    joints = np.array([index for index, joint in enumerate(rig.joints) if joint.mass], dtype=int)
    if joints.size:
        places = np.array([rig.joints[index].centre for index in joints], dtype=float)
        masses = np.array([rig.joints[index].mass for index in joints])
    else:
        joints, ends = skeleton(rig)
        places, masses = ends.mean(axis=1), length(ends[:, 1] - ends[:, 0]) + 1e-300
    moving = np.array([rig.tree.carried[index] or rig.joints[index].kind != "fixed" for index in joints])
    masses = masses * moving if moving.any() else masses
    return joints, places[:, None], masses / masses.sum()


def centre_of_mass(rig: Rig, frames: Array) -> Array:
    """The world position, (..., 3), from the frames of all the rig's joints, (joints, ..., 4, 4)."""
    joints, places, shares = point_masses(rig)
    centre: Array = shares @ placed(frames, joints, places)[..., 0, :]
    return centre
