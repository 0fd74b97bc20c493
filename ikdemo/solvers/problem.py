"""A task made ready for a solver: the error e, the Jacobian J, and the room that each joint has.

Poses here are the linkage's: they hold only the numbers that matter to the goals.
"""

import copy
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..kinematics import motion, rotations
from ..kinematics.forward import world_frames
from ..kinematics.limits import Limits
from ..kinematics.linkage import Linkage, linkage
from ..kinematics.rotations import Array
from .construction import Construction
from .settings import DEFAULT_TOLERANCE, Task


class Posed(NamedTuple):
    """A pose, or a row of poses, with what follows from it."""

    q: Array
    frames: Array
    effectors: Array
    e: Array  # goal minus effector: positions in reaches, then orientations in radians, each weighted
    squares: Array  # the squared length of each three rows of e, before weighting
    cost: Array  # ‖e‖²


class Problem:
    def __init__(self, task: Task, whole: bool = False) -> None:
        """`whole` keeps the joints that move no effector."""
        goals, settings = task.goals, task.settings
        self.task, self.settings = task, settings
        self.linkage = linkage_of(task, whole)
        self.tree, self.reach = self.linkage.tree, self.linkage.reach
        self.limits = self.linkage.limits if settings.limits else self.linkage.no_limits
        self.tolerance = task.tolerance / self.reach
        self.slack = min(self.tolerance, DEFAULT_TOLERANCE)  # an error that is small by any standard
        self.trace: Callable[[Construction], None] | None = None  # told of each construction, when set

        turned = [goal for goal in goals if goal.rpy is not None]
        self.positions = np.array([goal.position for goal in goals])
        self.orientations = np.array([rotations.from_rpy(goal.rpy) for goal in goals if goal.rpy is not None])
        heaviest = max(goal.weight for goal in goals)
        weights = [goal.weight / heaviest for goal in goals]
        weights += [goal.weight / heaviest * goal.turn_weight for goal in turned]
        self.weights = np.array(weights)
        self._row_weights = None if set(weights) == {1.0} else np.sqrt(self.weights).repeat(3)
        self._one_pose_goal = len(turned) == 1 and weights == [1.0, 1.0]
        self._allowed = np.array(
            [self.tolerance**2] * len(goals) + [settings.angle_tolerance**2] * len(turned)
        )
        self._allowed_cost = 1.001 * float(self._allowed.dot(self.weights))

    def aimed_at(self, positions: Array, orientations: Array) -> "Problem":
        """The same problem for other goals, or for a row of them: (..., goals, 3) and (..., oriented, 3, 3)."""
        other = copy.copy(self)
        other.positions, other.orientations = positions, orientations
        return other

    def unwound(self) -> "Problem":
        """The same problem without the stops of joints that can face every way, which a whole turn gets round."""
        other = copy.copy(self)
        other.limits = self.limits.without(self.limits.whole_turns())
        vars(other).pop("working_limits", None)
        other._winding = None
        return other

    def wound_up(self, q: Array) -> Array:
        """Whether a joint that can face every way is at a stop, with no joint to spare that could take over."""
        if self._winding is None:
            return np.zeros(q.shape[:-1], dtype=bool)
        return np.asarray(
            (((q <= self.limits.lower) | (q >= self.limits.upper)) & self._winding).any(axis=-1)
        )

    @cached_property
    def _winding(self) -> Array | None:
        winding = self.limits.whole_turns() & self.limits.bounded
        return winding if winding.any() and self.tree.dof <= 3 * len(self.weights) else None

    def rows(self, index: Array | slice | int) -> "Problem":
        """Some of a row of problems."""
        turned = self.linkage.oriented.size
        return self.aimed_at(self.positions[index], self.orientations[index] if turned else self.orientations)

    def evaluate(self, q: Array) -> Posed:
        frames = world_frames(self.tree, q)
        effectors = self.linkage.effectors(frames)
        if self._one_pose_goal and q.ndim == 1:  # The same as below, in half the calls to numpy.
            move = (self.positions[0] - effectors[0, :3, 3]) / self.reach
            turn = rotations.log(self.orientations[0].dot(effectors[0, :3, :3].T))
            far, off = move.dot(move), turn.dot(turn)
            return Posed(q, frames, effectors, np.concatenate([move, turn]), np.array([far, off]), far + off)
        parts = (self.positions - effectors[..., :3, 3]) / self.reach
        if self.linkage.oriented.size:
            facing = effectors.take(self.linkage.oriented, axis=-3)[..., :3, :3]
            parts = np.concatenate(
                [parts, rotations.log(self.orientations @ facing.swapaxes(-1, -2))], axis=-2
            )
        squares = (parts * parts) @ _THREE_ONES
        e = parts.reshape((*q.shape[:-1], -1))
        if self._row_weights is not None:
            e = e * self._row_weights
        return Posed(q, frames, effectors, e, squares, squares.dot(self.weights))

    def jacobian(self, posed: Posed) -> Array:
        matrix = self.linkage.jacobian(posed.q, posed.frames, posed.effectors)
        return matrix if self._row_weights is None else matrix * self._row_weights[:, None]

    def within(self, posed: Posed, share: float = 1.0) -> Array:
        """Whether every goal is within that share of its tolerance."""
        within: Array = np.logical_and.reduce(posed.squares <= self._allowed * share**2, axis=-1)
        return within

    def arrived(self, posed: Posed, share: float = 1.0) -> bool:
        """`within` for one pose. The cost alone usually says no."""
        return bool(posed.cost <= self._allowed_cost * share**2 and self.within(posed, share))

    def errors(self, posed: Posed) -> tuple[Array, Array]:
        """The worst distance from a goal, in the rig's units, and the worst angle."""
        sizes, count = np.sqrt(posed.squares), len(self.task.goals)
        return sizes[..., :count].max(axis=-1) * self.reach, sizes[..., count:].max(axis=-1, initial=0.0)

    def shortfall(self) -> Array:
        """How far each effector must miss its goal, going by lengths alone, in reaches."""
        return self.linkage.shortfall(self.positions, self.settings.limits) / self.reach

    def floor(self) -> Array:
        """A length that e cannot fall below."""
        floor: Array = np.sqrt(self.shortfall() ** 2 @ self.weights[: len(self.task.goals)])
        return floor

    @cached_property
    def widths(self) -> Array:
        """The most that each joint may move in one iteration."""
        return self.linkage.widths if self.settings.damping else np.full(len(self.tree.joints), np.inf)

    @cached_property
    def working_limits(self) -> Limits:
        """The limits that a solver must mind. Idle twists are left to `tidy`, which puts them back."""
        return (
            self.limits.without(self.tree.first[self.linkage.idle_twists]) if self.untwists else self.limits
        )

    @cached_property
    def untwists(self) -> bool:
        return bool(self.tree.balls.size and self.settings.assist and self.linkage.idle_twists.any())

    def room(self, q: Array) -> tuple[Array, Array] | None:
        """How far each joint may step down and up, in the units of J's columns; nothing if all are free."""
        if not (self.limits.any or self.linkage.any_locked):
            return None
        down, up = self.working_limits.room(q)
        if self.linkage.any_locked:
            down[..., self.linkage.locked] = up[..., self.linkage.locked] = 0.0
        return (down / self.units, up / self.units) if self.tree.has_sliders else (down, up)

    @cached_property
    def units(self) -> Array:
        """From the units of J's columns to those of a pose."""
        return np.where(self.tree.slides, self.reach, 1.0)

    def moved(self, q: Array, step: Array) -> Array:
        """The pose after a step in the units of J's columns."""
        return self.tidy(
            motion.advance(self.tree, q, step * self.units if self.tree.has_sliders else step), q
        )

    def tidy(self, q: Array, before: Array) -> Array:
        """A new pose inside the limits; with assist on, also free of twist that does no work."""
        if self.untwists:
            q = motion.untwisted(self.tree, q, before, self.linkage.idle_twists)
        return self.limits.clamp(q)


def linkage_of(task: Task, whole: bool = False) -> Linkage:
    points = tuple(goal.point for goal in task.goals)
    return linkage(task.rig, points, tuple(goal.rpy is not None for goal in task.goals), whole)


_THREE_ONES = np.ones(3)
