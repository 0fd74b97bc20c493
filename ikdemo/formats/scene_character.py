"""A saved scene's character: the name of its glTF file, from which the skin is read again."""

import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from ..errors import IKDemoError, quoted
from ..kinematics.character import Character
from ..kinematics.rig import Rig
from .json_nodes import Node
from .mesh_paths import find_saved_mesh


def with_character(rig: Rig, entry: Node, folder: Path, saved_in: str, note: Callable[[str], None]) -> Rig:
    """The rig with the skin that its `entry` in a scene in `folder` names. Failing that, it keeps the name."""
    if not (name := entry.get("character", Node.text, "")):
        return rig
    from .gltf.reader import read_character

    pairs = [pair.items(2) for pair in entry.get("renamed", Node.items, list[Node]())]
    names = {old.text(): new.text() for old, new in pairs}
    file = find_saved_mesh(name, folder, saved_in)
    try:
        if not (os.path.isabs(file) and os.path.isfile(file)):
            raise IKDemoError(f"{quoted(name)} is missing. Put it beside the scene.")
        character = read_character(Path(file)).with_names(names)
        if not any(bone.joint in rig.points for bone in character.bones):
            raise IKDemoError(f"{quoted(name)} now has other bones. Open that file itself.")
    except IKDemoError as error:
        note(f"Drawing the skeleton without its skin. {error}")
        character = Character(file, renamed=names)
    return replace(rig, character=character)
