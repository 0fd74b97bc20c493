"""Selectively damped least squares (Buss and Kim): the pseudoinverse, with each singular direction capped by
how much the joints would work against each other in it.

With J = Σ σᵢ uᵢ vᵢᵀ, l over effectors, j over joints, and ρ_lj the length of effector l's part of column j:

    Nᵢ = Σ_l ‖effector l's part of uᵢ‖            how far the effectors move
    Mᵢ = σᵢ⁻¹ Σ_l Σ_j |v_ji| ρ_lj                 how far the joints would move them, each on its own
    γᵢ = γ_max · min(1, Nᵢ/Mᵢ)
    φᵢ = cap(σᵢ⁻¹ (uᵢ·e) vᵢ, γᵢ)
    Δθ = cap(Σ φᵢ, γ_max)
"""

import numpy as np

from ..kinematics.rotations import Array
from .linear import Parameters, linear
from .pinv import singular_parts
from .solver import Solver

GAMMA_MAX = np.pi / 4


def cap(vectors: Array, most: Array | float) -> Array:
    """Each vector scaled down, if need be, so that its largest entry is at most `most`."""
    scaled: Array = vectors / np.maximum(1.0, np.abs(vectors).max(axis=-1) / most)[..., None]
    return scaled


def clamps(J: Array, u: Array, sigma: Array, v: Array, owners: Array) -> Array:
    """Each γᵢ in radians, from J and its `singular_parts`."""
    rho = np.sqrt(owners.T @ J**2)  # Each goal counts as an effector.
    N = np.sqrt(u**2 @ owners).sum(axis=1)
    M = np.abs(v) @ rho.sum(axis=0) / sigma
    gamma: Array = GAMMA_MAX * np.minimum(1.0, N / M)
    return gamma


def update(J: Array, e: Array, parameters: Parameters) -> Array:
    """Δθ in radians, (dof,), from J, (rows, dof), and e, (rows,). Lengths are divided by the rig's scale."""
    u, sigma, v = singular_parts(J)
    phi = cap((u @ e / sigma)[:, None] * v, clamps(J, u, sigma, v, parameters.owners))
    return cap(phi.sum(axis=0), GAMMA_MAX)


SOLVER = Solver("sdls", "selectively damped", linear(update))
