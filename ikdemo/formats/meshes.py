"""A robot's mesh files (STL, OBJ, DAE), read through trimesh."""

import io
import os
import re
import warnings
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..errors import IKDemoError, listed
from ..kinematics.joint import Shape
from ..kinematics.rig import Rig
from ..kinematics.rotations import Array
from ..kinematics.vec import Vec
from .encoding import decode
from .files import read_text
from .mesh_paths import in_any_case

_MOST_BYTES = 200 * 2**20
_LIBRARY = re.compile(r"^[ \t]*mtllib[ \t]+(.*)", re.MULTILINE)


class Part(NamedTuple):
    """Triangles of one colour, if the file gives one."""

    corners: Array  # (triangles, 3, 3)
    colour: Vec | None


def mesh_files(rig: Rig, drawn_only: bool = False) -> list[str]:
    """The names of a rig's mesh files, each once."""
    shapes = (*rig.base_shapes, *(shape for joint in rig.joints for shape in joint.shapes))
    if not drawn_only:
        shapes += (*rig.base_collision, *(shape for joint in rig.joints for shape in joint.collision))
    return list(dict.fromkeys(shape.file for shape in shapes if shape.kind == "mesh"))


def with_mesh_files(rig: Rig, rename: Callable[[str], str]) -> Rig:
    """The rig with each of its mesh files under another name."""
    names = {file: rename(file) for file in mesh_files(rig)}

    def renamed(shapes: tuple[Shape, ...]) -> tuple[Shape, ...]:
        return tuple(replace(shape, file=names.get(shape.file, shape.file)) for shape in shapes)

    joints = tuple(
        replace(joint, shapes=renamed(joint.shapes), collision=renamed(joint.collision))
        if joint.shapes or joint.collision
        else joint
        for joint in rig.joints
    )
    return replace(
        rig, joints=joints, base_shapes=renamed(rig.base_shapes), base_collision=renamed(rig.base_collision)
    )


def mesh_trouble(rig: Rig) -> str:
    """One note on why some of a rig's meshes cannot be drawn; empty if all can."""
    if bad := [os.path.basename(file) for file in mesh_files(rig, drawn_only=True) if not read_mesh(file)]:
        return f"Drawing the skeleton where meshes are missing or unreadable: {listed(bad, 3)}."
    return ""


def read_mesh(file: str) -> tuple[Part, ...]:
    """The triangles of a mesh file, by colour; nothing if it cannot be read."""
    if not (os.path.isabs(file) and os.path.isfile(file) and os.path.getsize(file) <= _MOST_BYTES):
        return ()
    return _read(file, os.path.getmtime(file))


@lru_cache(maxsize=256)
def _read(file: str, _changed: float) -> tuple[Part, ...]:
    try:
        import logging

        import trimesh

        logging.getLogger("trimesh").setLevel(logging.CRITICAL)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            scene = trimesh.load(**_source(Path(file)), force="scene", process=False)
            parts = [
                _part(scene.geometry[scene.graph[node][1]], scene.graph[node][0])
                for node in scene.graph.nodes_geometry
            ]
    except Exception:  # Importers of other people's files fail in every way, and the skeleton can stand in.
        return ()
    return tuple(part for part in parts if len(part.corners) and np.isfinite(part.corners).all())


def _source(path: Path) -> dict[str, Any]:
    """What trimesh is to load. It takes only UTF-8, so text in any other encoding is converted for it."""
    kind = path.suffix[1:].lower()
    if kind not in ("stl", "obj", "dae"):
        return {"file_obj": str(path)}
    data, beside = path.read_bytes(), {}
    size = 84 + 50 * int.from_bytes(data[80:84], "little")  # if it is a binary STL
    if kind == "stl" and 84 < size <= len(data):
        data = bytes(80) + data[80:size]  # Its first 80 bytes are a title.
    elif kind == "dae":
        data = re.sub(r"^\s*<\?xml[^>]*>", "", decode(data, path, _ignore)).encode()
    else:
        text = decode(data, path, _ignore)
        if kind == "obj":
            beside = {"colours.mtl": _materials(_LIBRARY.findall(text), path).encode()}
            text = "mtllib colours.mtl\n" + _LIBRARY.sub("", text)
        data = text.encode()
    return {"file_obj": io.BytesIO(data), "file_type": kind, "resolver": beside}


def _materials(libraries: list[str], path: Path) -> str:
    """As MTL, the materials with a plain colour in the libraries that an OBJ file names."""
    colours = {}
    for library in dict.fromkeys(line.strip().replace("\\", "/") for line in libraries):
        # The line is one name with spaces in it, or several names.
        names = dict.fromkeys((library.strip('"'), library.rpartition("/")[2], *library.split()))
        for file in filter(None, (in_any_case(path.parent / name) for name in names)):
            with suppress(IKDemoError):
                for block in re.split(r"(?m)^[ \t]*newmtl[ \t]+", read_text(file, _ignore))[1:]:
                    if colour := re.search(r"(?mi)^[ \t]*Kd((?:[ \t]+[0-9.e+-]+){3})", block):
                        colours[block.partition("\n")[0].strip()] = colour[1]
    return "".join(f"newmtl {name}\nKd{colour}\n" for name, colour in colours.items())


def _ignore(_note: str) -> None:
    """Names inside a mesh are never shown, so it does not matter if they are garbled."""


def _part(mesh: Any, placement: Array) -> Part:
    corners = (
        np.asarray(getattr(mesh, "triangles", np.empty((0, 3, 3)))) @ placement[:3, :3].T + placement[:3, 3]
    )
    units = str(
        mesh.units or ""
    )  # COLLADA's <unit>, which trimesh reports as "0.001 * meters" and does not apply
    corners *= float(units.partition("*")[0]) if "*" in units else 1.0
    material = getattr(mesh.visual, "material", None)
    colour = getattr(material, "baseColorFactor", None)
    if (
        colour is None and getattr(material, "image", None) is None
    ):  # trimesh's stand-in material has an image.
        colour = getattr(material, "diffuse", None)
    return Part(corners, None if colour is None else (colour[0] / 255, colour[1] / 255, colour[2] / 255))
