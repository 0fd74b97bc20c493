"""Playing a table of goals."""

import math
import os
from collections.abc import Generator, Iterator, Sequence

import numpy as np

from ...analysis.following import SolvedPath, describe_overruns, describe_speeds, rows_too_fast
from ...driver.jumps import describe_jumps, find_jumps
from ...driver.paths import Path, chooses_branches
from ...driver.player import FRAME
from ...errors import IKDemoError, counted
from ...formats.files import user_path
from ...formats.goal_table import GoalTable, read_goals
from ...formats.table_options import TableOptions
from ...formats.tables import continuous
from ...kinematics.motion import blend
from ...kinematics.rotations import Array
from ...progress import Interval
from ...scene.goal_edits import rpy_of, with_row, with_rows
from ...scene.scene import Scene
from ..goal_tables import require_times, seconds_of, solve_goals, solved_path
from ..grammar import topic
from ..interpreter import Job, Pause
from ..playback import Frame, Poses, exact_frames, limits_of, playable, row_frames, target_between
from ..recording import Motion
from ..state import Sandbox

form = topic("Output")

Miss = tuple[float, float] | None  # the distance and the angle by which the rig is off its goals, if it is

_WORDS = ("steady", "slow", "keep-branch")
_APPROACH = 30  # frames, to the first row's pose


@form(
    "follow FILE [OPTION...]",
    "Solves a CSV table of goals as one path, and plays it by its times or at a steady pace, recording the motion "
    "for 'export'. keep-branch begins on the present pose's branch, slow keeps to the velocity limits, and steady "
    "ignores the times. Other options say what the table does not: its units (mm, cm, in, rad, ms), what rx, ry, "
    "rz are (vector, rpy, xyz, zyz), or none for no orientation.",
    "follow goals.csv",
)
def follow(sandbox: Sandbox, name: str, words: Sequence[str] = ()) -> Job:
    steady, slow, keep_branch = (any(_plain(word) == own for word in words) for own in _WORDS)
    options = TableOptions.from_words((word for word in words if _plain(word) not in _WORDS), _WORDS)
    if steady and slow:
        raise IKDemoError("Give one of steady and slow, not both.")
    if sandbox.racing and (slow or keep_branch):
        raise IKDemoError(
            "In a race each solver finds its own motion. For slow or keep-branch, first 'compare off'."
        )
    rig, path = sandbox.base.rig, user_path(sandbox.find(name))
    table = read_goals(path, rig, options, sandbox.note)
    if slow:
        require_times(table, "'slow'")
    table = table._replace(times=None) if steady else table
    sandbox.followed.add(os.path.realpath(path))
    sandbox.adapt(with_row(sandbox.scene, sandbox.active, *table.targets[0]))
    sandbox.path, sandbox.solved_path, sandbox.solved_row, sandbox.playing = None, None, 0, False
    scene, index, solved, poses = sandbox.scene, sandbox.active, None, None
    whole = chooses_branches(scene) and not sandbox.racing
    if whole or slow:
        solved = yield from _solve(sandbox, scene, table, keep_branch)
        if sandbox.base.rig is not rig:
            return
        sandbox.solved_path = solved = solved.slowed() if slow else solved
    seconds = playable(solved.times if solved else seconds_of(table), table.lines, sandbox.note)
    if solved:
        poses = Poses(scene, index, table.targets, solved, evenly=slow)
        yield from _approach(sandbox, solved.path.q[0])
    else:
        yield from _settle(sandbox)
    if slow and poses and seconds is not None:
        frames = exact_frames(seconds)
    else:
        frames = row_frames(table.targets, seconds, sandbox.lanes[0].player.run.problem.scale)
    if sandbox.base.rig is rig:
        yield from _play(sandbox, table, frames, seconds, solved, poses)


def _plain(word: str) -> str:
    return word.lower().removeprefix("--").replace("_", "-")


def _solve(
    sandbox: Sandbox, scene: Scene, table: GoalTable, keep_branch: bool
) -> Generator[Pause, None, SolvedPath]:
    interval, furthest = Interval(), 0

    def tick(row: int) -> None:
        nonlocal furthest
        furthest = max(furthest, row)

    work = solve_goals(scene, sandbox.active, table, keep_branch, tick)
    try:
        while True:
            next(work)
            if interval.due():
                sandbox.note(
                    f"Solving, {interval.seconds:.0f} s so far: row {furthest + 1:,} of {len(table.lines):,}."
                )
            yield Pause.WORK
    except StopIteration as stop:
        solved: SolvedPath = stop.value
        return solved


def _show(sandbox: Sandbox, scene: Scene, q: Array) -> None:
    """A frame with the scene's goals and this pose."""
    sandbox.move_goals(scene)
    for lane in sandbox.lanes:
        lane.player.place(lane.task(scene), q)
    sandbox.moved()


