"""Writing a rig and a clip as one GLB file."""

import os
from collections.abc import Callable
from pathlib import Path

from ...errors import IKDemoError
from ...kinematics.rig import Rig
from ...scene.clip import Clip
from ..files import replacing
from ..meshes import mesh_files
from .armature import armature_file
from .character import character_file


def write_glb(path: Path, rig: Rig, clip: Clip, note: Callable[[str], None], skeleton: bool = False) -> None:
    """Writes a character as it came, with the clip added; any other rig, or with `skeleton`, as a new armature."""
    sources = [*mesh_files(rig), *([rig.character.file] if rig.character else [])]
    if path.exists() and any(os.path.isfile(source) and path.samefile(source) for source in sources):
        raise IKDemoError(
            f"Writing {path} would replace a file that {rig.name} is read from. Choose another name."
        )
    if rig.character and not skeleton:
        data = character_file(rig, rig.character, clip, note).packed()
    else:
        data = armature_file(rig, clip, note).packed()
    with replacing(path) as file:
        file.write(data)
