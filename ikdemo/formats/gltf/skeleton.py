"""From a glTF file's nodes to a rig's joints, and from the nodes' motion to poses.

Each bone becomes a ball joint whose X runs along it, in the world's units. One that moves from its place rides on
three sliders. At rest every number of the pose is zero.
"""

from collections import Counter
from collections.abc import Collection

import numpy as np

from ...kinematics import ball, rotations, vec
from ...kinematics.character import Bone, Nodes
from ...kinematics.joint import Joint
from ...kinematics.rig import Rig
from ...kinematics.rotations import Array


def bone_parents(nodes: Nodes, chosen: Collection[int]) -> dict[int, int]:
    """For each chosen node, parents first, the nearest chosen one above it; or -1."""
    nearest, parents = {-1: -1}, {}
    for node in nodes.order:
        nearest[node] = node if node in chosen else nearest[nodes.parents[node]]
        if node in chosen:
            parents[node] = nearest[nodes.parents[node]]
    return parents


def skeleton(
    nodes: Nodes, parents: dict[int, int], names: dict[int, str], sliding: Collection[int]
) -> tuple[tuple[Joint, ...], tuple[Bone, ...]]:
    """The joints for the nodes in `parents`, and how each drives its node."""
    joints: list[Joint] = []
    bones, frames, numbers = [], {-1: np.eye(4)}, {-1: -1}
    for node, (frame, length) in _bone_frames(nodes, parents).items():
        name, parent, above = names[node], numbers[parents[node]], frames[parents[node]]
        if node in sliding:
            level = rotations.translation(frame[:3, 3])
            for letter, axis in zip("xyz", (vec.X, vec.Y, vec.Z)):
                joints.append(Joint(f"{name}.slide_{letter}", parent, "slider", *_placed(above, level), axis))
                parent, above = len(joints) - 1, level
        offset, rpy = _placed(above, frame)
        if parent >= 0 and vec.norm(vec.sub(offset, (joints[parent].length, 0, 0))) < 1e-9 * vec.norm(offset):
            offset = (joints[parent].length, 0.0, 0.0)  # Exactly, so that the two are one place.
        joints.append(Joint(name, parent, "ball", offset, rpy, length=length))
        frames[node], numbers[node] = frame, len(joints) - 1
        bones.append(Bone(name, node, np.linalg.solve(frame, nodes.world[node])))
    return tuple(joints), tuple(bones)


def poses_of(rig: Rig, bones: tuple[Bone, ...], world: Array) -> Array:
    """The poses, (times, dof), of a `skeleton` whose nodes are at `world`, (nodes, times, 4, 4)."""
    tree, by_name = rig.tree, {bone.joint: bone for bone in bones}
    poses, frames = np.zeros((world.shape[1], tree.dof)), {-1: np.eye(4)}
    for index in tree.balls.tolist():
        bone, parent, first = by_name[rig.joints[index].name], rig.joints[index].parent, tree.first[index]
        frames[index] = world[bone.node] @ np.linalg.inv(bone.offset)
        frames[index][:, :3, :3] = rotations.quaternion_matrix(
            rotations.matrix_quaternion(frames[index][:, :3, :3])
        )
        if parent >= 0 and tree.is_slider[parent]:
            mount = frames[rig.joints[index - 3].parent] @ tree.rests[index - 3]
            poses[:, first - 3 : first] = (np.linalg.inv(mount) @ frames[index])[:, :3, 3]
        else:
            mount = frames[parent]
        turns = (mount @ tree.rests[index])[..., :3, :3].swapaxes(-1, -2) @ frames[index][:, :3, :3]
        poses[:, first : first + 3] = ball.from_quaternion(rotations.matrix_quaternion(turns), np.zeros(3))
        poses[:, first] = np.unwrap(poses[:, first])
    return poses


def _placed(above: Array, frame: Array) -> tuple[vec.Vec, vec.Vec]:
    if above is frame:
        return vec.ZERO, vec.ZERO
    local = np.linalg.solve(above, frame)
    return tuple(local[:3, 3].tolist()), rotations.to_rpy(local)


def _bone_frames(nodes: Nodes, parents: dict[int, int]) -> dict[int, tuple[Array, float]]:
    """Each bone's rigid world frame and its length. glTF has neither: a bone is only a point with children."""
    places = nodes.world[:, :3, 3]
    size = float(np.ptp(places[list(parents)], axis=0).max()) or 1.0
    spans: dict[int, list[Array]] = {node: [] for node in (-1, *parents)}
    for node, parent in parents.items():
        if np.linalg.norm(places[node] - places[parent]) > 1e-5 * size:
            spans[parent].append(places[node] - places[parent])
    usual, found = _usual_axis(nodes, {node: spans[node][0] for node in parents if len(spans[node]) == 1}), {}
    for node, parent in parents.items():
        before = places[node] - places[parent] if parent >= 0 else np.zeros(3)
        way = before if usual is None else nodes.world[node, :3, :3] @ usual
        way = way / np.linalg.norm(way) if way.any() else np.array(vec.Y)
        stub = float(
            np.clip(0.6 * np.linalg.norm(before), 0.01 * size, (0.1 if len(parents) > 9 else 1) * size)
        )
        span = max(spans[node], key=lambda each: each @ way / np.linalg.norm(each), default=stub * way)
        if len(spans[node]) > 1 and span @ way < 0.5 * np.linalg.norm(span):  # They all branch off sideways.
            span = stub * way
        left, _, right = np.linalg.svd(nodes.world[node, :3, :3])
        turn = left @ right * np.sign(np.linalg.det(left @ right))
        along = tuple((span @ turn / np.linalg.norm(span)).tolist())
        swing = np.array(ball.one_quaternion(ball.one_aimed(along, 0.0)))
        frame = rotations.translation(places[node])
        frame[:3, :3] = turn @ rotations.quaternion_matrix(swing)
        found[node] = frame, float(np.linalg.norm(span))
    return found


def _usual_axis(nodes: Nodes, spans: dict[int, Array]) -> Array | None:
    """The axis of its own that most bones lie along, as Blender's do along Y; None if they do not agree."""
    axes = np.vstack([np.eye(3), -np.eye(3)])
    local = (np.linalg.solve(nodes.world[node, :3, :3], span) for node, span in spans.items())
    votes = Counter(int((axes @ span).argmax()) for span in local)
    return next((axes[axis] for axis, count in votes.items() if count > 0.7 * len(spans)), None)
