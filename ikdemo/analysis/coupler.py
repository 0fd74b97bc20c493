"""The curve that a point draws when a rig's loops leave it one degree of freedom: a four-bar's coupler curve.

It is found by continuation: a short step along the null space of the loops' Jacobian, then Newton's method to shut
them again.
"""

from dataclasses import replace

import numpy as np

from ..driver.holding import Hold
from ..driver.loops import loops_alone, rank
from ..kinematics import motion
from ..kinematics.joint import Point
from ..kinematics.rotations import Array
from ..kinematics.vec import ZERO
from ..problem.goals.position import Position
from ..problem.problem import Problem
from ..problem.task import Task

_STEP = 0.08  # radians, over all the joints
_MOST_STEPS, _MOST_JOINTS = 400, 40


class CouplerCurve:
    """Where `point` can go from the pose q, (dof,). `points`, (n, 3), is empty unless that is a curve."""

    def __init__(self, task: Task, point: Point, q: Array) -> None:
        self._task, self._point = loops_alone(task), point
        with_point = replace(self._task, goals=(*self._task.goals, Position(ZERO, point)))
        self._loops = Problem(with_point).with_goals(self._task.goals)
        linkage = self._loops.linkage
        self._start = self._loops.evaluate(q[linkage.dofs])
        self._poses: list[Array] = []
        self._shut = bool(self._loops.within(self._start))
        if (
            self._shut
            and 0 < len(linkage.free) <= _MOST_JOINTS
            and (way := self._way(self._start.q)) is not None
        ):
            ahead, closed = self._trace(way)
            self._poses = ahead if closed else self._trace(-way)[0][:0:-1] + ahead
        self.points: Array = np.zeros((0, 3))
        if self._poses:
            self.points = self._loops.evaluate(np.array(self._poses)).effectors[
                :, linkage.points.index(point), :3, 3
            ]

    def holds_for(self, task: Task, point: Point, q: Array) -> bool:
        """Whether it is still the answer: for the same loops and locks, and in the same way of assembly."""
        mine, theirs = self._task, loops_alone(task)
        asked = [(one.rig, one.goals, one.locked, one.settings.limits) for one in (mine, theirs)]
        if point != self._point or asked[0] != asked[1]:
            return False
        q = q[self._loops.linkage.dofs]
        if not self._poses:
            return self._shut or not self._loops.within(self._loops.evaluate(q))
        size = np.where(self._loops.linkage.tree.slides, self._loops.scale, 1.0)
        apart = (np.array(self._poses) - q) / size
        return bool(np.abs(np.sin(apart / 2)).max(axis=1).min() < _STEP) or len(self._poses) >= _MOST_STEPS

    def _way(self, q: Array) -> Array | None:
        """The one step of unit length that keeps the loops shut, if there is just one."""
        free = ~self._loops.linkage.locked
        J = self._loops.jacobian(self._loops.evaluate(q))[:, free]
        if rank(J) != J.shape[1] - 1:
            return None
        way = np.zeros(len(q))
        way[free] = np.linalg.svd(J)[2][-1]
        return way

    def _trace(self, way: Array) -> tuple[list[Array], bool]:
        """The poses in one direction, as far as a limit or back to the start; and whether it came back."""
        loops, poses = self._loops, [self._start.q]
        hold, tree = Hold(loops, poses[0]), loops.linkage.tree
        while len(poses) < _MOST_STEPS and (now := hold.restored(loops.moved(poses[-1], _STEP * way))):
            if motion.turns(tree, poses[-1], now.q, loops.scale).max() < _STEP / 20:
                break
            poses.append(now.q)
            apart = np.abs(now.frames - self._start.frames)[:, :3] / (1, 1, 1, loops.scale)
            if len(poses) > 4 and apart.max() < 0.7 * _STEP:
                return [*poses, poses[0]], True
            if (onward := self._way(now.q)) is not None:
                way = onward if onward @ way > 0 else -onward
        return poses, False
