"""Taking pictures and motion away."""

import os
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from ...errors import IKDemoError, counted, quoted
from ...formats.bvh import motion_bvh
from ...formats.files import check_writable, user_path, write_text
from ...formats.numerals import is_number, number
from ...formats.tables import motion_csv
from ..exporting import USUAL_RATE, Export, exported
from ..grammar import SWITCH, topic
from ..interpreter import Job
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
    sandbox.motion = Motion(
        sandbox.base.rig, [sandbox.scene.pose], real_time=sandbox.frame_seconds is not None
    )


@form(
    f"record [{SWITCH}]",
    "Records the motion alone, in real time in the window, and otherwise 1/60 s for each frame or step; "
    "or stops either recording.",
    "record on",
)
def record(sandbox: Sandbox, *wanted: bool | None) -> str | None:
    running = sandbox.motion is not None and sandbox.motion.running
    if not wanted:
        return shown("record", running)
    if not running if wanted[0] is None else wanted[0]:
        sandbox.motion = Motion(
            sandbox.base.rig, [sandbox.scene.pose], real_time=sandbox.frame_seconds is not None
        )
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


class Writer(NamedTuple):
    """A format for `export`. `write` is given those of its `options` that were typed, in lower case."""

    write: Callable[[Sandbox, Path, Export, set[str]], None]
    options: tuple[str, ...] = ()


def _write_csv(sandbox: Sandbox, path: Path, out: Export, _: set[str]) -> None:
    limited = sandbox.base.settings.limits
    write_text(
        path, motion_csv(out.rig, out.clip.poses, out.frame_time, limited, sandbox.note, out.turns_chosen)
    )


def _write_bvh(sandbox: Sandbox, path: Path, out: Export, options: set[str]) -> None:
    write_text(path, motion_bvh(out.rig, out.clip.poses, out.frame_time, "upright" in options))
    if out.rig.up == "z" and "upright" not in options:
        sandbox.note("This BVH has Z up, so Blender lays it on its side. 'export FILE upright' writes Y up.")


def _write_glb(sandbox: Sandbox, path: Path, out: Export, options: set[str]) -> None:
    from ...formats.glb.writer import write_glb

    write_glb(path, out.rig, out.clip, sandbox.note, "skeleton" in options)


WRITERS = {
    ".csv": Writer(_write_csv),
    ".bvh": Writer(_write_bvh, ("upright",)),
    ".glb": Writer(_write_glb, ("skeleton",)),
}


@form(
    "export FILE [OPTION...]",
    f"Writes the timeline's animation, or else the recorded motion, or else the pose, as {' or '.join(WRITERS)}. "
    f"A number is the frames a second ({USUAL_RATE:g}).",
    "export pose.bvh 30 upright",
)
def export(sandbox: Sandbox, name: str, words: Sequence[str] = ()) -> Job:
    path = user_path(name)
    if (writer := WRITERS.get(path.suffix.lower())) is None:
        raise IKDemoError(
            f"Cannot export to {path}: the name must end in {' or '.join(WRITERS)}."
            + " Put quotes round a name with spaces." * bool(words)
        )
    fps, options = _export_options(words, writer)
    check_writable(path)
    if os.path.realpath(path) in sandbox.followed:
        raise IKDemoError(f"Writing {path} would replace the goals that 'follow' read. Choose another name.")
    if (source := sandbox.document.source) and os.path.realpath(path) == os.path.realpath(source):
        raise IKDemoError(
            f"Writing {path} would replace the file that this rig is from. Choose another name."
        )
    out = yield from exported(sandbox, fps)
    writer.write(sandbox, path, out, options)
    sandbox.note(f"Wrote {counted(len(out.clip.poses), 'frame')} of {out.rig.name} to {path}")


def _export_options(words: Sequence[str], writer: Writer) -> tuple[float, set[str]]:
    """The frame rate, which may be written 30, 30fps or fps 30, and the other words."""
    plain = [bare for word in words if (bare := word.lower().removesuffix("fps"))]
    rates = [number(word) for word in plain if is_number(word)]
    options = {word for word in plain if not is_number(word)}
    if len(rates) > 1:
        raise IKDemoError("Give one frame rate.")
    if strange := sorted(options - set(writer.options)):
        choices = " or ".join(["a frame rate such as 30", *writer.options])
        raise IKDemoError(f"This format has no option {quoted(strange[0])}. It takes {choices}.")
    return rates[0] if rates else USUAL_RATE, options
