"""The file chooser: a modal of our own, so that it works with the mouse alone on any desktop."""

from pathlib import Path
from typing import TYPE_CHECKING

from imgui_bundle import ImVec2, ImVec4, imgui

from ...render import palette
from ...render.text import TITLE
from ..toolkit import fonts, theme
from ..toolkit.context import FIXED
from ..toolkit.items import described, plain_row, printable, shortened
from .choice import Choice, places

if TYPE_CHECKING:
    from ..screen import Screen

_SIZE, _SIDE, _BUTTON = ImVec2(620, 460), 104, 88  # points


class Chooser:
    """Asks for the FILE of a command, and then issues it. Its controls are recorded as "chooser/…"."""

    def __init__(self, screen: "Screen") -> None:
        self._screen = screen
        self.choice: Choice | None = None
        self._folder: Path | None = None  # of the last choice
        self._places: dict[str, Path] = {}

    def ask(self, command: str) -> None:
        """Opens the chooser for one of `choice.PURPOSES`."""
        self.choice, self._places = Choice(command, self._screen.sandbox, self._folder), places()

    def accept(self) -> None:
        """Acts on the name given, as the main button does."""
        if (choice := self.choice) and choice.name and (line := choice.accept()):
            self._screen.issue(line)
            self._folder, self.choice = choice.folder, None
        self._screen.toolkit.settle()

    def cancel(self) -> None:
        """Backs out of the question about replacing a file, or else closes the chooser."""
        if self.choice and self.choice.replacing:
            self.choice.replacing = None
        else:
            self.choice = None

    def draw(self) -> None:
        """Draws the chooser, if it is open."""
        if self.choice and not imgui.is_popup_open("chooser"):
            imgui.open_popup("chooser")
        imgui.set_next_window_pos(imgui.get_main_viewport().get_center(), 0, ImVec2(0.5, 0.5))
        imgui.set_next_window_size(ImVec2(460, 130) if self.choice and self.choice.replacing else _SIZE)
        imgui.push_style_var(imgui.StyleVar_.window_padding.value, ImVec2(18, 16))
        imgui.push_style_var(imgui.StyleVar_.window_rounding.value, 10)
        flags = FIXED & ~imgui.WindowFlags_.no_focus_on_appearing.value
        shown = imgui.begin_popup_modal("chooser", None, flags)[0]
        imgui.pop_style_var(2)
        if not shown:
            return
        imgui.get_current_context().dim_bg_ratio = 1.0  # Fading in would need frames at rest.
        if self.choice and self.choice.replacing:
            self._question(self.choice.replacing)
        elif self.choice:
            self._browser(self.choice)
        if not self.choice:
            imgui.close_current_popup()
        imgui.end_popup()

    def _button(self, label: str, tip: str, width: float = _BUTTON) -> bool:
        clicked = imgui.button(label, ImVec2(width, 0))
        described(self._screen, f"chooser/{label}", tip)
        return clicked

    def _question(self, path: Path) -> None:
        with fonts.styled(TITLE):
            imgui.text_unformatted("Replace this file?")
        imgui.text_unformatted(f"{shortened(path.name, 280)} is already there.")
        self._answers("Replace", "Write over the file", True)

    def _browser(self, choice: Choice) -> None:
        with fonts.styled(TITLE):
            imgui.text_unformatted(choice.title)
        self._screen.toolkit.will_show(f"{choice.folder}{choice.name}")
        if self._button("Up", "Go to the folder that holds this one", _SIDE):
            choice.enter(choice.folder.parent)
        imgui.same_line()
        imgui.text_unformatted(shortened(str(choice.folder), imgui.get_content_region_avail().x))
        imgui.begin_child("places", ImVec2(_SIDE, -88))
        for label, folder in self._places.items():
            if self._button(label, f"Go to {folder.absolute()}", -1):
                choice.enter(folder)
        imgui.end_child()
        imgui.same_line()
        self._files(choice)
        imgui.align_text_to_frame_padding()
        imgui.text_unformatted("File name")
        imgui.same_line(18 + _SIDE + 8)
        imgui.set_next_item_width(-1)
        if imgui.is_window_appearing():
            imgui.set_keyboard_focus_here()
        flags = imgui.InputTextFlags_.enter_returns_true.value | imgui.InputTextFlags_.auto_select_all.value
        entered, name = imgui.input_text("##name", shown := printable(choice.name), flags)
        described(self._screen, "chooser/name", "A name in this folder, or a whole path")
        if name != shown:
            choice.name, choice.trouble = name, ""
        if entered:
            self.accept()
        imgui.push_style_color(imgui.Col_.text.value, ImVec4(*palette.ORANGE))
        imgui.text_unformatted(shortened(choice.trouble, imgui.get_content_region_avail().x))
        imgui.pop_style_color()
        imgui.set_cursor_pos_y(imgui.get_window_height() - 16 - imgui.get_frame_height())
        changed, choice.every_file = imgui.checkbox("All files", choice.every_file)
        described(self._screen, "chooser/All files", "List files of every kind")
        if changed:
            choice.enter(choice.folder)
        self._answers(choice.verb, choice.title, bool(choice.name))

    def _files(self, choice: Choice) -> None:
        imgui.push_id(printable(str(choice.folder)).encode().hex())  # Each folder scrolls by itself.
        imgui.begin_child("files", ImVec2(0, -88), imgui.ChildFlags_.frame_style.value)
        entries, width, clipper = choice.entries, imgui.get_content_region_avail().x, imgui.ListClipper()
        clipper.begin(len(entries))
        while clipper.step():
            for index in range(clipper.display_start, clipper.display_end):
                name, is_folder = entries[index]
                self._screen.toolkit.will_show(name)
                colour = palette.SKY if is_folder else palette.TEXT
                clicked = plain_row(str(index), name + "/" * is_folder, name == choice.name, width, colour)
                described(self._screen, f"chooser/files/{name}")
                twice = imgui.get_io().mouse_clicked_last_count[0] > 1
                if clicked and is_folder and not twice:  # A second click would land in the new folder.
                    choice.enter(choice.folder / name)
                elif clicked and twice and name == choice.name:
                    self.accept()
                elif clicked and not twice:
                    choice.name, choice.trouble = name, ""
        if not entries:
            imgui.text_disabled("No files of this kind here.")
        imgui.end_child()
        imgui.pop_id()

    def _answers(self, verb: str, tip: str, possible: bool) -> None:
        corner = imgui.get_window_size()
        imgui.set_cursor_pos(ImVec2(corner.x - 26 - 2 * _BUTTON, corner.y - 16 - imgui.get_frame_height()))
        if self._button("Cancel", "Change nothing"):
            self.cancel()
        imgui.same_line()
        imgui.begin_disabled(not possible)
        imgui.push_style_color(imgui.Col_.button.value, ImVec4(*theme.CHOSEN))
        if self._button(verb, tip):
            self.accept()
        imgui.pop_style_color()
        imgui.end_disabled()
