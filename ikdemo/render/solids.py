"""A robot's boxes, cylinders, spheres and meshes: one instanced draw for each kind of mesh.

Triangles have no cheap way to smooth their own edges, so they alone are drawn multisampled, out of sight, and
laid over the picture. Scenes without them never pay for that.
"""

from collections.abc import Callable, Container
from typing import NamedTuple

import numpy as np

from ..formats.meshes import read_mesh
from ..kinematics import rotations
from ..kinematics.joint import Shape
from ..kinematics.rotations import Array
from ..kinematics.vec import Vec
from . import gl, palette
from .camera import Camera, Rect
from .canvas import Canvas
from .gl import GL
from .program import Program, attribute, upload
from .stack import Matrix
from .target import Target

_PLAIN = (0.78, 0.81, 0.86)


class Mesh(NamedTuple):
    """The OpenGL objects of an uploaded mesh."""

    array: int
    buffer: int
    vertices: int
    colour: Vec | None


class Solids:
    """Draws a robot's visual shapes, and keeps their uploaded meshes."""

    def __init__(self) -> None:
        self._program = Program("solid", "solid", 4)
        self._rough, self._smooth = Target(samples=4), Target()
        self._meshes: dict[tuple[str, str], list[Mesh]] = {}

    def draw(
        self,
        canvas: Canvas,
        camera: Camera,
        solids: list[tuple[Shape, Matrix, int]],
        selected: Container[int],
        opacity: float = 1.0,
        among: Callable[[Rect, float], None] | None = None,
        skin: Callable[[], None] | None = None,
        multisampled: bool = True,
    ) -> None:
        """Draws each shape at its world matrix, lit and with depth; those of the `selected` joints in yellow.

        `among` draws more against their depth, given the viewport and the points that the depth buffer spans.
        `skin` draws a character among them.
        """
        groups: dict[tuple[str, str], list[tuple[Shape, Matrix, int]]] = {}
        for solid in solids:
            groups.setdefault((solid[0].kind, solid[0].file), []).append(solid)
        for key in set(self._meshes) - set(groups):
            for mesh in self._meshes.pop(key):
                gl.delete(GL.glDeleteVertexArrays, mesh.array)
                gl.delete(GL.glDeleteBuffers, mesh.buffer)
        canvas.flush()
        view, projection = camera.matrices()
        size = canvas.in_pixels(camera.rect)[2:]
        GL.glDisable(GL.GL_SCISSOR_TEST)
        with (self._rough if multisampled else self._smooth).bound(*size):
            GL.glViewport(0, 0, *size)
            canvas.clear((0.0, 0.0, 0.0, 0.0), depth=True)
            GL.glEnable(GL.GL_DEPTH_TEST)
            GL.glDisable(GL.GL_BLEND)
            self._program.use()
            GL.glUniformMatrix4fv(
                self._program.uniform("projection"), 1, True, np.ascontiguousarray(projection, np.float32)
            )
            for key, group in groups.items():
                placed = view[:, :3] @ np.array([matrix for _, matrix, _ in group]).reshape(-1, 3, 4)
                placed[:, :, 3] += view[:, 3]
                chosen = np.array([joint in selected for _, _, joint in group])
                for mesh in self._loaded(key):
                    colours = np.array(
                        [(*(mesh.colour or shape.colour or _PLAIN), 1.0) for shape, _, _ in group]
                    )
                    visible = 0.24 + 0.76 * colours.clip(
                        0, 1
                    )  # A black robot must still show against the dark.
                    visible[chosen] = 0.2 * visible[chosen] + np.multiply(0.8, palette.YELLOW)
                    self._program.draw(
                        np.hstack([placed.reshape(-1, 12), visible]), mesh.vertices, mesh.array
                    )
            if skin:
                skin()
            if among:
                among(camera.rect, -2 * camera.zoom * camera.view.span / projection[2, 2])
        if multisampled:
            self._rough.resolve(self._smooth)
        canvas.restore()
        canvas.overlay(self._smooth.texture, camera.rect, opacity)

    def _loaded(self, key: tuple[str, str]) -> list[Mesh]:
        if key not in self._meshes:
            kind, file = key
            parts = (
                [(_faceted(part.corners), part.colour) for part in read_mesh(file)]
                if kind == "mesh"
                else [(_unit(kind), None)]
            )
            self._meshes[key] = [self._uploaded(*part) for part in parts]
        return self._meshes[key]

    def _uploaded(self, vertices: Array, colour: Vec | None) -> Mesh:
        array, buffer = self._program.vertex_array(), gl.new(GL.glGenBuffers)
        upload(buffer, vertices, GL.GL_STATIC_DRAW)
        attribute(4, 3, 6, 0)
        attribute(5, 3, 6, 3)
        return Mesh(array, buffer, vertices.size // 6, colour)


def _faceted(corners: Array) -> Array:
    """Each corner's position and its triangle's normal."""
    normals = rotations.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    normals /= np.maximum(rotations.length(normals), 1e-300)[:, None]
    return np.concatenate([corners, np.broadcast_to(normals[:, None], corners.shape)], axis=-1)


def _unit(kind: str) -> Array:
    """A unit solid of revolution: a box is a cylinder with four flat sides."""
    if kind == "sphere":
        latitude = np.linspace(-np.pi / 2, np.pi / 2, 17)
        profile = np.column_stack([np.cos(latitude), np.sin(latitude)]) @ [[0.5, 0, 1, 0], [0, 0.5, 0, 1]]
    else:  # radius, height, and the normal's parts outward and up
        r = 0.5**0.5 if kind == "box" else 0.5
        profile = np.array(
            [
                (0, -0.5, 0, -1),
                (r, -0.5, 0, -1),
                (r, -0.5, 1, 0),
                (r, 0.5, 1, 0),
                (r, 0.5, 0, 1),
                (0, 0.5, 0, 1),
            ]
        )
    angles = np.linspace(0, 2 * np.pi, 5 if kind == "box" else 33) + np.pi / 4
    radius, height, outward, up = profile.T[:, :, None]
    cosine, sine = np.cos(angles), np.sin(angles)
    grid = np.stack(
        np.broadcast_arrays(radius * cosine, radius * sine, height, outward * cosine, outward * sine, up),
        axis=-1,
    )
    a, b, c, d = grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]
    triangles = np.stack([a, b, c, a, c, d], axis=2).reshape(-1, 3, 6)
    return _faceted(triangles[..., :3]) if kind == "box" else triangles
