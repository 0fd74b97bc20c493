"""Moving a rig along its loops, with no other goal: shutting them, and driving them by one joint."""

from dataclasses import replace

import numpy as np

from ..kinematics import motion
from ..kinematics.rotations import Array
from ..problem.goals.loop import Loop
from ..problem.problem import Problem
from ..problem.task import Task
from .holding import Hold
from .run import Run

_LONGEST, _SHORTEST = 0.1, 1e-3  # steps, in radians
_MOST_STEPS = 2000


def loops_alone(task: Task) -> Task:
    """The task with no goals but its loops."""
    loops = tuple(goal for goal in task.goals if isinstance(goal, Loop))
    settings = replace(task.settings, solver="auto", assist=True, damping=False, rest_weight=0.0)
    return Task(task.rig, loops, settings, locked=task.locked)


def shut(task: Task, q: Array) -> Array | None:
    """A pose near q, (dof,), in which every loop is shut; None if none was found."""
    run = Run(loops_alone(task), q)
    run.finish()
    return run.q if run.reached else None


def rank(J: Array) -> int:
    """How many of a Jacobian's rows are independent."""
    return int(np.linalg.matrix_rank(J, tol=1e-6)) if J.size else 0


def driven(task: Task, q: Array, index: int, wanted: Array) -> tuple[Array, bool]:
    """Moves joint `index` from the pose q toward `wanted`, both (dof,), while the other joints keep the loops shut.

    Returns the pose, and whether the joint got there: it stops where the rest cannot follow, as at a dead point.
    Short steps keep the way of assembly. A loop that cannot be shut at all holds nothing back.
    """
    rig, start = task.rig, shut(task, q)
    own = rig.tree.owner == index
    task = loops_alone(task)
    dofs = task.linkage().dofs
    if start is None or not own[dofs].any():
        return wanted, True
    problem = Problem(replace(task, locked=task.locked | _kept_still(task, start, index)))
    q, hold, step = start, Hold(problem, start[dofs]), _LONGEST
    limits = rig.limits.without(slice(None))
    by_number = rig.joints[index].kind != "ball"  # A crank that is told 360° goes all the way round.
    size = np.where(rig.tree.slides, rig.scale, 1.0)
    for _ in range(_MOST_STEPS):
        end = np.where(own, wanted, q)
        if by_number:
            trial = np.where(np.abs(end - q) <= step * size, end, q + np.sign(end - q) * step * size)
        else:
            trial = motion.toward(limits, q, end, step, rig.scale).copy()
        now = hold.restored(trial[dofs])
        if now and motion.turns(problem.linkage.tree, trial[dofs], now.q, rig.scale).max() < _LONGEST:
            arrived = np.array_equal(trial, end)
            q, step = trial, min(2 * step, _LONGEST)
            q[dofs] = now.q
            if arrived:
                return q, True
        elif (step := step / 2) < _SHORTEST:
            break
    return q, False


def _kept_still(task: Task, q: Array, index: int) -> frozenset[int]:
    """The driven joint, and those other motors that need not move: a motor is a joint on the ground."""
    problem, tree = Problem(task), task.rig.tree
    dofs, free = problem.linkage.dofs, ~problem.linkage.locked
    J, owners = problem.jacobian(problem.evaluate(q[dofs]))[:, free], tree.owner[dofs][free]
    still, needed = {index}, rank(J)
    for other in np.unique(owners).tolist():
        if not tree.carried[other] and rank(J[:, ~np.isin(owners, [*still, other])]) == needed:
            still.add(other)
    return frozenset(still)
