"""A press on an obstacle: its inside moves it, its edge resizes it, and with Ctrl it is removed."""

import math
from collections.abc import Callable, Iterable

import numpy as np

from ..kinematics.rotations import Array
from ..problem.constraints.obstacles import Box, Floor, Sphere
from ..render import obstacles
from ..render.hover import Hover
from ..render.world import ground_of
from . import gestures, picking
from .picking import Cursor
from .press import Action, Press

_EDGE = 6  # points
_LEAST = 4  # points: the half-width that a drag can shrink something to


def _action(
    press: Press, index: int, verb: str, numbers: Callable[[Cursor], Iterable[float]], at: Array
) -> Action:
    """`at` is where on the screen the hint goes."""
    name = f"{press.sandbox.base.obstacles[index].kind.capitalize()} {index + 1}"
    hint = f"{name}: drag to {'resize' if verb == 'size' else 'move  ·  Ctrl+click removes'}"
    return Action(
        drag=lambda cursor: gestures.command_line(f"obstacle {verb} {index + 1}", numbers(cursor)),
        click="",
        hover=Hover(("obstacle", index), hint, (float(at[0]), float(at[1]))),
    )


def _is_flat(press: Press) -> bool:
    return press.rig.tree.planar and press.camera.face_on


def _floor(press: Press, index: int, floor: Floor) -> Action | None:
    camera, up = press.camera, np.eye(3)[press.camera.up_axis]
    if _is_flat(press):
        origin = up * floor.height
        if camera.up_axis != 1 or not -_EDGE <= press.cursor[1] - camera.flat(origin)[1] <= 2 * _EDGE:
            return None
    else:
        rim = obstacles.floor_rim(camera, floor, *ground_of(press.sandbox))
        gaps = np.nan_to_num(
            picking.segment_distances(camera.flat(rim[:-1]), camera.flat(rim[1:]), press.cursor), nan=1e9
        )
        if gaps.min() > _EDGE:
            return None
        origin = rim[gaps.argmin()]
    start = floor.height - camera.along(*press.cursor, origin, up)
    return _action(
        press,
        index,
        "move",
        lambda cursor: [start + camera.along(*cursor, origin, up)],
        np.array(press.cursor),
    )


def _solid(press: Press, index: int, solid: Sphere | Box) -> Action | None:
    camera, centre, flat = press.camera, solid.centre, _is_flat(press)
    seen = camera.project(centre * (1, 1, not flat))
    offset, zoom = np.subtract(press.cursor, seen[:2]), float(seen[3])
    if not math.isfinite(zoom):
        return None
    resize: Callable[[Cursor], Iterable[float]] | None = None
    if isinstance(solid, Sphere):
        below = (float(obstacles.section(solid)[0][0]) if flat else solid.radius) * zoom
        out = math.hypot(*offset)
        if out > below + _EDGE:
            return None
        if out > max(below - _EDGE, 0.7 * below):
            start = solid.radius * zoom - out
            resize = lambda cursor: [max(start + math.dist(cursor, seen[:2]), _LEAST) / zoom]  # noqa: E731
    else:
        if flat:
            half = solid.size[:2] / 2 * zoom
            if (np.abs(offset) > half + _EDGE).any():
                return None
            edges = np.abs(offset) > np.maximum(half - _EDGE, 0.7 * half)
            normals, below = np.diag([*np.sign(offset) * (1, -1), 0])[:2][edges], half[1]
        else:
            normals, corners = obstacles.faces(camera, solid)
            outline = camera.flat(corners[:, (0, 1, 3, 2)]) @ (1, 1j) - complex(*press.cursor)
            turns = (np.roll(outline, 1, axis=1) * outline.conj()).imag
            if not ((turns > 0).all(axis=1) | (turns < 0).all(axis=1)).any():
                return None
            near = [press.distance(middle) <= _EDGE + 1 for middle in corners.mean(axis=1)]
            normals, below = normals[near], float(outline.imag.max()) + offset[1]
        resize = _widths(press, solid, normals, _LEAST / zoom) if len(normals) else None
    under = seen[:2] + np.array([0, below - 6])
    if resize:
        return _action(press, index, "size", resize, under)
    grip = centre - gestures.place_under(camera, press.rig, centre, press.cursor)
    return _action(
        press,
        index,
        "move",
        lambda cursor: grip + gestures.place_under(camera, press.rig, centre, cursor),
        under,
    )


def _widths(press: Press, box: Box, normals: Array, least: float) -> Callable[[Cursor], Array]:
    """A box's size, as the faces with these normals, (n, 3), follow the cursor. Its centre stays."""
    camera = press.camera

    def widths(cursor: Cursor) -> Array:
        size = box.size.copy()
        for normal in normals:
            gone = camera.along(*cursor, box.centre, normal) - camera.along(*press.cursor, box.centre, normal)
            axis = np.abs(normal).argmax()
            size[axis] = max(size[axis] + 2 * gone, 2 * least)
        return size

    return widths


def _under(press: Press) -> tuple[int, Action] | None:
    """The obstacle under the cursor that is nearest to the eye, or else the newest, and the drag that it offers."""
    found = []
    for index, each in enumerate(press.sandbox.base.obstacles):
        if isinstance(each, Floor) and (action := _floor(press, index, each)):
            found.append((-math.inf, index, action))
        elif isinstance(each, Sphere | Box) and (action := _solid(press, index, each)):
            found.append((float(each.centre @ press.camera.axes[2]), index, action))
    return max(found)[1:] if found else None


def drag(press: Press) -> Action | None:
    """Moves or resizes the obstacle under the cursor."""
    found = _under(press)
    return found[1] if found else None


def remove(press: Press) -> Action | None:
    """Ctrl+click removes it, unless a joint is there to pin."""
    found = _under(press) if "ctrl" in press.keys and not press.point else None
    return Action((f"obstacle remove {found[0] + 1}",)) if found else None
