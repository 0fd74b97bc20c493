"""Cyclic coordinate descent (Wang and Chen; Welman; Lander): one sweep from the last joint to the base.

Each joint turns so that r = joint→effector points along t = joint→goal. About a hinge's axis n that is

    Δθ = atan2(n · (r × t), r·t − (n·r)(n·t))

and a ball does the same about n = r × t. Several goals add their weighted terms inside the atan2, and a goal
orientation adds three more pairs: the effector's axes and the goal's.
"""

import math
from dataclasses import dataclass

from ..kinematics import ball, vec
from ..kinematics.linkage import Linkage
from ..kinematics.rotations import Array
from ..kinematics.vec import Quat, Vec
from .construction import Turn
from .joints import Joints
from .problem import Posed, Problem
from .solver import Solver, geometric

Pair = tuple[Vec, Vec, float]  # r, t and their weight


@dataclass(slots=True)
class Handle:
    """A point or an axis of an effector, carried along as the joints turn."""

    effector: int
    now: Vec
    goal: Vec
    weight: float
    is_point: bool


def sweep(problem: Problem, posed: Posed) -> Array:
    joints, every = Joints(problem, posed), _handles(problem, posed)
    pivots = vec.rows(posed.frames[:, :3, 3])  # A joint is turned before anything above it has moved.
    axes = vec.rows((posed.frames[:, :3, :3] @ problem.tree.axes[:, :, None])[:, :, 0])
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
                wanted, axis, taken = _turn_ball(joints, j, posed.frames[j, :3, :3].tolist(), pairs)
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


def _turn_ball(joints: Joints, j: int, frame: list[Vec], pairs: list[Pair]) -> tuple[float, Vec, float]:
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


def _slide(joints: Joints, j: int, axis: Vec, points: list[Handle]) -> tuple[float, float]:
    """A slider moves by the weighted mean of the errors along its axis."""
    total = sum(point.weight for point in points)
    wanted = sum(point.weight * vec.dot(axis, vec.sub(point.goal, point.now)) for point in points) / total
    taken = joints.nudge(j, wanted)
    for point in points:
        point.now = vec.add(point.now, axis, taken)
    return wanted, taken


def _handles(problem: Problem, posed: Posed) -> list[Handle]:
    weights, count = problem.weights.tolist(), len(posed.effectors)
    places = zip(posed.effectors[:, :3, 3].tolist(), problem.positions.tolist(), weights)
    handles = [
        Handle(i, now, goal, weight / problem.reach**2, True) for i, (now, goal, weight) in enumerate(places)
    ]
    for i, goal, weight in zip(problem.linkage.oriented.tolist(), problem.orientations, weights[count:]):
        # A turn of θ moves three perpendicular axes by 2θ² in all, hence the half.
        axes = zip(posed.effectors[i, :3, :3].T.tolist(), goal.T.tolist())
        handles += [Handle(i, now, wanted, weight / 2, False) for now, wanted in axes]
    return handles


def refusal(linkage: Linkage) -> str:
    return "it turns one joint at a time, and a mimic joint moves with another" if linkage.tree.mimics else ""


SOLVER = Solver("ccd", "coordinate descent", geometric(sweep), refusal)
