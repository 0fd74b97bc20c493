"""Target Triangle's look ahead, for chains with limits.

The triangle asks the next joint to bend by π − φ_c. If it cannot, it bends to its stop, the two links become
one rigid side, and the joint after them is asked instead; and so on until the chain spans the distance c.
That gives φ_b exactly, where the paper nudges it by 10°. Plane vectors here are complex numbers.
"""

import cmath
import math
from typing import NamedTuple

import numpy as np

from ...kinematics import vec
from ...kinematics.limits import nearest_angle
from ...kinematics.vec import Vec
from .bones import Bones, bones
from .chain import Chain
from .pose_editor import PoseEditor

_LOOKS_PER_JOINT = 60  # In all, so that a pass stays linear in the number of joints.


class Plane(NamedTuple):
    """A plane through a joint and the goal, as two perpendicular unit vectors in the world."""

    toward: Vec  # the goal
    side: Vec

    def direction(self, heading: float) -> Vec:
        """The unit vector that is `heading` radians from the line to the goal, toward `side`."""
        return vec.add(vec.scale(self.toward, math.cos(heading)), self.side, math.sin(heading))


class Plan(NamedTuple):
    """A way to lay some links. Headings are radians, and the miss is in the rig's units."""

    headings: list[float]  # of this link and some that follow, measured from the line to the goal
    miss: float


