"""Limits, drawn at the joints: an arc for a hinge or a twist, a rim for a cone, a rail for a slider."""

import math
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..kinematics import rotations
from ..kinematics.joint import LARGEST, Joint
from ..kinematics.rig import Rig
from ..kinematics.rotations import Array
from . import palette
from .backdrop import circle
from .camera import Camera
from .canvas import Canvas
from .figure import dimensions_of
from .walk import Walk

_SMALLEST = 9  # points; a smaller arc would only be clutter
_OPEN_ARC = math.pi / 2  # how much is drawn of a range with one stop
_FARTHEST_STOP = 2  # times the rig's extent; towards one that is farther, only a piece of rail is drawn
# Each of these is for a joint that is free, and then for one that is at a stop.
_COLOURS = np.array([palette.mixed(palette.FAINT, palette.SOFT, 0.35), palette.ORANGE])
_FLAT_COLOURS = np.array([palette.SOFT, palette.ORANGE])
_TINTS = np.array([palette.faded(palette.SOFT, 0.1), palette.faded(palette.ORANGE, 0.3)])
_WIDTHS = np.array([1.2, 2.6])


class Dials(NamedTuple):
    """Where angles are drawn: angle a of a joint is at centre + cos a · zero + sin a · quarter."""

    centre: Array
    zero: Array
    quarter: Array

    def at(self, angles: Array) -> Array:
        """(joints, count) angles as (joints, count, 3) points."""
        angles = angles[..., None]
        points: Array = (
            self.centre[:, None]
            + np.cos(angles) * self.zero[:, None]
            + np.sin(angles) * self.quarter[:, None]
        )
        return points


@lru_cache(maxsize=8)
def _sizes(rig: Rig) -> Array:
    """The radius of each joint's arc: clear of the bone's thickness, and short of the next joint."""
    wanted, lengths = np.maximum(0.08 * rig.extent, 2.3 * dimensions_of(rig).radii[:, 0]), rig.tree.lengths
    return np.where(lengths > 0, np.minimum(wanted, 0.78 * lengths), wanted)


@lru_cache(maxsize=8)
def _own_dials(rig: Rig) -> Dials:
    """Every joint's, in its own frame before it turns."""
    tree, thickness = rig.tree, dimensions_of(rig).radii[:, 0]
    axes = np.where(tree.is_hinge[:, None], tree.axes, (1.0, 0.0, 0.0))
    rolls = np.abs(axes[:, 0]) > 0.9
    zero = np.where(rolls[:, None], (0.0, 1.0, 0.0), (1.0, 0.0, 0.0))
    zero = zero - axes * (zero * axes).sum(axis=1, keepdims=True)
    on_bone = rolls & (tree.lengths > 0)
    zero *= (np.where(on_bone, 1.6 * thickness, _sizes(rig)) / rotations.length(zero))[:, None]
    return Dials(np.outer(0.4 * on_bone * tree.lengths, (1.0, 0.0, 0.0)), zero, rotations.cross(axes, zero))


def _dial_frames(rig: Rig, walk: Walk, joints: Array) -> tuple[Array, Array]:
    """The centres, (joints, 3), and the rotations, (joints, 3, 3), that put the joints' own dials in the world."""
    frames = walk.mounts[joints, :, :3]
    if rig.tree.balls.size:
        frames = np.where(rig.tree.is_hinge[joints, None, None], frames, _swung(frames, walk.joints[joints]))
    return walk.starts[joints] + _own_dials(rig).centre[joints, :1] * walk.joints[joints, :, 0], frames


def dials(rig: Rig, walk: Walk, joints: Array) -> Dials:
    """For hinges, from where the bone points at rest; for balls, round the bone, from where it has no twist."""
    own, (centres, frames) = _own_dials(rig), _dial_frames(rig, walk, joints)
    return Dials(centres, *(np.einsum("nij,nj->ni", frames, arm[joints]) for arm in (own.zero, own.quarter)))


def _swung(mounts: Array, frames: Array) -> Array:
    """The mounts turned the shortest way to point like the frames."""
    normal = rotations.cross(mounts[:, :, 0], frames[:, :, 0])
    angle = np.arctan2(rotations.length(normal), (mounts[:, :, 0] * frames[:, :, 0]).sum(axis=1))
    swung: Array = (
        rotations.exp(normal * (angle / np.maximum(rotations.length(normal), 1e-300))[:, None]) @ mounts
    )
    return swung


def _rims(rig: Rig, walk: Walk, joints: Array, cones: Array) -> Array:
    size, frames = _sizes(rig)[joints, None], walk.mounts[joints]
    radius = size * np.sin(cones)[:, None]
    centre = walk.starts[joints] + frames[:, :, 0] * size * np.cos(cones)[:, None]
    return circle(centre, frames[:, :, 1] * radius, frames[:, :, 2] * radius, 24)


def _along(rig: Rig, walk: Walk, index: int, travels: ArrayLike) -> Array:
    """Where a slider would be at each of these values."""
    mount = walk.mounts[index]
    places: Array = mount[:, 3] + np.outer(np.asarray(travels), mount[:, :3] @ rig.tree.axes[index])
    return places


def offered(rig: Rig, index: int, q: Array) -> Joint:
    """The joint with the limits that its grips stand for: its own, or else some that leave room about `q`."""
    joint = rig.joints[index]
    if not joint.freedom:
        return joint
    value, *swing = q[rig.tree.first[index] :][: joint.freedom].tolist()
    if joint.limits is None and joint.kind == "slider":
        least, most = (float(f"{value + side * rig.extent:.3g}") for side in (-0.25, 0.25))
        joint = replace(joint, limits=(max(least, -LARGEST), min(most, LARGEST)))
    elif joint.limits is None:
        middle = 5 * round(math.degrees(value) / 5)
        joint = replace(joint, limits=(math.radians(middle - 90), math.radians(middle + 90)))
    if swing and joint.cone is None:
        joint = replace(joint, cone=min(math.hypot(*swing) + math.pi / 4, math.pi))
    return joint


