"""Scene files out: one joint or goal a line, with defaults left out, so that a person can read and edit them."""

import json
import math
import os
from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path

from ..errors import IKDemoError
from ..kinematics.joint import Joint, Shape
from ..kinematics.rig import Rig
from ..kinematics.rotations import Array
from ..kinematics.vec import Z
from ..scene.goal_edits import main_goal
from ..scene.scene import Scene
from ..solvers.table import BUILT_IN
from .files import MOST_BYTES, write_text
from .json_nodes import written_angle
from .mesh_paths import saved_name
from .meshes import mesh_files, with_mesh_files
from .scene_goals import written_goal
from .scene_obstacles import written_obstacle
from .scene_reader import FORMAT, VERSION
from .scene_timeline import written_animation

Entries = dict[str, object]


def write_scene(scene: Scene, path: Path) -> None:
    """Saves a scene in the newest version of the format."""
    text = scene_text(scene, Path(os.path.abspath(path)).parent)
    if scene.clips and len(text.encode()) > MOST_BYTES:
        raise IKDemoError(
            f"With its clips the scene is larger than {MOST_BYTES >> 20} MB, and would not open again. "
            "Export the long ones, and remove them with 'clip delete'."
        )
    write_text(path, text)


def scene_text(scene: Scene, folder: Path | None = None) -> str:
    """Meshes are named from the `folder` that the text is for; with none, by their whole paths."""
    rig, view = scene.rig, scene.view
    character = rig.character.file if rig.character else ""
    if folder and mesh_files(rig):
        rig = with_mesh_files(rig, lambda file: saved_name(file, folder))
    settings = {"lambda" if key == "lam" else key: value for key, value in asdict(scene.settings).items()}
    if scene.settings.solver not in BUILT_IN:  # Whoever opens the scene may not have it.
        settings |= {"solver": "auto", "own_solver": scene.settings.solver}
    joints = [_joint(joint, rig) for joint in rig.joints]
    top = {
        "format": FORMAT,
        "version": VERSION,
        **({"saved_in": str(folder)} if folder and (character or mesh_files(rig)) else {}),
        "rig": _given(
            name=rig.name,
            up=rig.up,
            character=saved_name(character, folder) if folder else character,
            renamed=list(rig.character.renamed.items()) if rig.character else None,
            base=rig.base,
            base_shapes=_shapes(rig.base_shapes),
            base_collision=_shapes(rig.base_collision),
            may_touch=list(rig.may_touch),
            base_mass=rig.base_mass or None,
            base_centre=rig.base_centre if any(rig.base_centre) else None,
            joints=joints,
        ),
        "pose": _pose(scene.pose, rig),
        "rest": None if scene.rest is None else _pose(scene.rest, rig),
        "goals": _goals(scene),
        **_given(
            obstacles=[written_obstacle(each) for each in scene.obstacles],
            avoid_self=scene.avoid_self or None,
        ),
        "pole": scene.pole,
        "settings": settings | {"angle_tolerance": written_angle(scene.settings.angle_tolerance)},
        "view": asdict(view) | {"yaw": written_angle(view.yaw), "pitch": written_angle(view.pitch)},
        **written_animation(scene, lambda q: _pose(q, rig)),
    }
    return _laid_out(top, "") + "\n"


def _given(**entries: object) -> Entries:
    return {key: value for key, value in entries.items() if value is not None and value not in ("", [])}


def _angles(angles: Iterable[float]) -> list[float | str]:
    return [written_angle(angle) for angle in angles]


def _joint(joint: Joint, rig: Rig) -> Entries:
    value = float if joint.kind == "slider" else written_angle
    mimic = joint.mimic
    return _given(
        name=joint.name,
        parent=rig.joints[joint.parent].name if joint.parent >= 0 else None,
        type=joint.kind,
        offset=joint.offset if any(joint.offset) else None,
        rpy=_angles(joint.rpy) if any(joint.rpy) else None,
        axis=None if joint.axis == Z else joint.axis,
        length=joint.length or None,
        limits=joint.limits and [value(stop) if math.isfinite(stop) else None for stop in joint.limits],
        cone=None if joint.cone is None else written_angle(joint.cone),
        velocity=joint.velocity and value(joint.velocity),
        width=written_angle(joint.width),
        locked=joint.locked or None,
        mimic=mimic
        and {
            "joint": rig.joints[mimic.source].name,
            "multiplier": mimic.multiplier,
            "offset": value(mimic.offset),
        },
        link=joint.link,
        radius=joint.radius,
        mass=joint.mass or None,
        centre=joint.centre if any(joint.centre) else None,
        shapes=_shapes(joint.shapes),
        collision=_shapes(joint.collision),
    )


def _shapes(shapes: Iterable[Shape]) -> list[Entries]:
    return [
        _given(type=s.kind, size=s.size, offset=s.offset, rpy=_angles(s.rpy), colour=s.colour, file=s.file)
        for s in shapes
    ]


def _goals(scene: Scene) -> list[Entries]:
    entries = [written_goal(goal, scene.rig) for goal in scene.goals]
    for point, weight in scene.turn_weights.items():
        entries[main_goal(scene.goals, point)]["turn_weight"] = weight
    return entries


def _pose(q: Array, rig: Rig) -> list[float | str]:
    return [value if slides else written_angle(value) for value, slides in zip(q.tolist(), rig.tree.slides)]


def _laid_out(value: object, indent: str) -> str:
    inner = indent + "  "
    if isinstance(value, dict) and len(indent) < 4:
        lines = [f'{inner}"{key}": {_laid_out(entry, inner)}' for key, entry in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return "[\n" + ",\n".join(inner + _laid_out(entry, inner) for entry in value) + f"\n{indent}]"
    return json.dumps(value, ensure_ascii=False)