class Lookahead:
    """Chooses each link's direction, during one pass from the base, so that later joints can do their part."""

    def __init__(self, chain: Chain) -> None:
        skeleton, joints = bones(chain.problem.linkage), chain.editor
        self.chain, self.lengths, self.joints = chain, skeleton.lengths, joints
        self.links = vec.rows(chain.start.frames[:, :3, 0])
        self.planned: list[Vec] = []  # the directions settled for the next links, last first
        self.asked = vec.X  # the direction given to the link before
        self.ranges = [_bend_range(skeleton, joints, j) for j in range(len(self.lengths))]
        # From each joint to the tip, in that joint's frame, when the rest is stretched as far as it may be;
        # and the bends that stretch it. They are zero unless a later joint cannot be straight.
        self.tails, self.straightest = [0j] * len(self.lengths), [0.0] * len(self.lengths)
        beyond = 0j
        for j in reversed(range(len(self.lengths))):
            self.tails[j] = self.lengths[j] + beyond
            self.straightest[j] = nearest_angle(-cmath.phase(self.tails[j]), 0.0, *self.ranges[j])
            beyond = cmath.rect(1.0, self.straightest[j]) * self.tails[j]
        limited = [j for j, (lower, upper) in enumerate(self.ranges) if upper - lower < math.tau]
        self.last_limited = max(limited, default=0)
        self.looks = _LOOKS_PER_JOINT * len(self.lengths)

    @staticmethod
    def if_limited(chain: Chain) -> "Lookahead | None":
        """A look ahead, if the chain has any limit or lock."""
        return Lookahead(chain) if chain.problem.limits.any or chain.problem.linkage.any_locked else None

    def direction(self, j: int, c: float, phi: float, plane: Plane) -> Vec:
        """The unit vector that link j should lie along, given the triangle's side c and its angle φ_b.

        A plan is kept for as long as the links go where it sends them.
        """
        if not self.planned or vec.norm(vec.sub(self.chain.direction(j - 1), self.asked)) > 1e-9:
            self.planned = self._directions(j, c, phi, plane)[::-1]
        self.asked = self.planned.pop()
        return self.asked

    def _directions(self, j: int, c: float, phi: float, plane: Plane) -> list[Vec]:
        """Where link j and perhaps those after it should point: the better of the plans on the two sides."""
        rest, link = self.chain.rest_direction(j), self.chain.direction(j)
        first = 1
        if self.joints.joints[j].kind == "hinge" and vec.cross(plane.toward, plane.side)[2] < 0:
            # Hinge limits count anticlockwise.
            plane, first = Plane(plane.toward, vec.scale(plane.side, -1)), -1

        def fault(plan: Plan) -> tuple[float, float]:
            wanted = plane.direction(plan.headings[0])
            turn = vec.angle_between(link, wanted)
            if abs(abs(plan.headings[0]) - phi) > 1e-6:  # A curl must not flip to its mirror image in a drag.
                turn += sum(
                    map(vec.angle_between, self.links[j + 1 : j + 4], map(plane.direction, plan.headings[1:]))
                )
            return round(plan.miss / self.joints.scale + self._excess(j, rest, wanted), 9), round(turn, 9)

        best = min((self._plan(j, c, side * phi, side) for side in (first, -first)), key=fault)
        if abs(self.tails[j]) > c and self.looks > 0 and fault(best)[0]:
            best = min(best, self._shared(j, c, first), self._shared(j, c, -first), key=fault)
        return [plane.direction(heading) for heading in best.headings]

    def _excess(self, j: int, rest: Vec, wanted: Vec) -> float:
        """By how much a direction breaks joint j's own limit."""
        if self.joints.joints[j].kind == "ball":
            return max(0.0, vec.angle_between(rest, wanted) - self.joints.cone(j))
        angle = math.atan2(vec.cross(rest, wanted)[2], vec.dot(rest, wanted))
        return abs(math.remainder(angle - nearest_angle(angle, angle, *self.joints.range(j)), math.tau))

    def _plan(self, j: int, c: float, printed: float, side: int) -> Plan:
        if j >= self.last_limited or self.looks <= 0:
            return Plan([printed], 0.0)
        head, headings = complex(self.lengths[j]), [0.0]
        span = self.tails[j]
        for k in range(j + 1, len(self.lengths)):
            if abs(span) <= c * (1 + 1e-12):
                break
            self.looks -= 1
            bend = self._bend(k, head, headings[-1], c, side)
            headings.append(headings[-1] + bend)
            span = head + cmath.rect(1.0, headings[-1]) * self.tails[k]
            head += cmath.rect(self.lengths[k], headings[-1])
        miss = abs(abs(span) - c)
        if miss < 1e-9 * c:  # The remaining links stay straight: settle them too.
            for bend in self.straightest[j + len(headings) :]:
                headings.append(headings[-1] + bend)
        turn = -cmath.phase(span)
        return Plan([heading + turn for heading in headings], miss)

    def _shared(self, j: int, c: float, side: int) -> Plan:
        """The plan for when that fails: every later joint goes the same share of the way to its stop."""
        self.looks -= 4 * (len(self.lengths) - j)
        straight = np.array([0.0, *self.straightest[j + 1 :]])
        stops = np.array([0.0, *(bends[side < 0] for bends in self.ranges[j + 1 :])])
        way, least, most = np.clip(stops - straight, -math.pi, math.pi), 0.0, 1.0
        for _ in range(8):  # Each round narrows in on the first share at which the chain is short enough.
            shares = np.linspace(least, most, 17)
            headings = np.cumsum(straight + shares[:, None] * way, axis=1)
            spans = np.exp(1j * headings) @ self.lengths[j:]
            at = int(np.maximum(np.abs(spans), c).argmin())
            least, most = shares[max(at - 1, 0)], shares[at]
        return Plan((headings[at] - cmath.phase(spans[at])).tolist(), abs(abs(spans[at]) - c))

    def _bend(self, k: int, head: complex, heading: float, c: float, side: int) -> float:
        """The bend at joint k, within its limits, that brings the span closest to c."""
        a, b = abs(head), abs(self.tails[k])
        corner = math.acos(min(1.0, max(-1.0, (c * c - a * a - b * b) / (2 * a * b)))) if a * b else 0.0
        straight = self.straightest[k]
        now = math.remainder(heading + straight + cmath.phase(self.tails[k]) - cmath.phase(head), math.tau)
        lower, upper = self.ranges[k]
        return min(max(straight - side * corner - now, lower), upper)


def _bend_range(skeleton: Bones, joints: PoseEditor, j: int) -> tuple[float, float]:
    """The angles that a link may make with the one before it."""
    if joints.joints[j].kind == "hinge":
        lower, upper = joints.range(j)
        return lower + skeleton.bends[j], upper + skeleton.bends[j]
    cone = 0.0 if joints.joints[j].locked else joints.cone(j)
    return -cone, cone
