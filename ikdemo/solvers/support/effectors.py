"""Goals as points and directions, which a sweep carries along with each joint in place of forward kinematics."""

from dataclasses import dataclass

import numpy as np

from ...kinematics import vec
from ...kinematics.rotations import Array
from ...kinematics.vec import Vec
from ...problem.goals.axis import Axis
from ...problem.goals.orientation import Orientation
from ...problem.goals.position import Position
from ...problem.problem import Problem


@dataclass(slots=True)
class Handle:
    """An effector's position, or one of its unit axes, and where that should be. Both are in the world."""

    effector: int  # its index in the linkage
    now: Vec
    goal: Vec
    weight: float  # for a position, divided by scale², so that lengths and radians can be added
    is_point: bool
    free: tuple[bool, ...] = ()  # whether each of x, y and z is left free; empty if none is

    def move_to(self, now: Vec) -> None:
        """Along a free axis the goal follows the effector, so it is always the nearest point that will do."""
        self.now = now
        if self.free:
            x, y, z = (mine if free else goal for mine, goal, free in zip(now, self.goal, self.free))
            self.goal = x, y, z


def handles(problem: Problem, effectors: Array) -> list[Handle]:
    """The handles of all goals, positions first. `effectors` holds their world transforms, (effectors, 4, 4)."""
    points, directions = [], []
    for goal, at, weight in zip(problem.goals, problem.effector_of, problem.stack.weights.tolist()):
        if isinstance(goal, Position):
            free = tuple(np.logical_not(goal.counted).tolist()) if goal.rows < 3 else ()
            handle = Handle(at, vec.ZERO, tuple(goal.point.tolist()), weight / problem.scale**2, True, free)
            handle.move_to(tuple(effectors[at, :3, 3].tolist()))
            points.append(handle)
        elif isinstance(goal, Axis):
            now = tuple((effectors[at, :3, :3] @ goal.axis).tolist())
            directions.append(Handle(at, now, tuple(goal.direction.tolist()), weight, False))
        elif isinstance(goal, Orientation):  # A turn of θ moves three axes by 2θ² in all, hence the half.
            axes = zip(vec.rows(effectors[at, :3, :3].T), vec.rows(goal.target.T))
            directions += [Handle(at, now, wanted, weight / 2, False) for now, wanted in axes]
        else:
            raise ValueError(f"a chain takes no {goal.kind} goal")
    return points + directions
