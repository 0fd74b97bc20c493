"""Solving a table of goals as one path, for `ikdemo solve` and `follow`."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from ..analysis.following import SolvedPath, rows_too_fast
from ..driver.jumps import find_jumps, joint_moves
from ..driver.paths import Path, chooses_branches, solve_path
from ..driver.run import Run
from ..driver.work import Work
from ..errors import IKDemoError
from ..formats.goal_table import GoalTable
from ..formats.tables import continuous
from ..kinematics.rig import Rig
from ..kinematics.rotations import Array
from ..problem.problem import Problem
from ..problem.settings import SOLVE_LIMIT
from ..scene.goal_edits import with_row, with_rows
from ..scene.scene import Scene

_SAME_BRANCH = math.radians(10)  # Two answers to one goal that are nearer than this count as one.


def seconds_of(table: GoalTable) -> Array | None:
    """Each row's time after the first, (n,), if the table has times."""
    return None if table.times is None else np.array([float(time - table.times[0]) for time in table.times])


def require_times(table: GoalTable, slow: str) -> None:
    """An error if the table has no times to slow. `slow` is the option as the user typed it."""
    if table.times is None:
        raise IKDemoError(f"{slow} needs times, and the table has none. Add a column 'time', in seconds.")


def solve_goals(
    scene: Scene, index: int, table: GoalTable, keep_branch: bool, tick: Callable[[int], None]
) -> Work[SolvedPath]:
    """Solves the table for the effector of goal `index`, from the scene's pose. The other goals stay as they are."""
    rig, task, chooses = scene.rig, with_rows(scene, index, table.targets), chooses_branches(scene)
    path = yield from solve_path(task, scene.pose, keep_branch, tick=tick)
    q = continuous(rig, path.q, scene.settings.limits, keep_turns=chooses)
    path = path._replace(q=q, jumps=find_jumps(rig, q, task.goals))
    departure = None
    if chooses and not keep_branch:
        departure = yield from _departure(with_row(scene, index, *table.targets[0]), q[0])
    solved = solved_path(rig, table, range(len(q)), path, seconds_of(table), departure)
    return replace(solved, blocked=_blocked(scene, path)) if scene.constrained else solved


def _blocked(scene: Scene, path: Path) -> list[tuple[int, str]]:
    """The rows that were missed while the rig touched something, each with the reason."""
    problem = Problem(scene)
    reasons = [
        (row, problem.obstruction(problem.evaluate(path.q[row, problem.linkage.dofs])))
        for row in np.flatnonzero(path.status != "reached").tolist()
    ]
    return [(row, reason) for row, reason in reasons if reason]


def solved_path(
    rig: Rig,
    table: GoalTable,
    rows: Sequence[int],
    path: Path,
    seconds: Array | None,
    departure: tuple[int, float] | None = None,
) -> SolvedPath:
    """Some rows of a table with the `path` that answers them. `seconds` are those of all its rows."""
    points, rpys = zip(*(table.targets[row] for row in rows))
    times, lines = None if seconds is None else seconds[list(rows)], [table.lines[row] for row in rows]
    return SolvedPath(
        rig,
        np.array(points, dtype=float),
        path,
        times,
        rows_too_fast(rig, path.q, times),
        lines,
        departure,
        rpys=rpys,
    )


def _departure(scene: Scene, first: Array) -> Work[tuple[int, float] | None]:
    """The joint in which `first` differs most from the scene's own answer, and by how much; None if they are one."""
    run, rig = Run(scene, scene.pose), scene.rig
    while not run.settled and run.iterations < SOLVE_LIMIT:
        yield None
        run.iterate()
    sizes = joint_moves(rig.tree, run.q, first, rig.scale)
    joint = int(sizes.argmax())
    size = float(sizes[joint]) * (rig.scale if rig.tree.is_slider[joint] else 1)
    return (joint, size) if sizes[joint] > _SAME_BRANCH else None
