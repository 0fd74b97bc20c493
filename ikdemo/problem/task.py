"""A task: a rig, its goals and the settings to solve them with."""

from dataclasses import dataclass
from functools import cached_property

from ..kinematics.joint import Point
from ..kinematics.linkage import Linkage, linkage
from ..kinematics.rig import Rig
from ..kinematics.rotations import Array
from ..kinematics.vec import Vec
from .goals.goal import Goal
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

    @property
    def tolerance(self) -> float:
        """The distance that counts as reached, in the rig's units."""
        return self.settings.tolerance or DEFAULT_TOLERANCE * self.rig.scale

    @cached_property
    def effectors(self) -> tuple[Point, ...]:
        """The points that have goals, each once, in the order of their first goals."""
        return tuple(dict.fromkeys(goal.effector for goal in self.goals))

    def linkage(self, whole: bool = False) -> Linkage:
        """The part of the rig that moves the effectors; with `whole`, the other joints too."""
        turned = {goal.effector for goal in self.goals if goal.angular}
        points = self.effectors
        return linkage(self.rig, points, tuple(point in turned for point in points), whole, self.locked)
