"""What is tried, and in what order, to solve goals of one priority. `solve`, `solve_many` and the window share it.

1. A descent from the start.
2. For a method that restarts: other starts, and then a patient descent to the nearest pose.
   For any other, with assist on: bends out of a lock, each followed by a new descent.
"""

import numpy as np

from ..kinematics.rotations import Array
from ..problem.problem import Evaluation, Problem
from ..solvers.solver import Solver
from . import assist
from .descent import descend
from .elbows import Elbows
from .line_search import Patience
from .printed import descend_as_printed
from .restarts import HASTY, restart, share_tolerances
from .work import Found, Move, Work, unseen

_MOST_ESCAPES = 12
_LAST_DESCENT = 300  # iterations


def solve(problem: Problem, solver: Solver, starts: Array) -> Work[Found]:
    """Solves each row of a problem from that row's start, (n, dof). Only a batched method takes more than one."""
    assisted = problem.settings.assist
    elbows = Elbows(problem, starts) if assisted else None
    descent = descend if assisted else descend_as_printed
    found = yield from descent(problem, solver, starts, HASTY if solver.restarts else Patience(), elbows)
    if not _rough(problem, solver, found).size:
        return found
    if (
        elbows
    ):  # Unless there is a posture to keep, an exact answer elsewhere is better than one that scrapes by.
        unsolved = np.flatnonzero(~found.solved)
        these = np.full(len(starts), problem.stack.uneven or not solver.restarts)
        these[unsolved] |= elbows.nearby(unsolved)
        yield from share_tolerances(problem, solver, found, these)
    if solver.restarts:
        if may_leap(problem, found):
            yield from _restart(problem, solver, starts, found, elbows)
        if (rows := np.flatnonzero(~found.solved)).size:
            patience, kept = Patience(_LAST_DESCENT if assisted else np.inf), elbows and elbows.rows(rows)
            found.take(rows, (yield from descent(problem.rows(rows), solver, found.q[rows], patience, kept)))
        if assisted:
            yield from share_tolerances(problem, solver, found)
            yield from _polish(problem, solver, found)
    elif elbows:
        yield from _escape(problem, solver, found, elbows)
    return found


def may_leap(problem: Problem, found: Found) -> bool:
    """Whether the rig may leave for a pose found elsewhere: not through an obstacle while someone is watching,
    unless it is stuck inside one."""
    return not (
        problem.clear and problem.task.continuous and found.squares[0, -1] <= problem.stack.allowed[-1]
    )


def _rough(problem: Problem, solver: Solver, found: Found) -> Array:
    """The rows that are not within the solver's own fraction of the tolerance."""
    return np.flatnonzero((found.squares > problem.stack.allowed * solver.tolerance_fraction**2).any(axis=1))


def _polish(problem: Problem, solver: Solver, found: Found) -> Work[None]:
    """Goes on with the solutions that only just pass, and takes those that come well inside the tolerance."""
    rows = _rough(problem, solver, found)
    if (rows := rows[found.solved[rows]]).size:
        finer = yield from unseen(
            descend(problem.rows(rows), solver, found.q[rows], Patience(60, unlocks=False))
        )
        found.take(rows, finer, finer.solved)
        if len(found.q) == 1:
            yield Move(problem.rows(0).evaluate(found.q[0]))


def _improvable(problem: Problem, found: Found) -> Array:
    """Which problems are unsolved, and not yet as near as the lengths allow."""
    improvable: Array = ~found.solved & (np.sqrt(found.cost) - problem.floor() >= problem.slack / 10)
    return improvable


def _restart(
    problem: Problem, solver: Solver, starts: Array, found: Found, elbows: Elbows | None
) -> Work[None]:
    rows = np.flatnonzero(_improvable(problem, found))
    if not rows.size:
        return
    some, stalled = problem.rows(rows), found.rows(rows)
    other = yield from restart(some, solver, stalled, starts[rows])
    error = np.sqrt(stalled.cost)
    worthwhile = 0.1 * (error - some.floor())
    if (
        elbows
    ):  # A miss that is a little smaller is no reason for an arm that is being dragged to turn itself over.
        down, up = some.limits.step_bounds(stalled.q)
        worthwhile = np.maximum(
            worthwhile, 0.1 * (elbows.nearby(rows) & (np.minimum(-down, up) > 1e-7).all(axis=-1))
        )
    leaps = other.solved | (np.sqrt(other.cost) < error - worthwhile) & (problem.clear is None)
    if problem.clear:  # Any pose that is clear is better than one that is stuck inside something.
        leaps |= (stalled.squares[:, -1] > problem.stack.allowed[-1]) & (
            other.squares[:, -1] < stalled.squares[:, -1] / 2
        )
    found.take(rows, other, leaps)
    if elbows:
        elbows.forget(rows[leaps])
    if len(starts) == 1 and leaps[0]:
        yield None
        yield Move(problem.rows(0).evaluate(found.q[0]), leap=True)


def _escape(problem: Problem, solver: Solver, found: Found, elbows: Elbows) -> Work[None]:
    first = np.zeros(1, dtype=int)
    for _ in range(_MOST_ESCAPES):
        if not _improvable(problem, found)[0]:
            return
        stuck = problem.evaluate(found.q[0].copy())
        if escape := assist.bend_out(problem, stuck):
            escape = elbows.kept(problem, 0, stuck, escape, np.True_, True)
        elif may_leap(problem, found):
            escape = yield from _restart_from_bends(problem, solver, stuck)
        if escape is None:
            return
        yield None
        yield Move(escape, leap=True)
        found.take(first, (yield from descend(problem, solver, escape.q[None], Patience(), elbows)))


def _restart_from_bends(problem: Problem, solver: Solver, stuck: Evaluation) -> Work[Evaluation | None]:
    """For a chain that is folded or caught on its stops: the first pose, from one of six bends, that is clearly
    better than the stuck one."""
    error = float(np.sqrt(stuck.cost))
    clearly_better = error - 0.05 * (error - float(problem.floor()))
    for start in assist.bends(problem, stuck.q):
        trial = yield from unseen(
            descend(problem, solver, start[None], Patience(60, good_enough=clearly_better))
        )
        if trial.solved[0] or np.sqrt(trial.cost[0]) < clearly_better:
            return problem.evaluate(trial.q[0])
    return None
