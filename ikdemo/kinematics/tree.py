"""A rig's joints laid out as arrays, so that numpy can work on all of them at once."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from . import rotations
from .joint import FREEDOM, Joint
from .rotations import Array


class Tree:
    """Arrays with a row for each joint, parents first: `rests` is (joints, 4, 4) and `axes` is (joints, 3).

    `owner` and `slides` have one for each number of a pose, (dof,). Lengths are in the rig's units.
    """

    def __init__(self, joints: Sequence[Joint]) -> None:
        self.joints = joints
        self.parents = np.array([joint.parent for joint in joints])
        self.is_chain = bool((self.parents == np.arange(len(joints)) - 1).all())
        self.rests = rotations.transform([joint.offset for joint in joints], [joint.rpy for joint in joints])
        axes = np.array([joint.axis for joint in joints], dtype=float)
        self.axes = axes / np.maximum(rotations.length(axes), 1e-300)[:, None]
        self.lengths = np.array([joint.length for joint in joints])

        kinds = np.array([joint.kind for joint in joints])
        self.is_hinge, self.is_slider = kinds == "hinge", kinds == "slider"
        self.has_sliders = bool(self.is_slider.any())
        freedom = np.array([joint.freedom for joint in joints])
        self.dof = int(freedom.sum())
        self.first = np.cumsum(freedom) - freedom  # where each joint's numbers start in q
        self.owner = np.repeat(np.arange(len(joints)), freedom)  # the joint of each number in q
        self.slides = self.is_slider[self.owner]  # which numbers in q are lengths
        self.balls = np.flatnonzero(kinds == "ball")
        self.ball_dofs = self.first[self.balls, None] + np.arange(3)
        self.mimics = [index for index, joint in enumerate(joints) if joint.mimic]
        self.one_each = bool((freedom == 1).all())

    def values(self, q: Array) -> Array:
        """The angle or travel of each hinge and slider, mimics too, and 0 for other joints: (..., joints)."""
        if self.one_each:
            return q
        values = np.zeros((*q.shape[:-1], len(self.joints)))
        values[..., self.owner] = q
        values[..., self.balls] = 0.0
        for index in self.mimics:
            source, multiplier, offset = self.joints[index].mimic or (index, 1.0, 0.0)
            values[..., index] = multiplier * values[..., source] + offset
        return values

    @cached_property
    def basis(self) -> Array:
        """Four flat matrices a joint, whose sum weighted by (1, sin v, cos v, v) is its transform at value v.

        This is Rodrigues' formula, R = (I + K²) + K sin v − K² cos v, with the rest transform multiplied in.
        """
        k = rotations.skew(self.axes * self.is_hinge[:, None])
        terms = np.zeros((len(self.joints), 4, 4, 4))
        terms[:, 0] = np.eye(4)
        terms[:, 0, :3, :3] += k @ k
        terms[:, 1, :3, :3], terms[:, 2, :3, :3] = k, -k @ k
        terms[:, 3, :3, 3] = self.axes * self.is_slider[:, None]
        basis: Array = (self.rests[:, None] @ terms).reshape(-1, 4, 16)
        return basis

    @cached_property
    def jumps(self) -> list[tuple[Array, Array]]:
        """For 1, 2, 4, ... levels: the joints that have an ancestor that far up, and those ancestors."""
        jumps, above = [], self.parents
        while (below := np.flatnonzero(above >= 0)).size:
            jumps.append((below, above[below]))
            above = np.where(above >= 0, above[above], -1)
        return jumps

    @cached_property
    def children(self) -> list[list[int]]:
        """The children of each joint, and last those of the base."""
        children: list[list[int]] = [[] for _ in range(len(self.joints) + 1)]
        for index, joint in enumerate(self.joints):
            children[joint.parent].append(index)
        return children

    @cached_property
    def carried(self) -> list[bool]:
        """Whether each joint has a moving joint above it."""
        carried: list[bool] = []
        for joint in self.joints:
            up = joint.parent
            carried.append(up >= 0 and (carried[up] or FREEDOM[self.joints[up].kind] > 0))
        return carried

    @cached_property
    def planar(self) -> bool:
        """Whether the rig lies in the XY plane and stays there, its hinges all about +Z."""
        flat = np.abs(self.rests[:, 2] - (0, 0, 1, 0)).max() < 1e-12
        hinges = np.abs(self.axes[self.is_hinge] - (0, 0, 1)).max(initial=0.0) < 1e-12
        sliders = np.abs(self.axes[self.is_slider, 2]).max(initial=0.0) < 1e-12
        return bool(flat and hinges and sliders and not self.balls.size)

    @cached_property
    def spans(self) -> tuple[Array, Array]:
        """Each joint's place in a depth-first order, and the place after its last descendant. So j is k or above it
        where first[j] ≤ first[k] < after[j]. The last entries are the base's, which is before all and above none."""
        sizes, first = np.ones(len(self.joints) + 1, dtype=int), np.full(len(self.joints) + 1, -1)
        for index in reversed(range(len(self.joints))):
            sizes[self.parents[index]] += sizes[index]
        for parent in (-1, *range(len(self.joints))):
            children = self.children[parent]
            first[children] = first[parent] + 1 + np.cumsum(sizes[children]) - sizes[children]
        return first, first + sizes

    def ancestry(self, index: int) -> list[int]:
        """The joints from the root down to this one."""
        line = []
        while index >= 0:
            line.append(index)
            index = self.joints[index].parent
        return line[::-1]

    def to_degrees(self, q: Array) -> Array:
        """A pose as people read it: turns in degrees, slides as they are."""
        return np.where(self.slides, q, np.degrees(q))

    def from_degrees(self, numbers: Array) -> Array:
        """The pose, (..., dof), of numbers as people write them: turns in degrees, slides as they are."""
        return np.where(self.slides, numbers, np.radians(numbers))
