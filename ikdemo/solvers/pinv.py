"""The pseudoinverse: the shortest step that best cancels e, if the rig were linear.

    Δθ = gain · J⁺e = gain · Σ vᵢ (uᵢ·e) / σᵢ,    where J = Σ σᵢ uᵢ vᵢᵀ

Only singular values that are numerically zero are left out. One that is merely small gives a huge step.
"""

import numpy as np

from ..kinematics.rotations import Array
from .linear import Parameters, linear
from .solver import Solver


def singular_parts(J: Array) -> tuple[Array, Array, Array]:
    """The uᵢ as rows, the σᵢ, and the vᵢ as rows, for each σᵢ that is more than rounding."""
    U, sigma, Vt = np.linalg.svd(J, full_matrices=False)
    kept = sigma > 1e-13 * max(sigma[0], 0.01)
    return U.T[kept], sigma[kept], Vt[kept]


def update(J: Array, e: Array, parameters: Parameters) -> Array:
    """Δθ in radians, (dof,), from J, (rows, dof), and e, (rows,). Lengths are divided by the rig's scale."""
    u, sigma, v = singular_parts(J)
    step: Array = parameters.gain * (u @ e / sigma) @ v
    return step


SOLVER = Solver("pinv", "pseudoinverse", linear(update))
