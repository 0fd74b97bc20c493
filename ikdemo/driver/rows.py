"""Choosing among poses row by row, for one pose or a batch alike."""

from collections.abc import Callable

import numpy as np

from ..kinematics.rotations import Array
from ..problem.problem import Evaluation, Problem


def chosen(where: Array, first: Evaluation, second: Evaluation) -> Evaluation:
    """`first` where that is true, and `second` elsewhere. `first` may be overwritten."""
    count = np.count_nonzero(where)
    if 0 < count < where.size:
        first.put(~where, second.rows(~where))
    return first if count else second


def each(
    problem: Problem, now: Evaluation, where: Array, change: Callable[[Problem, Evaluation, int], Evaluation]
) -> Evaluation:
    """`now`, with a change that takes one pose made to the rows `where`. The change is also told which row it has."""
    if now.q.ndim == 1:
        return change(problem, now, 0) if where else now
    if (rows := np.flatnonzero(where)).size:
        now = now.rows(np.arange(len(now.q)))
        for row in rows.tolist():
            now.put(row, change(problem.rows(row), now.rows(row), row))
    return now
