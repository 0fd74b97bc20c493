"""Solvers measured on the same seeded goals, from the same starting pose."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..driver import compiled
from ..driver.loops import shut
from ..driver.run import Run
from ..errors import IKDemoError
from ..kinematics import motion, rotations
from ..kinematics.reach import ReachBounds
from ..kinematics.rotations import Array
from ..problem.goals.goal import Goal
from ..problem.problem import Problem
from ..problem.task import Task

_FAR_GOALS = 8
_REDRAWS = 200  # of a pose that collides
_SETTLING, _WATCHED = 300, 20  # iterations


@dataclass(frozen=True)
class Score:
    """Medians and means are over all goals, reached or not. Angles are degrees."""

    solver: str
    success: float  # the share of goals reached
    iterations: float  # median
    mean_iterations: float
    milliseconds: float  # median
    total_rotation: float  # mean of: how far each joint ends from its start, summed
    largest_rotation: float  # mean of: the furthest that any joint ends from its start
    outer_share: float  # how much of all that rotation is in the outer half of the joints
    kink: float  # mean of: the largest difference between the rotations of two neighbouring joints
    jitter: float  # the largest joint move in an iteration, long after a goal went out of reach; mean


def posed_goals(task: Task, count: int, seed: int) -> Problem:
    """A row of goal sets that can be reached: the effectors of random poses, clear and inside the limits."""
    problem = Problem(task)
    if not task.has_loops:
        random = np.random.default_rng(seed)
        poses = problem.limits.sample(random, count, problem.scale)
        rows = np.arange(count)
        for _ in range(_REDRAWS if problem.clear else 0):
            if not (rows := rows[problem.evaluate(poses[rows]).squares[:, -1] > 0]).size:
                break
            poses[rows] = problem.limits.sample(random, rows.size, problem.scale)
    elif found := [q for start in task.rig.sample(count, seed) if (q := shut(task, start)) is not None]:
        poses = np.resize(found, (count, task.rig.tree.dof))[:, problem.linkage.dofs]
    else:
        raise IKDemoError("No pose was found that shuts this rig's loops. Change a length, or remove a loop.")
    return problem.met_at(problem.evaluate(poses))


def even_goals(task: Task, count: int, seed: int) -> Problem:
    """A row of goals spread evenly over the disc or ball that the links' lengths allow, whatever the limits."""
    problem, random = posed_goals(task, count, seed), np.random.default_rng(seed)
    dimensions = 2 if problem.tree.planar else 3

    def spread(goal: Goal, bounds: ReachBounds) -> Array:
        directions = random.normal(size=(count, 3)) * (np.arange(3) < dimensions)
        outer = min(bounds.outer, task.rig.extent)
        return _at(
            bounds,
            directions,
            random.uniform(bounds.inner**dimensions, outer**dimensions, count) ** (1 / dimensions),
        )

    return _with_positions(problem, spread)


def _with_positions(problem: Problem, points: Callable[[Goal, ReachBounds], Array]) -> Problem:
    bounds = problem.linkage.reach_bounds[True]
    return problem.with_goals(
        [
            goal if goal.angular or not goal.batch else goal.with_target(points(goal, bounds[at]))
            for goal, at in zip(problem.goals, problem.effector_of)
        ]
    )


def _at(bounds: ReachBounds, directions: Array, distances: Array) -> Array:
    points: Array = (
        bounds.centre + directions * (distances / np.maximum(rotations.length(directions), 1e-150))[:, None]
    )
    return points


def score(label: str, task: Task, start: Array, goals: Problem, tick: Callable[[], None]) -> Score:
    """`tick` is called once for each goal."""
    task = replace(task, settings=replace(task.settings, rest_weight=0.0))
    problem = Problem(task).with_goals(goals.goals)
    tree, rows = problem.tree, []
    children = np.flatnonzero(tree.parents >= 0)
    depths = np.zeros(len(tree.joints))
    for child in children:
        depths[child] = depths[tree.parents[child]] + 1
    outer = (1 + np.sign(depths - depths.max() / 2)) / 2
    for index in range(_count(goals)):
        began = time.perf_counter()
        origin, end, *outcome = _solved(task, start, problem.rows(index))
        seconds = time.perf_counter() - began
        step = _short_way(problem, origin, end)
        turned = np.degrees(motion.sizes(tree, step, np.inf))
        signed = np.degrees(step) if tree.planar and tree.one_each and not tree.has_sliders else turned
        kink = np.abs(signed[children] - signed[tree.parents[children]]).max(initial=0.0)
        rows.append((*outcome, seconds * 1000, turned.sum(), turned.max(), turned @ outer, kink))
        tick()
    reached, iterations, milliseconds, total, largest, far_out, kinks = np.array(rows, dtype=float).T
    return Score(
        label,
        success=float(reached.mean()),
        iterations=float(np.median(iterations)),
        mean_iterations=float(iterations.mean()),
        milliseconds=float(np.median(milliseconds)),
        total_rotation=float(total.mean()),
        largest_rotation=float(largest.mean()),
        outer_share=float(far_out.sum() / total.sum()) if total.any() else 0.0,
        kink=float(kinks.mean()),
        jitter=_jitter(task, start, problem),
    )


def _solved(task: Task, start: Array, problem: Problem) -> tuple[Array, Array, bool, int]:
    """The linkage's first and last poses, whether the goals were reached, and the iterations."""
    if task.engine == "numba":
        origin = problem.limits.pull_in(start[problem.linkage.dofs])
        found = compiled.solve(problem, origin[None])
        return origin, found.q[0], bool(found.solved[0]), int(found.iterations[0])
    run = Run(task, start, problem)
    origin = run.now.q
    run.finish()
    return origin, run.now.q, run.reached, run.iterations


def _count(problem: Problem) -> int:
    return max(goal.batch or (1,) for goal in problem.goals)[0]


def _short_way(problem: Problem, start: Array, end: Array) -> Array:
    """The step between two poses; a joint that has spun whole turns gets no blame for them."""
    return motion.between(problem.tree, start, problem.limits.nearest_turn(end, start))


def _jitter(task: Task, start: Array, problem: Problem) -> float:
    distances = np.linspace(1.25, 3, min(_FAR_GOALS, _count(problem))) * task.rig.extent
    far = _with_positions(
        problem.rows(np.arange(len(distances))),
        lambda goal, bounds: _at(bounds, goal.target - bounds.centre, distances),
    )
    moves = []
    for index in range(len(distances)):
        run = Run(task, start, far.rows(index))
        run.finish(_SETTLING)
        for _ in range(_WATCHED):
            before = run.now.q
            run.iterate()
            moves.append(
                motion.sizes(problem.tree, _short_way(problem, before, run.now.q), problem.scale).max()
            )
    return float(np.degrees(np.mean(moves)))
