"""Building a rig of one's own."""

from dataclasses import replace

import numpy as np

from ...errors import IKDemoError, quoted
from ...formats.numerals import is_number
from ...kinematics import editing, vec
from ...kinematics.joint import FREEDOM, Kind, Point
from ...kinematics.reshaping import with_point_at
from ...kinematics.rig import chain, check_length, check_size
from ...kinematics.vec import Vec
from ...problem.goals.goal import MOST_LINKS
from ...scene.goal_edits import is_on, main_goal, renumbered, transferred
from ...scene.loops import joined_to
from ...scene.scene import Scene, View, effectors_of, scene_of
from ..grammar import topic
from ..state import Sandbox
from .joints import of_kinds, update
from .shared import declare_switch, rebuild, shown

form = topic("Building")

declare_switch(form, "build", "Build mode: the solver rests, and each click lays the next bone.")


@form("new", "Starts a rig from one bone, in build mode.")
def new(sandbox: Sandbox) -> None:
    sandbox.open(
        replace(scene_of(chain([1.0]), replace(sandbox.base.settings, rest_weight=0.0)), view=View(span=4.0))
    )
    sandbox.switches = sandbox.switches | {"build"}


@form(
    "select [POINT]",
    "Chooses the joint whose values are shown and that 'remove' removes. 'add' branches off at that "
    "joint, or with .end goes on from its bone.",
    "select 3",
)
def select(sandbox: Sandbox, point: Point | None = None) -> str | None:
    if point is None:
        return shown("select", sandbox.base.rig.point_name(sandbox.selected) if sandbox.selected else "none")
    if point.joint < 0:
        raise IKDemoError("The base has no joint. Choose a link or a joint above it.")
    sandbox.selected = point
    return None


@form("select none", "Chooses nothing; then 'add' and 'remove' work on the last bone.")
def select_nothing(sandbox: Sandbox) -> None:
    sandbox.selected = None


@form("add L [BONE]", "Adds a bone of that length, straight on from the end of another.", "add 1.5")
def add(sandbox: Sandbox, length: float, parent: int | None = None) -> None:
    check_length(length)
    _add(sandbox, sandbox.growing if parent is None else Point(parent, True), (length, 0.0, 0.0))


@form(
    "add to X Y [Z]",
    "Adds a bone from the selected point to that place: on a hinge if the rig stays flat, else on a ball.",
    "add to 9 8",
)
def add_to(sandbox: Sandbox, x: float, y: float, z: float = 0.0) -> None:
    scene = sandbox.scene
    frame = scene.rig.frame_at(scene.frames, Point(_socket(scene, sandbox.growing)[0]))[:3, :3]
    _add(
        sandbox,
        sandbox.growing,
        tuple((vec.sub((x, y, z), scene.position(sandbox.growing)) @ frame).tolist()),
    )


def _socket(scene: Scene, point: Point) -> tuple[int, Vec]:
    """The parent and the offset of a bone that starts at this point."""
    joint = scene.rig.joints[point.joint]
    return (
        (point.joint, (joint.length, 0.0, 0.0))
        if point.end or not joint.length
        else (joint.parent, joint.offset)
    )


def _add(sandbox: Sandbox, point: Point, span: Vec) -> None:
    scene = sandbox.scene
    check_size(len(scene.rig.joints) + 1)
    parent, offset = _socket(scene, point)
    flat = scene.rig.tree.planar and abs(span[2]) <= 1e-9 * vec.norm(span)
    span = (span[0], span[1], 0.0) if flat else span
    joints = editing.with_bone(scene.rig.joints, parent, offset, span, "hinge" if flat else "ball")
    tip = Point(len(joints) - 1, True)
    # The goals of a tip that grew move out to the new tip; a branch gets a goal of its own.
    grew = all(joint.parent != parent for joint in scene.rig.joints)
    old = next((point for point in scene.effectors if grew and point.joint == parent), None)
    goals = [goal for goal in scene.goals if not is_on(goal, old)]
    at = next(
        (index for index, goal in enumerate(scene.goals) if is_on(goal, old)), len(goals) - len(scene.loops)
    )
    if old or len(scene.effectors) < MOST_LINKS:
        goals[at:at] = transferred([goal for goal in scene.goals if is_on(goal, old)], tip)
    rebuild(sandbox, joints, goals=tuple(goals), fresh=tip)
    sandbox.selected, sandbox.active = (
        tip,
        main_goal(goals, goals[min(at, len(goals) - len(scene.loops) - 1)].effector),
    )


