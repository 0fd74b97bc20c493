"""Forward kinematics: each joint's world transform is its parent's times its own.

    world[j] = world[parent(j)] · rest[j] · motion[j](q)

Arrays of frames have the joint as their first axis, then the batch dimensions of q: (joints, ..., 4, 4).
"""

import numpy as np

from . import ball, rotations
from .rotations import Array
from .tree import Tree

_WIDE_BATCH = 12  # From this many poses on, numpy has enough to do in one joint at a time.
_SHORT_CHAIN = 48


def local_frames(tree: Tree, q: Array) -> Array:
    """Each joint's transform in its parent's frame, as (joints, ..., 4, 4), for poses (..., dof)."""
    count, batch = len(tree.joints), q.shape[:-1]
    values = tree.values(q).reshape(-1, count).T
    weights = np.empty((*values.shape, 4))
    weights[..., 0], weights[..., 3] = 1.0, values
    np.sin(values, out=weights[..., 1])
    np.cos(values, out=weights[..., 2])
    frames: Array = (weights @ tree.basis).reshape((count, *batch, 4, 4))
    if tree.balls.size:
        turns = rotations.quaternion_matrix(ball.quaternion(q[..., tree.ball_dofs]))
        frames[tree.balls, ..., :3, :3] = np.moveaxis(tree.rests[tree.balls, :3, :3] @ turns, -3, 0)
    return frames


def world_frames(tree: Tree, q: Array) -> Array:
    """Each joint's transform in the world, as (joints, ..., 4, 4), for poses (..., dof)."""
    frames = local_frames(tree, q)
    if frames.size >= _WIDE_BATCH * 16 * len(frames):
        for index, joint in enumerate(tree.joints):
            if joint.parent >= 0:
                frames[index] = frames[joint.parent] @ frames[index]
    elif tree.is_chain:
        _running_product(frames)
    else:
        for below, above in tree.jumps:
            frames[below] = frames[above] @ frames[below]
    return frames


def _running_product(frames: Array) -> None:
    """Replaces each matrix by the product of all up to it, in about log n calls and linear work."""
    if len(frames) > _SHORT_CHAIN:
        frames[1::2] = frames[:-1:2] @ frames[1::2]
        _running_product(frames[1::2])
        frames[2::2] = frames[1:-1:2] @ frames[2::2]
        return
    stride = 1
    while stride < len(frames):
        frames[stride:] = frames[:-stride] @ frames[stride:]
        stride *= 2
