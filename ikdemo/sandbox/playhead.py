"""Moving along the timeline."""

from dataclasses import replace
from typing import TYPE_CHECKING

from ..scene.animation import acts, exceeds_limits, over_clip, solved_at
from ..scene.scene import Scene

if TYPE_CHECKING:
    from .state import Sandbox


def go_to(sandbox: "Sandbox", time: float) -> None:
    """Shows the scene at a time in seconds. That is no edit: it is not undone, and leaves nothing to save."""
    old = sandbox.scene
    if not old.animated:
        sandbox.base = replace(old, time=time)
        return
    scene = solved_at(old, time).scene
    _show(sandbox, scene)
    if (saved := sandbox.document.saved) and saved.goals is old.goals:
        sandbox.document.saved = replace(saved, goals=scene.goals)
    sandbox.timeline_goals, sandbox.path = scene.goals, None


def _show(sandbox: "Sandbox", scene: Scene) -> None:
    for lane in sandbox.lanes:
        lane.steps = None
        lane.player.place(lane.task(scene), scene.pose)
        lane.player.recount()
        lane.player.run.settled = True  # Solving on would leave the pose that belongs to this time.
    sandbox.base = scene


def moved_over_clip(sandbox: "Sandbox", scene: Scene) -> bool:
    """If only goals that are laid over the clip have moved, shows what playing would, and returns true."""
    if scene.clip is None or not scene.timeline.overlaid:
        return False
    if not all(acts(scene, now) for was, now in zip(sandbox.base.goals, scene.goals) if now is not was):
        return False
    if sandbox.playing and not sandbox.halted:
        sandbox.base = scene  # The next frame solves it.
    else:
        _show(sandbox, over_clip(scene, scene.clip).scene)
    return True


def advance(sandbox: "Sandbox", seconds: float) -> None:
    """Plays on for that long. At the end it stops, or starts again."""
    scene = sandbox.base
    time, end = scene.time + seconds, scene.duration
    if scene.timeline.loop and end:
        time = time % end if time > end + 1e-9 else time
    elif time >= end - 1e-9:
        time, sandbox.playing = end, False
    go_to(sandbox, time)


def scene_opened(sandbox: "Sandbox") -> None:
    """Shows the timeline if the scene has brought clips or keys."""
    sandbox.playing = False
    if sandbox.base.clips or sandbox.base.timeline.keys:
        sandbox.switches = sandbox.switches | {"timeline"}
        tell_of_limits(sandbox)


def tell_of_limits(sandbox: "Sandbox") -> None:
    """Says so if the clip will not play as it was made."""
    if exceeds_limits(sandbox.base):
        sandbox.note(
            "The clip goes beyond the joints' limits, and is kept inside them. 'limits off' frees it."
        )
