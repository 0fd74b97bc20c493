"""A table of goals solved as one path, and what there is to say about it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from ..driver.jumps import describe_jumps
from ..driver.paths import Path
from ..driver.speeds import TooFast, slowed, too_fast
from ..errors import counted, listed
from ..kinematics.rig import Rig
from ..kinematics.rotations import Array
from ..kinematics.vec import Vec

_MOST_TOLD = 10


@dataclass(frozen=True, eq=False)
class SolvedPath:
    """A table of n goals, and the poses that answer them."""

    rig: Rig
    points: Array  # (n, 3): each row's position
    path: Path
    times: Array | None  # (n,): seconds after the first row
    too_fast: list[TooFast]
    lines: Sequence[int]  # each row's line in its file
    departure: tuple[int, float] | None = None
    """If the first row is not the start's own answer: the joint that differs most, and by what angle or length."""
    delays: Array | None = None  # (n,): the seconds by which `slowed` has put each row off
    rpys: Sequence[Vec | None] = ()  # each row's orientation in radians, if the table has any
    blocked: Sequence[tuple[int, str]] = ()  # the rows that an obstacle or the rig itself stopped, and how

    def slowed(self) -> "SolvedPath":
        """The same poses at times that fit the velocity limits."""
        if self.times is None or not self.too_fast:
            return self
        times = slowed(self.rig, self.path.q, self.times)
        return replace(self, times=times, too_fast=[], delays=times - self.times)

    def remarks(self, keep_branch: str, slow: str) -> list[str]:
        """Sentences on its jumps, limits, first row and speed. The arguments are how this user would type options."""
        rig, told = self.rig, [describe_jumps(self.rig, self.path.jumps, self.lines)]
        told.append(describe_overruns(rig, self.path.q, range(len(self.lines))))
        if self.blocked:
            row, reason = self.blocked[0]
            told.append(
                f"{counted(len(self.blocked), 'row')} blocked; in the first, row {row + 1:,} "
                f"(line {self.lines[row]:,}), {reason}."
            )
        if self.departure:
            joint, size = self.departure
            amount = f"{size:.3g}" if rig.tree.is_slider[joint] else f"{math.degrees(size):.0f}°"
            told.append(
                f"The first row is not on the start pose's own branch: {rig.joints[joint].name} differs by "
                f"{amount}. For a robot that is already there, add {keep_branch}."
            )
        if self.times is not None:
            if self.delays is not None:
                span = self.times[-1]
                told.append(
                    f"Slowed to fit the velocity limits: it takes {span:.4g} s, not {span - self.delays[-1]:.4g} s."
                )
            told += describe_speeds(rig, self.path.q, self.too_fast, self.lines, slow)
        return [sentence for sentence in told if sentence]


def row_ranges(rows: Iterable[int]) -> str:
    """Rising rows, counted from 0, as people count them: "row 3", or "rows 1, 4–9"."""
    runs = [
        [row + 1 for _, row in run] for _, run in groupby(enumerate(rows), lambda pair: pair[1] - pair[0])
    ]
    ranges = [f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]
    return f"row{'s' * (sum(map(len, runs)) > 1)} {listed(ranges, _MOST_TOLD)}"


def describe_overruns(rig: Rig, poses: Array, rows: Sequence[int]) -> str:
    """A sentence on the poses, (n, dof), that break a joint limit, or nothing. `rows` holds each one's row."""
    outside = np.abs(rig.limits.clamp(poses) - poses) > 1e-9
    if not outside.any():
        return ""
    names = [rig.joints[index].name for index in np.unique(rig.tree.owner[outside.any(axis=0)])]
    where = row_ranges(rows[at] for at in np.flatnonzero(outside.any(axis=1)).tolist())
    return f"Limits are off, and are broken by {listed(names, 4)}, in {where}."


def rows_too_fast(rig: Rig, poses: Array, times: Array | None) -> list[TooFast]:
    """`too_fast`, or nothing if there are no times or no velocity limits."""
    checked = len(poses) > 1 and any(joint.velocity for joint in rig.joints)
    return too_fast(rig, poses, times) if checked and times is not None else []


def describe_speeds(
    rig: Rig, poses: Array, fast: Sequence[TooFast], lines: Sequence[int], slow: str
) -> list[str]:
    """Sentences on the rows of a timed path that are too fast, and on the joints that could not be checked."""
    if not any(joint.velocity for joint in rig.joints):
        return ["The rig has no velocity limits to check the times against; 'velocity JOINT MAX' sets one."]
    told = []
    if fast:
        worst = [
            f"at row {row + 1:,} (line {lines[row]:,}), "
            + (
                f"{rig.joints[joint].name} is {_percent(ratio - 1)} over its limit"
                if math.isfinite(ratio)
                else "the time is no later than the row before"
            )
            for row, joint, ratio in sorted(sorted(fast, key=lambda each: -each.ratio)[:_MOST_TOLD])
        ]
        more = f"; and {len(fast) - _MOST_TOLD:,} more, none worse" * (len(fast) > _MOST_TOLD)
        told.append(
            f"{counted(len(fast), 'row')} too fast: {'; '.join(worst)}{more}. To slow the path to fit, add {slow}."
        )
    moved = np.unique(rig.tree.owner[np.ptp(poses, axis=0) > 1e-9])
    if unchecked := [rig.joints[index].name for index in moved if not rig.joints[index].velocity]:
        told.append(f"These joints have no velocity limit to check: {listed(unchecked, 4)}.")
    return told


def _percent(share: float) -> str:
    return f"{share:,.0%}" if share >= 0.01 else f"{100 * share:.1g}%"
