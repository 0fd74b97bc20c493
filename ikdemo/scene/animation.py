"""A scene at a time on its timeline.

Each time is solved from a start that depends on the time alone: the clip's pose, or else a blend of the poses at
the keys on either side. So scrubbing, playing and exporting agree.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..driver.descent import descend
from ..driver.line_search import Patience
from ..driver.run import Run
from ..driver.work import Work
from ..kinematics import motion
from ..kinematics.floating import floating_joints
from ..kinematics.rotations import Array
from ..problem.goals.goal import Goal
from ..problem.goals.loop import Loop
from ..solvers.table import named, refusal
from .clip import Clip, interval, pose_at
from .scene import Scene
from .timeline import goal_ids

_ITERATIONS = 100  # for one frame
_LIMB_ITERATIONS = 20  # before the rest of the body may help


class Solved(NamedTuple):
    """The scene at one time, and whether the goals that act then are all met."""

    scene: Scene
    reached: bool


class _Nearby(Run):
    """A run that keeps to the start's own branch. Trying other starts is slow, and what they find is a jump."""

    def _work(self) -> Work[object]:
        if self.solver.uses_pole or len(self.problem.stack.levels) > 1:
            return super()._work()
        return descend(self.problem, self.solver, self.now.q[None], Patience())


def solved_at(scene: Scene, time: float) -> Solved:
    """The scene with its goals and pose as they are at that time, in seconds."""
    if not scene.animated:
        return Solved(replace(scene, time=time), True)
    timeline = scene.timeline
    goals = tuple(
        timeline.goal_at(name, goal, time) for name, goal in zip(goal_ids(scene.goals), scene.goals)
    )
    if scene.clip is None:
        run = solve_from(scene, goals, _blended_keys(scene, time))
        return Solved(replace(scene, goals=goals, pose=run.q, time=time), run.reached)
    return over_clip(replace(scene, goals=goals, time=time), scene.clip)


def over_clip(scene: Scene, clip: Clip) -> Solved:
    """The scene in the clip's pose at its time, solved for the goals that are laid over it, as they stand."""
    goals, pose, reached = scene.goals, pose_at(clip, scene.rig, scene.time), True
    pose = scene.rig.limits.pull_in(pose) if scene.settings.limits else pose
    if acting := tuple(goal for goal in goals if acts(scene, goal)):
        pose, reached = _laid_over(scene, acting, pose)
    posed = replace(scene, pose=pose)
    followed = tuple(
        goal if acts(scene, goal) else goal.held(goal.frame_in(scene.rig, posed.frames), scene.rig.scale)
        for goal in goals
    )
    return Solved(replace(posed, goals=followed), reached)


def acts(scene: Scene, goal: Goal) -> bool:
    """Whether the timeline solves for a goal. If not, the goal follows the clip."""
    return scene.clip is None or isinstance(goal, Loop) or goal.effector in scene.timeline.overlaid


def solve_from(
    scene: Scene,
    goals: tuple[Goal, ...],
    start: Array,
    locked: frozenset[int] = frozenset(),
    most: int = _ITERATIONS,
    anywhere: bool = False,
) -> Run:
    """A finished run, without the damping and drift that only make sense over frames.

    The solver is auto, whose answers to nearby starts are nearby, as those of fabrik or ccd are not. One that is
    steered by a pole stays. With `anywhere` it may leave the start's branch.
    """
    solver = scene.settings.solver if named(scene.settings.solver).uses_pole else "auto"
    settings = replace(scene.settings, solver=solver, assist=True, damping=False, rest_weight=0.0)
    task = replace(scene, goals=goals, settings=settings, locked=scene.locked | locked, continuous=True)
    if refusal(named(settings.solver), task):
        task = replace(task, settings=replace(settings, solver="auto"))
    run = (Run if anywhere else _Nearby)(task, start)
    run.finish(most)
    return run


def _blended_keys(scene: Scene, time: float) -> Array:
    keys, limits = scene.timeline.keys, scene.rig.limits
    before, after, share = interval(scene.timeline.times, time)
    start = keys[before].pose
    if before == after:
        return start
    limits = limits if scene.settings.limits else limits.without(slice(None))
    return motion.blend(limits, start, limits.nearest_turn(keys[after].pose, start), share)


def _laid_over(scene: Scene, acting: tuple[Goal, ...], pose: Array) -> tuple[Array, bool]:
    """Meets the goals with the joints that carry no other goal; where that fails, with all but a floating base.

    The base moves only for a goal on it, or on the centre of mass.
    """
    tree, base = scene.rig.tree, frozenset(floating_joints(scene.rig))
    if any(goal.whole_rig or goal.effector.joint in base for goal in acting):
        base = frozenset()
    others = {goal.effector.joint for goal in scene.goals if not acts(scene, goal)}
    shared = base.union(*map(tree.ancestry, others))
    if shared != base:
        run = solve_from(scene, acting, pose, shared, _LIMB_ITERATIONS)
        if run.reached:
            return run.q, True
        pose = run.q
    run = solve_from(scene, acting, pose, base)
    return run.q, run.reached


def exceeds_limits(scene: Scene) -> bool:
    """Whether limits that are in force change the clip's poses by more than about a degree."""
    if scene.clip is None or not scene.settings.limits:
        return False
    poses = scene.clip.poses[:: 1 + len(scene.clip.poses) // 200]
    return any(
        np.abs(np.exp(1j * scene.rig.limits.pull_in(q)) - np.exp(1j * q)).max(initial=0) > 0.02 for q in poses
    )
