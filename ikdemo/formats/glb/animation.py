"""An animation: the translations and rotations of nodes, keyed at the same times."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

import numpy as np

from ...kinematics import rotations
from ...kinematics.rotations import Array
from .packing import Glb, distinct


class Track(NamedTuple):
    """One property of one node in each frame: (frames, 3), or quaternions (x, y, z, w) as (frames, 4)."""

    node: int
    path: Literal["translation", "rotation"]
    values: Array


def quaternions(frames: Array) -> Array:
    """The turns of transforms, (..., 4, 4) or (..., 3, 3), in glTF's order, (x, y, z, w)."""
    return np.roll(rotations.matrix_quaternion(frames[..., :3, :3]), -1, axis=-1)


def add_animation(file: Glb, name: str, times: Array, tracks: Iterable[Track]) -> None:
    """Adds the animation before any others, since viewers play the first. `times`, (frames,), are seconds."""
    if not (tracks := list(tracks)):
        return
    keys = file.accessor(times, bounds=True)
    samplers, channels = [], []
    for index, (node, path, values) in enumerate(tracks):
        output = file.accessor(_continuous(values) if path == "rotation" else values)
        samplers.append({"input": keys, "output": output, "interpolation": "LINEAR"})
        channels.append({"sampler": index, "target": {"node": node, "path": path}})
    others = file.tree.setdefault("animations", [])
    name = distinct([*(str(other.get("name")) for other in others), name])[-1]
    others.insert(0, {"name": name, "samplers": samplers, "channels": channels})


def _continuous(turns: Array) -> Array:
    """Of q and −q, the one nearer the frame before: engines that blend by component would spin the long way."""
    flips = np.where(np.einsum("ij,ij->i", turns[1:], turns[:-1]) < 0, -1.0, 1.0)
    return np.asarray(turns * (np.cumprod([1.0, *flips]) / rotations.length(turns))[:, None])
