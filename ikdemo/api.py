"""`solve` and `solve_many`: the solvers as a library."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass, fields, replace

import numpy as np
from numpy.typing import ArrayLike

from .arguments import Goals, goal_batches, one_set_of_goals, starting_poses, task_of
from .driver import strategy
from .driver.run import Run, Status
from .driver.work import finished
from .errors import IKDemoError
from .kinematics.rig import Rig
from .kinematics.rotations import Array
from .problem.problem import Problem
from .problem.settings import SOLVE_LIMIT
from .problem.task import Task
from .solvers.table import solver_for


@dataclass(frozen=True, eq=False)
class Solution:
    """The best pose found for one goal, or one set of goals.

    Attributes:
        q: The pose, (dof,): radians, and lengths for sliders.
        status: "reached" if every goal is within its tolerance. Otherwise "out_of_reach" where the links' lengths
            prove it, "stalled" where the solver stopped short, or "running" if it ran out of iterations.
        error: The worst distance from a goal, in the rig's units; 0 if no goal is a position.
        iterations: How many the solver made.
        angle_error: The worst angle from a goal, in radians; 0 if no goal is an angle.
    """

    q: Array
    status: Status
    error: float
    iterations: int
    angle_error: float


@dataclass(frozen=True, eq=False)
class Solutions:
    """The fields of `Solution` as arrays, with one row for each of n goals: `q` is (n, dof), and the others (n,)."""

    q: Array
    status: Array
    error: Array
    iterations: Array
    angle_error: Array

    def __len__(self) -> int:
        return len(self.q)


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
    """
    goals = one_set_of_goals(rig, goal)
    task = task_of(
        rig, solver, tolerance, angle_tolerance, limits, damping, assist, max_iterations, locked, rest, goals
    )
    q = starting_poses(task, start)
    if q.ndim != 1:
        raise IKDemoError(f"solve takes one starting pose, but got shape {q.shape}; solve_many takes a row.")
    found = _solved(task, q[None], max_iterations)
    return Solution(
        found.q[0],
        found.status[0].item(),
        float(found.error[0]),
        int(found.iterations[0]),
        float(found.angle_error[0]),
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
) -> Solutions:
    """`solve` for each of n goals, with the same answers. auto works on all of them together, which is far quicker.

    Args:
        goals: (n, 2), (n, 3) or (n, 4, 4), or a mapping from link names to those; or a list of n things that
            `solve` takes; or goals whose numbers have n rows, as in `[Position(points), Axis("z", (0, 0, -1))]`.
        start: One pose for all, (dof,), or one for each, (n, dof).

    The other arguments are those of `solve`.
    """
    task = task_of(
        rig, solver, tolerance, angle_tolerance, limits, damping, assist, max_iterations, locked, rest
    )
    parts = goal_batches(rig, goals)
    count, starts = sum(len(rows) for rows, _ in parts), starting_poses(task, start)
    if starts.shape[:-1] not in ((), (count,)):
        raise IKDemoError(
            f"Give one starting pose, or one for each of the {count} goals; got shape {starts.shape}."
        )
    starts = np.broadcast_to(starts, (count, rig.tree.dof))
    found = [_solved(replace(task, goals=batch), starts[rows], max_iterations) for rows, batch in parts]
    order = np.argsort(np.concatenate([rows for rows, _ in parts]))
    return Solutions(
        *(np.concatenate([getattr(part, field.name) for part in found])[order] for field in fields(Solutions))
    )


def _solved(task: Task, starts: Array, most: int) -> Solutions:
    """Solves a task whose goals may be batches, from a start for each row."""
    solver, problem, settings = solver_for(task), Problem(task), task.settings
    plain = settings.assist and not (settings.damping or settings.rest_weight) and most == SOLVE_LIMIT
    if not (solver.batched and plain and len(problem.stack.levels) == 1 and problem.linkage.moves.any()):
        return _one_by_one(problem, starts, most)
    q, dofs = np.array(starts), problem.linkage.dofs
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
        found.error[row], found.angle_error[row] = one.errors(run.now.squares)
    return found
