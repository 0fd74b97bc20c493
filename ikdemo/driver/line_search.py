"""The line search, which judges each step of a descent, and the rules for giving up.

For one pose each number here is a numpy scalar, and for a batch an array with one for each row.
"""

from collections import deque
from typing import Any, NamedTuple

import numpy as np

from ..kinematics import motion
from ..kinematics.rotations import Array
from ..problem.problem import Evaluation, Problem
from . import assist
from .rows import chosen, count, each

_LEAST_TRUST = 1e-7
_FAIR_START = 24  # iterations before the first extrapolation
_STRIDE = 4  # iterations between extrapolations


class Patience(NamedTuple):
    """When a descent gives up. One that is not hasty does so when ten iterations gain next to nothing."""

    most: float = np.inf  # iterations
    hasty: bool = (
        False  # it gives up when it converges slowly or winds a joint up, since a restart will do better
    )
    good_enough: float = -1.0  # a length of e at which to stop
    unlocks: bool = True  # whether a straight chain is bent out of its lock; a restart has no need


class LineSearch:
    """Takes a step that lessens the error, and asks for one that does not again, with a quarter of the trust."""

    def __init__(self, start: Evaluation, closed_form: bool, patience: Patience) -> None:
        self._patience = patience
        self._least_trust = 1.0 if closed_form else 4 * _LEAST_TRUST  # A closed form has no shorter step.
        self.trust: Any = 0 * start.cost + 1
        self.iterations: Any = 0 * start.cost
        self.errors = deque(
            [start.cost**0.5], maxlen=11
        )  # ‖e‖ after each of the last iterations, oldest first
        self.ended = self.moved = (
            start.cost < 0
        )  # whether the last try ended an iteration, and in a better pose
        self._mark = start.q * np.nan  # the pose at the last extrapolation; NaN if that one gained
        self._tries = 0

    def keep(self, rows: Array) -> None:
        """Forgets all but some rows of a batch."""
        self.trust, self.iterations, self._mark = self.trust[rows], self.iterations[rows], self._mark[rows]
        self.errors = deque((errors[rows] for errors in self.errors), maxlen=11)

    def judge(self, problem: Problem, now: Evaluation, tried: Evaluation) -> Evaluation:
        """The pose to go on from, after a step from `now` has led to `tried`."""
        self._tries += 1
        self.moved = self.ended = better = tried.cost < now.cost * (1 - 1e-15)
        if count(better) == better.size:
            self.trust = self.trust + self.trust * (self.trust < 1)
        else:
            self.ended = better | (self.trust <= self._least_trust) | (tried.q == now.q).all(axis=-1)
            self.trust = np.minimum(
                self.trust * np.where(better, 2, np.where(self.ended, np.inf, 1 / 4)), 1.0
            )
            if not count(self.ended):
                return now
            tried = chosen(better, tried, now)
        self.iterations = self.iterations + self.ended
        if self._tries >= _FAIR_START:
            tried = self._extrapolate(problem, tried)
        self._remember(tried.cost**0.5)
        return (
            self._unlock(problem, tried) if self._patience.unlocks and count(self.iterations == 1) else tried
        )

    def gives_up(self, problem: Problem, now: Evaluation) -> Any:
        """Whether an iteration has just ended which should be the last."""
        patience, errors, error = self._patience, self.errors, self.errors[-1]
        over = ~self.moved | (self.iterations >= patience.most) | (error < patience.good_enough)
        if patience.hasty:
            if len(errors) > 4:
                over = over | (error > 0.9 * errors[-5])  # converging slowly, as in a local minimum
            if problem.limits.winding.size and problem.tree.dof <= len(problem.stack.owners):
                over = over | problem.limits.wound_up(now.q)  # with no joint to spare that could take over
        elif len(errors) > 10:
            gain = errors[0] - error
            over = over | (gain < 0.003 * problem.slack)
            if count(gain < 1e-4 * error):
                over = over | (gain < 1e-4 * (error - problem.floor()))
        return over & self.ended

    def _remember(self, error: Array) -> None:
        older: list[Any] = [np.inf, *self.errors] if count(self.ended) < self.ended.size else []
        self.errors.append(error)
        if older:  # A row that is still in mid-iteration keeps its history as it was.
            kept = older[-len(self.errors) :]
            self.errors = deque(
                np.where(self.ended, self.errors, np.array(np.broadcast_arrays(*kept))), maxlen=11
            )

    def _extrapolate(self, problem: Problem, now: Evaluation) -> Evaluation:
        """Near full stretch most methods creep the same way for thousands of iterations. So now and then this goes
        on the way that the last few went, twice as far each time, for as long as the error keeps falling."""
        due = self.moved & (self.iterations >= _FAIR_START) & (self.iterations % _STRIDE == 0)
        if not count(due):
            return now
        marked = ~np.isnan(self._mark)
        way = motion.between(problem.tree, np.where(marked, self._mark, now.q), now.q) / problem.units
        going, best = due & marked[..., 0], now
        while count(going := going & (np.abs(way).max(axis=-1) < 0.1)):
            further = problem.evaluate(problem.moved(now.q, way * going[..., None]))
            going = going & (further.cost < best.cost)
            best, way = chosen(going, further, best), 2 * way
        mark = np.where((best.cost < now.cost)[..., None], np.nan, now.q)
        self._mark = np.where(due[..., None], mark, self._mark)
        return best

    def _unlock(self, problem: Problem, now: Evaluation) -> Evaluation:
        """Bends a chain whose very first iteration gained so little that it may be straight. A goal that is being
        dragged starts a new descent in every frame, so this cannot wait for ten."""
        error, gain = self.errors[-1], self.errors[-2] - self.errors[-1]
        if not count(locked := self.ended & (self.iterations == 1) & (gain <= 1e-3 * error)):
            return now
        gap = error - problem.floor()
        locked = locked & (gap > problem.slack) & (gain < 1e-3 * gap)
        if problem.clear and now.q.ndim == 1 and locked and problem.clear.clearance.contacts(now.frames):
            # One that the error still pulls on is not straight, but pressed against something.
            locked = locked & (np.linalg.norm(now.e @ problem.jacobian(now)) < 0.05 * error)
        bent = each(problem, now, locked, lambda one, pose, _: assist.bend_out(one, pose) or pose)
        self.moved = self.moved | (bent.cost < now.cost)
        return bent
