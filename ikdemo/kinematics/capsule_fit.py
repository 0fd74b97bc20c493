"""Capsules that enclose a surface of triangles: one if it fits well, or else one for each piece of the surface."""

from typing import NamedTuple

import numpy as np

from . import rotations, segments
from .rotations import Array

_MOST_PIECES = 8
_SAVING = 0.75  # A cut that leaves less than this share of the volume has found a bend or a hollow.


def _spread(count: int) -> Array:
    """Unit vectors, (count, 3), evenly over the sphere: a Fibonacci lattice."""
    height, angle = 1 - (2 * np.arange(count) + 1) / count, np.arange(count) * np.pi * (3 - 5**0.5)
    width = np.sqrt(1 - height**2)
    return np.column_stack([width * np.cos(angle), width * np.sin(angle), height])


_DIRECTIONS = _spread(200)


class Capsule(NamedTuple):
    """All that is within `radius` of a segment."""

    ends: Array  # (2, 3)
    radius: float

    @property
    def volume(self) -> float:
        """In the cube of its units."""
        return float(
            np.pi * self.radius**2 * (rotations.length(self.ends[1] - self.ends[0]) + 4 / 3 * self.radius)
        )


def fit_capsules(triangles: Array, slack: float) -> list[Capsule]:
    """A few capsules that between them hold every point of the triangles, (n, 3, 3).

    The fattest piece is cut in two until no capsule stands more than `slack` out of the convex hull of the whole.
    """
    hull = (_outermost(triangles) @ _DIRECTIONS.T).max(axis=0)

    def excess(capsule: Capsule) -> float:
        return float(_excess(capsule.ends, np.array(capsule.radius), hull))

    pieces = [(triangles, _enclosing(triangles, hull))]
    done: list[Capsule] = []
    best = [pieces[0][1]]
    while pieces and len(pieces) + len(done) < _MOST_PIECES:
        pieces.sort(key=lambda piece: excess(piece[1]))
        piece, capsule = pieces.pop()
        halves = (
            [(half, _enclosing(half, hull)) for half in _halves(piece, hull)]
            if capsule.radius > slack
            else []
        )
        saves = sum(fitted.volume for _, fitted in halves) < _SAVING * capsule.volume
        if not halves or not (saves or excess(capsule) > slack):
            done.append(capsule)
            continue
        pieces += halves
        now = done + [fitted for _, fitted in pieces]
        if saves or max(map(excess, now)) < 0.95 * max(map(excess, best)):
            best = now
    return best


def _excess(ends: Array, radii: Array, hull: Array) -> Array:
    """How far capsules stand out of a convex hull, given as its height along each of the directions."""
    heights = np.maximum(ends[..., 0, :] @ _DIRECTIONS.T, ends[..., 1, :] @ _DIRECTIONS.T)
    excess: Array = (heights - hull).max(axis=-1) + radii
    return excess


def _cost(ends: Array, radii: Array, hull: Array) -> Array:
    """The excess, and a little for size, which keeps a capsule from filling a hollow of the hull."""
    cost: Array = (
        _excess(ends, radii, hull) + 0.2 * radii + 0.05 * rotations.length(ends[..., 1, :] - ends[..., 0, :])
    )
    return cost


def _outermost(triangles: Array) -> Array:
    """The corners that lie farthest in some direction, (n, 3). They stand in for the rest while searching."""
    points = triangles.reshape(-1, 3)
    if len(points) > 20_000:
        points = np.vstack([_outermost(part) for part in np.array_split(points, 1 + len(points) // 10_000)])
    outermost: Array = points[np.unique((_DIRECTIONS @ points.T).argmax(axis=1))]
    return outermost


def _axes(points: Array) -> Array:
    """The principal axes, as rows."""
    centred = points - points.mean(axis=0)
    return np.linalg.eigh(centred.T @ centred)[1].T


def _enclosing(triangles: Array, hull: Array, rounds: int = 24) -> Capsule:
    """The capsule of least cost that a seeded random search finds, from segments along the principal axes."""
    points = _outermost(triangles)
    axes = _axes(points)
    seen = points @ axes.T
    middle, half = (seen.max(axis=0) + seen.min(axis=0)) / 2 @ axes, np.ptp(seen, axis=0) / 2
    reaches = np.multiply.outer(np.linspace(0, 1, 8), axes * half[:, None]).reshape(-1, 1, 3)
    tried, random, step = middle + reaches * [[-1], [1]], np.random.default_rng(0), 0.25 * half.max()
    for _ in range(rounds):
        radii = _radii(tried, points)
        order = np.argsort(_cost(tried, radii, hull))
        ends, good, step = tried[order[0]], tried[order[:4]].mean(axis=0), 0.83 * step
        tried = np.concatenate([[ends, good], ends + step * random.normal(size=(12, 2, 3))])
        tried = np.concatenate([tried, good + step * random.normal(size=(12, 2, 3))])
    return Capsule(ends, float(_radii(ends[None], triangles.reshape(-1, 3))[0]))


def _radii(ends: Array, points: Array) -> Array:
    """The least radius for each of some segments, (k, 2, 3), that holds the points, (n, 3)."""
    radii: Array = rotations.length(segments.nearest_to(ends[:, None], points) - points).max(axis=1)
    return radii


def _halves(triangles: Array, hull: Array) -> list[Array]:
    """The surface cut through its middle, across whichever principal axis gives the tightest capsules."""
    points, cuts = _outermost(triangles), []
    for axis in _axes(points):
        heights = triangles @ axis - ((points @ axis).max() + (points @ axis).min()) / 2
        if heights.min() < 0 < heights.max():
            cuts.append([_above(triangles, heights), _above(triangles, -heights)])

    def cost(cut: list[Array]) -> float:
        fitted = (_enclosing(half, hull, 6) for half in cut)
        return sum(float(_cost(ends, np.array(radius), hull)) for ends, radius in fitted)

    return min(cuts, key=cost, default=[])


def _above(triangles: Array, heights: Array) -> Array:
    """What lies above a plane, as triangles, given each corner's height over it, (n, 3)."""
    count = (heights >= 0).sum(axis=1)
    kept = [triangles[count == 3]]
    for above in (1, 2):
        order = np.argsort(
            heights[count == above] * (-1 if above == 1 else 1), axis=1
        )  # the lone corner first
        corners = np.take_along_axis(triangles[count == above], order[..., None], axis=1)
        level = np.take_along_axis(heights[count == above], order, axis=1)[..., None]
        lone, others = corners[:, :1], corners[:, 1:]
        crossings = lone + (others - lone) * level[:, :1] / (level[:, :1] - level[:, 1:])
        if above == 1:
            kept.append(np.concatenate([lone, crossings], axis=1))
        else:
            kept.append(np.concatenate([others, crossings[:, :1]], axis=1))
            kept.append(np.concatenate([others[:, 1:], crossings], axis=1))
    return np.concatenate(kept)
