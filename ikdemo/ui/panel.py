"""The panel at the side. Drawing it lays out its widgets, each of which turns a click into a command."""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from ..problem.settings import MODES
from ..problem.task import Task
from ..render import palette
from ..render.camera import Rect
from ..render.canvas import Canvas
from ..render.text import BODY, SMALL, STRONG, TITLE
from ..sandbox.lanes import Lane
from ..sandbox.state import Sandbox
from ..solvers.table import SOLVERS, refusal

WIDTH = 232
_MARGIN = 16
_DECADES = (-5, 2)  # of lambda; the left end of its slider is 0
_WIDEST = 90  # degrees


class Widget(NamedTuple):
    rect: Rect
    command: Callable[[float], str]  # from how far across it the mouse is
    slides: bool = False


@lru_cache(maxsize=4)
def _refused(task: Task) -> frozenset[str]:
    return frozenset(name for name, solver in SOLVERS.items() if refusal(solver, task))


def error_text(lane: Lane) -> str:
    distance, angle = lane.error
    turned = any(goal.angular for goal in lane.player.run.task.goals)
    return f"{distance:.3g}, {math.degrees(angle):.1f}°" if turned else f"{distance:.3g}"


def time_text(seconds: float) -> str:
    return f"{seconds * 1000:.1f} ms" if seconds < 1 else f"{seconds:.1f} s"


