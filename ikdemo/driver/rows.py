"""Choosing among poses row by row, for one pose or a batch alike."""

from collections.abc import Callable

import numpy as np

from ..kinematics.rotations import Array
from ..problem.problem import Evaluation, Problem


def count(where: Array | np.bool_) -> int:
    """For how many rows something is true."""
    return int(np.count_nonzero(where)) if where.ndim else 1 if where else 0


def chosen(where: Array, first: Evaluation, second: Evaluation) -> Evaluation:
    """`first` where that is true, and `second` elsewhere. `first` may be overwritten."""
    if 0 < (some := count(where)) < where.size:
        first.put(~where, second.rows(~where))
    return first if some else second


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
