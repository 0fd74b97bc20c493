"""A problem in which only the part of each error that is beyond its tolerance counts.

Least squares shares a miss among all the goals, so a tight one may fail although a loose one has room to spare.
Here each goal's error ε, with tolerance t and direction n = ε/‖ε‖, becomes

    e = s ε,    s = max(0, 1 − t/‖ε‖),    J = (s I + (1 − s) nnᵀ) J_ε  while s > 0

so that every pose inside all the tolerances has no error at all.
"""

import numpy as np

from ..kinematics.rotations import Array
from .problem import Evaluation, Problem

_MARGIN = 0.97  # of each tolerance: the descent crosses the real edge in a finite number of steps


class Relaxed(Problem):
    """See the module. It is met as soon as every goal is within its whole tolerance."""

    def __init__(self, problem: Problem) -> None:
        vars(self).update(vars(problem))

    def evaluate(self, q: Array) -> Evaluation:
        now = super().evaluate(q)
        e = now.e * (self._excess(now) @ self.stack.owners.T)
        return now._replace(e=e, cost=np.einsum("...i,...i", e, e))

    def jacobian(self, now: Evaluation) -> Array:
        J, owners = super().jacobian(now), self.stack.owners
        s = (self._excess(now) @ owners.T)[..., None]
        n = (now.e / np.sqrt(np.maximum(now.e**2 @ owners, 1e-300) @ owners.T))[..., None]
        relaxed: Array = s * J + (1 - s) * n * (owners @ (owners.T @ (n * J)))
        return relaxed

    def within(self, now: Evaluation, fraction: float = 1.0) -> Array:
        return super().within(now)

    def floor(self) -> Array:
        return 0 * super().floor()

    def _excess(self, now: Evaluation) -> Array:
        """s for each goal."""
        s: Array = 1 - _MARGIN * np.sqrt(self.stack.allowed) / np.maximum(np.sqrt(now.squares), 1e-150)
        return np.maximum(s, 0.0)
