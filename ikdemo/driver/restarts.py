"""Restarts: trying a method from other poses, to get out of a local minimum.

Every problem gets the same seeded starts in the same order, in groups. Its answer is the solution nearest its own
start, from the first group that has any. So it does not matter how many groups or problems are tried at once.
"""

from dataclasses import replace

import numpy as np

from ..kinematics import motion
from ..kinematics.rotations import Array
from ..problem.problem import Problem
from ..problem.relaxed import Relaxed
from ..problem.settings import MOST_SEEDS
from ..solvers.solver import Solver
from .descent import descend
from .line_search import Patience
from .work import Found, Move, Work, unseen

HASTY = Patience(most=60, hasty=True)
_TRY = HASTY._replace(unlocks=False)
_GROUP = 16  # seeds; also all that a goal gets which is out of reach
_GROUP_FROM_MIDDLE = 4  # From the middle of the ranges there is no posture to stay near, so fewer will do.


def restart(
    problem: Problem, solver: Solver, stalled: Found, near: Array, most: int = MOST_SEEDS
) -> Work[Found]:
    """The best poses that other starts give, for problems that `stalled` on their way from `near`, (n, dof)."""
    problem = problem.unseen()
    found = replace(stalled.rows(np.arange(len(near))), iterations=np.zeros(len(near), dtype=int))
    hopeless = np.broadcast_to(problem.out_of_reach(), len(near))
    # A joint that has wound up to its stop goes back a turn, and the arm keeps its posture.
    if (rows := np.flatnonzero(problem.limits.wound_up(stalled.q) & ~hopeless)).size:
        tries = yield from _tries(problem.rows(rows), solver, near[rows], near[rows])
        found.take(rows, tries, tries.solved)
    most = min(most, problem.seeds, max(2, 40_000 // len(problem.tree.joints)))
    from_middle = (near == problem.limits.middle()).all(axis=-1) & (problem.moves.shape[1] == 1)
    for group, these in ((_GROUP, ~from_middle), (_GROUP_FROM_MIDDLE, from_middle)):
        group, tried = min(group, most), 0
        while tried + group <= most:
            rows = np.flatnonzero(these & ~found.solved & (~hopeless | (tried < _GROUP)))
            if not rows.size:
                break
            # A few problems get several groups at once, since a small batch costs no less than one of sixteen.
            # Several limbs go one group at a time, since each group builds on the best pose so far.
            wanted = min(
                max(2 * _GROUP_FROM_MIDDLE, tried),
                64,
                256 // len(rows),
                (_GROUP if tried < _GROUP else most) - tried,
            )
            groups = max(1, wanted // group) if problem.moves.shape[1] == 1 else 1
            seeds = _seeds(
                problem, range(tried, tried + groups * group), stalled.q[rows], found.q[rows], near[rows]
            )
            each = rows.repeat(groups * group)
            tries = yield from _tries(problem.rows(each), solver, seeds.reshape(len(each), -1), near[each])
            _keep_best(problem, found, rows, tries, near[each], (len(rows), groups, group))
            tried += groups * group
    return found


def share_tolerances(
    problem: Problem, solver: Solver, found: Found, these: Array | bool = True
) -> Work[None]:
    """Where least squares has come so near that a pose inside every tolerance may exist, looks for that pose,
    for `these` rows."""
    rows = np.flatnonzero(these & ~found.solved & (found.cost <= 2 * problem.stack.allowed_cost))
    if rows.size and len(problem.goals) > 1:
        tries = yield from unseen(descend(Relaxed(problem.rows(rows)), solver, found.q[rows], _TRY))
        found.take(rows, tries, tries.solved)
        if len(found.q) == 1 and found.solved[0]:
            yield Move(problem.rows(0).evaluate(found.q[0]))


def _tries(problem: Problem, solver: Solver, starts: Array, near: Array) -> Work[Found]:
    """Descents that ignore the stops which a whole turn gets round, and then take the turn that is `near`."""
    limits, free = problem.limits, problem.unwound()
    tries = yield from unseen(descend(free, solver, starts, _TRY))
    yield from unseen(share_tolerances(free, solver, tries, problem.stack.uneven))
    if limits.whole_turns().any():
        tries.q = limits.nearest_turn(tries.q, near)
    return tries


def _keep_best(
    problem: Problem, found: Found, rows: Array, tries: Found, near: Array, shape: tuple[int, int, int]
) -> None:
    distance = ((motion.between(problem.tree, near, tries.q) / problem.units) ** 2).sum(axis=1)
    ranks = np.where(tries.solved, -1 / (1 + distance), tries.cost).reshape(shape)
    places = np.arange(len(near)).reshape(shape)
    for group in range(shape[1]):
        open_rows = np.flatnonzero(~found.solved[rows])
        best = tries.rows(places[open_rows, group, _first_least(ranks[open_rows, group])])
        best.iterations = tries.iterations.reshape(shape)[open_rows, group].max(axis=1)
        found.take(
            rows[open_rows], best, best.solved | (best.cost < (1 - 1e-6) * found.cost[rows[open_rows]])
        )


def _first_least(ranks: Array) -> Array:
    """The first of each row's least numbers, so that rounding does not choose between two that tie."""
    least = ranks.min(axis=1, keepdims=True)
    first: Array = (ranks <= least + 1e-6 * np.abs(least)).argmax(axis=1)
    return first


def spread_seeds(problem: Problem, count: int, solved: Array, near: Array) -> Array:
    """That many starts from all over the limits, (count, dof). Long rails stay near where they are when `solved`."""
    return np.asarray(_seeds(problem, range(count), solved[None], None, near[None])[0])


def _seeds(problem: Problem, numbers: range, stalled: Array, best: Array | None, near: Array) -> Array:
    """The starts of those numbers for each problem, as (n, seeds, dof).

    The very first is the pose that stalled, in case it was only slow. With several limbs, each limb keeps the best
    pose so far half of the time.
    """
    tree, limits, moves = problem.tree, problem.limits, problem.moves
    random, count = np.random.default_rng(0), max(numbers.stop, min(MOST_SEEDS, 40_000 // len(tree.joints)))
    seeds = limits.sample(random, count, problem.scale)[None, numbers]
    if tree.has_sliders:  # Most of a long rail is nowhere near the goal.
        long = tree.slides & (limits.upper - limits.lower > 4 * problem.scale)
        nearby = stalled[:, None] + 2 * problem.scale * random.uniform(-1, 1, (count, tree.dof))[numbers]
        seeds = limits.clamp(np.where(long, nearby, seeds))
    if best is not None and (limbs := moves.shape[1]) > 1:
        shaken = (random.random((count, limbs)) < 0.5) | (
            random.integers(limbs, size=(count, 1)) == np.arange(limbs)
        )
        seeds = np.where((~shaken[numbers] @ moves.T)[:, tree.owner], best[:, None], seeds)
    kept = problem.linkage.locked | ~moves[tree.owner].any(axis=1) & (not tree.mimics)
    if problem.untwists:
        kept[tree.first[problem.linkage.idle_twists]] = True
    seeds = np.where(kept, near[:, None], seeds)
    if numbers[0] == 0:
        seeds[:, 0] = stalled
    return seeds
