"""Each joint's velocity limit."""

import math
from dataclasses import replace

from ...errors import IKDemoError
from ...kinematics.joint import Joint
from ..grammar import topic
from ..state import Sandbox
from .joints import of_kinds, update
from .shared import shown

form = topic("Joints")


@form(
    "velocity JOINT MAX",
    "A joint's velocity limit, which a timed path is checked against: degrees a second, or a slider's length a "
    "second. With 'all', sliders are left alone.",
    "velocity all 90",
)
def velocity(sandbox: Sandbox, indices: list[int], most: float) -> None:
    if not 0 < most < math.inf:
        raise IKDemoError(
            f"A velocity limit must be above 0; got {most:g}. 'velocity JOINT off' removes one."
        )
    kinds = ("hinge", "ball", "slider") if len(indices) == 1 else ("hinge", "ball")
    update(
        sandbox,
        of_kinds(sandbox, indices, "a velocity limit", *kinds),
        lambda joint: replace(joint, velocity=most if joint.kind == "slider" else math.radians(most)),
    )


@form("velocity JOINT off", "Removes a joint's velocity limit.", "velocity all off")
def no_velocity(sandbox: Sandbox, indices: list[int]) -> None:
    update(sandbox, indices, lambda joint: replace(joint, velocity=None))


@form("velocity [JOINT]", "Prints velocity limits.", "velocity 2")
def show_velocities(sandbox: Sandbox, indices: list[int] | None = None) -> str:
    def text(joint: Joint) -> str:
        unit = float if joint.kind == "slider" else math.degrees
        return shown(unit(joint.velocity)) if joint.velocity else "off"

    joints = sandbox.base.rig.joints
    return "\n".join(f"velocity {index + 1} {text(joints[index])}" for index in indices or range(len(joints)))
