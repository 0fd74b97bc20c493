"""Each joint's limits, damping width and lock."""

import math
from collections.abc import Callable
from dataclasses import replace

from ...driver.loops import driven
from ...errors import IKDemoError
from ...kinematics.joint import Joint
from ...kinematics.rotations import Array
from ...scene.loops import with_pose
from ..grammar import SWITCH, topic
from ..state import Sandbox
from .shared import rebuild, shown

form = topic("Joints")


def update(sandbox: Sandbox, indices: list[int], change: Callable[[Joint], Joint]) -> None:
    """Changes some joints, as an edit that can be undone."""
    chosen = set(indices)
    rebuild(
        sandbox,
        tuple(
            change(joint) if index in chosen else joint for index, joint in enumerate(sandbox.base.rig.joints)
        ),
    )


def of_kinds(sandbox: Sandbox, indices: list[int], what: str, *kinds: str) -> list[int]:
    """Those of the joints that can have `what`; an error if none can."""
    joints = sandbox.base.rig.joints
    able = [index for index in indices if joints[index].kind in kinds and not joints[index].mimic]
    if not able:
        joint = joints[indices[0]]
        kind = "a mimic" if joint.mimic else f"of type {joint.kind}"
        whose = (
            f"Joint {indices[0] + 1} ({joint.name}) is {kind}" if len(indices) == 1 else "This rig has none"
        )
        raise IKDemoError(f"Only a {' or '.join(kinds)} has {what}. {whose}.")
    return able


def _limits(joint: Joint) -> str:
    unit = float if joint.kind == "slider" else math.degrees
    parts = [shown(*map(unit, joint.limits))] if joint.limits else []
    parts += [] if joint.cone is None else [shown("cone", math.degrees(joint.cone))]
    return ", ".join(parts) or "off"


@form(
    "limit JOINT MIN MAX",
    "The range of a hinge, of a ball's twist, or (in lengths) of a slider. It may cross ±180°. With "
    "'all', sliders are left alone. An end with no stop is -inf or inf.",
    "limit 2 -45 45",
)
def limit(sandbox: Sandbox, indices: list[int], least: float, most: float) -> None:
    if least > most:
        raise IKDemoError(
            f"The minimum {least:g} is above the maximum {most:g}. Swap them; to cross 180°, write 135 225."
        )
    kinds = ("hinge", "ball", "slider") if len(indices) == 1 else ("hinge", "ball")
    chosen = of_kinds(sandbox, indices, "a range", *kinds)

    def limited(joint: Joint) -> Joint:
        unit = float if joint.kind == "slider" else math.radians
        free = (least, most) == (-math.inf, math.inf)
        return replace(joint, limits=None if free else (unit(least), unit(most)))

    update(sandbox, chosen, limited)
    _tell_of_mimics(sandbox, chosen)


def _tell_of_mimics(sandbox: Sandbox, indices: list[int]) -> None:
    """Says so if these joints have less room than they were just given."""
    rig = sandbox.base.rig
    for index in sorted({joint.mimic.source for joint in rig.joints if joint.mimic} & set(indices)):
        joint, dof = rig.joints[index], rig.tree.first[index]
        held = float(rig.limits.lower[dof]), float(rig.limits.upper[dof])
        if held != (joint.limits or (-math.inf, math.inf)):
            sandbox.note(
                f"The limits of the joints that mimic {joint.name} keep it within "
                f"{_limits(replace(joint, limits=held))}. 'limit JOINT off' removes theirs."
            )


@form(
    "limit JOINT cone DEG",
    "How far a ball may swing from its rest direction.",
    "load tentacle; limit all cone 30",
)
def cone(sandbox: Sandbox, indices: list[int], angle: float) -> None:
    update(
        sandbox,
        of_kinds(sandbox, indices, "a cone", "ball"),
        lambda joint: replace(joint, cone=math.radians(angle)),
    )


@form("limit JOINT off", "Removes a joint's limits.", "limit all off")
def unlimit(sandbox: Sandbox, indices: list[int]) -> None:
    update(sandbox, indices, lambda joint: replace(joint, limits=None, cone=None))
    _tell_of_mimics(sandbox, indices)


@form("limit [JOINT]", "Prints limits.", "limit 2")
def show_limits(sandbox: Sandbox, indices: list[int] | None = None) -> str:
    joints = sandbox.base.rig.joints
    return "\n".join(f"limit {index + 1} {_limits(joints[index])}" for index in indices or range(len(joints)))


