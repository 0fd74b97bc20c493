"""Assist: what a careful engineer adds to a method before shipping it. It never swaps in another solver."""

import math
from collections import deque
from collections.abc import Generator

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

    def locked(self) -> bool:
        """Whether the very first iteration gained so little that the chain may be straight. A goal that is being
        dragged starts a new run in every frame, so this cannot wait for ten."""
        if len(self.errors) != 2 or (gain := self.errors[0] - self.errors[1]) > 1e-3 * self.errors[1]:
            return False
        gap = self.errors[1] - float(self.problem.floor())
        return gap > self.problem.slack and gain < 1e-3 * gap

    def flagging(self) -> bool:
        """Whether the last four gained so little that a method as quick as auto is in the wrong valley."""
        return len(self.errors) > 4 and self.errors[-1] > 0.9 * self.errors[-5]


def bend_out(problem: Problem, posed: Posed) -> Posed | None:
    """Bends a straight chain out of its lock, if that brings it clearly nearer.

    The bend is a curl with the parts that J can see taken out, so to first order it moves no effector; to second
    order it shortens the chain, by about Θ²/24 for a curl of Θ in all.
    """
    error = math.sqrt(posed.cost)
    gap = error - float(problem.floor())
    curl = _curl(problem)
    _, sigma, directions = np.linalg.svd(problem.jacobian(posed) * (curl != 0), full_matrices=False)
    seen = directions[sigma > 0.03 * sigma[0]]
    unseen = curl - (seen @ curl) @ seen
    if (share := np.linalg.norm(unseen) / max(float(np.linalg.norm(curl)), 1e-300)) > 1e-3:
        curl = unseen / share
    size = min(math.sqrt(3 * max(gap, 0.0)), 0.5)
    bent = [problem.evaluate(problem.moved(posed.q, sign * size * curl)) for sign in (1, -1)]
    return next((pose for pose in bent if math.sqrt(pose.cost) < error - 0.005 * gap), None)


def unhook(problem: Problem, solver: Solver, posed: Posed) -> Generator[None, None, Posed | None]:
    """For a chain that is folded or caught on its stops: bends it each way, out of sight (a little; then from
    mid-range into a C; then into an S), and lets the solver go on from there.

    Yields before each iteration, and returns as soon as a pose is clearly better than the stuck one.
    """
    error, curl = math.sqrt(posed.cost), _curl(problem)
    gap = error - float(problem.floor())
    middle = np.where(problem.limits.bounded & ~problem.linkage.locked, problem.limits.middle(), posed.q)
    wave = 2 * np.abs(curl).max() * np.cos(np.linspace(0, math.pi, len(curl))) * (curl != 0)
    bends = [(posed.q, curl), (middle, math.pi * curl), (middle, math.pi * wave)]
    for start, bend in ((start, sign * bend) for start, bend in bends for sign in (1, -1)):
        stepper = Stepper(problem, solver)
        trial = problem.evaluate(problem.tidy(problem.moved(start, bend), posed.q))
        progress = Progress(problem, trial)
        for _ in range(_TRIAL_ITERATIONS):
            yield
            better = stepper.improve(trial)
            trial = better or trial
            if math.sqrt(trial.cost) < error - 0.05 * gap:
                return trial
            progress.note(trial)
            if better is None or progress.stuck():
                break
    return None


def _curl(problem: Problem) -> Array:
    """A step that curls every chain by about a radian, most in its middle, and turns its root back."""
    tree, moves = problem.tree, problem.linkage.moves
    counts = np.maximum(moves.sum(axis=0), 1)
    each = (moves * np.sin(np.pi * (moves.cumsum(axis=0) - 0.5) / counts) * 1.5 / counts).max(axis=1)
    each[(tree.parents < 0) & (moves & (counts > 1)).any(axis=1)] = -0.4
    step: Array = np.where(tree.slides | problem.linkage.locked, 0.0, each[tree.owner])
    step[tree.ball_dofs[:, ::2]] = 0.0
    return step
