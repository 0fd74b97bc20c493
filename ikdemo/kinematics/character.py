"""A character: the nodes and the skin of a glTF file, and how a rig's joints move them.

A joint's frame is rigid, with its bone along X. A node's may be scaled, mirrored and turned any way, so

    world[node] = world[joint] · offset

Bones name their joints, so they outlast edits to the rig. A node whose joint is gone rides on its parent.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from . import rotations
from .forward import world_frames
from .rotations import Array

if TYPE_CHECKING:
    from .rig import Rig


class Bone(NamedTuple):
    """A node that a joint drives."""

    joint: str
    node: int
    offset: Array  # (4, 4): the node in the joint's frame


@dataclass(frozen=True, eq=False)
class Nodes:
    """A file's nodes at rest, by their numbers in it."""

    parents: tuple[int, ...] = ()  # -1 for a root
    order: tuple[int, ...] = ()  # parents before their children
    local: Array = field(default_factory=lambda: np.zeros((0, 4, 4)))  # each in its parent's frame
    scales: Array = field(default_factory=lambda: np.zeros((0, 3)))  # the scale that is part of `local`

    @cached_property
    def world(self) -> Array:
        """Each node's world transform at rest, (nodes, 4, 4)."""
        world = self.local.copy()
        for node in self.order:
            if self.parents[node] >= 0:
                world[node] = world[self.parents[node]] @ world[node]
        return world


@dataclass(frozen=True, eq=False)
class Surface:
    """Triangles of one material. A vertex is at Σ weight · world[node] · bind · position, over four nodes."""

    positions: Array  # (n, 3)
    normals: Array  # (n, 3)
    triangles: Array  # (m, 3): rows of `positions`
    nodes: Array  # (k,): the nodes that move it; one, for a rigid mesh
    binds: Array  # (k, 4, 4): their inverse bind matrices
    influences: Array  # (n, 4): rows of `nodes`
    weights: Array  # (n, 4)
    colours: Array  # (n, 4): linear red, green, blue and alpha
    uvs: Array  # (n, 2)
    texture: Array | None = None  # (height, width, 4) bytes of sRGB, the top row first
    wrap: tuple[int, int] = (10497, 10497)  # OpenGL's numbers, which glTF shares; this one repeats
    cutoff: float = 0.0  # where alpha is less, nothing is drawn

    def skinned(self, world: Array, rows: slice = slice(None)) -> Array:
        """The vertices in the world, (n, 3), given the nodes' world transforms, (nodes, 4, 4)."""
        matrices = (world[self.nodes] @ self.binds)[:, :3]
        blend = np.einsum("nk,nkij->nij", self.weights[rows], matrices[self.influences[rows]])
        points: Array = np.einsum("nij,nj->ni", blend[..., :3], self.positions[rows]) + blend[..., 3]
        return points


@dataclass(frozen=True, eq=False)
class Character:
    """What a rig keeps of its glTF file. If a saved scene's file was not found, that is only the name."""

    file: str  # an absolute path, if it was found
    nodes: Nodes = field(default_factory=Nodes)
    bones: tuple[Bone, ...] = ()
    surfaces: tuple[Surface, ...] = ()
    renamed: Mapping[str, str] = field(default_factory=dict)  # from a joint's name as read, to its name now

    def with_names(self, names: Mapping[str, str]) -> "Character":
        """The character after joints were given new `names`, by their old ones."""
        if not names:
            return self
        bones = tuple(bone._replace(joint=names.get(bone.joint, bone.joint)) for bone in self.bones)
        first = {now: read for read, now in self.renamed.items()}
        renamed = {**self.renamed, **{first.get(old, old): new for old, new in names.items()}}
        return replace(self, bones=bones, renamed=renamed)


class NodeTransform(NamedTuple):
    """A node in its parent's frame, as glTF stores it. Its scale stays as it is in the file."""

    translation: Array  # (..., 3)
    rotation: Array  # (..., 4): a unit quaternion in glTF's order, (x, y, z, w)


def node_frames(rig: "Rig", frames: Array) -> Array:
    """Each node's world transform, (nodes, ..., 4, 4), given the joints', (joints, ..., 4, 4)."""
    nodes, driven = (rig.character or Character("")).nodes, _driven(rig)
    world = np.empty((len(nodes.parents), *frames.shape[1:]))
    for node in nodes.order:
        if node in driven:
            world[node] = frames[driven[node][0]] @ driven[node][1]
        elif (parent := nodes.parents[node]) >= 0:
            world[node] = world[parent] @ nodes.local[node]
        else:
            world[node] = nodes.local[node]
    return world


def node_transforms(rig: "Rig", poses: Array) -> dict[int, NodeTransform]:
    """By its number in the file, each driven node's local translation and rotation in `poses`, (..., dof)."""
    nodes = (rig.character or Character("")).nodes
    world, found = node_frames(rig, world_frames(rig.tree, poses)), {}
    for node in _driven(rig):
        parent = nodes.parents[node]
        local = np.linalg.solve(world[parent], world[node]) if parent >= 0 else world[node]
        turn = rotations.matrix_quaternion(local[..., :3, :3] / nodes.scales[node])
        found[node] = NodeTransform(local[..., :3, 3], turn[..., [1, 2, 3, 0]])
    return found


def _driven(rig: "Rig") -> dict[int, tuple[int, Array]]:
    index = {joint.name: number for number, joint in enumerate(rig.joints)}
    bones = rig.character.bones if rig.character else ()
    return {bone.node: (index[bone.joint], bone.offset) for bone in bones if bone.joint in index}
