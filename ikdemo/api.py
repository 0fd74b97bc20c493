"""The solve functions: the solvers as a library."""

import warnings
from collections.abc import Iterable
from dataclasses import fields, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import shortcut
from .arguments import Goals, Options, checked_times, goal_batches, one_set_of_goals, starting_poses, task_of
from .driver import compiled, paths, strategy
from .driver.branches import all_solutions
from .driver.run import Run
from .driver.speeds import slowed, too_fast
from .driver.work import finished
from .errors import IKDemoError
from .kinematics.rig import Rig
from .kinematics.rotations import Array
from .problem.constraints.obstacles import Obstacle
from .problem.problem import Problem
from .problem.settings import SOLVE_LIMIT
from .problem.task import Task
from .results import Solution, Solutions
from .solvers.table import solver_for


def solve(
    rig: Rig,
    goal: Goals,
    start: ArrayLike | None = None,
    solver: str = "auto",
    tolerance: float | None = None,
    angle_tolerance: float = 1e-3,
    *,
    limits: bool = True,
    damping: bool = False,
    assist: bool = True,
    max_iterations: int = SOLVE_LIMIT,
    locked: Iterable[str] = (),
    rest: ArrayLike | None = None,
    avoid: Iterable[Obstacle] = (),
    avoid_self: bool = False,
    engine: str = "numpy",
) -> Solution:
    """Finds a pose that meets a goal. One that is not reached is a status, not an error.

    Args:
        rig: From `chain` or `load`.
        goal: For the tip, 2 or 3 coordinates or a 4×4 transform; or a mapping from link names to those; or a
            `Position`, `Orientation`, `Axis` or `LookAt`, or a list of those.
        start: The pose to start from, (dof,); by default the middle of each range.
        solver: The method's name.
        tolerance: The distance that counts as reached, in the rig's units; by default 1e-4 of the reach, less any
            travel.
        angle_tolerance: The angle that counts as reached, in radians.
        limits: Whether the joints' limits hold.
        damping: Whether each joint's turn in one iteration is capped by its damping width.
        assist: False runs the method as it is printed, faults included.
        max_iterations: The most that it may make.
        locked: The names of joints that keep their start values.
        rest: A pose, (dof,), that spare freedom goes toward.
        avoid: Obstacles that every link keeps clear of: `Sphere`, `Box` and `Floor`.
        avoid_self: Whether the links also keep clear of each other.
        engine: "numba" is auto, compiled, for hinges and sliders with position and orientation goals. It needs the
            extra named fast.
    """
    options = Options(
        solver,
        tolerance,
        angle_tolerance,
        limits,
        damping,
        assist,
        max_iterations,
        locked,
        rest,
        avoid,
        avoid_self,
        engine,
    )
    if engine == "numba" and (quick := shortcut.solve(rig, goal, start, options)):
        return quick
    task = task_of(rig, options, one_set_of_goals(rig, goal))
    found = _solved(task, _one_start(task, start, "solve")[None], max_iterations)
    return Solution(
        found.q[0],
        found.status[0].item(),
        float(found.error[0]),
        int(found.iterations[0]),
        float(found.angle_error[0]),
        found.reason[0],
    )


