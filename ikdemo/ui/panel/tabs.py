"""The panel's frame: the rig's name, the row of tabs, and the tab that is open."""

import weakref
from typing import TYPE_CHECKING

from imgui_bundle import imgui

from ...kinematics.joint import Point
from ...render import palette
from ...render.camera import Rect
from ...render.text import BODY, SMALL, STRONG, TITLE
from ..toolkit import paint
from ..toolkit.context import region
from ..toolkit.controls import Controls
from . import goals, solver
from .joints import JointList

if TYPE_CHECKING:
    from ..screen import Screen

WIDTH = 232
_TABS = {
    "Solver": ("The method that moves the rig, and its settings.", "solver"),
    "Joints": ("Move, lock and edit each joint.", "joints"),
    "Goals": ("Where the tip is, and what is asked of the rig.", "goals"),
}
_PANELS: "weakref.WeakKeyDictionary[Screen, Panel]" = weakref.WeakKeyDictionary()


def draw(screen: "Screen", area: Rect) -> None:
    """Draws a screen's panel in that area. Call it inside an ImGui frame."""
    if screen not in _PANELS:
        _PANELS[screen] = Panel(weakref.proxy(screen))
    with region("panel", area):
        _PANELS[screen].draw(area)


class Panel:
    """Draws the panel, and remembers which tab is open."""

    def __init__(self, screen: "Screen") -> None:
        self.sandbox, self.controls = screen.sandbox, Controls(screen)
        self.tab = "Solver"
        self._joints = JointList(self.controls)
        self._selected: Point | None = None

    def draw(self, area: Rect) -> None:
        """Selecting a joint turns from the Solver tab to that joint."""
        if self.sandbox.selected not in (None, self._selected) and self.tab == "Solver":
            self.tab = "Joints"
        self._selected = self.sandbox.selected
        gap = min(14.0, max(4.0, 4 + (area.height - 580) / 18))
        column = paint.Column(paint.inset(area)._replace(y=area.y + gap, height=area.height - gap - 4))
        self._title(paint.inset(column.row(26)))
        self._tabs(column.row(28, gap))
        with column.scrolling(self.tab, column.bottom - column.y) as body:
            if self.tab == "Solver":
                solver.draw(self.controls, body, gap)
            elif self.tab == "Joints":
                self._joints.draw(body, gap)
            else:
                goals.draw(self.controls, body, gap)

    def _title(self, row: Rect) -> None:
        rig = self.sandbox.base.rig
        used = paint.text(row, f"{rig.tree.dof:,} DOF", palette.SOFT, SMALL, 1)
        paint.text(paint.inset(row, 0, used + 8), rig.name, style=TITLE)

    def _tabs(self, row: Rect) -> None:
        paint.box(paint.inset(row)._replace(y=row.bottom - 1, height=1), palette.RAISED, 0)
        for (name, (tip, command)), cell in zip(_TABS.items(), paint.cells(paint.inset(row), len(_TABS), 0)):
            if self.controls.area(f"tab.{name}", cell, tip, command):
                self.tab = name
            chosen = name == self.tab
            colour = palette.TEXT if chosen or imgui.is_item_hovered() else palette.SOFT
            paint.text(cell, name, colour, STRONG if chosen else BODY, 0.5)
            if chosen:
                paint.box(cell._replace(y=cell.bottom - 2, height=2), palette.BLUE, 0)
