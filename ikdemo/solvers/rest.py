"""Drifting toward the rest pose with the freedom that the goals leave spare.

    Δθ = weight · (I − J⁺J)(rest − θ)

That moves no effector to first order; a few Newton steps take out the rest.
"""

from collections.abc import Iterator

import numpy as np

from ..kinematics import motion
from ..kinematics.rotations import Array
from .auto import damped
from .linear import obeying_limits
from .problem import Posed, Problem
from .settings import Task

_MOST_STEPS = 600
_LONGEST_STEP = 0.15  # radians
_STILL = 2e-3  # radians of pull that are not worth moving for


def drift(task: Task, q: Array) -> Iterator[Array]:
    """Poses of the whole rig, each nearer the rest pose than the last, with the effectors where they were."""
    problem = Problem(task, whole=True)
    dofs, weight = problem.linkage.dofs, task.settings.rest_weight
    rest = np.zeros(len(dofs)) if task.rest is None else task.rest[dofs]
    posed = problem.evaluate(q[dofs])
    held = None if problem.within(posed) else posed.e  # An error that cannot be mended is kept as it is.
    for _ in range(_MOST_STEPS):
        new = _step(problem, posed, rest, weight, held)
        if new is None:
            return
        posed = new
        q = q.copy()
        q[dofs] = posed.q
        yield q


def _step(problem: Problem, posed: Posed, rest: Array, weight: float, held: Array | None) -> Posed | None:
    way = _way(problem, posed.q, rest)
    pull = weight * way / max(1.0, weight * np.abs(way).max() / _LONGEST_STEP)
    for _ in range(6):
        step = _spare(problem, posed, pull)
        if np.abs(step).max() <= _STILL * weight:
            break
        if problem.settings.damping:
            step /= max(1.0, 1.1 * float(np.max(motion.sizes(problem.tree, step, 1.0) / problem.widths)))
        new = _restored(problem, problem.evaluate(problem.moved(posed.q, step)), held)
        if (
            new
            and np.linalg.norm(_way(problem, new.q, rest)) < np.linalg.norm(way)
            and (motion.turns(problem.tree, posed.q, new.q, problem.reach) <= problem.widths).all()
        ):
            return new
        pull = pull / 2
    return None


def _way(problem: Problem, q: Array, rest: Array) -> Array:
    way: Array = motion.between(problem.tree, q, problem.limits.nearest_turn(problem.limits.pull_in(rest), q))
    return np.where(problem.linkage.locked, 0.0, way / problem.units)


def _spare(problem: Problem, posed: Posed, pull: Array) -> Array:
    """The part of a pull that lies in the null space of J."""
    return obeying_limits(
        lambda J, e: pull + damped(J, e - J @ pull, 1e-8),
        problem.jacobian(posed),
        np.zeros_like(posed.e),
        problem.room(posed.q),
    )


def _restored(problem: Problem, posed: Posed, held: Array | None) -> Posed | None:
    for _ in range(5):
        e = posed.e if held is None else posed.e - held
        if problem.within(posed, 0.5) if held is None else np.linalg.norm(e) < problem.slack / 10:
            return posed
        step = obeying_limits(
            lambda J, e: damped(J, e, 1e-8), problem.jacobian(posed), e, problem.room(posed.q)
        )
        posed = problem.evaluate(problem.moved(posed.q, step))
    return None
