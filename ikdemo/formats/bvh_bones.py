"""Which of a rig's joints become a BVH file's bones, and where the last ones end."""

from typing import NamedTuple

import numpy as np

from ..kinematics.rig import Rig
from ..kinematics.rotations import Array


class Bones(NamedTuple):
    """Keyed by joint; -1 is the base."""

    children: dict[int, list[int]]  # of the base and of each joint that is written
    root: int
    sliding: set[int]  # those that need position channels
    ends: dict[int, Array]  # for each with no children, the way to its End Site in the world, (3,)


def every_joint(rig: Rig, zero: Array) -> Bones:
    """A bone for the base and for each joint. `zero` is the joints' world frames in the zero pose."""
    children = {index: list(rig.tree.children[index]) for index in range(-1, len(rig.joints))}
    ends = {i: joint.length * zero[i, :3, 0] for i, joint in enumerate(rig.joints) if not children[i]}
    return Bones(children, -1, set(np.flatnonzero(rig.tree.is_slider).tolist()), ends)


def moving_parts(rig: Rig, zero: Array) -> Bones:
    """A bone for each part that moves. Fixed links, and joints that only carry the next, join their neighbours."""
    places, tiny = np.vstack([zero[:, :3, 3], np.zeros(3)]), 1e-6 * rig.scale
    children: dict[int, list[int]] = {-1: []}
    owners, sliding = {-1: -1}, set[int]()
    for index, joint in enumerate(rig.joints):
        below, above = rig.tree.children[index], owners[joint.parent]
        if joint.kind == "slider" or (joint.parent in sliding and joint.parent != above):
            sliding.add(index)
        bare = not (joint.link or joint.shapes) and len(below) == 1
        carrier = bare and rig.joints[below[0]].kind != "fixed" and not any(rig.joints[below[0]].offset)
        owners[index] = index if joint.length or not (joint.kind == "fixed" or carrier) else above
        if owners[index] == index:
            children[above].append(index)
            children[index] = []
    if not children[-1]:
        return every_joint(rig, zero)
    spans = places[:-1] + zero[:, :3, 0] * rig.tree.lengths[:, None] - places[[*owners.values()][1:]]
    sizes, tips = np.linalg.norm(spans, axis=1), {tip.joint for tip in rig.tips}
    # A last bone ends at its own end, else at a tip that it carries, else at its furthest fixed link.
    order = sorted(np.flatnonzero(sizes > tiny).tolist(), key=lambda i: (i in children, i in tips, sizes[i]))
    found = {owners[index]: spans[index] for index in order}
    ends = {}
    for above, below in children.items():
        for index in (index for index in below if not children[index]):
            way = places[index] - places[above]
            way = way if np.linalg.norm(way) > tiny else zero[index, :3, 0]
            ends[index] = found.get(index, 0.05 * rig.scale * way / np.linalg.norm(way))
    first, *others = children[-1]
    needs_base = others or (first not in sliding and np.linalg.norm(places[first]) > tiny)
    return Bones(children, -1 if needs_base else first, sliding, ends)