def grips(rig: Rig, walk: Walk, index: int, q: Array | None = None) -> dict[str, Array]:
    """The places where one joint's limits can be dragged; given the pose `q`, (dof,), also those it lacks."""
    joint, only, found = rig.joints[index] if q is None else offered(rig, index, q), np.array([index]), {}
    ends = {name: stop for name, stop in zip(("min", "max"), joint.limits or ()) if math.isfinite(stop)}
    if ends and joint.kind == "slider":
        found = dict(zip(ends, _along(rig, walk, index, list(ends.values()))))
    elif ends and joint.freedom:
        found = dict(zip(ends, dials(rig, walk, only).at(np.array([list(ends.values())]))[0]))
    if joint.cone is not None:
        found["cone"] = _rims(rig, walk, only, np.array([joint.cone]))[0, 0]
    return found


class _Stops(NamedTuple):
    """What no pose changes about the limits that are drawn."""

    turning: Array  # the joints that have an arc
    arcs: Array  # (turning, 1 + count, 3): its centre and then its points, in its `_dial_frames`
    ticks: tuple[Array, Array]  # the row and the column, in `arcs`, of each end that is a stop
    sliding: Array  # the numbers in the pose that have a rail
    coned: Array  # the balls, by their place among the balls, that have a rim


@lru_cache(maxsize=8)
def _stops(rig: Rig, zoom: float, selected: int | None, skinned: bool) -> _Stops:
    tree, limits = rig.tree, rig.limits
    shown = _sizes(rig) * zoom > _SMALLEST
    shown &= np.cumsum(shown) < (0 if skinned else 300)
    if selected is not None:
        shown[selected] = True
    ends = np.column_stack([limits.lower, limits.upper])
    closed = np.isfinite(ends)
    dofs = np.flatnonzero(
        closed.any(axis=1) & shown[tree.owner] & (tree.first[tree.owner] == np.arange(tree.dof))
    )
    turning = dofs[~tree.slides[dofs]]
    joints, (lower, upper) = tree.owner[turning], ends[turning].T
    span = np.where(closed[turning].all(axis=1), np.minimum(upper - lower, math.tau), _OPEN_ARC)
    lower = np.where(closed[turning, 0], lower, upper - span)
    _, zero, quarter = (part[joints] for part in _own_dials(rig))
    # A chord over θ of a circle of radius r strays from it by rθ²/8: here by a fifth of a point at most.
    pieces = span * np.sqrt(rotations.length(zero) * zoom / 1.6)
    shares = np.linspace(0, 1, 2 + int(min(pieces.max(initial=1), 40)))
    arcs = Dials(0 * zero, zero, quarter).at(lower[:, None] + span[:, None] * shares)
    rows, sides = np.nonzero(closed[turning])
    return _Stops(
        joints,
        np.pad(arcs, ((0, 0), (1, 0), (0, 0))),
        (rows, 1 - 2 * sides),
        dofs[tree.slides[dofs]],
        np.flatnonzero(np.isfinite(limits.cones) & shown[tree.balls]),
    )


def draw_limits(
    canvas: Canvas,
    camera: Camera,
    rig: Rig,
    walk: Walk,
    q: Array,
    flat: bool,
    selected: int | None,
    skinned: bool = False,
) -> None:
    """Draws the joints' limits, highlighting those that the pose `q`, (dof,), has reached.

    Over a skin, only the selected joint's are drawn.
    """
    tree, limits, stops = rig.tree, rig.limits, _stops(rig, camera.zoom, selected, skinned)
    if not (stops.turning.size or stops.sliding.size or stops.coned.size):
        return
    stopped = limits.at_stop(q).astype(int)[:, None]
    colours, widths = (_FLAT_COLOURS if flat else _COLOURS)[stopped], _WIDTHS[stopped]

    if (joints := stops.turning).size:
        centres, frames = _dial_frames(rig, walk, joints)
        seen, rows = camera.flat(stops.arcs @ frames.swapaxes(1, 2) + centres[:, None]), stops.ticks[0]
        canvas.fans(seen[:, 0], seen[:, 1:], _TINTS[stopped[joints]])
        canvas.path(seen[:, 1:], colours[joints], widths[joints])
        tips, owners = seen[stops.ticks], joints[rows]
        canvas.segments(tips, tips + 0.22 * (seen[rows, 0] - tips), colours[owners, 0], widths[owners, 0])

    for dof in stops.sliding:
        index, ends = tree.owner[dof], np.array([limits.lower[dof], limits.upper[dof]])
        most = rig.extent * np.where(np.abs(ends - q[dof]) <= _FARTHEST_STOP * rig.extent, np.inf, 0.5)
        drawn = np.clip(ends, q[dof] - most[0], q[dof] + most[1])
        rail = camera.flat(_along(rig, walk, index, drawn))
        canvas.path(rail, colours[index], widths[index])
        if (dots := rail[drawn == ends]).size:
            canvas.segments(dots, dots, colours[index], 6.0)

    if (joints := tree.balls[stops.coned]).size:
        rims = camera.flat(_rims(rig, walk, joints, limits.cones[stops.coned]))
        canvas.path(rims, colours[joints], widths[joints])
        canvas.fans(camera.flat(walk.starts[joints]), rims, colours[joints] * (1, 1, 1, 0.09))