@form(
    "damping width [DEG] [JOINT]",
    "The most that a joint turns in one iteration while damping is on. A slider moves that many radians "
    "times the reach.",
    "damping width 5 all",
)
def width(sandbox: Sandbox, angle: float | None = None, indices: list[int] | None = None) -> str | None:
    joints = sandbox.base.rig.joints
    if angle is None:
        widths = [math.degrees(joint.width) for joint in joints]
        return shown("damping width", *(widths if len(set(widths)) > 1 else widths[:1]))
    if not 0 < angle <= 180:
        raise IKDemoError(f"A damping width must be above 0° and at most 180°; got {angle:g}.")
    unsaved = sandbox.unsaved
    update(
        sandbox, indices or list(range(len(joints))), lambda joint: replace(joint, width=math.radians(angle))
    )
    sandbox.unsaved = unsaved  # Tuning is not building.
    return None


@form(f"lock JOINT [{SWITCH}]", "Keeps a joint as it is, whatever the goal.", "lock 1")
def lock(sandbox: Sandbox, indices: list[int], wanted: bool | None = True) -> None:
    update(
        sandbox, indices, lambda joint: replace(joint, locked=not joint.locked if wanted is None else wanted)
    )


@form(
    "turn BONE A...",
    "Sets one joint by hand (a ball takes three numbers). The goals that it carries go with it, and loops stay shut.",
    "turn 1 45",
)
def turn(sandbox: Sandbox, index: int, numbers: list[float]) -> None:
    scene = sandbox.scene
    tree, joint = (
        scene.rig.tree,
        scene.rig.joints[of_kinds(sandbox, [index], "a value", "hinge", "ball", "slider")[0]],
    )
    if len(numbers) != joint.freedom:
        raise IKDemoError(f"A {joint.kind} takes {joint.freedom} number(s), but got {len(numbers)}.")
    q = scene.pose.copy()
    q[tree.owner == index] = (
        numbers if joint.kind == "slider" else [math.radians(number) for number in numbers]
    )
    q = scene.rig.limits.pull_in(q) if scene.settings.limits else q
    if scene.loops:
        _drive(sandbox, index, q)
        return
    scene = replace(scene, pose=q)
    carried = [
        scene.held(goal) if index in tree.ancestry(goal.effector.joint) else goal for goal in scene.goals
    ]
    sandbox.change(replace(scene, goals=tuple(carried)))
    sandbox.path = None


def _drive(sandbox: Sandbox, index: int, wanted: Array) -> None:
    """`turn` for a rig with loops, where any joint and so any goal may have to go along."""
    old = sandbox.scene
    q, arrived = driven(old, old.pose, index, wanted)
    sandbox.change(with_pose(old, q))
    sandbox.path = None
    if not arrived:
        sandbox.note(f"The loop lets {old.rig.joints[index].name} go no further. 'part' opens it.")


def describe(sandbox: Sandbox, index: int) -> dict[str, str]:
    """A joint's values, as text."""
    scene = sandbox.scene
    tree, joint = scene.rig.tree, scene.rig.joints[index]
    value = tree.to_degrees(scene.pose)[tree.first[index] :][: joint.freedom]
    return {
        "name": joint.name,
        "type": " ".join([joint.kind, *(["locked"] * joint.locked), *(["mimic"] * bool(joint.mimic))]),
        "value": " ".join(f"{round(number, 3 if joint.kind == 'slider' else 1) + 0.0:g}" for number in value)
        or "-",
        "limits": _limits(joint),
        "length": shown(joint.length),
        "width": shown(math.degrees(joint.width)),
        "axis": " ".join(f"{part + 0.0:.3g}" for part in joint.axis)
        if joint.kind in ("hinge", "slider")
        else "-",
        "parent": str(joint.parent + 1) if joint.parent >= 0 else "-",
    }


@form("joints", "Lists the joints, with their numbers and values.")
def list_joints(sandbox: Sandbox) -> str:
    rows = [
        {"#": str(index + 1)} | describe(sandbox, index)
        for index in range(min(len(sandbox.base.rig.joints), 500))
    ]
    table = [list(rows[0]), *(list(row.values()) for row in rows)]
    widths = [max(map(len, column)) for column in zip(*table)]
    more = [f"... and {left:,} more"] if (left := len(sandbox.base.rig.joints) - len(rows)) else []
    return "\n".join(["  ".join(map(str.ljust, row, widths)).rstrip() for row in table] + more)
