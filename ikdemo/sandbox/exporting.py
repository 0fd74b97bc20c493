"""What `export` writes: evenly spaced poses."""

import math
from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from ..driver.jumps import find_jumps
from ..errors import IKDemoError, counted
from ..formats.tables import continuous
from ..kinematics.rig import Rig
from ..kinematics.rotations import Array
from ..scene.animation import solved_at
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
    """The timeline's animation, or else the recording, or else the pose, at that many frames a second."""
    if not 1 <= fps <= 1000:
        raise IKDemoError(f"The frame rate must be from 1 to 1,000 frames a second; got {fps:g}.")
    if sandbox.base.animated:
        return (yield from _animation(sandbox, fps))
    motion = sandbox.motion or Motion(sandbox.base.rig, [sandbox.scene.pose])
    recorded, poses = motion.clip(), []
    times = _frame_times(motion.rig, recorded.seconds, fps)
    for time in times:
        poses.append(pose_at(recorded, motion.rig, time))
        yield Pause.WORK
    return Export(motion.rig, Clip(recorded.name, times, np.array(poses)), 1 / fps, motion.turns_chosen)


def _animation(sandbox: Sandbox, fps: float) -> Generator[Pause, None, Export]:
    scene, poses, targets, missed = sandbox.scene, [], [], []
    times = _frame_times(scene.rig, scene.duration, fps)
    for time in times.tolist():
        solved = solved_at(scene, time)
        poses.append(solved.scene.pose)
        targets.append([goal.target for goal in solved.scene.goals])
        missed += [time] * (not solved.reached)
        yield Pause.WORK
    if missed:
        sandbox.note(f"A goal is missed in {counted(len(missed), 'frame')}, the first at {missed[0]:.4g} s.")
    if scene.clip is None or scene.timeline.overlaid:
        goals = [goal.with_target(np.array(each)) for goal, each in zip(scene.goals, zip(*targets))]
        smooth = continuous(scene.rig, np.array(poses), scene.settings.limits)
        if jumps := find_jumps(scene.rig, smooth, goals):
            row, joint, _ = jumps[0]
            sandbox.note(
                f"The motion has {counted(len(jumps), 'jump')}, the first of {scene.rig.joints[joint].name} "
                f"at {times[row]:.4g} s. A key near there may smooth it."
            )
    if sandbox.motion:
        sandbox.note("This is the timeline, not the recording. 'clip recording' puts that on the timeline.")
    name = scene.clip.name if scene.clip else "animation"
    return Export(scene.rig, Clip(name, times, np.array(poses)), 1 / fps)


def _frame_times(rig: Rig, seconds: float, fps: float) -> Array:
    """From 0 to the first frame that is at the end or past it, so that the last pose is written."""
    count = math.ceil(seconds * fps - 1e-3) + 1
    if count > most_frames(rig) + 1:
        raise IKDemoError(
            f"That would be {count:,} frames, and the most for this rig is {most_frames(rig):,}. "
            "Give a lower frame rate."
        )
    return np.arange(count) * (1 / fps)
