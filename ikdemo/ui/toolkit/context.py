"""An ImGui context, and the running of its frames."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from imgui_bundle import ImVec2, imgui, implot

from ...render.camera import Rect
from ...render.canvas import Canvas
from . import fonts, theme
from .renderer import Renderer

_FLAGS = imgui.WindowFlags_
FIXED = (
    _FLAGS.no_decoration.value
    | _FLAGS.no_move.value
    | _FLAGS.no_saved_settings.value
    | _FLAGS.no_focus_on_appearing.value
    | _FLAGS.no_scroll_with_mouse.value
)
_BESIDE = ("panel", "##MainMenuBar")  # the names of ImGui windows, and so the start of their children's
SETTLING = 3  # frames: one takes the input, one measures what it opened, and one shows that


class Context:
    """All that ImGui remembers between frames. It writes no file."""

    def __init__(self) -> None:
        self._imgui = imgui.create_context()
        imgui.set_current_context(self._imgui)
        self._implot = implot.create_context()
        self.io = io = imgui.get_io()
        io.set_ini_filename(None)
        io.config_input_text_cursor_blink = False  # Blinking would need frames at rest.
        io.config_mac_osx_behaviors = False  # Input arrives with Command as Ctrl already.
        self._renderer = Renderer()
        self._fonts = fonts.Fonts()
        self._letters: set[str] = set()  # that the next frame should have a font for
        theme.apply()
        self._time = time.monotonic()
        self.frames_due = 0  # before all the input so far has had its effect
        self.backlog = False  # whether some input still waits: ImGui takes one change of a button in a frame
        self.popup = False  # whether a menu, list or dialog is open
        self.typing = False  # whether a field has the keyboard

    def use(self) -> None:
        """Makes this the context that ImGui's functions act on."""
        imgui.set_current_context(self._imgui)
        implot.set_current_context(self._implot)

    def settle(self, frames: int = 0) -> None:
        """Asks for enough frames to show a change, and that many more."""
        self.frames_due = max(self.frames_due, SETTLING) + frames

    def will_show(self, text: str) -> None:
        """Finds fonts for a user's text by the next frame."""
        if not text.isascii():
            self._letters.update(text)

    def close_popups(self) -> None:
        """Closes any open menu or list."""
        self.use()
        imgui.internal.close_popups_except_modals()

    @contextmanager
    def frame(self, size: Rect, scale: float) -> Iterator[None]:
        """One frame of that size in points, whose controls the block declares."""
        self.use()
        io, now = self.io, time.monotonic()
        io.display_size, io.display_framebuffer_scale = ImVec2(size.width, size.height), ImVec2(scale, scale)
        io.delta_time, self._time = max(now - self._time, 1e-4), now
        self.frames_due = max(self.frames_due - 1, 0)
        self._fonts.use(scale)
        if self._letters:
            self._fonts.cover("".join(self._letters))
            self._letters.clear()
        imgui.new_frame()
        self.backlog = len(self._imgui.input_events_queue) > 0
        if self.backlog:
            self.settle()
        yield
        self.popup = imgui.is_popup_open("", imgui.PopupFlags_.any_popup.value)
        self.typing = io.want_text_input
        imgui.render()
        self._renderer.update_textures()

    def draw(self, canvas: Canvas, beside: bool) -> None:
        """Draws the last frame's menu bar and panel, which lie `beside` the scene, or else all that may lie over it.

        The first go before the scene, so that a software driver fills them in while Python prepares that.
        """
        parts = imgui.get_draw_data().cmd_lists
        self._renderer.draw(
            canvas, [part for part in parts if part._owner_name.startswith(_BESIDE) == beside]
        )

    def close(self) -> None:
        """Frees the context."""
        self.use()
        implot.destroy_context(self._implot)
        imgui.destroy_context(self._imgui)


@contextmanager
def region(name: str, area: Rect, flags: int = 0) -> Iterator[None]:
    """A fixed, clear ImGui window without padding. Clearing the canvas behind it is cheaper than a background."""
    imgui.set_next_window_pos(ImVec2(area.x, area.y))
    imgui.set_next_window_size(ImVec2(area.width, area.height))
    imgui.push_style_var(imgui.StyleVar_.window_padding.value, ImVec2(0, 0))
    imgui.begin(name, None, FIXED | _FLAGS.no_background.value | flags)
    imgui.pop_style_var()
    try:
        yield
    finally:
        imgui.end()
