"""Walking a rig with the matrix stack, to collect the matrices that are drawn. No solver ever reads them."""

import math
import struct
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..kinematics import vec
from ..kinematics.joint import Point, Shape
from ..kinematics.rig import Rig
from ..kinematics.rotations import Array
from ..kinematics.vec import Vec
from .stack import Matrix, MatrixStack

_THREE = struct.Struct("36d")  # matrices; packing them is several times faster than numpy's reading of tuples


class Walk(NamedTuple):
    """World matrices, as their top three rows: (count, 3, 4)."""

    mounts: Array  # each joint before it moves: where its limits are fixed
    joints: Array
    bones: Array  # scaled so that the bone runs from 0 to 1 along X
    solids: list[tuple[Shape, Matrix, int]]  # each with its joint; -1 is the base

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
    values, axes = tree.values(q).tolist(), tree.axes.tolist()
    found = bytearray(_THREE.size * len(rig.joints))
    solids = list(_solids(stack, rig.base_shapes, -1))
    waiting = list(tree.children[-1])
    while waiting:  # Depth first, without recursion: a chain may be thousands deep.
        if (index := waiting.pop()) < 0:
            stack.pop()
            continue
        joint = rig.joints[index]
        stack.push()
        _place(stack, joint.offset, joint.rpy)
        mount = stack.top
        if joint.kind == "hinge":
            stack.rotate(values[index], axes[index])
        elif joint.kind == "slider":
            stack.translate(*vec.scale(axes[index], values[index]))
        elif joint.kind == "ball":
            twist, y, z = numbers[tree.first[index] : tree.first[index] + 3]
            stack.rotate(math.hypot(y, z), vec.unit((0.0, y, z), vec.Z, 0.0))
            stack.rotate(twist, vec.X)
        frame = stack.top
        stack.push()
        stack.scale(joint.length, 1.0, 1.0)
        _THREE.pack_into(found, _THREE.size * index, *mount, *frame, *stack.top)
        stack.pop()
        if joint.shapes:
            solids += _solids(stack, joint.shapes, index)
        waiting += (-1, *tree.children[index])
    matrices = np.frombuffer(found).reshape(-1, 3, 3, 4)
    return Walk(matrices[:, 0], matrices[:, 1], matrices[:, 2], solids)


def _place(stack: MatrixStack, offset: Vec, rpy: Vec) -> None:
    stack.translate(*offset)
    if rpy != vec.ZERO:
        stack.rotate(rpy[2], vec.Z)
        stack.rotate(rpy[1], vec.Y)
        stack.rotate(rpy[0], vec.X)


def _solids(stack: MatrixStack, shapes: Iterable[Shape], joint: int) -> Iterable[tuple[Shape, Matrix, int]]:
    for shape in shapes:
        stack.push()
        _place(stack, shape.offset, shape.rpy)
        stack.scale(*shape.size)
        yield shape, stack.top, joint
        stack.pop()
