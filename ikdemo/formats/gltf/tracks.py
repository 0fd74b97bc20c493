"""A glTF animation's channels, and their values at any time."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...errors import IKDemoError, listed, quoted
from ...kinematics import rotations
from ...kinematics.character import Nodes
from ...kinematics.rotations import Array
from .accessors import read_accessor
from .container import AGAIN, Container
from .nodes import turn_matrix

_RATE = 30  # poses a second, between keys that are further apart than film's frames
_MOST_ADDED = 20_000
_INSTANT = 1e-4  # seconds: how long a step takes


class Track(NamedTuple):
    """The keys of one node's translation or rotation."""

    node: int
    path: str
    interpolation: str
    times: Array  # (keys,): seconds
    values: Array  # (keys, 1, 3 or 4); a cubic has (keys, 3, ...): the tangent in, the value, the tangent out

    def at(self, times: Array) -> Array:
        """The values at `times`, (n,). Before the first key and after the last, they are that key's."""
        keys = self.values[:, self.values.shape[1] // 2]
        before = (np.searchsorted(self.times, times, "right") - 1).clip(0)
        after = np.minimum(before + 1, len(keys) - 1)
        gap = (self.times[after] - self.times[before])[:, None]
        t = ((times - self.times[before])[:, None] / np.where(gap > 0, gap, np.inf)).clip(0, 1)
        start: Array = keys[before]
        end, shares = keys[after], (1 - t, t)
        if self.interpolation == "STEP":
            return start
        if self.interpolation == "CUBICSPLINE":
            slopes = (1 - t) * self.values[before, 2] - t * self.values[after, 0]
            return np.asarray(start + t * t * (3 - 2 * t) * (end - start) + gap * t * (1 - t) * slopes)
        if self.path == "rotation":  # At an even speed the short way round, but for its length.
            cosine = (start * end).sum(axis=1, keepdims=True)
            angle = np.arccos(np.abs(cosine).clip(0, 1))
            shares = (
                (1 - t) * rotations.sinc((1 - t) * angle),
                np.copysign(t * rotations.sinc(t * angle), cosine),
            )
        return np.asarray(shares[0] * start + shares[1] * end)


class Animation(NamedTuple):
    """The tracks that move something, and the time in seconds of the last key of any."""

    name: str
    tracks: list[Track]
    end: float

    def times(self) -> Array:
        """Zero, every key's time, the instant before each step, and enough between them to follow a curve."""
        steps = [track.times[1:] - _INSTANT for track in self.tracks if track.interpolation == "STEP"]
        keys = np.unique(
            np.concatenate([[0, self.end], *(track.times for track in self.tracks), *steps]).clip(0)
        )
        keys = keys[np.append(np.diff(keys) > _INSTANT / 10, True)]
        keys[0], gaps = 0.0, np.diff(keys)
        rate = min(_RATE, _MOST_ADDED / max(self.end, 1.0))
        parts = np.where(gaps > 1 / 23, np.ceil(gaps * rate - 1e-3), 1).clip(1)
        return np.asarray(np.interp(np.arange(parts.sum() + 1), np.append(0, np.cumsum(parts)), keys))

    def world(self, nodes: Nodes, times: Array) -> Array:
        """Each node's world transform, (nodes, times, 4, 4)."""
        world = np.repeat(nodes.local[:, None], len(times), axis=1)
        for track in self.tracks:
            if track.path == "translation":
                world[track.node, :, :3, 3] = track.at(times)
            else:
                world[track.node, :, :3, :3] = turn_matrix(track.at(times)) * nodes.scales[track.node]
        for node in nodes.order:
            if nodes.parents[node] >= 0:
                world[node] = world[nodes.parents[node]] @ world[node]
        return world


def read_animations(file: Container, nodes: Nodes, note: Callable[[str], None]) -> list[Animation]:
    """The file's animations, each under a name of its own. `note` hears what is left out of them."""
    animations: dict[str, Animation] = {}
    dropped: dict[str, list[str]] = {}
    flipped: dict[str, None] = {}
    for number, entry in enumerate(file.all("animations"), 1):
        name = free_name(entry.get("name"), f"clip{number}", animations.__contains__)
        tracks, end, lost = [], 0.0, set()
        for channel in entry["channels"]:
            target, sampler = channel["target"], entry["samplers"][channel["sampler"]]
            times = read_accessor(file, sampler["input"], 1)[:, 0].astype(float)
            end = max(end, float(times[-1]))
            if "node" not in target or target["path"] not in ("translation", "rotation", "scale"):
                lost.add("morph targets" if target["path"] == "weights" else "materials and other properties")
                continue
            file.entry("nodes", target["node"])
            kind = sampler.get("interpolation", "LINEAR")
            values = read_accessor(file, sampler["output"], 4 if target["path"] == "rotation" else 3)
            each = {"LINEAR": 1, "STEP": 1, "CUBICSPLINE": 3}[kind]
            if len(values) != each * len(times) or (np.diff(times) < 0).any():
                raise IKDemoError(f"the keys of {quoted(name)} are out of order, or lack values. {AGAIN}")
            track = Track(target["node"], target["path"], kind, times, values.reshape(len(times), each, -1))
            if kind == "CUBICSPLINE" and track.path == "rotation" and _unflip(track.values):
                flipped[name] = None
            if _moves(track, nodes):
                if track.path == "scale":
                    lost.add("scale")
                else:
                    tracks.append(track)
        animations[name] = Animation(name, tracks, end)
        for what in sorted(lost):
            dropped.setdefault(what, []).append(name)
    for what, names in dropped.items():
        note(f"The animation of {what} is left out of {listed(map(quoted, names), 3)}.")
    if flipped:
        note(
            f"Cubic keys in {listed(map(quoted, flipped), 3)} change sign, which would spin a bone right round. "
            "They go the short way here. Export with sampled animation to be sure of the motion."
        )
    return list(animations.values())


def _unflip(keys: Array) -> bool:
    """Negates, in place, cubic rotation keys that are nearly opposite to the one before. Says whether any were."""
    opposite = (keys[1:, 1] * keys[:-1, 1]).sum(axis=1) < -0.5
    keys[1:] *= np.cumprod(np.where(opposite, -1, 1))[:, None, None]
    return bool(opposite.any())


def free_name(given: object, default: str, taken: Callable[[str], bool]) -> str:
    """A file's name for something, as one printable word that is not taken. glTF's need not be any of those."""
    words = "".join(letter if letter.isprintable() else " " for letter in str(given or "")[:120]).split()
    name = stem = "_".join(words) or default
    number = 1
    while taken(name):
        name = f"{stem}_{(number := number + 1)}"
    return name


def _moves(track: Track, nodes: Nodes) -> bool:
    """Whether it leaves the node's rest by more than rounding. Exporters key every bone, moving or not."""
    local, scale = nodes.local[track.node], nodes.scales[track.node]
    values = track.at(np.append(track.times, track.times[:-1] + np.diff(track.times) / 3))
    if track.path == "scale":
        return bool(np.abs(values / scale - 1).max() > 1e-3)
    if track.path == "rotation":
        return bool(np.abs(turn_matrix(values) - local[:3, :3] / scale).max() > 2e-6)
    parent = nodes.parents[track.node]
    shifts = (values - local[:3, 3]) @ (nodes.world[parent, :3, :3].T if parent >= 0 else np.eye(3))
    return bool(np.abs(shifts).max() > 1e-5 * np.ptp(nodes.world[:, :3, 3], axis=0).max())
