"""The Jacobian transpose: a step down the gradient of ‖e‖².

    Δθ = gain · α Jᵀe,    α = ⟨e, JJᵀe⟩ / ‖JJᵀe‖²

α makes the effector's predicted move, α JJᵀe, come as close to e as it can.
"""

from ..kinematics.rotations import Array
from .linear import linear
from .settings import Settings
from .solver import Solver


def update(J: Array, e: Array, settings: Settings) -> Array:
    gradient = J.T @ e
    move = J @ gradient
    alpha = (e @ move) / (move @ move) if move @ move > 1e-200 else 0.0
    step: Array = settings.gain * alpha * gradient
    return step


SOLVER = Solver("transpose", "gradient step", linear(update))
