"""Buttons, switches, sliders, fields and choices. Each issues a console command, and names it in its tooltip.

A control is given a name that stays the same, under which `screen.controls` holds its rectangle while it is in view.
"""

import re
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from imgui_bundle import imgui

from ...render import palette
from ...render.camera import Rect
from ...render.text import BODY, SMALL, Style
from . import paint
from .fonts import styled
from .items import printable
from .theme import CHOSEN, packed

if TYPE_CHECKING:
    from ..screen import Screen

_HOVERED = palette.mixed(palette.RAISED, palette.BLUE, 0.25)
_OPTION = 22  # the height of a row in a drop-down list


class Option(NamedTuple):
    """One of the things that a choice offers."""

    label: str
    tip: str
    command: str


def word(text: str) -> str:
    """Any text as one word of a command, so that a space, ; or # in it is only text."""
    if re.fullmatch(r"[\w.+°-]+", text):
        return text
    for opening, closing in ('""', "''"):
        if closing not in text:
            return f"{opening}{text}{closing}"
    return "“{}”".format(re.sub("[“”]", '"', text))


class Controls:
    """Draws controls, and keeps what they need between frames."""

    def __init__(self, screen: "Screen") -> None:
        self.screen = screen
        self._typed: dict[int, str] = {}  # by ImGui's id, the text of a field that has been changed
        self._slid = ""  # the last command of the slider that is held
        self._search = ""

    def holds(self, name: str) -> bool:
        """Whether the mouse is holding that control of the current window."""
        return imgui.internal.get_active_id() == imgui.get_id(name)

    def _describe(self, name: str, rect: Rect, tip: str, command: str) -> None:
        """Records the last item's place, and gives it its tooltip."""
        if imgui.is_item_visible():
            self.screen.controls[name] = rect
        if not imgui.is_any_item_active() and imgui.begin_item_tooltip():
            with styled(BODY):
                room = imgui.get_io().display_size.x - imgui.calc_text_size(command).x - 50
                imgui.push_text_wrap_pos(max(room, 200))
                imgui.text_unformatted(printable(tip))
                imgui.pop_text_wrap_pos()
                if command:
                    imgui.same_line(0, 12)
                    imgui.push_style_color(imgui.Col_.text, packed(palette.SKY))
                    imgui.text_unformatted(command)
                    imgui.pop_style_color()
            imgui.end_tooltip()

    def area(self, name: str, rect: Rect, tip: str, command: str = "") -> bool:
        """An unmarked place with a tooltip, which issues nothing. Returns whether it was clicked."""
        imgui.set_cursor_screen_pos((rect.x, rect.y))
        clicked = imgui.invisible_button(name, (max(rect.width, 1), max(rect.height, 1)))
        self._describe(name, rect, tip, command)
        return clicked

    def row(self, name: str, rect: Rect, tip: str, command: str, chosen: bool = False) -> bool:
        """A button with no face but its highlight, for the caller to write on. Returns whether it was clicked."""
        if clicked := self.area(name, rect, tip, command):
            self.screen.issue(command)
        if chosen or imgui.is_item_hovered():
            paint.box(rect, CHOSEN if chosen else palette.RAISED)
        return clicked

    def switch(self, name: str, rect: Rect, tip: str, command: str, on: bool) -> None:
        """A row with a switch in its last 38 points. The caller writes the label."""
        self.row(name, rect, tip, command)
        right, y = rect.right - paint.PADDING, rect.y + rect.height / 2
        paint.box(Rect(right - 30, y - 8, 30, 16), palette.BLUE if on else palette.AXIS, 8)
        paint.disc(right - (8 if on else 22), y, 6, palette.TEXT if on else palette.SOFT)

    def segments(self, name: str, rect: Rect, options: Sequence[Option], chosen: Sequence[str]) -> None:
        """Options side by side, each named `name.label`. Those whose labels are in `chosen` are lit."""
        paint.box(rect, palette.BACKGROUND)
        for option, cell in zip(options, paint.cells(rect, len(options), 1)):
            lit = option.label in chosen
            self.row(f"{name}.{option.label}", cell, option.tip, option.command, lit)
            paint.text(cell, option.label, palette.TEXT if lit else palette.SOFT, SMALL, 0.5)

    def slider(
        self,
        name: str,
        rect: Rect,
        tip: str,
        usage: str,
        share: float,
        command: Callable[[float], str],
        colour: palette.Colour = palette.BLUE,
    ) -> None:
        """A knob `share` of the way along. `command` is given the share under the mouse, from 0 to 1."""
        self.area(name, rect, tip, usage)
        track = paint.inset(rect)._replace(y=round(rect.y + rect.height / 2) - 2, height=4)
        if imgui.is_item_activated():
            self._slid = ""
        if (imgui.is_item_active() or imgui.is_item_deactivated()) and imgui.is_mouse_pos_valid():
            line = command(min(max((imgui.get_mouse_pos().x - track.x) / track.width, 0.0), 1.0))
            if line != self._slid:
                self._slid = line
                self.screen.issue(line)
        filled = track.width * min(max(share, 0), 1)
        paint.box(track, palette.AXIS, 2)
        paint.box(track._replace(width=filled), colour, 2)
        paint.disc(track.x + filled, track.y + 2, min(6.5, rect.height / 2 - 2), palette.TEXT)

    def _input(self, name: str, rect: Rect, text: str, style: Style, hint: str = "") -> tuple[bool, str]:
        imgui.set_cursor_screen_pos((rect.x, rect.y))
        imgui.set_next_item_width(rect.width)
        imgui.push_style_color(imgui.Col_.frame_bg, packed(palette.BACKGROUND))
        with styled(style):
            imgui.push_style_var(
                imgui.StyleVar_.frame_padding, (4, (rect.height - imgui.get_font_size()) / 2)
            )
            result = imgui.input_text_with_hint(
                f"##{name}", hint, printable(text), imgui.InputTextFlags_.auto_select_all
            )
            imgui.pop_style_var()
        imgui.pop_style_color()
        return result

    def field(
        self,
        name: str,
        rect: Rect,
        tip: str,
        usage: str,
        text: str,
        command: Callable[[str], str],
        style: Style = BODY,
    ) -> None:
        """A text or number to type over. Enter, Tab or a click elsewhere issues it, and Esc leaves it as it was.

        `command` is given what was typed as one word. The command judges it, so errors are the console's.
        """
        changed, typed = self._input(name, rect, text, style)
        key = imgui.get_item_id()
        if imgui.is_item_activated():
            self._typed.pop(key, None)
        if changed:
            self._typed[key] = typed
        if imgui.is_item_deactivated() and key in self._typed:
            typed = self._typed.pop(key)
            if not imgui.is_key_pressed(imgui.Key.escape):
                history = self.screen.sandbox.history
                history.gesture = (
                    history.gesture or object()
                )  # A line of several commands is one step to undo.
                self.screen.issue(command(word(typed.strip())))
        self._describe(name, rect, tip, usage)

    def numbers(
        self, name: str, rect: Rect, tips: Sequence[str], usage: str, values: Sequence[float], start: str
    ) -> None:
        """Fields side by side, named `name.0` and so on, for the command `start` followed by all the values."""
        exact = [f"{value + 0.0:.15g}" for value in values]
        for index, cell in enumerate(paint.cells(rect, len(values))):

            def command(typed: str, index: int = index) -> str:
                return " ".join([start, *exact[:index], typed, *exact[index + 1 :]])

            shown = short_number(values[index], 6 if len(values) < 3 else 4)
            self.field(f"{name}.{index}", cell, tips[index], usage, shown, command, SMALL)

    def choice(
        self,
        name: str,
        rect: Rect,
        shown: Option,
        labels: Callable[[], Sequence[str]],
        option: Callable[[int], Option],
    ) -> None:
        """A drop-down list, whose rows are named `name.label`. A long one has a field to search it by.

        `labels` is called only while the list is open, and `option` only for the rows in view.
        """
        if opened := self.area(name, rect, shown.tip, shown.command):
            self._search = ""
            imgui.open_popup(name)
        paint.box(rect, _HOVERED if imgui.is_item_hovered() else palette.RAISED)
        paint.text(paint.inset(rect, 6, 20), shown.label)
        x, y = rect.right - 12, rect.y + rect.height / 2
        paint.stroke([(x - 4, y - 2), (x, y + 2), (x + 4, y - 2)], palette.SOFT)
        if not imgui.is_popup_open(name):
            return
        every, whole = labels(), imgui.get_io().display_size
        searchable = len(every) > 12
        width = 320 if searchable else max(rect.width + 8, 150)
        height = _OPTION * min(len(every), 12) + 26 * searchable + 8
        top = rect.bottom + 2 if rect.bottom + 2 + height <= whole.y else max(rect.y - 2 - height, 0)
        card = Rect(rect.right + 4 - width, top, width, height)
        imgui.set_next_window_pos((card.x, card.y))
        imgui.set_next_window_size((card.width, card.height))
        imgui.push_style_var(imgui.StyleVar_.window_padding, (0, 0))
        showing = imgui.begin_popup(name, imgui.WindowFlags_.no_move | imgui.WindowFlags_.no_scrollbar)
        imgui.pop_style_var()
        if showing:
            column = paint.Column(Rect(card.x + 4, card.y + 4, width - 4 - paint.PADDING, height - 8))
            if searchable:
                row = column.row(22, 4)
                if opened:
                    imgui.set_keyboard_focus_here()
                _, self._search = self._input(f"{name} search", row, self._search, BODY, "Search")
            if self._options(name, column, every, option, shown.label) or imgui.is_key_pressed(
                imgui.Key.escape
            ):
                imgui.close_current_popup()
            imgui.end_popup()

    def _options(
        self,
        name: str,
        column: paint.Column,
        labels: Sequence[str],
        option: Callable[[int], Option],
        now: str,
    ) -> bool:
        wanted, picked = self._search.strip().lower(), False
        found = [i for i, label in enumerate(labels) if wanted in label.lower()] if wanted else None
        if found == []:
            paint.text(paint.inset(column.row(_OPTION)), "Nothing has that in its name", palette.FAINT)
        count = len(labels if found is None else found)
        for at, row in column.listing("options", column.bottom - column.y, count, _OPTION):
            label, tip, command = option(at if found is None else found[at])
            imgui.push_id(at)
            picked |= self.row(f"{name}.{printable(label)}", row, tip, command, label == now)
            imgui.pop_id()
            paint.text(paint.inset(row), label)
        return picked


def short_number(value: float, digits: int = 4) -> str:
    """A number with about that many digits, and 0 for what is only rounding error."""
    if 1e-3 <= abs(value) < 1:
        return f"{round(value, digits - 1 + (abs(value) < 0.1)):g}"
    return f"{round(value, 12) + 0.0:.{digits if 1 <= abs(value) < 10**digits else digits - 2}g}"
