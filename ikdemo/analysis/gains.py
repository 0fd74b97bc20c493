"""What sets the Jacobian methods apart. With J = Σ σᵢ uᵢ vᵢᵀ, each of them steps by Δθ = Σ gᵢ (uᵢ·e) vᵢ,
and they differ only in the gain gᵢ that they give each singular value."""

from typing import NamedTuple

import numpy as np

from ..kinematics.rotations import Array
from ..solvers import dls, pinv, sdls, transpose
from ..solvers.support.construction import Solve

UPDATES = {"transpose": transpose.update, "pinv": pinv.update, "dls": dls.update, "sdls": sdls.update}
METHODS = (*UPDATES, "auto")


class Gains(NamedTuple):
    """One use of a method's formula, by singular value, greatest first. Lengths are divided by the rig's scale."""

    method: str
    sigma: Array
    gains: Array
    factor: float  # the `gain` setting where the method uses it; for sdls, what its last clamp leaves
    parameter: float  # α for transpose, λ for dls and auto, else 0
    clamps: Array  # γ of sdls in radians, else empty

    def curve(self, sigma: Array) -> Array:
        """The gain that any σ would get. For sdls, before its clamps."""
        if self.method == "transpose":
            return self.factor * self.parameter * sigma
        damped: Array = sigma / (sigma**2 + self.parameter)
        return damped if self.method == "sdls" else self.factor * damped


def gains_of(method: str, solve: Solve, gain: float) -> Gains:
    """The gains in a traced solve by one of `METHODS`, under that `gain` setting."""
    u, sigma, v = pinv.singular_parts(solve.jacobian)
    along = u @ solve.e
    if method == "sdls":
        clamps = sdls.clamps(solve.jacobian, u, sigma, v, solve.owners)
        gains = 1 / np.maximum(sigma, np.abs(along) * np.abs(v).max(axis=1) / clamps)
        factor = 1 / max(1.0, float(np.abs((gains * along) @ v).max()) / sdls.GAMMA_MAX)
        return Gains(method, sigma, factor * gains, factor, 0.0, clamps)
    parameter = 0.0 if method == "pinv" else solve.lam
    if method == "transpose":
        move = sigma**2 * along
        parameter = float(along @ move / (move @ move)) if move @ move > 1e-200 else 0.0
    found = Gains(method, sigma, sigma, 1.0 if method == "auto" else gain, parameter, np.zeros(0))
    return found._replace(gains=found.curve(sigma))
