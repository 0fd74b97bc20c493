"""Text as sprites. pyglet draws each glyph once, into its atlas; laying out a line is then a little numpy.

A pyglet label costs milliseconds each time that it changes, and ours change every frame.
"""

from collections import defaultdict
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import pyglet.font

from ..kinematics.rotations import Array
from . import fonts


class Style(NamedTuple):
    """A size and kind of type."""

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
    """The glyphs of one style, at `scale` pixels to a point."""

    def __init__(self, style: Style, scale: float) -> None:
        self._style, self._size = style, round(style.size * scale)
        self._fonts: dict[str | None, Any] = {}  # by family; each owns the textures of its glyphs
        self._spelling = lru_cache(maxsize=None)(self._spell)
        self._glyphs: dict[str, tuple[int, float, bytes]] = {}
        self.line = lru_cache(maxsize=512)(self._line)

    def advance(self, letter: str) -> float:
        """How far the letter moves the pen, in pixels."""
        return sum(self._glyph(part)[1] for part in self._spelling(letter))

    def _font_with(self, letter: str) -> Any:
        """The first font that can draw the letter, or None."""
        for family in fonts.families(self._style.mono, letter):
            if family not in self._fonts:
                weight = "bold" if self._style.bold else "normal"
                self._fonts[family] = pyglet.font.load(family, self._size, weight=weight, dpi=72)
            if fonts.draws(self._fonts[family], letter):
                return self._fonts[family]
        return None

    def _spell(self, letter: str) -> str:
        """What is drawn for the letter: itself, if some font has it."""
        if not letter.isprintable():
            return " " if letter.isspace() else "?"
        return letter if self._font_with(letter) else fonts.in_ascii(letter)

    def _glyph(self, letter: str) -> tuple[int, float, bytes]:
        """Its texture, its advance, and its sprite as packed floats."""
        if letter not in self._glyphs:
            glyph = self._font_with(letter).get_glyphs(letter)[0][0]
            left, bottom, right, top = glyph.vertices
            corners = glyph.tex_coords
            placing = left, -bottom, right - left, 0, 0, bottom - top, 0, 0
            sprite = np.array([*placing, *corners[:2], *corners[6:8], 0, 0, 0, 0], dtype=float)
            self._glyphs[letter] = glyph.owner.id, glyph.advance, sprite.tobytes()
        return self._glyphs[letter]

    def _line(self, text: str) -> Line:
        pages: dict[int, tuple[bytearray, list[int]]] = defaultdict(lambda: (bytearray(), []))
        x, sprites = 0.0, {}
        for letter in "".join(map(self._spelling, text)):
            texture, advance, sprite = self._glyph(letter)
            if letter != " ":
                rows, pens = pages[texture]
                rows += sprite
                pens.append(round(x))
            x += advance
        for texture, (rows, pens) in pages.items():
            sprites[texture] = np.frombuffer(rows).reshape(-1, 16)
            sprites[texture][:, 0] += pens
        return Line(x, sprites)
