"""Target Triangle's look ahead, for chains with limits.

The triangle asks the next joint to bend by π − φ_c. If it cannot, it bends to its stop, the two links become
one rigid side, and the joint after them is asked instead; and so on until the chain spans the distance c.
That gives φ_b exactly, where the paper nudges it by 10°. Plane vectors here are complex numbers.
"""

import cmath
import math
from typing import NamedTuple

from ..kinematics.limits import nearest_angle
from .bones import Bones
from .joints import Joints

_LOOKS_PER_JOINT = 60  # In all, so that a pass stays linear in the number of joints.


class Plan(NamedTuple):
    headings: list[float]  # of this link and some that follow, measured from the line to the goal
    miss: float = 0.0
    as_printed: bool = True


class Lookahead:
    def __init__(self, sticks: Bones, joints: Joints) -> None:
        self.lengths = sticks.lengths
        self.ranges = [_bend_range(sticks, joints, j) for j in range(len(self.lengths))]
        self.straightest = [nearest_angle(0.0, 0.0, *bends) for bends in self.ranges]
        # From each joint to the tip, in that joint's frame, when the rest is as straight as it may be.
        self.tails = [complex(self.lengths[-1])]
        for length, bend in zip(self.lengths[-2::-1], self.straightest[:0:-1]):
            self.tails.append(length + cmath.rect(1.0, bend) * self.tails[-1])
        self.tails.reverse()
        limited = [j for j, (lower, upper) in enumerate(self.ranges) if upper - lower < math.tau]
        self.last_limited = max(limited, default=0)
        self.looks = _LOOKS_PER_JOINT * len(self.lengths)

    def plan(self, j: int, c: float, printed: float, side: int) -> Plan:
        """The plan for link j on one side of the line to the goal; `printed` is its heading without limits."""
        if j >= self.last_limited or self.looks <= 0:
            return Plan([printed])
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
        return Plan([heading + turn for heading in headings], miss, abs(turn - printed) < 1e-6)

    def _bend(self, k: int, head: complex, heading: float, c: float, side: int) -> float:
        """The bend at joint k, within its limits, that brings the span closest to c."""
        a, b = abs(head), abs(self.tails[k])
        corner = math.acos(min(1.0, max(-1.0, (c * c - a * a - b * b) / (2 * a * b)))) if a * b else 0.0
        straight = self.straightest[k]
        now = math.remainder(heading + straight + cmath.phase(self.tails[k]) - cmath.phase(head), math.tau)
        lower, upper = self.ranges[k]
        return min(max(straight - side * corner - now, lower), upper)


def _bend_range(sticks: Bones, joints: Joints, j: int) -> tuple[float, float]:
    """The angles that a link may make with the one before it."""
    if joints.joints[j].kind == "hinge":
        lower, upper = joints.range(j)
        return lower + sticks.bends[j], upper + sticks.bends[j]
    cone = 0.0 if joints.joints[j].locked else joints.cone(j)
    return -cone, cone
