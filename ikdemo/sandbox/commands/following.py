"""Playing a table of goals."""

import math
import os
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

import numpy as np

from ...driver.jumps import describe_jumps, find_jumps
from ...driver.player import FRAME
from ...errors import counted
from ...formats.files import user_path
from ...formats.goal_table import GoalTable, Target, read_goals
from ...formats.table_options import TableOptions
from ...formats.tables import continuous
from ...kinematics import rotations, vec
from ...kinematics.rotations import Array
from ...progress import Interval
from ...scene.goal_edits import rpy_of, with_row, with_rows
from ..grammar import topic
from ..interpreter import Job, Pause
from ..recording import Motion
from ..state import Sandbox

form = topic("Output")

_SPEED = 0.015  # reaches in a frame, and three times that in radians
_LONGEST = 3600  # seconds; more is likelier to be a wrong unit than a motion to watch


@form(
    "follow FILE [OPTION...]",
    "Plays a CSV table of goals, by its times or at a steady pace, recording the motion for 'export'. "
    "Options say what the table does not: its units (mm, cm, in, rad, ms), what rx, ry, rz are (vector, rpy, "
    "xyz, zyz), none for no orientation, or steady to ignore its times.",
    "follow goals.csv",
)
def follow(sandbox: Sandbox, name: str, words: Sequence[str] = ()) -> Job:
    options = TableOptions.from_words(word for word in words if word.lower() != "steady")
    rig, path = sandbox.base.rig, user_path(sandbox.find(name))
    table = read_goals(path, rig, options, sandbox.note)
    targets, reach = table.targets, sandbox.lanes[0].player.run.problem.scale
    timed = None if "steady" in map(str.lower, words) else _timed_frames(table, sandbox.note)
    counts = timed or [_steady_frames(start, end, reach) for start, end in pairwise(targets)]
    sandbox.followed.add(os.path.realpath(path))
    sandbox.adapt(with_row(sandbox.scene, sandbox.active, *targets[0]))
    sandbox.path = None
    yield from _settle(sandbox)
    sandbox.motion = motion = Motion(rig, [sandbox.scene.pose])
    misses, answers = {0: _miss(sandbox)}, {0: sandbox.lanes[0].player.run.q}  # of each row that gets a frame
    interval, shown, row = Interval(), 0, 0
    try:
        for ahead, count in enumerate(counts, 1):
            if not count:
                continue
            row = ahead
            while row < len(counts) and not counts[row]:  # Of the rows that share a frame, it shows the last.
                row += 1
            for target in _between(targets[ahead - 1], targets[row], count):
                if sandbox.base.rig is not rig or (rpy_of(sandbox.base.goals, sandbox.active) is None) != (
                    target.rpy is None
                ):
                    return  # The user has moved on to something else.
                sandbox.move_goals(with_row(sandbox.scene, sandbox.active, *target))
                sandbox.frame()
                shown += 1
                if sandbox.frame_seconds is None and interval.due():
                    sandbox.note(
                        f"Following, {interval.seconds:.0f} s so far: row {row + 1:,} of {len(targets):,}."
                    )
                late = timed and interval.seconds > (shown + 1) * FRAME
                yield Pause.WORK if late else Pause.FRAME  # A slow window draws fewer frames, and keeps time.
            if sandbox.base.rig is not rig:
                return
            misses[row], answers[row] = _miss(sandbox), sandbox.lanes[0].player.run.q
        yield from _settle(sandbox)
    finally:
        motion.running = False
    if sandbox.base.rig is rig:
        misses[row], answers[row] = _miss(sandbox), sandbox.lanes[0].player.run.q
        sandbox.note(f"{_summary(misses, len(targets))} {_jumps(sandbox, table, answers)}".rstrip())


def _timed_frames(table: GoalTable, note: Callable[[str], None]) -> list[int] | None:
    """How many frames lead to each row after the first, if the table has times that can be played."""
    if table.times is None or len(table.times) < 2:
        return None
    seconds = [float(time - table.times[0]) for time in table.times]
    if back := [line for line, (a, b) in zip(table.lines[1:], pairwise(seconds)) if b < a]:
        note(f"The time goes back on line {back[0]}, so the table is played at a steady pace.")
    elif not FRAME <= seconds[-1] <= _LONGEST:
        note(
            f"The times span {seconds[-1]:,.6g} s, so the table is played at a steady pace. "
            "If they are not seconds, add their unit, such as 'ms'."
        )
    else:
        return [round(b / FRAME) - round(a / FRAME) for a, b in pairwise(seconds)]
    return None


def _jumps(sandbox: Sandbox, table: GoalTable, answers: dict[int, Array]) -> str:
    rig, rows = sandbox.base.rig, list(answers)
    poses = continuous(rig, np.array([*answers.values()]), sandbox.base.settings.limits)
    jumps = find_jumps(
        rig, poses, with_rows(sandbox.scene, sandbox.active, [table.targets[row] for row in rows]).goals
    )
    return describe_jumps(rig, [jump._replace(row=rows[jump.row]) for jump in jumps], table.lines)


def _miss(sandbox: Sandbox) -> tuple[float, float] | None:
    """The distance and the angle by which the recorded rig is off its goals, if it is."""
    return None if sandbox.lanes[0].status == "reached" else sandbox.lanes[0].error


def _summary(misses: dict[int, tuple[float, float] | None], total: int) -> str:
    text = f"Followed {counted(len(misses), 'goal')}"
    skipped = total - len(misses)
    rest = f" Another {skipped:,} fell between frames; 'steady' plays every row." if skipped else ""
    missed = [(miss, row + 1) for row, miss in misses.items() if miss]
    if not missed:
        return f"{text}, and missed none.{rest}"
    (distance, angle), number = max(missed)
    off = f"{distance:.3g}" + (f" and {math.degrees(angle):.3g}°" if angle else "")
    return f"{text}, and missed {len(missed):,}. The worst is number {number:,}, off by {off}.{rest}"


def _settle(sandbox: Sandbox) -> Job:
    for _ in range(120):
        if any(lane.player.busy for lane in sandbox.lanes):
            sandbox.frame()
            yield Pause.FRAME


def _turn(start: Target, end: Target) -> Array:
    """The rotation vector from one goal's orientation to the next's."""
    return rotations.log(
        rotations.from_rpy(end.rpy or vec.ZERO) @ rotations.from_rpy(start.rpy or vec.ZERO).T
    )


def _steady_frames(start: Target, end: Target, reach: float) -> int:
    way = max(math.dist(start.position, end.position) / reach, float(rotations.length(_turn(start, end))) / 3)
    return max(1, math.ceil(min(200, way / _SPEED)))


def _between(start: Target, end: Target, frames: int) -> Iterator[Target]:
    """The goal in each frame on the way to the next row."""
    facing, turn = rotations.from_rpy(start.rpy or vec.ZERO), _turn(start, end)
    move = vec.sub(end.position, start.position)
    for k in range(1, frames):
        yield Target(
            vec.add(start.position, move, k / frames),
            end.rpy and rotations.to_rpy(rotations.exp(turn * k / frames) @ facing),
        )
    yield end
