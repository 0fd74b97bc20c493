"""The descent: one method's iterations from a start, with a line search, until the goal is met or nothing is gained.

It is written once for one pose, (dof,), and for a batch, (n, dof). In a batch each pass tries one step for every
row, and a row leaves when it is done; nothing that a row does depends on the others.
"""

from dataclasses import dataclass

import numpy as np

from ..kinematics import motion
from ..kinematics.rotations import Array
from ..problem.problem import Evaluation, Problem
from ..solvers.solver import Solver
from . import assist, rails
from .elbows import Elbows
from .rows import chosen, each
from .work import Found, Move, Work

_BATCH_NUMBERS = 12_000  # joints × rows in one batch: small enough for the processor's cache
_LEAST_TRUST = 1e-7
_FAIR_START = 24  # iterations before the first extrapolation
_STRIDE = 4  # iterations between extrapolations


@dataclass(frozen=True)
class Patience:
    """When a descent gives up. It always does when ten iterations gain next to nothing."""

    most: float = np.inf  # iterations
    hasty: bool = False  # also when it converges slowly, or winds a joint up: a restart will do better
    good_enough: float = -1.0  # a length of e at which to stop


@dataclass
class LineSearch:
    """What a descent remembers of each pose."""

    row: Array  # which of the caller's rows it is
    trust: Array  # how much of its own step the method may take next
    iterations: Array
    errors: Array  # ‖e‖ after each of the last eleven iterations, oldest first
    mark: Array  # the pose at the last extrapolation; NaN if that one gained

    def rows(self, index: Array) -> "LineSearch":
        """What is remembered of some poses of a batch."""
        return LineSearch(*(part[index] for part in vars(self).values()))


def descend(
    problem: Problem, solver: Solver, starts: Array, patience: Patience, elbows: Elbows | None = None
) -> Work[Found]:
    """Runs a method on each row of a problem from that row's start, (n, dof). A single row's moves are shown.

    With `elbows`, each row's elbows keep their sides.
    """
    found, count = Found.nothing(starts), len(starts)
    for rows in batches(problem, count) if count > 1 and solver.batched else map(np.array, range(count)):
        yield from _descend(problem.rows(rows), solver, found, rows, patience, elbows)
    return found


