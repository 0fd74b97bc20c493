"""Which points of a scene are joined by loops, and which could be."""

import math
from dataclasses import replace

import numpy as np

from ..kinematics.joint import Point
from ..kinematics.rig import Rig
from ..kinematics.rotations import Array
from .scene import Scene


def joined_to(scene: Scene, point: Point) -> list[Point]:
    """The point, and then all that loops keep at its place."""
    found, place = [point], scene.rig.place_of
    for each in found:
        for loop in scene.loops:
            for here, there in (loop.points, loop.points[::-1]):
                if place(here) == place(each) and place(there) not in map(place, found):
                    found.append(there)
    return found


def _carriers(rig: Rig, point: Point) -> set[int]:
    """The rigid links that a point is part of, each as the joint that moves it; -1 is the ground."""

    def link(index: int) -> int:
        while index >= 0 and rig.joints[index].kind == "fixed":
            index = rig.joints[index].parent
        return index

    if point.joint < 0:
        return {-1}
    joint = rig.joints[point.joint]
    is_pivot = not (point.end and joint.length) and joint.kind != "slider"
    return {link(point.joint), link(joint.parent if is_pivot else point.joint)}


def can_meet(rig: Rig, point: Point, other: Point) -> bool:
    """Whether two points are on different rigid links, so that a joint could bring them together."""
    here, there = (_carriers(rig, at) | _carriers(rig, rig.place_of(at)) for at in (point, other))
    return not here & there


def partners(scene: Scene, point: Point) -> list[Point]:
    """The points that this one could be joined to, nearest first, and one for each place."""
    rig, here = scene.rig, scene.position(point)
    taken = {rig.place_of(each) for each in joined_to(scene, point)}
    places = dict.fromkeys(map(rig.place_of, rig.points.values()))
    able = [at for at in places if at not in taken and rig.point_name(at) and can_meet(rig, point, at)]
    return sorted(able, key=lambda at: math.dist(scene.position(at), here))


def with_pose(scene: Scene, q: Array) -> Scene:
    """The scene in another pose, (dof,), in which each goal whose point has moved has gone with it."""
    new, goals = replace(scene, pose=q), []
    for goal in scene.goals:
        was, now = (goal.frame_in(scene.rig, each.frames) for each in (scene, new))
        goals.append(goal if np.array_equal(was, now) else new.held(goal))
    return replace(new, goals=tuple(goals))
