"""Where each goal stands among the rows of e and J, and how much it counts."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..kinematics.rotations import Array


class Stack(NamedTuple):
    """The layout of one list of goals."""

    owners: Array  # (rows, goals): 1 where the row is that goal's, else 0
    angular: Array  # (goals,)
    lengths: Array  # (goals,): whether its error is a distance from something that the user asked for
    priorities: Array  # (goals,)
    weights: Array  # (goals,): beside the heaviest position of the same priority
    row_weights: Array  # (rows,): the root of each row's weight
    weighted: bool  # whether any weight is not 1
    allowed: Array  # (goals,): each tolerance, squared
    allowed_cost: float  # a ‖e‖² above which some goal must be outside its tolerance
    uneven: bool  # whether one tolerance is far looser than another, and so is meant to be used
    levels: list[Array]  # the rows of each priority, the first priority first


@lru_cache(maxsize=64)
def stack_of(
    goals: tuple[tuple[int, bool, float, int, float], ...], tolerance: float, angle_tolerance: float
) -> Stack:
    """Each goal is given as its number of rows, whether it is angular, its weight, its priority, and its own
    tolerance or 0."""
    rows, angular, weights, priorities, own = (np.array(column) for column in zip(*goals))
    ranks = np.array(sorted(set(priorities.tolist())))  # np.unique would import numpy.ma at every launch.
    for level in (priorities == ranks[:, None]) & (own == 0):
        weights[level] /= weights[level & ~angular].max(initial=0.0) or weights[level].max(initial=0.0)
    allowed = np.where(own > 0, own, np.where(angular, angle_tolerance, tolerance)) ** 2
    return Stack(
        owners=np.eye(len(goals)).repeat(rows, axis=0),
        angular=angular,
        lengths=~angular & (own == 0),
        priorities=priorities,
        weights=weights,
        row_weights=np.sqrt(weights).repeat(rows),
        weighted=bool((weights != 1).any()),
        allowed=allowed,
        allowed_cost=1.001 * float(allowed @ weights),
        uneven=bool(allowed[own == 0].max() > 30**2 * allowed[own == 0].min()),
        levels=[np.flatnonzero(priorities.repeat(rows) == rank) for rank in ranks],
    )
