"""Goals: their positions and orientations, and which points have them."""

import math
from dataclasses import replace

from ...errors import IKDemoError
from ...kinematics.joint import Point
from ...kinematics.linkage import linkage
from ...kinematics.vec import ZERO, Vec
from ...problem.goals.goal import MOST_LINKS
from ...problem.goals.orientation import Orientation
from ...problem.goals.points import PointGoal
from ...problem.goals.position import Position
from ...scene import goal_edits as edits
from ...scene.feet import feet_moved_with
from ...scene.stance import spare_priority, with_dragged
from ..grammar import SWITCH, topic
from ..state import Sandbox
from .shared import check_on_link, shown

form = topic("Goals")


@form(
    "goal X Y [Z]",
    "Moves the active goal, or if that is no place, its effector's position. Solving is done by frames, "
    "step and solve.",
    "goal 6 5",
)
def goal(sandbox: Sandbox, x: float, y: float, z: float = 0.0) -> None:
    sandbox.move_goals(edits.with_point(sandbox.scene, sandbox.active, (x, y, z)))
    sandbox.path = None


@form("goal", "Prints where the goal is.")
def show_goal(sandbox: Sandbox) -> str:
    index = edits.placed_goal(sandbox.base.goals, sandbox.active)
    return shown("goal", *(["none"] if index is None else sandbox.base.goals[index].target.tolist()))


def _turn_goal(sandbox: Sandbox, rpy: Vec | None) -> None:
    if rpy:
        check_on_link(sandbox)
    sandbox.move_goals(edits.with_rpy(sandbox.scene, sandbox.active, rpy))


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
    rpy = edits.rpy_of(sandbox.base.goals, sandbox.active)
    if word is None:
        return shown("orient", *(map(math.degrees, rpy) if rpy else ["off"]))
    hold = word == "hold" or (word == "toggle" and rpy is None)
    _turn_goal(
        sandbox, sandbox.scene.held(Orientation.from_rpy(ZERO, sandbox.effector)).rpy if hold else None
    )
    return None


@form(
    "weight [W] [TURN]",
    "How much the goal counts beside others, and its orientation beside its position (at 1, a radian "
    "counts as much as the reach).",
    "weight 2 0.5",
)
def weight(sandbox: Sandbox, position: float | None = None, turn: float | None = None) -> str | None:
    scene, point = sandbox.scene, sandbox.effector
    main, was = scene.goals[edits.main_goal(scene.goals, point)], edits.turn_weight(scene, sandbox.active)
    if position is None:
        return shown("weight", main.weight, was)
    if not all(1e-6 <= value <= 1e6 for value in (position, 1.0 if turn is None else turn)):
        raise IKDemoError("A goal's weight must be from 1e-06 to 1e+06.")
    if turn is not None and isinstance(main, Orientation):
        raise IKDemoError("This effector has no position to weigh its orientation against. Leave out TURN.")
    turn = was if turn is None else turn
    goals = [
        goal.changed(weight=position * (turn if isinstance(goal, Orientation) else goal.weight / main.weight))
        if edits.is_on(goal, point)
        else goal
        for goal in scene.goals
    ]
    sandbox.move_goals(
        edits.with_goals(replace(scene, turn_weights={**scene.turn_weights, point: turn}), goals)
    )
    return None


def effector_at(sandbox: Sandbox, point: Point, angular: bool = False) -> Point | None:
    """The effector on this point, or on the same place by another name: a joint is also its parent's end.

    The two turn differently, so for an `angular` goal only the point itself will do.
    """
    rig, points = sandbox.base.rig, sandbox.base.effectors
    if point in points:
        return point
    return next(
        (other for other in points if not angular and rig.place_of(other) == rig.place_of(point)), None
    )


def movable(sandbox: Sandbox, point: Point, angular: bool = False) -> Point:
    """The point, once it is known that a joint can move it; or for an `angular` goal, move or turn it."""
    rig = sandbox.base.rig
    if point.joint < 0 and not rig.base:
        raise IKDemoError("The centre of mass is not a point of the rig. Name one, or select another goal.")
    if not (
        rig.movable(point) or (angular and linkage(rig, (point,), (True,), False, frozenset()).moves.any())
    ):
        raise IKDemoError(
            f"No joint can move {sandbox.base.rig.point_name(point)}. Choose a point further out."
        )
    return point


@form(
    "effector [POINT]",
    "Chooses whose goal 'goal', 'orient' and 'weight' mean, giving the point a goal if it has none. "
    "Alone, lists the points that have goals.",
    "effector 6",
)
def effector(sandbox: Sandbox, point: Point | None = None) -> str | None:
    if point is None:
        rig, goals = sandbox.base.rig, sandbox.base.goals
        return "\n".join(
            shown(
                "*" if goal.effector == sandbox.effector else " ",
                goal.subject(rig),
                *(["at", *goal.point.tolist()] if isinstance(goal, PointGoal) else ["anywhere"]),
            )
            for goal in (goals[edits.main_goal(goals, each)] for each in sandbox.base.effectors)
        )
    if effector_at(sandbox, point) is None:
        pin(sandbox, point)
    sandbox.active = edits.main_goal(sandbox.base.goals, effector_at(sandbox, point) or point)
    sandbox.path = None
    return None


@form(
    "grab POINT",
    "As 'effector', and also pins the feet that moving this point would drag along, as with a floating base. "
    "A rig that stands lets go of the point that was grabbed before.",
    "grab 6",
)
def grab(sandbox: Sandbox, point: Point) -> None:
    if effector_at(sandbox, point) is None and (
        moved := with_dragged(sandbox.scene, movable(sandbox, point))
    ):
        sandbox.edit(moved)
    effector(sandbox, point)
    scene = sandbox.scene
    if feet := feet_moved_with(scene, point)[: MOST_LINKS - len(scene.effectors)]:
        pins = (Position(scene.position(foot), foot) for foot in feet)
        sandbox.edit(edits.with_goals(scene, (*scene.goals, *pins)))


@form(f"pin POINT [{SWITCH}]", "Pins a point where it is, by giving it a goal; or frees it.", "pin 6")
def pin(sandbox: Sandbox, point: Point, wanted: bool | None = True) -> None:
    scene, found = sandbox.scene, effector_at(sandbox, point)
    pinned = any(isinstance(goal, Position) and goal.effector == found for goal in scene.goals)
    active = scene.goals[sandbox.active]
    if not pinned and wanted is not False:
        point = found or movable(sandbox, point)
        sandbox.edit(
            edits.with_goal(
                scene, None, Position(scene.position(point), point, priority=spare_priority(scene))
            )
        )
    elif found and not wanted:
        if len(scene.effectors) == 1:
            raise IKDemoError("That is the only goal. Pin another point first.")
        sandbox.edit(edits.with_goals(scene, (goal for goal in scene.goals if not edits.is_on(goal, found))))
        sandbox.activate(active)


@form(
    "tip [POINT]",
    "Moves the first effector's goals, an orientation too, to another point as it stands.",
    "tip 8.end",
)
def tip(sandbox: Sandbox, point: Point | None = None) -> str | None:
    if point is None:
        return shown("tip", sandbox.base.rig.point_name(sandbox.base.effectors[0]))
    sandbox.edit(edits.with_tip(sandbox.scene, movable(sandbox, point)))
    sandbox.active, sandbox.path = 0, None
    return None
