"""Where joint space lies on the screen, and what frames it: the axes, the limits and the key."""

import math

import numpy as np
from numpy.typing import ArrayLike

from ..analysis.joint_space import JointSpace
from ..kinematics.rotations import Array
from . import palette
from .camera import Rect
from .canvas import Canvas
from .text import SMALL, STRONG
from .ticks import round_step

_LEFT, _TOP, _RIGHT, _BOTTOM = 46, 48, 18, 76  # points round the square, for its words
_STOP = palette.faded(palette.VERMILION, 0.9)


class Chart:
    """The square of the map within `area`. The first joint runs to the right, and the second up."""

    def __init__(self, space: JointSpace, area: Rect) -> None:
        side = max(40, int(min(area.width - _LEFT - _RIGHT, area.height - _TOP - _BOTTOM)))
        left = area.x + _LEFT + (area.width - _LEFT - _RIGHT - side) // 2
        top = area.y + _TOP + max(0, area.height - _TOP - _BOTTOM - side) // 2
        self.space, self.area, self.square = space, area, Rect(left, top, side, side)
        self._origin, self._zoom = np.array([left, top + side]), np.array([side, -side]) / space.size

    def flat(self, places: ArrayLike) -> Array:
        """Joint values, (..., 2), as screen positions."""
        points: Array = self._origin + (np.asarray(places) - self.space.low) * self._zoom
        return points

    def under(self, cursor: ArrayLike) -> Array:
        """The joint values at a screen position; past an edge, those at the edge."""
        place: Array = self.space.low + ((cursor - self._origin) / self._zoom).clip(0, self.space.size)
        return place


def draw_limits(canvas: Canvas, chart: Chart) -> None:
    """Hatches what the limits rule out, and draws a line at each stop."""
    space, square = chart.space, chart.square
    marks = np.arange(-square.height, square.width, 9.0)[:, None] * (1, 0) + (square.x, square.bottom)
    for axis in (0, 1):
        for stop, side in ((space.lower[axis], 0), (space.upper[axis], 1)):
            if not math.isfinite(stop):
                continue
            ends = np.array([space.low, space.low + space.size])
            ends[1 - side, axis] = stop
            ends[:, axis] = space.wrapped(ends)[:, axis]
            (left, bottom), (right, top) = chart.flat(ends).tolist()
            if not (space.circular[axis] and space.upper[axis] - space.lower[axis] >= math.tau):
                canvas.clip(strip := Rect(left, top, right - left, bottom - top))
                canvas.box(strip, palette.faded(palette.INK, 0.3))
                canvas.segments(marks, marks + square.height * np.array([1, -1]), palette.faded(_STOP, 0.2))
            canvas.clip(chart.area)
            ends[side, axis] = ends[1 - side, axis]
            canvas.path(chart.flat(ends), _STOP, 1.6)


def draw_solution(canvas: Canvas, at: ArrayLike, allowed: bool, radius: float = 9) -> None:
    """A ring; crossed out if the limits forbid it."""
    colour = palette.TEXT if allowed else palette.VERMILION
    canvas.ring(at, radius + 1, palette.INK, 4)
    canvas.ring(at, radius, colour, 2)
    if not allowed:
        arms = 0.55 * radius * np.array([(1, 1), (1, -1)])
        canvas.segments(at - arms, at + arms, colour, 1.6)


def draw_axes(canvas: Canvas, chart: Chart) -> None:
    """The title, and each joint's name and values."""
    space, square = chart.space, chart.square
    canvas.box(Rect(square.x - 1, square.y - 1, square.width + 2, square.height + 2), palette.FAINT, 0, 1)
    left = square.x - _LEFT + 10
    end = canvas.text("Joint space", left, square.y - 35, palette.TEXT, STRONG)
    canvas.text("lighter is less error", end + 10, square.y - 34, palette.SOFT, SMALL)
    for axis, joint in enumerate(space.joints):
        slides = space.slides[axis]
        name = canvas.shortened(f"{'d' if slides else 'θ'}{'₁₂'[axis]}  {joint.name}", square.width, SMALL)
        unit = 1.0 if slides else math.radians(1)
        low, size = space.low[axis] / unit, space.size[axis] / unit
        step = 90 if space.circular[axis] else round_step(size / 6)
        for count in range(math.ceil(low / step - 1e-9), math.floor((low + size) / step + 1e-9) + 1):
            x, y = chart.flat([count * step * unit] * 2).tolist()
            label = f"{count * step:g}{'' if slides else '°'}".replace("-", "−")
            if axis:
                canvas.segments((square.x - 4, y), (square.x - 1, y), palette.FAINT)
                canvas.text(label, square.x - 7, y, palette.SOFT, SMALL, 1.0)
            else:
                canvas.segments((x, square.bottom + 1), (x, square.bottom + 4), palette.FAINT)
                canvas.text(label, x, square.bottom + 14, palette.SOFT, SMALL, 0.5)
        if axis:
            canvas.text(name, left, square.y - 16, palette.TEXT, SMALL)
        else:
            canvas.text(name, square.x + square.width / 2, square.bottom + 30, palette.TEXT, SMALL, 0.5)


def draw_key(canvas: Canvas, chart: Chart, leaps: bool) -> None:
    """Names the marks that are on show, or says why there is no solution to mark."""
    space, square = chart.space, chart.square
    allowed = space.allowed(space.solutions)
    entries = [("solution", allowed.any()), ("outside the limits", not allowed.all()), ("restart", leaps)]
    x = left = square.x - _LEFT + 10
    y = square.bottom + 50
    if not len(allowed):
        words = "A whole curve of solutions" if space.endless else "No solution on this map"
        x = canvas.text(words, x, y, palette.SOFT, SMALL) + 14
    for name in (name for name, shown in entries if shown):
        if x + 20 + canvas.width(name, SMALL) > chart.area.right - 4:
            x, y = left, y + 17
        if name == "restart":
            canvas.dashes(np.array([x, y]), np.array([x + 14, y]), palette.TEXT, 1.4)
        else:
            draw_solution(canvas, np.array([x + 7, y]), name == "solution", 6)
        x = canvas.text(name, x + 20, y, palette.SOFT, SMALL) + 14
