"""Choosing a scene, and keeping one."""

import os
from dataclasses import replace
from pathlib import Path

import numpy as np

from ...errors import IKDemoError, quoted
from ...formats.file_arguments import is_argument, parse_arguments
from ...formats.files import user_path
from ...formats.loading import PRESETS, holds_robot, open_scene, scene_file, source_file
from ...formats.readers import reader_for
from ...formats.scene_writer import write_scene
from ...kinematics.rig import chain, check_size
from ...scene.goal_edits import with_targets_of
from ...scene.scene import scene_of
from .. import recovery
from ..grammar import topic
from ..recent import recent_files, remember
from ..state import Sandbox
from .shared import shown

form = topic("Scenes")


@form(
    "load SCENE [TIP] [OPTION...]",
    f"Opens a scene, a robot (URDF, xacro, MJCF or a Denavit–Hartenberg table), a character (glTF or BVH) or a "
    f"preset: {', '.join(PRESETS)}. TIP is the link to drag. An OPTION is a xacro argument, as NAME:=VALUE.",
    "load arm",
)
def load(sandbox: Sandbox, source: str, tip: str | None = None, options: list[str] | None = None) -> None:
    if tip is not None and is_argument(tip):
        options, tip = [tip, *(options or [])], None
    if stray := [word for word in options or [] if not is_argument(word)]:
        raise IKDemoError(
            f"{quoted(stray[0])} is one word too many. Put quotes round a name with spaces, "
            "and write an argument as NAME:=VALUE."
        )
    arguments = parse_arguments(options or [])
    source = source if source.lower() in PRESETS else sandbox.find(source)
    scene = open_scene(source, tip, sandbox.note, drawn=sandbox.host is not None, arguments=arguments)
    sandbox.open(scene, scene_file(source), source_file(source))
    _remember(sandbox, source_file(source))


def _remember(sandbox: Sandbox, path: Path | None) -> None:
    if path and sandbox.frame_seconds is not None:  # A script with no window leaves the list alone.
        remember(path)


@form("recent [N]", "Lists the files last opened or saved in the window, or opens the Nth.", "recent")
def recent(sandbox: Sandbox, number: int | None = None) -> str | None:
    paths = recent_files()
    if number is None:
        return "\n".join(f"{n} {path}" for n, path in enumerate(paths, 1)) or "There are no recent files."
    if not 1 <= number <= len(paths):
        raise IKDemoError(f"There is no recent file {number}. 'recent' lists them.")
    load(sandbox, str(paths[number - 1]))
    return None


@form("next", "Opens the next preset.")
def next_preset(sandbox: Sandbox) -> None:
    name = sandbox.base.rig.name
    load(sandbox, PRESETS[(PRESETS.index(name) + 1) % len(PRESETS) if name in PRESETS else 0])


@form(
    "save [FILE]",
    "Saves the rig, pose, goals, settings and view as JSON; with no name, to the scene's own file.",
    "save mine.json",
)
def save(sandbox: Sandbox, name: str | None = None) -> None:
    if name is None:
        if sandbox.file is None:
            raise IKDemoError("This scene has no file yet. Give it a name, as in 'save mine.json'.")
        name = str(sandbox.file)
    path = user_path(name)
    others = (".urdf", ".xacro", ".mjcf", ".csv", ".bvh", ".png", ".gif", ".py")
    if reader_for(path) or path.suffix.lower() in others or holds_robot(path):
        raise IKDemoError(
            f"A scene is saved as JSON, which would spoil {path.name}. Use a name that ends in .json."
        )
    path = path if path.suffix or path.is_dir() or path == sandbox.file else Path(f"{path}.json")
    write_scene(sandbox.scene, path)
    sandbox.unsaved = sandbox.unsaved._replace(present=False)
    sandbox.document.file, sandbox.document.saved = Path(os.path.abspath(path)), sandbox.scene
    _remember(sandbox, sandbox.file)
    preset = f". Load it by that whole name, since '{name}' alone is a preset." * (name.lower() in PRESETS)
    sandbox.note(f"Saved {path}{preset}")


@form("recover [N]", "Opens the last rig that was unsaved when a window closed, or the Nth last.", "recover")
def recover(sandbox: Sandbox, number: int = 1) -> None:
    paths = recovery.kept()
    if not paths:
        sandbox.note("Nothing was left unsaved.")
        return
    if not 1 <= number <= len(paths):
        raise IKDemoError(f"The kept rigs are numbered from 1, the newest, to {len(paths)}; got {number}.")
    sandbox.open(open_scene(str(paths[number - 1]), None, sandbox.note))
    sandbox.document.saved = None
    if number < len(paths):
        sandbox.note(
            f"This is rig {number} of {len(paths)} kept. 'recover {number + 1}' opens the one before it."
        )


@form(
    "chain LENGTH...",
    "A planar chain of hinges from the origin, straight along +X, with no limits.",
    "chain 2 20x0.5",
)
def hinge_chain(sandbox: Sandbox, lengths: list[list[float]], ball: bool = False) -> None:
    check_size(sum(map(len, lengths)))
    rig = chain([length for group in lengths for length in group], ball=ball)
    sandbox.open(scene_of(rig, replace(sandbox.base.settings, rest_weight=0.0)))


@form("chain ball LENGTH...", "The same with ball joints.", "chain ball 1 1 1")
def ball_chain(sandbox: Sandbox, lengths: list[list[float]]) -> None:
    hinge_chain(sandbox, lengths, ball=True)


@form(
    "pose [A...]",
    "Sets each joint relative to its parent, counter-clockwise positive. A ball has three numbers: "
    "twist, swing about Y, swing about Z. A slider's is a length.",
    "chain 1 1 1; pose 30 -45 10",
)
def pose(sandbox: Sandbox, numbers: list[float] | None = None) -> str | None:
    scene = sandbox.scene
    tree = scene.rig.tree
    if numbers is None:
        return shown("pose", *tree.to_degrees(scene.pose).tolist())
    if len(numbers) != tree.dof:
        raise IKDemoError(f"This rig's pose has {tree.dof} numbers, but got {len(numbers)}.")
    wanted = tree.from_degrees(np.array(numbers))
    sandbox.change(replace(scene, pose=wanted))
    if not np.allclose(np.exp(1j * sandbox.scene.pose), np.exp(1j * wanted)):
        sandbox.note("That pose is outside the limits, so it was pulled in.")
    return None


@form("reset", "Puts the pose and the goals back to how the scene began. Settings stay.")
def reset(sandbox: Sandbox) -> None:
    scene = replace(sandbox.scene, pose=sandbox.home.pose.copy())
    sandbox.change(with_targets_of(scene, sandbox.home))
    sandbox.path = None


@form("reset pose", "Puts only the pose back, so that the solver makes for the same goal again.")
def reset_pose(sandbox: Sandbox) -> None:
    sandbox.change(replace(sandbox.scene, pose=sandbox.home.pose.copy()))
    for lane in sandbox.lanes:
        lane.player.recount()
