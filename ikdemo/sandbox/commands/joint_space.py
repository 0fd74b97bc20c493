"""The map of joint space, for a rig with two free joints."""

from dataclasses import replace

from ...analysis.joint_space import free_pair
from ..grammar import SWITCH, topic
from ..state import Sandbox
from .shared import shown

form = topic("Instruments")


@form(
    f"jointspace [{SWITCH}]",
    "For a rig with two free joints: the error as a map over their values, with the limits, the solutions and "
    "each solver's way across it.",
    "load arm; jointspace on",
)
def joint_space(sandbox: Sandbox, *wanted: bool | None) -> str | None:
    now = "jointspace" in sandbox.switches
    if not wanted:
        return shown("jointspace", now)
    if not now if wanted[0] is None else wanted[0]:
        free_pair(sandbox.base)
        sandbox.switches = sandbox.switches | {"jointspace"}
    else:
        sandbox.switches = sandbox.switches - {"jointspace"}
    return None


@form(
    "jointspace from A A",
    "Sets the two free joints, within their limits, and starts every solver afresh from there. The goals stay.",
    "load arm; jointspace from -90 45",
)
def start_from(sandbox: Sandbox, first: float, second: float) -> None:
    scene = sandbox.scene
    pair, q = free_pair(scene), scene.pose.copy()
    q[pair] = (first, second) / scene.rig.tree.to_degrees(q * 0 + 1)[pair]
    pose = scene.rig.limits.pull_in(q) if scene.settings.limits else q
    sandbox.change(replace(scene, pose=pose), [lane.entry for lane in sandbox.lanes if lane.entry])
