"""Placing obstacles in a scene, and moving one so that it pushes the rig before it."""

from dataclasses import replace
from itertools import product

import numpy as np

from ..kinematics.body import body_of_bones
from ..kinematics.rotations import Array
from ..problem.constraints.obstacles import Box, Floor, Obstacle, Sphere
from ..problem.goals.position import Position
from ..problem.problem import Problem
from ..problem.task import Task
from .scene import Scene

_STRIDE = 0.03  # of the scale: the furthest that an obstacle moves into the rig before that gives way
_MOST_STRIDES, _TRIES = 150, 3


def suggested(scene: Scene, kind: str) -> Obstacle:
    """A new obstacle of a size to suit the rig: a floor just under it, or a solid beside it that touches nothing."""
    rig, up = scene.rig, "xyz".index(scene.rig.up)
    body = scene.body or body_of_bones(rig, False)
    ends, size = body.placed(scene.frames), float(f"{0.09 * rig.extent:.1g}")
    digits = 1 - int(np.floor(np.log10(size)))
    if kind == Floor.kind:
        lowest = min(float(ends[..., up].min()), 0.0)
        stands = lowest > -1e-9 * size and not rig.tree.planar
        return Floor(0.0 if stands else round(lowest - 0.6 * size, digits))
    tip = np.array(scene.position(scene.effectors[0]))
    ways = np.array([way for way in product((0, 1, -1), repeat=3) if any(way)], dtype=float)
    ways = ways[ways[:, 2] == 0] if rig.tree.planar else ways
    ways /= np.linalg.norm(ways, axis=1)[:, None]
    middle = 0.6 * tip + 0.4 * ends.mean(axis=(0, 1))
    places = (middle + size * np.arange(2, 12)[:, None, None] * ways).reshape(-1, 3).round(digits)
    goals = [np.array([goal.point] * 2) for goal in scene.goals if isinstance(goal, Position)]
    sticks, radii = np.array([*ends, *goals]), np.append(body.radii, [0.0] * len(goals))

    def room(place: Array) -> float:
        gaps = [(Sphere(place, size).gaps(sticks, up).distance - radii).min()]
        gaps += [each.gaps(np.array([[place] * 2]), up).distance[0] - size for each in scene.obstacles]
        return min(float(min(gaps)), size)

    centre = max(places, key=room)  # The first with room enough is the nearest.
    return Sphere(centre, size) if kind == Sphere.kind else Box(centre, 1.6 * size)


def with_obstacle(task: Task, index: int, obstacle: Obstacle) -> tuple[Obstacle, ...]:
    """The task's obstacles, with one replaced."""
    return (*task.obstacles[:index], obstacle, *task.obstacles[index + 1 :])


def pushed(task: Task, q: Array, index: int, new: Obstacle, stops: bool) -> tuple[Array, Obstacle]:
    """The pose, (dof,), and the obstacle, after number `index` has gone to `new` in steps too short to pass a bone.

    Where the rig cannot give way, an obstacle that `stops` goes no further. Any other ends up inside it.
    """
    old, problem = task.obstacles[index], Problem(task)
    before, after, dofs = old.arguments(), new.arguments(), problem.linkage.dofs
    changes = {name: np.subtract(after[name], value) for name, value in before.items()}
    travel = sum(float(np.linalg.norm(change)) for change in changes.values())
    if not (travel and problem.clear and problem.linkage.movable):
        return q, new
    clearance, now, obstacle = problem.clear.clearance, problem.evaluate(q[dofs]), old
    thinnest = min(old.thickness, new.thickness) / 2 + float(clearance.body.radii.min())
    stride, share, q = min(_STRIDE * problem.scale, thinnest / 2), 0.0, q.copy()
    stops = stops and not problem.collides(now)
    for _ in range(_MOST_STRIDES):
        gap = clearance.gap_to(obstacle, now.frames)
        further = min(1.0, share + (max(gap, 0.0) + stride) / travel)
        between = {name: before[name] + further * change for name, change in changes.items()}
        ahead = new if further == 1 else old.changed(**between)
        problem = Problem(replace(task, obstacles=with_obstacle(task, index, ahead)))
        aside = problem.evaluate(now.q)
        for _ in range(_TRIES):
            if problem.collides(aside):
                aside = problem.evaluate(problem.moved(aside.q, np.zeros(len(now.q))))
        if problem.collides(aside):
            break
        now, obstacle, share = aside, ahead, further
        if share == 1:
            break
    q[dofs] = now.q
    return q, obstacle if stops else new
