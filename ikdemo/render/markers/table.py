"""The marker of each kind of goal. A kind that has none is not drawn."""

from typing import Any

import numpy as np

from ...problem.goals.axis import Axis
from ...problem.goals.centre_of_mass import CentreOfMass
from ...problem.goals.goal import Goal
from ...problem.goals.look_at import LookAt
from ...problem.goals.orientation import Orientation
from ...problem.goals.position import Position
from ...scene.scene import Scene
from ..camera import Camera
from ..walk import Walk
from .axis import AxisMarker
from .centre_of_mass import CentreOfMassMarker
from .look_at import LookAtMarker
from .marker import Handles, Marker, Placed
from .orientation import OrientationMarker
from .position import PositionMarker

MARKERS: dict[str, Marker[Any]] = {
    Position.kind: PositionMarker(),
    Orientation.kind: OrientationMarker(),
    Axis.kind: AxisMarker(),
    LookAt.kind: LookAtMarker(),
    CentreOfMass.kind: CentreOfMassMarker(),
}


def place(scene: Scene, posed: Walk, active: int) -> dict[int, Placed[Goal]]:
    """The goals that have a marker, by their index in the scene."""
    positions = {goal.effector: goal.point for goal in scene.goals[::-1] if isinstance(goal, Position)}
    frames = {goal.effector: np.eye(4)[:3] for goal in scene.goals}
    for point, frame in frames.items():
        if point.joint >= 0:
            frame[:, :3] = posed.joints[point.joint, :, :3]
            frame[:, 3] = (posed.ends if point.end else posed.starts)[point.joint]
    anchors = [
        getattr(goal, "point", positions.get(goal.effector, frames[goal.effector][:, 3]))
        for goal in scene.goals
    ]
    link = scene.goals[active].effector
    return {
        index: Placed(
            goal,
            scene.rig,
            goal.frame_in(scene.rig, posed.frames)[:3] if goal.whole_rig else frames[goal.effector],
            anchor,
            index == active or (goal.effector == link and np.array_equal(anchor, anchors[active])),
            goal.effector in positions,
        )
        for index, (goal, anchor) in enumerate(zip(scene.goals, anchors))
        if goal.kind in MARKERS
    }


def handles(camera: Camera, goals: dict[int, Placed[Goal]]) -> Handles:
    """The handles of the active goal, and of those that share its link and anchor."""
    found: Handles = {}
    for placed in goals.values():
        if placed.active:
            found |= MARKERS[placed.goal.kind].handles(camera, placed)
    return found
