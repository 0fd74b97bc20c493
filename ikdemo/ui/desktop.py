"""Where Windows, macOS and X11 differ for the window, its loop and the wheel. Keys are in layouts.py and tilde.py."""

import re
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from ..driver.player import FRAME

SYSTEM = {"win32": "windows", "darwin": "mac"}.get(sys.platform, "x11")


def opengl_advice() -> str:
    """How to get OpenGL 3.3 here."""
    return {
        "windows": "Install the driver from the maker of the graphics card. "
        "A virtual machine or a remote desktop may need 3D acceleration turned on.",
        "mac": "Run it from a logged-in desktop, not over ssh. A virtual machine may have no OpenGL.",
        "x11": "On Debian or Ubuntu: apt install libegl1 libgl1 libglu1-mesa libgl1-mesa-dri fontconfig",
    }[SYSTEM]


def first_size(screen: Any) -> tuple[int, int]:
    """1280×800 points, or less to leave room for the title bar and the task bar. In pixels; on a Mac, in points."""
    density = 1.0 if SYSTEM == "mac" else max(1.0, screen.get_scale())
    scale = min(density, 0.9 * screen.width / 1280, 0.8 * screen.height / 800)
    return round(1280 * scale), round(800 * scale)


def xft_dpi(resources: str) -> int:
    """The density that X11's resources state, or 96 if they state none that can be meant."""
    stated = re.search(r"^Xft[.*]dpi:\s*(\d{1,4}(\.\d*)?)(?!\d)", resources, re.MULTILINE)
    return round(float(stated[1])) if stated and float(stated[1]) >= 24 else 96


def accept_any_xft_dpi() -> None:
    """Replaces pyglet's reading of Xft.dpi, which raises on anything but a whole number."""
    from pyglet.display.xlib import XlibScreen
    from pyglet.libs.x11.xlib import XResourceManagerString

    def get_dpi(screen: Any) -> int:
        return xft_dpi((XResourceManagerString(screen.display._display) or b"").decode("latin-1"))

    XlibScreen.get_dpi = get_dpi


def scrolled_up(clicks: float) -> float:
    """A turn of the wheel as a move up through text. pyglet negates Cocoa's, which already has the user's direction."""
    return -clicks if SYSTEM == "mac" else clicks


def stop_pyglet_drawing(window: Any) -> None:
    """pyglet's `draw` flips a buffer that we have not drawn. Windows calls it while the window is moved."""
    window.draw = lambda _: None


def run_loop() -> None:
    """Runs pyglet's event loop until the window closes."""
    import pyglet

    # The loop of some Apple silicon never sleeps: it polls at the interval, and given none, every 0.1 ms.
    polls = type(pyglet.app.event_loop).__name__ == "CocoaAlternateEventLoop"
    pyglet.app.run(FRAME / 4 if polls else None)


@contextmanager
def closing_on_signals(close_soon: Callable[[], None]) -> Iterator[None]:
    """Makes being told to stop like Ctrl+C, and lets both reach `finally` blocks."""
    handlers: dict[int, Any] = {signal.SIGTERM: signal.default_int_handler}
    if (
        SYSTEM == "mac"
    ):  # pyglet's handlers end the process at once, and Cocoa's callbacks swallow exceptions.
        handlers = dict.fromkeys((signal.SIGINT, signal.SIGTERM), lambda *_: close_soon())
    if threading.current_thread() is not threading.main_thread():
        handlers = {}
    before = {number: signal.signal(number, handler) for number, handler in handlers.items()}
    try:
        yield
    finally:
        for number, handler in before.items():
            if handler is not None:
                signal.signal(number, handler)
