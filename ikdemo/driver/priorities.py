"""Goals of several priorities: each gets only the freedom that those before it leave.

The first priority is solved as if it were alone. Each later one then descends in the null space of those before.
A step there disturbs them only to second order, and a few Newton steps take that out before the step is judged.
"""

import numpy as np

from ..kinematics.rotations import Array
from ..problem.goals.loop import FIRST
from ..problem.problem import Evaluation, Problem
from ..solvers.solver import Solver
from . import strategy
from .descent import descend
from .elbows import Elbows
from .holding import Hold
from .line_search import Patience
from .restarts import restart
from .work import Found, Move, Work, unseen

_PATIENCE = Patience(most=150)
_SEEDS = 64
_LONGEST_LOOP_STEP = 0.2  # radians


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
        return now._replace(e=e, cost=np.einsum("...i,...i", e, e))

    def moved(self, q: Array, step: Array) -> Array:
        """The pose after a step and its correction; after a shorter one, if that cannot be corrected."""
        if self.task.has_loops:  # A long step could land in another way of assembling the loop.
            step = step / max(1.0, float(np.abs(step).max()) / _LONGEST_LOOP_STEP)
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
    if not solver.restarts or problem.within(here) or _must_stay(problem, start):
        return
    # The first priority may have taken a branch that leaves the others little. Look for one that suits them all.
    equals = problem.with_goals([goal.with_priority(1) for goal in problem.goals])
    best = yield from restart(equals, solver, Found.nothing(equals, q[None]), start[None], _SEEDS)
    other = problem.evaluate((yield from unseen(_in_order(problem, solver, best.q[0]))))
    if problem.within(other) or _clearly_better(problem, other, here):
        yield None
        yield Move(other, leap=True)


def _must_stay(problem: Problem, start: Array) -> bool:
    """Whether a leap is ruled out: in sight of obstacles, loops or planted feet, or as a shut loop is dragged."""
    task, at_start = problem.task, problem.evaluate(start)
    if task.continuous:
        return task.constrained or task.has_loops or task.stands
    loops = problem.stack.priorities == FIRST
    shut = (at_start.squares <= problem.stack.allowed)[loops].all()
    return bool(task.has_loops and shut and np.sqrt(at_start.cost) - problem.floor() < 0.5)


def _in_order(problem: Problem, solver: Solver, q: Array) -> Work[Array]:
    first, *later = sorted({goal.priority for goal in problem.goals})
    # In a drag, the priorities before the dragged goal's are met already.
    unmet = problem.evaluate(q).squares > problem.stack.allowed * solver.tolerance_fraction**2
    begin = problem.stack.priorities[unmet].min(initial=max(later, default=first))
    if begin == first:
        top = problem.with_goals([goal for goal in problem.goals if goal.priority == first])
        q = (yield from strategy.solve(top, solver, q[None])).q[0]
    for priority in (priority for priority in later if priority >= begin):
        below = Subordinate(problem, priority, q)
        elbows = Elbows(below, q[None]) if first == FIRST else None
        q = (yield from descend(below, solver, q[None], _PATIENCE, elbows)).q[0]
    return q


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
