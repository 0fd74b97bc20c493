"""BVH motion out.

BVH joints have offsets but no rest rotations. So offsets are taken in the world at the zero pose, and each
channel holds the turn away from that pose; a rig then imports with its own shape as its rest pose.
"""

import re
from collections.abc import Iterable

import numpy as np

from ..kinematics import rotations
from ..kinematics.forward import world_frames
from ..kinematics.rig import Rig
from ..kinematics.rotations import Array
from .bvh_bones import every_joint, moving_parts

_TURNS = "Zrotation Yrotation Xrotation"
_MOVES_AND_TURNS = f"CHANNELS 6 Xposition Yposition Zposition {_TURNS}"
_Z_UP_TO_Y_UP = np.array([[1.0, 0, 0, 0], [0, 0, 1, 0], [0, -1, 0, 0], [0, 0, 0, 1]])


def motion_bvh(rig: Rig, poses: Array, frame_time: float, upright: bool = False) -> str:
    """The text of a BVH file for `poses`, (frames, dof), which are `frame_time` seconds apart.

    It has the rig's axes and every joint; or, if `upright`, Y up and only the parts that move.
    """
    zero, frames = world_frames(rig.tree, np.zeros(rig.tree.dof)), world_frames(rig.tree, poses)
    if upright and rig.up == "z":
        zero, frames = _Z_UP_TO_Y_UP @ zero, _Z_UP_TO_Y_UP @ frames
    frames[..., :3, :3] = frames[..., :3, :3] @ zero[:, None, :3, :3].swapaxes(-1, -2)
    base, *names = _names([rig.base or "base", *(joint.name for joint in rig.joints)])
    children, root, sliding, ends = (moving_parts if upright else every_joint)(rig, zero)

    lines = ["HIERARCHY"]
    channels: list[Array] = []
    waiting = [(root, -1, 0, False)]
    while waiting:
        index, parent, depth, closing = waiting.pop()
        tabs = "\t" * min(depth, 24)
        if closing:
            lines.append(tabs + "}")
            continue
        own = frames[index] if index >= 0 else np.tile(np.eye(4), (len(poses), 1, 1))
        local = np.linalg.solve(frames[parent] if parent >= 0 else np.eye(4), own)
        # Importers differ on whether a position adds to the offset or replaces it, so the root has no offset.
        offset = zero[index, :3, 3] - (zero[parent, :3, 3] if parent >= 0 else 0.0) if depth else np.zeros(3)
        slides = index in sliding or not depth
        lines.append(f"{tabs}{'JOINT' if depth else 'ROOT'} {names[index] if index >= 0 else base}")
        lines += [tabs + "{", f"{tabs}\tOFFSET {_numbers(offset)}"]
        lines.append(f"{tabs}\t{_MOVES_AND_TURNS if slides else f'CHANNELS 3 {_TURNS}'}")
        channels += [local[:, :3, 3], _euler(local)] if slides else [_euler(local)]
        if index in ends:
            end = _numbers(ends[index])
            lines += [f"{tabs}\tEnd Site", tabs + "\t{", f"{tabs}\t\tOFFSET {end}", tabs + "\t}"]
        waiting.append((index, parent, depth, True))
        waiting += [(child, index, depth + 1, False) for child in reversed(children[index])]
    lines += ["MOTION", f"Frames: {len(poses)}", f"Frame Time: {frame_time:.8f}"]
    return "\n".join([*lines, *map(_numbers, np.hstack(channels))]) + "\n"


def _euler(frames: Array) -> Array:
    """Yaw, pitch and roll in degrees; of all that give the same turn, the nearest to the row before."""
    rows = [np.zeros(3)]
    for frame in frames:
        roll, pitch, yaw = np.degrees(rotations.to_rpy(frame))
        both = np.array([(yaw, pitch, roll), (yaw + 180, 180 - pitch, roll + 180)])
        both -= np.round((both - rows[-1]) / 360) * 360
        rows.append(both[np.abs(both - rows[-1]).sum(axis=1).argmin()])
    return np.array(rows[1:])


def _numbers(values: Iterable[float]) -> str:
    return " ".join(f"{value + 0.0:.9f}".rstrip("0").rstrip(".") for value in values)


def _names(names: list[str]) -> list[str]:
    """BVH names are single words, and importers need them to differ."""
    taken: dict[str, None] = {}
    for name in names:
        word = re.sub(r"[^A-Za-z0-9_.:-]", "_", name)
        while word in taken:
            word += f"_{len(taken)}"
        taken[word] = None
    return list(taken)
