"""A rig's own capsules, kept apart two by two."""

import numpy as np

from ...kinematics import segments
from ...kinematics.body import Body
from ...kinematics.rotations import Array
from .obstacles import Gaps, away


def widths(body: Body) -> Array:
    """How far apart the segments of each pair must stay, as (pairs,)."""
    least: Array = np.maximum(body.radii[body.pairs].sum(axis=1), body.least_gap)
    return least


def gaps(body: Body, ends: Array) -> Gaps:
    """Between the segments of each pair, from all the capsules' ends in the world, (..., n, 2, 3).

    Both nearest points lie on the normal, so either serves as the point at which both links are moved.
    """
    first, second = ends[..., body.pairs[:, 0], :, :], ends[..., body.pairs[:, 1], :, :]
    here, there = segments.nearest_between(first, second)
    distance, normal = away(here - there, first)
    return Gaps(distance, here, normal)