@form("remove [BONE]", "Removes a joint and all that hangs on it.", "remove 8")
def remove(sandbox: Sandbox, index: int | None = None) -> None:
    scene = sandbox.scene
    index = sandbox.growing.joint if index is None else index
    joints, numbers = editing.without(scene.rig.joints, index)
    if not joints:
        raise IKDemoError("That would leave no bone at all. Use 'new' or 'chain' to start again.")
    parent = scene.rig.joints[index].parent
    goals = [kept for goal in scene.goals if (kept := renumbered(goal, numbers))]
    lost = [goal for goal in scene.goals if goal.effector.joint not in numbers and goal not in scene.loops]
    fresh = None
    is_leaf = parent >= 0 and all(joint.parent != numbers[parent] for joint in joints)
    is_leaf = is_leaf and not (
        scene.rig.joints[parent].parent < 0 and scene.rig.joints[parent].kind == "fixed"
    )
    if not effectors_of(goals) or (is_leaf and lost):
        moving = (old for old in numbers if scene.rig.movable(Point(old, True)))
        old = parent if is_leaf else max(moving, default=max(numbers))
        stump = Point(numbers[old], scene.rig.joints[old].length > 0)
        if stump not in effectors_of(goals):
            fresh = stump
            goals += transferred([goal for goal in lost if goal.effector == lost[0].effector], stump)
    rebuild(sandbox, joints, numbers, tuple(goals), fresh)
    sandbox.selected = Point(numbers[parent], True) if parent >= 0 else None


@form("length JOINT L", "Changes the length of a joint's bone.", "length 1 2")
def length(sandbox: Sandbox, indices: list[int], value: float) -> None:
    rebuild(sandbox, editing.with_length(sandbox.base.rig.joints, indices, value))


@form(
    "move POINT X Y [Z]",
    "Reshapes the rig so that a joint or a bone's end is at that place, and the others stay where they are.",
    "chain 1 1 1; move 2 1 0.5",
)
def move(sandbox: Sandbox, point: Point, x: float, y: float, z: float = 0.0) -> None:
    if point.joint < 0:
        raise IKDemoError("The base cannot be moved. Choose a link or a joint above it.")
    old = sandbox.scene
    new = old
    for each in joined_to(old, point):
        new = replace(new, rig=replace(new.rig, joints=with_point_at(new.rig, new.frames, each, (x, y, z))))
    goals = []
    for goal in old.goals:  # Each goes with its point, or the solver would pull the rig out of its new shape.
        was, now = (goal.frame_in(scene.rig, scene.frames) for scene in (old, new))
        goals.append(goal if np.allclose(was, now, rtol=0, atol=1e-9) else new.held(goal))
    rebuild(sandbox, new.rig.joints, goals=tuple(goals))


@form(f"type JOINT {'|'.join(FREEDOM)}", "Changes a joint's type. Its limits start afresh.", "type 1 ball")
def kind(sandbox: Sandbox, indices: list[int], word: Kind) -> None:
    rebuild(sandbox, editing.with_kind(sandbox.base.rig.joints, indices, word))


@form(
    "axis JOINT X Y Z",
    "The axis of a hinge or slider, in its own frame, where the bone runs along X.",
    "axis 1 0 1 1",
)
def axis(sandbox: Sandbox, indices: list[int], x: float, y: float, z: float) -> None:
    update(
        sandbox,
        of_kinds(sandbox, indices, "an axis", "hinge", "slider"),
        lambda joint: replace(joint, axis=(x, y, z)),
    )


@form("axis JOINT x|y|z", "The same, for one of the frame's own axes.", "axis 1 y")
def own_axis(sandbox: Sandbox, indices: list[int], word: str) -> None:
    axis(sandbox, indices, *{"x": vec.X, "y": vec.Y, "z": vec.Z}[word])


@form("name BONE NAME", "Names a joint.", "name 9 neck")
def name(sandbox: Sandbox, index: int, text: str) -> None:
    reserved = text.lower() in ("all", "none") or text.lower().endswith(".end") or is_number(text)
    if reserved or not text.isprintable() or len(text) > 100:
        raise IKDemoError(
            f"{quoted(text)} cannot be a name. Use up to 100 printable characters; not a number, all, none or NAME.end."
        )
    update(sandbox, [index], lambda joint: replace(joint, name=text))
