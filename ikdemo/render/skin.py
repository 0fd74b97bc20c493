"""A character's skin. The vertices are uploaded once, and the shader blends their bones' matrices."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ..kinematics.character import Character, Surface, node_frames
from ..kinematics.rig import Rig
from ..kinematics.rotations import Array
from . import gl, palette
from .camera import Camera
from .gl import GL
from .program import Program, attribute, upload
from .target import fill_texture, new_texture

_WHITE = np.full((1, 1, 4), 255)
_BONES_IN_A_ROW = 64  # of the texture that holds them, at four texels each


class Uploaded(NamedTuple):
    """The OpenGL objects of a surface."""

    array: int
    vertices: int
    triangles: int


class Skin:
    """Draws a rig's character into the bound target, and keeps the last one's uploads."""

    def __init__(self) -> None:
        self._program, self._bones = Program("skin", "skin", 0), new_texture()
        self._character: Character | None = None
        self._surfaces: list[Uploaded] = []
        self._textures: dict[int, int] = {}  # by the id of the pixels, which surfaces share

    def draw(self, camera: Camera, rig: Rig, frames: Array, selected: Iterable[int]) -> None:
        """`frames` are the joints' world transforms, (joints, 4, 4). What the `selected` joints move is yellow."""
        if (character := rig.character) is None:
            return
        if character is not self._character:
            self._load(character)
        program, (view, projection) = self._program, camera.matrices()
        seen = view[:3] @ node_frames(rig, frames)
        names, lit = {rig.joints[index].name.removesuffix(".bend") for index in selected}, np.zeros(len(seen))
        lit[[bone.node for bone in character.bones if bone.joint in names]] = 1.0
        program.use()
        GL.glUniformMatrix4fv(
            program.uniform("projection"), 1, True, np.ascontiguousarray(projection, np.float32)
        )
        GL.glUniform3f(program.uniform("highlight"), *palette.YELLOW[:3])
        GL.glUniform1i(program.uniform("bones"), 1)
        for surface, uploaded in zip(character.surfaces, self._surfaces):
            count = len(surface.nodes)
            bones = np.zeros((count + -count % _BONES_IN_A_ROW, 4, 4), np.float32)
            bones[:count, :3], bones[:count, 3, 0] = seen[surface.nodes] @ surface.binds, lit[surface.nodes]
            GL.glActiveTexture(GL.GL_TEXTURE1)
            GL.glBindTexture(GL.GL_TEXTURE_2D, self._bones)
            size = 4 * _BONES_IN_A_ROW, len(bones) // _BONES_IN_A_ROW
            GL.glTexImage2D(
                GL.GL_TEXTURE_2D, 0, GL.GL_RGBA32F, *size, 0, GL.GL_RGBA, GL.GL_FLOAT, gl.pointer(bones)
            )
            GL.glActiveTexture(GL.GL_TEXTURE0)
            GL.glBindTexture(GL.GL_TEXTURE_2D, self._textures[id(surface.texture)])
            for name, wrap in zip((GL.GL_TEXTURE_WRAP_S, GL.GL_TEXTURE_WRAP_T), surface.wrap):
                GL.glTexParameteri(GL.GL_TEXTURE_2D, name, wrap)
            GL.glUniform1f(program.uniform("cutoff"), surface.cutoff)
            GL.glBindVertexArray(uploaded.array)
            GL.glDrawElements(GL.GL_TRIANGLES, surface.triangles.size, GL.GL_UNSIGNED_INT, None)

    def _load(self, character: Character) -> None:
        for array, *buffers in self._surfaces:
            gl.delete(GL.glDeleteVertexArrays, array)
            for buffer in buffers:
                gl.delete(GL.glDeleteBuffers, buffer)
        for texture in self._textures.values():
            gl.delete(GL.glDeleteTextures, texture)
        images = {id(surface.texture): surface.texture for surface in character.surfaces}
        self._textures = {
            key: _texture(_WHITE if pixels is None else pixels) for key, pixels in images.items()
        }
        self._character, self._surfaces = character, [self._uploaded(each) for each in character.surfaces]

    def _uploaded(self, surface: Surface) -> Uploaded:
        uploaded = Uploaded(self._program.vertex_array(), gl.new(GL.glGenBuffers), gl.new(GL.glGenBuffers))
        columns = (
            surface.positions,
            surface.normals,
            surface.influences,
            surface.weights,
            surface.colours,
            surface.uvs,
        )
        upload(uploaded.vertices, np.hstack(columns, dtype=np.float32), GL.GL_STATIC_DRAW)
        widths = [column.shape[1] for column in columns]
        for index, width in enumerate(widths):
            attribute(index, width, sum(widths), sum(widths[:index]))
        corners = np.ascontiguousarray(surface.triangles, np.uint32)
        GL.glBindBuffer(GL.GL_ELEMENT_ARRAY_BUFFER, uploaded.triangles)
        GL.glBufferData(GL.GL_ELEMENT_ARRAY_BUFFER, corners.nbytes, gl.pointer(corners), GL.GL_STATIC_DRAW)
        return uploaded


def _texture(pixels: Array) -> int:
    texture = new_texture(smooth=True)
    fill_texture(texture, pixels.shape[1], pixels.shape[0], pixels)
    GL.glGenerateMipmap(GL.GL_TEXTURE_2D)
    GL.glTexParameteri(GL.GL_TEXTURE_2D, GL.GL_TEXTURE_MIN_FILTER, GL.GL_LINEAR_MIPMAP_NEAREST)
    return texture
