"""The canvas's typeface for ImGui, which needs its file. Roboto, which comes with imgui-bundle, fills any gaps."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, lru_cache
from pathlib import Path
from typing import ClassVar, NamedTuple

import imgui_bundle
from imgui_bundle import imgui

from ...render.fonts import families
from ...render.text import Style
from .. import desktop
from .items import shortened

_WINDOWS, _MAC = Path(os.getenv("WINDIR", "C:/Windows"), "Fonts"), Path("/System/Library/Fonts")
_LINE = 15 / 13  # ImGui sizes type by the height of its line; the canvas, by its em
# Lines in ems. Any other family is taken to be like DejaVu Sans.
_LINES = {"segoeui": 1.33, "NotoSans": 1.362}


_Face = tuple[Path, int]  # a font file, and the number of a face in it


def _installed(family: str | None, bold: bool) -> list[_Face]:
    from pyglet.font.fontconfig import get_fontconfig

    found = get_fontconfig().find_font(family, 13, "bold" if bold else "normal")
    return [(Path(found.file), 0)] if found and found.file else []


@cache
def _faces(bold: bool) -> list[_Face]:
    """Best first."""
    if desktop.SYSTEM == "x11":
        system = _installed(next(families(False, "a")), bold)
    else:
        system = [(_WINDOWS / f"segoeui{'b' * bold}.ttf", 0), (_MAC / "HelveticaNeue.ttc", int(bold))]
    roboto = Path(imgui_bundle.__file__).parent / "assets/fonts/Roboto"
    return [*system, (roboto / f"Roboto-{'Bold' if bold else 'Regular'}.ttf", 0)]


@cache
def _faces_with(letter: str) -> list[_Face]:
    """Those that may have a letter which the usual ones lack."""
    if desktop.SYSTEM == "x11":
        return _installed(list(families(False, letter))[-1], False)
    names = ("msyh.ttc", "malgun.ttf", "Nirmala.ttf", "Nirmala.ttc", "LeelawUI.ttf", "seguisym.ttf")
    return [*((_WINDOWS / name, 0) for name in names), (_MAC / "Supplemental/Arial Unicode.ttf", 0)]


def _add(face: _Face, into: imgui.ImFont | None) -> imgui.ImFont | None:
    path, config = face[0], imgui.ImFontConfig()
    if path.suffix not in (".ttf", ".ttc", ".otf") or not path.is_file():
        return into
    config.font_no = face[1]
    if into is not None:
        config.merge_mode, config.dst_font = True, into
    line = next((line for name, line in _LINES.items() if path.name.startswith(name)), 1.164)
    config.extra_size_scale = line / _LINE
    return imgui.get_io().fonts.add_font_from_file_ttf(str(path), 15, config)


class Label(NamedTuple):
    """One line of text that is ready to draw. Sizes are in points."""

    text: str
    font: imgui.ImFont
    font_size: float
    width: float
    height: float


def _label(text: str, width: float, style: Style) -> Label:
    with styled(style):
        shown = shortened(text, width)
        size = imgui.calc_text_size(shown)
        return Label(shown, imgui.get_font(), imgui.get_font_size(), size.x, size.y)


class Fonts:
    """A context's two fonts: regular, then bold."""

    current: ClassVar["Fonts"]  # of the context whose frame is being declared

    def __init__(self) -> None:
        self.label = lru_cache(maxsize=1024)(_label)  # Most text is the same from frame to frame.
        self._scale = 1.0
        self._added = set(_faces(False))
        for bold in (False, True):
            font = None
            for face in _faces(bold):
                font = _add(face, font)

    def use(self, scale: float) -> None:
        """Makes these the current fonts, at `scale` pixels to a point."""
        if scale != self._scale:
            self.label.cache_clear()
        Fonts.current, self._scale = self, scale

    def cover(self, text: str) -> None:
        """Adds the system's fonts for any letters of the text that ours lack. They are large, so not before."""
        both = list(imgui.get_io().fonts.fonts)
        for letter in set(text):
            if letter.isascii() or not letter.isprintable():
                continue
            for face in () if both[0].is_glyph_in_font(ord(letter)) else _faces_with(letter):
                if face not in self._added and not both[0].is_glyph_in_font(ord(letter)):
                    self._added.add(face)
                    self.label.cache_clear()
                    for font in both:
                        _add(face, font)


@contextmanager
def styled(style: Style) -> Iterator[None]:
    """Within the block, ImGui writes in one of the canvas's styles, such as SMALL or TITLE."""
    imgui.push_font(imgui.get_io().fonts.fonts[int(style.bold)], round(style.size * _LINE))
    try:
        yield
    finally:
        imgui.pop_font()
