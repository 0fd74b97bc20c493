"""The Jacobian transpose: a step down the gradient of ‖e‖².

    Δθ = gain · α Jᵀe,    α = ⟨e, JJᵀe⟩ / ‖JJᵀe‖²

α makes the effector's predicted move, α JJᵀe, come as close to e as it can.
"""

from ..kinematics.rotations import Array
from .linear import Parameters, linear
from .solver import Solver


def update(J: Array, e: Array, parameters: Parameters) -> Array:
    """Δθ in radians, (dof,), from J, (rows, dof), and e, (rows,). Lengths are divided by the rig's scale."""
    gradient = J.T @ e
    move = J @ gradient
    alpha = (e @ move) / (move @ move) if move @ move > 1e-200 else 0.0
    step: Array = parameters.gain * alpha * gradient
    return step


SOLVER = Solver("transpose", "gradient step", linear(update))
