"""Drawing very many rows with few shapes, without losing the one that differs."""

import numpy as np

from ..kinematics.rotations import Array


def envelope(curve: Array) -> Array:
    """A curve whose x never falls, (n, 2), as lines (m, 2, 2): two for each point of width, which keep every peak."""
    firsts = np.flatnonzero(np.diff(np.floor(curve[:, 0]), prepend=-np.inf))
    if len(curve) <= 2 * len(firsts):
        return np.stack([curve[:-1], curve[1:]] if len(curve) > 1 else [curve, curve], axis=1)
    spans = np.stack([curve[firsts]] * 2, axis=1)
    spans[:, 0, 1] = np.minimum.reduceat(curve[:, 1], firsts)
    spans[:, 1, 1] = np.maximum.reduceat(curve[:, 1], firsts)
    links = np.stack([curve[firsts[1:] - 1], curve[firsts[1:]]], axis=1)
    links[:, 0, 0] = np.where(np.diff(curve[firsts, 0]) < 2, curve[firsts[:-1], 0], links[:, 0, 0])
    return np.concatenate([spans, links])


def bands(xs: Array, rows: Array) -> list[tuple[float, float]]:
    """The stretches of `xs` that are nearest to some rising `rows`, joined where they nearly touch."""
    lefts, rights = ((xs[rows] + xs[(rows + side).clip(0, len(xs) - 1)]) / 2 for side in (-1, 1))
    breaks = np.flatnonzero(lefts[1:] - rights[:-1] > 2)
    return list(zip(lefts[np.r_[0, breaks + 1]].tolist(), rights[np.r_[breaks, -1]].tolist()))


def by_length(points: Array, most: int) -> Array:
    """The indices of about `most` of the points, (n, 3), even along their line, with both ends of each long step."""
    if len(points) <= most:
        return np.arange(len(points))
    lengths = np.r_[0.0, np.linalg.norm(np.diff(points, axis=0), axis=1).cumsum()]
    steps = np.diff(np.floor(lengths * most / max(lengths[-1], 1e-300)))
    return np.unique(np.r_[0, np.flatnonzero(steps) + 1, np.flatnonzero(steps > 1), len(points) - 1])


def spread(places: Array, apart: float) -> Array:
    """The indices of some of the places, (n, dimensions): no crowd, but one near each that is left out."""
    finite = np.flatnonzero(np.isfinite(places).all(axis=1))
    firsts = np.sort(finite[np.unique(np.floor(places[finite] / apart), axis=0, return_index=True)[1]])
    kept: list[int] = []
    last = np.full(places.shape[1], np.inf)
    for index in firsts.tolist():
        if abs(places[index] - last).max() >= 0.7 * apart:
            kept.append(index)
            last = places[index]
    return np.array(kept, dtype=int)
