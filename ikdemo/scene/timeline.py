"""A timeline: keys of the goals' targets, and which clip plays under them."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..kinematics import rotations
from ..kinematics.joint import Point
from ..kinematics.rotations import Array
from ..problem.goals.directions import turn
from ..problem.goals.goal import Goal
from .clip import interval

LONGEST = 36_000.0  # seconds


class GoalId(NamedTuple):
    """Names a goal, whatever its target, weight and place in the list."""

    kind: str
    point: Point
    earlier: int  # how many goals of that kind on that point come before it


def goal_ids(goals: Iterable[Goal]) -> list[GoalId]:
    """The name of each goal."""
    seen: Counter[tuple[str, Point]] = Counter()
    ids = []
    for goal in goals:
        ids.append(GoalId(goal.kind, goal.effector, seen[goal.kind, goal.effector]))
        seen[goal.kind, goal.effector] += 1
    return ids


class Key(NamedTuple):
    """The targets of some goals at a time in seconds, and the pose, (dof,), that was solved for them."""

    time: float
    targets: Mapping[GoalId, Array]
    pose: Array


@dataclass(frozen=True, eq=False)
class Timeline:
    """The keys are in order of time."""

    keys: tuple[Key, ...] = ()
    clip: int | None = 0  # the index of the scene's clip that plays, if it has any
    overlaid: frozenset[Point] = frozenset()  # the points whose goals act while a clip plays
    loop: bool = False

    @cached_property
    def times(self) -> Array:
        """Of the keys, in seconds."""
        return np.array([key.time for key in self.keys])

    @cached_property
    def _tracks(self) -> dict[GoalId, tuple[Array, list[Array]]]:
        tracks: dict[GoalId, list[Key]] = {}
        for key in self.keys:
            for name in key.targets:
                tracks.setdefault(name, []).append(key)
        return {
            name: (np.array([key.time for key in keys]), [key.targets[name] for key in keys])
            for name, keys in tracks.items()
        }

    def key_at(self, time: float) -> Key | None:
        """The key within half a millisecond of that time."""
        return next((key for key in self.keys if abs(key.time - time) <= 5e-4), None)

    def with_keys(self, keys: Iterable[Key]) -> "Timeline":
        """This timeline with other keys, less any that has no target."""
        return replace(self, keys=tuple(sorted((k for k in keys if k.targets), key=lambda key: key.time)))

    def goal_at(self, name: GoalId, goal: Goal, time: float) -> Goal:
        """The goal with its target at that time. One that has no keys stays as it is."""
        if name not in self._tracks:
            return goal
        times, targets = self._tracks[name]
        before, after, share = interval(times, time)
        return goal.with_target(_between(goal, targets[before], targets[after], share))


def _between(goal: Goal, start: Array, end: Array, share: float) -> Array:
    """Points and numbers go in a straight line; orientations and directions by slerp."""
    if np.array_equal(start, end):
        return start
    if goal.target_is_point or not goal.target_ndim:
        moved: Array = start + share * (end - start)
        return moved
    whole = rotations.log(end @ start.T) if goal.target_ndim == 2 else turn(start, end)
    turned: Array = rotations.exp(share * whole) @ start
    return turned
