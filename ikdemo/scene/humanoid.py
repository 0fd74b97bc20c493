"""Goals and limits for a skeleton of ball joints, where its bones' names show it to be a figure."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..kinematics import vec
from ..kinematics.forward import world_frames
from ..kinematics.joint import Joint, Point
from ..kinematics.rig import Rig
from ..kinematics.rotations import Array
from ..problem.goals.goal import Goal
from ..problem.goals.orientation import Orientation
from ..problem.goals.position import Position
from .bone_names import Limb, ancestors, find_head, find_limbs
from .limb_hinges import hinged
from .scene import Scene, effectors_of

# How far a ball may swing and twist from its rest, in degrees.
_UPPER = {"arm": (135, 90), "leg": (110, 45)}
_END = {"arm": (75, 90), "leg": (50, 30)}
_SPINE, _NECK, _COLLAR = (25, 20), (35, 40), (20, 5)


def as_humanoid(scene: Scene, note: Callable[[str], None]) -> Scene:
    """The scene with goals on its hands, feet and head, hinges for knees and elbows, and limits.

    Every joint keeps its name and its place, in the pose and in all clips: limits widen to allow them. Sliders
    are locked, but for the three nearest above the hips of a figure with feet. If the names show no limb, the
    scene is returned as it is.
    """
    rig = scene.rig
    names = [joint.name if joint.kind != "slider" else "slider" for joint in rig.joints]
    parents = rig.tree.parents.tolist()
    if not (limbs := find_limbs(names, parents)):
        note("No hands or feet were found by name, so the joints have no limits. 'goal add' adds goals.")
        return scene
    head = find_head(names, parents)
    poses = np.vstack([scene.pose, *(clip.poses for clip in scene.clips)])
    joints, poses = _with_hinges(rig, _limited(rig, limbs, head, poses), limbs, poses)
    index = {joint.name: number for number, joint in enumerate(joints)}
    goals: list[Goal] = []
    for limb in limbs:
        end = Point(index[names[limb.end]])
        goals.append(Position(vec.ZERO, end, priority=1 if limb.kind == "leg" else 2))
        goals += [Orientation(np.eye(3), end)] if limb.kind == "leg" else []
    if head is not None:
        goals.append(Position(vec.ZERO, Point(index[names[head]], rig.joints[head].length > 0), priority=3))
    pose, *motions = np.split(poses, np.cumsum([1, *(len(clip.poses) for clip in scene.clips)])[:-1])
    scene = replace(
        scene,
        rig=replace(rig, joints=tuple(joints), tips=effectors_of(goals)),
        goals=tuple(goals),
        pose=pose[0],
        rest=pose[0].copy(),
        settings=replace(scene.settings, rest_weight=0.2),
        clips=tuple(replace(clip, poses=motion) for clip, motion in zip(scene.clips, motions)),
    )
    return replace(scene, goals=tuple(map(scene.held, goals)))


def _limited(rig: Rig, limbs: list[Limb], head: int | None, poses: Array) -> list[Joint]:
    """The joints, with a range or a lock on each one between the root and a goal."""
    tree, parents = rig.tree, rig.tree.parents.tolist()
    lines = [ancestors(parents, limb.upper) for limb in limbs]
    legs = [line for line, limb in zip(lines, limbs) if limb.kind == "leg"]
    shared = [index for index in lines[0] if all(index in line for line in lines)]  # the hips, and above
    to_head = [] if head is None else [head, *ancestors(parents, head)]
    ranges = dict.fromkeys(to_head, _NECK)
    for line in lines:
        for index in line:
            trunk = index in to_head or sum(index in other for other in lines) > 1
            ranges[index] = _SPINE if trunk else _COLLAR
    locked = set(np.flatnonzero(tree.is_slider).tolist()) | set(shared)
    if legs:
        turning = [index for index in shared if rig.joints[index].kind == "ball"][:1]
        locked -= {*turning, *[index for index in shared if tree.is_slider[index]][:3]}
    for limb, line in zip(limbs, lines):
        ranges |= {limb.upper: _UPPER[limb.kind], limb.end: _END[limb.kind]}
        locked |= set(ancestors(parents, limb.end)) - {limb.middle, limb.upper, *line}  # twist bones
    joints = [
        replace(joint, locked=joint.locked or (index in locked and joint.freedom > 0))
        for index, joint in enumerate(rig.joints)
    ]
    for index, (swing, twist) in ranges.items():
        if joints[index].kind == "ball" and index not in shared:
            values, most = poses[:, tree.first[index] :][:, :3], math.radians(twist)
            joints[index] = replace(
                joints[index],
                cone=min(math.pi, max(math.radians(swing), float(np.hypot(*values.T[1:]).max()) + 1e-9)),
                limits=(min(-most, float(values[:, 0].min())), max(most, float(values[:, 0].max()))),
            )
    return joints


def _with_hinges(rig: Rig, joints: list[Joint], limbs: list[Limb], poses: Array) -> tuple[list[Joint], Array]:
    """The joints with hinges for knees and elbows, and `poses`, (n, dof), in their numbers."""
    tree, middles = rig.tree, {limb.middle: limb for limb in limbs}
    frames = world_frames(tree, np.zeros(tree.dof))
    places = frames[:, :3, 3]
    ahead = _facing(rig, limbs, places)
    changed: list[Joint] = []
    columns, numbers = [], {-1: -1}
    for index, joint in enumerate(joints):
        parts, values = [joint], poses[:, tree.first[index] :][:, : joint.freedom]
        if joint.kind == "ball" and (limb := middles.get(index)):
            spans = (places[index] - places[limb.upper], places[limb.end] - places[index])
            ways = (*spans, ahead if limb.kind == "arm" else -ahead)
            parts, values = hinged(joint, values, *(_unit(way @ frames[index, :3, :3]) for way in ways))
        for part in parts:
            changed.append(replace(part, parent=numbers.get(index, numbers[joint.parent])))
            numbers[index] = len(changed) - 1
        columns.append(values)
    return changed, np.hstack(columns)


def _facing(rig: Rig, limbs: list[Limb], places: Array) -> Array:
    """The way that the figure faces at rest: its left crossed with its up."""
    sides = [[places[limb.upper] for limb in limbs if limb.side == side] for side in ("left", "right")]
    left = np.mean(sides[0], axis=0) - np.mean(sides[1], axis=0) if all(sides) else np.array(vec.X)
    legs = [places[limb.upper] - places[limb.end] for limb in limbs if limb.kind == "leg"]
    return _unit(np.cross(left, np.mean(legs, axis=0) if legs else np.eye(3)["xyz".index(rig.up)]))


def _unit(vector: Array) -> Array:
    return np.array(vec.unit(tuple(vector.tolist()), vec.X))
