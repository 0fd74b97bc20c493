"""Edits to a rig's joints. Each returns new joints, and leaves the old ones as they were.

Lengths and offsets are in the rig's units.
"""

import math
from dataclasses import replace

from ..errors import IKDemoError, quoted
from . import vec
from .joint import FREEDOM, Joint, Kind
from .rig import check_length
from .vec import Vec

Joints = tuple[Joint, ...]


def with_bone(joints: Joints, parent: int, offset: Vec, span: Vec, kind: Kind) -> Joints:
    """Adds a bone that starts at `offset` and runs along `span`, both in the parent's frame."""
    check_length(vec.norm(span))
    names = {joint.name for joint in joints}
    name = next(f"j{n}" for n in range(len(joints) + 1, 2 * len(joints) + 2) if f"j{n}" not in names)
    like = joints[max(parent, 0)]
    bone = Joint(
        name,
        parent,
        kind,
        offset=offset,
        rpy=(0.0, math.atan2(-span[2], math.hypot(span[0], span[1])) + 0.0, math.atan2(span[1], span[0])),
        length=vec.norm(span),
        width=like.width,
        radius=like.radius and 0.85 * like.radius,
    )
    return (*joints, bone)


def without(joints: Joints, index: int) -> tuple[Joints, dict[int, int]]:
    """Removes a joint and all below it. Also returns the new number of each joint that stays."""
    numbers = {-1: -1}
    for old, joint in enumerate(joints):
        if old != index and joint.parent in numbers:
            numbers[old] = len(numbers) - 1
    kept = []
    for joint in (joints[old] for old in numbers if old >= 0):
        source = numbers.get(joint.mimic.source) if joint.mimic else None
        mimic = joint.mimic._replace(source=source) if joint.mimic and source is not None else None
        kept.append(replace(joint, parent=numbers[joint.parent], mimic=mimic))
    return tuple(kept), numbers


def with_length(joints: Joints, indices: list[int], length: float) -> Joints:
    """Changes bones' lengths. What hangs on a bone keeps its distance from the bone's end."""
    check_length(length)
    chosen, changed = set(indices), []
    for index, joint in enumerate(joints):
        if joint.parent in chosen:
            if not joints[joint.parent].length and any(joint.offset):
                raise IKDemoError(
                    f"Joint {quoted(joints[joint.parent].name)} has no bone: {quoted(joint.name)} sits at an "
                    "offset from it. Change that joint's <origin> in the URDF, or its offset in the scene file."
                )
            x, y, z = joint.offset
            joint = replace(joint, offset=(x - joints[joint.parent].length + length, y, z))
        changed.append(replace(joint, length=length) if index in chosen else joint)
    return tuple(changed)


def with_kind(joints: Joints, indices: list[int], kind: Kind) -> Joints:
    """Changes joints' types. Limits mean something else for each type, so they start afresh."""
    chosen, changed = {index for index in indices if joints[index].kind != kind}, []
    for index, joint in enumerate(joints):
        if index in chosen:
            travel = (0.0, joint.length) if kind == "slider" and joint.length else None
            axis = vec.X if kind == "slider" else vec.Z
            joint = replace(joint, kind=kind, axis=axis, limits=travel, cone=None, velocity=None, mimic=None)
        if joint.mimic and joint.mimic.source in chosen and FREEDOM[kind] != 1:
            joint = replace(joint, mimic=None)
        changed.append(joint)
    return tuple(changed)
