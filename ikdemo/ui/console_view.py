"""Drawing the console."""

from functools import lru_cache

from ..render import palette
from ..render.camera import Rect
from ..render.canvas import Canvas
from ..render.text import CODE, SMALL
from .console import Console

_ROW = 17
_COLOURS = {"typed": palette.SKY, "result": palette.TEXT, "note": palette.SOFT, "error": palette.ORANGE}


def console_area(main: Rect) -> Rect:
    """The rectangle that the open console covers."""
    return main._replace(height=round(0.42 * main.height))


@lru_cache(maxsize=2048)
def _rows(canvas: Canvas, scale: float, text: str, width: float) -> list[str]:
    return canvas.wrapped(text, width, CODE)


def draw_console(canvas: Canvas, console: Console, area: Rect, working: bool) -> None:
    """Draws the scrollback and the input line; `working` is true while a command runs."""
    canvas.clip(area)
    canvas.box(area, palette.faded(palette.INK, 0.84))
    canvas.box(Rect(area.x, area.bottom - 30, area.width, 30), palette.RAISED)
    room, rows = int((area.height - 38) // _ROW), []
    for text, kind in reversed(console.scrollback):
        rows += [(row, kind) for row in reversed(_rows(canvas, canvas.scale, text, area.width - 24))]
        if len(rows) > room + console.scrolled:
            break
    console.scrolled = min(console.scrolled, max(0, len(rows) - room))
    for index, (row, kind) in enumerate(rows[console.scrolled : console.scrolled + room]):
        canvas.text(row, area.x + 12, area.bottom - 43 - index * _ROW, _COLOURS[kind], CODE)

    y = area.bottom - 15
    x = canvas.text("> ", area.x + 12, y, palette.SKY, CODE)
    status = "working; Esc stops" if working else "Page Down for newer" if console.scrolled else ""
    canvas.text(status, area.right - 12, y, palette.SOFT, SMALL, 1.0)
    width = area.right - x - 24 - canvas.width(status, SMALL)
    before = console.line[: console.caret][-400:]
    before = before[len(before) - canvas.fitting(before[::-1], width, CODE) :]
    caret = canvas.text(before, x, y, palette.TEXT, CODE)
    after = console.line[console.caret :][:400]
    canvas.text(after[: canvas.fitting(after, x + width - caret, CODE)], caret, y, palette.TEXT, CODE)
    canvas.box(Rect(caret, y - 8, 2, 16), palette.YELLOW)
