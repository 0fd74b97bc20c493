"""The descent: one method's iterations from a start, with a line search, until the goal is met or nothing is gained.

It is written once for one pose, (dof,), and for a batch, (n, dof). In a batch each pass tries one step for every
row, and a row leaves when it is done; nothing that a row does depends on the others.
"""

import numpy as np

from ..kinematics.rotations import Array
from ..problem.problem import Problem
from ..solvers.solver import Solver
from . import rails
from .elbows import Elbows
from .line_search import LineSearch, Patience
from .rows import count
from .work import Found, Move, Work

_BATCH_NUMBERS = 12_000  # joints × rows in one batch: small enough for the processor's cache


def descend(
    problem: Problem, solver: Solver, starts: Array, patience: Patience, elbows: Elbows | None = None
) -> Work[Found]:
    """Runs a method on each row of a problem from that row's start, (n, dof). A single row's moves are shown.

    With `elbows`, each row's elbows keep their sides.
    """
    found, total = Found.nothing(problem, starts), len(starts)
    for rows in batches(problem, total) if total > 1 and solver.batched else range(total):
        yield from _descend(problem.rows(rows), solver, found, rows, patience, elbows)
    return found


def batches(problem: Problem, total: int) -> list[Array]:
    """The rows of a large batch, in parts of a size that numpy is quickest on."""
    parts = min(total, 1 + total * len(problem.tree.joints) // _BATCH_NUMBERS)
    return np.array_split(np.arange(total), parts) if total else []


def _descend(
    problem: Problem,
    solver: Solver,
    found: Found,
    rows: Array | int,
    patience: Patience,
    elbows: Elbows | None,
) -> Work[None]:
    now = problem.evaluate(found.q[rows].copy())
    search, attempt = LineSearch(now, solver.closed_form, patience), None
    if elbows:
        elbows.begin(rows, now)
    done = problem.within(now, solver.tolerance_fraction)
    while True:
        if leaving := count(done):
            if isinstance(rows, int) or leaving == len(rows):
                found.record(rows, problem, now, search.iterations)
                return
            found.record(rows[done], problem, now.rows(done), search.iterations[done])
            problem, now, rows, attempt = problem.rows(~done), now.rows(~done), rows[~done], None
            search.keep(~done)
        if attempt is None:
            yield None
            now = rails.slide(problem, now)
            attempt = solver.step(problem, now)
        new = search.judge(problem, now, problem.evaluate(attempt(search.trust)))
        if not count(search.ended):  # The same step is tried again, with less trust.
            done = search.ended
            continue
        if (
            elbows
            and (kept := elbows.kept(problem, rows, now, new, search.moved, solver.closed_form)) is not new
        ):
            # A step that only straightened the arm, and has been bent back, is no move.
            undone = (kept.cost != new.cost) & (now.cost**0.5 - kept.cost**0.5 < 3e-4 * problem.slack)
            new, search.moved = kept, search.moved & ~undone
        now, attempt = new, None
        if isinstance(rows, int):
            yield Move(now)
        done = problem.within(now, solver.tolerance_fraction) | search.gives_up(problem, now)
