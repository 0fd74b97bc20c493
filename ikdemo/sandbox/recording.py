"""The recording of motion, for `export`."""

from dataclasses import dataclass, field

from ..kinematics.rig import Rig
from ..kinematics.rotations import Array

_MOST_RECORDED = 20_000_000  # numbers


@dataclass
class Motion:
    """The recorded poses of one rig, one a frame."""

    rig: Rig
    poses: list[Array] = field(default_factory=list)
    running: bool = True
    turns_chosen: bool = False  # the poses are a solved path, whose whole turns an export must keep

    def add(self, pose: Array) -> None:
        """Records a frame's pose, (dof,), and stops when there is no room for more."""
        self.poses.append(pose)
        self.running = len(self.poses) * max(50, self.rig.tree.dof) <= _MOST_RECORDED


def same_shape(one: Rig, other: Rig) -> bool:
    """Whether poses of one rig mean the same in the other."""
    return one is other or (
        [joint.kind for joint in one.joints] == [joint.kind for joint in other.joints]
        and all(
            (getattr(one.tree, part) == getattr(other.tree, part)).all()
            for part in ("rests", "axes", "lengths", "parents", "first")
        )
    )
