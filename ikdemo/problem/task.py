"""A task: a rig, its goals and the settings to solve them with."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ..kinematics.body import Body, with_loops
from ..kinematics.floating import floating_joints
from ..kinematics.joint import Point
from ..kinematics.linkage import Linkage, linkage
from ..kinematics.rig import Rig
from ..kinematics.rotations import Array
from ..kinematics.vec import Vec
from .constraints.obstacles import Obstacle
from .goals.goal import Goal
from .goals.loop import FIRST
from .settings import DEFAULT_TOLERANCE, Settings


@dataclass(frozen=True, eq=False)
class Task:
    """All that a solver is told. Each goal has been put on the rig, by `Goal.on`."""

    rig: Rig
    goals: tuple[Goal, ...]
    settings: Settings
    rest: Array | None = None  # the pose that spare freedom drifts toward; all zeros if there is none
    pole: Vec | None = None  # the world point that the analytic solver turns the elbow toward
    locked: frozenset[int] = frozenset()  # joints that stay still, beside those that the rig itself locks
    obstacles: tuple[Obstacle, ...] = ()
    avoid_self: bool = False
    body: Body | None = None  # what keeps clear of those; by default the bones
    continuous: bool = False  # someone is watching: no leap through an obstacle, and no loop opened
    engine: str = "numpy"  # or "numba"

    @property
    def tolerance(self) -> float:
        """The distance that counts as reached, in the rig's units."""
        return self.settings.tolerance or DEFAULT_TOLERANCE * self.rig.scale

    @cached_property
    def effectors(self) -> tuple[Point, ...]:
        """The points that have goals, each once, in the order of their first goals."""
        return tuple(dict.fromkeys(point for goal in self.goals for point in goal.points[:1]))

    @property
    def constrained(self) -> bool:
        """Whether there is anything to keep clear of."""
        return bool(self.obstacles) or self.avoid_self

    @property
    def has_loops(self) -> bool:
        """Whether any goal closes a loop."""
        return any(goal.priority == FIRST for goal in self.goals)

    @cached_property
    def stands(self) -> bool:
        """Whether a floating rig keeps its balance. It never leaps or glides then, which would lift its feet."""
        return any(goal.whole_rig for goal in self.goals) and bool(floating_joints(self.rig))

    def joined(self, body: Body) -> Body:
        """A body of the rig, in which the links that a loop joins may touch there."""
        return with_loops(self.rig, body, tuple(goal.points for goal in self.goals if goal.priority == FIRST))

    def constraints(self) -> dict[str, Any]:
        """The fields that say what keeps clear of what, by name, for making another task or comparing two."""
        return {"obstacles": self.obstacles, "avoid_self": self.avoid_self, "body": self.body}

    def linkage(self, whole: bool = False) -> Linkage:
        """The part of the rig that moves the effectors; with `whole`, the other joints too."""
        return self._linkage(True) if whole else self._needed

    @cached_property
    def _needed(self) -> Linkage:
        return self._linkage(self.constrained or any(goal.whole_rig for goal in self.goals))

    def _linkage(self, whole: bool) -> Linkage:
        turned = {goal.effector for goal in self.goals if goal.angular}
        points = self.effectors + tuple(
            {point: 0 for goal in self.goals for point in goal.points if point not in self.effectors}
        )
        return linkage(self.rig, points, tuple(point in turned for point in points), whole, self.locked)
