"""Holding goals as they are while spare freedom is spent on something else."""

import numpy as np

from ..kinematics.rotations import Array
from ..problem.goals.loop import FIRST
from ..problem.problem import Evaluation, Problem
from ..solvers.auto import damped
from ..solvers.linear import active_set


class Hold:
    """The goals of a problem at one pose: those that are met stay met, and the others get no worse."""

    def __init__(self, problem: Problem, q: Array) -> None:
        self.problem = problem
        now, allowed = problem.evaluate(q), problem.stack.allowed
        met = now.squares <= allowed
        # Aiming a little inside the present error of a goal that is met keeps it clear of its tolerance.
        self._residual = now.e * (problem.stack.owners @ np.where(met, 0.99, 1.0))
        self._most = np.where(
            met, np.maximum(now.squares, allowed / 4), (np.sqrt(now.squares) + problem.slack / 10) ** 2
        )
        loops = met & (problem.stack.priorities == FIRST) & problem.stack.lengths  # These are shut tight.
        self._residual = self._residual * (problem.stack.owners @ ~loops)
        self._most = np.where(loops, np.minimum(allowed, 1e-7**2), self._most)

    def restored(self, q: Array) -> Evaluation | None:
        """A pose near q in which the goals are held, by Newton's method; nothing if five steps find none."""
        problem = self.problem
        for _ in range(6):
            now = problem.evaluate(q)
            if (now.squares <= self._most).all():
                return now
            step = active_set(
                damped, problem.jacobian(now), now.e - self._residual, problem.step_bounds(q), 1e-8
            )
            q = problem.moved(q, step)
        return None
