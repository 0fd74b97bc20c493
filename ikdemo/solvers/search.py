"""auto for many poses at once: other starting poses for one goal, or one start for many goals.

Rows advance together in numpy, and each leaves the batch when it arrives or stops gaining.
"""

from collections.abc import Generator
from dataclasses import dataclass

import numpy as np

from ..kinematics import motion
from ..kinematics.rotations import Array
from . import auto, rails
from .linear import pressed
from .problem import Problem

_BATCH_NUMBERS = 12_000  # joints × rows in one batch: small enough for the processor's cache
_MOST_SEEDS = 400
_SEEDS_OUT_OF_REACH = 16


@dataclass
class Found:
    """The best pose so far for each of a row of goals."""

    q: Array
    cost: Array
    solved: Array
    iterations: Array

    def keep_better(self, rows: Array, other: "Found") -> None:
        better = other.solved | (other.cost < self.cost[rows])
        for mine, theirs in ((self.q, other.q), (self.cost, other.cost), (self.solved, other.solved)):
            mine[rows[better]] = theirs[better]
        self.iterations[rows] += other.iterations


def descend(problem: Problem, starts: Array, patient: bool = False) -> Generator[None, None, Found]:
    """Runs auto on each row of a problem from that row's start. Yields before each iteration.

    An impatient run gives up on a row whose error has all but stopped falling; a patient one goes on to the
    nearest pose.
    """
    count = len(starts)
    found = Found(
        starts.copy(), np.full(count, np.inf), np.zeros(count, dtype=bool), np.zeros(count, dtype=int)
    )
    for rows in batches(problem, count):
        yield from _descend_batch(problem, found, rows, patient)
    return found


def batches(problem: Problem, count: int) -> list[Array]:
    return (
        np.array_split(np.arange(count), min(count, 1 + count * len(problem.tree.joints) // _BATCH_NUMBERS))
        if count
        else []
    )


def _descend_batch(every: Problem, found: Found, rows: Array, patient: bool) -> Generator[None, None, None]:
    problem, q = every.rows(rows), found.q[rows]
    gain, patience, most = (1 - 1e-7, 10, 300) if patient else (0.8, 4, 60)
    mark, idle = np.full(len(rows), np.inf), np.zeros(len(rows), dtype=int)
    caution, last = np.ones(len(rows)), mark
    for iteration in range(most + 1):
        posed = rails.slide(problem, problem.evaluate(q))
        q = posed.q
        cost, solved = posed.cost, problem.within(posed, auto.SOLVER.aim)
        better = solved | (cost < found.cost[rows])
        found.q[rows[better]], found.cost[rows[better]] = q[better], cost[better]
        gained = cost < gain * mark
        mark, idle = np.where(gained, cost, mark), np.where(gained, 0, idle + 1)
        caution = np.where(cost < last, np.maximum(caution / 2, 1.0), caution * 8)
        going = ~solved & (idle < patience) & (iteration < most)
        if iteration and not patient:
            going &= ~problem.wound_up(q)
        found.solved[rows], found.iterations[rows] = solved, iteration
        if not going.any():
            return
        yield
        J, e = problem.jacobian(posed), posed.e
        if not going.all():
            rows, q, J, e, cost, mark, idle, caution = (
                each[going] for each in (rows, q, J, e, cost, mark, idle, caution)
            )
            problem = every.rows(rows)
        last = cost
        q = problem.moved(
            q, _step(J, e, auto.DAMPING * caution * np.minimum(cost, 4 * np.sqrt(cost)), problem.room(q))
        )


def _step(J: Array, e: Array, lam: Array, room: tuple[Array, Array] | None) -> Array:
    """One round of the active set, for the rows that need it."""
    if room is None:
        return auto.damped(J, e, lam)
    down, up = room
    free = ~pressed(J, e, down, up)
    step = auto.damped(J * free[:, None], e, lam)
    inside: Array = np.minimum(np.maximum(step, down), up)
    over = inside != step
    again = np.flatnonzero(over.any(axis=1))
    if again.size:
        J, fixed, free = J[again], (inside * over)[again], (free & ~over)[again]
        rest = auto.damped(J * free[:, None], e[again] - (J @ fixed[..., None])[..., 0], lam[again])
        inside[again] = np.minimum(np.maximum(fixed + rest, down[again]), up[again])
    return inside


def restart(
    problem: Problem, found: Found, near: Array, most: int = _MOST_SEEDS, hold: bool = False
) -> Generator[None, None, None]:
    """Tries more and more seeds for each goal that is not solved, and keeps the solution nearest to `near`.

    With `hold`, the first seed is the pose found so far, in case it was only slow.
    """
    random, tried = np.random.default_rng(0), 0
    hopeless = (problem.shortfall() > problem.tolerance).any(axis=-1)
    most = min(most, max(2, 40_000 // len(problem.tree.joints)))
    if (problem.limits.whole_turns() & problem.limits.bounded).any():
        # A joint that has wound up to its stop goes back a turn, and the arm keeps its posture.
        rows = np.flatnonzero(~found.solved & ~hopeless)
        tries = yield from descend(problem.rows(rows).unwound(), near[rows])
        tries.q = problem.limits.nearest_turn(tries.q, near[rows])
        found.keep_better(rows, tries)
    while tried < most:
        rows = np.flatnonzero(~found.solved & (~hopeless | (tried < _SEEDS_OUT_OF_REACH)))
        if not rows.size:
            return
        # Few goals get many seeds each, since a small batch costs no less than one of sixteen.
        seeds = min(max(1, tried // 2, min(16, 256 // len(rows))), most - tried, 64)
        each = rows.repeat(seeds)
        starts = _seeds(problem, random, found.q[each], near[each])
        if hold and not tried:
            starts[::seeds] = found.q[rows]
        tried += seeds
        tries = yield from descend(problem.rows(each).unwound(), starts)
        if problem.limits.whole_turns().any():
            tries.q = problem.limits.nearest_turn(tries.q, near[each])
        distance = ((motion.between(problem.tree, near[each], tries.q) / problem.units) ** 2).sum(axis=1)
        ranks = np.where(tries.solved, -1 / (1 + distance), tries.cost).reshape(-1, seeds)
        best = ranks.argmin(axis=1) + seeds * np.arange(len(rows))
        spent = tries.iterations.reshape(-1, seeds).max(axis=1)
        found.keep_better(rows, Found(tries.q[best], tries.cost[best], tries.solved[best], spent))


def _seeds(problem: Problem, random: np.random.Generator, best: Array, near: Array) -> Array:
    """Random poses. With several goals, each limb keeps the best pose so far half of the time."""
    seeds = problem.limits.sample(random, len(best), problem.reach)
    if problem.tree.has_sliders:  # Most of a long rail is nowhere near the goal.
        long = problem.tree.slides & (problem.limits.upper - problem.limits.lower > 4 * problem.reach)
        nearby = best + 2 * problem.reach * random.uniform(-1, 1, best.shape)
        seeds = problem.limits.clamp(np.where(long, nearby, seeds))
    moves = problem.linkage.moves
    if moves.shape[1] > 1:
        shaken = random.random((len(best), moves.shape[1])) < 0.5
        shaken[np.arange(len(best)), random.integers(moves.shape[1], size=len(best))] = True
        seeds = np.where((~shaken @ moves.T)[:, problem.tree.owner], best, seeds)
    kept = problem.linkage.locked.copy()
    if problem.untwists:
        kept[problem.tree.first[problem.linkage.idle_twists]] = True
    return np.where(kept, near, seeds)
