"""The ends of a rig's limbs: the feet, hands and head that a press can grab."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..formats.urdf_tips import chain_ends
from ..kinematics.joint import Point
from ..kinematics.rig import Rig
from ..kinematics.rotations import Array, length
from ..render.camera import Camera
from ..render.walk import Walk
from ..scene.scene import Scene
from .picking import Cursor

# As shares of the rig's extent:
_SHORTEST = 0.12  # a robot's shorter branch is a finger or a caster
_HAND = 0.2  # the parts of a limb that are this near to its end count as that end


class Limb(NamedTuple):
    """A limb's end, and the joints of its last moving link and of all that this carries."""

    end: Point
    parts: Array


@lru_cache(maxsize=4)
def limbs_of(rig: Rig) -> list[Limb]:
    """One for each branch that has a moving joint of its own."""
    joints, children = rig.joints, rig.tree.children
    if rig.tree.is_chain:
        return []
    leaves = [Point(index, joint.length > 0) for index, joint in enumerate(joints) if not children[index]]
    # The first of a robot's ends on each branch is its tool. Bones that were added to it have ends too.
    ends = [leaf for leaf in leaves if leaf.end] + chain_ends(rig) if rig.base else leaves
    limbs, taken = [], {-1}
    for end in ends:
        own, index = [], end.joint
        while index not in taken:
            own.append(index)
            index = joints[index].parent
        moving = [index for index in own if joints[index].freedom]
        if not (moving and rig.movable(end)):
            continue
        size = sum(math.hypot(*joints[index].offset) for index in own if index > moving[-1])
        if end.end or not rig.base or size >= _SHORTEST * rig.extent:
            taken.update(own)
            parts = [moving[0]]
            for index in parts:
                parts += children[index]
            limbs.append(Limb(end, np.array(parts)))
    return limbs


def limb_at(camera: Camera, scene: Scene, walk: Walk, cursor: Cursor, within: float) -> Point | None:
    """The limb's end under the cursor, or the effector that is already there. A lone limb needs no choosing."""
    limbs, near = limbs_of(scene.rig), _HAND * scene.rig.extent
    if scene.loops:  # A second goal on the same linkage would only fight the first.
        tree, joints = scene.rig.tree, scene.rig.joints
        looped = {index for loop in scene.loops for at in loop.points for index in tree.ancestry(at.joint)}
        limbs = [limb for limb in limbs if not (limb.parts[0] in looped or joints[limb.parts[0]].mimic)]
    if len(limbs) < (1 if scene.loops else 2):
        return None

    def distance(limb: Limb) -> float:
        end = walk.place(limb.end)
        places = np.vstack([end, walk.starts[limb.parts]]) if scene.rig.base else end[None]
        seen = camera.flat(places[length(places - end) <= near])
        return float(np.nan_to_num(length(seen - cursor), nan=np.inf).min())

    limb = min(limbs, key=distance)
    if distance(limb) > within:
        return None
    gaps = {
        point: math.dist(walk.place(point), walk.place(limb.end))
        for point in scene.effectors
        if point.joint in limb.parts
    }
    return min((point for point in gaps if gaps[point] <= near), key=gaps.__getitem__, default=limb.end)
