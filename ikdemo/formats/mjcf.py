"""MJCF models, as MuJoCo compiles them."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from ..errors import IKDemoError, listed
from ..kinematics.joint import Point
from ..kinematics.rig import Rig, finite_array
from ..problem.goals.loop import Loop
from ..problem.settings import Settings
from ..scene.clip import Clip
from ..scene.opening_pose import opening_pose
from ..scene.scene import Scene, scene_of
from .child_process import run_in_child
from .mjcf_bodies import Bodies
from .mjcf_equalities import apply_equalities
from .mjcf_shapes import Model, read_shapes
from .urdf_limits import without_clashes
from .urdf_tips import chain_ends


def read_mjcf(path: Path, note: Callable[[str], None]) -> Scene:
    """The whole model, Z up, with its loops, and with each keyframe as a clip of one pose."""
    model = run_in_child("mjcf_model", path)
    try:
        return scene_of_model(model, path.stem, note)
    except IKDemoError as error:
        raise IKDemoError(f"{path}: {error}") from None


def scene_of_model(model: Model, name: str, note: Callable[[str], None]) -> Scene:
    """The same, from what `mjcf_model.run` gives. `name` serves if the model has none."""
    if len(model["body_pos"]) == 1:
        raise IKDemoError("it has no <body>. If it is a part, open the file that includes it.")
    for array, values in model.items():
        if array.endswith(("pos", "quat", "qpos0", "_size", "_scale", "_data", "_axis")):
            finite_array(values, f"The model's {array}")
    for text in model["notes"]:
        note(text)
    shown, colliding = read_shapes(model, note)
    bodies = Bodies(model, shown, colliding)
    named = len(bodies.joints)  # The anchors of loops come after these.
    loops = apply_equalities(bodies, note)
    if cones := [joint.name for joint in bodies.joints if joint.cone is not None]:
        note(
            f"MuJoCo limits a ball's whole turn; here its swing and twist each have that limit: {listed(cones, 4)}."
        )
    joints = tuple(without_clashes(bodies.joints, note))
    links = ["world", *(joints[index].link for index in bodies.of_body[1:])]
    rig = Rig(
        joints,
        (_tip(bodies, Rig(joints[:named], (Point(0),))),),
        model["title"].strip() or name,
        "z",
        links[0],
        shown[0],
        colliding[0],
        tuple((links[pair >> 16], links[pair & 0xFFFF]) for pair in model["exclude_signature"]),
    )
    clips = tuple(
        Clip(title or f"key{number + 1}", np.zeros(1), bodies.pose(rig, qpos)[None])
        for number, (title, qpos) in enumerate(zip(model["names"]["key"], model["key_qpos"]))
    )
    drawn_up = clips[0].poses[0] if clips else bodies.pose(rig, model["qpos0"])
    if clips or loops:
        pose = rig.limits.pull_in(drawn_up)
        if not np.allclose(np.exp(1j * pose), np.exp(1j * drawn_up), atol=1e-4):
            note("The model's opening pose is outside its limits, so it was pulled in.")
    else:
        pose = opening_pose(rig, {at: value for at, value in enumerate(drawn_up.tolist()) if value})
    scene = scene_of(rig, Settings("auto"), pose)
    return replace(scene, goals=(*scene.goals, *(Loop(*pair).on(rig) for pair in loops)), clips=clips)


def _tip(bodies: Bodies, rig: Rig) -> Point:
    """The best chain end of the tree with most moving bodies: of the robot, not of a loose object beside it."""
    model = bodies.model
    sizes = Counter(root for root, joints in zip(model["body_rootid"], model["body_jntnum"]) if joints)
    size_at = {index: sizes[root] for index, root in zip(bodies.of_body, model["body_rootid"])}
    return max(
        chain_ends(rig), key=lambda end: size_at.get(end.joint, size_at.get(rig.joints[end.joint].parent, 0))
    )
