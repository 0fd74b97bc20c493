"""Scene files in. docs/scenes.md describes the format."""

import math
import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from ..errors import IKDemoError, quoted
from ..kinematics.joint import FREEDOM, Joint, Mimic, Shape
from ..kinematics.rig import Rig, check_size
from ..kinematics.rotations import Array
from ..problem.settings import ELBOWS, MODES, Settings
from ..scene.goal_edits import loops_last, with_goals
from ..scene.scene import Scene, View, effectors_of
from ..solvers.table import SOLVERS, refusal, solver_for
from .files import read_text
from .json_nodes import Node
from .mesh_paths import find_saved_mesh
from .meshes import with_mesh_files
from .scene_character import with_character
from .scene_goals import joint_named, read_goal, read_turn_weight
from .scene_obstacles import read_obstacles
from .scene_timeline import with_animation
from .scene_version_1 import migrated_goals

FORMAT = "ikdemo scene"
VERSION = 2
_OTHER_TEXT = {
    ".obj": "an OBJ mesh, which has no joints",
    ".mtl": "an OBJ mesh's materials",
    ".yaml": "a YAML file",
    ".yml": "a YAML file",
    ".proto": "a Webots or Protocol Buffers file",
    ".py": "a Python program, which 'solver load FILE' or --solver FILE runs as a solver if you trust it",
    ".tsv": "a table, which 'follow FILE' plays",
    ".txt": "plain text, for 'exec FILE' if it is a script or 'follow FILE' if it is a table",
}


def read_scene(path: Path, note: Callable[[str], None]) -> Scene:
    """The scene in a file of any version so far. `note` hears of anything odd."""
    text = read_text(path, note)
    if not text.lstrip().startswith("{"):
        kind = _OTHER_TEXT.get(path.suffix.lower(), "not a scene, which starts with {")
        raise IKDemoError(
            f"{path} is {kind if text.strip() else 'empty'}. Open a saved scene or a URDF robot."
        )
    try:
        top = Node.parse(text)
        scene = _scene(top, Path(os.path.abspath(path)).parent, note)
        own = top.get("settings", lambda node: node.get("own_solver", Node.text, ""), "")
        return _with_own_solver(scene, own.lower(), note) if own else scene
    except IKDemoError as error:
        raise IKDemoError(f"{path}, {error}") from None


def _with_own_solver(scene: Scene, name: str, note: Callable[[str], None]) -> Scene:
    """The scene with a user's solver, if that is loaded already. A scene never says where its file is."""
    reason = (
        refusal(SOLVERS[name], scene) if name in SOLVERS else "it is not loaded, as --solver FILE would do"
    )
    if not reason:
        return replace(scene, settings=replace(scene.settings, solver=name))
    note(
        f"The scene was saved with the solver {quoted(name)}, but {reason}. The solver is {scene.settings.solver}."
    )
    return scene


def _scene(top: Node, folder: Path, note: Callable[[str], None]) -> Scene:
    if top.get("format", Node.text, "").lower() != FORMAT:
        raise top.fault(f'not a scene: a scene has "format": "{FORMAT}", as save writes it.')
    if not 1 <= (version := top["version"].whole()) <= VERSION:
        fix = "Update ikdemo to open it." if version > VERSION else "There is no such version."
        raise top["version"].fault(
            f"the file is version {version}, and this ikdemo reads versions 1 to {VERSION}. {fix}"
        )
    top.fields(
        {},
        (
            "format",
            "version",
            "saved_in",
            "rig",
            "pose",
            "rest",
            "goals",
            "obstacles",
            "avoid_self",
            "pole",
            "settings",
            "view",
            "timeline",
            "clips",
        ),
    )
    nodes = top["rig"]["joints"].items()
    with top["rig"]["joints"].blamed():
        check_size(len(nodes))
    index = {node["name"].text(): number for number, node in enumerate(nodes)}
    joints = tuple(_joint(node, index) for node in nodes)
    entries = migrated_goals(top["goals"].items()) if version == 1 else top["goals"].items()
    goals = tuple(read_goal(node, index) for node in entries)
    turn_weights = {
        goal.effector: weight
        for goal, node in zip(goals, entries)
        if (weight := node.get("turn_weight", read_turn_weight, 1.0)) != 1
    }
    if not effectors_of(goals):
        raise top["goals"].fault(f"a scene needs at least one goal{' that is not a loop' * bool(goals)}.")
    goals = loops_last(goals)
    readers = {
        "name": Node.text,
        "up": lambda node: node.word(("y", "z")),
        "base": Node.text,
        "base_shapes": _shapes,
        "base_collision": _shapes,
        "may_touch": lambda node: tuple(tuple(map(Node.text, pair.items(2))) for pair in node.items()),
        "base_mass": Node.number,
        "base_centre": Node.vector,
    }
    with top["rig"].blamed():
        rig = Rig(
            joints,
            effectors_of(goal for goal in goals if not goal.whole_rig) or effectors_of(goals),
            **top["rig"].fields(readers, ["joints", "character", "renamed"]),
        )
    saved_in = top.get("saved_in", Node.text, "")
    rig = with_mesh_files(rig, lambda name: find_saved_mesh(name, folder, saved_in))
    rig = with_character(rig, top["rig"], folder, saved_in, note)
    with top["goals"].blamed():
        scene = Scene(
            rig,
            goals,
            top.get("settings", _settings, Settings()),
            top.get("rest", lambda node: _pose(node, rig), None),
            top.get("pole", Node.vector, None),
            avoid_self=top.get("avoid_self", Node.flag, False),
            obstacles=top.get("obstacles", read_obstacles, ()),
            pose=top.get("pose", lambda node: _pose(node, rig), np.zeros(rig.tree.dof)),
            view=top.get("view", _view, View()),
            turn_weights=turn_weights,
        )
        scene = with_goals(scene, goals)
    scene = with_animation(scene, top, lambda node: _pose(node, rig))
    with Node(None, "settings.solver").blamed():
        solver_for(scene)
    return scene if top.get("view", bool, False) else replace(scene, view=scene.opening_view())


