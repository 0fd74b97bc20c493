"""Finding, adding and removing the goals of a scene. Each edit returns a new scene."""

import inspect
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..errors import IKDemoError
from ..kinematics.joint import Point
from ..kinematics.rotations import from_rpy
from ..kinematics.vec import ZERO, Vec, X, Z
from ..problem.goals.goal import Goal
from ..problem.goals.loop import Loop
from ..problem.goals.orientation import Orientation
from ..problem.goals.position import Position
from .scene import Scene, effectors_of


def sibling(goals: Sequence[Goal], index: int, kind: type[Goal]) -> int | None:
    """The index of a goal of that kind on the same point as goal `index`: that goal itself, if it is one."""
    point = goals[index].effector
    order = (index, *range(len(goals)))
    return next((i for i in order if isinstance(goals[i], kind) and goals[i].effector == point), None)


def main_goal(goals: Sequence[Goal], point: Point) -> int:
    """The index of the goal that stands for a point: its position, or else its first goal."""
    first = [goal.effector for goal in goals].index(point)
    return sibling(goals, first, Position) or first


def placed_goal(goals: Sequence[Goal], index: int) -> int | None:
    """The index of the goal that takes a world point meant for goal `index`.

    That is the goal itself if it has a `point`; else its effector's position; else any other there that has one.
    """
    point = goals[index].effector
    order = (index, main_goal(goals, point), *range(len(goals)))
    return next((i for i in order if hasattr(goals[i], "point") and goals[i].effector == point), None)


def rpy_of(goals: Sequence[Goal], index: int) -> Vec | None:
    """Roll, pitch and yaw in radians of the orientation on the same point as goal `index`, if there is one."""
    at = sibling(goals, index, Orientation)
    return goal.rpy if at is not None and isinstance(goal := goals[at], Orientation) else None


def turn_weight(scene: Scene, index: int) -> float:
    """The weight of an orientation on the point of goal `index`, over that of the point's main goal."""
    goals, point = scene.goals, scene.goals[index].effector
    if (at := sibling(goals, index, Orientation)) is None:
        return scene.turn_weights.get(point, 1.0)
    return goals[at].weight / goals[main_goal(goals, point)].weight


def pointing_axis(scene: Scene, point: Point) -> Vec:
    """The own axis that a link points by, unless the user names one: X along a bone, and Z for a robot's tool."""
    return Z if scene.rig.base and not scene.rig.joints[point.joint].length else X


def new_goal(scene: Scene, kind: type[Goal], point: Point) -> Goal:
    """A goal of any kind that the point meets as the rig stands.

    Of the constructor's required arguments, a number starts as 1 and a vector as the pointing axis; then `held`
    sets the target.
    """
    array = np.eye(3) if kind.target_ndim == 2 else pointing_axis(scene, point)
    arguments: dict[str, Any] = {
        name: 1.0 if parameter.annotation is float or not kind.target_ndim else array
        for name, parameter in inspect.signature(kind).parameters.items()
        if parameter.default is parameter.empty
    }
    if "link" in inspect.signature(kind).parameters:
        arguments["link"] = point
    return scene.held(kind(**arguments))


def is_on(goal: Goal, point: Point | None) -> bool:
    """Whether the goal is one of that effector's. A loop belongs to no effector."""
    return goal.effector == point and not isinstance(goal, Loop)


def loops_last(goals: Iterable[Goal]) -> tuple[Goal, ...]:
    """The goals in the order that a scene keeps them."""
    return tuple(sorted(goals, key=lambda goal: isinstance(goal, Loop)))


def renumbered(goal: Goal, numbers: Mapping[int, int]) -> Goal | None:
    """The goal on a rig whose joints have new `numbers`; None if a joint that it names is not among them."""
    points = {name: at for name, at in goal.arguments().items() if isinstance(at, Point) and at.joint >= 0}
    if any(at.joint not in numbers for at in points.values()):
        return None
    return goal.changed(**{name: at._replace(joint=numbers[at.joint]) for name, at in points.items()})


def with_goals(scene: Scene, goals: Iterable[Goal]) -> Scene:
    """The scene with other goals. A turn weight is kept only for a point that could still use it."""
    goals = loops_last(goals)
    if not effectors_of(goals):
        raise IKDemoError("That is the only goal. Add another first, with 'goal add' or 'pin'.")
    waiting = set(effectors_of(goals)) - {g.effector for g in goals if isinstance(g, Orientation)}
    kept = {point: weight for point, weight in scene.turn_weights.items() if point in waiting and weight != 1}
    return replace(scene, goals=goals, turn_weights=kept)


def with_goal(scene: Scene, index: int | None, goal: Goal) -> Scene:
    """The scene with `goal` in place of goal `index`; with None, added after the other goals of its point."""
    goals = scene.goals
    if index is not None:
        return replace(scene, goals=(*goals[:index], goal, *goals[index + 1 :]))
    at = max((i + 1 for i, other in enumerate(goals) if is_on(other, goal.effector)), default=len(goals))
    return with_goals(scene, (*goals[:at], goal, *goals[at:]))


