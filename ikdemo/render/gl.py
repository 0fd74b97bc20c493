"""OpenGL 3.3 through PyOpenGL's raw bindings, and helpers for the calls that answer through a pointer.

`OpenGL.GL` wraps every version up to 4.6 when imported, which would add a fifth to the time of a launch.
"""

import ctypes
from collections.abc import Callable
from importlib import import_module
from types import SimpleNamespace
from typing import Any

from ..kinematics.rotations import Array

_VERSIONS = ("1_0", "1_1", "1_2", "1_3", "1_4", "1_5", "2_0", "3_0", "3_1", "3_3")

GL: Any = SimpleNamespace(
    **{
        name: value
        for version in _VERSIONS
        for name, value in vars(import_module(f"OpenGL.raw.GL.VERSION.GL_{version}")).items()
        if name.startswith(("gl", "GL_"))
    }
)


def pointer(data: Array) -> ctypes.c_void_p:
    """To a contiguous array, which the pointer keeps alive."""
    return data.ctypes.data_as(ctypes.c_void_p)


def new(generate: Callable[..., None]) -> int:
    """One name from a glGen function."""
    names = (ctypes.c_uint * 1)()
    generate(1, names)
    return int(names[0])


def delete(destroy: Callable[..., None], name: int) -> None:
    """Frees one object with a glDelete function."""
    destroy(1, (ctypes.c_uint * 1)(name))


def integer(query: Callable[..., None], *about: int) -> int:
    """The answer of a glGet function."""
    answer = (ctypes.c_int * 1)()
    query(*about, answer)
    return int(answer[0])


def info_log(query: Callable[..., None], name: int) -> str:
    """The log of a shader or program, from its glGet*InfoLog function."""
    text = ctypes.create_string_buffer(2000)
    query(name, len(text), None, text)
    return text.value.decode(errors="replace").strip()


def shader_source(shader: int, source: bytes) -> None:
    """Sets a shader's GLSL source."""
    strings = (ctypes.c_char_p * 1)(source)
    GL.glShaderSource(shader, 1, ctypes.cast(strings, ctypes.POINTER(ctypes.POINTER(ctypes.c_char))), None)
