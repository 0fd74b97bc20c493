"""The table of formats that open by their suffix. To add one, write its reader and give it a line here."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from ..scene.scene import Scene


class Reader(NamedTuple):
    """One format. `read` takes the path and a function that hears of anything odd, and imports its own library."""

    title: str  # as in "Opens ...": "a BVH motion"
    suffixes: tuple[str, ...]  # in lower case, with the dot
    read: Callable[[Path, Callable[[str], None]], Scene]


def _read_bvh(path: Path, note: Callable[[str], None]) -> Scene:
    from .bvh_reader import read_bvh

    return read_bvh(path, note)


def _read_gltf(path: Path, note: Callable[[str], None]) -> Scene:
    from .gltf.reader import read_gltf

    return read_gltf(path, note)


READERS: tuple[Reader, ...] = (
    Reader("a BVH motion", (".bvh",), _read_bvh),
    Reader("a glTF character", (".glb", ".gltf", ".vrm"), _read_gltf),
    # One line for each format.
)

# Of every file that opens. Scenes, XML robots and Denavit–Hartenberg tables are told by what they hold.
SUFFIXES = (
    ".json",
    ".urdf",
    ".xacro",
    ".xml",
    ".mjcf",
    ".csv",
    *(end for reader in READERS for end in reader.suffixes),
)


def reader_for(path: Path) -> Reader | None:
    """The reader that a file's suffix calls for, if any."""
    return next((reader for reader in READERS if path.suffix.lower() in reader.suffixes), None)
