"""Keeping each elbow on its side through full stretch.

At full stretch the two elbows of an arm meet, and a pose that is exactly straight has forgotten which it was.
Let u be the weakest left singular vector of J: the way that the effector can hardly move. Then the bend

    w = Jᵀu

says how far each joint is from straight, and on which side; it passes through zero with the arm. Near there it is
linear in the pose, w = H Δθ, so one Newton step gives it any value. Assist uses that to keep w pointing as it did
at the start, and to leave a stretched arm a bend too slight to see, by which the next solve knows the way back.
"""

import math
from typing import NamedTuple

import numpy as np

from ..kinematics import ball, motion
from ..kinematics.rotations import Array
from ..problem.problem import Evaluation, Problem
from .rows import count, each

_NEARBY = 0.5  # of the rig's scale: a goal that is further from the start is a new question, not a drag
_STRAIGHT = 0.06  # the least σ over the greatest, below which the bend is linear in the pose
_FLAT = 0.003  # the same, below which the arm looks straight
_LEAST_CURVATURE = 0.004  # Less is no elbow: a wrist that lines up can spin without bending.
_FEW = 24  # With more degrees of freedom than this, only the bend as a whole is kept, not each joint's.


class Bend(NamedTuple):
    """The singular vectors of J at one pose, without those that are zero. The last is the weakest."""

    u: Array  # (rank, rows)
    w: Array  # (rank, dof): each Jᵀu, a ball's numbers being about its bone's own axes
    ratio: float  # the least σ over the greatest


class Elbows:
    """The sides that the elbows are on at each of n starts, (n, dof). They are looked at only when it matters."""

    def __init__(self, problem: Problem, starts: Array) -> None:
        self._problem, self._starts = problem, starts
        self._bends: dict[int, Bend] = {}
        # For each start: ‖e‖²; the least σ over the greatest, or infinity if there is no side to keep; the rank of J.
        self._costs, self._ratios, self._ranks = np.zeros((3, len(starts))) + np.nan

    def rows(self, index: Array) -> "Elbows":
        """The elbows of some of the starts."""
        other = Elbows(self._problem.rows(index), self._starts[index])
        other._costs, other._ratios, other._ranks = (
            self._costs[index],
            self._ratios[index],
            self._ranks[index],
        )
        return other

    def begin(self, rows: Array | int, now: Evaluation) -> None:
        """Hears that a descent begins on some rows. The first one's begins at their starts."""
        if count(np.isnan(self._costs[rows])):
            self._costs[rows] = now.cost

    def forget(self, rows: Array) -> None:
        """Lets the elbows of some rows go, since they have left their starts behind."""
        self._ratios[rows] = np.inf

    def nearby(self, rows: Array) -> Array:
        """Whether the goals of some rows are near their starts, as in a drag, and there is a side to keep."""
        new = rows[np.isnan(self._ratios[rows])]
        self._ratios[new] = np.inf
        if np.count_nonzero(self._costs[new] > _NEARBY**2):
            new = new[np.sqrt(self._costs[new]) - self._problem.rows(new).floor() <= _NEARBY]
        if new.size:
            index = new if new.size > 1 else int(new[0])
            problem = self._problem.rows(index)
            sigma = np.linalg.svd(_jacobian(problem, problem.evaluate(self._starts[index])), compute_uv=False)
            self._ranks[new] = ranks = (sigma > 1e-10 * sigma[..., :1]).sum(axis=-1)
            self._ratios[new] = np.where(ranks > 1, _ratio(sigma, ranks), np.inf)
        nearby: Array = self._ratios[rows] < np.inf
        return nearby

    def kept(
        self,
        problem: Problem,
        rows: Array | int,
        before: Evaluation,
        new: Evaluation,
        moved: Array | np.bool_,
        exact: bool,
    ) -> Evaluation:
        """The new poses of some rows; or, where the step from `before` flipped or flattened an elbow, a like pose
        that did not. `exact` says that the step is a closed form's, which does as well on either side."""
        if count(unknown := moved & np.isnan(self._ratios[rows])):
            # There is no need to look yet after a step that did nearly all that J foretold, or in a long solve.
            costs = self._costs[rows]
            slow = (new.cost > 0.05**2 * before.cost) & ((costs <= _NEARBY**2) | (new.cost > 0.6 * costs))
            if count(due := unknown if exact else unknown & slow):
                self.nearby(np.atleast_1d(rows)[np.atleast_1d(due)])
        if not count(self._ratios[rows] < np.inf):
            return new
        travel = np.abs(new.q - self._starts[rows]).sum(
            axis=-1
        )  # The ratio changes by less than half of this.
        if not count(watched := moved & (self._ratios[rows] - travel / 2 < _STRAIGHT)):
            return new
        each_row = np.atleast_1d(rows)
        if watched.ndim:
            sigma = np.linalg.svd(_jacobian(problem.rows(watched), new.rows(watched)), compute_uv=False)
            some = each_row[watched]
            watched[watched.copy()] = (
                np.minimum(self._ratios[some], _ratio(sigma, self._ranks[some])) <= _STRAIGHT
            )

        def keep(one: Problem, pose: Evaluation, at: int) -> Evaluation:
            if (row := int(each_row[at])) not in self._bends:
                self._bends[row] = _bend(one, one.evaluate(self._starts[row]))
            return keep_side(one, self._bends[row], before.rows(at) if watched.ndim else before, pose)

        return each(problem, new, watched, keep)


