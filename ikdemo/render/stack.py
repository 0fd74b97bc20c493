"""A matrix stack like OpenGL's old one, which core profiles no longer have.

A matrix is its top three rows, as twelve floats. Every operation multiplies on the right, so it acts in the
frame that the earlier ones have set up.
"""

import math

from ..kinematics.vec import Vec

Matrix = tuple[float, ...]
IDENTITY: Matrix = (1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0)


class MatrixStack:
    """A stack of transforms. `top` is the current one: a 3×4 matrix as 12 floats, row by row."""

    def __init__(self) -> None:
        self.top = IDENTITY
        self._saved: list[Matrix] = []

    def push(self) -> None:
        """Saves the current transform."""
        self._saved.append(self.top)

    def pop(self) -> None:
        """Restores the transform saved last."""
        self.top = self._saved.pop()

    def translate(self, x: float, y: float, z: float) -> None:
        """Multiplies the current transform on the right by a translation."""
        a, b, c, d, e, f, g, h, i, j, k, m = self.top
        d, h, m = d + a * x + b * y + c * z, h + e * x + f * y + g * z, m + i * x + j * y + k * z
        self.top = a, b, c, d, e, f, g, h, i, j, k, m

    def scale(self, x: float, y: float, z: float) -> None:
        """Multiplies the current transform on the right by a scaling."""
        a, b, c, d, e, f, g, h, i, j, k, m = self.top
        self.top = a * x, b * y, c * z, d, e * x, f * y, g * z, h, i * x, j * y, k * z, m

    def rotate(self, angle: float, axis: Vec) -> None:
        """About a unit axis, by Rodrigues' formula; radians."""
        if not angle:
            return
        (x, y, z), cosine, sine = axis, math.cos(angle), math.sin(angle)
        if x == y == 0.0:  # About Z, as every planar joint is: two columns change.
            a, b, c, d, e, f, g, h, i, j, k, m = self.top
            sine *= z
            a, b = a * cosine + b * sine, b * cosine - a * sine
            e, f = e * cosine + f * sine, f * cosine - e * sine
            i, j = i * cosine + j * sine, j * cosine - i * sine
            self.top = a, b, c, d, e, f, g, h, i, j, k, m
            return
        rows: list[float] = []
        for a, b, c, d in (self.top[:4], self.top[4:8], self.top[8:]):
            along = (a * x + b * y + c * z) * (1 - cosine)
            rows += (
                a * cosine + (b * z - c * y) * sine + x * along,
                b * cosine + (c * x - a * z) * sine + y * along,
                c * cosine + (a * y - b * x) * sine + z * along,
                d,
            )
        self.top = tuple(rows)
