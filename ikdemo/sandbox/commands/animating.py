"""The timeline: keys, playing, clips, and goals laid over a clip."""

from dataclasses import replace

from ...errors import IKDemoError, counted, unknown
from ...formats.numerals import is_number, number
from ...problem.settings import SOLVE_LIMIT
from ...scene.animation import acts, solve_from
from ...scene.clip import Clip
from ...scene.goal_edits import is_on
from ...scene.scene import Scene
from ...scene.timeline import LONGEST, Key, Timeline, goal_ids
from ..grammar import SWITCH, topic
from ..playhead import go_to, tell_of_limits
from ..recording import same_shape
from ..state import Sandbox
from .output import record
from .shared import declare_switch, shown

form = topic("Animation")


def _stop_if_hidden(sandbox: Sandbox) -> None:
    sandbox.playing = sandbox.playing and "timeline" in sandbox.switches


declare_switch(form, "timeline", "Shows the timeline under the scene.", _stop_if_hidden)


def _checked(time: float) -> float:
    if not 0 <= time <= LONGEST:
        raise IKDemoError(f"A time is from 0 to {LONGEST:,.0f} seconds; got {time:g}.")
    return time + 0.0


def _edit(sandbox: Sandbox, timeline: Timeline, scene: Scene | None = None, work: bool = True) -> None:
    """Takes up a timeline as a step that can be undone. `work`: losing it would matter."""
    sandbox.edit(replace(scene or sandbox.scene, timeline=timeline))
    sandbox.unsaved = sandbox.unsaved._replace(present=sandbox.unsaved.present or work)
    sandbox.switches = sandbox.switches | {"timeline"}
    sandbox.playing = sandbox.playing and sandbox.base.animated
    go_to(sandbox, sandbox.base.time)


@form(
    "time [SECONDS]",
    "Goes to that time on the timeline, and stops there.",
    "key 0; goal 3 4; key 1; time 0.5",
)
def time(sandbox: Sandbox, seconds: float | None = None) -> str | None:
    if seconds is None:
        return shown("time", sandbox.base.time)
    go_to(sandbox, _checked(seconds))
    sandbox.playing = False
    return None


@form(
    "time next|previous",
    "Goes to the next key or the one before, or else to that end.",
    "key 1; time previous",
)
def neighbour(sandbox: Sandbox, way: str) -> None:
    scene = sandbox.base
    stops = [0.0, *scene.timeline.times.tolist(), scene.duration]
    if way == "next":
        time(sandbox, min((stop for stop in stops if stop > scene.time + 5e-4), default=scene.duration))
    else:
        time(sandbox, max((stop for stop in stops if stop < scene.time - 5e-4), default=0.0))


@form(f"play [{SWITCH}]", "Plays the timeline, or stops it.", "key 0; goal 3 4; key 1; play; frames 3")
def play(sandbox: Sandbox, wanted: bool | None = True) -> None:
    scene = sandbox.base
    if not ((sandbox.halted or not sandbox.playing) if wanted is None else wanted):
        sandbox.playing = False
        return
    if not scene.duration:
        raise IKDemoError("There is nothing to play yet. Key the goals at two times, or choose a clip.")
    go_to(sandbox, 0.0 if scene.time >= scene.duration - 1e-9 else scene.time)
    sandbox.playing, sandbox.switches = True, sandbox.switches - {"pause", "build"} | {"timeline"}


@form(f"play loop {SWITCH}", "Whether playing starts again at the end.", "play loop on")
def loop(sandbox: Sandbox, wanted: bool | None) -> None:
    timeline = sandbox.base.timeline
    sandbox.edit(
        replace(
            sandbox.scene, timeline=replace(timeline, loop=not timeline.loop if wanted is None else wanted)
        )
    )


@form(
    "key [SECONDS]",
    "Keys every goal where it is, at that time or the present one. Over a clip it keys the goals that are laid "
    "over it, and lays the active goal over it.",
    "key 0; goal 3 4; key 1",
)
def key(sandbox: Sandbox, seconds: float | None = None, active_only: bool = False) -> None:
    scene, point = sandbox.scene, sandbox.effector
    at, timeline = round(_checked(scene.time if seconds is None else seconds), 3), scene.timeline
    if scene.clip:
        timeline = replace(timeline, overlaid=timeline.overlaid | {point})
    scene = replace(scene, timeline=timeline, time=at)
    targets = {
        name: goal.target
        for name, goal in zip(goal_ids(scene.goals), scene.goals)
        if goal not in scene.loops and (is_on(goal, point) if active_only else acts(scene, goal))
    }
    pose = (
        scene.pose
        if scene.clip
        else solve_from(scene, scene.goals, scene.pose, most=SOLVE_LIMIT, anywhere=True).q
    )
    old = timeline.key_at(at)
    new = Key(at, {**(old.targets if old else {}), **targets}, pose)
    _edit(sandbox, timeline.with_keys([*(k for k in timeline.keys if k is not old), new]), scene)


@form("key active [SECONDS]", "Keys only the goals on the active goal's point.", "key active 1")
def key_active(sandbox: Sandbox, seconds: float | None = None) -> None:
    key(sandbox, seconds, active_only=True)


def _key_at(timeline: Timeline, seconds: float) -> Key:
    if (found := timeline.key_at(seconds)) is None:
        raise IKDemoError(f"There is no key at {seconds:g} s. 'key list' gives their times.")
    return found