class Panel:
    """One drawing of the panel, from the top down."""

    def __init__(self, canvas: Canvas, sandbox: Sandbox, area: Rect, mouse: tuple[float, float]) -> None:
        self.canvas, self.sandbox, self.mouse = canvas, sandbox, mouse
        self.left, self.right, self.y = area.x + _MARGIN, area.right - _MARGIN, area.y + 24.0
        self.gap = min(18.0, 7 + (area.height - 600) / 10)
        self.widgets: list[Widget] = []
        canvas.clip(area)
        canvas.clear(palette.PANEL)
        self._title()
        self._readings()
        self._solvers()
        settings = sandbox.base.settings
        for name, on in (
            ("Damping", settings.damping),
            ("Limits", settings.limits),
            ("Assist", settings.assist),
        ):
            self._toggle(name, on)
        self._modes()
        self._sliders()

    def _row(self, height: float) -> Rect:
        self.y += height
        return Rect(self.left - 8, self.y - height, self.right - self.left + 16, height)

    def _button(self, rect: Rect, command: str, chosen: bool = False) -> None:
        self.widgets.append(Widget(rect, lambda _: command))
        if chosen or rect.holds(*self.mouse):
            self.canvas.box(
                rect, palette.mixed(palette.RAISED, palette.BLUE, 0.55) if chosen else palette.RAISED, 5
            )

    def _title(self) -> None:
        canvas, rig = self.canvas, self.sandbox.base.rig
        end = canvas.text(f"{rig.tree.dof:,} DOF", self.right, self.y + 1, palette.SOFT, SMALL, 1.0)
        canvas.text(
            canvas.shortened(rig.name, end - self.left - 72, TITLE), self.left, self.y, palette.TEXT, TITLE
        )
        self.y += 12 + self.gap / 2

    def _readings(self) -> None:
        lane = self.sandbox.lanes[0]
        status = lane.status.replace("_", " ")
        halted = "building" if "build" in self.sandbox.switches else "paused" if self.sandbox.halted else ""
        readings = (
            ("Status", status if not halted else halted if status == "running" else f"{halted}, {status}"),
            ("Error", error_text(lane)),
            ("Iterations", f"{lane.iterations:,}"),
            ("Solve time", time_text(lane.player.seconds)),
        )
        for name, value in readings:
            y = self._row(19).y + 10
            self.canvas.text(name, self.left, y, palette.SOFT)
            self.canvas.text(
                value,
                self.right,
                y,
                palette.STATUS[lane.status] if name == "Status" else palette.TEXT,
                anchor=1.0,
            )
        self._rule()

    def _rule(self) -> None:
        self.canvas.box(Rect(self.left, round(self.y + self.gap), self.right - self.left, 1), palette.RAISED)
        self.y += 2 * self.gap

    def _solvers(self) -> None:
        refused = _refused(self.sandbox.lanes[0].player.run.task)
        running = {lane.player.run.solver.name for lane in self.sandbox.lanes}
        for digit, (name, solver) in enumerate(SOLVERS.items(), 1):
            rect, chosen = self._row(21 + round(self.gap / 6)), name in running
            self._button(rect._replace(height=rect.height - 1), f"solver {name}", chosen)
            y, colour = rect.y + rect.height / 2 - 0.5, palette.FAINT if name in refused else palette.TEXT
            self.canvas.text(str(digit), self.left, y, palette.TEXT if chosen else palette.FAINT, SMALL)
            end = self.canvas.text(name, self.left + 15, y, colour, STRONG if chosen else BODY)
            title = self.canvas.shortened(
                "not for this rig" if name in refused else solver.title, self.right - end - 6, SMALL
            )
            self.canvas.text(title, self.right, y, palette.TEXT if chosen else palette.FAINT, SMALL, 1.0)
        self._rule()

    def _toggle(self, name: str, on: bool) -> None:
        canvas, rect = self.canvas, self._row(24)
        y = rect.y + 12
        self._button(rect, f"{name.lower()} toggle")
        canvas.text(name[0], self.left, y, palette.FAINT, SMALL)
        canvas.text(name, self.left + 15, y, palette.TEXT)
        canvas.text("on" if on else "off", self.right - 38, y, palette.SOFT, SMALL, 1.0)
        canvas.box(Rect(self.right - 30, y - 8, 30, 16), palette.BLUE if on else palette.AXIS, 8)
        canvas.ring((self.right - (8 if on else 22), y), 6, palette.TEXT if on else palette.SOFT)

    def _modes(self) -> None:
        self.y += self.gap
        row = self._row(24)
        self.canvas.box(row, palette.BACKGROUND, 5)
        for index, mode in enumerate(MODES):
            rect = Rect(row.x + index * row.width / 3, row.y, row.width / 3, row.height)
            chosen = mode == self.sandbox.base.settings.mode
            self._button(rect, f"mode {mode}", chosen)
            self.canvas.text(
                mode,
                rect.x + rect.width / 2,
                rect.y + 12,
                palette.TEXT if chosen else palette.SOFT,
                SMALL,
                0.5,
            )
        self._rule()

    def _sliders(self) -> None:
        (low, high), lam = _DECADES, self.sandbox.base.settings.lam

        def set_lambda(share: float) -> str:
            return f"lambda {10 ** (low + share * (high - low)) if share > 0 else 0:.2g}"

        self._slider(
            "Lambda (dls)", f"{lam:.3g}", (math.log10(lam) - low) / (high - low) if lam else 0, set_lambda
        )
        joints, selected = self.sandbox.base.rig.joints, self.sandbox.selected
        widths = self.sandbox.lanes[0].player.run.problem.linkage.widths
        width = math.degrees(joints[selected.joint].width if selected else widths.max())
        which = f" {selected.joint + 1}" if selected else ""

        def set_width(share: float) -> str:
            return f"damping width {max(0.1, _WIDEST * share**2):.2g}{which}"

        name = f"Width of joint{which}" if selected else "Damping width"
        mixed = "≤ " if not selected and widths.min() != widths.max() else ""
        self._slider(name, f"{mixed}{width:.3g}°", math.sqrt(width / _WIDEST), set_width)

    def _slider(self, name: str, value: str, share: float, command: Callable[[float], str]) -> None:
        canvas, rect = self.canvas, self._row(38 + self.gap / 2)
        y, width = round(rect.y + 28), self.right - self.left
        filled = width * min(max(share, 0), 1)
        canvas.text(name, self.left, rect.y + 9, palette.SOFT)
        canvas.text(value, self.right, rect.y + 9, palette.TEXT, anchor=1.0)
        canvas.box(Rect(self.left, y - 2, width, 4), palette.AXIS, 2)
        canvas.box(Rect(self.left, y - 2, filled, 4), palette.BLUE, 2)
        canvas.ring((self.left + filled, y), 6.5, palette.TEXT)
        self.widgets.append(Widget(Rect(self.left, y - 11, width, 22), command, slides=True))
