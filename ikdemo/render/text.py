"""Text as sprites. pyglet draws each glyph once, into its atlas; laying out a line is then a little numpy.

A pyglet label costs milliseconds each time that it changes, and ours change every frame.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pyglet.font

from ..kinematics.rotations import Array

_SANS = ("Segoe UI", "Helvetica Neue", "Noto Sans", "DejaVu Sans", "Liberation Sans", "Arial")
_MONO = ("Consolas", "Menlo", "DejaVu Sans Mono", "Liberation Mono", "Courier New")


class Style(NamedTuple):
    size: float  # in points of the screen
    bold: bool = False
    mono: bool = False


SMALL, BODY, STRONG, LARGE = Style(11), Style(13), Style(13, bold=True), Style(16)
TITLE, CODE = Style(16, bold=True), Style(13, mono=True)


class Line(NamedTuple):
    """Pixels, from the left end of the baseline."""

    width: float
    sprites: dict[int, Array]  # by texture; without their colour


class Font:
    def __init__(self, style: Style, scale: float) -> None:
        weight = "bold" if style.bold else "normal"
        self._font = pyglet.font.load(_family(style.mono), round(style.size * scale), weight=weight, dpi=72)
        self._glyphs: dict[str, tuple[int, float, tuple[float, ...]]] = {}
        self.line = lru_cache(maxsize=512)(self._line)

    def advance(self, letter: str) -> float:
        return self._glyph(letter)[1]

    def _glyph(self, letter: str) -> tuple[int, float, tuple[float, ...]]:
        if letter not in self._glyphs:
            glyph = self._font.get_glyphs(
                letter if letter.isprintable() else " " if letter.isspace() else "?"
            )[0][0]
            left, bottom, right, top = glyph.vertices
            corners = glyph.tex_coords
            sprite = (
                left,
                -bottom,
                right - left,
                0,
                0,
                bottom - top,
                0,
                0,
                *corners[:2],
                *corners[6:8],
                0,
                0,
                0,
                0,
            )
            self._glyphs[letter] = glyph.owner.id, glyph.advance, sprite
        return self._glyphs[letter]

    def _line(self, text: str) -> Line:
        rows: dict[int, list[tuple[float, ...]]] = {}
        x = 0.0
        for letter in text:
            texture, advance, sprite = self._glyph(letter)
            if letter != " ":
                rows.setdefault(texture, []).append((sprite[0] + round(x), *sprite[1:]))
            x += advance
        return Line(x, {texture: np.array(sprites) for texture, sprites in rows.items()})


@lru_cache
def _family(mono: bool) -> str | None:
    return next((name for name in (_MONO if mono else _SANS) if pyglet.font.have_font(name)), None)
