"""CSV out."""

import csv
import io
import math
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal

import numpy as np

from ..errors import listed
from ..kinematics import ball, rotations
from ..kinematics.rig import Rig
from ..kinematics.rotations import Array

Column = tuple[str, Sequence[object]]  # a heading, and a value for each row


def csv_text(header: Iterable[str], rows: Iterable[Sequence[object]]) -> str:
    """A table that a spreadsheet opens as it is meant: names stay text, and accents survive."""
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(map(_cell, header))
    writer.writerows(map(_cell, row) for row in rows)
    return out.getvalue() if out.getvalue().isascii() else "\ufeff" + out.getvalue()


def _cell(value: object) -> object:
    if isinstance(value, Decimal):
        return f"{value.normalize():f}"
    if isinstance(value, float):
        return f"{value + 0.0:.12g}"
    if isinstance(
        value, str
    ):  # Anything that starts otherwise might be taken for a formula, a number or a date.
        value = value.replace("\r", " ")
        return value if not value or value[0].isalpha() or value[0] == "_" else "'" + value
    return value


def continuous(rig: Rig, poses: Array, limited: bool, keep_turns: bool = False) -> Array:
    """The same poses, (rows, dof), each in the numbers nearest to the row before that the limits allow.

    With `keep_turns`, joints with a stop are left as they are, since their whole turns have been chosen.
    """
    limits = rig.limits if limited else rig.limits.without(slice(None))
    swings = rig.tree.ball_dofs[np.isinf(limits.cones), 1:]
    rows = [poses[0]]
    for q in poses[1:]:
        if (np.abs(q - rows[-1]) > np.pi / 2).any() and (limits.clamp(q) == q).all():
            q = limits.nearest_turn(q, rows[-1]).copy()
            q[swings] = _nearest_swings(q[swings], rows[-1][swings])
        rows.append(q)
    stopped = np.isfinite(limits.lower) | np.isfinite(limits.upper)
    return np.where(stopped & keep_turns, poses, rows)


def _nearest_swings(swings: Array, near: Array) -> Array:
    """Swings, (balls, 2), with whole turns added about their own axes: 179° one way is 181° the other."""
    axes = np.where(rotations.length(swings)[:, None] > 1e-9, swings, near)
    axes = axes / np.maximum(rotations.length(axes), 1e-300)[:, None]
    turns = np.round(((near - swings) * axes).sum(axis=1, keepdims=True) / math.tau)
    nearest: Array = swings + math.tau * turns * axes
    return nearest


def _quaternion_columns(rig: Rig, poses: Array, note: Callable[[str], None]) -> list[Column]:
    """The turn of each ball that can point backwards, where twist and swing are singular and a quaternion is not."""
    columns: list[Column] = []
    singular = []
    for index, dofs in zip(rig.tree.balls, rig.tree.ball_dofs):
        joint, values = rig.joints[index], poses[:, dofs]
        if (joint.cone is None or joint.cone > math.radians(150)) or rotations.length(
            values[:, 1:]
        ).max() > 2.7:
            turns = ball.quaternion(values)
            cosines = (turns[1:] * turns[:-1]).sum(axis=1)
            turns[1:] *= np.cumprod(np.where(cosines < 0, -1, 1))[:, None]
            columns += [(f"{joint.name}.q{part}", column) for part, column in zip("wxyz", turns.T.tolist())]
            moved = 2 * np.arccos(np.minimum(np.abs(cosines), 1))
            if (np.abs(np.diff(values, axis=0)).max(axis=1) > math.radians(20) + 3 * moved).any():
                singular.append(joint.name)
    if singular:
        note(
            f"The twist, y and z columns of {listed(singular)} change much faster than the joint turns, as they "
            "must near a swing of 180° or 360°. To blend between rows, use its qw, qx, qy and qz columns."
        )
    return columns


def joint_csv(
    rig: Rig, poses: Array, before: Sequence[Column], after: Sequence[Column], note: Callable[[str], None]
) -> str:
    """A table of `continuous` poses in degrees, between other columns, and last the quaternions of free balls."""
    joints = zip(rig.dof_names, rig.tree.to_degrees(poses).T.tolist())
    names, columns = zip(*before, *joints, *after, *_quaternion_columns(rig, poses, note))
    return csv_text(names, zip(*columns))


def motion_csv(
    rig: Rig,
    poses: Array,
    frame_time: float,
    limited: bool,
    note: Callable[[str], None],
    keep_turns: bool = False,
) -> str:
    """A table of recorded poses, `frame_time` seconds apart."""
    times = [index * frame_time for index in range(len(poses))]
    return joint_csv(rig, continuous(rig, poses, limited, keep_turns), [("time", times)], [], note)
