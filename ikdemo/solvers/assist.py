"""Assist: what a careful engineer adds to a method before shipping it. It never swaps in another solver."""

import math
from collections import deque
from collections.abc import Generator, Iterator

import numpy as np

from ..kinematics import motion
from ..kinematics.rotations import Array
from .problem import Posed, Problem
from .solver import Solver

_LEAST_TRUST = 1e-7
_TRIAL_ITERATIONS = 60
_FAIR_START = 24  # iterations
_STRIDE = 4  # iterations
_LONGEST_HURRY = 0.1  # radians


class Stepper:
    """Takes a solver's steps: cuts back those that would not lessen the error, and extends those that crawl."""

    def __init__(self, problem: Problem, solver: Solver) -> None:
        self.problem, self.solver, self.trust = problem, solver, 1.0
        self._count = 0
        self._mark: Posed | None = None

    def improve(self, posed: Posed) -> Posed | None:
        """A better pose, or nothing if the solver has none to offer."""
        attempt = self.solver.step(self.problem, posed)
        trust = self.trust
        while trust > _LEAST_TRUST:
            new = self.problem.evaluate(attempt(trust))
            if new.cost < posed.cost * (1 - 1e-15):
                self.trust = min(1.0, 2 * trust)
                return self._hurried(new)
            if self.solver.closed_form or np.array_equal(new.q, posed.q):
                break
            trust /= 4
        self.trust = 1.0
        return None

    def _hurried(self, posed: Posed) -> Posed:
        """Near full stretch most methods creep the same way for thousands of iterations. So now and then, after
        a fair start, this goes on the way that the last few went for as long as the error keeps falling."""
        self._count += 1
        if self._count < _FAIR_START or self._count % _STRIDE:
            return posed
        problem, best = self.problem, posed
        if self._mark is not None:
            way = motion.between(problem.tree, self._mark.q, posed.q) / problem.units
            while np.abs(way).max() < _LONGEST_HURRY:
                further = problem.evaluate(problem.moved(posed.q, way))
                if not further.cost < best.cost:
                    break
                best, way = further, 2 * way
        self._mark = best if best is posed else None
        return best


class Progress:
    """Watches the length of e, to tell a solver that is slow from one that is getting nowhere."""

    def __init__(self, problem: Problem, posed: Posed) -> None:
        self.problem = problem
        self.errors = deque([math.sqrt(posed.cost)], maxlen=11)

    def note(self, posed: Posed) -> None:
        self.errors.append(math.sqrt(posed.cost))

    def stuck(self) -> bool:
        """Whether the last ten iterations gained next to nothing."""
        if len(self.errors) <= 10:
            return False
        gain, now = self.errors[0] - self.errors[-1], self.errors[-1]
        return gain < 0.003 * self.problem.slack or (
            gain < 1e-4 * now and gain < 1e-4 * (now - float(self.problem.floor()))
        )

    def flagging(self) -> bool:
        """Whether the last four gained so little that a method as quick as auto is in the wrong valley."""
        return len(self.errors) > 4 and self.errors[-1] > 0.9 * self.errors[-5]


def unlock(problem: Problem, solver: Solver, posed: Posed) -> Generator[None, None, Posed | None]:
    """Bends a stuck chain, out of sight, and lets the solver go on from there.

    Yields before each iteration, and returns as soon as a pose is clearly better than the stuck one.
    """
    error = math.sqrt(posed.cost)
    gap = error - float(problem.floor())
    first = True  # The first try is part of the iteration that found the lock.
    for bent, gain in _bent(problem, posed.q, gap):
        stepper, trial = Stepper(problem, solver), problem.evaluate(bent)
        progress = Progress(problem, trial)
        for _ in range(_TRIAL_ITERATIONS):
            if not first:
                yield
            first = False
            better = stepper.improve(trial)
            trial = better or trial
            if math.sqrt(trial.cost) < error - gain * gap:
                return trial
            progress.note(trial)
            if better is None or progress.stuck():
                break
    return None


def _bent(problem: Problem, q: Array, gap: float) -> Iterator[tuple[Array, float]]:
    """Poses to go on from, each with the share of the gap that it must close to be worth the move: a slight
    curl each way, and then, for a chain that is caught on its stops, a strong curl each way from mid-range."""
    bend = _bend(problem)
    slight = min(math.sqrt(12 * gap), 1.0)  # An even curl of Θ in all shortens a chain by about Θ²/24.
    for curl in (slight, -slight):
        yield problem.moved(q, curl * bend), 0.01
    middle = np.where(problem.limits.bounded & ~problem.linkage.locked, problem.limits.middle(), q)
    for curl in (math.pi, -math.pi):
        yield problem.tidy(problem.moved(middle, curl * bend), q), 0.1


def _bend(problem: Problem) -> Array:
    """A step that curls every chain evenly by one radian, and turns its root back to keep it pointing."""
    tree, moves = problem.tree, problem.linkage.moves
    lengths = np.where(moves, moves.sum(axis=0), 1).max(axis=1)
    each = np.where((tree.parents < 0) & (lengths > 1), -(lengths - 1) / (2 * lengths), 1 / lengths)
    step: Array = np.where(tree.slides | problem.linkage.locked, 0.0, each[tree.owner])
    step[tree.ball_dofs[:, ::2]] = 0.0
    return step
