"""A rig's geometry as one skinned glTF mesh, with a material for each colour. Each vertex follows one bone."""

from collections.abc import Callable
from pathlib import Path

import numpy as np

from ...errors import listed
from ...kinematics import rotations
from ...kinematics.rig import Rig
from ...kinematics.rotations import Array
from ...kinematics.vec import Vec
from ..gltf.container import Entry
from ..meshes import mesh_files, read_mesh
from .geometry import Piece, pieces
from .packing import INDICES, VERTICES, Glb

_CREASE = np.cos(np.radians(48))  # Faces that meet at a sharper angle keep their edge.


def add_mesh(file: Glb, rig: Rig, frames: Array, note: Callable[[str], None]) -> int:
    """The index of the new mesh. `frames`, (1 + joints, 4, 4), are the base's and the joints' at rest."""
    if lost := [Path(name).name for name in mesh_files(rig, drawn_only=True) if not read_mesh(name)]:
        note(f"The export lacks meshes that are missing or unreadable: {listed(lost, 3)}.")
    colours: dict[Vec, list[Piece]] = {}
    for piece in pieces(rig):
        colours.setdefault(piece.colour, []).append(piece)
    primitives = []
    for colour, group in colours.items():
        corners = np.concatenate([piece.corners for piece in group])
        bones = np.concatenate([piece.joints for piece in group]) + 1
        primitive = _primitive(file, corners, bones, frames)
        primitives.append(primitive | {"material": file.add("materials", _material(colour))})
    return file.add("meshes", {"name": rig.name, "primitives": primitives})


def _material(colour: Vec) -> Entry:
    shown = np.clip(colour, 0.0, 1.0)
    linear = np.where(shown <= 0.04045, shown / 12.92, ((shown + 0.055) / 1.055) ** 2.4)
    return {
        "name": "colour_" + bytes(round(255 * part) for part in shown).hex(),
        "pbrMetallicRoughness": {
            "baseColorFactor": [*linear.round(6).tolist(), 1.0],
            "metallicFactor": 0.0,
            "roughnessFactor": 0.6,
        },
        "doubleSided": True,  # Robots' meshes are often open, or wound either way.
    }


def _primitive(file: Glb, corners: Array, bones: Array, frames: Array) -> Entry:
    faces = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    areas = rotations.length(faces)
    real = areas > 1e-14 * areas.max()
    points, bones = corners[real].reshape(-1, 3), np.repeat(bones[real], 3)
    faces = np.repeat(faces[real] / areas[real, None], 3, axis=0)
    rows = np.column_stack([points, bones]).astype(np.float32) + np.float32(0)  # −0 and 0 are one place.
    places = np.unique(rows.view("V16").ravel(), return_inverse=True)[1]
    kept, indices = np.unique(_shared_corners(places, faces), return_inverse=True)
    normals: Array = np.column_stack([np.bincount(indices, part) for part in faces.T])
    normals /= rotations.length(normals)[:, None]

    carried, first = frames[bones[kept]], np.array([1, 0, 0, 0])
    positions = np.einsum("nij,nj->ni", carried[:, :3, :3], points[kept]) + carried[:, :3, 3]
    attributes = {
        "POSITION": file.accessor(positions, target=VERTICES, bounds=True),
        "NORMAL": file.accessor(np.einsum("nij,nj->ni", carried[:, :3, :3], normals), target=VERTICES),
        "JOINTS_0": file.accessor(np.outer(bones[kept], first), "<u2", VERTICES),
        "WEIGHTS_0": file.accessor(np.tile(first, (len(kept), 1)), target=VERTICES),
    }
    kind = "<u2" if len(kept) < 2**16 else "<u4"
    return {"attributes": attributes, "indices": file.accessor(indices, kind, INDICES)}


def _shared_corners(places: Array, normals: Array) -> Array:
    """For each corner of a triangle, the corner whose vertex it shares: one in its place that faces much as it does."""
    shared, waiting = np.arange(len(places)), np.arange(len(places))
    for _ in range(8):  # Any that are left over keep a vertex each.
        _, first, group = np.unique(places[waiting], return_index=True, return_inverse=True)
        leaders = waiting[first][group]
        alike = np.einsum("ij,ij->i", normals[waiting], normals[leaders]) > _CREASE
        shared[waiting[alike]] = leaders[alike]
        waiting = waiting[~alike]
    return shared
