"""A glTF file's tree of nodes, at rest."""

import numpy as np

from ...errors import IKDemoError
from ...kinematics import rotations
from ...kinematics.character import Nodes
from ...kinematics.joint import LARGEST
from ...kinematics.rotations import Array
from .container import AGAIN, Container, Entry

MOST_NODES = 10_000
_LEAST_SCALE = 1e-6  # Files hide a part by scaling it to nothing, which no matrix could undo.


def read_nodes(file: Container) -> Nodes:
    """All of the file's nodes, whichever scenes they are in."""
    entries = file.all("nodes")
    if len(entries) > MOST_NODES:
        raise IKDemoError(f"it has over {MOST_NODES:,} nodes. Export the character alone.")
    parents = [-1] * len(entries)
    for index, entry in enumerate(entries):
        for child in entry.get("children") or ():
            file.entry("nodes", child)
            if parents[child] >= 0:
                raise IKDemoError(f"node {child} has two parents. {AGAIN}")
            parents[child] = index
    order = below(entries, [index for index, parent in enumerate(parents) if parent < 0])
    if len(order) < len(entries):
        raise IKDemoError(f"a node is its own ancestor. {AGAIN}")
    local, scales = np.zeros((len(entries), 4, 4)), np.zeros((len(entries), 3))
    for index, entry in enumerate(entries):
        local[index], scales[index] = _transform(entry)
    nodes = Nodes(tuple(parents), tuple(order), local, scales)
    if not (np.abs(nodes.world) <= LARGEST).all():
        raise IKDemoError(f"a node's position or scale is too large, or is not a number. {AGAIN}")
    return nodes


def shown_nodes(file: Container, nodes: Nodes) -> list[int]:
    """The nodes of the file's default scene, parents first; all of them if it has no scenes."""
    if not file.all("scenes"):
        return list(nodes.order)
    roots = file.entry("scenes", file.json.get("scene", 0)).get("nodes") or ()
    shown = set(
        below(file.all("nodes"), [root for root in set(roots) if file.entry("nodes", root) is not None])
    )
    return [node for node in nodes.order if node in shown]


def below(entries: list[Entry], roots: list[int]) -> list[int]:
    """These nodes and all under them, depth first."""
    order, waiting = [], roots[::-1]
    while waiting:
        order.append(waiting.pop())
        waiting += (entries[order[-1]].get("children") or [])[::-1]
    return order


def turn_matrix(turns: Array) -> Array:
    """The matrices, (..., 3, 3), of quaternions in glTF's order, (x, y, z, w), of any length."""
    return rotations.quaternion_matrix(turns[..., [3, 0, 1, 2]] / rotations.length(turns)[..., None])


def _transform(entry: Entry) -> tuple[Array, Array]:
    def numbers(key: str, *default: float) -> Array:
        return np.array(entry.get(key, default), dtype=float).reshape(len(default))

    local = np.eye(4)
    if "matrix" in entry:
        local[:3] = numbers("matrix", *local.ravel()).reshape(4, 4).T[:3]
        scale = rotations.length(local[:3, :3].T) * (-1 if np.linalg.det(local) < 0 else 1, 1, 1)
        turn = local[:3, :3] / scale if np.abs(scale).min() >= _LEAST_SCALE else np.eye(3)
    else:
        local[:3, 3], scale = numbers("translation", 0, 0, 0), numbers("scale", 1, 1, 1)
        turn = turn_matrix(numbers("rotation", 0, 0, 0, 1))
    scale = np.where(np.abs(scale) < _LEAST_SCALE, _LEAST_SCALE, scale)
    local[:3, :3] = turn * scale
    return local, scale
