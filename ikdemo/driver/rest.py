"""Drifting toward the rest pose with the freedom that the goals leave spare.

    Δθ = weight · (I − J⁺J)(rest − θ)

That moves no effector to first order; a few Newton steps take out the rest.
"""

from collections.abc import Callable, Iterator

import numpy as np

from ..kinematics import motion
from ..kinematics.rotations import Array
from ..problem.problem import Problem
from ..problem.task import Task
from ..solvers.auto import damped
from ..solvers.linear import active_set
from .holding import Hold

_MOST_STEPS = 600
_LONGEST_STEP = 0.15  # radians
_STILL = 2e-3  # radians of pull that are not worth moving for


def drift(task: Task, q: Array) -> Iterator[Array]:
    """Poses of the whole rig, each nearer the rest pose than the last, with the effectors where they were."""
    problem = Problem(task, whole=True)
    dofs, weight = problem.linkage.dofs, task.settings.rest_weight
    rest = np.zeros(len(dofs)) if task.rest is None else task.rest[dofs]
    hold, q = Hold(problem, q[dofs]), q.copy()
    for _ in range(_MOST_STEPS):
        new = _step(problem, q[dofs], rest, weight, hold)
        if new is None:
            return
        q[dofs] = new
        yield q.copy()


def _step(problem: Problem, q: Array, rest: Array, weight: float, hold: Hold) -> Array | None:
    way, J = _way(problem, q, rest), problem.jacobian(problem.evaluate(q))
    pull = weight * way / max(1.0, weight * np.abs(way).max() / _LONGEST_STEP)
    for _ in range(6):
        step = active_set(_in_null_space(pull), J, np.zeros(len(J)), problem.step_bounds(q), 1e-8)
        if np.abs(step).max() <= _STILL * weight:
            break
        if problem.settings.damping:
            step /= max(1.0, 1.1 * float(np.max(motion.sizes(problem.tree, step, 1.0) / problem.widths)))
        new = hold.restored(problem.moved(q, step))
        if (
            new
            and np.linalg.norm(_way(problem, new.q, rest)) < np.linalg.norm(way)
            and (motion.turns(problem.tree, q, new.q, problem.scale) <= problem.widths).all()
        ):
            return new.q
        pull = pull / 2
    return None


def _way(problem: Problem, q: Array, rest: Array) -> Array:
    way: Array = motion.between(problem.tree, q, problem.limits.nearest_turn(problem.limits.pull_in(rest), q))
    return np.where(problem.linkage.locked, 0.0, way / problem.units)


def _in_null_space(pull: Array) -> Callable[[Array, Array, float], Array]:
    """The formula for the step nearest to a pull that moves the goals by e."""
    return lambda J, e, lam: pull + damped(J, e - J @ pull, lam)
