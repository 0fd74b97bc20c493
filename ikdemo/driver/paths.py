"""Solving a path as a whole: choosing the branch, and the whole turns, that carry it to its end.

Where none does, the branch that goes furthest is taken, and the choice is made again at the row where it ends.
Of all ways to cover the rows with branches, that one has the fewest jumps.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..kinematics.rotations import Array
from ..problem.problem import Problem
from ..problem.settings import MOST_SEEDS, SOLVE_LIMIT
from ..problem.task import Task
from ..solvers.table import solver_for
from .branches import branches, distance, general_rank
from .descent import batches
from .jumps import Jump, find_jumps, joint_moves
from .run import Run
from .tracking import Track, Tracker
from .work import Work

_SMOOTH = math.radians(10)  # A branch with no longer step than this is better than a nearer one with.
_SEEDS_AFTER_A_MISS = 48  # The row before has had them all, and this one is likely to be missed too.
_SAMPLE = 24  # branches of a rig with spare freedom


class Path(NamedTuple):
    """A solved path of n rows."""

    q: Array  # (n, dof): poses of the whole rig
    status: Array  # (n,)
    error: Array  # (n,): in the rig's units
    iterations: Array  # (n,)
    angle_error: Array  # (n,): radians
    jumps: list[Jump]
    fault: str  # why the solver was stopped, if it was


def chooses_branches(task: Task) -> bool:
    """Whether a path is solved as a whole under these settings, and not each row from the one before."""
    settings, priorities = task.settings, {goal.priority for goal in task.goals}
    return solver_for(task).batched and settings.assist and not settings.damping and len(priorities) == 1


def solve_path(
    task: Task,
    start: Array,
    keep_branch: bool = False,
    most: int = SOLVE_LIMIT,
    tick: Callable[[int], None] = lambda row: None,
) -> Work[Path]:
    """Solves a task of which some goals are a batch, one for each row, from a pose of the whole rig.

    Only auto, with assist on, damping off and goals of one priority, chooses among branches. Anything else solves
    each row from the one before. With `keep_branch`, the first row is the start's own answer. `most` bounds the
    iterations of one row, and `tick` hears of each row that is worked on, which may be more than once.
    """
    problem, settings = Problem(task), task.settings
    (total,), dofs = max(goal.batch for goal in task.goals), problem.linkage.dofs
    chooses = chooses_branches(task) and most == SOLVE_LIMIT and problem.linkage.movable
    q, iterations = np.empty((total, len(start))), np.zeros(total, dtype=int)
    status, fault = np.full(total, "reached", dtype="U12"), ""
    row, last, tracker = 0, start, None
    while row < total:
        one = problem.rows(row)
        one.seeds = _SEEDS_AFTER_A_MISS if row and status[row - 1] != "reached" else MOST_SEEDS
        run = Run(replace(task, goals=one.goals), last, one)
        while not run.settled and run.iterations < most:
            yield None
            run.iterate()
        q[row], iterations[row], status[row], fault = run.q, run.iterations, run.status, fault or run.fault
        tick(row)
        rows = 1
        if chooses and run.reached and row + 1 < total:
            if tracker is None:
                rest = (
                    None
                    if not settings.rest_weight
                    else 0 * run.now.q
                    if task.rest is None
                    else task.rest[dofs]
                )
                tracker = Tracker(problem, general_rank(one), rest, not keep_branch, tick)
            step = joint_moves(problem.tree, last[dofs], run.now.q, problem.scale)
            stays = (step <= tracker.allowed[row - 1]).all() if row else keep_branch
            track = yield from _best(tracker, row, total, run.now.q, last[dofs], bool(stays))
            rows = len(track.q)
            q[row : row + rows], q[row : row + rows, dofs] = q[row], track.q
            iterations[row + 1 : row + rows] = track.iterations[1:]
        row += rows
        last = q[row - 1]
    errors = np.empty((2, total))
    for some in batches(problem, total):
        errors[:, some] = problem.errors(problem.rows(some).evaluate(q[some][:, dofs]).squares)
    return Path(q, status, errors[0], iterations, errors[1], find_jumps(task.rig, q, task.goals), fault)


def _best(tracker: Tracker, row: int, total: int, own: Array, near: Array, stays: bool) -> Work[Track]:
    """The best track from a row. `own` is that row's answer from the pose `near`; if the rig `stays`, it is the only
    one to start from, since another would cost a jump."""
    problem, onward = tracker.problem, range(row, total)

    def steps(track: Track) -> Array:
        return np.asarray(
            joint_moves(problem.tree, track.q[:-1], track.q[1:], problem.scale).max(axis=1, initial=0.0)
        )

    def rank(track: Track) -> tuple[int, bool, float]:
        return (
            -len(track.q),
            steps(track).max(initial=0.0) > _SMOOTH,
            float(distance(problem, near, track.q[0])),
        )

    def best_of(tracks: list[Track]) -> Track:
        return min((tracker.placed(track, near) for track in tracks), key=rank)

    def will_do(track: Track) -> bool:
        """Whether it reaches the end, as smoothly as rows this far apart allow."""
        return len(track.q) == len(onward) and (
            not rank(track)[1] or bool(np.median(steps(track)) > _SMOOTH / 2)
        )

    def starts(q: Array) -> list[Track]:
        return [Track(pose[None], np.zeros(1)) for pose in q]

    if stays:
        (track,) = yield from tracker.extend(starts(own[None]), onward)
        return best_of([track])
    found = yield from branches(problem.rows(row), near, _SAMPLE)
    first = starts(found.q if len(found.q) else own[None])
    best = best_of((yield from tracker.extend(first[:1], onward)))
    if first[1:] and not (will_do(best) and np.allclose(best.q[0], first[0].q[0])):
        best = best_of([best, *(yield from tracker.extend(first[1:], onward))])
    # With spare freedom the branches at the first row were only a sample. So start from the hardest place too.
    for steer in (True, False, True) if found.sampled and len(best.q) > 1 else ():
        if will_do(best):
            break
        hard = row + (len(best.q) if len(best.q) < len(onward) else int(steps(best).argmax()) + 1)
        there = (yield from branches(problem.rows(hard), best.q[hard - row - 1], _SAMPLE)).q
        if not len(there):
            break
        back = yield from tracker.extend(starts(there), range(hard, row - 1, -1), steer)
        if arrived := [track.reversed() for track in back if len(track.q) > hard - row]:
            best = best_of([best, *(yield from tracker.extend(arrived, range(hard, total), steer))])
    return best
