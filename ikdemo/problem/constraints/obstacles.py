"""Obstacles. Each is convex, and says how far a segment is from it: less than 0 if they overlap."""

from abc import ABC, abstractmethod
from typing import Any, ClassVar, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...errors import IKDemoError, quoted
from ...kinematics import rotations, segments
from ...kinematics.rig import finite_array
from ...kinematics.rotations import Array
from ..goals.goal import vectors

MOST_OBSTACLES = 64


class Gaps(NamedTuple):
    """Between some segments and one thing, in the rig's units."""

    distance: Array  # (...,): below 0, how deep they overlap
    point: Array  # (..., 3): the segment's nearest, or deepest, point
    normal: Array  # (..., 3): the way that this point should move to widen the gap


class Obstacle(ABC):
    """A fixed solid. It is a value: `changed` makes a new one."""

    kind: ClassVar[str]  # its name in scene files and the console

    @abstractmethod
    def gaps(self, ends: Array, up: int) -> Gaps:
        """From segments, (..., 2, 3). `up` is the index of the rig's up axis."""

    @property
    @abstractmethod
    def thickness(self) -> float:
        """Its least width, which a bone would have to cross to get through it."""

    def arguments(self) -> dict[str, Any]:
        """The arguments that would make this obstacle again, by name, as plain numbers and tuples."""
        return {
            name: tuple(value.tolist()) if isinstance(value, np.ndarray) else value
            for name, value in vars(self).items()
        }

    def changed(self, **arguments: Any) -> "Obstacle":
        """This obstacle with some arguments of its constructor changed."""
        return type(self)(**(self.arguments() | arguments))

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self.arguments() == other.arguments()

    def __hash__(self) -> int:
        return hash(tuple(self.arguments().values()))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(f'{name}={value!r}' for name, value in self.arguments().items())})"


class Sphere(Obstacle):
    """A ball to keep clear of.

    Args:
        centre: 2 or 3 world coordinates, in the rig's units.
        radius: In the rig's units.
    """

    kind = "sphere"

    def __init__(self, centre: ArrayLike, radius: float) -> None:
        self.centre, self.radius = _point(centre, "A sphere's centre"), _number(radius, "A sphere's radius")
        if self.radius <= 0:
            raise IKDemoError(f"A sphere's radius must be above 0; got {self.radius:g}.")

    @property
    def thickness(self) -> float:
        return 2 * self.radius

    def gaps(self, ends: Array, up: int) -> Gaps:
        point = segments.nearest_to(ends, self.centre)
        distance, normal = away(point - self.centre, ends)
        return Gaps(distance - self.radius, point, normal)


class Box(Obstacle):
    """A box to keep clear of, with its edges along the world's axes.

    Args:
        centre: 2 or 3 world coordinates, in the rig's units.
        size: Its whole width along X, Y and Z. One number makes a cube; with two, the depth is the larger.
    """

    kind = "box"

    def __init__(self, centre: ArrayLike, size: ArrayLike) -> None:
        widths = finite_array(size, "A box's size")
        if widths.shape not in ((), (2,), (3,)) or widths.min() <= 0:
            raise IKDemoError(f"A box's size is 1, 2 or 3 numbers above 0; got {quoted(widths.tolist())}.")
        self.centre, self.size = _point(centre, "A box's centre"), np.append(widths, [widths.max()] * 2)[:3]

    @property
    def thickness(self) -> float:
        return float(self.size.min())

    def gaps(self, ends: Array, up: int) -> Gaps:
        start, along, half = ends[..., 0, :] - self.centre, ends[..., 1, :] - ends[..., 0, :], self.size / 2
        point = _nearest_to_box(start, along, half)
        distance, normal = away(point - np.clip(point, -half, half), ends)
        if (inside := distance < 1e-12 * half.max()).any():
            distance[inside], point[inside], normal[inside] = _way_out(start[inside], along[inside], half)
        return Gaps(distance, point + self.centre, normal)


