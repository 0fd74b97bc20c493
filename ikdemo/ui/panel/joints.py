"""The Joints tab: a row with a slider for each number of the pose. Only the rows in view cost anything."""

import math
from functools import lru_cache

import numpy as np
from imgui_bundle import imgui

from ...kinematics.rotations import Array
from ...kinematics.tree import Tree
from ...render import palette
from ...render.camera import Rect
from ...render.text import SMALL
from ..toolkit import paint
from ..toolkit.controls import Controls, short_number
from ..toolkit.paint import Column
from . import joint_editor
from .jogging import giving_way, slider_range, value_at

_ROW = 42
_LIT = palette.mixed(palette.PANEL, palette.YELLOW, 0.07)
_BALL = ("twist", "swing y", "swing z")


@lru_cache(maxsize=1)
def _rows(tree: Tree) -> Array:
    """Each row's joint: first one for each number of the pose, then the mimics and the fixed joints."""
    fixed = np.ones(len(tree.joints), dtype=bool)
    fixed[tree.owner] = fixed[tree.mimics] = False
    return np.concatenate([tree.owner, np.array(tree.mimics, dtype=int), np.flatnonzero(fixed)])


class JointList:
    """Draws the tab."""

    def __init__(self, controls: Controls) -> None:
        self.controls, self.sandbox = controls, controls.screen.sandbox
        self._dragged = (0.0, 0.0)  # the range of the slider that is held, which must not move under it

    def draw(self, column: Column, gap: float) -> None:
        """The list, and below it the selected joint's values."""
        tree, selected = self.sandbox.base.rig.tree, self.sandbox.selected
        owners = _rows(tree)
        room = column.bottom - column.y - 2 * gap - 2 - (joint_editor.HEIGHT if selected else 22)
        height = min(max(room, 2 * _ROW), len(owners) * _ROW)
        at = np.flatnonzero(owners == selected.joint).tolist() if selected else []
        chosen = range(at[0], at[-1] + 1) if at else range(0)
        for index, row in column.listing("joints", height, len(owners), _ROW, chosen):
            self._row(row, index, int(owners[index]))
        column.rule(gap)
        if selected:
            imgui.push_id(selected.joint)  # Or text typed for one joint could go to the next.
            joint_editor.draw(self.controls, column, selected.joint)
            imgui.pop_id()
        else:
            paint.text(column.row(20), "Click a joint's name to edit it", palette.FAINT, SMALL, 0.5)

    def _row(self, row: Rect, dof: int, index: int) -> None:
        tree, selected = self.sandbox.base.rig.tree, self.sandbox.selected
        joint, number = tree.joints[index], index + 1
        part = dof - int(tree.first[index]) if joint.freedom else 0
        name = f"joint.{number}" + (f".{part}" if joint.kind == "ball" else "")
        chosen = selected is not None and selected.joint == index
        if chosen:
            paint.box(row._replace(height=_ROW - 1), _LIT)
        top, below = row._replace(y=row.y + 1, height=19), row._replace(y=row.y + 20, height=19)
        label = paint.inset(top, 0, 26 if joint.freedom else 0)
        tip, command = ("Deselect", "select none") if chosen else ("Select and edit", f"select {number}")
        self.controls.row(f"{name}.select", label, f"{tip} {joint.name}, a {joint.kind} joint.", command)
        label = paint.inset(label, right=2)
        if joint.kind == "ball":
            label = paint.inset(label, 0, paint.text(label, _BALL[part], palette.SOFT, SMALL, 1) + 4)
        used = paint.text(label, str(number), palette.FAINT, SMALL)
        colour = palette.YELLOW if chosen else palette.TEXT if joint.freedom and not part else palette.SOFT
        paint.text(paint.inset(label, max(used + 5, 15), 0), joint.name, colour)
        if joint.freedom:
            self._value(name, below, index, part)
            if not part:
                self._lock(paint.inset(paint.last(top, 26), 0, 4), index)
        elif joint.mimic:
            source, multiplier, offset = joint.mimic
            value = multiplier * float(self.sandbox.scene.pose[tree.first[source]]) + offset
            text = (
                short_number(value) if joint.kind == "slider" else f"{round(math.degrees(value), 1) + 0.0}°"
            )
            paint.text(paint.inset(below, 23), f"follows joint {source + 1}, at {text}", palette.FAINT, SMALL)
        else:
            paint.text(paint.inset(below, 23), "fixed", palette.FAINT, SMALL)

    def _value(self, name: str, row: Rect, index: int, part: int) -> None:
        scene, controls = self.sandbox.scene, self.controls
        rig = scene.rig
        joint, first = rig.joints[index], int(rig.tree.first[index])
        slides = joint.kind == "slider"
        unit = float if slides else math.degrees
        values = [unit(value) for value in scene.pose[first : first + joint.freedom].tolist()]
        value, lower, upper = values[part], -math.inf, math.inf
        if scene.settings.limits:
            lower, upper = unit(rig.limits.lower[first + part]), unit(rig.limits.upper[first + part])
        ends = slider_range(lower, upper, value, 2 * rig.extent if slides else 360.0)
        if controls.holds(f"{name}.slider"):
            ends = self._dragged
        more, follows = giving_way(self.sandbox)

        def turn(typed: str) -> str:
            numbers = (typed if at == part else f"{other:.15g}" for at, other in enumerate(values))
            return f"turn {index + 1} {' '.join(numbers)}{more}"

        usage = f"turn {index + 1} {'TWIST Y Z' if joint.kind == 'ball' else 'LENGTH' if slides else 'DEG'}"
        usage += more
        sign, units = ("", "the rig's units") if slides else ("°", "degrees")
        text = short_number(value) if slides else f"{round(value, 1) + 0.0}°"
        tip = f"Type the joint's value, in {units}. {follows}"
        controls.field(f"{name}.value", paint.inset(paint.last(row, 62), 0, 6), tip, usage, text, turn, SMALL)
        controls.slider(
            f"{name}.slider",
            paint.inset(row, 0, 62),
            f"Move it from {ends[0]:.4g}{sign} to {ends[1]:.4g}{sign}. {follows}",
            usage,
            (value - ends[0]) / (ends[1] - ends[0]) if ends[1] > ends[0] else 0.5,
            lambda share: turn(f"{value_at(share, *ends):.15g}"),
            palette.FAINT if joint.locked else palette.BLUE,
        )
        if controls.holds(f"{name}.slider"):
            self._dragged = ends

    def _lock(self, rect: Rect, index: int) -> None:
        locked = self.sandbox.base.rig.joints[index].locked
        tip = (
            "Locked. Let the solver move it again." if locked else "Lock it, so that the solver leaves it be."
        )
        self.controls.row(f"joint.{index + 1}.lock", rect, tip, f"lock {index + 1} toggle")
        x, y = round(rect.x + rect.width / 2), round(rect.y + rect.height / 2)
        colour, left = (palette.ORANGE, x - 3.5) if locked else (palette.FAINT, x + 1.5)
        shackle = ((0, 0), (0, -4.5), (1.5, -6.5), (4.5, -6.5), (6, -4.5), (6, 0 if locked else -2.5))
        paint.stroke([(left + across, y + down) for across, down in shackle], colour)
        paint.box(Rect(x - 5, y - 1, 10, 8), colour, 1.5)
