"""Joint limits: a range for each hinge, slider and twist, and a cone for each ball's swing.

A range may cross ±180° or be wider than a turn: angles are never wrapped behind a solver's back.

Poses are (dof,), or (..., dof) for a batch: radians, or the rig's units for a slider.
"""

import math

import numpy as np

from .rotations import Array
from .tree import Tree


class Limits:
    """The box `lower` ≤ q ≤ `upper`. A ball's two swing numbers are bounded by its cone, as a disc."""

    def __init__(self, tree: Tree, lower: Array, upper: Array, circular: Array) -> None:
        """`circular` marks the numbers for which a whole turn changes nothing."""
        self.tree, self.lower, self.upper, self.circular = tree, lower, upper, circular
        self.cones = upper[tree.ball_dofs[:, 1]]
        self.bounded = np.isfinite(lower) | np.isfinite(upper)  # which numbers have a stop
        self.any = bool(self.bounded.any())
        self.winding = np.flatnonzero(self.whole_turns() & self.bounded)  # stops that a whole turn gets round
        self._closed = np.isfinite(lower) & np.isfinite(upper)
        self._middle: Array = np.clip(
            np.where(self._closed, (lower, upper), 0.0).sum(axis=0) / 2, lower, upper
        )
        self._winding_at = np.where(self.whole_turns(), (upper - lower) / 2 - 1e-12, np.inf)

    @staticmethod
    def of(tree: Tree) -> "Limits":
        """Each joint's own limits; a leader's are narrowed to keep its mimics inside theirs, where both can hold."""
        ranges: list[tuple[float, float]] = []
        for joint in tree.joints:
            cone = math.inf if joint.cone is None else joint.cone
            ranges += [joint.limits or (-math.inf, math.inf), (-cone, cone), (-cone, cone)][: joint.freedom]
        lower, upper = np.array(ranges, dtype=float).reshape(-1, 2).T.copy()
        circular = ~tree.slides
        circular[tree.ball_dofs[:, 1:]] = False
        for joint in (tree.joints[index] for index in tree.mimics):
            source, multiplier, offset = joint.mimic or (0, 0.0, 0.0)
            at = tree.first[source]
            circular[at] = False
            if joint.limits and multiplier:
                least, most = sorted((stop - offset) / multiplier for stop in joint.limits)
                if max(least, lower[at]) <= min(most, upper[at]):
                    lower[at], upper[at] = max(least, lower[at]), min(most, upper[at])
        return Limits(tree, lower, upper, circular)

    def part(self, tree: Tree, dofs: Array) -> "Limits":
        """The limits of a smaller tree, which has only these numbers."""
        return Limits(tree, self.lower[dofs], self.upper[dofs], self.circular[dofs])

    def without(self, dofs: Array | slice) -> "Limits":
        """These limits with some numbers set free."""
        lower, upper = self.lower.copy(), self.upper.copy()
        lower[dofs], upper[dofs] = -np.inf, np.inf
        return Limits(self.tree, lower, upper, self.circular)

    def clamp(self, q: Array) -> Array:
        """The nearest numbers inside the limits."""
        if not self.any:
            return q
        if self.cones.size:
            dofs = self.tree.ball_dofs[:, 1:]
            swing = np.hypot(q[..., dofs[:, 0]], q[..., dofs[:, 1]])
            outside = swing > self.cones + 1e-13
            q = q.copy()
            q[..., dofs] *= (np.where(outside, self.cones, 1.0) / np.where(outside, swing, 1.0))[..., None]
        inside: Array = np.minimum(np.maximum(q, self.lower), self.upper)
        return inside

    def pull_in(self, q: Array) -> Array:
        """The nearest *pose* inside the limits: like `clamp`, but it knows that 350° is −10°."""
        if not self.any:
            return q
        outside = ((q < self.lower) | (q > self.upper)) & self.circular
        if np.count_nonzero(outside):
            middle = self._centres(np.pi)
            q = np.where(outside, q - np.round((q - middle) / math.tau) * math.tau, q)
        return self.clamp(q)

    def nearest_turn(self, q: Array, near: Array) -> Array:
        """The same pose as q, with whole turns added to bring it as close to `near` as the limits allow."""
        fewest, most = np.ceil((self.lower - q) / math.tau), np.floor((self.upper - q) / math.tau)
        turns = np.minimum(np.maximum(np.round((near - q) / math.tau), fewest), most)
        return self.clamp(q + np.where(self.circular, turns, 0.0) * math.tau)

    def whole_turns(self) -> Array:
        """Which numbers have a range that holds every direction."""
        whole: Array = self.circular & (self.upper - self.lower >= math.tau)
        return whole

    def wound_up(self, q: Array) -> Array:
        """Whether a joint is at one of the stops that a whole turn gets round; for one pose or a batch."""
        wound: Array = (np.abs(q - self._middle) >= self._winding_at).dot(self.bounded)
        return wound

    def middle(self) -> Array:
        """The middle of each range, and the value nearest 0 where it has an open end."""
        return self._middle.copy()

    def step_bounds(self, q: Array) -> tuple[Array, Array]:
        """How far each joint can step down and up before it meets a stop (a ball, about its turning axes)."""
        down, up = self.lower - q, self.upper - q
        if self.cones.size:
            twist, opening, around = self.tree.ball_dofs.T
            swing = np.hypot(q[..., opening], q[..., around])
            for side in (down, up):
                side[..., twist] *= np.maximum(np.cos(swing / 2), 1e-3)
            down[..., opening], up[..., opening] = -self.cones - swing, np.maximum(self.cones - swing, 0.0)
            down[..., around], up[..., around] = -2 * self.cones, 2 * self.cones
        return down, up

    def at_stop(self, q: Array) -> Array:
        """Which joints of one pose are at a limit, as (joints,)."""
        down, up = self.step_bounds(q)
        stopped = np.zeros(len(self.tree.joints), dtype=bool)
        stopped[self.tree.owner[np.minimum(-down, up) < 1e-7]] = True
        return stopped

    def sample(self, random: "np.random.Generator", count: int, reach: float) -> Array:
        """Poses drawn evenly from inside the limits. An open range gets one turn, or twice the reach."""
        half = np.where(self._closed, (self.upper - self.lower) / 2, np.where(self.tree.slides, reach, np.pi))
        q: Array = self._centres(half) + half * random.uniform(-1, 1, (count, self.tree.dof))
        if self.cones.size:
            _, y, z = self.tree.ball_dofs.T
            swing = np.minimum(self.cones, np.pi) * np.sqrt(random.random((count, len(y))))
            azimuth = random.uniform(0, math.tau, swing.shape)
            q[:, y], q[:, z] = swing * np.cos(azimuth), swing * np.sin(azimuth)
        return q

    def _centres(self, half: Array | float) -> Array:
        """The middle of each range; with an open end, of the stretch of that half-width which is nearest 0."""
        return np.where(
            self._closed, self._middle, np.minimum(np.maximum(0.0, self.lower + half), self.upper - half)
        )


def nearest_angle(angle: float, near: float, lower: float, upper: float) -> float:
    """The value in a range that points most nearly like `angle`; among several, the one closest to `near`."""
    value = near + math.remainder(angle - near, math.tau)
    if lower <= value <= upper:
        return value
    stop, other = (upper, lower) if value > upper else (lower, upper)
    if abs(value - stop) < 1e-9:
        return stop
    wrapped = value + math.copysign(math.tau, stop - value) * math.ceil(abs(value - stop) / math.tau)
    if lower <= wrapped <= upper:
        return wrapped
    return stop if math.cos(angle - stop) >= math.cos(angle - other) else other
