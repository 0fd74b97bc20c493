"""Which points a figure stands on."""

import numpy as np

from ..kinematics.joint import Point
from .scene import Scene


def feet_moved_with(scene: Scene, point: Point) -> list[Point]:
    """The lowest ends of other limbs, where a joint that moves `point` would move them too, as a free pelvis does."""
    rig, up = scene.rig, "xyz".index(scene.rig.up)

    def movers(end: Point) -> frozenset[int]:
        return frozenset(index for index in rig.tree.ancestry(end.joint) if rig.joints[index].freedom)

    ends = [Point(i, joint.length > 0) for i, joint in enumerate(rig.joints) if not rig.tree.children[i]]
    heights = np.array([scene.position(end)[up] for end in ends])
    floor = min(heights.min(), scene.frames[:, up, 3].min()) + 0.05 * rig.scale
    own, taken, feet = movers(point), [movers(other) for other in (point, *scene.effectors)], []
    for end in (ends[index] for index in np.argsort(heights) if heights[index] <= floor):
        joints = movers(end)
        # An end with fewer than two joints to itself is a toe or a heel of a limb that is already held.
        if joints & own and all(len(joints - other) > 1 for other in taken):
            feet.append(end)
            taken.append(joints)
    return feet
