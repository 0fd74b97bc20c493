"""A floating base: three sliders and a ball between the world and a rig; in a plane, two sliders and a hinge."""

from dataclasses import replace
from functools import lru_cache
from itertools import chain, count

import numpy as np

from . import vec
from .joint import Joint, Point
from .rig import Rig


@lru_cache(maxsize=16)
def floating_joints(rig: Rig) -> tuple[int, ...]:
    """The joints of the rig's floating base, the one that turns last; none if it has no such base."""
    tree, joints = rig.tree, rig.joints
    line = [i for i, joint in enumerate(joints) if joint.kind != "fixed" and not tree.carried[i]]
    if len(line) != 1:
        return ()
    while joints[line[-1]].kind == "slider" and len(tree.children[line[-1]]) == 1:
        line += tree.children[line[-1]]
    kinds = ["slider", "slider", "hinge"] if tree.planar else ["slider", "slider", "slider", "ball"]
    free = not any(joints[index].limits or joints[index].mimic for index in line)
    spanning = np.linalg.matrix_rank(tree.axes[line]) >= len(kinds) - 1
    return tuple(line) if free and spanning and [joints[index].kind for index in line] == kinds else ()


def floated(rig: Rig) -> Rig:
    """The rig on a floating base, whose numbers come first in a pose; with those at zero, it is where it was.

    The base link rides on it, with its shapes and its mass. A rig that floats already is returned as it is.
    """
    if floating_joints(rig):
        return rig
    taken = {*rig.points, *(joint.name for joint in rig.joints)}
    names = chain(["floating_base"], (f"floating_base_{n}" for n in count(2)))
    name = next(name for name in names if not any(other.startswith(name) for other in taken))
    # A robot turns about its base link's origin, and a built rig about its roots.
    roots = [rig.joints[index].offset for index in rig.tree.children[-1]]
    x, y, z = vec.ZERO if rig.base or rig.base_shapes or rig.base_mass else np.mean(roots, axis=0).tolist()
    axes = (vec.X, vec.Y) if rig.tree.planar else (vec.X, vec.Y, vec.Z)
    joints = [
        Joint(f"{name}.slide_{'xyz'[at]}", at - 1, "slider", vec.ZERO if at else (x, y, z), axis=axis)
        for at, axis in enumerate(axes)
    ]
    turn = Joint(name, len(axes) - 1, "hinge" if rig.tree.planar else "ball", link=rig.base)
    joints.append(
        replace(
            turn,
            shapes=rig.base_shapes,
            collision=rig.base_collision,
            mass=rig.base_mass,
            centre=rig.base_centre,
        )
    )
    added = len(joints)
    for joint in rig.joints:
        offset = vec.sub(joint.offset, (x, y, z)) if joint.parent < 0 else joint.offset
        mimic = joint.mimic and joint.mimic._replace(source=joint.mimic.source + added)
        joints.append(replace(joint, parent=joint.parent + added, offset=offset, mimic=mimic))
    world = next(place for place in ("world", "map", "odom", f"{name}.world") if place not in taken)
    tips = tuple(Point(tip.joint + added, tip.end) for tip in rig.tips)
    return Rig(
        tuple(joints),
        tips,
        rig.name,
        rig.up,
        world if rig.base else "",
        may_touch=rig.may_touch,
        character=rig.character,
    )
