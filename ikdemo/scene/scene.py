"""A scene: everything that `save` keeps."""

import math
from collections.abc import Iterable, Mapping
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
from ..problem.goals.loop import Loop
from ..problem.goals.position import Position
from ..problem.settings import Settings
from ..problem.task import Task
from .clip import Clip
from .timeline import Timeline
from .view import View as View

Kind = TypeVar("Kind", bound=Goal)


@dataclass(frozen=True, eq=False, kw_only=True)
class Scene(Task):
    """A task, with the pose that the rig is in, (dof,), and the camera."""

    pose: Array
    view: View
    # For points with no orientation: how much one would count beside the position, as `weight W TURN` set it.
    turn_weights: Mapping[Point, float] = field(default_factory=dict)
    clips: tuple[Clip, ...] = ()
    timeline: Timeline = field(default_factory=Timeline)
    time: float = 0.0  # seconds along the timeline

    def __post_init__(self) -> None:
        if not (1 <= len(self.effectors) <= MOST_LINKS and len(self.goals) <= 4 * MOST_LINKS):
            raise IKDemoError(
                f"A scene has goals on 1 to {MOST_LINKS} points, and at most {4 * MOST_LINKS} goals; "
                f"this one would have {len(self.goals)} on {len(self.effectors)}."
            )

    @property
    def clip(self) -> Clip | None:
        """The clip that is on the timeline."""
        return self.clips[self.timeline.clip] if self.clips and self.timeline.clip is not None else None

    @property
    def animated(self) -> bool:
        """Whether the timeline has keys or a clip."""
        return bool(self.timeline.keys or self.clip)

    @property
    def duration(self) -> float:
        """In seconds: to the end of the clip, or to the last key that acts if that is later."""
        keys, overlaid = self.timeline.keys, self.timeline.overlaid
        if self.clip is None:
            return keys[-1].time if keys else 0.0
        acting = [key.time for key in keys if any(name.point in overlaid for name in key.targets)]
        return max([self.clip.seconds, *acting])

    @cached_property
    def effectors(self) -> tuple[Point, ...]:
        """The points that have goals other than loops, each once, in the order of their first goals."""
        return effectors_of(self.goals)

    @cached_property
    def loops(self) -> tuple[Loop, ...]:
        """The goals that join two points. They come after all the others, and none is ever the active goal."""
        return tuple(goal for goal in self.goals if isinstance(goal, Loop))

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
        return goal.held(goal.frame_in(self.rig, self.frames), self.rig.scale).changed()

    def fitted(self, *poses: Array, outline: Array | None = None) -> View:
        """The view from the same side that the rig and its goals fill; with `poses`, the rig in those too.

        `outline`, (n, 3), is world points on its surface, if they are known.
        """
        rig, tree = self.rig, self.rig.tree
        points = [np.array([goal.point]) for goal in self.goals if isinstance(goal, Position)]
        points += [np.zeros((1, 3))] * bool(rig.base_shapes)
        for frames in (self.frames, *(world_frames(tree, pose) for pose in poses)):
            starts = frames[:, :3, 3]
            points += [starts, starts + frames[:, :3, 0] * tree.lengths[:, None]]
        every = np.vstack(points)
        size = max(float(np.ptp(every, axis=0).max()), 0.5 * rig.extent)
        if outline is not None:
            return self.view.framing(rig.up, np.vstack([every, outline]), 0.09 * size)
        # A robot's links reach beyond their joints, and a goal's handles beyond its point.
        return self.view.framing(rig.up, every, (0.1 if tree.planar else 0.17) * size)

    def opening_view(self) -> View:
        """The fitted view; but a planar chain is shown with all that it can reach."""
        if not (self.rig.tree.planar and len(self.effectors) == 1) or self.loops:
            return self.fitted()
        starts = self.frames[:, :3, 3]
        points = np.vstack([starts, starts + self.frames[:, :3, 0] * self.rig.tree.lengths[:, None]])
        span = 1.1 * max(self.rig.extent, length(points - starts[0]).max())
        return replace(self.view, centre=tuple(starts[0].tolist()), span=float(span))


def effectors_of(goals: Iterable[Goal]) -> tuple[Point, ...]:
    """The points that these goals pull, each once. A loop pulls none of its own."""
    return tuple(dict.fromkeys(goal.effector for goal in goals if not isinstance(goal, Loop)))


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
    scene = replace(scene, goals=tuple(map(scene.held, scene.goals)))
    return replace(scene, view=scene.opening_view())
