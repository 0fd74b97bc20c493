"""The timeline and the clips in a scene file. docs/animation.md describes them."""

import base64
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..kinematics.rotations import Array
from ..scene.clip import Clip
from ..scene.scene import Scene
from ..scene.timeline import LONGEST, Key, Timeline, goal_ids
from .json_nodes import Node


def written_animation(scene: Scene, pose: Callable[[Array], object]) -> dict[str, object]:
    """The entries `timeline` and `clips`, if there is anything in them. `pose` writes one pose."""
    timeline, names = scene.timeline, goal_ids(scene.goals)
    if not (timeline.keys or scene.clips):
        return {}
    keys = [
        {
            "time": key.time,
            "targets": [key.targets[name].tolist() if name in key.targets else None for name in names],
            "pose": pose(key.pose),
        }
        for key in timeline.keys
    ]
    entry = {
        "time": scene.time,
        "loop": timeline.loop,
        "clip": 0 if scene.clip is None else scene.clips.index(scene.clip) + 1,
        "overlaid": [number for number, name in enumerate(names, 1) if name.point in timeline.overlaid],
        "keys": keys,
    }
    clips = [{"name": c.name, "times": _packed(c.times), "poses": _packed(c.poses)} for c in scene.clips]
    return {"timeline": entry, **({"clips": clips} if clips else {})}


def _packed(numbers: Array) -> str:
    return base64.b64encode(numbers.astype("<f8").tobytes()).decode()


def with_animation(scene: Scene, top: Node, pose: Callable[[Node], Array]) -> Scene:
    """The scene with the file's timeline and clips. `pose` reads one pose."""
    clips = tuple(_clip(node, scene.rig.tree.dof) for node in _listed(top, "clips"))
    scene = replace(scene, clips=clips)
    return top.get("timeline", lambda node: _with_timeline(scene, node, pose), scene)


def _with_timeline(scene: Scene, node: Node, pose: Callable[[Node], Array]) -> Scene:
    node.fields({}, ("time", "loop", "clip", "overlaid", "keys"))
    keys = [_key(scene, item, pose) for item in _listed(node, "keys")]
    if len(keys) > 1 and np.diff(sorted(key.time for key in keys)).min() < 9e-4:
        raise node["keys"].fault("two keys are at the same time. Remove one, or change its time.")
    clip = node.get("clip", lambda item: _numbered(item, 0, len(scene.clips)), 1)
    goals = [scene.goals[_numbered(n, 1, len(scene.goals)) - 1] for n in _listed(node, "overlaid")]
    timeline = Timeline(
        clip=clip - 1 if clip else None,
        overlaid=frozenset(goal.effector for goal in goals),
        loop=node.get("loop", Node.flag, False),
    )
    return replace(scene, timeline=timeline.with_keys(keys), time=node.get("time", _time, 0.0))


def _listed(node: Node, key: str) -> list[Node]:
    return node.get(key, lambda entry: entry, Node([])).items()


def _numbered(node: Node, least: int, most: int) -> int:
    if not least <= node.whole() <= most:
        raise node.fault(f"expected a number from {least} to {most}.")
    return node.whole()


def _time(node: Node) -> float:
    if not 0 <= node.number() <= LONGEST:
        raise node.fault(f"a time is from 0 to {LONGEST:,.0f} seconds.")
    return node.number()


def _key(scene: Scene, node: Node, pose: Callable[[Node], Array]) -> Key:
    node.fields({}, ("time", "targets", "pose"))
    items, targets = node["targets"].items(), {}
    if len(items) != len(scene.goals):
        raise node["targets"].fault(f"expected a target or null for each of the {len(scene.goals)} goals.")
    for name, goal, item in zip(goal_ids(scene.goals), scene.goals, items):
        if item.value is not None:
            target = np.array(_nested(item, goal.target.shape))
            argument = {key: target for key, value in goal.arguments().items() if value is goal.target}
            with item.blamed():
                checked = goal.changed(**argument).target
            targets[name] = target if np.allclose(target, checked, rtol=0, atol=1e-12) else checked
    return Key(_time(node["time"]), targets, node.get("pose", pose, scene.pose))


def _nested(node: Node, shape: tuple[int, ...]) -> object:
    return [_nested(item, shape[1:]) for item in node.items(shape[0])] if shape else node.number()


def _clip(node: Node, dof: int) -> Clip:
    node.fields({}, ("name", "times", "poses"))
    times, poses = _unpacked(node["times"]), _unpacked(node["poses"])
    if not times.size or times[0] < 0 or (np.diff(times) < 0).any():
        raise node["times"].fault("a clip needs times that rise from 0. Remove the clip.")
    if poses.size != times.size * dof:
        raise node["poses"].fault(
            f"these are not {times.size:,} poses of this rig's {dof} numbers. Put the joints back, or remove the clip."
        )
    return Clip(node["name"].text(), times, poses.reshape(times.size, dof))


def _unpacked(node: Node) -> Array:
    text = node.text()
    try:
        numbers = np.frombuffer(base64.b64decode(text, validate=True), "<f8").astype(float)
    except ValueError:
        numbers = np.array([np.nan])
    if not (np.abs(numbers) <= 1e12).all():
        raise node.fault("these numbers are damaged. Remove the clip, or open an earlier copy of the scene.")
    return numbers
