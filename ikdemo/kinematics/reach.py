"""Bounds on where a point of a rig can be, from the lengths of its links alone."""

import math
from typing import NamedTuple

import numpy as np

from . import rotations
from .rotations import Array
from .tree import Tree


class ReachBounds(NamedTuple):
    """A point stays between two spheres; on a planar rig, between two circles. Lengths are in the rig's units."""

    centre: Array  # (3,); on a planar rig, at the point's own height
    inner: float
    outer: float
    planar: bool

    @staticmethod
    def of(tree: Tree, carrier: int, mount: Array, limited: bool) -> "ReachBounds":
        """For the point at `mount`, (3,), in the frame of joint `carrier`. `limited` says if sliders' stops hold."""
        joints = [tree.joints[index] for index in tree.ancestry(carrier)]
        if not joints:
            return ReachBounds(mount, 0.0, 0.0, False)
        seen = 2 if tree.planar else 3  # In a planar rig, a tool's height adds nothing to the radius.
        spans = [math.hypot(*joint.offset[:seen]) for joint in joints[1:]] + [math.hypot(*mount[:seen])]
        travel = sum(
            max(map(abs, joint.limits)) if limited and joint.limits and not joint.mimic else math.inf
            for joint in joints
            if joint.kind == "slider"
        )
        centre = np.array([*joints[0].offset[:seen], *mount[seen:]], dtype=float)
        return ReachBounds(
            centre, max(0.0, 2 * max(spans) - sum(spans) - travel), sum(spans) + travel, tree.planar
        )

    def shortfall(self, points: Array, counted: Array) -> Array:
        """How far the point must stay from each of `points`, (..., 3), along the axes that are `counted`, (3,)."""
        offsets, seen = (points - self.centre) * counted, 2 if self.planar else 3
        distance = rotations.length(offsets[..., :seen])
        inner = self.inner if counted[:seen].all() else 0.0
        short: Array = np.maximum(np.maximum(distance - self.outer, inner - distance), 0.0)
        return np.hypot(short, offsets[..., 2]) if self.planar else short
