"""What `export` writes: evenly spaced poses."""

import math
from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from ..errors import IKDemoError
from ..kinematics.rig import Rig
from ..kinematics.rotations import Array
from ..scene.clip import Clip, pose_at
from .interpreter import Pause
from .recording import Motion, most_frames
from .state import Sandbox

USUAL_RATE = 60.0  # frames a second


class Export(NamedTuple):
    """A motion to write. The clip's poses are `frame_time` seconds apart."""

    rig: Rig
    clip: Clip
    frame_time: float
    turns_chosen: bool = False  # whether whole turns of a hinge must be kept as they are


def exported(sandbox: Sandbox, fps: float = USUAL_RATE) -> Generator[Pause, None, Export]:
    """The recording, or else the pose, at that many frames a second."""
    if not 1 <= fps <= 1000:
        raise IKDemoError(f"The frame rate must be from 1 to 1,000 frames a second; got {fps:g}.")
    motion = sandbox.motion or Motion(sandbox.base.rig, [sandbox.scene.pose])
    recorded, poses = motion.clip(), []
    times = _frame_times(motion.rig, recorded.seconds, fps)
    for time in times:
        poses.append(pose_at(recorded, motion.rig, time))
        yield Pause.WORK
    return Export(motion.rig, Clip(recorded.name, times, np.array(poses)), 1 / fps, motion.turns_chosen)


def _frame_times(rig: Rig, seconds: float, fps: float) -> Array:
    """From 0 to the first frame that is at the end or past it, so that the last pose is written."""
    count = math.ceil(seconds * fps - 1e-3) + 1
    if count > most_frames(rig) + 1:
        raise IKDemoError(
            f"That would be {count:,} frames, and the most for this rig is {most_frames(rig):,}. "
            "Give a lower frame rate."
        )
    return np.arange(count) * (1 / fps)
