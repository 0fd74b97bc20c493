"""Walking a rig with the matrix stack, to collect the matrices that are drawn. No solver ever reads them."""

import math
import struct
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from ..kinematics import vec
from ..kinematics.joint import Joint, Point, Shape
from ..kinematics.rig import Rig
from ..kinematics.rotations import Array
from ..kinematics.tree import Tree
from ..kinematics.vec import Vec
from .stack import Matrix, MatrixStack

_MATRIX = struct.Struct("12d")  # Packing it is several times faster than numpy's reading of tuples.
_BASE = np.eye(3, 4)[None]


@dataclass(frozen=True, eq=False)
class Walk:
    """World matrices, as their top three rows: (count, 3, 4)."""

    tree: Tree
    joints: Array
    bones: Array  # scaled so that the bone runs from 0 to 1 along X
    solids: list[tuple[Shape, Matrix, int]]  # each with its joint; -1 is the base

    @cached_property
    def mounts(self) -> Array:
        """Each joint before it moves: where its limits are fixed."""
        mounts: Array = np.concatenate([self.joints, _BASE])[self.tree.parents] @ self.tree.rests
        return mounts

    @property
    def starts(self) -> Array:
        """The world position of each joint, (joints, 3)."""
        return self.joints[:, :, 3]

    @property
    def ends(self) -> Array:
        """The world position of each bone's far end, (joints, 3)."""
        ends: Array = self.bones[:, :, 3] + self.bones[:, :, 0]
        return ends

    @property
    def frames(self) -> Array:
        """Each joint's whole world transform, (joints, 4, 4)."""
        frames = np.zeros((len(self.joints), 4, 4))
        frames[:, :3], frames[:, 3, 3] = self.joints, 1.0
        return frames

    def place(self, point: Point) -> Array:
        """The world position of a point, (3,)."""
        if point.joint < 0:
            return np.zeros(3)
        place: Array = self.starts[point.joint] + point.end * self.bones[point.joint, :, 0]
        return place


def walk(rig: Rig, q: Array) -> Walk:
    """The world matrices of the rig at the pose `q`, (dof,)."""
    tree, stack, numbers = rig.tree, MatrixStack(), q.tolist()
    values, found = tree.values(q).tolist(), [b""] * len(rig.joints)
    solids = list(_solids(stack, rig.base_shapes, -1))
    for index, joint, axis, pops, pushes in _visits(rig):
        if pops:
            stack.pop()
        if pushes:
            stack.push()
        stack.translate(*joint.offset)
        if joint.rpy != vec.ZERO:
            _turn(stack, joint.rpy)
        if joint.kind == "hinge":
            stack.rotate(values[index], axis)
        elif joint.kind == "slider":
            stack.translate(*vec.scale(axis, values[index]))
        elif joint.kind == "ball":
            twist, y, z = numbers[tree.first[index] : tree.first[index] + 3]
            stack.rotate(math.hypot(y, z), vec.unit((0.0, y, z), vec.Z, 0.0))
            stack.rotate(twist, vec.X)
        found[index] = _MATRIX.pack(*stack.top)
        if joint.shapes:
            solids += _solids(stack, joint.shapes, index)
    joints = np.frombuffer(bytearray().join(found)).reshape(-1, 3, 4)
    bones = joints.copy()
    bones[:, :, 0] *= tree.lengths[:, None]
    return Walk(tree, joints, bones, solids)


@lru_cache(maxsize=8)
def _visits(rig: Rig) -> list[tuple[int, Joint, Vec, bool, bool]]:
    """The joints depth first, with their axes. Each pops its parent's matrix if a sibling came before it, and pushes
    it if one comes after. There is no recursion, since a chain may be thousands deep."""
    children, axes, visits = rig.tree.children, vec.rows(rig.tree.axes), []
    waiting = list(children[-1])
    while waiting:
        index = waiting.pop()
        joint = rig.joints[index]
        siblings = children[joint.parent]
        visits.append((index, joint, axes[index], index != siblings[-1], index != siblings[0]))
        waiting += children[index]
    return visits


def _turn(stack: MatrixStack, rpy: Vec) -> None:
    stack.rotate(rpy[2], vec.Z)
    stack.rotate(rpy[1], vec.Y)
    stack.rotate(rpy[0], vec.X)


def _solids(stack: MatrixStack, shapes: Iterable[Shape], joint: int) -> Iterable[tuple[Shape, Matrix, int]]:
    for shape in shapes:
        stack.push()
        stack.translate(*shape.offset)
        _turn(stack, shape.rpy)
        stack.scale(*shape.size)
        yield shape, stack.top, joint
        stack.pop()
