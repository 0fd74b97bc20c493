"""The geoms of a compiled MJCF model, as shapes."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ..errors import counted
from ..kinematics import rotations
from ..kinematics.joint import Shape
from ..kinematics.rotations import Array
from ..kinematics.vec import Vec

Model = dict[str, Any]  # as `mjcf_model.run` gives it
Shapes = dict[int, tuple[Shape, ...]]  # by body

_PLANE, _HEIGHTS, _SPHERE, _CAPSULE, _ELLIPSOID, _CYLINDER, _BOX, _MESH = range(8)
_SHOWN_GROUPS = 3  # MuJoCo's viewer starts with groups 0 to 2 on.
_UNSET_COLOUR = [0.5, 0.5, 0.5, 1.0]


def frame(position: Any, quaternion: Any = (1, 0, 0, 0)) -> Array:
    """The 4×4 transform of a position and a quaternion (w, x, y, z)."""
    matrix = rotations.translation(np.array(position, dtype=float))
    matrix[:3, :3] = rotations.quaternion_matrix(np.array(quaternion) / np.linalg.norm(quaternion))
    return matrix


def placement(matrix: Array) -> tuple[Vec, Vec]:
    """The offset, and the roll, pitch and yaw, of a 4×4 transform."""
    x, y, z = matrix[:3, 3].tolist()
    return (x, y, z), rotations.to_rpy(matrix)


def read_shapes(model: Model, note: Callable[[str], None]) -> tuple[Shapes, Shapes]:
    """What each body shows, and what it collides with. Planes and height fields are left out."""
    shown: Shapes = defaultdict(tuple)
    colliding: Shapes = defaultdict(tuple)
    boxed = 0
    for geom, (kind, body) in enumerate(zip(model["geom_type"], model["geom_bodyid"])):
        if kind in (_PLANE, _HEIGHTS):
            continue
        rgba, material = model["geom_rgba"][geom], model["geom_matid"][geom]
        rgba = model["mat_rgba"][material] if material >= 0 and rgba == _UNSET_COLOUR else rgba
        red, green, blue, alpha = (min(1.0, max(0.0, part)) for part in rgba)
        colour = None if rgba == _UNSET_COLOUR else (red, green, blue)
        solids = tuple(_solids(model, geom))
        boxed += kind >= _MESH and solids[0].kind == "box"
        if model["geom_group"][geom] < _SHOWN_GROUPS and alpha > 0:
            shown[body] += tuple(replace(solid, colour=colour) for solid in solids)
        if model["geom_contype"][geom] or model["geom_conaffinity"][geom]:
            colliding[body] += solids
    if boxed:
        note(f"A box stands in for {counted(boxed, 'geom')} whose mesh is not an STL or OBJ file.")
    return shown if any(shown) else colliding, colliding


def _solids(model: Model, geom: int) -> Iterator[Shape]:
    kind, place = model["geom_type"][geom], frame(model["geom_pos"][geom], model["geom_quat"][geom])
    x, y, z = (2 * half for half in model["geom_size"][geom])
    if kind in (_SPHERE, _ELLIPSOID):
        yield Shape("sphere", (x, x, x) if kind == _SPHERE else (x, y, z), *placement(place))
    elif kind in (_CAPSULE, _CYLINDER):
        yield Shape("cylinder", (x, x, y), *placement(place))
        for side in (-0.5, 0.5) * (kind == _CAPSULE):
            yield Shape("sphere", (x, x, x), *placement(place @ frame((0, 0, side * y))))
    elif kind == _BOX:
        yield Shape("box", (x, y, z), *placement(place))
    else:
        yield _mesh(model, geom, place)


def _mesh(model: Model, geom: int, place: Array) -> Shape:
    """MuJoCo moves a mesh to its centre of mass and its geom to match. Undoing that places the file's vertices."""
    mesh = model["geom_dataid"][geom]
    file, origin, turn = model["meshes"][mesh] if mesh >= 0 else ("", [], [])
    if not file.lower().endswith((".stl", ".obj")):
        x, y, z = (2 * half for half in model["geom_aabb"][geom][3:])
        return Shape("box", (x, y, z), *placement(place @ frame(model["geom_aabb"][geom][:3])))
    # MuJoCo turns by refquat and then scales, where a shape scales first. The two agree if the scale
    # is even or the turn is by right angles.
    scale, back = np.array(model["mesh_scale"][mesh]), frame((0, 0, 0), turn).T
    linear = scale[:, None] * back[:3, :3]
    size = np.linalg.norm(linear, axis=0) * (np.prod(np.sign(scale)), 1, 1)
    left, _, right = np.linalg.svd(linear / size)
    back[:3, :3], back[:3, 3] = left @ right, -linear @ origin
    x, y, z = size.tolist()
    centred = frame(model["mesh_pos"][mesh], model["mesh_quat"][mesh])
    return Shape("mesh", (x, y, z), *placement(place @ np.linalg.inv(centred) @ back), file=file)
