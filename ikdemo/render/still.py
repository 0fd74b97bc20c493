"""Parts of the picture that are copied from an earlier frame, where drawing them again would be slower."""

import time
from collections.abc import Sequence

from . import gl
from .camera import Rect
from .canvas import Canvas
from .gl import GL
from .target import Target


class Still:
    """A copy of some rectangles of the window, which is good for a number of `seconds`."""

    def __init__(self, seconds: float) -> None:
        self._target, self._seconds = Target(), seconds
        self._areas: list[tuple[int, int, int, int]] = []  # in pixels
        self._expires = 0.0

    def forget(self) -> None:
        """Ends the copy's time."""
        self._expires = 0.0

    def holds(self, canvas: Canvas, areas: Sequence[Rect]) -> bool:
        """Whether it has those areas, and its time has not run out."""
        return time.monotonic() < self._expires and self._areas == [canvas.in_pixels(area) for area in areas]

    def take(self, canvas: Canvas, areas: Sequence[Rect]) -> None:
        """Copies those areas of what has been drawn."""
        self._areas, self._expires = (
            [canvas.in_pixels(area) for area in areas],
            time.monotonic() + self._seconds,
        )
        canvas.clip(canvas.area)
        window = gl.integer(GL.glGetIntegerv, GL.GL_FRAMEBUFFER_BINDING)
        with self._target.bound(*canvas.pixels):
            self._copy_from(window)

    def show(self, canvas: Canvas) -> None:
        """Puts the copy back."""
        canvas.clip(canvas.area)
        window = gl.integer(GL.glGetIntegerv, GL.GL_FRAMEBUFFER_BINDING)
        self._copy_from(self._target.id)
        GL.glBindFramebuffer(GL.GL_READ_FRAMEBUFFER, window)

    def _copy_from(self, source: int) -> None:
        GL.glBindFramebuffer(GL.GL_READ_FRAMEBUFFER, source)
        for x, y, width, height in self._areas:
            corners = x, y, x + width, y + height
            GL.glBlitFramebuffer(*corners, *corners, GL.GL_COLOR_BUFFER_BIT, GL.GL_NEAREST)
