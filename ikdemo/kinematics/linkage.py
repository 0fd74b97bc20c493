"""The part of a rig that matters to a set of goals, and its Jacobian.

Joints that move no effector are left out, and fixed joints are folded into their children, so a solver for
one arm of a humanoid sees seven joints and nothing else.
"""

from dataclasses import replace
from functools import cached_property, lru_cache

import numpy as np

from . import ball, rotations
from .forward import world_frames
from .joint import Joint, Point
from .reach import ReachBounds
from .rig import Rig
from .rotations import Array
from .tree import Tree


class Linkage:
    """The joints that move some `points`, the effectors, as a tree of their own."""

    def __init__(
        self,
        rig: Rig,
        points: tuple[Point, ...],
        oriented: tuple[bool, ...],
        whole: bool,
        locked: frozenset[int] = frozenset(),
    ) -> None:
        """`oriented` says of which points the orientation matters, `whole` keeps the idle joints too, and `locked`
        holds the rig's indices of joints to keep still beside its own locked ones."""
        self.points, self.scale = points, rig.scale
        self.oriented = np.flatnonzero(oriented)
        places = [_place(rig, point, turned) for point, turned in zip(points, oriented)]
        self.kept = _needed(rig, [index for index, _ in places], whole)  # the rig's index of each joint here
        joints, anchors = _folded(rig, self.kept)
        self.rig, self._anchors, self.whole = rig, anchors, whole
        joints = [
            replace(joint, locked=True) if at in locked else joint for at, joint in zip(self.kept, joints)
        ]
        self.tree = Tree(joints)
        self.dofs = np.flatnonzero(np.isin(rig.tree.owner, self.kept))  # the rig's index of each number here
        self.limits = rig.limits.part(self.tree, self.dofs)
        self.no_limits = self.limits.without(slice(None))
        self.widths = np.array([joint.width for joint in joints])
        self.widths[self.tree.is_slider] *= rig.extent / rig.scale
        self.locked = np.array([joint.locked for joint in joints])[self.tree.owner]
        self.any_locked = bool(self.locked.any())

        # Each effector is a constant transform on one joint; on joint -1 it cannot move at all.
        self.carriers = np.array([anchors[index][0] for index, _ in places])
        self.mounts = np.array([anchors[index][1] @ mount for index, mount in places])
        self.moves = np.zeros((len(joints), len(points)), dtype=bool)  # does this joint move that effector?
        for effector, carrier in enumerate(self.carriers):
            self.moves[self.tree.ancestry(carrier), effector] = True
        self._all_move = bool(self.moves.all())
        self.movable = bool(
            self.moves.any() or (whole and self.tree.dof)
        )  # whether a solver has anything to move
        self._grounded = np.flatnonzero(self.carriers < 0)
        self._axes = np.zeros((len(joints), 4, 1))
        self._axes[:, :3, 0] = self.tree.axes
        self._last_jacobian: tuple[Array, Array] | None = None  # of one pose's frames
        self._posed = lru_cache(maxsize=2)(self._one_posed)

    def posed(self, q: Array) -> tuple[Array, Array]:
        """The joints' frames and the `effectors` of a pose or a batch. One pose's are read-only, and the last two
        are kept, since a solve looks at its start several times."""
        if q.ndim > 1:
            return (frames := world_frames(self.tree, q)), self.effectors(frames)
        return self._posed(q.astype(float, copy=False).tobytes())

    def _one_posed(self, pose: bytes) -> tuple[Array, Array]:
        frames = world_frames(self.tree, np.frombuffer(pose))
        effectors = self.effectors(frames)
        frames.flags.writeable = effectors.flags.writeable = False
        return frames, effectors

    def effectors(self, frames: Array) -> Array:
        """The world transform of each effector: (..., effectors, 4, 4)."""
        carried = frames.take(self.carriers, axis=0)
        if self._grounded.size:
            carried[self._grounded] = np.eye(4)
        effectors: Array = carried.swapaxes(0, -3) @ self.mounts
        return effectors

    def jacobian(self, q: Array, frames: Array, effectors: Array) -> Array:
        """How each effector moves as the joints do, for one pose or a batch: (..., effectors, 3 or 6, dof).

        Three rows are its velocity, divided by the scale. If any effector is `oriented`, three more are its angular
        velocity. For a turn about `axis` through `pivot` a column is axis × (effector − pivot) above axis; for a
        slide, which is measured in scales, it is axis above zero.
        """
        if (last := self._last_jacobian) and last[0] is frames:  # Read once: another thread may replace it.
            return last[1]
        tree, batch, joints = self.tree, q.shape[:-1], self.column_joints
        axes, pivots = (part[..., None, :, :] for part in self.axes_and_pivots(q, frames))
        columns = np.empty((*batch, len(self.carriers), len(joints), 6 if self.oriented.size else 3))
        columns[..., :3] = rotations.cross(axes, (effectors[..., None, :3, 3] - pivots) / self.scale)
        if self.oriented.size:
            columns[..., 3:] = axes
        if tree.has_sliders:
            slides = tree.is_slider[joints]
            columns[..., slides, :3], columns[..., slides, 3:] = axes[..., slides, :], 0.0
        if not self._all_move:
            columns *= self.moves[joints].T[:, :, None]
        matrix = columns.swapaxes(-1, -2)
        matrix = self.with_mimics(matrix) if tree.mimics else matrix
        if not frames.flags.writeable:  # They are from `posed`.
            matrix.flags.writeable, self._last_jacobian = False, (frames, matrix)
        return matrix

    def mounted(self, joints: Array, points: Array) -> tuple[Array, Array]:
        """For points fixed to some of the rig's joints, (n, k, 3): the joint here that carries each, and their places
        in its frame. The linkage must be `whole`."""
        mounts = np.array([self._anchors[joint][1] for joint in joints.tolist()])
        carriers = np.array([self._anchors[joint][0] for joint in joints.tolist()])
        return carriers, points @ mounts[:, :3, :3].swapaxes(1, 2) + mounts[:, None, :3, 3]

    def axes_and_pivots(self, q: Array, frames: Array) -> tuple[Array, Array]:
        """The world axis of each column of J, and a point on it: (..., columns, 3). Mimics' columns come last."""
        tree, count, batch = self.tree, len(frames), q.shape[:-1]
        axes = (frames.reshape(count, -1, 4) @ self._axes).reshape((count, *batch, 4))[..., :3]
        pivots, joints = frames[..., :3, 3], self.column_joints
        if not tree.one_each:
            axes, pivots = axes[joints], pivots[joints]
            if tree.balls.size:
                turning = ball.turning_axes(q[..., tree.ball_dofs]).swapaxes(0, -3)
                world = turning @ frames[tree.balls, ..., :3, :3].swapaxes(-1, -2)
                axes[tree.ball_dofs] = world.swapaxes(1, -2)
        return axes.swapaxes(0, -2), pivots.swapaxes(0, -2)

    @cached_property
    def free(self) -> Array:
        """The rig's index of each number here that is not locked."""
        free: Array = self.dofs[~self.locked] if self.movable else self.dofs[:0]
        return free

    @cached_property
    def column_joints(self) -> Array:
        """The joint of each column, before mimics' are added to their leaders'."""
        return np.concatenate([self.tree.owner, self.tree.mimics]).astype(int)

    def with_mimics(self, matrix: Array) -> Array:
        """Adds each mimic's column to the column of the joint that it follows."""
        tree = self.tree
        units = np.where(tree.is_slider, self.scale, 1.0)
        for column, index in enumerate(tree.mimics, tree.dof):
            source, multiplier, _ = tree.joints[index].mimic or (index, 0.0, 0.0)
            matrix[..., tree.first[source]] += multiplier * units[source] / units[index] * matrix[..., column]
        return matrix[..., : tree.dof]

    @cached_property
    def reach_bounds(self) -> dict[bool, list[ReachBounds]]:
        """With limits on and off: the bounds on each effector's position."""
        places = list(zip(self.carriers.tolist(), self.mounts[:, :3, 3]))
        return {
            limited: [ReachBounds.of(self.tree, *place, limited) for place in places]
            for limited in (True, False)
        }

    @cached_property
    def idle_twists(self) -> Array:
        """Which joints are balls whose twist does no work: undo it, swing the next balls, and nothing moved."""
        tree = self.tree
        idle = np.array([joint.kind == "ball" and not joint.locked for joint in tree.joints])
        in_line = np.abs(tree.rests[:, 1:3, 0]).max(axis=1) < 1e-12
        in_line &= np.abs(tree.rests[:, 1:3, 3]).max(axis=1) < 1e-12 * self.scale
        in_line &= tree.rests[:, 0, 0] > 0
        for effector, (carrier, mount) in enumerate(zip(self.carriers, self.mounts)):
            if carrier >= 0 and (
                effector in self.oriented or np.abs(mount[1:3, 3]).max() > 1e-12 * self.scale
            ):
                idle[carrier] = False
        for index in reversed(range(len(idle))):
            if (parent := tree.parents[index]) >= 0 and not (idle[index] and in_line[index]):
                idle[parent] = False
        # Twist may move what a whole rig carries off the line of its bones: shapes, and masses.
        bare = (
            joint.kind != "fixed" and not (joint.shapes or joint.collision) and not any(joint.centre[1:])
            for joint in self.rig.joints
        )
        idle &= not self.whole or all(bare)
        return idle


