"""The picture of joint space: the error's contours, the solutions, and each lane's way across them."""

import itertools
from functools import cached_property

import numpy as np

from ..analysis.joint_space import SAMPLES, JointSpace
from ..driver.way import Leg
from ..kinematics.rotations import Array
from ..sandbox.lanes import Lane
from ..sandbox.state import Sandbox
from . import gl, joint_chart, palette
from .camera import Rect
from .canvas import Canvas
from .gl import GL
from .joint_chart import Chart
from .palette import Colour
from .program import Program
from .target import new_texture
from .text import SMALL

_BANDS = 14


class JointMap:
    """Draws the map, and works it out again only when the rig, the goals or the settings have changed."""

    def __init__(self, canvas: Canvas) -> None:
        self.canvas = canvas
        self._space: JointSpace | None = None
        self._uploaded: JointSpace | None = None

    @cached_property
    def _gl(self) -> tuple[Program, int]:
        return Program("sprite", "contours", 4), new_texture(smooth=True)

    def chart(self, sandbox: Sandbox, area: Rect) -> Chart:
        """The sandbox's joint space, placed in `area`."""
        scene = sandbox.scene
        if self._space is None or not self._space.is_of(scene, scene.pose):
            self._space = JointSpace(scene, scene.pose)
        return Chart(self._space, area)

    def draw(self, sandbox: Sandbox, chart: Chart) -> None:
        """Draws the whole picture."""
        canvas, space = self.canvas, chart.space
        canvas.clip(chart.area)
        self._draw_error(chart)
        joint_chart.draw_limits(canvas, chart)
        lanes = [(lane, shown_legs(lane), hue) for lane, hue in zip(sandbox.lanes, palette.LANES)]
        joint_chart.draw_axes(canvas, chart)
        joint_chart.draw_key(canvas, chart, any(leg.leap for _, legs, _ in lanes for leg in legs))
        canvas.clip(Rect(*np.add(chart.square, (-2, -2, 4, 4)).tolist()))
        for _, legs, hue in lanes:
            _draw_way(canvas, chart, legs, hue)
        canvas.clip(chart.area)
        for place, allowed in zip(space.solutions, space.allowed(space.solutions)):
            if (np.abs(chart.under(chart.flat(place)) - place) < 1e-6 * space.size).all():
                joint_chart.draw_solution(canvas, chart.flat(place), allowed)
        canvas.flush()
        for index, (lane, _, hue) in enumerate(
            lanes
        ):  # Each is smaller than the last, so all show where they meet.
            _draw_pose(canvas, chart, lane, hue, 5.5 - 3 * index / max(len(lanes), 3))

    def _draw_error(self, chart: Chart) -> None:
        (program, texture), canvas, costs = self._gl, self.canvas, chart.space.costs
        GL.glBindTexture(GL.GL_TEXTURE_2D, texture)
        if self._uploaded is not chart.space:
            self._uploaded, data = chart.space, gl.pointer(costs.astype(np.float32))
            GL.glTexImage2D(
                GL.GL_TEXTURE_2D, 0, GL.GL_R32F, SAMPLES, SAMPLES, 0, GL.GL_RED, GL.GL_FLOAT, data
            )
        least = 0.0 if len(chart.space.solutions) else costs.min() ** 0.5
        square, inset = chart.square, 0.5 / SAMPLES  # The samples are at the middles of the texels.
        corners = (square.x, square.bottom, square.width, 0, 0, -square.height, 0, 0)
        levels = (least, max(costs.max() ** 0.5, least * 1.001 + 1e-9), _BANDS, 0)
        program.use()
        GL.glUniform3f(program.uniform("screen"), canvas.area.width, canvas.area.height, canvas.scale)
        program.draw(np.array([(*corners, inset, inset, 1 - inset, 1 - inset, *levels)]))


def shown_legs(lane: Lane) -> list[Leg]:
    """The lane's way as far as the pose that is shown, which may be in the middle of a stepped iteration."""
    legs = [leg for leg in lane.player.way.legs if leg.iteration <= lane.iterations]
    if lane.steps and lane.steps.stage:
        free = lane.player.run.problem.linkage.free
        before = lane.steps.iterations[lane.steps.index].before
        legs.append(Leg(lane.iterations + 1, before[free], lane.pose[free], False))
    return legs


def pieces(space: JointSpace, starts: Array, ends: Array) -> Array:
    """Legs, (n, 2) each, as lines (m, 2, 2) that leave the map at one edge and come back at the other.

    They overhang the edges. Whole turns within one leg are left out.
    """
    moves = np.where(space.circular, np.fmod(ends - starts, space.size), ends - starts)
    lines = space.wrapped(starts)[:, None] + moves[:, None] * np.array([[0], [1]])
    shifts = np.array(list(itertools.product(*[(0, -1, 1) if turns else (0,) for turns in space.circular])))
    copies: Array = (lines + (shifts * space.size)[:, None, None]).reshape(-1, 2, 2)
    high = space.low + space.size * (1 + 1e-9)
    return np.asarray(
        copies[((copies.max(axis=1) >= space.low - 1e-9) & (copies.min(axis=1) <= high)).all(axis=1)]
    )


def _draw_way(canvas: Canvas, chart: Chart, legs: list[Leg], colour: Colour) -> None:
    if not legs:
        return
    numbers, starts, ends, leaps = map(np.array, zip(*legs))
    lines = chart.flat(pieces(chart.space, starts[~leaps], ends[~leaps]))
    canvas.segments(lines[:, 0], lines[:, 1], palette.faded(palette.INK, 0.55), 3.6)
    canvas.segments(lines[:, 0], lines[:, 1], colour, 1.7)
    for start, end in chart.flat(pieces(chart.space, starts[leaps], ends[leaps])):
        canvas.dashes(start, end, colour, 1.4)
    apart = (
        np.linalg.norm(chart.flat(ends) - chart.flat(starts), axis=1) > 7
    )  # Closer dots would hide the line.
    dots = chart.flat(chart.space.wrapped(ends[apart & (np.diff(numbers, append=-1) != 0)]))
    canvas.segments(dots, dots, colour, 4.6)
    first = chart.flat(chart.space.wrapped(starts[0]))
    canvas.flush()
    canvas.box(Rect(first[0] - 3.5, first[1] - 3.5, 7, 7), palette.TEXT)


def _draw_pose(canvas: Canvas, chart: Chart, lane: Lane, colour: Colour, radius: float) -> None:
    """A disc, held at the edge if the pose is off the map; and a word, if the solver has stopped short there."""
    space, square = chart.space, chart.square
    x, y = chart.flat(chart.under(chart.flat(space.wrapped(lane.pose[space.pair])))).tolist()
    canvas.ring((x, y), radius + 1, palette.INK)
    canvas.ring((x, y), radius, colour)
    if lane.status == "stalled":
        place, limits = lane.pose[space.pair], lane.player.run.task.rig.limits
        gaps = np.abs(place - (limits.lower[space.pair], limits.upper[space.pair]))
        words = (
            "stalled at a limit" if lane.player.run.task.settings.limits and gaps.min() < 1e-7 else "stalled"
        )
        width = canvas.width(words, SMALL) + 12
        left = max(min(x - width / 2, square.right - width - 2), square.x + 2)
        top = y + 12 if y + 32 < square.bottom else y - 30
        canvas.box(Rect(left, top, width, 18), palette.faded(palette.INK, 0.85), 5)
        canvas.text(words, left + 6, top + 9, palette.STATUS["stalled"], SMALL)
