"""The one loop that drives every solver. It owns the stopping rules, the status and assist.

A run's life is written as one generator, which yields just before each iteration. So a run can be left at any
iteration and taken up in the next frame, and knows that it has settled as soon as it has.
"""

import math
from collections.abc import Generator, Iterator
from typing import Literal

import numpy as np

from ..kinematics import motion
from ..kinematics.joint import LARGEST
from ..kinematics.rotations import Array
from . import assist, elbows, rails, rest, search
from .problem import Posed, Problem
from .settings import SOLVE_LIMIT, Task
from .solver import SolverFault, finite
from .table import solver_for

Status = Literal["reached", "running", "out_of_reach", "stalled"]

_MOST_ESCAPES = 12


class Run:
    """One solver working toward one set of goals from one starting pose."""

    def __init__(self, task: Task, start: Array, problem: Problem | None = None) -> None:
        self.task, self.solver = task, solver_for(task)
        self.problem = problem or Problem(task)
        self._whole = task.rig.limits.pull_in(start) if task.settings.limits else start
        self.posed = self.problem.evaluate(self._whole[self.problem.linkage.dofs])
        self.iterations = 0
        self.leaps = 0  # how often it has left for a solution that it found somewhere else
        self.drifting = False
        self.bend: elbows.Bend | None = None
        self.fault = ""  # why the solver was stopped, if it was
        self._life = self._live()
        self.settled = next(self._life, True) is True

    @property
    def q(self) -> Array:
        """The pose of the whole rig."""
        q = self._whole.copy()
        q[self.problem.linkage.dofs] = self.posed.q
        return q

    @property
    def reached(self) -> bool:
        return self.problem.arrived(self.posed)

    @property
    def beyond(self) -> bool:
        """Whether the lengths alone prove that a goal cannot be reached."""
        return bool((self.problem.shortfall() > self.problem.tolerance).any())

    @property
    def status(self) -> Status:
        if self.reached:
            return "reached"
        endless = self.iterations >= (SOLVE_LIMIT if self.task.settings.assist else 1)
        if (self.settled or self.drifting or endless) and self.beyond:
            return "out_of_reach"
        return "stalled" if self.settled or self.drifting else "running"

    def iterate(self) -> None:
        """Exactly one iteration. With assist off that is the printed formula, even at the goal."""
        self.iterations += 1
        try:
            if not self.settled:
                self.settled = next(self._life, True) is True
            elif not (self.task.settings.assist or self.fault) and self.problem.linkage.moves.any():
                self.posed = self._as_printed()
        except SolverFault as fault:
            self.settled, self.fault = (
                True,
                f"{self.solver.name} was stopped: {fault}. The pose stays as it was.",
            )

    def finish(self, most: int = SOLVE_LIMIT) -> None:
        while not self.settled and self.iterations < most:
            self.iterate()

    def _live(self) -> Iterator[None]:
        if not self.problem.linkage.moves.any():
            return
        if self.task.settings.assist:
            self.bend = elbows.bend_at_start(self.problem, self.posed)
        if self.solver.steered:
            yield from self._answer()
            return
        if self.solver.searches and (yield from self._descend(impatient=True)):
            yield from self._search()
        for _ in range(_MOST_ESCAPES):
            if not (yield from self._descend()) or not self.task.settings.assist:
                break
            escape = assist.bend_out(self.problem, self.posed)
            if escape:
                escape = self._keep_side(self.posed, escape)
            elif not self.solver.searches:
                escape = yield from assist.unhook(self.problem, self.solver, self.posed)
            if escape is None:
                break
            yield from self._leap_to(escape)
        if self.task.settings.rest_weight and not self.solver.closed_form:
            for q in rest.drift(self.task, self.q):
                self.drifting = True
                yield
                self._whole, self.posed = q, self.problem.evaluate(q[self.problem.linkage.dofs])
            self.drifting = False

    def _descend(self, impatient: bool = False) -> Generator[None, None, bool]:
        """Iterates until the goal is reached; returns True if it gave up where a better pose might exist."""
        problem, assisted = self.problem, self.task.settings.assist
        stepper, progress = assist.Stepper(problem, self.solver), assist.Progress(problem, self.posed)
        while not problem.arrived(self.posed, self.solver.aim):
            yield
            before = self.posed
            if assisted:
                slid = rails.slide(problem, before)
                new = stepper.improve(slid) or slid
            else:
                new = self._as_printed()
            progress.note(new)
            if assisted and progress.locked():
                new = assist.bend_out(problem, new) or new
            still = new is before or (not assisted and np.abs(new.q - before.q).max() < 1e-14)
            if (
                self.bend
                and not still
                and (self.bend.nearly_straight or self.iterations > 3 or self.solver.closed_form)
            ):
                new = self._keep_side(before, new)
            yield from self._walk_to(new)
            gives_up = impatient and (progress.flagging() or problem.wound_up(new.q))
            if still or gives_up or (assisted and progress.stuck()):
                return not self._at_best()
        return False

    def _answer(self) -> Iterator[None]:
        """A closed form is worked out once; with damping on it may take more iterations to get there."""
        yield
        if self.task.settings.assist:
            answer = self.problem.evaluate(self.solver.step(self.problem, self.posed)(1.0))
            if (kept := self._keep_side(self.posed, answer)) is not answer:
                answer = self.problem.evaluate(self.solver.step(self.problem, kept)(1.0))
                answer = self._keep_side(answer, answer)
            yield from self._walk_to(answer)
        else:
            self.posed = self._as_printed()
            yield from self._descend()

    def _keep_side(self, before: Posed, new: Posed) -> Posed:
        return elbows.keep_side(self.problem, self.bend, before, new) if self.bend else new

    def _search(self) -> Iterator[None]:
        """Looks for a better pose from other seeds, while the rig holds still."""
        here, problem = self.posed, self.problem
        row = problem.aimed_at(problem.positions[None], problem.orientations[None])
        start = here.q[None]
        found = search.Found(start.copy(), np.array([here.cost]), np.array([False]), np.array([0]))
        yield from search.restart(row, found, start, hold=True)
        gap = math.sqrt(here.cost) - float(problem.floor())
        # A miss that is a little smaller is no reason for an arm that is being dragged to turn itself over.
        worthwhile = max(0.1 * gap, 0.1 if self.bend and not problem.limits.at_stop(here.q).any() else 0.0)
        if found.solved[0] or math.sqrt(found.cost[0]) < math.sqrt(here.cost) - worthwhile:
            self.bend = None
            yield from self._leap_to(problem.evaluate(found.q[0]))

    def _leap_to(self, target: Posed) -> Iterator[None]:
        """An iteration of its own, which goes to a pose that was found some other way."""
        yield
        self.leaps += 1
        yield from self._walk_to(target)

    def _walk_to(self, target: Posed) -> Iterator[None]:
        """Goes there in this iteration, or in as many as the damping widths call for."""
        while self.task.settings.damping and (q := self._damped(target.q)) is not target.q:
            self.posed = self.problem.evaluate(q)
            yield
        self.posed = target

    def _damped(self, q: Array) -> Array:
        return motion.toward(self.problem.limits, self.posed.q, q, self.problem.widths, self.problem.reach)

    def _as_printed(self) -> Posed:
        """The method's own step, faults included, short of running off to numbers that mean nothing."""
        problem = self.problem
        q = finite(self.solver.step(problem, self.posed)(1.0))
        most = np.where(problem.tree.slides, LARGEST, 1e6)
        if (np.abs(q) > most).any():
            q = problem.limits.nearest_turn(q, np.where(np.abs(q) > most, 0.0, q))
            q = np.where(np.abs(q) > most, self.posed.q, q)
        return problem.evaluate(self._damped(q) if self.task.settings.damping else q)

    def _at_best(self) -> bool:
        """Whether the goal is reached, or no pose could be nearer."""
        return (
            self.reached or math.sqrt(self.posed.cost) - float(self.problem.floor()) < self.problem.slack / 10
        )
