"""Goals: where they are, which points have them, and what else the solver should aim for."""

import math
from dataclasses import replace

from ...errors import IKDemoError
from ...formats.loading import with_tip
from ...kinematics.joint import Point
from ...kinematics.vec import ZERO, Vec
from ...problem.goals.goal import Goal
from ..grammar import SWITCH, topic
from ..state import Sandbox
from .shared import shown

form = topic("Goals")


@form("goal X Y [Z]", "Moves the goal. Solving is done by frames, step and solve.", "goal 6 5")
def goal(sandbox: Sandbox, x: float, y: float, z: float = 0.0) -> None:
    sandbox.move_goals(sandbox.with_active(position=(x, y, z)))
    sandbox.path = None


@form("goal", "Prints where the goal is.")
def show_goal(sandbox: Sandbox) -> str:
    return shown("goal", *sandbox.base.goals[sandbox.active].position)


def _turn_goal(sandbox: Sandbox, rpy: Vec | None) -> None:
    goals = sandbox.with_active(rpy=rpy)
    if (rpy is None) == (sandbox.base.goals[sandbox.active].rpy is None):
        sandbox.move_goals(goals)
    else:
        sandbox.adapt(replace(sandbox.scene, goals=goals))


@form("orient DEG", "Gives the goal an orientation, as a turn about Z.", "orient 90")
def orient_flat(sandbox: Sandbox, yaw: float) -> None:
    orient(sandbox, 0.0, 0.0, yaw)


@form(
    "orient ROLL PITCH YAW",
    "The same in 3D: turns about the fixed X, Y and Z, in that order.",
    "orient 0 0 45",
)
def orient(sandbox: Sandbox, roll: float, pitch: float, yaw: float) -> None:
    _turn_goal(sandbox, (math.radians(roll), math.radians(pitch), math.radians(yaw)))


@form(
    "orient [hold|off|toggle]", "Holds the orientation that the effector has now, or frees it.", "orient hold"
)
def orient_switch(sandbox: Sandbox, word: str | None = None) -> str | None:
    now = sandbox.base.goals[sandbox.active]
    if word is None:
        return shown("orient", *(map(math.degrees, now.rpy) if now.rpy else ["off"]))
    hold = word == "hold" or (word == "toggle" and now.rpy is None)
    _turn_goal(sandbox, sandbox.scene.held(replace(now, rpy=ZERO)).rpy if hold else None)
    return None


@form(
    "weight [W] [TURN]",
    "How much the goal counts beside others, and its orientation beside its position (at 1, a radian "
    "counts as much as the reach).",
    "weight 2 0.5",
)
def weight(sandbox: Sandbox, position: float | None = None, turn: float | None = None) -> str | None:
    now = sandbox.base.goals[sandbox.active]
    if position is None:
        return shown("weight", now.weight, now.turn_weight)
    sandbox.move_goals(
        sandbox.with_active(weight=position, turn_weight=now.turn_weight if turn is None else turn)
    )
    return None


def _goal_at(sandbox: Sandbox, point: Point) -> int | None:
    """The goal on this point, or on the same place by another name: a joint is also its parent's end."""
    rig, points = sandbox.base.rig, [goal.point for goal in sandbox.base.goals]
    if point in points:
        return points.index(point)
    place = rig.place_of(point)
    return next((index for index, other in enumerate(points) if rig.place_of(other) == place), None)


def _movable(sandbox: Sandbox, point: Point) -> Point:
    if not sandbox.base.rig.movable(point):
        raise IKDemoError(
            f"No joint can move {sandbox.base.rig.point_name(point)}. Choose a point further out."
        )
    return point


@form(
    "effector [POINT]",
    "Chooses whose goal 'goal', 'orient' and 'weight' mean, giving the point a goal if it has none. "
    "Alone, lists the goals.",
    "effector 6",
)
def effector(sandbox: Sandbox, point: Point | None = None) -> str | None:
    if point is None:
        rig = sandbox.base.rig
        lines = [
            shown("*" if index == sandbox.active else " ", rig.point_name(goal.point), "at", *goal.position)
            for index, goal in enumerate(sandbox.base.goals)
        ]
        return "\n".join(lines)
    pin(sandbox, point)
    sandbox.active = _goal_at(sandbox, point) or 0
    sandbox.path = None
    return None


@form(f"pin POINT [{SWITCH}]", "Pins a point where it is, by giving it a goal; or frees it.", "pin 6")
def pin(sandbox: Sandbox, point: Point, wanted: bool | None = True) -> None:
    scene, index = sandbox.scene, _goal_at(sandbox, point)
    if index is None and wanted is not False:
        sandbox.edit(
            replace(scene, goals=(*scene.goals, Goal(_movable(sandbox, point), scene.position(point))))
        )
    elif index is not None and not wanted:
        if len(scene.goals) == 1:
            raise IKDemoError("That is the only goal. Pin another point first.")
        active = scene.goals[sandbox.active]
        sandbox.edit(replace(scene, goals=scene.goals[:index] + scene.goals[index + 1 :]))
        sandbox.active = sandbox.base.goals.index(active) if active in sandbox.base.goals else 0


@form("tip [POINT]", "Moves the first goal to another point of the rig.", "tip 8.end")
def tip(sandbox: Sandbox, point: Point | None = None) -> str | None:
    if point is None:
        return shown("tip", sandbox.base.rig.point_name(sandbox.base.goals[0].point))
    sandbox.edit(with_tip(sandbox.scene, _movable(sandbox, point)))
    sandbox.active, sandbox.path = 0, None
    return None


@form("pole X Y Z", "Where the analytic solver points the elbow.", "load human-arm; pole 0 1 0")
def pole(sandbox: Sandbox, x: float, y: float, z: float) -> None:
    sandbox.change(replace(sandbox.scene, pole=(x, y, z)))


@form("pole off", "Removes the pole.")
def no_pole(sandbox: Sandbox) -> None:
    sandbox.change(replace(sandbox.scene, pole=None))


@form("pole", "Prints where the pole is.")
def show_pole(sandbox: Sandbox) -> str:
    return shown("pole", *(sandbox.base.pole or ["off"]))


@form(
    "rest weight [X]",
    "How fast spare freedom drifts toward the rest pose: the share of the way in each frame, 0 for never.",
    "rest weight 0.1",
)
def rest_weight(sandbox: Sandbox, value: float | None = None) -> str | None:
    if value is None:
        return shown("rest weight", sandbox.base.settings.rest_weight)
    sandbox.set(rest_weight=value)
    return None


@form("rest [here|zero]", "Makes the present pose, or the zero pose, the rest pose.", "rest here")
def rest(sandbox: Sandbox, word: str | None = None) -> str | None:
    scene = sandbox.scene
    if word is None:
        angles = ["zero"] if scene.rest is None else scene.rig.tree.to_degrees(scene.rest).tolist()
        return shown("rest", *angles) + f"\n{rest_weight(sandbox)}"
    sandbox.edit(replace(scene, rest=scene.pose if word == "here" else None))
    return None
