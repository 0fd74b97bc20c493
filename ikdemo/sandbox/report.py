"""The sandbox's state as plain data, for `state`."""

import math

from ..kinematics.forward import world_frames
from .lanes import Lane
from .state import Sandbox


def state(sandbox: Sandbox) -> dict[str, object]:
    scene = sandbox.scene
    rig, settings = scene.rig, sandbox.lanes[0].player.run.task.settings
    goals = [
        {
            "on": rig.point_name(goal.point),
            "position": goal.position,
            "rpy": goal.rpy and [math.degrees(angle) for angle in goal.rpy],
            "at": scene.position(goal.point),
            "weight": goal.weight,
        }
        for goal in scene.goals
    ]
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
        "goal": scene.goals[sandbox.active].position,
        "goals": goals,
        "race": [{"runner": lane.label, **_lane(lane)} for lane in sandbox.lanes if lane.entry],
    }


def _lane(lane: Lane) -> dict[str, object]:
    task, (error, angle) = lane.player.run.task, lane.error
    frames = world_frames(task.rig.tree, lane.pose)
    tip = task.rig.frame_at(frames, task.goals[0].point)[:3, 3]
    return {
        "solver": task.settings.solver,
        "status": lane.status,
        "error": error,
        "angle_error": math.degrees(angle),
        "iterations": lane.iterations,
        "angles": task.rig.tree.to_degrees(lane.pose).tolist(),
        "points": [*frames[:, :3, 3].tolist(), tip.tolist()],
    }
