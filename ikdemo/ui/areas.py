"""How the window is divided among the panes, the map of joint space, the plot and the panel."""

import math
from collections.abc import Set
from typing import NamedTuple

from ..render.camera import Rect
from . import panel


class Layout(NamedTuple):
    """The rectangles into which the window is divided, in points."""

    whole: Rect
    main: Rect  # all but the menu bar and the panel
    field: Rect  # the main area without the plot
    rigs: Rect  # the field without the map of joint space
    panes: list[Rect]

    @property
    def side(self) -> Rect:
        """The panel's, which has no width while that is hidden."""
        return self.main._replace(x=self.main.right, width=self.whole.right - self.main.right)

    @property
    def plot(self) -> Rect:
        """The plot's, which has no height while that is hidden."""
        return self.main._replace(y=self.field.bottom, height=self.main.bottom - self.field.bottom)

    @property
    def joint_space(self) -> Rect:
        """The map of joint space's, which has no width while that is hidden."""
        return self.field._replace(x=self.rigs.right, width=self.field.right - self.rigs.right)


def interface_scale(width: int, height: int, density: float) -> float:
    """Pixels to a point: the display's density, more in a huge window, and less where 800×600 would not fit."""
    wanted = max(density, math.floor(4 * min(width / 1600, height / 900)) / 4)
    return max(0.5, min(wanted, math.floor(8 * min(width / 800, height / 600)) / 8))


def divide(whole: Rect, top: float, switches: Set[str], lanes: int) -> Layout:
    """The layout under a menu bar of height `top`, with a pane for each lane."""
    main = Rect(0, top, whole.width - panel.WIDTH * ("panel" in switches), max(whole.height - top, 1))
    field = main._replace(height=main.height - min(200, round(0.26 * main.height)) * ("plot" in switches))
    beside = round(min(0.55 * field.width, field.height)) * ("jointspace" in switches)
    rigs = field._replace(width=field.width - beside)
    return Layout(whole, main, field, rigs, _grid(rigs, lanes))


def _grid(area: Rect, count: int) -> list[Rect]:
    def merit(across: int) -> float:
        """The size of a pane's picture, less for a grid with gaps."""
        down = math.ceil(count / across)
        return min(area.width / across, area.height / down - 30) * count / (across * down)

    columns = max(range(1, count + 1), key=merit)
    width, height = area.width / columns, area.height / math.ceil(count / columns)
    return [Rect(i % columns * width, area.y + i // columns * height, width, height) for i in range(count)]
