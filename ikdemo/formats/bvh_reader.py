"""Opening a BVH file as a scene, with its motion as a clip. docs/bvh.md says what is read.

At rest a BVH node has the world's axes, but a joint's X runs along its bone. So each node gets a fixed turn B from
the one to the other, and its turn R in a frame becomes Bᵀ R B.
"""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from ..errors import IKDemoError, listed
from ..kinematics import ball, rotations, vec
from ..kinematics.forward import world_frames
from ..kinematics.joint import SHORTEST, Joint, Point
from ..kinematics.rig import Rig
from ..kinematics.rotations import Array
from ..problem.goals.goal import MOST_LINKS
from ..problem.settings import Settings
from ..scene.bone_names import ancestors, find_limbs
from ..scene.clip import Clip
from ..scene.humanoid import as_humanoid
from ..scene.scene import Scene, scene_of
from .bvh_text import Node, parse_bvh
from .encoding import decode
from .file_kinds import refuse_other_kinds
from .files import read_bytes
from .gltf.tracks import free_name

Note = Callable[[str], None]
_AXES = dict(zip("xyz", np.eye(3)))


def read_bvh(path: Path, note: Note) -> Scene:
    """The skeleton in its first frame, with its motion and its goals. `note` hears what is guessed or left out."""
    data = read_bytes(path, any_kind=True)
    if not data.startswith(b"HIERARCHY"):
        refuse_other_kinds(data, path)
    text = decode(data, path, note)
    try:
        nodes, rows, frame_time = parse_bvh(text, note)
        joints, ends, poses = _skeleton(nodes, rows, note)
        rig = Rig(joints, tuple(ends), path.stem)
        poses = rig.checked(poses)
        tips = sorted(filter(rig.movable, ends), key=lambda end: -_span(rig, end)) or ends
        rig = replace(rig, tips=tuple(tips[:MOST_LINKS]))
        if _stands_along_z(rig, poses):
            note("The figure stands along Z, so Z is taken as up.")
            rig = replace(rig, up="z")
        plain = scene_of(rig, Settings("auto"), poses[0] if len(poses) else None)
    except IKDemoError as error:
        raise IKDemoError(f"{path}: {error}") from None
    if len(poses) > 1:
        plain = replace(plain, clips=(Clip(path.stem, np.arange(len(poses)) * frame_time, poses),))
    if (scene := as_humanoid(plain, note)) is plain:
        scene = replace(plain, rig=_anchored(rig, poses))
        if len(tips) > MOST_LINKS:
            note(f"Of {len(tips)} ends, the {MOST_LINKS} furthest from the root have goals.")
    return replace(scene, view=scene.fitted(*_samples(scene)))


def _stands_along_z(rig: Rig, poses: Array) -> bool:
    """Whether its legs point down Z, both at rest and in the first frame. The format does not say what is up."""
    names = [joint.name if joint.kind != "slider" else "slider" for joint in rig.joints]
    legs = [limb for limb in find_limbs(names, rig.tree.parents.tolist()) if limb.kind == "leg"]
    places = world_frames(rig.tree, np.vstack([np.zeros(rig.tree.dof), poses[:1]]))[..., :3, 3]
    rise = (places[[leg.upper for leg in legs]] - places[[leg.end for leg in legs]]).sum(axis=0)
    return bool((rise[:, 2] > 0.7 * rotations.length(rise)).all())