@lru_cache(maxsize=16)
def linkage(
    rig: Rig, points: tuple[Point, ...], oriented: tuple[bool, ...], whole: bool, locked: frozenset[int]
) -> Linkage:
    """A `Linkage`, made once for as long as it is in use."""
    return Linkage(rig, points, oriented, whole, locked)


def _place(rig: Rig, point: Point, oriented: bool) -> tuple[int, Array]:
    """The last joint that a goal on this point depends on, and the point's transform in that joint's frame."""
    if point.joint < 0:
        return -1, np.eye(4)
    joint = rig.joints[point.joint]
    index, mount = point.joint, rotations.transform((joint.length * point.end, 0.0, 0.0))
    while index >= 0 and not oriented and not mount[:3, 3].any() and rig.joints[index].kind != "slider":
        index, mount = rig.joints[index].parent, rig.tree.rests[index] @ mount
    return index, mount


def _needed(rig: Rig, ends: list[int], whole: bool) -> list[int]:
    """The moving joints above `ends`, with those that they mimic; a linkage with none gets the first joint."""
    needed: set[int] = set()
    waiting = list(range(len(rig.joints))) if whole else list(ends)
    while waiting:
        if (index := waiting.pop()) >= 0 and index not in needed:
            needed.add(index)
            joint = rig.joints[index]
            waiting += [joint.parent, joint.mimic.source] if joint.mimic else [joint.parent]
    return sorted(index for index in needed if rig.joints[index].kind != "fixed") or [0]


def _folded(rig: Rig, kept: list[int]) -> tuple[list[Joint], dict[int, tuple[int, Array]]]:
    """The kept joints, renumbered; and for each joint of the rig, the kept one that it rides on, and where."""
    number = {index: new for new, index in enumerate(kept)}
    identity = np.eye(4)
    anchors: dict[int, tuple[int, Array]] = {-1: (-1, identity)}
    joints = []
    for index, joint in enumerate(rig.joints):
        parent, above = anchors[joint.parent]
        anchors[index] = (
            (number[index], identity)
            if index in number and joint.kind != "fixed"
            else (parent, above @ rig.tree.rests[index])
        )
        if index not in number:
            continue
        if above is not identity:
            rest = above @ rig.tree.rests[index]
            joint = replace(joint, offset=tuple(rest[:3, 3].tolist()), rpy=rotations.to_rpy(rest))
        if joint.mimic:
            joint = replace(joint, mimic=joint.mimic._replace(source=number[joint.mimic.source]))
        joints.append(joint if parent == joint.parent else replace(joint, parent=parent))
    return joints, anchors
