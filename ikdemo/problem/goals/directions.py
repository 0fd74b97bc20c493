"""What the goals that aim an axis share: the shortest turn from one unit vector a to another, d.

e = θ n,    n = (a × d) / sin θ
de = n dθ + (θ / sin θ) (I − nnᵀ) d(a × d),    dθ = cos θ · n·d(a × d) − sin θ · d(a·d)
"""

import numpy as np
from numpy.typing import ArrayLike

from ...errors import IKDemoError, quoted
from ...kinematics import rotations
from ...kinematics.rotations import Array
from .goal import vectors

NAMED = {
    sign + name: size * axis + 0.0
    for name, axis in zip("xyz", np.eye(3))
    for sign, size in (("", 1), ("+", 1), ("-", -1))
}


def directions(given: ArrayLike, what: str) -> Array:
    """A caller's direction, or row of them, at length 1. It may also be a name: "x", "-z" and so on."""
    if isinstance(given, str):
        if given.lower() not in NAMED:
            raise IKDemoError(f"{what} is three numbers, or x, y, z, -x, -y or -z; got {quoted(given)}.")
        return NAMED[given.lower()].copy()
    array = vectors(given, what)
    sizes = rotations.length(array)[..., None]
    if np.count_nonzero(sizes < 1e-12):
        raise IKDemoError(f"{what} is zero. Give a direction, such as (0, 0, 1).")
    return np.where(np.abs(sizes - 1) < 1e-15, array, array / sizes)


def own_axis(given: ArrayLike) -> Array:
    """A caller's axis of a link, as a unit vector, (3,)."""
    axis = directions(given, "A goal's axis")
    if axis.ndim != 1:
        raise IKDemoError(f"A goal's axis is one direction in the link's own frame; got shape {axis.shape}.")
    return axis


def turn(a: Array, d: Array) -> Array:
    """e, the rotation vector from a to d, as (..., 3)."""
    n, sine, cosine = _parts(a, d)
    e: Array = n * np.arctan2(sine, cosine)
    return e


def turn_rate(a: Array, d: Array, da: Array, dd: Array) -> Array:
    """de for each column of da and dd. All three are (..., 3, dof)."""
    n, sine, cosine = (part[..., None] for part in _parts(a, d))
    d_cross = rotations.skew(a) @ dd - rotations.skew(d) @ da
    d_dot = d[..., None, :] @ da + a[..., None, :] @ dd
    along = n.swapaxes(-1, -2) @ d_cross
    # θ / sin θ is unbounded where a and d are opposite, since there any way round will do.
    stretch = 1 / np.maximum(np.sinc(np.arctan2(sine, cosine) / np.pi), 0.02)
    rate: Array = n * (cosine * along - sine * d_dot) + stretch * (d_cross - n * along)
    return rate


def _parts(a: Array, d: Array) -> tuple[Array, Array, Array]:
    """n, sin θ and cos θ. Where a and d are in line, n is some normal of a: +Z, for one in the XY plane."""
    normal = rotations.cross(a, d)
    sine = rotations.length(normal)[..., None]
    if np.count_nonzero(in_line := sine < 1e-12):
        spare = np.where(np.abs(a[..., 2:]) < 0.9, NAMED["z"], NAMED["y"])
        normal = np.where(in_line, spare - a * (a * spare).sum(axis=-1, keepdims=True), normal)
    return normal / rotations.length(normal)[..., None], sine, (a * d).sum(axis=-1, keepdims=True)
