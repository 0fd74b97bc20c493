"""One joint of a rig and the bone that it carries. Angles are radians."""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

from ..errors import IKDemoError, quoted, unknown
from .vec import ZERO, Vec, Z

Kind = Literal["hinge", "ball", "slider", "fixed"]
FREEDOM: dict[Kind, int] = {"hinge": 1, "ball": 3, "slider": 1, "fixed": 0}

LARGEST = 1e12  # No length or coordinate is larger, so that squares and ratios stay finite.
SHORTEST = 1e-9
DEFAULT_WIDTH = math.radians(10)


class Mimic(NamedTuple):
    """Ties a joint's value to another's: multiplier · source + offset."""

    source: int
    multiplier: float = 1.0
    offset: float = 0.0


@dataclass(frozen=True)
class Shape:
    """A solid on a link, placed in the link's frame.

    `size` scales a unit solid along X, Y and Z: a cube of side 1, a sphere of diameter 1, a cylinder of
    diameter 1 and length 1 along Z, all centred; or the mesh in `file`, an absolute path if it was found.
    """

    kind: Literal["box", "cylinder", "sphere", "mesh"]
    size: Vec = (1.0, 1.0, 1.0)
    offset: Vec = ZERO
    rpy: Vec = ZERO
    colour: Vec | None = None
    file: str = ""


@dataclass(frozen=True)
class Joint:
    """A joint's frame is its parent's, moved by `offset`, turned by `rpy`, then moved by the joint itself.

    Its bone runs `length` along that frame's +X. A robot's links have no length: their children and their
    shapes give them form.
    """

    name: str
    parent: int = -1  # -1 is the base
    kind: Kind = "hinge"
    offset: Vec = ZERO
    rpy: Vec = ZERO
    axis: Vec = Z  # of a hinge or slider, in the joint's frame; any length but zero
    length: float = 0.0
    limits: tuple[float, float] | None = None  # of a hinge, slider or twist; an end with no stop is infinite
    cone: float | None = None  # how far a ball may swing from its rest direction
    width: float = DEFAULT_WIDTH  # the most that it turns in one iteration while damping is on
    locked: bool = False
    mimic: Mimic | None = None
    link: str = ""  # a second name for the frame: the child link's, in a robot
    radius: float | None = None  # how thick the bone is drawn; by default it tapers with the rig
    shapes: tuple[Shape, ...] = ()
    collision: tuple[Shape, ...] = ()  # what it collides with, where that is not what is drawn
    mass: float = 0.0  # of what it carries, in any unit; if no joint has one, each bone weighs its length
    centre: Vec = ZERO  # of that mass, in the joint's frame
    velocity: float | None = (
        None  # the fastest that it may move: radians a second, or a slider's length a second
    )

    def __post_init__(self) -> None:
        if self.kind not in FREEDOM:
            raise unknown("joint type", self.kind, FREEDOM)
        if fault := self._fault():
            raise IKDemoError(f"Joint {quoted(self.name)}: {fault}.")

    def _fault(self) -> str:
        if not self.name:
            return "it needs a name"
        if not all(abs(value) <= LARGEST for value in (*self.offset, *self.rpy, *self.axis, self.length)):
            return f"its offset, rotation, axis and length must be finite numbers within ±{LARGEST:g}"
        if self.length < 0:
            return "its length must not be negative"
        if self.kind in ("hinge", "slider") and math.hypot(*self.axis) < SHORTEST:
            return "its axis is zero; give it a direction such as 0 0 1"
        lower, upper = self.limits or (0.0, 0.0)
        stops = [stop for stop, none in ((lower, -math.inf), (upper, math.inf)) if stop != none]
        if not (lower <= upper and all(abs(stop) <= LARGEST for stop in stops)):
            return f"its limits must be within ±{LARGEST:g}, with the minimum not above the maximum"
        if self.cone is not None and not (self.kind == "ball" and 0 <= self.cone <= math.pi):
            return "a cone belongs to a ball joint, and is from 0° to 180°"
        if not 0 < self.width <= math.pi:
            return "its damping width must be above 0° and at most 180°"
        if not (0 <= self.mass <= LARGEST and all(abs(value) <= LARGEST for value in self.centre)):
            return "its mass must not be negative, and the centre of that mass must be finite"
        if self.velocity is not None and not 0 < self.velocity <= LARGEST:
            return "its velocity limit must be above 0"
        if self.radius is not None and not 0 < self.radius <= LARGEST:
            return "its radius must be above 0"
        if self.mimic and not (FREEDOM[self.kind] == 1 and all(abs(n) <= LARGEST for n in self.mimic)):
            return "only a hinge or a slider can mimic another joint, and by finite numbers"
        return ""

    @property
    def freedom(self) -> int:
        """How many numbers of the pose are this joint's."""
        return 0 if self.mimic else FREEDOM[self.kind]


class Point(NamedTuple):
    """A place on a rig that can have a goal: a joint, or the far end of its bone. Joint -1 is the base."""

    joint: int
    end: bool = False
