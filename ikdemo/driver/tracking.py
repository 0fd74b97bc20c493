"""Tracking: carrying several branches along the rows of a path at once, each row predicted from the last two.

The prediction is what takes a branch straight through a singularity, where the nearest solution would turn back.
Stops that a whole turn gets round are ignored on the way; a branch lives while some whole turn fits all of it.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..kinematics import motion
from ..kinematics.rotations import Array
from ..problem.problem import Problem
from ..solvers import auto
from . import compiled
from .jumps import allowances, goal_travel, joint_moves
from .line_search import Patience
from .restarts import share_tolerances
from .work import Work, unseen

_FINE = 1e-6  # of the scale, and radians: near a singularity a looser pose would spoil the prediction
_PATIENCE = Patience(most=30, hasty=True, unlocks=False)
_MOST_SELF_MOTION = math.radians(3)  # in one row


@dataclass
class Track:
    """One branch over consecutive rows."""

    q: Array  # (rows, dof)
    iterations: Array  # (rows,)

    def then(self, other: "Track") -> "Track":
        """This track, and another that begins at its last row."""
        return Track(np.vstack([self.q, other.q[1:]]), np.append(self.iterations, other.iterations[1:]))

    def reversed(self) -> "Track":
        """The same track from its other end."""
        return Track(self.q[::-1], self.iterations[::-1])


class Tracker:
    """Tracks branches along a problem whose goals are a batch, one for each row.

    `rank` is in how many ways the joints move the goals; any more freedom goes toward `rest`, or else away from
    the stops. Unless `unwinds`, a branch keeps the whole turns that it starts with.
    """

    def __init__(
        self, problem: Problem, rank: int, rest: Array | None, unwinds: bool, tick: Callable[[int], None]
    ) -> None:
        self.problem, self._rest, self._tick = problem, rest, tick
        self._free = problem.unseen().unwound() if unwinds else problem.unseen()
        self._fine = self._free.with_tolerance(_FINE)
        self._rank = rank if rank < (~problem.linkage.locked).sum() else None
        self._winding = problem.limits.winding if unwinds else problem.limits.winding[:0]
        moves, turns = goal_travel(problem.goals, problem.scale)
        self._travel, self.allowed = moves + turns / 4, allowances(problem.tree, moves, turns)

    def extend(self, tracks: list[Track], rows: range, steer: bool = True) -> Work[list[Track]]:
        """Each track, whose last pose answers the first of `rows`, carried along them for as far as it goes smoothly.
        Unless told to `steer`, spare freedom is left alone."""
        alive, q = np.arange(len(tracks)), np.array([track.q[-1] for track in tracks])
        least, most = (
            np.array([extreme(track.q[:, self._winding], axis=0) for track in tracks])
            for extreme in (np.min, np.max)
        )
        step, travelled, log = np.zeros_like(q), np.inf, []
        for row in rows[1:]:
            between = min(row, row - rows.step)
            problem, travel = self._fine.rows(row), self._travel[between]
            guess = self._predicted(problem, q, step * min(travel / max(travelled, 1e-12), 2.0), steer)
            found = yield from compiled.descend(problem, guess, _PATIENCE)
            found.solved = np.asarray((found.squares <= self._free.stack.allowed).all(axis=1))
            if not found.solved.all():
                yield from unseen(share_tolerances(self._free.rows(row), auto.SOLVER, found))
            least, most = (
                np.minimum(least, found.q[:, self._winding]),
                np.maximum(most, found.q[:, self._winding]),
            )
            fewest, greatest = self._turns(least, most)
            good = found.solved & (fewest <= greatest).all(axis=1)
            good &= (joint_moves(problem.tree, q, found.q, problem.scale) <= self.allowed[between]).all(
                axis=1
            )
            step = motion.between(problem.tree, q, found.q)[good] / problem.units
            alive, q, least, most, travelled = alive[good], found.q[good], least[good], most[good], travel
            if not alive.size:
                break
            log.append(np.column_stack([alive, found.iterations[good], q]))
            self._tick(row)
        table = np.vstack(log) if log else np.empty((0, 2 + q.shape[1]))
        mine = (table[table[:, 0] == index] for index in range(len(tracks)))
        return [
            Track(np.vstack([track.q, new[:, 2:]]), np.append(track.iterations, new[:, 1]))
            for track, new in zip(tracks, mine)
        ]

    def placed(self, track: Track, near: Array) -> Track:
        """A track with the whole turns that keep all of it inside the limits, and start it nearest to a pose."""
        q, winding = track.q.copy(), self._winding
        fewest, greatest = self._turns(q[:, winding].min(axis=0), q[:, winding].max(axis=0))
        q[:, winding] += math.tau * np.clip(np.round((near - q[0])[winding] / math.tau), fewest, greatest)
        return Track(self.problem.limits.clamp(q), track.iterations)

    def _turns(self, least: Array, most: Array) -> tuple[Array, Array]:
        """The fewest and the most whole turns that can be added to a range of values, within the limits."""
        lower, upper = self.problem.limits.lower[self._winding], self.problem.limits.upper[self._winding]
        return np.ceil((lower - least) / math.tau - 1e-12), np.floor((upper - most) / math.tau + 1e-12)

    def _predicted(self, problem: Problem, q: Array, step: Array, steer: bool) -> Array:
        """The poses one more `step` on; or as they are, where the path has turned a corner."""
        now = problem.evaluate(q)
        spare = np.zeros_like(q)
        if self._rank is not None:
            J = problem.jacobian(now) * ~problem.linkage.locked
            useful = np.linalg.svd(J, full_matrices=False)[2][:, : self._rank]

            def seen(vectors: Array) -> Array:
                part: Array = ((useful @ vectors[..., None]) * useful).sum(axis=1)
                return part

            step, pull = seen(step), self._pull(q) * steer * ~problem.linkage.locked
            spare = pull - seen(pull)
            most = np.minimum(
                np.abs(step).max(axis=1), _MOST_SELF_MOTION
            )  # While the goal rests, so does the rig.
            spare *= np.minimum(1.0, most / np.maximum(np.abs(spare).max(axis=1), 1e-300))[:, None]
        ahead = problem.moved(q, step + spare)
        return np.where((problem.evaluate(ahead).cost < now.cost)[:, None], ahead, q)

    def _pull(self, q: Array) -> Array:
        """Where spare freedom should go: toward the rest pose, or else down a barrier that rises at the stops."""
        problem, limits = self.problem, self._free.limits
        if self._rest is not None:
            toward: Array = (
                motion.between(problem.tree, q, limits.nearest_turn(self._rest + 0 * q, q)) / problem.units
            )
            return toward
        down, up = (np.abs(bound) / problem.units for bound in self._free.working_limits.step_bounds(q))
        push: Array = 0.1 * (1 / (down + 0.1) ** 2 - 1 / (up + 0.1) ** 2)
        return push
