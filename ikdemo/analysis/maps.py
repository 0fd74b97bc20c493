"""Maps of the plane round a planar rig, filled in from coarse to fine, a little at a time."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..driver.descent import descend
from ..driver.restarts import HASTY, restart
from ..driver.run import Run
from ..driver.work import Work
from ..errors import IKDemoError
from ..kinematics.rotations import Array
from ..kinematics.vec import ZERO
from ..problem.goals.position import Position
from ..problem.problem import Problem
from ..problem.task import Task
from ..solvers import auto
from ..solvers.table import refusal, solver_for

MAPS = ("reach", "iterations")
MOST_ITERATIONS = 256
PENDING, OUTSIDE, MISSED = -3, -2, -1  # cells that are not done, beyond the links' length, or not reached

_CELLS = {"reach": 128, "iterations": 64}
_SEEDS = 16


class Map:
    """`cells[row, column]` covers the square of half-width `radius` round `centre`, row 0 at the bottom.

    A reached cell holds the iterations that it took from the starting pose. In a reach map, which is about the
    rig and not the solver, it holds 0.
    """

    def __init__(self, kind: str, task: Task, start: Array) -> None:
        if not task.rig.tree.planar or not task.rig.movable(task.goals[0].effector):
            raise IKDemoError("Maps are for planar rigs with a tip that can move, such as 'snake' or 'arm'.")
        if task.has_loops:
            raise IKDemoError("Maps are for rigs with no closed loops. 'part' opens them.")
        self.kind, self.start = kind, task.rig.limits.pull_in(start) if task.settings.limits else start
        size, settings = _CELLS[kind], replace(task.settings, rest_weight=0.0)
        if kind == "reach":
            settings = replace(
                settings, solver="auto", assist=True, damping=False, tolerance=task.rig.extent / size
            )
        self.task = Task(
            task.rig,
            (Position(ZERO, task.goals[0].effector),),
            settings,
            pole=task.pole,
            **task.constraints(),
        )
        if refusal(solver_for(task), self.task) and kind == "iterations":
            raise IKDemoError(
                f"A map has position goals only, which {settings.solver} cannot take on this rig."
            )
        self._problem = Problem(self.task)
        bounds = self._problem.linkage.reach_bounds[settings.limits][0]
        self.centre, self.radius = bounds.centre, task.rig.extent
        self.inner, self.outer = bounds.inner, min(bounds.outer, 2 * self.radius)  # what the links can span
        self.cells = np.full((size, size), PENDING)
        self.progress = 0.0
        self._work = self._fill()

    @property
    def done(self) -> bool:
        """Whether every cell has been measured."""
        return self.progress >= 1

    def same_question(self, other: "Map") -> bool:
        """Whether the other map would come out the same, so that its work need not be done again."""
        mine, theirs = self.task, other.task
        knobs = (
            mine.settings.limits == theirs.settings.limits
            if self.kind == "reach"
            else mine.settings == theirs.settings
        )
        same = (self.kind, mine.rig, mine.goals, mine.pole) == (
            other.kind,
            theirs.rig,
            theirs.goals,
            theirs.pole,
        )
        same = same and mine.constraints() == theirs.constraints()
        return knobs and same and np.array_equal(self.start, other.start)

    def work(self, in_time: Callable[[], bool]) -> None:
        """Measures more cells, for as long as `in_time` says that there is time."""
        for _ in self._work:
            if not in_time():
                return

    def _fill(self) -> Work[None]:
        size = len(self.cells)
        known = np.zeros((size, size), dtype=bool)
        at_once = max(1, 2000 // len(self._problem.tree.joints)) if self.kind == "reach" else 1
        for stride in (8, 4, 2, 1):
            cells = np.argwhere(~known[::stride, ::stride]) * stride
            for first in range(0, len(cells), at_once):
                some = cells[first : first + at_once]
                xy = ((some[:, ::-1] + 0.5) * 2 / size - 1) * self.radius
                values = yield from self._measure(xy)
                for (row, column), value in zip(some, values):
                    self.cells[row : row + stride, column : column + stride] = value
                    known[row, column] = True
                self.progress = float(known.mean())
                yield None

    def _measure(self, offsets: Array) -> Work[Array]:
        # A cell that is partly within the links' span is measured at a place that is.
        cell, distances = 2 * self.radius / len(self.cells), np.hypot(*offsets.T)
        within = np.minimum(
            np.maximum(distances, self.inner + cell / 4), max(self.outer - cell / 4, self.inner)
        )
        points = self.centre + np.column_stack([offsets * (within / distances)[:, None], 0 * distances])
        first, *others = self._problem.goals
        problem = self._problem.with_goals([first.with_target(points), *others])
        values = np.full(len(points), OUTSIDE)
        rows = np.flatnonzero(np.abs(within - distances) < 2 * cell)
        if rows.size and self.kind == "reach":
            near = np.tile(self.start[problem.linkage.dofs], (len(rows), 1))
            values[rows] = yield from _reachable(problem.rows(rows).unseen(), near)
            return values
        for row in rows.tolist():
            run = Run(self.task, self.start, problem.rows(row))
            while not run.settled and run.iterations < MOST_ITERATIONS:
                run.iterate()
                yield None
            values[row] = run.iterations if run.reached else MISSED
        return values


def _reachable(problem: Problem, starts: Array) -> Work[Array]:
    """0 for each goal that auto reaches within a few restarts, and MISSED for the others."""
    found = yield from descend(problem, auto.SOLVER, starts, HASTY)
    rows = np.flatnonzero(~found.solved)
    found.take(
        rows, (yield from restart(problem.rows(rows), auto.SOLVER, found.rows(rows), starts[rows], _SEEDS))
    )
    return np.where(found.solved, 0, MISSED)
