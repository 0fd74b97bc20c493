"""What several topics' commands have in common."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...errors import IKDemoError
from ...kinematics.joint import Joint, Point
from ...kinematics.rig import Rig
from ...kinematics.rotations import Array
from ...problem.goals.goal import Goal
from ...scene.goal_edits import is_on, loops_last, with_goals
from ...scene.scene import effectors_of
from ..grammar import SWITCH, Declare
from ..state import Sandbox


def shown(*values: object) -> str:
    """Values as a user would type them back."""
    return " ".join(
        ("on" if value else "off")
        if isinstance(value, bool)
        else f"{value + 0.0:.6g}"
        if isinstance(value, float)
        else str(value)
        for value in values
    )


def check_on_link(sandbox: Sandbox) -> None:
    """Refuses to turn or aim the active goal's link, if it has none."""
    if sandbox.base.goals[sandbox.active].whole_rig:
        raise IKDemoError("The centre of mass has no direction. Select another goal first.")


def declare_switch(
    form: Declare, name: str, summary: str, then: Callable[[Sandbox], None] | None = None
) -> None:
    """A command that turns one of the sandbox's switches on or off, and `then` does whatever follows from it."""

    def flip(sandbox: Sandbox, *wanted: bool | None) -> str | None:
        if not wanted:
            return shown(name, name in sandbox.switches)
        on = name not in sandbox.switches if wanted[0] is None else wanted[0]
        sandbox.switches = sandbox.switches | {name} if on else sandbox.switches - {name}
        if then:
            then(sandbox)
        return None

    form(f"{name} [{SWITCH}]", summary, f"{name} on")(flip)


def rebuild(
    sandbox: Sandbox,
    joints: tuple[Joint, ...],
    numbers: dict[int, int] | None = None,
    goals: tuple[Goal, ...] = (),
    fresh: Point | None = None,
) -> None:
    """Gives the rig new joints. `numbers` maps old joints to new, if they differ; each keeps its value.

    `goals` are the new rig's, if they differ. Those on `fresh` are moved to where that point is.
    """
    scene = sandbox.scene
    goals = loops_last(goals) or scene.goals
    rig = replace(scene.rig, joints=joints, tips=effectors_of(goals))
    if rig.character and numbers is None:
        names = {old.name: new.name for old, new in zip(scene.rig.joints, joints) if old.name != new.name}
        rig = replace(rig, character=rig.character.with_names(names))
    if numbers is None and [(j.kind, j.freedom) for j in joints] == [
        (j.kind, j.freedom) for j in scene.rig.joints
    ]:
        sandbox.edit(replace(scene, rig=rig, goals=goals))
    else:
        numbers = numbers or {index: index for index in range(len(scene.rig.joints))}
        rest = None if scene.rest is None else _carried(scene.rest, scene.rig, rig, numbers)
        weights = {
            point._replace(joint=numbers.get(point.joint, -1)): weight
            for point, weight in scene.turn_weights.items()
            if point.joint in numbers or point.joint < 0
        }
        pose = _carried(scene.pose, scene.rig, rig, numbers)
        scene = replace(scene, rig=rig, goals=goals, rest=rest, pose=pose, turn_weights=weights)
        scene = with_goals(scene, (scene.held(goal) if is_on(goal, fresh) else goal for goal in goals))
        sandbox.edit(scene, home=scene)
        sandbox.path = None
    sandbox.unsaved = sandbox.unsaved._replace(present=True)


def _carried(q: Array, old: Rig, new: Rig, numbers: dict[int, int]) -> Array:
    carried = np.zeros(new.tree.dof)
    for was, now in numbers.items():
        if was >= 0 and old.joints[was].kind == new.joints[now].kind:
            size = min(old.joints[was].freedom, new.joints[now].freedom)
            source, target = old.tree.first[was], new.tree.first[now]
            carried[target : target + size] = q[source : source + size]
    return carried
