"""The plot of error against iteration: one line for each lane, on a log scale."""

import math

import numpy as np

from ..render import palette
from ..render.backdrop import round_step
from ..render.camera import Rect
from ..render.canvas import Canvas
from ..render.text import SMALL
from ..sandbox.state import Sandbox

_MOST_POINTS = 240


def draw_plot(canvas: Canvas, sandbox: Sandbox, area: Rect) -> None:
    canvas.clip(area)
    canvas.clear(palette.mixed(palette.BACKGROUND, palette.PANEL, 0.5))
    legend = min(0.3 * area.width, 40 + max(canvas.width(lane.label, SMALL) for lane in sandbox.lanes))
    frame = Rect(area.x + 58, area.y + 26, area.width - 76 - legend, area.height - 60)
    reach, tolerance = sandbox.base.rig.scale, sandbox.base.tolerance
    series = [
        np.array([point for point in lane.player.errors if point[0] <= lane.iterations] or [(0, 0)])
        * (1, reach)
        for lane in sandbox.lanes
    ]
    bottom = math.floor(math.log10(tolerance)) - 1
    top = max(bottom + 2, math.ceil(math.log10(max(reach, *(line[:, 1].max() for line in series)))))
    first = min(line[0, 0] for line in series)
    step = max(1.0, round_step(max(8, max(line[-1, 0] for line in series) - first) / 8))
    first = math.floor(first / step) * step
    last = math.ceil(max(first + 8, *(line[-1, 0] for line in series)) / step) * step

    def x_of(iteration: float | np.ndarray) -> np.ndarray:
        return np.asarray(frame.x + (iteration - first) / (last - first) * frame.width)

    def y_of(error: float | np.ndarray) -> np.ndarray:
        return np.asarray(
            frame.y + (top - np.log10(np.maximum(error, 10.0**bottom))) / (top - bottom) * frame.height
        )

    for decade in range(top, bottom - 1, -math.ceil((top - bottom) * 16 / frame.height)):
        y = round(float(y_of(10.0**decade))) + 0.5
        canvas.segments((frame.x, y), (frame.right, y), palette.RAISED)
        canvas.text(
            f"{10.0**decade:g}" if -3 <= decade <= 3 else f"1e{decade}",
            frame.x - 8,
            y,
            palette.SOFT,
            SMALL,
            1.0,
        )
    for tick in np.arange(first, last + 1, step):
        x = round(float(x_of(tick))) + 0.5
        canvas.segments((x, frame.y), (x, frame.bottom + 3), palette.RAISED)
        canvas.text(f"{tick:.0f}", x, frame.bottom + 11, palette.SOFT, SMALL, 0.5)
    canvas.text("error (log scale)", area.x + 12, area.y + 11, palette.SOFT, SMALL)
    canvas.text("iteration", frame.x + frame.width / 2, area.bottom - 10, palette.SOFT, SMALL, 0.5)
    level = float(y_of(tolerance))
    canvas.dashes(np.array([frame.x, level]), np.array([frame.right, level]), palette.FAINT)
    canvas.text("tolerance", frame.right - 4, level - 8, palette.FAINT, SMALL, 1.0)

    for index, (lane, line, colour) in enumerate(zip(sandbox.lanes, series, palette.LANES)):
        line = line[np.unique(np.linspace(0, len(line) - 1, _MOST_POINTS).astype(int))]
        points = np.column_stack([x_of(line[:, 0]), y_of(line[:, 1])])
        canvas.path(points, colour, 1.8)
        canvas.segments(points[-1], points[-1], colour, 6.0)
        if sandbox.racing:  # The number says which line is which without the colour.
            canvas.text(str(index + 1), points[-1, 0] + 6, points[-1, 1] - 8, colour, SMALL)
        label = canvas.shortened(
            f"{index + 1}  {lane.label}" if sandbox.racing else lane.label, legend - 12, SMALL
        )
        canvas.text(
            label,
            frame.right + 22,
            area.y + 16 + index * min(16, (area.height - 24) / len(series)),
            colour,
            SMALL,
        )
