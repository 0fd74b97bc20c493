"""A rig from Denavit–Hartenberg parameters.

Standard: Rz(θ) Tz(d) Tx(a) Rx(α) for each row. Modified, as in Craig's book: Rx(α) Tx(a) Rz(θ) Tz(d).
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..kinematics import rotations
from ..kinematics.joint import Joint, Kind, Point
from ..kinematics.rig import Rig, check_size
from ..kinematics.rotations import Array
from ..problem.settings import Settings
from ..scene.opening_pose import opening_pose
from ..scene.scene import Scene, scene_of


class Parameters(NamedTuple):
    """One row, in radians. The joint's value adds to `theta`, or for a slider to `d`; `limits` are on that value."""

    a: float
    alpha: float
    d: float
    theta: float
    kind: Kind = "hinge"
    limits: tuple[float, float] | None = None
    name: str = ""


def dh_scene(rows: Sequence[Parameters], modified: bool, name: str) -> Scene:
    """An arm, Z up, whose link `frameN` is the table's frame N. The last is the tip."""
    check_size(len(rows))
    joints: list[Joint] = []

    def add(name: str, kind: Kind, place: Array, limits: tuple[float, float] | None, link: str) -> None:
        x, y, z = place[:3, 3].tolist()
        joints.append(
            Joint(name, len(joints) - 1, kind, (x, y, z), rotations.to_rpy(place), limits=limits, link=link)
        )

    for number, row in enumerate(rows, 1):
        along_x = rotations.transform((row.a, 0, 0), (row.alpha, 0, 0))
        along_z = rotations.transform((0, 0, row.d), (0, 0, row.theta))
        link = f"frame{number}"
        if modified:
            add(row.name or f"j{number}", row.kind, along_x @ along_z, row.limits, link)
        else:
            add(row.name or f"j{number}", row.kind, np.eye(4), row.limits, "")
            add(link, "fixed", along_z @ along_x, None, link)
    rig = Rig(tuple(joints), (Point(len(joints) - 1),), name, "z", "frame0")
    return scene_of(rig, Settings("auto"), opening_pose(rig, {}))
