"""The poses that a solver has passed through, kept for a rig with two free joints so that they can be drawn."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..kinematics.rotations import Array
from ..solvers.support.construction import Construction, Start, Triangle, Turn
from .run import Run

_MOST_LEGS = 800


class Leg(NamedTuple):
    """A straight move between two values of the free joints, each (2,)."""

    iteration: int
    start: Array
    end: Array
    leap: bool  # whether it is a move to another start, and no step of the method


class Way:
    """A leg for each iteration, or for each joint that a sweep moves. A very long way loses its middle."""

    def __init__(self) -> None:
        self.legs: list[Leg] = []

    def iterate(self, run: Run, number: int) -> None:
        """Makes the run's next iteration, and notes where it went."""
        problem, before, leaps = run.problem, run.now.q, run.leaps
        listener = problem.trace
        records: list[Construction] = []
        if run.solver.kinds is not None:  # Only geometric methods go joint by joint.
            problem.trace = records.append
        run.iterate()
        problem.trace = listener
        if listener:
            for record in records:
                listener(record)
        leap, free = run.leaps > leaps, ~problem.linkage.locked
        corners = [before]
        for record in records:
            if isinstance(record, Start):
                corners = [before]
            elif isinstance(record, Turn | Triangle) and free[first := problem.tree.first[record.joint]]:
                corners.append(corners[-1].copy())
                corners[-1][first] = record.values[0]
        if leap or np.abs(corners[-1] - run.now.q).max() > 1e-9:  # The sweep was not taken as it stood.
            corners = [before, run.now.q]
        for start, end in pairwise(corners):
            if (start != end).any():
                self.legs.append(Leg(number, start[free], end[free], leap))
        while len(self.legs) > _MOST_LEGS:
            del self.legs[_MOST_LEGS // 2]

    def rewind(self, iterations: int) -> None:
        """Forgets the legs made after that many iterations."""
        while self.legs and self.legs[-1].iteration > iterations:
            self.legs.pop()
