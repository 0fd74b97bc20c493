"""A built rig or a robot as a glTF skin: a bone for the base, for each joint, and for the end of each limb.

The rest pose is the zero pose, whatever the motion, so that all exports of a rig share one skeleton.
"""

from collections.abc import Callable, Iterator

import numpy as np

from ...kinematics import rotations
from ...kinematics.forward import local_frames, world_frames
from ...kinematics.rig import Rig
from ...kinematics.rotations import Array
from ...scene.clip import Clip
from ...version import VERSION
from .animation import Track, add_animation, quaternions
from .mesh import add_mesh
from .packing import Glb, distinct

_Z_UP_TO_Y_UP = rotations.transform((0, 0, 0), (-np.pi / 2, 0, 0)).round()
_Y_ALONG_BONE = rotations.transform((0, 0, 0), (0, 0, -np.pi / 2)).round()  # Ours lie along X.


def armature_file(rig: Rig, clip: Clip, note: Callable[[str], None]) -> Glb:
    """The rig, its geometry and the clip. Node 0 is the base and node j + 1 is joint j."""
    tree, zero = rig.tree, np.zeros(rig.tree.dof)
    file = Glb({"asset": {"version": "2.0", "generator": f"ikdemo {VERSION}"}})
    upright = _Z_UP_TO_Y_UP if rig.up == "z" else np.eye(4)
    frames = np.concatenate([[upright], upright @ world_frames(tree, zero)])
    turned = np.where(np.append(0.0, tree.lengths)[:, None, None] > 0, _Y_ALONG_BONE, np.eye(4))

    ends = _limb_ends(rig)
    steps = rotations.translation(np.outer(tree.lengths[ends], (0.0, 1.0, 0.0)))
    rests = np.concatenate([[upright], _node_frames(rig, zero[None], turned)[:, 0], steps])
    binds = np.concatenate([frames @ turned, (frames @ turned)[ends + 1] @ steps])
    names = [rig.base or "base", *(joint.link or joint.name for joint in rig.joints)]
    names += [f"{rig.joints[index].name}.end" for index in ends]
    # The base is named last, so that it gives way to a joint that the user called "base".
    *names, mesh_name, rig_name, base = distinct([*names[1:], f"{rig.name}_mesh", rig.name, names[0]])

    for name, place, turn in zip([base, *names], rests[:, :3, 3].tolist(), quaternions(rests).tolist()):
        file.add("nodes", {"name": name, "translation": place, "rotation": turn})
    for node, parent in enumerate([*tree.parents.tolist(), *ends.tolist()], 1):
        file.tree["nodes"][parent + 1].setdefault("children", []).append(node)
    inverses = np.linalg.inv(binds)
    inverses[:, 3] = 0, 0, 0, 1
    skin = {
        "name": rig_name,
        "skeleton": 0,
        "joints": list(range(len(binds))),
        "inverseBindMatrices": file.accessor(inverses.swapaxes(1, 2)),
    }
    mesh = {"name": mesh_name, "mesh": add_mesh(file, rig, frames, note), "skin": file.add("skins", skin)}
    roots = [file.add("nodes", {"name": rig_name, "children": [0]}), file.add("nodes", mesh)]
    file.tree["scene"] = file.add("scenes", {"nodes": roots})
    add_animation(file, clip.name, clip.times, _tracks(rig, _node_frames(rig, clip.poses, turned)))
    return file


def _limb_ends(rig: Rig) -> Array:
    """The joints whose bone's far end needs a node to mark it, as glTF bones have no length."""
    tips = {tip.joint for tip in rig.tips if tip.end}
    marked = [index in tips or not children for index, children in enumerate(rig.tree.children[:-1])]
    return np.flatnonzero((rig.tree.lengths > 0) & marked)


def _node_frames(rig: Rig, poses: Array, turned: Array) -> Array:
    """Each joint's node in its parent's, (joints, frames, 4, 4). `turned` is each node in its joint's frame."""
    back = turned[rig.tree.parents + 1].swapaxes(1, 2)
    return np.asarray(back[:, None] @ local_frames(rig.tree, poses) @ turned[1:, None])


def _tracks(rig: Rig, frames: Array) -> Iterator[Track]:
    for node, (joint, motion) in enumerate(zip(rig.joints, frames), 1):
        if joint.kind == "slider":
            yield Track(node, "translation", motion[:, :3, 3])
        elif joint.kind != "fixed":
            yield Track(node, "rotation", quaternions(motion))
