"""Finding what is under the cursor."""

from collections.abc import Mapping
from typing import TypeVar

import numpy as np

from ..kinematics.joint import Point
from ..kinematics.rig import Rig
from ..kinematics.rotations import Array, length
from ..render.camera import Camera
from ..render.figure import dimensions_of
from ..render.walk import Walk

Key = TypeVar("Key")
Cursor = tuple[float, float]


def segment_distances(starts: Array, ends: Array, cursor: Cursor) -> Array:
    """From the cursor to each segment on the screen; infinite for what is behind the camera."""
    way, offset = ends - starts, cursor - starts
    share = ((offset * way).sum(axis=-1) / np.maximum((way * way).sum(axis=-1), 1e-12)).clip(0, 1)
    distances: Array = np.nan_to_num(length(offset - share[..., None] * way), nan=np.inf)
    return distances


def nearest(lines: Mapping[Key, Array], cursor: Cursor, within: float) -> Key | None:
    """Of points (2) and lines (count, 2) on the screen."""
    distances = {}
    for key, line in lines.items():
        points = line if line.ndim == 2 else np.stack([line, line])
        distances[key] = float(segment_distances(points[:-1], points[1:], cursor).min())
    return min(
        (key for key in distances if distances[key] <= within), key=distances.__getitem__, default=None
    )


def point_at(camera: Camera, rig: Rig, walk: Walk, cursor: Cursor) -> Point | None:
    """A joint, or the free end of a bone."""
    seen = camera.flat(np.stack([walk.starts, walk.ends]))
    distances = segment_distances(seen, seen, cursor)
    distances[0] += [joint.kind == "fixed" for joint in rig.joints]  # Where several coincide, one that moves.
    distances[1] += np.where(rig.tree.lengths > 0, 1.5, np.inf)
    end, joint = np.unravel_index(distances.argmin(), distances.shape)
    return Point(int(joint), bool(end)) if distances[end, joint] <= 14 else None


def link_at(camera: Camera, rig: Rig, walk: Walk, cursor: Cursor, meshed: bool) -> int | None:
    """The joint that moves the link under the cursor. A `meshed` link is thicker than its bone."""
    parents = rig.tree.parents
    hung = np.flatnonzero(parents >= 0)
    owners = np.concatenate([np.arange(len(parents)), parents[hung]])
    starts, ends = (
        np.concatenate([walk.starts, walk.ends[parents[hung]]]),
        np.concatenate([walk.ends, walk.starts[hung]]),
    )
    distances = segment_distances(camera.flat(starts), camera.flat(ends), cursor)
    best = int(distances.argmin())
    sizes = dimensions_of(rig)
    if distances[best] > (30 if meshed else 10) + sizes.radii[owners[best], 0] * camera.zoom:
        return None
    return next(
        (index for index in reversed(rig.tree.ancestry(int(owners[best]))) if rig.joints[index].freedom), None
    )
