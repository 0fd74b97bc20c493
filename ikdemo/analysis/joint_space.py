"""Joint space of a rig with two free joints: the error over both values, and the poses where it is zero.

A place in it is (2,): radians, or the rig's units for a slider.
"""

import math
from dataclasses import replace
from functools import cached_property, lru_cache

import numpy as np

from ..errors import IKDemoError, counted
from ..kinematics import rotations
from ..kinematics.forward import local_frames
from ..kinematics.rig import Rig
from ..kinematics.rotations import Array
from ..problem.problem import Problem
from ..problem.task import Task

SAMPLES = 91  # along each side of the map, edges included
_MOST_MINIMA = 10
_AROUND = np.array([(1, 1), (1, -1), (-1, 1), (-1, -1)]) * 1.3 / SAMPLES


def free_pair(task: Task) -> Array:
    """Which two numbers of a pose move the goals, as (2,) indices; an error if there are more or fewer."""
    free = replace(task, obstacles=(), avoid_self=False).linkage().free
    if len(free) != 2:
        fix = ", or 'lock' all but two hinges or sliders" if len(free) > 2 else ""
        raise IKDemoError(
            f"Joint space is a map of two joint values, and these goals depend on {counted(len(free), 'free value')}. "
            f"Try the arm preset ('load arm'){fix}."
        )
    return free


