"""A shader program with a buffer of instances, each a few vec4s: one draw call for any number of them."""

import ctypes

import numpy as np
from OpenGL import GL
from OpenGL.raw.GL.VERSION.GL_1_5 import glBufferData as buffer_data  # without the slow guessing of sizes

from ..errors import IKDemoError
from ..kinematics.rotations import Array
from ..resources import ASSETS


class Program:
    def __init__(self, vertex: str, fragment: str, vectors: int) -> None:
        self.id, self.vectors = _linked(vertex, fragment), vectors
        self.instances = GL.glGenBuffers(1)
        self.array = self.vertex_array()
        self._uniforms: dict[str, int] = {}

    def vertex_array(self) -> int:
        """A new vertex array, left bound, whose first attributes come from the instances."""
        array: int = GL.glGenVertexArrays(1)
        GL.glBindVertexArray(array)
        GL.glBindBuffer(GL.GL_ARRAY_BUFFER, self.instances)
        for index in range(self.vectors):
            attribute(index, 4, self.vectors * 4, index * 4)
            GL.glVertexAttribDivisor(index, 1)
        return array

    def uniform(self, name: str) -> int:
        if name not in self._uniforms:
            self._uniforms[name] = GL.glGetUniformLocation(self.id, name)
        return self._uniforms[name]

    def use(self) -> None:
        GL.glUseProgram(self.id)

    def draw(self, instances: Array, vertices: int = 4, array: int | None = None) -> None:
        """A quad for each instance; or, from another vertex array, that many vertices of triangles."""
        GL.glBindVertexArray(array or self.array)
        upload(self.instances, instances, GL.GL_STREAM_DRAW)
        GL.glDrawArraysInstanced(
            GL.GL_TRIANGLES if array else GL.GL_TRIANGLE_STRIP, 0, vertices, len(instances)
        )


def attribute(index: int, size: int, stride: int, offset: int) -> None:
    """Sizes are in floats."""
    GL.glEnableVertexAttribArray(index)
    GL.glVertexAttribPointer(index, size, GL.GL_FLOAT, False, stride * 4, ctypes.c_void_p(offset * 4))


def upload(buffer: int, numbers: Array, usage: int) -> None:
    data = np.ascontiguousarray(numbers, dtype=np.float32)
    GL.glBindBuffer(GL.GL_ARRAY_BUFFER, buffer)
    buffer_data(GL.GL_ARRAY_BUFFER, data.nbytes, ctypes.c_void_p(data.ctypes.data), usage)


def _linked(vertex: str, fragment: str) -> int:
    program: int = GL.glCreateProgram()
    for name, kind in ((f"{vertex}.vert", GL.GL_VERTEX_SHADER), (f"{fragment}.frag", GL.GL_FRAGMENT_SHADER)):
        shader = GL.glCreateShader(kind)
        GL.glShaderSource(shader, (ASSETS / "shaders" / name).read_text(encoding="utf-8"))
        GL.glCompileShader(shader)
        if not GL.glGetShaderiv(shader, GL.GL_COMPILE_STATUS):
            raise IKDemoError(f"The graphics driver refused {name}: {GL.glGetShaderInfoLog(shader)!r}")
        GL.glAttachShader(program, shader)
        GL.glDeleteShader(shader)
    GL.glLinkProgram(program)
    if not GL.glGetProgramiv(program, GL.GL_LINK_STATUS):
        raise IKDemoError(f"The graphics driver refused {fragment}: {GL.glGetProgramInfoLog(program)!r}")
    return program
