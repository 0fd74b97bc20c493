"""How thick a rig's bones are drawn, and a body that is as thick."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from ..kinematics import rotations
from ..kinematics.body import Body, body_of_bones, pairs_to_keep_apart
from ..kinematics.rig import Rig

# A snake's head is two circles, in units of `Thickness.head`: how far behind the tip each is, and its radius.
HEAD_BACK, HEAD_RADII = np.array([1.45, 0.55]), np.array([0.88, 0.55])
_PLACES = ("world", "map", "odom")


class Thickness:
    """The `radii` at the two ends of each joint's bone, and their `shares` of the way out: (joints, 2)."""

    def __init__(self, rig: Rig) -> None:
        tree, joints = rig.tree, rig.joints
        lengths = tree.lengths
        self.is_snake = (
            tree.planar
            and tree.is_chain
            and len(joints) >= 6
            and bool(lengths.all())
            and all(joint.radius is None for joint in joints)
        )
        # A strut reaches from the end of the parent's bone to a joint that is somewhere else.
        gaps = rotations.length(tree.rests[:, :3, 3] - np.outer(lengths[tree.parents], (1, 0, 0)))
        # A robot's base is a link like the others, unless it only says where in the world the robot stands.
        self.has_base = bool(rig.base) and not (rig.base.lower() in _PLACES and len(tree.children[-1]) == 1)
        gaps = np.where(tree.parents >= 0, gaps, rotations.length(tree.rests[:, :3, 3]) * self.has_base)
        out = np.zeros(len(joints))
        for index, joint in enumerate(joints):
            out[index] = (
                (out[joint.parent] + lengths[joint.parent] + gaps[index]) if joint.parent >= 0 else 0.0
            )
        self.shares = np.column_stack([out, out + lengths]) / max(float((out + lengths).max()), 1e-300)
        spans = np.concatenate([lengths[lengths > 0], gaps[gaps > 0], [rig.extent]])
        usual = (
            min(0.034 * rig.extent, 0.36 * float(np.sort(spans)[len(spans) // 2]))
            if lengths.any()
            else 0.016 * rig.extent
        )
        profile = (
            np.interp(self.shares, (0, 0.45, 0.9, 1), (0.6, 1.2, 0.95, 0.85))
            if self.is_snake
            else 1.25 - 0.55 * self.shares
        )
        given = np.array([joint.radius or np.nan for joint in joints])
        self.radii = np.where(np.isnan(given)[:, None], usual * profile, np.outer(given, (1, 0.8)))
        self.radii[:, 1] = np.where(
            [joint.kind == "fixed" for joint in joints], self.radii[:, 0], self.radii[:, 1]
        )
        self.gaps = gaps  # the length of each joint's strut
        self.head = 1.9 * float(self.radii[-1, 1])


@lru_cache(maxsize=8)
def body_as_drawn(rig: Rig, with_pairs: bool) -> Body:
    """`body_of_bones`, with each capsule as thick as the thicker end of its drawn bone, and a snake's head."""
    bare, drawn = body_of_bones(rig, False), Thickness(rig)
    joints, ends, radii = bare.joints, bare.ends, drawn.radii.max(axis=1)[bare.joints]
    if drawn.is_snake:
        last = len(rig.joints) - 1
        centres = np.outer(rig.joints[last].length - drawn.head * HEAD_BACK, (1.0, 0.0, 0.0))
        ends = np.concatenate([ends, np.stack([centres, centres], axis=1)])
        ends[last, 1, 0] = max(centres[0, 0], 0.0)  # The neck ends inside the head.
        joints, radii = np.append(joints, [last, last]), np.append(radii, drawn.head * HEAD_RADII)
    pairs = pairs_to_keep_apart(rig, joints, ends, radii, bare.least_gap) if with_pairs else bare.pairs
    return replace(bare, joints=joints, ends=ends, radii=radii, pairs=pairs)