def solve_many(
    rig: Rig,
    goals: Goals,
    start: ArrayLike | None = None,
    solver: str = "auto",
    tolerance: float | None = None,
    angle_tolerance: float = 1e-3,
    *,
    limits: bool = True,
    damping: bool = False,
    assist: bool = True,
    max_iterations: int = SOLVE_LIMIT,
    locked: Iterable[str] = (),
    rest: ArrayLike | None = None,
    avoid: Iterable[Obstacle] = (),
    avoid_self: bool = False,
    engine: str = "numpy",
) -> Solutions:
    """`solve` for each of n goals, with the same answers. auto works on all of them together, which is far quicker.

    Args:
        goals: (n, 2), (n, 3) or (n, 4, 4), or a mapping from link names to those; or a list of n things that
            `solve` takes; or goals whose numbers have n rows, as in `[Position(points), Axis("z", (0, 0, -1))]`.
        start: One pose for all, (dof,), or one for each, (n, dof).

    The other arguments are those of `solve`.
    """
    options = Options(
        solver,
        tolerance,
        angle_tolerance,
        limits,
        damping,
        assist,
        max_iterations,
        locked,
        rest,
        avoid,
        avoid_self,
        engine,
    )
    parts = goal_batches(rig, goals)
    task = task_of(rig, options, parts[0][1])
    count, starts = sum(len(rows) for rows, _ in parts), starting_poses(task, start)
    if starts.shape[:-1] not in ((), (count,)):
        raise IKDemoError(
            f"Give one starting pose, or one for each of the {count} goals; got shape {starts.shape}."
        )
    starts = np.broadcast_to(starts, (count, rig.tree.dof))
    found = [_solved(replace(task, goals=batch), starts[rows], max_iterations) for rows, batch in parts]
    order = np.argsort(np.concatenate([rows for rows, _ in parts]))
    names = [each.name for each in fields(Solution)]
    columns: dict[str, Any] = {
        name: np.concatenate([getattr(part, name) for part in found])[order] for name in names
    }
    return Solutions(**columns)


def solve_all(
    rig: Rig,
    goal: Goals,
    start: ArrayLike | None = None,
    solver: str = "auto",
    tolerance: float | None = None,
    angle_tolerance: float = 1e-3,
    *,
    limits: bool = True,
    locked: Iterable[str] = (),
    rest: ArrayLike | None = None,
    avoid: Iterable[Obstacle] = (),
    avoid_self: bool = False,
    engine: str = "numpy",
) -> Solutions:
    """Each distinct pose that meets a goal, nearest to `start` first; none, if it cannot be met.

    Whole turns of a joint are one solution, which gets the turns that bring it nearest. A rig with spare freedom has
    endless solutions: it gives 16 that are well spread, sets `sampled`, and warns. With `rest`, each of those then
    goes toward that pose, and those that meet are one. Goals must be met whatever their priority.

    The arguments are those of `solve`. The solver must be auto, since the search is its restarts.
    """
    options = Options(
        solver,
        tolerance,
        angle_tolerance,
        limits,
        locked=locked,
        rest=rest,
        avoid=avoid,
        avoid_self=avoid_self,
        engine=engine,
    )
    if engine == "numba" and (quick := shortcut.solve_all(rig, goal, start, options)):
        return quick
    task = task_of(rig, options, tuple(goal.with_priority(1) for goal in one_set_of_goals(rig, goal)))
    if not solver_for(task).batched:
        raise IKDemoError(
            f"solve_all searches from many starts with auto, and {solver} cannot. Leave the solver out."
        )
    problem, q = Problem(task), _one_start(task, start, "solve_all")
    found = finished(all_solutions(problem, q))
    if found.sampled:
        warnings.warn(
            f"This goal has more solutions than can be listed, so these {len(found.q)} are a sample.",
            stacklevel=2,
        )
    error, angle = (
        problem.errors(problem.evaluate(found.q[:, problem.linkage.dofs]).squares)
        if len(found.q)
        else np.zeros((2, 0))
    )
    return Solutions(
        found.q, np.full(len(found.q), "reached"), error, found.iterations, angle, sampled=found.sampled
    )


