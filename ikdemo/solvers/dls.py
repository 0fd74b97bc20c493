"""Damped least squares: the step that lessens ‖J Δθ − e‖² + λ‖Δθ‖².

    Δθ = gain · Jᵀ(JJᵀ + λI)⁻¹e

λ is the number added to the diagonal; Buss writes λ² for it. At λ = 0 this is the pseudoinverse.
"""

import numpy as np

from ..kinematics.rotations import Array
from . import pinv
from .linear import Parameters, linear
from .solver import Solver


def update(J: Array, e: Array, parameters: Parameters) -> Array:
    """Δθ in radians, (dof,), from J, (rows, dof), and e, (rows,). Lengths are divided by the rig's scale."""
    JJt = J @ J.T
    if parameters.lam <= 1e-15 * max(JJt.trace(), 1.0):
        # λ would be lost in rounding, and JJᵀ may be singular.
        return pinv.update(J, e, parameters)
    step: Array = parameters.gain * J.T @ np.linalg.solve(JJt + parameters.lam * np.eye(len(e)), e)
    return step


SOLVER = Solver("dls", "damped least squares", linear(update))
