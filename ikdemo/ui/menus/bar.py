"""Drawing the menu bar from its table. An item's place is recorded under a name such as "File/Export/Clip as GIF…"."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from imgui_bundle import ImVec2, ImVec4, imgui

from ..bindings import key_of
from ..toolkit import theme
from ..toolkit.items import described, plain_row
from .table import MENUS, Item, Menu

if TYPE_CHECKING:
    from ..screen import Screen

HEIGHT = 28  # points


def draw(screen: "Screen") -> None:
    """Draws the bar across the top of the window."""
    imgui.push_style_var(imgui.StyleVar_.frame_padding.value, ImVec2(8, (HEIGHT - imgui.get_font_size()) / 2))
    imgui.set_next_window_bg_alpha(0)  # The bar itself covers it.
    shown = imgui.begin_main_menu_bar()
    imgui.pop_style_var()
    if not shown:
        return
    imgui.push_style_var(imgui.StyleVar_.item_spacing.value, ImVec2(16, 9))
    imgui.set_cursor_pos_x(12)
    for menu in MENUS:
        _menu(screen, menu, menu.label)
    imgui.pop_style_var()
    if not (screen.working or screen.waiting):
        _tour_button(screen)
    imgui.end_main_menu_bar()


def _tour_button(screen: "Screen") -> None:
    width = imgui.calc_text_size("Take the tour").x + 20
    imgui.set_cursor_pos(ImVec2(imgui.get_window_width() - width - 8, 0))
    imgui.push_style_color(imgui.Col_.button.value, ImVec4(*theme.CHOSEN))
    imgui.set_cursor_pos_y(3)
    if imgui.button("Take the tour", ImVec2(width, HEIGHT - 5)):
        screen.issue("tour")
    imgui.pop_style_color()
    described(screen, "Take the tour", "A short course on inverse kinematics that assumes nothing", "tour")


def _menu(screen: "Screen", menu: Menu, name: str) -> None:
    opened = imgui.begin_menu(menu.label)
    if not opened:
        described(screen, name)
        return
    draw_entries(screen, menu.entries(), name)
    imgui.end_menu()


def draw_entries(screen: "Screen", entries: Sequence[Item | Menu | None], name: str) -> None:
    """Fills the menu or popup that is open. `name` begins the names of its items."""
    for entry in entries:
        if entry is None:
            imgui.separator()
        elif isinstance(entry, Menu):
            _menu(screen, entry, f"{name}/{entry.label}")
        else:
            _item(screen, entry, f"{name}/{entry.label}")
    if not entries:
        imgui.menu_item("None yet", "", False, False)


def _item(screen: "Screen", item: Item, name: str) -> None:
    if item.command.startswith("recent"):  # Its label is the user's text.
        screen.toolkit.will_show(item.tip)
        clicked = plain_row(item.command, item.label)
    else:
        checked, enabled = bool(item.checked(screen.sandbox)), bool(item.enabled(screen.sandbox))
        clicked = imgui.menu_item(item.label, key_of(item.command), checked, enabled)[0]
    described(screen, name, item.tip, "" if item.command == "CONSOLE" else item.command)
    if clicked:
        screen.issue(item.command)
