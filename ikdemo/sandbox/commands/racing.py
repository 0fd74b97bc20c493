"""Races: several solvers side by side."""

from dataclasses import replace

import numpy as np

from ...driver.loops import driven
from ...driver.run import Run
from ...errors import IKDemoError
from ...scene.scene import Scene
from ..grammar import SWITCH, topic
from ..lanes import MOST_LANES, Entry, default_race
from ..state import Sandbox
from .shared import shown

form = topic("Instruments")


def _checked(entries: list[Entry]) -> list[Entry]:
    if len(entries) > MOST_LANES:
        raise IKDemoError(f"A race has at most {MOST_LANES} runners; got {len(entries)}.")
    return entries


@form(
    "compare RUNNER...",
    f"Races up to {MOST_LANES} solvers, or one solver at different settings, from the same pose to the same goal.",
    "compare ccd ccd:damping=on dls:lambda=0.1:assist=off",
)
def compare(sandbox: Sandbox, entries: list[Entry]) -> None:
    sandbox.change(sandbox.scene, _checked(entries))


@form(f"compare [{SWITCH}]", "Races a few solvers that suit the rig, or ends the race.", "compare on")
def compare_switch(sandbox: Sandbox, *wanted: bool | None) -> str | None:
    if not wanted:
        return shown("compare", *([lane.label for lane in sandbox.lanes] if sandbox.racing else ["off"]))
    on = not sandbox.racing if wanted[0] is None else wanted[0]
    if on != sandbox.racing:
        sandbox.change(sandbox.scene, default_race(sandbox.base) if on else [])
    return None


@form(
    "compare add|remove|flip SOLVER",
    "Adds a solver to the race or takes it out, and starts again as 'race' does. With no race, the solver in "
    "use is the other runner.",
    "compare on; compare flip sdls",
)
def compare_one(sandbox: Sandbox, verb: str, name: str) -> None:
    settings = sandbox.base.settings
    entries = [lane.entry or Entry.parse(settings.solver) for lane in sandbox.lanes]
    others = [entry for entry in entries if entry.settings(settings).solver != name]
    running = sandbox.racing and others != entries
    if running and verb != "add":
        if others:
            _start(sandbox, others)
        else:
            sandbox.change(sandbox.scene, [])
    elif verb == "remove":
        raise IKDemoError(f"{name} is not in a race. 'compare' lists the runners.")
    elif not running:
        _start(sandbox, _checked([*others, Entry.parse(name)]))


@form(
    f"race [{SWITCH}]",
    "Starts a race with a way to go, or runs it again; or ends it. If the goal is already reached, the runners "
    "start from the scene's starting pose, and if that reaches it too, they get a new goal.",
    "race",
)
def race(sandbox: Sandbox, wanted: bool | None = True) -> None:
    if wanted or (wanted is None and not sandbox.racing):
        _start(sandbox, [lane.entry for lane in sandbox.lanes if lane.entry] or default_race(sandbox.base))
    else:
        compare_switch(sandbox, False)


def _start(sandbox: Sandbox, entries: list[Entry]) -> None:
    scene = was = sandbox.scene
    if not sandbox.path and (sandbox.racing or not sandbox.lanes[0].player.busy or _is_met(scene)):
        scene = replace(scene, pose=np.where(_locked(scene), scene.pose, sandbox.home.pose))
        if _is_met(scene):
            scene = _with_new_goal(scene, sandbox.active)
    if sandbox.path or (sandbox.racing and (not sandbox.race_views or sandbox.race_views[1] != was.view)):
        sandbox.change(
            scene, entries
        )  # A path needs the room that it has; and a view that the user chose stays.
    else:
        view = scene.fitted(was.pose)
        sandbox.change(replace(scene, view=view), entries)
        sandbox.race_views = sandbox.race_views[0] if sandbox.race_views else was.view, view
    sandbox.switches = sandbox.switches - {"build"} - (set() if "explain" in sandbox.switches else {"pause"})


def _locked(scene: Scene) -> list[bool]:
    """For each number of a pose, whether its joint is locked."""
    return [scene.rig.joints[index].locked for index in scene.rig.tree.owner]


def _is_met(scene: Scene) -> bool:
    problem = Run(scene, scene.pose).problem
    distance, angle = problem.errors(problem.evaluate(scene.pose[problem.linkage.dofs]).squares)
    return bool(distance < 0.02 * scene.rig.scale and angle < 0.05)


def _with_new_goal(scene: Scene, active: int) -> Scene:
    """The goals as another pose meets them, so that they can be reached: one that moves the active goal well away."""
    rig, point = scene.rig, scene.goals[active].effector
    own = set(rig.tree.ancestry(point.joint))
    shared = {
        index for other in scene.effectors if other != point for index in rig.tree.ancestry(other.joint)
    }
    free = np.isin(rig.tree.owner, list(own - shared or own)) & ~np.array(_locked(scene), dtype=bool)
    poses = rig.limits.pull_in(scene.pose + 0.5 * free * (rig.sample(16) - scene.pose))
    if scene.loops:  # Only poses that keep them shut will do.
        first = min(own, key=lambda index: (not rig.joints[index].freedom, index), default=0)
        turns = np.outer((-1.5, -0.6, 0.6, 1.5), rig.tree.owner == first)
        poses = np.array(
            [driven(scene, scene.pose, first, q)[0] for q in rig.limits.pull_in(scene.pose + turns)]
        )
    away = np.linalg.norm(rig.forward(poses, rig.point_name(point))[:, :3, 3] - scene.position(point), axis=1)
    there = replace(scene, pose=poses[np.argmin(np.abs(away - 0.5 * rig.scale))])
    return replace(scene, goals=tuple(map(there.held, scene.goals)))
