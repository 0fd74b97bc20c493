"""Nearest points on line segments. A segment is its two ends, (..., 2, 3)."""

import numpy as np

from .rotations import Array


def _dot(a: Array, b: Array) -> Array:
    product: Array = np.einsum("...i,...i", a, b)
    return product


def _clipped(t: Array) -> Array:
    clipped: Array = np.minimum(np.maximum(t, 0.0), 1.0)
    return clipped


def nearest_to(segments: Array, points: Array) -> Array:
    """The point of each segment that is nearest to a point, as (..., 3)."""
    start, along = segments[..., 0, :], segments[..., 1, :] - segments[..., 0, :]
    nearest: Array = (
        start + along * _clipped(_dot(points - start, along) / (_dot(along, along) + 1e-300))[..., None]
    )
    return nearest


def nearest_between(first: Array, second: Array) -> tuple[Array, Array]:
    """The point of each of two segments that is nearest to the other segment."""
    u, v = first[..., 1, :] - first[..., 0, :], second[..., 1, :] - second[..., 0, :]
    w = second[..., 0, :] - first[..., 0, :]
    uu, uv, vv = _dot(u, u), _dot(u, v), _dot(v, v)
    # The nearest point of the first line, kept on its segment; then the nearest to that; then the nearest to that.
    s = _clipped(
        (_dot(u, w) * vv - _dot(v, w) * uv) / np.maximum(uu * vv - uv * uv, 1e-14 * uu * vv + 1e-300)
    )
    there = nearest_to(second, first[..., 0, :] + u * s[..., None])
    return nearest_to(first, there), there
