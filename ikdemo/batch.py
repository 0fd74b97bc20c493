"""`ikdemo compare` and `ikdemo solve`: many goals, one table."""

import json
import math
from collections import Counter
from dataclasses import asdict, astuple, fields
from pathlib import Path

import numpy as np

from .analysis.compare import Score, even_goals, posed_goals, score
from .analysis.following import solve_path
from .driver.jumps import describe_jumps, find_jumps
from .errors import IKDemoError, counted
from .formats.goal_table import read_goals
from .formats.table_options import TableOptions
from .formats.tables import continuous, csv_text, joint_csv
from .progress import Progress
from .sandbox.lanes import Entry
from .sandbox.state import Sandbox
from .scene.goal_edits import main_goal, with_row, with_rows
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


def compare(sandbox: Sandbox, count: int, seed: int, even: bool, style: str) -> str:
    """The runners of the race, if commands have set one up; otherwise every solver that takes the rig."""
    scene = sandbox.scene
    if not sandbox.lanes[0].player.run.problem.linkage.moves.any():
        raise IKDemoError(
            "No joint moves this tip, so there is nothing to compare. Choose another with --tip."
        )
    entries = [lane.entry for lane in sandbox.lanes if lane.entry] or [
        Entry.parse(name) for name in takers(scene)
    ]
    goals = (even_goals if even else posed_goals)(scene, count, seed)
    progress = Progress("comparing", count * len(entries))
    scores = [score(entry.label, entry.task(scene), scene.pose, goals, progress.tick) for entry in entries]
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


def solve_table(sandbox: Sandbox, goals: Path, options: TableOptions) -> str:
    """The joint values for a table of goals, as CSV. The summary, with any jumps, is a note."""
    rig = sandbox.base.rig
    targets, lines, times = read_goals(goals, rig, options, sandbox.note)
    tip = sandbox.base.effectors[0]
    sandbox.adapt(with_row(sandbox.scene, main_goal(sandbox.base.goals, tip), *targets[0]))
    if not rig.movable(tip):
        sandbox.note(f"No joint moves {rig.point_name(tip)}. Choose another link with --tip.")
    progress, poses, results = Progress("solving", len(targets)), [], []
    for run in solve_path(sandbox.scene, sandbox.scene.pose, targets, progress.iterating):
        distance, angle = run.problem.errors(run.now.squares)
        poses.append(run.q)
        results.append((run.status, float(distance), math.degrees(angle)))
        progress.tick()
    rows = continuous(rig, np.array(poses), sandbox.base.settings.limits)
    tally = Counter(status for status, _, _ in results)
    summary = ", ".join(f"{count:,} {status}" for status, count in tally.most_common())
    jumps = describe_jumps(
        rig,
        find_jumps(rig, rows, with_rows(sandbox.scene, main_goal(sandbox.base.goals, tip), targets).goals),
        lines,
    )
    sandbox.note(f"{counted(len(targets), 'goal')}: {summary}{'. ' * bool(jumps)}{jumps}")
    after = [*zip(("status", "error", "angle_error"), zip(*results)), *([("time", times)] if times else [])]
    return joint_csv(rig, rows, [], after, sandbox.note)
