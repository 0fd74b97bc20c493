"""Limits, drawn at the joints: an arc for a hinge or a twist, a rim for a cone, a rail for a slider."""

import math
from dataclasses import replace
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


def _sizes(rig: Rig) -> Array:
    """The radius of each joint's arc: clear of the bone's thickness, and short of the next joint."""
    wanted, lengths = np.maximum(0.08 * rig.extent, 2.3 * dimensions_of(rig).radii[:, 0]), rig.tree.lengths
    return np.where(lengths > 0, np.minimum(wanted, 0.78 * lengths), wanted)


def dials(rig: Rig, walk: Walk, joints: Array) -> Dials:
    """For hinges, from where the bone points at rest; for balls, round the bone, from where it has no twist."""
    tree, thickness = rig.tree, dimensions_of(rig).radii[joints, 0]
    is_ball = ~tree.is_hinge[joints]
    axes = np.where(is_ball[:, None], (1.0, 0.0, 0.0), tree.axes[joints])
    rolls = np.abs(axes[:, 0]) > 0.9
    zero = np.where(rolls[:, None], (0.0, 1.0, 0.0), (1.0, 0.0, 0.0))
    zero = zero - axes * (zero * axes).sum(axis=1, keepdims=True)
    on_bone = rolls & (tree.lengths[joints] > 0)
    zero *= (np.where(on_bone, 1.6 * thickness, _sizes(rig)[joints]) / rotations.length(zero))[:, None]
    frames = walk.mounts[joints, :, :3]
    if is_ball.any():
        own = walk.joints[joints, :, :3]
        frames = np.where(is_ball[:, None, None], _swung(frames, own), frames)
    centre = walk.starts[joints] + 0.4 * on_bone[:, None] * walk.bones[joints, :, 0]
    return Dials(
        centre, *(np.einsum("nij,nj->ni", frames, arm) for arm in (zero, rotations.cross(axes, zero)))
    )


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
    tree, limits = rig.tree, rig.limits
    shown = _sizes(rig) * camera.zoom > _SMALLEST
    shown &= np.cumsum(shown) < (0 if skinned else 300)
    if selected is not None:
        shown[selected] = True
    ends = np.column_stack([limits.lower, limits.upper])
    closed = np.isfinite(ends)
    if not (closed.any() and shown.any()):
        return
    stopped = limits.at_stop(q)
    quiet = palette.SOFT if flat else palette.mixed(palette.FAINT, palette.SOFT, 0.35)
    colours = np.where(stopped[:, None], palette.ORANGE, quiet)[:, None]
    widths = np.where(stopped, 2.6, 1.2)[:, None]
    dofs = np.flatnonzero(
        closed.any(axis=1) & shown[tree.owner] & (tree.first[tree.owner] == np.arange(tree.dof))
    )

    turning = dofs[~tree.slides[dofs]]
    if (joints := tree.owner[turning]).size:
        lower, upper = ends[turning].T
        span = np.where(closed[turning].all(axis=1), np.minimum(upper - lower, math.tau), _OPEN_ARC)
        lower = np.where(closed[turning, 0], lower, upper - span)
        dial = dials(rig, walk, joints)
        count = 4 + int(span.max() * 5)
        arcs = camera.flat(dial.at(lower[:, None] + span[:, None] * np.linspace(0, 1, count)))
        centres = camera.flat(dial.centre)
        tint = np.where(
            stopped[joints, None], palette.faded(palette.ORANGE, 0.3), palette.faded(palette.SOFT, 0.1)
        )
        canvas.fans(centres, arcs, tint[:, None])
        canvas.path(arcs, colours[joints], widths[joints])
        rows, sides = np.nonzero(closed[turning])
        tips, owners = arcs[rows, -sides], joints[rows]
        canvas.segments(tips, tips + 0.22 * (centres[rows] - tips), colours[owners, 0], widths[owners, 0])

    for dof in dofs[tree.slides[dofs]]:
        index = tree.owner[dof]
        most = rig.extent * np.where(np.abs(ends[dof] - q[dof]) <= _FARTHEST_STOP * rig.extent, np.inf, 0.5)
        drawn = np.clip(ends[dof], q[dof] - most[0], q[dof] + most[1])
        rail = camera.flat(_along(rig, walk, index, drawn))
        canvas.path(rail, colours[index], widths[index])
        if (dots := rail[drawn == ends[dof]]).size:
            canvas.segments(dots, dots, colours[index], 6.0)

    coned = np.isfinite(limits.cones) & shown[tree.balls]
    if (joints := tree.balls[coned]).size:
        rims = camera.flat(_rims(rig, walk, joints, limits.cones[coned]))
        canvas.path(rims, colours[joints], widths[joints])
        canvas.fans(camera.flat(walk.starts[joints]), rims, colours[joints] * (1, 1, 1, 0.09))
