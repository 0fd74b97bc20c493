"""Every solution of a problem: descents from many starts, converged tightly enough to tell their ends apart."""

from typing import NamedTuple

import numpy as np

from ..kinematics import motion
from ..kinematics.rotations import Array
from ..problem.problem import Problem
from ..solvers import auto
from . import compiled, rest, strategy
from .line_search import Patience
from .restarts import share_tolerances, spread_seeds
from .work import Work, unseen

EXACT = 1e-11  # of the scale, and radians
_SAME, _ROUGHLY_SAME = (
    1e-3,
    0.05,
)  # radians between two ends of one solution: exact ones, and ones within tolerance
_ROUND, _MOST_SEEDS = 96, 1536
_SURE = (
    3  # When each solution has been found this often, it is unlikely that another has not been found at all.
)
_PATIENCE = Patience(most=100, hasty=True, unlocks=False)


class Branches(NamedTuple):
    """Distinct solutions, nearest to the start first, each with the whole turns that bring it nearest."""

    q: Array  # (solutions, dof)
    iterations: Array  # (solutions,): of the descent that found each
    sampled: bool  # whether there are more: the rig has spare freedom, or too many branches to be sure of all


def all_solutions(problem: Problem, start: Array) -> Work[Branches]:
    """`branches` as poses of the whole rig, from one. With a rest weight, a sample goes on toward the rest pose."""
    task, dofs = problem.task, problem.linkage.dofs
    if not problem.linkage.movable:
        there = start[None][: int(problem.within(problem.evaluate(start[dofs])))]
        return Branches(there, np.zeros(len(there), dtype=int), False)
    found = yield from branches(problem, start[dofs])
    q, rows = np.tile(start, (len(found.q), 1)), np.arange(len(found.q))
    q[:, dofs] = found.q
    if task.settings.rest_weight and found.sampled:
        for row in rows:
            for pose in rest.drift(task, q[row]):
                q[row] = pose
                yield None
        rows = np.argsort(distance(problem, start[dofs], q[:, dofs]))
        rows = rows[_distinct(problem, q[rows][:, dofs], _ROUGHLY_SAME)[0]]
    return Branches(q[rows], found.iterations[rows], found.sampled)


def branches(problem: Problem, start: Array, sample: int = 16) -> Work[Branches]:
    """The solutions of one problem, whose goals are of one priority. `sample` is how many to give of a continuum."""
    problem = problem.unseen()
    own = yield from unseen(strategy.solve(problem, auto.SOLVER, start[None]))
    if problem.out_of_reach():
        return Branches(own.q[:0], own.iterations[:0], False)
    free = problem.unwound()
    fine, idle = free.with_tolerance(EXACT), _idle(problem)
    most = min(_MOST_SEEDS, max(8, 40_000 // len(problem.tree.joints)))
    seeds = np.where(idle, start, spread_seeds(problem, most, own.q[0], start))
    seeds[0] = own.q[0]
    q, iterations, exact = seeds[:0], own.iterations[:0], own.solved[:0]
    for first in range(0, most, _ROUND):
        tries = yield from compiled.descend(fine, seeds[first : first + _ROUND], _PATIENCE)
        sharp = (tries.squares * (problem.stack.lengths | problem.stack.angular)).max(axis=1) <= (
            10 * EXACT
        ) ** 2
        tries.solved = np.asarray((tries.squares <= problem.stack.allowed).all(axis=1))
        if not sharp.any():
            yield from unseen(share_tolerances(free, auto.SOLVER, tries))
        good = tries.solved
        q = np.vstack([q, problem.limits.nearest_turn(tries.q[good], start)])
        iterations, exact = np.append(iterations, tries.iterations[good]), np.append(exact, sharp[good])
        # Beside exact solutions, a pose that only comes within tolerance is a near miss, not one more.
        rows = np.flatnonzero(exact == exact.any())
        rows = rows[np.argsort(distance(problem, start, q[rows]), kind="stable")]
        kept, hits = _distinct(problem, q[rows], _SAME if exact.any() else _ROUGHLY_SAME)
        rows = rows[kept]
        spare = len(rows) > 1 and bool((ranks(problem, q[rows]) < (~idle).sum()).any())
        sure = hits.min() >= _SURE if hits.size else first >= 3 * _ROUND
        if (spare and len(rows) >= 2 * sample) or sure:
            break
    if spare:
        rows = rows[_spread(problem, q[rows], sample)]
    return Branches(q[rows], iterations[rows], spare or not (sure or not hits.size))


def distance(problem: Problem, start: Array, q: Array) -> Array:
    """How far the joints must move from a pose to each of some others: the length of the step, in radians."""
    lengths: Array = np.linalg.norm(motion.between(problem.tree, start + 0 * q, q) / problem.units, axis=-1)
    return lengths


def ranks(problem: Problem, q: Array) -> Array:
    """In how many independent ways the joints can move the goals, at each of some poses."""
    sigma = np.linalg.svd(problem.jacobian(problem.evaluate(q)) * ~problem.linkage.locked, compute_uv=False)
    return np.asarray((sigma > 1e-7).sum(axis=-1))


def general_rank(problem: Problem) -> int:
    """In how many ways the joints move one problem's goals, away from any singularity."""
    poses = problem.evaluate(problem.limits.sample(np.random.default_rng(0), 4, problem.scale))
    return int(ranks(problem.met_at(poses), poses.q).max())


def has_spare_freedom(problem: Problem) -> bool:
    """Whether some joints can move while every goal stays met."""
    return bool(general_rank(problem) < (~problem.linkage.locked).sum())


def _idle(problem: Problem) -> Array:
    """Which numbers of a pose make no other solution: the locked, and those that never move a goal."""
    J = problem.jacobian(problem.evaluate(problem.limits.sample(np.random.default_rng(0), 3, problem.scale)))
    idle: Array = problem.linkage.locked | (np.abs(J).max(axis=(0, 1)) < 1e-9)
    if problem.untwists:
        idle[problem.tree.first[problem.linkage.idle_twists]] = True
    return idle


def _apart(problem: Problem, one: Array, q: Array) -> Array:
    """`distance`, with whole turns counting for nothing."""
    return distance(problem, one, problem.linkage.no_limits.nearest_turn(q, one))


def _distinct(problem: Problem, q: Array, radius: float) -> tuple[Array, Array]:
    """The first of each group of poses that are within `radius`, and how many are in its group."""
    left, firsts, sizes = np.arange(len(q)), [], []
    while left.size:
        same = _apart(problem, q[left[0]], q[left]) < radius
        firsts.append(left[0])
        sizes.append(same.sum())
        left = left[~same]
    return np.array(firsts, dtype=int), np.array(sizes, dtype=int)


def _spread(problem: Problem, q: Array, count: int) -> Array:
    """Farthest-point sampling: the first pose, and then each time the one farthest from all that are chosen."""
    chosen, gaps = [0], _apart(problem, q[0], q)
    while len(chosen) < min(count, len(q)):
        chosen.append(int(gaps.argmax()))
        gaps = np.minimum(gaps, _apart(problem, q[chosen[-1]], q))
    return np.sort(chosen)
