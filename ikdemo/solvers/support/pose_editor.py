"""Setting joints one at a time, within their limits and damping widths: what the geometric methods share."""

import math

import numpy as np

from ...kinematics import ball, vec
from ...kinematics.limits import nearest_angle
from ...kinematics.rotations import Array
from ...kinematics.vec import Quat, Vec
from ...problem.problem import Evaluation, Problem


class PoseEditor:
    """A pose that is being changed joint by joint."""

    def __init__(self, problem: Problem, now: Evaluation, damped: bool = True) -> None:
        limits, tree = problem.working_limits, problem.tree
        self.joints = tree.joints
        self.q: list[float] = now.q.tolist()
        self.first: list[int] = tree.first.tolist()
        self.lower: list[float] = limits.lower.tolist()
        self.upper: list[float] = limits.upper.tolist()
        self.widths: list[float] = problem.widths.tolist() if damped else [math.inf] * len(self.joints)
        self.scale = problem.scale

    def pose(self) -> Array:
        return np.array(self.q)

    def values(self, j: int) -> tuple[float, ...]:
        return tuple(self.q[self.first[j] : self.first[j] + self.joints[j].freedom])

    def range(self, j: int) -> tuple[float, float]:
        """The values open to a hinge or slider."""
        at = self.first[j]
        return (self.q[at], self.q[at]) if self.joints[j].locked else (self.lower[at], self.upper[at])

    def cone(self, j: int) -> float:
        return self.upper[self.first[j] + 1]

    def turn(self, j: int) -> Quat:
        """The turn that a hinge about Z, or a ball, now makes."""
        at = self.first[j]
        if self.joints[j].kind == "ball":
            return ball.one_quaternion((self.q[at], self.q[at + 1], self.q[at + 2]))
        return vec.about(vec.Z, self.q[at])

    def nudge(self, j: int, change: float) -> float:
        """Moves a hinge or slider by `change`, capped by its width, then clamped. Returns how far it went."""
        at, joint = self.first[j], self.joints[j]
        if joint.locked:
            return 0.0
        width = self.widths[j] * self.scale if joint.kind == "slider" else self.widths[j]
        before = self.q[at]
        self.q[at] = min(max(before + min(max(change, -width), width), self.lower[at]), self.upper[at])
        return self.q[at] - before

    def set_ball(self, j: int, values: Vec) -> None:
        """Gives a ball these numbers, or the nearest inside its limits."""
        at = self.first[j]
        if not self.joints[j].locked:
            twist, y, z = values
            swing, cone = math.hypot(y, z), self.cone(j)
            shrink = cone / swing if swing > cone else 1.0
            twist = nearest_angle(twist, self.q[at], self.lower[at], self.upper[at])
            self.q[at : at + 3] = twist, y * shrink, z * shrink

    def aim(self, j: int, direction: Vec) -> None:
        """Points a bone along `direction`, given in its rest frame, as nearly as it may. No twist is added."""
        at = self.first[j]
        if self.joints[j].kind == "hinge":
            if direction[0] or direction[1]:
                angle = nearest_angle(math.atan2(direction[1], direction[0]), self.q[at], *self.range(j))
                self.nudge(j, angle - self.q[at])
            return
        twist, y, z = ball.one_aimed(direction, self.q[at])
        now, wanted, cone = complex(self.q[at + 1], self.q[at + 2]), complex(y, z), self.cone(j)
        if abs(wanted) > cone:
            wanted *= cone / abs(wanted)
        if abs(wanted - now) > self.widths[j]:
            if cone >= math.pi and wanted:  # The short way may lead through straight behind.
                wanted = min(wanted, _other_way(wanted), key=lambda swing: abs(swing - now))
            wanted = now + (wanted - now) * min(1.0, self.widths[j] / max(abs(wanted - now), 1e-300))
            wanted = _other_way(wanted) if abs(wanted) > math.pi else wanted
        self.set_ball(j, (twist, wanted.real, wanted.imag))


def _other_way(swing: complex) -> complex:
    return swing * (1 - math.tau / abs(swing))
