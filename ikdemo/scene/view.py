"""Where the camera is, and how to make some points fill its picture."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..errors import IKDemoError
from ..kinematics.rotations import Array
from ..kinematics.vec import ZERO, Vec

EYE_DISTANCE = 3.6  # from the centre in perspective, in spans


@dataclass(frozen=True)
class View:
    """A camera that looks at `centre`, with a sphere of radius `span` just fitting the picture."""

    centre: Vec = ZERO
    span: float = 1.0
    yaw: float = 0.0  # radians about the up axis; at 0, +X is to the right
    pitch: float = 0.0  # radians above the ground
    perspective: bool = False

    def __post_init__(self) -> None:
        if not (1e-12 <= self.span <= 1e18 and abs(self.pitch) <= math.pi / 2 + 1e-12):
            raise IKDemoError("A view's span must be from 1e-12 to 1e+18, and its pitch within ±90°.")

    def axes(self, up: str) -> Array:
        """Right, up and toward the viewer, as the rows of a (3, 3) array. `up` names the world's vertical axis."""
        cy, sy, cp, sp = math.cos(self.yaw), math.sin(self.yaw), math.cos(self.pitch), math.sin(self.pitch)
        axes = np.array([(cy, 0, -sy), (-sp * sy, cp, -sp * cy), (cp * sy, sp, cp * cy)])
        return axes if up == "y" else axes[:, (0, 2, 1)] * (1, -1, 1)

    def framing(self, up: str, points: Array, margin: float) -> "View":
        """The view from the same side whose square holds the points, (n, 3), with `margin` of length round each."""
        axes = self.axes(up)
        seen = points @ axes.T
        middle = (seen.min(axis=0) + seen.max(axis=0)) / 2
        across = np.abs(seen - middle)[:, :2].max(axis=1) + margin
        if self.perspective:  # What is nearer looks larger, and nothing may come close to the eye.
            nearer = (seen - middle)[:, 2] / EYE_DISTANCE
            across = np.maximum(across + nearer, 2 * nearer)
        return replace(self, centre=tuple((middle @ axes).tolist()), span=float(across.max()))
