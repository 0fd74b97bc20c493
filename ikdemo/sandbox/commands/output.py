"""Taking pictures and motion away, and playing a table of goals."""

import math
import os
import time
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np

from ...errors import IKDemoError, counted
from ...formats.bvh import motion_bvh
from ...formats.files import check_writable, user_path, write_text
from ...formats.goal_table import Target, read_goals
from ...formats.tables import motion_csv
from ...kinematics import rotations, vec
from ...solvers.player import FRAME
from ..grammar import SWITCH, topic
from ..interpreter import Job, Pause
from ..state import Motion, Sandbox
from .shared import shown

form = topic("Output")

_SPEED = 0.015  # reaches in a frame, and three times that in radians


def _fresh_name(suffix: str) -> Path:
    stem = f"ikdemo-{time.strftime('%Y%m%d-%H%M%S')}"
    return next(
        path for n in range(1, 1000) if not (path := Path(f"{stem}{f'-{n}' * (n > 1)}{suffix}")).exists()
    )


@form("screenshot [FILE]", "Saves the window as a PNG.", "screenshot shot.png")
def screenshot(box: Sandbox, name: str | None = None) -> None:
    box.screen().screenshot(user_path(name) if name else _fresh_name(".png"))


@form(
    "record FILE",
    "Records the window as a GIF, and the motion for 'export', until 'record off' or for 30 s.",
    "record clip.gif; frames 6; record off",
)
def record_gif(box: Sandbox, name: str) -> None:
    box.screen().start_gif(user_path(name))
    box.motion = Motion(box.base.rig, [box.scene.pose])


@form(
    f"record [{SWITCH}]",
    "Records the motion alone, one pose for each frame or step; or stops either recording.",
    "record on",
)
def record(box: Sandbox, *wanted: bool | None) -> str | None:
    running = box.motion is not None and box.motion.running
    if not wanted:
        return shown("record", running)
    if not running if wanted[0] is None else wanted[0]:
        box.motion = Motion(box.base.rig, [box.scene.pose])
        box.note("Recording the motion. 'record off' stops, and 'export FILE' writes it.")
        return None
    if box.host:
        box.host.stop_gif()
    if box.motion:
        box.motion.running = False
    return None


@form("record clear", "Forgets the recorded motion.")
def clear_recording(box: Sandbox) -> None:
    record(box, False)
    box.motion = None


@form(
    "export FILE",
    "Writes the recorded motion, or the pose if there is none, as .csv or .bvh.",
    "export pose.bvh",
)
def export(box: Sandbox, name: str) -> None:
    path = user_path(name)
    if path.suffix.lower() not in (".csv", ".bvh"):
        raise IKDemoError(f"Cannot export to {path}: the name must end in .csv or .bvh.")
    check_writable(path)
    if os.path.realpath(path) in box.followed:
        raise IKDemoError(f"Writing {path} would replace the goals that 'follow' read. Choose another name.")
    motion = box.motion or Motion(box.base.rig, [box.scene.pose])
    poses = np.array(motion.poses)
    if path.suffix.lower() == ".bvh":
        write_text(path, motion_bvh(motion.rig, poses, FRAME))
    else:
        write_text(path, motion_csv(motion.rig, poses, FRAME, box.base.settings.limits))
    box.note(f"Wrote {counted(len(poses), 'frame')} of {motion.rig.name} to {path}")


@form(
    "follow FILE",
    "Plays a CSV table of goals at a steady pace, recording the motion for 'export'.",
    "follow goals.csv",
)
def follow(box: Sandbox, name: str) -> Job:
    rig, path = box.base.rig, user_path(box.find(name))
    targets = read_goals(path, bool(rig.base), box.note)
    box.followed.add(os.path.realpath(path))
    first = targets[0]
    box.adapt(replace(box.scene, goals=box.with_active(position=first.position, rpy=first.rpy)))
    box.path = None
    yield from _settle(box)
    box.motion = motion = Motion(rig, [box.scene.pose])
    misses = []
    try:
        for start, end in pairwise(targets):
            misses.append(_miss(box))
            for target in _between(start, end, rig.reach):
                if box.base.rig is not rig or (box.base.goals[box.active].rpy is None) != (end.rpy is None):
                    return  # The user has moved on to something else.
                box.move_goals(box.with_active(position=target.position, rpy=target.rpy))
                box.frame()
                yield Pause.FRAME
        yield from _settle(box)
    finally:
        motion.running = False
    box.note(_summary([*misses, _miss(box)]))


def _miss(box: Sandbox) -> tuple[float, float] | None:
    """The distance and the angle by which the recorded rig is off its goals, if it is."""
    return None if box.lanes[0].status == "reached" else box.lanes[0].error


def _summary(misses: list[tuple[float, float] | None]) -> str:
    text = f"Followed {counted(len(misses), 'goal')}"
    missed = [(miss, number) for number, miss in enumerate(misses, 1) if miss]
    if not missed:
        return f"{text}, and missed none."
    (distance, angle), number = max(missed)
    turn = f" and {math.degrees(angle):.3g}°" if angle else ""
    return f"{text}, and missed {len(missed):,}. The worst is number {number:,}, off by {distance:.3g}{turn}."


def _settle(box: Sandbox) -> Job:
    for _ in range(120):
        if any(lane.player.busy for lane in box.lanes):
            box.frame()
            yield Pause.FRAME


def _between(start: Target, end: Target, reach: float) -> list[Target]:
    """The goal in each frame on the way to the next row."""
    facing = rotations.from_rpy(start.rpy or vec.ZERO)
    move, turn = (
        vec.sub(end.position, start.position),
        rotations.log(rotations.from_rpy(end.rpy or vec.ZERO) @ facing.T),
    )
    frames = math.ceil(min(200, max(vec.norm(move) / reach, float(rotations.length(turn)) / 3) / _SPEED))
    return [
        Target(
            vec.add(start.position, move, k / frames),
            end.rpy and rotations.to_rpy(rotations.exp(turn * k / frames) @ facing),
        )
        for k in range(1, frames)
    ] + [end]
