"""A rig: an immutable tree of joints. A pose is a vector q with one number for each degree of freedom."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ..errors import IKDemoError, quoted, unknown
from .character import Character
from .forward import world_frames
from .joint import FREEDOM, LARGEST, SHORTEST, Joint, Point, Shape
from .limits import Limits
from .rotations import Array
from .tree import Tree
from .vec import ZERO, Vec

MOST_JOINTS = 20_000


@dataclass(frozen=True, eq=False, repr=False)
class Rig:
    """A snake, an arm or a whole figure. Make one with `ikdemo.chain` or `ikdemo.load`.

    Public: `dof_names`, `lower`, `upper`, `reach`, `tip_names`, `forward` and `sample`.
    """

    joints: tuple[Joint, ...]  # parents come before their children
    tips: tuple[Point, ...]  # the effectors; the first is *the* tip
    name: str = "chain"
    up: Literal["y", "z"] = "y"
    base: str = ""  # the name of the link that does not move
    base_shapes: tuple[Shape, ...] = ()
    base_collision: tuple[Shape, ...] = ()
    may_touch: tuple[tuple[str, str], ...] = ()  # pairs of links, by name, that self-collision leaves alone
    base_mass: float = 0.0  # which counts only once the base floats
    base_centre: Vec = ZERO
    character: Character | None = None  # the skin and nodes of the glTF file that it came from

    def __post_init__(self) -> None:
        check_size(len(self.joints))
        names: set[str] = set()
        for index, joint in enumerate(self.joints):
            if joint.name in names:
                raise IKDemoError(f"Two joints are named {quoted(joint.name)}; rename one.")
            names.add(joint.name)
            if not -1 <= joint.parent < index:
                raise IKDemoError(f"Joint {quoted(joint.name)} must come after its parent.")
            if joint.mimic and not (
                0 <= joint.mimic.source < len(self.joints) and self.joints[joint.mimic.source].freedom == 1
            ):
                raise IKDemoError(
                    f"Joint {quoted(joint.name)} must mimic a hinge or slider that mimics none."
                )
        if self.base_mass < 0:
            raise IKDemoError("The base's mass must not be negative.")
        if not self.tips or not all(-1 <= tip.joint < len(self.joints) for tip in self.tips):
            raise IKDemoError("A rig needs a tip, on one of its joints.")

    def __repr__(self) -> str:
        return f"<Rig {self.name!r}: {len(self.joints)} joints, {self.tree.dof} degrees of freedom>"

    @cached_property
    def tree(self) -> Tree:
        """The joints as arrays, for numpy."""
        return Tree(self.joints)

    @cached_property
    def limits(self) -> Limits:
        """The limits of a pose's numbers: radians, or the rig's units for a slider."""
        return Limits.of(self.tree)

    @property
    def dof_names(self) -> list[str]:
        """One name for each number in a pose. A ball has three: twist, then swing about Y and about Z."""
        parts = {0: (), 1: ("",), 3: (".twist", ".y", ".z")}
        return [joint.name + part for joint in self.joints for part in parts[joint.freedom]]

    @property
    def lower(self) -> Array:
        """The least value of each number in a pose; minus infinity where free."""
        return self.limits.lower.copy()

    @property
    def upper(self) -> Array:
        """The greatest value of each number in a pose; infinity where free."""
        return self.limits.upper.copy()

    @cached_property
    def reach(self) -> float:
        """The longest length from a moving root to a tip, sliders drawn out; 1 for a rig with no length."""
        spans: list[float] = []
        for joint, moved in zip(self.joints, self.tree.carried):
            span = spans[joint.parent] + math.hypot(*joint.offset) if moved else 0.0
            if joint.kind == "slider" and joint.limits:
                span += max(map(abs, filter(math.isfinite, joint.limits)), default=0.0)
            spans.append(span)
        longest = max(span + joint.length for span, joint in zip(spans, self.joints))
        return longest if longest >= SHORTEST else 1.0

    @cached_property
    def scale(self) -> float:
        """The length that errors and tolerances are measured by: the most that any hinge or ball swings round.

        It is the reach less all travel, and less the frames that only slide, so that an arm is held to the same
        standard on any rail. A rig with no such length takes its travel, up to 1.
        """
        return self._arm_length if self._arm_length >= SHORTEST else min(self.reach, 1.0)

    @cached_property
    def extent(self) -> float:
        """The length that the rig is drawn and paced by: the reach, unless a very long rail would swamp it."""
        in_proportion = self.reach <= (10 * self.scale if self._arm_length >= SHORTEST else 1e4)
        return self.reach if in_proportion else max(3 * self.scale, min(self.reach, 1.0))

    @cached_property
    def _arm_length(self) -> float:
        spans: list[float] = []  # from the first hinge or ball; minus infinity above it
        for joint in self.joints:
            span = spans[joint.parent] + math.hypot(*joint.offset) if joint.parent >= 0 else -math.inf
            spans.append(max(span, 0.0) if joint.kind in ("hinge", "ball") else span)
        return max(span + joint.length for span, joint in zip(spans, self.joints))

    @property
    def tip_names(self) -> list[str]:
        """The names of the effectors, *the* tip first."""
        return [self.point_name(tip) for tip in self.tips]

    def forward(self, q: ArrayLike, link: str | None = None) -> Array:
        """The 4×4 world transform of the tip, or of a named link or joint. `q` may be (..., dof).

        "NAME.end" is the far end of that joint's bone.
        """
        point = self.tips[0] if link is None else self.point(link)
        return self.frame_at(world_frames(self.tree, self.checked(q)), point)

    def sample(self, count: int, seed: int = 0) -> Array:
        """`count` poses drawn evenly from inside the limits, as (count, dof)."""
        if not all(isinstance(number, int | np.integer) and number >= 0 for number in (count, seed)):
            raise IKDemoError("The count and the seed must be whole numbers, 0 or more.")
        return self.limits.sample(np.random.default_rng(seed), count, self.reach)

    def checked(self, q: ArrayLike) -> Array:
        """A caller's pose, or poses, as floats."""
        poses = finite_array(q, "A pose")
        if poses.shape[-1:] != (self.tree.dof,):
            raise IKDemoError(f"A pose of this rig has {self.tree.dof} numbers, but got shape {poses.shape}.")
        return poses

    def frame_at(self, frames: Array, point: Point) -> Array:
        """The world transform of a point, given the joints' (from `world_frames`)."""
        if point.joint < 0:
            return np.broadcast_to(np.eye(4), frames.shape[1:]).copy()
        frame: Array = frames[point.joint].copy()
        if point.end:
            frame[..., 3] += self.joints[point.joint].length * frame[..., 0]
        return frame

    @cached_property
    def points(self) -> dict[str, Point]:
        """Every named point. Where a link and a joint share a name, it means the link."""
        joints = list(enumerate(self.joints))
        return (
            {f"{joint.name}.end": Point(index, True) for index, joint in joints if joint.length}
            | {joint.name: Point(index) for index, joint in joints}
            | {joint.link: Point(index) for index, joint in joints if joint.link}
            | ({self.base: Point(-1)} if self.base else {})
        )

    def point(self, name: str) -> Point:
        """The point of that name; in any letter case, where that leaves no doubt."""
        name = str(name)
        if name in self.points:
            return self.points[name]
        matches = {point for known, point in self.points.items() if known.lower() == name.lower()}
        if len(matches) != 1:
            links = [joint.link for joint in reversed(self.joints) if joint.link]  # A tip is among the last.
            raise unknown("link", name, dict.fromkeys([*links, *self.points]))
        return matches.pop()

    def point_name(self, point: Point) -> str:
        """The name by which `point` finds this point."""
        if point.joint < 0:
            return self.base
        joint = self.joints[point.joint]
        return f"{joint.name}.end" if point.end and joint.length else joint.link or joint.name

    def place_of(self, point: Point) -> Point:
        """One name for all points that are always in the same place, as a joint and its parent's end are."""
        while point.joint >= 0 and not (point.end and self.joints[point.joint].length):
            joint = self.joints[point.joint]
            at_end = (self.joints[joint.parent].length, 0.0, 0.0) if joint.parent >= 0 else None
            if joint.kind == "slider" or joint.offset != at_end:
                return Point(point.joint)
            point = Point(joint.parent, True)
        return point

    def movable(self, point: Point) -> bool:
        """Whether any joint can change where this point is."""
        if point.joint < 0:
            return False
        joint = self.joints[point.joint]
        swings = point.end and joint.length > 0 and FREEDOM[joint.kind] > 0
        return self.tree.carried[point.joint] or joint.kind == "slider" or swings


