"""The plot of each joint along a solved path, laid out as boxes, lines and words. It needs no OpenGL.

The window and the PNG both draw this. Sizes are in points, from the top left.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..analysis.following import SolvedPath
from ..errors import counted
from ..kinematics.rotations import Array
from . import palette
from .camera import Rect
from .palette import Colour
from .path_faults import Fault, faults
from .thinning import bands, envelope
from .ticks import label, round_step, ticks

MARGINS = 52  # the height of the legend and the axis together
LEAST_STRIP, LEAST_COLUMN = 27, 330
_DIM = palette.mixed(palette.FAINT, palette.SOFT, 0.5)
_TOP, _VALUES = 30, 46
_NEAR = 5  # A limit further off than this many times the joint's travel would flatten its curve.


class Words(NamedTuple):
    """One line, centred on y. `anchor` is the share of it that lies left of x."""

    text: str
    x: float
    y: float
    colour: Colour = palette.SOFT
    anchor: float = 0.0


class PathPlot:
    """A strip for each number of the pose, in as many columns as are needed; `measure` gives a text's width.

    If not all fit, those with a fault come first, and then those that move most.
    """

    def __init__(
        self, solved: SolvedPath, area: Rect, measure: Callable[[str], float], least: float = LEAST_STRIP
    ) -> None:
        self.solved, self.area, self._measure = solved, area, measure
        self.boxes: list[tuple[Rect, Colour]] = []
        self.lines: list[tuple[Array, Colour, float]] = []  # (n, 2, 2), with their colour and width
        self.words: list[Words] = []
        self.columns: list[Rect] = []  # round the strips of each
        self._faults, count, times = faults(solved), len(solved.path.q), solved.times
        self._along: Array = np.arange(1.0, count + 1)
        self._timed = False
        if times is not None and times[-1] > times[0] and (np.diff(times) >= 0).all():
            self._timed, self._along = True, times
        self._ends = (self._along[0], self._along[-1]) if count > 1 else (0.5, 1.5)
        self._shares = (self._along - self._ends[0]) / (self._ends[1] - self._ends[0])
        most = max(1, int((area.height - MARGINS) // least))
        self.dofs = self._chosen(most * max(1, int(area.width // LEAST_COLUMN)))
        across = max(1, math.ceil(len(self.dofs) / most))
        down, width = math.ceil(len(self.dofs) / across), (area.width - 8) / across
        names = solved.rig.dof_names
        texts = [text for dof in self.dofs for text in (names[dof], self._limit_words(dof))]
        gutter = min(max(map(measure, texts), default=0.0), 0.3 * width, 170) + 12
        for index in range(across if down else 0):
            dofs, left = self.dofs[index * down : (index + 1) * down], area.x + index * width
            pitch, x = (area.height - MARGINS) / down, round(left + gutter + _VALUES)
            column = Rect(x, area.y + _TOP, max(round(left + width - 10 - x), 10), pitch * len(dofs))
            gap = min(10, pitch / 7)
            for place, dof in enumerate(dofs):
                strip = column._replace(y=round(column.y + place * pitch), height=max(round(pitch - gap), 4))
                self._add_name(names[dof], self._limit_words(dof), left + 10, strip, gutter - 11)
                self._add_strip(dof, strip)
            self.columns.append(column._replace(height=column.height - gap))
            self._add_axis(self.columns[-1])
        self.legend_left = self._add_legend()

    def x_of(self, row: int, column: Rect) -> float:
        """Where a row, from 0, lies in a column."""
        return float(column.x + self._shares[row] * column.width)

    def row_at(self, x: float, column: Rect) -> int:
        """The nearest row, from 0; one with a fault, if it is within two points, so that it can be hit."""
        away = np.abs(column.x + self._shares * column.width - x)
        for fault in reversed(self._faults):
            if away[row := int(fault.rows[away[fault.rows].argmin()])] <= 2:
                return row
        return int(away.argmin())

    def heading(self, row: int | None = None) -> str:
        """The words for the top left: of that row, or of the whole path. They are cut to leave the legend room."""
        path, count = self.solved.path, len(self._along)
        parts = [counted(count, "row") if row is None else f"Row {row + 1:,} of {count:,}"]
        if row is not None and path.status[row] != "reached":
            parts[0] += ", missed"
        if len(self.dofs) < path.q.shape[1]:
            parts.append(f"{len(self.dofs)} of {path.q.shape[1]:,} joints")
        if row is None:
            parts.insert(0, self.solved.rig.name)
        elif self._timed:
            parts.append(f"{self._along[row]:,.2f} s")
        room = self.legend_left - self.area.x - 20
        while len(parts) > 2 and row is not None and self._measure(" · ".join(parts)) > room:
            parts.pop()
        return self._cut(" · ".join(parts), room)

    def _chosen(self, most: int) -> list[int]:
        rig, q = self.solved.rig, self.solved.path.q
        travel = np.ptp(q, axis=0) / np.where(rig.tree.slides, rig.scale, 1.0)
        blamed = np.zeros(q.shape[1], dtype=bool)
        for fault in self._faults:
            if fault.joints is not None:
                blamed |= np.isin(rig.tree.owner, self._leaders(fault.joints))
        return sorted(np.lexsort((-travel, ~blamed))[:most].tolist())

    def _leaders(self, joints: Array) -> Array:
        """A mimic has no strip, so its faults go to the joint that it follows."""
        every = self.solved.rig.joints
        leaders = np.arange(len(every))
        for index in range(len(every)):
            while mimic := every[leaders[index]].mimic:
                leaders[index] = mimic.source
        found: Array = leaders[joints]
        return found

    def _scale(self, dof: int) -> tuple[float, str, float, float]:
        """The factor from the pose to what is shown, the unit, and the limits as shown."""
        rig = self.solved.rig
        factor, unit = (1.0, "") if rig.tree.slides[dof] else (math.degrees(1), "°")
        return factor, unit, factor * rig.limits.lower[dof], factor * rig.limits.upper[dof]

    def _limit_words(self, dof: int) -> str:
        _, unit, lower, upper = self._scale(dof)
        low, high = (f"{stop + 0.0:.4g}{unit}".replace("-", "−") for stop in (lower, upper))
        if math.isfinite(lower):
            return f"{low} to {high}" if math.isfinite(upper) else f"from {low}"
        if math.isfinite(upper):
            return f"up to {high}"
        cone = self.solved.rig.joints[self.solved.rig.tree.owner[dof]].cone
        swings = cone is not None and not self.solved.rig.dof_names[dof].endswith(".twist")
        return f"cone {math.degrees(cone or 0):.4g}°" if swings else "no limits"

    def _cut(self, text: str, width: float) -> str:
        """Names of joints often differ only at one end, so the middle goes."""
        cut, keep = text, min(len(text), 160) // 2
        while keep > 1 and self._measure(cut) > width:
            keep -= 1
            cut = f"{text[:keep]}…{text[-keep:]}"
        return cut

    def _add_name(self, name: str, limits: str, x: float, strip: Rect, width: float) -> None:
        middle, half = strip.y + strip.height / 2, 6 if strip.height < 30 else 7.5
        self.words.append(Words(self._cut(name, width), x, middle - half, palette.TEXT))
        self.words.append(Words(self._cut(limits, width), x, middle + half, _DIM))

    def _add_strip(self, dof: int, strip: Rect) -> None:
        rig, (factor, unit, lower, upper) = self.solved.rig, self._scale(dof)
        values = self.solved.path.q[:, dof] * factor
        low, high = float(values.min()), float(values.max())
        least = 10.0 if unit else 0.02 * rig.scale
        near, spare = _NEAR * max(high - low, least), max(0.0, least - (high - low)) / 2
        stops = [stop for stop in (lower, upper) if low - near <= stop <= high + near]
        bottom, top = (
            min([max(low - spare, lower), low, *stops]),
            max([min(high + spare, upper), high, *stops]),
        )
        if top - bottom < 1e-6 * least:
            bottom, top = bottom - least / 2, top + least / 2
        inset = min(7.0, strip.height / 8)
        zoom = (strip.height - 2 * inset) / (top - bottom)
        self.boxes.append((strip, palette.INK))
        for value, y in ((top, strip.y + max(inset, 5)), (bottom, strip.bottom - max(inset, 5))):
            text = label(value, (top - bottom) / 10) + unit
            text = text if len(text) < 8 else f"{value:.2g}{unit}"
            self.words.append(Words(text, strip.x - 5, y, palette.SOFT, 1.0))
        for stop in stops:
            self._add_dashes(strip.x, strip.right, strip.bottom - inset - (stop - bottom) * zoom)
        xs, ys = strip.x + self._shares * strip.width, strip.bottom - inset - (values - bottom) * zoom
        curve = np.stack([xs, ys], axis=1)
        self.lines.append((envelope(curve), palette.SKY, 1.5 if len(curve) > 1 else 6.0))
        for fault in self._faults:
            self._add_fault(fault, int(rig.tree.owner[dof]), curve, strip)

    def _add_fault(self, fault: Fault, joint: int, curve: Array, strip: Rect) -> None:
        if fault.joints is None:
            rows, xs = fault.rows, curve[:, 0]
            for left, right in bands(xs, rows):
                band = Rect(left - 1, strip.y, right - left + 2, strip.height)
                self.boxes.append((band, palette.mixed(palette.INK, fault.colour, 0.25)))
        else:
            rows = fault.rows[self._leaders(fault.joints) == joint]
            steps = np.stack([curve[rows - 1], curve[rows]], axis=1)
            distinct = np.unique(steps.reshape(-1, 4).round(), axis=0, return_index=True)[1]
            self.lines.append((steps[distinct], fault.colour, 2.0))
        self.lines.append((fault.marks(curve[rows], 22), fault.colour, 1.5))

    def _add_dashes(self, left: float, right: float, y: float) -> None:
        starts = np.arange(left, right - 3, 8.0)[:, None, None] * (1, 0)
        self.lines.append((starts + np.array([(0, y), (4, y)]), palette.FAINT, 1.0))

    def _add_axis(self, column: Rect) -> None:
        (low, high), y = self._ends, column.bottom
        step = round_step((high - low) * 75 / max(column.width, 150))
        marks = ticks(low, high, step if self._timed else max(step, 1.0))
        for value, text in marks:
            x = column.x + (value - low) / (high - low) * column.width
            self.lines.append((np.array([[(x, y), (x, y + 4)]]), palette.FAINT, 1.0))
            x = min(x, column.right + 14 - self._measure(text) / 2)
            self.words.append(Words(text, x, y + 13, palette.SOFT, 0.5))
        self.words.append(Words("time, s" if self._timed else "row", column.x - 22, y + 13, _DIM, 1.0))

    def _add_legend(self) -> float:
        """From the right. Returns where it begins."""
        x, y = self.area.right - 18, self.area.y + 15
        for fault in self._faults:
            self.words.append(Words(fault.words, x, y, fault.colour, 1.0))
            x -= self._measure(fault.words) + 11
            self.lines.append((fault.marks(np.array([(x, y)])), fault.colour, 1.5))
            x -= 18
        if not self._faults:
            self.words.append(Words(text := "all reached, no jumps", x, y, palette.GREEN, 1.0))
            x -= self._measure(text) + 14
        if x - self.area.x < 300:
            return x
        self.words.append(Words("limit", x, y, palette.SOFT, 1.0))
        x -= self._measure("limit") + 26
        self._add_dashes(x, x + 21, y)
        return x
