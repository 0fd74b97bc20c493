"""Obstacles: adding, listing, moving, resizing and removing them.

An obstacle's first argument is its place, and its second, if it has one, its size.
"""

from dataclasses import replace

import numpy as np

from ...errors import IKDemoError, counted
from ...problem.constraints.obstacles import MOST_OBSTACLES, OBSTACLES, Obstacle
from ...scene.obstacle_edits import pushed, suggested, with_obstacle
from ..grammar import topic
from ..state import Sandbox
from .shared import shown

form = topic("Obstacles")


def _set(sandbox: Sandbox, obstacles: tuple[Obstacle, ...]) -> None:
    sandbox.edit(replace(sandbox.scene, obstacles=obstacles))
    sandbox.unsaved = sandbox.unsaved._replace(present=True)


def _index(sandbox: Sandbox, number: int) -> int:
    total = len(sandbox.base.obstacles)
    if not 1 <= number <= total:
        fix = "'obstacle' lists them" if total else "'obstacle add sphere' makes one"
        raise IKDemoError(f"There is no obstacle {number}: the scene has {total}. {fix}.")
    return number - 1


def _change(sandbox: Sandbox, number: int, argument: int, numbers: list[float]) -> None:
    """Sets one argument. A vector that is given two numbers keeps its third; a size may be one for all three."""
    index = _index(sandbox, number)
    old = sandbox.base.obstacles[index]
    if argument >= len(old.arguments()):
        raise IKDemoError(f"A {old.kind} has no size. 'obstacle move {number} HEIGHT' moves it.")
    name, value = list(old.arguments().items())[argument]
    counts, wanted = ((2, 3), "2 or 3 numbers") if np.ndim(value) else ((1,), "one number")
    if len(numbers) not in counts and not (argument and len(numbers) == 1):
        raise IKDemoError(f"A {old.kind}'s {name} is {wanted}; got {len(numbers)}.")
    new = old.changed(**{name: numbers[0] if len(numbers) == 1 else (*numbers, *value[len(numbers) :])})
    lanes = [] if sandbox.halted else sandbox.lanes
    dragged = sandbox.history.gesture is not None  # The mouse does not force it into any rig.
    ends = []
    for lane in lanes:
        ends.append(pushed(lane.player.run.task, lane.pose, index, new, dragged))
        new = ends[-1][1]
    poses = [
        q if end == new else pushed(lane.player.run.task, lane.pose, index, new, False)[0]
        for lane, (q, end) in zip(lanes, ends)
    ]
    _set(sandbox, with_obstacle(sandbox.base, index, new))
    for lane, q in zip(sandbox.lanes, poses):
        if not np.array_equal(q, lane.pose):
            lane.player.place(lane.player.run.task, q)
        lane.player.recount()


@form("obstacle", "Lists the obstacles, by number.")
def listing(sandbox: Sandbox) -> str:
    lines = [
        "  ".join(
            [f"{number} {each.kind}"]
            + [shown(name, *np.ravel(value).tolist()) for name, value in each.arguments().items()]
        )
        for number, each in enumerate(sandbox.base.obstacles, 1)
    ]
    return "\n".join(lines) or "There are no obstacles. 'obstacle add sphere' makes one."


@form(
    f"obstacle add {'|'.join(OBSTACLES)} [X...]",
    "Adds something to keep clear of: a sphere's centre and radius, a box's centre and widths, or a floor's height. "
    "Z may be left out. With no numbers it goes beside the rig.",
    "obstacle add sphere 4 6 1",
)
def add(sandbox: Sandbox, kind: str, numbers: list[float] | None = None) -> None:
    scene = sandbox.scene
    if len(scene.obstacles) >= MOST_OBSTACLES:
        raise IKDemoError(f"A scene has at most {MOST_OBSTACLES} obstacles. 'obstacle remove N' makes room.")
    obstacle = suggested(scene, kind)
    if numbers is not None:
        arguments = obstacle.arguments()
        layouts = [[width if np.ndim(value) else 1 for value in arguments.values()] for width in (2, 3)]
        by_count = {sum(layout): layout for layout in layouts}
        if len(numbers) not in by_count:
            wanted = f"{min(by_count)} or " * (len(by_count) > 1) + counted(max(by_count), "number")
            raise IKDemoError(f"A {kind} takes {wanted}, its {' and '.join(arguments)}; got {len(numbers)}.")
        parts = np.split(np.array(numbers), np.cumsum(by_count[len(numbers)])[:-1])
        obstacle = obstacle.changed(**{name: part.squeeze() for name, part in zip(arguments, parts)})
    _set(sandbox, (*scene.obstacles, obstacle))


@form(
    "obstacle move N X...",
    "Moves an obstacle's centre, or a floor's height. It goes in a straight line, and pushes the rig aside.",
    "obstacle add sphere; obstacle move 1 4 3",
)
def move(sandbox: Sandbox, number: int, numbers: list[float]) -> None:
    _change(sandbox, number, 0, numbers)


@form(
    "obstacle size N L...",
    "Sets a sphere's radius, or a box's widths.",
    "obstacle add box; obstacle size 1 2 1",
)
def size(sandbox: Sandbox, number: int, numbers: list[float]) -> None:
    _change(sandbox, number, 1, numbers)


@form(
    "obstacle remove [N]", "Removes an obstacle; by default the newest.", "obstacle add box; obstacle remove"
)
def remove(sandbox: Sandbox, number: int | None = None) -> None:
    obstacles = sandbox.base.obstacles
    index = _index(sandbox, max(len(obstacles), 1) if number is None else number)
    _set(sandbox, obstacles[:index] + obstacles[index + 1 :])


@form("obstacle clear", "Removes every obstacle.")
def clear(sandbox: Sandbox) -> None:
    if sandbox.base.obstacles:
        _set(sandbox, ())
