"""FABRIK (Aristidou and Lasenby): drag the joints in from the goal, then out again from the base.

    inward:   p[i]   ← p[i+1] + length[i] · unit(p[i] − p[i+1]),   from the tip, which is put on the goal
    outward:  p[i+1] ← p[i]   + length[i] · unit(p[i+1] − p[i]),   from the base, which is put back

Limits bend each direction as it is taken. Branches meet at the weighted mean of what each proposes.
"""

import math

import numpy as np

from ..kinematics import vec
from ..kinematics.limits import nearest_angle
from ..kinematics.rotations import Array
from ..kinematics.vec import Quat, Vec
from ..problem.problem import Evaluation, Problem
from ..problem.task import Task
from .solver import Solver, geometric
from .support.bones import Bones, bones, stick_refusal
from .support.construction import Passes
from .support.pose_editor import PoseEditor

Stick = tuple[Vec, Vec]


def sweep(problem: Problem, now: Evaluation) -> Array:
    sticks, joints = bones(problem.linkage), PoseEditor(problem, now)
    inward = _inward(problem, now, sticks, joints)
    outward = _outward(sticks, joints, inward)
    if problem.trace:
        problem.trace(Passes(inward, outward))
    return joints.pose()


def _inward(problem: Problem, now: Evaluation, sticks: Bones, joints: PoseEditor) -> list[Stick]:
    starts, directions = vec.rows(now.frames[:, :3, 3]), vec.rows(now.frames[:, :3, 0])
    # The weighted sum of the places proposed for each bone's end, and of their weights. The last is the base's.
    sums, weights = [vec.ZERO] * (len(starts) + 1), [0.0] * (len(starts) + 1)
    goals = vec.rows(np.array([goal.target for goal in problem.goals]) * (1, 1, not problem.tree.planar))
    for j, goal, weight in zip(
        problem.linkage.carriers[problem.effector_of].tolist(), goals, problem.stack.weights.tolist()
    ):
        sums[j], weights[j] = vec.add(sums[j], goal, weight), weights[j] + weight
    placed: list[Stick] = []
    for j in reversed(range(len(starts))):
        end, parent, children = (
            vec.scale(sums[j], 1 / weights[j]),
            sticks.parents[j],
            problem.tree.children[j],
        )
        direction = vec.unit(vec.sub(end, starts[j]), directions[j], 1e-12 * problem.scale)
        if problem.limits.any and len(children) == 1:
            direction = _allowed(sticks, joints, children[0], direction, directions[children[0]])
        directions[j] = direction
        start = vec.add(end, direction, -sticks.lengths[j])
        sums[parent], weights[parent] = vec.add(sums[parent], start, weights[j]), weights[parent] + weights[j]
        placed.append((start, end))
    return placed[::-1]


def _allowed(sticks: Bones, joints: PoseEditor, child: int, direction: Vec, child_direction: Vec) -> Vec:
    """A bone's direction, turned if need be so that its child's joint is within its limits."""
    if joints.joints[child].kind == "hinge":
        angle = math.atan2(vec.cross(direction, child_direction)[2], vec.dot(direction, child_direction))
        angle -= sticks.bends[child]
        excess, axis = angle - nearest_angle(angle, angle, *joints.range(child)), vec.Z
    elif sticks.in_line[child]:
        excess = max(0.0, vec.angle_between(direction, child_direction) - joints.cone(child))
        axis = vec.unit(vec.cross(direction, child_direction), vec.perpendicular(direction))
    else:  # Where that cone points depends on this bone's twist, which only the outward pass knows.
        return direction
    return vec.rotate(vec.about(axis, excess), direction) if excess else direction


def _outward(sticks: Bones, joints: PoseEditor, inward: list[Stick]) -> list[Stick]:
    placed: list[Stick] = []
    turns: list[Quat] = []
    for j, parent in enumerate(sticks.parents):
        start = placed[parent][1] if parent >= 0 else sticks.origins[j]
        rest = vec.compose(turns[parent], sticks.rests[j]) if parent >= 0 else sticks.rests[j]
        wanted = vec.sub(inward[j][1], start)
        if vec.norm(wanted) > 1e-12 * joints.scale:
            joints.aim(j, vec.rotate(vec.inverse(rest), wanted))
        turns.append(vec.compose(rest, joints.turn(j)))
        placed.append((start, vec.add(start, vec.rotate(turns[j], vec.X), sticks.lengths[j])))
    return placed


def refusal(task: Task) -> str:
    return stick_refusal(task, "snake")


SOLVER = Solver("fabrik", "there and back", geometric(sweep), refusal, ("position",))
