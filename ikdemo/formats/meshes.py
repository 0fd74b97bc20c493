"""A robot's mesh files (STL, OBJ, DAE), read through trimesh if the `meshes` extra is installed."""

import importlib.util
import logging
import os
import warnings
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from ..errors import listed
from ..kinematics.rig import Rig
from ..kinematics.rotations import Array
from ..kinematics.vec import Vec

_MOST_BYTES = 200 * 2**20


class Part(NamedTuple):
    corners: Array  # (triangles, 3, 3)
    colour: Vec | None


def mesh_files(rig: Rig) -> list[str]:
    shapes = (*rig.base_shapes, *(shape for joint in rig.joints for shape in joint.shapes))
    return list(dict.fromkeys(shape.file for shape in shapes if shape.kind == "mesh"))


def mesh_trouble(rig: Rig) -> str:
    """One note on why some of a rig's meshes cannot be drawn; empty if all can."""
    files = mesh_files(rig)
    if files and not importlib.util.find_spec("trimesh"):
        return "Drawing the skeleton. For this robot's meshes: pip install trimesh pycollada"
    if bad := [os.path.basename(file) for file in files if not read_mesh(file)]:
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
        import trimesh

        logging.getLogger("trimesh").setLevel(logging.CRITICAL)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            scene = trimesh.load(file, force="scene", process=False)
            parts = [
                _part(scene.geometry[scene.graph[node][1]], scene.graph[node][0])
                for node in scene.graph.nodes_geometry
            ]
    except Exception:  # Importers of other people's files fail in every way, and the skeleton can stand in.
        return ()
    return tuple(part for part in parts if len(part.corners) and np.isfinite(part.corners).all())


def _part(mesh: Any, placement: Array) -> Part:
    corners = (
        np.asarray(getattr(mesh, "triangles", np.empty((0, 3, 3)))) @ placement[:3, :3].T + placement[:3, 3]
    )
    units = str(
        mesh.units or ""
    )  # COLLADA's <unit>, which trimesh reports as "0.001 * meters" and does not apply
    corners *= float(units.partition("*")[0]) if "*" in units else 1.0
    colour = getattr(getattr(mesh.visual, "material", None), "baseColorFactor", None)
    return Part(corners, None if colour is None else (colour[0] / 255, colour[1] / 255, colour[2] / 255))
