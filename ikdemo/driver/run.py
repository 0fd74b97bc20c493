"""A run: one solver working toward one set of goals from one starting pose, an iteration at a time.

Its life is one generator, which pauses just before each iteration. So a run can be left at any iteration and taken
up in the next frame, and knows that it has settled as soon as it has.
"""

from collections.abc import Iterator
from typing import Literal

import numpy as np

from ..kinematics import motion
from ..kinematics.rotations import Array
from ..problem.problem import Evaluation, Problem
from ..problem.settings import SOLVE_LIMIT
from ..problem.task import Task
from ..solvers.solver import SolverFault
from ..solvers.table import solver_for
from . import priorities, rest, strategy
from .elbows import Elbows
from .line_search import Patience
from .printed import descend_as_printed, step_as_printed
from .work import Move, Work

Status = Literal["reached", "running", "out_of_reach", "stalled"]


class Run:
    """`start` is a pose of the whole rig. `problem` is the task's, for a caller that has made it already."""

    def __init__(self, task: Task, start: Array, problem: Problem | None = None) -> None:
        self.task, self.solver = task, solver_for(task)
        self.problem = problem or Problem(task)
        self._whole = task.rig.limits.pull_in(start) if task.settings.limits else start
        self.now = self.problem.evaluate(self._whole[self.problem.linkage.dofs])
        self.iterations = 0
        self.leaps = 0  # how often it has left for a pose that it found from another start
        self.drifting = False  # toward the rest pose
        self.fault = ""  # why the solver was stopped, if it was
        self._life = self._live()
        self.settled = next(self._life, True) is True

    @property
    def q(self) -> Array:
        """The pose of the whole rig."""
        q = self._whole.copy()
        q[self.problem.linkage.dofs] = self.now.q
        return q

    @property
    def reached(self) -> bool:
        """Whether every goal, of every priority, is within its tolerance."""
        return bool(self.problem.within(self.now))

    @property
    def status(self) -> Status:
        """`out_of_reach` only where the lengths prove it; `stalled` where it stopped short with no such proof."""
        if self.reached:
            return "reached"
        endless = self.iterations >= (SOLVE_LIMIT if self.task.settings.assist else 1)
        if (self.settled or self.drifting or endless) and self.problem.out_of_reach():
            return "out_of_reach"
        return "stalled" if self.settled or self.drifting else "running"

    @property
    def reason(self) -> str:
        """What stands in the way of a goal that it has given up on, in words; empty if nothing does."""
        return "" if self.status in ("reached", "running") else self.problem.obstruction(self.now)

    def iterate(self) -> None:
        """Exactly one iteration. With assist off that is the printed formula, even at the goal."""
        self.iterations += 1
        try:
            if not self.settled:
                self.settled = next(self._life, True) is True
            elif not (self.task.settings.assist or self.fault) and self.problem.linkage.movable:
                self.now = step_as_printed(self.problem, self.solver, self.now)
        except SolverFault as fault:
            self.settled = True
            self.fault = f"{self.solver.name} was stopped: {fault}. The pose stays as it was."

    def finish(self, most: int = SOLVE_LIMIT) -> None:
        """Iterates until it has settled, or has made `most` iterations."""
        while not self.settled and self.iterations < most:
            self.iterate()

    def _live(self) -> Iterator[None]:
        for move in self._work() if self.problem.linkage.movable else ():
            if move is None:
                yield
            else:
                self.leaps += move.leap
                yield from self._walk_to(move.to)
        if self.task.settings.rest_weight and not self.solver.closed_form and self._whole.size:
            for q in rest.drift(self.task, self.q):
                self.drifting = True
                yield
                self._whole, self.now = q, self.problem.evaluate(q[self.problem.linkage.dofs])
            self.drifting = False

    def _work(self) -> Work[object]:
        problem, solver, start = self.problem, self.solver, self.now.q
        if solver.uses_pole:
            return self._closed_form()
        if len(problem.stack.levels) == 1:
            return strategy.solve(problem, solver, start[None])
        if problem.settings.assist:
            return priorities.solve(problem, solver, start)
        return descend_as_printed(problem, solver, start[None], Patience())

    def _closed_form(self) -> Work[None]:
        """An answer that depends on the pole is worked out once, even at the goal."""
        problem, solver, start = self.problem, self.solver, self.now
        yield None
        if not problem.settings.assist:
            yield Move(step_as_printed(problem, solver, start))
            yield from descend_as_printed(problem, solver, self.now.q[None], Patience())
            return
        elbows, answer = Elbows(problem, start.q[None]), problem.evaluate(solver.step(problem, start)(1.0))
        elbows.begin(0, start)
        if (kept := elbows.kept(problem, 0, start, answer, np.True_, True)) is not answer:
            answer = problem.evaluate(solver.step(problem, kept)(1.0))
            answer = elbows.kept(problem, 0, answer, answer, np.True_, True)
        yield Move(answer)

    def _walk_to(self, target: Evaluation) -> Iterator[None]:
        """Goes there in this iteration, or in as many as the damping widths call for. Part of the way
        would open a loop or cut a corner, so with those it relies on the step's own cap."""
        problem = self.problem
        while problem.settings.damping and not (
            self.task.has_loops or self.task.constrained or self.task.stands
        ):
            q = motion.toward(problem.limits, self.now.q, target.q, problem.widths, problem.scale)
            if q is target.q:
                break
            self.now = problem.evaluate(q)
            yield
        # Work on one priority measures only that priority's goals.
        self.now = target if len(problem.stack.levels) == 1 else problem.evaluate(target.q)