def without_goal(scene: Scene, index: int) -> Scene:
    """The scene less one goal. An orientation leaves its turn weight for the next one on that point."""
    if isinstance(scene.goals[index], Loop):
        return with_goals(scene, scene.goals[:index] + scene.goals[index + 1 :])
    weight = min(max(turn_weight(scene, index), 1e-6), 1e6)  # The range that a scene file takes
    weights = {**scene.turn_weights, scene.goals[index].effector: weight}
    return with_goals(replace(scene, turn_weights=weights), scene.goals[:index] + scene.goals[index + 1 :])


def with_point(scene: Scene, index: int, point: Vec) -> Scene:
    """The scene with `placed_goal` at a world point. An effector that has no such goal gets a position."""
    if (at := placed_goal(scene.goals, index)) is None:
        goal = scene.goals[index]
        return with_goal(scene, None, Position(point, goal.effector, priority=goal.priority))
    return with_goal(scene, at, scene.goals[at].with_target(np.array(point, dtype=float)))


def with_rpy(scene: Scene, index: int, rpy: Vec | None) -> Scene:
    """The scene with the effector of goal `index` given an orientation in radians, or with None freed of it."""
    at, point = sibling(scene.goals, index, Orientation), scene.goals[index].effector
    if rpy is None:
        return scene if at is None else without_goal(scene, at)
    like = scene.goals[main_goal(scene.goals, point) if at is None else at]
    weight = like.weight * (turn_weight(scene, index) if at is None else 1)
    return with_goal(scene, at, Orientation.from_rpy(rpy, point, weight, like.priority))


def with_row(scene: Scene, index: int, point: Vec, rpy: Vec | None) -> Scene:
    """The scene with one row of a table given to the effector of goal `index`. Goals of other kinds stay."""
    return with_rpy(with_point(scene, index, point), index, rpy)


def with_rows(scene: Scene, index: int, rows: Sequence[tuple[Vec, Vec | None]]) -> Scene:
    """`with_row` for a whole table: the goals that it sets become batches, with a target for each row."""
    point = scene.goals[index].effector
    scene = with_row(scene, index, *rows[0])
    if (
        index >= len(scene.goals) or scene.goals[index].effector != point
    ):  # It was an orientation, now removed.
        index = main_goal(scene.goals, point)
    points, rpys = zip(*rows)
    targets = {placed_goal(scene.goals, index): np.array(points, dtype=float)}
    if rpys[0] is not None:
        targets[sibling(scene.goals, index, Orientation)] = from_rpy(rpys)
    return replace(
        scene,
        goals=tuple(
            goal.with_target(targets[at]) if at in targets else goal for at, goal in enumerate(scene.goals)
        ),
    )


def transferred(goals: Sequence[Goal], point: Point) -> list[Goal]:
    """One effector's goals for another point, yet to be `held` there.

    They start afresh at weight 1, and with no orientation. If that leaves none, the point gets a position.
    """
    kept = [
        goal.changed(link=point, weight=1.0)
        for goal in goals
        if not (isinstance(goal, Orientation) or goal.whole_rig)
    ]
    return kept or [Position(ZERO, point)]


def with_tip(scene: Scene, point: Point) -> Scene:
    """The scene with another point first. If that has no goals, it takes over the old tip's, as it stands."""
    source = point if point in scene.effectors else scene.effectors[0]
    first = [goal for goal in scene.goals if is_on(goal, source)]
    if source != point:
        turns = [goal.changed(link=point, weight=1.0) for goal in first if isinstance(goal, Orientation)]
        first = [scene.held(goal) for goal in (*transferred(first, point), *turns)]
    scene = with_goals(
        scene, (*first, *(goal for goal in scene.goals if goal.whole_rig or not is_on(goal, source)))
    )
    return replace(scene, rig=replace(scene.rig, tips=scene.effectors))


def with_targets_of(scene: Scene, home: Scene) -> Scene:
    """The scene with each goal's target as it is in `home`. A goal that `home` lacks is held where it is."""

    def key(owner: Scene, index: int) -> tuple[object, ...]:
        goal = owner.goals[index]
        fixed = [
            v.tobytes()
            for v in goal.arguments().values()
            if isinstance(v, np.ndarray) and v is not goal.target
        ]
        earlier = sum(
            (other.kind, other.effector) == (goal.kind, goal.effector) for other in owner.goals[:index]
        )
        return goal.kind, goal.effector, earlier, rpy_of(owner.goals, index) is None, *fixed

    def restored(goal: Goal, first: Goal | None) -> Goal:
        if first is None:
            return scene.held(goal)
        if isinstance(first, Orientation):  # It keeps the angles that it was typed with.
            return first.changed(weight=goal.weight, priority=goal.priority)
        return goal.with_target(first.target)

    began = {key(home, i): goal for i, goal in enumerate(home.goals)} if home.rig is scene.rig else {}
    return replace(
        scene, goals=tuple(restored(goal, began.get(key(scene, i))) for i, goal in enumerate(scene.goals))
    )


def still_active(old: Scene, new: Scene, index: int) -> int:
    """The goal that is active after a change: on the effector of the same number, and of the same kind if it can be."""
    was, goals = old.goals[index], new.goals
    point = new.effectors[min(old.effectors.index(was.effector), len(new.effectors) - 1)]
    if was in goals and was.effector == point and goals[index : index + 1] != (was,):
        return goals.index(was)
    if index < len(goals) and (goals[index].effector, goals[index].kind) == (point, was.kind):
        return index
    main = main_goal(goals, point)
    same_kind = sibling(goals, main, type(was))
    return main if same_kind is None else same_kind
