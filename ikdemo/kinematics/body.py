"""A rig's body, for keeping clear of things: capsules on its joints, and the pairs of them that must not touch."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from ..errors import IKDemoError
from . import rotations, segments
from .forward import world_frames
from .joint import Point
from .rig import Rig
from .rotations import Array

_MOST_PAIRS = 200_000


@dataclass(frozen=True, eq=False)
class Body:
    """n capsules, each a segment with a radius. Lengths are in the rig's units."""

    joints: Array  # (n,): the rig's joint that each is fixed to; -1 is the base
    ends: Array  # (n, 2, 3): in that joint's frame
    radii: Array  # (n,)
    pairs: Array  # (pairs, 2): the capsules that self-collision keeps apart
    least_gap: float = 0.0  # between the segments of such a pair, if their radii add up to less

    def placed(self, frames: Array) -> Array:
        """The capsules' ends in the world, (..., n, 2, 3), from the joints' frames, (joints, ..., 4, 4)."""
        return placed(frames, self.joints, self.ends)


def placed(frames: Array, joints: Array, points: Array) -> Array:
    """Points fixed to joints, (n, k, 3), in the world, (..., n, k, 3). Joint -1 is the base."""
    carried = frames[joints]
    if (grounded := joints < 0).any():
        carried[grounded] = np.eye(4)
    carried = carried.swapaxes(0, -3)
    world: Array = points @ carried[..., :3, :3].swapaxes(-1, -2) + carried[..., None, :3, 3]
    return world


def skeleton(rig: Rig) -> tuple[Array, Array]:
    """The joint, (n,), and the ends, (n, 2, 3), of a segment along each bone, and from each joint to each child
    that does not sit at the end of its bone."""
    sticks = [
        (index, (0.0, 0.0, 0.0), (joint.length, 0.0, 0.0))
        for index, joint in enumerate(rig.joints)
        if joint.length
    ]
    for joint in rig.joints:
        if joint.parent >= 0 and joint.offset != (start := (rig.joints[joint.parent].length, 0.0, 0.0)):
            sticks.append(
                (
                    joint.parent,
                    start if joint.offset[0] >= start[0] else (max(joint.offset[0], 0.0), 0.0, 0.0),
                    joint.offset,
                )
            )
    sticks = sticks or [(len(rig.joints) - 1, (0.0, 0.0, 0.0), (0.0, 0.0, 0.0))]
    return np.array([stick[0] for stick in sticks]), np.array([stick[1:] for stick in sticks])


@lru_cache(maxsize=8)
def body_of_bones(rig: Rig, with_pairs: bool, radius: float = 0.0) -> Body:
    """The body of a rig's `skeleton`. A joint that states no radius of its own gets `radius`."""
    joints, ends = skeleton(rig)
    radii = np.array([rig.joints[joint].radius or radius for joint in joints])
    gap = min(0.02 * rig.scale, 0.4 * float(np.median(rotations.length(ends[:, 1] - ends[:, 0]))))
    return Body(
        joints,
        ends,
        radii,
        pairs_to_keep_apart(rig, joints, ends, radii, gap) if with_pairs else np.zeros((0, 2), int),
        gap,
    )


@lru_cache(maxsize=8)
def with_loops(rig: Rig, body: Body, loops: tuple[tuple[Point, ...], ...]) -> Body:
    """The body without the pairs that meet where a loop joins two points, as those on one joint do."""
    if not (loops and len(body.pairs)):
        return body
    frames = world_frames(rig.tree, rig.limits.sample(np.random.default_rng(0), 8, rig.scale))
    ends, (first, second) = body.placed(frames), body.pairs.T
    widths, joined = np.maximum(body.radii, body.least_gap / 2), np.zeros(len(first), dtype=bool)

    def holds(point: Point) -> Array:
        """Whether each capsule has the point in it in every pose."""
        place = rig.frame_at(frames, point)[..., None, :3, 3]
        inside: Array = rotations.length(segments.nearest_to(ends, place) - place).max(axis=0) <= widths
        return inside

    for points in loops:
        here, there = map(holds, points)
        joined |= (here[first] & there[second]) | (there[first] & here[second])
    return replace(body, pairs=body.pairs[~joined])


def rigid_groups(rig: Rig) -> Array:
    """The moving joint that each joint rides on, or -1, as (joints + 1,). The last is the base's."""
    groups = np.full(len(rig.joints) + 1, -1)
    for index, joint in enumerate(rig.joints):
        groups[index] = groups[joint.parent] if joint.kind == "fixed" else index
    return groups


def pairs_to_keep_apart(
    rig: Rig, joints: Array, ends: Array, radii: Array, least_gap: float = 0.0, whole_links: bool = False
) -> Array:
    """The pairs of capsules, (pairs, 2), but for those that move as one, may touch, or touch in nearly every pose.

    With `whole_links`, links that one joint joins count as a whole: if they always touch, all their pairs go.
    """
    if len(joints) ** 2 > 2 * _MOST_PAIRS:
        raise IKDemoError(
            f"Self-collision takes up to {_MOST_PAIRS:,} pairs of links, and this rig has more. Turn it off."
        )
    groups = rigid_groups(rig)
    names = [*(joint.link or joint.name for joint in rig.joints), rig.base]
    first, second = np.triu_indices(len(joints), 1)
    apart = groups[joints[first]] != groups[joints[second]]
    if excused := {*rig.may_touch, *(pair[::-1] for pair in rig.may_touch)}:
        apart &= [(names[a], names[b]) not in excused for a, b in zip(joints[first], joints[second])]
    first, second = first[apart], second[apart]
    units = np.arange(len(first))  # Pairs with one number stand or fall together.
    if whole_links:
        inner, outer = np.sort(groups[joints[np.stack([first, second])]], axis=0)
        units = np.where(groups[rig.tree.parents[outer]] == inner, len(first) + outer, units)
    touching = np.zeros(len(first))
    count = max(4, min(64, 400_000 // max(len(first), 1)))
    for q in rig.limits.sample(np.random.default_rng(0), count, rig.scale):
        world = placed(world_frames(rig.tree, q), joints, ends)
        here, there = segments.nearest_between(world[first], world[second])
        touches = rotations.length(here - there) < np.maximum(radii[first] + radii[second], least_gap)
        touching += np.isin(units, units[touches])
    return np.column_stack([first, second])[touching < 0.95 * count]
