"""What every kind of marker is given and supplies."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Generic, TypeVar

from ...kinematics.rig import Rig
from ...kinematics.rotations import Array
from ...problem.goals.goal import Goal
from ..camera import Camera
from ..canvas import Canvas

Kind = TypeVar("Kind", bound=Goal, covariant=True)
Handles = dict[tuple[str, int], Array]  # lines on the screen, (count, 2), by action ("move", "turn") and axis


@dataclass(frozen=True)
class Placed(Generic[Kind]):
    """A goal with what is needed to draw it."""

    goal: Kind
    rig: Rig
    frame: Array  # its link's world transform, (3, 4)
    anchor: Array  # (3,): the goal's own point; else its link's position goal; else the link's origin
    active: bool  # whether it is the active goal, or shares that goal's link and anchor
    positioned: bool  # whether its link has a position goal


class Marker(ABC, Generic[Kind]):
    """The picture of one kind of goal."""

    @abstractmethod
    def draw(self, canvas: Canvas, camera: Camera, placed: Placed[Kind], status: str) -> None:
        """Draws it over the rig. `status` is a key of `palette.STATUS`."""

    def draw_behind(self, canvas: Canvas, camera: Camera, placed: Placed[Kind], ground: float | None) -> None:
        """Draws what lies under the rig. `ground` is the ground's height, or None in the 2D view."""

    def grip(self, camera: Camera, placed: Placed[Kind]) -> Array:
        """The place on the screen, (2,), where a press selects the goal."""
        return camera.flat(placed.anchor)

    def handles(self, camera: Camera, placed: Placed[Kind]) -> Handles:
        """The arrows and rings that it has while active."""
        return {}
