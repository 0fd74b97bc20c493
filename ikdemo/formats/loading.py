"""Opening whatever a user names: a preset, a scene file, a robot or a character."""

import os
import warnings
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path

from ..errors import IKDemoError, listed, quoted, unknown
from ..kinematics.floating import floated
from ..kinematics.rig import Rig
from ..problem.settings import Settings
from ..resources import ASSETS
from ..scene.goal_edits import with_tip
from ..scene.opening_pose import opening_pose
from ..scene.scene import Scene, scene_of
from .dh_table import is_dh_table, read_dh
from .files import read_text, user_path
from .outline import fitted_to_shapes
from .readers import reader_for
from .scene_reader import read_scene
from .srdf import find_srdf, named_pose, pairs_that_may_touch
from .urdf import read_urdf
from .urdf_tips import chain_ends
from .xacro import read_xacro
from .xml_tree import first_tag

PRESETS = (
    "snake",
    "arm",
    "triangle",
    "leg",
    "tentacle",
    "robot",
    "human-arm",
    "double-y",
    "humanoid",
    "obstacles",
    "figure",
    "four-bar",
    "five-bar",
    "delta",
    "coil",
)


def load(
    source: str | os.PathLike[str],
    tip: str | None = None,
    *,
    floating: bool = False,
    arguments: Mapping[str, object] | None = None,
) -> Rig:
    """The rig of a preset, or of any file that ikdemo opens. `tip` names the link that `forward` and `solve` mean.

    A robot's tip is by default the end of its longest movable chain: the tool, not a finger.
    `floating` puts the rig on a floating base, whose six numbers (three, in a plane) come first in a pose.
    `arguments` are a xacro file's, by name; or a Denavit–Hartenberg table's `convention` and `angles`.
    """
    if not isinstance(source, str | os.PathLike):
        raise IKDemoError(f"Expected a preset's name or a file's path, not {quoted(source)}.")
    if not isinstance(arguments, Mapping | None):
        raise IKDemoError(f"The arguments must be a dict of values by name, not {quoted(arguments)}.")
    texts = {
        str(name): str(value).lower() if isinstance(value, bool) else str(value)
        for name, value in (arguments or {}).items()
    }
    rig = open_scene(
        os.fspath(source), tip, lambda text: warnings.warn(text, stacklevel=2), rig_only=True, arguments=texts
    ).rig
    return floated(rig) if floating else rig


def open_scene(
    source: str,
    tip: str | None,
    note: Callable[[str], None],
    rig_only: bool = False,
    drawn: bool = False,
    arguments: Mapping[str, str] | None = None,
) -> Scene:
    """`note` hears of anything odd, and of which tip was picked.

    `rig_only` skips that, and finding a robot's pose. If it will be `drawn`, its meshes are read to fit the view.
    """
    path = _located(source)
    suffix = path.suffix.lower()
    if is_dh_table(path):
        return _tipped(read_dh(path, note, arguments or {}), tip)
    if suffix == ".csv":
        read_text(path, note)  # It may be missing, or no table at all.
        raise IKDemoError(
            f"{path} is a table, not a scene. 'follow FILE' plays a table of goals; "
            "a Denavit–Hartenberg table needs the headings a, alpha and d."
        )
    if arguments and suffix != ".xacro":
        raise IKDemoError(
            f"{source} takes no arguments: only xacro files and Denavit–Hartenberg tables do. Leave them out."
        )
    if reader := reader_for(path):
        return _tipped(reader.read(path, note), tip)
    if not (kind := _xml_kind(path)):
        return _tipped(read_scene(path, note), tip)
    if kind == "mjcf":
        scene = _mjcf_scene(path, tip, note, rig_only)
    else:
        rig = (
            read_xacro(path, note, arguments or {}, not rig_only)
            if kind == "xacro"
            else read_urdf(path, note)
        )
        scene = _urdf_scene(rig, path, tip, note, rig_only)
    shaped = drawn and any(joint.shapes for joint in scene.rig.joints)
    return replace(scene, view=fitted_to_shapes(scene)) if shaped else scene


def _tipped(scene: Scene, tip: str | None) -> Scene:
    return scene if tip is None else with_tip(scene, scene.rig.point(tip))


def _tell_tips(rig: Rig, note: Callable[[str], None]) -> None:
    if others := [rig.point_name(end) for end in chain_ends(rig) if end != rig.tips[0]]:
        note(
            f"The tip is {rig.tip_names[0]}. Others, for 'tip NAME' or 'load FILE NAME': {listed(others, 8)}."
        )


def _mjcf_scene(path: Path, tip: str | None, note: Callable[[str], None], rig_only: bool) -> Scene:
    from .mjcf import read_mjcf

    scene = _tipped(read_mjcf(path, note), tip)
    if rig_only and scene.loops:
        loops = (f"Loop{tuple(map(scene.rig.point_name, loop.points))}" for loop in scene.loops)
        note(f"A rig has no goals, so add these to yours to close the model's loops: {listed(loops)}.")
    elif not rig_only and tip is None:
        _tell_tips(scene.rig, note)
    return scene


def _urdf_scene(rig: Rig, path: Path, tip: str | None, note: Callable[[str], None], rig_only: bool) -> Scene:
    if tip is not None:
        rig = replace(rig, tips=(rig.point(tip),))
    elif not rig_only:
        _tell_tips(rig, note)
    if srdf := find_srdf(path, rig, note):
        rig = replace(rig, may_touch=pairs_that_may_touch(srdf, rig))
    if rig_only:
        return scene_of(rig, Settings("auto"))
    given = named_pose(srdf, rig, note) if srdf else {}
    return scene_of(rig, Settings("auto"), opening_pose(rig, given))


def source_file(source: str) -> Path | None:
    """The absolute path of the file that `source` names; None for a preset."""
    return None if source.lower() in PRESETS else Path(os.path.abspath(_located(source)))


def scene_file(source: str) -> Path | None:
    """The same, if a scene may be saved over it: not a file of another format, nor a pipe."""
    path = source_file(source)
    return path if path and path.is_file() and not (reader_for(path) or holds_robot(path)) else None


def holds_robot(path: Path) -> bool:
    """Whether a file is XML or a Denavit–Hartenberg table, whatever its name, so that a scene would spoil it."""
    try:
        return os.path.isfile(path) and (is_dh_table(path) or bool(_xml_kind(path)))
    except IKDemoError:
        return False


def _xml_kind(path: Path) -> str:
    """urdf, xacro or mjcf; empty if the file is not XML. Only its name makes it xacro, whose expressions are run."""
    if path.suffix.lower() in (".urdf", ".xacro"):
        return path.suffix.lower()[1:]
    text = read_text(path, lambda _: None).lstrip()
    if not text.startswith("<"):
        return ""
    return "mjcf" if first_tag(text) == "mujoco" else "urdf"


def _located(source: str) -> Path:
    if source.lower() in PRESETS:
        return ASSETS / "scenes" / f"{source.lower()}.json"
    path = user_path(source)
    if not os.path.exists(path) and not path.suffix:
        if os.path.exists(f"{path}.json"):
            return Path(f"{path}.json")
        if path.name == source:
            raise unknown("preset or file", source, PRESETS)
    return path
