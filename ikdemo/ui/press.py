"""A press in a pane, with what lies under it; and the action that a handler answers with."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ..kinematics.joint import Point
from ..kinematics.rig import Rig
from ..kinematics.rotations import Array
from ..problem.goals.goal import Goal
from ..render.camera import Camera, Rect
from ..render.figure import dimensions_of
from ..render.hover import Hover
from ..render.markers.marker import Placed
from ..render.markers.table import MARKERS, place
from ..render.walk import Walk, walk
from ..sandbox.lanes import Lane
from ..sandbox.state import Sandbox
from . import picking
from .gestures import Drag
from .picking import Cursor


@dataclass(frozen=True)
class Press:
    """A button going down in a lane's pane. `field` is the area of all the panes."""

    sandbox: Sandbox
    lane: Lane
    camera: Camera
    field: Rect
    cursor: Cursor
    button: str
    keys: set[str]

    @property
    def rig(self) -> Rig:
        """The scene's rig."""
        return self.sandbox.base.rig

    @property
    def meshed(self) -> bool:
        """Whether solids hide the skeleton."""
        return dimensions_of(self.rig, "meshes" in self.sandbox.switches).has_visuals

    @cached_property
    def posed(self) -> Walk:
        """The rig as this pane shows it."""
        return walk(self.rig, self.lane.pose)

    @cached_property
    def goals(self) -> dict[int, Placed[Goal]]:
        """The goals that have a marker, by index."""
        return place(self.sandbox.base, self.posed, self.sandbox.active)

    @cached_property
    def point(self) -> Point | None:
        """The joint or bone end under the cursor."""
        return picking.point_at(self.camera, self.rig, self.posed, self.cursor)

    @cached_property
    def link(self) -> int | None:
        """The joint that moves the link under the cursor."""
        return picking.link_at(self.camera, self.rig, self.posed, self.cursor, self.meshed)

    @cached_property
    def handle(self) -> tuple[int, tuple[str, int]] | None:
        """The goal whose arrow or ring is under the cursor, and that handle's action and axis."""
        lines = {
            (index, name): line
            for index, placed in self.goals.items()
            if placed.active
            for name, line in MARKERS[placed.goal.kind].handles(self.camera, placed).items()
        }
        return picking.nearest(lines, self.cursor, 6)

    def distance(self, position: Array) -> float:
        """From the cursor to a world position, in points."""
        return math.dist(self.camera.flat(position), self.cursor)

    def hover(self, position: Array, hint: str, ring: float = 10) -> Hover:
        """A ring round a world position, with a hint."""
        x, y = self.camera.flat(position).tolist()
        return Hover(None, hint, (x, y), ring)


class Action(NamedTuple):
    """What a press does. With nothing given, it is only kept from the handlers that follow."""

    commands: tuple[str, ...] = ()  # issued at once
    drag: Drag | None = None
    click: str | None = None  # if given, the drag waits for a real move, and this is issued if none comes
    hover: Hover | None = None
    preview: Array | None = None  # where a new bone would end
    release: str | Callable[[], str] = ""  # issued when the drag ends


def point_word(point: Point | None) -> str:
    """A point as commands take it, by number."""
    return f"{point.joint + 1}{'.end' * point.end}" if point else "none"
