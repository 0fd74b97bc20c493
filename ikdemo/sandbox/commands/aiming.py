"""Aiming one of the effector's own axes: along a direction, or at a point."""

from numpy.typing import ArrayLike

from ...problem.goals.axis import Axis
from ...problem.goals.directions import NAMED
from ...problem.goals.look_at import LookAt
from ...scene import goal_edits as edits
from ..grammar import topic
from ..state import Sandbox
from .shared import check_on_link, shown

form = topic("Goals")
Aim = Axis | LookAt


def _present(sandbox: Sandbox, kind: type[Aim]) -> tuple[int, Aim] | tuple[None, None]:
    """The active effector's goal of that kind, with its index."""
    index = edits.sibling(sandbox.base.goals, sandbox.active, kind)
    if index is not None and isinstance(goal := sandbox.base.goals[index], Aim):
        return index, goal
    return None, None


def _aim(sandbox: Sandbox, kind: type[Aim], axis: str | None, target: ArrayLike) -> None:
    """Moving the target is like `goal`, and all else is an edit that can be undone."""
    check_on_link(sandbox)
    scene, (index, old) = sandbox.scene, _present(sandbox, kind)
    like = old or scene.goals[edits.main_goal(scene.goals, sandbox.effector)]
    own = axis or (old.axis if old else edits.pointing_axis(scene, sandbox.effector))
    goal = kind(own, target, sandbox.effector, like.weight, like.priority)
    if old and goal.form == old.form:
        sandbox.move_goals(edits.with_goal(scene, index, goal))
    else:
        sandbox.edit(edits.with_goal(scene, index, goal))
    if kind is LookAt and edits.placed_goal(sandbox.base.goals, sandbox.active) == index:
        sandbox.path = None
    if not old and edits.rpy_of(sandbox.base.goals, sandbox.active):
        sandbox.note(
            "This effector has an orientation too, which may work against that. 'orient off' removes it."
        )


def _remove(sandbox: Sandbox, kind: type[Aim]) -> None:
    active, (index, _) = sandbox.base.goals[sandbox.active], _present(sandbox, kind)
    if index is not None:
        sandbox.edit(edits.without_goal(sandbox.scene, index))
        sandbox.activate(active)


def _shown(sandbox: Sandbox, command: str, kind: type[Aim]) -> str:
    _, goal = _present(sandbox, kind)
    if goal is None:
        return shown(command, "off")
    name = next((name for name, axis in NAMED.items() if (axis == goal.axis).all()), None)
    return shown(command, name or f"({shown(*goal.axis.tolist())})", *goal.target.round(12).tolist())


@form(
    "align AXIS X Y Z",
    "Keeps one of the effector's own axes along a world direction, with the spin about it free.",
    "align x 1 1 0",
)
def align(sandbox: Sandbox, axis: str, x: float, y: float, z: float) -> None:
    _aim(sandbox, Axis, axis, (x, y, z))


@form(
    "align X Y Z",
    "The same for the own axis last chosen: at first x on a bone, and z on a robot.",
    "align 0 1 0",
)
def align_again(sandbox: Sandbox, x: float, y: float, z: float) -> None:
    _aim(sandbox, Axis, None, (x, y, z))


@form(
    "align AXIS AXIS",
    "The same along one of the world's axes: 'align z -z' points a tool down.",
    "align x -y",
)
def align_named(sandbox: Sandbox, axis: str, direction: str) -> None:
    _aim(sandbox, Axis, axis, direction)


@form("align off", "Removes the effector's axis goal.")
def no_align(sandbox: Sandbox) -> None:
    _remove(sandbox, Axis)


@form("align", "Prints the own axis and its direction.")
def show_align(sandbox: Sandbox) -> str:
    return _shown(sandbox, "align", Axis)


@form(
    "lookat X Y [Z]",
    "Points the effector at a place, by the own axis last chosen, as 'align' does.",
    "lookat 2 9",
)
def look_again(sandbox: Sandbox, x: float, y: float, z: float = 0.0) -> None:
    _aim(sandbox, LookAt, None, (x, y, z))


@form("lookat AXIS X Y [Z]", "The same by that own axis.", "lookat y 2 9")
def look(sandbox: Sandbox, axis: str, x: float, y: float, z: float = 0.0) -> None:
    _aim(sandbox, LookAt, axis, (x, y, z))


@form("lookat off", "Removes the effector's look-at goal.")
def no_look(sandbox: Sandbox) -> None:
    _remove(sandbox, LookAt)


@form("lookat", "Prints the own axis and the place that it points at.")
def show_look(sandbox: Sandbox) -> str:
    return _shown(sandbox, "lookat", LookAt)
