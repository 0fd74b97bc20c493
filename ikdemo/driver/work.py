"""Solving as work that can be put down between iterations, and what it finds.

Work is a generator. It yields None just before each iteration, so the window can leave it when a frame's time is
spent; and a `Move` whenever there is a new pose to show.
"""

from collections.abc import Generator
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

import numpy as np

from ..kinematics.rotations import Array
from ..problem.problem import Evaluation, Problem

T = TypeVar("T")


class Move(NamedTuple):
    """A pose to show."""

    to: Evaluation
    leap: bool = False  # it was found from another start, not by going on from the pose before


Work = Generator[Move | None, None, T]


@dataclass
class Found:
    """The best pose so far for each of n problems."""

    q: Array  # (n, dof)
    cost: Array  # (n,): ‖e‖²
    squares: Array  # (n, goals): the squared length of each goal's error
    solved: Array  # (n,)
    iterations: Array  # (n,)

    @staticmethod
    def nothing(problem: Problem, starts: Array) -> "Found":
        """Each row of a problem at its start, not yet tried."""
        n = len(starts)
        return Found(
            starts.copy(),
            np.zeros(n) + np.inf,
            np.empty((n, len(problem.goals))),
            np.zeros(n, bool),
            np.zeros(n, int),
        )

    def record(self, rows: Array | int, problem: Problem, now: Evaluation, iterations: Array | int) -> None:
        """Notes where the descents of some rows have ended."""
        self.q[rows], self.cost[rows], self.squares[rows] = now.q, now.cost, now.squares
        self.solved[rows], self.iterations[rows] = problem.within(now), iterations

    def rows(self, index: Array) -> "Found":
        """A copy of some rows."""
        return Found(*(part[index] for part in vars(self).values()))

    def take(self, rows: Array, other: "Found", better: Array | slice = slice(None)) -> None:
        """Counts the iterations of further work on some rows, and takes its poses where they are `better`."""
        for name in ("q", "cost", "squares", "solved"):
            getattr(self, name)[rows[better]] = getattr(other, name)[better]
        self.iterations[rows] += other.iterations


def unseen(work: Work[T]) -> Work[T]:
    """The same work, while the rig that is shown holds still."""
    while True:
        try:
            if next(work) is None:
                yield None
        except StopIteration as stop:
            result: T = stop.value
            return result


def finished(work: Work[T]) -> T:
    """The result of work, done at once."""
    try:
        while True:
            next(work)
    except StopIteration as stop:
        result: T = stop.value
        return result
