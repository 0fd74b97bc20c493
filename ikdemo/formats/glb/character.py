"""A character going back out: its own file, with one more animation."""

from collections.abc import Callable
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
from .animation import Track, add_animation, quaternions
from .embedding import embedded
from .packing import Glb

_OR_SKELETON = "or add the word 'skeleton' to export plain bones without its mesh."


def character_file(rig: Rig, character: Character, clip: Clip, note: Callable[[str], None]) -> Glb:
    """The character's file, self-contained, with the clip as its first animation."""
    path = Path(character.file)
    if not (character.bones and path.is_file()):
        raise IKDemoError(
            f"The mesh and materials of {rig.name} are in {path}, which "
            + (
                "could not be used when this scene was opened. Open the scene again, "
                if path.is_file()
                else "is gone. Put it back, "
            )
            + _OR_SKELETON
        )
    source = Container(path)
    with blamed(path):
        file = embedded(source)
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
