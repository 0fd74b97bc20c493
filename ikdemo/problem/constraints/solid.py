"""Treating obstacles and links as solid, for one pose.

A method's own step Δθ₀ is first bent round them by a small quadratic program,

    minimise ‖J(Δθ − Δθ₀)‖² + μ‖Δθ − Δθ₀‖²    subject to    d + GΔθ ≥ margin,    down ≤ Δθ ≤ up

which for damped least squares, with μ = λ, is that method under the constraints. What overlap the curve of the
real motion leaves is then pushed out, and a step that may have crossed something is shortened.
"""

from collections.abc import Callable

import numpy as np

from ...kinematics.forward import world_frames
from ...kinematics.rotations import Array
from .clearance import MARGIN, Clearance, smallest

_AIM = 1.5 * MARGIN
_MOST_CONTACTS = 40
_LONGEST_PUSH = 0.3  # radians

Bounds = tuple[Array, Array] | None


def allowed_step(
    clearance: Clearance, q: Array, frames: Array, J: Array, step: Array, mu: float, bounds: Bounds
) -> Array:
    """The step nearest in effect to a method's own, (dof,), that closes no gap. An overlap may stay, but not deepen."""
    distance = clearance.gaps(frames).distance
    near = smallest(distance, _MOST_CONTACTS)
    G, least = clearance.gradients(q, frames, near), np.minimum(_AIM - distance[near], 0.0)
    if (G @ step >= least).all():
        return step
    import daqp

    # The change lies in the span of the rows of J and G, but for limits. On a long rig that is far smaller.
    down, up = bounds or (np.full(len(q), -np.inf), np.full(len(q), np.inf))
    basis = np.eye(len(q)) if len(q) <= 64 else np.linalg.qr(np.vstack([J, G]).T * (up > down)[:, None])[0]
    stops = np.isfinite(down) | np.isfinite(up)
    lower = np.concatenate([least - G @ step, np.maximum(down - step, -1e30)[stops]])
    upper = np.concatenate([np.full(len(G), 1e30), np.minimum(up - step, 1e30)[stops]])
    H = (J @ basis).T @ (J @ basis) + mu * np.eye(basis.shape[1])
    change, _, outcome, _ = daqp.solve(
        H,
        np.zeros(len(H)),
        np.vstack([G @ basis, basis[stops]]),
        upper,
        lower,
        np.zeros(len(lower), dtype=np.intc),
        primal_tol=1e-9,
    )
    allowed: Array = step + basis @ change if outcome > 0 else 0 * step
    return allowed


def moved(
    clearance: Clearance,
    q: Array,
    step: Array,
    advance: Callable[[Array, Array], Array],
    bounds: Callable[[Array], Bounds],
) -> Array:
    """The pose after a step, pushed clear; after a shorter step, where that fails or something was crossed.

    A pose that overlaps already is pushed as far out as it will go.
    """
    tree = clearance.linkage.tree
    before = world_frames(tree, q)
    worst = min(float(clearance.gaps(before).distance.min()), MARGIN / 2)
    for _ in range(7):
        new = advance(q, step)
        for push in range(6):
            frames = world_frames(tree, new)
            distance = clearance.gaps(frames).distance
            if distance.min() >= MARGIN or push == 5:
                break
            new = advance(new, _push(clearance, new, frames, distance, bounds(new)))
        if distance.min() >= worst and not clearance.crosses(before, frames):
            return new
        step = step / 2.5
    return q


def _push(clearance: Clearance, q: Array, frames: Array, distance: Array, bounds: Bounds) -> Array:
    """The least step that opens the closed gaps, without the joints that it would press against their stops."""
    closed = smallest(distance, min(int((distance < _AIM).sum()), _MOST_CONTACTS))
    G, wanted = clearance.gradients(q, frames, closed), 1.2 * _AIM - distance[closed]
    if bounds:
        push = wanted @ G
        G = G * np.where(push > 0, bounds[1] > 1e-9, bounds[0] < -1e-9)
    damping = (
        1e-7 + 0.01 * wanted @ wanted + 1e-13 * (G * G).sum()
    )  # The last is for a link far out on a rail.
    step: Array = np.linalg.solve(G @ G.T + damping * np.eye(len(G)), wanted) @ G
    return step / max(1.0, float(np.abs(step).max()) / _LONGEST_PUSH)
