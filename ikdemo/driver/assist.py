"""Bends that get a chain out of a lock or a local minimum."""

import math
from collections.abc import Iterator

import numpy as np

from ..kinematics.rotations import Array
from ..problem.problem import Evaluation, Problem


def bend_out(problem: Problem, now: Evaluation) -> Evaluation | None:
    """Bends a straight chain out of its lock, if that brings it clearly nearer.

    The bend is a curl with the parts that J can see taken out, so to first order it moves no effector; to second
    order it shortens the chain, by about Θ²/24 for a curl of Θ in all.
    """
    error = math.sqrt(now.cost)
    gap = error - float(problem.floor())
    curl = _curl(problem)
    _, sigma, directions = np.linalg.svd(problem.jacobian(now) * (curl != 0), full_matrices=False)
    seen = directions[sigma > 0.03 * sigma[0]]
    unseen = curl - (seen @ curl) @ seen
    if (share := np.linalg.norm(unseen) / max(float(np.linalg.norm(curl)), 1e-300)) > 1e-3:
        curl = unseen / share
    size = min(math.sqrt(3 * max(gap, 0.0)), 0.5)
    bent = [problem.evaluate(problem.moved(now.q, sign * size * curl)) for sign in (1, -1)]
    return next((pose for pose in bent if math.sqrt(pose.cost) < error - 0.005 * gap), None)


def bends(problem: Problem, q: Array) -> Iterator[Array]:
    """Six poses to try again from. Each way: q bent a little; then mid-range bent into a C; then into an S."""
    curl = _curl(problem)
    middle = np.where(
        problem.limits.bounded & (curl != 0 if problem.tree.has_sliders else ~problem.linkage.locked),
        problem.limits.middle(),
        q,
    )
    wave = 2 * np.abs(curl).max() * np.cos(np.linspace(0, math.pi, len(curl))) * (curl != 0)
    for start, bend in ((q, curl), (middle, math.pi * curl), (middle, math.pi * wave)):
        for sign in (1, -1):
            yield problem.project(problem.moved(start, sign * bend), q)


def _curl(problem: Problem) -> Array:
    """A step that curls every chain by about a radian, most in its middle, and turns its root back."""
    tree, moves = problem.tree, problem.moves
    counts = np.maximum(moves.sum(axis=0), 1)
    each = (moves * np.sin(np.pi * (moves.cumsum(axis=0) - 0.5) / counts) * 1.5 / counts).max(axis=1)
    each[(tree.parents < 0) & (moves & (counts > 1)).any(axis=1)] = -0.4
    step: Array = np.where(tree.slides | problem.linkage.locked, 0.0, each[tree.owner])
    step[tree.ball_dofs[:, ::2]] = 0.0
    return step