def solve_path(
    rig: Rig,
    goals: Goals,
    start: ArrayLike | None = None,
    solver: str = "auto",
    tolerance: float | None = None,
    angle_tolerance: float = 1e-3,
    *,
    limits: bool = True,
    damping: bool = False,
    assist: bool = True,
    max_iterations: int = SOLVE_LIMIT,
    locked: Iterable[str] = (),
    rest: ArrayLike | None = None,
    avoid: Iterable[Obstacle] = (),
    avoid_self: bool = False,
    engine: str = "numpy",
    times: ArrayLike | None = None,
    keep_branch: bool = False,
) -> Solutions:
    """Solves n goals as one motion. `jumps` in the result holds the rows that break it, which are as few as can be.

    Of the branches and whole turns that carry the path to its end, it takes the one that starts nearest to `start`.
    Spare freedom keeps the joints clear of their stops, or goes toward `rest`.

    Args:
        goals: As for `solve_many`; every row must have the same kinds of goal.
        times: Each row's time in seconds, (n,), rising. With them, the result names the rows that are `too_fast`
            for the joints' velocity limits, and has `times` that are slowed to fit.
        keep_branch: Begins on the branch and the turns of `start`, for a robot that is already there.

    The other arguments are those of `solve`. Any solver but auto solves each row from the one before.
    """
    options = Options(
        solver,
        tolerance,
        angle_tolerance,
        limits,
        damping,
        assist,
        max_iterations,
        locked,
        rest,
        avoid,
        avoid_self,
        engine,
    )
    (rows, batch), *others = goal_batches(rig, goals)
    if others:
        raise IKDemoError(
            f"Every row of a path needs the same kinds of goal, but row {others[0][0][0]} differs from row 0."
        )
    task = task_of(rig, options, batch)
    seconds = None if times is None else checked_times(times, len(rows))
    path = finished(
        paths.solve_path(
            task,
            _one_start(task, start, "solve_path"),
            bool(keep_branch),
            max_iterations,
        )
    )
    if path.fault:
        warnings.warn(path.fault, stacklevel=2)
    found = Solutions(*path[:5], jumps=np.array([jump.row for jump in path.jumps], dtype=int))
    if seconds is None:
        return found
    return replace(
        found,
        too_fast=np.array([each.row for each in too_fast(rig, path.q, seconds)], dtype=int),
        times=slowed(rig, path.q, seconds),
    )


def _one_start(task: Task, start: ArrayLike | None, function: str) -> Array:
    q = starting_poses(task, start)
    if q.ndim != 1:
        raise IKDemoError(
            f"{function} takes one starting pose, but got shape {q.shape}; solve_many takes a row."
        )
    return q


def _solved(task: Task, starts: Array, most: int) -> Solutions:
    """Solves a task whose goals may be batches, from a start for each row."""
    solver, problem, settings = solver_for(task), Problem(task), task.settings
    if task.engine == "numba":  # The rows of a list may differ in form.
        compiled.check(task)
    plain = (
        settings.assist
        and not (settings.damping or settings.rest_weight or task.constrained)
        and most == SOLVE_LIMIT
    )
    if not (solver.batched and plain and len(problem.stack.levels) == 1 and problem.linkage.movable):
        return _one_by_one(problem, starts, most)
    q, dofs = np.array(starts), problem.linkage.dofs
    if task.engine == "numba":
        found = compiled.solve(problem, q[:, dofs])
    else:
        found = finished(strategy.solve(problem, solver, q[:, dofs]))
    q[:, dofs], errors = found.q, problem.errors(found.squares)
    missed = "stalled" if found.solved.all() else np.where(problem.out_of_reach(), "out_of_reach", "stalled")
    return Solutions(q, np.where(found.solved, "reached", missed), errors[0], found.iterations, errors[1])


def _one_by_one(problem: Problem, starts: Array, most: int) -> Solutions:
    count = len(starts)
    found = Solutions(
        np.array(starts),
        np.empty(count, dtype="U12"),
        np.empty(count),
        np.empty(count, dtype=int),
        np.empty(count),
    )
    for row, start in enumerate(starts):
        one = problem.rows(row)
        run = Run(replace(problem.task, goals=one.goals), start, one)
        run.finish(most)
        if run.fault:
            warnings.warn(run.fault, stacklevel=4)
        found.q[row], found.status[row], found.iterations[row] = run.q, run.status, run.iterations
        found.reason[row] = run.reason
        found.error[row], found.angle_error[row] = one.errors(run.now.squares)
    return found
