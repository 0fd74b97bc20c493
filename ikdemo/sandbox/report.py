"""The sandbox's state as plain data, for `state`."""

import math

import numpy as np

from ..formats.scene_obstacles import written_obstacle
from ..kinematics.forward import world_frames
from ..kinematics.joint import Point
from ..problem.goals.goal import Goal
from ..problem.goals.position import Position
from ..scene.goal_edits import main_goal, placed_goal, rpy_of
from ..scene.scene import Scene
from .lanes import Lane
from .state import Sandbox


def state(sandbox: Sandbox) -> dict[str, object]:
    """What `state` prints. "goals" has an entry for each effector, and "goal_list" one for each goal."""
    scene = sandbox.scene
    rig, settings = scene.rig, sandbox.lanes[0].player.run.task.settings
    placed = placed_goal(scene.goals, sandbox.active)
    return {
        "scene": rig.name,
        **_lane(sandbox.lanes[0]),
        "lambda": settings.lam,
        "gain": settings.gain,
        "tolerance": scene.tolerance,
        "damping": settings.damping,
        "limits": settings.limits,
        "assist": settings.assist,
        "mode": settings.mode,
        "reach": rig.reach,
        "goal": None if placed is None else scene.goals[placed].target.tolist(),
        "goals": [_effector(scene, point) for point in scene.effectors],
        "race": [{"runner": lane.label, **_lane(lane)} for lane in sandbox.lanes if lane.entry],
        "angle_tolerance": math.degrees(settings.angle_tolerance),
        "active_goal": sandbox.active + 1,
        "obstacles": [written_obstacle(each) for each in scene.obstacles],
        "goal_list": [_goal(scene, goal) for goal in scene.goals],
    }


def goal_error(scene: Scene, goal: Goal) -> tuple[float, bool]:
    """How far a goal is from being met, in degrees or the rig's units, and whether that is within its tolerance."""
    scale = scene.rig.scale
    size = float(np.linalg.norm(goal.error(goal.frame_in(scene.rig, scene.frames), scale)))
    if goal.angular:
        return math.degrees(size), size <= scene.settings.angle_tolerance
    return size * scale, size * scale <= scene.tolerance


def _goal(scene: Scene, goal: Goal) -> dict[str, object]:
    error, reached = goal_error(scene, goal)
    arguments = {
        "on" if name == "link" else name: scene.rig.point_name(value)
        if isinstance(value, Point)
        else np.asarray(value).tolist()
        for name, value in goal.arguments().items()
    }
    return {"kind": goal.kind, **arguments, "error": error, "reached": reached}


def _effector(scene: Scene, point: Point) -> dict[str, object]:
    index = main_goal(scene.goals, point)
    goal, rpy = scene.goals[index], rpy_of(scene.goals, index)
    return {
        "on": scene.rig.point_name(point),
        "position": goal.point.tolist() if isinstance(goal, Position) else None,
        "rpy": rpy and [math.degrees(angle) for angle in rpy],
        "at": scene.position(point),
        "weight": goal.weight,
    }


def _lane(lane: Lane) -> dict[str, object]:
    task, (error, angle) = lane.player.run.task, lane.error
    frames = world_frames(task.rig.tree, lane.pose)
    tip = task.rig.frame_at(frames, task.goals[0].effector)[:3, 3]
    return {
        "solver": task.settings.solver,
        "status": lane.status,
        "reason": lane.reason,
        "error": error,
        "angle_error": math.degrees(angle),
        "iterations": lane.iterations,
        "angles": task.rig.tree.to_degrees(lane.pose).tolist(),
        "points": [*frames[:, :3, 3].tolist(), tip.tolist()],
    }
