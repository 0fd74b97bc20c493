"""A glTF file's meshes, skinned or rigid, as surfaces that its nodes move."""

from collections.abc import Callable
from itertools import count, takewhile

import numpy as np

from ...errors import IKDemoError
from ...kinematics import rotations
from ...kinematics.character import Surface
from ...kinematics.rotations import Array
from .accessors import read_accessor
from .container import AGAIN, Container, Entry
from .materials import Materials

MOST_TRIANGLES, MOST_SURFACES = 2_000_000, 2000
_TRIANGLES, _STRIP, _FAN = 4, 5, 6


def read_surfaces(file: Container, shown: list[int], note: Callable[[str], None]) -> tuple[Surface, ...]:
    """The triangles on the `shown` nodes. `note` hears, once each, of what is not drawn as it is in the file."""
    remarks: list[str] = []
    materials, surfaces, size = Materials(file, remarks.append), [], 0
    for node in shown:
        entry = file.entry("nodes", node)
        for primitive in file.entry("meshes", entry["mesh"])["primitives"] if "mesh" in entry else ():
            if primitive.get("mode", _TRIANGLES) < _TRIANGLES or "POSITION" not in primitive["attributes"]:
                remarks.append("The file's lines and points are not drawn.")
                continue
            surfaces.append(_surface(file, node, primitive, materials, remarks.append))
            size += max(len(surfaces[-1].triangles), len(surfaces[-1].positions) // 3)
            if size > MOST_TRIANGLES or len(surfaces) > MOST_SURFACES:
                raise IKDemoError(
                    f"it has over {MOST_TRIANGLES:,} triangles or {MOST_SURFACES:,} meshes. Export a simpler one."
                )
    for remark in list(dict.fromkeys(remarks))[:5]:
        note(remark)
    return tuple(surface for surface in surfaces if len(surface.triangles))


def _surface(
    file: Container, node: int, primitive: Entry, materials: Materials, note: Callable[[str], None]
) -> Surface:
    entry, attributes = file.entry("nodes", node), primitive["attributes"]
    positions = read_accessor(file, attributes["POSITION"], 3).astype(float)

    def attribute(name: str, *widths: int, among: Entry = attributes) -> Array:
        values = read_accessor(file, among[name], *widths)
        if len(values) != len(positions):
            raise IKDemoError(f"a mesh's {name} and POSITION differ in length. {AGAIN}")
        return values

    morphs = entry.get("weights") or file.entry("meshes", entry["mesh"]).get("weights") or ()
    for weight, target in zip(morphs, primitive.get("targets") or ()):
        if weight and "POSITION" in target:
            positions += float(weight) * attribute("POSITION", 3, among=target)
    triangles = _triangles(file, primitive, len(positions))
    normals = attribute("NORMAL", 3) if "NORMAL" in attributes else _normals(positions, triangles)

    nodes, binds = np.array([node]), np.eye(4)[None]
    influences, weights = np.zeros((len(positions), 4), int), np.tile([1.0, 0, 0, 0], (len(positions), 1))
    if "skin" in entry and "JOINTS_0" in attributes:  # Then only the joints place it, not its own node.
        nodes, binds = _skin(file, file.entry("skins", entry["skin"]))
        sets = list(takewhile(lambda number: f"JOINTS_{number}" in attributes, count()))
        influences = np.hstack([attribute(f"JOINTS_{number}", 4) for number in sets]).astype(int)
        weights = np.hstack([attribute(f"WEIGHTS_{number}", 4) for number in sets]).astype(float).clip(0)
        if (np.count_nonzero(weights, axis=1) > 4).any():
            note("Some vertices follow more than four bones. They are drawn by their strongest four.")
        strongest = np.argsort(-weights, axis=1)[:, :4]
        influences, weights = (np.take_along_axis(each, strongest, 1) for each in (influences, weights))
        influences[weights == 0] = 0
        if influences.min() < 0 or influences.max() >= len(nodes):
            raise IKDemoError(f"a vertex follows a bone that its skin does not have. {AGAIN}")
        weights[weights[:, 0] == 0, 0] = 1.0
        weights /= weights.sum(axis=1, keepdims=True)

    material = materials.of(primitive)
    colours, uvs = np.tile(material.colour, (len(positions), 1)), np.zeros((len(positions), 2))
    if "COLOR_0" in attributes:
        painted = attribute("COLOR_0", 3, 4)
        colours[:, : painted.shape[1]] *= painted
    if material.texture is not None and material.uv_set in attributes:
        uvs = attribute(material.uv_set, 2) @ material.uv_transform[:, :2].T + material.uv_transform[:, 2]
    look = (colours, uvs, material.texture, material.wrap, material.cutoff)
    return Surface(positions, normals, triangles, nodes, binds, influences, weights, *look)


def _skin(file: Container, skin: Entry) -> tuple[Array, Array]:
    nodes = np.array(skin["joints"], dtype=int)
    if "inverseBindMatrices" not in skin:
        return nodes, np.tile(np.eye(4), (len(nodes), 1, 1))
    binds = read_accessor(file, skin["inverseBindMatrices"], 16).reshape(-1, 4, 4).swapaxes(1, 2)
    if len(binds) < len(nodes):
        raise IKDemoError(f"a skin has fewer bind matrices than bones. {AGAIN}")
    return nodes, binds[: len(nodes)]


def _triangles(file: Container, primitive: Entry, vertices: int) -> Array:
    corners = np.arange(vertices)
    if "indices" in primitive:
        corners = read_accessor(file, primitive["indices"], 1)[:, 0].astype(int)
    if corners.min() < 0 or corners.max() >= vertices:
        raise IKDemoError(f"a triangle uses a vertex that its mesh does not have. {AGAIN}")
    if (mode := primitive.get("mode", _TRIANGLES)) == _TRIANGLES:
        return corners[: len(corners) // 3 * 3].reshape(-1, 3)
    at = np.arange(len(corners) - 2)
    rows = {_STRIP: (at, at + 1 + at % 2, at + 2 - at % 2), _FAN: (at + 1, at + 2, 0 * at)}[mode]
    return corners[np.column_stack(rows)]


def _normals(positions: Array, triangles: Array) -> Array:
    a, b, c = positions[triangles.T]
    normals = np.zeros_like(positions)
    np.add.at(normals, triangles, np.cross(b - a, c - a)[:, None])
    normals /= np.maximum(rotations.length(normals), 1e-300)[:, None]
    return normals