class JointSpace:
    """The map for one task, with the locked joints as they are in the pose `q`, (dof,).

    It spans `size` from `low`. A `circular` side is one whole turn, and its two ends are the same pose.
    """

    def __init__(self, task: Task, q: Array) -> None:
        rig, self.task, self.pair = task.rig, task, free_pair(task)
        self.joints = [rig.joints[index] for index in rig.tree.owner[self.pair]]
        self.circular, self.slides = rig.limits.circular[self.pair], rig.tree.slides[self.pair]
        limits = rig.limits if task.settings.limits else rig.limits.without(slice(None))
        self.lower, self.upper = limits.lower[self.pair], limits.upper[self.pair]
        self.low, self.size = np.array([self._side(0), self._side(1)]).T
        self._held = self._locked_values(q)
        self._problem = Problem(Task(_with_two_joints(rig, *self._held), task.goals, task.settings))
        self._problem.scale = rig.scale  # Fixing joints must not change how lengths weigh against angles.
        self._problem.stack = Problem(replace(task, obstacles=(), avoid_self=False)).stack

    def is_of(self, task: Task, q: Array) -> bool:
        """Whether this is still the map of that task and pose."""
        mine = self.task
        same = mine.rig is task.rig and mine.goals is task.goals and mine.settings == task.settings
        return same and self._held == self._locked_values(q)

    def _locked_values(self, q: Array) -> tuple[tuple[int, ...], tuple[float, ...]]:
        held, dofs = np.zeros_like(q), self.task.linkage().dofs
        held[dofs] = q[dofs]
        held[self.pair] = 0.0
        return tuple(self.task.rig.tree.owner[self.pair].tolist()), tuple(held.tolist())

    def _side(self, axis: int) -> tuple[float, float]:
        """Where a side begins, and its length: a turn that holds the limits, or else the limits with a margin."""
        lower, upper = float(self.lower[axis]), float(self.upper[axis])
        closed, rig = math.isfinite(upper - lower), self.task.rig
        if self.circular[axis]:
            crosses = upper - lower <= math.tau and max(-lower, upper) > math.pi + 1e-9
            return ((lower + upper) / 2 if crosses else 0.0) - math.pi, math.tau
        if closed and upper > lower:
            return lower - 0.3 * (upper - lower), 1.6 * (upper - lower)
        half = math.tau
        if self.slides[axis]:  # Far enough for any goal; in doublings, so that the map mostly holds still.
            points = [goal.point for goal in self.task.goals if hasattr(goal, "point")]
            away = np.linalg.norm(np.reshape(points, (-1, 3)) - rig.joints[0].offset, axis=1).max(initial=0.0)
            half = rig.extent * 2.0 ** math.ceil(math.log2(1.1 + away / rig.extent))
        return min(max(0.0, lower), upper) - half, 2 * half

    def wrapped(self, places: Array) -> Array:
        """The same poses, (..., 2), with whole turns taken off to bring them onto the map."""
        past = self.circular & (np.abs(places - self.low - self.size / 2) > self.size / 2 + 1e-9)
        return np.where(past, self.low + (places - self.low) % self.size, places)

    def allowed(self, places: Array) -> Array:
        """Whether each pose, (..., 2), is within the limits, give or take whole turns."""
        slack, span = 1e-6 * self.size, self.upper - self.lower
        above = (places - np.where(np.isfinite(span), self.lower, 0.0) + slack) % math.tau
        plainly = (self.lower - slack <= places) & (places <= self.upper + slack)
        return np.asarray(np.where(self.circular, above <= span + 2 * slack, plainly).all(axis=-1))

    @cached_property
    def _grid(self) -> Array:
        grid: Array = self.low + self.size * np.stack(np.meshgrid(*[np.linspace(0, 1, SAMPLES)] * 2), axis=-1)
        return grid

    @cached_property
    def costs(self) -> Array:
        """‖e‖², with lengths divided by the scale: (SAMPLES, SAMPLES). The first joint varies along a row."""
        return self._problem.evaluate(self._grid.reshape(-1, 2)).cost.reshape(SAMPLES, SAMPLES)

    @cached_property
    def _roots(self) -> tuple[Array, bool]:
        padded = np.pad(self.costs, 1, constant_values=np.inf)
        lowest = self.costs <= np.min(
            [padded[y : y + SAMPLES, x : x + SAMPLES] for y in range(3) for x in range(3)], axis=0
        )
        minima = self._grid[lowest][np.argsort(self.costs[lowest], kind="stable")[:_MOST_MINIMA]]
        # Starts on all sides of each minimum tell apart two solutions that share a cell.
        places, slopes = self._descend((minima[:, None] + _AROUND * self.size).reshape(-1, 2))
        met = self._problem.within(self._problem.evaluate(places))
        roots: list[Array] = []
        for place in self.wrapped(places[met]):
            gaps = np.abs(np.reshape(roots, (-1, 2)) - place) / self.size
            if (np.where(self.circular, np.minimum(gaps, 1 - gaps), gaps).max(axis=1) > 1e-3).all():
                roots.append(place)
        flat = np.linalg.eigvalsh(slopes[met]) @ (1, -1e-10) <= 0
        return np.reshape(sorted(roots, key=lambda root: -root[1]), (-1, 2)), len(roots) > 2 and bool(
            flat.any()
        )

    @property
    def endless(self) -> bool:
        """Whether the solutions form a whole curve, as when the goal asks for only one number."""
        return self._roots[1]

    @property
    def solutions(self) -> Array:
        """The separate poses that meet every goal, limits or no limits, as (n, 2); none if they are `endless`."""
        return self._roots[0][: 0 if self.endless else None]

    def _descend(self, places: Array) -> tuple[Array, Array]:
        """Levenberg-Marquardt from each place, (n, 2), to the minimum near it. Returns those, and JᵀJ at each."""
        nudges = 1e-7 * self.size * np.array([(0, 0), (1, 0), (0, 1)])
        damping = np.full(len(places), 1e-4)
        for _ in range(40):
            e = self._problem.evaluate((places[:, None] + nudges).reshape(-1, 2)).e.reshape(
                len(places), 3, -1
            )
            transposed = (e[:, 1:] - e[:, :1]) / 1e-7
            normal = transposed @ transposed.swapaxes(1, 2)
            ridge = (damping * (1e-9 + normal.trace(axis1=1, axis2=2)))[:, None, None] * np.eye(2)
            step = -np.linalg.solve(normal + ridge, transposed @ e[:, 0, :, None])[..., 0]
            tried = places + step.clip(-0.05, 0.05) * self.size
            better = self._problem.evaluate(tried).cost < (e[:, 0] ** 2).sum(axis=1)
            places = np.where(better[:, None], tried, places)
            damping = np.maximum(damping * np.where(better, 0.2, 20.0), 1e-14)
            if np.abs(step).max() < 1e-8:
                break
        return places, normal


@lru_cache(maxsize=2)
def _with_two_joints(rig: Rig, free: tuple[int, ...], q: tuple[float, ...]) -> Rig:
    """The rig with all but the `free` joints and their mimics fixed as in `q`, so that a long chain costs no more."""
    joints = [
        joint
        if (joint.mimic.source if joint.mimic else index) in free
        else replace(
            joint,
            kind="fixed",
            offset=tuple(frame[:3, 3].tolist()),
            rpy=rotations.to_rpy(frame),
            cone=None,
            mimic=None,
        )
        for index, (joint, frame) in enumerate(zip(rig.joints, local_frames(rig.tree, np.array(q))))
    ]
    return replace(rig, joints=tuple(joints))
