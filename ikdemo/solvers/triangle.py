"""Target Triangle (Song and Hu): one pass from the base outward, in which each joint turns once.

With a the link, b the length of all that follows it and c the distance from the joint to the goal, the link
stands off the line to the goal by

    φ_b = acos((a² + c² − b²) / 2ac)

on the side that turns less. Where no such triangle exists the cosine is clamped: the link points at the goal
(too far, or a is too long) or away from it (b is too long). With limits, `lookahead` changes φ_b.
"""

import math

from ..kinematics import vec
from ..kinematics.rotations import Array
from ..kinematics.vec import Vec
from ..problem.problem import Evaluation, Problem
from ..problem.task import Task
from .solver import Solver, geometric
from .support.bones import bones, stick_refusal
from .support.construction import Triangle
from .support.lookahead import Lookahead, Plane
from .support.pose_editor import PoseEditor


def stand_off(a: float, b: float, c: float) -> float:
    """φ_b by the half-angle formula, which stays exact for the flat triangles that acos would blur."""
    slack = 1e-14 * (a + b + c)
    if a + b - c <= slack or b + c - a <= slack:
        return 0.0
    return 2 * math.atan2(
        math.sqrt((a + b - c) * (b + c - a)), math.sqrt(max(0.0, (a + c - b) * (a + b + c)))
    )


def sweep(problem: Problem, now: Evaluation) -> Array:
    sticks, joints = bones(problem.linkage), PoseEditor(problem, now, damped=not problem.settings.assist)
    lookahead = Lookahead(sticks, joints, now) if problem.limits.any or problem.linkage.any_locked else None
    x, y, z = problem.goals[0].target.tolist()
    goal = (x, y, 0.0 if problem.tree.planar else z)
    pivot, frame, b = sticks.origins[0], vec.NO_TURN, math.fsum(sticks.lengths)
    planned: list[Vec] = []  # directions that the look ahead has settled for the next links, last first
    for j, a in enumerate(sticks.lengths):
        b = b - a if j < len(sticks.lengths) - 1 else 0.0
        c = vec.norm(vec.sub(goal, pivot))
        phi = stand_off(a, b, c)

        rest = vec.compose(frame, sticks.rests[j])
        link = vec.rotate(vec.compose(rest, joints.turn(j)), vec.X)
        plane = _plane(vec.sub(goal, pivot), link, problem)
        printed = plane.direction(phi)
        if lookahead and not planned:
            planned = lookahead.directions(j, c, phi, plane, vec.rotate(rest, vec.X), link)[::-1]
        wanted = planned.pop() if planned else printed

        joints.aim(j, vec.rotate(vec.inverse(rest), wanted))
        frame = vec.compose(rest, joints.turn(j))
        link = vec.rotate(frame, vec.X)
        if planned and vec.norm(vec.sub(link, wanted)) > 1e-9:
            planned = []
        apex = vec.add(pivot, link, a)
        if problem.trace:
            taken = vec.angle_between(plane.toward, link)
            problem.trace(Triangle(j, joints.values(j), pivot, apex, goal, a, b, c, phi, taken))
        pivot = apex
    return joints.pose()


def _plane(to_goal: Vec, link: Vec, problem: Problem) -> Plane:
    """The triangle's plane, with the side of the goal line that the link is on now."""
    toward = vec.unit(to_goal, link, 1e-12 * problem.scale)
    side = vec.perpendicular(toward)
    if problem.tree.planar:
        return Plane(toward, side if vec.dot(link, side) > -1e-12 else vec.scale(side, -1))
    return Plane(toward, vec.unit(vec.across(link, toward), side, 1e-9))


def refusal(task: Task) -> str:
    if len(task.goals) > 1:
        return "it takes one chain with one goal, as in 'triangle'"
    return stick_refusal(task, "triangle")


SOLVER = Solver("triangle", "Target Triangle", geometric(sweep), refusal, ("position",), closed_form=True)
