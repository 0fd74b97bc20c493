"""Levenberg–Marquardt: damped least squares whose damping follows the error.

    Δθ = Jᵀ(JJᵀ + λI)⁻¹e,    λ = 0.05 ‖e‖²

Far from the goal it is cautious, and near it as quick as Newton's method. When it stalls short of the goal, the
driver restarts it from other poses.
"""

import numpy as np

from ..kinematics.rotations import Array
from ..problem.problem import Evaluation, Problem
from .linear import next_pose
from .solver import Attempt, Solver
from .support.construction import Solve

DAMPING = 0.05


def damped(J: Array, e: Array, lam: Array | float) -> Array:
    """Jᵀ(JJᵀ + λI)⁻¹e, for one pose or a batch. A floor under λ keeps the matrix invertible."""
    rows = e.shape[-1]
    matrix = J @ J.swapaxes(-1, -2)
    diagonal = matrix.reshape(-1, rows * rows).T[:: rows + 1]
    diagonal += lam + 1e-20 + 1e-13 * diagonal
    step: Array = (np.linalg.solve(matrix, e[..., None]).swapaxes(-1, -2) @ J)[..., 0, :]
    return step


def step(problem: Problem, now: Evaluation) -> Attempt:
    """One iteration. Less trust raises λ."""
    jacobian, cost = problem.jacobian(now), now.cost
    if problem.settings.assist:  # Or a goal a hundred reaches away would damp the rig to a crawl.
        cost = np.minimum(cost, 4 * cost**0.5)

    def formula(J: Array, e: Array, owners: Array, lam: Array) -> Array:
        change = damped(J, e, lam)
        if problem.trace and e.ndim == 1:
            problem.trace(Solve(J, e, e, owners, float(lam), change))
        return change

    return lambda trust: next_pose(problem, now, jacobian, formula, DAMPING * cost / trust**2)


# Its last step costs next to nothing, so it stops well inside the tolerance.
SOLVER = Solver("auto", "just works", step, restarts=True, batched=True, tolerance_fraction=0.5)
