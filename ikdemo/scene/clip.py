"""A clip: a rig's motion as poses at times."""

from dataclasses import dataclass

from ..kinematics.rotations import Array


@dataclass(frozen=True, eq=False)
class Clip:
    """A recording, or an animation that came with a file."""

    name: str
    times: Array  # (n,): seconds, rising from 0
    poses: Array  # (n, dof)
