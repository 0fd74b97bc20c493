"""Getting from one pose to another: steps, distances and blends that treat each kind of joint properly.

Poses and steps are (dof,): radians, or the rig's units for a slider. A result for each joint is (joints,).
"""

import numpy as np

from . import ball
from .limits import Limits
from .rotations import Array
from .tree import Tree


def advance(tree: Tree, q: Array, step: Array) -> Array:
    """The pose after a step. Hinges and sliders add; a ball turns about its `turning_axes`."""
    moved: Array = q + step
    if tree.balls.size:
        moved[..., tree.ball_dofs] = ball.advance(q[..., tree.ball_dofs], step[..., tree.ball_dofs])
    return moved


def between(tree: Tree, start: Array, end: Array) -> Array:
    """The step that `advance` needs to get from one pose to another."""
    step: Array = end - start
    if tree.balls.size:
        step[..., tree.ball_dofs] = ball.between(start[..., tree.ball_dofs], end[..., tree.ball_dofs])
    return step


def sizes(tree: Tree, step: Array, reach: float) -> Array:
    """How far a step moves each joint, in radians; sliding by the reach counts as one radian."""
    if tree.one_each and not tree.has_sliders:
        plain: Array = np.abs(step)
        return plain
    squares = np.where(tree.slides, step / reach, step) ** 2
    each: Array = np.sqrt(np.bincount(tree.owner, squares, len(tree.joints)))
    return each


def turns(tree: Tree, start: Array, end: Array, reach: float = np.inf) -> Array:
    """How far each joint moves between two poses. Sliders count only if a reach is given."""
    return sizes(tree, between(tree, start, end), reach)


def blend(limits: Limits, start: Array, end: Array, fraction: float | Array) -> Array:
    """The pose part of the way from `start` to `end`, inside the limits if both are.

    Hinges and sliders go by value and free balls by slerp. A limited ball goes by swing and twist, since the
    shortest arc could leave its limits.
    """
    tree = limits.tree
    q: Array = start + fraction * (end - start)
    free = tree.ball_dofs[~limits.bounded[tree.ball_dofs].any(axis=1)]
    if free.size:
        q[free] = advance(tree, start, fraction * between(tree, start, end))[free]
    return limits.clamp(q)


def toward(limits: Limits, start: Array, end: Array, most: float | Array, reach: float) -> Array:
    """`end` itself if no joint is further from it than `most`; else the furthest blend that keeps to that."""
    tree = limits.tree
    distance = turns(tree, start, end, reach)
    if (distance <= most + 1e-12).all():
        return end
    limited = limits.bounded[tree.ball_dofs].any(axis=1)
    twist, y, z = (end - start)[tree.ball_dofs[limited]].T
    distance[tree.balls[limited]] = np.abs(twist) + np.hypot(y, z)
    return blend(limits, start, end, float(np.min(most / np.maximum(distance, 1e-150))))


def untwisted(tree: Tree, q: Array, before: Array, idle: Array) -> Array:
    """The same joint positions as q, with the twists of the `idle` balls put back to what they were `before`.

    Turning a ball round a closed loop leaves it twisted. Undoing a twist δ turns the swings below it by δ.
    """
    joints = np.flatnonzero(idle)
    twist = tree.first[joints]
    undone = np.zeros((*q.shape[:-1], len(tree.joints) + 1))  # The last entry is the base's.
    undone[..., joints] = q[..., twist] - before[..., twist]
    for below, above in tree.jumps:
        undone[..., below] += undone[..., above]
    swing = (q[..., twist + 1] + 1j * q[..., twist + 2]) * np.exp(1j * undone[..., tree.parents[joints]])
    q = q.copy()
    q[..., twist], q[..., twist + 1], q[..., twist + 2] = before[..., twist], swing.real, swing.imag
    return q
