"""The support polygon: the convex hull, on the ground, of what a floating rig stands on."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..formats.outline import outline_points
from ..kinematics.joint import Point
from ..kinematics.rig import Rig
from ..kinematics.rotations import Array
from ..problem.goals.orientation import Orientation
from ..problem.goals.position import Position
from ..problem.task import Task

_CONTACT = 0.02  # of the scale: a point this near to the lowest is on the ground


class Support(NamedTuple):
    """A level polygon, whose `corners`, (n, 3), go round in order. With two it is a line, and with one a point."""

    corners: Array
    up: int

    def holds(self, point: Array, tolerance: float) -> bool:
        """Whether a point, (3,), is over it, or within `tolerance` of being so."""
        starts = _on_ground(self.corners, self.up) - _on_ground(point, self.up)
        edges = np.roll(starts, -1) - starts
        products = starts.conj() * edges
        if len(starts) > 2 and (products.imag >= 0).all():
            return True
        along = np.clip(-products.real / np.maximum(np.abs(edges) ** 2, 1e-300), 0, 1)
        return bool(np.abs(starts + along * edges).min() <= tolerance)


def support_of(task: Task, frames: Array, centre: Array) -> Support | None:
    """From the joints' world frames, (joints, 3 or 4, 4), and the centre of mass, (3,).

    The feet are the lowest points whose position goals rank no later than the centre of mass. One that has an
    orientation too stands on its sole, and any other on a point.
    """
    rig, up = task.rig, "xyz".index(task.rig.up)
    if not task.stands:
        return None
    last = max(goal.priority for goal in task.goals if goal.whole_rig)
    flat = {goal.effector for goal in task.goals if isinstance(goal, Orientation)}
    feet = [goal.effector for goal in task.goals if isinstance(goal, Position) and goal.priority <= last]
    soles = [
        _foot(rig, foot, foot in flat) @ frames[foot.joint, :3, :3].T + frames[foot.joint, :3, 3]
        for foot in feet
        if foot.joint >= 0
    ]
    points = np.vstack([np.empty((0, 3)), *soles])
    ground = points[:, up].min(initial=np.inf)
    if ground >= centre[up]:  # It hangs.
        return None
    points = points[points[:, up] <= ground + _CONTACT * rig.scale]
    points[:, up] = ground
    return Support(points[_hull(_on_ground(points, up).tolist())], up)


def _on_ground(points: Array, up: int) -> Array:
    """The two level coordinates, as complex numbers."""
    level: Array = points[..., (up + 1) % 3] + 1j * points[..., (up + 2) % 3]
    return level


@lru_cache(maxsize=64)
def _foot(rig: Rig, foot: Point, flat: bool) -> Array:
    """Points that outline a foot, (n, 3), in its joint's frame: its link's shapes, or else its bone."""
    joint = rig.joints[foot.joint]
    if not flat:
        return np.array([(joint.length * foot.end, 0.0, 0.0)])
    outline, index, inward = [], foot.joint, np.eye(4)
    while True:
        outline += [outline_points(s) @ inward[:3, :3].T + inward[:3, 3] for s in rig.joints[index].shapes]
        if rig.joints[index].kind != "fixed" or rig.joints[index].parent < 0:
            break
        index, inward = rig.joints[index].parent, inward @ np.linalg.inv(rig.tree.rests[index])
    if sum(map(len, outline)):
        points = np.vstack(outline)
        directions = np.array(list(np.ndindex(3, 3, 3))) - 1
        return np.asarray(points[np.unique((points @ directions.T).argmax(axis=0))])
    width = (joint.radius or 0.0) * (not rig.tree.planar)
    across = [(1, 1), (1, -1), (-1, 1), (-1, -1)]
    return np.array([(x, width * y, width * z) for x in (0.0, joint.length) for y, z in across])


def _hull(points: list[complex]) -> list[int]:
    """The indices of the convex hull's corners, anticlockwise, by Andrew's monotone chain."""
    order = sorted(range(len(points)), key=lambda index: (points[index].real, points[index].imag))
    corners: list[int] = []
    for sweep in (order, order[::-1]):
        half: list[int] = []
        for index in sweep:
            while len(half) > 1:
                before, last = points[half[-2]], points[half[-1]]
                if ((last - before).conjugate() * (points[index] - last)).imag > 0:
                    break
                half.pop()
            half.append(index)
        corners += half[:-1]
    return corners or order
