"""Which points a figure stands on."""

from collections.abc import Iterator

import numpy as np

from ..kinematics.floating import floating_joints
from ..kinematics.joint import Point
from ..kinematics.rig import Rig
from .scene import Scene


def feet_moved_with(scene: Scene, point: Point) -> list[Point]:
    """The lowest ends of other limbs, where a joint that moves `point` would move them too, as a free pelvis does."""
    rig = scene.rig
    own, taken, feet = _movers(rig, point), [_movers(rig, other) for other in (point, *scene.effectors)], []
    for end in _lowest_ends(scene):
        joints = _movers(rig, end)
        # An end with fewer than two joints to itself is a toe or a heel of a limb that is already held.
        if joints & own and all(len(joints - other) > 1 for other in taken):
            feet.append(end)
            taken.append(joints)
    return feet


def feet_of(scene: Scene) -> list[Point]:
    """The lowest end of each limb that reaches the ground and has two joints or more, in the rig's order."""
    feet: dict[Point, frozenset[int]] = {}
    for end in _lowest_ends(scene):
        joints = own_joints(scene.rig, end)
        if all(len(joints - other) > 1 for other in (frozenset(), *feet.values())):
            feet[end] = joints
    return sorted(feet)


def own_joints(rig: Rig, point: Point) -> frozenset[int]:
    """The joints that move a point, but for those of a floating base."""
    return _movers(rig, point) - set(floating_joints(rig))


def _movers(rig: Rig, end: Point) -> frozenset[int]:
    return frozenset(index for index in rig.tree.ancestry(end.joint) if rig.joints[index].freedom)


def _lowest_ends(scene: Scene) -> Iterator[Point]:
    rig, up = scene.rig, "xyz".index(scene.rig.up)
    ends = [Point(i, joint.length > 0) for i, joint in enumerate(rig.joints) if not rig.tree.children[i]]
    heights = np.array([scene.position(end)[up] for end in ends])
    starts = np.delete(scene.frames[:, up, 3], floating_joints(rig)[:-1])  # Its sliders may be anywhere.
    floor = min(heights.min(), starts.min()) + 0.05 * rig.scale
    return (ends[index] for index in np.argsort(heights) if heights[index] <= floor)
