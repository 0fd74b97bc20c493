"""A shader program with a buffer of instances, each a few vec4s: one draw call for any number of them."""

import ctypes

import numpy as np

from ..errors import IKDemoError
from ..kinematics.rotations import Array
from ..resources import ASSETS
from . import gl
from .gl import GL


class Program:
    """A vertex and a fragment shader, linked, with `vectors` vec4s to an instance."""

    def __init__(self, vertex: str, fragment: str, vectors: int) -> None:
        self.id, self.vectors = _linked(vertex, fragment), vectors
        self.instances = gl.new(GL.glGenBuffers)
        self.array = self.vertex_array()
        self._uniforms: dict[str, int] = {}

    def vertex_array(self) -> int:
        """A new vertex array, left bound, whose first attributes come from the instances."""
        array = gl.new(GL.glGenVertexArrays)
        GL.glBindVertexArray(array)
        GL.glBindBuffer(GL.GL_ARRAY_BUFFER, self.instances)
        for index in range(self.vectors):
            attribute(index, 4, self.vectors * 4, index * 4)
            GL.glVertexAttribDivisor(index, 1)
        return array

    def uniform(self, name: str) -> int:
        """The location of a uniform, cached."""
        if name not in self._uniforms:
            self._uniforms[name] = GL.glGetUniformLocation(self.id, name.encode())
        return self._uniforms[name]

    def use(self) -> None:
        """Makes this the current program."""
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
    """Fills a vertex buffer with the numbers as float32."""
    data = np.ascontiguousarray(numbers, dtype=np.float32)
    GL.glBindBuffer(GL.GL_ARRAY_BUFFER, buffer)
    GL.glBufferData(GL.GL_ARRAY_BUFFER, data.nbytes, gl.pointer(data), usage)


def _linked(vertex: str, fragment: str) -> int:
    program: int = GL.glCreateProgram()
    for name, kind in ((f"{vertex}.vert", GL.GL_VERTEX_SHADER), (f"{fragment}.frag", GL.GL_FRAGMENT_SHADER)):
        shader = GL.glCreateShader(kind)
        gl.shader_source(shader, (ASSETS / "shaders" / name).read_bytes())
        GL.glCompileShader(shader)
        if not gl.integer(GL.glGetShaderiv, shader, GL.GL_COMPILE_STATUS):
            raise IKDemoError(
                f"The graphics driver refused {name}: {gl.info_log(GL.glGetShaderInfoLog, shader)}"
            )
        GL.glAttachShader(program, shader)
        GL.glDeleteShader(shader)
    GL.glLinkProgram(program)
    if not gl.integer(GL.glGetProgramiv, program, GL.GL_LINK_STATUS):
        raise IKDemoError(
            f"The graphics driver refused {fragment}: {gl.info_log(GL.glGetProgramInfoLog, program)}"
        )
    return program
