"""Levenberg–Marquardt: damped least squares whose damping follows the error.

    Δθ = Jᵀ(JJᵀ + λI)⁻¹e,    λ = 0.05 ‖e‖²

Far from the goal it is cautious, and near it as quick as Newton's method. When it stalls short of the goal
the loop calls on `search`, which tries other starting poses.
"""

import math

import numpy as np

from ..kinematics.rotations import Array
from .linear import obeying_limits, take
from .problem import Posed, Problem
from .solver import Attempt, Solver

DAMPING = 0.05


def damped(J: Array, e: Array, lam: Array | float) -> Array:
    """Jᵀ(JJᵀ + λI)⁻¹e for one problem or a row of them. A floor under λ keeps the matrix invertible."""
    rows = e.shape[-1]
    if e.ndim == 1:  # The same, in half the time.
        matrix = J.dot(J.T)
        diagonal = matrix.ravel()[:: rows + 1]
        diagonal += lam + 1e-20 + 1e-13 * max(diagonal.tolist())
        single: Array = np.linalg.solve(matrix, e).dot(J)
        return single
    matrix = J @ J.swapaxes(-1, -2)
    diagonal = matrix.reshape(-1, rows * rows).T[:: rows + 1]
    diagonal *= 1 + 1e-13
    diagonal += lam + 1e-20
    step: Array = (np.linalg.solve(matrix, e[..., None]).swapaxes(-1, -2) @ J)[..., 0, :]
    return step


def step(problem: Problem, posed: Posed) -> Attempt:
    jacobian, room, cost = problem.jacobian(posed), problem.room(posed.q), float(posed.cost)
    if problem.settings.assist:  # Or a goal a hundred reaches away would damp the rig to a crawl.
        cost = min(cost, 4 * math.sqrt(cost))

    def attempt(trust: float) -> Array:
        lam = DAMPING * cost / trust**2
        return take(
            problem, posed, jacobian, obeying_limits(lambda J, e: damped(J, e, lam), jacobian, posed.e, room)
        )

    return attempt


# Its last step costs next to nothing, so it stops well inside the tolerance.
SOLVER = Solver("auto", "just works", step, searches=True, aim=0.5)
