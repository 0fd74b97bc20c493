"""Text and shapes at given places in the current ImGui window, and a column of rows to put them in.

All places are in points from the top left of the screen. Text is drawn as it stands: ## means nothing in it.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise

from imgui_bundle import imgui

from ...render import palette
from ...render.camera import Rect
from ...render.palette import Colour
from ...render.text import BODY, Style
from .fonts import Fonts
from .theme import packed

PADDING = 8  # between a row's edge and its text


def box(rect: Rect, colour: Colour, radius: float = 5) -> None:
    """A filled rectangle with round corners."""
    imgui.get_window_draw_list().add_rect_filled(
        (rect.x, rect.y), (rect.right, rect.bottom), packed(colour), radius
    )


def disc(x: float, y: float, radius: float, colour: Colour) -> None:
    """A filled circle."""
    imgui.get_window_draw_list().add_circle_filled((x, y), radius, packed(colour))


def stroke(points: list[tuple[float, float]], colour: Colour) -> None:
    """A thin line through the points."""
    for start, end in pairwise(points):
        imgui.get_window_draw_list().add_line(start, end, packed(colour), 1.4)


def text(
    rect: Rect, words: str, colour: Colour = palette.TEXT, style: Style = BODY, anchor: float = 0.0
) -> float:
    """One line, shortened to fit, at the left (`anchor` 0), middle or right (1). Returns its width."""
    x, y, room, height = rect
    shown, font, size, wide, high = Fonts.current.label(words, room, style)
    place = round(x + anchor * (room - wide)), round(y + (height - high) / 2)
    imgui.get_window_draw_list().add_text(font, size, place, packed(colour), shown)
    return wide


def inset(rect: Rect, left: float = PADDING, right: float = PADDING) -> Rect:
    """The rectangle less a margin at each side."""
    return Rect(rect.x + left, rect.y, rect.width - left - right, rect.height)


def last(rect: Rect, width: float) -> Rect:
    """The right end of a rectangle."""
    return rect._replace(x=rect.right - width, width=width)


def cells(rect: Rect, count: int, gap: float = 4) -> list[Rect]:
    """The rectangle cut into equal parts, from left to right."""
    pitch = (rect.width + gap) / count
    return [Rect(rect.x + index * pitch, rect.y, pitch - gap, rect.height) for index in range(count)]


class Column:
    """Hands out rows from the top down. `bottom` is where the visible part ends before any scrolling."""

    def __init__(self, area: Rect) -> None:
        self.x, self.y, self.width, self.bottom = area.x, area.y, area.width, area.bottom

    def row(self, height: float, gap: float = 0) -> Rect:
        """The next row, with a gap after it."""
        self.y += height + gap
        return Rect(self.x, self.y - height - gap, self.width, height)

    def rule(self, gap: float) -> None:
        """A line across, with a gap on either side."""
        self.y = round(self.y + gap)
        box(inset(self.row(1, gap)), palette.RAISED, 0)

    def reading(self, name: str, value: str, colour: Colour = palette.TEXT) -> Rect:
        """A row with a name at the left and its value at the right."""
        row = inset(self.row(19))
        text(inset(row, text(row, name, palette.SOFT) + 6, 0), value, colour, anchor=1)
        return row

    def labelled(self, name: str, width: float = 64) -> Rect:
        """A row with a name at the left. Returns the rest of it, for a control."""
        row = inset(self.row(22, 3))
        text(row._replace(width=width - 2), name, palette.SOFT)
        return inset(row, width, 0)

    @contextmanager
    def scrolling(self, name: str, height: float) -> Iterator["Column"]:
        """A row that is a column of its own, with a scroll bar in the margin if it holds more than fits."""
        row = self.row(max(height, 1))
        imgui.set_cursor_screen_pos((row.x, row.y))
        imgui.push_style_var(imgui.StyleVar_.scrollbar_size, PADDING)
        imgui.begin_child(name, (row.width + PADDING, row.height), 0, imgui.WindowFlags_.no_background)
        imgui.pop_style_var()
        top = imgui.get_cursor_screen_pos().y
        inner = Column(row._replace(y=top, width=min(row.width, imgui.get_content_region_avail().x)))
        try:
            yield inner
        finally:
            imgui.set_cursor_screen_pos((row.x, top))
            imgui.dummy((1, inner.y - top))
            imgui.end_child()

    def listing(
        self, name: str, height: float, count: int, pitch: float, chosen: range = range(0)
    ) -> Iterator[tuple[int, Rect]]:
        """A scrolling list of `count` rows, each `pitch` high. Yields those in view, each with its index.

        Whenever `chosen` changes, those rows are brought into view. That is done in the same frame, since a
        window at rest draws no other.
        """
        storage, first = imgui.get_state_storage(), chosen.start if chosen else -1
        shown, scroll = imgui.get_id(f"{name} chosen"), imgui.get_id(f"{name} scroll")
        if storage.get_int(shown, -1) != first:
            storage.set_int(shown, first)
            seen, top, bottom = storage.get_float(scroll), chosen.start * pitch, chosen.stop * pitch
            if chosen and (top < seen or bottom > seen + height):
                imgui.set_next_window_scroll((0, max(0.0, (top + bottom - height) / 2)))
        imgui.set_next_window_content_size((0, count * pitch))
        with self.scrolling(name, height) as rows:
            storage.set_float(scroll, imgui.get_scroll_y())
            yield from rows._visible_rows(count, pitch)

    def _visible_rows(self, count: int, height: float) -> Iterator[tuple[int, Rect]]:
        whole = self.row(count * height)
        imgui.set_cursor_screen_pos((whole.x, whole.y))
        clipper = imgui.ListClipper()
        clipper.begin(count, height)
        while clipper.step():
            for index in range(clipper.display_start, clipper.display_end):
                yield index, whole._replace(y=whole.y + index * height, height=height)