@form("key move SECONDS SECONDS", "Moves the key at one time to another.", "key 1; key move 1 2")
def move_key(sandbox: Sandbox, start: float, end: float) -> None:
    timeline, end = sandbox.base.timeline, round(_checked(end), 3)
    moved = _key_at(timeline, start)
    if (there := timeline.key_at(end)) and there is not moved:
        raise IKDemoError(f"There is a key at {end:g} s already. Delete it first, or choose another time.")
    keys = [each._replace(time=end) if each is moved else each for each in timeline.keys]
    _edit(sandbox, timeline.with_keys(keys), replace(sandbox.scene, time=end))


@form("key delete [SECONDS]", "Deletes the key at that time, or at the present one.", "key 1; key delete 1")
def delete_key(sandbox: Sandbox, seconds: float | None = None) -> None:
    timeline = sandbox.base.timeline
    gone = _key_at(timeline, sandbox.base.time if seconds is None else seconds)
    _edit(sandbox, timeline.with_keys(each for each in timeline.keys if each is not gone))


@form("key clear", "Deletes every key.")
def clear_keys(sandbox: Sandbox) -> None:
    if sandbox.base.timeline.keys:
        _edit(sandbox, sandbox.base.timeline.with_keys(()))


@form("key list", "Lists the keys.")
def list_keys(sandbox: Sandbox) -> str:
    keys = sandbox.base.timeline.keys
    return "\n".join(f"{k.time:g} s: {counted(len(k.targets), 'goal')}" for k in keys) or "There are no keys."


def _clip_index(clips: tuple[Clip, ...], name: str) -> int:
    names = [clip.name.lower() for clip in clips]
    if not clips:
        raise IKDemoError("This scene has no clips. Load a file that has some, or record one.")
    if is_number(name) and number(name) in range(1, len(clips) + 1):
        return int(number(name)) - 1
    if name.lower() not in names:
        raise unknown("clip", name, [clip.name for clip in clips])
    return names.index(name.lower())


@form(
    "clip [NAME]",
    "Lists the clips, or puts one on the timeline by its name or number.",
    "record on; frames 2; clip recording; clip 1",
)
def clip(sandbox: Sandbox, name: str | None = None) -> str | None:
    scene = sandbox.scene
    if name is None:
        lines = [
            f"{n} {each.name}: {each.seconds:.4g} s{' (on the timeline)' * (each is scene.clip)}"
            for n, each in enumerate(scene.clips, 1)
        ]
        return "\n".join(lines) or "There are no clips."
    timeline = replace(scene.timeline, clip=_clip_index(scene.clips, name))
    _edit(sandbox, timeline, replace(scene, time=0.0), work=False)
    tell_of_limits(sandbox)
    return None


@form("clip next", "Puts the next clip on the timeline.", "record on; clip recording; clip next")
def next_clip(sandbox: Sandbox) -> None:
    clips, now = sandbox.base.clips, sandbox.base.clip
    clip(sandbox, str((clips.index(now) + 1) % len(clips) + 1 if now else 1))


@form("clip off", "Takes the clip off the timeline, so that the keys alone play.")
def no_clip(sandbox: Sandbox) -> None:
    if sandbox.base.clip:
        _edit(sandbox, replace(sandbox.base.timeline, clip=None), work=False)


@form(
    "clip recording",
    "Ends the recording, keeps it in the scene as a clip, and puts that on the timeline.",
    "record on; goal 3 4; frames 5; clip recording",
)
def clip_recording(sandbox: Sandbox) -> None:
    scene, motion = sandbox.scene, sandbox.motion
    if motion is None:
        raise IKDemoError("Nothing has been recorded. Start with 'record on'.")
    if not same_shape(motion.rig, scene.rig):
        raise IKDemoError("The recording is of another rig. Undo the change of rig, or record again.")
    taken = {each.name.lower() for each in scene.clips}
    name = next(name for n in range(1, len(taken) + 2) if (name := f"take-{n}") not in taken)
    clips = (*scene.clips, replace(motion.clip(), name=name))
    record(sandbox, False)
    _edit(sandbox, replace(scene.timeline, clip=len(clips) - 1), replace(scene, clips=clips, time=0.0))
    sandbox.motion = None
    tell_of_limits(sandbox)


@form(
    "clip delete",
    "Removes the clip that is on the timeline from the scene.",
    "record on; clip recording; clip delete",
)
def delete_clip(sandbox: Sandbox) -> None:
    scene = _with_clip(sandbox)
    clips = tuple(each for each in scene.clips if each is not scene.clip)
    _edit(sandbox, replace(scene.timeline, clip=None), replace(scene, clips=clips))


def _with_clip(sandbox: Sandbox) -> Scene:
    if sandbox.base.clip is None:
        raise IKDemoError("No clip is on the timeline. 'clip' lists them, and 'clip recording' makes one.")
    return sandbox.scene


@form(
    f"overlay [{SWITCH}]",
    "Lays the goals of the active goal's point over the clip, so that they act while the others follow it.",
    "record on; frames 2; clip recording; overlay on",
)
def overlay(sandbox: Sandbox, *wanted: bool | None) -> str | None:
    timeline, point = sandbox.base.timeline, sandbox.effector
    if not wanted:
        return shown("overlay", point in timeline.overlaid)
    _with_clip(sandbox)
    on = point not in timeline.overlaid if wanted[0] is None else wanted[0]
    _edit(
        sandbox,
        replace(timeline, overlaid=timeline.overlaid | {point} if on else timeline.overlaid - {point}),
    )
    return None
