"""A task made ready for a solver: its goals stacked into the error e and the Jacobian J, and the bounds on a step.

Poses here are the linkage's: they hold only the numbers that matter to the goals. A pose is (dof,), or (n, dof)
for a batch, and all that follows from it has the same leading dimension.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np

from ..kinematics import motion
from ..kinematics.body import body_of_bones
from ..kinematics.joint import Point
from ..kinematics.limits import Limits
from ..kinematics.rotations import Array
from .constraints import solid
from .constraints.clear import Clear
from .constraints.clearance import clearance
from .goals.goal import Goal
from .goals.loop import FIRST
from .settings import DEFAULT_TOLERANCE, MOST_SEEDS
from .stack import Stack, stack_of
from .task import Task


class Evaluation(NamedTuple):
    """A pose, or a batch of poses, with what follows from it."""

    q: Array
    frames: Array  # (joints, ..., 4, 4): each joint's world transform
    effectors: Array  # (..., effectors, 4, 4)
    e: Array  # (..., rows): each goal's error, times the root of its weight
    squares: Array  # (..., goals): the squared length of each goal's error, without its weight
    cost: Array  # ‖e‖²

    def rows(self, index: Array | int) -> "Evaluation":
        """Some poses of a batch."""
        q, frames, *rest = self
        return Evaluation(q[index], frames[:, index], *(part[index] for part in rest))

    def put(self, index: Array | int, other: "Evaluation") -> None:
        """Overwrites some poses of a batch."""
        for mine, theirs in zip(self, other):
            mine[(slice(None), index) if mine is self.frames else index] = theirs


class Problem:
    """Lengths in e and J are divided by `scale`, and so are the steps of sliders; angles are radians."""

    def __init__(self, task: Task, whole: bool = False) -> None:
        """`whole` keeps the joints that move no effector."""
        self.task, self.settings = task, task.settings
        self.linkage = task.linkage(whole)
        self.tree, self.scale = self.linkage.tree, self.linkage.scale
        self.limits = self.linkage.limits if task.settings.limits else self.linkage.no_limits
        self.tolerance = task.tolerance / self.scale
        self.slack = min(self.tolerance, DEFAULT_TOLERANCE)  # an error that is small by any standard
        self.seeds = MOST_SEEDS  # the most restarts that it is worth
        self.trace: Callable[[Any], None] | None = None  # when set, told of what each iteration worked with
        goals = [goal for goal in task.goals if not isinstance(goal, Clear)]
        if task.constrained:
            body = task.joined(task.body or body_of_bones(task.rig, task.avoid_self))
            if len(gaps := clearance(task.rig, self.linkage, body, task.obstacles)):
                self.seeds = min(self.seeds, max(8, 400_000 // len(gaps)))  # Each holds every gap.
                after_loops = min((goal.priority for goal in goals if goal.priority != FIRST), default=1)
                goals.append(Clear(gaps, after_loops))
        self._set_goals(goals)

    def _set_goals(self, goals: Sequence[Goal]) -> None:
        self.goals = tuple(goals)
        self._batched = any(goal.batch for goal in goals)
        self.effector_of = [
            0 if isinstance(goal, Clear) else self.linkage.points.index(goal.effector) for goal in goals
        ]
        self.clear = (
            goals[-1] if isinstance(goals[-1], Clear) else None
        )  # It comes after the task's own goals.
        self.stack: Stack = stack_of(
            tuple(
                (goal.rows, goal.angular, goal.weight, goal.priority, goal.tolerance or 0.0) for goal in goals
            ),
            self.tolerance,
            self.settings.angle_tolerance,
        )

    def _copy(self) -> Self:
        other = object.__new__(type(self))
        vars(other).update(vars(self))
        return other

    def with_goals(self, goals: Sequence[Goal]) -> Self:
        """The same linkage and settings, for other goals on some or all of the same effectors."""
        other = self._copy()
        other._set_goals(goals)
        return other

    def rows(self, index: Array | int) -> Self:
        """Some of a batch of problems. A goal that is not a batch stands for all of them."""
        if not self._batched:
            return self
        other = self._copy()
        other.goals = tuple(
            goal.with_target(goal.target[index]) if goal.batch else goal for goal in self.goals
        )
        return other

    def evaluate(self, q: Array) -> Evaluation:
        """Forward kinematics, and the goals' errors."""
        frames, effectors = self.linkage.posed(q)
        errors = [
            goal.error(goal.measured(self.linkage, frames, effectors, at), self.scale)
            for goal, at in zip(self.goals, self.effector_of)
        ]
        e, stack = errors[0] if len(errors) == 1 else np.concatenate(errors, axis=-1), self.stack
        squares = (e * e).dot(stack.owners)
        return Evaluation(
            q,
            frames,
            effectors,
            e * stack.row_weights if stack.weighted else e,
            squares,
            squares.dot(stack.weights),
        )

    def jacobian(self, now: Evaluation) -> Array:
        """J, as (..., rows, dof): how fast each joint lessens each number of e."""
        linkage, q, frames = self.linkage, now.q, now.frames
        motions = linkage.jacobian(q, frames, now.effectors)
        parts = [
            goal.jacobian(
                goal.measured(linkage, frames, now.effectors, at),
                goal.rates(linkage, q, frames, motions, at),
                self.scale,
            )
            for goal, at in zip(self.goals, self.effector_of)
        ]
        J = parts[0] if len(parts) == 1 else np.concatenate(parts, axis=-2)
        return J * self.stack.row_weights[:, None] if self.stack.weighted else J

    def within(self, now: Evaluation, fraction: float = 1.0) -> Array:
        """Whether every goal is within that fraction of its tolerance."""
        within: Array = np.logical_and.reduce(now.squares <= self.stack.allowed * fraction**2, axis=-1)
        return within

    def errors(self, squares: Array) -> tuple[Array, Array]:
        """The worst distance from a goal, in the rig's units, and the worst angle, in radians."""
        sizes, angular = np.sqrt(squares), self.stack.angular
        worst = np.maximum.reduce(sizes[..., None, :] * (self.stack.lengths * self.scale, angular), axis=-1)
        return worst[..., 0], worst[..., 1]

    def collides(self, now: Evaluation) -> bool:
        """Whether one pose overlaps anything that it must keep clear of."""
        return bool(self.clear and now.squares[-1] > self.stack.allowed[-1])

    def obstruction(self, now: Evaluation) -> str:
        """What one pose collides with, or is pressed against, in words; empty if nothing."""
        if not self.clear or not (contacts := self.clear.clearance.contacts(now.frames)):
            return ""
        (capsule, other, obstacle, gap), rig = contacts[0], self.task.rig
        names = [
            rig.point_name(Point(int(self.clear.clearance.body.joints[each or 0]))) or "the base"
            for each in (capsule, other)
        ]
        thing = names[1] if obstacle is None else f"{self.task.obstacles[obstacle].kind} {obstacle + 1}"
        return f"{names[0]} {'collides with' if gap < 0 else 'is blocked by'} {thing}"

    def met_at(self, poses: Evaluation) -> Self:
        """The same problem with the targets that a pose, or a batch of poses, meets."""
        frames = (
            goal.measured(self.linkage, poses.frames, poses.effectors, at)
            for goal, at in zip(self.goals, self.effector_of)
        )
        return self.with_goals([goal.held(frame, self.scale) for goal, frame in zip(self.goals, frames)])

    def shortfall(self) -> Array:
        """By how much each goal must be missed, going by lengths alone: (..., goals), divided by the scale."""
        bounds = self.linkage.reach_bounds[self.settings.limits]
        each = [goal.shortfall(bounds[at]) for goal, at in zip(self.goals, self.effector_of)]
        shortfall = np.empty((*max(goal.batch for goal in self.goals), len(each)))
        for index, length in enumerate(each):
            shortfall[..., index] = length / self.scale
        return shortfall

    def out_of_reach(self) -> Array:
        """Whether the lengths alone prove that some goal cannot be met."""
        return np.asarray((self.shortfall() > self.tolerance).any(axis=-1))

    def floor(self) -> Array:
        """A length that e cannot fall below."""
        floor: Array = np.sqrt(self.shortfall() ** 2 @ self.stack.weights)
        return floor

    @property
    def moves(self) -> Array:
        """Whether each joint moves each effector that has a goal here, as (joints, effectors)."""
        used = sorted({self.linkage.points.index(point) for goal in self.goals for point in goal.points})
        moves = self.linkage.moves[:, used]
        if any(goal.whole_rig for goal in self.goals):  # The joints that move none make one more limb.
            others = ~moves.any(axis=1)
            moves = np.column_stack([moves[:, moves.any(axis=0)], *[others] * bool(others.any())])
        return moves

    @property
    def widths(self) -> Array:
        """The most that each joint may move in one iteration."""
        return self.linkage.widths if self.settings.damping else np.full(len(self.tree.joints), np.inf)

    @cached_property
    def units(self) -> Array:
        """From the units of J's columns to those of a pose."""
        return np.where(self.tree.slides, self.scale, 1.0)

    @cached_property
    def untwists(self) -> bool:
        """Whether `project` undoes the twist of balls, where it does no work."""
        return bool(self.tree.balls.size and self.settings.assist and self.linkage.idle_twists.any())

    @cached_property
    def working_limits(self) -> Limits:
        """The limits that a solver must mind. Idle twists are left to `project`, which puts them back."""
        return (
            self.limits.without(self.tree.first[self.linkage.idle_twists]) if self.untwists else self.limits
        )

    def with_limits(self, limits: Limits) -> Self:
        """The same problem under other limits."""
        other = self._copy()
        other.limits = limits
        vars(other).pop("working_limits", None)
        return other

    def unwound(self) -> Self:
        """The same problem without the stops that a whole turn gets round."""
        return self.with_limits(self.limits.without(self.limits.winding))

    def unseen(self) -> Self:
        """The same problem for work that is not shown: with assist, but no damping, tracing or solid things."""
        other = self._copy()
        other.settings, other.trace = replace(self.settings, damping=False, assist=True), None
        if self.clear:
            other._set_goals(
                [*self.goals[:-1], Clear(self.clear.clearance, self.clear.priority, solid=False)]
            )
        return other

    def with_tolerance(self, finest: float) -> Self:
        """The same problem with no tolerance looser than this: a length over the scale, or radians."""
        other = self._copy()
        other.tolerance = min(self.tolerance, finest)
        other.settings = replace(self.settings, angle_tolerance=min(self.settings.angle_tolerance, finest))
        other._set_goals(self.goals)
        return other

    def step_bounds(self, q: Array) -> tuple[Array, Array] | None:
        """How far each joint may step down and up, in the units of J's columns; nothing if all are free."""
        if not (self.limits.any or self.linkage.any_locked):
            return None
        down, up = self.working_limits.step_bounds(q)
        if self.linkage.any_locked:
            down[..., self.linkage.locked] = up[..., self.linkage.locked] = 0.0
        return (down / self.units, up / self.units) if self.tree.has_sliders else (down, up)

    def moved(self, q: Array, step: Array) -> Array:
        """The pose after a step in the units of J's columns."""
        if self.clear and self.clear.solid:
            return solid.moved(self.clear.clearance, q, step, self.advanced, self.step_bounds)
        return self.advanced(q, step)

    def advanced(self, q: Array, step: Array) -> Array:
        """The same, with nothing in the way."""
        return self.project(
            motion.advance(self.tree, q, step * self.units if self.tree.has_sliders else step), q
        )

    def project(self, q: Array, before: Array) -> Array:
        """A new pose inside the limits; with assist on, also free of twist that does no work."""
        if self.untwists:
            q = motion.untwisted(self.tree, q, before, self.linkage.idle_twists)
        return self.limits.clamp(q)
