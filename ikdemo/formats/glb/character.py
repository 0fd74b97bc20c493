"""A character going back out: its own file, with one more animation."""

from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

from ...errors import IKDemoError, listed
from ...kinematics import rotations
from ...kinematics.character import Character, Nodes, node_frames, node_transforms
from ...kinematics.forward import world_frames
from ...kinematics.rig import Rig
from ...kinematics.rotations import Array
from ...scene.clip import Clip
from ..gltf.container import Container, Entry, blamed
from ..gltf.nodes import below, read_nodes
from .animation import Track, add_animation, quaternions
from .embedding import embedded
from .packing import Glb

_OR_SKELETON = "or add the word 'skeleton' to export plain bones without its mesh."


def character_file(rig: Rig, character: Character, clip: Clip, note: Callable[[str], None]) -> Glb:
    """The character's file, self-contained, with the clip as its first animation."""
    file = _source(Path(character.file), character.nodes)
    for edit in _edits(rig, character):
        note(edit)
    _skinned_meshes_to_root(file.tree, character)
    tracks = []
    for node, (translation, rotation) in node_transforms(rig, clip.poses).items():
        _without_matrix(file.tree["nodes"][node], character.nodes, node)
        tracks += [Track(node, "translation", translation), Track(node, "rotation", rotation)]
    add_animation(file, clip.name, clip.times, tracks)
    if sheared := _sheared(rig, character, clip.poses[:: 1 + len(clip.poses) // 32]):
        note(
            f"{listed(sheared, 3)} will not move quite as here, under a scale that differs by axis. "
            "Apply the scale in your modelling program, and open the character again."
        )
    return file


def _source(path: Path, nodes: Nodes) -> Glb:
    """The file, if it still has these nodes."""
    if not path.is_file():
        raise IKDemoError(f"The character's mesh is in {path}, which is gone. Put it back, {_OR_SKELETON}")
    source = Container(path)
    with blamed(path):
        now, file = read_nodes(source), embedded(source)
    if now.parents != nodes.parents or not np.allclose(now.local, nodes.local):
        raise IKDemoError(
            f"The bones in {path} are not as they were when this scene was opened. "
            f"Save the scene and load it again, {_OR_SKELETON}"
        )
    return file


def _edits(rig: Rig, character: Character) -> Iterator[str]:
    """A note for each kind of edit to the rig, since the file's own bones stay as they are."""
    nodes, names = character.nodes, {bone.node: bone.joint for bone in character.bones}
    rest, known = node_transforms(rig, np.zeros(rig.tree.dof)), set(names.values())
    above = np.concatenate([nodes.world, [np.eye(4)]])[list(nodes.parents), :3, :3]
    moved = [
        names[node]
        for node, (place, _) in rest.items()
        if np.linalg.norm(above[node] @ (place - nodes.local[node, :3, 3])) > 1e-5 * rig.extent
    ]
    removed = [name for node, name in names.items() if node not in rest]
    added = [joint.name for joint in rig.joints if joint.length and joint.name not in known]
    for bones, outcome in (
        (moved, "bones that you moved keep their old rest pose, and only this animation moves them"),
        (removed, "bones that you removed stay in the export, and ride on their parents"),
        (added, "bones that you added are left out of the export"),
    ):
        if bones:
            yield f"The rig was edited: {outcome} ({listed(bones, 3)})."


def _skinned_meshes_to_root(tree: Entry, character: Character) -> None:
    """A skinned mesh is placed by its bones alone, so validators warn if it has a parent or a transform."""
    nodes, entries = character.nodes, tree["nodes"]
    bones = {bone.node for bone in character.bones}
    for node, entry in enumerate(entries):
        mirrored = np.linalg.det(nodes.world[node]) < 0  # which does decide the front of its triangles
        if "skin" not in entry or entry.get("children") or node in bones or mirrored:
            continue
        for key in ("matrix", "translation", "rotation", "scale"):
            entry.pop(key, None)
        if (parent := nodes.parents[node]) >= 0:
            for scene in tree.get("scenes", ()):
                if node in below(entries, scene.get("nodes", [])):
                    scene["nodes"].append(node)
            entries[parent]["children"].remove(node)
            if not entries[parent]["children"]:
                del entries[parent]["children"]


def _without_matrix(entry: Entry, nodes: Nodes, node: int) -> None:
    """An animated node may not have a matrix, so it gets the same transform in parts."""
    if entry.pop("matrix", None):
        local, scale = nodes.local[node], nodes.scales[node]
        turn = quaternions(local[:3, :3] / scale)
        entry.update(translation=local[:3, 3].tolist(), rotation=turn.tolist(), scale=scale.tolist())


def _sheared(rig: Rig, character: Character, poses: Array) -> list[str]:
    """The bones that translation, rotation and their own scale cannot put where we have them."""
    nodes, names = character.nodes, {bone.node: bone.joint for bone in character.bones}
    world, found = node_frames(rig, world_frames(rig.tree, poses))[..., :3, :3], []
    for node, (_, rotation) in node_transforms(rig, poses).items():
        above = world[nodes.parents[node]] if nodes.parents[node] >= 0 else np.eye(3)
        written = above @ rotations.quaternion_matrix(np.roll(rotation, 1, axis=-1)) * nodes.scales[node]
        if np.abs(written - world[node]).max() > 1e-3 * np.abs(world[node]).max():
            found.append(names[node])
    return found
