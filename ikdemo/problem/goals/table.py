"""Every kind of goal, by the name that scene files and the console give it."""

from .axis import Axis
from .centre_of_mass import CentreOfMass
from .goal import Goal
from .look_at import LookAt
from .loop import Loop
from .orientation import Orientation
from .position import Position

KINDS: dict[str, type[Goal]] = {
    kind.kind: kind for kind in (Position, Orientation, Axis, LookAt, Loop, CentreOfMass)
}
