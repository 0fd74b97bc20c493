"""A solved path in the window: its line in the scene, and the plot of its joints with a cursor."""

import numpy as np

from ..analysis.following import SolvedPath
from ..kinematics.rotations import Array
from . import palette
from .camera import Camera, Rect
from .canvas import Canvas
from .path_faults import Fault, faults
from .path_plot import PathPlot
from .text import SMALL
from .thinning import by_length, spread

_MOST_POINTS = 3000
_LINE = palette.mixed(palette.BACKGROUND, palette.GREEN, 0.75)


class PathLine:
    """Draws the path among the rig and the goals. It is thinned once, so a frame costs the same at any length."""

    def __init__(self, canvas: Canvas) -> None:
        self.canvas = canvas
        self._solved: SolvedPath | None = None
        self._line = np.zeros((0, 3))
        self._faults: list[tuple[Fault, Array, Array]] = []  # each with its stretches and its marks

    def draw(self, solved: SolvedPath, camera: Camera) -> None:
        """Draws the line, and over it the faults."""
        if solved is not self._solved:
            self._prepare(solved)
        canvas = self.canvas
        canvas.path(camera.flat(self._line), _LINE, 1.8)
        for fault, stretches, _ in self._faults:
            ends = camera.flat(stretches)
            canvas.segments(ends[:, 0], ends[:, 1], fault.colour, 2.2)
        for fault, _, places in self._faults:
            marks = fault.marks(camera.flat(places), 20)
            for colour, width in ((palette.INK, 4.0), (fault.colour, 1.8)):
                canvas.segments(marks[:, 0], marks[:, 1], colour, width)

    def _prepare(self, solved: SolvedPath) -> None:
        points = solved.points
        kept = by_length(points, _MOST_POINTS)
        self._solved, self._line, self._faults = solved, points[kept], []
        starts, ends = self._line[:-1], self._line[1:]
        apart = max(float(np.ptp(points, axis=0).max()), 1e-6 * solved.rig.scale) / 100
        for fault in faults(solved):
            bad = np.zeros(len(points), dtype=int)
            bad[fault.rows] = 1
            if fault.joints is None:  # A missed row colours the line halfway to each neighbour.
                before, after = bad[kept[:-1], None] == 1, bad[kept[1:], None] == 1
                middles = (starts + ends) / 2
                halves = [np.where(before, starts, middles), np.where(after, ends, middles)]
                stretches = np.stack(halves, axis=1)[(before | after)[:, 0]]
            else:
                stretches = np.stack([starts, ends], axis=1)[np.diff(bad.cumsum()[kept]) == np.diff(kept)]
            places = points[fault.rows]
            self._faults.append((fault, stretches, places[spread(places, apart)]))


class PlotView:
    """Draws the plot, and lays it out again only for another path or another area."""

    def __init__(self, canvas: Canvas) -> None:
        self.canvas = canvas
        self._plot: PathPlot | None = None

    def plot(self, solved: SolvedPath, area: Rect) -> PathPlot:
        """The path's plot, placed in `area`."""
        if self._plot is None or self._plot.solved is not solved or self._plot.area != area:
            self._plot = PathPlot(solved, area, lambda text: self.canvas.width(text, SMALL))
        return self._plot

    def draw(self, plot: PathPlot, row: int) -> None:
        """Draws the plot with its cursor at a row, from 0."""
        canvas, area = self.canvas, plot.area
        canvas.clip(area)
        for box, colour in plot.boxes:
            canvas.box(box, colour)
        for lines, colour, width in plot.lines:
            canvas.segments(lines[:, 0], lines[:, 1], colour, width)
        for text, x, y, colour, anchor in plot.words:
            canvas.text(text, x, y, colour, SMALL, anchor)
        canvas.text(plot.heading(row), area.x + 10, area.y + 15, palette.TEXT, SMALL)
        for column in plot.columns:
            x = plot.x_of(row, column)
            canvas.segments((x, column.y - 2), (x, column.bottom + 2), palette.TEXT, 1.2)
            canvas.segments((x, column.y - 2), (x, column.y - 2), palette.TEXT, 6.0)
