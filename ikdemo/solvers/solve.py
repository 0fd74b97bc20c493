"""`solve` and `solve_many`: the solvers as a library."""

import warnings
from collections.abc import Generator, Mapping
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ..errors import IKDemoError, quoted
from ..kinematics import rotations
from ..kinematics.goal import MOST_GOALS, Goal
from ..kinematics.joint import Point
from ..kinematics.rig import Rig, finite_array
from ..kinematics.rotations import Array
from . import search
from .loop import Run, Status
from .problem import Problem
from .settings import SOLVE_LIMIT, Settings, Task
from .table import solver_for

Goals = ArrayLike | Mapping[str, ArrayLike]
T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Solution:
    """The best pose found. With several goals, the errors are those of the worst."""

    q: Array
    status: Status
    error: float  # distance, in the rig's units
    iterations: int
    angle_error: float  # radians; 0 without a goal orientation


@dataclass(frozen=True, eq=False)
class Solutions:
    """The fields of `Solution`, as arrays with one row for each goal."""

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
) -> Solution:
    """Finds a pose that puts the rig's tip on a goal: 2 or 3 numbers, or a 4×4 transform.

    A mapping from link names to such goals moves several points at once. `start` defaults to the middle of
    each range, and `tolerance` to 1e-4 of the reach, less any travel. A goal that is not reached is a status,
    not an error.
    """
    settings = _settings(rig, solver, tolerance, angle_tolerance, limits, damping, assist, max_iterations)
    goals = []
    for point, numbers in _named(rig, goal):
        position, matrix = _target(numbers, 0)
        goals.append(
            Goal(point, tuple(position.tolist()), None if matrix is None else rotations.to_rpy(matrix))
        )
    q = rig.limits.middle() if start is None else rig.checked(start)
    if q.ndim != 1:
        raise IKDemoError(f"solve takes one starting pose, but got shape {q.shape}; solve_many takes a row.")
    run = Run(Task(rig, tuple(goals), settings), q)
    run.finish(max_iterations)
    return _solution(run)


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
) -> Solutions:
    """`solve` for each of many goals: (n, 2), (n, 3) or (n, 4, 4), or a mapping from link names to those.

    `start` is one pose for all, or one for each. auto works on all the goals together, which is far quicker.
    """
    settings = _settings(rig, solver, tolerance, angle_tolerance, limits, damping, assist, max_iterations)
    named = [(point, *_target(numbers, 1)) for point, numbers in _named(rig, goals)]
    count = len(named[0][1])
    if any(len(positions) != count for _, positions, _ in named):
        raise IKDemoError("Every link needs the same number of goals.")
    starts = rig.limits.middle() if start is None else rig.checked(start)
    if starts.shape[:-1] not in ((), (count,)):
        raise IKDemoError(
            f"Give one starting pose, or one for each of the {count} goals; got shape {starts.shape}."
        )
    origin = (0.0, 0.0, 0.0)
    task = Task(
        rig,
        tuple(Goal(point, origin, None if turn is None else origin) for point, _, turn in named),
        settings,
    )
    turns = [turn for _, _, turn in named if turn is not None]
    problem = Problem(task).aimed_at(
        np.stack([positions for _, positions, _ in named], axis=1),
        np.stack(turns, axis=1) if turns else np.empty(0),
    )
    starts = np.broadcast_to(starts, (count, rig.tree.dof))
    plain = assist and not damping and max_iterations == SOLVE_LIMIT
    if solver_for(task).searches and plain and count and problem.linkage.moves.any():
        return _together(problem, rig.limits.pull_in(starts) if limits else starts)
    rows = []
    for index in range(count):
        run = Run(task, starts[index], problem.rows(index))
        run.finish(max_iterations)
        rows.append(_solution(run))
    return Solutions(
        np.array([row.q for row in rows]).reshape(starts.shape),
        np.array([row.status for row in rows], dtype=str),
        np.array([row.error for row in rows]),
        np.array([row.iterations for row in rows], dtype=int),
        np.array([row.angle_error for row in rows]),
    )


