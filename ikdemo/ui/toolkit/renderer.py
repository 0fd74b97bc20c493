"""Draws ImGui's triangles. The renderer that comes with imgui-bundle imports all of `OpenGL.GL`, which is slow."""

import ctypes

from imgui_bundle import imgui

from ...render import gl
from ...render.camera import Rect
from ...render.canvas import Canvas
from ...render.gl import GL
from ...render.program import Program
from ...render.target import fill_texture, new_texture

_INDEX = GL.GL_UNSIGNED_SHORT if imgui.INDEX_SIZE == 2 else GL.GL_UNSIGNED_INT


class Renderer:
    """The buffers and textures of the current ImGui context."""

    def __init__(self) -> None:
        imgui.get_io().backend_flags |= imgui.BackendFlags_.renderer_has_textures.value
        platform, most = imgui.get_platform_io(), gl.integer(GL.glGetIntegerv, GL.GL_MAX_TEXTURE_SIZE)
        platform.renderer_texture_max_width = platform.renderer_texture_max_height = most
        self._program = Program("toolkit", "toolkit", 0)  # which leaves its vertex array and buffer bound
        GL.glBindBuffer(GL.GL_ELEMENT_ARRAY_BUFFER, gl.new(GL.glGenBuffers))
        for index, (size, kind, offset) in enumerate(
            (
                (2, GL.GL_FLOAT, imgui.VERTEX_BUFFER_POS_OFFSET),
                (2, GL.GL_FLOAT, imgui.VERTEX_BUFFER_UV_OFFSET),
                (4, GL.GL_UNSIGNED_BYTE, imgui.VERTEX_BUFFER_COL_OFFSET),
            )
        ):
            GL.glEnableVertexAttribArray(index)
            GL.glVertexAttribPointer(
                index, size, kind, kind != GL.GL_FLOAT, imgui.VERTEX_SIZE, ctypes.c_void_p(offset)
            )

    def update_textures(self) -> None:
        """Creates, refills and frees textures as ImGui asks: it draws each glyph when that is first needed."""
        status = imgui.ImTextureStatus
        for texture in imgui.get_platform_io().textures:
            if texture.status in (status.want_create, status.want_updates):
                if texture.status == status.want_create:
                    texture.set_tex_id(new_texture(smooth=True))
                fill_texture(texture.get_tex_id(), texture.width, texture.height, texture.get_pixels_array())
                texture.set_status(status.ok)
            elif texture.status == status.want_destroy and texture.unused_frames:
                gl.delete(GL.glDeleteTextures, texture.get_tex_id())
                texture.set_tex_id(0)
                texture.set_status(status.destroyed)

    def draw(self, canvas: Canvas, parts: list[imgui.ImDrawList]) -> None:
        """Draws parts of the frame that ImGui has just finished, over what the canvas holds."""
        canvas.clip(canvas.area)
        if not parts:
            return
        self._program.use()
        GL.glUniform2f(self._program.uniform("screen"), canvas.area.width, canvas.area.height)
        GL.glBindVertexArray(self._program.array)
        GL.glBindBuffer(GL.GL_ARRAY_BUFFER, self._program.instances)
        for part in parts:
            vertices, indices = part.vtx_buffer, part.idx_buffer
            for target, size, address in (
                (GL.GL_ARRAY_BUFFER, vertices.size() * imgui.VERTEX_SIZE, vertices.data_address()),
                (GL.GL_ELEMENT_ARRAY_BUFFER, indices.size() * imgui.INDEX_SIZE, indices.data_address()),
            ):
                GL.glBufferData(target, size, ctypes.c_void_p(address), GL.GL_STREAM_DRAW)
            for command in part.cmd_buffer:
                clip, first = command.clip_rect, ctypes.c_void_p(command.idx_offset * imgui.INDEX_SIZE)
                GL.glScissor(*canvas.in_pixels(Rect(clip.x, clip.y, clip.z - clip.x, clip.w - clip.y)))
                GL.glBindTexture(GL.GL_TEXTURE_2D, command.get_tex_id())
                GL.glDrawElements(GL.GL_TRIANGLES, command.elem_count, _INDEX, first)
        canvas.restore()
