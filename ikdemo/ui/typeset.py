"""LaTeX on the canvas, through the MicroTeX and the Latin Modern font that come with imgui-bundle."""

import os
import re
import tempfile
import unicodedata
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from ..kinematics.rotations import Array
from ..render import gl
from ..render.camera import Rect
from ..render.canvas import Canvas
from ..render.gl import GL
from ..render.palette import Colour
from ..render.target import fill_texture, new_texture

_KEPT = 96  # textures
_SIGNS = {"top": "T", "cdot": "·", "times": "×", "circ": "°", "Vert": "‖", "langle": "⟨", "rangle": "⟩"}
_SIGNS |= {"sum": "Σ", "pm": "±", "to": "→", "leftarrow": "←", "ldots": "…", "quad": "  ", "varphi": "φ"}
_SIGNS |= {"Delta": "Δ", "lambda": "λ", "mathrm": "", "left": "", "right": "", "nolimits": "", "frac": ""}


@cache
def _engine() -> Any:
    """MicroTeX, ready to use; or None where it cannot run."""
    with suppress(ImportError, OSError, RuntimeError):
        import imgui_bundle
        from imgui_bundle import imgui_microtex as engine

        font = Path(imgui_bundle.__file__).parent / "assets/fonts/latex/latinmodern-math.otf"
        if font.is_file():
            engine.init(str(font.with_suffix(".clm1")), str(font))
            try:
                engine.render("12", 12)
            except RuntimeError:
                _lend_locale(engine)
            return engine
    return None


def _lend_locale(engine: Any) -> None:
    """MicroTeX loads the locale en_US.UTF-8, once, and many Linux systems lack it. C.UTF-8 does as well."""
    before = os.environ.get("LOCPATH")
    with tempfile.TemporaryDirectory() as folder:
        for name in ("C.utf8", "C.UTF-8"):
            if (source := Path("/usr/lib/locale", name)).is_dir():
                Path(folder, "en_US.UTF-8").symlink_to(source)
                break
        os.environ["LOCPATH"] = folder
        try:
            engine.render("12", 12)
        finally:
            del os.environ["LOCPATH"]
            if before is not None:
                os.environ["LOCPATH"] = before


def coverage(tex: str, size: float) -> Array | None:
    """A formula's ink from 0 to 255, (height, width), in type of `size` pixels; None without MicroTeX."""
    if (engine := _engine()) is None:
        return None
    formula = engine.render(tex, size, 0xFFFFFFFF, engine.TexStyle.display)
    return np.array(formula.pixels_as_array()[..., 3])


def plain(tex: str) -> str:
    """One of our formulas as a line of text."""

    def sign(match: re.Match[str]) -> str:
        with suppress(KeyError):
            return (
                _SIGNS[match[1]]
                if match[1] in _SIGNS
                else unicodedata.lookup(f"greek small letter {match[1]}")
            )
        return f"{match[1]} "

    tex = re.sub(r"\\frac\{((?:[^{}]|\{[^{}]*\})*)\}\{((?:[^{}]|\{[^{}]*\})*)\}", r"(\1)/(\2)", tex)
    return re.sub(r"[{}]|\^(?=°)", "", re.sub(r"\\[, ]", " ", re.sub(r"\\([A-Za-z]+)", sign, tex)))


class Typesetter:
    """Draws formulas pixel for pixel, and keeps the latest as textures."""

    def __init__(self, canvas: Canvas) -> None:
        self._canvas = canvas
        self._kept: dict[tuple[str, int, Colour], tuple[int, int, int]] = {}

    def draw(self, tex: str, room: Rect, size: float, colour: Colour) -> float:
        """Draws from the room's top left, in smaller type if need be. Returns the height used, in points:
        0 if it cannot fit and still be read."""
        canvas, scale = self._canvas, self._canvas.scale
        if _engine() is None:
            if room.height < 18:
                return 0
            canvas.text(canvas.shortened(plain(tex), room.width), room.x, room.y + 9, colour)
            return 18
        pixels = round(size * scale)
        while pixels >= 10 * scale:
            texture, width, height = self._texture(tex, pixels, colour)
            if (share := min(room.width / width, room.height / height) * scale) >= 1:
                x, y = round(room.x * scale), round(room.y * scale)
                canvas.overlay(texture, Rect(x / scale, (y + height) / scale, width / scale, -height / scale))
                return height / scale
            pixels = int(pixels * share)
        return 0

    def _texture(self, tex: str, pixels: int, colour: Colour) -> tuple[int, int, int]:
        key = tex, pixels, colour
        if (kept := self._kept.pop(key, None)) is None:
            ink = coverage(tex, pixels)
            assert ink is not None
            kept = new_texture(), ink.shape[1], ink.shape[0]
            fill_texture(*kept, ink[..., None] * np.array(colour))
            if len(self._kept) >= _KEPT:
                gl.delete(GL.glDeleteTextures, self._kept.pop(next(iter(self._kept)))[0])
        self._kept[key] = kept
        return kept
