"""Target Triangle (Song and Hu): one pass from the base outward, in which each joint turns once.

With a the link, b the length of all that follows it and c the distance from the joint to the goal, the link
stands off the line to the goal by

    φ_b = acos((a² + c² − b²) / 2ac)

on the side that turns less. Where no such triangle exists the cosine is clamped: the link points at the goal
(too far, or a is too long) or away from it (b is too long). With limits, `lookahead` changes φ_b.
"""

import math

from ..kinematics import vec
from ..kinematics.limits import nearest_angle
from ..kinematics.linkage import Linkage
from ..kinematics.rotations import Array
from ..kinematics.vec import Vec
from .bones import bones, stick_refusal
from .construction import Triangle
from .joints import Joints
from .lookahead import Lookahead, Plan
from .problem import Posed, Problem
from .solver import Solver, geometric


def stand_off(a: float, b: float, c: float) -> float:
    """φ_b by the half-angle formula, which stays exact for the flat triangles that acos would blur."""
    slack = 1e-14 * (a + b + c)
    if a + b - c <= slack or b + c - a <= slack:
        return 0.0
    return 2 * math.atan2(
        math.sqrt((a + b - c) * (b + c - a)), math.sqrt(max(0.0, (a + c - b) * (a + b + c)))
    )


def sweep(problem: Problem, posed: Posed) -> Array:
    sticks, joints = bones(problem.linkage), Joints(problem, posed, damped=not problem.settings.assist)
    lookahead = Lookahead(sticks, joints) if problem.limits.any or problem.linkage.any_locked else None
    x, y, z = problem.positions[0].tolist()
    goal = (x, y, 0.0 if problem.tree.planar else z)
    pivot, frame, b = sticks.origins[0], vec.NO_TURN, math.fsum(sticks.lengths)
    planned: list[Vec] = []  # directions already settled for the next links, last first
    for j, a in enumerate(sticks.lengths):
        b = b - a if j < len(sticks.lengths) - 1 else 0.0
        rest = vec.compose(frame, sticks.rests[j])
        link = vec.rotate(vec.compose(rest, joints.turn(j)), vec.X)
        c = vec.norm(vec.sub(goal, pivot))
        toward = vec.unit(vec.sub(goal, pivot), link, 1e-12 * problem.reach)
        rule = "shared"
        if not planned:
            side = vec.perpendicular(toward)
            if not problem.tree.planar:
                side = vec.unit(vec.across(link, toward), side, 1e-9)
            offset = stand_off(a, b, c)
            rule = "at" if offset == 0 else "away" if offset == math.pi else "triangle"
            signs = (1, -1) if vec.dot(link, side) > -1e-12 else (-1, 1)
            plan = Plan([signs[0] * offset])
            if lookahead:
                plans = [lookahead.plan(j, c, sign * offset, sign) for sign in signs]
                rest_link = vec.rotate(rest, vec.X)
                plan = min(plans, key=lambda plan: _fault(plan, joints, j, toward, side, rest_link, link))
                rule = rule if plan.as_printed else "shared"
            planned = [_direction(toward, side, heading) for heading in reversed(plan.headings)]
        wanted = planned.pop()
        joints.aim(j, vec.rotate(vec.inverse(rest), wanted))
        frame = vec.compose(rest, joints.turn(j))
        link = vec.rotate(frame, vec.X)
        if planned and vec.norm(vec.sub(link, wanted)) > 1e-9:
            planned = []
        apex = vec.add(pivot, link, a)
        if problem.trace:
            problem.trace(
                Triangle(
                    j, joints.values(j), pivot, apex, goal, a, b, c, vec.angle_between(toward, link), rule
                )
            )
        pivot = apex
    return joints.pose()


def _direction(toward: Vec, side: Vec, heading: float) -> Vec:
    return vec.add(vec.scale(toward, math.cos(heading)), side, math.sin(heading))


def _fault(
    plan: Plan, joints: Joints, j: int, toward: Vec, side: Vec, rest: Vec, link: Vec
) -> tuple[float, float]:
    """How badly a plan misses the goal or breaks this joint's limit; then how far it turns the link."""
    wanted = _direction(toward, side, plan.headings[0])
    if joints.joints[j].kind == "hinge":
        angle = math.atan2(vec.cross(rest, wanted)[2], vec.dot(rest, wanted))
        excess = abs(math.remainder(angle - nearest_angle(angle, angle, *joints.range(j)), math.tau))
    else:
        excess = max(0.0, vec.angle_between(rest, wanted) - joints.cone(j))
    return round(plan.miss / joints.reach + excess, 9), round(vec.angle_between(link, wanted), 9)


def refusal(linkage: Linkage) -> str:
    if len(linkage.carriers) > 1:
        return "it takes one chain with one goal, as in 'triangle'"
    return stick_refusal(linkage, "triangle")


SOLVER = Solver("triangle", "Target Triangle", geometric(sweep), refusal, closed_form=True)