def batches(problem: Problem, count: int) -> list[Array]:
    """The rows of a large batch, in parts of a size that numpy is quickest on."""
    parts = min(count, 1 + count * len(problem.tree.joints) // _BATCH_NUMBERS)
    return np.array_split(np.arange(count), parts) if count else []


def _descend(
    problem: Problem, solver: Solver, found: Found, rows: Array, patience: Patience, elbows: Elbows | None
) -> Work[None]:
    now = problem.evaluate(found.q[rows].copy())
    if elbows:
        elbows.look(problem, rows, now)
    errors = np.full((*rows.shape, 11), np.inf)
    errors[..., -1] = now.cost**0.5
    search = LineSearch(rows, np.ones(rows.shape), np.zeros(rows.shape, dtype=int), errors, now.q * np.nan)
    done, attempt = problem.within(now, solver.tolerance_fraction), None
    while True:
        if leaving := np.count_nonzero(done):
            out = search.row[done]
            found.q[out], found.cost[out], found.iterations[out] = (
                now.q[done],
                now.cost[done],
                search.iterations[done],
            )
            found.solved[out] = problem.within(now)[done]
            if leaving == done.size:
                return
            problem, now, search, attempt = problem.rows(~done), now.rows(~done), search.rows(~done), None
        if attempt is None:
            yield None
            now = rails.slide(problem, now)
            attempt = solver.step(problem, now)

        # The line search. A step that does not lessen the error is tried again with a quarter of the trust.
        new = problem.evaluate(attempt(search.trust[()]))
        better = ended = new.cost < now.cost * (
            1 - 1e-15
        )  # `ended`: whose iteration this was the last try of
        if np.count_nonzero(better) == better.size:
            search.trust = np.minimum(2 * search.trust, 1.0)
        else:
            hopeless = solver.closed_form | (search.trust < 4 * _LEAST_TRUST) | (new.q == now.q).all(axis=-1)
            ended = better | hopeless
            search.trust = np.where(
                ended, np.where(better, np.minimum(2 * search.trust, 1.0), 1.0), search.trust / 4
            )
            if not np.count_nonzero(ended):
                done = ended
                continue
            new = chosen(better, new, now)
        search.iterations = search.iterations + ended
        new, moved = _assisted(problem, search, now, new, better, ended)
        if elbows:
            new = elbows.kept(
                problem, search.row, now, new, moved, early=search.iterations <= 3 * (not solver.closed_form)
            )
        now, attempt = new, None
        if not rows.ndim:
            yield Move(now)
        done = problem.within(now, solver.tolerance_fraction) | (
            ended & (~moved | _gives_up(problem, search, now, patience))
        )


def _assisted(
    problem: Problem, search: LineSearch, before: Evaluation, new: Evaluation, better: Array, ended: Array
) -> tuple[Evaluation, Array]:
    """The poses after an iteration's extrapolation or bend, where one is due; and which poses have moved."""
    if np.count_nonzero(due := better & (search.iterations >= _FAIR_START)):
        due = due & (search.iterations % _STRIDE == 0)
        way = motion.between(problem.tree, np.where(np.isnan(search.mark), new.q, search.mark), new.q)
        cost, new = (
            new.cost,
            _extrapolated(problem, new, way / problem.units, due & ~np.isnan(search.mark[..., 0])),
        )
        search.mark = np.where(
            due[..., None], np.where((new.cost < cost)[..., None], np.nan, new.q), search.mark
        )
    error = new.cost**0.5
    shifted = np.concatenate([search.errors[..., 1:], error[..., None]], axis=-1)
    search.errors = (
        shifted
        if np.count_nonzero(ended) == ended.size
        else np.where(ended[..., None], shifted, search.errors)
    )
    # A goal that is being dragged starts a new descent in every frame, so a straight chain cannot wait for ten
    # iterations to show that it is locked.
    gain = search.errors[..., -2] - error
    if np.count_nonzero(locked := ended & (search.iterations == 1) & (gain <= 1e-3 * error)):
        gap = error - problem.floor()
        locked = locked & (gap > problem.slack) & (gain < 1e-3 * gap)
        cost, new = (
            new.cost,
            each(problem, new, locked, lambda one, pose, _: assist.bend_out(one, pose) or pose),
        )
        better = better | (new.cost < cost)
    return new, better


def _extrapolated(problem: Problem, now: Evaluation, way: Array, going: Array) -> Evaluation:
    """Near full stretch most methods creep the same way for thousands of iterations. So this goes on the `way` that
    the last few went, twice as far each time, for as long as the error keeps falling."""
    q, best = now.q, now
    while np.count_nonzero(going := going & (np.abs(way).max(axis=-1) < 0.1)):
        further = problem.evaluate(problem.moved(q, way))
        going = going & (further.cost < best.cost)
        best, way = chosen(going, further, best), 2 * way
    return best


def _gives_up(problem: Problem, search: LineSearch, now: Evaluation, patience: Patience) -> Array:
    oldest, error = search.errors[..., 0], search.errors[..., -1]
    over: Array = (search.iterations >= patience.most) | (error < patience.good_enough)
    if patience.hasty:
        converging_slowly = error > 0.9 * search.errors[..., -5]
        return over | converging_slowly | wound_up(problem, now.q)
    gain = oldest - error
    if np.count_nonzero(gain < 1e-4 * error):
        over = over | (gain < 1e-4 * (error - problem.floor()))
    return over | (gain < 0.003 * problem.slack)


def wound_up(problem: Problem, q: Array) -> Array | bool:
    """Whether a joint that can face every way is at a stop, with no joint to spare that could take over."""
    limits = problem.limits
    if not limits.winding.size or problem.tree.dof > len(problem.stack.owners):
        return False
    return np.asarray(((q <= limits.lower) | (q >= limits.upper))[..., limits.winding].any(axis=-1))
