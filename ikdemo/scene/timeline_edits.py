"""Keeping keys and clips right when the rig or the list of goals is edited."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..errors import listed
from ..kinematics.joint import Point
from ..kinematics.rig import Rig
from ..kinematics.rotations import Array
from .scene import Scene
from .timeline import GoalId, Key, goal_ids


def carried_over(old: Scene, new: Scene) -> tuple[Scene, list[str]]:
    """`new`, an edit of `old`, with keys and clips that fit it; and notes of what was dropped.

    A scene that brings its own timeline or clips, as one from a file or from undo does, keeps them.
    """
    if not (old.timeline.keys or old.timeline.overlaid or old.clips):
        return new, []
    if new.timeline is not old.timeline or new.clips is not old.clips:
        return new, []
    if new.rig is old.rig and goal_ids(new.goals) == goal_ids(old.goals):
        return new, []
    numbers, notes, timeline = _joint_numbers(old.rig, new.rig), [], old.timeline
    carry, lost = _pose_carrier(old.rig, new, numbers)
    if lost and old.clips:
        notes.append(f"The clips no longer move {listed(lost, 4)}. 'undo' brings that back.")
    names = _goal_names(old, new, numbers)
    keyed = {name for key in timeline.keys for name in key.targets}
    dropped = [goal for name, goal in zip(goal_ids(old.goals), old.goals) if name in keyed - set(names)]
    if dropped:
        what = listed(
            [f"the {goal.kind.replace('_', ' ')} of {goal.subject(old.rig)}" for goal in dropped], 4
        )
        notes.append(f"Dropped the keys for {what}. 'undo' brings them back.")
    keys = [
        Key(time, {names[name]: target for name, target in targets.items() if name in names}, carry(pose))
        for time, targets, pose in timeline.keys
    ]
    overlaid = frozenset(now.point for was, now in names.items() if was.point in timeline.overlaid)
    if len(overlaid) < len(timeline.overlaid) and not dropped:
        notes.append("A goal that was laid over the clip has gone. 'undo' brings it back.")
    clips = tuple(replace(clip, poses=carry(clip.poses)) for clip in old.clips)
    return replace(new, timeline=replace(timeline.with_keys(keys), overlaid=overlaid), clips=clips), notes


def _joint_numbers(old: Rig, new: Rig) -> dict[int, int]:
    """The new number of each joint that stays. Only an edit that adds or removes joints renumbers them."""
    if len(old.joints) == len(new.joints):
        return {index: index for index in range(-1, len(old.joints))}
    index = {joint.name: number for number, joint in enumerate(new.joints)}
    return {-1: -1} | {was: index[joint.name] for was, joint in enumerate(old.joints) if joint.name in index}


def _pose_carrier(
    old: Rig, new: Scene, numbers: dict[int, int]
) -> tuple[Callable[[Array], Array], list[str]]:
    """A function from old poses, (..., dof), to new ones, and the names of the joints whose values it drops.

    A joint with no old value stays as it is in the new scene.
    """
    source: list[int] = []
    target: list[int] = []
    lost = []
    for was, joint in enumerate(old.joints):
        now = new.rig.joints[numbers[was]] if was in numbers else None
        if now and (now.kind, now.freedom) == (joint.kind, joint.freedom):
            source += [old.tree.first[was] + k for k in range(joint.freedom)]
            target += [new.rig.tree.first[numbers[was]] + k for k in range(joint.freedom)]
        elif joint.freedom:
            lost.append(joint.name)

    def carry(poses: Array) -> Array:
        if source == target and len(source) == old.tree.dof == new.rig.tree.dof:
            return poses
        carried = np.tile(new.pose, (*poses.shape[:-1], 1))
        carried[..., target] = poses[..., source]
        return carried

    return carry, lost


def _goal_names(old: Scene, new: Scene, numbers: dict[int, int]) -> dict[GoalId, GoalId]:
    """The new name of each goal that stays. Among goals of one kind on one point, the target tells which is which."""
    free, names = dict(zip(goal_ids(new.goals), new.goals)), {}
    for same_target in (True, False):
        for was, goal in zip(goal_ids(old.goals), old.goals):
            if was in names or was.point.joint not in numbers:
                continue
            place = was.kind, Point(numbers[was.point.joint], was.point.end)
            for now, other in free.items():
                if now[:2] == place and (not same_target or np.array_equal(goal.target, other.target)):
                    names[was] = now
                    del free[now]
                    break
    return names
