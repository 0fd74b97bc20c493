"""The open lesson's words, count and buttons. They have a strip of their own, so that they cover nothing."""

from typing import TYPE_CHECKING

from imgui_bundle import ImVec2, ImVec4, imgui

from ..render import palette
from ..render.camera import Rect
from ..render.canvas import Canvas
from ..render.palette import Colour
from ..render.text import BODY, LARGE, SMALL, STRONG, Style
from ..sandbox.course import Course
from .menus import bar
from .menus.table import lesson_list
from .toolkit.context import region
from .toolkit.items import described
from .toolkit.theme import CHOSEN

if TYPE_CHECKING:
    from .screen import Screen

_HEAD, _FOOT, _MARGIN, _GAP = 30, 34, 14, 6  # points
_WIDEST = 960  # of the words, in points
_LINES = 4  # There is always room for so many, so that the picture keeps its size from page to page.
_TRY = "Try:"


def _style(width: float) -> tuple[Style, int]:
    """The words' style in a strip of that width, and the distance between lines."""
    style = LARGE if width > 900 else BODY
    return style, round(1.35 * style.size)


def _lines(canvas: Canvas, caption: str, width: float) -> list[tuple[str, Colour]]:
    """The invitation to try something starts a line, and has its own colour."""
    told, mark, invited = caption.partition(_TRY)
    return [
        (line, colour)
        for text, colour in ((told.strip(), palette.TEXT), (mark + invited, palette.YELLOW))
        if text
        for line in canvas.wrapped(text, min(width - 2 * _MARGIN, _WIDEST), _style(width)[0], most=7)
    ]


def height(screen: "Screen", width: float) -> float:
    """Of the strip at that width, in points; 0 while no lesson is open."""
    if not screen.sandbox.course:
        return 0
    lines = _lines(screen.canvas, screen.sandbox.caption, width)
    return _HEAD + max(_LINES, len(lines)) * _style(width)[1] + _GAP + _FOOT


def _column(strip: Rect) -> Rect:
    width = min(strip.width - 2 * _MARGIN, _WIDEST)
    return strip._replace(x=strip.x + (strip.width - width) / 2, width=width)


def draw_words(canvas: Canvas, strip: Rect, course: Course, caption: str) -> None:
    """The title, the count and the page's words."""
    column, (style, pitch) = _column(strip), _style(strip.width)
    canvas.box(strip, palette.PANEL)
    canvas.box(strip._replace(height=1), palette.AXIS)
    room = column.width - canvas.width(course.count, SMALL) - 12
    title = canvas.shortened(course.lesson.title, room, STRONG)
    canvas.text(title, column.x, strip.y + 17, palette.SKY, STRONG)
    canvas.text(course.count, column.right, strip.y + 17, palette.SOFT, SMALL, 1.0)
    for index, (line, colour) in enumerate(_lines(canvas, caption, strip.width)):
        canvas.text(line, column.x, strip.y + _HEAD + (index + 0.5) * pitch, colour, style)


def draw_buttons(screen: "Screen", strip: Rect, course: Course) -> None:
    """The row at the foot of the strip, within ImGui's frame."""

    def button(name: str, label: str, width: float, tip: str, command: str) -> None:
        if imgui.button(label, ImVec2(width, 0)):
            screen.issue(command)
        described(screen, name, tip, command)
        imgui.same_line(0, _GAP)

    row = _column(strip)._replace(y=strip.bottom - _FOOT, height=_FOOT)
    with region("lesson", row):
        if imgui.button("Lessons…", ImVec2(84, 0)):
            imgui.open_popup("lessons")
        described(screen, "Lesson list", "Jump to any lesson")
        imgui.same_line(0, _GAP)
        button("Stop", "Stop (Esc)", 88, "Leave the course, and get your own scene back", "tour stop")
        imgui.set_cursor_pos_x(row.width - 64 - 64 - 112 - 2 * _GAP)
        button("Again", "Again", 64, "Set this page up afresh", "tour again")
        imgui.begin_disabled(course.neighbour(-1) is None)
        button("Back", "Back", 64, "The page before (Left arrow)", "tour back")
        imgui.end_disabled()
        imgui.push_style_color(imgui.Col_.button.value, ImVec4(*CHOSEN))
        if course.neighbour(1):
            button("Next", "Next (Enter)", 112, "The next page (Enter or Right arrow)", "tour next")
        else:
            button("Next", "Finish (Enter)", 112, "Get your own scene back", "tour next")
        imgui.pop_style_color()
        imgui.new_line()
        imgui.set_next_window_pos(ImVec2(row.x, row.y - 4), imgui.Cond_.always.value, ImVec2(0, 1))
        if imgui.begin_popup("lessons"):
            imgui.push_style_var(imgui.StyleVar_.item_spacing.value, ImVec2(16, 9))
            bar.draw_entries(screen, lesson_list(), "Lesson list")
            imgui.pop_style_var()
            imgui.end_popup()
