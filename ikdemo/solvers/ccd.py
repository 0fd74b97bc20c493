"""Cyclic coordinate descent (Wang and Chen; Welman; Lander): one sweep from the last joint to the base.

Each joint turns so that r = joint→effector points along t = joint→goal. About a hinge's axis n that is

    Δθ = atan2(n · (r × t), r·t − (n·r)(n·t))

and a ball does the same about n = r × t. Several goals add their weighted terms inside the atan2. An axis goal
adds one more pair, the link's axis and its direction, and an orientation goal adds three.
"""

import math

from ..kinematics import vec
from ..kinematics.vec import Vec, cross, dot
from ..problem.task import Task
from .solver import Solver
from .support.chain import Chain, Pair, sweeping


def sweep(chain: Chain) -> None:
    """One iteration. The chain keeps each move within the joint's limits and damping width."""
    for j in reversed(chain.joints):
        kind = chain.kind(j)
        if kind == "slider":
            chain.slide(j, best_slide(chain.axis(j), chain.pairs(j, directions=False)))
        else:
            pairs = chain.pairs(j)  # (r, t, weight) for each goal
            n = chain.axis(j) if kind == "hinge" else best_axis(pairs)
            chain.turn(j, best_angle(n, pairs), n)


def best_angle(n: Vec, pairs: list[Pair]) -> float:
    """The turn about the unit vector n, in radians, that brings each r nearest to its t."""
    sine = cosine = 0.0
    for r, t, weight in pairs:
        sine += weight * dot(n, cross(r, t))
        cosine += weight * (dot(r, t) - dot(n, r) * dot(n, t))
    if abs(sine) < 1e-14:  # Rounding must not choose the side, nor turn a joint that the effector sits on.
        return math.pi if cosine < -1e-13 else 0.0
    return math.atan2(sine, cosine)


def best_axis(pairs: list[Pair]) -> Vec:
    """The unit vector that a ball turns about: along r × t, or any across r if the two are in line."""
    torque = vec.ZERO
    for r, t, weight in pairs:
        torque = vec.add(torque, cross(r, t), weight)
    if vec.norm(torque) > 1e-14 or not pairs:
        return vec.unit(torque, vec.Z, 0.0)
    return vec.perpendicular(vec.unit(pairs[0][0], vec.X, 0.0))


def best_slide(n: Vec, pairs: list[Pair]) -> float:
    """How far a slider moves along the unit vector n, in the rig's units: the weighted mean of n · (t − r)."""
    total = sum(weight for _, _, weight in pairs) or 1.0
    return sum(weight * dot(n, vec.sub(t, r)) for r, t, weight in pairs) / total


def refusal(task: Task) -> str:
    """Why CCD cannot take a task; empty if it can."""
    if task.linkage().tree.mimics:
        return "it turns one joint at a time, and a mimic joint moves with another"
    return ""


SOLVER = Solver("ccd", "coordinate descent", sweeping(sweep), refusal, ("position", "orientation", "axis"))