def _ratio(sigma: Array, ranks: Array) -> Array:
    """The least σ that counts, over the greatest."""
    ratio: Array = (sigma * (np.arange(sigma.shape[-1]) == ranks[..., None] - 1)).sum(axis=-1) / np.maximum(
        sigma[..., 0], 1e-300
    )
    return ratio


def _bend(problem: Problem, now: Evaluation) -> Bend:
    J = _jacobian(problem, now)
    U, sigma, _ = np.linalg.svd(J, full_matrices=False)
    u = U.T[sigma > 1e-10 * sigma[0]]
    return Bend(u, u @ J, float(sigma[len(u) - 1] / sigma[0]))


def keep_side(problem: Problem, start: Bend, before: Evaluation, new: Evaluation) -> Evaluation:
    """The new pose; or, if the step from `before` flipped or flattened an elbow, a like one that did not."""
    J, rank = _jacobian(problem, new), len(start.u)
    U, sigma, Vt = np.linalg.svd(J, full_matrices=False)
    if (ratio := min(start.ratio, sigma[rank - 1] / max(sigma[0], 1e-300))) > _STRAIGHT:
        return new
    u = U[:, rank - 1]
    likeness = start.u @ u
    like = int(np.abs(likeness).argmax())
    side = start.w[like] * math.copysign(1 / np.linalg.norm(start.w[like]), likeness[like])
    w, telling = u @ J, np.abs(side) > 0.1 * np.abs(side).max()
    least = 0.01 * math.sqrt(problem.slack)  # A bend of this size costs about a thousandth of the tolerance.
    # Once the arm is straight, the bend is all that it remembers of its shape, so no part of it may drift.
    alike = w @ side > 0.9999 * np.linalg.norm(w) if ratio < _FLAT else (w * side)[telling].min() > 0
    if abs(likeness[like]) < 0.7 or (alike and w @ side > least / 2):
        return new
    strong = Vt[: rank - 1]
    ways = np.diag(1.0 - problem.linkage.locked) if len(w) <= _FEW else side[None]
    ways = ways - ways @ strong.T @ strong
    curvature = _curvature(problem, new, u, w, ways)
    values, vectors = np.linalg.eigh(curvature)
    firm = np.abs(values) > _LEAST_CURVATURE
    if not firm.any():
        return new
    inverse = vectors[:, firm] / values[firm] @ vectors[:, firm].T
    for size in (max(float(np.linalg.norm(w)), least), least):
        step = ways.T @ (inverse @ (ways @ (size * side - w)))  # In this order, no matrix is dof × dof.
        if np.abs(step).max() < 2:
            kept = problem.evaluate(problem.moved(new.q, _to_turning_axes(problem, new.q, step)))
            if math.sqrt(kept.cost) < math.sqrt(before.cost) + problem.slack / 10:
                return kept
    return new


def _curvature(problem: Problem, now: Evaluation, u: Array, w: Array, ways: Array) -> Array:
    """H along each pair of `ways`, by finite differences."""
    nudge = 1e-6
    q = np.broadcast_to(now.q, ways.shape)
    nearby = problem.evaluate(
        motion.advance(problem.tree, q, _to_turning_axes(problem, q, nudge * ways) * problem.units)
    )
    slopes = (u @ _jacobian(problem, nearby) - w) / nudge @ ways.T
    symmetric: Array = (slopes + slopes.T) / 2
    return symmetric


def _jacobian(problem: Problem, now: Evaluation) -> Array:
    """J with a ball's columns about its bone's own axes, which do not turn over as its swing passes zero."""
    J = problem.jacobian(now)
    if problem.linkage.any_locked:
        J = J * ~problem.linkage.locked
    if (dofs := problem.tree.ball_dofs).size:
        J, axes = J.copy(), ball.turning_axes(now.q[..., dofs])
        J[..., dofs] = np.einsum("...rbi,...bij->...rbj", J[..., dofs], axes)
    return J


def _to_turning_axes(problem: Problem, q: Array, step: Array) -> Array:
    if (dofs := problem.tree.ball_dofs).size:
        step = step.copy()
        step[..., dofs] = np.einsum("...ij,...j->...i", ball.turning_axes(q[..., dofs]), step[..., dofs])
    return step
