"""The solutions that the sandbox shows as ghosts: what is said of them, and moving the rig to one."""

from dataclasses import replace

import numpy as np

from ..analysis.solutions import Solutions
from ..driver.work import finished
from ..errors import counted
from ..kinematics.rotations import Array
from ..kinematics.vec import Vec
from .lanes import Lane
from .state import Sandbox


def solutions_of(sandbox: Sandbox) -> Solutions:
    """The solutions as far as they are known, for the scene as it stands."""
    sandbox.solutions = sandbox.solutions or Solutions(sandbox.scene)
    sandbox.solutions.follow(sandbox.scene)
    return sandbox.solutions


def shown(sandbox: Sandbox) -> Solutions | None:
    """The solutions to draw, if any. With no window to spread the search over frames, it is finished first."""
    if "solutions" not in sandbox.switches or "build" in sandbox.switches:
        return None
    solutions = solutions_of(sandbox)
    if sandbox.frame_seconds is None:
        finished(solutions.finishing())
    return solutions


def any_shown(sandbox: Sandbox) -> bool:
    """Whether there is a solution to move to without a search."""
    solutions = shown(sandbox)
    return bool(solutions and solutions.numbers)


def summary(solutions: Solutions) -> str:
    """How many there are, and how sure that is."""
    count, problem = len(solutions.numbers), solutions.problem
    limited = " within the limits" if problem.unwound().limits.bounded.any() else ""
    if count and solutions.sampled:
        why = "the rig has spare freedom" if solutions.spare else "there may be more"
        return f"A sample of {counted(count, 'solution')}: {why}"
    if count:
        return counted(count, "solution") + limited + ("" if solutions.searched else " so far")
    if problem.out_of_reach():
        return "No solution: the goal is out of reach"
    if not solutions.searched:
        return "Looking for solutions"
    return f"No solution found{limited}"


def move_to(sandbox: Sandbox, solutions: Solutions, number: int) -> None:
    """Sends every lane to a solution: in a glide if frames are running, or else at once."""
    scene, q = sandbox.scene, solutions.pose(number)
    notes, changed = [], replace(scene, pose=q)
    if any(lane.player.run.solver.uses_pole for lane in sandbox.lanes):
        if scene.pole:
            changed = replace(changed, pole=_pole_for(solutions, q))
        if scene.settings.elbow != "nearest":
            changed = replace(changed, settings=replace(scene.settings, elbow="nearest"))
            notes.append(f"The elbow is now 'nearest': '{scene.settings.elbow}' would choose for itself.")
    if scene.settings.rest_weight and solutions.sampled:
        notes.append("The rig will drift on toward its rest pose. 'rest weight 0' keeps it here.")
    lanes = [Lane(lane.entry, changed, q) for lane in sandbox.lanes]
    for lane, before in zip(lanes, sandbox.lanes):
        lane.trail = before.trail
        if sandbox.frame_seconds and not sandbox.halted:
            lane.glide_from(before.pose)
    sandbox.place(changed, lanes)
    solutions.chosen = number
    for note in notes:
        sandbox.note(note)


def _pole_for(solutions: Solutions, q: Array) -> Vec | None:
    """A pole that points a two-bone limb's elbow as it is in a pose: a little way out from that elbow."""
    problem = solutions.problem
    now = problem.evaluate(q[problem.linkage.dofs])
    shoulder, elbow, wrist = np.vstack([now.frames[:, :3, 3], now.effectors[:, :3, 3]])[:3]
    line, tiny = wrist - shoulder, 1e-9 * problem.scale
    out = elbow - shoulder - line * ((elbow - shoulder) @ line) / max(line @ line, tiny**2)
    if (size := np.linalg.norm(out)) < tiny:
        return solutions.scene.pole
    x, y, z = (elbow + out / size * 0.25 * problem.scale).tolist()
    return x, y, z
