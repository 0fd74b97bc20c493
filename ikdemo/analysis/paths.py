"""Paths for a goal to follow hands-free, laid out from the rig's root toward where the goal is now."""

import numpy as np

from ..kinematics import vec
from ..kinematics.rotations import Array
from ..problem.goals.goal import Goal
from ..problem.task import Task

PATHS = ("circle", "eight", "line")
LAP = 240  # frames


def lap(name: str, task: Task, goal: Goal) -> Array:
    """The goal's position in each frame of one lap."""
    linkage = task.linkage()
    bounds = linkage.reach_bounds[True][linkage.points.index(goal.effector)]
    root, reach = bounds.centre, min(bounds.outer, task.rig.extent) or task.rig.extent
    offset = goal.target - root
    planar = linkage.tree.planar
    out = vec.unit((offset[0], offset[1], 0.0 if planar else offset[2]), vec.X, 1e-9 * task.rig.extent)
    side = vec.perpendicular(out)
    if not planar:
        side = vec.unit(vec.across(vec.Z if task.rig.up == "z" else vec.Y, out), side, 1e-6)
    t = np.arange(LAP) * 2 * np.pi / LAP
    along, across = {
        "circle": (0.62 + 0.25 * np.cos(t), 0.25 * np.sin(t)),
        "eight": (0.62 + 0.18 * np.sin(2 * t), 0.42 * np.sin(t)),
        "line": (0.9 - 0.35 * np.cos(t), 0 * t),  # out through the edge of reach, and back
    }[name]
    points: Array = root + reach * (np.outer(along, out) + np.outer(across, side))
    return points
