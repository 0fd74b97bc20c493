"""The rig itself: tapered bones, the struts that join them, its joints, and a head if it is a snake."""

from functools import lru_cache

import numpy as np

from ..formats.meshes import read_mesh
from ..kinematics.floating import floating_joints
from ..kinematics.rig import Rig
from ..kinematics.rotations import Array
from ..scene.thickness import HEAD_BACK, HEAD_RADII, Thickness
from . import palette
from .camera import Camera
from .canvas import Canvas
from .palette import Colour
from .walk import Walk

_METAL = (0.86, 0.89, 0.94, 1.0)
# The starts, then the ends, of two whites and two pupils: along the head, and i times across it.
_EYES = np.array([(0.2, 0.2, 0.27, 0.27), (0.2, 0.2, 0.3, 0.3)]) + np.array([-0.5j, 0.5j] * 2)
_EYE_COLOURS, _EYE_WIDTHS = np.repeat([palette.TEXT, palette.INK], 2, axis=0), np.repeat([0.58, 0.32], 2)


class Dimensions(Thickness):
    """Which parts of a rig are drawn, and how thick.

    Without `meshes`, a robot is drawn as its skeleton.
    """

    def __init__(self, rig: Rig, meshes: bool) -> None:
        super().__init__(rig)
        tree, joints, lengths, gaps = rig.tree, rig.joints, rig.tree.lengths, self.gaps
        every = np.ones(len(joints), dtype=bool)
        self.has_visuals, bare, hidden = _cover(rig) if meshes else (False, every, ~every)
        if base := list(floating_joints(rig)):  # Nothing joins a floating base to the world.
            hidden, bare = hidden.copy(), bare.copy()
            hidden[base], bare[base[:-1]] = True, False
        self.bones = np.flatnonzero((lengths > 0) & bare)
        self.struts = np.flatnonzero(((gaps > 1e-9 * rig.extent) | tree.is_slider) & ~hidden)
        self.knuckles = np.flatnonzero(np.array([joint.kind != "fixed" for joint in joints]) & bare)
        self.locked = np.array([joint.locked for joint in joints], dtype=bool)
        thin = np.where(tree.is_slider[self.struts], 0.5, 1.0)[:, None]
        self.capsule_radii = np.concatenate(
            [self.radii[self.bones], self.radii[self.struts][:, (0, 0)] * thin]
        )
        self.capsule_shares = np.concatenate([self.shares[self.bones], self.shares[self.struts][:, (0, 0)]])


def _cover(rig: Rig) -> tuple[bool, Array, Array]:
    """Whether there are solids to draw, which links they leave bare, and which joints' struts they replace.

    A link's solids stand in for its bone and for the struts that leave it. In a robot that lacks some of its
    meshes only the other meshes do, since its boxes and spheres are then details, such as sensors and feet.
    """
    if rig.character and rig.character.surfaces:  # A skin covers all but the bones that were added to it.
        own = {bone.joint for bone in rig.character.bones}
        added = np.array([joint.length > 0 and joint.name not in own for joint in rig.joints])
        return True, added, ~added
    links = (*(joint.shapes for joint in rig.joints), rig.base_shapes)  # The base is index -1.
    meshes = [[bool(read_mesh(shape.file)) for shape in shapes if shape.kind == "mesh"] for shapes in links]
    drawn = np.array([len(shapes) > found.count(False) for shapes, found in zip(links, meshes)])
    parents = rig.tree.parents
    if not all(map(all, meshes)):
        whole = np.array([bool(found) and all(found) for found in meshes])
        return bool(drawn.any()), ~whole[:-1], whole[parents]
    # A solid link needs no strut from a bare frame that is fixed to another, nor if it never moves.
    backed, fixed = drawn.copy(), np.array([joint.kind == "fixed" for joint in rig.joints])
    for index in np.flatnonzero(fixed):
        backed[index] |= backed[parents[index]]
    still = fixed & ~np.array(rig.tree.carried)
    return bool(drawn.any()), ~drawn[:-1], drawn[parents] | (drawn[:-1] & (backed[parents] | still))


@lru_cache(maxsize=8)
def dimensions_of(rig: Rig, meshes: bool = True) -> Dimensions:
    """The rig's drawing dimensions, cached."""
    return Dimensions(rig, meshes)


def rigid_link(rig: Rig, index: int) -> list[int]:
    """A joint, and those that are fixed to it."""
    found = [index]
    for each in found:
        found += [child for child in rig.tree.children[each] if rig.joints[child].kind == "fixed"]
    return found


def capsules(rig: Rig, walk: Walk, meshes: bool = True) -> tuple[Array, Array]:
    """Of every bone and strut: its two ends, (count, 2, 3), and its two radii."""
    sizes = dimensions_of(rig, meshes)
    ends = np.empty((len(rig.joints), 2, 3))
    ends[:, 0], ends[:, 1] = walk.starts, walk.ends
    if not (struts := sizes.struts).size:
        return ends[sizes.bones], sizes.capsule_radii
    parents = rig.tree.parents[struts]
    base = 0.0 if sizes.has_base else walk.mounts[struts, :, 3]
    roots = np.where((parents >= 0)[:, None], ends[parents, 1], base)
    return np.concatenate(
        [ends[sizes.bones], np.stack([roots, ends[struts, 0]], axis=1)]
    ), sizes.capsule_radii


