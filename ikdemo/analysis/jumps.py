"""Jumps: rows of a path at which a joint moves much further than the goal's own move explains."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..errors import counted
from ..kinematics import motion, rotations, vec
from ..kinematics.rig import Rig
from ..kinematics.rotations import Array
from ..kinematics.vec import Vec

# A joint may turn this far for nothing, as an elbow does near full stretch; then so many radians more for each
# reach that the goal moves, and for each radian that it turns. More than half a turn is always a jump.
_FREE, _PER_REACH, _PER_RADIAN = math.radians(30), 6.0, 1.5
_MOST_TOLD = 10


class Jump(NamedTuple):
    """The joint that moves most on the way to `row`, from 0. `size` is radians, or a slider's length."""

    row: int
    joint: int
    size: float


def find_jumps(rig: Rig, poses: Array, targets: Sequence[tuple[Vec, Vec | None]], reach: float) -> list[Jump]:
    """The jumps among `poses`, (rows, dof), which answer a position and perhaps an orientation each."""
    moves = rotations.length(np.diff([position for position, _ in targets], axis=0)) / reach
    facings = rotations.from_rpy([rpy or vec.ZERO for _, rpy in targets])
    jumps = []
    for row, move in enumerate(moves, 1):
        sizes = motion.turns(rig.tree, poses[row - 1], poses[row], reach)
        if sizes.max() > _FREE:
            turn = float(rotations.length(rotations.log(facings[row] @ facings[row - 1].T)))
            explained = _FREE + _PER_REACH * move + _PER_RADIAN * turn
            over = sizes > np.where(rig.tree.is_slider, explained, min(explained, math.pi + 0.01))
            if over.any():
                joint = int((sizes * over).argmax())
                jumps.append(
                    Jump(row, joint, float(sizes[joint]) * (reach if rig.tree.is_slider[joint] else 1))
                )
    return jumps


def describe_jumps(rig: Rig, jumps: Sequence[Jump], lines: Sequence[int]) -> str:
    """A sentence to follow a summary, or nothing. `lines` holds each row's line in its file."""
    told = [
        f"at row {row + 1:,} (line {lines[row]:,}), {rig.joints[joint].name} "
        + (f"slides {size:.3g}" if rig.tree.is_slider[joint] else f"turns {math.degrees(size):.0f}°")
        for row, joint, size in sorted(sorted(jumps, key=lambda jump: -jump.size)[:_MOST_TOLD])
    ]
    more = f"; and {len(jumps) - _MOST_TOLD:,} smaller" * (len(jumps) > _MOST_TOLD)
    return f"{counted(len(jumps), 'jump')}: {'; '.join(told)}{more}." if jumps else ""
