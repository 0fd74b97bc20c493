"""Long slides: bringing an arm along its rails to a goal that is many arm's lengths away.

While no joint turns, the effectors' positions are linear in the sliders. So one least-squares step covers any
distance exactly, where a method that trusts J for half an arm's length at a time would never arrive.
"""

import numpy as np

from ..kinematics.rotations import Array
from ..problem.problem import Evaluation, Problem
from ..solvers.auto import damped

_FAR = 2.0  # arm's lengths: more than turning alone could make up


def slide(problem: Problem, now: Evaluation) -> Evaluation:
    """The pose, or row of poses, with the sliders alone moved as near as they can to the goals that are far."""
    if not problem.tree.has_sliders:
        return now
    far = (now.squares * problem.stack.lengths).max(axis=-1) > _FAR**2
    if not far.any():
        return now
    J, step = problem.jacobian(now), np.zeros_like(now.q)
    down, up = problem.step_bounds(now.q) or (-np.inf, np.inf)
    free: Array = problem.tree.slides & ~problem.linkage.locked & far[..., None]
    for _ in range(
        int(problem.tree.slides.sum())
    ):  # A slider that meets its stop leaves the rest to the others.
        wanted = step + damped(J * free[..., None, :], now.e - (J @ step[..., None])[..., 0], 0.0)
        step = np.where(free, np.clip(wanted, down, up), step)
        free = free & (step == wanted)
    moved = problem.evaluate(problem.moved(now.q, step))
    better = moved.cost < now.cost
    return moved if better.all() else problem.evaluate(np.where(better[..., None], moved.q, now.q))