@lru_cache(maxsize=32)
def _colours(sizes: Dimensions, colour: Colour) -> Array:
    """At both ends of each capsule: deeper toward the base."""
    toward = (palette.BLUE, 0.8) if colour == palette.SKY else (palette.INK, 0.25)
    deep = np.array(palette.mixed(colour, *toward))
    colours: Array = deep + sizes.capsule_shares[..., None] * (colour - deep)
    return colours


def draw_rig(
    canvas: Canvas,
    camera: Camera,
    rig: Rig,
    walk: Walk,
    colour: Colour,
    selected: list[int],
    flat: bool,
    meshes: bool,
) -> None:
    """Draws the posed rig. The `selected` joints' links are yellow; `flat` is true in the 2D view."""
    sizes = dimensions_of(rig, meshes)
    (ends, radii), colours = capsules(rig, walk, meshes), _colours(sizes, colour)
    if selected:
        lit = np.isin(np.concatenate([sizes.bones, rig.tree.parents[sizes.struts]]), selected)
        colours = np.where(lit[:, None, None], palette.YELLOW, colours)
    parts = [_seen(camera, ends, radii, colours)]
    head = _head(camera, rig, walk) if sizes.is_snake else None
    if head:
        parts.append(_seen(camera, head[0][None], head[1][None], np.array([[colour] * 2])))
        parts[0][-1, 4:7] = parts[1][0, :3]  # The neck ends inside the head.
    if not flat:
        parts.append(_knuckles(camera, rig, walk, sizes))
    canvas.bones(np.concatenate(parts))
    canvas.send()
    if flat:
        _draw_pins(canvas, camera, walk, sizes)
    if head and flat:
        _draw_eyes(canvas, complex(*parts[1][0, :2]), complex(*parts[1][0, 4:6]), head[1][0] * camera.zoom)


def _seen(camera: Camera, ends: Array, radii: Array, colours: Array) -> Array:
    seen = camera.project(ends)
    seen[..., 3] = np.maximum(seen[..., 3] * radii, 2.0)
    return np.concatenate([seen.reshape(-1, 8), colours.reshape(-1, 8)], axis=1)


def _knuckles(camera: Camera, rig: Rig, walk: Walk, sizes: Dimensions) -> Array:
    """In 3D: a ball is a sphere, and a hinge an axle through the bone, or a collar if it turns about the bone."""
    tree = rig.tree
    shown = sizes.knuckles[sizes.radii[sizes.knuckles, 0] * camera.zoom > 2]
    radius, is_hinge = sizes.radii[shown, 0], tree.is_hinge[shown]
    axle = is_hinge & ((np.abs(tree.axes[shown, 0]) < 0.9) | (tree.lengths[shown] == 0))
    half = (
        np.einsum("nij,nj->ni", walk.joints[shown, :, :3], tree.axes[shown]) * (radius * axle * 0.72)[:, None]
    )
    ends = walk.starts[shown, None] + half[:, None] * [[-1], [1]]
    colours = np.where(sizes.locked[shown, None], palette.FAINT, _METAL)
    radius = radius * np.where(axle, 0.72, 1.12)
    return _seen(camera, ends, np.column_stack([radius, radius]), np.stack([colours, colours], axis=1))


def _draw_pins(canvas: Canvas, camera: Camera, walk: Walk, sizes: Dimensions) -> None:
    """In the plane: a pin through each joint, dark if it is locked."""
    shown, colours, widths = _pins(sizes, camera.zoom)
    centres = camera.flat(walk.starts[shown])
    canvas.segments(centres, centres, colours, widths)


@lru_cache(maxsize=8)
def _pins(sizes: Dimensions, zoom: float) -> tuple[Array, Array, Array]:
    """The joint, colour and width of each dot: the pins' rims, then their middles."""
    shown = sizes.knuckles[sizes.radii[sizes.knuckles, 0] * zoom > 3]
    widths = np.minimum(sizes.radii[shown, 0] * zoom * 0.6, 14.0)
    rims = np.tile(palette.faded(palette.INK, 0.75), (len(shown), 1))
    middles = np.where(sizes.locked[shown, None], palette.INK, palette.TEXT)
    return np.tile(shown, 2), np.concatenate([rims, middles]), np.concatenate([widths + 2.6, widths])


def _head(camera: Camera, rig: Rig, walk: Walk) -> tuple[Array, Array]:
    """The ends and radii of the snake's head, which ends at the tip."""
    size = max(dimensions_of(rig).head, 6 / camera.zoom)
    return walk.ends[-1] - size * HEAD_BACK[:, None] * walk.joints[-1, :, 0], size * HEAD_RADII


def _draw_eyes(canvas: Canvas, back: complex, front: complex, radius: float) -> None:
    """The ends of the head are places on the screen, as x + iy."""
    starts, ends = (back + _EYES * (front - back)).view(float).reshape(2, 4, 2)
    canvas.segments(starts, ends, _EYE_COLOURS, radius * _EYE_WIDTHS)


def draw_ghost(canvas: Canvas, camera: Camera, rig: Rig, walk: Walk, colour: Colour) -> None:
    """Draws an earlier pose as thin lines."""
    parents = rig.tree.parents
    hung = np.flatnonzero((parents >= 0) | dimensions_of(rig).has_base)
    starts = np.concatenate([walk.starts, walk.ends[parents[hung]] * (parents[hung, None] >= 0)])
    ends = np.concatenate([walk.ends, walk.starts[hung]])
    canvas.segments(camera.flat(starts), camera.flat(ends), colour, 3.0)