def finite_array(numbers: ArrayLike, what: str) -> Array:
    """A caller's numbers as a new array of floats."""
    try:
        given = np.asarray(numbers)
        if given.dtype.kind == "c":
            raise TypeError
        array = given.astype(float)
    except (TypeError, ValueError, OverflowError):
        raise IKDemoError(f"{what} must be an array of real numbers, not {quoted(numbers)}.") from None
    if not np.maximum.reduce(np.abs(array), axis=None, initial=0.0) <= LARGEST:
        raise IKDemoError(f"{what} must hold finite numbers within ±{LARGEST:g}.")
    return array


def check_size(count: int) -> None:
    """Refuses a number of joints that a rig cannot have."""
    if not 1 <= count <= MOST_JOINTS:
        raise IKDemoError(f"A rig has from 1 to {MOST_JOINTS:,} joints; this one would have {count:,}.")


def check_length(length: float) -> None:
    """Refuses a length, in the rig's units, that a link cannot have."""
    if not SHORTEST <= length <= LARGEST:
        raise IKDemoError(
            f"A link's length must be positive, from {SHORTEST:g} to {LARGEST:g}; got {length:g}."
        )


def chain(lengths: Iterable[float], *, ball: bool = False) -> Rig:
    """A chain from the origin, straight along +X, with no limits: of hinges about Z, or of ball joints."""
    sizes = finite_array(list(lengths) if isinstance(lengths, Iterable) else lengths, "The lengths")
    if sizes.ndim != 1:
        raise IKDemoError("The lengths must be a flat list of numbers, such as [1, 1, 0.5].")
    check_size(len(sizes))
    joints: list[Joint] = []
    for index, length in enumerate(sizes.tolist()):
        check_length(length)
        offset = (joints[-1].length if joints else 0.0, 0.0, 0.0)
        joints.append(Joint(f"j{index + 1}", index - 1, "ball" if ball else "hinge", offset, length=length))
    return Rig(tuple(joints), (Point(len(joints) - 1, True),))
