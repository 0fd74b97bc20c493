"""The body that a rig keeps clear with: capsules round each link's collision shapes, or else its visual shapes,
or else its skeleton."""

import os
from dataclasses import replace
from functools import lru_cache

import numpy as np

from ..errors import listed
from ..kinematics.body import Body, body_of_bones, pairs_to_keep_apart, rigid_groups
from ..kinematics.capsule_fit import Capsule, fit_capsules
from ..kinematics.joint import Shape
from ..kinematics.rig import Rig
from ..scene.thickness import body_as_drawn
from .meshes import read_mesh
from .surfaces import surface

_SLACK = 0.008  # of the rig's scale: a capsule that stands no farther out of its link is tight enough

Shapes = tuple[Shape, ...]


def body_of(rig: Rig, with_pairs: bool, drawn: bool = False) -> Body:
    """The rig's capsules: `with_pairs` for self-collision, and with `drawn` as thick as the window draws its bones.

    The same arguments give the same object, so what is worked out from a body is kept.
    """
    if _has_shapes(rig):
        return _body_of_shapes(rig, with_pairs, drawn)
    return body_as_drawn(rig, with_pairs) if drawn else body_of_bones(rig, with_pairs)


@lru_cache(maxsize=8)
def body_trouble(rig: Rig) -> str:
    """One note on the meshes that the body should have enclosed and could not; empty if there are none."""
    files = [file for collision, visual in _links(rig) for file in _unread(collision or visual)]
    if not files:
        return ""
    names = listed(dict.fromkeys(map(os.path.basename, files)), 3)
    return (
        f"Collisions may be missed, because meshes are missing or unreadable: {names}. Those links' visual shapes "
        "stand in, or else their skeleton. Put the files where the robot names them, and load it again."
    )


def _links(rig: Rig) -> list[tuple[Shapes, Shapes]]:
    """Each link's collision and visual shapes. The base comes last, so that it is index -1."""
    return [*((joint.collision, joint.shapes) for joint in rig.joints), (rig.base_collision, rig.base_shapes)]


@lru_cache(maxsize=8)
def _has_shapes(rig: Rig) -> bool:
    return any(map(any, _links(rig)))


def _unread(shapes: Shapes) -> list[str]:
    return [shape.file for shape in shapes if shape.kind == "mesh" and not read_mesh(shape.file)]


@lru_cache(maxsize=8)
def _body_of_shapes(rig: Rig, with_pairs: bool, drawn: bool) -> Body:
    if with_pairs:
        body = _body_of_shapes(rig, False, drawn)
        pairs = pairs_to_keep_apart(rig, body.joints, body.ends, body.radii, body.least_gap, whole_links=True)
        return replace(body, pairs=pairs)
    links, groups = _links(rig), rigid_groups(rig)
    capsules: list[tuple[int, Capsule]] = []
    solid = set()  # the links that their shapes stand for in full
    for joint in range(-1, len(rig.joints)):
        collision, visual = links[joint]
        complete = bool(collision) and not _unread(collision)
        shapes = collision if complete else collision + visual
        versions = tuple(
            os.path.getmtime(shape.file) for shape in shapes if shape.file and read_mesh(shape.file)
        )
        fitted = _fitted(shapes, _SLACK * rig.scale, versions)
        capsules += [(joint, capsule) for capsule in fitted]
        if fitted and (complete or (visual and not _unread(visual))):
            solid.add(joint)
    bones, backed = body_as_drawn(rig, False) if drawn else body_of_bones(rig, False), groups[list(solid)]
    for joint, ends, radius in zip(bones.joints.tolist(), bones.ends, bones.radii.tolist()):
        # A bare frame that is fixed to a solid link, such as a tool's or a camera's, is only a place.
        place = not any(links[joint]) and groups[joint] in backed and not rig.joints[joint].length
        if not (joint in solid or place) or not capsules:
            capsules.append((joint, Capsule(ends, radius)))
    return Body(
        np.array([joint for joint, _ in capsules]),
        np.array([capsule.ends for _, capsule in capsules]),
        np.array([capsule.radius for _, capsule in capsules]),
        bones.pairs,
        bones.least_gap if any(capsule.radius == 0 for _, capsule in capsules) else 0.0,
    )


@lru_cache(maxsize=512)
def _fitted(shapes: Shapes, slack: float, _versions: tuple[float, ...]) -> list[Capsule]:
    triangles = np.concatenate([np.zeros((0, 3, 3)), *map(surface, shapes)])
    return fit_capsules(triangles, slack) if len(triangles) and np.ptp(triangles, axis=(0, 1)).any() else []
