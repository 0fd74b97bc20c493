"""The list of goals, of whatever kinds: showing, choosing, adding, removing, weighing and ranking them."""

import math

import numpy as np

from ...errors import IKDemoError
from ...kinematics.joint import Point
from ...problem.goals.goal import Goal
from ...problem.goals.loop import Loop
from ...problem.goals.orientation import Orientation
from ...problem.goals.points import PointGoal
from ...problem.goals.table import KINDS
from ...scene import goal_edits as edits
from ...scene.scene import Scene
from ...scene.stance import spare_priority
from ..grammar import topic
from ..report import goal_error
from ..state import Sandbox
from .goals import effector_at, movable
from .loops import join
from .shared import shown

form = topic("Goals")


@form("goals", "Lists the goals by number, each with how far it is from being met. * marks the active one.")
def goals(sandbox: Sandbox) -> str:
    scene = sandbox.scene
    return "\n".join(
        f"{'*' if index == sandbox.active else ' '} {index + 1} {_described(scene, goal)}"
        for index, goal in enumerate(scene.goals)
    )


def _described(scene: Scene, goal: Goal) -> str:
    parts = []
    for name, value in goal.arguments().items():
        if name == "matrix" and isinstance(goal, Orientation):
            name, value = "rpy", [math.degrees(angle) for angle in goal.rpy]
        if name != "link":
            values = np.ravel(scene.rig.point_name(value) if isinstance(value, Point) else value)
            parts.append(shown(name, *(values.round(12) if values.size > 1 else values).tolist()))
    error, reached = goal_error(scene, goal)
    outcome = "reached" if reached else f"off by {error:.3g}{'°' * goal.angular}"
    if isinstance(goal, Loop):
        ends = " and ".join(map(scene.rig.point_name, goal.points))
        return f"loop of {ends}; {'shut' if reached else f'open by {error:.3g}'}"
    return f"{goal.kind} of {goal.subject(scene.rig)}: {', '.join(parts)}; {outcome}"


def _index(sandbox: Sandbox, number: int) -> int:
    count = len(sandbox.base.goals)
    if not 1 <= number <= count:
        raise IKDemoError(f"There is no goal {number}: they are numbered 1 to {count}. 'goals' lists them.")
    return number - 1


@form("goal select N", "Makes a goal active: the one that the other goal commands mean.", "goal select 1")
def select(sandbox: Sandbox, number: int) -> None:
    if isinstance(sandbox.base.goals[index := _index(sandbox, number)], Loop):
        raise IKDemoError(
            f"Goal {number} is a loop, which has nothing to set. 'goal remove {number}' parts it."
        )
    if index != sandbox.active:
        sandbox.active, sandbox.path = index, None


@form(
    "goal add KIND [POINT]",
    "Adds a goal that the rig meets as it stands, on a point or the active goal's, and makes it active. "
    f"Kinds: {', '.join(KINDS)}. A loop is made as by 'join'.",
    "goal add look_at 6",
)
def add(sandbox: Sandbox, kind: str, point: Point | None = None) -> None:
    if KINDS[kind] is Loop:
        join(sandbox, point or movable(sandbox, sandbox.effector))
        return
    scene = sandbox.scene
    if KINDS[kind].whole_rig:
        if point is not None:
            raise IKDemoError("The centre of mass belongs to the whole rig. Leave out the point.")
        _add(sandbox, edits.new_goal(scene, KINDS[kind], Point(-1)))
        return
    point = sandbox.effector if point is None else effector_at(sandbox, point, KINDS[kind].angular) or point
    goal = edits.new_goal(scene, KINDS[kind], movable(sandbox, point, KINDS[kind].angular))
    _add(sandbox, goal.changed(priority=spare_priority(scene)))


def _add(sandbox: Sandbox, goal: Goal) -> None:
    sandbox.edit(edits.with_goal(sandbox.scene, None, goal))
    sandbox.activate(goal)
    sandbox.path = None


@form("goal remove [N]", "Removes a goal, or the active one.", "pin 6; goal remove 2")
def remove(sandbox: Sandbox, number: int | None = None) -> None:
    index = sandbox.active if number is None else _index(sandbox, number)
    active = sandbox.base.goals[sandbox.active]
    if index == sandbox.active and len(sandbox.base.goals) > 1:
        sandbox.path = None
    sandbox.edit(edits.without_goal(sandbox.scene, index))
    sandbox.activate(active)


def _change(sandbox: Sandbox, index: int, **arguments: object) -> None:
    goal, active = sandbox.base.goals[index], sandbox.active
    if missing := arguments.keys() - goal.arguments().keys():
        raise IKDemoError(f"A {goal.kind} goal has no {missing.pop()}.")
    sandbox.edit(edits.with_goal(sandbox.scene, index, goal.changed(**arguments)))
    sandbox.active = active


@form(
    "goal axes [AXES]",
    "The world axes on which the position or the centre of mass counts: xy leaves the height free, and xyz is all.",
    "goal axes x",
)
def axes(sandbox: Sandbox, letters: str | None = None) -> str | None:
    index = edits.sibling(sandbox.base.goals, sandbox.active, PointGoal)
    if index is None:
        raise IKDemoError(
            "Only a position has axes, and this effector has none. 'goal add position' adds one."
        )
    if letters is None:
        return shown("goal axes", sandbox.base.goals[index].arguments()["axes"])
    _change(sandbox, index, axes=letters)
    return None


@form(
    "goal weight [W]", "How much the active goal alone counts beside others of its priority.", "goal weight 2"
)
def weight(sandbox: Sandbox, value: float | None = None) -> str | None:
    if value is None:
        return shown("goal weight", sandbox.base.goals[sandbox.active].weight)
    _change(sandbox, sandbox.active, weight=value)
    return None


@form(
    "priority [N]",
    "The active goal's priority. 1 is the first; a later one gets only the freedom that earlier ones leave.",
    "effector 6; priority 2",
)
def priority(sandbox: Sandbox, number: int | None = None) -> str | None:
    if number is None:
        return shown("priority", sandbox.base.goals[sandbox.active].priority)
    _change(sandbox, sandbox.active, priority=number)
    return None
