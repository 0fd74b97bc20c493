"""The Goals tab: where the tip is, the list of goals, and the active goal's values."""

import math
from collections.abc import Callable
from functools import lru_cache

from imgui_bundle import imgui

from ...kinematics import rotations
from ...kinematics.joint import Point
from ...kinematics.rig import Rig
from ...problem.goals.loop import Loop
from ...problem.goals.table import KINDS
from ...render import palette
from ...render.camera import Rect
from ...render.text import SMALL
from ...sandbox.report import goal_error
from ..toolkit import paint
from ..toolkit.controls import Controls, Option, short_number
from ..toolkit.paint import Column
from . import goal_editor

_ROW = 36


@lru_cache(maxsize=1)
def _points(rig: Rig) -> tuple[list[str], list[str]]:
    """The names of the points that can have a goal, and how a command refers to each by number."""
    points = [
        Point(index, end)
        for index, joint in enumerate(rig.joints)
        for end in ((False, True) if joint.length else (False,))
    ]
    points = [point for point in points if rig.movable(point)]
    return [rig.point_name(p) for p in points], [f"{p.joint + 1}{'.end' * p.end}" for p in points]


def _pick_point(
    controls: Controls, name: str, rect: Rect, shown: Option, tip: Callable[[str], str], start: str
) -> None:
    rig = controls.screen.sandbox.base.rig

    def option(index: int) -> Option:
        labels, words = _points(rig)
        return Option(labels[index], tip(labels[index]), f"{start} {words[index]}")

    controls.choice(name, rect, shown, lambda: _points(rig)[0], option)


def draw(controls: Controls, column: Column, gap: float) -> None:
    """The whole tab. `gap` is the space at each side of a rule, in points."""
    sandbox = controls.screen.sandbox
    _tip(controls, column)
    column.rule(gap)
    count = len(sandbox.base.goals)
    room = column.bottom - column.y - 2 * gap - 30 - goal_editor.HEIGHT
    height, chosen = min(count * _ROW, max(room, 2.5 * _ROW)), range(sandbox.active, sandbox.active + 1)
    for index, row in column.listing("goals", height, count, _ROW, chosen):
        _goal(controls, row._replace(height=_ROW - 1), index)
    column.y += 5
    _adding(controls, paint.inset(column.row(22)))
    column.rule(gap)
    imgui.push_id(sandbox.active)  # Or text typed for one goal could go to the next.
    goal_editor.draw(controls, column)
    imgui.pop_id()


def _tip(controls: Controls, column: Column) -> None:
    scene = controls.screen.sandbox.scene
    point = scene.effectors[0]
    shown = Option(
        scene.rig.point_name(point), "The point of the rig that the first goal pulls.", "tip POINT"
    )
    _pick_point(
        controls, "tip", column.labelled("Tip", 30), shown, lambda name: f"Make {name} the tip.", "tip"
    )
    frame = scene.rig.frame_at(scene.frames, point)
    digits = max(0, 3 - math.floor(math.log10(scene.rig.scale) + 0.5))
    place = [short_number(round(value, digits + 1)) for value in frame[:3, 3].tolist()]
    angles = [f"{round(math.degrees(angle), 1) + 0.0}°" for angle in rotations.to_rpy(frame[:3, :3])]
    for name, values, tip in (
        ("At", place, "Where the tip is now: X, Y and Z, in the rig's units."),
        ("Turned", angles, "How the tip is turned now: roll, pitch and yaw, about the fixed X, Y and Z."),
    ):
        row = paint.inset(column.row(19))
        controls.area(f"tip.{name}", row, tip)
        paint.text(row, name, palette.SOFT)
        for cell, value in zip(paint.cells(paint.inset(row, 50, 0), 3, 2), values):
            paint.text(cell, value, style=SMALL, anchor=1)


def _goal(controls: Controls, row: Rect, index: int) -> None:
    sandbox = controls.screen.sandbox
    scene, number, chosen = sandbox.scene, index + 1, index == sandbox.active
    goal = scene.goals[index]
    link, kind = goal.subject(scene.rig), goal.kind.replace("_", " ")
    loop = isinstance(goal, Loop)
    removable = loop or len(scene.goals) - len(scene.loops) > 1
    face = paint.inset(row, 0, 24 * removable)
    if loop:
        link = " + ".join(map(scene.rig.point_name, goal.points))
        controls.area(f"goal.{number}", face, f"Keeps {link} together, before any other goal.")
    else:
        controls.row(
            f"goal.{number}", face, f"Edit the {kind} goal of {link}.", f"goal select {number}", chosen
        )
    top = paint.inset(face)._replace(y=row.y + 2, height=17)
    soft = palette.TEXT if chosen else palette.SOFT
    indent = max(15, paint.text(top, str(number), palette.TEXT if chosen else palette.FAINT, SMALL) + 5)
    top = paint.inset(top, indent, 0)
    error, reached = goal_error(scene, goal)
    status = ("shut" if loop else "reached") if reached else f"off {error:.3g}{'°' * goal.angular}"
    used = paint.text(top, status, palette.GREEN if reached else palette.YELLOW, SMALL, 1)
    paint.text(paint.inset(top, 0, used + 4), kind)
    below = top._replace(y=top.bottom - 1, height=15)
    used = paint.text(below, f"priority {goal.priority}", soft, SMALL, 1) if goal.priority > 1 else 0
    paint.text(paint.inset(below, 0, used + 4), link, soft, SMALL)
    if removable:
        cross = paint.last(row, 22)
        controls.row(f"goal.{number}.remove", cross, "Remove this goal.", f"goal remove {number}")
        x, y = cross.x + cross.width / 2, cross.y + cross.height / 2
        for down in (4, -4):
            paint.stroke([(x - 4, y - down), (x + 4, y + down)], palette.SOFT)


def _adding(controls: Controls, row: Rect) -> None:
    sandbox = controls.screen.sandbox
    link, kinds = sandbox.base.goals[sandbox.active].subject(sandbox.base.rig), list(KINDS)
    labels = [kind.replace("_", " ") for kind in kinds]

    def option(index: int) -> Option:
        summary = (KINDS[kinds[index]].__doc__ or "Adds a goal of this kind.").strip().splitlines()[0]
        return Option(labels[index], summary, f"goal add {kinds[index]}")

    left, right = paint.cells(row, 2)
    shown = Option("Add goal", f"Ask something more of {link}.", "goal add KIND")
    controls.choice("add", left, shown, lambda: labels, option)
    shown = Option("Add point", "Give another point of the rig a goal, where it is now.", "effector POINT")
    _pick_point(controls, "point", right, shown, lambda name: f"Give {name} a goal.", "effector")
