"""Taking pictures and motion away."""

import os
import time
from pathlib import Path

import numpy as np

from ...driver.player import FRAME
from ...errors import IKDemoError, counted
from ...formats.bvh import motion_bvh
from ...formats.files import check_writable, user_path, write_text
from ...formats.tables import motion_csv
from ..grammar import SWITCH, topic
from ..recording import Motion
from ..state import Sandbox
from .shared import shown

form = topic("Output")


def _fresh_name(suffix: str) -> Path:
    stem = f"ikdemo-{time.strftime('%Y%m%d-%H%M%S')}"
    return next(
        path for n in range(1, 1000) if not (path := Path(f"{stem}{f'-{n}' * (n > 1)}{suffix}")).exists()
    )


@form("screenshot [FILE]", "Saves the window as a PNG.", "screenshot shot.png")
def screenshot(sandbox: Sandbox, name: str | None = None) -> None:
    sandbox.screen().screenshot(user_path(name) if name else _fresh_name(".png"))


@form(
    "record FILE",
    "Records the window as a GIF, and the motion for 'export', until 'record off' or for 30 s.",
    "record clip.gif; frames 6; record off",
)
def record_gif(sandbox: Sandbox, name: str) -> None:
    sandbox.screen().start_gif(user_path(name))
    sandbox.motion = Motion(sandbox.base.rig, [sandbox.scene.pose])


@form(
    f"record [{SWITCH}]",
    "Records the motion alone, one pose for each frame or step; or stops either recording.",
    "record on",
)
def record(sandbox: Sandbox, *wanted: bool | None) -> str | None:
    running = sandbox.motion is not None and sandbox.motion.running
    if not wanted:
        return shown("record", running)
    if not running if wanted[0] is None else wanted[0]:
        sandbox.motion = Motion(sandbox.base.rig, [sandbox.scene.pose])
        sandbox.note("Recording the motion. 'record off' stops, and 'export FILE' writes it.")
        return None
    if sandbox.host:
        sandbox.host.stop_gif()
    if sandbox.motion:
        sandbox.motion.running = False
    return None


@form("record clear", "Forgets the recorded motion.")
def clear_recording(sandbox: Sandbox) -> None:
    record(sandbox, False)
    sandbox.motion = None


@form(
    "export FILE",
    "Writes the recorded motion, or the pose if there is none, as .csv or .bvh.",
    "export pose.bvh",
)
def export(sandbox: Sandbox, name: str) -> None:
    path = user_path(name)
    if path.suffix.lower() not in (".csv", ".bvh"):
        raise IKDemoError(f"Cannot export to {path}: the name must end in .csv or .bvh.")
    check_writable(path)
    if os.path.realpath(path) in sandbox.followed:
        raise IKDemoError(f"Writing {path} would replace the goals that 'follow' read. Choose another name.")
    motion = sandbox.motion or Motion(sandbox.base.rig, [sandbox.scene.pose])
    poses = np.array(motion.poses)
    if path.suffix.lower() == ".bvh":
        write_text(path, motion_bvh(motion.rig, poses, FRAME))
    else:
        limited = sandbox.base.settings.limits
        write_text(path, motion_csv(motion.rig, poses, FRAME, limited, sandbox.note, motion.turns_chosen))
    sandbox.note(f"Wrote {counted(len(poses), 'frame')} of {motion.rig.name} to {path}")
