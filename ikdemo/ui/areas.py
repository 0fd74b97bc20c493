"""How the window is divided among the panes, the map of joint space, the plots, the panel and a lesson."""

import math
from collections.abc import Callable, Set
from functools import lru_cache
from typing import NamedTuple

from ..render.camera import Rect
from ..render.path_plot import LEAST_STRIP, MARGINS
from . import panel, timeline


class Layout(NamedTuple):
    """The rectangles into which the window is divided, in points."""

    whole: Rect
    main: Rect  # all but the menu bar, the panel, the timeline and the lesson
    field: Rect  # the main area without the plots
    rigs: Rect  # the field without the map of joint space
    panes: list[Rect]
    path: Rect  # the plot of a path, which has no height while there is none
    timeline: Rect  # which has no height while it is hidden

    @property
    def side(self) -> Rect:
        """The panel's, which has no width while that is hidden."""
        main, whole = self.main, self.whole
        return Rect(main.right, main.y, whole.right - main.right, whole.bottom - main.y)

    @property
    def lesson(self) -> Rect:
        """The lesson's, which has no height while none is open."""
        return self.main._replace(y=self.timeline.bottom, height=self.whole.bottom - self.timeline.bottom)

    @property
    def plot(self) -> Rect:
        """The plot's, which has no height while that is hidden."""
        return self.main._replace(y=self.path.bottom, height=self.main.bottom - self.path.bottom)

    @property
    def joint_space(self) -> Rect:
        """The map of joint space's, which has no width while that is hidden."""
        return self.field._replace(x=self.rigs.right, width=self.field.right - self.rigs.right)


def interface_scale(width: int, height: int, density: float) -> float:
    """Pixels to a point: the display's density, more in a huge window, and less where 800×600 would not fit."""
    wanted = max(density, math.floor(4 * min(width / 1600, height / 900)) / 4)
    return max(0.5, min(wanted, math.floor(8 * min(width / 800, height / 600)) / 8))


def divide(
    whole: Rect, top: float, switches: Set[str], lanes: int, foot: Callable[[float], float], strips: int
) -> Layout:
    """The layout under a menu bar of height `top`, with a pane for each lane.

    `foot` gives the height of the lesson's strip from its width, and `strips` counts the joints in a path's plot.
    """
    width = whole.width - panel.WIDTH * ("panel" in switches)
    strip = timeline.HEIGHT * ("timeline" in switches)
    main = Rect(0, top, width, max(whole.height - top - foot(width) - strip, 1))
    below = min(200, round(0.26 * (whole.height - top))) * ("plot" in switches)
    room = main.height - below
    path = round(min(MARGINS + 44 * max(strips, 2), max(0.44 * room, MARGINS + LEAST_STRIP))) * bool(strips)
    field = main._replace(height=max(room - path, 1))
    beside = round(min(0.55 * field.width, field.height)) * ("jointspace" in switches)
    rigs = field._replace(width=field.width - beside)
    under = main._replace(y=field.bottom, height=path), main._replace(y=main.bottom, height=strip)
    return Layout(whole, main, field, rigs, _grid(rigs, lanes), *under)


@lru_cache(maxsize=4)
def _grid(area: Rect, count: int) -> list[Rect]:
    def merit(across: int) -> float:
        """The size of a pane's picture, less for a grid with gaps."""
        down = math.ceil(count / across)
        return min(area.width / across, area.height / down - 30) * count / (across * down)

    columns = max(range(1, count + 1), key=merit)
    width, height = area.width / columns, area.height / math.ceil(count / columns)
    return [Rect(i % columns * width, area.y + i // columns * height, width, height) for i in range(count)]
