"""Damped least squares: the step that lessens ‖J Δθ − e‖² + λ‖Δθ‖².

    Δθ = gain · Jᵀ(JJᵀ + λI)⁻¹e

λ is the number added to the diagonal; Buss writes λ² for it. At λ = 0 this is the pseudoinverse.
"""

import numpy as np

from ..kinematics.rotations import Array
from . import pinv
from .linear import linear
from .settings import Settings
from .solver import Solver


def update(J: Array, e: Array, settings: Settings) -> Array:
    JJt = J @ J.T
    if settings.lam <= 1e-15 * max(JJt.trace(), 1.0):  # λ would be lost in rounding, and JJᵀ may be singular.
        return pinv.update(J, e, settings)
    step: Array = settings.gain * J.T @ np.linalg.solve(JJt + settings.lam * np.eye(len(e)), e)
    return step


SOLVER = Solver("dls", "damped least squares", linear(update))
