"""Tooltips, and rows that show users' text. ImGui would read ## in a label as the start of an ID."""

from typing import TYPE_CHECKING

from imgui_bundle import ImVec2, ImVec4, imgui

from ...render import palette
from ...render.camera import Rect
from ...render.palette import Colour
from .theme import packed

if TYPE_CHECKING:
    from ..screen import Screen

_HOVERED = imgui.HoveredFlags_.for_tooltip.value | imgui.HoveredFlags_.allow_when_disabled.value


def printable(text: str) -> str:
    """The text on one line, without what cannot be encoded, such as the stray bytes of a file name."""
    return text if text.isprintable() else "".join(letter if letter.isprintable() else "?" for letter in text)


def shortened(text: str, width: float) -> str:
    """The printable text, with its middle left out if it is wider than `width` points."""
    whole = text = printable(text)
    kept = len(text) // 2
    while kept > 1 and (wide := imgui.calc_text_size(text).x) > width:
        kept = max(1, min(kept - 1, int(kept * width / wide)))
        text = f"{whole[:kept]}…{whole[-kept:]}"
    return text


def described(screen: "Screen", name: str, tip: str = "", command: str = "") -> None:
    """Records the last item's rectangle under a name, and gives it a tooltip."""
    corner, size = imgui.get_item_rect_min(), imgui.get_item_rect_size()
    screen.controls[name] = Rect(corner.x, corner.y, size.x, size.y)
    if tip and imgui.is_item_hovered(_HOVERED) and imgui.begin_tooltip():
        imgui.text_unformatted(shortened(tip, 520))
        if command:
            imgui.same_line(0, 12)
            imgui.push_style_color(imgui.Col_.text.value, ImVec4(*palette.SKY))
            imgui.text_unformatted(shortened(command, 220))
            imgui.pop_style_color()
        imgui.end_tooltip()


def plain_row(
    identity: str, text: str, chosen: bool = False, width: float = 0.0, colour: Colour = palette.TEXT
) -> bool:
    """A row of a list or menu, `width` points wide or as its text needs. Returns whether it was clicked."""
    text, corner = shortened(text, width or 320), imgui.get_cursor_screen_pos()
    size = ImVec2(width or max(imgui.calc_text_size(text).x, 200), 0)
    clicked = imgui.selectable(f"##{identity}", chosen, 0, size)[0]
    imgui.get_window_draw_list().add_text(corner, packed(colour), text)
    return clicked
