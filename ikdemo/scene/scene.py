"""A scene: everything that `save` keeps."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeVar

import numpy as np

from ..errors import IKDemoError
from ..kinematics.forward import world_frames
from ..kinematics.joint import Point
from ..kinematics.rig import Rig
from ..kinematics.rotations import Array, length
from ..kinematics.vec import ZERO, Vec
from ..problem.goals.goal import MOST_LINKS, Goal
from ..problem.goals.position import Position
from ..problem.settings import Settings
from ..problem.task import Task

Kind = TypeVar("Kind", bound=Goal)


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


@dataclass(frozen=True, eq=False, kw_only=True)
class Scene(Task):
    """A task, with the pose that the rig is in, (dof,), and the camera."""

    pose: Array
    view: View
    # For points with no orientation: how much one would count beside the position, as `weight W TURN` set it.
    turn_weights: Mapping[Point, float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if not (1 <= len(self.effectors) <= MOST_LINKS and len(self.goals) <= 4 * MOST_LINKS):
            raise IKDemoError(
                f"A scene has goals on 1 to {MOST_LINKS} points, and at most {4 * MOST_LINKS} goals; "
                f"this one would have {len(self.goals)} on {len(self.effectors)}."
            )

    @cached_property
    def frames(self) -> Array:
        """Each joint's world transform, as (joints, 4, 4)."""
        return world_frames(self.rig.tree, self.pose)

    def position(self, point: Point) -> Vec:
        """Where a point is in the world, in the rig's units."""
        x, y, z = self.rig.frame_at(self.frames, point)[:3, 3].tolist()
        return x, y, z

    def held(self, goal: Kind) -> Kind:
        """The goal moved to where its point is now. It is checked afresh, or a saved scene might not open."""
        return goal.held(self.rig.frame_at(self.frames, goal.effector), self.rig.scale).changed()

    def fitted(self) -> View:
        """The view from the same side that shows the whole rig: a planar one with all that it can reach."""
        tree, reach = self.rig.tree, self.rig.extent
        starts = self.frames[:, :3, 3]
        points = np.vstack([starts, starts + self.frames[:, :3, 0] * tree.lengths[:, None]])
        up = np.eye(3)["xyz".index(self.rig.up)]
        if tree.planar and len(self.effectors) == 1:
            centre, span = starts[0], 1.1 * max(reach, length(points - starts[0]).max())
        else:
            if (
                len(self.effectors) == 1 and ((points - starts[0]) @ up).min() > -0.1 * reach
            ):  # An arm on a stand
                points = np.vstack([points, starts[0] + 0.7 * reach * up, starts[0] - 0.3 * reach * (1 - up)])
            centre = (points.min(axis=0) + points.max(axis=0)) / 2
            span = max(0.6 * reach, length(points - centre).max() + 0.14 * reach)
        return replace(self.view, centre=tuple(centre.tolist()), span=float(span))


def scene_of(rig: Rig, settings: Settings, pose: Array | None = None) -> Scene:
    """A rig at rest inside its limits, with a goal on each tip and the camera fitted."""
    flat = rig.tree.planar and rig.up == "y"
    scene = Scene(
        rig,
        tuple(Position(ZERO, tip) for tip in rig.tips),
        settings,
        pose=rig.limits.pull_in(np.zeros(rig.tree.dof)) if pose is None else pose,
        view=View() if flat else View(yaw=math.radians(35), pitch=math.radians(20), perspective=True),
    )
    return replace(scene, goals=tuple(map(scene.held, scene.goals)), view=scene.fitted())
