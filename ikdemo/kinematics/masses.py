"""Masses, and the centre of mass of all that can move. As in Pinocchio, what is fixed to the world is left out."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from ..errors import IKDemoError
from . import rotations
from .body import placed, skeleton
from .joint import Joint
from .linkage import Linkage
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


def stated_masses(rig: Rig) -> tuple[Joint, ...]:
    """The rig's joints; if none states a mass, each with that of its bones written in."""
    if any(joint.mass for joint in rig.joints):
        return rig.joints
    carriers, ends = skeleton(rig)
    lengths, moments = length(ends[:, 1] - ends[:, 0]), np.zeros((len(rig.joints), 3))
    np.add.at(moments, carriers, ends.mean(axis=1) * lengths[:, None])
    masses = np.bincount(carriers, lengths, len(rig.joints)).tolist()
    return tuple(
        replace(joint, mass=mass, centre=tuple((moment / mass).tolist())) if mass else joint
        for joint, mass, moment in zip(rig.joints, masses, moments)
    )


def with_mass(rig: Rig, indices: list[int], mass: float) -> tuple[Joint, ...]:
    """The rig's joints, with a new mass for some. A bone that had none gets it at its middle."""
    joints = list(stated_masses(rig))
    for index in indices:
        joint = joints[index]
        centre = joint.centre if joint.mass or any(joint.centre) else (joint.length / 2, 0.0, 0.0)
        joints[index] = replace(joint, mass=mass, centre=centre)
    if not any(joint.mass for joint in joints):
        raise IKDemoError("That would leave the rig with no mass at all. Give another joint some first.")
    return tuple(joints)


def centre_of_mass(rig: Rig, frames: Array) -> Array:
    """The world position, (..., 3), from the frames of all the rig's joints, (joints, ..., 4, 4)."""
    joints, places, shares = point_masses(rig)
    centre: Array = shares @ placed(frames, joints, places)[..., 0, :]
    return centre


def mass_moments(linkage: Linkage, frames: Array) -> Array:
    """Each part's share of the mass times its world position, (..., parts, 3). Their sum is the centre of mass."""
    carriers, places, shares = _mounted_masses(linkage)
    moments: Array = placed(frames, carriers, places)[..., 0, :] * shares[:, None]
    return moments


def mass_jacobian(linkage: Linkage, q: Array, frames: Array) -> Array:
    """How fast each joint moves the centre of mass, (..., 3, dof), over the scale.

    A joint moves all the parts below it as one: by axis × (Σ mᵢpᵢ − pivot Σ mᵢ). Those parts stand together in a
    depth-first order, so each such sum is the difference of two running sums.
    """
    carriers, _, shares = _mounted_masses(linkage)
    (first, after), joints = linkage.tree.spans, linkage.column_joints
    order = np.argsort(first[carriers])
    begin, end = (np.searchsorted(first[carriers][order], place[joints]) for place in (first, after))
    moments = np.insert(mass_moments(linkage, frames)[..., order, :].cumsum(axis=-2), 0, 0.0, axis=-2)
    masses = np.insert(shares[order].cumsum(), 0, 0.0)
    mass, (axes, pivots) = (masses[end] - masses[begin])[:, None], linkage.axes_and_pivots(q, frames)
    turning = (
        rotations.cross(axes, moments[..., end, :] - moments[..., begin, :] - mass * pivots) / linkage.scale
    )
    rows = np.where(linkage.tree.is_slider[joints, None], mass * axes, turning).swapaxes(-1, -2)
    return linkage.with_mimics(rows) if linkage.tree.mimics else rows


@lru_cache(maxsize=16)
def _mounted_masses(linkage: Linkage) -> tuple[Array, Array, Array]:
    joints, places, shares = point_masses(linkage.rig)
    return *linkage.mounted(joints, places), shares
