"""Target Triangle (Song and Hu): one pass from the base outward, in which each joint turns once.

With a the link, b the length of all that follows it and c the distance from the joint to the goal, the link
stands off the line to the goal by

    φ_b = acos((a² + c² − b²) / 2ac)

on the side that turns less. Where no such triangle exists the cosine is clamped: the link points at the goal
(too far, or a is too long) or away from it (b is too long). With limits, `lookahead` changes φ_b.
"""

import math

from ..kinematics import vec
from ..kinematics.vec import Vec
from ..problem.task import Task
from .solver import Solver
from .support.bones import bone_refusal, point_goals
from .support.chain import Chain, sweeping
from .support.construction import Triangle
from .support.lookahead import Lookahead, Plane


def sweep(chain: Chain) -> None:
    """The whole pass. The chain keeps each turn within the joint's limits."""
    goal = point_goals(chain.problem)[0]
    lookahead = Lookahead.if_limited(chain)
    b, last = math.fsum(map(chain.length, chain.joints)), chain.joints[-1]
    for j in chain.joints:
        to_goal = vec.sub(goal, chain.position(j))
        a = chain.length(j)
        b = b - a if j < last else 0.0
        c = vec.norm(to_goal)
        phi = stand_off(a, b, c)
        plane = triangle_plane(chain, j, to_goal)
        chain.point(j, lookahead.direction(j, c, phi, plane) if lookahead else plane.direction(phi))
        if chain.problem.trace:
            chain.problem.trace(_record(chain, j, goal, (a, b, c), phi, plane))


def stand_off(a: float, b: float, c: float) -> float:
    """φ_b in radians, by the half-angle formula, which stays exact for flat triangles that acos would blur."""
    slack = 1e-14 * (a + b + c)
    if a + b - c <= slack or b + c - a <= slack:
        return 0.0
    return 2 * math.atan2(
        math.sqrt((a + b - c) * (b + c - a)), math.sqrt(max(0.0, (a + c - b) * (a + b + c)))
    )


def triangle_plane(chain: Chain, j: int, to_goal: Vec) -> Plane:
    """The plane of joint j's triangle, with the side of the line to the goal that its link is on now."""
    link = chain.direction(j)
    toward = vec.unit(to_goal, link, 1e-12 * chain.problem.scale)
    side = vec.perpendicular(toward)
    if chain.problem.tree.planar:
        return Plane(toward, side if vec.dot(link, side) > -1e-12 else vec.scale(side, -1))
    return Plane(toward, vec.unit(vec.across(link, toward), side, 1e-9))


def _record(chain: Chain, j: int, goal: Vec, sides: Vec, phi: float, plane: Plane) -> Triangle:
    pivot, link = chain.position(j), chain.direction(j)
    apex, taken = vec.add(pivot, link, chain.length(j)), vec.angle_between(plane.toward, link)
    return Triangle(j, chain.editor.values(j), pivot, apex, goal, *sides, phi, taken)


def refusal(task: Task) -> str:
    """Why Target Triangle cannot take a task; empty if it can."""
    if len(task.goals) > 1:
        return "it takes one chain with one goal, as in 'triangle'"
    return bone_refusal(task, "triangle")


SOLVER = Solver(
    "triangle", "Target Triangle", sweeping(sweep, closed_form=True), refusal, ("position",), closed_form=True
)
