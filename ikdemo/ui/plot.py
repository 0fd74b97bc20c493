"""The plot of error against iteration: one line for each lane, on a log scale."""

import math

import numpy as np
from imgui_bundle import ImVec2, ImVec4, imgui, implot

from ..render import palette
from ..render.camera import Rect
from ..render.text import SMALL
from ..render.ticks import round_step
from ..sandbox.state import Sandbox
from .overlays import lane_digit
from .toolkit import fonts
from .toolkit.context import region

_MOST_POINTS = 240
_X, _Y = implot.ImAxis_.x1.value, implot.ImAxis_.y1.value
_FLAGS = implot.Flags_.no_inputs.value | implot.Flags_.no_frame.value | implot.Flags_.no_title.value


def draw_plot(sandbox: Sandbox, area: Rect) -> None:
    """Draws the plot, within ImGui's frame."""
    reach, tolerance = sandbox.base.rig.scale, sandbox.base.tolerance
    series = [
        np.array([point for point in lane.player.errors if point[0] <= lane.iterations] or [(0, 0)])
        * (1.0, reach)
        for lane in sandbox.lanes
    ]
    bottom = math.floor(math.log10(tolerance)) - 1
    with region("plot", area), fonts.styled(SMALL):
        if not implot.begin_plot("error", ImVec2(-1, -1), _FLAGS):
            return
        first, last = _set_up_axes(series, bottom, reach, area.height)
        faint, level = ImVec4(*palette.FAINT), math.log10(tolerance)
        spec = implot.Spec(line_color=faint, flags=implot.ItemFlags_.no_legend.value)
        implot.plot_line("tolerance", np.array([first, last], float), np.array([level, level]), spec)
        _label("tolerance", last, level, ImVec2(-32, 9), faint)
        for index, (lane, line, hue) in enumerate(zip(sandbox.lanes, series, palette.LANES)):
            line = line[np.unique(np.linspace(0, len(line) - 1, _MOST_POINTS).astype(int))]
            x, y = line[:, 0].copy(), np.log10(np.maximum(line[:, 1], 10.0**bottom))
            colour, digit = ImVec4(*hue), lane_digit(lane) if sandbox.racing else ""
            label = f"{digit}  {lane.label[:36]}".strip() + f"##{index}"
            implot.plot_line(label, x, y, implot.Spec(line_color=colour, line_weight=1.8))
            dot = implot.Spec(marker_size=2.5, marker_fill_color=colour, marker_line_color=colour)
            implot.plot_scatter(f"##end{index}", x[-1:], y[-1:], dot)
            _label(
                digit, x[-1], y[-1], ImVec2(8, -8), colour
            )  # It says which line is which without the colour.
        implot.end_plot()


def _set_up_axes(series: list[np.ndarray], bottom: int, reach: float, height: float) -> tuple[float, float]:
    """Whole iterations across and decades up. Returns the first iteration shown and the last."""
    top = max(bottom + 2, math.ceil(math.log10(max(reach, *(line[:, 1].max() for line in series)))))
    first = min(line[0, 0] for line in series)
    step = max(1.0, round_step(max(8, max(line[-1, 0] for line in series) - first) / 8))
    first = math.floor(first / step) * step
    last = math.ceil(max(first + 8, *(line[-1, 0] for line in series)) / step) * step
    decades = range(top, bottom - 1, -math.ceil((top - bottom) * 16 / max(height - 60, 16)))
    ticks = np.arange(first, last + 1, step).tolist()
    implot.setup_axes("iteration", "error (log scale)")
    implot.setup_axes_limits(first, last + step / 4, bottom - 0.3, top + 0.3, implot.Cond_.always.value)
    implot.setup_axis_ticks(_X, ticks, [f"{tick:.0f}" for tick in ticks])
    implot.setup_axis_ticks(
        _Y, list(map(float, decades)), [f"{10.0**n:g}" if -3 <= n <= 3 else f"1e{n}" for n in decades]
    )
    implot.setup_legend(implot.Location_.north_east.value, implot.LegendFlags_.outside.value)
    return first, last


def _label(text: str, x: float, y: float, offset: ImVec2, colour: ImVec4) -> None:
    at = implot.plot_to_pixels(x, y)
    size = imgui.calc_text_size(text)
    corner = ImVec2(at.x + offset.x - size.x / 2, at.y + offset.y - size.y / 2)
    implot.get_plot_draw_list().add_text(corner, imgui.color_convert_float4_to_u32(colour), text)
