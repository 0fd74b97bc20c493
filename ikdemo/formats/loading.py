"""Opening whatever a user names: a preset, a scene file or a URDF robot."""

import os
import warnings
from collections.abc import Callable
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
from .files import read_text, user_path
from .outline import fitted_to_shapes
from .readers import reader_for
from .scene_reader import read_scene
from .srdf import find_srdf, named_pose, pairs_that_may_touch
from .urdf import read_urdf
from .urdf_tips import chain_ends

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


def load(source: str | os.PathLike[str], tip: str | None = None, *, floating: bool = False) -> Rig:
    """The rig of a preset, a scene file or a URDF file. `tip` names the link that `forward` and `solve` mean.

    A robot's tip is by default the end of its longest movable chain: the tool, not a finger.
    `floating` puts the rig on a floating base, whose six numbers (three, in a plane) come first in a pose.
    """
    if not isinstance(source, str | os.PathLike):
        raise IKDemoError(f"Expected a preset's name or a file's path, not {quoted(source)}.")
    rig = open_scene(
        os.fspath(source), tip, lambda text: warnings.warn(text, stacklevel=2), rig_only=True
    ).rig
    return floated(rig) if floating else rig


def open_scene(
    source: str, tip: str | None, note: Callable[[str], None], rig_only: bool = False, drawn: bool = False
) -> Scene:
    """`note` hears of anything odd, and of which tip was picked.

    `rig_only` skips that, and finding a robot's pose. If it will be `drawn`, its meshes are read to fit the view.
    """
    path = _located(source)
    if path.suffix.lower() == ".csv":
        raise IKDemoError(f"{path} is a table, not a scene. 'follow FILE' plays a table of goals.")
    reader = reader_for(path)
    if reader or not _is_xml(path):
        scene = reader.read(path, note) if reader else read_scene(path, note)
        return scene if tip is None else with_tip(scene, scene.rig.point(tip))
    rig = read_urdf(path, note)
    if tip is not None:
        rig = replace(rig, tips=(rig.point(tip),))
    elif not rig_only and (others := [rig.point_name(end) for end in chain_ends(rig)[1:]]):
        note(
            f"The tip is {rig.tip_names[0]}. Others, for 'tip NAME' or 'load FILE NAME': {listed(others, 8)}."
        )
    if srdf := find_srdf(path, rig, note):
        rig = replace(rig, may_touch=pairs_that_may_touch(srdf, rig))
    if rig_only:
        return scene_of(rig, Settings("auto"))
    given = named_pose(srdf, rig, note) if srdf else {}
    scene = scene_of(rig, Settings("auto"), opening_pose(rig, given))
    shaped = drawn and any(joint.shapes for joint in rig.joints)
    return replace(scene, view=fitted_to_shapes(scene)) if shaped else scene


def source_file(source: str) -> Path | None:
    """The absolute path of the file that `source` names; None for a preset."""
    return None if source.lower() in PRESETS else Path(os.path.abspath(_located(source)))


def scene_file(source: str) -> Path | None:
    """The same, if a scene may be saved over it: not a file of another format, nor a pipe."""
    path = source_file(source)
    return path if path and path.is_file() and not (reader_for(path) or _is_xml(path)) else None


def _is_xml(path: Path) -> bool:
    if path.suffix.lower() in (".urdf", ".xacro"):
        return True
    return read_text(path, lambda _: None).lstrip().startswith("<")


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
