"""The gap d at every contact that could happen, and the inequalities  d + GΔθ ≥ margin  that keep it open."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...kinematics import rotations
from ...kinematics.body import Body, placed
from ...kinematics.forward import world_frames
from ...kinematics.linkage import Linkage
from ...kinematics.point_jacobian import point_jacobian
from ...kinematics.rig import Rig
from ...kinematics.rotations import Array
from . import self_collision
from .obstacles import Gaps, Obstacle
from .surroundings import Surroundings, joined

MARGIN = 1e-4  # of the scale: the gap that a solver aims to leave
_FAR = 0.05  # of the scale: a gap that need not be known exactly
_RECENT = 4  # poses


class Contact(NamedTuple):
    """Two things that touch, or nearly. Capsules are numbered as in the `Body`."""

    capsule: int
    other: int | None  # another capsule,
    obstacle: int | None  # or else an obstacle
    gap: float  # in the rig's units


class Clearance:
    """Each moving capsule against each obstacle, and then the body's own pairs. Gaps are divided by the scale."""

    def __init__(self, rig: Rig, linkage: Linkage, body: Body, obstacles: tuple[Obstacle, ...]) -> None:
        self.linkage, self.body, self.obstacles, self._up = linkage, body, obstacles, "xyz".index(rig.up)
        self._carriers, self._ends = linkage.mounted(body.joints, body.ends)
        self._moving = moving = np.flatnonzero(self._carriers >= 0)
        self._first = np.concatenate([np.tile(moving, len(obstacles)), body.pairs[:, 0]]).astype(int)
        self._second = np.concatenate([np.full(len(moving) * len(obstacles), -1), body.pairs[:, 1]]).astype(
            int
        )
        self._widths = np.concatenate(
            [np.tile(body.radii[moving], len(obstacles)), self_collision.widths(body)]
        )
        thickness = [np.full(len(moving), obstacle.thickness) for obstacle in obstacles]
        self._crossing = (
            np.concatenate([*thickness, np.zeros(len(body.pairs))]) + 2 * self._widths
        ) / linkage.scale
        self._surroundings = Surroundings(obstacles, self._up, _FAR * linkage.scale + float(body.radii.max()))
        self._recent: dict[tuple[bytes, int], tuple[Array, Gaps]] = {}
        self._excused = np.zeros(len(self), dtype=bool)
        self._excuse_roots()

    def __len__(self) -> int:
        return len(self._first)

    def gaps(self, frames: Array) -> Gaps:
        """Of every contact, (..., contacts), at the linkage's frames."""
        return self._measured(frames)[1]

    def _measured(self, frames: Array) -> tuple[Array, Gaps]:
        """The capsules' ends, and the gaps. One step asks for the same few poses again and again."""
        key = frames.tobytes()
        if (found := self._recent.get((key, frames.ndim))) is None:
            ends = placed(frames, self._carriers, self._ends)
            parts = [self._surroundings.gaps(ends[..., self._moving, :, :])] if self.obstacles else []
            parts += [self_collision.gaps(self.body, ends)] if len(self.body.pairs) or not parts else []
            distance, point, normal = joined(parts)
            found = ends, Gaps((distance - self._widths) / self.linkage.scale, point, normal)
            kept = list(self._recent.items())[-_RECENT:] if frames.ndim == 3 else []
            self._recent = dict([*kept, ((key, frames.ndim), found)])
        return found

    def gap_to(self, obstacle: Obstacle, frames: Array) -> float:
        """From the moving capsules in one pose to any obstacle, in the rig's units."""
        ends = placed(frames, self._carriers, self._ends)[self._moving]
        gaps = obstacle.gaps(ends, self._up).distance - self.body.radii[self._moving]
        return float(gaps.min(initial=np.inf))

    def gradients(self, q: Array, frames: Array, which: Array) -> Array:
        """G: how fast each joint widens some of the gaps, (..., k), as (..., k, dof)."""
        _, point, normal = self.gaps(frames)
        point, normal = (np.take_along_axis(part, which[..., None], axis=-2) for part in (point, normal))
        second = self._second[which]
        sides = self._carriers[self._first[which]], np.where(second < 0, -1, self._carriers[second])
        return point_jacobian(self.linkage, q, frames, *sides, point, normal)

    def crosses(self, before: Array, after: Array) -> bool:
        """Whether a bone may have gone through something between two sets of frames: it moved further than the gap
        on each side and the thickness between."""
        start, ends = self.gaps(before).distance, self._measured(before)[0]
        moves = rotations.length(self._measured(after)[0] - ends).max(axis=-1) / self.linkage.scale
        moved = moves[self._first] + np.where(self._second < 0, 0.0, moves[self._second])
        return bool(
            (
                (start >= 0) & (moved > start + self.gaps(after).distance + 0.7 * self._crossing + 3 * MARGIN)
            ).any()
        )

    def contacts(self, frames: Array, within: float = 3 * MARGIN) -> list[Contact]:
        """What touches in one pose, the deepest first. A first link that only stands on something is left out."""
        distance, found = self.gaps(frames).distance, []
        for at in sorted(
            np.flatnonzero(distance < within * ~self._excused).tolist(), key=lambda at: distance[at]
        ):
            other = int(self._second[at]) if self._second[at] >= 0 else None
            obstacle = at // len(self._moving) if other is None else None
            found.append(
                Contact(int(self._first[at]), other, obstacle, float(distance[at]) * self.linkage.scale)
            )
        return found

    def _excuse_roots(self) -> None:
        """A first link that stands on the floor, or against a wall, overlaps it by its own thickness in every pose.
        It may keep that much."""
        linkage = self.linkage
        rooted = (self._second < 0) & (linkage.tree.parents[self._carriers[self._first]] < 0)
        rooted &= ~linkage.tree.is_slider[self._carriers[self._first]]
        if rooted.any():
            poses = linkage.limits.sample(np.random.default_rng(0), 32, linkage.scale)
            best = (
                self.gaps(world_frames(linkage.tree, poses)).distance.max(axis=0) - 2 * MARGIN
            ) * linkage.scale
            excused = rooted & (best < 0) & (best > -self._widths - 3 * MARGIN * linkage.scale)
            self._widths, self._recent = self._widths + best * excused, {}
            self._excused = excused


def smallest(distance: Array, count: int) -> Array:
    """The indices of that many of the least gaps, (..., contacts), in rising order."""
    if distance.shape[-1] <= 1000:
        return np.argsort(distance, axis=-1)[..., :count]
    least = np.argpartition(distance, count, axis=-1)[..., :count]
    return np.take_along_axis(least, np.argsort(np.take_along_axis(distance, least, axis=-1)), axis=-1)


@lru_cache(maxsize=8)
def clearance(rig: Rig, linkage: Linkage, body: Body, obstacles: tuple[Obstacle, ...]) -> Clearance:
    """A `Clearance`, made once for as long as it is in use."""
    return Clearance(rig, linkage, body, obstacles)
