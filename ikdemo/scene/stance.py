"""Whole bodies: putting a scene on a floating base, and standing it on its feet.

A stance is goals of three priorities: the feet stay planted, then the centre of mass stays over them, and then
whatever is dragged gets the freedom that is left.
"""

from dataclasses import replace

import numpy as np

from ..errors import IKDemoError
from ..kinematics.floating import floated, floating_joints
from ..kinematics.joint import Point
from ..kinematics.vec import ZERO
from ..problem.goals.centre_of_mass import CentreOfMass
from ..problem.goals.goal import MOST_LINKS, Goal
from ..problem.goals.loop import Loop
from ..problem.goals.orientation import Orientation
from ..problem.goals.position import Position
from .feet import feet_of, own_joints
from .scene import Scene

_BALANCE, _DRAGGED = 2, 3  # priorities


def floating(scene: Scene) -> Scene:
    """The scene on a floating base, with everything where it was."""
    rig = floated(scene.rig)
    if rig is scene.rig:
        return scene
    added, still = len(rig.joints) - len(scene.rig.joints), np.zeros(rig.tree.dof - scene.rig.tree.dof)

    def moved(point: Point) -> Point:
        return Point(point.joint + added, point.end)

    def carried(goal: Goal) -> Goal:
        return goal.changed(**{k: moved(v) for k, v in goal.arguments().items() if isinstance(v, Point)})

    return replace(
        scene,
        rig=rig,
        goals=tuple(map(carried, scene.goals)),
        pose=np.append(still, scene.pose),
        rest=None if scene.rest is None else np.append(still, scene.rest),
        turn_weights={moved(point): weight for point, weight in scene.turn_weights.items()},
        body=None,
    )


def standing(scene: Scene) -> Scene:
    """The scene afloat in a stance, with this pose as its rest pose. Of its own goals only the loops stay."""
    scene = floating(scene)
    rig, feet = scene.rig, feet_of(scene)[: MOST_LINKS - 2]
    if len(feet) < 2:
        raise IKDemoError(
            "This rig is not standing on two or more legs. Pose it with its feet lowest, or use 'float' and 'pin'."
        )
    goals: list[Goal] = [_dragged(scene, feet)]
    for foot in feet:
        goals.append(scene.held(Position(ZERO, foot)))
        # A leg with the joints for it keeps its sole flat; any other stands on a point.
        if sum(rig.joints[index].freedom for index in own_joints(rig, foot)) >= (3 if rig.tree.planar else 5):
            goals.append(scene.held(Orientation.from_rpy(ZERO, foot)))
    under = np.mean([scene.position(foot) for foot in feet], axis=0)
    level = "xyz".replace(rig.up, "")
    balance = scene.held(CentreOfMass(ZERO, level, priority=_BALANCE))
    goals.append(balance.changed(point=np.where(balance.counted, balance.point, under)))
    goals += [goal for goal in scene.goals if isinstance(goal, Loop)]
    settings = replace(scene.settings, rest_weight=scene.settings.rest_weight or 0.2)
    return replace(scene, goals=tuple(goals), rest=scene.pose, settings=settings, turn_weights={})


def _dragged(scene: Scene, feet: list[Point]) -> Position:
    """The tip, if that is not on a leg; else the body's height, since the balance says where it is on the ground."""
    rig = scene.rig
    legs = {index for foot in feet for index in own_joints(rig, foot)}
    tip = next((goal.effector for goal in scene.goals if isinstance(goal, Position)), rig.tips[0])
    if (own := own_joints(rig, tip)) and not own & legs:
        return scene.held(Position(ZERO, tip, priority=_DRAGGED))
    return scene.held(Position(ZERO, Point(floating_joints(rig)[-1]), rig.up, priority=_DRAGGED))


def spare_priority(scene: Scene) -> int:
    """The priority at which a new goal disturbs neither the feet nor the balance; 1 if there is no stance."""
    held = [goal.priority for goal in scene.goals if isinstance(goal, CentreOfMass)]
    return min(max(held) + 1, 99) if held and floating_joints(scene.rig) else 1


def with_dragged(scene: Scene, point: Point) -> Scene | None:
    """A stance with its first goal moved to another point; None unless that is a position after the balance."""
    first = scene.goals[0]
    if not (isinstance(first, Position) and first.priority >= spare_priority(scene) > 1):
        return None
    goals = (scene.held(Position(ZERO, point, priority=first.priority)), *scene.goals[1:])
    weights = {at: weight for at, weight in scene.turn_weights.items() if at != first.effector}
    return replace(scene, goals=goals, turn_weights=weights)
