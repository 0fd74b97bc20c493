"""A saved scene's character: the name of its glTF file, from which the skin is read again."""

import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from ..errors import IKDemoError, quoted
from ..kinematics.character import Character
from ..kinematics.rig import Rig
from .mesh_paths import find_saved_mesh


def with_character(rig: Rig, name: str, folder: Path, saved_in: str, note: Callable[[str], None]) -> Rig:
    """The rig with the skin in a file that a scene in `folder` names. Failing that, it keeps only the name."""
    from .gltf.reader import read_character

    file = find_saved_mesh(name, folder, saved_in)
    try:
        if not (os.path.isabs(file) and os.path.isfile(file)):
            raise IKDemoError(f"{quoted(name)} is missing. Put it beside the scene.")
        character = read_character(Path(file))
        if not any(bone.joint in rig.points for bone in character.bones):
            raise IKDemoError(f"{quoted(name)} now has other bones. Open that file itself.")
    except IKDemoError as error:
        note(f"Drawing the skeleton without its skin. {error}")
        character = Character(file)
    return replace(rig, character=character)
