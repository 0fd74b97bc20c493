"""Setting joints one at a time, within their limits and damping widths: what the geometric methods share."""

import math

import numpy as np

from ...kinematics import ball, vec
from ...kinematics.limits import nearest_angle
from ...kinematics.rotations import Array
from ...kinematics.vec import Quat, Vec
from ...problem.problem import Evaluation, Problem


class PoseEditor:
    """A pose that is being changed joint by joint. Angles are radians, and slides are in the rig's units.

    Vectors here are in a joint's own frame or its rest frame; `Chain` is the same in the world.
    """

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
        """The pose as it stands, (dof,)."""
        return np.array(self.q)

    def values(self, j: int) -> tuple[float, ...]:
        """Joint j's numbers: one, or three for a ball."""
        return tuple(self.q[self.first[j] : self.first[j] + self.joints[j].freedom])

    def range(self, j: int) -> tuple[float, float]:
        """The values open to a hinge or slider."""
        at = self.first[j]
        return (self.q[at], self.q[at]) if self.joints[j].locked else (self.lower[at], self.upper[at])

    def cone(self, j: int) -> float:
        """How far a ball may swing; infinity if it is free."""
        return self.upper[self.first[j] + 1]

    def rotation(self, j: int, axis: Vec = vec.Z) -> Quat:
        """The rotation that a ball, or a hinge about that unit axis, now makes."""
        at = self.first[j]
        if self.joints[j].kind == "ball":
            return ball.one_quaternion((self.q[at], self.q[at + 1], self.q[at + 2]))
        return vec.about(axis, self.q[at])

    def move(self, j: int, change: float) -> float:
        """Moves a hinge or slider by `change`, capped by its width, then clamped. Returns how far it went."""
        at, joint = self.first[j], self.joints[j]
        if joint.locked:
            return 0.0
        width = self.widths[j] * self.scale if joint.kind == "slider" else self.widths[j]
        before, lower, upper = self.q[at], self.lower[at], self.upper[at]
        after = before + (-width if change < -width else width if change > width else change)
        self.q[at] = after = lower if after < lower else upper if after > upper else after
        return after - before

    def set_ball(self, j: int, values: Vec) -> None:
        """Gives a ball these numbers, or the nearest inside its limits."""
        at = self.first[j]
        if not self.joints[j].locked:
            twist, y, z = values
            swing, cone = math.hypot(y, z), self.cone(j)
            shrink = cone / swing if swing > cone else 1.0
            twist = nearest_angle(twist, self.q[at], self.lower[at], self.upper[at])
            self.q[at : at + 3] = twist, y * shrink, z * shrink

    def turn_ball(self, j: int, axis: Vec, angle: float) -> tuple[Vec, float]:
        """Turns a ball about a unit axis in its own frame. Returns the axis and angle of the turn allowed."""
        before, width = self.rotation(j), self.widths[j]
        if angle:
            after = vec.compose(before, vec.about(axis, min(max(angle, -width), width)))
            self.set_ball(j, ball.one_from_quaternion(after, self.q[self.first[j]]))
        return vec.axis_angle(vec.compose(vec.inverse(before), self.rotation(j)))

    def aim(self, j: int, axis: Vec, link: Vec, direction: Vec) -> None:
        """Points a hinge's or a ball's link along `direction`, given in its rest frame, as nearly as it may.

        `axis`, a hinge's, and `link` are unit vectors in the joint's own frame.
        """
        if self.joints[j].kind == "hinge":
            if link is vec.X and axis == vec.Z:
                cosine, sine, _ = direction
            else:
                link = vec.unit(vec.across(link, axis), vec.ZERO)
                cosine, sine = vec.dot(link, direction), vec.dot(vec.cross(axis, link), direction)
            if sine or cosine:
                now = self.q[self.first[j]]
                self.move(j, nearest_angle(math.atan2(sine, cosine), now, *self.range(j)) - now)
        elif link == vec.X:
            self._swing(j, direction)
        else:
            own = vec.unit(vec.unrotate(self.rotation(j), direction), link, 0.0)
            normal = vec.unit(vec.cross(link, own), vec.perpendicular(link))
            self.turn_ball(j, normal, vec.angle_between(link, own))

    def _swing(self, j: int, direction: Vec) -> None:
        """Points a ball's +X along `direction`, and adds no twist."""
        at = self.first[j]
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
