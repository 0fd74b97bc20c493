"""Cyclic coordinate descent (Wang and Chen; Welman; Lander): one sweep from the last joint to the base.

Each joint turns so that r = joint→effector points along t = joint→goal. About a hinge's axis n that is

    Δθ = atan2(n · (r × t), r·t − (n·r)(n·t))

and a ball does the same about n = r × t. Several goals add their weighted terms inside the atan2, and a goal
orientation adds three more pairs: the effector's axes and the goal's.
"""

import math
from dataclasses import dataclass

import numpy as np

from ..kinematics import ball, vec
from ..kinematics.rotations import Array
from ..kinematics.vec import Quat, Vec
from ..problem.goals.axis import Axis
from ..problem.goals.position import Position
from ..problem.problem import Evaluation, Problem
from ..problem.task import Task
from .solver import Solver, geometric
from .support.construction import Turn
from .support.pose_editor import PoseEditor

Pair = tuple[Vec, Vec, float]  # r, t and their weight


@dataclass(slots=True)
class Handle:
    """A point or an axis of an effector, carried along as the joints turn."""

    effector: int
    now: Vec
    goal: Vec
    weight: float
    is_point: bool


def sweep(problem: Problem, state: Evaluation) -> Array:
    joints, every = PoseEditor(problem, state), _handles(problem, state)
    pivots = vec.rows(state.frames[:, :3, 3])  # A joint is turned before anything above it has moved.
    axes = vec.rows((state.frames[:, :3, :3] @ problem.tree.axes[:, :, None])[:, :, 0])
    moves = problem.linkage.moves
    for j in reversed(range(len(pivots))):
        pivot, axis, kind = pivots[j], axes[j], joints.joints[j].kind
        handles = every if len(every) == 1 else [handle for handle in every if moves[j, handle.effector]]
        before = handles[0].now
        if kind == "slider":
            wanted, taken = _slide(joints, j, axis, [handle for handle in handles if handle.is_point])
        else:
            pairs = [
                (vec.sub(h.now, pivot), vec.sub(h.goal, pivot), h.weight)
                if h.is_point
                else (h.now, h.goal, h.weight)
                for h in handles
            ]
            if kind == "hinge":
                wanted = best_turn(axis, pairs)
                taken = joints.nudge(j, wanted)
            else:
                wanted, axis, taken = _turn_ball(joints, j, state.frames[j, :3, :3].tolist(), pairs)
            turn = vec.about(axis, taken)
            for handle, (r, _, _) in zip(handles, pairs):
                handle.now = vec.add(pivot, vec.rotate(turn, r)) if handle.is_point else vec.rotate(turn, r)
        if problem.trace:
            problem.trace(Turn(j, joints.values(j), pivot, before, handles[0].goal, wanted, taken))
    return joints.pose()


def best_turn(n: Vec, pairs: list[Pair]) -> float:
    sine = cosine = 0.0
    for r, t, weight in pairs:
        sine += weight * vec.dot(n, vec.cross(r, t))
        cosine += weight * (vec.dot(r, t) - vec.dot(n, r) * vec.dot(n, t))
    if abs(sine) < 1e-14:  # Rounding must not choose the side, nor turn a joint that the effector sits on.
        return math.pi if cosine < -1e-13 else 0.0
    return math.atan2(sine, cosine)


def _turn_ball(joints: PoseEditor, j: int, frame: list[Vec], pairs: list[Pair]) -> tuple[float, Vec, float]:
    """Returns the angle wanted, then the axis and the angle of the turn that the limits allowed."""
    torque = vec.ZERO
    for r, t, weight in pairs:
        torque = vec.add(torque, vec.cross(r, t), weight)
    n = vec.unit(torque, vec.perpendicular(vec.unit(pairs[0][0], vec.X, 0.0)), 1e-14)
    wanted = best_turn(n, pairs)
    own_n = vec.add(vec.add(vec.scale(frame[0], n[0]), frame[1], n[1]), frame[2], n[2])
    before: Quat = joints.turn(j)
    if wanted:
        after = vec.compose(before, vec.about(own_n, min(wanted, joints.widths[j])))
        joints.set_ball(j, ball.one_from_quaternion(after, joints.values(j)[0]))
    own_n, taken = vec.axis_angle(vec.compose(vec.inverse(before), joints.turn(j)))
    return wanted, (vec.dot(frame[0], own_n), vec.dot(frame[1], own_n), vec.dot(frame[2], own_n)), taken


def _slide(joints: PoseEditor, j: int, axis: Vec, points: list[Handle]) -> tuple[float, float]:
    """A slider moves by the weighted mean of the errors along its axis."""
    total = sum(point.weight for point in points) or 1.0
    wanted = sum(point.weight * vec.dot(axis, vec.sub(point.goal, point.now)) for point in points) / total
    taken = joints.nudge(j, wanted)
    for point in points:
        point.now = vec.add(point.now, axis, taken)
    return wanted, taken


def _handles(problem: Problem, state: Evaluation) -> list[Handle]:
    handles = []
    for goal, at, weight in zip(problem.goals, problem.effector_of, problem.stack.weights.tolist()):
        place, turn = state.effectors[at, :3, 3], state.effectors[at, :3, :3]
        if isinstance(goal, Position):  # Along a free axis, the goal is wherever the effector is.
            wanted = goal.point if goal.rows == 3 else np.where(goal.counted, goal.point, place)
            handles.append(Handle(at, place.tolist(), wanted.tolist(), weight / problem.scale**2, True))
        elif isinstance(goal, Axis):
            handles.append(Handle(at, (turn @ goal.axis).tolist(), goal.direction.tolist(), weight, False))
        else:  # A turn of θ moves three perpendicular axes by 2θ² in all, hence the half.
            handles += [
                Handle(at, now, wanted, weight / 2, False)
                for now, wanted in zip(turn.T.tolist(), goal.target.T.tolist())
            ]
    return handles


def refusal(task: Task) -> str:
    return (
        "it turns one joint at a time, and a mimic joint moves with another"
        if task.linkage().tree.mimics
        else ""
    )


SOLVER = Solver("ccd", "coordinate descent", geometric(sweep), refusal, ("position", "orientation", "axis"))