def _together(problem: Problem, starts: Array) -> Solutions:
    near = starts[:, problem.linkage.dofs]
    found = drained(search.descend(problem, near))
    drained(search.restart(problem, found, near))
    if (rows := np.flatnonzero(~found.solved)).size:
        found.keep_better(rows, drained(search.descend(problem.rows(rows), found.q[rows], patient=True)))
    reached, errors, angles = np.ones(len(near), dtype=bool), np.empty(len(near)), np.empty(len(near))
    for rows in search.batches(problem, len(near)):
        posed = problem.rows(rows).evaluate(found.q[rows])
        reached[rows], (errors[rows], angles[rows]) = problem.within(posed), problem.errors(posed)
    beyond = (problem.shortfall() > problem.tolerance).any(axis=-1)
    q = starts.copy()
    q[:, problem.linkage.dofs] = found.q
    status = np.where(reached, "reached", np.where(beyond, "out_of_reach", "stalled"))
    return Solutions(q, status, errors, found.iterations, angles)


def drained(work: Generator[None, None, T]) -> T:
    """The result of work that could have been spread over frames."""
    try:
        while True:
            next(work)
    except StopIteration as stop:
        result: T = stop.value
        return result


def _solution(run: Run) -> Solution:
    if run.fault:
        warnings.warn(run.fault, stacklevel=3)
    error, angle = run.problem.errors(run.posed)
    return Solution(run.q, run.status, float(error), run.iterations, float(angle))


def _settings(
    rig: Rig,
    solver: str,
    tolerance: float | None,
    angle: float,
    limits: bool,
    damping: bool,
    assist: bool,
    most: int,
) -> Settings:
    if not isinstance(rig, Rig):
        raise IKDemoError(f"Expected a rig from ikdemo.chain or ikdemo.load, not {quoted(rig)}.")
    if not isinstance(most, int | np.integer) or most < 0:
        raise IKDemoError(f"max_iterations must be a whole number, 0 or more; got {quoted(most)}.")
    for name, switch in (("limits", limits), ("damping", damping), ("assist", assist)):
        if not (isinstance(switch, int | np.bool_ | np.integer) and switch in (0, 1)):
            raise IKDemoError(f"{name} must be True or False; got {quoted(switch)}.")
    try:
        tolerance, angle = None if tolerance is None else float(tolerance), float(angle)
    except (TypeError, ValueError):
        raise IKDemoError("tolerance and angle_tolerance must be numbers.") from None
    return Settings(
        solver, tolerance=tolerance, angle_tolerance=angle, limits=limits, damping=damping, assist=assist
    )


def _named(rig: Rig, goals: Goals) -> list[tuple[Point, ArrayLike]]:
    if not isinstance(goals, Mapping):
        return [(rig.tips[0], goals)]
    if not 1 <= len(goals) <= MOST_GOALS:
        raise IKDemoError(f"Give goals for 1 to {MOST_GOALS} links; got {len(goals)}.")
    return [(rig.point(name), numbers) for name, numbers in goals.items()]


def _target(numbers: ArrayLike, leading: int) -> tuple[Array, Array | None]:
    """The position and the rotation matrix, if any, of one goal or of a row of them."""
    array = finite_array(numbers, "A goal")
    if leading and array.shape == (0,):
        array = array.reshape(0, 3)
    shape = array.shape[leading:]
    if shape == (3,):
        return array, None
    if shape == (2,):
        return np.concatenate([array, np.zeros((*array.shape[:-1], 1))], axis=-1), None
    if shape != (4, 4):
        wanted = (
            "Goals are (n, 2), (n, 3) or (n, 4, 4)"
            if leading
            else "A goal is 2 or 3 numbers, or a 4x4 transform"
        )
        raise IKDemoError(f"{wanted}; got shape {array.shape}.")
    matrix = array[..., :3, :3]
    crooked = np.abs(matrix @ matrix.swapaxes(-1, -2) - np.eye(3)).max(initial=0.0) > 1e-2
    if (
        crooked
        or np.abs(array[..., 3, :] - (0, 0, 0, 1)).max(initial=0.0) > 1e-6
        or (np.linalg.det(matrix) < 0).any()
    ):
        raise IKDemoError(
            "A 4x4 goal needs a rotation at its top left, the position in its last column and 0 0 0 1 as its last "
            "row. Is it scaled, mirrored or transposed?"
        )
    return array[..., :3, 3], matrix
