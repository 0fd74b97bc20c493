"""Analysis drawn in the world: the manipulability ellipse, the trail and the maps."""

import math
from collections.abc import Sequence

import numpy as np

from ..analysis import maps
from ..analysis.manipulability import Ellipsoid
from ..kinematics.rotations import Array
from . import palette
from .backdrop import circle
from .camera import Camera, Rect
from .canvas import Canvas
from .palette import Colour
from .target import fill_texture, new_texture
from .text import SMALL

# Dark for few iterations and light for many; lightness alone carries the order.
_RAMP = np.array([(34, 56, 96), (38, 104, 124), (62, 150, 120), (150, 186, 88), (232, 220, 110)])
_REACHED, _MISSED = (30, 74, 84), (92, 48, 62)


def draw_ellipsoid(canvas: Canvas, camera: Camera, ellipsoid: Ellipsoid, reach: float) -> None:
    """Draws the manipulability ellipsoid, scaled by `reach` in the rig's units."""
    colour = palette.VERMILION if ellipsoid.near_singular else palette.PURPLE
    longest = float(np.linalg.norm(ellipsoid.half_axes[0]))
    axes = ellipsoid.half_axes * min(0.25, 0.35 * reach / max(longest, 1e-300))
    pairs = [(0, 1)] if len(axes) == 2 else [(0, 1), (0, 2), (1, 2)]
    for first, second in pairs:
        rim = camera.flat(circle(ellipsoid.centre, axes[first], axes[second]))
        canvas.fans(camera.flat(ellipsoid.centre), rim, palette.faded(colour, 0.13))
        canvas.path(rim, colour, 1.6)
    canvas.segments(
        camera.flat(ellipsoid.centre - axes), camera.flat(ellipsoid.centre + axes), palette.faded(colour, 0.5)
    )


def draw_trail(canvas: Canvas, camera: Camera, trail: Sequence[Array]) -> None:
    """Draws the effectors' recent world positions as lines that fade with age."""
    if len(trail) > 1:
        age = np.linspace(0.25, 1, len(trail) - 1)[:, None]
        canvas.path(
            camera.flat(np.array(trail)),
            palette.BACKGROUND + age * np.subtract(palette.TEXT, palette.BACKGROUND),
            1.8,
        )


def _shade(iterations: Array) -> Array:
    share = np.log2(np.maximum(iterations, 1)) / math.log2(maps.MOST_ITERATIONS) * (len(_RAMP) - 1)
    return np.stack([np.interp(share, range(len(_RAMP)), channel) for channel in _RAMP.T], axis=-1)


def _colour(rgb: Sequence[float] | Array) -> Colour:
    return rgb[0] / 255, rgb[1] / 255, rgb[2] / 255, 1.0


class MapLayer:
    """A map of the workspace, kept as a texture."""

    def __init__(self) -> None:
        self._texture = new_texture(smooth=True)
        self._held: tuple[maps.Map, float] | None = None

    def draw(self, canvas: Canvas, camera: Camera, chart: maps.Map) -> None:
        """Draws the map in the XY plane, uploading it again if it has changed."""
        if self._held != (chart, chart.progress):
            self._held = chart, chart.progress
            cells = chart.cells[..., None]
            reached = _shade(chart.cells) if chart.kind == "iterations" else _REACHED
            colours = np.where(
                cells >= 0,
                reached,
                np.where(cells == maps.MISSED, _MISSED, np.multiply(palette.BACKGROUND[:3], 255)),
            )
            pixels = np.concatenate([colours, 255 * (cells >= maps.MISSED)], axis=-1).astype(np.uint8)
            fill_texture(self._texture, *chart.cells.shape, pixels)
        corners = camera.flat(chart.centre + chart.radius * np.array([(-1, -1, 0), (1, -1, 0), (-1, 1, 0)]))
        canvas.ring_picture(
            self._texture, corners, chart.inner / 2 / chart.radius, chart.outer / 2 / chart.radius
        )


def legend_area(chart: maps.Map, area: Rect) -> Rect:
    """Where a map's legend lies: in the top right corner of `area`."""
    return Rect(area.right - 228, area.y + 8, 220, 88 if chart.kind == "iterations" else 72)


def draw_legend(canvas: Canvas, chart: maps.Map, area: Rect, facing: bool) -> None:
    """Draws the key to a map's colours."""
    card = legend_area(chart, area)
    canvas.box(card, palette.faded(palette.PANEL, 0.94), 8)
    x, y = card.x + 12, card.y + 16
    title = (
        f"Iterations that {chart.task.settings.solver} needs"
        if chart.kind == "iterations"
        else "Where the tip can go"
    )
    canvas.text(title if facing else "Click 2D to see the map", x, y, palette.TEXT, SMALL)
    if not chart.done:
        canvas.box(Rect(x, card.bottom - 6, (card.width - 24) * chart.progress, 2), palette.SKY)
    if chart.kind == "iterations":
        for index, count in enumerate(2 ** np.arange(9)):
            canvas.box(Rect(x + 22 * index, y + 13, 21, 12), _colour(_shade(np.array(count))))
            if index % 2 == 0:
                canvas.text(str(count), x + 22 * index + 10, y + 35, palette.SOFT, SMALL, 0.5)
        swatches = [(_MISSED, f"not reached in {maps.MOST_ITERATIONS}")]
    else:
        missed = "no clear pose found" if chart.task.constrained else "ruled out by the limits"
        swatches = [(_MISSED, missed), (_REACHED, "reachable")]
    for index, (rgb, name) in enumerate(swatches):
        canvas.box(Rect(x, card.bottom - 23 - 18 * index, 12, 12), _colour(rgb), 2)
        canvas.text(name, x + 20, card.bottom - 17 - 18 * index, palette.SOFT, SMALL)