class Floor(Obstacle):
    """A level floor to stay above. Up is the rig's own: Z for a robot, and Y for a chain.

    Args:
        height: In the rig's units.
    """

    kind = "floor"

    def __init__(self, height: float = 0.0) -> None:
        self.height = _number(height, "A floor's height")

    @property
    def thickness(self) -> float:
        return np.inf

    def gaps(self, ends: Array, up: int) -> Gaps:
        # The far end wins a tie, since the near one is also the far end of the bone before.
        point = np.where(
            ends[..., 0, up, None] < ends[..., 1, up, None] - 1e-12, ends[..., 0, :], ends[..., 1, :]
        )
        return Gaps(point[..., up] - self.height, point, 0 * point + np.eye(3)[up])


OBSTACLES: dict[str, type[Obstacle]] = {kind.kind: kind for kind in (Sphere, Box, Floor)}


def away(offsets: Array, ends: Array) -> tuple[Array, Array]:
    """The length and the direction of each offset. One of no length points across its segment, in the XY plane."""
    distance = rotations.length(offsets)
    if (none := distance < 1e-14).any():
        across = rotations.cross(np.array([0.0, 0.0, 1.0]), ends[..., 1, :] - ends[..., 0, :]) + np.array(
            [1e-14, 0, 0]
        )
        offsets = np.where(none[..., None], across, offsets)
        return distance, offsets / rotations.length(offsets)[..., None]
    return distance, offsets / distance[..., None]


def _nearest_to_box(start: Array, along: Array, half: Array) -> Array:
    """A segment crosses the box's six planes, and between two crossings its squared distance is one parabola."""
    speed = np.where(np.abs(along) < 1e-150, 1e-150, along)
    ends = np.zeros_like(start[..., :2]) + np.arange(2)
    cuts = np.sort(
        np.clip(np.concatenate([(half - start) / speed, (-half - start) / speed, ends], axis=-1), 0, 1)
    )
    start, along, low, high = (
        start[..., None, :],
        along[..., None, :],
        cuts[..., :-1, None],
        cuts[..., 1:, None],
    )
    middle = start + along * (low + high) / 2
    wall = np.clip(middle, -half, half)
    outward = along * (middle != wall)
    least = ((wall - start) * outward).sum(axis=-1, keepdims=True) / (
        (outward**2).sum(axis=-1, keepdims=True) + 1e-300
    )
    points = start + along * np.where(
        outward.any(axis=-1, keepdims=True), np.clip(least, low, high), (low + high) / 2
    )
    best = rotations.length(points - np.clip(points, -half, half)).argmin(axis=-1)
    return np.take_along_axis(points, best[..., None, None], axis=-2)[..., 0, :]


def _way_out(start: Array, along: Array, half: Array) -> tuple[Array, Array, Array]:
    """For n segments that overlap the box, the shortest move that parts them. By the separating axis theorem it is
    along one of the box's axes, or across one of them and the segment. A flat rig cannot leave along Z."""
    across = rotations.cross(np.eye(3), along[:, None])
    sizes = rotations.length(across)[..., None]
    axes = np.concatenate(
        [np.eye(3) + 0 * across, np.where(sizes > 1e-12, across / (sizes + 1e-300), np.eye(3))], axis=1
    )
    axes = np.concatenate([axes, -axes], axis=1)
    first, rise = (axes @ start[..., None])[..., 0], (axes @ along[..., None])[..., 0]
    gaps = first + np.minimum(rise, 0) - np.abs(axes) @ half
    rows, best = (
        np.arange(len(start)),
        (gaps - 1e3 * half.max() * ((along[:, 2:] == 0) & (np.abs(axes[..., 2]) > 0.999))).argmax(axis=1),
    )
    normal, rise = axes[rows, best], rise[rows, best]
    beside = segments.nearest_to(np.stack([start, start + along], axis=1), np.sign(normal.round(9)) * half)
    deepest = start + along * (rise < 0)[:, None]
    return gaps[rows, best], np.where(np.abs(rise)[:, None] < 1e-9 * half.max(), beside, deepest), normal


def _point(given: ArrayLike, what: str) -> Array:
    point = vectors(given, what)
    if point.ndim != 1:
        raise IKDemoError(f"{what} is one point; got shape {point.shape}.")
    return point


def _number(given: float, what: str) -> float:
    number = finite_array(given, what)
    if number.ndim:
        raise IKDemoError(f"{what} is one number; got shape {number.shape}.")
    return float(number)
