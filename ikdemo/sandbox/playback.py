"""The frames that play a table of goals: how many lead to each row, and each one's goal and pose."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..analysis.following import SolvedPath
from ..driver.jumps import joint_moves
from ..driver.player import FRAME
from ..driver.run import Run
from ..formats.goal_table import Target
from ..kinematics import motion, rotations, vec
from ..kinematics.limits import Limits
from ..kinematics.rotations import Array
from ..scene.goal_edits import with_row
from ..scene.scene import Scene

_SPEED = 0.015  # reaches in a frame, and three times that in radians
_LONGEST = 3600  # seconds; more is likelier to be a wrong unit than a motion to watch
_SPACING = math.radians(2)  # of the poses that are solved between two rows
_MOST_BETWEEN, _ITERATIONS = 24, 8  # of those poses, and for each


class Frame(NamedTuple):
    """A frame that is `share` of the way from the row `before` to `row`."""

    before: int
    row: int
    share: float


def playable(seconds: Array | None, lines: Sequence[int], note: Callable[[str], None]) -> Array | None:
    """The times, if they can be played; if not, a note says why."""
    if seconds is None or len(seconds) < 2:
        return None
    if (back := np.flatnonzero(np.diff(seconds) < 0)).size:
        note(f"The time goes back on line {lines[back[0] + 1]}, so the table is played at a steady pace.")
    elif not FRAME <= seconds[-1] <= _LONGEST:
        note(
            f"The times span {seconds[-1]:,.6g} s, so the table is played at a steady pace. "
            "If they are not seconds, add their unit, such as 'ms'."
        )
    else:
        return seconds
    return None


def row_frames(targets: Sequence[Target], seconds: Array | None, reach: float) -> Iterator[Frame]:
    """Frames that land on the rows: each at the frame nearest its time, or with no times at a steady pace."""
    if seconds is None:
        counts = [_steady_frames(start, end, reach) for start, end in pairwise(targets)]
    else:
        counts = np.diff(np.round(seconds / FRAME)).astype(int).tolist()
    for before, count in enumerate(counts):
        row = before + 1
        while (
            count and row < len(counts) and not counts[row]
        ):  # Of rows that share a frame, the last is shown.
            row += 1
        yield from (Frame(before, row, k / count) for k in range(1, count + 1))


def exact_frames(seconds: Array) -> Iterator[Frame]:
    """Frames at their exact times, so that no rounding makes a joint faster than the times say."""
    for k in range(1, math.ceil(seconds[-1] / FRAME) + 1):
        row = min(int(np.searchsorted(seconds, k * FRAME)), len(seconds) - 1)
        gap, gone = seconds[row] - seconds[row - 1], k * FRAME - seconds[row - 1]
        yield Frame(row - 1, row, float(gone / gap) if gone < gap else 1.0)
    yield Frame(len(seconds) - 2, len(seconds) - 1, 1.0)


def target_between(start: Target, end: Target, share: float) -> Target:
    """The goal part of the way from one row to another."""
    if share == 1:
        return end
    return Target(
        vec.add(start.position, vec.sub(end.position, start.position), share),
        end.rpy
        and rotations.to_rpy(
            rotations.exp(_turn(start, end) * share) @ rotations.from_rpy(start.rpy or vec.ZERO)
        ),
    )


def limits_of(scene: Scene) -> Limits:
    """The limits that are in force."""
    return scene.rig.limits if scene.settings.limits else scene.rig.limits.without(slice(None))


class Poses:
    """The pose in each frame of a solved path. With `evenly`, every joint moves at one speed from row to row.

    Otherwise the tip keeps to the straight line between rows where its branch can, and a jump takes one frame.
    """

    def __init__(
        self, scene: Scene, index: int, targets: Sequence[Target], solved: SolvedPath, evenly: bool
    ) -> None:
        self._scene, self._index, self._targets, self._evenly = scene, index, targets, evenly
        self._q, self._limits = solved.path.q, limits_of(scene)
        self._jumps = {jump.row for jump in solved.path.jumps}
        self._row, self._way = 0, [self._q[0]]

    def at(self, frame: Frame) -> Array:
        """The pose, (dof,)."""
        before, row, share = frame
        start: Array = self._q[before]
        end: Array = self._q[row]
        if share == 1:
            return end
        if self._evenly:
            return motion.blend(self._limits, start, end, share)
        if not self._jumps.isdisjoint(range(before + 1, row + 1)):
            return start
        if row != self._row:
            self._row, self._way = row, self._along_line(before, row) or [start, end]
        part, rest = divmod(share * (len(self._way) - 1), 1)
        return motion.blend(self._limits, self._way[int(part)], self._way[int(part) + 1], rest)

    def _along_line(self, before: int, row: int) -> list[Array] | None:
        """Poses from one row's to the other's that keep the tip on the line between them, if there are any."""
        rig, start, end = self._scene.rig, self._q[before], self._q[row]
        move = float(joint_moves(rig.tree, start, end, rig.scale).max())
        parts, way = max(1, min(_MOST_BETWEEN, math.ceil(move / _SPACING))), [start]
        for k in range(1, parts):
            target = target_between(self._targets[before], self._targets[row], k / parts)
            guess = motion.blend(self._limits, way[-1], end, 1 / (parts - k + 1))
            run = Run(with_row(self._scene, self._index, *target), guess)
            run.finish(_ITERATIONS)
            if not run.reached:
                return None
            way.append(run.q)
        poses = np.array([*way, end])
        longest = joint_moves(rig.tree, poses[:-1], poses[1:], rig.scale).max()
        return list(poses) if longest <= 4 * move / parts + 2 * _SPACING else None


def _turn(start: Target, end: Target) -> Array:
    """The rotation vector from one goal's orientation to the next's."""
    return rotations.log(
        rotations.from_rpy(end.rpy or vec.ZERO) @ rotations.from_rpy(start.rpy or vec.ZERO).T
    )


def _steady_frames(start: Target, end: Target, reach: float) -> int:
    way = max(math.dist(start.position, end.position) / reach, float(rotations.length(_turn(start, end))) / 3)
    return max(1, math.ceil(min(200, way / _SPEED)))
