"""Goals of several priorities: each gets only the freedom that those before it leave.

The first priority is solved as if it were alone. Each later one then descends in the null space of those before.
A step there disturbs them only to second order, and a few Newton steps take that out before the step is judged.
"""

import numpy as np

from ..kinematics.rotations import Array
from ..problem.problem import Evaluation, Problem
from ..solvers.solver import Solver
from . import strategy
from .descent import descend
from .holding import Hold
from .line_search import Patience
from .restarts import restart
from .work import Found, Move, Work, unseen

_PATIENCE = Patience(most=150)
_SEEDS = 64


class Subordinate(Problem):
    """The goals of one priority, with those before it held as they are at a pose."""

    def __init__(self, problem: Problem, priority: int, q: Array) -> None:
        vars(self).update(
            vars(problem.with_goals([goal for goal in problem.goals if goal.priority <= priority]))
        )
        self._hold = Hold(problem.with_goals([goal for goal in problem.goals if goal.priority < priority]), q)
        self._own = self.stack.priorities == priority

    def evaluate(self, q: Array) -> Evaluation:
        now = super().evaluate(q)
        e = now.e * (self.stack.owners @ self._own)
        return now._replace(e=e, cost=e @ e)

    def moved(self, q: Array, step: Array) -> Array:
        """The pose after a step and its correction; after a shorter one, if that cannot be corrected."""
        for _ in range(5):
            if restored := self._hold.restored(super().moved(q, step)):
                return restored.q
            step = step / 4
        return q

    def within(self, now: Evaluation, fraction: float = 1.0) -> Array:
        return np.asarray((now.squares <= self.stack.allowed * fraction**2)[self._own].all())

    def floor(self) -> Array:
        floor: Array = np.sqrt(self.shortfall() ** 2 @ (self.stack.weights * self._own))
        return floor


def solve(problem: Problem, solver: Solver, start: Array) -> Work[None]:
    """Solves one problem from one start, (dof,)."""
    q = yield from _in_order(problem, solver, start)
    here = problem.evaluate(q)
    if not solver.restarts or problem.within(here):
        return
    # The first priority may have taken a branch that leaves the others little. Look for one that suits them all.
    equals = problem.with_goals([goal.changed(priority=1) for goal in problem.goals])
    best = yield from restart(equals, solver, Found.nothing(equals, q[None]), start[None], _SEEDS)
    other = problem.evaluate((yield from unseen(_in_order(problem, solver, best.q[0]))))
    if problem.within(other) or _clearly_better(problem, other, here):
        yield None
        yield Move(other, leap=True)


def _in_order(problem: Problem, solver: Solver, q: Array) -> Work[Array]:
    first, *later = sorted({goal.priority for goal in problem.goals})
    top = problem.with_goals([goal for goal in problem.goals if goal.priority == first])
    found = yield from strategy.solve(top, solver, q[None])
    for priority in later:
        found = yield from descend(Subordinate(problem, priority, found.q[0]), solver, found.q, _PATIENCE)
    pose: Array = found.q[0]
    return pose


def _clearly_better(problem: Problem, other: Evaluation, here: Evaluation) -> bool:
    """Whether `other` is much the nearer at some priority, and as near at all before it."""
    stack = problem.stack
    for priority in np.unique(stack.priorities):
        own = stack.priorities == priority
        new, old = (
            np.sqrt(np.maximum(now.squares, stack.allowed)[own] @ stack.weights[own]) for now in (other, here)
        )
        if new < old - 0.1 or new > old + problem.slack / 100:
            return bool(new < old)
    return False