def _joint(node: Node, index: dict[str, int]) -> Joint:
    kind = node.get("type", lambda word: word.word(FREEDOM), "hinge")
    value = Node.number if kind == "slider" else Node.angle

    def limits(pair: Node) -> tuple[float, float] | None:
        lower, upper = pair.items(2)
        if lower.value is None and upper.value is None:
            return None
        return -math.inf if lower.value is None else value(lower), math.inf if upper.value is None else value(
            upper
        )

    def mimic(entry: Node) -> Mimic:
        return Mimic(
            joint_named(entry["joint"], index),
            **entry.fields({"multiplier": Node.number, "offset": value}, ["joint"]),
        )

    fields = node.fields(
        {
            "name": Node.text,
            "parent": lambda name: joint_named(name, index),
            "offset": Node.vector,
            "rpy": Node.angles,
            "axis": Node.vector,
            "length": Node.number,
            "limits": limits,
            "cone": Node.angle,
            "velocity": value,
            "width": Node.angle,
            "locked": Node.flag,
            "mimic": mimic,
            "link": Node.text,
            "radius": Node.number,
            "mass": Node.number,
            "centre": Node.vector,
            "shapes": _shapes,
            "collision": _shapes,
        },
        ["type"],
    )
    with node.blamed():
        return Joint(kind=kind, **fields)  # type: ignore[arg-type]


def _shapes(node: Node) -> tuple[Shape, ...]:
    readers = {
        "size": Node.vector,
        "offset": Node.vector,
        "rpy": Node.angles,
        "colour": Node.vector,
        "file": Node.text,
    }
    return tuple(
        Shape(item["type"].word(("box", "cylinder", "sphere", "mesh")), **item.fields(readers, ["type"]))
        for item in node.items()
    )


def _pose(node: Node, rig: Rig) -> Array:
    numbers = [
        item.number() if slides else item.angle()
        for item, slides in zip(node.items(rig.tree.dof), rig.tree.slides)
    ]
    with node.blamed():
        # A solver can take a slider with no stop past the greatest length that can be typed.
        rig.checked(np.divide(numbers, np.where(rig.tree.slides, 1e6, 1.0)))
    return np.array(numbers, dtype=float)


def _settings(node: Node) -> Settings:
    fields = node.fields(
        {
            "solver": lambda name: name.word(SOLVERS),
            "lambda": Node.number,
            "gain": Node.number,
            "tolerance": Node.number,
            "angle_tolerance": Node.angle,
            "damping": Node.flag,
            "limits": Node.flag,
            "assist": Node.flag,
            "mode": lambda name: name.word(MODES),
            "iterations": Node.whole,
            "elbow": lambda name: name.word(ELBOWS),
            "rest_weight": Node.number,
        },
        ["own_solver"],
    )
    with node.blamed():
        return Settings(lam=fields.pop("lambda", Settings.lam), **fields)


def _view(node: Node) -> View:
    readers = {
        "centre": Node.vector,
        "span": Node.number,
        "yaw": Node.angle,
        "pitch": Node.angle,
        "perspective": Node.flag,
    }
    with node.blamed():
        return View(**node.fields(readers))
