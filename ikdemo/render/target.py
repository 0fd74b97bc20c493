"""Pictures that are drawn offscreen."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from ..errors import IKDemoError
from ..kinematics.rotations import Array
from . import gl
from .gl import GL


def new_texture(smooth: bool = False) -> int:
    """A texture, left bound."""
    texture = gl.new(GL.glGenTextures)
    GL.glBindTexture(GL.GL_TEXTURE_2D, texture)
    for name in (GL.GL_TEXTURE_MIN_FILTER, GL.GL_TEXTURE_MAG_FILTER):
        GL.glTexParameteri(GL.GL_TEXTURE_2D, name, GL.GL_LINEAR if smooth else GL.GL_NEAREST)
    for name in (GL.GL_TEXTURE_WRAP_S, GL.GL_TEXTURE_WRAP_T):
        GL.glTexParameteri(GL.GL_TEXTURE_2D, name, GL.GL_CLAMP_TO_EDGE)
    return texture


def fill_texture(texture: int, width: int, height: int, pixels: Array | None) -> None:
    """Sets a texture's size in pixels and, unless `pixels` is None, its contents."""
    GL.glBindTexture(GL.GL_TEXTURE_2D, texture)
    data = None if pixels is None else gl.pointer(np.ascontiguousarray(pixels, dtype=np.uint8))
    GL.glTexImage2D(GL.GL_TEXTURE_2D, 0, GL.GL_RGBA8, width, height, 0, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE, data)


class Target:
    """A framebuffer with depth. A plain one draws into `texture`; a multisampled one must be `resolve`d."""

    def __init__(self, samples: int = 0) -> None:
        self.samples = min(samples, gl.integer(GL.glGetIntegerv, GL.GL_MAX_SAMPLES))
        self.id = gl.new(GL.glGenFramebuffers)
        self._colour, self._depth = gl.new(GL.glGenRenderbuffers), gl.new(GL.glGenRenderbuffers)
        self.texture = new_texture()
        self.size = (0, 0)

    @contextmanager
    def bound(self, width: int, height: int) -> Iterator[None]:
        """Directs drawing to this framebuffer, at that size in pixels, within the block."""
        before = gl.integer(GL.glGetIntegerv, GL.GL_FRAMEBUFFER_BINDING)
        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, self.id)
        try:
            if self.size != (width, height):
                self._allocate(width, height)
            yield
        finally:
            GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, before)

    def resolve(self, into: "Target") -> None:
        """Copies this multisampled picture into a plain target."""
        with into.bound(*self.size):
            GL.glBindFramebuffer(GL.GL_READ_FRAMEBUFFER, self.id)
            GL.glBlitFramebuffer(0, 0, *self.size, 0, 0, *self.size, GL.GL_COLOR_BUFFER_BIT, GL.GL_NEAREST)

    def pixels(self) -> Array:
        """(height, width, 3) bytes, top row first."""
        width, height = self.size
        data = np.empty((height, width, 4), np.uint8)
        with self.bound(width, height):
            GL.glReadPixels(0, 0, width, height, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE, gl.pointer(data))
        return data[::-1, :, :3].copy()

    def _allocate(self, width: int, height: int) -> None:
        if max(width, height) > (most := gl.integer(GL.glGetIntegerv, GL.GL_MAX_RENDERBUFFER_SIZE)):
            raise IKDemoError(f"The graphics driver draws pictures of at most {most} pixels a side.")
        buffers = [(self._depth, GL.GL_DEPTH_COMPONENT24, GL.GL_DEPTH_ATTACHMENT)]
        if self.samples:
            buffers.append((self._colour, GL.GL_RGBA8, GL.GL_COLOR_ATTACHMENT0))
        else:
            fill_texture(self.texture, width, height, None)
            GL.glFramebufferTexture2D(
                GL.GL_FRAMEBUFFER, GL.GL_COLOR_ATTACHMENT0, GL.GL_TEXTURE_2D, self.texture, 0
            )
        for buffer, storage, attachment in buffers:
            GL.glBindRenderbuffer(GL.GL_RENDERBUFFER, buffer)
            GL.glRenderbufferStorageMultisample(GL.GL_RENDERBUFFER, self.samples, storage, width, height)
            GL.glFramebufferRenderbuffer(GL.GL_FRAMEBUFFER, attachment, GL.GL_RENDERBUFFER, buffer)
        self.size = (width, height)
