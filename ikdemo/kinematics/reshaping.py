"""Moving one joint or bone end of a posed rig, while all the others stay where they are."""

from dataclasses import replace

import numpy as np

from . import rotations, vec
from .editing import Joints
from .joint import Point
from .rig import Rig, check_length
from .rotations import Array
from .vec import Vec


def with_point_at(rig: Rig, frames: Array, point: Point, target: Vec) -> Joints:
    """The joints that put `point` at a world place in the same pose. `frames` are that pose's, (joints, 4, 4).

    Bones that meet there swing and stretch. Each joint keeps its value, so its limits swing with its bone.
    """

    def place(of: Point) -> object:
        of = rig.place_of(of)
        joint = rig.joints[of.joint]
        return of if of.end or joint.kind == "slider" else (joint.parent, joint.offset)

    moved, joints = place(point), list(rig.joints)
    placed: dict[int, Array] = {}  # the new world frames
    for index, joint in enumerate(rig.joints):
        starts_there, ends_there = place(Point(index)) == moved, place(Point(index, True)) == moved
        if not (starts_there or ends_there or joint.parent in placed):
            continue
        frame, length = frames[index].copy(), joint.length
        if starts_there:
            frame[:3, 3] = target
        if length and (starts_there or ends_there):
            end = target if ends_there else rig.frame_at(frames, Point(index, True))[:3, 3]
            span = tuple(((end - frame[:3, 3]) @ frame[:3, :3]).tolist())
            length = vec.norm(span)
            check_length(length)
            axis = np.array(vec.unit(vec.cross(vec.X, span), vec.Z))
            frame[:3, :3] = frame[:3, :3] @ rotations.exp(axis * vec.angle_between(vec.X, span))
        if starts_there or ends_there:
            placed[index] = frame
        above = frames[joint.parent] if joint.parent >= 0 else np.eye(4)
        mount = frame @ np.linalg.solve(frames[index], above @ rig.tree.rests[index])
        rest = np.linalg.solve(placed.get(joint.parent, above), mount)
        offset = _tidy(rest[:3, 3], rig.scale)
        if joint.parent >= 0 and place(Point(index)) == place(Point(joint.parent, True)):
            offset = (joints[joint.parent].length, 0.0, 0.0)  # Exactly, so that the two stay one place.
        rpy = _tidy(np.array(rotations.to_rpy(rest[:3, :3])), 1.0)
        joints[index] = replace(joint, offset=offset, rpy=rpy, length=length)
    return tuple(joints)


def _tidy(numbers: Array, scale: float) -> Vec:
    """Without the rounding errors that would lift a planar rig out of its plane."""
    x, y, z = np.where(np.abs(numbers) < 1e-12 * scale, 0.0, numbers).tolist()
    return x, y, z
