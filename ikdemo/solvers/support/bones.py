"""A linkage seen as straight bones joined end to end, which is how triangle, fabrik and analytic think of it."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ...kinematics import vec
from ...kinematics.linkage import Linkage
from ...kinematics.vec import Vec
from ...problem.problem import Problem
from ...problem.task import Task


@dataclass(frozen=True)
class Bones:
    """One entry for each joint and the bone on its +X. Lengths are in the rig's units, and angles in radians."""

    parents: list[int]
    lengths: list[float]
    origins: list[Vec]  # where each joint is in its parent's frame; for a root, in the world
    bends: list[float]  # the rest turn about Z, in a planar rig
    in_line: list[bool]  # whether the bone continues its parent's at rest


@lru_cache(maxsize=16)
def bones_of(linkage: Linkage) -> Bones | None:
    """Nothing, unless everything that each joint carries sits at one place on its +X axis."""
    joints, tiny = linkage.tree.joints, 1e-9 * linkage.scale
    carried = [(joint.parent, joint.offset) for joint in joints]
    carried += zip(linkage.carriers.tolist(), linkage.mounts[:, :3, 3].tolist())
    lengths: dict[int, float] = {}
    for parent, (x, y, z) in carried:
        if parent >= 0 and (x < 0 or math.hypot(x - lengths.setdefault(parent, x), y, z) > tiny):
            return None
    if len(lengths) < len(joints) or linkage.tree.mimics:
        return None
    rests = [vec.from_rpy(joint.rpy) for joint in joints]
    return Bones(
        parents=[joint.parent for joint in joints],
        lengths=[lengths[index] for index in range(len(joints))],
        origins=[joint.offset for joint in joints],
        bends=np.arctan2(linkage.tree.rests[:, 1, 0], linkage.tree.rests[:, 0, 0]).tolist(),
        in_line=[math.hypot(*rest[2:]) < 1e-12 for rest in rests],
    )


def bones(linkage: Linkage) -> Bones:
    """The bones of a linkage that has passed a solver's refusal."""
    found = bones_of(linkage)
    if found is None:
        raise ValueError("this linkage is not made of bones")
    return found


def point_goals(problem: Problem) -> list[Vec]:
    """The world points of a problem whose goals are all positions; for a planar rig, dropped onto its plane."""
    points = [goal.target.tolist() for goal in problem.goals]
    return [(x, y, 0.0 if problem.tree.planar else z) for x, y, z in points]


def bone_refusal(task: Task, preset: str) -> str:
    """Why a method that places bones by position alone cannot take a task."""
    linkage = task.linkage()
    tree, skeleton = linkage.tree, bones_of(linkage)
    uniform = (tree.planar and tree.is_hinge.all()) or len(tree.balls) == len(tree.joints)
    if not (uniform and skeleton and min(skeleton.lengths) > 0):
        return f"it needs bones joined end to end, all by hinges about Z or all by balls, as in '{preset}'"
    return partial_refusal(task)


def partial_refusal(task: Task) -> str:
    """Why a method that needs a point to aim at cannot take a position with a free axis."""
    return "it needs a whole point to aim at, with no axis left free" * any(
        goal.rows < 3 for goal in task.goals
    )
