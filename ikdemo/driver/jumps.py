"""Jumps: rows of a path at which a joint moves much further than the goal's own move explains."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..errors import counted
from ..kinematics import motion
from ..kinematics.rig import Rig
from ..kinematics.rotations import Array
from ..kinematics.tree import Tree
from ..problem.goals.goal import Goal

# A joint may turn this far for nothing, as an elbow does near full stretch; then so many radians more for each
# reach that the goal moves, and for each radian that it turns. More than half a turn is always a jump.
_FREE, _PER_REACH, _PER_RADIAN = math.radians(30), 6.0, 1.5
_MOST_TOLD = 10


class Jump(NamedTuple):
    """The joint that moves most on the way to `row`, from 0. `size` is radians, or a slider's length."""

    row: int
    joint: int
    size: float


def find_jumps(rig: Rig, poses: Array, goals: Sequence[Goal]) -> list[Jump]:
    """The jumps among `poses`, (rows, dof), which answer goals of which some are a batch, one for each row."""
    if len(poses) < 2:
        return []
    tree, scale = rig.tree, rig.scale
    sizes = joint_moves(tree, poses[:-1], poses[1:], scale)
    over = sizes * (sizes > allowances(tree, *goal_travel(goals, scale)))
    return [
        Jump(row + 1, joint, float(over[row, joint]) * (scale if tree.is_slider[joint] else 1))
        for row in np.flatnonzero(over.any(axis=1)).tolist()
        for joint in [int(over[row].argmax())]
    ]


def goal_travel(goals: Sequence[Goal], scale: float) -> tuple[Array, Array]:
    """From each row to the next, as (rows − 1,): the furthest that a target moves, over `scale`, and turns."""
    moves, turns = np.zeros((2, max(goal.batch for goal in goals)[0] - 1))
    for goal in goals:
        if goal.batch:
            move, turn = goal.travel(goal.target[:-1], goal.target[1:])
            moves, turns = np.maximum(moves, move / scale), np.maximum(turns, turn)
    return moves, turns


def allowances(tree: Tree, moves: Array, turns: Array) -> Array:
    """The most that each joint may move for that travel of the goals, without it being a jump: (rows − 1, joints)."""
    explained = (_FREE + _PER_REACH * moves + _PER_RADIAN * turns)[:, None]
    return np.where(tree.is_slider, explained, np.minimum(explained, math.pi + 0.01))


def joint_moves(tree: Tree, start: Array, end: Array, scale: float) -> Array:
    """How far each joint moves between poses, (..., dof), as (..., joints): radians, or a slide over `scale`."""
    step = motion.between(tree, start, end) / np.where(tree.slides, scale, 1.0)
    squares = np.zeros((*step.shape[:-1], len(tree.joints)))
    np.add.at(squares.T, tree.owner, step.T**2)
    return np.sqrt(squares)


def describe_jumps(rig: Rig, jumps: Sequence[Jump], lines: Sequence[int]) -> str:
    """A sentence to follow a summary, or nothing. `lines` holds each row's line in its file."""
    told = [
        f"at row {row + 1:,} (line {lines[row]:,}), {rig.joints[joint].name} "
        + (f"slides {size:.3g}" if rig.tree.is_slider[joint] else f"turns {math.degrees(size):.0f}°")
        for row, joint, size in sorted(sorted(jumps, key=lambda jump: -jump.size)[:_MOST_TOLD])
    ]
    more = f"; and {len(jumps) - _MOST_TOLD:,} smaller" * (len(jumps) > _MOST_TOLD)
    return f"{counted(len(jumps), 'jump')}: {'; '.join(told)}{more}." if jumps else ""
