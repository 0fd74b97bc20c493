"""Flat drawing in points, from the top left.

Shapes are gathered, and `flush` draws each kind in one instanced call: fills, then boxes, strokes and text. To
put one kind over a later one, flush between them.
"""

from collections.abc import Callable, Hashable
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..kinematics.rotations import Array
from .camera import Rect
from .gl import GL
from .palette import Colour
from .program import Program
from .text import BODY, Font, Style

_FAR = 1e6  # points; past this, single precision cannot place an edge
_WHOLE = (0, 0, 0, 0, 1, 1)  # the middle of a sprite that shows all of its texture


class _Queue(NamedTuple):
    """The shapes that wait to be drawn, as rows of instances."""

    fills: list[Array]
    boxes: list[tuple[float, ...]]
    strokes: list[Array]
    sprites: list[tuple[int, Array]]  # each with its texture


class Canvas:
    """Collects 2D shapes and text, and draws them in batches. Sizes are in points."""

    def __init__(self) -> None:
        self._fill, self._box = Program("fill", "fill", 3), Program("box", "box", 3)
        self._stroke, self._bone = Program("capsule", "stroke", 4), Program("capsule", "bone", 4)
        self._sprite, self._map = Program("sprite", "sprite", 4), Program("sprite", "map", 4)
        self._queue = _Queue([], [], [], [])
        self._recorded = lru_cache(maxsize=256)(self._record)
        self._fonts: dict[tuple[Style, float], Font] = {}
        self._placed = lru_cache(maxsize=1024)(self._place)  # Most text stays put from frame to frame.
        self.pixels, self.scale = (1, 1), 1.0
        self.depth_range = 1.0  # the points that the depth buffer spans, as `bones` last drew into it
        self.area = self._clip = Rect(0, 0, 1, 1)

    def begin(self, width: int, height: int, scale: float) -> None:
        """Starts a picture of that many pixels, with `scale` of them to a point."""
        self.pixels, self.scale = (width, height), scale
        self.area = self._clip = Rect(0, 0, width / scale, height / scale)
        for program in (self._fill, self._box, self._stroke, self._bone, self._sprite, self._map):
            program.use()
            GL.glUniform3f(program.uniform("screen"), self.area.width, self.area.height, scale)
        self.restore()

    def restore(self) -> None:
        """Sets the GL state that the canvas relies on, after something else has drawn."""
        GL.glViewport(0, 0, *self.pixels)
        GL.glDisable(GL.GL_DEPTH_TEST)
        GL.glEnable(GL.GL_BLEND)
        GL.glBlendFuncSeparate(
            GL.GL_SRC_ALPHA, GL.GL_ONE_MINUS_SRC_ALPHA, GL.GL_ONE, GL.GL_ONE_MINUS_SRC_ALPHA
        )
        GL.glEnable(GL.GL_SCISSOR_TEST)
        GL.glScissor(*self.in_pixels(self._clip))

    def end(self) -> None:
        """Finishes the picture and turns clipping off."""
        self.clip(self.area)
        GL.glDisable(GL.GL_SCISSOR_TEST)

    def in_pixels(self, rect: Rect) -> tuple[int, int, int, int]:
        """As OpenGL measures: from the bottom left."""
        left, top, right, bottom = (
            round(edge * self.scale) for edge in (rect.x, rect.y, rect.right, rect.bottom)
        )
        return left, self.pixels[1] - bottom, max(0, right - left), max(0, bottom - top)

    def clip(self, rect: Rect) -> None:
        """Keeps what follows inside a rectangle."""
        self.flush()
        self._clip = rect
        GL.glScissor(*self.in_pixels(rect))

    def clear(self, colour: Colour, depth: bool = False) -> None:
        """Fills the clip rectangle with a colour, and clears its depth if asked."""
        GL.glClearColor(*colour)
        GL.glClear(GL.GL_COLOR_BUFFER_BIT | (GL.GL_DEPTH_BUFFER_BIT if depth else 0))

    def flush(self) -> None:
        """Draws all that is queued, so that later shapes lie over it."""
        fills, boxes, strokes, sprites = self._queue
        if fills:
            self._draw(self._fill, np.concatenate(fills))
        if boxes:
            self._draw(self._box, np.array(boxes))
        if strokes:
            self._draw(self._stroke, np.concatenate(strokes))
        for texture in dict(sprites):
            GL.glBindTexture(GL.GL_TEXTURE_2D, texture)
            self._draw(self._sprite, np.concatenate([rows for each, rows in sprites if each == texture]))
        self._queue = _Queue([], [], [], [])

    def cached(self, draw: Callable[..., None], *arguments: Hashable) -> None:
        """`draw(canvas, *arguments)`, for shapes that seldom change: a repeated call queues those of the first.

        `draw` must depend on its arguments alone, and must not flush.
        """
        recorded, queue = self._recorded(self.scale, draw, *arguments), self._queue
        queue.fills.extend(recorded.fills)
        queue.boxes.extend(recorded.boxes)
        queue.strokes.extend(recorded.strokes)
        queue.sprites.extend(recorded.sprites)

    def _record(self, _scale: float, draw: Callable[..., None], *arguments: Hashable) -> _Queue:
        queue, self._queue = self._queue, _Queue([], [], [], [])
        try:
            draw(self, *arguments)
            return self._queue
        finally:
            self._queue = queue

    def _draw(self, program: Program, instances: Array) -> None:
        if not np.abs(instances).max(initial=0.0) < _FAR:  # NaN too: what is behind the camera
            instances = instances[np.isfinite(instances).all(axis=1)].clip(-_FAR, _FAR)
        if len(instances):
            program.use()
            program.draw(instances)

    def box(self, rect: Rect, colour: Colour, radius: float = 0.0, outline: float = 0.0) -> None:
        """A rectangle with corners of that radius: filled, or an outline of that width."""
        self._queue.boxes.append((*rect, radius, outline, 0.0, 0.0, *colour))

    def ring(self, centre: ArrayLike, radius: float, colour: Colour, width: float = 0.0) -> None:
        """With no width, a disc."""
        x, y = np.asarray(centre).tolist()[:2]
        self.box(Rect(x - radius, y - radius, 2 * radius, 2 * radius), colour, radius, width)

    def segments(
        self,
        starts: ArrayLike,
        ends: ArrayLike,
        colour: ArrayLike,
        width: ArrayLike = 1.0,
        to: ArrayLike | None = None,
    ) -> None:
        """Lines between points (..., 2); where they coincide, dots. Colours and widths broadcast."""
        rows = np.zeros((*np.shape(starts)[:-1], 16))
        rows[..., 0:2], rows[..., 4:6] = starts, ends
        rows[..., 3] = rows[..., 7] = np.divide(width, 2)
        rows[..., 8:12], rows[..., 12:] = colour, colour if to is None else to
        self._queue.strokes.append(rows.reshape(-1, 16))

    def path(self, points: ArrayLike, colour: ArrayLike, width: ArrayLike = 1.0) -> None:
        """A line through points (..., count, 2)."""
        points = np.asarray(points)
        self.segments(points[..., :-1, :], points[..., 1:, :], colour, width)

    def dashes(self, start: Array, end: Array, colour: Colour, width: float = 1.0) -> None:
        """A dashed line between two screen positions, (2,)."""
        if (length := float(np.hypot(*(end - start)))) > 1:
            marks = np.arange(0, min(length, 3000), 9.0)[:, None]
            way = (end - start) / length
            self.segments(start + marks * way, start + np.minimum(marks + 4, length) * way, colour, width)

    def arrow(self, start: Array, end: Array, colour: Colour, width: float = 1.6) -> None:
        """An arrow between two screen positions, (2,), with its head at `end`."""
        if (length := float(np.hypot(*(end - start)))) > 0.5:
            back = (start - end) / length * min(8.0, length / 2)
            side = np.array([-back[1], back[0]]) * 0.45
            self.segments([start, end + back + side, end + back - side], [end] * 3, colour, width)

    def fans(self, centres: Array, rims: Array, colour: ArrayLike) -> None:
        """Filled sectors: centres (..., 2) and their rims (..., count, 2)."""
        rows = np.empty((*rims.shape[:-2], rims.shape[-2] - 1, 12))
        rows[..., 0:2], rows[..., 2:4], rows[..., 8:] = centres[..., None, :], rims[..., :-1, :], colour
        rows[..., 4:6] = rows[..., 6:8] = rims[..., 1:, :]
        self._queue.fills.append(rows.reshape(-1, 12))

    def quads(self, rows: Array) -> None:
        """Shapes with hard edges, the cheapest to draw. A row is a strip of four corners and a colour."""
        self._queue.fills.append(rows)

    def send(self) -> None:
        """Lets the driver start on what has been drawn. A software one then works while Python goes on."""
        self.flush()
        GL.glFlush()

    def bones(self, capsules: Array) -> None:
        """Lit solids, drawn at once and with depth. A row is two ends (x, y, height, radius) and two colours."""
        self.flush()
        heights = capsules[:, 2:7:4]
        self._bone.use()
        deepest = np.fmax.reduce(np.abs(heights) + capsules[:, 3:8:4], axis=None, initial=1.0)
        self.depth_range = 2.1 * min(max(float(deepest), self.area.width), _FAR)
        GL.glUniform1f(self._bone.uniform("depth_range"), self.depth_range)
        GL.glEnable(GL.GL_DEPTH_TEST)
        GL.glDepthFunc(GL.GL_LEQUAL)
        far_first = (heights[:, 0] + heights[:, 1]).argsort(kind="stable")  # for soft edges
        self._draw(self._bone, capsules[far_first])
        GL.glDisable(GL.GL_DEPTH_TEST)

    def overlay(self, texture: int, rect: Rect, opacity: float = 1.0) -> None:
        """A texture whose colours are already multiplied by its alpha, drawn at once."""
        self.flush()
        GL.glBlendFunc(GL.GL_ONE, GL.GL_ONE_MINUS_SRC_ALPHA)
        GL.glBindTexture(GL.GL_TEXTURE_2D, texture)
        self._draw(
            self._sprite,
            np.array([(rect.x, rect.bottom, rect.width, 0, 0, -rect.height, *_WHOLE, *[opacity] * 4)]),
        )
        self.restore()

    def ring_picture(self, texture: int, corners: Array, inner: float, outer: float) -> None:
        """The part of a texture between two radii, drawn at once. `corners` are bottom left, right and top."""
        self.flush()
        GL.glBindTexture(GL.GL_TEXTURE_2D, texture)
        origin, right, top = corners
        self._draw(
            self._map,
            np.array([(*origin, *(right - origin), *(top - origin), *_WHOLE, inner, outer, 0.92, 0)]),
        )

    def font(self, style: Style) -> Font:
        """The font of a style at the current pixel density."""
        if (style, self.scale) not in self._fonts:
            self._fonts[style, self.scale] = Font(style, self.scale)
        return self._fonts[style, self.scale]

    def width(self, text: str, style: Style = BODY) -> float:
        """The width of one line of text, in points."""
        return self.font(style).line(text).width / self.scale

    def text(
        self, text: str, x: float, y: float, colour: Colour, style: Style = BODY, anchor: float = 0.0
    ) -> float:
        """One line, centred on y; `anchor` is the share of it that lies left of x. Returns where it ends."""
        if not (text and abs(x) + abs(y) < _FAR):
            return x
        end, sprites = self._placed(text, x, y, colour, style, anchor, self.scale)
        self._queue.sprites.extend(sprites)
        return end

    def _place(
        self, text: str, x: float, y: float, colour: Colour, style: Style, anchor: float, scale: float
    ) -> tuple[float, list[tuple[int, Array]]]:
        line = self.font(style).line(text)
        left, baseline = round(x * scale - anchor * line.width), round((y + 0.36 * style.size) * scale)
        shift, shrink = np.array((left, baseline, *[0] * 10, *colour)), np.array([1 / scale] * 8 + [1] * 8)
        return (left + line.width) / scale, [
            (texture, (sprites + shift) * shrink) for texture, sprites in line.sprites.items()
        ]

    def fitting(self, text: str, width: float, style: Style = BODY) -> int:
        """How many letters of the text fit in that width."""
        font, room = self.font(style), width * self.scale
        if len(text) * style.size < 2 * width and font.line(text).width <= room:
            return len(text)
        for count, letter in enumerate(text):
            room -= font.advance(letter)
            if room < 0:
                return count
        return len(text)

    def shortened(self, text: str, width: float, style: Style = BODY) -> str:
        """The text, cut with an ellipsis if it is wider than `width` points."""
        if len(text) < 200 and self.width(text, style) <= width:
            return text
        return text[: self.fitting(text, width - style.size, style)].rstrip() + "…"

    def wrapped(self, text: str, width: float, style: Style = BODY, most: int = 200) -> list[str]:
        """The text as at most `most` lines, each within `width` points."""
        lines: list[str] = []
        for rest in text.split("\n"):
            while (count := max(1, self.fitting(rest, width, style))) < len(rest) and len(lines) < most:
                space = rest.rfind(" ", count // 3, count + 1)
                lines.append(rest[: space if space > 0 else count])
                rest = rest[space + 1 if space > 0 else count :]
            lines.append(rest)
        return lines[:most]