def _approach(sandbox: Sandbox, first: Array) -> Job:
    scene = sandbox.scene
    frames = 1 if np.allclose(scene.pose, first, atol=0.01) else _APPROACH
    for k in range(1, frames + 1):
        if sandbox.base.rig is not scene.rig:
            return
        share = (1 - math.cos(math.pi * k / frames)) / 2
        _show(
            sandbox, sandbox.scene, blend(limits_of(scene), scene.pose, first, share) if k < frames else first
        )
        yield Pause.FRAME


def _play(
    sandbox: Sandbox,
    table: GoalTable,
    frames: Iterator[Frame],
    seconds: Array | None,
    solved: SolvedPath | None,
    poses: Poses | None,
) -> Job:
    """Plays and records the frames, then sums up. With no `poses`, the lanes solve each frame as it comes."""
    rig, targets, interval, row = sandbox.base.rig, table.targets, Interval(), 0
    sandbox.motion = motion = Motion(rig, [sandbox.scene.pose], turns_chosen=poses is not None)
    answers = {0: _answer(sandbox)}  # of each row that gets a frame
    try:
        for shown, frame in enumerate(frames, 1):
            row, target = frame.row, target_between(targets[frame.before], targets[frame.row], frame.share)
            if sandbox.base.rig is not rig or (rpy_of(sandbox.base.goals, sandbox.active) is None) != (
                target.rpy is None
            ):
                return  # The user has moved on to something else.
            scene = with_row(sandbox.scene, sandbox.active, *target)
            sandbox.solved_row = row if frame.share == 1 else frame.before
            if poses:
                _show(sandbox, scene, poses.at(frame))
            else:
                sandbox.move_goals(scene)
                sandbox.frame()
                if frame.share == 1:
                    answers[row] = _answer(sandbox)
            if sandbox.frame_seconds is None and interval.due():
                sandbox.note(
                    f"Following, {interval.seconds:.0f} s so far: row {row + 1:,} of {len(targets):,}."
                )
            late = seconds is not None and interval.seconds > (shown + 1) * FRAME
            yield Pause.WORK if late else Pause.FRAME  # A slow window draws fewer frames, and keeps time.
        if not poses:
            yield from _settle(sandbox)
    finally:
        motion.running = False
    if solved:
        sandbox.note(_solved_summary(solved))
    elif sandbox.base.rig is rig:
        sandbox.note(_live_summary(sandbox, table, seconds, answers | {row: _answer(sandbox)}))


def _answer(sandbox: Sandbox) -> tuple[Array, Miss]:
    lane = sandbox.lanes[0]
    return lane.player.run.q, None if lane.status == "reached" else lane.error


def _solved_summary(solved: SolvedPath) -> str:
    path = solved.path
    misses = {
        row: None if status == "reached" else (float(path.error[row]), float(path.angle_error[row]))
        for row, status in enumerate(path.status)
    }
    return " ".join([_tally(misses, len(misses)), *solved.remarks("'keep-branch'", "'slow'")])


def _live_summary(
    sandbox: Sandbox, table: GoalTable, seconds: Array | None, answers: dict[int, tuple[Array, Miss]]
) -> str:
    """Sums up a table that was solved as it played, and puts the rows that had a frame on show."""
    rig, rows = sandbox.base.rig, list(answers)
    poses = continuous(rig, np.array([q for q, _ in answers.values()]), sandbox.base.settings.limits)
    goals = with_rows(sandbox.scene, sandbox.active, [table.targets[row] for row in rows]).goals
    misses, found = [miss for _, miss in answers.values()], find_jumps(rig, poses, goals)
    errors, angles = np.array([miss or (0.0, 0.0) for miss in misses]).T
    status = np.array(["stalled" if miss else "reached" for miss in misses])
    path = Path(poses, status, errors, np.zeros(len(rows), dtype=int), angles, found, "")
    sandbox.solved_path, sandbox.solved_row = solved_path(rig, table, rows, path, seconds), len(rows) - 1
    jumps = [jump._replace(row=rows[jump.row]) for jump in found]
    told = [
        _tally({row: miss for row, (_, miss) in answers.items()}, len(table.targets)),
        describe_jumps(rig, jumps, table.lines),
        describe_overruns(rig, poses, rows),
    ]
    if seconds is not None:
        fast = [each._replace(row=rows[each.row]) for each in rows_too_fast(rig, poses, seconds[rows])]
        told += describe_speeds(rig, poses, fast, table.lines, "'slow'")
    return " ".join(filter(None, told))


def _tally(misses: dict[int, Miss], total: int) -> str:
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
