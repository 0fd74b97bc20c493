"""Opening a glTF or GLB character as a scene. docs/characters.md says what is read."""

import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from ...errors import IKDemoError, listed, quoted
from ...kinematics.character import Character, Nodes, node_frames
from ...kinematics.joint import Joint, Point
from ...kinematics.rig import Rig
from ...problem.settings import Settings
from ...scene.bone_names import ancestors, find_limbs
from ...scene.clip import Clip
from ...scene.humanoid import as_humanoid
from ...scene.scene import Scene, scene_of
from .container import Container, blamed
from .nodes import read_nodes, shown_nodes
from .rigify import joined
from .skeleton import bone_parents, poses_of, skeleton
from .skins import read_surfaces
from .tracks import Animation, free_name, read_animations

_MOST_IN_A_CLIP, _MOST_IN_ALL = 1_000_000, 5_000_000  # poses times nodes
Note = Callable[[str], None]


def read_gltf(path: Path, note: Note) -> Scene:
    """The character at rest, with its skin, its clips and its goals. `note` hears what is left out."""
    file = Container(path)
    with blamed(path):
        joints, character, animations = _read(file, note)
        rig = Rig(joints, (_furthest_end(joints),), path.stem, character=character)
        clips = _clips(rig, character, animations, note)
    plain = replace(scene_of(rig, Settings("auto")), clips=clips)
    if (
        scene := as_humanoid(plain, note)
    ) is plain:  # With no feet to stand on, it would follow its goal away.
        held = tuple(replace(joint, locked=joint.kind == "slider") for joint in joints)
        scene = replace(plain, rig=replace(rig, joints=held))
    world = node_frames(scene.rig, scene.frames)
    outline = [
        each.skinned(world, slice(None, None, 1 + len(each.positions) // 500)) for each in character.surfaces
    ]
    # A floor or a sky that is part of the file would leave the character a speck.
    outline = [each for each in outline if np.abs(each - scene.frames[0, :3, 3]).max() < 6 * rig.extent]
    return replace(scene, view=scene.fitted(outline=np.vstack(outline) if outline else None))


def read_character(path: Path) -> Character:
    """The nodes and the skin alone, for a scene that has its own joints and clips."""
    file = Container(path)
    with blamed(path):
        return _read(file, lambda _: None)[1]


def _read(file: Container, note: Note) -> tuple[tuple[Joint, ...], Character, list[Animation]]:
    nodes = read_nodes(file)
    shown, animations = shown_nodes(file, nodes), read_animations(file, nodes, note)
    tracks = [track for animation in animations for track in animation.tracks]
    given = [str(entry.get("name", "")) for entry in file.all("nodes")]
    chosen = _skin_joints(file, shown) or _named_bones(file, nodes, shown, given)
    chosen |= {track.node for track in tracks} & set(shown)
    if not chosen:
        raise IKDemoError(
            "it has no skeleton. Rig it, in Blender or Mixamo, and export it with its armature and skinning."
        )
    parents, names, taken = bone_parents(nodes, chosen), {}, set[str]()
    for node in parents:
        names[node] = free_name(given[node], f"node{node}", taken.__contains__)
        taken.add(names[node])
    sliding = {track.node for track in tracks if track.path == "translation"}
    own, parents = parents, joined(parents, names)
    sliding |= {node for node in parents if tracks and parents[node] != own[node]}
    order, numbers = list(parents), {node: number for number, node in enumerate(parents)}
    above = [numbers.get(parent, -1) for parent in parents.values()]
    for limb in find_limbs([names[node] for node in order], above):  # A figure must be able to crouch.
        line = [order[number] for number in ancestors(above, limb.upper)]
        if limb.kind == "leg" and sliding.isdisjoint(line):
            sliding.update(line[-1:])
    sizes = np.linalg.svd(nodes.world[:, :3, :3], compute_uv=False)
    uneven = np.append(sizes[:, 0] > 1.01 * sizes[:, 2], False)
    if sheared := [names[node] for node in parents if uneven[nodes.parents[node]]]:
        note(
            f"Uneven scale would stretch {listed(sheared, 3)} in turning. Here bones are rigid, so clips and "
            "exports may differ. Apply the scale before exporting."
        )
    joints, bones = skeleton(nodes, parents, names, sliding)
    character = Character(os.path.abspath(file.path), nodes, bones, read_surfaces(file, shown, note))
    return joints, character, animations


def _skin_joints(file: Container, shown: list[int]) -> set[int]:
    """The bones of the skins that the scene uses, and any others that are in it."""
    entries = (file.entry("nodes", node) for node in shown)
    used = {
        node for entry in entries if "skin" in entry for node in file.entry("skins", entry["skin"])["joints"]
    }
    for node in used:
        file.entry("nodes", node)
    return used | set(shown) & {node for skin in file.all("skins") for node in skin["joints"]}


def _named_bones(file: Container, nodes: Nodes, shown: list[int], names: list[str]) -> set[int]:
    """With no skin, the nodes that are named as limbs, with all that hang from their roots and are not leaf meshes."""
    ends = {limb.end for limb in find_limbs(names, nodes.parents)}
    found = {ancestors(nodes.parents, end)[-1] for end in ends} & set(shown)
    for node in shown:
        entry = file.entry("nodes", node)
        if nodes.parents[node] in found and (node in ends or "mesh" not in entry or entry.get("children")):
            found.add(node)
    return found


def _furthest_end(joints: tuple[Joint, ...]) -> Point:
    spans: list[float] = []
    for joint in joints:
        spans.append(spans[joint.parent] + float(np.linalg.norm(joint.offset)) if joint.parent >= 0 else 0.0)
    return Point(int(np.argmax([span + joint.length for span, joint in zip(spans, joints)])), True)


def _clips(rig: Rig, character: Character, animations: list[Animation], note: Note) -> tuple[Clip, ...]:
    clips, dropped, room = [], [], _MOST_IN_ALL
    for animation in animations:
        times = animation.times()
        if (size := len(times) * len(character.nodes.parents)) > min(room, _MOST_IN_A_CLIP):
            dropped.append(quoted(animation.name))
            continue
        room -= size
        poses = poses_of(rig, character.bones, animation.world(character.nodes, times))
        clips.append(Clip(animation.name, times, rig.checked(poses)))
    if dropped:
        note(f"There is too much motion to hold {listed(dropped, 3)}. Export fewer or shorter clips.")
    return tuple(clips)
