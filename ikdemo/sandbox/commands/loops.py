"""Closed loops: joining two points, parting them, and anchors on the ground."""

from dataclasses import replace

from ...driver.loops import shut
from ...errors import IKDemoError
from ...kinematics.joint import Joint, Point
from ...kinematics.rig import check_size
from ...problem.goals.loop import Loop
from ...problem.goals.position import Position
from ...scene.goal_edits import is_on, with_goals
from ...scene.loops import can_meet, joined_to, partners, with_pose
from ...scene.scene import Scene, effectors_of
from ..grammar import topic
from ..state import Sandbox
from .building import add_to
from .shared import rebuild

form = topic("Loops")


@form(
    "join [POINT] [POINT]",
    "Closes a loop: keeps two points together, before any other goal. By default they are the point that "
    "the next bone would start from, and the nearest one on another link.",
    "chain 1 1 1 1; join 4.end 2",
)
def join(sandbox: Sandbox, point: Point | None = None, other: Point | None = None) -> None:
    scene, point = sandbox.scene, point or sandbox.growing
    name = scene.rig.point_name
    other = other or next(iter(partners(scene, point)), None)
    if other is None:
        raise IKDemoError(f"There is no point to join {name(point)} to. Add a bone, or an anchor.")
    _check(scene, point, other)
    scene = with_goals(scene, (*scene.goals, Loop(point, other)))
    if (q := shut(scene, scene.pose)) is None:
        sandbox.note(
            f"{name(point)} and {name(other)} are joined, but do not meet. Change a length, or 'part' them."
        )
    else:
        scene = _without_rival(sandbox, _without_rival(sandbox, with_pose(scene, q), point), other)
    _put(sandbox, scene)


def _check(scene: Scene, point: Point, other: Point) -> None:
    rig = scene.rig
    both = f"{rig.point_name(point)} and {rig.point_name(other)}"
    if not can_meet(rig, point, other):
        raise IKDemoError(f"{both} are on one rigid link. Choose points with a joint between them.")
    if rig.place_of(other) in map(rig.place_of, joined_to(scene, point)):
        raise IKDemoError(f"{both} are joined already.")


def _without_rival(sandbox: Sandbox, scene: Scene, point: Point) -> Scene:
    """The scene less the point's position goal, if it is joined to the ground or to a point that has its own."""
    rig, others = scene.rig, joined_to(scene, point)[1:]
    placed = {rig.place_of(goal.effector) for goal in scene.goals if isinstance(goal, Position)}
    goals = [goal for goal in scene.goals if not (isinstance(goal, Position) and is_on(goal, point))]
    if len(goals) == len(scene.goals) or all(
        rig.movable(at) and rig.place_of(at) not in placed for at in others
    ):
        return scene
    if not effectors_of(goals):
        if not rig.movable(before := Point(point.joint)) or before == point:
            return scene
        goals.append(Position(scene.position(before), before))
    left = rig.point_name(effectors_of(goals)[0])
    sandbox.note(f"The loop now holds {rig.point_name(point)}, in place of its goal. The tip is {left}.")
    return with_goals(scene, goals)


def _put(sandbox: Sandbox, scene: Scene) -> None:
    """An edit of the loops is building: it is unsaved work, and `reset` comes back to it."""
    scene = replace(scene, rig=replace(scene.rig, tips=scene.effectors))
    sandbox.edit(scene, home=scene)
    sandbox.unsaved, sandbox.path = sandbox.unsaved._replace(present=True), None


@form(
    "bridge POINT",
    "Adds a bone from the selected point to this one, and joins them there.",
    "chain 1 1; pose 0 90; bridge 1",
)
def bridge(sandbox: Sandbox, point: Point) -> None:
    if sandbox.base.rig.place_of(point) == sandbox.base.rig.place_of(sandbox.growing):
        raise IKDemoError(
            "The bone would start and end at one point. Choose another, or 'select' another start."
        )
    add_to(sandbox, *sandbox.scene.position(point))
    join(sandbox, sandbox.growing, point)


@form("part [POINT]", "Opens the loops at a point, or all loops.", "chain 1 1 1 1; join 4.end 2; part 2")
def part(sandbox: Sandbox, point: Point | None = None) -> None:
    scene, place = sandbox.scene, sandbox.base.rig.place_of
    gone = [loop for loop in scene.loops if point is None or place(point) in map(place, loop.points)]
    if not gone:
        where = f" at {scene.rig.point_name(point)}" if point else ""
        raise IKDemoError(f"There is no loop{where}. 'goals' lists the loops, and 'join' makes one.")
    _put(sandbox, with_goals(scene, (goal for goal in scene.goals if goal not in gone)))


@form(
    "anchor X Y [Z]",
    "Adds a fixed point on the ground and selects it, to build a second root from or to join a point to.",
    "anchor 3 0",
)
def anchor(sandbox: Sandbox, x: float, y: float, z: float = 0.0) -> None:
    rig = sandbox.base.rig
    check_size(len(rig.joints) + 1)
    name = next(f"anchor{n}" for n in range(1, len(rig.points) + 2) if f"anchor{n}" not in rig.points)
    joint = Joint(
        name, kind="fixed", offset=(x, y, z), width=rig.joints[0].width, radius=rig.joints[0].radius
    )
    rebuild(sandbox, (*rig.joints, joint))
    sandbox.selected = Point(len(rig.joints))


@form("anchor", "The same, a little along X from the roots that there are.")
def anchor_beside(sandbox: Sandbox) -> None:
    rig = sandbox.base.rig
    x, y, z = max(joint.offset for joint in rig.joints if joint.parent < 0)
    anchor(sandbox, x + 0.5 * rig.extent, y, z)
