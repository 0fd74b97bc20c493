"""`ikdemo compare` and `ikdemo solve`: many goals, one table."""

import json
from collections import Counter
from dataclasses import asdict, astuple, fields, replace
from decimal import Decimal
from pathlib import Path

import numpy as np

from .analysis.compare import Score, even_goals, posed_goals, score
from .analysis.following import SolvedPath, row_ranges
from .driver import compiled
from .errors import IKDemoError, counted
from .formats.goal_table import GoalTable, read_goals
from .formats.table_options import TableOptions
from .formats.tables import Column, csv_text, joint_csv
from .progress import Progress
from .sandbox.goal_tables import require_times, solve_goals
from .sandbox.lanes import Entry
from .sandbox.state import Sandbox
from .scene.goal_edits import main_goal, with_row
from .scene.scene import Scene
from .solvers.table import takers

_HEADINGS = (
    ("solver", "", "{}"),
    ("success", "rate", "{:.1%}"),
    ("iterations", "median", "{:g}"),
    ("", "mean", "{:.1f}"),
    ("time", "ms", "{:.2f}"),
    ("rotation", "total", "{:.0f}"),
    ("", "largest", "{:.0f}"),
    ("", "outer", "{:.0%}"),
    ("kink", "deg", "{:.0f}"),
    ("jitter", "deg", "{:.2f}"),
)


def compare(sandbox: Sandbox, count: int, seed: int, even: bool, style: str, engine: str = "numpy") -> str:
    """The runners of the race, if commands have set one up; otherwise every solver that takes the rig.

    The numba engine is one more row.
    """
    scene = sandbox.scene
    if not sandbox.lanes[0].player.run.problem.linkage.movable:
        raise IKDemoError(
            "No joint moves this tip, so there is nothing to compare. Choose another with --tip."
        )
    entries = [lane.entry for lane in sandbox.lanes if lane.entry] or [
        Entry.parse(name) for name in takers(scene)
    ]
    tasks = [(entry.label, entry.task(scene)) for entry in entries]
    if engine == "numba":
        settings = replace(
            scene.settings, solver="auto", rest_weight=0.0
        )  # No score is taken with a rest pose.
        tasks.append(("auto (numba)", _compiled(replace(scene, settings=settings))))
    goals = (even_goals if even else posed_goals)(scene, count, seed)
    progress = Progress("comparing", count * len(tasks))
    scores = [score(label, task, scene.pose, goals, progress.tick) for label, task in tasks]
    paused = [name for name, file in sandbox.solver_files.items() if file.fault]
    scores = [row for row in scores if row.solver.partition(":")[0] not in paused]
    if style == "json":
        return json.dumps([asdict(row) for row in scores], indent=1) + "\n"
    if style == "csv":
        return csv_text((field.name for field in fields(Score)), map(astuple, scores))
    table = [[heading[line] for heading in _HEADINGS] for line in (0, 1)]
    table += [[heading[2].format(value) for heading, value in zip(_HEADINGS, astuple(row))] for row in scores]
    widths = [max(map(len, column)) for column in zip(*table)]
    lines = [
        "  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]).rstrip() for row in table
    ]
    return "\n".join(lines) + "\n"


def solve_table(
    sandbox: Sandbox,
    goals: Path,
    options: TableOptions,
    keep_branch: bool = False,
    slow: bool = False,
    engine: str = "numpy",
) -> tuple[str, SolvedPath]:
    """The joint values for a table of goals, as CSV and as a path. The summary is a note."""
    rig, tip = sandbox.base.rig, sandbox.base.effectors[0]
    table = read_goals(goals, rig, options, sandbox.note)
    if slow:
        require_times(table, "--slow")
    sandbox.adapt(with_row(sandbox.scene, main_goal(sandbox.base.goals, tip), *table.targets[0]))
    if not rig.movable(tip):
        sandbox.note(f"No joint moves {rig.point_name(tip)}. Choose another link with --tip.")
    scene = _compiled(sandbox.scene) if engine == "numba" else sandbox.scene
    solved = _with_progress(scene, main_goal(sandbox.base.goals, tip), table, keep_branch)
    solved = solved.slowed() if slow else solved
    path, times = solved.path, table.times
    tally = ", ".join(f"{count:,} {status}" for status, count in Counter(path.status.tolist()).most_common())
    missed = np.flatnonzero(path.status != "reached").tolist()
    told = [f"Missed: {row_ranges(missed)}."] if missed else []
    remarks = " ".join(told + solved.remarks("--keep-branch", "--slow"))
    sandbox.note(f"{counted(len(path.q), 'goal')}: {tally}{'. ' * bool(remarks)}{remarks}")
    if times and solved.delays is not None:
        times = [time + Decimal(f"{delay:.12f}") for time, delay in zip(times, solved.delays)]
    after: list[Column] = [
        ("status", path.status.tolist()),
        ("error", path.error.tolist()),
        ("angle_error", np.degrees(path.angle_error).tolist()),
    ]
    return joint_csv(rig, path.q, [], [*after, ("time", times)] if times else after, sandbox.note), solved


def _compiled(scene: Scene) -> Scene:
    """The scene for the numba engine, which is ready to run; or an error that says why it cannot be."""
    compiled.check(scene)
    compiled.kernel()
    return replace(scene, engine="numba")


def _with_progress(scene: Scene, index: int, table: GoalTable, keep_branch: bool) -> SolvedPath:
    """The bar shows the furthest row so far, and is full only once the branch is chosen."""
    progress, iterations = Progress("solving", len(table.targets)), 0

    def tick(row: int) -> None:
        nonlocal iterations
        while progress.done < min(row + 1, progress.total - 1):
            progress.tick()
            iterations = 0

    work = solve_goals(scene, index, table, keep_branch, tick)
    try:
        while True:
            next(work)
            iterations += 1
            progress.iterating(iterations)
    except StopIteration as stop:
        progress.tick()
        solved: SolvedPath = stop.value
        return solved
