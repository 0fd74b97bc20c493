"""The recording of motion, for `export`."""

from dataclasses import dataclass, field

import numpy as np

from ..driver.player import FRAME
from ..kinematics.rig import Rig
from ..kinematics.rotations import Array
from ..scene.clip import Clip

_MOST_RECORDED = 20_000_000  # numbers


@dataclass
class Motion:
    """The recorded poses of one rig, one a frame."""

    rig: Rig
    poses: list[Array] = field(default_factory=list)
    running: bool = True
    turns_chosen: bool = False  # the poses are a solved path, whose whole turns an export must keep
    real_time: bool = False  # whether a frame lasts as long as the window took over it
    times: list[float] = field(default_factory=lambda: [0.0])  # seconds

    def add(self, pose: Array, seconds: float = FRAME) -> None:
        """Records the pose, (dof,), of a frame that took that long, and stops when there is no room for more."""
        self.times.append(self.times[-1] + seconds if self.real_time else len(self.poses) * FRAME)
        self.poses.append(pose)
        self.running = len(self.poses) <= most_frames(self.rig)

    def clip(self) -> Clip:
        """What has been recorded so far."""
        return Clip("recording", np.array(self.times), np.array(self.poses))


def most_frames(rig: Rig) -> int:
    """How many poses of a rig may be recorded or exported."""
    return _MOST_RECORDED // max(50, rig.tree.dof)


def same_shape(one: Rig, other: Rig) -> bool:
    """Whether poses of one rig mean the same in the other."""
    return one is other or (
        [joint.kind for joint in one.joints] == [joint.kind for joint in other.joints]
        and all(
            (getattr(one.tree, part) == getattr(other.tree, part)).all()
            for part in ("rests", "axes", "lengths", "parents", "first")
        )
    )