def _samples(scene: Scene) -> list[Array]:
    """Poses from all through the clip, so that a walk stays in view."""
    return [pose for clip in scene.clips for pose in clip.poses[:: 1 + len(clip.poses) // 30]]


def _span(rig: Rig, end: Point) -> float:
    span, index = rig.joints[end.joint].length, end.joint
    while index >= 0:
        span, index = span + vec.norm(rig.joints[index].offset), rig.joints[index].parent
    return span


def _anchored(rig: Rig, poses: Array) -> Rig:
    """With no feet to stand on, a rig would follow its goal away. So sliders are locked, and so is a still root."""
    joints = list(rig.joints)
    for index, joint in enumerate(joints):
        turns = poses[:, rig.tree.first[index] :][:, : joint.freedom]
        still = joint.parent < 0 and joint.freedom > 0 and poses.any() and np.abs(turns).max() < 1e-12
        if joint.kind == "slider" or still:
            joints[index] = replace(joint, locked=True)
    return replace(rig, joints=tuple(joints))


def _skeleton(nodes: list[Node], rows: Array, note: Note) -> tuple[tuple[Joint, ...], list[Point], Array]:
    """The joints, their ends, and a pose for each row, (frames, dof)."""
    if scaled := [
        node.name for node in nodes if any((v != 1).any() for _, v in _channels(node, rows, "scale"))
    ]:
        note(f"Bones are rigid here, so the scale channels of {listed(scaled, 3)} are left out.")
    children: list[list[int]] = [[] for _ in range(len(nodes) + 1)]
    for index, node in enumerate(nodes):
        children[node.parent].append(index)
    offsets, slides = _offsets_and_slides(nodes, rows)
    joints: list[Joint] = []
    ends: list[Point] = []
    columns, taken, bone_ends = [np.zeros((len(rows), 0))], set[str](), set[int]()
    numbers, bases = {-1: -1}, {-1: np.eye(3)}
    for index, node in enumerate(nodes):
        if index in bone_ends:
            continue
        below = children[index]
        sites = [i for i in below if nodes[i].end_site and not (nodes[i].channels or children[i])][:1]
        bone_ends.update(sites)
        bone = _bone(offsets[index] * (node.parent >= 0), offsets[sites or below])
        basis = rotations.quaternion_matrix(np.array(ball.one_quaternion(ball.one_aimed(_vec(bone), 0.0))))
        basis = basis if bone.any() else bases[node.parent]
        name = free_name(node.name, f"joint{index + 1}", taken.__contains__)
        parts = [
            (Joint(f"{name}.slide_{letter}", kind="slider", axis=_vec(_AXES[letter])), values[:, None])
            for letter, values in slides[index].items()
        ]
        parts += _turning(name, _channels(node, rows, "rotation"), basis, len(rows))
        parent, above = numbers[node.parent], bases[node.parent]
        offset = _vec(offsets[index] @ above)
        if parent >= 0 and vec.norm(vec.sub(offset, (joints[parent].length, 0, 0))) < 1e-9 * vec.norm(offset):
            offset = (joints[parent].length, 0.0, 0.0)  # Exactly, so that the two are one place.
        for part, values in parts:
            own = np.eye(3) if part.kind == "slider" else basis
            rpy = vec.ZERO if own is above else rotations.to_rpy(above.T @ own)
            unique = free_name(part.name, name, taken.__contains__)
            joints.append(replace(part, name=unique, parent=parent, offset=offset, rpy=rpy))
            taken.add(unique)
            columns.append(values)
            parent, above, offset = len(joints) - 1, own, vec.ZERO
        joints[-1] = replace(joints[-1], length=float(np.linalg.norm(bone)))
        numbers[index], bases[index] = parent, basis
        if sites or not below:
            ends.append(Point(parent, bool(bone.any())))
    return tuple(joints), ends, np.hstack(columns)


def _channels(node: Node, rows: Array, kind: str) -> list[tuple[str, Array]]:
    """The axis and the values, (frames,), of each of the node's channels of one kind, in order."""
    return [(name[0], rows[:, column]) for name, column in node.channels if name[1:] == kind]


def _offsets_and_slides(nodes: list[Node], rows: Array) -> tuple[Array, list[dict[str, Array]]]:
    """Each node's offset, (nodes, 3), and how far it slides from there along each axis that needs a slider.

    A position channel replaces the offset. One that never changes needs no slider, but a figure must be able to crouch.
    """
    offsets, slides = np.array([node.offset for node in nodes]), []
    parents = [node.parent for node in nodes]
    limbs = find_limbs(["site" if node.end_site else node.name for node in nodes], parents)
    roots = {root for limb in limbs if limb.kind == "leg" for root in ancestors(parents, limb.upper)[-1:]}
    for index, (node, offset) in enumerate(zip(nodes, offsets)):
        given = dict(_channels(node, rows, "position")) if len(rows) else {}
        moves = {letter: np.zeros(len(rows)) for letter in _AXES} if index in roots else {}
        changing = [letter for letter, values in given.items() if np.ptp(values) > 0]
        for letter, values in sorted(given.items()):
            offset["xyz".index(letter)] = values[0]
            if index in roots or (changing if node.parent < 0 else letter in changing):
                moves[letter] = values - values[0]
        slides.append(moves)
    return offsets, slides


def _bone(before: Array, spans: Array) -> Array:
    """Of the `spans` to a node's children, (n, 3), the one that best carries on from `before`; zero if none does."""
    spans = spans[rotations.length(spans) >= SHORTEST]
    if len(spans) < 2:
        only: Array = spans.sum(axis=0)
        return only
    along = spans @ np.array(vec.unit(_vec(before), vec.Y)) / rotations.length(spans)
    return spans[along.argmax()] if along.max() > 0.5 else np.zeros(3)


def _turning(
    name: str, turns: list[tuple[str, Array]], basis: Array, frames: int
) -> list[tuple[Joint, Array]]:
    """A ball for three rotation channels, else a hinge for each; with their numbers, (frames, freedom)."""
    if not turns:
        return [(Joint(name, kind="fixed"), np.zeros((frames, 0)))]
    if len(turns) < 3:
        names = [*(f"{name}.turn_{letter}" for letter, _ in turns[:-1]), name]
        return [
            (Joint(each, axis=_vec(_AXES[letter] @ basis)), np.radians(degrees)[:, None])
            for each, (letter, degrees) in zip(names, turns)
        ]
    turn = np.array([1.0, 0.0, 0.0, 0.0])
    for letter, degrees in turns:
        turn = rotations.compose(
            turn, rotations.quaternion(np.outer(np.radians(degrees), _AXES[letter] @ basis))
        )
    values = ball.from_quaternion(turn, np.zeros(3))
    values[:, 0] = np.unwrap(values[:, 0])
    return [(Joint(name, kind="ball"), values)]


def _vec(values: Array) -> vec.Vec:
    x, y, z = values.tolist()
    return x, y, z
