"""A rig's own capsules, kept apart two by two."""

import numpy as np

from ...kinematics import rotations, segments
from ...kinematics.body import Body
from ...kinematics.rotations import Array
from .obstacles import Gaps, away

_MANY_PAIRS = 2000


def widths(body: Body) -> Array:
    """How far apart the segments of each pair must stay, as (pairs,)."""
    least: Array = np.maximum(body.radii[body.pairs[:, 0]] + body.radii[body.pairs[:, 1]], body.least_gap)
    return least


def gaps(body: Body, ends: Array) -> Gaps:
    """Between the segments of each pair, from all the capsules' ends in the world, (..., n, 2, 3).

    Both nearest points lie on the normal, so either serves as the point at which both links are moved.
    Among many pairs, those that are far apart get only a lower bound on their distance, and no normal.
    """
    one, other = body.pairs.T
    if len(one) < _MANY_PAIRS:
        return _between(ends[..., one, :, :], ends[..., other, :, :])
    middles, halves = ends.mean(axis=-2), rotations.length(body.ends[:, 1] - body.ends[:, 0]) / 2
    middles = middles - middles[..., :1, :]  # Far from the origin, the squares below would lose their digits.
    squares = (middles**2).sum(axis=-1)
    products = (middles @ middles.swapaxes(-1, -2)).reshape(*squares.shape[:-1], -1)
    apart = squares.take(one, -1) + squares.take(other, -1) - 2 * products.take(one * len(halves) + other, -1)
    distance = np.sqrt(np.maximum(apart, 0.0)) - (halves[one] + halves[other])
    near = np.nonzero(distance < widths(body) + 2 * np.median(body.radii + halves))
    found = Gaps(distance, np.zeros((*distance.shape, 3)), np.zeros((*distance.shape, 3)))
    for whole, part in zip(
        found, _between(ends[*near[:-1], one[near[-1]]], ends[*near[:-1], other[near[-1]]])
    ):
        whole[near] = part
    return found


def _between(first: Array, second: Array) -> Gaps:
    here, there = segments.nearest_between(first, second)
    distance, normal = away(here - there, first)
    return Gaps(distance, here, normal)
