"""The canvas's typeface for ImGui, which needs its file. Roboto, which comes with imgui-bundle, fills any gaps."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

import imgui_bundle
from imgui_bundle import imgui

from ...render.fonts import families
from ...render.text import Style
from .. import desktop

_LINE = 15 / 13  # ImGui sizes type by the height of its line; the canvas, by its em
# Lines in ems. Any other family is taken to be like DejaVu Sans.
_LINES = {"segoeui": 1.33, "NotoSans": 1.362}


@cache
def _files(bold: bool) -> list[tuple[Path, int]]:
    """Font files, best first, each with the number of the face in it."""
    if desktop.SYSTEM == "x11":
        from pyglet.font.fontconfig import get_fontconfig

        found = get_fontconfig().find_font(next(families(False, "a")), 13, "bold" if bold else "normal")
        system = [(Path(found.file), 0)] if found and found.file else []
    else:
        windows = Path(os.getenv("WINDIR", "C:/Windows"), "Fonts")
        system = [
            (windows / f"segoeui{'b' * bold}.ttf", 0),
            (Path("/System/Library/Fonts/HelveticaNeue.ttc"), int(bold)),
        ]
    roboto = Path(imgui_bundle.__file__).parent / "assets/fonts/Roboto"
    files = [*system, (roboto / f"Roboto-{'Bold' if bold else 'Regular'}.ttf", 0)]
    return [
        (path, face) for path, face in files if path.suffix in (".ttf", ".ttc", ".otf") and path.is_file()
    ]


def load() -> None:
    """Gives the current context its two fonts: regular, then bold."""
    for bold in (False, True):
        for index, (path, face) in enumerate(_files(bold)):
            config = imgui.ImFontConfig()
            config.merge_mode, config.font_no = index > 0, face
            line = next((line for name, line in _LINES.items() if path.name.startswith(name)), 1.164)
            config.extra_size_scale = line / _LINE
            imgui.get_io().fonts.add_font_from_file_ttf(str(path), 15, config)


@contextmanager
def styled(style: Style) -> Iterator[None]:
    """Within the block, ImGui writes in one of the canvas's styles, such as SMALL or TITLE."""
    imgui.push_font(imgui.get_io().fonts.fonts[int(style.bold)], round(style.size * _LINE))
    try:
        yield
    finally:
        imgui.pop_font()
