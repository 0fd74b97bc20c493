"""The analytic solver in three dimensions: a ball, then a hinge or a ball, and perhaps a ball for the wrist.

The distance to the goal fixes the bend of the elbow. That leaves the elbow free on a circle round the line from
shoulder to goal; the pole picks the place on it, and if limits forbid that place the nearest allowed is taken.
"""

import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from ...kinematics import ball, motion, rotations, vec
from ...kinematics.limits import nearest_angle
from ...kinematics.rotations import Array
from ...kinematics.tree import Tree
from ...kinematics.vec import Vec
from ...problem.problem import Evaluation, Problem
from .bones import bones
from .construction import Elbows
from .pose_editor import PoseEditor

_SWIVELS = np.radians([0, *(sign * angle for angle in range(3, 181, 3) for sign in (1, -1))])


def elbow_cosine(L1: float, L2: float, distance: float) -> float:
    """cos θ₂, for two bones whose ends are `distance` apart. Beyond ±1 they cannot span it."""
    return (distance**2 - L1**2 - L2**2) / (2 * L1 * L2)


def target(problem: Problem, kind: str) -> Array:
    """The numbers of the problem's one goal of a kind."""
    return next(goal.target for goal in problem.goals if goal.kind == kind)


def fits(tree: Tree) -> bool:
    """Whether the joints are a ball, then an elbow that is straight at rest, and perhaps a ball."""
    shoulder, elbow, *wrist = tree.joints
    bends = elbow.kind == "ball" or (elbow.kind == "hinge" and abs(tree.axes[1, 0]) < 1e-12)
    in_line = np.allclose(tree.rests[1, :3, :3], np.eye(3), rtol=0, atol=1e-12)
    return bends and in_line and all(joint.kind == "ball" for joint in (shoulder, *wrist))


def solve(problem: Problem, state: Evaluation, joints: PoseEditor) -> None:
    """Puts the nearest pose to the goals into `joints`, or as much of the way there as damping allows."""
    skeleton = bones(problem.linkage)
    (L1, L2, *hand), base = skeleton.lengths, np.array(skeleton.origins[0])
    goal, facing = target(problem, "position") - base, np.eye(3)
    if hand:
        facing = target(problem, "orientation") @ problem.linkage.mounts[0, :3, :3].T
        goal = goal - hand[0] * facing[:, 0]
    distance = float(np.linalg.norm(goal))
    cosine = elbow_cosine(L1, L2, distance)
    line = vec.unit(tuple(goal), tuple(state.frames[0, :3, 0]), 1e-12 * problem.scale)
    outward = _elbow_direction(problem, state, line)

    bends = _bends(problem, joints, math.acos(min(1.0, max(-1.0, cosine))))
    answers = [
        _swivelled(problem, partial(_poses, problem, state, *bend, line, outward, facing)) for bend in bends
    ]
    *_, pose = min(answers, key=lambda answer: (*answer[:2], np.abs(answer[2] - state.q).sum()))
    joints.q = motion.toward(problem.limits, state.q, pose, np.array(joints.widths), problem.scale).tolist()
    if problem.trace:
        elbow = problem.evaluate(pose).frames[1, :3, 3] - base
        places = [base, base + elbow, base + 2 * (elbow @ line) * np.array(line) - elbow, base + goal]
        shoulder, chosen, spare, wrist = [tuple(place.tolist()) for place in places]
        problem.trace(Elbows(shoulder, (chosen, spare), wrist, cosine, (L1, L2)))


def _swivelled(problem: Problem, poses_at: Callable[[Array], Array]) -> tuple[float, float, Array]:
    """The least miss, the least swivel away from the pole that gives it, and that pose."""
    swivel = 0.0
    for spread in (0.0, 1.0, 1 / 60, 1 / 3600):  # Closing in on the edge of a limit keeps dragging smooth.
        swivels = np.array(sorted(set(swivel + spread * _SWIVELS), key=abs))
        poses = poses_at(swivels)
        misses = np.sqrt(problem.evaluate(poses).cost).round(7)
        best = int(misses.argmin())
        swivel = float(swivels[best])
        if not swivel and misses[best] <= problem.floor() + 1e-6:
            break
    return float(misses[best]), round(abs(swivel), 6), poses[best]


def _elbow_direction(problem: Problem, state: Evaluation, line: Vec) -> Vec:
    """Where the elbow should stick out from the line to the goal."""
    shoulder, elbow = state.frames[:2, :3, 3]
    wanted = vec.perpendicular(line)
    preferences = [elbow - shoulder]
    if problem.task.pole:
        preferences.append(problem.task.pole - shoulder)
    if problem.settings.elbow != "nearest":
        up = np.array(vec.Z if problem.task.rig.up == "z" else vec.Y) * problem.scale
        preferences.append(up if problem.settings.elbow == "up" else -up)
    for preference in preferences:
        wanted = vec.unit(vec.across(tuple(preference), line), wanted, 1e-9 * problem.scale)
    return wanted


def _bends(problem: Problem, joints: PoseEditor, bend: float) -> Iterator[tuple[Vec, float]]:
    """The axis and angle of each way in which the elbow can come nearest to that bend."""
    if joints.joints[1].kind == "hinge":
        now = joints.values(1)[0]
        angles = {nearest_angle(angle, now, *joints.range(1)) for angle in (bend, -bend)}
        misses = {angle: abs(math.cos(angle) - math.cos(bend)) for angle in sorted(angles)}
        yield from (
            (tuple(problem.tree.axes[1]), angle)
            for angle in misses
            if misses[angle] < min(misses.values()) + 1e-9
        )
    else:
        _, y, z = joints.values(1)
        angle = math.hypot(y, z) if joints.joints[1].locked else min(bend, joints.cone(1))
        yield vec.unit((0.0, y, z), vec.Z), angle


def _poses(
    problem: Problem,
    state: Evaluation,
    axis: Vec,
    angle: float,
    line: Vec,
    outward: Vec,
    facing: Array,
    swivels: Array,
) -> Array:
    """One pose, inside the limits, for each swivel of the elbow round the line to the goal."""
    tree, (L1, L2, *hand) = problem.tree, bones(problem.linkage).lengths
    poses = np.tile(state.q, (len(swivels), 1))
    if tree.joints[1].kind == "hinge":
        poses[:, 3], elbow = angle, rotations.exp(np.multiply(axis, angle))
    else:
        poses[:, 4:6] = np.multiply(axis[1:], angle)
        elbow = rotations.quaternion_matrix(ball.quaternion(poses[0, 3:6]))
    # The same three directions in the upper arm's frame and in the world give the shoulder's turn.
    normal = vec.scale(axis, 1.0 if math.sin(angle) >= 0 else -1.0)
    span = vec.unit(
        vec.add(vec.scale(vec.X, L1), tuple(elbow[:, 0]), L2), vec.cross(normal, vec.X), 1e-12 * L1
    )
    own = np.array([span, vec.cross(span, normal), normal])
    world = np.array([line, outward, vec.cross(outward, line)]).T
    upper = rotations.exp(swivels[:, None] * line) @ world @ own
    turns = {0: tree.rests[0, :3, :3].T @ upper}
    if hand:
        turns[tree.first[2]] = (upper @ elbow @ tree.rests[2, :3, :3]).swapaxes(1, 2) @ facing
    for at, turn in turns.items():
        poses[:, at : at + 3] = ball.from_quaternion(
            rotations.quaternion(rotations.log(turn)), poses[:, at : at + 3]
        )
    poses = problem.project(problem.working_limits.pull_in(poses), state.q)
    return np.where(problem.linkage.locked, state.q, poses)
