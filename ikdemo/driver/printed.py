"""Assist off: each method as it is printed, faults included."""

import numpy as np

from ..kinematics import motion
from ..kinematics.joint import LARGEST
from ..kinematics.rotations import Array
from ..problem.problem import Evaluation, Problem
from ..solvers.solver import Solver, finite
from .line_search import Patience
from .work import Found, Move, Work


def step_as_printed(problem: Problem, solver: Solver, now: Evaluation) -> Evaluation:
    """The method's own step, short of running off to numbers that mean nothing."""
    q = finite(solver.step(problem, now)(1.0))
    most = np.where(problem.tree.slides, LARGEST, 1e6)
    if (np.abs(q) > most).any():
        q = problem.limits.nearest_turn(q, np.where(np.abs(q) > most, 0.0, q))
        q = np.where(np.abs(q) > most, now.q, q)
    if problem.settings.damping:
        q = motion.toward(problem.limits, now.q, q, problem.widths, problem.scale)
    return problem.evaluate(q)


def descend_as_printed(
    problem: Problem, solver: Solver, starts: Array, patience: Patience, elbows: object = None
) -> Work[Found]:
    """Steps from each of `starts`, (n, dof), until the goal is met or the pose stops changing, which may be never."""
    found = Found.nothing(problem, starts)
    for row, start in enumerate(starts):
        now = problem.evaluate(start)
        errors = [float(now.cost) ** 0.5]
        while not problem.within(now, solver.tolerance_fraction):
            yield None
            before, now = now, step_as_printed(problem, solver, now)
            yield Move(now)
            errors = [*errors[-4:], float(now.cost) ** 0.5]
            converging_slowly = len(errors) > 4 and errors[-1] > 0.9 * errors[0]
            if np.abs(now.q - before.q).max() < 1e-14 or (patience.hasty and converging_slowly):
                break
        found.record(row, problem, now, 0)
    return found
