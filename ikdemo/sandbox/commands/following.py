"""Playing a table of goals."""

import math
import os
from dataclasses import replace
from itertools import pairwise

from ...errors import counted
from ...formats.files import user_path
from ...formats.goal_table import Target, read_goals
from ...kinematics import rotations, vec
from ..grammar import topic
from ..interpreter import Job, Pause
from ..state import Motion, Sandbox

form = topic("Output")

_SPEED = 0.015  # reaches in a frame, and three times that in radians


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
