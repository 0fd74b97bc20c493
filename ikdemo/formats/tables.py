"""CSV out."""

import csv
import io
from collections.abc import Iterable, Sequence

import numpy as np

from ..kinematics.rig import Rig
from ..kinematics.rotations import Array


def csv_text(header: Iterable[str], rows: Iterable[Sequence[object]]) -> str:
    """A table that a spreadsheet opens as it is meant: names stay text, and accents survive."""
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(map(_cell, header))
    writer.writerows(map(_cell, row) for row in rows)
    return out.getvalue() if out.getvalue().isascii() else "\ufeff" + out.getvalue()


def _cell(value: object) -> object:
    if isinstance(value, float):
        return f"{value + 0.0:.12g}"
    if isinstance(
        value, str
    ):  # Anything that starts otherwise might be taken for a formula, a number or a date.
        value = value.replace("\r", " ")
        return value if not value or value[0].isalpha() or value[0] == "_" else "'" + value
    return value


def joint_values(rig: Rig, poses: Array, limited: bool) -> list[list[float]]:
    """Poses as people read them, with whole turns taken out of the jumps between neighbouring rows."""
    limits = rig.limits if limited else rig.limits.without(slice(None))
    rows = [poses[0]]
    for q in poses[1:]:
        jumped = (np.abs(q - rows[-1]) > np.pi).any()
        rows.append(limits.nearest_turn(q, rows[-1]) if jumped and (limits.clamp(q) == q).all() else q)
    values: list[list[float]] = rig.tree.to_degrees(np.array(rows)).tolist()
    return values


def motion_csv(rig: Rig, poses: Array, frame_time: float, limited: bool) -> str:
    rows = joint_values(rig, poses, limited)
    return csv_text(["time", *rig.dof_names], ([index * frame_time, *row] for index, row in enumerate(rows)))
